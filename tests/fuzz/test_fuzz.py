"""A short run of the random models. `python tests/fuzz/random_models.py --help` is for long ones."""

import shlex
import sys

import random_models

COMMAND = shlex.join([sys.executable, "-m", "clpfd"])


def test_random_models_have_the_solutions_of_brute_force(capsys):
    random_models.main([COMMAND, "tests", "80", "--seconds", "60"])
    report = capsys.readouterr().out
    assert report.endswith("\n80 of 80 right\n"), report


def test_so_they_do_when_every_sum_keeps_a_tally(capsys, monkeypatch):
    monkeypatch.setenv("CLPFD_TALLY", "all")
    assert random_models.main([COMMAND, "tallies", "40", "--seconds", "60"]) == 0, capsys.readouterr().out


def test_a_lost_solution_is_noticed(capsys):
    assert random_models.main([COMMAND, "tests", "3", "--before", "fail", "--no-shrink"]) == 1
    assert "lost or repeated solution" in capsys.readouterr().out
