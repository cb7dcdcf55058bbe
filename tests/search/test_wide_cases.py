"""What search does only on wide domains: it adds up rows by cases or by bits, and eliminates at a node."""

import os
import random
import subprocess
import sys
from itertools import product

import pytest

from clpfd.host.build import IS_COMPILED

IS_LONG = pytest.mark.skipif(not IS_COMPILED, reason="it takes minutes uncompiled")
NAMES = "XYZ"
VALUES = range(-5, 7)
SHAPES = ["({}+{})", "({}-{})", "(2*{}+{})", "abs({}-{})", "min({},{})", "max({},{})"]
PRODUCTS = [*SHAPES, "({}*{})", "({}*{})", "({} mod (1+abs({})))", "({} div (-1-abs({})))"]
BITS = [*SHAPES[:4], "({} xor {})", "({} /\\ {})", "({} \\/ (3*{}-2))"]
IN_PYTHON = {" mod ": " % ", " div ": " // ", " xor ": " ^ ", "/\\": "&", "\\/": "|"}
RELATIONS = {"#=": "==", "#\\=": "!=", "#<": "<", "#>=": ">="}


def expression(rng, shapes, depth):
    if depth == 0:
        return rng.choice([*NAMES, *NAMES, str(rng.randint(0, 4))])
    return rng.choice(shapes).format(*[expression(rng, shapes, d) for d in (depth - 1, rng.randrange(depth))])


def comparison(rng, shapes):
    """In Prolog and in Python."""
    left, right, relation = (
        expression(rng, shapes, 2),
        expression(rng, shapes, 1),
        rng.choice(list(RELATIONS)),
    )
    python = f"{left} {RELATIONS[relation]} {right}"
    for name, operator in IN_PYTHON.items():
        python = python.replace(name, operator)
    return f"{left} {relation} {right}", python


@pytest.mark.parametrize("shapes", [SHAPES, PRODUCTS, BITS], ids=["cases", "products", "bits"])
def test_no_solution_is_lost_and_the_best_is_found(tmp_path, shapes):
    """Here any domain counts as wide."""
    rng, goals, expected = random.Random(1), [], []
    for _ in range(40 if shapes is SHAPES else 20):
        prolog, python = zip(*[comparison(rng, shapes) for _ in range(3)], strict=True)
        model = "[X,Y,Z] ins -5..6, {}, ({}) #\\/ ({})".format(*prolog)
        holds = eval("lambda X, Y, Z: {} and ({} or {})".format(*python))
        solutions = [list(point) for point in product(VALUES, repeat=3) if holds(*point)]
        for option, key in (("up", None), ("min(Y-Z)", lambda point: point[1] - point[2])):
            goals.append(f"findall([X,Y,Z], limit(4, ({model}, labeling([{option}], [X,Y,Z]))), L)")
            expected.append(str(sorted(solutions, key=key)[:4]).replace(" ", ""))
    source = tmp_path / "models.pl"
    source.write_text("".join(f":- {goal}, print(L), nl.\n" for goal in goals))
    forced = {**os.environ, "CLPFD_TALLY": "all", "CLPFD_SEARCH": "oracle"}
    command = [sys.executable, "-m", "clpfd", "--no-elim", source, "-g", "true"]
    assert subprocess.run(command, env=forced, capture_output=True, text=True).stdout.split() == expected


@pytest.mark.parametrize(
    ("variables", "model", "first"),
    [
        ("X,Y,Z", "X #>= 2, X*Y + X*Z #= 999999999", "[3,0,333333333]"),
        ("A,X,Y,Z", "A in 2..3, A*X + A*Y + A*Z #= 999999997", "none"),
        ("A,B,X,Y", "A #> 1, B #> 1, A*X - B*Y #= 1", "[2,3,2,1]"),
        ("X,Y", "X #>= 2, Y mod X #= 1, Y mod (X+2) #= 2", "[3,7]"),
        ("X", "abs(X-500000000) #\\= 500000000-X", "[500000001]"),
        ("X,Y", "X #> 0, Y #> 0, Y^X #\\= Y", "[2,2]"),
        pytest.param("X", "X mod (X-2) #= 5", "none", marks=IS_LONG),
        ("X", "X mod X #> 0", "none"),
        ("X", "X /\\ X #\\= X", "none"),
        ("X", "X xor (X+5) #= 6", "none"),
        ("X,Y", "X xor Y #= 0, X #\\= Y", "none"),
    ],
)
def test_arithmetic_on_a_billion_values_ends(run, force, variables, model, first):
    if first == "none" and "A" not in variables:
        force("oracle")
    goal = f"Vs = [{variables}], Vs ins 0..{10**9}, {model}, label(Vs)"
    assert run(f"( {goal} -> print(Vs) ; print(none) )") == first


@pytest.mark.parametrize("path", ["store", "kernel"])
def test_elimination_at_a_node_loses_no_solution(run, force, path):
    force(path)
    model = "X in 1..6, [Y,Z] ins 0..1500, X*Y + X*Z #= 1503, Y*X mod 101 #= 100, label([X,Y,Z])"
    wanted = [[x, y, 1503 // x - y] for x in (1, 3) for y in range(1503 // x + 1) if x * y % 101 == 100]
    assert run(f"findall([X,Y,Z], ({model}), L), print(L)") == str(wanted).replace(" ", "")


@pytest.mark.parametrize(
    ("goal", "printed"),
    [
        ("[A,B,C] ins 1..1000, (87*A+93*B+98*C)//(A+B+C) #>= 95, labeling([down], [A,B,C])", "374"),
        ("\\+ ([A,B] ins 0..31536000, A mod 60 #= B mod 60, (B-A) mod 60 #= 30, label([A,B])), A = 0", "0"),
    ],
)
def test_averages_and_clocks_in_fine_units_end(run, force, goal, printed):
    force("oracle")
    assert run(f"{goal}, print(A)") == printed
