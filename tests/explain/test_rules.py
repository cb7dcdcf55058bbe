"""named/2, why/2 and give_up/3, against brute force."""

import random
from itertools import combinations, product

import pytest

from clpfd import Prolog

CELLS = range(4)


@pytest.fixture(autouse=True, params=["run again", "switchboard"])
def ample_budgets(monkeypatch, request):
    monkeypatch.setattr("clpfd.explain.rules.SLOW_SHRINKING", 0 if request.param == "switchboard" else 600)
    monkeypatch.setattr("clpfd.explain.rules.EFFORT", 600)
    monkeypatch.setattr("clpfd.explain.rules.EFFORT_FOR_SMALLEST", 600)


def _rule(generator):
    """As Prolog on the list L, and as Python."""
    (i, j), value = generator.sample(CELLS, 2), generator.randint(0, 2)
    return generator.choice(
        [
            (f"nth0({i}, L, {value})", lambda v: v[i] == value),
            (f"relate(L, {i}, #<, {j})", lambda v: v[i] < v[j]),
            (f"relate(L, {i}, #\\=, {j})", lambda v: v[i] != v[j]),
            (f"relate(L, {i}, =, {j})", lambda v: v[i] == v[j]),
            (f"sum(L, #>=, {value + 3})", lambda v: sum(v) >= value + 3),
            (f"(nth0({i}, L, 0) ; nth0({j}, L, 2))", lambda v: v[i] == 0 or v[j] == 2),
        ]
    )


@pytest.mark.parametrize("seed", range(40))
def test_the_fewest_that_conflict_and_the_cheapest_to_give_up(seed):
    generator = random.Random(seed)
    # A name may be shared, and 0 stands for none.
    posted = [(generator.randint(0, 7), *_rule(generator)) for _ in range(9)]
    goals = [f"named(r({name}), {text})" if name else text for name, text, _ in posted]
    ending = generator.choice(["true", "labeling([ff], L)", "sum(L, #=, C), labeling([minimize(C)], L)"])
    prolog = Prolog()
    prolog.consult_text(
        f"model :- length(L, 4), L ins 0..2, {', '.join(goals)}, {ending}.\n"
        "relate(L, I, Relation, J) :- nth0(I, L, X), nth0(J, L, Y), call(Relation, X, Y)."
    )
    names = {name for name, _, _ in posted} - {0}
    broken = [{name for name, _, holds in posted if not holds(v)} for v in product(range(3), repeat=4)]
    subsets = [set(some) for size in range(len(names) + 1) for some in combinations(names, size)]
    conflicts = [some for some in subsets if all(rules & {0, *some} for rules in broken)]

    answer = prolog.query_once("why(model, Rules), findall(N, member(r(N), Rules), Names)")
    assert (answer is None) == (not conflicts)
    if conflicts:
        assert set(answer["Names"]) in conflicts and len(answer["Names"]) == len(conflicts[0])

    costs = {name: generator.randint(1, 5) for name in names}
    pairs = ", ".join(f"r({name})-{cost}" for name, cost in costs.items())
    answer = prolog.query_once(f"give_up(model, [{pairs}], Rules), findall(N, member(r(N), Rules), Names)")
    remedies = [rules for rules in broken if 0 not in rules]
    assert (answer is None) == (not remedies)
    if remedies:
        assert set(answer["Names"]) in remedies
        assert sum(map(costs.get, answer["Names"])) == min(sum(map(costs.get, one)) for one in remedies)


@pytest.mark.parametrize(
    ("goal", "names"),
    [
        ("named(a, X #> 5), named(b, X #< 3), X #< 4", "[a]"),
        ("named(a, X = 3), named(b, X #> 5)", "[a,b]"),
        ("(named(a, X #= 1) ; named(b, X #= 2)), named(c, X #= 3)", "[a,c,b]"),
        ("named(outer, (X #> 0, named(inner, X #> 5))), X #< 3", "[outer,inner]"),
        ("named(row, (length(L, 3), L ins 0..1)), named(total, sum(L, #=, 4))", "[row,total]"),
        ("named(d, L = [X,Y]), L ins 0..1, named(a, X #< Y), named(b, dif(Y, 1)), label(L)", "[a,b]"),
        ("length(L, 3), named(d, L ins 1..2), named(a, all_different(L)), label(L), write(L)", "[d,a]"),
        ("X in 0..3, named(a, X #> 1), labeling([time_out(9, F)], [X]), F == success, X < 2", "[a]"),
        ("named(a, true), fail", "[]"),
    ],
)
def test_names(run, goal, names):
    assert run(f"why(({goal}), Names), print(Names)") == names


