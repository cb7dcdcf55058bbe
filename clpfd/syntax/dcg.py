"""Translates grammar rules (`Head --> Body`) into clauses."""

from __future__ import annotations

from typing import Final

from clpfd.terms.checks import callable_arg
from clpfd.terms.errors import COLON, representation_error, type_error
from clpfd.terms.goals import BAR, CUT, IF, NOT, OR, SOFT_IF
from clpfd.terms.term import (
    COMMA,
    CONS,
    CURLY,
    NIL,
    Atom,
    Struct,
    Term,
    Var,
    atom,
    compound,
    deref,
    from_args,
    functor,
    make_list,
    split_list,
)
from clpfd.terms.walks import is_cyclic

GRAMMAR_RULE: Final = functor("-->", 2)
_CHOICES: Final = (OR, BAR)
_SEQUENCES: Final = (COMMA, IF, SOFT_IF)

# Only a body with this many parts is searched for cycles.
_MANY_PARTS: Final = 1000

# A part of a body, the lists before and after it, and the argument that its translation fills.
_Hole = tuple[Term, Term, Term, Struct, int]


def translate_rule(rule: Struct) -> Term:
    head = deref(rule.first)
    start, end = Var(), Var()
    if isinstance(head, Struct) and head.functor is COMMA:
        middle = Var()
        pushback = _terminals(deref(head.second), end, middle)
        body: Term = Struct(COMMA, translate_body(rule.second, start, middle), pushback, None)
        head = deref(head.first)
    else:
        body = translate_body(rule.second, start, end)
    if isinstance(head, Struct) and head.functor is COLON:
        return compound(":-", compound(":", head.first, _nonterminal(deref(head.second), start, end)), body)
    return compound(":-", _nonterminal(head, start, end), body)


def translate_body(body: Term, start: Term, end: Term) -> Term:
    """A goal that holds if the body describes the list `start` up to its tail `end`."""
    result = Struct(CURLY, None, None, None)
    holes: list[_Hole] = [(body, start, end, result, 0)]
    parts = 0
    while holes:
        part, before, after, parent, position = holes.pop()
        parent.set_arg(position, _translate(deref(part), before, after, holes))
        parts += 1
        if parts == _MANY_PARTS and is_cyclic(body):
            raise representation_error("acyclic_term")
    return result.first


def _translate(body: Term, start: Term, end: Term, holes: list[_Hole]) -> Term:
    """Translate the outermost construct, and leave its parts as holes."""
    if isinstance(body, Var):
        return compound("phrase", body, start, end)
    if body is NIL or isinstance(body, str):
        return _terminals(body, start, end)
    if body is CUT:
        return _without_input(body, start, end)
    if body is CURLY.name:
        return compound("=", start, end)
    if not isinstance(body, Struct):
        return _nonterminal(body, start, end)
    kind = body.functor
    if kind is CONS:
        return _terminals(body, start, end)
    if kind is CURLY:
        return _without_input(body.first, start, end)
    goal = Struct(OR if kind in _CHOICES else kind, body.first, None, None)
    if kind in _SEQUENCES:
        middle = Var()
        holes.append((body.second, middle, end, goal, 1))
        holes.append((body.first, start, middle, goal, 0))
    elif kind in _CHOICES:
        holes.append((body.second, start, end, goal, 1))
        holes.append((body.first, start, end, goal, 0))
    elif kind is COLON:
        holes.append((body.second, start, end, goal, 1))
    elif kind is NOT:
        holes.append((body.first, start, Var(), goal, 0))
        return _without_input(goal, start, end)
    else:
        return _nonterminal(body, start, end)
    return goal


def _without_input(goal: Term, start: Term, end: Term) -> Term:
    return Struct(COMMA, goal, compound("=", end, start), None)


def _terminals(terminals: Term, start: Term, end: Term) -> Term:
    items: list[Term]
    if isinstance(terminals, str):
        items = [ord(character) for character in terminals]
    else:
        items, tail = split_list(terminals)
        if isinstance(tail, Var):
            return compound(":", atom("lists"), compound("append", terminals, end, start))
        if tail is not NIL:
            raise type_error("list_or_partial_list", terminals)
    return compound("=", start, make_list(items, end))


def _nonterminal(term: Term, start: Term, end: Term) -> Term:
    goal = callable_arg(term)
    if isinstance(goal, Atom):
        return from_args(goal, [start, end])
    return from_args(goal.functor.name, [*goal.args(), start, end])
