"""Constraints that keep tasks and rectangles out of each other's way."""

from __future__ import annotations

from typing import Final

from clpfd.constraints.globals.cumulative import Task, post_cumulative
from clpfd.constraints.globals.disjoint import Disjoint, Rectangle
from clpfd.constraints.globals.serialized import Serialized
from clpfd.constraints.globals.span import Span
from clpfd.fd.expressions import variable_arg
from clpfd.fd.predicates.arguments import integers_arg, options_arg, post_global, structs_arg, variables_arg
from clpfd.fd.variables import conclude, count_constraint
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.store.variable import IntVar
from clpfd.terms.checks import bound_arg, integer_arg, list_arg, typed_list_arg
from clpfd.terms.errors import domain_error, instantiation_error, type_error
from clpfd.terms.term import NIL, Struct, Term, Var, atom, deref, functor, make_list

TOPIC = Topic("Global constraints", __name__)

TASK: Final = functor("task", 5)
LIMIT: Final = functor("limit", 1)


@TOPIC.builtin("cumulative(+Tasks)")
def cumulative(machine: Machine, tasks: Term) -> bool:
    """As cumulative/2, with a limit of 1."""
    return cumulative_with_options(machine, tasks, NIL)


@TOPIC.builtin("cumulative(+Tasks, +Options)")
def cumulative_with_options(machine: Machine, tasks: Term, options: Term) -> bool:
    """At no time do the running Tasks use more than L, where Options is [limit(L)].

    Each is task(Start, Duration, End, Use, Name), and runs from Start until just before End.
    Duration is at least 1 and Use at least 0. All but Name may be variables.

    ?- S in 0..3, cumulative([task(0,3,_,2,a), task(S,2,E,1,b)], [limit(2)]).
    S = 3,
    E = 5.
    """
    items = structs_arg(tasks, TASK, "a task is task(Start, Duration, End, Use, Name)")
    limit = _limit_arg(options)
    parsed: list[Task] = []
    for item in items:
        start, duration, end, use = _first_four(machine, item)
        count_constraint(machine.store, [start, duration, end, use])
        parsed.append(Task(start, duration, end, use, item.arg(4)))
    return conclude(machine, post_cumulative(machine.store, parsed, limit))


def _limit_arg(options: Term) -> int:
    chosen = options_arg(options)
    if not chosen:
        return 1
    option = chosen[0]
    if len(chosen) > 1 or not isinstance(option, Struct) or option.functor is not LIMIT:
        hint = "the only option is limit(Integer); others need --dialect sicstus"
        raise domain_error("cumulative_options_empty_or_limit", options, hint)
    if isinstance(deref(option.first), Var):
        raise instantiation_error("a limit that is a variable needs --dialect sicstus")
    return integer_arg(option.first)


def _first_four(machine: Machine, term: Struct) -> list[IntVar]:
    return [variable_arg(machine, argument) for argument in term.args()[:4]]


@TOPIC.builtin("serialized(?Starts, +Durations)")
def serialized(machine: Machine, starts: Term, durations: Term) -> bool:
    """No two of the tasks overlap. Durations are integers, none negative.

    ?- S in 0..3, serialized([0,S], [3,2]).
    S = 3.
    """
    typed_list_arg(durations, atom("integer"))
    sizes = integers_arg(durations)
    if isinstance(starts, Var) and not machine.unify(starts, make_list([Var() for _ in sizes])):
        return False
    members = variables_arg(machine, starts)
    if len(members) != len(sizes) or any(size < 0 for size in sizes):
        return conclude(machine, False)
    tasks = [Span(start, machine.store.constant(sizes[index])) for index, start in enumerate(members)]
    return post_global(machine, Serialized(machine.store, tasks), len(tasks) - 1)


@TOPIC.builtin("disjoint2(+Rectangles)")
def disjoint2(machine: Machine, rectangles: Term) -> bool:
    """No two of Rectangles overlap. Each is a term of any name with the arguments X, Width, Y and Height.

    ?- X in 0..2, disjoint2([r(0,2,0,2), r(X,1,1,1)]).
    X = 2.
    """
    parsed: list[Rectangle] = []
    for item in [bound_arg(item) for item in list_arg(rectangles)]:
        if not isinstance(item, Struct) or item.functor.arity != 4:
            raise type_error("rectangle", item, "a rectangle is like r(X, Width, Y, Height)")
        x, width, y, height = _first_four(machine, item)
        parsed.append(Rectangle(item.functor.name.name, Span(x, width), Span(y, height)))
    return post_global(machine, Disjoint(parsed))
