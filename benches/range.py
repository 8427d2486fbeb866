#!/usr/bin/env python3
"""Compare hyperzeta with the best peer across the range of p, n and genus, and draw the result.

usage: benches/range.py [PART...]

The parts are grid, large-p, cyclic and elliptic. Prints a Markdown table for each, and fails if an answer differs. With no
argument it runs them all and writes docs/range.svg. Needs gp, GNU time, matplotlib and Sage (see peers.py).
"""

import json
import math
import statistics
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass

from measure import ROOT, Record, binary
from peers import Timing, by_hyperzeta, by_pari, by_sage, dense_curves

# A batch is made long enough to take hyperzeta about this many seconds, and a peer's part of it at most that many.
BATCH_SECONDS: float = 0.2
PEER_SECONDS: float = 1.0
METHODS: list[str] = ["naive", "bsgs", "kedlaya", "cartier", "deformation"]


@dataclass
class Point:
    p: int
    n: int
    degree: int
    exponent: int = 2

    def genus(self) -> int:
        return ((self.exponent - 1) * (self.degree - 1) + 1 - math.gcd(self.exponent, self.degree)) // 2


@dataclass
class Outcome:
    point: Point
    method: str
    ratio: float


def hyperelliptic(*sizes: tuple[int, int, int]) -> list[Point]:
    return [Point(p, n, 2 * genus + 1) for p, n, genus in sizes]


# fmt: off
PARTS: dict[str, tuple[str, Callable[[list[Record]], Timing], list[Point]]] = {
    "grid": ("PARI", by_pari, hyperelliptic(
        (3, 1, 20), (3, 1, 40), (3, 5, 10), (3, 3, 20), (3, 20, 6), (7, 3, 3), (101, 1, 3), (101, 1, 10), (101, 2, 2),
        (1009, 1, 3), (1009, 2, 2), (10007, 2, 2), (3, 50, 2), (5, 35, 2), (7, 30, 2), (31, 16, 2), (3, 35, 3),
        (3, 25, 4), (3, 100, 2))),
    "large-p": ("Sage", by_sage, hyperelliptic(
        *((p, 1, genus) for genus in (2, 3, 4, 5) for p in (16381, 65521, 1048573, 16777213)))),
    "cyclic": ("Sage", by_sage, [
        Point(101, 1, 6, 3), Point(1009, 1, 6, 4), Point(1013, 1, 5, 5), Point(10007, 1, 4, 3), Point(10007, 1, 6, 3),
        Point(65537, 1, 5, 3), Point(1000003, 1, 4, 3)]),
    "elliptic": ("PARI", by_pari, hyperelliptic(
        (105323, 1, 1), (9270511, 1, 1), (3386367421, 1, 1), (94687, 2, 1), (1653521537, 2, 1), (107347, 3, 1))),
}
# fmt: on


def plan(program: str, curve: Record, method: str) -> Record:
    field = ["--field", str(curve["p"]), "--modulus", curve["modulus"]]
    command = [program, "plan", *field, curve["equation"], "--json", "--threads", "1", "--method", method]
    result: Record = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
    return result


def measure(program: str, point: Point, peer: Callable[[list[Record]], Timing]) -> Outcome:
    def curves(count: int) -> list[Record]:
        return dense_curves(point.p, point.n, point.degree, count, point.exponent)

    first = curves(1)
    chosen = plan(program, first[0], "auto")
    batch = curves(max(1, min(500, int(BATCH_SECONDS / chosen["estimated_seconds"]))))
    theirs = peer(first)
    if (count := int(PEER_SECONDS / max(theirs.seconds, 1e-3))) > 1:
        theirs = peer(batch[:count])
    ours = min((by_hyperzeta(program, batch) for _ in range(3)), key=lambda timing: timing.seconds)
    if ours.answers[: len(theirs.answers)] != theirs.answers:
        sys.exit(f"{point}: the answers differ")
    # A method whose estimate is far higher is not tried.
    best = ours.seconds
    for method in METHODS:
        estimate = plan(program, first[0], method).get("estimated_seconds", math.inf)
        if method != chosen["method"] and estimate < 8 * ours.seconds:
            best = min(best, by_hyperzeta(program, batch, method).seconds)
    cells = [
        point.p,
        point.n,
        point.exponent,
        point.genus(),
        chosen["method"],
        f"{chosen['estimated_seconds'] * 1e3:.3g}",
    ]
    cells += [f"{ours.seconds * 1e3:.4g}", f"{theirs.seconds * 1e3:.5g}", f"{theirs.seconds / ours.seconds:.1f}×"]
    print("|", " | ".join(map(str, cells)), f"| {ours.seconds / best:.2f} |", flush=True)
    return Outcome(point, chosen["method"], theirs.seconds / ours.seconds)


def draw(outcomes: list[Outcome]) -> None:
    from matplotlib import pyplot, rcParams

    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "", "font.size": 9})
    figure, (primes, extensions) = pyplot.subplots(1, 2, figsize=(11, 4.6), layout="constrained")
    for method, marker in zip(METHODS, "s^oPD"):
        for axes, over_prime_field in ((primes, True), (extensions, False)):
            own = [o for o in outcomes if o.method == method and (o.point.n == 1) == over_prime_field]
            places = [(o.point.p, o.point.genus() if over_prime_field else o.point.n) for o in own]
            axes.scatter([x for x, _ in places], [y for _, y in places], marker=marker, label=method)
            for outcome, place in zip(own, places):
                label = f"{outcome.ratio:.{1 if outcome.ratio < 10 else 0}f}×"
                label += "" if over_prime_field else f", g = {outcome.point.genus()}"
                axes.annotate(label, place, xytext=(5, 2), textcoords="offset points")
    primes.set(xscale="log", yscale="log", xlabel="p", ylabel="genus", title="Over F_p")
    extensions.set(xscale="log", yscale="log", xlabel="p", ylabel="n", title="Over F_q with q = pⁿ")
    for axes, ticks in ((primes, [1, 2, 3, 5, 10, 20, 40]), (extensions, [2, 3, 5, 10, 20, 50, 100])):
        axes.set_yticks(ticks, [str(tick) for tick in ticks])
        axes.margins(x=0.12)
    extensions.legend(title="The method that auto takes")
    figure.suptitle("The time of the best peer over that of hyperzeta, for y² = f")
    figure.savefig(ROOT / "docs/range.svg", metadata={"Date": None, "Creator": None})


def main() -> None:
    if not set(sys.argv[1:]) <= PARTS.keys():
        sys.exit(__doc__)
    program, outcomes = binary(), []
    for name in sys.argv[1:] or PARTS:
        peer_name, peer, points = PARTS[name]
        print(
            f"\n| p | n | m | Genus | Method | Estimate, ms | Time, ms | {peer_name}, ms | Ratio | Over the best method |"
        )
        print("| --- " * 10 + "|")
        part = [measure(program, point, peer) for point in points]
        print(f"\nGeometric mean: {statistics.geometric_mean(outcome.ratio for outcome in part):.1f}×")
        outcomes += [outcome for outcome in part if outcome.point.exponent == 2]
    if not sys.argv[1:]:
        draw(outcomes)


if __name__ == "__main__":
    main()
