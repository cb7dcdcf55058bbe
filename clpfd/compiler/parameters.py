"""Keeping the parameters of a lambda apart from the variables of the same names in its clause."""

from __future__ import annotations

from clpfd.machine.modules import Module
from clpfd.terms.errors import SLASH
from clpfd.terms.goals import LAMBDA
from clpfd.terms.term import NIL, Struct, Term, Var, split_list
from clpfd.terms.walks import occurrences, term_variables


def localise_parameters(whole: Term, body: Term, module: Module) -> None:
    """Change, in place, the lambdas that a body calls or passes as goals. Any other may be data."""
    later = [(module, body)]
    while later:
        module, goal = later.pop()
        module, goal = module.database.strip_module(goal, module)
        if not isinstance(goal, Struct):
            continue
        if goal.functor is LAMBDA:
            _rename(goal, _clashing(goal, whole))
        procedure = module.resolve(goal.functor)
        if procedure is not None:
            later += [(module, goal.arg(position)) for position in procedure.meta_positions]


def _clashing(lambda_: Struct, whole: Term) -> list[Var]:
    head = lambda_.first
    shared, parameters = head.args() if isinstance(head, Struct) and head.functor is SLASH else [NIL, head]
    if split_list(parameters)[1] is not NIL:
        return []
    inside, everywhere, kept = occurrences(lambda_), occurrences(whole), term_variables(shared)
    return [var for var in term_variables(parameters) if var not in kept and everywhere[var] > inside[var]]


def _rename(lambda_: Struct, variables: list[Var]) -> None:
    """The compound terms stay the same ones, as the lines of the file are known by them."""
    fresh = {var: Var() for var in variables}
    later = [lambda_] if fresh else []
    while later:
        struct = later.pop()
        for position, argument in enumerate(struct.args()):
            if isinstance(argument, Struct):
                later.append(argument)
            elif isinstance(argument, Var) and argument in fresh:
                struct.set_arg(position, fresh[argument])
