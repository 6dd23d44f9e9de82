//! What a form's two eigenvectors say exactly: the shape of its period lattice, its L-ratio
//! (Cremona, §2.8) and its modular degree (§2.15).

use multiversion::multiversion;
use num_integer::Integer;
use num_rational::Ratio;

use super::edge_values::{AHEAD, EdgeValues, FORMS};
use crate::arith::lanes::nearest;
use crate::arith::matrix::Matrix2;
use crate::arith::modular::extended_gcd;
use crate::homology::cusp::Cusp;
use crate::homology::edges::Edges;
use crate::homology::p1::MSymbol;
use crate::linalg::sparse::Term;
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

/// Closed paths that span H₁(X₀(N), ℤ).
pub(crate) struct Cycles<'a> {
    pub(crate) edges: &'a Edges,
    /// A path from ∞ to each class of cusps.
    approaches: Vec<Vec<Term>>,
    /// An M-symbol and the approaches to its two ends, which close it up.
    arcs: Vec<(Term, [u32; 2])>,
}

impl<'a> Cycles<'a> {
    pub(crate) fn new(edges: &'a Edges) -> Self {
        let mut approaches = Vec::new();
        let mut numbers = vec![None; edges.p1.cusp_bound()];
        let mut end_of = |x: MSymbol| {
            *numbers[edges.p1.end_cusp(x)].get_or_insert_with(|| {
                let end = Cusp::INFINITY.moved_by(Matrix2::with_bottom_row(x.c, x.d));
                approaches.push(edges.path_to(end).collect());
                approaches.len() as u32 - 1
            })
        };
        let mut arcs = Vec::with_capacity(2 * edges.spanning.len());
        for x in edges.spanning.iter().map(|&edge| edges.symbol(edge)) {
            let [own, mirrored] = [x, x.mirrored()].map(|x| [end_of(x.reversed()), end_of(x)]);
            arcs.push((edges.term(x), own));
            // A closed arc's mirror image is left out: `lattices` closes the span under
            // conjugation.
            if own[0] != own[1] {
                arcs.push((edges.term(x.mirrored()), mirrored));
            }
        }
        Self { edges, approaches, arcs }
    }

    /// The lattices of the first `forms` forms.
    pub(crate) fn lattices(
        &self,
        values: &EdgeValues,
        forms: usize,
    ) -> Result<Vec<IntegralLattice>> {
        let place = |path: &Vec<Term>| values.sum(path, path.len()).map(|x| x as f64);
        let places: Vec<_> = self.approaches.iter().map(place).collect();
        let (spans, areas) =
            (spans(&self.arcs, &places, values), areas(&self.edges.triangles, values));
        let lattice = |form: usize| {
            let (mut span, area) = (spans[form], areas[form].abs());
            span.insert([span.a, -span.b]);
            let Hermite { a, b, c } = span;
            let twice_covolume = 2 * i128::from(a) * i128::from(c);
            if area == 0 || twice_covolume == 0 || area % twice_covolume != 0 {
                let level = self.edges.level();
                let cause = format!("two eigenvectors of level {level} span no lattice");
                return Err(Error::Unproved(cause));
            }
            // L(f,1) is the integral from i∞ to 0, and is never negative (Guo).
            let [l_value, _] = values.of_form(form, self.edges.path_to(Cusp::ZERO));
            Ok(IntegralLattice {
                periods: [if b == 0 { a } else { 2 * a }, c],
                rectangular: b == 0,
                l_ratio: Ratio::new(l_value.abs(), 2 * a),
                degree: (area / twice_covolume) as u64,
            })
        };
        (0..forms).map(lattice).collect()
    }
}

/// Twice the area of the triangles' images, which cover ℂ/Λ as often as the degree says.
#[multiversion(targets("x86_64+avx2"))]
fn areas(triangles: &[([Term; 3], u8)], values: &EdgeValues) -> [i128; FORMS] {
    // The sums of the upper and of the lower halves of the bits, neither of which overflows.
    let (mut high, mut low) = ([0u64; FORMS], [0u64; FORMS]);
    let mut count = 0;
    for (i, &([first, second, _], copies)) in triangles.iter().enumerate() {
        if let Some((later, _)) = triangles.get(i + AHEAD / 2) {
            later[..2].iter().for_each(|term| values.prefetch(Some(term)));
        }
        let (u, v, doubling) = (values.at(first).0, values.at(second).0, u32::from(copies == 2));
        for form in 0..FORMS {
            let product = |u: i32, v: i32| i64::from(u) * i64::from(v);
            let cross = product(u[form], v[FORMS + form]) - product(u[FORMS + form], v[form]);
            // Add 2⁶³ to make it unsigned. That is taken off again at the end, `count` times.
            let raised = cross as u64 ^ 1 << 63;
            high[form] += raised >> 32 << doubling;
            low[form] += (raised & 0xffff_ffff) << doubling;
        }
        count += u64::from(copies);
    }
    std::array::from_fn(|form| {
        (i128::from(high[form]) << 32) + i128::from(low[form]) - (i128::from(count) << 63)
    })
}

/// What the closed-up arcs span, given the value on each approach. The integers in `f64` are exact.
#[multiversion(targets("x86_64+avx2"))]
fn spans(
    arcs: &[(Term, [u32; 2])],
    places: &[[f64; 2 * FORMS]],
    values: &EdgeValues,
) -> [Hermite; FORMS] {
    let mut spans = [Hermite::default(); FORMS];
    // Each span's a, b and c, and the reciprocals of a and c where those are not zero.
    let [mut a, mut b, mut c, mut over_a, mut over_c] = [[0.0; FORMS]; 5];
    for (i, &(term, [from, to])) in arcs.iter().enumerate() {
        values.prefetch(arcs.get(i + AHEAD).map(|(term, _)| term));
        let (step, from, to) = (values.at(term).0, &places[from as usize], &places[to as usize]);
        let part = |lane: usize| from[lane] + f64::from(step[lane]) - to[lane];
        let mut is_outside = false;
        for form in 0..FORMS {
            let columns = nearest(part(form) * over_a[form]);
            let height = part(FORMS + form) - columns * b[form];
            is_outside |= (part(form) != columns * a[form])
                | (height != nearest(height * over_c[form]) * c[form]);
        }
        if is_outside {
            for (form, span) in spans.iter_mut().enumerate() {
                span.insert([part(form) as i64, part(FORMS + form) as i64]);
                [a[form], b[form], c[form]] = [span.a, span.b, span.c].map(|x| x as f64);
                [over_a[form], over_c[form]] =
                    [span.a, span.c].map(|x| if x == 0 { 0.0 } else { 1.0 / x as f64 });
            }
        }
    }
    spans
}

/// The subgroup of ℤ² spanned by (a, b) and (0, c), with a ≥ 0, and 0 ≤ b < c unless c = 0.
#[derive(Clone, Copy, Default)]
struct Hermite {
    a: i64,
    b: i64,
    c: i64,
}

impl Hermite {
    fn insert(&mut self, [x, y]: [i64; 2]) {
        let (gcd, u, v) = extended_gcd(self.a, x);
        let [a, b, c, x, y, u, v] = [self.a, self.b, self.c, x, y, u, v].map(i128::from);
        let vertical = if gcd == 0 { y } else { (a * y - x * b) / i128::from(gcd) };
        let (b, c) = (if gcd == 0 { 0 } else { u * b + v * y }, c.gcd(&vertical));
        let word = |n| i64::try_from(n).expect("the periods of a tree's loops are below 2^31");
        *self = Self { a: gcd, b: word(if c == 0 { b } else { b.rem_euclid(c) }), c: word(c) };
    }
}
