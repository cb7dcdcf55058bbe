"""Builds the site. It is made in a scratch folder, so a build that fails changes nothing."""

from __future__ import annotations

import json
import os
import shutil
import sys
from collections.abc import Callable
from contextlib import suppress
from hashlib import sha256
from importlib import metadata
from pathlib import Path
from string import Template
from tempfile import TemporaryDirectory

from clpfd.builtins import manual
from clpfd.explain.page import script_hash
from clpfd.playground import compiling, examples
from clpfd.playground.tools import SiteError, run
from clpfd.playground.transcript import without_flags
from clpfd.session.examples import shipped

_HERE = Path(__file__).resolve().parent
_MARK = '<meta name="generator" content="clpfd">'
_CATALOGUE = "catalogue.json"
_LEFT_OUT = shutil.ignore_patterns("__pycache__", "*.so", "*.pyd", "cli", "notebook", "programs")
_DEPENDENCIES = ("mypy_extensions",)  # those that the browser needs
_NPM_INSTALL = ("ci", "--ignore-scripts", "--no-audit", "--no-fund")
# Importing the reader saves the grammar's tables, so the site needs no Lark.
_WRITE_CACHES = """import sys; sys.path.insert(0, '')
from clpfd.builtins import write_cache; write_cache()"""


def build_site(folder: Path, files: list[str], tell: Callable[[str], object]) -> None:
    """`tell` gets what the teacher should know."""
    npm, node = shutil.which("npm"), shutil.which("node")
    if npm is None or node is None:
        raise SiteError(
            f"{'npm' if npm is None else 'node'} was not found. The site is built with Pyodide and "
            "CodeMirror, which npm fetches: install Node.js 18 or later, with npm, and try again"
        )
    try:
        course, home = examples.course(files, _earlier_names(folder), tell)
    except OSError as error:
        raise SiteError(f"cannot read {error.filename}: {error.strerror}") from None
    _check_destination(folder)
    with TemporaryDirectory(prefix="clpfd-site-") as name:
        scratch = Path(shutil.copytree(_HERE / "assets", Path(name, "build")))
        run("npm could not fetch the packages", scratch, npm, *_NPM_INSTALL)
        _stage_package(scratch / "python")
        try:
            compiling.add_compiled(scratch, scratch / "python", tell)
        except SiteError as reason:
            tell(f"the site's interpreter is not compiled, so long searches are slow there: {reason}")
        shutil.rmtree(scratch / "python" / "clpfd" / "_build")
        run("the site could not be bundled", scratch, node, "build.mjs")
        catalogue = {
            "examples": [example._asdict() for example in [*course, *examples.built_in()]],
            "home": home,
            "predicates": [[entry.name, entry.signature, without_flags(entry.text)] for entry in manual()],
        }
        (scratch / "site" / _CATALOGUE).write_text(json.dumps(catalogue), "utf-8")
        try:
            _publish(scratch / "site", folder)
        except OSError as error:
            raise SiteError(f"cannot write to {folder}: {error.strerror or error}") from None


def _check_destination(folder: Path) -> None:
    """Nothing is ever overwritten but an earlier playground."""
    if folder.is_file() or folder.suffix == ".pl":
        raise SiteError(
            f"{folder} is not a folder; name the site's folder first, as in: clpfd site public {folder}"
        )
    page = folder / "index.html"
    if not (page.is_file() and _MARK in page.read_text("utf-8", "replace")):
        for path in (page, folder / "playground"):
            if path.exists():
                raise SiteError(
                    f"{path} is not a playground's, and would be overwritten; choose another folder"
                )


def _earlier_names(folder: Path) -> list[str]:
    with suppress(OSError, ValueError, KeyError):
        latest = max((folder / "playground").rglob(_CATALOGUE), key=os.path.getmtime)
        return [example["file"] for example in json.loads(latest.read_text("utf-8"))["examples"]]
    return []


def _stage_package(library: Path) -> None:
    """A compiled package has its sources too, and those are what the browser gets."""
    package = library / "clpfd"
    shutil.copytree(_HERE.parent, package, ignore=_LEFT_OUT)
    shutil.rmtree(package / "playground" / "assets")
    shutil.copytree(shipped("grammar"), package / "grammar", dirs_exist_ok=True)
    for file in [file for name in _DEPENDENCIES for file in metadata.files(name) or []]:
        if not {"..", "__pycache__", "RECORD"} & set(file.parts):
            (library / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(file.locate(), library / file)
    # The tables are kept under this file's date, which worker.js restores.
    os.utime(package / "syntax" / "grammar.py", (0, 0))
    run("the library could not be parsed", library, sys.executable, "-B", "-c", _WRITE_CACHES)


def _publish(made: Path, folder: Path) -> None:
    """Each build has a folder named by its digest, so no cache can mix it with another."""
    files = sorted(path for path in made.rglob("*") if path.is_file())
    build = "playground/" + sha256(b"".join(map(Path.read_bytes, files))).hexdigest()[:12]
    shutil.copytree(made, folder / build, dirs_exist_ok=True, copy_function=shutil.copyfile)
    page = Template((_HERE / "assets" / "index.html").read_text("utf-8"))
    (folder / "index.html").write_text(
        page.substitute(mark=_MARK, build=build, page_hash=script_hash()), "utf-8"
    )
    for catalogue in folder.glob(f"playground/{'[0-9a-f]' * 12}/{_CATALOGUE}"):
        if catalogue.parent != folder / build:
            shutil.rmtree(catalogue.parent)
