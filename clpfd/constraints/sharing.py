"""One function of the same arguments is one variable: A #= X*Y, B #= Y*X gives A #= B.

Each function is filed under its name and arguments, and filed again whenever those change.
"""

from __future__ import annotations

from typing import cast

from clpfd.constraints.equation import post_implied
from clpfd.constraints.linear_form import LinearForm
from clpfd.store.events import SAME_FUNCTION
from clpfd.store.propagator import ENTAILED, Propagator
from clpfd.store.store import Store
from clpfd.store.variable import IntVar


def identity(var: IntVar, sign: int = 1) -> object:
    """Equal for two variables, each times a sign, if the store knows that they are equal."""
    if var.is_fixed():
        return sign * var.value()
    return (var.holder(), sign * var.scale, sign * var.offset)


def magnitude(var: IntVar) -> object:
    """Equal for a variable and its negation."""
    return frozenset([identity(var), identity(var, -1)])


def in_any_order(variables: list[IntVar]) -> object:
    counts: dict[object, int] = {}
    for var in variables:
        key = identity(var)
        counts[key] = counts.get(key, 0) + 1
    return frozenset(counts.items())


def keeper(arguments: list[IntVar]) -> IntVar | None:
    """The holder on which a function is filed, whatever the order. So the file goes when its variables do."""
    chosen: IntVar | None = None
    for var in arguments:
        if not var.is_fixed() and (chosen is None or id(var.holder()) < id(chosen)):
            chosen = var.holder()
    return chosen


def share(
    store: Store, function: Propagator, key: object, arguments: list[IntVar], result: LinearForm
) -> bool | None:
    """Replace a function by an equation, if another has the same key. None if there is no other."""
    holder = keeper(arguments)
    if holder is None:
        return None
    memo = holder.own_memo(store.trail)
    filed = memo.get(key)
    if filed is not None:
        twin, known = cast("tuple[Propagator, LinearForm]", filed)
        if twin is function:
            return None
        if twin.state != ENTAILED and all(_is_kept_up(var.holder()) for var in known.coefficients):
            store.entail(function)
            difference = result.scaled(1).add_form(known, -1)
            return post_implied(store, [function, twin], [difference], SAME_FUNCTION)
    memo.put(store.trail, key, (function, result))
    return None


def _is_kept_up(holder: IntVar) -> bool:
    return holder.table is None or holder.table.is_live()


def is_named_truth(truth: IntVar) -> bool:
    """Only those are shared. The parts of formulas stay apart, so that answers show each formula whole."""
    return not truth.is_fixed() and not truth.holder().is_hidden
