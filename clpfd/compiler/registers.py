"""Giving a clause's variables their registers, and compiling its terms to patterns."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from typing import Final, final

from clpfd.machine.modules import Module
from clpfd.machine.patterns import (
    MOST_SHARED,
    Atomic,
    Closed,
    Compound,
    Fresh,
    Ground,
    Identical,
    Pattern,
    Register,
    Shared,
    Template,
    Void,
    placed,
)
from clpfd.terms.errors import SLASH
from clpfd.terms.goals import LAMBDA
from clpfd.terms.term import COMMA, CONS, Functor, Struct, Term, Var, deref
from clpfd.terms.variants import variant_key
from clpfd.terms.walks import find_variables, term_variables

_MAX_DEPTH: Final = 100
_MAX_COMPOUNDS: Final = 5000
_SMALLEST_SHARED: Final = 5  # in symbols
_NEVER: Final = 1 << 60


@final
class Allocation:
    def __init__(self, occurrences: list[Var], width: int, shared: bool, module: Module) -> None:
        self._sharing: Final = module.database.sharing
        self._is_library: Final = module.is_library  # which keeps counts in terms, but never in lists
        self.shared: Final = shared
        # How many registers are taken, and the most that were before a call freed them.
        self.width = width
        self.widest = width
        # The registers of the variables that have a value at this point of the clause.
        self.homes: dict[Var, int] = {}
        self._places: Final[dict[Var, list[int]]] = {}
        self._compounds = 0
        # A variable takes the register in which the next call wants it, if that is free. That saves a move.
        self._wanted: dict[Var, int] = {}
        # For each register, the point from which it is free.
        self.vacant: dict[int, int] = {}
        # This many registers hold arguments that must stay as they are.
        self.protected = 0
        # How far through the occurrences compilation has come, and where the way that it is on ends.
        self.progress = 0
        self.horizon = len(occurrences)
        for position, var in enumerate(occurrences):
            places = self._places.get(var)
            if places is None:
                self._places[var] = [position]
            else:
                places.append(position)

    def occurs_from(self, var: Var, position: int) -> bool:
        places = self._places[var]
        if places[-1] < self.horizon:
            return places[-1] >= position
        return bisect_left(places, position) < bisect_left(places, self.horizon)

    def is_new(self, term: Term) -> bool:
        return isinstance(term, Var) and not self.shared and term not in self.homes

    def is_void(self, term: Term) -> bool:
        return isinstance(term, Var) and self.is_new(term) and len(self._places[term]) == 1

    def aim(self, calls: list[list[Term]]) -> None:
        """The arguments of the calls that may come next."""
        self._wanted = {}
        for arguments in calls:
            for position, argument in enumerate(arguments):
                if isinstance(argument, Var):
                    self._wanted.setdefault(argument, position)
            while self.width < len(arguments):
                self.vacate(self.spare())

    def spare(self) -> int:
        self.width += 1
        return self.width - 1

    def house(self, var: Var) -> int:
        """Give a variable a register of its own."""
        register = self._wanted.get(var, -1)
        if register < self.protected or self.vacant.get(register, _NEVER) > self.progress:
            register = self.spare()
        self.house_at(var, register)
        return register

    def house_at(self, var: Var, register: int) -> None:
        self.homes[var] = register
        self.vacant[register] = self._places[var][-1] + 1

    def live(self, position: int) -> list[Var]:
        """The variables that must be saved for the goals from this point on, the longest lived first."""
        found = [var for var in self.homes if self.occurs_from(var, position)]
        return sorted(found, key=lambda var: -self._places[var][-1])

    def vacate(self, register: int) -> None:
        self.vacant[register] = 0

    def start_over(self, width: int, homes: dict[Var, int], vacant: dict[int, int]) -> None:
        self.widest = max(self.widest, self.width)
        self.width, self.homes, self.vacant = width, homes, vacant

    def loads(self, arguments: list[Term]) -> tuple[list[Pattern], list[tuple[int, int]]]:
        """What puts these in the first registers: terms to build, and then moves, as `Call` takes them."""
        sources: dict[int, int] = {}
        others: dict[int, Term] = {}
        for position, argument in enumerate(arguments):
            if not (isinstance(argument, Var) and argument in self.homes):
                others[position] = argument
            elif self.homes[argument] != position:
                sources[position] = self.homes[argument]
        read_until = dict.fromkeys(sources.values(), _NEVER)
        for position, argument in [] if self.shared else list(others.items())[1:]:
            for var in term_variables(argument):
                if var in self.homes:
                    read_until[self.homes[var]] = max(position, read_until.get(self.homes[var], 0))
        built: list[Pattern] = []
        for position, argument in others.items():
            pattern = self.pattern(argument)
            if read_until.get(position, 0) > position:
                sources[position] = self.spare()
            pattern = (
                Closed(pattern) if isinstance(pattern, Compound) and self._is_closed(argument) else pattern
            )
            built.append(placed(pattern, sources.get(position, position)))
        return built, self._in_turn(sources)

    def _in_turn(self, sources: dict[int, int]) -> list[tuple[int, int]]:
        """Moves that overwrite no register before it is read. A cycle goes through a spare one."""
        moves: list[tuple[int, int]] = []
        while sources:
            read = set(sources.values())
            free = [target for target in sources if target not in read]
            for target in free:
                moves.append((sources.pop(target), target))
            if not free:
                target = next(iter(sources))
                moves.append((sources[target], self.spare()))
                sources[target] = moves[-1][1]
        return moves

    def _is_closed(self, term: Term) -> bool:
        """Whether it is {Shared}/Parameters>>Body, in which no other variable occurs outside it."""
        head = term.first if isinstance(term, Struct) and term.functor is LAMBDA else None
        if not (isinstance(head, Struct) and head.functor is SLASH and isinstance(head.first, Struct)):
            return False
        names, rest = list[Term](), head.first.first
        while isinstance(rest, Struct) and rest.functor is COMMA:
            names, rest = [*names, rest.first], rest.second
        names.append(rest)
        found: list[Var] = []
        find_variables(term, found)
        is_own = [var in names or count == len(self._places[var]) for var, count in Counter(found).items()]
        return len(names) < MOST_SHARED and all(isinstance(name, Var) for name in names) and all(is_own)

    def variable(self, var: Var) -> Pattern:
        return Register(self.homes[var]) if var in self.homes else Fresh(self.house(var))

    def pattern(self, term: Term, depth: int = 0, may_share: bool = True) -> Pattern:
        term = deref(term)
        if not isinstance(term, (Var, Struct)):
            return Atomic(term)
        if isinstance(term, Var):
            if self.shared and term not in self.homes:
                return Shared(term)
            return Void() if self.is_void(term) else self.variable(term)
        if self.shared or term.functor.arity == 0:
            return Shared(term)
        may_share = may_share and self._sharing.is_safe and not _is_handle(term.functor)
        if may_share and (term.functor is CONS or not self._is_library) and _is_constant(term):
            return Ground(term, self._sharing)
        self._compounds += 1
        if depth == _MAX_DEPTH or self._compounds > _MAX_COMPOUNDS:
            return Template(term, {var: self.variable(var) for var in term_variables(term)})
        return Compound(term.functor, [self.pattern(part, depth + 1, may_share) for part in term.args()])

    def one_way(self, parts: list[tuple[int, Term]]) -> list[Pattern]:
        """Patterns that match these registers with these terms, and bind no variable of the call."""
        patterns: list[Pattern] = []
        while len(patterns) < len(parts):
            register, term = parts[len(patterns)]
            patterns.append(placed(self._one_way(term, parts, 0), register))
        return patterns

    def _one_way(self, term: Term, later: list[tuple[int, Term]], depth: int) -> Pattern:
        """What lies too deep is put in a register, and matched later."""
        term = deref(term)
        if not isinstance(term, Struct):
            return self.pattern(term) if self.is_new(term) else Identical(self.pattern(term))
        if depth < _MAX_DEPTH:
            return Compound(
                term.functor, [self._one_way(part, later, depth + 1) for part in term.args()], False
            )
        later.append((self.spare(), term))
        return Fresh(later[-1][0])


def _is_handle(name: Functor) -> bool:
    """The library changes such a term, or what lies within it."""
    return name.name.name.startswith("$")


def _is_constant(term: Struct) -> bool:
    """Whether calls had better share it than build it."""
    variables: list[Var] = []
    if not find_variables(term, variables, True) or variables:
        return False
    symbols = variant_key(term).symbols
    names = {symbol for symbol in symbols if isinstance(symbol, Functor)}
    return len(symbols) >= _SMALLEST_SHARED and not any(_is_handle(name) for name in names)
