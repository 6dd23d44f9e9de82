//! The proof that a curve belongs to a newform by Sturm's bound (Sturm 1987, Theorem 1; Stein, §10.7).
//!
//! A curve of conductor N has a newform of level N, and two of those are equal if their a_p agree
//! for p ≤ #P¹(N)/6. This does not use the search's claim to have found every newform.

use super::labels::label;
use super::record::IsogenyClass;
use crate::arith::primes::primes_in;
use crate::newform::database::OldformDatabase;
use crate::newform::search::eigenvalues_from_homology;
use crate::{Completeness, Error, Level, Result, SearchMethod};

/// Compares the a_p of each class's newform, from modular symbols, with point counts on its curve.
/// It costs about N²/100 look-ups. A difference comes back as [`Error::Unproved`].
pub(crate) fn compare(
    level: Level,
    database: &dyn OldformDatabase,
    classes: &[IsogenyClass],
) -> Result<()> {
    if classes.is_empty() {
        return Ok(());
    }
    let bound = level.index() / 6;
    let (forms, ap) = eigenvalues_from_homology(level, database, SearchMethod::Auto, bound)?;
    let (labelled, primes) = (label(level, Completeness::Proved, &forms), primes_in(2..bound + 1));
    for class in classes {
        let fault = |cause| Error::Unproved(format!("in class {}, {cause}", class.newform.class));
        let form = labelled.iter().find(|(_, newform)| *newform == class.newform);
        let &(index, _) =
            form.ok_or_else(|| fault("the newform is not one of the level's".into()))?;
        let counted = class.optimal().curve.traces(&primes);
        if let Some(i) = (0..primes.len()).find(|&i| ap[index][i] != counted[i]) {
            return Err(fault(format!("the curve and the newform differ at a_{}", primes[i])));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::catalogue::Catalogue;

    #[test]
    fn a_curve_of_another_class_is_caught() {
        let (level, catalogue) = (Level::new(1728).unwrap(), Catalogue::default());
        let mut classes = catalogue.classes(level).unwrap();
        assert_eq!(compare(level, &catalogue, &classes), Ok(()));
        classes[0].curves = classes[1].curves.clone();
        let fault = compare(level, &catalogue, &classes).unwrap_err().to_string();
        assert!(fault.starts_with("in class 1728a, the curve and the newform differ"), "{fault}");
    }

    #[test]
    #[ignore = "a large level: run with --ignored"]
    fn level_73984_has_the_curves_of_cremona_and_lingham() {
        let classes = crate::curves(73984).unwrap();
        let curves: usize = classes.iter().map(|class| class.curves.len()).sum();
        assert_eq!((classes.len(), curves), (16, 32));
    }
}
