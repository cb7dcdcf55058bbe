"""What the library's declarations.pl needs: which predicates there are, and what is declared of them."""

from __future__ import annotations

from collections.abc import Iterator

from clpfd.machine.frames import Procedure
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Module
from clpfd.machine.predicates import Predicate
from clpfd.program.registry import Topic
from clpfd.terms.term import Atom, Functor, Term, Var, atom, compound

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


@TOPIC.solutions("$property(+Head, ?Property)")
def property_of(machine: Machine, term: Term, wanted: Term) -> list[tuple[Term, Term]]:
    module, name, _ = machine.database.head_of(term)
    procedure = module.resolve(name)
    if isinstance(wanted, Atom):  # a meta-interpreter asks this of every goal
        return [(term, wanted)] if wanted.name in _traits(procedure) else []
    properties = [*map(atom, _traits(procedure)), *_details(procedure, module)]
    return [(term, found) for found in properties if machine.can_unify(found, wanted)]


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
    if procedure.module.home is not module.home:
        details.append(compound("imported_from", procedure.module.name))
    if procedure.meta_head is not None:
        details.append(compound("meta_predicate", procedure.meta_head))
    first = procedure.chain.first
    if first is not None and first.clause.file:
        details += [compound("file", atom(first.clause.file)), compound("line_count", first.clause.line)]
    return details