@pytest.mark.parametrize(
    "ending",
    [
        "true",
        "label(L), sum_list(L, S), S mod 2 =:= 1",
        "once(label(L))",
        "label(L), !",
        "with_output_to(string(_), label(L))",
        "catch((label(L), throw(found)), found, true)",
        "findall(L, label(L), [_|_])",
        "L = [X|Xs], label([X]), freeze(X, true), label(Xs)",
    ],
)
def test_each_of_many_rules_is_needed_whatever_follows_them(run, ending):
    program = f"""
        low(X) :- flag(n, I, I+1), named(at_most(I), X #=< 1).
        model :- flag(n, _, 0), length(L, 6), L ins 0..3, maplist(low, L), sum(L, #>=, 7), {ending}.
    """
    assert run("why(model, Names), findall(I, member(at_most(I), Names), Is), print(Is)", program) == (
        "[0,1,2,3,4,5]"
    )


def test_what_was_posted_before_holds_and_stays(run):
    assert run("X in 1..3, why(named(a, X #> 5), Names), fd_dom(X, D), print([D|Names])") == "[1..3,a]"


def test_afterwards_the_program_runs_as_before(run):
    program = "p(X) :- named(a, X in 1..3), labeling([down], [X])."
    assert (
        run("catch(why((p(_), throw(x)), _), x, true), findall(X, p(X), Xs), print(Xs)", program) == "[3,2,1]"
    )


def test_a_rule_that_must_stay(run):
    goal = "(named(a, X #> 5), named(b, X #< 3))"
    assert run(f"give_up({goal}, [b-inf], N), \\+ give_up({goal}, [_-inf], _), print(N)") == "[a]"


def test_why_1_prints_the_names(run):
    assert run("why((named(big, X #> 6), named(no(5), X #< 5), named(no(9), X #< 9)))").splitlines()[:4] == [
        "These 2 rules conflict. Without any one of them, the rest can hold:",
        "    big",
        "    no(5)",
        "There is a solution if you give up 1 rule:",
    ]
    printed = run("why((named(a, X #> 6), X #< 5, X #> 5))")
    assert printed.startswith("No named rule is to blame.") and "#< 5" in printed


def test_it_warns_where_the_cheapest_is_not_proved(run, monkeypatch, capsys):
    monkeypatch.setattr("clpfd.explain.subsets._MOST_BRANCHES", 0)
    assert run("give_up((named(a, X #> 5), named(b, X #< 3), named(c, true)), [a-2], N), print(N)") == "[b]"
    assert "cut short" in capsys.readouterr().err


ROSTER = r"""
roster(Nights, Away) :-
    numlist(1, 6, Nurses), maplist(row(Nights, Away), Nurses, Rows),
    transpose(Rows, Days), maplist(cover, Days), append(Rows, Vars), labeling([ff], Vars).
row(Most, Away, Nurse, Row) :-
    length(Row, 10), Row ins 0..2,
    maplist([S,B]>>(B #<==> S #> 0), Row, Works), named(least_shifts(Nurse), sum(Works, #>=, 5)),
    maplist([S,B]>>(B #<==> S #= 2), Row, Nights), named(night_limit, sum(Nights, #=<, Most)),
    ( Nurse == Away -> named(leave(Nurse), Row = [0,0,0,0,0,0|_]) ; true ).
cover(Day) :- named(cover, global_cardinality(Day, [0-2, 1-2, 2-2])).
"""


@pytest.mark.parametrize(
    ("roster", "names"),
    [("roster(5, 3)", "[least_shifts(3),leave(3)]"), ("roster(3, none)", "[night_limit,cover]")],
)
def test_a_roster(run, roster, names):
    assert run(f"why({roster}, Names), print(Names)", ROSTER) == names
