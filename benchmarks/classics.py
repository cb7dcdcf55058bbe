#!/usr/bin/env python3
"""Time clpfd beside SWI-Prolog on the classic programs of its `bench` repository.

    classics.py CLONE [NAME ...] [--runs 5] [--share 0.2]

CLONE is a clone of SWI-Prolog/bench. Those programs are other people's work: commit none of them. Each runs
that share of the rounds which the repository gives it. Times are the CPU seconds of that loop alone, best of
--runs, with the systems taking turns. Set CLPFD to the command to test (default: clpfd).
"""

import argparse
import os
import re
import shlex
import subprocess
from pathlib import Path
from statistics import geometric_mean

SYSTEMS = {
    "clpfd": shlex.split(os.environ.get("CLPFD", "clpfd")),
    "swipl -O": ["swipl", "-O"],
    "swipl": ["swipl"],
}
LOOP = """once(top), statistics(cputime, Start), ( between(1, {}, _), once(top), fail ; true ),
    statistics(cputime, End), Seconds is End - Start, nl, print(Seconds)"""


def seconds(command: list[str], program: Path, rounds: int) -> float:
    argv = [*command, "-q", "-g", LOOP.format(rounds), "-t", "halt", str(program)]
    run = subprocess.run(argv, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True)
    return float(run.stdout.split()[-1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("clone", type=Path)
    parser.add_argument("names", nargs="*")
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--share", type=float, default=0.2)
    args = parser.parse_args()
    listed = dict(re.findall(r"^program\((\w+),\s*(\d+)\)", (args.clone / "programs.pl").read_text(), re.M))

    print(f"{'':<18}" + "".join(f"{system:>10}" for system in SYSTEMS))
    rows = []
    for name in args.names or sorted(listed):
        program, rounds = args.clone / "programs" / f"{name}.pl", max(int(int(listed[name]) * args.share), 1)
        runs = [[seconds(command, program, rounds) for command in SYSTEMS.values()] for _ in range(args.runs)]
        rows.append([min(times) for times in zip(*runs, strict=True)])
        print(f"{name:<18}" + "".join(f"{time:>10.3f}" for time in rows[-1]), flush=True)
    for column, peer in list(enumerate(SYSTEMS))[1:]:
        ratios = [row[0] / row[column] for row in rows]
        print(f"clpfd / {peer}: {geometric_mean(ratios):.3f} (geometric mean), at most {max(ratios):.2f}")


if __name__ == "__main__":
    main()
