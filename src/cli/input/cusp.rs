//! Cusps: `3/11`, `-1/7`, `0`, `oo`.

use num_traits::ToPrimitive;

use super::number::exact;
use super::text::{plain, quoted};
use crate::homology::cusp::Cusp;
use crate::{Error, Result};

/// Continued fractions stay in words while the entries are below 2⁶¹.
const LARGEST_BITS: u64 = 61;

/// One cusp. For an argument, `#[arg(value_parser = cusp)]`.
pub(crate) fn cusp(text: &str) -> Result<Cusp> {
    let word = plain(text).trim().to_lowercase();
    if ["oo", "inf", "infinity", "∞", "1/0"].contains(&word.trim_start_matches(['-', '+'])) {
        return Ok(Cusp::INFINITY);
    }
    let value = exact(&word).map_err(|cause| {
        Error::Input(format!("{} is not a cusp: {cause} (cusps go 3/11, 0 or oo)", quoted(text)))
    })?;
    let entry = |n: &num_bigint::BigInt| n.to_i64().filter(|_| n.bits() <= LARGEST_BITS);
    let entries = entry(value.numer()).zip(entry(value.denom()));
    entries.and_then(|(a, m)| Cusp::new(a, m)).ok_or_else(|| {
        Error::TooLarge(format!("the cusp {} has an entry of 2^61 or more", quoted(text)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cusps_as_people_write_them() {
        for (text, shown) in [("6/22", "3/11"), (" -1/7", "-1/7"), ("∞", "oo"), (" -oo", "oo")] {
            assert_eq!(cusp(text).unwrap().to_string(), shown);
        }
        assert!(["0/0", "x", "0.5", "1/2^61"].iter().all(|text| cusp(text).is_err()));
    }
}
