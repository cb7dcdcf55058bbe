"""`clpfd experiment`: the paper's experiment on random problems."""

import argparse
import multiprocessing
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import product
from math import inf
from multiprocessing.synchronize import Event
from pathlib import Path
from threading import Thread
from typing import Final, NoReturn

from clpfd.cli.experiment_output import heading, json_line, table_row
from clpfd.cli.status import ERROR, INTERRUPTED
from clpfd.cli.status_line import StatusLine
from clpfd.csp.experiment import Trial, sweep
from clpfd.csp.generator import FUNCTIONS, Parameters
from clpfd.csp.published import TABLES

PARAMETERS: Final = {
    "n": "number of variables",
    "d": "number of values in each domain",
    "e": "number of constraints",
    "nf": "how many of the constraints are functional",
    "t": "share of the pairs that each other constraint allows, from 0 to 1",
}
DEFAULT_INSTANCES: Final = 20
BAR_WIDTH: Final = 30
RANGES: Final = {
    "instances": (1, 100_000),
    "seed": (0, inf),
    "jobs": (1, 61 if sys.platform == "win32" else 1024),  # Windows has no larger process pools.
    "max_backtracks": (1, inf),
}
EXAMPLES: Final = """\
examples:
  clpfd experiment table2 --nf 11,12 --jobs 2     two rows of Table 2; all seven take hours
  clpfd experiment table3 --plot table3.png
  clpfd experiment --n 25 --d 15 --e 150 --nf 5 --t 0.65,0.7,0.75"""


class ExperimentError(Exception):
    """Why the command cannot go on, in one line."""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise ExperimentError(message)


def main(argv: list[str]) -> int:
    """Run the command with the arguments that follow `experiment`, and give its exit status."""
    try:
        options = _options(argv)
        rows = _rows(options)
        plot = None if options.plot is None else _plotter(options.plot)
        trials = _run(rows, options)
        if plot and trials:
            plot(trials)
    except ExperimentError as error:
        print(f"clpfd experiment: {error}", file=sys.stderr)
        return ERROR
    except KeyboardInterrupt:
        return INTERRUPTED
    return 0 if len(trials) == len(rows) * options.instances else INTERRUPTED


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="clpfd experiment",
        description="Solve random problems with and without variable elimination, as Zhang and Yap did.",
        epilog=EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("table", nargs="?", choices=TABLES, help="a table of the paper")
    group = parser.add_argument_group(
        "parameters", "Each takes one value or a list, as in 11,12. With a table, they choose among its rows."
    )
    for name, meaning in PARAMETERS.items():
        group.add_argument(
            f"--{name}", type=_list_of(float if name == "t" else int), action="extend", help=meaning
        )
    add = parser.add_argument
    add("--functions", choices=FUNCTIONS, help="the functional constraints (random; identity in table3)")
    add("--instances", type=int, metavar="N", help=f"problems a row ({DEFAULT_INSTANCES}; 10 in table1)")
    add("--seed", type=int, default=0, metavar="N", help="the same seed gives the same problems (0)")
    add("--jobs", type=int, default=1, metavar="N", help="processes to work in (1)")
    add("--max-backtracks", type=int, metavar="N", help="where a search gives up (never; 100000 in table3)")
    add("--json", action="store_true", help="print one JSON object an instance, not the table")
    add("--plot", type=Path, metavar="FILE", help="draw the scatter plot of backtracks (needs matplotlib)")
    return parser


def _list_of(number: Callable[[str], float]) -> Callable[[str], list[float]]:
    def parse(text: str) -> list[float]:
        try:
            return [number(item) for item in text.split(",")]
        except ValueError:
            kind = "whole number" if number is int else "number"
            raise argparse.ArgumentTypeError(f"{text!r} is not a {kind} or a list of them") from None

    return parse


def _rows(options: argparse.Namespace) -> list[Parameters]:
    given = {name: values for name in PARAMETERS if (values := getattr(options, name))}
    if options.table:
        rows = list(TABLES[options.table].rows)
        for name, values in given.items():
            known = sorted({getattr(row, name) for row in rows})
            if unknown := [value for value in values if value not in known]:
                choices = ", ".join(map(str, known))
                raise ExperimentError(
                    f"no such row in {options.table}: --{name} can be {choices}, not {unknown[0]}"
                )
            rows = [row for row in rows if getattr(row, name) in values]
    elif missing := [f"--{name}" for name in PARAMETERS if name not in given]:
        raise ExperimentError(f"name a table ({', '.join(TABLES)}) or give {', '.join(missing)}; see --help")
    else:
        try:
            rows = [Parameters(*values) for values in product(*given.values())]
        except ValueError as error:
            raise ExperimentError(str(error)) from None
    return [replace(row, functions=options.functions or row.functions) for row in rows]


