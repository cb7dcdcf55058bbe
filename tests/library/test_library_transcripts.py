"""The library against SWI-Prolog 9.0.4: the same solutions in the same order, and the same errors.

Each transcript was recorded in this folder with

    swipl -q -g "use_module(library(clpfd)), [probe], probe('goals/NAME.pl')" -t halt > transcripts/NAME.txt
"""

from pathlib import Path

import pytest

from clpfd import Prolog

HERE = Path(__file__).parent


@pytest.mark.parametrize("goals", sorted((HERE / "goals").glob("*.pl")), ids=lambda path: path.stem)
def test_goals_behave_as_recorded(goals, capsys):
    prolog = Prolog(head_arithmetic=False)
    prolog.consult(HERE / "probe.pl")
    assert next(prolog.query("probe(File)", File=str(goals)))
    recorded = (HERE / "transcripts" / f"{goals.stem}.txt").read_text("utf-8")
    for ours, theirs in zip(capsys.readouterr().out.split("?- "), recorded.split("?- "), strict=True):
        # Indexing may see that no solution is left where SWI-Prolog leaves a choice point that fails.
        assert theirs in (ours, ours + "   false\n")
