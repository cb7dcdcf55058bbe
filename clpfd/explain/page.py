"""The page: recordings of queries, with the style and the script that show them, in one file."""

from __future__ import annotations

import json
from base64 import b64encode
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from importlib.resources import files
from string import Template

from clpfd.explain.following import conjuncts
from clpfd.explain.narrator import Narrator
from clpfd.explain.scenes import MAX_SCENES, MAX_VARIABLES, Json, Scenes
from clpfd.syntax.source import read_source
from clpfd.terms.errors import Halt

MAX_NODES = 1000
MAX_ANSWERS = 12
_MAX_SOURCE_LINES = 5000
_MAX_LINE_LENGTH = 400
_COUNTS = ("nodes", "backtracks", "eliminated")


class Recording:
    """One run of a query, or the loading of a file."""

    def __init__(self, title: str, narrator: Narrator) -> None:
        self.title = title
        self.narrator = narrator
        self.scenes = Scenes(narrator)
        self.elimination = narrator.machine.flags.elimination
        self.counts = dict.fromkeys([*_COUNTS, "answers"], 0)
        self.answers: list[Json] = []  # the first that were shown, each with its text and pictures
        self.is_finished = True
        self.goals: list[str] = []  # of a typed query, which has no file to show
        written, wording = narrator.machine.written, narrator.wording
        if written is not None and not written.file:
            read = written.read
            self.goals = [wording.as_written(goal, read.variables) for goal in conjuncts(read.term)]

    @contextmanager
    def counting(self) -> Iterator[None]:
        """The narrator may stop listening before the block ends, but the store's counts go on."""
        statistics = self.narrator.machine.store.statistics
        before = {name: getattr(statistics, name) for name in _COUNTS}
        try:
            yield
        except BaseException as ending:
            self.is_finished = isinstance(ending, Halt)
            raise
        finally:
            for name in _COUNTS:
                self.counts[name] += getattr(statistics, name) - before[name]

    def tree(self) -> Json:
        tree = self.narrator.tree
        notes = [f"Only the first {MAX_NODES:,} decisions are drawn."] if tree.is_cut_short else []
        if not self.is_finished:
            notes.append("This run was stopped by a limit or an error, so it has more to do than is counted.")
        return {
            "elimination": self.elimination,
            "nodes": [[node.parent, node.decision, node.outcome] for node in tree.nodes],
            "counts": self.counts,
            "notes": notes,
        }

    def steps(self) -> Json:
        notes = []
        if self.scenes.is_cut_short:
            notes.append(f"This run is long: only its first {MAX_SCENES} steps are shown.")
        if self.scenes.omits_variables:
            notes.append(f"Only the first {MAX_VARIABLES} variables are drawn.")
        shown = {"title": self.title, "goals": self.goals, "answers": self.answers, "notes": notes}
        return {**shown, "scenes": self.scenes.scenes}


def render(runs: list[tuple[Recording, Recording]], texts: dict[str, str | None], notes: list[str]) -> str:
    """Each run is the one to step through, and its twin with elimination the other way.

    `texts` has the program's sources by name, with None for a file.
    """
    names = dict.fromkeys([*texts, *(scene["file"] for own, _ in runs for scene in own.scenes.scenes)])
    data = {
        "runs": [{**own.steps(), "trees": [own.tree(), twin.tree()]} for own, twin in runs],
        "sources": [[name, lines] for name in names if name and (lines := _lines(name, texts.get(name)))],
        "notes": notes,
    }
    return Template(_asset("page.html")).substitute(
        style=_asset("page.css"),
        # With no < in it, nothing in the data can end its element.
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        script=_script(),
        script_hash=script_hash(),
    )


def script_hash() -> str:
    """What a content security policy must allow for the page to run."""
    return b64encode(sha256(_script().encode()).digest()).decode()


def _script() -> str:
    return _asset("draw.js") + _asset("page.js")


def _lines(name: str, text: str | None) -> list[str]:
    with suppress(OSError):
        lines = (read_source(name) if text is None else text).rstrip().split("\n")
        if len(lines) > _MAX_SOURCE_LINES:
            lines[_MAX_SOURCE_LINES:] = ["% The rest of the file is not shown."]
        return [line if len(line) <= _MAX_LINE_LENGTH else line[:_MAX_LINE_LENGTH] + "..." for line in lines]
    return []


def _asset(name: str) -> str:
    return files("clpfd.explain").joinpath("assets", name).read_text("utf-8")
