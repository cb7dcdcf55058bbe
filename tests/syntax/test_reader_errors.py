"""Syntax errors say where the fault is, what caused it and how to mend it."""

import pytest

from clpfd.syntax.errors import ReadError
from clpfd.syntax.operators import Operators
from clpfd.syntax.reader import Reader, read_term
from clpfd.syntax.writer import write_term
from clpfd.terms.term import atom


def read_all(text):
    """The clauses as text, and the errors."""
    operators = Operators()
    reader = Reader(text, operators, "file.pl")
    clauses, errors = [], []
    while True:
        try:
            result = reader.read()
        except ReadError as error:
            errors.append(error)
            continue
        if result is None:
            return clauses, errors
        clauses.append(write_term(result.term, operators, quoted=True))


@pytest.mark.parametrize(
    ("text", "line", "column", "advice"),
    [
        ("p :- write(‘hello’).", 1, 12, "curly quote; type a straight '"),
        ("p :- write(“a b”).", 1, 12, 'curly quote; type a straight "'),
        ("p(X) :- X ≠ 1.", 1, 11, "write #\\="),
        ("p(X) :- X #≠ 1.", 1, 12, "write #\\="),
        ("p(X) :- X ≤ 1.", 1, 11, "write #=<"),
        ("p(X) :- X ≥ 1.", 1, 11, "write #>="),
        ("p(X) :- X #= 3 – 1.", 1, 16, "long dash"),
        ("p(X) :- X #= −1.", 1, 14, "long dash"),
        ("p(X) :- X in 1…9.", 1, 15, "write .."),
        ("p(X) :- X #<= 1.", 1, 11, "write #=<"),
        ("p(X) :- X#<=(1).", 1, 10, "write #=<"),
        ("p(X) :- X #!= 1.", 1, 11, "write #\\="),
        ("p(X) :- X != 1.", 1, 11, "!= is not an operator"),
        ("p(X) :- X <= 1.", 1, 11, "write =<"),
        ("p(X) :- X#=-1.", 1, 10, "space missing"),
        ("p(X) :- X in -5..-1.", 1, 16, "..- is not an operator; is a space missing"),
        ("p(a)\np(b).", 1, 5, "missing full stop"),
        ("p :-\n    a,\n    b % last\n\nq :- c.", 3, 6, "missing full stop"),
        (":- use_module(a)\n:- dynamic b/1.", 1, 17, "missing full stop"),
        ("p :-\n    a\n    b.", 2, 6, "missing comma"),
        ("p :- a,\nq :- b.", 1, 7, "should be a full stop"),
        ("p(a).p(b).", 1, 5, "needs a space"),
        ("p (a).", 1, 2, "no space may come"),
        ("Parent(a).", 1, 1, "small letter"),
        ("p(a, [b).", 1, 8, "expected ]"),
        ("p(f(0'), a).", 1, 2, "no matching )"),
        ("p(a)).", 1, 5, "closes no bracket"),
        ("p([a,]).", 1, 6, "expected a term"),
        ("p :- a, .", 1, 9, "expected a term"),
        ("p([a|b,c]).", 1, 7, "only one term"),
        ("p(X) :- X = a = b.", 1, 15, "priority clash"),
        ("p('C:\\data').", 1, 6, "write \\\\ for a backslash"),
        ("p('\\xD800\\').", 1, 4, "no character"),
        ("p(1.0e999).", 1, 3, "too large"),
        ("p(8'9).", 1, 3, "base 8"),
        ("p(\x01).", 1, 3, "U+0001"),
        ("p('open).", 1, 3, "never closed"),
        ("p('open).\nq('shut').", 1, 3, "not closed on its line"),
    ],
)
def test_one_error_names_the_cause_and_reading_goes_on(text, line, column, advice):
    clauses, errors = read_all(f"{text}\nnext.\n")

    assert [(error.line, error.column) for error in errors] == [(line, column)]
    assert advice in errors[0].message
    assert clauses[-1] == "next"


def test_an_error_shows_the_line_with_a_caret():
    _, (error,) = read_all("ok.\n\tp(日本 b).\n")

    assert error.render().splitlines() == [
        "file.pl:2:7: syntax error: expected an operator or a comma before this",
        "     p(日本 b).",
        "            ^",
    ]


def test_a_long_line_is_cut_around_the_fault():
    _, (error,) = read_all("p([" + "a," * 5000 + "b c" + ",a" * 5000 + "]).")

    _, shown, caret = error.render().splitlines()
    assert len(shown) < 160
    assert shown[caret.index("^")] == "c"


@pytest.mark.parametrize("text", ["p(a)", "p :-", "p(a,", "p('a. ", "p(a). /* b", "p([a"])
def test_text_that_stops_early_is_incomplete(text):
    assert read_all(text)[1][0].incomplete


@pytest.mark.parametrize("text", ["p(a.", "a b.", "p :- .", "p)."])
def test_a_faulty_clause_with_its_full_stop_is_complete(text):
    assert not read_all(text)[1][0].incomplete


def test_a_declared_unicode_operator_is_not_blamed():
    operators = Operators()
    operators.add(700, "xfx", atom("≠"))

    assert write_term(read_term("a ≠ b", operators).term, operators, ignore_ops=True) == "≠(a,b)"
    with pytest.raises(ReadError, match="expected an operator"):
        read_term("a ≠ b c", operators)


@pytest.mark.parametrize("text", ["", "% nothing", "a. b"])
def test_read_term_wants_exactly_one_term(text):
    with pytest.raises(ReadError):
        read_term(text, Operators())
