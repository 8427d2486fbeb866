"""The same batch of curves in hyperzeta, PARI/GP and Sage. Each gives the L-polynomials and its processor time."""

import json
import os
import random
import sys
from dataclasses import dataclass

from measure import Record, run

GP: list[str] = [
    "gp",
    "-q",
    "-f",
    "-D",
    "parisize=256M",
    "-D",
    "parisizemax=8G",
    "-D",
    "debugmem=0",
    "-D",
    "nbthreads=1",
]

# Reads records, and prints the seconds of the calls alone with the answers.
SAGE_SCRIPT: str = """
import json, sys, time
from passagemath_symbolics import *
from passagemath_schemes import *
seconds, answers = 0.0, []
for record in json.load(sys.stdin):
    p, (left, right) = record["p"], record["equation"].replace("^", "**").split("=")
    modulus = eval(record["modulus"].replace("^", "**"), {"t": GF(p)["t"].gen()})
    field = GF(p) if modulus.degree() == 1 else GF(p ** modulus.degree(), "t", modulus=modulus)
    f, m = eval(right, {"t": field.gen(), "x": field["x"].gen()}), int(left.split("**")[1])
    curve = HyperellipticCurve(f) if m == 2 else CyclicCover(m, f)
    start = time.process_time()
    polynomial = curve.frobenius_polynomial()
    seconds += time.process_time() - start
    answers.append([str(c) for c in reversed(polynomial.list())])
print(json.dumps([seconds, answers]))
"""


@dataclass
class Timing:
    """The seconds are those of one curve."""

    seconds: float
    answers: list[list[str]]


def dense_curves(p: int, n: int, degree: int, count: int, exponent: int = 2) -> list[Record]:
    """Smooth curves y^exponent = f with a random monic f, over a field with a random modulus. PARI draws them."""
    script = (
        f"setrand({random.Random(str((p, n, degree))).randrange(1, 1 << 30)}); [x, t];\n"
        f"until(polisirreducible(m), m = t^{n} + random(Mod(1, {p}) * t^{n - 1})); if({n} == 1, m = Mod(1, {p}) * t);\n"
        f"print(lift(m)); g = ffgen(m, 't);\n"
        f"for(i = 1, {count}, until(poldisc(f), f = x^{degree} + Pol(vector({degree}, j, random(g)))); print(f));\n"
    )
    modulus, *polynomials = run(GP, script).output.splitlines()
    return [{"p": p, "modulus": modulus, "equation": f"y^{exponent} = {f}"} for f in polynomials]


def by_hyperzeta(program: str, curves: list[Record], method: str = "auto") -> Timing:
    """The whole process, with its start, reading and printing."""
    command = [program, "zeta", "--input", "-", "--json", "--threads", "1", "--method", method]
    result = run(command, "".join(json.dumps(curve) + "\n" for curve in curves))
    answers = [json.loads(line)["l_polynomial"] for line in result.output.splitlines()]
    return Timing(result.cpu_seconds / len(curves), answers)


def by_pari(curves: list[Record]) -> Timing:
    """The calls alone: `ellcard` for a monic cubic, and otherwise `hyperellcharpoly`."""
    p, modulus = curves[0]["p"], curves[0]["modulus"]
    script = (
        f"m = Mod(1, {p}) * ({modulus}); q = {p}^poldegree(m); t = if(poldegree(m) > 1, ffgen(m, 't), Mod(1, {p}));\n"
        f"curves = t^0 * [{', '.join(curve['equation'].split('=')[1] for curve in curves)}];\n"
        "elliptic(f) = [1, ellcard(ellinit([0, polcoef(f, 2), 0, polcoef(f, 1), polcoef(f, 0)])) - q - 1, q];\n"
        "count(f) = if(poldegree(f) == 3, elliptic(f), Vec(hyperellcharpoly(f)));\n"
        "gettime(); answers = apply(count, curves); print([gettime(), answers]);\n"
    )
    milliseconds, answers = json.loads(run(GP, script).output)
    return Timing(milliseconds / 1e3 / len(curves), [[str(c) for c in answer] for answer in answers])


def by_sage(curves: list[Record]) -> Timing:
    """The calls of `frobenius_polynomial` alone. SAGE_PYTHON names a Python that has Sage, if this one has not."""
    python = os.environ.get("SAGE_PYTHON", sys.executable)
    seconds, answers = json.loads(run([python, "-c", SAGE_SCRIPT], json.dumps(curves)).output)
    return Timing(seconds / len(curves), answers)
