"""Copies of terms in which some parts are replaced."""

from collections.abc import Callable

from clpfd.terms.term import Struct, Term, from_args


def rewritten(term: Struct, replace: Callable[[Term], Term]) -> Struct:
    """Each argument is given to `replace`. Where that gives a compound term, so are its arguments."""
    top = from_args(term.functor.name, term.args())
    unfinished = [top]
    while unfinished:
        copy = unfinished.pop()
        for index, argument in enumerate(copy.args()):
            part = replace(argument)
            if isinstance(part, Struct):
                part = from_args(part.functor.name, part.args())
                unfinished.append(part)
            copy.set_arg(index, part)
    return top
