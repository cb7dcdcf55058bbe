"""Lays a clause out over several lines, as portray_clause/1 and listing/1 show it."""

from __future__ import annotations

from collections.abc import Callable

from clpfd.syntax.dcg import GRAMMAR_RULE
from clpfd.syntax.operators import Operators
from clpfd.syntax.writer import ARGUMENT_PRIORITY, NUMBERED_VARIABLE, atom_text, write_term
from clpfd.terms.goals import IF, NOT, OR, SINGLE_SIDED, SOFT_IF
from clpfd.terms.names import DIRECTIVE, NECK
from clpfd.terms.polling import poll
from clpfd.terms.term import COMMA, CONS, CURLY, NIL, TRUE, Struct, Term, Var, deref, functor, split_list
from clpfd.terms.walks import is_cyclic

_RIGHT_MARGIN = 78
_NECKS = (NECK, GRAMMAR_RULE, SINGLE_SIDED)
_CONDITIONS = (IF, SOFT_IF)
_CONTROL = (COMMA, OR, *_CONDITIONS)

# The arguments, counted from 0, that are goals and so are laid out as goals.
_GOAL_ARGUMENTS = {
    **{functor(name, 1): (0,) for name in ("once", "ignore", "not", "call", "time")},
    **{functor(name, 3): (1,) for name in ("findall", "bagof", "setof", "aggregate_all")},
    functor("findall", 4): (1,),
    functor("forall", 2): (0, 1),
    functor("catch", 3): (0, 2),
    functor("setup_call_cleanup", 3): (0, 1, 2),
}

# Text, or a part that is still to be laid out: how, the term, and its column.
Piece = str | tuple[Callable[[Term, int], list["Piece"]], Term, int]


def lay_out_clause(clause: Term, operators: Operators, names: dict[Var, str]) -> str:
    """The text of a clause, without its full stop."""
    layout = _Layout(operators, names)
    if is_cyclic(clause):
        return layout.flat(clause, 1200)
    text: list[str] = []
    pending = layout.clause(deref(clause))[::-1]
    while pending:
        piece = pending.pop()
        if isinstance(piece, str):
            text.append(piece)
            if len(text) % 1024 == 0:
                poll()
            continue
        expand, term, column = piece
        # Past the margin more lines do not help, and the indentation of a deep term would be quadratic.
        pending += [layout.flat(term)] if column > _RIGHT_MARGIN else reversed(expand(deref(term), column))
    return "".join(text)


def _line(column: int) -> str:
    return "\n" + " " * column


def _is_control(term: Term) -> bool:
    return isinstance(term, Struct) and term.functor in _CONTROL


def _separated(pieces: list[Piece], separator: str) -> list[Piece]:
    return [part for piece in pieces for part in (separator, piece)][1:]


class _Layout:
    def __init__(self, operators: Operators, names: dict[Var, str]) -> None:
        self.operators = operators
        self.names = names

    def flat(self, term: Term, priority: int = ARGUMENT_PRIORITY) -> str:
        return write_term(
            term,
            self.operators,
            quoted=True,
            numbervars=True,
            spacing=True,
            priority=priority,
            names=self.names,
            poll=poll,
        )

    def clause(self, clause: Term) -> list[Piece]:
        if isinstance(clause, Struct) and clause.functor is DIRECTIVE:
            return [":- ", (self.body, clause.first, 3)]
        if not isinstance(clause, Struct) or clause.functor not in _NECKS:
            return self.body(clause, 0)
        if clause.functor is NECK and deref(clause.second) is TRUE:
            return self.goal(deref(clause.first), 0)
        neck = f" {clause.functor.name.name}{_line(4)}"
        return [self.flat(clause.first, 1199), neck, (self.body, clause.second, 4)]

    def body(self, body: Term, column: int) -> list[Piece]:
        if isinstance(body, Struct) and body.functor is COMMA:
            return [(self.body, body.first, column), "," + _line(column), (self.body, body.second, column)]
        return self.goal(body, column)

    def goal(self, goal: Term, column: int) -> list[Piece]:
        if not isinstance(goal, Struct):
            return [self.flat(goal)]
        if goal.functor is COMMA:
            return ["( ", (self.body, goal, column + 2), _line(column) + ")"]
        if goal.functor in _CONTROL:
            return ["(   ", (self.alternatives, goal, column), _line(column) + ")"]
        if goal.functor is NOT:
            return ["\\+ ", (self.goal, goal.first, column + 3)]
        if goal.functor is CURLY:
            return ["{ ", (self.body, goal.first, column + 2), _line(column) + "}"]
        goals = _GOAL_ARGUMENTS.get(goal.functor, ())
        if any(_is_control(deref(goal.arg(position))) for position in goals):
            return self.arguments(goal, column, goals)
        return [self.flat(goal)] if goal.functor is CONS else self.data(goal, column)

    def alternatives(self, goal: Term, column: int) -> list[Piece]:
        if isinstance(goal, Struct) and goal.functor is OR:
            rest = (self.alternatives, goal.second, column)
            return [(self.branch, goal.first, column), _line(column) + ";   ", rest]
        return self.branch(goal, column)

    def branch(self, goal: Term, column: int) -> list[Piece]:
        if isinstance(goal, Struct) and goal.functor in _CONDITIONS:
            arrow = _line(column) + goal.functor.name.name.ljust(4)
            return [(self.body, goal.first, column + 4), arrow, (self.body, goal.second, column + 4)]
        return self.body(goal, column + 4)

    def data(self, term: Term, column: int) -> list[Piece]:
        """On one line if it fits or is an operator term, and else an argument or item a line."""
        if not isinstance(term, Struct) or self.fits(term, column):
            return [self.flat(term)]
        if term.functor is CONS:
            items, tail = split_list(term)
            pieces = _separated([(self.data, item, column + 2) for item in items], "," + _line(column + 2))
            if tail is not NIL:
                pieces += [_line(column) + "| ", (self.data, tail, column + 2)]
            return ["[ ", *pieces, _line(column) + "]"]
        if term.functor in (CURLY, NUMBERED_VARIABLE) or self.operators.is_operator(term.functor.name):
            return [self.flat(term)]
        return self.arguments(term, column, ())

    def fits(self, term: Struct, column: int) -> bool:
        """SWI-Prolog never breaks a fact, and does not count the spaces after commas."""
        if column == 0:
            return True
        start = write_term(
            term, self.operators, quoted=True, numbervars=True, max_depth=_RIGHT_MARGIN, names=self.names
        )
        return column + len(start) <= _RIGHT_MARGIN

    def arguments(self, term: Struct, column: int, goals: tuple[int, ...]) -> list[Piece]:
        opener = atom_text(term.functor.name, True) + "("
        column += len(opener)
        parts: list[Piece] = [
            (self.goal if position in goals else self.data, argument, column)
            for position, argument in enumerate(term.args())
        ]
        return [opener, *_separated(parts, "," + _line(column)), ")"]
