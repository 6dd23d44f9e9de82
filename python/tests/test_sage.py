"""Sage's objects go in and come back, and Sage reads what is written for it."""

from fractions import Fraction

import pytest

import findcurves as fc

try:
    import sage.all as sage
except ImportError:
    sage = pytest.importorskip("sage.all__sagemath_schemes", reason="Sage is not installed")


def test_a_curve_goes_in_and_comes_back():
    curve = sage.EllipticCurve([0, 0, 1, -7, 6])
    found = fc.curve(curve, generators=True)
    assert found.label == "5077a1" and found.sage() == curve
    points = [curve(point) for point in found.generators]
    assert abs(curve.regulator_of_points(points) - sage.RR(str(found.regulator))) < 1e-12
    assert fc.curves(sage.ZZ(5077))[0].sage() == curve
    assert fc.curve(curve.change_weierstrass_model([2, 1, 0, 0])).sage() == curve


def test_numbers_cusps_and_characters_go_in():
    ZZ, QQ = sage.ZZ, sage.QQ
    assert [c.class_ for c in fc.curves([ZZ(11), QQ(14)])] == ["11a", "14a"]
    assert fc.curve([QQ(-1) / 16, ZZ(0)]).label == "32a2"
    m = fc.symbol("11a1", threads=ZZ(1))
    assert QQ(m(QQ(2) / 3, ZZ(-1))) == QQ(-1) / 2
    assert m(sage.oo) == m(sage.Cusp(sage.oo)) == 0 and m(sage.Cusp(0)) == Fraction(1, 5)
    chi = next(chi for chi in sage.DirichletGroup(7) if chi.conrey_number() == 2)
    assert fc.lvalue("37a", character=chi) == fc.lvalue("37a", character="7.2")
    assert sage.matrix(QQ, fc.space(ZZ(37), sign=ZZ(1), hecke=ZZ(2)).matrix).trace() == -2


def test_other_rings_are_refused():
    with pytest.raises(ValueError):
        fc.curve(sage.EllipticCurve(sage.GF(7), [1, 1]))
    for value in sage.GF(7)(1), sage.RR(1):
        with pytest.raises(TypeError):
            fc.curve([value, 1])


def test_sage_runs_the_script():
    from sage.repl.preparse import preparse_file

    names = dict(vars(sage))
    exec(preparse_file(fc.run("37", "--generators", "--format", "sage")), names)
    assert [label for label, *_ in names["curves"]] == ["37a1", "37b1", "37b2", "37b3"]
    for _, curve, points in names["curves"]:
        assert curve.conductor() == 37 and all(curve(p).order() == sage.oo for p in points)


def test_cremona_database_reads_an_export():
    from sage.databases.cremona import CremonaDatabase

    classes = list(fc.curves("1..60", generators=True))
    database = CremonaDatabase(fc.store.export("mine.db").path.removesuffix(".db"), mini=False)
    assert database.largest_conductor() == 58
    for member in (member for found in classes for member in found.curves):
        assert database.elliptic_curve(member.label) == member.sage()
    assert database.allgens(37)["a1"] == [[0, 0, 1]]
    assert database.degphi(37) == {"a1": 2, "b1": 2}
