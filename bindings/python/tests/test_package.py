"""The package without Sage. The expected values are PARI's, or closed forms."""

import doctest
import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from fractions import Fraction
from pathlib import Path

import hyperzeta
import pytest

CURVE = "y^2 = x^5 + t*x^2 + (t^7 + 1)*x + 2"
ENDLESS = {"field": "3^400", "method": "deformation"}


def command(*arguments):
    done = subprocess.run([Path(sys.executable).with_name("hyperzeta"), *arguments], capture_output=True, text=True)
    return done.returncode, json.loads(done.stdout or "null")


@pytest.mark.parametrize("module", [hyperzeta, hyperzeta._calls, hyperzeta._results, hyperzeta._streams])
def test_the_docstrings_run(module):
    failed, attempted = doctest.testmod(module)
    assert attempted > 0 and failed == 0


def test_the_attributes_are_the_keys_of_the_command():
    def as_text(value):
        return [as_text(member) for member in value] if isinstance(value, list) else str(value)

    result = hyperzeta.zeta(CURVE, field="3^20", verify=True, frobenius=3)
    status, keys = command("zeta", "--field", "3^20", CURVE, "--verify", "--frobenius", "3", "--json")
    assert result.l_polynomial[:3] == [1, 206839, 17529873436] and type(result.jacobian_order) is int
    assert status == 0 and list(result.as_dict()) == list(keys)
    assert all(as_text(getattr(result, key)) == as_text(value) for key, value in keys.items())
    assert hyperzeta.zeta("x^3 + x", field=7).newton_slopes == [Fraction(1, 2)] * 2


def test_lists_and_moduli():
    for equation, keywords in [
        ([[0, [1, 1], [1, 2], 0, 0, 1], []], {"field": 3, "modulus": [2, 2, 1]}),
        (["x^5 + (2*a+1)*x^2 + (a+1)*x", 0], {"field": "GF(9,'a')"}),
        ("s^2 = r^5 + (2*t+1)*r^2 + (t+1)*r", {"field": 9, "variables": "r,s"}),
    ]:
        assert hyperzeta.zeta(equation, **keywords).l_polynomial == [1, 1, 4, 9, 81]


def test_refusals_and_notices():
    with pytest.raises(hyperzeta.Error) as refusal:
        hyperzeta.zeta("y^2 = x^3", field=5)
    assert isinstance(refusal.value, ValueError) and refusal.value.kind == "singular"
    assert command("zeta", "--field", "5", "y^2 = x^3", "--json") == (1, {"error": str(refusal.value)})
    for keywords in [
        {},
        {"field": 6},
        {"field": 5, "method": "magic"},
        {"field": 5, "counts": -1},
        {"field": "3^50", "cost_limit": 1e-6},
    ]:
        with pytest.raises(hyperzeta.Error):
            hyperzeta.zeta("x^5 + t*x^2 + x + 2", **keywords)
    with pytest.raises(TypeError, match="feild"):
        hyperzeta.zeta(CURVE, feild=5)
    with pytest.warns(hyperzeta.Notice, match="a-invariants") as notices:
        assert hyperzeta.zeta([0, 0, 0, 1, 0], field=7).jacobian_order == 8
    assert notices[0].filename == __file__
    with pytest.warns(hyperzeta.Notice, match="affine"):
        assert hyperzeta.zeta("y^2 = x^3", field=5, counts_only=True).point_counts == [5, 25, 125]


def test_a_refusal_of_counts_has_the_kind_of_its_cause():
    for equation, keywords, kind in [
        ("x*y*z = 1", {"field": 5, "counts": 30}, "limit"),
        ("x^3 + x + t", {"field": "3^100", "counts": 1000}, "limit"),
        ("y^2 = 1/x^2", {"field": 5}, "unsupported"),
    ]:
        with pytest.raises(hyperzeta.Error) as refusal:
            hyperzeta.zeta(equation, counts_only=True, **keywords)
        assert refusal.value.kind == kind


def test_a_family_goes_on_after_a_singular_fibre():
    fibres = hyperzeta.family("y^2 = x^3 + s*x", iter([0, 1]), field=5)
    with pytest.raises(hyperzeta.Error, match="singular"):
        next(fibres)
    assert [(z.value, z.jacobian_order) for z in fibres] == [("1", 4)]
    values = [f"t^{k} + 1" for k in range(1, 70)]
    *_, last = hyperzeta.family("y^2 = x^5 + x^2 + s*x + 1", values, field="3^12", method="deformation")
    assert last.l_polynomial == hyperzeta.zeta(f"x^5 + x^2 + ({values[-1]})*x + 1", field="3^12").l_polynomial


def test_a_search_finds_the_curves_of_the_command():
    found = next(hyperzeta.search(field=1009, genus=2, seed=3))
    assert (
        found.equation == command("search", "--field", "1009", "--genus", "2", "--seed", "3", "--json")[1]["equation"]
    )


def test_ctrl_c_stops_a_count():
    # A job that a script starts in the background ignores the signal.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        hyperzeta.zeta(CURVE, **ENDLESS, progress=lambda done, total: done > 0 and os.kill(os.getpid(), signal.SIGINT))


def test_two_threads_count_at_once():
    meeting, stopped = threading.Barrier(2, timeout=60), []

    def meet(done, total):
        if done > 0:
            meeting.wait()
            raise InterruptedError

    def count():
        with pytest.raises(InterruptedError):
            hyperzeta.zeta(CURVE, **ENDLESS, threads=1, progress=meet)
        stopped.append(True)

    threads = [threading.Thread(target=count) for _ in range(2)]
    [thread.start() for thread in threads]
    [thread.join() for thread in threads]
    assert stopped == [True, True]


def on_threads(_):
    return hyperzeta.zeta(CURVE, field="3^20", method="deformation", threads=2)


def test_it_works_after_a_fork_and_results_are_pickled():
    before = on_threads(0)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(on_threads, range(3)).get(120) == [before] * 3
        with pytest.raises(hyperzeta.Error) as refusal:
            pool.apply(hyperzeta.zeta, ["y^2 = x^3"], {"field": 5})
    assert refusal.value.kind == "singular"


def test_a_notebook_gets_mathematics_and_pictures(tmp_path):
    pytest.importorskip("matplotlib").use("agg")
    result = hyperzeta.zeta("x^3 + x", field=7)
    assert result._repr_latex_().endswith(r"\frac{L(T)}{(1 - T)(1 - 7T)}, \qquad L(T) = 1 + 7T^{2}$")
    assert list(result.plot_newton_polygon().lines[0].get_ydata()) == [0, 0.5, 1]
    assert sorted(result.plot_eigenvalues().lines[1].get_ydata()) == pytest.approx([-1, 1])
    example = [
        sys.executable,
        Path(__file__).parent.parent / "examples/sato_tate.py",
        "x^5 - x + 1",
        "20000",
        tmp_path / "a.png",
    ]
    moments = subprocess.run(example, capture_output=True, text=True, check=True).stdout.split()[2:4]
    assert [float(moment) for moment in moments] == pytest.approx([1, 3], rel=0.15)
