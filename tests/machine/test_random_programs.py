"""Random programs give the answers of a naive interpreter, both as clauses and through call/1."""

import random
from itertools import count

import pytest

NAMES = "ABCDEFGHIJ"
HELPERS = {
    "pass": [(("A", "B"), ("true",))],
    "pick": [((("f", "A"), "B"), ("true",)), (("A", "b"), ("true",))],
}


class Cut(Exception):
    pass


class Draws(random.Random):
    """Random choices, and the size of what they make. Frames and choice points keep wide clauses apart."""

    arity = 3
    names = NAMES[:5]
    calls_in_a_row = 0


def random_term(rng, depth=2):
    roll = rng.random()
    if roll < 0.62:
        return rng.choice(rng.names)
    if roll < 0.8 or depth == 0:
        return rng.choice(["a", "b"])
    return ("f", *(random_term(rng, depth - 1) for _ in range(rng.randint(1, 3))))


def random_body(rng, callees, depth):
    roll = rng.random()
    if depth and roll < 0.65:
        name = rng.choice([",", ",", ",", ",", ";", "if", "soft", "\\+"])
        arity = {"if": 3, "soft": 3, "\\+": 1}.get(name, 2)
        return (name, *(random_body(rng, callees, depth - 1) for _ in range(arity)))
    kind = rng.choice(["call"] * 5 + ["="] * 3 + ["\\==", "var", "!", "true"])
    if kind == "call":
        return (rng.choice(callees), *(random_term(rng, 1) for _ in range(rng.arity)))
    arity = {"!": 0, "true": 0, "var": 1}.get(kind, 2)
    return (kind, *(random_term(rng) for _ in range(arity)))


def random_rule(rng, callees):
    """Calls in a row share a frame. With fresh variables they succeed, and some leave a choice."""
    body = random_body(rng, callees, 1 if rng.calls_in_a_row else 3)
    for _ in range(rng.calls_in_a_row):
        between = rng.choice([("true",), ("true",), ("!",), ("=", *rng.sample(rng.names, 2))])
        call = (rng.choice(["pass", "pass", "pass", "pick"]), *rng.sample(rng.names, 2))
        body = (",", call, (",", between, body))
    return body


def random_program(rng):
    program = {"p0": [(tuple(random_term(rng, 1) for _ in range(rng.arity)), ("true",)) for _ in range(2)]}
    for name in ("p1", "p2"):
        callees = list(program)
        program[name] = [
            (tuple(random_term(rng, 1) for _ in range(rng.arity)), random_rule(rng, callees))
            for _ in range(2)
        ]
    return program


def text(term):
    if isinstance(term, str):
        return term
    name, *parts = term
    parts = [text(part) for part in parts]
    if name in ("if", "soft"):
        return f"({parts[0]} {'->' if name == 'if' else '*->'} {parts[1]} ; {parts[2]})"
    if name in (",", ";"):
        return f"({parts[0]} {name} {parts[1]})"
    return f"{name}({','.join(parts)})" if parts else name


def rename(term, variables, numbers):
    if isinstance(term, tuple):
        return (term[0], *(rename(part, variables, numbers) for part in term[1:]))
    return variables.setdefault(term, next(numbers)) if term in NAMES else term


def resolve(term, bindings):
    """Variables are integers. A cyclic term overflows the stack, and its program is passed over."""
    if isinstance(term, tuple):
        return tuple(resolve(part, bindings) for part in term)
    return resolve(bindings[term], bindings) if term in bindings else term


def unify(left, right, bindings):
    left, right = resolve(left, bindings), resolve(right, bindings)
    if left == right:
        return bindings
    if isinstance(left, int) or isinstance(right, int):
        variable, value = (left, right) if isinstance(left, int) else (right, left)
        extended = {**bindings, variable: value}
        resolve(variable, extended)
        return extended
    if not (isinstance(left, tuple) and isinstance(right, tuple) and len(left) == len(right)):
        return None
    for one, other in zip(left, right, strict=True):
        if (bindings := unify(one, other, bindings)) is None:
            return None
    return bindings


def opaque(solutions):
    try:
        yield from solutions
    except Cut:
        return


def solve(goal, bindings, program, numbers):
    def run(part, given):
        return solve(part, given, program, numbers)

    def clauses():
        for head, body in program[name]:
            renamed = rename(("clause", (name, *head), body), {}, numbers)
            if (matched := unify(renamed[1], goal, bindings)) is not None:
                yield from run(renamed[2], matched)

    name, *parts = goal
    if name in program:
        yield from opaque(clauses())
    elif name == ",":
        for partial in run(parts[0], bindings):
            yield from run(parts[1], partial)
    elif name == ";":
        for part in parts:
            yield from run(part, bindings)
    elif name in ("if", "soft"):
        partial = None
        for partial in opaque(run(parts[0], bindings)):
            yield from run(parts[1], partial)
            if name == "if":
                break
        if partial is None:
            yield from run(parts[2], bindings)
    elif name == "=":
        if (unified := unify(*parts, bindings)) is not None:
            yield unified
    elif name == "\\+":
        if next(opaque(run(parts[0], bindings)), None) is None:
            yield bindings
    elif name == "\\==":
        if resolve(parts[0], bindings) != resolve(parts[1], bindings):
            yield bindings
    elif name != "var" or isinstance(resolve(parts[0], bindings), int):
        yield bindings
        if name == "!":
            raise Cut


def numbered(term, names):
    if isinstance(term, tuple):
        return tuple(numbered(part, names) for part in term)
    return f"'$VAR'({names.setdefault(term, len(names))})" if isinstance(term, int) else term


@pytest.mark.parametrize("seed", range(16))
def test_answers_match_a_naive_interpreter(run, seed):
    rng = Draws(seed)
    if seed >= 8:
        rng.arity, rng.names = 6, NAMES
    if seed >= 12:
        rng.calls_in_a_row = 6
    answers_seen = 0
    for _ in range(60):
        program = random_program(rng)
        body = random_body(rng, list(program), 2)
        program |= HELPERS
        variables = {name: number for number, name in enumerate(NAMES)}
        goal = rename(body, variables, count(len(NAMES)))
        try:
            solutions = list(opaque(solve(goal, {}, program, count(100))))
            expected = [text(numbered(resolve(("r", *range(len(NAMES))), found), {})) for found in solutions]
        except RecursionError:
            continue
        answers_seen += len(expected)
        answer = f"r({','.join(NAMES)})"
        clauses = [
            f"{text((name, *head))} :- {text(rule)}." for name in program for head, rule in program[name]
        ]
        clauses += [f"compiled({answer}) :- {text(body)}.", f"called({answer}) :- call({text(body)})."]
        source = "\n".join([":- style_check(-singleton).", *clauses])
        show = "forall(call(P, R), (numbervars(R, 0, _), write_term(R, [quoted(true)]), nl))"
        printed = run(f"forall(member(P, [compiled, called]), {show})", source)
        assert printed.split() == expected * 2, source
    assert answers_seen > 20
