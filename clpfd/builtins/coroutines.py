"""Goals that wait for variables, and attributes. A waiting goal is simply called again when it wakes."""

from __future__ import annotations

from typing import Final

from clpfd.fd.attribute_goals import FREEZE, WHEN, attribute_goals
from clpfd.fd.roster import enrol
from clpfd.fd.user_propagator import clpfd_attribute
from clpfd.machine.attributes import attributes_of, fd_of, set_values, suspend
from clpfd.machine.instructions import DISCARD
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.terms.checks import atom_arg, bound_arg
from clpfd.terms.errors import domain_error, resource_error, uninstantiation_error
from clpfd.terms.goals import OR
from clpfd.terms.term import (
    COMMA,
    Struct,
    Term,
    Var,
    atom,
    compound,
    conjunction,
    deref,
    from_args,
    functor,
    make_list,
)
from clpfd.terms.walks import first_variable, term_variables

TOPIC: Final = Topic("Coroutines and attributes", __name__)

_CLPFD: Final = atom("clpfd")
_DIF: Final = functor("dif", 2)
_NONVAR: Final = functor("nonvar", 1)
_GROUND: Final = functor("ground", 1)
_DECIDED: Final = functor("?=", 2)
_MAX_CONDITION_DEPTH: Final = 200


def _unifier(machine: Machine, left: Term, right: Term) -> list[tuple[Var, Term]] | None:
    """The bindings that would make two terms equal, or None if none would. Attributes are not consulted."""
    trial = machine.push_choice(DISCARD, 0)
    bindings = [(var, var.ref) for var in machine.bound_since(trial)] if machine.unify(left, right) else None
    machine.retreat(trial)
    return bindings


def _involved(bindings: list[tuple[Var, Term]]) -> list[Var]:
    """The variables whose binding could bring two terms closer, or set them apart."""
    variables = [var for var, _ in bindings] + [value for _, value in bindings if isinstance(value, Var)]
    return list(dict.fromkeys(variables))


def _wait(machine: Machine, goal: Term, variables: list[Var]) -> bool:
    suspend(machine, machine.database.system.qualify(goal), variables)
    for var in variables:
        enrol(machine.store, var)
    return True


@TOPIC.builtin("dif(?Left, ?Right)")
def dif(machine: Machine, left: Term, right: Term) -> bool:
    """Left and Right are different terms. Fails as soon as they become identical."""
    bindings = _unifier(machine, left, right)
    if not bindings:
        return bindings is None
    if isinstance(left, Struct) and isinstance(right, Struct):
        # Only the parts that are still undecided need another look.
        left, right = bindings[0]
        if len(bindings) > 1:
            left = from_args(atom("f"), [var for var, _ in bindings])
            right = from_args(atom("f"), [value for _, value in bindings])
    return _wait(machine, Struct(_DIF, left, right, None), _involved(bindings))


@TOPIC.builtin("?=(?Left, ?Right)")
def decided(machine: Machine, left: Term, right: Term) -> bool:
    """Left and Right are identical, or cannot unify."""
    return not _unifier(machine, left, right)


@TOPIC.builtin("unifiable(?Left, ?Right, -Unifier)")
def unifiable(machine: Machine, left: Term, right: Term, unifier: Term) -> bool:
    """Unifier lists the `Variable = Value` that would make Left and Right equal. Binds nothing."""
    bindings = _unifier(machine, left, right)
    if bindings is None:
        return False
    return machine.unify(unifier, make_list([compound("=", var, value) for var, value in reversed(bindings)]))


@TOPIC.builtin("freeze(?Variable, :Goal)")
def freeze(machine: Machine, variable: Term, goal: Term) -> bool:
    """Calls Goal as soon as Variable is bound, or is left with one value by its constraints."""
    if isinstance(variable, Var):
        return _wait(machine, Struct(FREEZE, variable, _innermost(machine, goal), None), [variable])
    machine.wake(goal)
    return True


def _innermost(machine: Machine, goal: Term) -> Term:
    module, plain = machine.database.strip_module(goal)
    return module.qualify(plain)


@TOPIC.builtin("frozen(?Term, -Goal)")
def frozen(machine: Machine, term: Term, goal: Term) -> bool:
    """Goal is the conjunction of what waits on the variables of Term, or `true`."""
    return machine.unify(goal, conjunction(attribute_goals(machine, term, True)))


