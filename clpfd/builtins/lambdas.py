"""Lambda expressions: Parameters>>Body, or {Shared}/Parameters>>Body."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.machine.control import CallN, Contextual
from clpfd.machine.frames import Instruction, Procedure
from clpfd.machine.machine import Machine
from clpfd.machine.modules import Module
from clpfd.machine.patterns import MOST_SHARED
from clpfd.program.registry import Topic, with_extras
from clpfd.terms.checks import list_arg, wrong_type
from clpfd.terms.errors import SLASH, PrologError, blame, domain_error
from clpfd.terms.goals import CALL, LAMBDA
from clpfd.terms.term import COMMA, CURLY, NIL, Functor, Struct, Term, Var, deref, from_args, split_list
from clpfd.terms.walks import Copier, term_variables

TOPIC: Final = Topic("Lambda expressions", __name__)

_MOST_MEMBERS: Final = 2 * MOST_SHARED


@final
class _Lambda(Contextual):
    def __init__(self, name: Functor, module: Module | None = None) -> None:
        super().__init__(module)
        self.functor: Final = name
        self.call_whole: Final = CallN(0, module)

    def called_from(self, module: Module) -> Procedure:
        return _Lambda(self.functor, module)

    def call(self, machine: Machine) -> Instruction | None:
        try:
            return self._apply(machine)
        except PrologError as raised:
            blame(raised, self.functor)
            raise

    def _apply(self, machine: Machine) -> Instruction | None:
        registers = machine.registers
        copier = Copier()
        parameters, body = deref(registers[0]), registers[1]
        if self.functor.name is SLASH.name:
            _share(parameters, copier, False)
            parameters = NIL
        elif isinstance(parameters, Struct) and parameters.functor is SLASH:
            _share(deref(parameters.first), copier, parameters.rest is not None)
            parameters = parameters.second
        formal = list_arg(parameters)
        extra = self.functor.arity - 2 - len(formal)
        if extra < 0:
            culprit = Struct(LAMBDA, parameters, (self.module or machine.database.user).qualify(body), None)
            raise domain_error(
                "lambda_parameters", culprit, "it has more parameters than it is given arguments"
            )
        # All is copied before anything is bound, as the arguments may share variables with the lambda.
        pairs: list[tuple[Term, Term]] = []
        position: i64 = 2
        for parameter in formal:
            if isinstance(parameter, Var) and parameter not in copier.renamed:
                copier.renamed[parameter] = registers[position]
            else:
                pairs.append((copier.copy(parameter), registers[position]))
            position += 1
        goal = copier.copy_open_parts(body) if copier.kept is None else copier.copy(body)
        for parameter, argument in pairs:
            if not machine.unify(parameter, argument):
                return None
        if extra > 0:
            goal = from_args(CALL.name, [goal, *registers[position : self.functor.arity]])
        machine.hasten_poll()
        registers[0] = goal
        return self.call_whole.call(machine)


TOPIC.procedure(
    _Lambda,
    with_extras(">>(+Parameters, :Body", 7),
    """Calls a copy of Body, with the list of Parameters bound to the arguments that call/N adds.

The copy has fresh variables without constraints, apart from those named in {Shared}/Parameters.
A parameter has nothing to do with a variable of the same name outside the lambda.

?- maplist([X, Y]>>(Y is X*X), [1, 2, 3], Squares).
Squares = [1, 4, 9].""",
)
TOPIC.procedure(_Lambda, with_extras("/(+Shared, :Goal", 7), "Short for Shared/[]>>Goal.")


@TOPIC.builtin("is_lambda(@Term)")
def is_lambda(machine: Machine, term: Term) -> bool:
    """Term is a lambda expression."""
    if not (isinstance(term, Struct) and term.functor is LAMBDA):
        return False
    head = deref(term.first)
    return split_list(head.second if isinstance(head, Struct) and head.functor is SLASH else head)[1] is NIL


def _share(shared: Term, copier: Copier, is_closed: bool) -> None:
    """No other variable of a closed lambda can lie within the shared terms, so they need no reading."""
    if shared is not CURLY.name and not (isinstance(shared, Struct) and shared.functor is CURLY):
        raise wrong_type("lambda_free", shared)
    if is_closed and isinstance(shared, Struct):
        members = _members(shared.first)
        copier.kept = {member for member in members if isinstance(member, Struct)}
        variables = [member for member in members if isinstance(member, Var)]
    else:
        variables = term_variables(shared)
    for var in variables:
        copier.renamed[var] = var


def _members(shared: Term) -> list[Term]:
    """Each item of a conjunction, and each of its tails, as that may be the value of the last name."""
    members = [deref(shared)]
    while isinstance(rest := members[-1], Struct) and rest.functor is COMMA and len(members) < _MOST_MEMBERS:
        members += [deref(rest.first), deref(rest.second)]
    return members
