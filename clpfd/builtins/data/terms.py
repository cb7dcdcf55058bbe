"""Taking terms apart, building them, copying them and changing them."""

from __future__ import annotations

import zlib
from typing import Final, final

from mypy_extensions import i64

from clpfd.arithmetic.small_integers import boxed, small_value
from clpfd.fd.attribute_goals import attribute_goals, copy_with_goals, lasting_copy_with_goals, post_goals
from clpfd.machine.attributes import Lasting
from clpfd.machine.foreign import Deterministic
from clpfd.machine.machine import Machine
from clpfd.machine.patterns import Arguments, Atomic, Compound, Fresh, Pattern, Void, match
from clpfd.program.registry import Topic
from clpfd.store.trail import Entry, Reversible
from clpfd.terms.checks import atom_arg, atomic_arg, compound_arg, integer_arg, list_arg, natural_arg
from clpfd.terms.errors import domain_error, permission_error, resource_error, type_error
from clpfd.terms.term import (
    CONS,
    NIL,
    Atom,
    Struct,
    Term,
    Var,
    compound,
    conjunction,
    cons,
    from_args,
    make_list,
    split_list,
    term_at,
)
from clpfd.terms.variants import variant_key
from clpfd.terms.walks import Copier, copy_term, first_variable, is_ground, term_variables

TOPIC: Final = Topic("Building and inspecting terms", __name__)


def _fresh_variables(machine: Machine, count: int) -> list[Term]:
    if count > 1000:
        machine.runtime.limits.reserve(2 * count)
    return [Var() for _ in range(count)]


@final
class _FunctorOf(Deterministic):
    """Takes a compound term apart straight into the patterns of its goal, with no variables made for them."""

    def apply(self, machine: Machine, arguments: Arguments) -> bool:
        registers = machine.registers
        term = _known(arguments.first, registers)
        if isinstance(term, Struct):
            return match(arguments.second, term.functor.name, registers, machine) and match(
                arguments.third, boxed(term.functor.arity), registers, machine
            )
        if isinstance(arguments.first, Fresh):
            term = arguments.first.build(registers)
        given, count = _known(arguments.second, registers), small_value(_known(arguments.third, registers))
        if isinstance(term, Var) and isinstance(given, Atom) and 1 <= count <= 3:
            first = Var()
            second = Var() if count > 1 else None
            machine.bind(term, Struct(given.functor(count), first, second, Var() if count > 2 else None))
            return True
        return super().apply(machine, arguments)


@final
class _ArgumentOf(Deterministic):
    def apply(self, machine: Machine, arguments: Arguments) -> bool:
        position = small_value(_known(arguments.first, machine.registers))
        term = _known(arguments.second, machine.registers)
        if isinstance(term, Struct) and 1 <= position <= term.functor.arity:
            return match(arguments.third, term.arg(position - 1), machine.registers, machine)
        return super().apply(machine, arguments)


@final
class _PartsOf(Deterministic):
    def apply(self, machine: Machine, arguments: Arguments) -> bool:
        term = _known(arguments.first, machine.registers)
        if isinstance(term, Struct) and _is_partial_list(arguments.second):
            return match(arguments.second, _parts(term), machine.registers, machine)
        return super().apply(machine, arguments)


def _known(pattern: Pattern, registers: list[Term]) -> Term:
    """The dereferenced term of a pattern that needs no building. None for any other."""
    if pattern.held >= 0:
        return term_at(registers, pattern.held)
    return pattern.value if isinstance(pattern, Atomic) else None


def _is_partial_list(pattern: Pattern) -> bool:
    """False where that takes more than a look at the pattern."""
    while isinstance(pattern, Compound) and pattern.functor is CONS:
        pattern = pattern.second
    return isinstance(pattern, (Fresh, Void)) or (isinstance(pattern, Atomic) and pattern.value is NIL)


def _parts(term: Struct) -> Term:
    parts: Term = NIL
    index = term.functor.arity - 1
    while index >= 0:
        parts = cons(term.arg(index), parts)
        index -= 1
    return cons(term.functor.name, parts)


