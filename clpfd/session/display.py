"""Where a session's answers go: plain text here, and each front end has a subclass."""

from __future__ import annotations

from contextlib import AbstractContextManager, nullcontext

from clpfd.fd.answers import Solution
from clpfd.fd.incumbent import Incumbent
from clpfd.machine.machine import Machine
from clpfd.program.loader import FileQuery
from clpfd.syntax.characters import full_stop
from clpfd.syntax.numerals import format_integer


class Display:
    # Whether a person asks for each answer, so that the time limit starts again each time.
    is_interactive = False

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.output = machine.streams.user_output

    def searching(self) -> AbstractContextManager[None]:
        """Surrounds the search for each answer."""
        return nullcontext()

    def show_query(self, query: FileQuery) -> None:
        text = query.text.removeprefix("?-").strip()
        self.output.write(f"?- {text}\n")

    def show_answer(self, solution: Solution, offer_more: bool) -> bool:
        """Print an answer, and say whether the next may be looked for."""
        self.start_line()
        self.output.write(answer_text(solution, offer_more) + "\n")
        self.output.flush()
        return offer_more

    def show_unproved(self, incumbent: Incumbent, solution: Solution) -> None:
        """What an optimisation had found when it was stopped."""
        self.show_note(incumbent.caption())
        self.show_answer(solution, False)

    def show_note(self, text: str) -> None:
        self.start_line()
        self.output.write(f"% {text}\n")

    def show_failure(self) -> None:
        self.start_line()
        self.output.write("false.\n")

    def end_query(self) -> None:
        """Set one query's answers apart from the next's."""
        self.start_line()
        self.output.write("\n")

    def start_line(self) -> None:
        if self.output.column:
            self.output.write("\n")


def figures(named: dict[str, int | None]) -> list[str]:
    """Such as `bound 7`, for those that are known."""
    return [f"{name} {format_integer(number)}" for name, number in named.items() if number is not None]


def answer_text(solution: Solution, offer_more: bool) -> str:
    text = str(solution)
    return text + (" ;" if offer_more else full_stop(text))
