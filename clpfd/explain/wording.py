"""Goals, views and domains as short text, in the user's names."""

from __future__ import annotations

from collections import defaultdict
from itertools import chain, count

from clpfd.constraints.linear_form import sum_term
from clpfd.constraints.membership import domain_term
from clpfd.explain.names import Names, resolve
from clpfd.fd.answers import Solution
from clpfd.machine.attributes import fd_of
from clpfd.machine.machine import Machine
from clpfd.store.domain import Domain
from clpfd.store.table_view import TableView
from clpfd.store.variable import IntVar
from clpfd.terms.term import CONS, Struct, Term, Var, atom, compound, from_args, make_list

_ELLIPSIS = atom("...")
_MAX_ITEMS = 12
_MAX_PARTS = 120  # of one term, which also bounds the recursion here
_MAX_TEXT = 240
_MAX_PAIRS = 8


def listed(texts: list[str]) -> str:
    if len(texts) <= _MAX_ITEMS:
        return ", ".join(texts)
    return f"{', '.join(texts[: _MAX_ITEMS - 1])} and {len(texts) - _MAX_ITEMS + 1} more"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def is_named(var: IntVar) -> bool:
    """Whether it is one of the program's own variables."""
    return not var.auxiliary and isinstance(var.owner, Var)


class Wording:
    def __init__(self, machine: Machine, names: Names) -> None:
        self._names = names
        self._writer = Solution(machine, {})
        # What the variables that stand for parts of expressions are equal to.
        self.definitions: dict[IntVar, Term] = {}
        # Hidden roots and tables are named when they are first shown.
        self._hidden: dict[IntVar, str] = defaultdict(lambda: names.unique("_P"))
        letters = chain("fgh", (f"f{number}" for number in count(4)))
        self._functions: dict[TableView, str] = defaultdict(lambda: next(letters))
        self._labels: dict[str, Var] = defaultdict(Var)
        self._parts_left = 0

    def text(self, term: Term) -> str:
        """A term whose leaves may be the store's variables."""
        return self._write(term, False)

    def on_roots(self, term: Term) -> str:
        """As the store sees it: with values for fixed variables, and functions of roots for views."""
        return self._write(term, True)

    def as_written(self, term: Term, variables: dict[str, Var]) -> str:
        """A part of a clause, which has these variables."""
        return self._write(term, False, {var: name for name, var in variables.items()})

    def definition(self, view: IntVar) -> str:
        return f"{self._hidden.get(view) or self.text(view)} = {self.on_roots(view)}"

    def domains(self, variables: list[IntVar]) -> str:
        """Such as `X, Z in 1..5, Y = 3`, in the order in which the program made them."""
        groups: dict[tuple[str, IntVar | None], list[str]] = {}
        for var in sorted(variables, key=lambda var: var.owner.serial if isinstance(var.owner, Var) else 0):
            values = self.domain(var.domain())
            key = (f"= {values}", var) if var.is_fixed() else (f"in {values}", None)
            groups.setdefault(key, []).append(self.text(var))
        return listed([f"{listed(names)} {domain}" for (domain, _), names in groups.items()])

    def domain(self, domain: Domain) -> str:
        if domain.is_finite() and domain.size() == 1:
            return self.text(domain.min())
        if len(domain.intervals()) <= _MAX_ITEMS:
            return self.text(domain_term(domain))
        low = self.text(domain.min()) if domain.has_min() else "inf"
        high = self.text(domain.max()) if domain.has_max() else "sup"
        return f"{low}..{high} with holes"

    def table(self, link: TableView) -> str:
        """Such as `f: 1->1, 2->4`."""
        pairs = list(link.function.items())
        shown = [f"{self.text(value)}->{self.text(image)}" for value, image in pairs[:_MAX_PAIRS]]
        return f"{self._functions[link]}: {', '.join(shown)}{', ...' if len(pairs) > _MAX_PAIRS else ''}"

    def _write(self, term: Term, substitute: bool, own: dict[Var, str] | None = None) -> str:
        self._parts_left = _MAX_PARTS
        text = self._writer.goal_text(self._shown(term, substitute, own))
        return text if len(text) <= _MAX_TEXT else text[: _MAX_TEXT - 3] + "..."

    def _shown(self, term: Term, substitute: bool, own: dict[Var, str] | None) -> Term:
        """A short copy with labels for its variables."""
        if own is not None and isinstance(term, Var):
            return self._label(own.get(term, "_"))
        term = resolve(term)
        self._parts_left -= 1
        if isinstance(term, Var):
            fd = fd_of(term) if substitute else None
            return self._label(self._names.of(term)) if fd is None else self._variable(fd, True)
        if isinstance(term, IntVar):
            return self._variable(term, substitute)
        if not isinstance(term, Struct):
            return term
        if self._parts_left <= 0:
            return _ELLIPSIS
        if term.functor is not CONS:
            return from_args(term.functor.name, [self._shown(part, substitute, own) for part in term.args()])
        items, rest = _first_items(term)
        shown = [self._shown(item, substitute, own) for item in items]
        if isinstance(rest, Struct) and rest.functor is CONS:
            return make_list([*shown, _ELLIPSIS])
        return make_list(shown, self._shown(rest, substitute, own))

    def _variable(self, var: IntVar, substitute: bool) -> Term:
        if not substitute and is_named(var):
            return self._label(self._own_name(var))
        if var.is_fixed():
            return var.value()
        if var.base is not None:
            return sum_term([(self._variable(var.base, substitute), var.scale)], var.offset)
        if var in self.definitions:
            return self._shown(self.definitions[var], substitute, None)
        if var.table is not None:
            return compound(self._functions[var.table], self._variable(var.table.root, False))
        return self._label(self._own_name(var))

    def _own_name(self, var: IntVar) -> str:
        if not var.auxiliary and isinstance(var.owner, Var):
            return self._names.of(var.owner)
        return self._hidden[var]

    def _label(self, name: str) -> Var:
        self._writer.names[self._labels[name]] = name
        return self._labels[name]


def _first_items(cells: Term) -> tuple[list[Term], Term]:
    """The items of a list that are shown, and the rest of it."""
    items: list[Term] = []
    cells = resolve(cells)
    while isinstance(cells, Struct) and cells.functor is CONS and len(items) < _MAX_ITEMS:
        items.append(cells.first)
        cells = resolve(cells.second)
    return items, cells
