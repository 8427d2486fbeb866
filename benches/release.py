#!/usr/bin/env python3
"""Compare this checkout with an earlier release, side by side, on the curves of curves.jsonl.

usage: benches/release.py PROGRAM [FLAG...]

PROGRAM is the release's `hyperzeta`, and the flags go to both. Prints a Markdown table of processor times on one thread,
and fails if an answer differs.
"""

import json
import statistics
import sys

from measure import ROOT, binary, hyperzeta

# The two programs take turns this often, so that a change in the machine's load hits both.
ROUNDS: int = 9


def main() -> None:
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    programs, flags = [sys.argv[1], binary()], ["--threads", "1", *sys.argv[2:]]
    print("| Curve | Release | Checkout | Ratio |\n" + "| --- " * 4 + "|")
    ratios: list[float] = []
    for line in (ROOT / "benches/curves.jsonl").read_text().splitlines():
        record = json.loads(line)
        rounds = [[hyperzeta(program, record, flags, repeats=1) for program in programs] for _ in range(ROUNDS)]
        if any(old[0] != new[0] for old, new in rounds):
            sys.exit(f"{record['id']}: the answers differ")
        before, after = (min(runs[side][1].cpu_seconds for runs in rounds) for side in range(2))
        ratios.append(before / after)
        genus, _, field, _ = record["id"].split("-")
        print(f"| genus {genus[1:]}, {field} | {before:.3f} s | {after:.3f} s | {ratios[-1]:.2f}× |", flush=True)
    print(f"| Geometric mean | | | {statistics.geometric_mean(ratios):.2f}× |")


if __name__ == "__main__":
    main()