@TOPIC.builtin("functor(?Term, ?Name, ?Arity)", _FunctorOf)
def functor_(machine: Machine, term: Term, name: Term, arity: Term) -> bool:
    """Term has that name and number of arguments. An atomic term is its own name, and has none."""
    if isinstance(term, Struct):
        return machine.unify(name, term.functor.name) and machine.unify(arity, term.functor.arity)
    if not isinstance(term, Var):
        return machine.unify(name, term) and machine.unify(arity, 0)
    atomic_arg(name)
    count = natural_arg(arity)
    return machine.unify(term, from_args(atom_arg(name), _fresh_variables(machine, count)) if count else name)


@TOPIC.builtin("arg(?Position, +Term, ?Argument)", _ArgumentOf)
def arg(machine: Machine, position: Term, term: Term, argument: Term) -> bool:
    """Argument is at Position in Term, counting from 1."""
    struct = compound_arg(term)
    if isinstance(position, Var):
        each = compound("between", 1, struct.functor.arity, position)
        post_goals(machine, [each, compound("arg", position, term, argument)])
        return True
    index = natural_arg(position)
    return 1 <= index <= int(struct.functor.arity) and machine.unify(argument, struct.arg(index - 1))


@TOPIC.builtin("=..(?Term, ?List)", _PartsOf)
def univ(machine: Machine, term: Term, parts: Term) -> bool:
    """List is the name of Term, followed by its arguments."""
    if not isinstance(term, Var):
        tail = split_list(parts)[1]
        if tail is not NIL and not isinstance(tail, Var):
            raise type_error("list", tail)
        return machine.unify(parts, _parts(term) if isinstance(term, Struct) else cons(term, NIL))
    items = list_arg(parts)
    if not items:
        raise domain_error("non_empty_list", NIL)
    return machine.unify(
        term, from_args(atom_arg(items[0]), items[1:]) if len(items) > 1 else atomic_arg(items[0])
    )


@TOPIC.builtin("compound_name_arguments(?Term, ?Name, ?Arguments)")
def compound_name_arguments(machine: Machine, term: Term, name: Term, arguments: Term) -> bool:
    """The compound Term has that name and list of arguments, which may be empty."""
    if isinstance(term, Var):
        return machine.unify(term, from_args(atom_arg(name), list_arg(arguments)))
    struct = compound_arg(term)
    return machine.unify(name, struct.functor.name) and machine.unify(arguments, make_list(struct.args()))


@TOPIC.builtin("compound_name_arity(?Term, ?Name, ?Arity)")
def compound_name_arity(machine: Machine, term: Term, name: Term, arity: Term) -> bool:
    """The compound Term has that name and number of arguments, which may be 0."""
    if isinstance(term, Var):
        return machine.unify(term, from_args(atom_arg(name), _fresh_variables(machine, natural_arg(arity))))
    struct = compound_arg(term)
    return machine.unify(name, struct.functor.name) and machine.unify(arity, struct.functor.arity)


@TOPIC.builtin("length(?List, ?Length)")
def length(machine: Machine, items: Term, size: Term) -> bool:
    """List has Length elements. If neither is known, tries ever longer lists."""
    known, tail = split_list(items)
    if tail is not NIL and not isinstance(tail, Var):
        raise type_error("list", items)
    if tail is NIL:
        return machine.unify(size, len(known)) if isinstance(size, Var) else natural_arg(size) == len(known)
    if tail is size:
        raise resource_error("finite_memory", "a list cannot be its own length")
    if isinstance(size, Var):
        post_goals(machine, [compound("$lengths", tail, len(known), size)])
        return True
    missing = natural_arg(size) - len(known)
    return missing >= 0 and machine.unify(tail, make_list(_fresh_variables(machine, missing)))


@TOPIC.builtin("copy_term(?Term, -Copy)")
@TOPIC.builtin("duplicate_term(?Term, -Copy)")
def copy_constrained(machine: Machine, term: Term, result: Term) -> bool:
    """Copy is Term with fresh variables, which have the same constraints."""
    goals: list[Term] = []
    copy = copy_with_goals(machine, term, goals)
    post_goals(machine, goals)
    return machine.unify(result, copy)


@TOPIC.builtin("copy_term(?Term, -Copy, -Goals)")
def copy_and_goals(machine: Machine, term: Term, result: Term, goals: Term) -> bool:
    """Copy is Term with fresh, plain variables. Calling Goals gives them the constraints of Term's."""
    copier = Copier()
    copy = copier.copy(term)
    residue = copier.copy(make_list(attribute_goals(machine, term, True))) if copier.met_attributes else NIL
    return machine.unify(result, copy) and machine.unify(goals, residue)


