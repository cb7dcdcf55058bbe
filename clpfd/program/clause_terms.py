"""Making clauses out of terms, for the loader and for assert."""

from __future__ import annotations

from clpfd.machine.modules import Module
from clpfd.terms.goals import CALL, CONNECTIVES, CUT, NOT, SINGLE_SIDED, check_body
from clpfd.terms.names import NECK
from clpfd.terms.term import COMMA, TRUE, Functor, Struct, Term, Var, conjunction, deref, from_args


def split_clause(term: Term, module: Module) -> tuple[Module, Functor, Term, Term, Term | None]:
    """The module that a clause is for, its functor, its head, its body and, of a => rule, its guard."""
    database = module.database
    module, term = database.strip_module(term, module)
    if not isinstance(term, Struct) or (term.functor is not NECK and term.functor is not SINGLE_SIDED):
        owner, name, head = database.head_of(term, module)
        return owner, name, head, TRUE, None
    head, guard = (deref(term.first), None) if term.functor is NECK else split_guard(term.first)
    owner, name, head = database.head_of(head, module)
    body = _body(term.second, module, owner)
    if guard is None or guard is TRUE:
        return owner, name, head, body, guard
    guard = _body(guard, module, owner)
    return owner, name, head, conjunction([guard, CUT, body]), guard


def split_guard(left: Term) -> tuple[Term, Term]:
    """The head and the guard that stand before a =>."""
    left = deref(left)
    if isinstance(left, Struct) and left.functor is COMMA:
        return deref(left.first), deref(left.second)
    return left, TRUE


def _body(goals: Term, module: Module, owner: Module) -> Term:
    body = deref(goals)
    if check_body(body):
        body = _with_calls(body)
    return body if owner is module or body is TRUE else module.qualify(body)


def _with_calls(body: Term) -> Term:
    """A copy of the control constructs, in which a variable goal is call(Variable), as ISO has it."""
    top = Struct(NOT, body, None, None)
    later = [top]
    while later:
        construct = later.pop()
        for position, argument in enumerate(construct.args()):
            goal = deref(argument)
            if isinstance(goal, Var):
                construct.set_arg(position, Struct(CALL, goal, None, None))
            elif isinstance(goal, Struct) and goal.functor in CONNECTIVES:
                later.append(from_args(goal.functor.name, goal.args()))
                construct.set_arg(position, later[-1])
    return top.first
