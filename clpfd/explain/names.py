"""The names that the user knows variables by."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import count

from clpfd.machine.announcements import Step
from clpfd.machine.attributes import fd_of
from clpfd.machine.machine import Machine
from clpfd.store.variable import IntVar
from clpfd.syntax.writer import variable_name
from clpfd.terms.term import CONS, Struct, Term, Var

_REMEMBERED = 500  # variables of the latest goals
_MAX_INDICES = 3
_MAX_PARTS = 20_000
_GOAL_MARKS = (",", ";", "#")  # a place in a goal would make a poor name


def resolve(term: Term) -> Term:
    """As `deref`, but a constrained variable stays itself when it is fixed or bound."""
    while isinstance(term, Var) and term.ref is not None and fd_of(term) is None:
        term = term.ref
    return term


def leaves_of(term: Term, look: Callable[[Term], Term]) -> Iterator[Term]:
    """What is not compound in a term, from left to right. Each part is taken as `look` gives it."""
    pending, seen = [term], set()
    while pending:
        part = look(pending.pop())
        if not isinstance(part, Struct):
            yield part
        elif part not in seen:
            seen.add(part)
            pending += reversed(part.args())


def variables_in(term: Term) -> list[Var]:
    """Those that `resolve` stops at, from left to right."""
    leaves = leaves_of(term, resolve)
    owners = (leaf.owner if isinstance(leaf, IntVar) and not leaf.auxiliary else leaf for leaf in leaves)
    return list(dict.fromkeys(owner for owner in owners if isinstance(owner, Var)))


def in_store(variables: Iterable[Var]) -> list[IntVar]:
    """The store's variables for those that have one."""
    return [fd for var in variables if (fd := fd_of(var)) is not None]


class Names:
    """A variable is called what the query calls it, or else what the first clause to mention it did.

    One that was first seen inside a term is named by its place there, as in Rows[2][5]. A name that
    is in use gets a number, as in N_2. Once given, a name never changes.
    """

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._given: dict[Var, str] = {}
        self._uses: dict[str, int] = {}
        self._hints: dict[Var, str] = {}
        self._places_in_query: dict[Var, str] = {}
        self._recent: deque[tuple[str, Term]] = deque(maxlen=_REMEMBERED)
        self._unbound: deque[tuple[str, Term]] = deque(maxlen=_REMEMBERED)  # when they were noticed
        self._searched: set[Struct] = set()
        self._spare = (f"_{variable_name(number)}" for number in count())

    def notice(self, step: Step) -> None:
        """Most goals never touch the store, so their terms are searched only once a name is needed."""
        names = step.clause.names if step.clause is not None else None
        values = [
            (name, resolve(step.values[var])) for name, var in (names or {}).items() if var in step.values
        ]
        self._recent += [item for item in values if isinstance(item[1], Var)]
        self._recent += [item for item in values if isinstance(item[1], Struct)]

    def of(self, var: Var) -> str:
        if var not in self._given:
            query = self.of_query()
            own = next((name for name, value in query.items() if resolve(value) is var), None)
            self._given[var] = own or self._new_name(var)
        return self._given[var]

    def share(self, var: Var, original: Var) -> None:
        self._given[var] = self.of(original)

    def unique(self, stem: str) -> str:
        while True:
            uses = self._uses[stem] = self._uses.get(stem, 0) + 1
            name = stem if uses == 1 else f"{stem}_{uses}"
            if name not in self.of_query() and (uses == 1 or name not in self._uses):
                self._uses.setdefault(name, 1)
                return name

    def of_query(self) -> dict[str, Var]:
        written = self._machine.written
        return {} if written is None else written.read.variables

    def _new_name(self, var: Var) -> str:
        self._read_recent()
        hint = self._hints.get(var, "")
        if hint and not hint.endswith("]"):
            return self.unique(hint)
        if var not in self._places_in_query:
            for found, label in _places(self.of_query().items(), set()):
                self._places_in_query.setdefault(found, label)
        if var in self._places_in_query:
            return self._places_in_query[var]
        if not hint:
            for found, label in _places(self._unbound, set()):
                self._hints.setdefault(found, label)
        return self.unique(self._hints.get(var) or next(self._spare))

    def _read_recent(self) -> None:
        while self._recent:
            name, value = self._recent.popleft()
            if isinstance(value, Var):
                self._hints.setdefault(value, name)
                self._unbound.append((name, value))
                if not isinstance(resolve(value), Var):
                    continue  # the parts of what it has been bound to since may get better names
            for found, label in _places([(name, value)], self._searched):
                self._hints.setdefault(found, label)


def _places(terms: Iterable[tuple[str, Term]], seen: set[Struct]) -> Iterator[tuple[Var, str]]:
    """The variables of some named terms, each with the name and the indices that lead to it."""
    pending = deque((name, term, 0) for name, term in terms)
    most = len(seen) + _MAX_PARTS
    while pending:
        label, part, depth = pending.popleft()
        part = resolve(part)
        if isinstance(part, Var):
            yield part, label
        items: list[Term] = []
        while isinstance(part, Struct) and part not in seen and len(seen) < most and depth < _MAX_INDICES:
            seen.add(part)
            if part.functor is CONS:
                items.append(part.first)
                part = resolve(part.second)
            elif not items and not part.functor.name.name.startswith(_GOAL_MARKS):
                items = part.args()
        pending += [(f"{label}[{index}]", item, depth + 1) for index, item in enumerate(items, 1)]
