"""Declaring the properties of predicates."""

from __future__ import annotations

from clpfd.builtins.io.arguments import options_arg
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Module
from clpfd.machine.predicates import Predicate
from clpfd.program.registry import Topic
from clpfd.terms.checks import boolean_arg, choice_arg, compound_arg, indicator_arg
from clpfd.terms.errors import domain_error
from clpfd.terms.order import identical
from clpfd.terms.signatures import declared_items, declared_meta_positions
from clpfd.terms.term import Struct, Term, atom, compound, functor, make_list
from clpfd.terms.walks import copy_term

TOPIC = Topic("Declarations", __name__)


# Options that say how another system stores or shares a predicate, and change none of its answers.
STORAGE = ("shared", "local", "private", "volatile", "opaque")
# The tables that depend on such a predicate follow its changes.
INCREMENTAL = ("incremental", "monotonic")
_ENCODINGS = tuple(
    "utf8 UTF-8 ascii text iso_latin_1 ISO-8859-1 utf16le utf16be unicode_le unicode_be".split()
)


def declared(
    machine: Machine, term: Term, allowed: tuple[str, ...] = ()
) -> list[tuple[Module, Term, list[str]]]:
    """The items of a declaration, each with its module and the options that follow `as`."""
    found: list[tuple[Module, Term, list[str]]] = []
    later: list[tuple[Module, Term, list[str]]] = [(machine.database.user, term, [])]
    while later:
        module, item, options = later.pop()
        module, item = machine.database.strip_module(item, module)
        parts = declared_items(item)
        if isinstance(item, Struct) and item.functor is functor("as", 2):
            later.append((module, item.first, options + _options(item.second, allowed)))
        elif len(parts) == 1 and parts[0] is item:
            found.append((module, item, options))
        else:
            later += [(module, part, options) for part in reversed(parts)]
    return found


def _options(term: Term, allowed: tuple[str, ...]) -> list[str]:
    """abstract(0) only makes another system track dependencies more coarsely."""
    items = [item for item in declared_items(term) if not identical(item, compound("abstract", 0))]
    for item in items:
        if isinstance(item, Struct):
            raise domain_error("predicate_option", item, "clpfd does not have it")
    return [choice_arg(item, "predicate_option", allowed) for item in items]


def declared_predicates(machine: Machine, term: Term) -> list[Predicate]:
    return [module.define(indicator_arg(item)) for module, item, _ in declared(machine, term)]


def make_dynamic(machine: Machine, predicate: Predicate, options: list[str]) -> None:
    predicate.dynamic = True
    predicate.multifile = predicate.multifile or "multifile" in options
    predicate.discontiguous = predicate.discontiguous or "discontiguous" in options
    predicate.classify()
    if any(option in INCREMENTAL for option in options):
        machine.runtime.tables.watch(predicate)


@TOPIC.builtin("dynamic(:Indicators)")
@TOPIC.builtin("thread_local(:Indicators)")
def dynamic(machine: Machine, indicators: Term) -> bool:
    """Lets assert and retract change these predicates, written Name/Arity. Their heads are plain terms.

    With `Name/Arity as incremental`, a change renews the tables that are declared so too.
    """
    allowed = (*INCREMENTAL, *STORAGE, "multifile", "discontiguous")
    for module, item, options in declared(machine, indicators, allowed):
        make_dynamic(machine, module.define(indicator_arg(item)), options)
    return True


@TOPIC.builtin("dynamic(:Indicators, +Options:list)")
def dynamic_with(machine: Machine, indicators: Term, options: Term) -> bool:
    """As dynamic/1, with options such as `incremental(true)`."""
    settings = {
        name: value for name, value in options_arg(options).items() if name not in ("thread", "abstract")
    }
    chosen = make_list([atom(name) for name, value in settings.items() if boolean_arg(value)])
    return dynamic(machine, compound("as", indicators, chosen))


@TOPIC.builtin("discontiguous(:Indicators)")
def discontiguous(machine: Machine, indicators: Term) -> bool:
    """Lets the clauses of these predicates stand apart in their file, with no warning."""
    for predicate in declared_predicates(machine, indicators):
        predicate.discontiguous = True
    return True


@TOPIC.builtin("multifile(:Indicators)")
def multifile(machine: Machine, indicators: Term) -> bool:
    """Lets several files give clauses for these predicates."""
    for predicate in declared_predicates(machine, indicators):
        predicate.multifile = True
    return True


@TOPIC.builtin("meta_predicate(:Heads)")
def meta_predicate(machine: Machine, heads: Term) -> bool:
    """In each head, marks with 0 to 9, `:`, `^` or `//` the arguments to be read in the caller's module."""
    for module, item, _ in declared(machine, heads):
        head = compound_arg(item)
        predicate = module.define(head.functor)
        predicate.meta_positions, predicate.meta_head = declared_meta_positions(head), copy_term(head)
        machine.database.relink(head.functor)
    return True


@TOPIC.builtin("arithmetic(:Heads)")
def arithmetic(machine: Machine, heads: Term) -> bool:
    """Says of each argument whether it matches by `#=` (`int`) or by unification (`term`).

    For example, `:- arithmetic(minus(int, int, int)).` makes `minus(X, Y, X-Y).` subtract.
    """
    for module, item, _ in declared(machine, heads):
        head = compound_arg(item)
        classes = [choice_arg(argument, "argument_class", ("int", "term")) for argument in head.args()]
        integers = sum(1 << position for position, name in enumerate(classes) if name == "int")
        module.define(head.functor).declare_integers(integers)
    return True


@TOPIC.builtin("mode(+Declaration)")
@TOPIC.builtin("public(+Indicators)")
@TOPIC.builtin("require(+Indicators)")
@TOPIC.builtin("volatile(+Indicators)")
def ignored_declaration(machine: Machine, declaration: Term) -> bool:
    """Accepted for the sake of programs written for other systems. It changes no answer there either."""
    return True


@TOPIC.builtin("encoding(+Encoding)")
def encoding(machine: Machine, name: Term) -> bool:
    """The file is in UTF-8, UTF-16 or Latin-1, which clpfd tells apart by itself. Any other is an error."""
    choice_arg(name, "encoding", _ENCODINGS)
    return True
