"""Arithmetic as other Prolog systems do it. Only the functions that differ are here."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, Final, final

from clpfd.arithmetic.evaluation import apply_binary, apply_function, function_named, value_of
from clpfd.arithmetic.scope import generator
from clpfd.terms.checks import bound_arg, integer_arg, list_arg, wrong_type
from clpfd.terms.errors import SLASH, domain_error, resource_error, type_error
from clpfd.terms.names import MAX, MIN, MINUS, PLUS, TIMES
from clpfd.terms.term import (
    CONS,
    NIL,
    Atom,
    Functor,
    Struct,
    Term,
    atom,
    deref,
    from_args,
    functor,
    make_list,
)
from clpfd.terms.walks import PATIENCE, SAFE_DEPTH, is_cyclic

_SUBSCRIPT: Final = functor("subscript", 2)
_RANGE: Final = functor("..", 2)
_ALL: Final = atom("*")
# Functions of a collection, each with the function of two numbers that it folds.
_FOLDS: Final = {functor("sum", 1): PLUS, functor("min", 1): MIN, functor("max", 1): MAX}


@final
class Arithmetic:
    def __init__(self, functions: dict[Functor, Callable[..., Term]], has_arrays: bool) -> None:
        self.functions: Final = functions
        self.has_arrays: Final = has_arrays

    def result(self, term: Term, depth: int = 0) -> Term:
        """What is/2 gives. The element of an array need not be a number."""
        term = deref(term)
        if not (self.has_arrays and isinstance(term, Struct) and term.functor is _SUBSCRIPT):
            return self.number(term, depth)
        array = deref(term.first)
        if isinstance(array, Struct) and array.functor is _SUBSCRIPT:
            array = self.result(array, _deeper(depth))
        return self._select(array, list_arg(term.second), _deeper(depth))

    def number(self, term: Term, depth: int = 0) -> Term:
        """The four operations of school are most of what is not small, and need no stack."""
        term = deref(term)
        if isinstance(term, (int, float)):
            return term
        if not isinstance(term, Struct) or depth >= SAFE_DEPTH // 2:
            return self._with_stack(term, depth)
        name = term.functor
        if not (name is PLUS or name is MINUS or name is TIMES or name is SLASH):
            return self._with_stack(term, depth)
        left, right = self.number(term.first, depth + 1), self.number(term.second, depth + 1)
        return _divide(left, right) if name is SLASH else apply_binary(name, left, right)

    def _with_stack(self, term: Term, depth: int) -> Term:
        """A functor among the tasks is applied to the values on top."""
        values: list[Term] = []
        tasks: list[object] = [term]
        steps = 0
        while tasks:
            steps += 1
            if steps == PATIENCE and is_cyclic(term):
                raise type_error("expression", term, "the term is cyclic")
            task = deref(tasks.pop())
            if isinstance(task, Functor):
                start = len(values) - task.arity
                own = self.functions.get(task)
                values[start:] = [own(*values[start:]) if own else apply_function(task, values[start:])]
            elif isinstance(task, Atom) and task.functor(0) in self.functions:
                tasks.append(task.functor(0))
            elif isinstance(task, Struct) and task.functor is not CONS:
                tasks += self._tasks(task, depth)
            else:
                values.append(value_of(task))
        return values[0]

    def _tasks(self, term: Struct, depth: int) -> list[object]:
        name = term.functor
        if self.has_arrays and name is _SUBSCRIPT:
            return [self.result(term, depth)]
        if self.has_arrays and name in _FOLDS:
            items = self._members(term.first, depth) or [0 if _FOLDS[name] is PLUS else NIL]
            return [*[_FOLDS[name]] * (len(items) - 1), *items]
        if name not in self.functions:
            function_named(name)
        return [name, *reversed(term.args())]

    def _members(self, collection: Term, depth: int) -> list[Term]:
        """Those of a list, an array or a part of one, however they nest."""
        found: list[Term] = []
        later = [bound_arg(collection)]
        if is_cyclic(collection):
            raise type_error("acyclic_term", collection)
        while later:
            item = deref(later.pop())
            if isinstance(item, Struct) and item.functor is _SUBSCRIPT:
                later.append(self.result(item, depth))
            elif isinstance(item, Struct) and (item.functor is CONS or item.functor.name is NIL):
                later += item.args()
            elif item is not NIL:
                found.append(item)
        return found

    def _select(self, array: Term, indexes: list[Term], depth: int) -> Term:
        """From..To selects a list, and * an array."""
        for position, index in enumerate(indexes):
            whole = deref(array)
            if not isinstance(whole, Struct):
                raise wrong_type("array", whole)
            is_range = isinstance(index, Struct) and index.functor is _RANGE
            if not is_range and index is not _ALL:
                array = _element(whole, integer_arg(self.number(index, depth)))
                continue
            ends: list[Term] = index.args() if isinstance(index, Struct) else [1, whole.functor.arity]
            first, last = [integer_arg(self.number(end, depth)) for end in ends]
            rest = indexes[position + 1 :]
            parts = [self._select(_element(whole, at), rest, _deeper(depth)) for at in range(first, last + 1)]
            return make_list(parts) if is_range else from_args(NIL, parts)
        return deref(array)


def _deeper(depth: int) -> int:
    if depth == SAFE_DEPTH:
        raise resource_error("nesting", "the subscripts are nested too deeply")
    return depth + 1


def _element(array: Struct, index: int) -> Term:
    items = list_arg(array) if array.functor is CONS else None
    size = array.functor.arity if items is None else len(items)
    if not 1 <= index <= size:
        raise domain_error("array_index", index, f"the subscripts here are 1..{size}")
    return array.arg(index - 1) if items is None else items[index - 1]


def _apply(name: str, *values: Term) -> Any:
    return apply_function(functor(name, len(values)), list(values))


def _divide(left: Term, right: Term) -> Term:
    quotient = apply_binary(SLASH, left, right)
    return quotient if isinstance(quotient, float) else _apply("float", quotient)


def _float_power(base: Term, exponent: Term) -> Term:
    return _apply("float", _apply("**", _apply("float", base), exponent))


def _keeping_type(name: str) -> Callable[[Term], Term]:
    def rounded(value: Term) -> Term:
        return float(_apply(name, value)) if isinstance(value, float) and math.isfinite(value) else value

    return rounded


def _exact_integer(value: Term) -> Term:
    whole = _apply("truncate", value)
    if whole != value:
        raise type_error("integer", value, "round it first, or use fix/1")
    return whole


_FLOATING: Final = Arithmetic(
    {
        SLASH: _divide,
        functor("**", 2): _float_power,
        functor("exp", 2): _float_power,
        functor("integer", 1): lambda value: _apply("truncate", value),
        functor("\\", 2): lambda left, right: _apply("xor", left, right),
    },
    False,
)
_ECLIPSE: Final = Arithmetic(
    {
        SLASH: _divide,
        **{functor(name, 1): _keeping_type(name) for name in ("round", "floor", "ceiling", "truncate")},
        functor("integer", 1): _exact_integer,
        functor("fix", 1): lambda value: _apply("truncate", value),
        functor("ln", 1): lambda value: _apply("log", value),
        functor("sgn", 1): lambda value: int(_apply("sign", value)),
        functor("sqr", 1): lambda value: _apply("*", value, value),
        functor("random", 0): lambda: generator().randrange(1 << 31),
        functor("frandom", 0): lambda: generator().random(),
    },
    True,
)
ARITHMETICS: Final = {"sicstus": _FLOATING, "gnu": _FLOATING, "scryer": _FLOATING, "eclipse": _ECLIPSE}
