"""Calling and expanding grammar rules."""

from __future__ import annotations

from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.syntax.dcg import GRAMMAR_RULE, translate_body, translate_rule
from clpfd.terms.checks import callable_arg
from clpfd.terms.errors import type_error
from clpfd.terms.term import CONS, NIL, Struct, Term, Var

TOPIC = Topic("Grammar rules", __name__)


@TOPIC.control("phrase(:Body, ?List)")
@TOPIC.control("phrase(:Body, ?List, ?Rest)")
def phrase(machine: Machine, body: Term, items: Term, rest: Term = NIL) -> Term:
    """The grammar body describes List: all of it, or all that comes before its tail Rest."""
    plain = machine.database.strip_module(body)[1]
    if not isinstance(plain, str):
        callable_arg(plain)
    for given in (items, rest):
        if not (
            given is NIL or isinstance(given, Var) or (isinstance(given, Struct) and given.functor is CONS)
        ):
            hint = "string_codes/2 makes a list of a string" if isinstance(given, str) else ""
            raise type_error("list", given, hint)
    return translate_body(body, items, rest)


@TOPIC.builtin("dcg_translate_rule(+Rule:nonvar, -Clause)")
def dcg_translate_rule(machine: Machine, rule: Term, clause: Term) -> bool:
    """Clause is the translation of the grammar rule Head --> Body."""
    if not (isinstance(rule, Struct) and rule.functor is GRAMMAR_RULE):
        return False
    return machine.unify(clause, translate_rule(rule))
