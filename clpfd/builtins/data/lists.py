"""The list predicates that programs call most. The others are in the library's lists.pl."""

from __future__ import annotations

from typing import Final

from mypy_extensions import i64

from clpfd.arithmetic.evaluation import evaluate
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.terms.checks import integer_arg, list_arg, typed_list_arg
from clpfd.terms.errors import type_error
from clpfd.terms.names import MAX, MIN, PLUS
from clpfd.terms.order import are_alike, sort_by_keys
from clpfd.terms.term import CONS, NIL, Struct, Term, Var, atom, cons, deref, make_list, split_list
from clpfd.terms.walks import is_cyclic

TOPIC: Final = Topic("Lists", __name__)

# A list may be cyclic or made on demand, so loops over one look for interrupts and limits this often.
_POLL_MASK: Final = 4095
_STEPS_BEFORE_CYCLE_CHECK: Final = 1 << 17


@TOPIC.builtin("flatten(+Nested, -Flat)")
def flatten(machine: Machine, nested: Term, flat: Term) -> bool:
    """Flat holds everything in Nested that is not itself a list, from left to right.

    ?- flatten([a, [b, [c]], []], Flat).
    Flat = [a, b, c].
    """
    items: list[Term] = []
    pending: list[Term] = [nested]
    steps: i64 = 0
    while pending:
        term = deref(pending.pop())
        if isinstance(term, Struct) and term.functor is CONS:
            pending.append(term.second)
            pending.append(term.first)
            steps += 1
            if steps & _POLL_MASK == 0:
                machine.poll()
                if steps == _STEPS_BEFORE_CYCLE_CHECK and is_cyclic(nested):
                    raise type_error("acyclic_term", nested)
        elif term is not NIL:
            items.append(term)
    return machine.unify(flat, make_list(items))


@TOPIC.builtin("numlist(+Low, +High, -List)")
def numlist(machine: Machine, low: Term, high: Term, numbers: Term) -> bool:
    """List is the integers from Low to High. Fails if there are none.

    ?- numlist(1, 4, List).
    List = [1, 2, 3, 4].
    """
    first, number = integer_arg(low), integer_arg(high)
    machine.runtime.limits.reserve(number - first)
    result: Term = NIL
    while number >= first:
        result = cons(number, result)
        if number & _POLL_MASK == 0:
            machine.poll()
        number -= 1
    return result is not NIL and machine.unify(numbers, result)


@TOPIC.builtin("sum_list(+Numbers, -Sum)")
def sum_list(machine: Machine, numbers: Term, result: Term) -> bool:
    """Sum is the total of Numbers, each evaluated as by is/2."""
    total: Term = 0
    for item in list_arg(numbers):
        if isinstance(item, int) and isinstance(total, int):
            total = total + item
        else:
            total = evaluate(Struct(PLUS, total, item, None))
    return machine.unify(result, total)


@TOPIC.builtin("max_list(+Numbers, -Max)")
def max_list(machine: Machine, numbers: Term, result: Term) -> bool:
    """Max is the largest of Numbers. Fails on the empty list."""
    return numbers is not NIL and machine.unify(result, _extreme(list_arg(numbers), True))


@TOPIC.builtin("min_list(+Numbers, -Min)")
def min_list(machine: Machine, numbers: Term, result: Term) -> bool:
    """Min is the smallest of Numbers. Fails on the empty list."""
    return numbers is not NIL and machine.unify(result, _extreme(list_arg(numbers), False))


def _extreme(items: list[Term], largest: bool) -> Term:
    best = items[0]
    for item in items[1:]:
        if not (isinstance(item, int) and isinstance(best, int)):
            best = evaluate(Struct(MAX if largest else MIN, best, item, None))
        elif (item > best) == largest:
            best = item
    return best


@TOPIC.builtin("list_to_set(+List, -Set)")
def list_to_set(machine: Machine, items: Term, result: Term) -> bool:
    """Set is List without the elements that are identical to an earlier one.

    ?- list_to_set([b, a, b, c, a], Set).
    Set = [b, a, c].
    """
    elements = list_arg(items)
    positions: list[Term] = list(range(len(elements)))
    firsts = set(sort_by_keys(positions, elements, True))
    return machine.unify(result, make_list([item for index, item in enumerate(elements) if index in firsts]))


@TOPIC.builtin("transpose(+Rows, -Columns)")
def transpose(machine: Machine, matrix: Term, result: Term) -> bool:
    """Columns are the columns of a matrix given as a list of equally long Rows.

    ?- transpose([[1, 2, 3], [4, 5, 6]], Columns).
    Columns = [[1, 4], [2, 5], [3, 6]].
    """
    rows = [list_arg(row) for row in typed_list_arg(matrix, atom("list"))]
    width = len(rows[0]) if rows else 0
    if any(len(row) != width for row in rows):
        return False
    columns = [make_list([row[index] for row in rows]) for index in range(width)]
    return machine.unify(result, make_list(columns))


@TOPIC.builtin("$nth(+Base, +Index, ?List, ?Item)")
def nth(machine: Machine, base: Term, index: Term, items: Term, item: Term) -> bool:
    """Item is at a known position. A partial list grows to reach it."""
    skip = integer_arg(index) - integer_arg(base)
    while skip >= 0:
        if isinstance(items, Var):
            machine.runtime.limits.reserve(2 * skip)
            return machine.unify(items, make_list([Var() for _ in range(skip)], cons(item, Var())))
        if not (isinstance(items, Struct) and items.functor is CONS):
            break
        if skip == 0:
            return machine.unify(item, items.first)
        if skip & _POLL_MASK == 0:
            machine.poll()
        items = deref(items.second)
        skip -= 1
    return False


@TOPIC.builtin("$candidate(@Item, ?List, -Next, -Rest)")
def candidate(machine: Machine, item: Term, items: Term, following: Term, rest: Term) -> bool:
    """Next is the first element of List that is not plainly different from Item, and Rest follows it."""
    steps: i64 = 0
    while isinstance(items, Struct) and items.functor is CONS:
        if are_alike(item, items.first):
            return machine.unify(following, items.first) and machine.unify(rest, items.second)
        items = deref(items.second)
        steps += 1
        if steps & _POLL_MASK == 0:
            machine.poll()
            if steps == _STEPS_BEFORE_CYCLE_CHECK and _is_endless(items):
                break
    if isinstance(items, Var):
        return machine.unify(items, cons(following, rest))
    if items is not NIL:
        raise type_error("list", items)
    return False


def _is_endless(items: Term) -> bool:
    end = split_list(items)[1]
    return isinstance(end, Struct) and end.functor is CONS


@TOPIC.builtin("$reverse(@List, -Reversed)")
def reverse(machine: Machine, items: Term, result: Term) -> bool:
    """Fails unless List is a proper list."""
    elements, end = split_list(items)
    backwards: Term = NIL
    for item in elements:
        backwards = cons(item, backwards)
    return end is NIL and machine.unify(result, backwards)


@TOPIC.builtin("$list_end(@List, -End)")
def list_end(machine: Machine, items: Term, end: Term) -> bool:
    return machine.unify(end, split_list(items)[1])
