"""Which of a goal's named rules conflict, and which to give up, by running it with subsets of them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable
from contextlib import ExitStack, suppress
from functools import partial
from io import StringIO
from math import inf
from statistics import fmean
from time import process_time

from clpfd.explain.conflict import EFFORT, EFFORT_FOR_SMALLEST, NO_BOX, Judge, Spent, Verdict
from clpfd.explain.subsets import Found, Remembering, cheapest, complement, needed_kinds, shrink
from clpfd.explain.switchboard import Switchboard, Unfit
from clpfd.fd.attribute_goals import copy_with_goals
from clpfd.fd.rewriting import rewritten
from clpfd.host.streams import OutputStream
from clpfd.machine.foreign import Control
from clpfd.machine.machine import Machine
from clpfd.store.component import Untranslatable
from clpfd.terms.errors import Overdue, PrologError, instantiation_error
from clpfd.terms.term import NIL, TRUE, Struct, Term, Var, compound, deref, make_list
from clpfd.terms.variants import variant_key
from clpfd.terms.walks import Copier, copy_term, term_variables

# A switchboard is built once running the goal for each rule would take this many seconds.
SLOW_SHRINKING = 0.5
_RUNS_FOR_A_BOARD = 20  # building one may take as long as so many runs
_SPARE_MISSES = 4
_RUNS_FOR_A_REMEDY = 20


class Rule:
    """All the calls of named/2 with one name."""

    def __init__(self, name: Term) -> None:
        self.name = copy_term(name)
        self.shapeless: set[int] = set()  # the calls that build no term, by their place in a run


def _kind(rule: Rule) -> Hashable:
    """Such as all of leave(_)."""
    return rule.name.functor if isinstance(rule.name, Struct) else rule


class Questioning:
    rules: Rules | None = None


class Rules(Judge):
    """In a `with` block, named/2 asks it what to call, labeling takes any solution, and output is lost."""

    def __init__(self, machine: Machine, goal: Term, skips_all: bool = False) -> None:
        super().__init__(machine, EFFORT)
        earlier: list[Term] = []
        copy = copy_with_goals(machine, goal, earlier)
        self._goals = [*map(machine.database.system.qualify, earlier), copy]
        self._skips_all = skips_all
        self._known: dict[object, Rule] = {}
        self._kept: frozenset[Rule] = frozenset()
        self._too_hard: dict[frozenset[Rule], float] = {}  # each with the effort that did not suffice
        self._calls: Counter[Rule] = Counter()
        self._wants_effort = False
        self._conflicts = Remembering(self._test)
        self._undo = ExitStack()
        self._board: Switchboard | None = None
        self._board_credit = _SPARE_MISSES  # it is dropped once it has missed more often than it has paid
        self._runs: list[float] = []  # the time of each

    def __enter__(self) -> Rules:
        machine = self._machine
        self._swap(machine.runtime.state(Questioning), "rules", self)
        if self._skips_all:
            return self
        nowhere = OutputStream(machine.streams.new_handle(), StringIO())
        machine.streams.add(nowhere)
        self._undo.callback(machine.streams.close, nowhere)
        self._swap(machine.streams, "output", nowhere)
        labelings = [
            Control("label(+Vars)", lambda machine, variables: self._labeling(machine, NIL, variables)),
            Control("labeling(+Options, +Vars)", self._labeling),
        ]
        for labeling in labelings:
            self._undo.callback(machine.database.relink, labeling.functor)
        for module in machine.database.modules.values():
            if not module.is_library:
                self._swap(module, "variants", module.variants | {one.functor: one for one in labelings})
        for labeling in labelings:
            machine.database.relink(labeling.functor)
        return self

    def __exit__(self, *_: object) -> None:
        self._undo.close()

    def _swap(self, owner: object, field: str, value: object) -> None:
        self._undo.callback(setattr, owner, field, getattr(owner, field))
        setattr(owner, field, value)

    def _labeling(self, machine: Machine, options: Term, variables: Term) -> Term:
        board, goal = self._board, compound("$label_in_box", options, variables, self.box)
        return board.pause(goal, variables) if board is not None and board.is_posting(machine) else goal

    def begin(self) -> None:
        self._calls.clear()

    def goal_for(self, machine: Machine, name: Term, goal: Term) -> Term:
        """What named/2 calls."""
        key = variant_key(copy_term(name))
        rule = self._known.get(key) or self._known.setdefault(key, Rule(name))
        self._calls[rule] += 1
        if self._board is not None and self._board.is_posting(machine) and self._board.has(rule):
            return self._board.switched(rule, goal)
        if rule in self._kept:
            return goal
        place = self._calls[rule]
        shapes = TRUE if place in rule.shapeless else _shapes(machine, goal)
        if shapes is TRUE:
            rule.shapeless.add(place)
        return shapes

    def _test(self, kept: frozenset[Rule]) -> bool | None:
        self._kept, effort = kept, min(self.share, self.left)
        if self._board is not None and self._board_finds(self._board, kept):
            return False
        start = process_time()
        verdict = Verdict.UNKNOWN if self._too_hard.get(kept, 0) >= effort else self.decide(self._goals)
        self._runs.append(process_time() - start)
        if verdict is Verdict.UNKNOWN:
            self._too_hard[kept], self._wants_effort = max(effort, self._too_hard.get(kept, 0)), True
        return verdict.conflicts()

    def _build_board(self, rules: list[Rule]) -> None:
        self._board, self._kept, self.box = Switchboard(self.scratch(), rules), frozenset(), NO_BOX
        self.begin()
        try:
            with self.allowing(_RUNS_FOR_A_BOARD * fmean(self._runs)):
                self._board.post(compound("$labeled", copy_term(make_list(self._goals))))
        except Overdue:
            raise
        except (Spent, Unfit, Untranslatable, PrologError):
            self._board = None

    def _board_finds(self, board: Switchboard, kept: frozenset[Rule]) -> bool:
        self.box, is_found = NO_BOX, False
        try:
            with suppress(Spent), self.allowing(fmean(self._runs)):
                is_found = board.find(kept)
        except Overdue:
            raise
        except (Unfit, Untranslatable, PrologError):
            self._board = None
        self._board_credit += 1 if is_found else -1
        if self._board_credit < 0:
            self._board = None
        return is_found

    def _conflicts_in_time(self, kept: frozenset[Rule]) -> bool | None:
        return self._conflicts(kept) if self.left > 0 else None

    def _is_conflict(self, rules: list[Rule]) -> bool:
        """Whatever effort that takes. From then on, any search may take twice as much."""
        start, share, self.left, self.share = process_time(), self.share, inf, inf
        conflicts = self._conflicts(frozenset(rules))
        self.share = max(share, 2 * (process_time() - start))
        if conflicts is None:
            raise self.last_error or instantiation_error("the goal leaves variables with no finite domain")
        return conflicts

    def _all_rules(self) -> list[Rule] | None:
        """None if the goal has a solution. A run stops at its failure, so the first one leaves all out."""
        self._conflicts(frozenset())
        while not self._is_conflict(rules := list(self._known.values())):
            if len(rules) == len(self._known):
                return None
        return rules

    def _minimal_conflict(self) -> Found[Rule] | None:
        """What is too hard to decide is tried again last, with more effort."""
        rules = self._all_rules()
        if rules is None:
            return None
        self.left = inf
        members = needed_kinds(rules, _kind, self._conflicts)
        if len(members) * fmean(self._runs) >= SLOW_SHRINKING:
            self._build_board(members)
        while True:
            self._wants_effort = False
            found = shrink(members, self._conflicts)
            self._board = None
            if found.is_minimal or not self._wants_effort:
                return found
            members, self.share = found.members, 4 * self.share

    def conflict(self) -> Found[Rule] | None:
        """None if the goal has a solution."""
        found = self._minimal_conflict()
        if found is not None and found.is_minimal:
            self.left = EFFORT_FOR_SMALLEST
            found = cheapest(list(self._known.values()), found, self._conflicts_in_time, lambda _: 1, [])
        return found and self._in_order(found)

    def remedy(self, cost: Callable[[Term], float], is_brief: bool = False) -> Found[Rule] | None:
        """The rules to give up. None if that would not help."""
        conflict = self._minimal_conflict()
        if conflict is None:
            return Found([], True, True)
        costs = {rule: cost(rule.name) for rule in self._known.values()}
        if self._is_conflict([rule for rule in costs if costs[rule] == inf]):
            return None
        helps = complement(costs, self._conflicts)
        candidates = sorted([rule for rule in costs if costs[rule] < inf], key=lambda rule: -costs[rule])
        effort = EFFORT_FOR_SMALLEST if is_brief else max(EFFORT, 2 * self.share)
        # Each kind in the conflict may do by itself, such as some of the limits or some days' cover.
        self.left, kinds = max(effort, _RUNS_FOR_A_REMEDY * fmean(self._runs)), map(_kind, conflict.members)
        groups = [[rule for rule in candidates if _kind(rule) is kind] for kind in dict.fromkeys(kinds)]
        remedies = [shrink(group, helps) for group in groups if helps(frozenset(group))]
        if not remedies:
            self.left = max(self.left, EFFORT)
            remedies = [shrink(needed_kinds(candidates, _kind, helps), helps)]
        found = min(remedies, key=lambda remedy: sum(costs[rule] for rule in remedy.members))
        self.left = max(self.left, effort / 2)
        found = cheapest(candidates, found, helps, costs.__getitem__, [conflict.members])
        has_met_more = len(self._known) > len(costs)  # in alternatives that no run had reached
        return self.remedy(cost, is_brief) if has_met_more else self._in_order(found)

    def _in_order(self, found: Found[Rule]) -> Found[Rule]:
        return found._replace(members=[rule for rule in self._known.values() if rule in found.members])


def _shapes(machine: Machine, goal: Term) -> Term:
    """What stands for a rule that is left out: the terms that it builds, with new variables for integers.

    The rest of the model may need them, as it does a row that the rule makes and then constrains.
    """
    variables, copier = term_variables(goal), Copier()
    copy = copier.copy(goal)
    scratch = machine.fork()
    scratch.store.listener, scratch.store.poll = None, machine.poll
    try:
        if not scratch.once(copy):
            return TRUE
    except Overdue:
        raise
    except PrologError:
        return TRUE
    results = {var: deref(copier.renamed[var]) for var in variables}
    built = [var for var in variables if var.attributes is None and isinstance(results[var], Struct)]
    if not built:
        return TRUE
    own: dict[Term, Term] = {result: var for var, result in results.items() if isinstance(result, Var)}
    shapes = rewritten(compound("terms", make_list([results[var] for var in built])), partial(_blank, own))
    return compound("=", make_list(list(built)), shapes.first)


def _blank(own: dict[Term, Term], part: Term) -> Term:
    part = deref(part)
    if isinstance(part, Var):
        return own.setdefault(part, Var())
    return Var() if isinstance(part, int) else part
