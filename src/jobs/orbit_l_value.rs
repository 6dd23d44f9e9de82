//! The L-values of an orbit of newforms at the centre, and their derivatives.

use super::periods::MOST_DIGITS;
use crate::advice::Setting;
use crate::resources::limits::require_count;
use crate::symbols::l_value::require_order;
use crate::{Context, OrbitLValue, OrbitLabel, Real, Result};

/// Asks for a derivative of L(f, s) at s = k/2, for each form of an orbit. This is `findcurves lvalue` with a label.
///
/// ```
/// let mut request = findcurves::OrbitLValueRequest::new("389.2.a.a".parse()?);
/// request.derivative = 2;
/// let values = request.run(&findcurves::Context::new())?;
/// assert_eq!(values[0].taylor_coefficient[0].to_string(), "0.759316500288427");
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrbitLValueRequest {
    /// The orbit.
    pub label: OrbitLabel,
    /// The order of the derivative, up to 200.
    pub derivative: u32,
    /// The number of significant digits, up to 10⁴.
    pub digits: u32,
}

impl OrbitLValueRequest {
    /// The values themselves, to 15 digits.
    pub fn new(label: OrbitLabel) -> Self {
        Self { label, derivative: 0, digits: Real::DEFAULT_DIGITS }
    }

    /// One for each embedding of the Hecke field.
    pub fn run(self, context: &Context) -> Result<Vec<OrbitLValue>> {
        require_count(Setting::Digits, self.digits, MOST_DIGITS)?;
        require_order(self.derivative)?;
        context.install(|| {
            OrbitLValue::all(&self.label.choice()?, self.derivative, self.digits, context.meter())
        })
    }
}
