"""Changing and inspecting the program's clauses."""

from __future__ import annotations

from typing import Final, final

from clpfd.machine.clauses import Clause
from clpfd.machine.control import Contextual, load_arguments
from clpfd.machine.frames import Choice, Instruction, Procedure
from clpfd.machine.instructions import PROCEED
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Module
from clpfd.machine.predicates import Predicate, Selection
from clpfd.program.clause_terms import split_clause, split_guard
from clpfd.program.iso_core import ISO_CORE
from clpfd.program.registry import Topic
from clpfd.terms.checks import callable_arg, indicator_arg
from clpfd.terms.errors import indicator, permission_error, type_error
from clpfd.terms.goals import CUT, SINGLE_SIDED
from clpfd.terms.names import NECK
from clpfd.terms.term import TRUE, Functor, Struct, Term, Var, conjunction, deref
from clpfd.terms.walks import Copier, copy_atomic, is_cyclic

TOPIC: Final = Topic("The database", __name__)


def _assert(machine: Machine, term: Term, at_end: bool) -> bool:
    module, plain = machine.database.strip_module(term)
    copy = copy_atomic(plain)
    if copy is None:
        copier = Copier()
        copy = copier.copy(plain)
        if copier.met_sharing() and is_cyclic(copy):
            raise type_error("acyclic_term", plain)
    module, name, head, body, guard = split_clause(copy, module)
    predicate = module.dynamic_predicate(name)
    clause = Clause(predicate, head, body, guard)
    clause.module = module
    predicate.add(clause, at_end)
    return True


@TOPIC.builtin("assertz(:Clause)")
@TOPIC.builtin("assert(:Clause)")
def assertz(machine: Machine, clause: Term) -> bool:
    """Adds Clause after the others of its predicate. Calls that are already running do not see it."""
    return _assert(machine, clause, True)


@TOPIC.builtin("asserta(:Clause)")
def asserta(machine: Machine, clause: Term) -> bool:
    """Adds Clause before the others of its predicate."""
    return _assert(machine, clause, False)


@final
class _Inspection(Selection):
    """Unifies clauses with the head's arguments in the registers, and the body in the one after them."""

    def __init__(self, erases: bool) -> None:
        super().__init__()
        self.erases: Final = erases

    def attempt(self, machine: Machine, clause: Clause, barrier: Choice) -> Instruction | None:
        if not clause.unify_with_registers(machine):
            return None
        if self.erases:
            clause.predicate.erase(clause)
        return PROCEED


@final
class _Clauses(Contextual):
    def __init__(self, erases: bool, module: Module | None = None) -> None:
        super().__init__(module)
        self.inspection: Final = _Inspection(erases)

    def called_from(self, module: Module) -> Procedure:
        return _Clauses(self.inspection.erases, module)

    def call(self, machine: Machine) -> Instruction | None:
        registers = machine.registers
        erases = self.inspection.erases
        module, head = machine.database.strip_module(registers[0], self.module)
        body = TRUE if erases else deref(registers[1])
        if erases and isinstance(head, Struct) and head.functor is NECK:
            body = head.second
            head = head.first
        elif erases and isinstance(head, Struct) and head.functor is SINGLE_SIDED:
            body = head.second
            head, guard = split_guard(head.first)
            body = body if guard is TRUE else conjunction([guard, CUT, body])
        module, name, head = machine.database.head_of(head, module)
        if not erases and not isinstance(body, Var):
            callable_arg(body)
        predicate: Procedure | None = module.predicates.get(name)
        if predicate is None:
            predicate = module.resolve(name)
            if predicate is None or (erases and not _is_claimed(module, name)):
                return None
        if not isinstance(predicate, Predicate) or (erases and not predicate.dynamic):
            if erases:
                raise permission_error("modify", "static_procedure", module.indicator(name))
            raise permission_error("access", "private_procedure", module.indicator(name))
        machine.reserve(name.arity + 1)
        if isinstance(head, Struct):
            load_arguments(head, registers)
        registers[name.arity] = body
        return predicate.select(machine, self.inspection, name.arity + 1)


def _is_claimed(module: Module, name: Functor) -> bool:
    """A program may take any other name for its own facts, and retract one before it has asserted any."""
    return name in ISO_CORE or module.own(name) is not None or module.database.user.own(name) is not None


TOPIC.procedure(
    lambda _: _Clauses(False),
    ["clause(:Head, ?Body)"],
    "`Head :- Body` is a clause of the program. The body of a fact is `true`.",
)
TOPIC.procedure(
    lambda _: _Clauses(True),
    ["retract(:Clause)"],
    "Removes the first clause of a dynamic predicate that unifies, and on backtracking the next.",
)


@TOPIC.builtin("$make_dynamic(:Head)")
def make_dynamic(machine: Machine, head: Term) -> bool:
    module, name, _ = machine.database.head_of(head)
    found = module.resolve(name)
    if not (isinstance(found, Predicate) and found.dynamic):
        module.dynamic_predicate(name)
    return True


@TOPIC.builtin("abolish(:Indicator)")
def abolish(machine: Machine, term: Term) -> bool:
    """Removes all the clauses of the predicate Name/Arity."""
    module, plain = machine.database.strip_module(term)
    name = indicator_arg(plain)
    if name in ISO_CORE:
        raise permission_error("modify", "static_procedure", indicator(name))
    predicate = module.predicates.get(name)
    if predicate is not None:
        for clause in predicate.clauses():
            predicate.erase(clause)
        predicate.dynamic = False
        module.drop_if_empty(predicate)
    return True
