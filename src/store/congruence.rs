//! Congruence numbers in the store: one entry for each class, at a level that has a square factor.

use std::time::Duration;

use super::catalogue::Catalogue;
use super::generators::key;
use crate::symbols::congruence::{congruence_numbers, square_primes};
use crate::tables::extras::Extras;
use crate::{Error, IsogenyClass, Result};

/// The kind of entry that holds the congruence number of one class.
pub(super) const CONGRUENCE_NUMBER: &str = "congruence number";

/// Without a time limit, the estimated seconds that those of one level may take.
pub(crate) const PATIENCE: f64 = 60.0;

impl Catalogue {
    /// Gives the curves of one level their congruence numbers.
    pub(crate) fn add_congruence_numbers(
        &self,
        classes: &mut [IsogenyClass],
        time_limit: Option<Duration>,
    ) -> Result<()> {
        let numbers = self.congruence_numbers(classes, time_limit);
        classes.iter_mut().zip(0..).try_for_each(|(class, place)| {
            let mut extras =
                class.curves.iter_mut().map(|member| member.extras.get_or_insert_default());
            extras.try_for_each(|extras| extras.set_congruence_number(&numbers, place))
        })
    }

    /// Gives a class its congruence number if that takes no work, and says whether it did.
    pub(crate) fn add_known_congruence_number(&self, class: &mut IsogenyClass) -> Result<bool> {
        let number =
            match self.congruence_numbers(std::slice::from_ref(class), Some(Duration::ZERO)) {
                Err(Error::TooLarge(_)) => return Ok(false),
                numbers => numbers?[0],
            };
        for member in &mut class.curves {
            member.extras.get_or_insert_default().congruence_number = Some(number);
        }
        Ok(true)
    }

    /// Those of some classes of one level. New ones are stored.
    pub(super) fn congruence_numbers(
        &self,
        classes: &[IsogenyClass],
        time_limit: Option<Duration>,
    ) -> Result<Vec<u64>> {
        let recall = |class: &IsogenyClass| {
            let is_multiple = |r: &u64| *r > 0 && r.is_multiple_of(class.optimal().degree);
            self.recall(&key(CONGRUENCE_NUMBER, class), |text| {
                text.parse().ok().filter(is_multiple)
            })
        };
        if let Some(known) = classes.iter().map(recall).collect::<Result<_>>()? {
            return Ok(known);
        }
        let patience = time_limit.map_or(PATIENCE, |limit| limit.as_secs_f64());
        let numbers = congruence_numbers(&Vec::from_iter(classes), self, patience)?;
        if classes.first().is_some_and(|class| !square_primes(class.newform.conductor).is_empty()) {
            let entry =
                |(class, number): (_, &u64)| (key(CONGRUENCE_NUMBER, class), number.to_string());
            self.keep_beside_classes(&Vec::from_iter(classes.iter().zip(&numbers).map(entry)))?;
        }
        Ok(numbers)
    }
}

impl Extras {
    /// Takes the number at this place among those of [`Catalogue::congruence_numbers`].
    pub(super) fn set_congruence_number(
        &mut self,
        numbers: &Result<Vec<u64>>,
        place: usize,
    ) -> Result<()> {
        let number = numbers.as_ref().map(|numbers| numbers[place]).map_err(Error::clone);
        self.congruence_number = self.within_reach("The congruence number is", number)?;
        Ok(())
    }
}

/// Computes them again, without the store.
pub(super) fn verify(stored: Vec<(&IsogenyClass, u64)>) -> Result<()> {
    let (classes, numbers): (Vec<_>, Vec<_>) = stored.into_iter().unzip();
    let again = congruence_numbers(&classes, &Catalogue::default(), f64::INFINITY)?;
    (again == numbers)
        .then_some(())
        .ok_or_else(|| Error::Unproved("a congruence number is wrong".into()))
}
