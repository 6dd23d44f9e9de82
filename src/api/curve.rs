//! What the newform of a curve is, from any model.

use crate::curve::coefficients::{self, BYTES_PER_TERM, require_room};
use crate::resources::meter::require_time;
use crate::{Curve, Result};

impl Curve {
    /// The coefficients a₀ = 0, a₁, …, a_bound of the curve's newform, by counting points.
    ///
    /// A bound that is beyond the machine, or 2³², gives [`Error::TooLarge`](crate::Error::TooLarge).
    ///
    /// ```
    /// let curve = findcurves::Curve::new([0, -1, 1, -10, -20])?;
    /// assert_eq!(curve.q_expansion(7)?, [0, 1, -2, -1, 2, 1, 2, -2]);
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn q_expansion(&self, bound: usize) -> Result<Vec<i64>> {
        require_room("this q-expansion", bound as f64, BYTES_PER_TERM + size_of::<i64>() as f64)?;
        require_time("this q-expansion", coefficients::seconds(bound as f64))?;
        let an = coefficients::of_curve(&self.minimal_model()?, bound);
        Ok(an.into_iter().map(i64::from).collect())
    }

    /// The sign of the functional equation of L(E,s), at the cost of [`Curve::local_data`].
    ///
    /// ```
    /// assert_eq!(findcurves::Curve::new([0, 0, 1, -7, 6])?.root_number()?, -1);
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn root_number(&self) -> Result<i8> {
        let minimal = self.minimal_model()?;
        Ok(minimal.root_number_from(&minimal.local_data()?))
    }
}
