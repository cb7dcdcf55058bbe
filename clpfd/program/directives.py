"""Telling what a goal in a file does, without running it."""

from __future__ import annotations

from clpfd.machine.modules import Module
from clpfd.machine.predicates import Predicate
from clpfd.terms.goals import CONNECTIVES, functor_of_goal
from clpfd.terms.signatures import declared_items
from clpfd.terms.term import CONS, Atom, Functor, Struct, Term, atom, functor, functors

_SET_FLAG = functor("set_prolog_flag", 2)
_READING_FLAGS = [atom(name) for name in ("double_quotes", "char_conversion", "head_arithmetic")]
_LOADS = functors("ensure_loaded reexport use_module", 1) | functors("use_module", 2)
_DECLARATIONS = (
    _LOADS
    | functors("arithmetic det discontiguous dynamic encoding expects_dialect export include", 1)
    | functors("initialization meta_predicate mode multifile public style_check table", 1)
    | functors("thread_local volatile", 1)
    | functors("char_conversion dynamic initialization module set_prolog_flag", 2)
    | functors("create_prolog_flag op", 3)
)
_CHANGES = (
    functors(
        "abolish assert asserta assertz consult dynamic erase load_files reconsult retract retractall", 1
    )
    | functors("abolish load_files nb_setval recorda recordz set_flag", 2)
    | functors("flag op recorda recordz", 3)
    | {CONS}
)


def is_declaration(goal: Term) -> bool:
    return all(isinstance(item, Struct) and item.functor in _DECLARATIONS for item in declared_items(goal))


def is_setting(goal: Term) -> bool:
    """Whether a declaration sets a flag that matters to later queries, and not to how the file is read."""
    return any(
        isinstance(item, Struct) and item.functor is _SET_FLAG and item.first not in _READING_FLAGS
        for item in declared_items(goal)
    )


def changes_database(goal: Term, module: Module) -> bool:
    """Whether a goal has such a change in it, or in a predicate that it may reach."""
    later = [(module, goal, True)]
    reached: set[Predicate] = set()
    while later:
        module, goal, is_whole = later.pop()
        module, goal = module.database.strip_module(goal, module)
        if not isinstance(goal, (Atom, Struct)):
            continue
        for name in _meanings(goal, module, is_whole):
            procedure = module.resolve(name)
            if isinstance(procedure, Predicate) and not procedure.module.is_library:
                if procedure not in reached:
                    reached.add(procedure)
                    later += [(clause.module, clause.body, True) for clause in procedure.clauses()]
            elif name in _CHANGES or (name in _LOADS and not _is_library(goal)):
                return True
            if procedure is not None and isinstance(goal, Struct):
                positions = [at for at in procedure.meta_positions if at < goal.functor.arity]
                later += [(module, goal.arg(at), is_whole and name in CONNECTIVES) for at in positions]
    return False


def _meanings(goal: Atom | Struct, module: Module, is_whole: bool) -> list[Functor]:
    """A closure, as in maplist(assertz, Facts), may be given more arguments. A list there is a grammar's."""
    name = functor_of_goal(goal)
    if is_whole or name is CONS:
        return [name] if is_whole else []
    names = [name.name.functor(name.arity + extra) for extra in range(4)]
    return [name for name in names if module.own(name) is not None] or names


def _is_library(goal: Term) -> bool:
    file = goal.first if isinstance(goal, Struct) else None
    return isinstance(file, Struct) and file.functor is functor("library", 1)
