"""The options of a test or a unit. One that is unknown, or that contradicts another, is refused."""

from __future__ import annotations

from clpfd.terms.checks import callable_arg, choice_arg, number_arg, one_or_list
from clpfd.terms.errors import domain_error
from clpfd.terms.goals import functor_of_goal
from clpfd.terms.term import TRUE, Struct, Term, Var, atom, compound, deref, functors

COMPARISONS = functors("== = =:= =@=", 2)
_OF_UNITS = functors("blocked condition setup cleanup timeout occurs_check sto concurrent", 1)
_OF_TESTS = (
    _OF_UNITS
    | COMPARISONS
    | functors("true fail false nondet", 0)
    | functors("fixme forall true all set throws error", 1)
    | functors("error", 2)
)
# A test has one of these, or else it is expected to succeed.
_EXPECTATIONS = ("fail", "throws", "all", "set")


class Options:
    def __init__(self, term: Term, is_of_unit: bool) -> None:
        self.checks: list[Term] = []
        self._values: dict[str, Term] = {}
        known = _OF_UNITS if is_of_unit else _OF_TESTS
        domain = "unit_option" if is_of_unit else "test_option"
        for option in one_or_list(term):
            if functor_of_goal(callable_arg(option)) not in known:
                raise domain_error(domain, option, "help(begin_tests) lists the options")
            name, value = _normal(option)
            if name == "true":
                self.checks.append(value)
            elif name in self._values:
                raise domain_error(domain, option, f"{name} is given twice")
            else:
                self._values[name] = _checked(name, value)
        expected = [name for name in _EXPECTATIONS if name in self._values] + ["true"] * bool(self.checks)
        if len(expected) > 1:
            raise domain_error("test_options", term, f"{expected[0]} and {expected[1]} cannot both hold")
        self.expectation = expected[0] if expected else "true"

    def __contains__(self, name: str) -> bool:
        return name in self._values

    def get(self, name: str, default: Term = TRUE) -> Term:
        return self._values.get(name, default)


def _normal(option: Term) -> tuple[str, Term]:
    name = functor_of_goal(option).name.name
    if not isinstance(option, Struct):
        return "fail" if name == "false" else name, TRUE
    if option.functor in COMPARISONS:
        return "true", option
    if name == "error":
        return "throws", compound("error", option.first, option.second if option.functor.arity > 1 else Var())
    return name, deref(option.first)


def _checked(name: str, value: Term) -> Term:
    if name == "timeout" and number_arg(value) <= 0:
        raise domain_error("positive_seconds", value)
    if name == "occurs_check":
        choice_arg(value, "occurs_check", ("true", "false", "error"))
    if name == "sto" and one_or_list(value) != [atom("rational_trees")]:
        raise domain_error("rational_trees", value, "for finite trees, use the option occurs_check(true)")
    if name in ("all", "set") and not (isinstance(value, Struct) and value.functor.arity == 2):
        raise domain_error("comparison", value, f"write {name}(X == List)")
    return value
