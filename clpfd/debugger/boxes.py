"""Each running goal as a box, which control enters and leaves by its ports.

A call pushes a frame, to hear of its exit or exception, and a choice point, to hear of its failure.
The choice points that the goal makes itself are rerouted, to hear of a redo.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from clpfd.debugger.keyboard import Command
from clpfd.debugger.ports import Port
from clpfd.explain.following import own_predicate, step_at
from clpfd.machine.announcements import Callback, Site, Step, watching
from clpfd.machine.frames import Choice, Frame, Instruction
from clpfd.machine.instructions import DISCARD, PROCEED, Fail
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Link
from clpfd.terms.errors import PrologError
from clpfd.terms.term import Term

# Below this depth a last call takes over the box of a caller that nobody watches, so loops need no memory.
KEPT_DEPTH = 10_000
_BACKTRACK = Fail()


class Box:
    def __init__(self, flow: Flow, link: Link, goal: Term, site: Site | None, is_hidden: bool) -> None:
        self.flow = flow
        self.link = link
        self.goal = goal
        self.site = site
        self.is_hidden = is_hidden  # call/N has no ports, but its box knows where its goals are written
        self.parent: Box | None = flow.current
        self.depth: int = (0 if self.parent is None else self.parent.depth) + (not is_hidden)
        self.choice = flow.machine.choice
        self.has_exited = False
        self.is_watched = False
        self.call_text = ""  # for a builtin's Redo, at which labeling still has its last solution

    def step(self) -> Step:
        return step_at(self.site, self.goal)

    def caller(self) -> Box | None:
        box = self.parent
        while box is not None and box.is_hidden:
            box = box.parent
        return box

    def exited(self) -> Instruction:
        return self.flow.exit(self)

    def threw(self, raised: PrologError) -> Instruction | None:
        return self.flow.unwind(self, raised)


def unwatched(link: Link) -> Link:
    """A link to the same procedure that no detour has been put on."""
    return Link(link.module, link.functor)


class Flow:
    """The boxes of one machine."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.current: Box | None = None

    def reached(self, port: Port, box: Box, ball: Term = None) -> Command | None:
        """One of the `TURNS`, if the goal is not to go on."""
        raise NotImplementedError

    def call(self, link: Link, goal: Term, site: Site | None, is_hidden: bool) -> Instruction:
        """The goal's arguments are in the registers."""
        self._reroute_choices()
        box = Box(self, link, goal, site, is_hidden)
        if box.depth > KEPT_DEPTH:
            self._drop_finished_callers(box)
        box.choice = self.machine.push_choice(_FAILING, link.width)
        box.choice.state = box
        return self.begin(box)

    def begin(self, box: Box) -> Instruction:
        self.current = box
        box.choice.alternative = _FAILING
        self.machine.frame = Frame(watching(box.site), box.choice.frame, box, None)
        return self._pass(Port.CALL, box) or unwatched(box.link)

    def exit(self, box: Box) -> Instruction:
        self._reroute_choices()
        if instead := self._pass(Port.EXIT, box):
            return instead
        if self.machine.choice is box.choice:
            self.machine.pop_choice()
        box.has_exited = True
        self.current = box.parent
        return PROCEED

    def fail(self, box: Box) -> Instruction:
        self._return_to(box)
        if instead := self._pass(Port.FAIL, box):
            return instead
        self.machine.pop_choice()
        self.current = box.parent
        return _BACKTRACK

    def ignore(self, box: Box) -> Instruction:
        box.choice.alternative = _FAILING
        return self.exit(box)

    def unwind(self, box: Box, raised: PrologError) -> Instruction | None:
        self.current = box
        turn = self.reached(Port.EXCEPTION, box, raised.term)
        if turn is None:
            self.current = box.parent
            return None
        self.machine.cut_after_error(box.choice)
        return self._take(turn, box)

    def _redo(self, box: Box | None, alternative: Instruction, machine: Machine) -> Instruction | None:
        choice = machine.choice
        choice.alternative = alternative
        is_shown = box is not None and _is_redo(box, choice)
        self._return_to(box)
        if box is not None and is_shown and (instead := self._pass(Port.REDO, box)):
            return instead
        return alternative.run(machine)

    def _return_to(self, box: Box | None) -> None:
        self.current = box
        while box is not None and box.has_exited:
            box.has_exited = False
            box = box.parent

    def _reroute_choices(self) -> None:
        """Those that were made since the last port belong to the current box."""
        choices = self.machine.choices
        for depth in range(self.machine.choice.depth, 0, -1):
            alternative = choices[depth].alternative
            if alternative is None or isinstance(alternative, Callback):
                break
            choices[depth].alternative = Callback(partial(self._redo, self.current, alternative))

    def _drop_finished_callers(self, box: Box) -> None:
        machine = self.machine
        while (parent := box.parent) and parent.depth >= KEPT_DEPTH and not parent.is_watched:
            if machine.choice is not parent.choice or not machine.frame or machine.frame.first is not parent:
                break
            machine.frame = parent.choice.frame
            machine.pop_choice()
            box.parent = parent.parent

    def _pass(self, port: Port, box: Box) -> Instruction | None:
        """None unless the user turns the goal from its course."""
        turn = self.reached(port, box)
        if turn is None:
            return None
        self.machine.cut(box.choice)
        return self._take(turn, box)

    def _take(self, turn: Command, box: Box) -> Instruction:
        box.choice.alternative = TURNS[turn]
        return _BACKTRACK


def _is_redo(box: Box, choice: Choice) -> bool:
    """A builtin's own backtracking is not, nor that of a goal which runs apart, as a cleanup does."""
    if choice.alternative is DISCARD or choice.frame is None or choice.frame.parent is None:
        return False
    return box.has_exited or own_predicate(box.link) is not None


def _alternative(action: Callable[[Flow, Box], Instruction]) -> Callback:
    """What backtracking does when it comes to the choice point of a box."""

    def run(machine: Machine) -> Instruction:
        box = machine.choice.state
        assert isinstance(box, Box)
        return action(box.flow, box)

    return Callback(run)


_FAILING = _alternative(Flow.fail)
# What the user may make a goal do in place of going on.
TURNS = {
    Command.RETRY: _alternative(Flow.begin),
    Command.FAIL: _FAILING,
    Command.IGNORE: _alternative(Flow.ignore),
}
