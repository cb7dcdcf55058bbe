"""Which variables of a solution belong together, so that a neighbourhood frees them together."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.engine.arrays import negation, value_in
from clpfd.engine.encoding import Encoding
from clpfd.engine.kernel import Kernel
from clpfd.engine.learner import Learner
from clpfd.store.dice import Dice
from clpfd.store.rows import SLOT_BITS, SLOT_MASK, TRUE, Row
from clpfd.vectors import vec

_RANDOM: Final = 0
_LINKED: Final = 1  # along the constraints
_COSTLY: Final = 2  # along the constraints, from terms of the cost that are not at their least
_STRETCH: Final = 3  # of the list
_VALUES: Final = 4  # with the nearest values: a window of time, or the guests of two tables
_ROUTE: Final = 5  # stretches of a circuit


@final
class Surroundings:
    def __init__(self, model: Encoding, labeled: list[int], terms: Row) -> None:
        self.dice: Final = Dice(0)
        self.truths: Final = model.truths
        self.decisions: Final[list[int]] = []
        self._model: Final = model
        self._labeled: Final = labeled
        self._terms: Final = terms.signed()[::2]
        self._is_decision: Final[set[int]] = set()
        self._scopes: Final[dict[int, list[list[int]]]] = {}
        # For each condition that orders two variables: those.
        self.orders: Final[dict[int, tuple[int, int]]] = {}
        self._ordered: Final[set[int]] = set()

    def find_decisions(self, learner: Learner, solution: vec[i64]) -> None:
        """The labeled variables that those before them do not decide. Keeping others would leave no room."""
        kernel, model = learner.kernel, self._model
        learner.begin(learner.brancher)
        learner.levels.open()
        for var in self._labeled:
            if not learner.is_refuted and not kernel.is_fixed(var) and var != learner.cost & -2:
                self.decisions.append(var)
                if not (kernel.assign(var, solution[var]) and learner.propagate()):
                    learner.levels.return_to(0)
                    learner.levels.open()
        learner.levels.return_to(0)
        self._is_decision.update(self.decisions)
        for scope in model.scopes.values():
            for var in scope:
                self._scopes.setdefault(var, []).append(scope)
        for source, arcs in model.arcs.items():
            for arc in range(0, len(arcs), 3):
                ends = (source & -2, arcs[arc] & -2)
                if arcs[arc + 2] != TRUE and self._is_decision.issuperset(ends):
                    self.orders[arcs[arc + 2]] = ends
                    self._ordered.update([*ends, arcs[arc + 2] & SLOT_MASK & -2])

    def kinds(self) -> list[int]:
        kinds = [_RANDOM, _LINKED, _STRETCH, _VALUES]
        return kinds + [_COSTLY] * (len(self._terms) > 1) + [_ROUTE] * bool(self._model.successors)

    def keep_others(self, learner: Learner, free: set[int], solution: vec[i64], keeps_orders: bool) -> None:
        for var in self.decisions:
            if var not in free and not (keeps_orders and var in self._ordered):
                learner.assume_between(var, solution[var], solution[var])
        if keeps_orders:
            learner.kernel.effort += 4 * len(self.orders)
            for condition, (one, other) in self.orders.items():
                if one not in free and other not in free:
                    holds = value_in(solution, condition & SLOT_MASK) >= condition >> SLOT_BITS
                    learner.assumptions.push(condition if holds else negation(condition))

    def choose(self, kind: int, size: int, solution: vec[i64], kernel: Kernel) -> list[int]:
        """About so many decisions, around a few seeds."""
        decisions, dice = self.decisions, self.dice
        seeds = [dice.below(len(decisions)) for _ in range(size if kind == _RANDOM else 1 + dice.below(3))]
        share = max(size // len(seeds), 1)
        kernel.effort += 10 * len(decisions)
        free: list[int] = []
        for seed in seeds:
            var = decisions[seed]
            if kind == _LINKED or kind == _COSTLY:
                costly = (
                    []
                    if kind == _LINKED
                    else [t for t in self._terms if value_in(solution, t) > kernel.state[t]]
                )
                free += self._linked(costly[dice.below(len(costly))] & -2 if costly else var, share, kernel)
            elif kind == _VALUES:
                ranks = [(abs(int(solution[v] - solution[var])) << 10) + dice.below(1024) for v in decisions]
                free += [
                    decisions[place] for place in sorted(range(len(ranks)), key=ranks.__getitem__)[:share]
                ]
            elif kind == _ROUTE:
                free += self._route(share, solution)
            else:
                first = max(min(seed, len(decisions) - share), 0)
                free += decisions[first : first + share]
        return free or [decisions[seeds[0]]]

    def _linked(self, seed: int, size: int, kernel: Kernel) -> list[int]:
        """Each step takes a constraint of a variable that is reached, and leans to those reached first."""
        dice = self.dice
        reached, known = [seed], {seed}
        free = [seed] if seed in self._is_decision else []
        is_deep = dice.below(2) == 0
        for _ in range(40 * size):
            if len(free) >= size:
                break
            place = dice.below(len(reached))
            scopes = self._scopes.get(
                reached[len(reached) - 1 - dice.below(place + 1) if is_deep else dice.below(place + 1)], [[]]
            )
            scope = scopes[dice.below(len(scopes))]
            kernel.effort += 20
            for var in scope if len(scope) <= size + 3 else [scope[dice.below(len(scope))]]:
                if var not in known:
                    known.add(var)
                    reached.append(var)
                    if var in self._is_decision:
                        free.append(var)
        return free

    def _route(self, size: int, solution: vec[i64]) -> list[int]:
        circuits = self._model.successors
        successors = circuits[self.dice.below(len(circuits))]
        free = [successors[self.dice.below(len(successors))]]
        while len(free) < size:
            free.append(successors[value_in(solution, free[-1]) - 1])
        return [var & -2 for var in free]
