"""Domains and variables against Python's sets."""

import random

import pytest

from clpfd.store.domain import MAX_IMAGE_INTERVALS, Domain, interval, of_values, union_of
from clpfd.store.store import Store

UNIVERSE = range(-200, 201)


def random_domain(rng, spread):
    return Domain(sorted(rng.sample(range(-spread, spread), rng.randint(0, 7))), rng.random() < 0.3)


def members(domain):
    return {value for value in UNIVERSE if domain.contains(value)}


def test_set_operations():
    rng = random.Random(1)
    for _ in range(100):
        a, b = random_domain(rng, 9), random_domain(rng, 9)
        assert members(a.intersect(b)) == members(a) & members(b)
        assert members(a.union(b)) == members(union_of([a, b, a])) == members(a) | members(b)
        assert members(a.subtract(b)) == members(a) - members(b)
        assert members(a.negate()) == {-value for value in members(a)}
        assert a.union(b) == b.union(a)


def test_a_domain_with_many_holes_meets_an_interval_or_its_like():
    rng = random.Random(7)
    for _ in range(100):
        holed = Domain(sorted(rng.sample(range(-40, 40), rng.randint(17, 30))), rng.random() < 0.3)
        low = rng.randint(-45, 45)
        high = low + rng.choice([0, 1, 3, 50])
        common = of_values(list(members(holed) & members(interval(low, high))))
        assert holed.intersect(interval(low, high)) == interval(low, high).intersect(holed) == common
        assert holed.covers(low, high) == (common == interval(low, high))
        assert holed.intersect(Domain(list(holed.edges), holed.from_below)) == holed


@pytest.mark.parametrize("scale", [1, -1, 3, -2])
def test_image_and_preimage(scale):
    rng = random.Random(2)
    for _ in range(50):
        domain = random_domain(rng, 20)
        assert members(domain.preimage(scale, 5)) == {v for v in UNIVERSE if domain.contains(scale * v + 5)}
        if domain.is_finite():
            assert domain.image(scale, 5) == of_values([scale * v + 5 for v in domain.values()])


def test_a_long_stride_gives_its_hull():
    assert interval(0, MAX_IMAGE_INTERVALS).image(2, 0) == interval(0, 2 * MAX_IMAGE_INTERVALS)


@pytest.mark.parametrize("base", [0, 2**62 - 50, -(2**70)])
def test_narrowing_and_backtracking(base):
    rng = random.Random(3)
    for _ in range(40):
        store = Store()
        var = store.new_var()
        assert store.restrict(var, interval(base - 100, base + 100))
        left, history = set(range(base - 100, base + 101)), []
        for _ in range(12):
            history.append((store.trail.size, left))
            store.trail.tick()
            value, bits = base + rng.randint(-100, 100), rng.getrandbits(61)
            domain = random_domain(rng, 100).image(1, base)
            narrow, arguments, kept = rng.choice(
                [
                    (store.remove, [value], left - {value}),
                    (store.at_least, [value], {v for v in left if v >= value}),
                    (store.at_most, [value], {v for v in left if v <= value}),
                    (store.restrict, [domain], {v for v in left if domain.contains(v)}),
                    (store.keep, [value, bits], {v for v in left if v >= value and bits >> (v - value) & 1}),
                ]
            )
            assert store.settle(narrow(var, *arguments)) == bool(kept)
            left = kept or left
            assert (var.values(), var.size(), var.min(), var.max()) == (
                sorted(left),
                len(left),
                min(left),
                max(left),
            )
            assert var.window(value) == sum(1 << (v - value) for v in left if 0 <= v - value < 61)
        for size, earlier in reversed(history):
            store.trail.undo_to(size)
            assert var.values() == sorted(earlier)


@pytest.mark.parametrize("scale", [-70, -7, -1, 2, 7, 61])
def test_the_window_of_a_strided_view(scale):
    rng = random.Random(scale)
    for spread in (10, 100):
        store, values = Store(), rng.sample(range(-spread, spread), 15)
        holder, view = store.new_var(), store.new_var()
        assert store.settle(store.restrict(holder, of_values(values)))
        view.base, view.scale, view.offset = holder, scale, rng.randint(-9, 9)
        images = [scale * value + view.offset for value in values]
        for start in range(-150, 150, 7):
            assert view.window(start) == sum(1 << (v - start) for v in images if 0 <= v - start < 61)


def test_tidying_the_trail_keeps_what_the_top_choice_point_needs():
    store = Store()
    old = store.new_var()
    boundary = store.trail.tick()
    young = store.new_var()
    before = store.trail.size
    for bound in range(5):
        store.trail.tick()
        assert store.settle(store.at_least(old, bound) and store.at_least(young, bound))
        store.trail.boundary = boundary  # a cut
    store.trail.tidy(0)
    assert (store.trail.size - before, old.min(), young.min()) == (1, 4, 4)
    store.trail.undo_to(0)
    assert not old.has_min()
