"""The `clpfd` command: chooses what to do, and turns every way of ending into an exit status."""

from __future__ import annotations

import gc
import io
import os
import sys
from importlib import import_module

from clpfd.cli.status import INTERRUPTED, complain
from clpfd.host.collector import FEWEST_YOUNG
from clpfd.host.standard import decode_like_a_file


def main(argv: list[str] | None = None) -> int:
    _prepare_standard_streams()
    try:
        status = _dispatch(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
    except KeyboardInterrupt:
        print("\nclpfd: interrupted", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return 0
    except OSError as error:
        _discard_output()
        return complain(error.strerror or str(error))
    return status


def _dispatch(argv: list[str]) -> int:
    # Each imports only what it needs, to start quickly.
    if argv[:1] in (["experiment"], ["demo"]) or _names_site_or_kernel(argv):
        status: int = import_module(f"clpfd.cli.{argv[0]}").main(argv[1:])
        return status

    gc.set_threshold(FEWEST_YOUNG)  # the imports make many objects and no garbage

    if argv[:1] == ["test"]:
        from clpfd.cli.marking import command

        if not _is_program("test") or command.fits(argv[1:]):
            return command.main(argv[1:])

    from clpfd.cli.options import parse_options

    options = parse_options(argv)

    from clpfd.cli.modes import run_command

    return run_command(options)


def _names_site_or_kernel(argv: list[str]) -> bool:
    """A program may have either name, and is loaded if it is alone, or followed by an option or a file."""
    if argv[:1] not in (["site"], ["kernel"]):
        return False
    if not _is_program(argv[0]):
        return True
    return len(argv) > 1 and not argv[1].startswith("-") and not _is_program(argv[1])


def _is_program(name: str) -> bool:
    return os.path.isfile(name) or os.path.isfile(f"{name}.pl")


def _prepare_standard_streams() -> None:
    """Make them safe for any text, in any locale, even if the caller has closed them."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))
        elif isinstance(stream, io.TextIOWrapper):
            if mode == "w":
                is_ascii = stream.encoding.lower() in ("ascii", "ansi_x3.4-1968")
                stream.reconfigure(
                    encoding="utf-8" if is_ascii else stream.encoding, errors="backslashreplace"
                )
            elif not stream.isatty():
                decode_like_a_file(stream)


def _discard_output() -> None:
    """Python flushes standard output as it exits, and would complain again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
