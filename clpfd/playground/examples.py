"""The site's examples: the teacher's files, and the lessons and programs that come with clpfd."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from clpfd.playground.folder import COURSE
from clpfd.playground.mentions import files_mentioned
from clpfd.session.examples import lessons, shipped
from clpfd.syntax.source import read_source

_TESTS = ".plt"
_GROUPS = {"Pictures": "pictures", "Lessons": "lessons", "Exercises": "exercises", "Programs": ""}


class Example(NamedTuple):
    group: str  # its heading in the menu; a file that only serves the others has none
    file: str  # its name, which saved work and links hold
    title: str
    program: str


def built_in() -> list[Example]:
    titles = {lesson.path: f"{lesson.number}. {lesson.title()}" for lesson in lessons()}
    found = []
    for group, folder in _GROUPS.items():
        paths = (shipped("programs") / folder).glob("*.pl*")
        for path in sorted(paths):
            text = read_source(path)
            title = titles.get(path) or text.partition("\n")[0].removeprefix("% ")
            is_listed = path in titles if folder == "lessons" else path.suffix != _TESTS
            found.append(Example(group * is_listed, f"{folder or 'programs'}/{path.name}", title, text))
    return found


def course(files: list[str], earlier: list[str], tell: Callable[[str], object]) -> tuple[list[Example], str]:
    """The teacher's examples, and where in their tree the folder COURSE is.

    `earlier` has the names in the last build. Raises OSError for a file that cannot be read as text.
    """
    named = [
        name if os.path.isfile(name) or not os.path.isfile(f"{name}.pl") else f"{name}.pl" for name in files
    ]
    texts = {Path(os.path.abspath(name)): read_source(name) for name in named}
    if not texts:
        return [], ""
    home = _home(list(texts), earlier)
    _add_what_they_need(texts, tell)
    examples = []
    for path, text in texts.items():
        name = _name(path, home)
        group = "" if path.suffix == _TESTS else "This course"
        examples.append(Example(group, name, name.removeprefix(f"{COURSE}/").replace("../", ""), text))
    return examples, home.relative_to(os.path.commonpath([home, *texts])).as_posix()


def _name(path: Path, home: Path) -> str:
    return f"{COURSE}/{Path(os.path.relpath(path, home)).as_posix()}"


def _home(paths: list[Path], earlier: list[str]) -> Path:
    """The one that keeps most of the earlier names. With none, the first file's, as more files leave that."""
    folders = {path.parent for path in paths}
    first = [folder for folder in paths[0].parents if folder in folders][-1]
    candidates = dict.fromkeys([first, *(folder for path in paths for folder in path.parents)])
    return max(candidates, key=lambda home: len({_name(path, home) for path in paths} & set(earlier)))


def _add_what_they_need(texts: dict[Path, str], tell: Callable[[str], object]) -> None:
    """The files that they load, and their tests. A file that is only named may not be meant for readers."""
    pending, unused = list(texts), dict[Path, str]()
    for path in pending:
        mentions = files_mentioned(path, texts[path])
        needed = dict.fromkeys(mentions.loaded, f"{path.name} loads")
        if path.with_suffix(_TESTS).is_file():
            needed[path.with_suffix(_TESTS)] = f"has the tests of {path.name}"
        for found in [found for found in needed if found not in texts]:
            texts[found] = read_source(found)
            pending.append(found)
            tell(f"added {os.path.relpath(found)}, which {needed[found]}")
        for name in mentions.missing:
            tell(f"warning: {path.name} loads {name}, which was not found")
        unused |= dict.fromkeys(mentions.named, path.name)
    for found in [found for found in unused if found not in texts]:
        tell(f"warning: {unused[found]} names {os.path.relpath(found)}; if it needs that file, add it")