@TOPIC.builtin("copy_term_nat(?Term, -Copy)")
def copy_plain(machine: Machine, term: Term, result: Term) -> bool:
    """Copy is Term with fresh variables, which have no constraints."""
    return machine.unify(result, copy_term(term))


@TOPIC.builtin("term_variables(?Term, -Variables)")
@TOPIC.builtin("term_variables(?Term, -Variables, ?Tail)")
def variables_of(machine: Machine, term: Term, variables: Term, tail: Term = NIL) -> bool:
    """Variables has the unbound variables of Term, each once, from left to right."""
    return machine.unify(variables, make_list(list(term_variables(term)), tail))


@TOPIC.builtin("nonground(?Term, -Variable)")
def nonground(machine: Machine, term: Term, variable: Term) -> bool:
    """Variable is the first unbound variable of Term."""
    found = first_variable(term)
    return found is not None and machine.unify(variable, found)


@TOPIC.builtin("numbervars(?Term)")
@TOPIC.builtin("numbervars(?Term, +Start, -End)")
def numbervars(machine: Machine, term: Term, start: Term = 0, end: Term = None) -> bool:
    """Binds the variables of Term to '$VAR'(Start), '$VAR'(Start+1) and so on, which print as letters."""
    number = integer_arg(start)
    for var in term_variables(term):
        if var.attributes is not None:
            raise type_error("free_of_attvar", term)
        machine.bind(var, compound("$VAR", number))
        number += 1
    return end is None or machine.unify(end, number)


@TOPIC.builtin("term_hash(?Term, -Hash)")
def term_hash(machine: Machine, term: Term, result: Term) -> bool:
    """Hash is an integer that depends only on Term. It stays unbound unless Term is ground."""
    if not is_ground(term):
        return True
    text = " ".join(
        [hex(part) if isinstance(part, int) else ascii(part) for part in variant_key(term).symbols]
    )
    return machine.unify(result, zlib.crc32(text.encode()) >> 8)


@final
class _Argument(Reversible):
    def __init__(self, term: Struct, index: i64) -> None:
        self.term: Final = term
        self.index: Final = index

    def restore(self, entry: Entry) -> None:
        self.term.set_arg(self.index, entry.value)


def _index(position: Term, term: Struct) -> i64:
    """That of an argument to change, counted from 0, or -1 if the term has no such argument."""
    if term.is_shared:
        hint = "calls of its clause share it, as the program had not yet named setarg/3 or its kin"
        raise permission_error("modify", "shared_term", term, f"{hint}; use duplicate_term/2 first")
    index = natural_arg(position)
    return index - 1 if index <= int(term.functor.arity) else -1


@TOPIC.builtin("setarg(+Position, +Term, ?Value)")
def setarg(machine: Machine, position: Term, term: Term, value: Term) -> bool:
    """Replaces an argument of Term, until backtracking."""
    struct = compound_arg(term)
    index = _index(position, struct)
    if index >= 0:
        machine.store.trail.save(_Argument(struct, index)).value = struct.arg(index)
        struct.set_arg(index, value)
    return index >= 0


@TOPIC.builtin("nb_setarg(+Position, +Term, ?Value)")
def nb_setarg(machine: Machine, position: Term, term: Term, value: Term) -> bool:
    """Replaces an argument of Term by a copy of Value and its constraints. Backtracking does not undo it."""
    struct = compound_arg(term)
    index = _index(position, struct)
    if index >= 0:
        goals: list[Term] = []
        struct.set_arg(index, lasting_copy_with_goals(machine, value, goals))
        if goals:
            Lasting(machine, struct, index, machine.database.system.qualify(conjunction(goals))).post(machine)
    return index >= 0


@TOPIC.builtin("nb_linkarg(+Position, +Term, ?Value)")
def nb_linkarg(machine: Machine, position: Term, term: Term, value: Term) -> bool:
    """As nb_setarg/3, with Value itself and no copy."""
    struct = compound_arg(term)
    index = _index(position, struct)
    if index >= 0:
        machine.store.nursery.is_safe = False
        struct.set_arg(index, value)
    return index >= 0
