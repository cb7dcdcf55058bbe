"""The generator, the sweep and `clpfd experiment`."""

import json
import os
import re
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, pairwise

import numpy as np
import pytest

from clpfd.cli.experiment import main
from clpfd.csp import Parameters, Problem, generate, linear_elimination, solve, sweep

SMALL = Parameters(12, 8, 40, 3, 0.65)
SMALL_OPTIONS = "--n 12 --d 8 --e 40 --nf 3 --t 0.65"
COMMAND = [sys.executable, "-m", "clpfd", "experiment"]
UNIX = pytest.mark.skipif(os.name != "posix", reason="needs Unix signals and terminals")


def matrices(problem):
    return {(i, j): problem.constraints[i][j].tolist() for i, j in problem.arcs()}


def pigeonholes(holes):
    """One pigeon too many, which a search sees after holes! refuted assignments."""
    problem = Problem([holes] * (holes + 1))
    for i, j in combinations(problem.domains, 2):
        problem.constrain(i, j, ~np.eye(holes, dtype=bool))
    return problem


def run(capsys, arguments):
    status = main(arguments.split())
    return status, *capsys.readouterr()


def counts(json_lines):
    return [
        {name: (arm["backtracks"], arm["satisfiable"]) for name, arm in json.loads(line).items()}
        for line in json_lines.splitlines()
    ]


@pytest.mark.parametrize("functions", ["random", "permutation", "identity"])
@pytest.mark.parametrize("e", [20, 45])
def test_generated_problems_have_their_parameters(functions, e):
    problem = generate(Parameters(10, 12, e, 6, 0.75, functions))

    pairs = [(i, j) for i, j in problem.arcs() if i < j]
    assert [domain.sum() for domain in problem.domains.values()] == [12] * 10
    assert sorted(problem.relation(*pair).sum() for pair in pairs) == [12] * 6 + [108] * (e - 6)
    assert sum(problem.is_functional(i, j) or problem.is_functional(j, i) for i, j in pairs) == 6
    assert sum(problem.is_bifunctional(*pair) for pair in pairs) == (0 if functions == "random" else 6)
    identities = sum(np.array_equal(problem.relation(*pair), np.eye(12)) for pair in pairs)
    assert identities == (6 if functions == "identity" else 0)


def test_seed_and_instance_decide_the_problem():
    problems = [matrices(generate(SMALL, *key)) for key in [(0, 0), (0, 1), (1, 0), (10**30, 0)]]

    assert problems[0] == matrices(generate(SMALL))
    assert all(first != second for first, second in combinations(problems, 2))


def test_search_gives_up_at_its_limit():
    whole, cut = solve(pigeonholes(5), max_backtracks=10**30), solve(pigeonholes(5), max_backtracks=50)

    # It goes back from every placing of one, two or three pigeons. The fourth is always refuted.
    assert (whole.solution, whole.backtracks, whole.gave_up) == (None, 5 + 5 * 4 + 5 * 4 * 3, False)
    assert whole.refuted == 120
    assert (cut.solution, cut.backtracks, cut.gave_up) == (None, 50, True)
    assert solve(pigeonholes(5), max_backtracks=whole.backtracks) == whole


def test_refuting_every_value_of_the_first_variable_is_no_backtrack():
    # So the unsatisfiable rows of the paper's Table 1 can have 0.
    outcome = solve(pigeonholes(2))

    assert (outcome.solution, outcome.backtracks, outcome.refuted) == (None, 0, 2)


def test_a_variable_that_a_function_decides_adds_backtracks_but_no_refuted_assignments():
    problem = Problem([3] * 5)
    for i, j in combinations(range(4), 2):
        problem.constrain(i, j, ~np.eye(3, dtype=bool))
    problem.constrain(0, 4, np.eye(3, dtype=bool))
    for other in (1, 2):  # With as many constraints as these, it is picked once it has fewer values.
        problem.constrain(other, 4, ~np.eye(3, dtype=bool))

    plain, reduced = solve(problem), solve(linear_elimination(problem).remainder())

    assert (plain.backtracks, reduced.backtracks) == (6, 3)
    assert plain.refuted == reduced.refuted == 6


