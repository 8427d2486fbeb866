#!/usr/bin/env python3
"""The tables of time and memory in docs/hypersurfaces.md, docs/cab.md and docs/exponential-sums.md.

Usage: benches/varieties.py [hypersurfaces] [cab] [artin-schreier] [kloosterman]
       benches/varieties.py --against PROGRAM [FLAG...]

The second form compares dense hypersurfaces over F_p with PROGRAM, the `hyperzeta` of an earlier release. The flags go to
both, and it fails if an answer differs.
"""

import itertools
import json
import random
import statistics
import subprocess
import sys
from collections.abc import Callable, Iterable

import measure

# An equation for the field p^n.
Draw = Callable[[random.Random, int, int], str]
NAMES = "xyzwvu"


def element(rng: random.Random, p: int, n: int) -> str:
    return "(" + "+".join(f"{rng.randrange(p)}*t^{i}" for i in range(n)) + ")"


def terms(rng: random.Random, p: int, n: int, exponents: Iterable[tuple[int, ...]]) -> str:
    """These monomials with random coefficients."""
    monomials = ("*".join(f"{name}^{e}" for name, e in zip(NAMES, each)) for each in exponents)
    return " + ".join(f"{element(rng, p, n)}*{monomial}" for monomial in monomials)


def box(variables: int, degree: int) -> Iterable[tuple[int, ...]]:
    return itertools.product(range(degree + 1), repeat=variables)


def form(variables: int, degree: int) -> Draw:
    return lambda rng, p, n: terms(rng, p, n, (e for e in box(variables, degree) if sum(e) == degree))


def cab(a: int, b: int) -> Draw:
    lower = [(i, j) for i, j in box(2, b) if a * i + b * j < a * b]
    return lambda rng, p, n: f"y^{a} + x^{b} + {terms(rng, p, n, lower)}"


def artin_schreier(degree: int) -> Draw:
    exponents = [e for e in box(2, degree) if sum(e) < degree or degree in e and 0 in e]
    return lambda rng, p, n: f"z^{p} - z = {terms(rng, p, n, exponents)}"


def picard(rng: random.Random, p: int, n: int) -> str:
    return f"y^3 = x^4 + {terms(rng, p, n, box(1, 3))}"


def quartic_fibre(rng: random.Random, p: int, n: int) -> str:
    return f"{form(3, 4)(rng, p, 1)} + {element(rng, p, n)}*x*y*z^2"


def given(text: str) -> Draw:
    """A fixed equation, in which c stands for a random element."""
    return lambda rng, p, n: text.replace("c", element(rng, p, n))


TABLES: dict[str, list[tuple[str, Draw, list[str]]]] = {
    "hypersurfaces": [
        ("Dense plane cubic", form(3, 3), ["3^50"]),
        ("Dense plane quartic", form(3, 4), ["2", "1009", "10007", "3^20"]),
        ("The same, with one coefficient outside F_3", quartic_fibre, ["3^50"]),
        ("Dense plane quintic", form(3, 5), ["3^5"]),
        ("x⁵ + y⁵ + z⁵ + t·xyz³", given("x^5 + y^5 + z^5 + t*x*y*z^3"), ["3^40"]),
        ("Dense plane sextic", form(3, 6), ["5"]),
        ("Dense cubic surface", form(4, 3), ["3^50"]),
        ("Dense quartic surface", form(4, 4), ["2", "3", "13", "101", "3^2"]),
        ("x⁴ + y⁴ + z⁴ + w⁴ + c·xyzw", given("x^4 + y^4 + z^4 + w^4 + c*x*y*z*w"), ["3^20", "3^100"]),
        ("Dense quintic surface", form(4, 5), ["3"]),
        ("Dense cubic threefold", form(5, 3), ["3"]),
        ("x⁵ + y⁵ + z⁵ + w⁵ + v⁵ + t·xyzwv", given("x^5 + y^5 + z^5 + w^5 + v^5 + t*x*y*z*w*v"), ["3^5"]),
    ],
    "cab": [
        ("Dense C_{3,4}", cab(3, 4), ["2^32", "2^64", "3^20", "3^40"]),
        ("Dense C_{3,5}", cab(3, 5), ["2^32"]),
        ("Dense C_{4,5}", cab(4, 5), ["2^16"]),
        ("Dense Picard curve", picard, ["7^20"]),
        ("y³ + x⁴ + x·y + t·x + 1, as a family", given("y^3 + x^4 + x*y + t*x + 1"), ["2^127"]),
    ],
    "artin-schreier": [
        ("Dense cubic in two variables", artin_schreier(3), ["2^64", "2^128"]),
        ("Dense quartic in two variables", artin_schreier(4), ["3^30", "3^60"]),
    ],
}
# Fields over which the dense C_{3,4} curve is only planned.
PLANNED_FIELDS = ["2^128", "2^256", "2^512"]
KLOOSTERMAN_FIELDS = ["2^127", "2^1021", "3^61", "3^509", "5^200"]
COMPARED: list[tuple[str, Draw, list[str]]] = [
    ("Dense quartic surface", form(4, 4), ["13", "101"]),
    ("Dense plane quartic", form(3, 4), ["1009", "10007"]),
]
# The random equations in each row of that comparison.
COMPARED_SEEDS = range(3)
ONE_THREAD = ["--threads", "1", "--json"]
FLAGS = ["--method", "deformation", *ONE_THREAD]


