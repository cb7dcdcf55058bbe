"""The link between a root and one of its shadows."""

from __future__ import annotations

from typing import Final, cast, final

from mypy_extensions import i64

from clpfd.store.domain import Domain, of_rising
from clpfd.store.integers import WINDOW, low_bits, lowest_bit
from clpfd.store.propagator import COSTLY, DOMAIN, LINEAR, Propagator, constraints_on
from clpfd.store.store import Store
from clpfd.store.trail import Memo
from clpfd.store.variable import IntVar, members

_VALUE_EFFORT: Final = 8  # of visiting a value, where the images span more than a bit mask
_FEW: Final = 8
_MAX_SIBLINGS: Final = 32  # the newest tables of a root, which a new one is compared with


def _has_name(shadow: IntVar) -> bool:
    """Whether the program can reach it, or one of its views."""
    return any(not var.auxiliary or var.owner is not None for var in [shadow, *members(shadow.views)])


@final
class TableView(Propagator):
    """shadow = function[root]. Domain consistent."""

    def __init__(self, root: IntVar, shadow: IntVar, function: dict[int, int]) -> None:
        """The function has exactly the root's values for keys, rising, and values of the shadow."""
        dense = root.bits != 0 and shadow.bits != 0
        super().__init__([root, shadow], DOMAIN, LINEAR if dense else COSTLY)
        self.idempotent = True
        self.reviewed_on_change = False
        self.root: Final = root
        self.shadow: Final = shadow
        self.function: Final = function
        # While both are bit masks: for each value from `first` on, the bit of its image.
        self.first: Final = root.low
        self.first_image: Final = shadow.low
        self.image_bits: Final[list[int]] = []
        self._last_run: Memo | None = None  # of a large table: the root's domain and the shadow's size
        self._preimages: Final[dict[int, list[int]]] = {}
        if dense:
            for value in range(root.low, root.high + 1):
                self.image_bits.append(function[value] - shadow.low if value in function else WINDOW)

    def apply(self, value: int) -> int:
        return self.function[value]

    def holds(self, values: list[int]) -> bool:
        return self.function.get(values[0]) == values[1]

    def goal(self) -> object:
        return None

    def simplify(self, store: Store) -> bool:
        """Merge with an equal table, or drop a shadow that nothing reads, as of X*X in Y #= X*X mod 7."""
        shadow = self.shadow
        if _has_name(shadow):
            is_identity = self._is_identity()
            twin = None if is_identity else self._twin()
            if twin is None and not is_identity:
                return True
            from clpfd.store.elimination import merge_tables  # which makes the tables, so it imports them

            return merge_tables(store, self, twin)
        if shadow.size() <= 2:  # it may be a truth value whose formula is still to be posted
            return True
        constraints = [constraint for constraint in constraints_on(shadow) if constraint is not self]
        return any(constraint.is_live() for constraint in constraints) or store.entail(self)

    def _is_identity(self) -> bool:
        root, shadow = self.root, self.shadow
        if root.is_fixed() or root.low != shadow.low or root.high != shadow.high:
            return False
        return all(self.function[value] == value for value in root.values())

    def _twin(self) -> TableView | None:
        """Another table of the root that is the same function on the values that are left."""
        own, others = self.shadow, self.root.shadows
        values: list[int] = []
        for _ in range(0 if own.is_fixed() else _MAX_SIBLINGS):
            if others is None:
                break
            shadow, link, others = others.var, others.var.table, others.rest
            if link is None or link is self or shadow.low != own.low or shadow.high != own.high:
                continue
            if link.is_live() and _has_name(shadow):
                values = values or self.root.values()
                if all(link.function[value] == self.function[value] for value in values):
                    return link
        return None

    def propagate(self, store: Store) -> bool:
        root, shadow = self.root, self.shadow
        if root.bits == 1 and self.image_bits:
            return store.assign(shadow, self.first_image + self.image_bits[root.low - self.first])
        if root.bits == 1:
            return store.assign(shadow, self.function[root.low])
        if self.image_bits:
            return self._propagate_bits(store)
        if root.has_at_most(WINDOW):
            return self._propagate_values(store)
        if self._last_run is None:
            self._last_run = Memo(self.born)
        lost = self._lost_values(self._last_run)
        if not (self._propagate_values(store) if lost is None else self._drop_images(store, lost)):
            return False
        self._last_run.put(store.trail, None, (root.domain(), shadow.size()))
        return True

    def _lost_values(self, last_run: Memo) -> list[int] | None:
        """What the root has lost since then, if that is little and nothing else has changed."""
        known = last_run.get(None)
        if known is None:
            return None
        before, shadow_size = cast("tuple[Domain, int]", known)
        if shadow_size != self.shadow.size() or before.size() - self.root.size() > _FEW:
            return None
        return before.subtract(self.root.domain()).values()

    def _drop_images(self, store: Store, lost: list[int]) -> bool:
        if not self._preimages:
            for value, image in self.function.items():
                self._preimages.setdefault(image, []).append(value)
        for value in lost:
            image = self.function[value]
            is_left = any(self.root.contains(other) for other in self._preimages[image])
            if not is_left and not store.remove(self.shadow, image):
                return False
        return True

    def _propagate_values(self, store: Store) -> bool:
        root, shadow = self.root, self.shadow
        kept: list[int] = []
        images: list[int] = []
        for value in root.values():
            image = self.function[value]
            if shadow.contains(image):
                kept.append(value)
                images.append(image)
        store.effort += _VALUE_EFFORT * len(kept)
        if len(kept) < root.size() and not store.restrict(root, of_rising(kept)):
            return False
        images.sort()
        image_domain = of_rising(images)
        return image_domain.size() == shadow.size() or store.restrict(shadow, image_domain)

    def _propagate_bits(self, store: Store) -> bool:
        allowed = self.shadow.window(self.first_image)
        kept = remaining = self.root.window(self.first)
        reached: i64 = 0
        while remaining:
            place = lowest_bit(remaining)
            remaining &= remaining - 1
            bit = allowed & (low_bits(self.image_bits[place]) + 1)
            if bit:
                reached |= bit
            else:
                kept ^= low_bits(place) + 1
        return store.keep(self.root, self.first, kept) and store.keep(self.shadow, self.first_image, reached)
