//! The eigensymbol Φ with values in distributions that lifts a curve's modular symbol φ.
//!
//! Let A be U_p/α on the generators, followed by forgetting the total measure. Then Φ = φδ₀ + AΦ.
//! As A takes Filʰ into pʰ times the distributions of total measure 0, this equation has exactly one
//! solution, whether or not the iterates satisfy the Manin relations (Greenberg's remark). So no
//! difference equation is solved on the way, and no digit is lost to its denominators.
//!
//! At a supersingular prime Φ = Φ₀ + αΦ₁ has two parts over ℤ_p. As α has valuation 1/2, A still contracts, by
//! half a digit less. The symbol is multiplied by p², so that every division by α is exact.

use num_integer::Integer as _;
use rayon::prelude::*;
use rug::Integer;
use rug::ops::RemRounding;

use super::distribution::{Distribution, Sum};
use super::presentation::{EdgeImage, EdgeRelations};
use super::request::{MomentStore, Parity, Request};
use crate::arith::big::from_big;
use crate::arith::matrix::Matrix2;
use crate::arith::modular::kronecker;
use crate::homology::cusp::Cusp;
use crate::homology::p1::ProjectiveLine;
use crate::padic::frobenius::Frobenius;
use crate::padic::residues::Residues;
use crate::resources::meter::Meter;
use crate::symbols::exact::ExactSymbols;
use crate::{Error, Level, Result};

/// Φ, with total measures those of the p-stabilised φ.
pub(crate) struct Eigensymbol {
    /// ℤ/p^(digits + 1). The extra digit allows the division by p at a supersingular prime.
    ring: Residues,
    digits: usize,
    manin: EdgeRelations,
    alpha: Root,
    /// Each part, on each edge.
    values: Vec<Vec<Distribution>>,
    /// φ is primitive: the curve's [`ExactSymbols`] divided by this.
    pub(in crate::padic) content: i64,
}

/// How to divide by α.
enum Root {
    /// Its inverse.
    Unit(Integer),
    /// a_p, for 1/α = (a_p − α)/p.
    Supersingular(i64),
}

impl Eigensymbol {
    /// From the store, or in about four applications of U_p. Every Manin relation is then checked.
    pub(crate) fn new(
        request: Request,
        symbols: &ExactSymbols,
        store: &dyn MomentStore,
        meter: &dyn Meter,
    ) -> Result<Self> {
        let Request { form, p, parity, digits } = request;
        let (ring, alpha) =
            (Residues::new(p, digits + 1), Frobenius::new(form, p, digits as u32 + 1)?);
        let side = usize::from(parity == Parity::Minus);
        let p1 = ProjectiveLine::new(Level::for_symbols(form.level)?);
        let content = p1.symbols().fold(0, |gcd, (_, s)| symbols.on_symbol(s)[side].gcd(&gcd));
        let mut this = Self {
            manin: EdgeRelations::new(Level::for_symbols(request.level() as u64)?, parity.sign()),
            alpha: match request.is_supersingular() {
                true => Root::Supersingular(form.curve.ap(p)),
                false => Root::Unit(ring.inverse(from_big(&alpha.unit_root))),
            },
            digits,
            ring,
            values: vec![],
            content: if symbols.units[side] > Default::default() { content } else { -content },
        };

        let phi = |g: Matrix2| {
            let at = |end: Cusp| symbols.multiples_at(end.moved_by(g))[side];
            (at(Cusp::INFINITY) - at(Cusp::ZERO)) / this.content
        };
        let stabilised = |&g: &Matrix2| {
            let old = if alpha.is_good() { phi(Matrix2::new(p as i64, 0, 0, 1) * g) } else { 0 };
            let parts = match &this.alpha {
                Root::Unit(inverse) => vec![phi(g) - inverse.clone() * old],
                Root::Supersingular(ap) => vec![
                    (Integer::from(phi(g)) * p - Integer::from(old) * *ap) * p,
                    Integer::from(old) * p,
                ],
            };
            Vec::from_iter(parts.into_iter().map(|mass| mass.rem_euc(&this.ring.powers[digits])))
        };
        let masses: Vec<Vec<Integer>> = this.manin.edges.iter().map(stabilised).collect();

        // The store has no place for the two parts of a supersingular lift, so those are not kept.
        let (count, store) =
            (this.manin.generators.len(), if this.parts() == 1 { store } else { &() });
        let fits = |x: &Vec<Distribution>| x.len() == count && x.iter().all(|m| m.len() >= digits);
        if let Some(stored) = store.load(request)?.filter(fits) {
            this.values = this.extend(&this.combine(&stored, &[], &Integer::new(), digits));
            if this.is_symbol_over(&masses) {
                return Ok(this);
            }
        }
        meter.begin(request.seconds());
        let generators = this.manin.generators.iter();
        let hecke = generators.clone().map(|&edge| this.manin.hecke(edge, p as i64)).collect();
        let of_part = |part: usize| {
            Vec::from_iter(generators.clone().map(|&edge| vec![masses[edge][part].clone()]))
        };
        let dirac: Vec<Distribution> = (0..this.parts()).flat_map(of_part).collect();
        let solution = Iteration { symbol: &this, hecke, request, meter }.solve(&dirac, digits);
        this.values = this.extend(&solution);
        if !this.is_symbol_over(&masses) {
            return Err(Error::Unproved(format!("the lift at {p} fails a Manin relation")));
        }
        store.save(request, &solution)?;
        Ok(this)
    }

