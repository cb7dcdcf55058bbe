"""Reification: posts formulas over comparisons, from the top down."""

from __future__ import annotations

from typing import Final, final

from mypy_extensions import i64

from clpfd.constraints.connective import TRUTH_TABLES, Connective
from clpfd.constraints.equation import post_equation, unify, variable_for
from clpfd.constraints.functions.totality import new_truth
from clpfd.constraints.linear_form import LinearForm
from clpfd.constraints.membership import Membership
from clpfd.constraints.reified import post_reified
from clpfd.fd.comparisons import COMPARISONS, EQ, Comparison, compare, note_degrees
from clpfd.fd.domains import domain_arg
from clpfd.fd.expressions import MARKS, Linearizer, watch_walk
from clpfd.fd.fdsets import fdset_arg
from clpfd.fd.hints import formula_hint
from clpfd.fd.monotonic import require_marks
from clpfd.fd.variables import conclude, constrain, count_constraint, prolog_variable
from clpfd.machine.machine import Machine
from clpfd.store.domain import BOOLEAN, Domain, union_of
from clpfd.store.variable import IntVar
from clpfd.terms.checks import list_arg
from clpfd.terms.errors import domain_error
from clpfd.terms.names import GLOBALS, IN
from clpfd.terms.term import Struct, Term, Var, compound, deref, functor

NOT: Final = functor("#\\", 1)
AND: Final = functor("#/\\", 2)
OR: Final = functor("#\\/", 2)
IFF: Final = functor("#<==>", 2)
IN_SET: Final = functor("in_set", 2)
TUPLES_IN: Final = functor("tuples_in", 2)


def post_formula(machine: Machine, formula: Term) -> bool:
    require_marks(machine, formula)
    return _Reifier(machine).run(formula)


