"""The operator table, which op/3 changes and the reader and writer consult."""

from __future__ import annotations

from typing import Final, final

from clpfd.terms.term import Atom, atom

KINDS: Final = ("fx", "fy", "xfx", "xfy", "yfx", "xf", "yf")

_USER: Final = atom("user")
_DEFAULTS: Final = [
    (1200, "xfx", ":- --> =>"),
    (1200, "fx", ":- ?-"),
    (1150, "fx", "discontiguous dynamic initialization meta_predicate module_transparent multifile"),
    (1150, "fx", "public table thread_initialization thread_local volatile"),
    (1105, "xfy", "|"),
    (1100, "xfy", ";"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", r"\+"),
    (800, "xfx", ":="),
    (700, "xfx", r"< = =.. =:= =< == =@= =\= > >= @< @=< @> @>= \= \== \=@= :< >:< as is"),
    (600, "xfy", ":"),
    (500, "yfx", r"+ - /\ \/"),
    (400, "yfx", "* / // << >> div mod rdiv rem xor"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "+ - \\"),
    (1, "fx", "$"),
    # library(clpfd)
    (760, "yfx", "#<==>"),
    (750, "xfy", "#==>"),
    (750, "yfx", "#<=="),
    (740, "yfx", r"#\/"),
    (730, "yfx", "#\\"),
    (720, "yfx", "#/\\"),
    (710, "fy", "#\\"),
    (700, "xfx", r"#< #= #=< #> #>= #\= in in_set ins"),
    (450, "xfx", ".."),
]


@final
class Operator:
    """One definition. `left` and `right` are the highest priorities that its operands may have."""

    def __init__(self, priority: int, kind: str, name: Atom) -> None:
        self.priority: Final = priority
        self.kind: Final = kind
        self.name: Final = name
        self.left: Final = priority if kind.startswith("y") else priority - 1
        self.right: Final = priority if kind.endswith("y") else priority - 1
        self.functor: Final = name.functor(len(kind) - 1)


# A table, a name in it, its new operator and its old one.
_Change = tuple[dict[Atom, Operator], Atom, Operator | None, Operator | None]


def _undo(changes: list[_Change]) -> None:
    """What has been defined over them since stays."""
    while changes:
        table, name, new, old = changes.pop()
        if table.get(name) is new:
            table.pop(name, None)
            if old is not None:
                table[name] = old


@final
class Operators:
    """Starts with the operators of SWI-Prolog and of its library(clpfd).

    The tables have those of `user`, and over them those of the module whose text is being read.
    """

    def __init__(self) -> None:
        self.prefix: Final[dict[Atom, Operator]] = {}
        self.infix: Final[dict[Atom, Operator]] = {}
        self.postfix: Final[dict[Atom, Operator]] = {}
        self.dialect = "swi"  # it decides the notations that no operator can express
        self.module = _USER
        self._local: Final[dict[Atom, list[tuple[int, str, Atom]]]] = {}
        # What the dialect and that module have changed.
        self._of_dialect: Final[list[_Change]] = []
        self._of_module: Final[list[_Change]] = []
        for priority, kind, names in _DEFAULTS:
            for name in names.split():
                self.add(priority, kind, atom(name))

    def add(self, priority: int, kind: str, name: Atom, module: Atom | None = None) -> None:
        """Define an operator, or remove it with priority 0, for a module or else for the one being read."""
        reading = self.enter(module or self.module)
        change = self._set(priority, kind, name)
        if self.module is not _USER:
            self._local.setdefault(self.module, []).append((priority, kind, name))
            self._of_module.append(change)
        self.enter(reading)

    def enter(self, module: Atom) -> Atom:
        """Read as a module does. Gives the one before."""
        before = self.module
        if module is not before:
            _undo(self._of_module)
            self.module = module
            for priority, kind, name in self._local.get(module, []):
                self._of_module.append(self._set(priority, kind, name))
        return before

    def switch_dialect(self, dialect: str, definitions: list[tuple[int, str, str]]) -> None:
        """Its operators take the place of the last dialect's. The program's own stay."""
        reading = self.enter(_USER)
        _undo(self._of_dialect)
        self.dialect = dialect
        for priority, kind, names in definitions:
            self._of_dialect.extend([self._set(priority, kind, atom(name)) for name in names.split()])
        self.enter(reading)

    def forget(self, module: Atom) -> None:
        """Its file is loaded again."""
        self._local.pop(module, None)

    def _set(self, priority: int, kind: str, name: Atom) -> _Change:
        table = self.infix if len(kind) == 3 else self.prefix if kind.startswith("f") else self.postfix
        old = table.get(name)
        if priority == 0:
            table.pop(name, None)
        else:
            table[name] = Operator(priority, kind, name)
        return table, name, table.get(name), old

    def entries(self) -> list[tuple[int, str, Atom]]:
        """The priority, kind and name of every operator."""
        tables = [self.prefix, self.infix, self.postfix]
        return [(entry.priority, entry.kind, entry.name) for table in tables for entry in table.values()]

    def is_operator(self, name: Atom) -> bool:
        return name in self.infix or name in self.prefix or name in self.postfix
