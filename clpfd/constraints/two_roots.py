"""Equations between functions of two roots. Their pairs say whether they are functional."""

from __future__ import annotations

from clpfd.constraints.linear_form import LinearForm
from clpfd.store.domain import of_rising
from clpfd.store.elimination import can_afford, eliminate_by_pairs, goes_first, make_affine
from clpfd.store.integers import times
from clpfd.store.propagator import TABLE_LIMIT, Propagator
from clpfd.store.store import Store
from clpfd.store.variable import IntVar


def eliminate_through_shadows(store: Store, equation: Propagator, form: LinearForm) -> bool:
    """Eliminate with a linear equation that has a shadow, if it is functional and has two roots."""
    shadow = next(holder for holder in form.coefficients if holder.table is not None)
    root = shadow.root()
    near, far = LinearForm(-form.constant), LinearForm()
    for holder, coefficient in form.coefficients.items():
        if holder.root() is root:
            near.add(holder, -coefficient)
        else:
            far.add(holder, coefficient)
    if len(near.coefficients) == len(far.coefficients) == 1:
        ((other, sign),) = list(far.coefficients.items())
        one_to_one = shadow.size() == root.size()
        may_go = other.table is None and abs(sign) == 1 and (not one_to_one or goes_first(other, root))
        if may_go and can_afford(store, other, root):
            store.entail(equation)
            scale, offset = sign * near.coefficients[shadow], sign * near.constant
            return make_affine(store, other, scale, shadow, offset, one_to_one)
    if not store.pays(store.tables, root.size()):
        return True
    return keep_equal(store, equation, root, tabulate(near, root), far)


def tabulate(form: LinearForm, root: IntVar) -> dict[int, int]:
    """A form on one star, as a function of its root."""
    function: dict[int, int] = {}
    for value in root.values():
        total = form.constant
        for holder, coefficient in form.coefficients.items():
            total += times(coefficient, holder.from_root(value))
        function[value] = total
    return function


def keep_equal(
    store: Store, constraint: Propagator, root: IntVar, function: dict[int, int], far: LinearForm
) -> bool:
    """Absorb a constraint that says function[root] = far, if that is functional. `far` is on one star."""
    xs: list[int] = []
    ys: list[int] = []
    holders = far.holders()
    if not holders or holders[0].root() is root:
        wanted = tabulate(far, root)
        kept = [value for value, image in function.items() if image == wanted[value]]
        return store.absorb(constraint) and store.restrict(root, of_rising(kept))
    other = holders[0].root()
    if len(holders) == 1 and holders[0] is other:
        scale = far.coefficients[other]
        for value, image in function.items():
            if (image - far.constant) % scale == 0 and other.contains((image - far.constant) // scale):
                xs.append(value)
                ys.append((image - far.constant) // scale)
    elif not store.pays(store.tables, other.size()):
        return True
    else:
        by_image: dict[int, list[int]] = {}
        for value, image in tabulate(far, other).items():
            by_image.setdefault(image, []).append(value)
        for value, image in function.items():
            for partner in by_image.get(image, []):
                xs.append(value)
                ys.append(partner)
            if len(xs) > TABLE_LIMIT:  # more pairs than either root has values
                return True
    outcome = eliminate_by_pairs(store, root, other, xs, ys)
    return outcome is None or (outcome and store.absorb(constraint))
