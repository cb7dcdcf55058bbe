"""From Prolog expressions to linear forms. Each non-linear part gets a variable and a propagator."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.arithmetic.scope import added_function
from clpfd.constraints.equation import variable_for
from clpfd.constraints.functions.bitwise import BIT_OPERATIONS
from clpfd.constraints.functions.division import DIV, MOD, QUOTIENT, REM
from clpfd.constraints.functions.external import apply_external
from clpfd.constraints.functions.function import MAX_TABLE_BITS, apply_function
from clpfd.constraints.functions.operation import Operation
from clpfd.constraints.functions.piecewise import ABSOLUTE, MAXIMUM, MINIMUM, SIGN
from clpfd.constraints.functions.power import POWER
from clpfd.constraints.functions.product import PRODUCT
from clpfd.constraints.functions.tabulation import Step
from clpfd.constraints.functions.totality import make_total, new_truth
from clpfd.constraints.linear_form import LinearForm, form_of
from clpfd.constraints.membership import Membership
from clpfd.fd.domains import COMPLEMENT
from clpfd.fd.hints import expression_hint
from clpfd.fd.variables import constrain, prolog_variable
from clpfd.machine.machine import Machine
from clpfd.store.domain import interval
from clpfd.store.integers import times
from clpfd.store.store import POLL_MASK
from clpfd.store.variable import IntVar
from clpfd.terms.checks import wrong_type
from clpfd.terms.errors import PrologError, domain_error, type_error
from clpfd.terms.names import MINUS, NEGATION, PLUS, TIMES
from clpfd.terms.term import CONS, Functor, Struct, Term, Var, deref, functor
from clpfd.terms.walks import is_cyclic

RDIV: Final = functor("rdiv", 2)
# #(X) and ?(X) say that X is an integer, not an expression.
MARKS: Final = (functor("#", 1), functor("?", 1))
OPERATIONS: Final[dict[Functor, Operation]] = {
    functor(operation.name, operation.arity): operation
    for operation in [
        PRODUCT,
        QUOTIENT,
        DIV,
        MOD,
        REM,
        POWER,
        ABSOLUTE,
        SIGN,
        MINIMUM,
        MAXIMUM,
        *BIT_OPERATIONS,
    ]
}
_EXACT_QUOTIENT: Final = Operation("rdiv")  # never applied: it becomes // and rem
_QUICK_DEPTH: Final = 16
_EXPANDED_DEPTH: Final = 8  # of a sum that is taken apart by recursion, with no poll


def ground_value(term: Term, depth: i64 = _QUICK_DEPTH) -> int | None:
    """The value of a small, ground, defined expression. Programs use #= for most of their arithmetic."""
    term = deref(term)
    if isinstance(term, int):
        return term
    if not isinstance(term, Struct) or depth == 0 or term.functor.arity == 0:
        return None
    x = ground_value(term.first, depth - 1)
    if x is None:
        return None
    y = x if term.functor.arity == 1 else ground_value(term.second, depth - 1)
    if y is None:
        return None
    if term.functor is PLUS:
        return x + y
    if term.functor is MINUS:
        return x - y
    if term.functor is NEGATION:
        return -x
    operation = OPERATIONS.get(term.functor)
    return operation.apply(x, y) if operation is not None and _can_fold(operation, x, y) else None


def watch_walk(machine: Machine, term: Term, steps: i64) -> None:
    """Let a long walk over a term be interrupted, and end it if the term is cyclic."""
    if steps & POLL_MASK == 0:
        machine.poll()
        if steps == POLL_MASK + 1 and is_cyclic(term):
            raise type_error("acyclic_term", term)


def _can_fold(operation: Operation, x: int, y: int) -> bool:
    return operation.is_defined(x, y) and operation.growth(x, y) <= MAX_TABLE_BITS


