#!/usr/bin/env python3
"""Look for random models on which elimination loses to --no-elim by much.

    losses.py chains|graphs|searches SEED COUNT
    losses.py posting SEED COUNT     the ratio for COUNT tables or sums of each of a few kinds

A loss takes over 4 times as long, and 0.3 s more. Times are the CPU seconds of the goal alone. A model
that --no-elim does not end in a second is left out. Set CLPFD to the command to test (default: clpfd).
"""

import argparse
import os
import shlex
import subprocess
import tempfile
from pathlib import Path
from random import Random

RATIO, MARGIN, PATIENCE = 4, 0.3, 20
SMALL_DOMAINS = ["0..9", "0..60", "0..100", "0..1000", "-500..500"]
DOMAINS = [
    *SMALL_DOMAINS,
    "0..4000",
    "0..1000000",
    "-1000000000..1000000000",
    "0..sup",
    "inf..sup",
    "inf..sup",
]
RELATIONS = ["#="] * 4 + ["#\\=", "#<", "#=<", "#>="]
# {0} and {1} are expressions, and {2} is a small number.
OPERATIONS = [
    *["({0}+{1})"] * 3, "({0}-{1})", "({0}-{1})", "({0}*{1})", "({2}*{0})", "({0}^2)", "({0}^3)",
    "abs({0})", "sign({0})", "min({0},{1})", "max({0},{1})", "({0} xor {2})", "({0} /\\ {2})",
    "({0} // {2})", "({0} div {2})", "({0} mod {2})", "({0} rem {2})", "({0} // {1})", "({0} rem {1})",
]  # fmt: skip
POSTED = {
    "functional tables": ("0..5", "tuples_in([[X,Y,Z]], Rows)"),
    "small tables": ("0..1", "tuples_in([[X,Y,Z]], [[0,0,0],[0,1,0],[1,0,0],[1,1,1]])"),
    "equations": ("-100..100", "X+Y #= Z"),
    "equations, no bounds": ("inf..sup", "X+Y #= Z"),
    "named sums": ("0..100", "sum([X,Y,Z], #=, _)"),
    "inequalities": ("0..100", "2*X+3*Y #=< Z+300"),
    "inequalities, no bounds": ("0..sup", "X+Y #=< Z+50"),
    "disequalities": ("0..100", "X+Y #\\= Z"),
    "windows, equal": ("0..10", "W+X+Y+Z #= 20"),
    "windows, named": ("0..10", "W+X+Y+Z #= _"),
    "windows, weighted": ("0..10", "2*W+3*X-Y-Z #= 15"),
}
TIMER = """
main :- statistics(cputime, Start), catch(ignore(model), error(_, _), true),
    statistics(cputime, End), Seconds is End - Start, print(Seconds).
"""


def expression(rng: Random, names: list[str], depth: int) -> str:
    if depth == 0 or rng.random() < 0.2:
        return rng.choice(names) if rng.random() < 0.8 else f"({rng.choice([-7, -1, 1, 2, 5, 100])})"
    left, right = expression(rng, names, depth - 1), expression(rng, names, depth - 1)
    return rng.choice(OPERATIONS).format(left, right, rng.choice([2, 3, 7, 10, 101, 1009]))


def constraint(rng: Random, names: list[str]) -> str:
    def comparison(depth: int) -> str:
        left, right = (expression(rng, names, rng.randint(0, depth)) for _ in range(2))
        return f"{left} {rng.choice(RELATIONS)} {right}"

    members = ",".join(rng.choice([*names, "3", "8"]) for _ in range(rng.randint(2, 9)))
    others = [
        f"({comparison(1)}) #<==> ({comparison(1)})",
        f"element({rng.choice(names)}, [{members}], {rng.choice(names)})",
        f"all_distinct([{','.join(rng.sample(names, 2))}])",
    ]
    return comparison(2) if rng.random() < 0.75 else rng.choice(others)


def chains(rng: Random) -> str:
    """A recurrence, posted from its start or its end, and then run forwards or backwards."""
    domain, inputs = rng.choice(DOMAINS), rng.choice([["X"], ["X"], ["X", "Previous"], ["X", "Shared"]])
    step = [f"Y {rng.choice(['#='] * 5 + ['#=<', '#>'])} {expression(rng, inputs, rng.randint(1, 3))}"]
    if rng.random() < 0.4:
        step.append(constraint(rng, [*inputs, "Y"]))
    if rng.random() < 0.5:
        step.insert(0, f"Y in {domain}")
    step.insert(0 if rng.random() < 0.3 else len(step), "M is N-1, chain(M, Shared, X, Y, Z)")
    ending = rng.choice(["true", "X = 3", "Vs = [5,2,3]", "Z = 26", "Z in 0..999", "Vs ins 0..5, label(Vs)"])
    return f"""chain(0, _, _, X, X) :- !.
chain(N, Shared, Previous, X, Z) :- {", ".join(step)}.
model :- Vs = [S,P,X], Vs ins {domain}, chain({rng.choice([30, 300, 3000])}, S, P, X, Z), {ending}."""


