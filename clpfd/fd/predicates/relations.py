"""Domains, comparisons and their reification."""

from __future__ import annotations

from clpfd.constraints.linear_form import LinearForm
from clpfd.fd.comparisons import COMPARISONS, EQ, GE, GT, LE, LT, NE, Comparison, compare, post_difference
from clpfd.fd.domains import domain_arg
from clpfd.fd.expressions import Linearizer, variable_arg
from clpfd.fd.formulas import post_formula
from clpfd.fd.monotonic import require_marks
from clpfd.fd.predicates.arguments import expressions_arg, integers_arg, variables_arg
from clpfd.fd.variables import conclude
from clpfd.machine.foreign import Deterministic
from clpfd.machine.frames import Procedure
from clpfd.machine.machine import Machine
from clpfd.program.registry import Topic
from clpfd.terms.checks import atom_arg
from clpfd.terms.errors import domain_error, type_error
from clpfd.terms.term import CONS, NIL, Functor, Struct, Term, compound

TOPIC = Topic("Constraints", __name__)


def _compare(machine: Machine, comparison: Comparison, left: Term, right: Term) -> bool:
    if machine.store.is_monotonic:
        require_marks(machine, left, right)
    return compare(machine, comparison, left, right)


@TOPIC.builtin("in(?Var, +Domain)")
def is_in(machine: Machine, var: Term, domain: Term) -> bool:
    """Var is in Domain: an integer, Low..High with inf and sup for no bound, or a union by \\/.

    ?- X in 1..5 \\/ 8, X #> 3.
    X in 4..5\\/8.
    """
    values = domain_arg(domain)
    if isinstance(var, int):
        return values.contains(var)
    if var is NIL or (isinstance(var, Struct) and var.functor is CONS):
        raise type_error("integer", var, "in takes one variable; for a list, use ins")
    return conclude(machine, machine.store.restrict(variable_arg(machine, var), values))


@TOPIC.builtin("ins(+Vars, +Domain)")
def are_in(machine: Machine, variables: Term, domain: Term) -> bool:
    """Each of Vars is in Domain."""
    members = variables_arg(machine, variables, "ins wants a list; for one variable, use in")
    values = domain_arg(domain)
    return conclude(machine, all(machine.store.restrict(var, values) for var in members))


@TOPIC.builtin("#=(?Left, ?Right)")
def equal(machine: Machine, left: Term, right: Term) -> bool:
    """The two integer expressions are equal.

    Expressions are made of + - * // div rdiv mod rem ^ abs min max sign, and the bit operations
    /\\ \\/ xor \\ << >> msb lsb popcount.

    ?- Y #= 2*X+1, X in 0..3.
    Y #= 2*X+1,
    X in 0..3.
    """
    return _compare(machine, EQ, left, right)


@TOPIC.builtin("#\\=(?Left, ?Right)")
def different(machine: Machine, left: Term, right: Term) -> bool:
    """The two integer expressions differ."""
    return _compare(machine, NE, left, right)


@TOPIC.builtin("#<(?Left, ?Right)")
def less(machine: Machine, left: Term, right: Term) -> bool:
    """Left is less than Right."""
    return _compare(machine, LT, left, right)


@TOPIC.builtin("#=<(?Left, ?Right)")
def at_most(machine: Machine, left: Term, right: Term) -> bool:
    """Left is at most Right."""
    return _compare(machine, LE, left, right)


@TOPIC.builtin("#>(?Left, ?Right)")
def greater(machine: Machine, left: Term, right: Term) -> bool:
    """Left is greater than Right."""
    return _compare(machine, GT, left, right)


@TOPIC.builtin("#>=(?Left, ?Right)")
def at_least(machine: Machine, left: Term, right: Term) -> bool:
    """Left is at least Right."""
    return _compare(machine, GE, left, right)


@TOPIC.builtin("sum(+Vars, +Relation, ?Total)")
def sum_of(machine: Machine, variables: Term, relation: Term, total: Term) -> bool:
    """The sum of Vars stands in Relation, one of the six comparisons, to the expression Total."""
    items = expressions_arg(variables)
    return _post_weighted(machine, [1] * len(items), items, relation, total)


@TOPIC.builtin("scalar_product(+Weights, +Vars, +Relation, ?Total)")
def scalar_product(machine: Machine, weights: Term, variables: Term, relation: Term, total: Term) -> bool:
    """The sum of Vars, each times its integer in Weights, stands in Relation to the expression Total."""
    return _post_weighted(machine, integers_arg(weights), expressions_arg(variables), relation, total)


def _post_weighted(
    machine: Machine, weights: list[int], items: list[Term], relation: Term, total: Term
) -> bool:
    comparison = COMPARISONS.get(atom_arg(relation).functor(2))
    if comparison is None:
        raise domain_error("scalar_product_relation", relation, "use one of #=, #\\=, #<, #=<, #> and #>=")
    require_marks(machine, total)
    if len(weights) != len(items):
        return False
    linearizer = Linearizer(machine)
    form = LinearForm()
    for index, item in enumerate(items):
        if weights[index] != 0:
            linearizer.add(form, item, weights[index])
    linearizer.add(form, total, -1)
    return post_difference(linearizer, comparison, form)


@TOPIC.builtin("#<==>(?P, ?Q)")
def equivalent(machine: Machine, p: Term, q: Term) -> bool:
    """P and Q are both true or both false.

    Each is a truth value (0 or 1), a comparison, in/2, a global constraint, or a formula of such.
    A constraint with an undefined part, such as a division by zero, is false.

    ?- X in 1..3, B #<==> (X #< 5).
    B = 1,
    X in 1..3.
    """
    return post_formula(machine, compound("#<==>", p, q))


def _connective(name: Functor) -> Procedure:
    def post(machine: Machine, p: Term, q: Term) -> bool:
        return post_formula(machine, Struct(name, p, q, None))

    return Deterministic(f"{name.name.name}(?P, ?Q)", post)


TOPIC.procedure(_connective, ["#==>(?P, ?Q)"], "If P is true, so is Q.")
TOPIC.procedure(_connective, ["#<==(?P, ?Q)"], "If Q is true, so is P.")
TOPIC.procedure(_connective, ["#/\\(?P, ?Q)"], "P and Q are true.")
TOPIC.procedure(_connective, ["#\\/(?P, ?Q)"], "P or Q is true, or both are.")
TOPIC.procedure(_connective, ["#\\(?P, ?Q)"], "Exactly one of P and Q is true.")


@TOPIC.builtin("#\\(?P)")
def negation(machine: Machine, p: Term) -> bool:
    """P is false."""
    return post_formula(machine, compound("#\\", p))
