"""Which arguments of a predicate are integers, judging by its clauses. Sets of arguments are bit masks."""

from __future__ import annotations

from typing import Final, final

from clpfd.arithmetic.expressions import NO_EXPRESSION, expression_kind
from clpfd.machine.clauses import Clause
from clpfd.machine.conditions import TYPE_TESTS
from clpfd.machine.modules import Database, Module
from clpfd.machine.predicates import Evidence
from clpfd.terms.errors import COLON
from clpfd.terms.goals import UNIFY
from clpfd.terms.names import GLOBALS, IN, MINUS, NECK, PLUS
from clpfd.terms.term import TRUE, Atom, Functor, Struct, Term, Var, deref, functors
from clpfd.terms.walks import occurrences, term_variables

_PAIRS: Final = functors("- /", 2)
_DATA_IF_VARIABLES: Final = functors("^ //", 2) | functors("-", 1)
_COMPARISONS: Final = functors("#= #\\= #< #> #=< #>=", 2)
_CONNECTIVES: Final = functors("#<==> #==> #<== #\\/ #/\\ #\\", 2) | functors("#\\", 1)
_CONSTRAINTS: Final = _COMPARISONS | _CONNECTIVES | GLOBALS | functors("in in_set tuples_in", 2)
INSPECTIONS: Final = (
    frozenset(TYPE_TESTS) | functors("is_list ground", 1) | functors("=..", 2) | functors("functor arg", 3)
)
CONTROL: Final = (
    functors("\\+ not once ignore call time", 1)
    | functors(", ; | -> *-> forall ^", 2)
    | functors("catch findall bagof setof aggregate_all", 3)
)
_UNDERSTOOD: Final = _CONSTRAINTS | INSPECTIONS | CONTROL


def weigh(clause: Clause, head_arithmetic: bool) -> None:
    """Add a static clause to the evidence. With the rule off, its predicate's arguments are all terms."""
    evidence = clause.predicate.evidence
    evidence.is_off = evidence.is_off or not head_arithmetic
    _add(evidence, clause)


def weigh_again(database: Database, name: Functor) -> None:
    """The program has given a name a meaning of its own, so goals of that name may no longer be evidence."""
    if name not in _UNDERSTOOD:
        return
    for module in database.modules.values():
        for predicate in module.predicates.values():
            if not (module.is_library or predicate.dynamic):
                predicate.evidence.forget_clauses()
                for clause in predicate.clauses():
                    _add(predicate.evidence, clause)
                predicate.classify()


def _add(evidence: Evidence, clause: Clause) -> None:
    head = clause.head
    if evidence.is_off or not isinstance(head, Struct):
        return
    uses = _NO_USES if clause.body is TRUE else _Uses(clause.body, clause.predicate.module, head.functor)
    evidence.posts_constraint = evidence.posts_constraint or uses.posts_constraint
    stepped = uses.stepped
    for position, argument in enumerate(head.args()):
        bit = 1 << position
        if isinstance(argument, int):
            evidence.integer |= bit
            evidence.literal |= bit
        elif isinstance(argument, Var):
            if argument in uses.terms:
                evidence.term |= bit
            elif argument in uses.integers:
                evidence.integer |= bit
        elif not isinstance(argument, Struct):
            evidence.term |= bit
        elif _is_usual_data(argument):
            _note_operator(evidence, position, argument.functor)
        elif expression_kind(argument) == NO_EXPRESSION:
            evidence.term |= bit
        else:
            evidence.integer |= bit
            evidence.pattern |= bit
            _note_operator(evidence, position, argument.functor)
            evidence.handles_terms = evidence.handles_terms or not _is_function(argument, clause)
            if _is_step(argument) and argument.first in uses.integers:
                stepped |= bit
    if stepped:
        evidence.stepped |= stepped
        evidence.stepping = evidence.stepping or clause


def _note_operator(evidence: Evidence, position: int, name: Functor) -> None:
    if evidence.operators is None:
        evidence.operators = {}
    if evidence.operators.setdefault(position, name) is not name:
        evidence.handles_terms = True


def _is_function(pattern: Struct, clause: Clause) -> bool:
    """Whether a pattern has variables, and the clause uses each of them again."""
    own = term_variables(pattern)
    counts = occurrences(Struct(NECK, clause.head, clause.body, None))
    return bool(own) and all(counts[var] > 1 for var in own)


def _is_step(term: Term) -> bool:
    return (
        isinstance(term, Struct)
        and (term.functor is PLUS or term.functor is MINUS)
        and isinstance(term.first, Var)
        and isinstance(term.second, int)
    )


def _is_usual_data(term: Struct) -> bool:
    if term.functor in _DATA_IF_VARIABLES:
        return all(isinstance(argument, Var) for argument in term.args())
    return term.functor in _PAIRS


@final
class _Uses:
    """The variables that a body treats as terms, and those that it treats as integers."""

    def __init__(self, body: Term, module: Module | None, defined: Functor | None) -> None:
        self.terms: Final[set[Term]] = set()
        self.integers: Final[set[Term]] = set()
        self.posts_constraint = False
        # The arguments at which a recursive call has a step, such as N-1.
        self.stepped = 0
        later = [(body, module)]
        while later:
            goal, module = later.pop()
            goal = deref(goal)
            if isinstance(goal, Struct) and goal.functor is defined:
                for position, argument in enumerate(goal.args()):
                    self.stepped |= int(_is_step(argument)) << position
            if not isinstance(goal, Struct) or (module is not None and module.own(goal.functor) is not None):
                continue
            if goal.functor in CONTROL:
                later.extend([(argument, module) for argument in goal.args()])
            elif goal.functor is COLON:
                if module is not None and isinstance(goal.first, Atom):
                    module = module.database.modules.get(goal.first)
                later.append((goal.second, module))
            else:
                self._note(goal)

    def _note(self, goal: Struct) -> None:
        name = goal.functor
        if name in _CONSTRAINTS:
            self.posts_constraint = True
            if name in _COMPARISONS or name is IN:
                self.integers.update(term_variables(goal.first if name is IN else goal))
        elif name in INSPECTIONS:
            self.terms.update(goal.args())
        elif name is UNIFY:
            if isinstance(goal.second, (Atom, Struct)):
                self.terms.add(goal.first)
            if isinstance(goal.first, (Atom, Struct)):
                self.terms.add(goal.second)


_NO_USES: Final = _Uses(TRUE, None, None)