    fn parts(&self) -> usize {
        if matches!(self.alpha, Root::Unit(_)) { 1 } else { 2 }
    }

    /// For each b < p, the moments in s of the measure of Mazur and Swinnerton-Dyer on the disc of
    /// the x = b + ps, at a prime that is not supersingular.
    pub(in crate::padic) fn discs(&self) -> Vec<Distribution> {
        let Root::Unit(inverse) = &self.alpha else { unreachable!("the prime is multiplicative") };
        self.combine(&[], &self.paths(0, 1, self.ring.p as i64), inverse, self.digits)
    }

    /// For each b < q, one part of Φ{∞ → b/q}, or of its twist by d, which is 1 or a discriminant prime to p.
    pub(super) fn paths(&self, part: usize, d: i64, q: i64) -> Vec<Distribution> {
        let size = d.abs();
        let path = |b: i64| {
            let character = (0..size).map(|k| (k, kronecker(d, k as u64) as i8));
            let terms = character.filter(|&(_, chi)| chi != 0).flat_map(|(k, chi)| {
                let end = Cusp::new(b * size + q * k, q * size).expect("the cusp is finite");
                let path = self.manin.path(Cusp::INFINITY, end, Matrix2::new(size, k, 0, size));
                path.map(move |term| EdgeImage { sign: term.sign * chi, ..term })
            });
            self.sum(terms, &self.values[part], self.digits).times(Integer::ONE)
        };
        (0..q).into_par_iter().map(path).collect()
    }

    fn sum(
        &self,
        terms: impl IntoIterator<Item = EdgeImage>,
        values: &[Distribution],
        n: usize,
    ) -> Sum<'_> {
        crate::resources::team::checkpoint();
        let mut sum = Sum::new(&self.ring, n);
        terms.into_iter().for_each(|term| sum.add(term.sign, &values[term.edge], term.matrix));
        sum
    }

    /// The values of each part on all edges, from their values on the generators, listed part by part.
    fn extend(&self, on_generators: &[Distribution]) -> Vec<Vec<Distribution>> {
        let extend = |part: &[Distribution]| {
            let mut values = vec![vec![]; self.manin.edges.len()];
            for (&edge, mu) in self.manin.generators.iter().zip(part) {
                values[edge].clone_from(mu);
            }
            for &(edge, terms) in &self.manin.deductions {
                values[edge] = self.sum(terms, &values, part[0].len()).times(Integer::NEG_ONE);
            }
            values
        };
        on_generators.chunks(self.manin.generators.len()).map(extend).collect()
    }

    /// x + scalar·y modulo Filⁿ, where what is missing counts as 0.
    fn combine(
        &self,
        x: &[Distribution],
        y: &[Distribution],
        scalar: &Integer,
        n: usize,
    ) -> Vec<Distribution> {
        let at = |z: &[Distribution], i: usize, j: usize| {
            z.get(i).and_then(|mu| mu.get(j)).cloned().unwrap_or_default()
        };
        let moment = |i, j| (at(x, i, j) + at(y, i, j) * scalar).rem_euc(&self.ring.powers[n - j]);
        (0..x.len().max(y.len())).map(|i| (0..n).map(|j| moment(i, j)).collect()).collect()
    }

    /// Whether the values have these total measures, and satisfy the Manin relations.
    fn is_symbol_over(&self, masses: &[Vec<Integer>]) -> bool {
        let relations = self.manin.relations();
        self.values.iter().enumerate().all(|(part, values)| {
            let holds = |terms: &Vec<EdgeImage>| {
                let sum = self.sum(terms.iter().copied(), values, self.digits);
                sum.times(Integer::ONE).iter().all(Integer::is_zero)
            };
            values.iter().map(|mu| &mu[0]).eq(masses.iter().map(|mass| &mass[part]))
                && relations.par_iter().all(holds)
        })
    }
}