@TOPIC.builtin("when(+Condition, :Goal)")
def when(machine: Machine, condition: Term, goal: Term) -> bool:
    """Calls Goal as soon as Condition holds: `nonvar(X)`, `ground(X)`, `?=(X, Y)`, or `,` and `;`."""
    blockers = list(dict.fromkeys(_blockers(machine, condition, 0)))
    if blockers:
        return _wait(machine, Struct(WHEN, condition, _innermost(machine, goal), None), blockers)
    machine.wake(goal)
    return True


def _blockers(machine: Machine, condition: Term, depth: int) -> list[Var]:
    """Variables of which one must be bound before the condition can hold. None, if it holds."""
    term = bound_arg(condition)
    if depth == _MAX_CONDITION_DEPTH:
        raise resource_error("nesting", "the condition is nested too deeply")
    if isinstance(term, Struct):
        if term.functor is _NONVAR or term.functor is _GROUND:
            var = deref(term.first) if term.functor is _NONVAR else first_variable(term.first)
            return [var] if isinstance(var, Var) else []
        if term.functor is _DECIDED:
            return _involved(_unifier(machine, term.first, term.second) or [])
        if term.functor is COMMA or term.functor is OR:
            first = _blockers(machine, term.first, depth + 1)
            second = _blockers(machine, term.second, depth + 1)
            if term.functor is COMMA:
                return first or second
            return first + second if first and second else []
    raise domain_error("when_condition", term)


@TOPIC.builtin("attvar(?Term)")
def attvar(machine: Machine, term: Term) -> bool:
    """Term is a variable with constraints, waiting goals or attributes."""
    return isinstance(term, Var) and term.attributes is not None


@TOPIC.builtin("term_attvars(?Term, -Variables)")
def term_attvars(machine: Machine, term: Term, result: Term) -> bool:
    """Variables has the attributed variables of Term, and those that their attributes lead to."""
    reached = term_variables(make_list([term, *attribute_goals(machine, term, False)]))
    return machine.unify(result, make_list([var for var in reached if var.attributes is not None]))


@TOPIC.builtin("put_attr(-Variable, +Module, ?Value)")
def put_attr(machine: Machine, variable: Term, module: Term, value: Term) -> bool:
    """Sets an attribute. Binding Variable to Other calls `Module:attr_unify_hook(Value, Other)`."""
    if not isinstance(variable, Var):
        raise uninstantiation_error(variable)
    values = dict(attributes_of(variable).values or {})
    values[atom_arg(module)] = value
    set_values(machine, variable, values)
    enrol(machine.store, variable)
    return True


@TOPIC.builtin("get_attr(?Variable, +Module, -Value)")
def get_attr(machine: Machine, variable: Term, module: Term, value: Term) -> bool:
    """Variable has Value as its attribute for Module. That for `clpfd` can only be read."""
    fd = fd_of(variable) if isinstance(variable, Var) and module is _CLPFD else None
    if fd is not None:
        return machine.unify(value, clpfd_attribute(fd))
    values = attributes_of(variable).values if isinstance(variable, Var) else None
    found = None if values is None else values.get(atom_arg(module))
    return found is not None and machine.unify(value, found)


@TOPIC.builtin("del_attr(?Variable, +Module)")
def del_attr(machine: Machine, variable: Term, module: Term) -> bool:
    """Removes the attribute for Module, if Variable has one."""
    name = atom_arg(module)
    if isinstance(variable, Var):
        values = attributes_of(variable).values or {}
        set_values(machine, variable, {key: value for key, value in values.items() if key is not name})
    return True


@TOPIC.builtin("$before_binding(+Module:atom, +Attribute, +Value, -Same, :Goal)")
def before_binding(
    machine: Machine, module: Term, attribute: Term, value: Term, same: Term, goal: Term
) -> bool:
    """Calls Goal once, as if the variables in Attribute that still have one for Module were not bound yet.

    Same keeps Value, which may be one of them.
    """
    machine.unify(same, value)
    bindings: list[tuple[Var, Term]] = []
    later, seen = [attribute], set[Struct]()
    while later:
        term = later.pop()
        if isinstance(term, Struct) and term not in seen:
            seen.add(term)
            later += term.args()
        elif isinstance(term, Var) and term.ref is not None:
            if module in (attributes_of(term).values or {}):
                bindings.append((term, term.ref))
                term.ref = None
            else:
                later.append(term.ref)
    equations: list[tuple[Term, Term]] = []
    try:
        holds = machine.once(goal)
    finally:
        for var, bound in bindings:
            if var.ref is None:
                var.ref = bound
            else:
                equations.append((var, bound))
    return holds and all(machine.unify(left, right) for left, right in equations)
