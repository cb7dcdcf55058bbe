"""The compiled form of the package for Pyodide. It takes minutes to make, so the latest is kept."""

from __future__ import annotations

import json
import os
import shutil
import tomllib
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path

from clpfd.playground.tools import SiteError, run
from clpfd.session.examples import shipped

# Those that Pyodide was built with. Its pinned version is in package.json.
EMSCRIPTEN, PYTHON = "4.0.9", "python3.13"
_PIP_INSTALL = ("-m", "pip", "install", "--quiet", "--only-binary", ":all:", "--target")
_SETTINGS = """import { loadPyodide } from "pyodide";
(await loadPyodide()).runPython("import json, sysconfig; print(json.dumps(sysconfig.get_config_vars()))");"""


def add_compiled(scratch: Path, library: Path, tell: Callable[[str], object]) -> None:
    """`scratch` has Pyodide, and `library` the package's source. Raises SiteError."""
    if not (shutil.which("emcc") and shutil.which(PYTHON)):
        raise SiteError(f"compiling needs Emscripten {EMSCRIPTEN} and {PYTHON} on the PATH")
    if not run("emcc did not start", scratch, "emcc", "-dumpversion").startswith(EMSCRIPTEN):
        raise SiteError(f"the emcc on the PATH is not version {EMSCRIPTEN}")
    project = shipped("pyproject.toml").read_text("utf-8")
    sources = [path for path in sorted(library.rglob("*")) if path.suffix in (".py", ".h")]
    sources = [path for path in sources if path.parent.name != "playground"]  # nothing compiled imports it
    digest = sha256(b"".join(path.read_bytes() for path in [*sources, scratch / "package.json"]))
    digest.update(project.encode())
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "clpfd", "pyodide")
    kept = cache / digest.hexdigest()[:16]
    if not kept.is_dir():
        tell("compiling the interpreter for the browser, which takes some minutes the first time")
        made = _compile(scratch, library, project)
        try:
            shutil.rmtree(cache, ignore_errors=True)
            shutil.copytree(made, cache / "new").rename(kept)
        except OSError:
            kept = made
    shutil.copytree(kept, library, dirs_exist_ok=True)


def _compile(scratch: Path, library: Path, project: str) -> Path:
    folder = shutil.copytree(library / "clpfd", scratch / "compiling" / "clpfd").parent
    settings = run("Pyodide did not start", scratch, "node", "--input-type=module", "-e", _SETTINGS)
    (folder / "pyodide.json").write_text(settings, "utf-8")
    (folder / "pyproject.toml").write_text(project, "utf-8")
    tools = [need for need in tomllib.loads(project)["build-system"]["requires"] if "hatchling" not in need]
    run("pip could not fetch mypyc", folder, PYTHON, *_PIP_INSTALL, "../tools", *tools)
    librt = next((scratch / "tools").glob("librt-*.dist-info")).stem.replace("-", "==")
    target = f"pyemscripten_{json.loads(settings)['PYEMSCRIPTEN_PLATFORM_VERSION']}_wasm32"
    run("pip could not fetch librt", folder, PYTHON, *_PIP_INSTALL, "compiled", "--platform", target, librt)
    environment = {"PYTHONPATH": os.pathsep.join([str(folder), str(scratch / "tools")])}
    run("the compiler failed", folder, PYTHON, "-B", "-m", "clpfd._build.wasm", environment=environment)
    return folder / "compiled"
