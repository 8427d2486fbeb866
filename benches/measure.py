"""Whole-process time and memory of hyperzeta and of PARI/GP. Needs GNU time."""

import json
import os
import random
import resource
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT: Path = Path(__file__).resolve().parent.parent
Record = dict[str, Any]


@dataclass
class Run:
    output: str
    cpu_seconds: float
    wall_seconds: float
    megabytes: float


def run(command: list[str], text: str) -> Run:
    """GNU time reports the peak memory, because a child of this process would inherit Python's."""
    with tempfile.NamedTemporaryFile("r") as report:
        start = time.perf_counter()
        usage = _children()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", "-o", report.name, *command],
            input=text,
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        )
        wall = time.perf_counter() - start
        return Run(done.stdout, _children() - usage, wall, int(report.read()) * 1024 / 1e6)


def _children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def binary() -> str:
    """The program named by HYPERZETA, or else a fresh release build."""
    if path := os.environ.get("HYPERZETA"):
        return path
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return str(ROOT / "target/release/hyperzeta")


def hyperzeta(program: str, record: Record, flags: list[str], repeats: int) -> tuple[list[str], Run]:
    """The L-polynomial, and the fastest of several runs."""
    question = {key: record[key] for key in ("p", "n", "modulus", "equation") if key in record}
    command = [program, "zeta", "--input", "-", "--json", *flags]
    best = min((run(command, json.dumps(question)) for _ in range(repeats)), key=lambda r: r.wall_seconds)
    return json.loads(best.output)["l_polynomial"], best


def dense_curve(p: int, n: int, genus: int = 2, h: str = "{0} + {1}*x + {2}*x^2") -> Record:
    """A seeded curve. One in about q is singular. For p = 2 the fields of `h` are filled with random elements."""
    rng = random.Random(n)

    def elements(count: int) -> list[str]:
        return ["(" + "+".join(f"{rng.randrange(p)}*t^{j}" for j in range(n)) + ")" for _ in range(count)]

    left = f"y^2 + ({h.format(*elements(genus + 2))})*y" if p == 2 else "y^2"
    lower = "+".join(f"{element}*x^{i}" for i, element in enumerate(elements(2 * genus + 1)))
    return {"p": p, "n": n, "equation": f"{left} = x^{2 * genus + 1} + {lower}"}


def pari(record: Record) -> tuple[list[str], Run]:
    """The same from hyperellcharpoly, for y^2 = f. The stack grows as needed, so it holds only what is used."""
    script = (
        f"t = ffgen(Mod(1, {record['p']}) * ({record['modulus']}), 't);\n"
        f"print(Vec(hyperellcharpoly(t^0 * ({record['equation'].split('=')[1]}))));\n"
    )
    result = run(["gp", "-q", "-f", "-D", "parisizemax=8G", "-D", "debugmem=0", "-D", "nbthreads=1"], script)
    return [number.strip() for number in result.output.strip("[]\n").split(",")], result
