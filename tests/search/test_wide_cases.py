"""The strong search adds up rows in each case of `abs`, `min` and `max`. Here it does so on any domain."""

import os
import random
import subprocess
import sys
from itertools import product

NAMES = "XYZ"
VALUES = range(-5, 7)
SHAPES = ["({}+{})", "({}-{})", "(2*{}+{})", "abs({}-{})", "min({},{})", "max({},{})"]
RELATIONS = {"#=": "==", "#\\=": "!=", "#<": "<", "#>=": ">="}


def expression(rng, depth):
    if depth == 0:
        return rng.choice([*NAMES, *NAMES, str(rng.randint(0, 4))])
    return rng.choice(SHAPES).format(expression(rng, depth - 1), expression(rng, rng.randrange(depth)))


def comparison(rng):
    """In Prolog and in Python."""
    left, right, relation = expression(rng, 2), expression(rng, 1), rng.choice(list(RELATIONS))
    return f"{left} {relation} {right}", f"{left} {RELATIONS[relation]} {right}"


def test_no_solution_is_lost_and_the_best_is_found(tmp_path):
    rng, goals, expected = random.Random(1), [], []
    for _ in range(40):
        prolog, python = zip(*[comparison(rng) for _ in range(3)], strict=True)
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
