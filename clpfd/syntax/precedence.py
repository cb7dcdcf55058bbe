"""Builds a term from a clause's items by operator precedence (the shunting-yard algorithm)."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.syntax.dicts import DOT, make_dict, takes_dot
from clpfd.syntax.errors import Mistake
from clpfd.syntax.literals import number_value, quoted_text, text_as
from clpfd.syntax.operators import Operator, Operators
from clpfd.syntax.quoting import needs_quotes
from clpfd.syntax.tokens import (
    BACK_QUOTED,
    BAR,
    BRACES,
    COMMA,
    COMPOUND,
    INTEGER,
    LIST,
    NAME,
    PARENTHESES,
    QUOTED_NAME,
    STRING,
    VARIABLE,
    Node,
)
from clpfd.terms.errors import COLON
from clpfd.terms.term import CURLY, NIL, Atom, Struct, Term, Var, atom, compound, cons, from_args, make_list

_MINUS: Final = atom("-")
_ABOVE_ALL: Final = 1201
# The dot of Dict.key binds tighter than any operator, and the colon after a dict's key more loosely.
_DOT: Final = Operator(1, "yfx", DOT.name)
_AFTER_KEY: Final = Operator(1200, "xfx", COLON.name)


@final
class _Waiting:
    """An operator whose right operand is still being read. `left` is None for a prefix one."""

    def __init__(self, operator: Operator, left: Term, start: i64, offset: i64, below: _Waiting | None):
        self.operator = operator
        self.left = left
        self.start = start
        self.offset = offset
        self.below = below


@final
class _Level:
    """The state inside one pair of brackets."""

    def __init__(self, kind: i64, parts: list[Node], index: i64, outer: _Level | None) -> None:
        self.kind = kind
        self.parts = parts
        self.index = index
        self.last: i64 = len(parts) - 1  # the closing bracket or full stop
        self.outer = outer
        self.arguments: list[Term] = []
        self.has_tail = False
        self.tag: Term = None  # set between the braces of a dict
        self.owner: Term = None  # set between the brackets of ECLiPSe's Array[Index] and name{field:Value}
        self.waiting: _Waiting | None = None
        # The operand just read (None when one is due), with its priority and where it starts.
        self.operand: Term = None
        self.priority = 0
        self.start: i64 = 0

    def set_operand(self, term: Term, priority: int, start: i64) -> None:
        self.operand = term
        self.priority = priority
        self.start = start

    def is_after_dot(self) -> bool:
        return self.waiting is not None and self.waiting.operator is _DOT

    def is_at_key(self) -> bool:
        return self.is_after_dot() or (self.tag is not None and self.waiting is None)


@final
class TermBuilder:
    """Builds one term, and remembers its variables and where its compound terms start."""

    def __init__(self, text: str, operators: Operators, double_quotes: str) -> None:
        self.text: Final = text
        self.operators: Final = operators
        self.double_quotes: Final = double_quotes
        self.variables: Final[dict[str, Var]] = {}
        self.repeated: Final[set[str]] = set()
        self.structs: Final[list[Struct]] = []
        self.starts: Final[list[int]] = []
        self.has_dots = False
        self._is_eclipse: Final = operators.dialect == "eclipse"

    def build(self, items: list[Node]) -> Term:
        level = _Level(PARENTHESES, items, 0, None)
        while True:
            if level.index < level.last:
                node = level.parts[level.index]
                level.index += 1
                if level.operand is None:
                    level = self._read_operand(level, node)
                else:
                    level = self._read_operator(level, node)
                continue
            term = self._close(level)
            outer = level.outer
            if outer is None:
                return term
            outer.set_operand(term, 0, level.parts[0].start if level.owner is None else outer.start)
            level = outer

    def _read_operand(self, level: _Level, node: Node) -> _Level:
        if node.parts:
            return _Level(node.kind, node.take_parts(), 1, level)
        name = self._name(node) if node.kind == NAME or node.kind == QUOTED_NAME else None
        # Needless quotes say that a name is no prefix operator.
        if name is None or (node.kind == QUOTED_NAME and not needs_quotes(name.name)):
            level.set_operand(self._token_value(node) if name is None else name, 0, node.start)
            return level
        following = level.parts[level.index]
        prefix = self.operators.prefix.get(name)
        if name is _MINUS and following.start == node.end and following.is_number():
            level.index += 1
            level.set_operand(self._number(following, True), 0, node.start)
        elif prefix is not None and not level.is_at_key() and self._operand_follows(level):
            level.waiting = _Waiting(prefix, None, node.start, node.start, level.waiting)
        else:
            level.set_operand(name, 0, node.start)
        return level

    def _token_value(self, node: Node) -> Term:
        kind = node.kind
        if kind == VARIABLE:
            return self._variable(self.text[node.start : node.end])
        if node.is_number():
            return self._number(node, False)
        if kind == STRING or kind == BACK_QUOTED:
            form = self.double_quotes if kind == STRING else "codes"
            return text_as(form, quoted_text(self.text, node.start, node.end))
        raise self._missing_term(node)

    def _number(self, node: Node, negative: bool) -> Term:
        if node.kind == INTEGER and node.end == node.start + 1:
            return (ord(self.text[node.start]) - ord("0")) * (-1 if negative else 1)
        if self._is_eclipse and "_" in self.text[node.start : node.end].partition("'")[0]:
            raise Mistake("illegal_number", "ECLiPSe reads this as a rational, which clpfd lacks", node.start)
        return number_value(self.text, node, negative)

    def _variable(self, name: str) -> Var:
        if name == "_":
            return Var()
        variable = self.variables.get(name)
        if variable is None:
            variable = self.variables[name] = Var()
        else:
            self.repeated.add(name)
        return variable

    def _operand_follows(self, level: _Level) -> bool:
        """Tells the operator in `- a` from the atom in `[-, a]` and `- = a`."""
        if not _starts_term(level, level.index):
            return False
        following = level.parts[level.index]
        if following.kind != NAME or not _starts_term(level, level.index + 1):
            return True
        name = atom(self.text[following.start : following.end])
        return name in self.operators.prefix or name not in self.operators.infix

    def _read_operator(self, level: _Level, node: Node) -> _Level:
        kind = node.kind
        if kind == STRING and isinstance(level.operand, str) and self._is_eclipse:
            level.operand += quoted_text(self.text, node.start, node.end)  # strings side by side are one
            return level
        has_arguments = level.kind == COMPOUND or level.tag is not None or level.owner is not None
        if (kind == COMMA and has_arguments) or (_is_delimiter(kind) and level.kind == LIST):
            if level.has_tail:
                raise Mistake("list_rest", "only one term may follow the | of a list", node.start)
            level.has_tail = kind == BAR
            level.arguments.append(self._finish(level, node))
            return level
        if self._is_eclipse and _follows_owner(level, node):
            inner = _Level(kind, node.take_parts(), 1, level)
            inner.owner = level.operand
            return inner
        if kind == BRACES and _follows_tag(level, node):
            inner = _Level(BRACES, node.take_parts(), 1, level)
            inner.tag = level.operand
            return inner
        name = self._name(node)
        infix = None if name is None else self._infix(level, node, name)
        postfix = None if name is None or kind == COMPOUND else self.operators.postfix.get(name)
        if postfix is not None and (infix is None or not _starts_term(level, level.index)):
            operand = self._left_operand(level, postfix, node)
            term = self._record(Struct(postfix.functor, operand, None, None), level.start)
            level.set_operand(term, postfix.priority, level.start)
            return level
        if infix is None:
            raise Mistake("operator_expected", "expected an operator or a comma before this", node.start)
        left = self._left_operand(level, infix, node)
        level.waiting = _Waiting(infix, left, level.start, node.start, level.waiting)
        level.operand = None
        # In `a-(b,c)`, what looked like a compound term is an operator and its operand.
        return _Level(PARENTHESES, node.take_parts(), 1, level) if kind == COMPOUND else level

    def _infix(self, level: _Level, node: Node, name: Atom) -> Operator | None:
        if name is COLON.name and level.tag is not None and level.waiting is None:
            return _AFTER_KEY
        infix = self.operators.infix.get(name)
        if (
            infix is None
            and node.kind == NAME
            and name.name == "."
            and _is_dot_of_dict(self.text, level, node)
        ):
            self.has_dots = True
            return _DOT
        return infix

    def _name(self, node: Node) -> Atom | None:
        kind = node.kind
        if kind == COMPOUND:
            return self._functor_name(node.parts[0])
        if kind == QUOTED_NAME:
            name = quoted_text(self.text, node.start, node.end)
            return NIL if name == "[]" and self.operators.dialect != "swi" else atom(name)
        return atom(self.text[node.start : node.end]) if kind == NAME or _is_delimiter(kind) else None

    def _functor_name(self, token: Node) -> Atom:
        name = self.text[token.start : token.end - 1]
        if name.startswith("'"):
            return atom(quoted_text(self.text, token.start, token.end - 1))
        return NIL if name == "[]" else atom(name)

    def _left_operand(self, level: _Level, operator: Operator, node: Node) -> Term:
        self._reduce(level, operator.left)
        waiting = level.waiting
        if level.priority > operator.left:
            raise _clash(operator, operator, node.start)
        if waiting is not None and operator.priority > waiting.operator.right:
            raise _clash(waiting.operator, operator, node.start)
        return level.operand

    def _reduce(self, level: _Level, priority: int) -> None:
        """Apply the waiting operators of at most this priority to the operand."""
        waiting = level.waiting
        while waiting is not None and waiting.operator.priority <= priority:
            operator, below = waiting.operator, waiting.below
            if below is not None and operator.priority > below.operator.right:
                raise _clash(below.operator, operator, waiting.offset)
            if waiting.left is None:
                term = Struct(operator.functor, level.operand, None, None)
            else:
                term = Struct(operator.functor, waiting.left, level.operand, None)
            level.set_operand(self._record(term, waiting.start), operator.priority, waiting.start)
            waiting = level.waiting = below

    def _finish(self, level: _Level, delimiter: Node) -> Term:
        """The term that ends at this comma, bar, closing bracket or full stop."""
        if level.operand is None:
            raise self._missing_term(delimiter)
        self._reduce(level, _ABOVE_ALL)
        term = level.operand
        level.operand = None
        return term

    def _close(self, level: _Level) -> Term:
        kind, arguments = level.kind, level.arguments
        opener, closer = level.parts[0], level.parts[level.last]
        if kind == PARENTHESES:
            return self._finish(level, closer)
        if level.last > 1:
            arguments.append(self._finish(level, closer))
        if level.owner is not None and not level.has_tail:
            notation = "subscript" if kind == LIST else "with"
            return self._record(compound(notation, level.owner, make_list(arguments)), opener.start)
        if level.owner is not None:
            raise Mistake("list_rest", "a subscript has no | in it", opener.start)
        if kind == LIST:
            tail = arguments.pop() if level.has_tail else NIL
            return make_list(arguments, tail)
        if level.tag is not None:
            return self._record(make_dict(level.tag, arguments, opener.start), opener.start)
        if kind == BRACES and not arguments:
            return CURLY.name
        name = CURLY.name if kind == BRACES else self._functor_name(opener)
        if name.name == "." and len(arguments) == 2 and self.operators.dialect != "swi":
            return cons(arguments[0], arguments[1])
        return self._record(from_args(name, arguments), opener.start)

    def _record(self, struct: Struct, start: i64) -> Struct:
        self.structs.append(struct)
        self.starts.append(start)
        return struct

    def _missing_term(self, node: Node) -> Mistake:
        found = self.text[node.start : node.end]
        if found in ("", "."):
            return Mistake("end_of_clause", "expected a term before the end of the clause", node.start)
        return Mistake("cannot_start_term", f"expected a term before this {found}", node.start)


def _is_delimiter(kind: i64) -> bool:
    return kind == COMMA or kind == BAR


def _starts_term(level: _Level, index: i64) -> bool:
    return index < level.last and not _is_delimiter(level.parts[index].kind)


def _follows_tag(level: _Level, braces: Node) -> bool:
    before = level.parts[level.index - 2]
    return before.end == braces.start and not before.parts and isinstance(level.operand, (Var, Atom))


def _follows_owner(level: _Level, node: Node) -> bool:
    if level.parts[level.index - 2].end != node.start:
        return False
    if node.kind == LIST:
        return isinstance(level.operand, (Var, Struct))
    return node.kind == BRACES and isinstance(level.operand, Atom)


def _is_dot_of_dict(text: str, level: _Level, dot: Node) -> bool:
    is_attached = level.parts[level.index - 2].end == dot.start
    following = level.parts[level.index]
    if following.kind == NAME:
        can_select = text[following.start].isalpha()
    else:
        can_select = following.kind in (COMPOUND, QUOTED_NAME, VARIABLE, INTEGER)
    return is_attached and can_select and (level.is_after_dot() or takes_dot(level.operand))


def _clash(outer: Operator, inner: Operator, offset: int) -> Mistake:
    message = f"operator priority clash: {inner.name.name} cannot follow {outer.name.name} without brackets"
    return Mistake("operator_clash", message, offset)
