"""The debugger's predicates. The package that does their work is imported on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final

from clpfd.machine.announcements import Detour, Site, Stepper
from clpfd.machine.control import load_arguments
from clpfd.machine.frames import Instruction
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.terms.errors import type_error
from clpfd.terms.goals import functor_of_goal
from clpfd.terms.term import Struct, Term, atom, compound

if TYPE_CHECKING:
    from clpfd.debugger.debugger import Debugger

TOPIC: Final = Topic("Debugger", __name__)


def _debugger(machine: Machine) -> Debugger:
    from clpfd.debugger.debugger import Debugger

    return machine.runtime.state(Debugger)


@TOPIC.builtin("trace")
def trace(machine: Machine) -> bool:
    """Shows each goal from the next one on, at its ports: Call, Exit, Redo, Fail and Exception.

    On a terminal it stops at each for a key, and `h` lists the keys. Elsewhere it prints and goes on.
    """
    return _debugger(machine).switch(machine, True, None)


@TOPIC.builtin("notrace")
def notrace(machine: Machine) -> bool:
    """Stops tracing. Spy points stay in force."""
    return _debugger(machine).switch(machine, False, None)


@TOPIC.builtin("tracing")
def tracing(machine: Machine) -> bool:
    """The debugger is tracing."""
    return _debugger(machine).trace_of(machine).is_creeping


@TOPIC.builtin("debug")
def debug(machine: Machine) -> bool:
    """Follows the goals without showing them, until one has a spy point."""
    return _debugger(machine).switch(machine, None, True)


@TOPIC.builtin("nodebug")
def nodebug(machine: Machine) -> bool:
    """Ends tracing and `debug`. The spy points are kept for the next `debug`."""
    return _debugger(machine).switch(machine, False, False)


@TOPIC.builtin("debugging")
def debugging(machine: Machine) -> bool:
    """Prints the debugger's settings."""
    return _debugger(machine).report(machine)


@TOPIC.builtin("spy(+Predicates)")
def spy(machine: Machine, predicates: Term) -> bool:
    """Tracing starts when one of these is reached: Name, Name/Arity, Name//Arity or a list of them."""
    return _debugger(machine).spy(machine, predicates)


@TOPIC.builtin("nospy(+Predicates)")
@TOPIC.builtin("nospyall")
def nospy(machine: Machine, predicates: Term = None) -> bool:
    """Removes the spy points of Predicates, or all of them."""
    return _debugger(machine).nospy(machine, predicates)


@TOPIC.builtin("trace(+Predicates)")
@TOPIC.builtin("trace(+Predicates, +Ports)")
def trace_points(machine: Machine, predicates: Term, ports: Term = None) -> bool:
    """Prints these predicates' ports, or those given as for leash/1, and never stops. `-all` ends that."""
    return _debugger(machine).trace(machine, predicates, atom("all") if ports is None else ports)


@TOPIC.builtin("leash(+Ports)")
def leash(machine: Machine, ports: Term) -> bool:
    """Sets the ports at which tracing stops for a key: `+Port` adds one, and `-Port` removes one.

    Ports are `call`, `exit`, `redo`, `fail`, `exception`, `head` and `all`. A list makes several changes.
    """
    return _debugger(machine).leash(ports)


@TOPIC.builtin("visible(+Ports)")
def visible(machine: Machine, ports: Term) -> bool:
    """Sets the ports that tracing shows, as leash/1 sets those at which it stops."""
    return _debugger(machine).show(ports)


@TOPIC.builtin("$stepping")
def stepping(machine: Machine) -> bool:
    tracer = machine.database.tracer
    return tracer is not None and isinstance(tracer, Stepper) and tracer.skipping is not machine


TOPIC.procedure(lambda _: Detour(_step), ["$step(+Goal, +Site)"])


def _step(machine: Machine) -> Instruction | None:
    goal, site = machine.registers[0], machine.registers[1]
    if not isinstance(site, Site):
        raise type_error("site", compound("$step", goal, site))
    link = site.module.link(functor_of_goal(site.goal))
    machine.reserve(link.width)
    if isinstance(goal, Struct):
        load_arguments(goal, machine.registers)
    stepper = machine.database.tracer
    return stepper.enter(machine, link, goal, site) if isinstance(stepper, Stepper) else link