def test_poll_can_stop_a_search_that_is_under_way():
    polls = iter(range(3))

    with pytest.raises(StopIteration):
        solve(pigeonholes(20), poll=lambda: next(polls))


def test_search_goes_deeper_than_the_recursion_limit():
    problem = Problem([3] * 1500)
    for i, j in pairwise(problem.domains):
        problem.constrain(i, j, ~np.eye(3, dtype=bool))

    assert problem.is_solution(solve(problem).solution)


def test_sweep_gives_each_arm_the_same_problem_and_solver():
    with ThreadPoolExecutor(2) as executor:
        trials = list(sweep([SMALL], 12, seed=5, executor=executor))

    assert {trial.plain.satisfiable for trial in trials} == {True, False}
    for instance, trial in enumerate(trials):
        problem = generate(SMALL, 5, instance)
        assert trial.plain.backtracks == solve(problem).backtracks
        assert trial.elimination.backtracks == solve(linear_elimination(problem).remainder()).backtracks
        assert trial.elimination.satisfiable == trial.plain.satisfiable


def test_json_is_one_object_an_instance_whatever_the_jobs(capsys):
    arguments = f"{SMALL_OPTIONS} --instances 6 --seed 3 --json"
    status, out, err = run(capsys, arguments)
    pooled = subprocess.run([*COMMAND, *arguments.split(), "--jobs", "2"], capture_output=True, text=True)

    assert (status, err, pooled.returncode, pooled.stderr) == (0, "", 0, "")
    assert len(counts(out)) == 6 and counts(out) == counts(pooled.stdout)
    fields = {name: list(arm) for name, arm in json.loads(out.splitlines()[0]).items()}
    assert fields == dict.fromkeys(["elimination", "plain"], ["backtracks", "seconds", "satisfiable"])


def test_table_sums_up_each_row(capsys):
    status, out, _ = run(capsys, f"{SMALL_OPTIONS},0.7 --instances 4")

    trials = list(sweep([SMALL], 4))
    elimination = sum(trial.elimination.backtracks for trial in trials) / 4
    plain = sum(trial.plain.backtracks for trial in trials) / 4
    satisfiable = sum(trial.plain.satisfiable for trial in trials)
    refuted = [sum(getattr(trial, arm).refuted for trial in trials) / 4 for arm in ("elimination", "plain")]
    first, below, second, _ = (" ".join(line.split()) for line in out.splitlines()[-4:])
    assert below.startswith(f"refuted | {refuted[0]:.1f} {refuted[1]:.1f}")
    assert status == 0 and second.startswith("12 8 40 3 0.70")
    assert first.startswith(f"12 8 40 3 0.65 {satisfiable} | {elimination:.1f} {plain:.1f}")


@pytest.mark.parametrize(
    ("arguments", "start", "papers"),
    [
        ("table1 --t 0.85", "50 50 710 12 0.85", "- 0.2 - | - -"),
        ("table2 --nf 12", "50 50 588 12 0.75", "682.0 2960 4.3 | 24.0 57.9"),
        ("table3 --nf 60", "100 100 100 60 0.25", "0.0 1.4 - | 0.6 2.2"),
        ("table3 --nf 60 --functions permutation", "100 100 100 60 0.25", "- - - | - -"),
    ],
)
def test_a_chosen_row_shows_the_papers_figures(capsys, arguments, start, papers):
    status, out, _ = run(capsys, f"{arguments} --instances 1 --max-backtracks 20")

    [row] = [" ".join(line.split()) for line in out.splitlines() if re.match(r" *\d", line)]
    assert status == 0 and row.startswith(start) and row.endswith(papers)


