"""plunit. What runs the tests is imported on first use."""

from __future__ import annotations

from typing import Final

from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.terms.checks import atom_arg
from clpfd.terms.term import NIL, Term, make_list
from clpfd.testing.units import begin, end, selected, units_of

TOPIC: Final = Topic("Unit tests", __name__)


@TOPIC.builtin("begin_tests(+Unit:atom)")
@TOPIC.builtin("begin_tests(+Unit:atom, +Options)")
def begin_tests(machine: Machine, name: Term, options: Term = NIL) -> bool:
    """Starts a unit: a module with clauses for `test(Name)` and `test(Name, Options)`, and their helpers.

    A test is expected to succeed, with `true(Goal)` or a comparison such as `X == 3` holding then. Or it has
    one of `fail`, `throws(Ball)`, `error(Formal)`, `error(Formal, Context)`, `all(X == List)` and
    `set(X == List)`. It may also have `forall(Generator)`, `nondet` and `fixme(Reason)`. Both a test and a
    unit may have `blocked(Reason)`, `condition(Goal)`, `setup(Goal)`, `cleanup(Goal)`, `timeout(Seconds)`
    and `occurs_check(Mode)`.
    """
    begin(machine, atom_arg(name), options)
    return True


@TOPIC.builtin("end_tests(+Unit:atom)")
def end_tests(machine: Machine, name: Term) -> bool:
    """Ends a unit."""
    end(machine, atom_arg(name))
    return True


@TOPIC.builtin("run_tests")
def run_all_tests(machine: Machine) -> bool:
    """Runs the tests of all units. It reports those that fail and the totals, and succeeds if none fails."""
    return run_tests(machine, make_list(list(units_of(machine))))


@TOPIC.builtin("run_tests(+Wanted)")
def run_tests(machine: Machine, wanted: Term) -> bool:
    """As run_tests/0, for Unit, Unit:Name or a list of such."""
    from clpfd.testing.running import run_and_report

    return run_and_report(machine, selected(machine, wanted))