def rounded(value: float, unit: str) -> str:
    """Two digits, and no exponent."""
    return f"{float(f'{value:.2g}'):g} {unit}"


def print_row(*cells: object) -> None:
    print("|" + "".join(f" {cell} |" if cell != "" else " |" for cell in cells), flush=True)


def print_head(*titles: str) -> None:
    print_row(*titles)
    print_row(*["---"] * len(titles))


def run_smooth(
    program: str, subcommand: str, draw: Draw, field: str, flags: list[str] = FLAGS, seed: int = 0
) -> tuple[list[str], measure.Run]:
    """The arguments and the run of the first equation, from a fixed seed, that is not refused as singular."""
    p, _, n = field.partition("^")
    rng = random.Random(seed)
    while True:
        arguments = ["--field", field, draw(rng, int(p), int(n or 1)), *flags]
        try:
            return arguments, measure.run([program, subcommand, *arguments], "")
        except subprocess.CalledProcessError as failure:
            if "is singular" not in failure.stdout:
                sys.exit(failure.stdout)


def print_varieties(program: str, rows: list[tuple[str, Draw, list[str]]]) -> None:
    print_head("Equation", "deg L", "Field", "ℓ", "Estimate", "Time", "Workspace", "Memory")
    for name, draw, fields in rows:
        for field in fields:
            arguments, run = run_smooth(program, "zeta", draw, field)
            plan = json.loads(measure.run([program, "plan", *arguments], "").output)
            subject = (name, len(json.loads(run.output)["l_polynomial"]) - 1) if field == fields[0] else ("", "")
            times = (rounded(seconds, "s") for seconds in (plan["estimated_seconds"], run.cpu_seconds))
            sizes = (rounded(megabytes, "MB") for megabytes in (plan["workspace_bytes"] / 1e6, run.megabytes))
            print_row(*subject, field, f"{plan['terms']:,}", *times, *sizes)


def print_workspaces(program: str) -> None:
    plans = (json.loads(run_smooth(program, "plan", cab(3, 4), field)[1].output) for field in PLANNED_FIELDS)
    print_head("Dense C_{3,4}", *PLANNED_FIELDS)
    print_row("Workspace", *(rounded(plan["workspace_bytes"] / 1e6, "MB") for plan in plans))


def print_kloosterman(program: str) -> None:
    print_head("Field", "Time", "Memory")
    for field in KLOOSTERMAN_FIELDS:
        run = measure.run([program, "kloosterman", "--field", field, "t + 1", *FLAGS], "")
        print_row(field, rounded(run.cpu_seconds, "s"), rounded(run.megabytes, "MB"))


def print_comparison(program: str, release: str, flags: list[str]) -> None:
    """Medians, and the least ratio on any equation. The programs take turns, so that a change in the load hits both."""
    print_head("Equation", "p", "Release", "Checkout", "Least ratio", "Memory of the release", "Memory")
    for name, draw, fields in COMPARED:
        for field in fields:
            pairs: list[tuple[measure.Run, measure.Run]] = []
            for seed in COMPARED_SEEDS:
                arguments, new = run_smooth(program, "zeta", draw, field, [*ONE_THREAD, *flags], seed)
                old = measure.run([release, "zeta", *arguments], "")
                if json.loads(old.output)["l_polynomial"] != json.loads(new.output)["l_polynomial"]:
                    sys.exit(f"{name}, p = {field}, seed {seed}: the answers differ")
                pairs.append((old, new))
            times = (rounded(statistics.median(run.cpu_seconds for run in runs), "s") for runs in zip(*pairs))
            sizes = (rounded(statistics.median(run.megabytes for run in runs), "MB") for runs in zip(*pairs))
            ratio = min(old.cpu_seconds / new.cpu_seconds for old, new in pairs)
            print_row(name if field == fields[0] else "", field, *times, f"{ratio:.0f}×", *sizes)


def main() -> None:
    if len(sys.argv) > 2 and sys.argv[1] == "--against":
        print_comparison(measure.binary(), sys.argv[2], sys.argv[3:])
        return
    known = [*TABLES, "kloosterman"]
    if not set(sys.argv[1:]) <= set(known):
        sys.exit(__doc__)
    program = measure.binary()
    for table in sys.argv[1:] or known:
        print(f"\n{table}\n")
        if table in TABLES:
            print_varieties(program, TABLES[table])
        else:
            print_kloosterman(program)
        if table == "cab":
            print()
            print_workspaces(program)


if __name__ == "__main__":
    main()
