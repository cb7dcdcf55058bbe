"""The wheel's build hook: parses the Prolog library, and compiles the hot packages.

Both happen in a scratch copy, so no stale extension is ever left beside the source. CLPFD_PURE=1 skips
compiling. If it fails, the wheel is pure Python, and holds the reason for `clpfd --version` to show.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

FAILURE = "clpfd/compile_failure.txt"


def run_module(scratch: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    # The installer keeps the build's requirements on PYTHONPATH, so only add to it.
    path = os.pathsep.join(filter(None, [str(scratch), os.environ.get("PYTHONPATH")]))
    return subprocess.run(
        [sys.executable, "-B", *arguments],
        cwd=scratch,
        env={**os.environ, "PYTHONPATH": path},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        check=False,
    )


def reason_in(output: str) -> str:
    """The cause that the build has found, or else the first error of the tool that failed."""
    lines = output.strip().splitlines() or ["the compiler was stopped"]
    if lines[-1].startswith("Cause: "):
        return lines[-1].removeprefix("Cause: ")
    error = next((line for line in lines if " error" in line), lines[-1])
    return f"{error.strip()[:200]} (`pip install -v` shows more)."


class CompileHook(BuildHookInterface):  # type: ignore[type-arg]
    scratch: Path | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        self.scratch = scratch = Path(tempfile.mkdtemp(prefix="clpfd-build-"))
        ignored = shutil.ignore_patterns("__pycache__", "node_modules", "*.so", "*.pyd")
        for folder in ("clpfd", "grammar"):
            shutil.copytree(Path(self.root, folder), scratch / folder, ignore=ignored)
        self.parse_library(scratch)
        if not os.environ.get("CLPFD_PURE") and self.compile(scratch):
            build_data.update(pure_python=False, infer_tag=True)
            self.include(build_data, scratch / "compiled", "**/*.so", "**/*.pyd")
        self.include(build_data, scratch, "clpfd/library/cache/*.bin", FAILURE)

    def include(self, build_data: dict[str, Any], root: Path, *patterns: str) -> None:
        for pattern in patterns:
            for file in root.glob(pattern):
                build_data["force_include"][str(file)] = file.relative_to(root).as_posix()

    def parse_library(self, scratch: Path) -> None:
        """Ship the Prolog library parsed, so that no start has to."""
        run = run_module(scratch, "-c", "from clpfd.builtins import write_cache; write_cache()")
        if run.returncode != 0:
            raise RuntimeError(f"the Prolog library cannot be parsed:\n{run.stdout}")

    def compile(self, scratch: Path) -> bool:
        shutil.copy(Path(self.root, "pyproject.toml"), scratch)
        run = run_module(scratch, "-m", "clpfd._build.native")
        if run.returncode != 0:
            (scratch / FAILURE).write_text(reason_in(run.stdout), encoding="utf-8")
            self.app.display_warning(f"{run.stdout}\nclpfd could not be compiled, so it is pure Python.")
        return run.returncode == 0

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self.scratch is not None:
            shutil.rmtree(self.scratch, ignore_errors=True)