def test_giving_up_is_reported(capsys):
    arguments = "--n 20 --d 10 --e 100 --nf 0 --t 0.65 --instances 1 --max-backtracks 2"

    assert "plain gave up on 1" in run(capsys, arguments)[1]
    assert counts(run(capsys, arguments + " --json")[1]) == [{"elimination": (2, None), "plain": (2, None)}]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "name a table"),
        ("table4", "invalid choice"),
        ("--n 5 --d 5", "give --e, --nf, --t"),
        ("--n 5 --d 5 --e 11 --nf 1 --t 0.5", "e must be from 0 to 10"),
        ("--n 5 --d 5 --e 4 --nf 5 --t 0.5", "nf must be from 0 to 4"),
        ("--n 0 --d 5 --e 0 --nf 0 --t 0.5", "n must be from 1"),
        ("--n 5 --d 0 --e 4 --nf 1 --t 0.5", "d must be at least 1"),
        ("--n 5 --d 5 --e 4 --nf 1 --t 75", "from 0 to 1, not 75"),
        ("--n 5 --d 5 --e 4 --nf 1 --t nan", "from 0 to 1, not nan"),
        ("--n 5 --d 1000000 --e 4 --nf 1 --t 0.5", "too large"),
        ("--n five", "'five' is not a whole number"),
        ("table2 --nf 12,13", "--nf can be 6, 7, 8, 9, 10, 11, 12, not 13"),
        ("table2 --instances 0", "--instances must be at least 1"),
        ("table2 --jobs 100000", "--jobs must be at most"),
        ("table2 --seed -1", "--seed must be at least 0"),
        ("table2 --functions linear", "invalid choice"),
    ],
)
def test_impossible_parameters_get_one_line(capsys, arguments, message):
    status, out, err = run(capsys, arguments)

    assert (status, out) == (2, "")
    assert message in err and err.count("\n") == 1


def test_plot(capsys, tmp_path, monkeypatch):
    pytest.importorskip("matplotlib")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "folder.png").mkdir()

    assert run(capsys, f"{SMALL_OPTIONS} --max-backtracks 5 --plot plot.png")[0] == 0
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")
    for name in ["plot.txt", "missing/plot.png", "folder.png"]:
        status, _, err = run(capsys, f"{SMALL_OPTIONS} --instances 1 --plot {name}")
        assert status == 2 and "cannot write" in err and err.count("\n") == 1


def test_plot_without_matplotlib_is_refused_before_any_search(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    monkeypatch.delitem(sys.modules, "clpfd.csp.plot", raising=False)

    status, out, err = run(capsys, "table2 --plot plot.png")

    assert (status, out) == (2, "") and "needs matplotlib" in err


@UNIX
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_ctrl_c_keeps_the_finished_rows(jobs):
    # The first row is trivial, and the second would take years.
    arguments = f"--n 80 --d 20 --e 1000 --nf 0 --t 1,0.78 --instances 2 --jobs {jobs}".split()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, *arguments], **pipes, text=True, start_new_session=True) as process:
        try:
            row = next(line for line in process.stdout if "1000" in line)
            assert next(process.stdout).split()[0] == "refuted"
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(0.7)  # Time to get into the search.
            os.killpg(process.pid, signal.SIGINT)
            out, err = process.communicate(timeout=60)
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)

    assert row.split()[:6] == ["80", "20", "1000", "0", "1.00", "2"]
    assert (process.returncode, out, err) == (130, "", "clpfd experiment: stopped after 2 of 4 instances\n")


@UNIX
def test_a_terminal_gets_a_progress_bar():
    screen, terminal = os.openpty()
    arguments = f"{SMALL_OPTIONS} --instances 2 --json".split()
    result = subprocess.run([*COMMAND, *arguments], stdout=subprocess.PIPE, stderr=terminal, text=True)
    shown = os.read(screen, 4096).decode()
    os.close(screen)
    os.close(terminal)

    assert "[###############...............] 1/2 instances" in shown and shown.endswith(" \r")
    assert len(counts(result.stdout)) == 2
