//! Invertible left ideals of an order O, and a canonical ideal in each class.

use num_integer::Integer;

use super::lattice::Lattice;
use super::order::{Order, Quaternion};
use crate::arith::modular::extended_gcd;

/// A left ideal I ⊂ O. Equal ideals have equal bases.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Ideal {
    /// The greatest common divisor n of the norms in I. The ideal contains nO.
    norm: i128,
    basis: [Quaternion; 4],
}

impl Ideal {
    /// O itself.
    pub(crate) const UNIT: Self = Self { norm: 1, basis: Quaternion::BASIS };

    fn spanned_by(generators: impl IntoIterator<Item = Quaternion>, norm: i128) -> Self {
        Self { norm, basis: hermite_basis(generators, norm) }
    }

    pub(crate) fn norm(&self) -> i128 {
        self.norm
    }

    /// I, with the form (x, x) = 2·norm(x)/n.
    fn lattice(&self, order: &Order) -> Lattice<4> {
        Lattice::new(self.basis, |x, y| order.pairing(x, y) / self.norm)
    }

    /// An α with I = Oα locally at the primes of `modulus`: norm(α)/n is prime to it.
    pub(crate) fn local_generator(&self, order: &Order, modulus: u64) -> Quaternion {
        let lattice = self.lattice(order);
        lattice.element(lattice.shortest_with(|length| (length / 2).gcd(&modulus.into()) == 1))
    }

    /// The ideal Oγ + pI of norm np, for a prime power p and a γ ∈ I that generates it locally there.
    pub(super) fn subideal(&self, order: &Order, gamma: Quaternion, p: u64) -> Self {
        let multiples = Quaternion::BASIS.map(|x| order.product(x, gamma));
        let generators = self.basis.map(|x| x * p.into()).into_iter().chain(multiples);
        Self::spanned_by(generators, self.norm * i128::from(p))
    }

    /// The least ideal of the class, and the weight w: half the number of units of its right order.
    ///
    /// The integral ideals of the class are the Iᾱ/n for α ∈ I, of norm norm(α)/n. Two α give the
    /// same ideal when they differ by a unit.
    pub(super) fn canonical(&self, order: &Order) -> (Self, u32) {
        let lattice = self.lattice(order);
        let mut short = Vec::new();
        lattice.for_each_short_vector(lattice.gram[0][0], |x, length| short.push((length, x)));
        short.sort_unstable();
        let shortest = short.iter().take_while(|(length, _)| *length == short[0].0);
        let equivalent = |&(length, x): &(i128, _)| {
            let conjugate = lattice.element(x).conjugate();
            let basis = lattice.basis.map(|b| order.product(b, conjugate) / self.norm);
            Self::spanned_by(basis, length / 2)
        };
        let mut ideals: Vec<Self> = shortest.map(equivalent).collect();
        ideals.sort_unstable();
        let weight = ideals.iter().filter(|ideal| **ideal == ideals[0]).count();
        (ideals.swap_remove(0), weight as u32)
    }

    /// The Hermite basis of ĪJ.
    fn conjugate_times(&self, order: &Order, other: &Self) -> [Quaternion; 4] {
        let products = self.basis.map(|x| other.basis.map(|y| order.product(x.conjugate(), y)));
        hermite_basis(products.into_iter().flatten(), self.norm * other.norm)
    }

    /// The number of pairs ±α with Iα ⊂ J of index m², for I = `self`.
    pub(super) fn maps_into(&self, order: &Order, other: &Self, m: u64) -> u64 {
        let pairing = |x, y| order.pairing(x, y) / (self.norm * other.norm);
        let lattice = Lattice::new(self.conjugate_times(order, other), pairing);
        let (mut count, wanted) = (0, 2 * i128::from(m));
        lattice.for_each_short_vector(wanted, |_, length| count += u64::from(length == wanted));
        count
    }

    /// Gross's lattice {x − x̄} of the right order ĪI/n, with (v, v) the norm of v. Its vectors are
    /// stored multiplied by n.
    pub(crate) fn gross_lattice(&self, order: &Order) -> Lattice<3> {
        let [_scalar, rest @ ..] = self.conjugate_times(order, self);
        Lattice::new(rest.map(|x| x - x.conjugate()), |v, w| self.gross_pairing(order, v, w))
    }

    /// The bilinear form of [`Self::gross_lattice`].
    pub(crate) fn gross_pairing(&self, order: &Order, v: Quaternion, w: Quaternion) -> i128 {
        order.pairing(v, w) / (2 * self.norm * self.norm)
    }
}

/// The Hermite basis of the span of `generators` and `modulus`·O, for a modulus below 2⁶³.
/// Row k ends at coordinate k.
///
/// Every neighbour of every class takes several of these. So they are worked out in words, where
/// `IntegerMatrix::hermite_basis` would allocate each matrix.
fn hermite_basis(
    generators: impl IntoIterator<Item = Quaternion>,
    modulus: i128,
) -> [Quaternion; 4] {
    let mut basis = Quaternion::BASIS.map(|x| x * modulus);
    let reduced = |x: Quaternion| Quaternion(x.0.map(|a| residue(a, modulus)));
    for generator in generators {
        let mut x = reduced(generator);
        for (k, row) in basis.iter_mut().enumerate().rev() {
            if x.0[k] != 0 {
                let (pivot, entry) = (row.0[k] as i64, x.0[k] as i64);
                let (gcd, s, t) = extended_gcd(pivot, entry);
                let rest = x * (pivot / gcd).into() - *row * (entry / gcd).into();
                (*row, x) = (reduced(*row * s.into() + x * t.into()), reduced(rest));
            }
        }
    }
    for (k, j) in (1..4).flat_map(|k| (0..k).rev().map(move |j| (k, j))) {
        // Brings coordinate j into 0..pivot.
        basis[k] = basis[k] - basis[j] * basis[k].0[j].div_euclid(basis[j].0[j]);
    }
    basis
}

/// a mod `modulus`, in words where they suffice.
fn residue(a: i128, modulus: i128) -> i128 {
    match i64::try_from(a) {
        Ok(_) if (0..modulus).contains(&a) => a,
        Ok(a) => a.rem_euclid(modulus as i64).into(),
        Err(_) => a.rem_euclid(modulus),
    }
}
