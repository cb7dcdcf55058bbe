"""`clpfd kernel install`: registers the Jupyter kernel."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from clpfd.cli.options import Parser, missing_extra
from clpfd.cli.status import complain
from clpfd.session.examples import shipped

_SPEC = {
    # With -P, a folder called clpfd beside the notebook is not taken for the package.
    "argv": [sys.executable, "-P", "-m", "clpfd.notebook", "-f", "{connection_file}"],
    "display_name": "Prolog (clpfd)",
    "language": "prolog",
}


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
    try:
        folder = _install(options.prefix)
    except OSError as error:
        return complain(f"cannot write {error.filename}: {error.strerror}")
    print(f"Installed the kernel clpfd in {folder}. In Jupyter, choose Prolog (clpfd).")
    print(f"A lesson to copy and start with: {shipped('programs') / 'lessons' / 'substitution.ipynb'}")
    return 0


def _install(prefix: str | None) -> str:
    """For the user, or else under the prefix. Gives the folder that it has written."""
    from jupyter_client.kernelspec import KernelSpecManager

    with TemporaryDirectory() as scratch:
        folder = Path(scratch, "clpfd")  # the scratch folder's own mode would keep other users out
        folder.mkdir()
        (folder / "kernel.json").write_text(json.dumps(_SPEC, indent=2), "utf-8")
        manager = KernelSpecManager()
        return manager.install_kernel_spec(str(folder), "clpfd", user=prefix is None, prefix=prefix)
