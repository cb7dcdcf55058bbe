"""Units and their tests. A unit is a module that sees all the predicates of the one around it."""

from __future__ import annotations

from typing import NamedTuple

from clpfd.machine.clauses import Clause
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Module
from clpfd.program.dialects import view_of
from clpfd.program.loader import Load, sources_of
from clpfd.program.messages import show
from clpfd.terms.checks import atom_arg, bound_arg, compound_arg, one_or_list
from clpfd.terms.errors import COLON, existence_error, permission_error
from clpfd.terms.term import Atom, Struct, Term, atom, functor
from clpfd.terms.walks import copy_term

_HEADS = (functor("test", 1), functor("test", 2))


class Unit(NamedTuple):
    name: Atom
    options: Term
    module: Module
    outer: Module
    load: Load

    def see_outer(self) -> None:
        """By now the module around it may have more predicates, and some may hide builtins."""
        own, outer = self.module.home, self.outer.home
        own.libraries.update(outer.libraries)
        for source in (outer, own.database.user):
            for name in [*source.predicates, *source.imports]:
                if name not in own.imports and name not in _HEADS:
                    own.import_as(name, source, name)

    def tests(self, machine: Machine) -> list[Test]:
        predicates = [self.module.predicates.get(name) for name in _HEADS]
        alive = {clause for predicate in predicates if predicate for clause in predicate.clauses()}
        clauses = [clause for clause in self.load.source.clauses if clause in alive]
        return [Test(self, show(machine, compound_arg(clause.head).first), clause) for clause in clauses]


class Test(NamedTuple):
    unit: Unit
    name: str
    clause: Clause

    @property
    def place(self) -> str:
        return f"{self.clause.file}:{self.clause.line}"


class _Units:
    def __init__(self) -> None:
        self.by_name: dict[Atom, Unit] = {}


def units_of(machine: Machine) -> dict[Atom, Unit]:
    return machine.runtime.state(_Units).by_name


def begin(machine: Machine, name: Atom, options: Term) -> None:
    """It takes the place of any unit of that name, unless the same file has that."""
    load, units = _load(machine, name), units_of(machine)
    for unit in units.values():
        if unit.load is load and (unit.name is name or unit.module is load.module):
            hint = f"the file has begun the unit {unit.name.name} already"
            raise permission_error("begin", "unit_test", name, hint)
    module = machine.database.module(atom(f"plunit_{name.name}"))
    module.imports.clear()
    for predicate in list(module.predicates.values()):
        for clause in predicate.clauses():
            predicate.erase(clause)
        module.drop_if_empty(predicate)
    for head in _HEADS:
        module.define(head).discontiguous = True
    units.pop(name, None)
    units[name] = unit = Unit(name, copy_term(options), view_of(machine.runtime, module), load.module, load)
    unit.see_outer()
    load.module = unit.module


def end(machine: Machine, name: Atom) -> None:
    load, unit = _load(machine, name), units_of(machine).get(name)
    if unit is None or unit.module.home is not load.module.home:
        raise permission_error("end", "unit_test", name, "it is not the one that begin_tests began")
    load.module = view_of(machine.runtime, unit.outer)


def _load(machine: Machine, name: Atom) -> Load:
    loads = sources_of(machine).loads
    if not loads:
        raise permission_error("define", "unit_test", name, "it is a directive, for a file")
    return loads[-1]


def selected(machine: Machine, wanted: Term) -> list[Test]:
    """`wanted` is Unit, Unit:Name, Unit:Names or a list of such."""
    found = []
    for item in map(bound_arg, one_or_list(wanted)):
        pair = item if isinstance(item, Struct) and item.functor is COLON else None
        name = atom_arg(item if pair is None else pair.first)
        if name not in units_of(machine):
            raise existence_error("unit_test", name)
        tests = units_of(machine)[name].tests(machine)
        if pair is None:
            found += tests
            continue
        for pattern in one_or_list(pair.second):
            matching = [t for t in tests if machine.can_unify(pattern, compound_arg(t.clause.head).first)]
            if not matching:
                raise existence_error("test", Struct(COLON, name, pattern, None))
            found += matching
    return found
