"""`clpfd kernel install`: registers the Jupyter kernel."""

from __future__ import annotations

import sys

from clpfd.cli.options import Parser, missing_extra
from clpfd.cli.status import complain


def main(argv: list[str]) -> int:
    parser = Parser(prog="clpfd kernel", description="Registers the Jupyter kernel clpfd.")
    parser.add_argument("action", choices=["install"])
    add = parser.add_mutually_exclusive_group().add_argument
    add("--user", action="store_true", help="for this user, which is the default")
    here = sys.prefix
    add("--sys-prefix", dest="prefix", action="store_const", const=here, help="for this Python environment")
    add("--prefix", metavar="DIR", help="under DIR/share/jupyter")
    options = parser.parse_args(argv)
    if lack := missing_extra("jupyter", "ipykernel"):
        return complain(f"the kernel {lack}")

    from clpfd.notebook.install import install
    from clpfd.session.examples import shipped

    try:
        folder = install(options.prefix)
    except OSError as error:
        return complain(f"cannot write {error.filename}: {error.strerror}")
    print(f"Installed the kernel clpfd in {folder}. In Jupyter, choose Prolog (clpfd).")
    print(f"A lesson to copy and start with: {shipped('programs') / 'lessons' / 'substitution.ipynb'}")
    return 0
