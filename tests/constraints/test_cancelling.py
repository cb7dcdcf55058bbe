"""Terms of a sum that cancel once two variables become one leave no constraint unenforced or unshown."""

import operator
from itertools import permutations, product

import pytest
from harness import solutions

RELATIONS = {"#\\=": operator.ne, "#=": operator.eq, "#=<": operator.le}


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize("form", ["{}", "1 #<==> {}", "T #<==> {}; T = 1"])
@pytest.mark.parametrize("link", ["A = B", "A #= max(B,B)"])
def test_in_every_order(relation, form, link):
    steps = [*form.format(f"A-B+C+D {relation} 20").split("; "), link, "C = 16"]
    expected = [(b, d) for b, d in product((0, 1), (3, 4, 6)) if RELATIONS[relation](16 + d, 20)]
    for order, elimination in product(permutations(steps), (True, False)):
        goals = ["[A,B] ins 0..1", "D in 3..4\\/6", *order]
        assert solutions(goals, ["B", "D"], elimination) == expected, (order, elimination)


def test_the_value_goes_without_labeling(run):
    assert run("A-B+C+D #\\= 20, A = B, C = 16, D in 4..7, fd_dom(D, Values), write(Values)") == "5..7"
