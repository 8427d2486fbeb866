#!/usr/bin/env python3
"""Time and memory against n for dense genus 2 curves, on one thread.

usage: benches/scaling.py P N...

Needs GNU time. Prints a Markdown table with the exponent of growth between neighbours, and if matplotlib is installed
draws docs/scaling-P.svg.
"""

import math
import sys

from measure import ROOT, Run, binary, dense_curve, hyperzeta


def plot(p: int, sizes: list[int], runs: list[Run]) -> None:
    try:
        from matplotlib import pyplot
    except ImportError:
        return
    pyplot.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "hyperzeta"})
    figure, panels = pyplot.subplots(1, 2, figsize=(9, 3.6), layout="constrained")
    series = [("CPU seconds", [r.cpu_seconds for r in runs], 3), ("peak resident MB", [r.megabytes for r in runs], 2)]
    for panel, (label, values, slope) in zip(panels, series):
        panel.loglog(sizes, values, "o-", label="measured")
        panel.loglog(sizes, [values[-1] * (n / sizes[-1]) ** slope for n in sizes], "--", label=f"slope {slope}")
        panel.set(xlabel=f"n, for genus 2 over GF({p}^n)", ylabel=label)
        panel.set_xticks(sizes, [str(n) for n in sizes])
        panel.set_xticks([], minor=True)
        panel.legend()
    figure.savefig(ROOT / f"docs/scaling-{p}.svg", metadata={"Date": None, "Creator": None})


def main() -> None:
    program, (p, *sizes) = binary(), map(int, sys.argv[1:])
    runs: list[Run] = []
    print("| n | CPU time | Exponent | Peak memory | Exponent |\n" + "| --- " * 5 + "|")
    for index, n in enumerate(sizes):
        _, run = hyperzeta(program, dense_curve(p, n), ["--threads", "1"], repeats=3 if n <= 100 else 1)
        time = memory = ""
        if runs:
            step = math.log(n / sizes[index - 1])
            time = f"{math.log(run.cpu_seconds / runs[-1].cpu_seconds) / step:.2f}"
            memory = f"{math.log(run.megabytes / runs[-1].megabytes) / step:.2f}"
        print(f"| {n} | {run.cpu_seconds:.2f} s | {time} | {run.megabytes:.1f} MB | {memory} |", flush=True)
        runs.append(run)
    plot(p, sizes, runs)


if __name__ == "__main__":
    main()
