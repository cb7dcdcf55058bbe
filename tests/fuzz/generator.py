"""Draws models at random, around a planted solution, with values near the edges of masks and words."""

import itertools
import random

from oracle import Model, Step, domain_text, extend, function, totals

MOST_SOLUTIONS = 120
FAR = [1000, -1000, 2**31, -(2**32), 2**60, 2**61, 2**62, -(2**62), 2**63, -(2**63), 2**64, -(2**64)]
GLOBALS = """distinct distinct element element gcc circuit cumulative serialized disjoint lex automaton
    sum scalar nvalue chain zcompare""".split()
RELATIONS = {"#=": "==", "#\\=": "!=", "#<": "<", "#=<": "<=", "#>": ">", "#>=": ">="}


def both(prolog, python, *parts):
    return prolog.format(*(p[0] for p in parts)), python.format(*(p[1] for p in parts))


def number(value):
    return (f"({value})",) * 2 if value < 0 else (str(value),) * 2


def listed(parts):
    return tuple(f"[{','.join(p[side] for p in parts)}]" for side in (0, 1))


class Generator:
    def __init__(self, seed):
        self.r = r = random.Random(seed)
        self.temporaries = 0
        self.theme = r.choice(
            ["any"] * 4 + ["linear", "tables", "tables", "functions", "functions", "globals"]
        )
        shape = r.choice(
            ["small"] * 5 + ["wide"] * 3 + ["sparse"] * 2 + ["bits"] + ["huge"] * (r.random() < 0.4)
        )
        count = {"wide": r.randint(2, 4), "huge": 2, "bits": r.randint(6, 8)}.get(shape, r.randint(3, 5))
        far, place = r.choice(FAR), r.choice(["zero", "zero", "zero", "same", "same", "mixed"])
        self.bases = [
            {"zero": 0, "same": far, "mixed": r.choice([0, far, r.choice(FAR)])}[place] for _ in range(count)
        ]
        self.values, low = [], r.choice([-3, -2, 0, 0, 1, 1])
        for i, base in enumerate(self.bases):
            size = r.randint(2, {2: 6, 3: 8, 4: 6, 5: 5}.get(count, 3))
            if shape == "huge":
                offsets = (
                    range(-20, r.choice([1003, 1004, 1005, 1100, 4200])) if i == 0 else range(r.randint(2, 3))
                )
            elif shape == "wide" and (i == 0 or (count == 2 and r.random() < 0.4)):
                start = r.choice([0, 1, -30, -61])
                offsets = range(start, start + r.choice([60, 61, 62, 63, 64, 65, 66] + [122, 130] * (i == 0)))
                offsets = [v for v in offsets if r.random() < 0.8] if r.random() < 0.4 else offsets
            elif shape == "sparse":
                offsets = r.sample([-62, -1, 0, 1, 2, 3, 4, 59, 60, 61, 62, 63, 64, 122, 2500, 2**62], size)
            elif shape == "bits":
                offsets = range(size)
            else:
                size = min(size, 4) if shape == "wide" and count > 2 else size
                offsets = (
                    range(low, low + size) if r.random() < 0.6 else r.sample(range(low, low + size + 3), size)
                )
            self.values.append(sorted(base + v for v in offsets))
        self.rows = list(itertools.product(*self.values))
        self.count = count
        self.small = [i for i in range(count) if all(abs(v - self.bases[i]) < 12 for v in self.values[i])]
        self.plant = r.choice(self.rows)  # a solution so far, which new constraints try to keep

    def at(self, part, row=None):
        return function(part[1], self.count)(*(row or self.plant))

    def fresh(self):
        self.temporaries += 1
        return f"_T{self.temporaries}"

    def shifted(self, part, by):
        return both("({}+{})", "({}+{})", part, number(by)) if by else part

    def var(self, i=None, raw=False):
        i = self.r.randrange(self.count) if i is None else i
        return self.shifted((f"V{i}",) * 2, 0 if raw else -self.bases[i])

    def scope(self, low, high):
        size = self.r.randint(low, high)
        if size <= self.count and self.r.random() < 0.85:
            return self.r.sample(range(self.count), size)
        return [self.r.randrange(self.count) for _ in range(size)]

    def weight(self):
        r = self.r
        return (
            r.choice([1, -1] * 4 + [2, -2, 3, -3, 5, 7]) if r.random() < 0.96 else r.choice([61, -64, *FAR])
        )

    def linear(self, low=1, high=4):
        raw = self.r.random() < 0.5
        parts = [
            both("{}*{}", "{}*{}", number(self.weight()), self.var(i, raw)) for i in self.scope(low, high)
        ]
        return tuple(f"({'+'.join(p[side] for p in parts)})" for side in (0, 1))

    def expression(self, depth=2, only=None):
        r = self.r
        if depth == 0 or r.random() < 0.15:
            if r.random() < 0.2:
                return number(r.randint(-4, 7) if r.random() < 0.9 else r.choice(FAR))
            return (
                self.var(only, r.random() < 0.25)
                if only is not None or r.random() < 0.85
                else self.linear(1, 2)
            )
        a, b = self.expression(depth - 1, only), self.expression(r.randrange(depth), only)
        kind = r.random()
        if kind < 0.12:
            return both(
                *r.choice([("abs({})", "abs({})")] * 3 + [("(-({}))", "(-{})"), ("sign({})", "sign({})")]), a
            )
        if kind < 0.24:
            exponent = (
                self.var(r.choice(self.small)) if self.small and r.random() < 0.4 else number(r.randint(2, 3))
            )
            if (
                any(self.bases) and "V" in exponent[0]
            ):  # before its domain is posted, an alias could make it huge
                exponent = both("max(-12,min({},12))", "max(-12,min({},12))", exponent)
            forms = [("({}^{})", "power({},{})")] * 4 + [
                ("({}<<{})", "shl({},{})"),
                ("({}>>{})", "shl({},-{})"),
            ]
            return both(*r.choice(forms), a, exponent)
        if kind < 0.5:
            forms = [("({} mod {})", "({}%{})")] * 2 + [
                ("({} rem {})", "rem({},{})"),
                ("({}//{})", "quot({},{})"),
            ]
            divisor = number(r.choice([2, 3, 4, 5, 7, -2, -3, 63])) if r.random() < 0.6 else b
            return both(*r.choice([*forms, ("({} div {})", "({}//{})")]), a, divisor)
        if kind < 0.56:
            return both(
                *r.choice(
                    [("({} /\\ {})", "({}&{})"), ("({} \\/ {})", "({}|{})"), ("xor({},{})", "({}^{})")]
                ),
                a,
                b,
            )
        form = r.choice(["({}*{})"] * 3 + ["({}+{})", "({}-{})", "min({},{})", "max({},{})"])
        return both(form, form, a, b)

    def comparison(self, relation=None, sides=None):
        r = self.r
        relation = relation or r.choice(["#=", "#\\=", *RELATIONS])
        left, right = (
            sides
            or r.choice(
                [lambda: (self.linear(), self.var()), lambda: (self.var(), self.var())]
                + [lambda: (self.expression(), self.expression(1)), lambda: (self.expression(), number(0))]
                * (self.theme != "linear")
            )()
        )
        gap = self.at(left) - self.at(right) + (0 if relation == "#=" else r.randint(-2, 2))
        return both(
            f"({{}} {relation} {{}})",
            f"defined(lambda: {{}} {RELATIONS[relation]} {{}})",
            left,
            self.shifted(right, gap),
        )

    def formula(self, depth=2):
        r = self.r
        if depth == 0 or r.random() < 0.25:
            kind = r.random()
            if kind < 0.15:
                part = self.var(raw=True) if r.random() < 0.7 else self.expression(1)
                values = {self.at(part, r.choice(self.rows)) + r.randint(0, 1) for _ in range(4)}
                return f"({part[0]} in {domain_text(values)})", f"defined(lambda: {part[1]} in {values})"
            return self.table(8, plain=True) if kind < 0.2 else self.comparison()
        if r.random() < 0.15:
            return both("(#\\ {})", "(not {})", self.formula(depth - 1))
        name, python = r.choice(
            [
                ("#\\/", "or"),
                ("#\\/", "or"),
                ("#/\\", "and"),
                ("#==>", "<="),
                ("#<==", ">="),
                ("#<==>", "=="),
                ("#\\", "!="),
            ]
        )
        return both(
            f"({{}} {name} {{}})", f"({{}} {python} {{}})", self.formula(depth - 1), self.formula(depth - 1)
        )

    def member(self, i=None, raw=False):
        """An argument of a global constraint: mostly a variable, else a view or an integer."""
        r, part = self.r, self.var(i, raw)
        kind = r.random()
        if kind < 0.75:
            return part
        if kind < 0.81:
            return number(self.at(part))
        if kind < 0.93:
            return self.shifted(
                both("({}*{})", "({}*{})", number(r.choice([1, -1, 2, -2, 3])), part), r.randint(-1, 2)
            )
        return both(
            *r.choice([("({} mod 3)", "({}%3)"), ("abs({})", "abs({})"), ("({0}*{0})", "({0}*{0})")]), part
        )

    def members(self, low, high):
        raw = len(set(self.bases[: len(self.values)])) == 1 and self.r.random() < 0.7
        return [self.member(i, raw) for i in self.scope(low, high)]

    def valued(self, value):
        """An argument that has this value in the planted solution."""
        part = self.member()
        return self.shifted(part, value - self.at(part))

    def table(self, most=40, plain=False):
        r = self.r
        parts = [
            self.var(i, True) if plain or r.random() < 0.8 else self.member(i)
            for i in self.scope(2, r.choice([2, 3, 4]))
        ]
        project = function(listed(parts)[1], self.count)
        rows = [project(*row) for row in [self.plant, *r.choices(self.rows, k=r.randint(3, most))]]
        rows += [
            [r.choice(rows)[c] + (r.random() < 0.1) for c in range(len(parts))]
            for _ in range(r.randint(0, 6))
        ]
        kind = r.random()
        if kind < 0.55:  # one column decides the row, or the others decide one
            c = r.randrange(len(parts))
            key = (lambda row: row[c]) if kind < 0.25 else (lambda row: (*row[:c], *row[c + 1 :]))
            rows = list({key(row): row for row in reversed(rows)}.values())
        r.shuffle(rows)
        return (
            f"tuples_in([{listed(parts)[0]}], {rows})",
            f"(tuple({listed(parts)[1]}) in {set(map(tuple, rows))})",
        )

    def global_constraint(self):
        r = self.r
        kind = r.choice(GLOBALS)
        xs = self.members(2, 5)
        now = [self.at(x) for x in xs]
        long = r.random() < 0.15  # more members than a mask has bits
        if kind == "distinct":
            xs += [
                number(now[0] + k)
                for k in range(-40, 40)
                if long and now[0] + k not in now and r.random() < 0.9
            ]
            return both(
                r.choice(["all_distinct({})"] * 2 + ["all_different({})"]), "distinct({})", listed(xs)
            )
        if kind == "element":
            if r.random() < 0.5:
                xs = [number(r.choice(now) + r.randint(-2, 2)) for _ in range(r.randint(2, 8))]
            xs = r.choices(xs, k=r.randint(60, 130)) if long else xs
            place = r.choice([59, min(61, len(xs) - 1)]) if long else r.randrange(len(xs))
            return both(
                "element({},{},{})",
                "element({},{},{})",
                self.valued(place + 1),
                listed(xs),
                self.valued(self.at(xs[place])),
            )
        if kind == "gcc":
            keys = list({*now, *(self.at(r.choice(xs), r.choice(self.rows)) for _ in range(4))})
            keys = list({*keys, *(now[0] + k for k in range(-62, 3) if long)})
            r.shuffle(keys)
            counts, limits = [], []
            for key in keys:
                n, way = now.count(key), 0.5 if long and key not in now else r.random()
                counts.append(
                    number(n)
                    if way < 0.2
                    else self.valued(n)
                    if way < 0.45
                    else (self.fresh(), f"{listed(xs)[1]}.count({key})")
                )
                if way > 0.75:
                    low, high = n - r.randint(0, 1), n + r.randint(0, 1)
                    limits.append(
                        (
                            f", {counts[-1][0]} in {number(low)[0]}..{high}",
                            f" and {low}<={counts[-1][1]}<={high}",
                        )
                    )
            pairs = ",".join(f"{number(k)[0]}-{c[0]}" for k, c in zip(keys, counts, strict=False))
            options = r.choice(["", "", ",[consistency(value)]", "cost"])
            if options == "cost":
                matrix = [[r.randint(-2, 4) for _ in keys] for _ in xs]
                total = self.valued(sum(row[keys.index(v)] for row, v in zip(matrix, now, strict=False)))
                options = f",[cost({total[0]},{matrix})]"
                limits.append(
                    ("", f" and sum(m[{keys}.index(v)] for m,v in zip({matrix},{listed(xs)[1]}))=={total[1]}")
                )
            return (
                f"(global_cardinality({listed(xs)[0]},[{pairs}]{options}){''.join(p for p, _ in limits)})",
                f"(gcc({listed(xs)[1]},{keys},{listed(counts)[1]}){''.join(p for _, p in limits)})",
            )
        if kind == "circuit":
            if long:
                xs, now = [number(0)] * 58 + xs + [number(0)] * 3, [0] * 58 + now + [0] * 3
            tour = r.sample(range(len(xs)), len(xs))
            nexts = {a: b + 1 for a, b in zip(tour, tour[1:] + tour[:1], strict=False)}
            return both(
                "circuit({})",
                "circuit({})",
                listed([self.shifted(x, nexts[i] - now[i]) for i, x in enumerate(xs)]),
            )

        def size(low, high):
            return self.valued(r.randint(low, high)) if r.random() < 0.3 else number(r.randint(low, high))

        if kind == "cumulative":
            xs += [number(r.choice(now) + r.randint(-6, 6)) for _ in range(r.choice([0, 0, 1, 2]))]
            tasks, limit = [(x, size(1, 3), size(0, 2)) for x in xs], r.randint(1, 4)
            text = ",".join(f"task({s[0]},{d[0]},_,{u[0]},t)" for s, d, u in tasks)
            return (
                f"cumulative([{text}],[limit({limit})])",
                f"cumulative({listed([listed(t) for t in tasks])[1]},{limit})",
            )
        if kind == "serialized":
            return both(
                "serialized({},{})",
                "serialized({},{})",
                listed(xs),
                listed([number(r.randint(0, 3)) for _ in xs]),
            )
        if kind == "disjoint":
            boxes = [(x, size(1, 3), self.member(), size(1, 3)) for x in xs[:4]]
            sizes = [s for box in boxes for s in box[1::2]]
            goals = [f"disjoint2([{','.join('r(' + listed(b)[0][1:-1] + ')' for b in boxes)}])"]
            goals.insert(r.randint(0, 1), f"{listed(sizes)[0]} ins 1..sup")
            return (
                f"({','.join(goals)})",
                f"(min({listed(sizes)[1]})>0 and disjoint({listed([listed(b) for b in boxes])[1]}))",
            )
        if kind == "lex":
            length = r.randint(1, 3)
            lists = sorted(
                (listed(self.members(length, length)) for _ in range(r.randint(2, 3))), key=self.at
            )
            return both("lex_chain({})", "rising({})", listed(lists))
        if kind == "automaton":
            states = [0] + [r.randrange(3) for _ in xs]
            arcs = {(states[i], v, states[i + 1]) for i, v in enumerate(now)}
            arcs |= {
                (r.randrange(3), self.at(r.choice(xs), r.choice(self.rows)), r.randrange(3))
                for _ in range(10)
            }
            # Counting automata are deterministic, so that labeling the word decides the counter.
            counting, sinks = r.random() < 0.4, sorted({states[-1], r.randrange(3)})
            arcs = [
                (*arc, r.randint(-1, 2))
                for arc in {arc[: 2 if counting else 3]: arc for arc in sorted(arcs)}.values()
            ]
            nodes = f"[source(s0),{','.join(f'sink(s{s})' for s in sinks)}]"
            meaning = f"totals({listed(xs)[1]},{arcs},{sinks})"
            if not counting:
                text = ",".join(f"arc(s{a},{v},s{b})" for a, v, b, _ in arcs)
                return f"automaton({listed(xs)[0]},{nodes},[{text}])", f"bool({meaning})"
            c, n, total = self.fresh(), self.fresh(), self.valued(min(totals(now, arcs, sinks), default=0))
            text = ",".join(f"arc(s{a},{v},s{b},[{c}+({k})])" for a, v, b, k in arcs)
            return (
                f"(automaton(_,_,{listed(xs)[0]},{nodes},[{text}],[{c}],[0],[{n}]), {n} #= {total[0]})",
                f"({total[1]} in {meaning})",
            )
        if kind == "nvalue":
            return both("nvalue({},{})", "({}==len(set({})))", self.valued(len(set(now))), listed(xs))
        relation = r.choice(list(RELATIONS))
        if kind == "chain":
            relation = r.choice(["#=<", "#<", "#>=", "#>", "#="])
            xs = sorted(xs[:3], key=self.at, reverse=">" in relation)
            return f"chain({listed(xs)[0]},{relation})", f"({RELATIONS[relation].join(x[1] for x in xs)})"
        if kind == "zcompare":
            order, name = self.fresh(), r.choice("<=>")
            return (
                f"(zcompare({order},{xs[0][0]},{xs[1][0]}), {order} = ({name}))",
                f"({xs[0][1]}{name.replace('=', '==')}{xs[1][1]})",
            )
        weights = [
            1 if kind == "sum" else r.choice([0, self.weight(), self.weight(), self.weight()]) for _ in xs
        ]
        total = self.valued(sum(w * v for w, v in zip(weights, now, strict=False)))
        head = "sum(" if kind == "sum" else f"scalar_product({weights},"
        weighted = "+".join(f"{w}*{x[1]}" for w, x in zip(weights, xs, strict=True))
        return f"{head}{listed(xs)[0]},{relation},{total[0]})", f"({weighted}{RELATIONS[relation]}{total[1]})"

    def ring(self):
        """Orders that lead back to the start, mostly with no room to spare."""
        r = self.r
        forms = [self.var, self.var, self.member, lambda: self.linear(1, 2)]
        parts = [r.choice(forms)() for _ in range(r.randint(2, 4))]
        links = []
        for a, b in zip(parts, parts[1:] + parts[:1], strict=True):
            b = self.shifted(b, self.at(a) - self.at(b) + r.choice([0] * 8 + [1, -1]))
            links.append(both(*r.choice([("{} #=< {}", "{}<={}")] * 5 + [("{} #= {}", "{}=={}")]), a, b))
        r.shuffle(links)
        return f"({', '.join(p for p, _ in links)})", f"({' and '.join(p for _, p in links)})"

    def twins(self):
        """One function twice, on arguments that are the same, swapped, or may become equal."""
        r = self.r
        a, b = self.member(), self.member()
        c, d = r.choice([(a, b), (b, a), (a, self.member())])
        first, second = self.fresh(), self.fresh()
        if r.random() < 0.3:
            names = r.choices(list(RELATIONS), k=2)
            # The comparison may come first and bind it, and a truth value of 2 is an error.
            posts = [f"{{0}} in 0..1, {{0}} #<==> ({{1}} {name} {{2}})" for name in names]
            meanings = [f"({{0}}{RELATIONS[name]}{{1}})" for name in names]
        else:
            forms = ["({0}*{1})", "({0}+{1})", "abs({0}-{1})", "max({0},{1})", "({0}*{1}*{0})", "({0}*{0})"]
            meanings = [r.choice(forms)] * 2
            posts = ["{0} #= " + meanings[0].format("{1}", "{2}")] * 2
        left = first, meanings[0].format(a[1], b[1])
        right = second, meanings[1].format(c[1], d[1])
        other = self.var()
        test = self.comparison(sides=[both("({}+{})", "({}+{})", side, other) for side in (left, right)])
        goals = [posts[0].format(first, a[0], b[0]), posts[1].format(second, c[0], d[0]), test[0]]
        r.shuffle(goals)
        return f"({', '.join(goals)})", test[1]

    def own(self):
        """A propagator in Prolog: see `PRELUDE`."""
        a, b = self.member(), self.member()
        b = self.shifted(b, max(0, self.at(a) - self.at(b)) + self.r.randint(0, 2))
        x, y = self.fresh(), self.fresh()
        name = self.r.choice(["checks_order", "prunes_order"])
        return f"({x} #= {a[0]}, {y} #= {b[0]}, {name}({x}, {y}))", f"({a[1]}<={b[1]})"

    def alias(self):
        i, j = self.scope(2, 2)
        if self.r.random() < 0.2:
            return f"V{i} = {self.plant[i]}", f"(V{i}=={self.plant[i]})"
        return f"V{i} = V{j}", f"(V{i}==V{j})"

    def constraint(self):
        makers = [
            self.comparison,
            self.formula,
            self.table,
            self.global_constraint,
            self.global_constraint,
            self.alias,
        ]
        makers += [self.ring, self.twins] + [self.own] * (self.r.random() < 0.4)
        favoured = {
            "any": [],
            "linear": [lambda: self.comparison("#=", (self.linear(2, 4), number(0))), self.ring],
            "tables": [self.table],
            "functions": [lambda: self.comparison("#=", (self.unary(), self.unary())), self.twins],
            "globals": [self.global_constraint],
        }
        makers += 4 * favoured[self.theme]
        while True:
            try:
                return self.r.choice(makers)()
            except ZeroDivisionError:
                pass

    def unary(self):
        return self.expression(self.r.randint(1, 2), self.r.randrange(self.count))

    def define(self):
        """A new variable that is a function of the others. It has no domain, or only a loose one."""
        r, name = self.r, f"V{self.count}"
        kind = (
            "linear"
            if self.theme == "linear"
            else r.choice(["linear", "affine", "unary", "unary", "any", "truth", "lookup"])
        )
        try:
            if kind == "truth":
                part = self.formula(1)
                text, source = f"({name} in 0..1, {name} #<==> {part[0]})", f"int({part[1]})"
            elif kind == "lookup":
                index = both("({} mod 5+1)", "({}%5)", self.var())
                items = listed(
                    [number(r.randint(-2, 5)) if r.random() < 0.8 else self.var() for _ in range(5)]
                )
                text, source = f"element({index[0]},{items[0]},{name})", f"{items[1]}[{index[1]}]"
            else:
                part = {
                    "linear": self.linear,
                    "affine": lambda: self.linear(1, 1),
                    "unary": self.unary,
                    "any": self.expression,
                }[kind]()
                part = self.shifted(part, r.randint(-2, 2))
                text, source = r.choice([f"{name} #= {part[0]}", f"{part[0]} #= {name}"]), part[1]
        except ZeroDivisionError:
            return None
        rows = extend(self.rows, source, self.count)
        if not rows or max(abs(row[-1]) for row in rows) > 2**200:
            return None
        self.rows, self.count, self.plant = rows, self.count + 1, r.choice(rows)
        self.bases.append(self.plant[-1] if abs(self.plant[-1]) > 500 else 0)
        return Step("define", text, (source,), self.count - 1)

    def detour(self):
        r = self.r
        goals = [self.constraint()[0] for _ in range(r.randint(1, 2))]
        if r.random() < 0.6:
            goals.insert(r.randint(0, len(goals)), f"probe([{','.join(f'V{i}' for i in self.scope(1, 3))}])")
        forms = [
            "({}, fail ; true)",
            "(\\+ ({}) -> true ; true)",
            "findall(x, ({}), _)",
            "catch(({}, throw(x) ; true), x, true)",
            "(once(({})), fail ; true)",
        ]
        return Step("post", r.choice(forms).format(", ".join(goals)))

    def model(self, optimise=False):
        r, steps, definitions = self.r, [], []
        for _ in range(r.choice([0, 1, 1, 2, 3])):
            if step := self.define():
                steps.append(step)
                definitions.append(step.meaning[0])
        wanted, posted, forks = r.randint(2, 6), 0, 0
        for _ in range(40):
            if posted >= wanted and len(self.rows) <= MOST_SOLUTIONS:
                break
            branches = [self.constraint() for _ in range(2 if forks < 2 and r.random() < 0.12 else 1)]
            holds = function(" or ".join(meaning for _, meaning in branches), self.count)
            rows = [row for row in self.rows if holds(*row)]
            if len(rows) < min(3, len(self.rows)) and r.random() < (0.8 if rows else 0.97):
                continue
            text = branches[0][0]
            if len(branches) == 2:
                forks += 1
                steps.append(Step("either", f"({text} ; {branches[1][0]})", tuple(m for _, m in branches)))
            else:
                forms = ["{}"] * 14 + [
                    "once((member(_,[1,2]), {}))",
                    "catch(({}), x, fail)",
                    f"freeze(V{r.randrange(self.count)}, ({{}}))",
                ]
                steps.append(Step("post", r.choice(forms).format(text), (branches[0][1],)))
            posted += 1
            if not rows:
                break
            self.rows, self.plant = rows, r.choice(rows)
        steps += [self.detour() for _ in range(r.choice([0, 0, 1, 2]))]
        for i in r.sample(range(self.count), r.choice([0, 0, 1, 2])):
            low, high, slack = (
                min(row[i] for row in self.rows),
                max(row[i] for row in self.rows),
                r.choice([0, 2, 70, 3000]),
            )
            steps.append(
                Step(
                    "post",
                    f"V{i} in ({low - slack})..({high + slack})",
                    (f"{low - slack}<=V{i}<={high + slack}",),
                )
            )
        for i in range(self.count) if r.random() < 0.3 else ():  # half a domain
            relation = r.choice(["#>=", "#>=", "#=<"])
            bound = (
                min(row[i] for row in self.rows) - 2
                if relation == "#>="
                else max(row[i] for row in self.rows) + 2
            )
            steps.append(Step("post", f"V{i} {relation} {bound}", (f"V{i}{RELATIONS[relation]}{bound}",)))
        if r.random() < 0.08:
            steps += [Step("post", f"set_prolog_flag(elimination, {flag})") for flag in ("true", "false")]
        steps += [Step("post", "churn")] * r.choice([0] * 8 + [1, 2])
        r.shuffle(steps)
        when = r.choice(["first", "first", "last", "any", "any"])
        for i in r.sample(range(len(self.values)), len(self.values)):
            place = {"first": 0, "last": len(steps), "any": r.randint(0, len(steps))}[when]
            steps.insert(place, Step("domain", var=i))
            if len(self.values[i]) < 10 and r.random() < 0.07:
                steps.insert(r.randint(place + 1, len(steps)), Step("label", f"label([V{i}])", var=i))
        for _ in range(r.choice([0, 0, 0, 1, 1, 2])):
            steps.insert(
                r.choice([len(steps), r.randint(1, len(steps))]),
                Step("copy", r.choice(["repost", "repost", "reread", "copy_term", "refind"])),
            )
        # A defined variable is labeled only if it is sure to be finite, and to have few values.
        order = list(range(len(self.values)))
        for i in range(len(self.values), self.count):
            values = {row[i] for row in self.rows}
            if r.random() < 0.4:
                steps.append(Step("post", f"V{i} in {domain_text(values)}", (f"V{i} in {values}",), i))
                order.append(i)
        r.shuffle(order)
        options, costs = [], []
        if optimise or r.random() < 0.7:
            options = [
                r.choice(group)
                for group in (
                    ["leftmost", "ff", "ffc", "min", "max"],
                    ["up", "down", "down"],
                    ["step", "enum", "bisect"],
                )
                if r.random() < 0.55
            ]
            while (optimise and not costs) or (len(costs) < 2 and r.random() < 0.3):
                form = r.choice(["{}", "{}", "({}*{})", "abs({}-{})", "max({},{})", "({} mod 3)"])
                costs.append(
                    (
                        r.choice(["min", "max"]),
                        *both(form, form.replace(" mod ", "%"), self.linear(1, 2), self.var()),
                    )
                )
        return Model(self.values, definitions, steps, order, options, costs)
