"""The search for one least cost. `optimization.pl` in the library puts the solutions best first."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Final, final

from clpfd.fd.expressions import variable_arg
from clpfd.fd.incumbent import keep_incumbent
from clpfd.fd.labeling_options import Options, cost_term
from clpfd.fd.predicates.labeling import Call, Lead, keep_solution, prepare, succeeds
from clpfd.fd.solver import Alarm
from clpfd.fd.solver_choice import oracles_of
from clpfd.fd.user_propagator import UserPropagator
from clpfd.fd.variables import conclude
from clpfd.machine.attributes import fd_of
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.search.guide import Guide
from clpfd.search.optimization import Minimization, Problem
from clpfd.search.space import Watchdog
from clpfd.store.component import Untranslatable
from clpfd.store.propagator import Propagator
from clpfd.store.variable import IntVar
from clpfd.terms.checks import atom_arg, compound_arg, integer_arg
from clpfd.terms.errors import ERROR, Overdue, PrologError, instantiation_error
from clpfd.terms.term import NIL, TRUE, Struct, Term, Var, atom, compound, conjunction, deref, make_list
from clpfd.terms.walks import copy_term, term_variables

TOPIC = Topic("Labeling", __name__)

_TIME_IS_UP: Final = atom("time_limit_exceeded")


@final
class _Goal(Problem):
    def __init__(
        self,
        machine: Machine,
        goal: Term,
        cost: Struct,
        improved: Callable[[], None] | None,
        call: Call | None,
    ) -> None:
        super().__init__(call is not None, improved is not None)
        self.machine: Final = machine
        self.goal: Final = goal
        self.cost: Final = variable_arg(machine, cost.first)
        self.hook: Final = improved
        self.deadline: Final = None if call is None else call.deadline

    def attempt(self, fixed: dict[IntVar, int], ceiling: int | None, found: Callable[[], None]) -> bool:
        store, goal = self.machine.store, self.goal

        def narrow() -> bool:
            return conclude(
                self.machine, self._assign(fixed) and (ceiling is None or store.at_most(self.cost, ceiling))
            )

        if self.deadline is not None:  # a woken goal may run long without using the store
            goal = compound("call_with_time_limit", max(self.deadline - monotonic(), 1e-6), goal)
        return self._holds([compound("$hook", narrow), goal, compound("$hook", found)], len(fixed) > 0)

    def allows(self, fixed: dict[IntVar, int], constraint: Propagator) -> bool:
        store = self.machine.store

        def narrow() -> bool:
            """Other goals stay asleep, as they might read variables that have no value yet."""
            is_consistent = store.settle(self._assign(fixed))
            store.alarms.clear()
            if isinstance(constraint, (Alarm, UserPropagator)) and all(
                var.is_fixed() for var in constraint.scope()
            ):
                constraint.action()
            return is_consistent

        return self._holds([compound("$hook", narrow), TRUE], True)

    def _assign(self, fixed: dict[IntVar, int]) -> bool:
        return all(self.machine.store.assign(var, value) for var, value in fixed.items())

    def _holds(self, goals: list[Term], is_proposed: bool) -> bool:
        try:
            return succeeds(self.machine, self.machine.database.system.qualify(conjunction(goals)))
        except PrologError as raised:
            term = deref(raised.term)
            is_error = isinstance(term, Struct) and term.functor is ERROR and not isinstance(raised, Overdue)
            if not (is_proposed and is_error):
                raise
        # The program's own search may never come to these values, or not in this way.
        raise Untranslatable("a model with a goal that raises an error on values that it did not choose")

    def improved(self) -> None:
        if self.hook is not None:
            self.hook()


@TOPIC.builtin("$cost(+Name:atom, +Value, -Cost)")
def cost_of(machine: Machine, name: Term, value: Term, cost: Term) -> bool:
    found = cost_term(machine, Struct(atom_arg(name).functor(1), value, None, None))
    return conclude(machine, True) and machine.unify(cost, found)


def _check_decided(best: Minimization) -> None:
    if best.is_undecided:
        raise instantiation_error("each solution must decide the expression to optimise")


@TOPIC.builtin("$minimize(+Call, +Cost, +Earlier, -Outcome)")
def minimize(machine: Machine, call: Term, cost_term: Term, earlier: Term, outcome: Term) -> bool:
    """Outcome is proved(N, Lead), late(N, Lead) past the deadline, unproved(N, Lead) past an outer limit,
    late with no solution, or woken if goals must run first. Earlier is the Lead of the objective before."""
    assert isinstance(call, Call)
    store, cost, options = machine.store, compound_arg(cost_term), call.options
    members = prepare(machine, call.variables)
    if members is None:
        return False
    if store.alarms:
        return conclude(machine, True) and machine.unify(outcome, atom("woken"))
    goal = compound("labeling", make_list(options.plain), call.variables)
    problem = _Goal(
        machine, goal, cost, None if options.on_solution is None else lambda: call.show(machine), call
    )
    strategy = options.strategy(oracles_of(machine), len(members))
    best = Minimization(store, members, strategy, problem.cost, integer_arg(cost.second), problem)
    if isinstance(earlier, Lead):
        known = earlier.guide.witness
        silent = _Goal(machine, goal, cost, None, None)
        with suppress(Untranslatable):  # then the search starts with no solution
            silent.attempt(best.fixing(known), None, lambda: best.adopt(known))
    name = _run(machine, best, call)
    _check_decided(best)
    if best.least is None:
        return name == "late" and machine.unify(outcome, atom(name))
    is_followed = name != "proved" or options.wants_one
    guide = Guide(
        None if is_followed else best.lasting_oracle(), best.solution, best.is_first and not is_followed
    )
    effort = 0 if best.oracle is None else best.oracle.effort() + 1
    return machine.unify(
        outcome, compound(name, best.least, Lead(guide, is_followed, effort, best.sign * best.least))
    )


def _run(machine: Machine, best: Minimization, call: Call) -> str:
    try:
        with Watchdog(machine.store, call.is_late) as watchdog:
            best.run()
    except BaseException as raised:
        is_time_up = isinstance(raised, PrologError) and deref(raised.term) is _TIME_IS_UP
        if is_time_up and call.is_late():
            return "late"
        if best.least is not None and isinstance(raised, (Overdue, KeyboardInterrupt)):
            keep_solution(
                machine,
                best.variables,
                best.solution,
                best.sign * best.least,
                machine.store.statistics.last_bound,
            )
        # As in SWI-Prolog, call_with_time_limit/2 around an optimisation settles for the best so far.
        if best.least is None or not is_time_up:
            raise
        return "unproved"
    return "late" if watchdog.has_fired else "proved"


@TOPIC.builtin("$minimize_goal(+Goal, +Cost, -Least, -Solution)")
def minimize_goal(machine: Machine, goal: Term, cost_term: Term, least: Term, solution: Term) -> bool:
    """Solution is Copy-Constraints, as copy_term/3 gives them of the best solution of Goal."""
    cost, copy, constraints = compound_arg(cost_term), Var(), Var()
    kept: list[Term] = [NIL]

    def keep() -> None:
        kept[0] = copy_term(compound("-", copy, constraints))
        plain = machine.database.strip_module(goal)[1]
        keep_incumbent(machine, machine.store.statistics.best_cost, None, plain)

    whole = conjunction([compound("call", goal), compound("copy_term", goal, copy, constraints)])
    problem = _Goal(machine, whole, cost, keep, None)
    variables = [fd for var in term_variables(goal) if (fd := fd_of(var)) is not None]
    strategy = Options(machine, NIL).strategy(oracles_of(machine), 0)
    best = Minimization(machine.store, variables, strategy, problem.cost, integer_arg(cost.second), problem)
    best.run()
    keep_incumbent(machine, None, None, NIL)
    _check_decided(best)
    return best.least is not None and machine.unify(least, best.least) and machine.unify(solution, kept[0])


@TOPIC.builtin("$incumbent(+Cost, +Solution)")
def incumbent(machine: Machine, cost: Term, solution: Term) -> bool:
    """Keep a solution to show if the query is stopped. A Cost of none forgets it."""
    keep_incumbent(machine, cost if isinstance(cost, int) else None, None, solution)
    return True
