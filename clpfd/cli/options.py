"""The arguments of the command."""

from __future__ import annotations

import argparse
import os
import re
import sys
from functools import partial
from typing import NoReturn

from clpfd import __version__
from clpfd.cli.status import ERROR
from clpfd.host.build import IS_COMPILED, compile_failure
from clpfd.host.flags import DIALECTS, SOLVERS

USAGE = """\
clpfd [FILE ...]                 load the files and ask for queries
       clpfd [FILE ...] -e QUERY        print the answer to a query
       clpfd [FILE ...] -g GOAL         run a goal
       clpfd run FILE ...               answer the ?- queries in the files, or run main/0
       clpfd test TESTS FILE ...        mark each file by the unit tests
       clpfd demo [NAME]                list the lessons, or play one
       clpfd site DIR [FILE ...]        write the playground, a site that runs in the browser
       clpfd kernel install             register the Jupyter kernel
       clpfd experiment [--help]        repeat the paper's experiment"""

EPILOG = """\
The exit status is 0 on success, 1 if a goal fails and 2 on an error.

example:
  clpfd -e 'X in 0..3, Y #= 2*X + 1'"""

_PROGRAM_ENDINGS = (".pl", ".plt", ".pro", ".prolog", ".ecl")
_BYTES = {"k": 2**10, "m": 2**20, "g": 2**30, "t": 2**40}


class Options(argparse.Namespace):
    """Each of a session's `Settings` is here under its own name."""

    files: list[str]
    goals: list[str]
    queries: list[str]
    toplevel: str | None
    count: int | None
    all: bool
    json: bool
    elimination: bool
    head_arithmetic: bool
    dialect: str | None
    solver: str
    stats: bool
    progress: bool
    explain: bool
    html: str | None
    time_limit: float | None
    memory_limit: int | None
    quiet: bool
    run: bool
    arguments: tuple[str, ...]


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(ERROR, f"clpfd: {message} (see {self.prog} --help)\n")


class _MainParser(Parser):
    def format_help(self) -> str:
        """Only help asks for the terminal's width, which costs the import of shutil."""
        self.formatter_class = argparse.RawDescriptionHelpFormatter
        return super().format_help()


def parse_options(argv: list[str]) -> Options:
    """Exits after --help, --version or a mistake."""
    end = argv.index("--") if "--" in argv else len(argv)
    parser = _parser()
    options = parser.parse_intermixed_args(argv[:end], Options())
    options.arguments = tuple(argv[end + 1 :])
    options.run = options.files[:1] == ["run"]
    if options.run:
        del options.files[0]
        if not options.files:
            parser.error("run needs a file")
    if options.html is not None and options.html.lower().endswith(_PROGRAM_ENDINGS):
        parser.error(f"--html would overwrite {options.html}; name the page first, as in --html page.html")
    _refuse_idle_counts(parser, options)
    if options.solver == "cpsat" and (lack := missing_extra("cpsat", "ortools")):
        parser.exit(ERROR, f"clpfd: --solver cpsat {lack}\n")
    return options


def _refuse_idle_counts(parser: Parser, options: Options) -> None:
    if options.all and options.count:
        parser.error("give -n or --all, not both")
    if not (options.all or options.count) or options.queries or options.run:
        return
    if options.goals or options.toplevel:
        parser.error("-n and --all count answers, which -g and -t do not print; use -e")
    if options.all and not options.json and sys.stdin.isatty() and sys.stdout.isatty():
        parser.error("--all needs -e or run; at the prompt, ; asks for each answer")


def missing_extra(extra: str, package: str) -> str | None:
    """What to tell the user if the package is not installed. It is not imported, as that may be slow."""
    from importlib.util import find_spec

    if find_spec(package) is not None:
        return None
    return f'needs the package {package}; in a clone of clpfd, run: pip install ".[{extra}]"'


def version() -> str:
    return f"clpfd {__version__} ({'compiled' if IS_COMPILED else 'pure Python'})"


def _parser() -> Parser:
    parser = _MainParser(
        prog="clpfd",
        usage=USAGE,
        description="Prolog with finite-domain constraints, solving functional ones by substitution.",
        epilog=EPILOG,
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, width=78),
    )
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="a Prolog program; .pl may be left out")
    add("--version", action="version", version=f"{version()}\n{compile_failure()}".strip().replace("%", "%%"))

    add = parser.add_argument_group("goals and answers").add_argument
    add_repeated = partial(add, action="append", default=[], type=_text)
    add_repeated("-g", dest="goals", metavar="GOAL", help="run it once")
    add_repeated("-e", "--query", dest="queries", metavar="QUERY", help="print its first answer")
    add("-n", dest="count", type=parse_count, metavar="N", help="print up to N answers")
    add("--all", action="store_true", help="print every answer")
    add("--json", action="store_true", help="print each answer as a line of JSON")
    add("-t", dest="toplevel", type=_text, metavar="GOAL", help="run it last, as in -t halt")
    add("-q", dest="quiet", action="store_true", help="leave out the greeting")

    add = parser.add_argument_group("solving").add_argument
    add("--no-elim", dest="elimination", action="store_false", help="only propagate functional constraints")
    add("--iso", dest="head_arithmetic", action="store_false", help="match clause heads by plain unification")
    add("--dialect", choices=DIALECTS, help="read programs as that Prolog does; implies --iso")
    add("--solver", choices=SOLVERS, default="native", help="who searches when labeling; cpsat is OR-Tools")
    add("--stats", action="store_true", help="print the solver's counts to standard error")
    add("--progress", action="store_true", help="print each better solution or bound to standard error")
    add("--explain", action="store_true", help="narrate what the solver does")
    add("--html", metavar="FILE", help="write a page that shows it step by step")
    add("--time-limit", type=parse_seconds, metavar="SECONDS", help="stop with an error after this long")
    add(
        "--memory-limit",
        type=parse_size,
        metavar="SIZE",
        help="such as 500M or 4G; a bare number is megabytes",
    )
    return parser


def _text(argument: str) -> str:
    """Prolog text is UTF-8 where the locale cannot decode it."""
    if re.search("[\udc80-\udcff]", argument):
        return os.fsencode(argument).decode("utf-8", "replace")
    return argument


def parse_count(argument: str) -> int:
    if not re.fullmatch(r"[0-9]{1,30}", argument) or int(argument) == 0:
        raise argparse.ArgumentTypeError(f"expected a positive whole number, not {argument!r}")
    return int(argument)


def parse_seconds(argument: str) -> float:
    match = re.fullmatch(r"([0-9]*\.?[0-9]+)s?", argument)
    if match is None or float(match[1]) == 0:
        raise argparse.ArgumentTypeError(f"expected a positive number of seconds, not {argument!r}")
    return float(match[1])


def parse_size(argument: str) -> int:
    match = re.fullmatch(r"([0-9]{0,12}\.?[0-9]{1,6}) ?(?:([kmgt])i?b?)?", argument.lower())
    if match is None or float(match[1]) == 0:
        raise argparse.ArgumentTypeError(f"expected a size such as 500M or 4G, not {argument!r}")
    return int(float(match[1]) * _BYTES[match[2] or "m"])