@final
class _Reifier:
    def __init__(self, machine: Machine) -> None:
        self.machine: Final = machine
        self.store: Final = machine.store
        # The parts still to post, each with its truth value.
        self.pending: Final[list[tuple[Term, IntVar]]] = []

    def run(self, formula: Term) -> bool:
        self.pending.append((formula, self.store.constant(1)))
        count: i64 = 0
        while self.pending:
            count += 1
            watch_walk(self.machine, formula, count)
            part, truth = self.pending.pop()
            # Settling each part first may decide the next, which then needs no reification.
            if not conclude(self.machine, self._post(deref(part), truth)):
                return False
        return True

    def _post(self, formula: Term, truth: IntVar) -> bool:
        store = self.store
        if not isinstance(formula, Struct) or formula.functor in MARKS:
            atomic = self._atomic_truth(formula)
            return atomic is not None and unify(store, atomic, truth)
        name = formula.functor
        if name in COMPARISONS:
            return self._compare(COMPARISONS[name], formula.first, formula.second, truth)
        if name is NOT:
            inner = self._truth_of(formula.first)
            return inner is not None and post_equation(store, LinearForm(-1).add(inner, 1).add(truth, 1))
        if name.arity == 2 and name.name.name in TRUTH_TABLES:
            return self._connect(formula, truth)
        if name is IN or name is IN_SET:
            linearizer = Linearizer(self.machine, True)
            domain = domain_arg(formula.second) if name is IN else fdset_arg(formula.second)
            if domain is None:
                return False
            var = variable_for(store, linearizer.difference(formula.first, 0))
            return store.post(Membership(var, domain, self._if_defined(linearizer, truth), True))
        if name is TUPLES_IN:
            self.pending.append((_spell_out_tuples(formula.first, formula.second), truth))
            return True
        if name in GLOBALS:
            goal = compound(
                "$reify", formula, truth.value() if truth.is_fixed() else prolog_variable(self.machine, truth)
            )
            self.machine.wake(self.machine.database.system.qualify(goal))
            return True
        raise domain_error("clpfd_reifiable_expression", formula, formula_hint(formula))

    def _connect(self, formula: Struct, truth: IntVar) -> bool:
        if formula.functor is IFF and truth.is_fixed() and truth.value() == 1:
            first, second = deref(formula.first), deref(formula.second)
            if isinstance(first, Var) and isinstance(second, Var):
                return self._atomic_truth(first) is not None and compare(self.machine, EQ, first, second)
            if isinstance(first, Struct):
                first, second = second, first
            shared = self._truth_of(first)
            if shared is not None:
                self.pending.append((second, shared))
            return shared is not None
        if formula.functor is OR and truth.is_fixed() and truth.value() == 1:
            choice = _as_domain(formula)
            if choice is not None:
                return self.store.restrict(constrain(self.machine, choice[0]), choice[1])
        q = self._truth_of(formula.second)
        p = None if q is None else self._truth_of(formula.first)
        return (
            p is not None
            and q is not None
            and self.store.post(Connective(formula.functor.name.name, p, q, truth))
        )

    def _truth_of(self, formula: Term) -> IntVar | None:
        """None if the formula is a variable that cannot be 0 or 1."""
        formula = deref(formula)
        if not isinstance(formula, Struct):
            return self._atomic_truth(formula)
        truth = new_truth(self.store)
        self.pending.append((formula, truth))
        return truth

    def _atomic_truth(self, formula: Term) -> IntVar | None:
        term = deref(formula.first) if isinstance(formula, Struct) else formula
        if isinstance(term, Var):
            var = constrain(self.machine, term)
            count_constraint(self.store, [var])
            return var if self.store.restrict(var, BOOLEAN) else None
        if isinstance(term, int) and (term == 0 or term == 1):
            return self.store.constant(term)
        raise domain_error("clpfd_reifiable_expression", formula, "a truth value is 0 or 1")

    def _compare(self, comparison: Comparison, left: Term, right: Term, truth: IntVar) -> bool:
        if truth.is_fixed() and truth.value() == 1:
            return compare(self.machine, comparison, left, right)
        linearizer = Linearizer(self.machine, True)
        form = comparison.form(linearizer.difference(left, right))
        return post_reified(self.store, form, comparison.relation, self._if_defined(linearizer, truth))

    def _if_defined(self, linearizer: Linearizer, truth: IntVar) -> IntVar:
        """The truth value that a comparison needs, for `truth` to be 0 where it is undefined."""
        note_degrees(linearizer)
        for condition in linearizer.conditions:
            inner = new_truth(self.store)
            self.store.post(Connective("#/\\", condition, inner, truth))
            truth = inner
        return truth


def _as_domain(disjunction: Struct) -> tuple[Var, Domain] | None:
    """X #= 1 #\\/ X in 4..6 is a domain. Programs count on that to make X finite."""
    subject: Var | None = None
    parts: list[Domain] = []
    pending: list[Term] = [disjunction]
    seen: set[Struct] = set()
    while pending:
        term = deref(pending.pop())
        if not isinstance(term, Struct) or term in seen:
            return None
        if term.functor is OR:
            seen.add(term)
            pending += [term.first, term.second]
            continue
        var, values = deref(term.first), deref(term.second)
        is_equation = COMPARISONS.get(term.functor) is EQ
        if is_equation and isinstance(var, int):
            var, values = values, var
        if not (term.functor is IN or (is_equation and isinstance(values, int))):
            return None
        if not isinstance(var, Var) or (subject is not None and var is not subject):
            return None
        subject = var
        parts.append(domain_arg(values))
    return None if subject is None else (subject, union_of(parts))


def _spell_out_tuples(tuples: Term, relation: Term) -> Term:
    rows = [list_arg(row) for row in list_arg(relation)]
    everything: Term = 1
    for members in [list_arg(item) for item in list_arg(tuples)]:
        some_row: Term = 0
        for row in rows:
            if len(row) == len(members):
                matches: Term = 1
                for index, member in enumerate(members):
                    matches = Struct(AND, matches, compound("#=", member, row[index]), None)
                some_row = Struct(OR, some_row, matches, None)
        everything = Struct(AND, everything, some_row, None)
    return everything
