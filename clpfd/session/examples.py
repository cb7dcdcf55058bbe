"""The programs and lessons that come with the package."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple


class Lesson(NamedTuple):
    number: str
    name: str
    path: Path

    def lines(self) -> list[str]:
        return self.path.read_text("utf-8").splitlines()

    def title(self) -> str:
        return self.lines()[0].removeprefix("% ")


def shipped(name: str) -> Path:
    """A folder or file that an installed package has inside it, and a checkout beside it."""
    package = Path(__file__).resolve().parent.parent
    return package / name if (package / name).exists() else package.parent / name


def lessons() -> list[Lesson]:
    paths = sorted((shipped("programs") / "lessons").glob("[0-9]*_*.pl"))
    parts = {path: path.stem.split("_", 1) for path in paths}
    return [Lesson(number, name, path) for path, (number, name) in parts.items()]
