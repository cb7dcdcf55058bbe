"""Keys for dictionaries, by which terms are equal if they differ only in the names of their variables."""

from __future__ import annotations

from collections import deque
from typing import Final, cast, final

from mypy_extensions import i64

from clpfd.terms.errors import type_error
from clpfd.terms.order import same_atomic
from clpfd.terms.polling import poll
from clpfd.terms.term import Atom, Functor, Struct, Term, Var, from_args, term_at
from clpfd.terms.walks import is_cyclic, term_variables

_SUSPICIOUS_SIZE: Final = 1 << 17  # a term with this many symbols is checked for a cycle
_HASH_MASK: Final = (1 << 42) - 1
_HASH_FACTOR: Final = 1_000_003
# The symbol for a variable is its number, in a tuple.
_FIRST_NUMBERS: Final = list[Term]((number,) for number in range(16))


@final
class VariantKey:
    def __init__(self, symbols: list[Term], code: i64) -> None:
        self.symbols: Final = symbols  # level by level; a reader's key has spare room after them
        self.size: i64 = len(symbols)
        self.code = code

    def __hash__(self) -> int:
        return int(self.code & 0x3FFFFFFF)  # a browser has 32-bit hashes

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, VariantKey) or self.size != other.size:
            return False
        for place in range(self.size):
            own, given = self.symbols[place], other.symbols[place]
            if not (own is given or same_atomic(own, given) or (isinstance(own, tuple) and own == given)):
                return False
        return True

    def copy(self) -> VariantKey:
        return VariantKey(self.symbols[: self.size], self.code)

    def term(self) -> Term:
        """One that has this key."""
        variables: dict[object, Var] = {}
        terms: deque[Term] = deque()
        for item in reversed(self.symbols):
            if isinstance(item, Functor):
                terms.append(from_args(item.name, [terms.popleft() for _ in range(item.arity)][::-1]))
            else:
                terms.append(variables.setdefault(item, Var()) if isinstance(item, tuple) else item)
        return terms[0]


@final
class KeyReader:
    """Looking a term up takes no memory, as each key is read into the same place. Store a copy."""

    def __init__(self) -> None:
        self._key: Final = VariantKey([], 0)
        self._variables: Final[list[Term]] = []
        self._count: i64 = 0
        self.met_attributes = False

    def read(self, term: Term) -> VariantKey:
        """Meanwhile each variable is bound to its symbol."""
        self.met_attributes = False
        try:
            self._list_symbols(term, self._key.symbols)
        finally:
            while self._count > 0:
                self._count -= 1
                cast(Var, self._variables[self._count]).ref = None
                self._variables[self._count] = None
        return self._key

    def _list_symbols(self, term: Term, symbols: list[Term]) -> None:
        size = _put(symbols, 0, term)
        place: i64 = 0
        code: i64 = 0
        next_check: i64 = _SUSPICIOUS_SIZE
        while place < size:
            item = term_at(symbols, place)
            if isinstance(item, Struct):
                symbols[place], own = item.functor, item.functor.code
                for index in range(item.functor.arity):
                    size = _put(symbols, size, item.arg(index))
            elif isinstance(item, Var):
                symbols[place], own = self._number(item), self._count
            else:
                symbols[place], own = item, item.code if isinstance(item, Atom) else _hash_of(item)
            code = (code * _HASH_FACTOR + (own & _HASH_MASK)) & _HASH_MASK
            place += 1
            if size >= next_check:
                poll()
                if next_check == _SUSPICIOUS_SIZE and is_cyclic(term):
                    raise type_error("acyclic_term", term)
                next_check += _SUSPICIOUS_SIZE
        self._key.size, self._key.code = size, code

    def _number(self, var: Var) -> Term:
        count = self._count
        self._count = _put(self._variables, count, var)
        self.met_attributes = self.met_attributes or var.attributes is not None
        var.ref = _FIRST_NUMBERS[count] if count < len(_FIRST_NUMBERS) else (count,)
        return var.ref


def _put(items: list[Term], size: i64, item: Term) -> i64:
    """Add an item after so many. Gives their new number."""
    if size < len(items):
        items[size] = item
    else:
        items.append(item)
    return size + 1


def _hash_of(symbol: Term) -> i64:
    if isinstance(symbol, float) and symbol != symbol:
        return 0  # Python gives each NaN a hash of its own
    code: i64 = symbol if isinstance(symbol, int) and symbol.bit_length() < 62 else hash(symbol)
    return code ^ code >> 31


def variant_key(term: Term) -> VariantKey:
    return KeyReader().read(term)


def identity_key(term: Term) -> object:
    """Equal only for identical terms, with the same variables in the same places."""
    return (variant_key(term), *term_variables(term))
