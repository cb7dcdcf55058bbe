"""Which arguments of a predicate are integers, judging by its clauses. Sets of arguments are bit masks."""

from __future__ import annotations

from typing import Final, final

from clpfd.engine.conditions import TYPE_TESTS
from clpfd.engine.errors import COLON
from clpfd.engine.walk import PATIENCE, CycleGuard, term_variables
from clpfd.syntax.terms import Atom, Functor, Struct, Term, Var, deref, functor


def _functors(names: str, arity: int) -> frozenset[Functor]:
    return frozenset([functor(name, arity) for name in names.split()])


_OPERATIONS: Final = _functors("+ - * // div mod rem ^ min max", 2) | _functors("- abs", 1)
_PAIRS: Final = _functors("- /", 2)
_DATA_IF_VARIABLES: Final = _functors("^ //", 2) | _functors("-", 1)
_COMPARISONS: Final = _functors("#= #\\= #< #> #=< #>=", 2)
_INSPECTIONS: Final = frozenset(TYPE_TESTS) | _functors("is_list ground", 1)
_CONTROL: Final = (
    _functors("\\+ not once ignore call time", 1)
    | _functors(", ; | -> *-> forall ^", 2)
    | _functors("catch findall bagof setof aggregate_all", 3)
)
_IN: Final = functor("in", 2)
_UNIFY: Final = functor("=", 2)
_UNIV: Final = functor("=..", 2)
_FUNCTOR: Final = functor("functor", 3)
_ARG: Final = functor("arg", 3)

# What `expression_kind` tells apart.
NO_EXPRESSION: Final = 0
GROUND: Final = 1
OPEN: Final = 2


def expression_kind(term: Term) -> int:
    """An expression is made of variables and integers under the operations of integer arithmetic."""
    kind = GROUND
    later = [term]
    guard: CycleGuard | None = None
    steps = 0
    while later:
        item = deref(later.pop())
        if isinstance(item, Var):
            kind = OPEN
        elif isinstance(item, Struct) and item.functor in _OPERATIONS:
            steps += 1
            if steps == PATIENCE:
                guard = CycleGuard()
            if guard is None or not guard.repeats(item, item):
                later.append(item.first)
                if item.functor.arity == 2:
                    later.append(item.second)
        elif not isinstance(item, int):
            return NO_EXPRESSION
    return kind


@final
class Evidence:
    """What the clauses of one predicate have said so far."""

    def __init__(self) -> None:
        self.integer = 0
        self.term = 0
        self.pattern = 0

    def integers(self) -> int:
        """An arithmetic pattern where another clause wants a term makes the whole predicate symbolic."""
        return 0 if self.pattern & self.term else self.integer & ~self.term

    def add(self, head: Struct, body: Term) -> None:
        uses: _Uses | None = None
        for position, argument in enumerate(head.args()):
            bit = 1 << position
            if isinstance(argument, int):
                self.integer |= bit
            elif isinstance(argument, Var):
                if uses is None:
                    uses = _Uses(body)
                if argument in uses.terms:
                    self.term |= bit
                elif argument in uses.integers:
                    self.integer |= bit
            elif not isinstance(argument, Struct):
                self.term |= bit
            elif not _is_usual_data(argument):
                if expression_kind(argument) == NO_EXPRESSION:
                    self.term |= bit
                else:
                    self.integer |= bit
                    self.pattern |= bit


def _is_usual_data(term: Struct) -> bool:
    if term.functor in _DATA_IF_VARIABLES:
        return all(isinstance(argument, Var) for argument in term.args())
    return term.functor in _PAIRS


@final
class _Uses:
    """The variables that a body treats as terms, and those that it treats as integers."""

    def __init__(self, body: Term) -> None:
        self.terms: Final[set[Term]] = set()
        self.integers: Final[set[Term]] = set()
        later = [body]
        while later:
            goal = deref(later.pop())
            if not isinstance(goal, Struct):
                continue
            name = goal.functor
            if name in _CONTROL:
                later.extend(goal.args())
            elif name is COLON:
                later.append(goal.second)
            elif name in _COMPARISONS or name is _IN:
                self.integers.update(term_variables(goal.first if name is _IN else goal))
            elif name in _INSPECTIONS or name is _FUNCTOR or name is _ARG or name is _UNIV:
                self.terms.update(goal.args())
            elif name is _UNIFY:
                if isinstance(goal.second, (Atom, Struct)):
                    self.terms.add(goal.first)
                if isinstance(goal.first, (Atom, Struct)):
                    self.terms.add(goal.second)
