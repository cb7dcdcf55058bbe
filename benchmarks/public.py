#!/usr/bin/env python3
"""Time clpfd on real models, beside CP-SAT and Gecode.

    public.py planning.tsv [--systems clpfd,cpsat] [--seconds 10] [-k WORD] [--json FILE]
    public.py public.tsv --models CLONE [--systems clpfd,cpsat,gecode] ...

`planning.tsv` names our own programs. `public.tsv` names models in a clone of MiniZinc/minizinc-benchmarks,
and needs Debian's minizinc. Each is read as a CLP(FD) program that calls labeling/2 with `free`, and stays in
--keep, to run by hand with -g 'main(10000)'. Those are other people's work: commit none of them.

`no-elim` and `cpsat` are the same program under that option, and CP-SAT uses all cores. Gecode gets the model
with its own search.
The tables hold each best known cost, and whether it is proved. A result that contradicts it is WRONG.
Set CLPFD to the command to test (default: clpfd).
"""

import argparse
import csv
import json
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import time
from collections import Counter
from functools import cache
from pathlib import Path

from compare import FLAGS
from flatzinc import flatten, translate


@cache
def gecode_library():
    """Gecode's own constraints, less the one that clashes with Debian's newer MiniZinc."""
    folder = Path(tempfile.mkdtemp(), "gecode")
    shutil.copytree("/usr/share/minizinc/gecode", folder, ignore=shutil.ignore_patterns("inverse.mzn"))
    return folder


def solve(system, files, program, seconds):
    """(status, cost). The status is proved, found, unknown or error; with no solution the cost is "none"."""
    if system == "gecode":
        argv = [
            "minizinc",
            "--solver",
            "gecode",
            "-G",
            "std",
            "-I",
            gecode_library(),
            "--fzn-flags",
            f"-time {seconds * 1000}",
            "--output-objective",
            "--output-mode",
            "dzn",
            *files,
        ]
    else:
        argv = [
            *shlex.split(os.environ.get("CLPFD", "clpfd")),
            *FLAGS[system],
            program,
            "-g",
            f"main({seconds * 1000})",
        ]
    done = subprocess.run(
        ["timeout", "-k", "2", str(2 * seconds + 5), *argv],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    if done.returncode:
        return "unknown" if done.returncode in (124, 137, -9) else "error", None
    if system != "gecode":
        status, _, cost = done.stdout.strip().partition(" ")
        return status, cost or None
    costs = re.findall(r"_objective = (-?\d+)", done.stdout)
    if "UNSATISFIABLE" in done.stdout:
        return "proved", "none"
    if "-----" not in done.stdout:
        return "unknown", None
    return ("proved" if "=====" in done.stdout or not costs else "found"), (costs or ["0"])[-1]


def judge(status, cost, sign, best, is_proved):
    """The counts that a result adds to."""
    if cost is None:
        return [status]
    if "none" in (cost, best):
        return ["proved", "best", "near"] if cost == best else ["WRONG"]
    behind = sign * (int(cost) - int(best))
    if (behind > 0 and status == "proved") or (behind < 0 and is_proved):
        return ["WRONG"]
    return (
        ["proved"] * (status == "proved")
        + ["best"] * (behind <= 0)
        + ["near"] * (behind <= 0.05 * abs(int(best)))
    )


def prepare(row, args):
    """The files of a row's model, and its program."""
    if row["model"].endswith(".pl"):
        return [], args.table.parent / row["model"]
    files = [args.keep / row[part] for part in ("model", "data")]
    program = files[1].with_suffix(".pl")
    if not program.exists():
        for part, file in zip(("model", "data"), files, strict=False):
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(subprocess.check_output(["git", "-C", args.models, "show", f"HEAD:{row[part]}"]))
        with tempfile.TemporaryDirectory() as scratch:
            program.write_text(translate(flatten(files, scratch))[0])
    return files, program


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("table", type=lambda name: Path(__file__).parent / name)
    parser.add_argument("--models", type=Path, default=Path("minizinc-benchmarks"))
    parser.add_argument("--systems", default="clpfd")
    parser.add_argument("--seconds", type=int, default=10)
    parser.add_argument("-k", default="")
    parser.add_argument("--keep", type=Path, default=Path(tempfile.gettempdir(), "public-programs"))
    parser.add_argument("--json", type=Path)
    args = parser.parse_args()
    counts, results = {system: Counter() for system in args.systems.split(",")}, {}
    with open(args.table) as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if args.k in row["name"]]
    for row in rows:
        files, program = prepare(row, args)
        line = f"{row['name']:22}{row['best']:>10}"
        for system, count in counts.items():
            start = time.perf_counter()
            status, cost = solve(system, files, program, args.seconds)
            took, verdict = (
                time.perf_counter() - start,
                judge(status, cost, int(row["sign"]), row["best"], row["proved"] == "yes"),
            )
            count.update(verdict)
            results.setdefault(row["name"], {})[system] = {
                "status": status,
                "cost": cost,
                "seconds": round(took, 2),
                "counts": verdict,
            }
            line += f" | {'WRONG' if 'WRONG' in verdict else status:8}{cost or '':>10}{took:5.1f} s"
        print(line, flush=True)
    for system, n in counts.items():
        print(
            f"{system}, of {len(rows)}: {n['proved']} proved, {n['best']} at the "
            f"best known cost, {n['near']} within 5%, "
            f"{n['unknown']} with no solution, {n['error']} errors, {n['WRONG']} wrong"
        )
    if args.json:
        args.json.write_text(json.dumps(results))


if __name__ == "__main__":
    main()
