//! What a form's two eigenvectors say exactly: the shape of its period lattice, its L-ratio
//! (Cremona, §2.8) and its modular degree (§2.15).

use num_integer::Integer;
use num_rational::Ratio;

use super::eigenform::{Eigenform, value_at};
use super::space::Space;
use crate::arith::modular::extended_gcd;
use crate::homology::cusp::Cusp;
use crate::homology::tessellation::CuspClasses;
use crate::{Error, Result};

/// The period lattice Λ_f, in the integer coordinates that the two eigenvectors give to ℂ.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct IntegralLattice {
    /// The least real period and the least purely imaginary one.
    pub(crate) periods: [i64; 2],
    /// Whether those two span it. If not, they have index 2.
    pub(crate) rectangular: bool,
    /// L(f,1)/Ω, where Ω is the least real period times the number of real components.
    pub(crate) l_ratio: Ratio<i64>,
    /// The degree of X₀(N) → ℂ/Λ_f.
    pub(crate) degree: u64,
}

/// Closes up each edge of X₀(N) into a loop, through a spanning tree of the cusps.
pub(crate) struct Cycles<'a, 's> {
    space: &'a Space<'s>,
    cusps: CuspClasses,
    /// Edges that each lead from a cusp already reached to a new one.
    tree: Vec<u32>,
}

impl<'a, 's> Cycles<'a, 's> {
    pub(crate) fn new(space: &'a Space<'s>) -> Self {
        let cusps = space.surface.cusp_classes();
        let mut reached = vec![false; cusps.count];
        reached[0] = true;
        let mut tree = Vec::new();
        while tree.len() + 1 < cusps.count {
            for slot in space.surface.slots() {
                let [from, to] = cusps.boundary(space.surface, slot);
                if reached[from as usize] && !std::mem::replace(&mut reached[to as usize], true) {
                    tree.push(slot);
                }
            }
        }
        Self { space, cusps, tree }
    }

    /// The lattice of a form that has both its eigenvectors, in two passes over the M-symbols.
    pub(crate) fn lattice(&self, form: &Eigenform) -> Result<IntegralLattice> {
        let surface = self.space.surface;
        let (plus, minus) = (&self.space.plus.homology, &self.space.minus().homology);
        let image = |slot| {
            [plus.in_slot(slot).value_in(&form.plus), minus.in_slot(slot).value_in(&form.minus)]
        };

        let mut places = vec![[0; 2]; self.cusps.count];
        let detour = |places: &[[i64; 2]], slot| {
            let [from, to] = self.cusps.boundary(surface, slot).map(|cusp| places[cusp as usize]);
            let edge = image(slot);
            [0, 1].map(|i| from[i] + edge[i] - to[i])
        };
        for &slot in &self.tree {
            places[self.cusps.boundary(surface, slot)[1] as usize] = detour(&places, slot);
        }
        let mut span = Hermite::default();
        let edges = surface.slots().filter(|&slot| slot < surface.edge(slot).reversed);
        edges.for_each(|slot| span.insert(detour(&places, slot)));

        // The triangles' images cover ℂ/Λ as often as the degree says.
        let twice_area = |[first, second, _]: [u32; 3]| {
            let ([x, y], [u, v]) = (image(first), image(second));
            i128::from(x * v - y * u)
        };
        let area = surface.triangles().map(twice_area).sum::<i128>().abs();
        let Hermite { a, b, c } = span;
        let cell = 2 * i128::from(a) * i128::from(c);
        if area == 0 || cell == 0 || area % cell != 0 || (2 * b) % c != 0 {
            let level = surface.level();
            return Err(Error::Unproved(format!(
                "two eigenvectors of level {level} span no lattice"
            )));
        }
        Ok(IntegralLattice {
            periods: [if b == 0 { a } else { 2 * a }, c],
            rectangular: b == 0,
            // L(f,1) is the integral from i∞ to 0, and is never negative (Guo).
            l_ratio: Ratio::new(value_at(plus, &form.plus, Cusp::ZERO).abs(), 2 * a),
            degree: (area / cell) as u64,
        })
    }
}

/// The subgroup of ℤ² spanned by (a, b) and (0, c), with a ≥ 0, and 0 ≤ b < c unless c = 0.
#[derive(Default)]
struct Hermite {
    a: i64,
    b: i64,
    c: i64,
}

impl Hermite {
    #[inline]
    fn insert(&mut self, [x, y]: [i64; 2]) {
        let Self { a, b, c } = *self;
        if a != 0 && c != 0 && x % a == 0 && (y - x / a * b) % c == 0 {
            return;
        }
        let (gcd, u, v) = extended_gcd(a, x);
        let vertical = if gcd == 0 { y } else { a / gcd * y - x / gcd * b };
        let (b, c) = (if gcd == 0 { 0 } else { u * b + v * y }, c.gcd(&vertical));
        *self = Self { a: gcd, b: if c == 0 { b } else { b.rem_euclid(c) }, c };
    }
}
