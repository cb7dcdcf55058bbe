"""Terms as goals: the control constructs, and what may stand in a body."""

from __future__ import annotations

from typing import Final

from clpfd.terms.errors import COLON, type_error
from clpfd.terms.term import COMMA, Atom, Functor, Struct, Term, Var, atom, deref, from_args, functor
from clpfd.terms.walks import PATIENCE, is_cyclic

CUT: Final = atom("!")
FAIL: Final = atom("fail")
OR: Final = functor(";", 2)
BAR: Final = functor("|", 2)
IF: Final = functor("->", 2)
SOFT_IF: Final = functor("*->", 2)
NOT: Final = functor("\\+", 1)
CALL: Final = functor("call", 1)
UNIFY: Final = functor("=", 2)
LAMBDA: Final = functor(">>", 2)
QUERY: Final = functor("?-", 1)
SINGLE_SIDED: Final = functor("=>", 2)

CONNECTIVES: Final = frozenset([COMMA, OR, BAR, IF, SOFT_IF, NOT])


def check_body(body: Term) -> bool:
    """Raise a type error unless every goal is callable or a variable. Says whether one is a variable."""
    later = [body]
    steps = 0
    has_variable = False
    while later:
        goal = deref(later.pop())
        steps += 1
        if not isinstance(goal, (Var, Atom, Struct)) or (steps == PATIENCE and is_cyclic(body)):
            raise type_error("callable", body)
        has_variable = has_variable or isinstance(goal, Var)
        if isinstance(goal, Struct) and goal.functor in CONNECTIVES:
            if goal.functor is not NOT:
                later.append(goal.second)
            later.append(goal.first)
    return has_variable


def first_goal(body: Term) -> Term:
    return deref(body.first) if isinstance(body, Struct) and body.functor is COMMA else body


def most_general(name: Functor) -> Term:
    return from_args(name.name, [Var() for _ in range(name.arity)]) if name.arity > 0 else name.name


def functor_of_goal(goal: Term) -> Functor:
    if isinstance(goal, Struct):
        return goal.functor
    assert isinstance(goal, Atom)
    return goal.functor(0)


def unqualified(term: Term) -> Term:
    term = deref(term)
    return deref(term.second) if isinstance(term, Struct) and term.functor is COLON else term
