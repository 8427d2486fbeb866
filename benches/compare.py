#!/usr/bin/env python3
"""Compare hyperzeta with PARI's hyperellcharpoly, side by side, on the curves of curves.jsonl.

usage: benches/compare.py [NUMBER OF CURVES]

Needs gp and GNU time. Prints a Markdown table, and fails if any answer differs from PARI's.
"""

import json
import statistics
import subprocess
import sys

from measure import ROOT, Record, Run, binary, hyperzeta, pari

THREADS: list[list[str]] = [["--threads", "1"], []]


def available(program: str, backend: str) -> bool:
    command = [program, "zeta", "--field", "3", "--method", "deformation", "--backend", backend, "y^2 = x^3 + x"]
    return subprocess.run(command, capture_output=True).returncode == 0


def checked(program: str, record: Record, expected: list[str], flags: list[str]) -> Run:
    answer, result = hyperzeta(program, record, flags, repeats=3)
    if answer != expected:
        sys.exit(f"{record['id']} with {flags}: the answer differs from PARI's")
    return result


def main() -> None:
    program = binary()
    records = [json.loads(line) for line in (ROOT / "benches/curves.jsonl").read_text().splitlines()]
    backends = [name for name in ("avx512", "avx2", "portable") if available(program, name)]
    columns = ["Curve", "PARI", *backends, "PARI memory", "Memory", "Deformation", "On all cores"]
    print("| " + " | ".join(columns) + " |\n" + "| --- " * len(columns) + "|")
    ratios: dict[str, list[float]] = {name: [] for name in backends}
    for record in records[: int(sys.argv[1]) if len(sys.argv) > 1 else None]:
        expected, peer = pari(record)
        runs = [checked(program, record, expected, ["--threads", "1", "--backend", name]) for name in backends]
        default = checked(program, record, expected, [])
        genus, _, field, _ = record["id"].split("-")
        cells = [f"genus {genus[1:]}, {field}", f"{peer.cpu_seconds:.1f} s"]
        for name, result in zip(backends, runs):
            ratios[name].append(peer.cpu_seconds / result.cpu_seconds)
            cells.append(f"{result.cpu_seconds:.3f} s, {ratios[name][-1]:.1f}×")
        cells.append(f"{peer.megabytes:.0f} MB")
        cells.append(f"{default.megabytes:.1f} MB, 1/{peer.megabytes / default.megabytes:.0f}")
        alone, shared = (checked(program, record, expected, ["--method", "deformation", *more]) for more in THREADS)
        cells += [f"{alone.cpu_seconds:.3f} s", f"{alone.wall_seconds / shared.wall_seconds:.2f}×"]
        print("| " + " | ".join(cells) + " |", flush=True)
    means = [f"{statistics.geometric_mean(ratios[name]):.1f}×" for name in backends]
    print("| Geometric mean | | " + " | ".join(means) + " | | | | |")


if __name__ == "__main__":
    main()
