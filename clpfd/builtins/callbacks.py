"""How a clause calls a function that the Python program has registered."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Final

from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.terms.checks import callable_arg
from clpfd.terms.errors import existence_error, indicator
from clpfd.terms.goals import functor_of_goal
from clpfd.terms.term import Functor, Term

TOPIC: Final = Topic("Python", __name__)


class Callbacks(dict[Functor, Callable[..., Iterator[bool]]]):
    """Each takes the arguments of `call_back`, and does its work."""


@TOPIC.search("$call_python(+Goal, -Result)")
def call_back(machine: Machine, goal: Term, result: Term) -> Iterator[bool]:
    name = functor_of_goal(callable_arg(goal))
    callback = machine.runtime.state(Callbacks).get(name)
    if callback is None:
        raise existence_error("procedure", indicator(name))
    return callback(machine, goal, result)
