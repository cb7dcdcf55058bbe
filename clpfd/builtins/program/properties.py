"""Asking which predicates there are, and what has been declared of them."""

from __future__ import annotations

from collections.abc import Iterator

from clpfd.machine.frames import Procedure
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Module
from clpfd.machine.predicates import Predicate
from clpfd.program.registry import Topic
from clpfd.terms.checks import GRAMMAR_SLASH
from clpfd.terms.errors import COLON, SLASH, type_error
from clpfd.terms.goals import FAIL
from clpfd.terms.term import TRUE, Atom, Functor, Struct, Term, Var, atom, compound, conjunction, deref

TOPIC = Topic("Declarations", __name__)


def _own_names(module: Module) -> list[Functor]:
    """The names that the program has given clauses, as seen from a module."""
    names = dict.fromkeys([*module.predicates, *module.imports, *module.database.user.predicates])
    found = [(name, module.own(name) or module.database.user.own(name)) for name in names]
    return [name for name, predicate in found if predicate and (predicate.chain.size or predicate.dynamic)]


@TOPIC.solutions("$predicate(+Module, ?Name, ?Arity)")
def known_predicate(machine: Machine, owner: Term, name: Term, arity: Term) -> Iterator[tuple[Term, ...]]:
    database = machine.database
    for module in [database.module(owner)] if isinstance(owner, Atom) else list(database.modules.values()):
        if module.is_library or (module.home is not module and not isinstance(owner, Atom)):
            continue
        for found in _own_names(module):
            if (isinstance(name, Var) or name is found.name) and (
                isinstance(owner, Atom) or module.own(found)
            ):
                yield module.name, found.name, found.arity


@TOPIC.control("current_predicate(:Indicator)")
def current_predicate(machine: Machine, term: Term) -> Term:
    """The program defines the predicate Name/Arity, or the grammar rule Name//Arity."""
    owner, plain = _split(machine, term)
    name, arity = Var(), Var()
    if isinstance(plain, Struct) and plain.functor is GRAMMAR_SLASH:
        whole = compound("current_predicate", compound(":", owner, compound("/", plain.first, arity)))
        return conjunction([whole, compound(">=", arity, 2), compound("plus", plain.second, 2, arity)])
    if isinstance(plain, Struct) and plain.functor is SLASH:
        inner = deref(plain.first)
        if isinstance(inner, Struct) and inner.functor is COLON:
            owner, inner = inner.first, deref(inner.second)
        if not (isinstance(inner, (Var, Atom)) and isinstance(deref(plain.second), (Var, int))):
            raise type_error("predicate_indicator", plain)
        return compound("$predicate", owner, inner, plain.second)
    if not isinstance(plain, Var):
        raise type_error("predicate_indicator", plain)
    return compound(
        ",", compound("=", plain, compound("/", name, arity)), compound("$predicate", owner, name, arity)
    )


@TOPIC.control("current_predicate(?Name, :Head)")
def current_head(machine: Machine, name: Term, term: Term) -> Term:
    """The program defines a predicate with that name and head."""
    owner, head = _split(machine, term)
    arity = Var()
    goals = [compound("$predicate", owner, name, arity), compound("functor", head, name, arity)]
    return compound(",", *(goals if isinstance(head, Var) else reversed(goals)))


def _split(machine: Machine, term: Term) -> tuple[Term, Term]:
    """The module of a qualified term, which may be unbound, and the rest of it."""
    module, plain = machine.database.strip_module(term)
    if isinstance(plain, Struct) and plain.functor is COLON:
        return deref(plain.first), deref(plain.second)
    return module.name, plain


@TOPIC.control("predicate_property(:Head, ?Property)")
def predicate_property(machine: Machine, term: Term, wanted: Term) -> Term:
    """The predicate has Property.

    That is `defined`, `visible`, `built_in`, `dynamic`, `static`, `tabled`, `discontiguous`, `multifile`,
    `exported`, `imported_from(Module)`, `meta_predicate(Head)`, `number_of_clauses(N)`,
    `file(File)` or `line_count(Line)`.
    """
    owner, head = _split(machine, term)
    is_open = isinstance(head, Var) or isinstance(owner, Var)
    if isinstance(wanted, Atom) and not is_open:  # a meta-interpreter asks this of every goal
        module, name, _ = machine.database.head_of(term)
        return TRUE if wanted.name in _traits(module.resolve(name)) else FAIL
    lookup = compound("$property", compound(":", owner, head), wanted)
    return compound(",", current_head(machine, Var(), term), lookup) if is_open else lookup


@TOPIC.solutions("$property(+Head, ?Property)")
def property_of(machine: Machine, term: Term, wanted: Term) -> Iterator[tuple[Term, Term]]:
    module, name, _ = machine.database.head_of(term)
    procedure = module.resolve(name)
    for found in [*map(atom, _traits(procedure)), *_details(procedure, module)]:
        if machine.can_unify(found, wanted):
            yield term, found


def _traits(procedure: Procedure | None) -> list[str]:
    if procedure is None:
        return []
    if not isinstance(procedure, Predicate) or procedure.module.is_library:
        return ["defined", "visible", "built_in", "system", "static"]
    traits = ["defined", "visible", "dynamic" if procedure.dynamic else "static"]
    optional = {
        "tabled": procedure.is_tabled,
        "discontiguous": procedure.discontiguous,
        "multifile": procedure.multifile,
        "exported": procedure.functor in procedure.module.exports,
    }
    return traits + [name for name, holds in optional.items() if holds]


def _details(procedure: Procedure | None, module: Module) -> list[Term]:
    if not isinstance(procedure, Predicate) or procedure.module.is_library:
        return []
    details: list[Term] = [compound("number_of_clauses", procedure.chain.size)]
    if procedure.module is not module:
        details.append(compound("imported_from", procedure.module.name))
    if procedure.meta_head is not None:
        details.append(compound("meta_predicate", procedure.meta_head))
    first = procedure.chain.first
    if first is not None and first.clause.file:
        details += [compound("file", atom(first.clause.file)), compound("line_count", first.clause.line)]
    return details
