//! Powers of x modulo a long polynomial over F_ℓ, which show its factors of small degree.
//!
//! A polynomial is transformed in y = x¹⁶, so that each value fills a vector. Two values are then
//! multiplied modulo x¹⁶ − y.

use super::determinant::{add_shifted, trim};
use super::field::Field;
use super::lanes::{LANES, Lanes, Register, vectorised};
use super::modulus::Modulus;

/// A polynomial that shares with f just the irreducible factors of degree at most `degree`.
/// Coefficients start at the constant term, and f has positive degree.
pub(crate) fn small_factor_multiple(field: &Field, f: &[i16], degree: usize) -> Vec<i16> {
    let (ring, prime) = (Quotient::new(field, f), field.modulus().prime());
    let (mut power, mut product) = (ring.reduce(vec![0, 1]), vec![1]);
    for k in 1..=degree {
        let base = power.clone();
        for bit in (0..prime.ilog2()).rev() {
            crate::resources::team::checkpoint();
            power = ring.product(&power, &power);
            if prime >> bit & 1 == 1 {
                power = ring.product(&power, &base);
            }
        }
        // x^(ℓᵏ) − x has the factors whose degree divides k.
        if 2 * k > degree {
            let mut difference = power.clone();
            add_shifted(field, &mut difference, 1, -1, &mut vec![1]);
            product = ring.product(&product, &ring.reduce(difference));
        }
    }
    product
}

/// The polynomials modulo f.
struct Quotient<'a> {
    transform: Transform<'a>,
    f: &'a [i16],
    /// The inverse of f reversed, as a series, to the degree of f.
    reciprocal: Vec<i16>,
}

impl<'a> Quotient<'a> {
    fn new(field: &'a Field, f: &'a [i16]) -> Self {
        let (transform, reversed) =
            (Transform::new(field, 2 * f.len()), Vec::from_iter(f.iter().rev().copied()));
        let mut reciprocal = vec![field.inverse(reversed[0])];
        while reciprocal.len() < f.len() {
            let (known, next) = (reciprocal.len(), f.len().min(2 * reciprocal.len()));
            let error = transform.product(&reversed[..next], &reciprocal);
            let correction = transform.product(&error[known..next], &reciprocal);
            reciprocal.extend(correction[..next - known].iter().map(|c| -c));
        }
        Self { transform, f, reciprocal }
    }

    fn product(&self, x: &[i16], y: &[i16]) -> Vec<i16> {
        self.reduce(self.transform.product(x, y))
    }

    /// For a polynomial of at most twice the degree of f.
    fn reduce(&self, mut polynomial: Vec<i16>) -> Vec<i16> {
        let degree = self.f.len() - 1;
        let top: Vec<i16> = polynomial.iter().skip(degree).rev().copied().collect();
        let mut quotient = self.transform.product(&top, &self.reciprocal[..top.len()]);
        quotient.truncate(top.len());
        quotient.reverse();
        let mut multiple = self.transform.product(&quotient, self.f);
        add_shifted(self.transform.field, &mut polynomial, 0, -1, &mut multiple);
        trim(&mut polynomial);
        polynomial
    }
}

/// A number-theoretic transform. Piece j of any layer splits a residue modulo y²ᵐ − z² into those
/// modulo yᵐ − z and yᵐ + z, where z is the jth of the `roots`.
struct Transform<'a> {
    field: &'a Field,
    /// Each root and its inverse, as Montgomery factors.
    roots: Vec<[i16; 2]>,
}

impl<'a> Transform<'a> {
    /// For products of about this length. Longer ones are taken in parts.
    fn new(field: &'a Field, length: usize) -> Self {
        let size = length.div_ceil(LANES).next_power_of_two().clamp(4, field.longest_transform());
        let root = |j: usize| {
            let exponent = j.reverse_bits() >> (usize::BITS + 1 - size.ilog2());
            [exponent, size - exponent].map(|e| field.to_montgomery(field.root_of_unity(size, e)))
        };
        Self { field, roots: (0..size / 2).map(root).collect() }
    }

