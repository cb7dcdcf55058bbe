"""How builtins are declared. A topic is a module with a `TOPIC`, listed in `builtins/__init__.py`.

    TOPIC = Topic("Atoms", __name__)

    @TOPIC.builtin("atom_length(+Atom:atomic, -Length:integer)")
    def atom_length(machine: Machine, text: Term, length: Term) -> bool:
        '''Length is the number of characters in Atom.'''

The signature and the docstring are the help and the manual entry; a name that starts with $ has none.
Signatures are in prefix form, operators too: "#=(?Left, ?Right)". Decorators may be stacked.

| Parameter | Before the function is called |
|---|---|
| `+Name:type` | It must be of that type (see `terms.checks.CHECKS`). |
| `-Name:type`, `?Name:type` | It must be unbound or of that type. |
| `:Name` | It is wrapped as Module:Term; `machine.database.strip_module` takes it apart. |
| any other | Nothing is checked. `terms.checks` has functions that check and convert. |

Functions get the machine and the dereferenced arguments. A program may redefine any builtin
but those of the ISO core (`program.iso_core`).
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from clpfd.machine.foreign import Control, Deterministic, Search, Solutions
from clpfd.machine.frames import Procedure
from clpfd.terms.signatures import Entry, entry, functor_of, meta_positions
from clpfd.terms.term import Functor, Term

Test = TypeVar("Test", bound=Callable[..., bool])
Rows = TypeVar("Rows", bound=Callable[..., Iterable[Sequence[Term]]])
Steps = TypeVar("Steps", bound=Callable[..., Iterator[bool]])
Function = TypeVar("Function", bound=Callable[..., object])
# Makes the procedure for a signature and the function declared with it.
Maker = Callable[[str, Any], Procedure]


class Topic:
    """The builtins of one module, under one heading of the manual."""

    def __init__(self, title: str, module: str) -> None:
        self.title = title
        self.module = module
        self.declarations: list[tuple[Maker, str, Callable[..., object]]] = []
        self._texts: dict[str, str] = {}

    def builtin(self, signature: str, kind: type[Deterministic] = Deterministic) -> Callable[[Test], Test]:
        """At most one solution: the function says whether there is one. `kind` may add a quick path."""
        return self._declare(kind, signature)

    def solutions(self, signature: str) -> Callable[[Rows], Rows]:
        """The function binds nothing, and gives rows with a term for every argument.

        Each row that unifies with the arguments is a solution. Rows are read lazily, but one
        ahead, so that the last leaves no choice point.
        """
        return self._declare(Solutions, signature)

    def search(self, signature: str) -> Callable[[Steps], Steps]:
        """A generator that changes the store itself, and at each solution yields whether more may follow.

        It resumes with the store as it left it, and its own Prolog bindings undone. A cut just drops it.
        """
        return self._declare(Search, signature)

    def control(self, signature: str) -> Callable[[Function], Function]:
        """The function returns a goal, which is called in its place (in `user`, unless qualified)."""
        return self._declare(Control, signature)

    def procedure(self, make: Callable[[Functor], Procedure], signatures: list[str], text: str = "") -> None:
        """No decorator: `make` takes the functor, and gives what drives the machine directly."""
        for signature in reversed(signatures):
            self.declarations.append((_made_by, signature, make))
            self._texts[signature] = text

    def _declare(self, make: Maker, signature: str) -> Callable[[Function], Function]:
        def record(function: Function) -> Function:
            self.declarations.append((make, signature, function))
            return function

        return record

    def entries(self) -> list[Entry]:
        """The manual entries. They are read from the source, as compiled functions lose their docstrings."""
        import ast
        from importlib.resources import files

        package, _, name = self.module.rpartition(".")
        source = ast.parse(files(package).joinpath(f"{name}.py").read_text("utf-8"))
        texts = self._texts | {
            decorator.args[0].value: ast.get_docstring(node) or ""
            for node in source.body
            if isinstance(node, ast.FunctionDef)
            for decorator in node.decorator_list
            if isinstance(decorator, ast.Call)
            and decorator.args
            and isinstance(decorator.args[0], ast.Constant)
        }
        found = [
            entry(self.title, signature, texts.get(signature) or function.__doc__ or "")
            for _, signature, function in self.declarations
        ]
        return [item for item in found if not item.name.startswith("$")]


def with_extras(start: str, most: int) -> list[str]:
    """The signatures that have up to so many more arguments."""
    return [start + "".join([f", ?{chr(ord('A') + i)}" for i in range(n)]) + ")" for n in range(most + 1)]


def _made_by(signature: str, factory: Callable[[Functor], Procedure]) -> Procedure:
    procedure = factory(functor_of(signature))
    procedure.meta_positions = meta_positions(signature)
    return procedure