@final
class _Task:
    """Add factor * term to a form; or, once its operands' forms are done, factor * operation(operands)."""

    def __init__(self, term: Term, factor: int, target: LinearForm) -> None:
        self.term: Final = term
        self.factor: Final = factor
        self.target: Final = target
        self.operation: Operation | None = None
        self.operands: list[LinearForm] | None = None


@final
class Linearizer:
    """Serves one constraint. It posts the parts, and leaves them for the caller to settle."""

    def __init__(self, machine: Machine, reified: bool = False) -> None:
        self.machine: Final = machine
        self.reified: Final = reified
        self.variables: Final[dict[IntVar, None]] = {}  # the program's own, in order
        self.steps: Final[list[Step]] = []
        # If reified: truth values that all are 1 exactly when the expression is defined.
        self.conditions: Final[list[IntVar]] = []
        self._tasks: Final[list[_Task]] = []

    def difference(self, left: Term, right: Term) -> LinearForm:
        form = LinearForm()
        self.add(form, left, 1)
        self.add(form, right, -1)
        return form

    def add(self, form: LinearForm, term: Term, factor: int) -> None:
        tasks = self._tasks
        self._expand(term, factor, form)
        count: i64 = 0
        while tasks:
            count += 1
            watch_walk(self.machine, term, count)
            task = tasks.pop()
            operation, operands = task.operation, task.operands
            if operands is None:
                self._expand(task.term, task.factor, task.target)
            elif operation is None:
                task.target.add_form(self._apply_added(task.term, operands), task.factor)
            elif operation is _EXACT_QUOTIENT:
                task.target.add_form(self._divide_exactly(operands[0], operands[1]), task.factor)
            elif operation is PRODUCT:
                task.target.add_form(self._multiply(operands), task.factor)
            else:
                task.target.add_form(self._apply(operation, operands[0], operands[-1]), task.factor)

    def _expand(self, term: Term, factor: int, form: LinearForm, depth: i64 = _EXPANDED_DEPTH) -> None:
        term = deref(term)
        if isinstance(term, int):
            form.constant += times(factor, term)
        elif isinstance(term, Var):
            var = constrain(self.machine, term)
            self.variables[var] = None
            form.add(var, factor)
        elif not isinstance(term, Struct):
            raise _not_an_expression(term)
        elif depth == 0:
            self._tasks.append(_Task(term, factor, form))
        elif term.functor is PLUS or term.functor is MINUS:
            waiting = len(self._tasks)
            self._expand(term.first, factor, form, depth - 1)
            factor = factor if term.functor is PLUS else -factor
            if len(self._tasks) == waiting:
                self._expand(term.second, factor, form, depth - 1)
            else:  # it must wait for what is left of the first
                self._tasks.insert(waiting, _Task(term.second, factor, form))
        elif term.functor is TIMES and isinstance(weight := deref(term.first), int):
            self._expand(term.second, times(factor, weight), form, depth - 1)
        elif term.functor is NEGATION or term.functor is COMPLEMENT:
            form.constant -= factor if term.functor is COMPLEMENT else 0
            self._expand(term.first, -factor, form, depth - 1)
        elif term.functor in MARKS:
            marked = deref(term.first)
            if not isinstance(marked, (int, Var)):
                raise wrong_type("integer", marked)
            self._tasks.append(_Task(marked, factor, form))
        else:
            self._expand_operation(term, factor, form)

    def _expand_operation(self, term: Struct, factor: int, form: LinearForm) -> None:
        operation = _EXACT_QUOTIENT if term.functor is RDIV else OPERATIONS.get(term.functor)
        if operation is None and added_function(term.functor) is None:
            raise _not_an_expression(term)
        arguments = term.args()
        if operation is PRODUCT:
            arguments = []
            for argument in self._factors(term):
                if isinstance(argument, int):
                    factor = times(factor, argument)
                else:
                    arguments.append(argument)
            if len(arguments) <= 1:
                self._tasks.append(_Task(arguments[0] if arguments else 1, factor, form))
                return
        task = _Task(term, factor, form)
        task.operation = operation
        task.operands = operands = [LinearForm() for _ in arguments]
        self._tasks.append(task)
        for index in range(len(arguments) - 1, -1, -1):
            self._tasks.append(_Task(arguments[index], 1, operands[index]))

    def _factors(self, product: Term) -> list[Term]:
        factors: list[Term] = []
        pending = [product]
        count: i64 = 0
        while pending:
            count += 1
            watch_walk(self.machine, product, count)
            term = deref(pending.pop())
            if isinstance(term, Struct) and term.functor is TIMES:
                pending.append(term.second)
                pending.append(term.first)
            else:
                factors.append(term)
        return factors

    def _multiply(self, factors: list[LinearForm]) -> LinearForm:
        """A repeated factor becomes a power, which can be solved as a root."""
        groups: dict[object, list[LinearForm]] = {}
        for form in factors:
            groups.setdefault((frozenset(form.coefficients.items()), form.constant), []).append(form)
        product = LinearForm(1)
        for group in groups.values():
            power = group[0] if len(group) == 1 else self._apply(POWER, group[0], LinearForm(len(group)))
            if not product.coefficients:
                product = power.scaled(product.constant)
            elif not power.coefficients:
                product = product.scaled(power.constant)
            else:
                product = self._apply(PRODUCT, product, power)
        return product

    def _divide_exactly(self, left: LinearForm, right: LinearForm) -> LinearForm:
        store = self.machine.store
        remainder = variable_for(store, self._apply(REM, left, right))
        is_exact = new_truth(store) if self.reified else store.constant(1)
        store.post(Membership(remainder, interval(0, 0), is_exact, True))
        self.conditions.append(is_exact)
        return self._apply(QUOTIENT, left, right)

    def _apply(self, operation: Operation, left: LinearForm, right: LinearForm) -> LinearForm:
        if (
            not left.coefficients
            and not right.coefficients
            and _can_fold(operation, left.constant, right.constant)
        ):
            return LinearForm(operation.apply(left.constant, right.constant))
        store = self.machine.store
        x = variable_for(store, left)
        y = x if right is left else variable_for(store, right)
        if self.reified:
            x, y = make_total(store, operation, x, y, self.conditions)
        result = apply_function(store, operation, x, y)
        self.steps.append(Step(result, operation, left, right))
        return form_of(result)

    def _apply_added(self, term: Term, operands: list[LinearForm]) -> LinearForm:
        """A function that the Python program has added."""
        assert isinstance(term, Struct)
        function = added_function(term.functor)
        assert function is not None
        return apply_external(self.machine.store, term.functor.name.name, function, operands)


