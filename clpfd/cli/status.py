"""The exit statuses other than 0 for success and 1 for failure."""

import sys

ERROR = 2
SIGNALLED = 128  # and the signal's number
INTERRUPTED = 130


def complain(text: str, status: int = ERROR) -> int:
    """Tell the user what is wrong, and give the status to end with."""
    print(f"clpfd: {text}", file=sys.stderr)
    return status
