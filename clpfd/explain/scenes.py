"""What the page draws at each line of a narration: the variables, their stars and their constraints."""

from __future__ import annotations

from typing import Any

from clpfd.explain.following import Kind, Visit
from clpfd.explain.lines import CUT_SHORT, GOAL, Line
from clpfd.explain.names import in_store, variables_in
from clpfd.explain.narrator import Narrator
from clpfd.explain.origins import merged
from clpfd.machine.attributes import fd_of
from clpfd.store.domain import Domain
from clpfd.store.variable import IntVar
from clpfd.terms.term import Var

Json = dict[str, Any]

MAX_SCENES = 400
MAX_VARIABLES = 30
_MAX_LABELS = 8  # with more edges or variables than this, only those at work are labelled
_MAX_VALUES = 20  # drawn one by one
_MAX_DRAWN_VALUE = 10**6


class Scenes:
    """A member of a narrator's audience."""

    def __init__(self, narrator: Narrator) -> None:
        self.scenes: list[Json] = []
        self.is_cut_short = False
        self.omits_variables = False
        self._narrator = narrator
        self._wording = narrator.wording
        self._variables: dict[Var, None] = {}
        self._variables_of: dict[Visit, list[Var]] = {}
        self._goal = ""
        self._ends: dict[Visit, list[str]] = {}  # in the scene before
        self._domains: dict[str, Json] = {}  # as the lines so far have left them

    def __call__(self, line: Line) -> None:
        if line.verb == CUT_SHORT or len(self.scenes) == MAX_SCENES:
            self.is_cut_short = True
            return
        if line.verb == GOAL:
            self._goal = line.text
        variables = self._describe_variables()
        if line.decided is not None:
            self._decide(variables, *line.decided)
        self.scenes.append(
            {
                "verb": line.verb,
                "text": line.text,
                "note": line.note,
                "goal": self._goal,
                "file": line.place.file,
                "line": line.place.line,
                "node": self._narrator.tree.current.number,
                "variables": list(variables.values()),
                "edges": self._edges(line, set(variables)),
            }
        )

    def _of(self, visit: Visit) -> list[Var]:
        if visit not in self._variables_of:
            self._variables_of[visit] = [] if visit.kind is Kind.OTHER else variables_in(visit.goal)
        return self._variables_of[visit]

    def _describe_variables(self) -> dict[str, Json]:
        # Backtracking takes a variable out of the store; the running goal is about to put its own in.
        self._variables = {var: None for var in self._variables if fd_of(var) is not None}
        self._variables.update(dict.fromkeys(self._of(self._narrator.visit)))
        self.omits_variables |= len(self._variables) > MAX_VARIABLES
        described: dict[str, Json] = {}
        for var in list(self._variables)[:MAX_VARIABLES]:
            fd = fd_of(var)
            if fd is None:
                name = self._narrator.names.of(var)
                described[name] = {"name": name, "root": name, "domain": "inf..sup"}
            else:
                described[self._wording.text(fd)] = self._describe(fd)
        for root in self._roots():  # some are hidden, or come later than the variables that are shown
            described.setdefault(self._wording.text(root), self._describe(root))
        return described

    def _roots(self) -> list[IntVar]:
        shown = list(self._variables)[:MAX_VARIABLES]
        return list(dict.fromkeys(fd.root() for fd in in_store(shown)))

    def _describe(self, var: IntVar) -> Json:
        wording, name = self._wording, self._wording.text(var)
        if name not in self._domains or not self._narrator.is_untold(var):
            self._domains[name] = self._drawn(var.domain())
        return {
            "name": name,
            "root": wording.text(var.root()),
            "view": "" if var.root() is var or var.is_fixed() else wording.on_roots(var),
            **self._domains[name],
        }

    def _drawn(self, domain: Domain) -> Json:
        size = domain.size() if domain.is_finite() else 0
        is_small = 0 < size <= _MAX_VALUES and max(-domain.min(), domain.max()) < _MAX_DRAWN_VALUE
        values = domain.values() if is_small else None
        return {"domain": self._wording.domain(domain), "values": values, "fixed": size == 1}

    def _decide(self, variables: dict[str, Json], var: Var | IntVar, allowed: Domain) -> None:
        name = self._wording.text(var)
        left = allowed.intersect(var.domain()) if isinstance(var, IntVar) else allowed
        if name in variables and not left.is_empty():
            self._domains[name] = self._drawn(left)
            variables[name] = {**variables[name], **self._domains[name], "before": variables[name]}

    def _edges(self, line: Line, shown: set[str]) -> list[Json]:
        narrator = self._narrator
        visits = merged([line.about, *[narrator.origins.on_star(root) for root in self._roots()]])
        waiting = [visit for visit in narrator.unsubstituted if visit in self._ends]
        # A new constraint is first drawn as it was written, and one that fails with its fixed variables.
        as_written = line.about if line.verb in (GOAL, "match") else ()
        ends = {
            visit: self._ends_of(visit, visit in as_written, line.verb == "fail" and visit in line.about)
            for visit in visits
            if visit.kind in (Kind.CONSTRAINT, Kind.MATCH)
        }
        if line.verb == "eliminate":  # its constraint has become the spoke of a star
            ends = {visit: names for visit, names in ends.items() if visit not in line.about}
        self._ends = ends | {visit: self._ends[visit] for visit in waiting}
        bundles: dict[frozenset[str], list[Visit]] = {}
        for visit, names in self._ends.items():
            kept = frozenset(names) & shown
            if len(kept) > 1 or (kept and visit in line.about):
                bundles.setdefault(kept, []).append(visit)
        edges = []
        for members, bundle in bundles.items():
            active = [visit for visit in bundle if visit in line.about]
            first = (active or bundle)[0]
            label = ""
            is_roomy = len(bundles) <= _MAX_LABELS and len(shown) <= _MAX_LABELS
            if is_roomy or (active and len(line.about) <= _MAX_LABELS // 2):
                is_plain = first in as_written or first in waiting
                label = self._wording.text(first.goal) if is_plain else self._wording.on_roots(first.goal)
            edges.append(
                {"ends": sorted(members), "label": label, "count": len(bundle), "active": bool(active)}
            )
        return edges

    def _ends_of(self, visit: Visit, as_written: bool, with_fixed: bool) -> list[str]:
        ends = []
        for var in self._of(visit):
            fd = fd_of(var)
            if fd is None or as_written or (with_fixed and fd.is_fixed()):
                ends.append(self._narrator.names.of(var))
            elif not fd.is_fixed():
                ends.append(self._wording.text(fd.root()))
        return ends
