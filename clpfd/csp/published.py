"""The rows of the paper's three tables, with the figures that it gives for them."""

from dataclasses import dataclass
from typing import Final

from clpfd.csp.generator import Parameters


@dataclass(frozen=True)
class Figures:
    """The mean backtracks of a row's instances, and their total CPU seconds. None where none is given."""

    elimination_backtracks: float | None = None
    plain_backtracks: float | None = None
    elimination_seconds: float | None = None
    plain_seconds: float | None = None


@dataclass(frozen=True)
class Table:
    instances: int
    rows: dict[Parameters, Figures]
    max_backtracks: int | None = None


_BACKTRACKS_BY_TIGHTNESS: Final = {70: 5.7, 75: 22.9, 80: 1023, 85: 0.2}

TABLES: Final = {
    "table1": Table(
        10,
        {
            Parameters(50, 50, 710, 12, percent / 100): Figures(
                None, _BACKTRACKS_BY_TIGHTNESS.get(percent, 0)
            )
            for percent in range(20, 100, 5)
        },
    ),
    # In the reverse of the paper's order, so that the quick rows come first.
    "table2": Table(
        20,
        {
            Parameters(50, 50, 588, 12, 0.75): Figures(682, 2_960, 24, 57.9),
            Parameters(50, 50, 710, 11, 0.80): Figures(26_522, 71_258, 481, 959.7),
            Parameters(50, 50, 710, 10, 0.80): Figures(224_400, 514_600, 3_039, 5_771),
            Parameters(50, 50, 588, 9, 0.75): Figures(567_900, 1_605_000, 10_346, 21_231),
            Parameters(50, 50, 588, 8, 0.75): Figures(1_635_000, 4_386_000, 17_922, 45_464),
            Parameters(50, 50, 466, 7, 0.70): Figures(936_200, 3_955_000, 9_266, 35_136),
            Parameters(50, 50, 344, 6, 0.60): Figures(1_889_000, 5_381_000, 20_042, 47_781),
        },
    ),
    "table3": Table(
        20,
        {
            Parameters(100, 100, 100, 10, 0.04, "identity"): Figures(779.6, 1_870.1, 11.5, 34.6),
            Parameters(100, 100, 100, 20, 0.04, "identity"): Figures(4.5, 131_724, 1.4, 9_606.8),
            Parameters(100, 100, 100, 30, 0.08, "identity"): Figures(0.2, 564.6, 1.1, 40.7),
            Parameters(100, 100, 100, 40, 0.19, "identity"): Figures(0, 1_275.7, 1.1, 177.9),
            Parameters(100, 100, 100, 50, 0.20, "identity"): Figures(0, 64_163.2, 0.7, 893.1),
            Parameters(100, 100, 100, 60, 0.25, "identity"): Figures(0, 1.4, 0.6, 2.2),
        },
        # These graphs are sparse, so a rare search gets lost in a part that has no bearing on its failure.
        max_backtracks=100_000,
    ),
}


def published(parameters: Parameters) -> Figures | None:
    """The paper's figures for these parameters, if it has any."""
    return next((table.rows[parameters] for table in TABLES.values() if parameters in table.rows), None)