/// The operator A.
struct Iteration<'a> {
    symbol: &'a Eigensymbol,
    /// U_p on each generator.
    hecke: Vec<Vec<EdgeImage>>,
    request: Request<'a>,
    meter: &'a dyn Meter,
}

impl Iteration<'_> {
    /// The x with x = b + Ax modulo Filⁿ.
    ///
    /// If x₁ is right modulo Filʰ, then x₂ = b + Ax₁ is right modulo pʰ, and y = (x − x₂)/pʰ solves
    /// y = A(x₂ − x₁)/pʰ + Ay, modulo Filⁿ⁻ʰ. At a supersingular prime it is h − 1 for h. Plain
    /// iteration would apply A about n times.
    fn solve(&self, b: &[Distribution], n: usize) -> Vec<Distribution> {
        let (symbol, h) = (self.symbol, n.div_ceil(2));
        if n == 1 {
            return symbol.combine(b, &[], Integer::ONE, 1);
        }
        let step = |x: &[Distribution]| symbol.combine(b, &self.apply(x), Integer::ONE, n);
        let first = symbol.combine(&self.solve(b, h), &[], Integer::ONE, n);
        let (second, gained) = (step(&first), h + 1 - symbol.parts());
        if gained == 0 {
            return step(&second);
        }
        let mut residual = self.apply(&symbol.combine(&second, &first, Integer::NEG_ONE, n));
        let power = &symbol.ring.powers[gained];
        residual.iter_mut().flatten().for_each(|moment| *moment /= power);
        symbol.combine(&second, &self.solve(&residual, n - gained), power, n)
    }

    fn apply(&self, x: &[Distribution]) -> Vec<Distribution> {
        let (symbol, n) = (self.symbol, x[0].len());
        let mut images = match &symbol.alpha {
            Root::Unit(inverse) => self.hecke(x, inverse),
            Root::Supersingular(ap) => {
                let mut images =
                    self.hecke(&symbol.combine(x, &[], Integer::ONE, n + 1), Integer::ONE);
                let (first, second) = images.split_at_mut(self.hecke.len());
                for (u, v) in first.iter_mut().flatten().zip(second.iter_mut().flatten()) {
                    *u /= symbol.ring.p;
                    (*u, *v) = (u.clone() * *ap + &*v, -u.clone());
                }
                symbol.combine(&images, &[], Integer::ONE, n)
            }
        };
        images.iter_mut().for_each(|mu| mu[0] = Integer::new());
        self.meter.advance(self.request.step_seconds(n));
        images
    }

    /// U_p times a scalar, on each part.
    fn hecke(&self, x: &[Distribution], scalar: &Integer) -> Vec<Distribution> {
        const TERMS_PER_TASK: usize = 32;
        let (symbol, n) = (self.symbol, x[0].len());
        let of_part = |values: Vec<Distribution>| {
            let image = |terms: &Vec<EdgeImage>| {
                let sum = |some: &[EdgeImage]| symbol.sum(some.iter().copied(), &values, n);
                let sums = terms.par_chunks(TERMS_PER_TASK).map(sum);
                sums.reduce_with(Sum::merge).expect("U_p has terms").times(scalar)
            };
            self.hecke.par_iter().map(image).collect::<Vec<_>>()
        };
        symbol.extend(x).into_iter().flat_map(of_part).collect()
    }
}