def graphs(rng: Random) -> str:
    """One constraint on many random triples of variables, which may all share one."""
    size, top = rng.choice([20, 60, 300, 2000]), rng.choice([5, 10, 30])
    body = "tuples_in([[X,Y,Z]], Rows)" if rng.random() < 0.2 else constraint(rng, ["X", "Y", "Z"])
    first = rng.choice(["random_member(X, Vs)", "Vs = [X|_]"])
    return f"""edge(Vs, Rows, _) :- {first}, random_member(Y, Vs), random_member(Z, Vs), ignore(({body})).
model :- findall([I,J,K], (between(0, {top}, I), between(0, {top}, J), K is (I+J) mod {top}), Rows),
    set_random(seed(1)), length(Vs, {size}), Vs ins {rng.choice(DOMAINS)},
    length(Edges, {rng.choice([size // 2, size, 3 * size])}), maplist(edge(Vs, Rows), Edges)."""


def searches(rng: Random) -> str:
    """A few variables with functions of them, labeled at length or posted over and over."""
    names = list("ABCD"[: rng.randint(2, 4)])
    results = [f"T{index}" for index in range(rng.choice([0, 2, 8]))]
    goals = [f"Vs = [{','.join(names)}], Vs ins {rng.choice(SMALL_DOMAINS)}"]
    goals += [f"{result} #= {expression(rng, [rng.choice(names)], 2)}" for result in results]
    goals += [constraint(rng, names + results) for _ in range(rng.randint(1, 3))]
    options = [rng.choice(group) for group in (["leftmost", "ff"], ["up", "down"], ["step", "bisect"])]
    posting, labeling = ", ".join(goals), f"labeling([{','.join(options)}], Vs)"
    if rng.random() < 0.2:
        return f"model :- between(1, 1000, _), {posting}, once({labeling}), fail."
    return f"model :- {posting}, call_nth({labeling}, 50000)."


def posting(seed: str, count: int, program: Path) -> None:
    for name, (domain, body) in POSTED.items():
        scope = "window(Vs, N, Scope)" if name.startswith("windows") else "triple(Vs, Scope)"
        program.write_text(f""":- style_check(-singleton).
post(Rows, [X,Y,Z,W]) :- ignore(({body})).
pick(Vs, X) :- random_between(1, {2 * count}, I), arg(I, Vs, X).
triple(Vs, [X,Y,Z,_]) :- maplist(pick(Vs), [X,Y,Z]).
window(Vs, N, [X,Y,Z,W]) :- foldl(next(Vs), [W,X,Y,Z], N, _).
next(Vs, X, N, M) :- arg(N, Vs, X), M is N+1.
scope(Vs, N, Scope) :- {scope}.
model(Rows, Scopes) :- findall([I,J,K], (between(0, 5, I), between(0, 5, J), K is (I+J) mod 6), Rows),
    set_random(seed({Random(seed).randrange(10**6)})), length(L, {2 * count}), L ins {domain}, Vs =.. [v|L],
    numlist(1, {count}, Ns), maplist(scope(Vs), Ns, Scopes).
main :- model(Rows, Scopes), statistics(cputime, Start), maplist(post(Rows), Scopes),
    statistics(cputime, End), Seconds is End - Start, print(Seconds).""")
        runs = [
            [seconds(program, flags, PATIENCE) or PATIENCE for flags in ([], ["--no-elim"])] for _ in range(5)
        ]
        eliminating, plain = map(min, zip(*runs, strict=True))
        print(f"{name:<24}{eliminating:>7.3f}{plain:>7.3f}{eliminating / plain:>6.2f}", flush=True)


def seconds(program: Path, flags: list[str], limit: float) -> float | None:
    command = [*shlex.split(os.environ.get("CLPFD", "clpfd")), *flags, str(program), "-g", "main"]
    try:
        run = subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, timeout=limit, check=True
        )
    except subprocess.TimeoutExpired:
        return None
    return float(run.stdout)


def main() -> None:
    kinds = {kind.__name__: kind for kind in (chains, graphs, searches)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("kind", choices=[*kinds, "posting"])
    parser.add_argument("seed")
    parser.add_argument("count", type=int)
    args = parser.parse_args()

    losses = []
    compared = 0
    with tempfile.TemporaryDirectory() as scratch:
        program = Path(scratch, "model.pl")
        if args.kind == "posting":
            posting(args.seed, args.count, program)
            return
        for number in range(args.count):
            model = kinds[args.kind](Random(f"{args.seed}/{number}"))
            program.write_text(f":- style_check(-singleton).\n{model}\n{TIMER}")
            plain = seconds(program, ["--no-elim"], 1)
            if plain is None:
                continue
            compared += 1
            eliminating = seconds(program, [], PATIENCE) or PATIENCE
            if eliminating > RATIO * plain + MARGIN:
                losses.append(eliminating)
                print(f"% Model {number}: {eliminating:.2f} s against {plain:.2f} s\n{model}\n", flush=True)
    print(f"{len(losses)} losses in {compared} models; the longest takes {max(losses, default=0):.1f} s")


if __name__ == "__main__":
    main()
