"""The `clpfd` command: chooses what to do, and turns every way of ending into an exit status."""

from __future__ import annotations

import io
import os
import sys

from clpfd.cli.status import ERROR, INTERRUPTED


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
        print(f"clpfd: {error.strerror or error}", file=sys.stderr)
        return ERROR
    return status


def _dispatch(argv: list[str]) -> int:
    # Each branch imports only what it needs, to start quickly.
    if argv[:1] == ["experiment"]:
        from clpfd.cli import experiment

        return experiment.main(argv[1:])

    if argv[:1] == ["demo"]:
        from clpfd.cli import demo

        return demo.main(argv[1:])

    from clpfd.cli.options import parse_options

    options = parse_options(argv)

    from clpfd.cli.modes import run_command

    return run_command(options)


def _prepare_standard_streams() -> None:
    """Make them safe for any text, in any locale, even if the caller has closed them."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))
        elif isinstance(stream, io.TextIOWrapper):
            encoding = "utf-8" if stream.encoding.lower() in ("ascii", "ansi_x3.4-1968") else stream.encoding
            if mode == "w":
                stream.reconfigure(encoding=encoding, errors="backslashreplace")
            elif not stream.isatty():
                encoding = "utf-8-sig" if encoding == "utf-8" else encoding
                stream.reconfigure(encoding=encoding, errors="replace", newline=None)


def _discard_output() -> None:
    """Python flushes standard output as it exits, and would complain again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
