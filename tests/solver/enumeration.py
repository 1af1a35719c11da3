"""Tiny backlogs with every kind of rule, and their true fronts by brute force. Shares no code with the solver."""

import math
import random
from itertools import combinations, permutations, product

from milepost.solver import Backlog

RESOURCES = ("cost", "time")


class Tiny:
    """A random backlog of at most 7 issues. `data` is its file."""

    def __init__(self, seed):
        rng = random.Random(seed)
        self.data = _backlog(rng, rng.choice((2, 4, 5, 6, 6, 7, 7, 7, 7)))
        self.backlog = Backlog.model_validate(self.data)
        self.issues = {issue["id"]: issue for issue in self.data["issues"]}
        self.blocks, self.pairs, self.orders = (
            [(link["from"], link["to"]) for link in self.data["links"] if link["kind"] == kind]
            for kind in ("blocks", "with", "before")
        )
        self.needs = {key: self._needs(key) for key in self.issues}
        self.cycle = {key: {other for other in self.needs[key] if key in self.needs[other]} for key in self.issues}
        self.held = {other for key, issue in self.issues.items() if "pin" in issue for other in self.needs[key]}

    def _needs(self, key):
        found = {key}
        for _ in self.issues:
            found |= {first for first, second in self.blocks if second in found}
        return found

    def use(self, keys, resource):
        return sum(self.issues[key][resource] for key in keys)

    def window(self, release, resource):
        named = self.data["releases"]
        return (named[release].get(resource) if release < len(named) else None) or self.data["release"][resource]

    def rankings(self):
        """Every valid ranking."""
        for size in range(len(self.issues) + 1):
            for chosen in combinations(self.issues, size):
                if self._may_select(set(chosen)):
                    yield from filter(self._is_in_order, permutations(chosen))

    def _may_select(self, chosen):
        for key, issue in self.issues.items():
            if key in chosen and (issue.get("exclude") or not self.needs[key] <= chosen or self._is_oversized(key)):
                return False
            if key not in chosen and (issue.get("require") or "pin" in issue):
                return False
        return all(self.use(chosen, r) <= max(self.data["budget"][r], self.use(self.held, r)) for r in RESOURCES)

    def _is_oversized(self, key):
        releases = range(self.data["max_releases"])
        fits = any(all(self.use(self.cycle[key], r) <= self.window(k, r)[1] for r in RESOURCES) for k in releases)
        return not fits and key not in self.held

    def _is_in_order(self, ranking):
        place = {key: index for index, key in enumerate(ranking)}
        return all(place[a] < place[b] or a in self.cycle[b] for a, b in self.blocks if b in place) and all(
            abs(place[key] - place[mate]) < len(self.cycle[key]) for key in ranking for mate in self.cycle[key]
        )

    def ranking_scores(self, ranking):
        def weighted(key, score):
            return sum(
                person["weight"] * self.issues[key][score][person["name"]] for person in self.data["stakeholders"]
            )

        return (
            -sum(weighted(key, "value") for key in ranking),
            -sum(weighted(key, "urgency") * (len(self.issues) - p) for p, key in enumerate(ranking, 1)),
            sum(self.issues[key]["risk"] * p for p, key in enumerate(ranking, 1)),
        )

    def cuts(self, ranking):
        """Every valid cut, as issue to release. A release that pins overfill takes nothing else."""
        named = [release["name"] for release in self.data["releases"]]
        pins = {key: named.index(issue["pin"]) for key, issue in self.issues.items() if "pin" in issue}
        for count in range(1, self.data["max_releases"] + 1):
            for slots in product(*([pins[key]] if key in pins else range(count) for key in ranking)):
                if max(slots) == count - 1 and set(range(len(named), count)) <= set(slots):
                    cut = dict(zip(ranking, slots, strict=True))
                    if all(cut[a] <= cut[b] for a, b in self.blocks if b in cut) and self._fits(cut, pins):
                        yield cut

    def _fits(self, cut, pins):
        for release, resource in product(set(cut.values()), RESOURCES):
            low, high = self.window(release, resource)
            pinned = self.use((key for key in pins if pins[key] == release), resource)
            if not low <= self.use((key for key in cut if cut[key] == release), resource) <= max(high, pinned):
                return False
        return True

    def cut_scores(self, ranking, cut):
        pairs = [cut[a] != cut[b] for a, b in self.pairs if a in cut and b in cut]
        scores = (
            sum(pairs) / max(len(pairs), 1),
            sum(cut[a] > cut[b] for a, b in combinations(ranking, 2)),
            sum(cut[a] > cut[b] for a, b in self.orders if a in cut and b in cut),
        )
        votes = [(person["weight"], person["expects"]) for person in self.data["stakeholders"] if "expects" in person]
        if not votes:
            return scores
        expected = sum(weight * count for weight, count in votes) / sum(weight for weight, _ in votes)
        return (*scores, abs(max(cut.values()) + 1 - expected))


def pareto(points):
    """The points that no other beats, where lower is better, in order."""
    front = []
    for point in sorted({tuple(round(score, 9) for score in point) for point in points}):
        if not any(all(a <= b for a, b in zip(kept, point, strict=True)) for kept in front):
            front.append(point)
    return front


def _backlog(rng, size):
    people = [{"name": name, "weight": rng.randint(1, 5)} for name in "ab"]
    for person in people if rng.random() < 0.4 else ():
        person["expects"] = rng.randint(1, 5)
    issues = [
        {"id": f"i{number}", "cost": rng.randint(0, 11) / 2, "time": rng.randint(0, 4), "risk": rng.randint(1, 5)}
        | {score: {name: rng.randint(0, 6) for name in "ab"} for score in ("value", "urgency")}
        for number in range(size)
    ]
    named = [{"name": name} | rng.choice(({}, {"cost": _window(rng)})) for name in ("one", "two")[: rng.randint(0, 2)]]
    for issue in issues:
        rules = [{}, {"require": True}, {"exclude": True}, {"pin": rng.choice(named)["name"]} if named else {}]
        issue |= rng.choices(rules, (24, 1, 1, 4))[0]
    links = []
    for first, second in combinations(rng.sample([issue["id"] for issue in issues], size), 2):
        for kind, chance in ("blocks", 0.1), ("with", 0.35), ("before", 0.5):
            if rng.random() < chance:
                links.append({"kind": kind, "from": first, "to": second})
                if kind != "with" and rng.random() < 0.2:
                    links.append({"kind": kind, "from": second, "to": first})
    return {
        "stakeholders": people,
        "budget": {
            r: math.ceil(rng.choice((0.6, 1, 1, 1, 1, 1)) * sum(issue[r] for issue in issues)) for r in RESOURCES
        },
        "release": {resource: _window(rng) for resource in RESOURCES},
        "releases": named,
        "max_releases": rng.choice((2, 3, 4, 4, 4, 5, 5)),
        "issues": issues,
        "links": links,
    }


def _window(rng):
    return [rng.choice((0, 0, 0, 2, 2, 4)), rng.randint(5, 11)]
