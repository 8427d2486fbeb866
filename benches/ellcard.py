#!/usr/bin/env python3
"""Compare hyperzeta with PARI's ellcard, side by side, on dense elliptic curves over binary fields.

usage: benches/ellcard.py [DEGREE...]

Needs gp and GNU time. Prints a Markdown table of processor times for one curve, and fails if an answer differs.
Our time is that of the whole process with the default method, and PARI's that of its calls alone.
"""

import json
import sys

from measure import Record, binary, run
from peers import GP, Timing, by_hyperzeta

CURVES: int = 10
# The two programs take turns this often, so that a change in the machine's load hits both.
ROUNDS: int = 5
MODULI: dict[str, str] = {
    "dense": "until(polisirreducible(m), m = t^n + random(Mod(1, 2) * t^(n - 1)))",
    "sparse": "until(polisirreducible(m), m = Mod(1, 2) * (t^n + 1 + sum(i = 1, 3, t^random(n \\ 2))))",
}


def by_ellcard(degree: int, modulus: str) -> tuple[list[Record], Timing]:
    """Draws curves with five random coefficients, the same ones each time, and counts them."""
    script = (
        f"setrand({degree}); [x, t]; n = {degree}; {MODULI[modulus]}; print(lift(m)); g = ffgen(m, 't);\n"
        f"curves = vector({CURVES}, i, vector(5, j, random(g)));\n"
        'foreach(curves, a, print("y^2 + (", a[1]*x + a[3], ")*y = ", x^3 + a[2]*x^2 + a[4]*x + a[5]));\n'
        "gettime(); answers = [[1, ellcard(ellinit(a)) - 2^n - 1, 2^n] | a <- curves]; print([gettime(), answers]);\n"
    )
    polynomial, *equations, result = run(GP, script).output.splitlines()
    milliseconds, answers = json.loads(result)
    curves = [{"p": 2, "modulus": polynomial, "equation": equation} for equation in equations]
    return curves, Timing(milliseconds / 1e3 / CURVES, [[str(c) for c in answer] for answer in answers])


def main() -> None:
    program = binary()
    print("| Field | Modulus | Time, ms | `ellcard`, ms | Ratio |\n" + "| --- " * 5 + "|")
    for degree in map(int, sys.argv[1:] or ["163", "283", "571"]):
        for modulus in MODULI:
            ours = theirs = float("inf")
            for _ in range(ROUNDS):
                curves, peer = by_ellcard(degree, modulus)
                own = by_hyperzeta(program, curves)
                if own.answers != peer.answers:
                    sys.exit(f"2^{degree} with a {modulus} modulus: the answers differ")
                ours, theirs = min(ours, own.seconds), min(theirs, peer.seconds)
            times = f"{ours * 1e3:.1f} | {theirs * 1e3:.1f} | {theirs / ours:.1f}×"
            print(f"| 2^{degree} | {modulus} | {times} |", flush=True)


if __name__ == "__main__":
    main()
