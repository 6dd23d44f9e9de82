//! Cremona's and the LMFDB's labels: the order of the classes of a level and of the curves of a
//! class. `docs/labels.md` states the rules.

use num_traits::Signed;

use super::exceptions;
use super::record::Newform;
use crate::arith::primes::{PRIMES_BELOW_100, primes};
use crate::curve::isogeny::{Isogeny, IsogenyGraph};
use crate::newform::eigenvalues::Eigenvalues;
use crate::{Completeness, Curve, Level};

/// Cremona's tables stop below this level.
pub(crate) const UNPUBLISHED: u64 = 500_000;

/// The letters of the class with this number: 0 is `a`, 25 is `z`, 26 is `ba`.
pub(crate) fn letters(number: usize) -> String {
    let head = if number >= 26 { letters(number / 26) } else { String::new() };
    format!("{head}{}", char::from(b'a' + (number % 26) as u8))
}

/// The number that has these letters, if they are as [`letters`] writes them.
pub(crate) fn number_of(word: &str) -> Option<usize> {
    let next = |number: usize, letter: u8| {
        number.checked_mul(26)?.checked_add(letter.checked_sub(b'a')?.into())
    };
    word.bytes().try_fold(0, next).filter(|&number| letters(number) == word)
}

/// All the rational newforms of a level, in Cremona's order, each with its index in `forms`.
pub(crate) fn label(
    level: Level,
    level_complete: Completeness,
    forms: &[Eigenvalues],
) -> Vec<(usize, Newform)> {
    let mut order = classes_by_rule(level, forms);
    exceptions::reorder_classes(level.get(), &mut order);
    let mut by_lmfdb: Vec<&[i32]> = forms.iter().map(|form| &form.ap[..]).collect();
    by_lmfdb.sort_unstable();
    let lmfdb_number = |form: &Eigenvalues| by_lmfdb.partition_point(|&ap| ap < &form.ap[..]);
    let newform = |number: usize, form: &Eigenvalues| Newform {
        conductor: level,
        class: format!("{level}{}", letters(number)),
        lmfdb_class: format!("{level}.{}", letters(lmfdb_number(form))),
        ap: form.ap[..PRIMES_BELOW_100.len()].to_vec(),
        atkin_lehner: form.signs_at_primes(level).into_iter().collect(),
        level_complete,
    };
    order.into_iter().enumerate().map(|(number, i)| (i, newform(number, &forms[i]))).collect()
}

/// The indices of the forms in Cremona's order, before the exceptions are applied.
pub(crate) fn classes_by_rule(level: Level, forms: &[Eigenvalues]) -> Vec<usize> {
    let n = level.get();
    let as_lmfdb = n >= 230_000
        || ((130_101..130_200).contains(&n)
            && ![130_144, 130_146, 130_150, 130_190, 130_192].contains(&n));
    let key = |form: &Eigenvalues| -> Vec<i32> {
        let (ap, mut signs) =
            (form.ap.iter().copied(), form.atkin_lehner.iter().map(|&w| w.into()));
        if as_lmfdb {
            ap.collect()
        } else if n < 130_000 {
            // 0, 1, −1, 2, −2, …
            signs.chain(ap).map(|a: i32| 2 * a.abs() - i32::from(a > 0)).collect()
        } else {
            let entry = |(a, p)| n.is_multiple_of(p).then(|| signs.next()).flatten().unwrap_or(a);
            ap.zip(primes()).map(entry).collect()
        }
    };
    let mut order: Vec<usize> = (0..forms.len()).collect();
    order.sort_by_cached_key(|&i| key(&forms[i]));
    order
}

/// The LMFDB's label of one of the curves of a class.
pub(super) fn lmfdb_label<'a>(
    newform: &Newform,
    class: impl IntoIterator<Item = &'a Curve>,
    curve: &Curve,
) -> String {
    let number = class.into_iter().filter(|other| other.ainvs() <= curve.ainvs()).count();
    format!("{}{number}", newform.lmfdb_class)
}

/// The indices of the curves of a class, in Cremona's order.
pub(crate) fn curve_order(graph: &IsogenyGraph, optimal: usize, newform: &Newform) -> Vec<usize> {
    if graph.curves.len() == 1 {
        return vec![0];
    }
    let level = newform.conductor.get();
    let mut order = curves_by_rule(graph, optimal, level);
    exceptions::reorder_curves(level, newform.letters(), &mut order);
    order
}

/// The order that the rules give, before the exceptions are applied.
///
/// A published label must not hang on which curve is optimal, since the tables did not always
/// prove that. There the search starts from the curve of least Faltings height, which is unique.
pub(crate) fn curves_by_rule(graph: &IsogenyGraph, optimal: usize, level: u64) -> Vec<usize> {
    let lowest = || (0..graph.curves.len()).max_by_key(|&i| graph.relative_area(i));
    let first = (level < UNPUBLISHED).then(lowest).flatten().unwrap_or(optimal);
    let steps = graph.breadth_first(first, |curve, isogenies| {
        if isogenies.get(2).is_some_and(|third| third.kernel.degree == 2) {
            arrange_two_isogenies(curve, &mut isogenies[..3], level);
        }
    });
    std::iter::once(first).chain(steps.iter().map(|(_, isogeny)| isogeny.target)).collect()
}

/// Reorders three isogenies of degree 2, which come by ascending x of their kernels.
fn arrange_two_isogenies(curve: &Curve, isogenies: &mut [&Isogeny], level: u64) {
    match level {
        ..21_000 => isogenies.rotate_right(1),
        21_000..130_000 => {
            let [b2, ..] = curve.b_invariants();
            isogenies.sort_by_cached_key(|isogeny| {
                let twelve_x = isogeny.kernel.root() - &b2;
                (twelve_x.abs(), twelve_x.is_negative())
            });
        }
        _ => {}
    }
}

/// The eigenvalues of the classes of these curves, with enough a_p to tell them apart.
#[cfg(any(test, feature = "_maintenance"))]
pub(crate) fn eigenvalues(graphs: &[IsogenyGraph]) -> Vec<Eigenvalues> {
    let form = |graph: &IsogenyGraph, count| {
        let curve = &graph.curves[0];
        Eigenvalues {
            atkin_lehner: graph.local_data(0).iter().map(|q| curve.atkin_lehner_at(q)).collect(),
            ap: crate::arith::primes::primes().take(count).map(|p| curve.ap(p) as i32).collect(),
        }
    };
    let attempts =
        (1..).map(|k| graphs.iter().map(|graph| form(graph, 25 * k)).collect::<Vec<_>>());
    let distinct = |forms: &Vec<Eigenvalues>| {
        (0..forms.len()).all(|i| forms[..i].iter().all(|form| form.ap != forms[i].ap))
    };
    attempts.into_iter().find(distinct).expect("the attempts have no end")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_count_in_base_26() {
        assert_eq!([0, 25, 26, 27, 675, 676].map(letters), ["a", "z", "ba", "bb", "zz", "baa"]);
    }
}
