"""Partial functions under reification, where an undefined expression makes its comparison false."""

from __future__ import annotations

from clpfd.constraints.connective import Connective
from clpfd.constraints.equation import variable_for
from clpfd.constraints.functions.bitwise import BitIndex
from clpfd.constraints.functions.division import Division
from clpfd.constraints.functions.function import apply_function
from clpfd.constraints.functions.magnitudes import is_natural
from clpfd.constraints.functions.operation import Operation
from clpfd.constraints.functions.piecewise import MAXIMUM
from clpfd.constraints.functions.power import POWER
from clpfd.constraints.functions.product import PRODUCT
from clpfd.constraints.linear_form import LinearForm
from clpfd.constraints.membership import Membership
from clpfd.store.domain import BOOLEAN, Domain, at_least, interval, of_rising
from clpfd.store.store import Store
from clpfd.store.variable import IntVar


def new_truth(store: Store) -> IntVar:
    truth = store.new_var(True)
    store.restrict(truth, BOOLEAN)
    return truth


def make_total(
    store: Store, operation: Operation, x: IntVar, y: IntVar, conditions: list[IntVar]
) -> tuple[IntVar, IntVar]:
    """Arguments that are x and y where the operation is defined, and harmless elsewhere.

    Whether it is defined is added to `conditions`.
    """
    if isinstance(operation, Division) and y.contains(0):
        defined = _is_in(store, y, interval(0, 0).complement())
        conditions.append(defined)
        return x, variable_for(store, LinearForm(1).add(y, 1).add(defined, -1))
    if operation is POWER and not is_natural(y):
        defined = new_truth(store)
        natural_exponent, unit_base = _is_in(store, y, at_least(0)), _is_in(store, x, of_rising([-1, 1]))
        store.post(Connective("#\\/", natural_exponent, unit_base, defined))
        conditions.append(defined)
        return x, apply_function(store, PRODUCT, y, defined)
    if isinstance(operation, BitIndex):
        conditions.append(_is_in(store, x, at_least(1)))
        positive = apply_function(store, MAXIMUM, x, store.constant(1))
        return positive, positive
    return x, y


def _is_in(store: Store, var: IntVar, domain: Domain) -> IntVar:
    truth = new_truth(store)
    store.post(Membership(var, domain, truth, True))
    return truth
