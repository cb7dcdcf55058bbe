"""Telling a tracer which source goal is running. Code is compiled without this unless one is set."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Final, final

from mypy_extensions import mypyc_attr

from clpfd.machine.frames import Continuation, Instruction, Procedure
from clpfd.machine.patterns import Pattern
from clpfd.terms.term import Struct, Term, Var, atom, deref, from_args, functor
from clpfd.terms.walks import Copier

if TYPE_CHECKING:
    from clpfd.machine.clauses import Clause
    from clpfd.machine.machine import Machine
    from clpfd.machine.modules import Link, Module
    from clpfd.syntax.reader import ReadTerm
    from clpfd.terms.errors import PrologError

# These start a tracer themselves, so they are always announced: they need their clause's variable names.
TRACERS: Final = (functor("explain", 1), functor("why", 1))
# Announced as a goal when the program goes on after a failure that it expected, as into an else branch.
RECOVERED: Final = atom("$recovered")


@final
class Written:
    """A query or a directive as it was read. The file is empty for one that was typed."""

    def __init__(self, read: ReadTerm, file: str = "") -> None:
        self.read: Final = read
        self.file: Final = file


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
        goal = self.goal
        if self.clause is not None:
            copier = Copier()
            copier.renamed.update(values)
            goal = copier.copy(goal)
        step = machine.announced = Step(goal, self.clause, self.goal, values)
        tracer = machine.database.tracer
        if tracer is not None:
            tracer(machine, step)
        return self.next


def announce_call(machine: Machine, link: Link, closure: Term) -> Instruction | None:
    """Tell the tracer of a goal that call/N has put together in the registers. Gives what runs next."""
    tracer, name = machine.database.tracer, link.functor
    if tracer is None or link.module.is_library or name.name.name.startswith("$"):
        return link
    is_whole = name.arity == (closure.functor.arity if isinstance(closure, Struct) else 0)
    goal = closure if is_whole else from_args(name.name, machine.registers[: name.arity])
    if isinstance(tracer, Stepper):
        return tracer.enter(machine, link, goal, None)
    tracer(machine, Step(goal, None, goal, {}))
    return link


@final
class Site(Instruction):
    """Where a goal is written: in a clause or none, as an argument of `parent` or as a whole body."""

    def __init__(
        self, goal: Term, clause: Clause | None, module: Module, parent: Struct | None, position: int
    ) -> None:
        super().__init__()
        self.goal = goal
        self.clause = clause
        self.module: Final = module
        self.parent: Final = parent
        self.position: Final = position


@mypyc_attr(allow_interpreted_subclasses=True)
class Stepper:
    """A tracer that makes the calls itself, and so sees how each one ends: the debugger."""

    def __init__(self) -> None:
        # For the prompt: "trace" or "debug".
        self.mode = ""
        # The machine whose goals are left to run by themselves for now.
        self.skipping: Machine | None = None

    def __call__(self, machine: Machine, step: Step) -> None:
        clause = step.clause
        if clause is not None and step.source is clause.head and self.skipping is not machine:
            self.match(machine, step)

    def match(self, machine: Machine, equation: Step) -> None:
        """A head is about to post an equation."""
        raise NotImplementedError

    def enter(self, machine: Machine, link: Link, goal: Term, site: Site | None) -> Instruction | None:
        """Call a goal, whose arguments are in the registers."""
        raise NotImplementedError


@final
class Callback(Instruction):
    """For code that is not compiled, and so cannot have instructions of its own."""

    def __init__(self, function: Callable[[Machine], Instruction | None]) -> None:
        super().__init__()
        self.function: Final = function

    def run(self, machine: Machine) -> Instruction | None:
        return self.function(machine)


@final
class Detour(Procedure):
    """As `Callback`, for a procedure."""

    def __init__(self, function: Callable[[Machine], Instruction | None]) -> None:
        super().__init__()
        self.function: Final = function

    def call(self, machine: Machine) -> Instruction | None:
        return self.function(machine)


@final
class Watch(Instruction):
    """Returned to by a frame that holds one object, whose methods hear of a return and of an exception."""

    def run(self, machine: Machine) -> Instruction | None:
        watcher: Any = machine.registers[0]
        following: Instruction | None = watcher.exited()
        return following

    def unwind(self, watcher: Any, raised: PrologError) -> Instruction | None:
        """None lets the exception go on."""
        instead: Instruction | None = watcher.threw(raised)
        return instead


def watching(site: Site | None) -> Continuation:
    """The continuation of such a frame. Errors below it are put down to the site."""
    continuation = Continuation([0], _WATCH)
    continuation.call = site
    return continuation


_WATCH: Final = Watch(1)


def counterparts(source: Term, instance: Term) -> list[tuple[Term, Term]]:
    """Each variable and compound part of a clause's term, with what an instance of it has there."""
    found: list[tuple[Term, Term]] = []
    pending = [(source, instance)]
    while pending:
        part, actual = pending.pop()
        target = deref(actual)
        if isinstance(part, Var):
            found.append((part, actual))
        elif isinstance(part, Struct) and isinstance(target, Struct) and part.functor is target.functor:
            found.append((part, target))
            for index in range(part.functor.arity - 1, -1, -1):
                pending.append((part.arg(index), target.arg(index)))
    return found