def _not_an_expression(term: Term) -> PrologError:
    return domain_error("clpfd_expression", term, expression_hint(term))


def variable_arg(machine: Machine, term: Term) -> IntVar:
    """The store's variable for a variable, an integer or an expression. The caller settles."""
    term = deref(term)
    if isinstance(term, Var):
        return constrain(machine, term)
    if isinstance(term, int):
        return machine.store.constant(term)
    if not is_expression(term):
        if isinstance(term, Struct) and term.functor is CONS:
            raise type_error("integer", term, "a list of lists must be made flat first, as by append/2")
        raise wrong_type("integer", term)
    form = LinearForm()
    Linearizer(machine).add(form, term, 1)
    var = variable_for(machine.store, form)
    prolog_variable(machine, var)  # so that the store knows that it may be read
    return var


def is_expression(term: Term) -> bool:
    if isinstance(term, (int, Var)):
        return True
    pending: list[Term] = [term]
    seen: set[Struct] = set()
    while pending:
        part = deref(pending.pop())
        if isinstance(part, Struct):
            name = part.functor
            is_built_in = name in OPERATIONS or name in (PLUS, MINUS, NEGATION) or name in MARKS
            if not is_built_in and added_function(name) is None:
                return False
            if part not in seen:
                seen.add(part)
                pending += part.args()
        elif not isinstance(part, (int, Var)):
            return False
    return True
