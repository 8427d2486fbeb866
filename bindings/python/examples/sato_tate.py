#!/usr/bin/env python3
"""Sweep a curve over the rationals, and plot the histogram of its normalized traces of Frobenius.

usage: sato_tate.py [EQUATION [LAST_PRIME [PICTURE]]]

By default the curve has genus 2 and the Sato–Tate group USp(4), whose moments are 1, 3 and 14. Needs matplotlib.
"""

import math
import statistics
import sys

import hyperzeta
from matplotlib import pyplot


def main(equation: str = "y^2 = x^5 - x + 1", last: str = "65536", picture: str = "sato-tate.png") -> None:
    results = hyperzeta.zeta(equation, primes=f"2..{last}", counts_only=True, counts=1)
    traces = [(z.p + 1 - z.point_counts[0]) / math.sqrt(z.p) for z in results if not z.bad_reduction]
    print("even moments:", *(f"{statistics.fmean(trace**k for trace in traces):.2f}" for k in (2, 4, 6)))
    pyplot.hist(traces, bins=math.isqrt(len(traces)), density=True)
    pyplot.gca().set(title=f"{equation}, at {len(traces)} good primes", xlabel="trace of Frobenius / √p")
    pyplot.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
