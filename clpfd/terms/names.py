"""Functors of arithmetic, constraints and clauses that packages share. `goals` has those of control."""

from typing import Final

from clpfd.terms.term import atom, functor, functors

PLUS: Final = functor("+", 2)
MINUS: Final = functor("-", 2)
TIMES: Final = functor("*", 2)
NEGATION: Final = functor("-", 1)
ABS: Final = functor("abs", 1)
MIN: Final = functor("min", 2)
MAX: Final = functor("max", 2)
IN: Final = functor("in", 2)
# The constraints to which library/reification.pl gives a truth value.
GLOBALS: Final = (
    functors("all_different all_distinct circuit cumulative disjoint2 lex_chain", 1)
    | functors("ins bin_packing chain cumulative global_cardinality nvalue serialized", 2)
    | functors("automaton element global_cardinality sum zcompare", 3)
    | functors("scalar_product", 4)
    | functors("automaton", 8)
)

NECK: Final = functor(":-", 2)
DIRECTIVE: Final = functor(":-", 1)
END_OF_FILE: Final = atom("end_of_file")
