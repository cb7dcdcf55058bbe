"""`clpfd site`: writes the playground."""

from __future__ import annotations

import shlex
from pathlib import Path

from clpfd.cli.options import Parser
from clpfd.cli.status import complain


def main(argv: list[str]) -> int:
    parser = Parser(
        prog="clpfd site",
        description="Writes the playground: a static site that runs clpfd in the browser. It needs npm.",
    )
    add = parser.add_argument
    add("folder", metavar="DIR", help="where to write it")
    add("files", nargs="*", default=[], metavar="FILE", help="a program to offer as an example")
    options = parser.parse_args(argv)

    from clpfd.playground.site import build_site
    from clpfd.playground.tools import SiteError

    try:
        build_site(Path(options.folder), options.files, complain)
    except SiteError as error:
        return complain(str(error))
    print(f"The playground is in {options.folder}. Put that folder on any web host, or try it here:\n")
    print(f"    python3 -m http.server --bind 127.0.0.1 --directory {shlex.quote(options.folder)}")
    return 0
