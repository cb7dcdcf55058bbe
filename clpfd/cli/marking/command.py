"""The arguments of `clpfd test`, and its exit status."""

from __future__ import annotations

import argparse
import os

from clpfd.cli.options import Parser, parse_count, parse_seconds, parse_size
from clpfd.cli.status import complain
from clpfd.host.flags import DIALECTS


def main(argv: list[str]) -> int:
    parser = _parser()
    options = parser.parse_intermixed_args(argv)
    if len(options.files) < 2:
        parser.error("test needs a file of tests, and then the files to mark")

    from clpfd.cli.marking import reports
    from clpfd.cli.marking.pool import mark_all
    from clpfd.cli.marking.worker import Task, read_tests
    from clpfd.session.session import Settings
    from clpfd.testing.running import Verdict

    settings = Settings(
        head_arithmetic=not options.iso, dialect=options.dialect, memory_limit=options.memory_limit
    )
    task = Task(options.files[0], settings, options.time_limit)
    try:
        columns = read_tests(task)
    except Verdict as refusal:
        return complain(str(refusal))
    write = reports.write_json if options.json else reports.write_csv if options.csv else reports.write_table
    marks = mark_all(task, columns, options.files[1:], options.jobs or _cores())
    reports.write_warnings(marks)
    write(columns, marks)
    return int(any(mark.count("failed") for mark in marks))


def fits(argv: list[str]) -> bool:
    """Whether these are arguments for this command, rather than for a program that is called test."""
    options, others = _parser().parse_known_intermixed_args(argv)
    return len(options.files) > 1 and not others and "--" not in argv


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _parser() -> Parser:
    parser = Parser(
        prog="clpfd test",
        usage="clpfd test [OPTION ...] TESTS FILE ...",
        description="Runs the plunit tests against each file, in a process of its own. This is no sandbox.",
        epilog="The exit status is 0 if all pass, 1 if a test fails and 2 if the tests cannot be used.",
    )
    add = parser.add_argument
    add("files", nargs="*", help=argparse.SUPPRESS)
    add(
        "--time-limit", type=parse_seconds, default=5.0, metavar="SECONDS", help="for each test; by default 5"
    )
    add("--memory-limit", type=parse_size, default="500M", metavar="SIZE", help="likewise; by default 500M")
    add("-j", "--jobs", type=parse_count, metavar="N", help="mark N files at once; by default, one a core")
    add("--iso", action="store_true", help="match clause heads by plain unification")
    add("--dialect", choices=DIALECTS, help="read the files as that Prolog does; implies --iso")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--json", action="store_true", help="print a line of JSON for each file")
    add("--csv", action="store_true", help="print a table for a spreadsheet")
    return parser
