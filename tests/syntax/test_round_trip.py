"""What writeq writes reads back as the same term, and any text gives a term or a syntax error."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from clpfd.syntax.errors import ReadError
from clpfd.syntax.grammar import compile_grammar, load_tables, read_grammar
from clpfd.syntax.operators import Operators
from clpfd.syntax.reader import Reader, read_term
from clpfd.syntax.writer import write_term
from clpfd.terms.term import NIL, Struct, Var, atom, compound, cons, from_args, make_list
from clpfd.terms.walks import cycle_entries

OPERATORS = Operators()
for priority, kind, name in [
    (200, "yf", "squared"),
    (150, "xf", "!"),
    (700, "xfx", "is not"),
    (300, "fy", "Very"),
    (650, "xfy", "é"),
]:
    OPERATORS.add(priority, kind, atom(name))

VARIABLES = {Var(): "X", Var(): "_y", Var(): "Ünï"}
NAMES = st.one_of(
    st.sampled_from(sorted(name.name for _, _, name in OPERATORS.entries())),
    st.sampled_from(["-", "+", ",", "|", "[]", "{}", "", ".", "/*", "[|]", "a", "e", "Inf", "x1"]),
    st.text(max_size=3),
).map(atom) | st.just(NIL)
TERMS = st.recursive(
    NAMES | st.integers() | st.floats() | st.text(max_size=3) | st.sampled_from(list(VARIABLES)),
    lambda terms: (
        st.builds(from_args, NAMES, st.lists(terms, max_size=3))
        | st.builds(make_list, st.lists(terms, max_size=3), terms)
    ),
    max_leaves=8,
)
FRAGMENTS = [*"()[]{},|.'\"`\\%_ \n-+aX019e≠’", "0'", "0x", ":-", "/*", "*/", "\\x", "f(", "mod", ". ", "#<="]
SEEDED = settings(derandomize=True, deadline=None, database=None, max_examples=500)


def shape(term, names):
    if isinstance(term, Struct):
        return term.functor, [shape(argument, names) for argument in term.args()]
    if isinstance(term, Var):
        return Var, names[term]
    return (float, repr(term)) if isinstance(term, float) else term


@SEEDED
@given(TERMS, st.booleans(), st.booleans())
def test_quoted_text_reads_back(term, ignore_ops, spacing):
    text = write_term(term, OPERATORS, quoted=True, ignore_ops=ignore_ops, spacing=spacing, names=VARIABLES)

    result = read_term(text, OPERATORS)

    names = {variable: name for name, variable in result.variables.items()}
    assert shape(result.term, names) == shape(term, VARIABLES), text


@SEEDED
@given(st.text() | st.lists(st.sampled_from(FRAGMENTS)).map("".join))
@example("0'")
def test_any_text_gives_terms_or_syntax_errors(text):
    reader = Reader(text, OPERATORS)
    for _ in range(len(text) + 1):
        try:
            if reader.read() is None:
                return
        except ReadError as error:
            assert error.line_text == text.split("\n")[error.line - 1]
            assert 1 <= error.column <= len(error.line_text) + 1
            assert error.render().endswith("^")
    pytest.fail("the reader makes no progress")


@pytest.mark.parametrize(("opener", "closer"), [("f(", ")"), ("[", "]"), ("{", "}"), ("a^", ""), ("", "-a")])
def test_deep_nesting(opener, closer):
    text = opener * 30_000 + "a" + closer * 30_000

    assert write_term(read_term(text, OPERATORS).term, OPERATORS) == text


@pytest.mark.parametrize("digits", [599, 601, 4301, 100_000])
def test_integers_of_any_length(digits):
    text = "-7" + "0" * (digits - 2) + "3"

    value = read_term(text, OPERATORS).term

    assert value == -(7 * 10 ** (digits - 1) + 3)
    assert write_term(value, OPERATORS) == text


def test_cyclic_terms_are_written_with_substitutions():
    ring = cons(1, NIL)
    ring.second = cons(2, ring)
    knot = compound("f", NIL, ring)
    knot.first = knot

    assert write_term(ring, OPERATORS) == "@(S_1,[S_1=[1,2|S_1]])"
    assert write_term(compound("g", knot), OPERATORS) == "@(g(S_1),[S_1=f(S_1,S_2),S_2=[1,2|S_2]])"
    assert write_term(ring, OPERATORS, max_depth=4) == "[1,2,1|...]"


def test_shared_parts_are_no_cycles():
    shared = atom("a")
    for _ in range(60):
        shared = compound("f", shared, shared)
    knot = compound("g", shared, NIL)
    knot.second = knot

    assert cycle_entries(shared) == []
    assert cycle_entries(knot) == [knot]


def test_the_cached_tables_are_the_grammar():
    cached, fresh = load_tables(), compile_grammar(read_grammar())

    assert (cached.symbols, cached.pattern, cached.rules) == (fresh.symbols, fresh.pattern, fresh.rules)


@pytest.mark.parametrize("text", ["a#==>(b#<==c)", "a#==>b#<==c", "- (a squared)", "-a squared"])
def test_operators_of_one_priority_that_lean_both_ways_keep_their_brackets(text):
    assert write_term(read_term(text, OPERATORS).term, OPERATORS) == text


def test_a_term_that_starts_like_a_script_line_is_read():
    assert write_term(read_term("#!", OPERATORS).term, OPERATORS, ignore_ops=True) == "!(#)"