def _options(argv: list[str]) -> argparse.Namespace:
    """The options, checked and with the defaults that depend on the table filled in."""
    options = _parser().parse_args(argv)
    table = TABLES.get(options.table)
    if options.instances is None:
        options.instances = table.instances if table else DEFAULT_INSTANCES
    if options.max_backtracks is None:
        options.max_backtracks = table.max_backtracks if table else None
    for name, (least, most) in RANGES.items():
        value = getattr(options, name)
        if value is not None and not least <= value <= most:
            bounds = f"at least {least}" if value < least else f"at most {most}"
            raise ExperimentError(f"--{name.replace('_', '-')} must be {bounds}, not {value}")
    return options


def _plotter(path: Path) -> Callable[[list[Trial]], None]:
    """What draws the plot. Most reasons why it could not are found now, and not after hours of search."""
    try:
        from clpfd.csp.plot import formats, scatter
    except ImportError:
        raise ExperimentError("--plot needs matplotlib: pip install matplotlib") from None
    if path.suffix[1:].lower() not in formats():
        raise ExperimentError(f"cannot write {path}: its name must end in one of .{' .'.join(formats())}")
    if not path.parent.is_dir():
        raise ExperimentError(f"cannot write {path}: there is no folder {path.parent}")

    def plot(trials: list[Trial]) -> None:
        try:
            scatter(trials, path)
        except OSError as error:
            raise ExperimentError(f"cannot write {path}: {error.strerror or error}") from None

    return plot


def _run(rows: list[Parameters], options: argparse.Namespace) -> list[Trial]:
    """Print the results as they come, and give the trials that ended, which on Ctrl-C are not all."""
    trials: list[Trial] = []
    total, start, line = len(rows) * options.instances, time.monotonic(), StatusLine()

    def draw() -> None:
        minutes, seconds = divmod(int(time.monotonic() - start), 60)
        bar = "#" * (BAR_WIDTH * len(trials) // total)
        line.show(f"[{bar:.<{BAR_WIDTH}}] {len(trials)}/{total} instances, {minutes}:{seconds:02}")

    try:
        if not options.json:
            print(heading(options.instances, options.seed, rows[0].functions), flush=True)
        draw()
        with _sweep(rows, options, draw) as results:
            for trial in results:
                trials.append(trial)
                line.erase()
                if options.json:
                    print(json_line(trial), flush=True)
                elif len(trials) % options.instances == 0:
                    print(table_row(trials[-options.instances :]), flush=True)
                draw()
    except KeyboardInterrupt:
        line.erase()
        print(f"clpfd experiment: stopped after {len(trials)} of {total} instances", file=sys.stderr)
    except (MemoryError, BrokenExecutor):
        raise ExperimentError("a search ran out of memory or was killed") from None
    finally:
        line.erase()
    return trials


@contextmanager
def _sweep(
    rows: list[Parameters], options: argparse.Namespace, poll: Callable[[], None]
) -> Iterator[Iterator[Trial]]:
    """The trials, from this process or from a pool that stops as soon as they are no longer wanted."""
    run = partial(sweep, rows, options.instances, options.seed, max_backtracks=options.max_backtracks)
    if options.jobs == 1:
        yield run(poll=poll)
        return
    stop = multiprocessing.Event()
    pool = ProcessPoolExecutor(options.jobs, initializer=_Worker.start, initargs=(stop,))
    try:
        yield run(executor=pool, poll=_Worker.poll)
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


class _Worker:
    """A process of the pool. It leaves Ctrl-C to the main process, which then tells it to stop."""

    stop: Event

    @classmethod
    def start(cls, stop: Event) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        cls.stop = stop
        Thread(target=cls.end_with_parent, daemon=True).start()

    @staticmethod
    def end_with_parent() -> None:
        """A main process that is killed tells nobody, and a search could go on for hours."""
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    @classmethod
    def poll(cls) -> None:
        if cls.stop.is_set():
            raise CancelledError
