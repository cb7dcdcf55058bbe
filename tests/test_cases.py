"""The acceptance cases in tests/cases, each through the command.

A case has a `goal` to run once, perhaps a `program` to load first, and the `output` to expect.
`swipl` says why SWI-Prolog differs, where it does.
"""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

# These cases ask for what only elimination achieves.
NEEDS_ELIMINATION = ("elimination:", "reported: slow:", "reported: weak:")


def cases():
    for file in sorted(Path(__file__).with_name("cases").glob("*.toml")):
        for case in tomllib.loads(file.read_text("utf-8"))["case"]:
            name = f"{file.stem}: {case['name']}"
            yield pytest.param(case, [], id=name)
            if file.stem != "prolog" and not name.startswith(NEEDS_ELIMINATION):
                yield pytest.param(case, ["--no-elim"], id=f"{name} (--no-elim)")


def lines(text):
    return [line.rstrip() for line in text.strip("\n").splitlines()]


@pytest.mark.parametrize(("case", "flags"), list(cases()))
def test_case(case, flags, tmp_path):
    source = tmp_path / "case.pl"
    source.write_text(f"{case.get('program', '')}\ncase_goal :- {case['goal'].strip()} .\n", "utf-8")
    run = subprocess.run(
        [sys.executable, "-m", "clpfd", *flags, str(source), "-g", "case_goal"],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        cwd=tmp_path,
        env={**os.environ, "PYTHONUTF8": "1"},
        timeout=120,
        check=False,
    )
    assert run.returncode == 0, run.stderr
    assert lines(run.stdout) == lines(case["output"])
