use super::*;

fn curve(f: &[i64], h: &[i64]) -> Option<GenusTwo> {
    GenusTwo::new(&[f, h].map(|part| part.iter().map(|&c| c.into()).collect()))
}

fn modular_curve_23() -> GenusTwo {
    curve(&[-2, 2, -3, 0, 0, -2], &[1, 1, 0, 1]).unwrap()
}

/// From PARI's `hyperelldisc` and `hyperellcharpoly`.
#[test]
fn discriminants_and_euler_factors_are_those_of_pari() {
    let check = |curve: GenusTwo, discriminant: i64, factors: [Option<[i64; 2]>; 4]| {
        assert_eq!(curve.discriminant, discriminant.into());
        assert_eq!([2, 3, 101, 1009].map(|p| curve.euler_factor(p)), factors);
    };
    check(modular_curve_23(), 148035889, [[1, 3], [0, 1], [0, 182], [0, 1838]].map(Some));
    let quintic = curve(&[1, -1, 0, 0, 0, 1], &[0, 1]).unwrap();
    check(quintic, 800864, [None, Some([-1, 4]), Some([4, 120]), Some([12, 998])]);
    let sextic = curve(&[1, -5, 1, 0, 0, 0, 3], &[1, 0, 1, 1]).unwrap();
    check(sextic, 703655467515, [Some([-1, 1]), None, Some([2, 153]), Some([74, 2965])]);
}

#[test]
fn what_has_another_genus_is_refused() {
    assert_eq!(curve(&[0, 0, 1, 0, 0, 1], &[]), None);
    assert_eq!(curve(&[1, 0, 0, 0, 1], &[]), None);
    assert_eq!(curve(&[1, 0, 0, 0, 0, 0, 0, 1], &[]), None);
}

#[test]
fn every_model_of_a_curve_has_the_same_minimal_one() {
    let (own, level) = (modular_curve_23(), Level::new(23).unwrap());
    let least = own.minimal(level).unwrap();
    assert_eq!(least.discriminant, own.discriminant);
    for (rows, scale) in [
        ([[2, 1], [0, 1]], 1),
        ([[7, 3], [40, 9]], 4),
        ([[23, 0], [5, 8]], 9),
        ([[89, 55], [55, 34]], 1),
    ] {
        let change = Substitution::new(rows.map(|row| row.map(BigInt::from)));
        let other = GenusTwo::of_form(own.form.of(&change.0).scaled(&scale.into())).unwrap();
        assert_eq!(other.minimal(level).unwrap(), least, "{rows:?}");
    }
}

#[test]
fn bad_primes_must_be_those_of_the_level() {
    let passes = |level| modular_curve_23().has_bad_primes_of(Level::new(level).unwrap());
    assert_eq!([23, 23 * 23, 29, 46].map(passes), [true, true, false, false]);
}
