"""Set up .venv, and run the tests on both the uncompiled and the compiled form.

    python3 tests/run.py [PYTEST ARGUMENT...]

It needs only Python. With no C compiler it tests the uncompiled form alone, except where CI is set.
"""

import os
import subprocess
import sys
import tomllib
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PIP_INSTALL = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
# With no bytecode saved, each of the many commands that the tests start would first compile the source.
INHERITED = {k: v for k, v in os.environ.items() if k not in ("PYTHONPATH", "PYTHONDONTWRITEBYTECODE")}
# Without this, `python -m` would import the source in the current folder instead of the installed package.
INSTALLED = {**INHERITED, "PYTHONSAFEPATH": "1"}
SOURCE = {**INSTALLED, "PYTHONPATH": str(ROOT)}


def passes(form, environment):
    print(f"Testing the {form} form", flush=True)
    command = [PYTHON, "-m", "pytest", "-q", "-n", "auto", *sys.argv[1:]]
    return subprocess.run(command, cwd=ROOT, env=environment, check=False).returncode == 0


def main():
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    subprocess.run(
        [*PIP_INSTALL, *project["dependencies"], *project["optional-dependencies"]["dev"]], check=True
    )
    subprocess.run([*PIP_INSTALL, "--no-deps", "--force-reinstall", ROOT], env=INSTALLED, check=True)
    source_passes = passes("uncompiled", SOURCE)
    version = subprocess.check_output([PYTHON, "-m", "clpfd", "--version"], env=INSTALLED, text=True)
    if "(compiled)" not in version:
        print(f"{version}The compiled form is not tested.")
        return 0 if source_passes and not os.environ.get("CI") else 1
    return 0 if passes("compiled", INSTALLED) and source_passes else 1


if __name__ == "__main__":
    sys.exit(main())
