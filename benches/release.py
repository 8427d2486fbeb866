#!/usr/bin/env python3
"""Compare this checkout with an earlier release, side by side, on dense hyperelliptic curves.

usage: benches/release.py PROGRAM odd|binary [FLAG...]

PROGRAM is the release's `hyperzeta`, and the flags go to both. The odd curves are those of curves.jsonl, and the binary ones
have every shape of h. Prints a Markdown table of processor times on one thread, and fails if an answer differs.
"""

import json
import statistics
import sys
from collections.abc import Iterator

from measure import ROOT, Record, binary, dense_curve, hyperzeta

# The two programs take turns this often, so that a change in the machine's load hits both.
ROUNDS: int = 3
# In genus 2. The numbers stand for random elements.
SHAPES_OF_H: dict[str, str] = {
    "split": "{0}*(x + {1})*(x + {2})",
    "with no root": "{0}*((x + {1})^2 + {2}*(x + {1}) + {2}^2)",
    "a square": "{0}*(x + {1})^2",
    "linear": "{0}*x + {1}",
    "constant": "{0}",
    "cubic": "{0} + {1}*x + {2}*x^2 + {3}*x^3",
}


def odd_curves() -> Iterator[tuple[str, Record]]:
    for record in map(json.loads, (ROOT / "benches/curves.jsonl").read_text().splitlines()):
        genus, _, field, _ = record["id"].split("-")
        yield f"genus {genus[1:]}, {field}", record


def binary_curves() -> Iterator[tuple[str, Record]]:
    for n in (83, 89, 97):
        for name, h in SHAPES_OF_H.items():
            yield f"genus 2, 2^{n}, h {name}", dense_curve(2, n, 2, h)
    yield "genus 3, 2^59", dense_curve(2, 59, 3, "{0} + {1}*x + {2}*x^2 + {3}*x^3")


def main() -> None:
    sets = {"odd": odd_curves, "binary": binary_curves}
    if len(sys.argv) < 3 or sys.argv[2] not in sets:
        sys.exit(__doc__)
    programs, flags = [sys.argv[1], binary()], ["--threads", "1", *sys.argv[3:]]
    print("| Curve | Release | Checkout | Ratio |\n" + "| --- " * 4 + "|")
    ratios: list[float] = []
    for name, record in sets[sys.argv[2]]():
        rounds = [[hyperzeta(program, record, flags, repeats=1) for program in programs] for _ in range(ROUNDS)]
        if any(old[0] != new[0] for old, new in rounds):
            sys.exit(f"{name}: the answers differ")
        before, after = (min(runs[side][1].cpu_seconds for runs in rounds) for side in range(2))
        ratios.append(before / after)
        print(f"| {name} | {before:.3f} s | {after:.3f} s | {ratios[-1]:.2f}× |", flush=True)
    print(f"| Geometric mean | | | {statistics.geometric_mean(ratios):.2f}× |")


if __name__ == "__main__":
    main()
