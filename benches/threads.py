#!/usr/bin/env python3
"""What a second thread gains on one dense genus 2 curve over F_{3^n}, beside what a second core can give at all.

usage: benches/threads.py N [FLAG...]

Each round times the whole process on one thread, on two, and as two processes of one thread at once. The last shows what the
machine allows: its cores may share their vector units. Prints the medians over the rounds, and fails if an answer differs.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measure import ROOT, Record, binary, dense_curve

ROUNDS: int = 21


def curve(n: int) -> Record:
    """That of curves.jsonl if it has one, whose modulus is dense."""
    records: list[Record] = [json.loads(line) for line in (ROOT / "benches/curves.jsonl").read_text().splitlines()]
    return next((record for record in records if f"g2-monic-3^{n}-" in record["id"]), dense_curve(3, n))


def wall_seconds(command: list[str], copies: int, answers: set[str]) -> float:
    start = time.perf_counter()
    processes = [
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) for _ in range(copies)
    ]
    outputs = [process.communicate()[0] for process in processes]
    seconds = time.perf_counter() - start
    answers.update(str(json.loads(output)["l_polynomial"]) for output in outputs)
    return seconds


def main() -> None:
    if len(sys.argv) < 2 or not sys.argv[1].isdigit():
        sys.exit(__doc__)
    answers: set[str] = set()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "curve.jsonl"
        path.write_text(json.dumps(curve(int(sys.argv[1]))))
        command = [binary(), "zeta", "--input", str(path), "--json", *sys.argv[2:], "--threads"]
        runs = [([*command, "1"], 1), ([*command, "2"], 1), ([*command, "1"], 2)]
        rounds = [[wall_seconds(*run, answers) for run in runs] for _ in range(ROUNDS)]
    if len(answers) > 1:
        sys.exit("the answers differ")
    alone = statistics.median(one for one, _, _ in rounds)
    threads = statistics.median(one / two for one, two, _ in rounds)
    processes = statistics.median(2 * one / both for one, _, both in rounds)
    print(f"one thread {alone:.3f} s; two threads {threads:.2f}×; two processes {processes:.2f}×")


if __name__ == "__main__":
    main()
