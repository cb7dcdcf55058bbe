"""What `clpfd experiment` shows: a table beside the paper's, or lines of JSON."""

import json
from statistics import fmean
from typing import Final

from clpfd.csp.experiment import Measurement, Trial
from clpfd.csp.published import Figures, published

_GROUPS: Final = "{:24} | {:^25} | {:^13} | {:^25} | {:^13}"
_COLUMNS: Final = "{:>3} {:>3} {:>4} {:>3} {:>4} {:>3} | " + " | ".join(
    ["{:>9} {:>9} {:>5} | {:>6} {:>6}"] * 2
)
_REFUTED: Final = "{:>25} | {:>9} {:>9} {:>5} |"


def heading(instances: int, seed: int, functions: str) -> str:
    lines = [
        f"Instances a row: {instances}. Seed: {seed}. Functions: {functions}.",
        "sat counts the instances with a solution. Backtracks are their mean, and CPU seconds their total.",
        "A backtrack is a return to the previous variable. refuted is the mean of assignments that failed.",
        "",
        _GROUPS.format(" " * 25, "backtracks", "seconds", "the paper's backtracks", "its seconds").rstrip(),
        _COLUMNS.format("n", "d", "e", "nf", "t", "sat", *["elim.", "plain", "ratio", "elim.", "plain"] * 2),
    ]
    return "\n".join(lines)


def table_row(trials: list[Trial]) -> str:
    """The line of the table for all the trials of one row of parameters."""
    row = trials[0].parameters
    ours = Figures(
        fmean(trial.elimination.backtracks for trial in trials),
        fmean(trial.plain.backtracks for trial in trials),
        sum(trial.elimination.seconds for trial in trials),
        sum(trial.plain.seconds for trial in trials),
    )
    satisfiable = sum(bool(trial.plain.satisfiable or trial.elimination.satisfiable) for trial in trials)
    t = f"{row.t:.2f}" if round(row.t, 2) == row.t else row.t
    papers = published(row) or Figures()
    line = _COLUMNS.format(row.n, row.d, row.e, row.nf, t, satisfiable, *_cells(ours), *_cells(papers))
    refuted = Figures(
        fmean(trial.elimination.refuted for trial in trials), fmean(trial.plain.refuted for trial in trials)
    )
    line += "\n" + _REFUTED.format("refuted", *_cells(refuted)[:3])
    arms = {"elim.": [trial.elimination for trial in trials], "plain": [trial.plain for trial in trials]}
    for name, arm in arms.items():
        if count := sum(measurement.satisfiable is None for measurement in arm):
            line += f"\n    {name} gave up on {count} at --max-backtracks, so its figures are lower bounds"
    return line


def _cells(figures: Figures) -> list[str]:
    elimination, plain = figures.elimination_backtracks, figures.plain_backtracks
    ratio = plain / elimination if elimination and plain is not None else None
    numbers = [elimination, plain, ratio, figures.elimination_seconds, figures.plain_seconds]
    return ["-" if x is None else f"{x:.1f}" if x < 1000 else f"{x:.0f}" for x in numbers]


def json_line(trial: Trial) -> str:
    def fields(arm: Measurement) -> dict[str, float | None]:
        return {"backtracks": arm.backtracks, "seconds": arm.seconds, "satisfiable": arm.satisfiable}

    return json.dumps({"elimination": fields(trial.elimination), "plain": fields(trial.plain)})
