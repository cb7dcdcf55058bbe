"""Telling a tracer which source goal is running. Code is compiled without this unless one is set."""

from __future__ import annotations

from typing import TYPE_CHECKING, Final, final

from clpfd.engine.frames import Instruction
from clpfd.engine.patterns import Pattern
from clpfd.engine.walk import Copier
from clpfd.syntax.terms import Term, Var

if TYPE_CHECKING:
    from clpfd.engine.clauses import Clause
    from clpfd.engine.machine import Machine


@final
class Step:
    """A goal that is about to run, or an equation that head matching is about to post."""

    def __init__(self, goal: Term, clause: Clause | None, source: Term, values: dict[Var, Term]) -> None:
        # The goal, with the running program's terms in it.
        self.goal: Final = goal
        # None for the goals of a query or of call/1.
        self.clause: Final = clause
        # The goal as the clause has it; for an equation, the clause's head.
        self.source: Final = source
        # What the variables of `source` stand for now. The clause's `names` name them.
        self.values: Final = values


@final
class Announce(Instruction):
    def __init__(self, variables: dict[Var, Pattern]) -> None:
        super().__init__()
        self.variables: Final = variables

    def run(self, machine: Machine) -> Instruction | None:
        values = {var: pattern.build(machine.registers) for var, pattern in self.variables.items()}
        tracer = machine.database.tracer
        if tracer is not None:
            goal = self.goal
            if self.clause is not None:
                copier = Copier()
                copier.renamed.update(values)
                goal = copier.copy(goal)
            tracer(machine, Step(goal, self.clause, self.goal, values))
        return self.next
