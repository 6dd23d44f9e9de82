"""Orbits in full: their keywords, and the scripts that other systems read."""

import json
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

import findcurves as fc


def objects(line):
    return [json.loads(text) for text in fc.run(*line.split(), "--format", "json").splitlines()]


@pytest.mark.parametrize(
    "line, call",
    [
        ("variety 65 125 --intersections", lambda: fc.variety([65, 125], intersections=True)),
        ("surfaces 23 29 --shard 1/1", lambda: fc.surfaces([23, 29], shard=(1, 1))),
        ("congruences 23.2.a.a --levels 67", lambda: fc.congruences("23.2.a.a", levels=67)),
        ("lvalue 67.2.a.b --derivative 1", lambda: fc.lvalue("67.2.a.b", derivative=1)),
        (
            "orbits 13 --weight 2..3 --character all --coefficients 5 --charpoly 2,3 --twists",
            lambda: fc.orbits(
                13,
                weight=range(2, 4),
                character="all",
                coefficients=5,
                charpoly=[2, 3],
                twists=True,
            ),
        ),
    ],
)
def test_each_key_of_the_command_is_an_attribute(line, call):
    expected = objects(line)
    assert expected
    for row, found in zip(expected, call(), strict=True):
        for key, value in row.items():
            if key != "character_values":
                own = getattr(found, "class_" if key == "class" else key)
                assert json.loads(json.dumps(own, default=str)) == value, key


def test_an_orbit_of_any_dimension_gives_any_coefficient():
    large = fc.orbits(389)[-1]
    assert large.q_expansion is None
    assert large.a(1) == [1] + [0] * 19
    assert large.a(300) == next(fc.orbits(large.label, coefficients=300)).q_expansion[-1]
    assert fc.orbits(1, weight=12)[0].a(1000) == [Fraction(-30328412970240000)]
    with pytest.raises(ValueError, match="not a"):
        large.a(0)


def test_a_later_coefficient_is_in_the_same_generator():
    for orbit in [*fc.orbits(97), *fc.orbits(13, weight=3, character=7)]:
        again = fc.orbits(
            orbit.level, weight=orbit.weight, character=orbit.character, coefficients=30
        )
        same = next(other for other in again if other.label == orbit.label)
        assert (same.hecke_field, same.q_expansion[:20]) == (orbit.hecke_field, orbit.q_expansion)
        assert orbit.a(30) == same.q_expansion[29]


@pytest.mark.skipif(not shutil.which("gp"), reason="gp is not installed")
def test_gp_reads_orbits_and_matrices():
    Path("orbits.gp").write_text(fc.run("orbits", "11", "23", "--format", "gp"))
    Path("space.gp").write_text(fc.run(*"space 13 --character 4 --hecke 2 --format gp".split()))
    script = """x = 5; z = 7; read("orbits.gp"); read("space.gp");
        print([orbits[1][2][2], charpoly(orbits[2][2][2]), norm(trace(operators[1][2]))])
    """
    gp = subprocess.run(["gp", "-qf"], input=script, capture_output=True, text=True, check=True)
    assert (gp.stdout, gp.stderr) == ("[-2, x^2 + x - 1, 12]\n", "")


def test_sage_reads_orbits_and_matrices():
    sage = pytest.importorskip("sage.all__sagemath_schemes", reason="Sage is not installed")
    names = dict(vars(sage))
    exec(fc.run("orbits", "11", "23", "--format", "sage"), names)
    exec(fc.run(*"space 13 --character 4 --hecke 2 --format sage".split()), names)
    assert names["orbits"][0][1][1] == -2
    assert names["orbits"][1][1][1].charpoly().list() == [-1, 1, 1]
    assert names["operators"][0][1].trace().norm() == 12


@pytest.mark.skipif(not shutil.which("gp"), reason="gp is not installed")
def test_gp_reads_surfaces():
    Path("curves.gp").write_text(fc.run("surfaces", "23", "--format", "gp"))
    script = 'x = 5; read("curves.gp"); print(factor(hyperelldisc(curves[1][2])))'
    gp = subprocess.run(["gp", "-qf"], input=script, capture_output=True, text=True, check=True)
    assert (gp.stdout, gp.stderr) == ("Mat([23, 6])\n", "")


def test_sage_reads_surfaces():
    sage = pytest.importorskip("sage.all__sagemath_schemes", reason="Sage is not installed")
    names = dict(vars(sage))
    exec(fc.run("surfaces", "23", "--format", "sage"), names)
    label, curve = names["curves"][0]
    assert (label, curve.change_ring(sage.GF(5)).count_points()) == ("23.2.a.a", [8])
