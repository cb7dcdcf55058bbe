"""What expressions mean, written apart from the product. None stands for undefined."""

import operator
from fractions import Fraction
from math import floor, trunc


def power(x, y):
    if y < 0 and abs(x) != 1:
        return None
    return int(Fraction(x) ** y)


def shift(x, y):
    return floor(x * Fraction(2) ** y)


BINARY = {
    "({} + {})": operator.add,
    "({} - {})": operator.sub,
    "({} * {})": operator.mul,
    "({} // {})": lambda x, y: trunc(Fraction(x, y)) if y else None,
    "({} div {})": lambda x, y: floor(Fraction(x, y)) if y else None,
    "({} rem {})": lambda x, y: x - y * trunc(Fraction(x, y)) if y else None,
    "({} mod {})": lambda x, y: x - y * floor(Fraction(x, y)) if y else None,
    "({} rdiv {})": lambda x, y: x // y if y and x % y == 0 else None,
    "min({}, {})": min,
    "max({}, {})": max,
    "({} /\\ {})": operator.and_,
    "({} \\/ {})": operator.or_,
    "({} xor {})": operator.xor,
}
# These grow too fast for arbitrary right operands.
EXPONENTIAL = {"({} ^ {})": power, "({} << {})": shift, "({} >> {})": lambda x, y: shift(x, -y)}
UNARY = {
    "(-({}))": operator.neg,
    "abs({})": abs,
    "sign({})": lambda x: (x > 0) - (x < 0),
    "(\\({}))": operator.invert,
    "({} ^ 2)": lambda x: x * x,
    "({} ^ 3)": lambda x: x**3,
    "msb({})": lambda x: len(f"{x:b}") - 1 if x > 0 else None,
    "lsb({})": lambda x: f"{x:b}"[::-1].index("1") if x > 0 else None,
    "popcount({})": lambda x: f"{x:b}".count("1"),
}
COMPARISONS = {
    "#=": operator.eq,
    "#\\=": operator.ne,
    "#<": operator.lt,
    "#=<": operator.le,
    "#>": operator.gt,
    "#>=": operator.ge,
}
CONNECTIVES = {
    "#/\\": lambda p, q: p and q,
    "#\\/": lambda p, q: p or q,
    "#\\": operator.ne,
    "#==>": operator.le,
    "#<==": operator.ge,
    "#<==>": operator.eq,
}