    fn product(&self, x: &[i16], y: &[i16]) -> Vec<i16> {
        let (field, (long, short)) = (self.field, if x.len() < y.len() { (y, x) } else { (x, y) });
        if short.is_empty() {
            return Vec::new();
        }
        let length = long.len() + short.len() - 1;
        let size = length.div_ceil(LANES).next_power_of_two().max(2);
        if size > 2 * self.roots.len() {
            let (low, high) = long.split_at(long.len() / 2);
            let mut sum = self.product(low, short);
            add_shifted(field, &mut sum, low.len(), 1, &mut self.product(high, short));
            sum.resize(length, 0);
            return sum;
        }
        let values = |polynomial: &[i16]| {
            let mut values = vec![Lanes::ZERO; size];
            for (value, part) in values.iter_mut().zip(polynomial.chunks(LANES)) {
                value.0[..part.len()].copy_from_slice(part);
            }
            vectorised!(evaluate(field.modulus(), &self.roots, &mut values));
            values
        };
        let mut product = values(x);
        let other = if std::ptr::eq(x, y) { product.clone() } else { values(y) };
        // Montgomery's products of two values leave a factor 2⁻¹⁶.
        let scale =
            field.to_montgomery(field.to_montgomery(field.inverse(field.residue(size as i32))));
        vectorised!(multiply(field.modulus(), &self.roots, &mut product, &other, scale));
        vectorised!(interpolate(field.modulus(), &self.roots, &mut product));
        let mut coefficients = Vec::with_capacity(size * LANES + LANES);
        product.iter().for_each(|lanes| coefficients.extend_from_slice(&lanes.0));
        coefficients.truncate(length);
        coefficients
    }
}

#[inline(always)]
fn evaluate<R: Register>(modulus: Modulus, roots: &[[i16; 2]], values: &mut [Lanes]) {
    for half in (0..values.len().ilog2()).rev().map(|layer| 1 << layer) {
        for (piece, &[root, _]) in values.chunks_exact_mut(2 * half).zip(roots) {
            let (low, high) = piece.split_at_mut(half);
            for (x, y) in low.iter_mut().zip(high) {
                let (u, v) = (R::load(x), modulus.montgomery(R::load(y), root));
                modulus.reduce(u.plus(v)).store(x);
                modulus.reduce(u.minus(v)).store(y);
            }
        }
    }
}

/// Undoes `evaluate`, but for a factor of the length.
#[inline(always)]
fn interpolate<R: Register>(modulus: Modulus, roots: &[[i16; 2]], values: &mut [Lanes]) {
    for half in (0..values.len().ilog2()).map(|layer| 1 << layer) {
        for (piece, &[_, inverse]) in values.chunks_exact_mut(2 * half).zip(roots) {
            let (low, high) = piece.split_at_mut(half);
            for (x, y) in low.iter_mut().zip(high) {
                let (u, v) = (R::load(x), R::load(y));
                modulus.reduce(u.plus(v)).store(x);
                modulus.reduce(modulus.montgomery(u.minus(v), inverse)).store(y);
            }
        }
    }
}

/// Multiplies each of `values` by the one of `others` and by `scale`, modulo its own x¹⁶ − y.
#[inline(always)]
fn multiply<R: Register>(
    modulus: Modulus,
    roots: &[[i16; 2]],
    values: &mut [Lanes],
    others: &[Lanes],
    scale: i16,
) {
    for (i, (value, other)) in values.iter_mut().zip(others).enumerate() {
        let (point, mut wrapped) =
            (if i % 2 == 0 { roots[i / 2][0] } else { -roots[i / 2][0] }, Lanes::ZERO);
        modulus.reduce(modulus.montgomery(R::load(other), point)).store(&mut wrapped);
        let (both, mut sum) = ([wrapped.0, other.0], R::splat(0));
        for j in 0..LANES {
            let shifted =
                Lanes(*both.as_flattened()[LANES - j..].first_chunk().expect("two vectors"));
            sum = sum.plus(modulus.montgomery(R::load(&shifted), value.0[j]));
            // Each product is below 6800, so a reduced sum has room for three more.
            sum = if j % 3 == 0 { modulus.reduce(sum) } else { sum };
        }
        modulus.montgomery(sum, scale).store(value);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn products_are_the_schoolbooks_on_both_paths_and_past_the_longest_transform() {
        let mut random = Random::new(4);
        let cases = [[1, 1], [17, 40], [700, 300], [5, 9000], [3000, 2500]];
        for (field, lengths) in Field::all().zip(cases) {
            let [x, y] = lengths.map(|n| {
                Vec::from_iter((0..n).map(|_| field.residue(random.below(1 << 20) as i32)))
            });
            let mut expected = vec![0; x.len() + y.len() - 1];
            for (i, &a) in x.iter().enumerate() {
                expected[i..].iter_mut().zip(&y).for_each(|(c, &b)| {
                    *c = field.residue(i32::from(*c) + i32::from(a) * i32::from(b))
                });
            }
            let transform = Transform::new(field, expected.len());
            let found = transform.product(&x, &y);
            assert!(found.into_iter().map(|c| field.residue(c.into())).eq(expected));

            let [mut portable, mut chosen] =
                [(); 2].map(|()| vec![Lanes(std::array::from_fn(|i| y[i % y.len()])); 4]);
            let (modulus, other) = (field.modulus(), portable.clone());
            multiply::<Lanes>(modulus, &transform.roots, &mut portable, &other, 5);
            vectorised!(multiply(modulus, &transform.roots, &mut chosen, &other, 5));
            assert_eq!(portable, chosen);
        }
    }
}
