"""Rows as two's complement numbers, for a builder. A wide sum is added up a column of bits at a time.

Bounds say nothing of low bits, so X xor (X+5) #= 6 would otherwise be refuted value by value.
"""

from __future__ import annotations

from typing import Final

from clpfd.store.builder import Builder
from clpfd.store.propagator import FOLLOWS_ALL
from clpfd.store.rows import FALSE, TRUE, Row, count, negated

_FEW_BITS: Final = 0 if FOLLOWS_ALL else 10  # for which search is as quick with no columns


def bits_of(builder: Builder, row: Row, width: int) -> list[int]:
    """Lowest first: at least `width` truth values, and one for the sign."""
    own = builder.magnitude(row).bit_length()
    if not row.coefficients:
        return [TRUE if row.constant >> place & 1 else FALSE for place in range(max(own, width) + 1)]
    if _key(row) not in builder.bits:
        bits = [builder.new_truth() for _ in range(own + 1)]
        builder.equal(count(bits, [*[1 << place for place in range(own)], -(1 << own)]) - row)
        if own > _FEW_BITS and (row.constant or list(row.coefficients.values()) != [1]):
            _add_up(builder, row, bits)
        builder.bits[_key(row)] = bits
    bits = builder.bits[_key(row)]
    return bits + [bits[-1]] * (width - own)


def has_bits(builder: Builder, var: int) -> bool:
    return _key(Row().add(var, 1)) in builder.bits


def at_most_by_bits(builder: Builder, row: Row, condition: int) -> None:
    """As `Builder.at_most`. A row and its negation share their bits, so an equation makes them all 0."""
    if row.coefficients[min(row.coefficients)] < 0:
        builder.forbid([condition, bits_of(builder, -row, 0)[-1]])
    else:
        bits = bits_of(builder, row, 0)
        for bit in bits[:-1]:
            builder.forbid([condition, bit, negated(bits[-1])])


def _key(row: Row) -> object:
    return frozenset(row.coefficients.items()), row.constant


def _add_up(builder: Builder, row: Row, result: list[int]) -> None:
    columns = [Row(row.constant >> place & 1).add_truth(bit, -1) for place, bit in enumerate(result)]
    for var, coefficient in row.coefficients.items():
        bits = bits_of(builder, Row().add(var, 1), len(result))
        for shift in [shift for shift in range(len(result)) if abs(coefficient) >> shift & 1]:
            for place in range(shift, len(result)):
                columns[place].add_truth(bits[place - shift], 1 if coefficient > 0 else -1)
    carry = Row()
    for column in columns:
        column.add_row(carry, 1)
        carry = builder.new_number(builder.least(column) // 2, builder.most(column) // 2)
        builder.equal(column.add_row(carry, -2))
