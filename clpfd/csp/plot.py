"""The paper's scatter plot of backtracks with and without elimination. It needs matplotlib."""

from itertools import cycle
from pathlib import Path

from matplotlib.figure import Figure

from clpfd.csp.experiment import Trial
from clpfd.csp.generator import Parameters


def formats() -> list[str]:
    """The file name extensions that `scatter` can write."""
    return sorted(Figure().canvas.get_supported_filetypes().keys() - {"pgf"})  # That one needs TeX.


def scatter(trials: list[Trial], path: Path) -> None:
    """Draw one point for each trial, with a marker for each row of parameters."""
    rows: dict[Parameters, list[Trial]] = {}
    for trial in trials:
        rows.setdefault(trial.parameters, []).append(trial)
    top = 3 * max(3, *(arm.backtracks for trial in trials for arm in (trial.elimination, trial.plain)))

    figure = Figure(figsize=(6, 6), dpi=130)
    axes = figure.subplots()
    # Logarithmic from 1 up, and linear below so that a count of 0 has a place.
    axes.set_xscale("symlog", linthresh=1, linscale=0.4)
    axes.set_yscale("symlog", linthresh=1, linscale=0.4)
    axes.set(xlim=(-0.3, top), ylim=(-0.3, top), box_aspect=1)
    axes.set(xlabel="backtracks with elimination", ylabel="backtracks without elimination")
    axes.set_title("Above the line, elimination needs fewer backtracks")
    axes.grid(alpha=0.25)
    axes.plot([0, top], [0, top], color="grey", linestyle="--", linewidth=1, zorder=1)
    for (row, points), marker in zip(rows.items(), cycle("os^Dv<P")):
        axes.scatter(
            [trial.elimination.backtracks for trial in points],
            [trial.plain.backtracks for trial in points],
            marker=marker,
            alpha=0.75,
            edgecolors="white",
            linewidths=0.5,
            label=f"⟨{row.n}, {row.d}, {row.e}, {row.nf}, {row.t:g}⟩",
        )
    for trial in trials:
        if trial.gave_up:
            point = (trial.elimination.backtracks, trial.plain.backtracks)
            axes.annotate("gave up", point, xytext=(6, -3), textcoords="offset points", fontsize="small")
    axes.legend(title="⟨n, d, e, nf, t⟩", loc="upper left", bbox_to_anchor=(1.02, 1), frameon=False)
    figure.savefig(path, bbox_inches="tight")
