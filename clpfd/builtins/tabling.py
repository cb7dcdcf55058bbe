"""The table/1 declaration, and the steps by which the library's tabling.pl joins answers by their modes."""

from __future__ import annotations

from typing import Final

from clpfd.builtins.determinism import Determinate
from clpfd.builtins.program.declarations import INCREMENTAL, STORAGE, declared, make_dynamic
from clpfd.builtins.tabled_calls import INDEX, Filling, Tabled
from clpfd.machine.announcements import Detour
from clpfd.machine.frames import Instruction
from clpfd.machine.machine import Machine
from clpfd.machine.predicates import Predicate
from clpfd.program.registry import Topic
from clpfd.terms.checks import GRAMMAR_SLASH, atom_arg, callable_arg, choice_arg, indicator_arg
from clpfd.terms.errors import SLASH, type_error
from clpfd.terms.goals import functor_of_goal
from clpfd.terms.term import Struct, Term, Var, atom, deref, functor
from clpfd.terms.walks import copy_term

TOPIC: Final = Topic("Tabling", __name__)

_MODES: Final = ("index", "+", "first", "-", "last", "min", "max", "sum")


@TOPIC.builtin("table(:Specifications)")
def table(machine: Machine, specifications: Term) -> bool:
    """Remembers the answers of these predicates, so that no call is solved twice and left recursion ends.

    Give Name/Arity, or a head such as `cost(_, _, min)` to keep only the best answer: by `min`, `max`,
    `first`, `last`, `lattice(Join/3)` or `po(Better/2)`. `sum` adds up those of all derivations.
    With `as incremental`, the answers follow changes to the dynamic predicates that are declared so too.
    """
    allowed = (*INCREMENTAL, *STORAGE, "dynamic", "variant", "subsumptive", "lazy")
    for module, item, options in declared(machine, specifications, allowed):
        modes: list[Term] = []
        if isinstance(item, Struct) and (item.functor is SLASH or item.functor is GRAMMAR_SLASH):
            name = indicator_arg(item)
        else:
            name = functor_of_goal(callable_arg(item))
            modes = [_mode(deref(mode)) for mode in item.args()] if isinstance(item, Struct) else []
        predicate = module.define(name)
        is_determinate = isinstance(predicate.wrapper, Determinate)
        predicate.wrapper = Tabled(predicate, [] if all(mode is INDEX for mode in modes) else modes)
        if is_determinate:
            predicate.wrapper = Determinate(predicate)
        predicate.is_tabled = True
        if "dynamic" in options:
            make_dynamic(machine, predicate, [])
        if any(option in INCREMENTAL for option in options):
            machine.tables.watch(predicate)
        machine.database.relink(name)
    return True


def _mode(mode: Term) -> Term:
    if isinstance(mode, Var):
        return INDEX
    if isinstance(mode, Struct) and (
        mode.functor is functor("lattice", 1) or mode.functor is functor("po", 1)
    ):
        helper = deref(mode.first)
        is_indicator = isinstance(helper, Struct) and helper.functor is SLASH
        name = indicator_arg(helper) if is_indicator else functor_of_goal(callable_arg(helper))
        return Struct(mode.functor, name.name, None, None)
    chosen = choice_arg(mode, "tabled_mode", _MODES)
    return INDEX if chosen == "+" else atom("first" if chosen == "-" else chosen)


@TOPIC.builtin("abolish_all_tables")
def abolish_all_tables(machine: Machine) -> bool:
    """Forgets the answers of all tabled predicates."""
    machine.tables.abolish()
    return True


@TOPIC.builtin("abolish_table_subgoals(:Goal)")
def abolish_table_subgoals(machine: Machine, goal: Term) -> bool:
    """Forgets the answers to the calls that unify with Goal."""
    module, name, head = machine.database.head_of(goal)
    predicate = module.resolve(name)
    if isinstance(predicate, Predicate):
        machine.tables.abolish_calls(predicate, lambda key: machine.can_unify(key.term(), head))
    return True


@TOPIC.builtin("abolish_module_tables(+Module:atom)")
def abolish_module_tables(machine: Machine, name: Term) -> bool:
    """Forgets the answers of the tabled predicates of Module."""
    for predicate in machine.database.module(atom_arg(name)).predicates.values():
        machine.tables.abolish_calls(predicate, None)
    return True


def _filling_arg(term: Term) -> Filling:
    if isinstance(term, Filling):
        return term
    raise type_error("table", term)


@TOPIC.builtin("$table_group(+Table, +Answer, -Group)")
def table_group(machine: Machine, term: Term, answer: Term, group: Term) -> bool:
    return machine.unify(group, copy_term(_filling_arg(term).tabled.generalised(answer)))


@TOPIC.builtin("$table_get(+Table, +Answer, -Rival)")
def table_get(machine: Machine, term: Term, answer: Term, rival: Term) -> bool:
    filling = _filling_arg(term)
    position = filling.find(machine, answer)[1]
    return position >= 0 and machine.unify(rival, copy_term(filling.table.answers[position]))


@TOPIC.builtin("$table_put(+Table, +Answer)")
def table_put(machine: Machine, term: Term, answer: Term) -> bool:
    filling = _filling_arg(term)
    slot, rival = filling.find(machine, answer)
    machine.tables.put(filling.table, slot, rival, copy_term(answer))
    return True


def _call_clauses(machine: Machine) -> Instruction | None:
    return _filling_arg(deref(machine.registers[0])).call_clauses(machine)


TOPIC.procedure(lambda _: Detour(_call_clauses), ["$call_clauses(+Table)"])
