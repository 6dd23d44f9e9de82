//! Statistics of a family of twists: signs, vanishings, and the distribution of the values.

use num_rational::BigRational;
use serde::Serialize;

use super::twist::Twist;
use crate::json::exact;
use crate::{Curve, Real};

/// The bias in the exponent of an `f64`.
const BIAS: i32 = 1023;

/// Sums over the twists seen so far. They are taken in order, whatever the thread count.
#[derive(Debug, Default)]
pub(crate) struct Tally {
    has_unproved: bool,
    odd: u64,
    /// At k, the twists of root number +1 with 10^(k−1) < |d| ≤ 10^k.
    decades: [Decade; 13],
    /// Σ L, Σ log L and Σ log² L over the values that are not 0.
    moments: [f64; 3],
    /// At k + `BIAS`, the count of values in [2^k, 2^(k+1)).
    octaves: Vec<u64>,
    largest: Option<(f64, Twist)>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Decade {
    even: u64,
    vanishing: u64,
    /// Σ |d|^(−1/4).
    weight: f64,
}

/// The counts of signs and vanishings in a range of twists, and the distribution of their values.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TwistSummary {
    /// The minimal model that was twisted.
    #[serde(skip)]
    pub curve: Curve,
    /// The number of twists.
    pub count: u64,
    /// The twists of root number +1.
    pub even: u64,
    /// The twists of root number −1, which all vanish.
    pub odd: u64,
    /// The twists of root number +1 that vanish.
    pub vanishing: u64,
    /// The vanishings up to each power of 10.
    pub growth: Vec<TwistCount>,
    /// Of the values that are not 0, if there are any.
    pub distribution: Option<TwistDistribution>,
    /// Whether the vanishings rest on Manin's conjecture that the optimal curve's constant is 1.
    pub assumes_manin_constant: bool,
    /// Whether every twist is [proved](Twist::proved).
    pub proved: bool,
}

/// The twists of root number +1 in the range with |d| ≤ x.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TwistCount {
    /// The bound.
    pub x: u64,
    /// How many there are.
    pub even: u64,
    /// How many of them vanish.
    pub vanishing: u64,
    /// C·Σ |d|^(−1/4), which grows like x^(3/4), with C fitted to the whole range. That is the
    /// conjecture of Conrey, Keating, Rubinstein and Snaith, without its power of log x.
    pub predicted: u64,
}

/// The central values other than 0.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TwistDistribution {
    /// Their mean, to four places.
    pub mean: Real,
    /// That of their logarithms.
    pub log_mean: Real,
    /// The standard deviation of their logarithms.
    pub log_deviation: Real,
    /// The twist with the greatest value.
    pub largest: Twist,
    /// Their counts, by ascending size.
    pub histogram: Vec<TwistBin>,
}

/// The values with from ≤ L < to. The ends are powers of 2.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TwistBin {
    /// The lower end.
    #[serde(serialize_with = "exact")]
    pub from: BigRational,
    /// The upper end.
    #[serde(serialize_with = "exact")]
    pub to: BigRational,
    /// How many there are.
    pub count: u64,
}

impl Tally {
    pub(crate) fn add(&mut self, twist: &Twist) {
        self.has_unproved |= !twist.proved;
        let size = twist.d.unsigned_abs();
        if twist.root_number < 0 {
            self.odd += 1;
            return;
        }
        let decade = &mut self.decades[(size - 1).ilog10() as usize + 1];
        decade.even += 1;
        decade.weight += 1.0 / (size as f64).sqrt().sqrt();
        let value = twist.to_f64();
        if value == 0.0 {
            decade.vanishing += 1;
            return;
        }
        let log = value.ln();
        let [sum, logs, squares] = self.moments;
        self.moments = [sum + value, logs + log, squares + log * log];
        let exponent = (value.to_bits() >> 52) as usize;
        self.octaves.resize(self.octaves.len().max(exponent + 1), 0);
        self.octaves[exponent] += 1;
        if self.largest.is_none_or(|(largest, _)| value > largest) {
            self.largest = Some((value, *twist));
        }
    }

    /// For a range whose largest |d| is `reach`.
    pub(crate) fn summary(
        &self,
        curve: Curve,
        reach: u64,
        assumes_manin_constant: bool,
    ) -> TwistSummary {
        let mut total = Decade::default();
        let mut rows = Vec::new();
        for (k, decade) in (0..).zip(&self.decades).filter(|(_, decade)| decade.even > 0) {
            total.even += decade.even;
            total.vanishing += decade.vanishing;
            total.weight += decade.weight;
            rows.push((10u64.pow(k).min(reach), total));
        }
        let row = |(x, Decade { even, vanishing, weight })| {
            let predicted = (total.vanishing as f64 * weight / total.weight).round() as u64;
            TwistCount { x, even, vanishing, predicted }
        };
        TwistSummary {
            curve,
            assumes_manin_constant,
            proved: !self.has_unproved,
            count: total.even + self.odd,
            even: total.even,
            odd: self.odd,
            vanishing: total.vanishing,
            growth: rows.into_iter().map(row).collect(),
            distribution: self.distribution(total.even - total.vanishing),
        }
    }

    fn distribution(&self, count: u64) -> Option<TwistDistribution> {
        let [mean, log_mean, log_square] = self.moments.map(|sum| sum / count as f64);
        let power = |k: i32| BigRational::from_integer(2.into()).pow(k);
        let octaves = (-BIAS..).zip(&self.octaves).skip_while(|(_, count)| **count == 0);
        let bin = |(k, &count)| TwistBin { from: power(k), to: power(k + 1), count };
        // Four places are far above the rounding errors of these sums.
        Some(TwistDistribution {
            mean: Real::of_statistic(mean),
            log_mean: Real::of_statistic(log_mean),
            log_deviation: Real::of_statistic((log_square - log_mean * log_mean).max(0.0).sqrt()),
            largest: self.largest?.1,
            histogram: octaves.map(bin).collect(),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Curve, TwistMethod, Twists};

    #[test]
    fn the_imaginary_twists_of_11a_are_counted_as_by_pari() {
        let curve = Curve::new([0, -1, 1, -10, -20]).unwrap();
        let mut tally = Tally::default();
        for twist in Twists::new(&curve, -2000..=-1, TwistMethod::Auto).unwrap() {
            tally.add(&twist.unwrap());
        }
        let TwistSummary { odd, growth, distribution, .. } = tally.summary(curve, 2000, false);
        let rows: Vec<_> = growth.iter().map(|r| [r.x, r.even, r.vanishing, r.predicted]).collect();
        assert_eq!(odd, 282);
        let expected = [[10, 2, 0, 1], [100, 15, 1, 3], [1000, 163, 18, 20], [2000, 329, 34, 34]];
        assert_eq!(rows, expected);
        let TwistDistribution { mean, log_mean, log_deviation, largest, histogram } =
            distribution.unwrap();
        let moments = [mean, log_mean, log_deviation].map(|x| x.to_string());
        assert_eq!(moments, ["1.4091", "-0.3567", "1.2337"]);
        assert_eq!(largest.d, -1915);
        assert_eq!(histogram.iter().find(|bin| bin.from.to_string() == "1/2").unwrap().count, 63);
    }
}
