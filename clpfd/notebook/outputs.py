"""Answers, errors and the step-by-step page as a notebook's outputs."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from clpfd.fd.answers import Solution
from clpfd.machine.machine import Machine
from clpfd.pictures import pictures_of
from clpfd.pictures.markup import tag
from clpfd.session.display import Display, answer_text

Json = dict[str, Any]


class Outputs(Display):
    """`publish` takes the type of a message and its content. `error` is the cell's first."""

    def __init__(self, machine: Machine, publish: Callable[[str, Json], None]) -> None:
        super().__init__(machine)
        self.error: Json | None = None
        self._publish = publish
        self._print = machine.runtime.report
        machine.runtime.report = self._report

    def show_answer(self, solution: Solution, offer_more: bool) -> bool:
        text, pictures = answer_text(solution, offer_more), pictures_of(solution)
        written = tag("pre", text, style="margin:0 0 .8em")
        self._show(text, "".join(pictures) + written.html if pictures else None)
        return offer_more

    def show_failure(self) -> None:
        self._show("false.", None)

    def show_page(self, page: str) -> None:
        style = "width:100%;height:36rem;border:0"
        frame = tag("iframe", srcdoc=page, sandbox="allow-scripts", title="Step by step", style=style)
        self._show("% The steps need a front end that shows HTML.", frame.html)

    def show_error(self, name: str, text: str) -> None:
        content = {"ename": name, "evalue": text, "traceback": f"{name}: {text}".split("\n")}
        self.error = self.error or content
        self._send("error", content)

    def _report(self, kind: str, text: str) -> None:
        if kind == "error":
            self.show_error("Error", text)
        else:
            self._print(kind, text)

    def _show(self, text: str, html: str | None) -> None:
        data = {"text/plain": text} if html is None else {"text/plain": text, "text/html": html}
        self._send("display_data", {"data": data, "metadata": {}})

    def _send(self, kind: str, content: Json) -> None:
        self.start_line()
        self.machine.streams.user_error.flush()  # and standard output before it
        self._publish(kind, content)
