//! Kneser's p-neighbours of a form, one for each of the p + 1 zeros of the form modulo p.
//!
//! For a zero v = (x, y, 1), choose κ and m so that f = e₂ + κe₁ is orthogonal to v modulo p, and
//! v′ = v + pme₁ is a zero modulo p². The neighbour has the basis pe₁, f, v′/p.

use std::collections::HashSet;

use multiversion::multiversion;

use super::form::TernaryForm;
use super::reduction::{GROUP, Group, reduce, word};
use crate::arith::lanes::nearest;
use crate::arith::modular::{inverse_mod, inverses, square_roots};

/// Up to this prime, the zeros are found by trying every point.
const SMALL_PRIME: i64 = 7;
/// The forms that are reduced together. They stay in the first cache.
const BATCH: usize = 32 * GROUP;

/// The arithmetic modulo one good prime.
pub(crate) struct Prime {
    p: i64,
    inverses: Vec<u32>,
    roots: Vec<Option<u32>>,
    /// The genus's sign modulus, and 1/p modulo that.
    modulus: i64,
    over_p: i64,
}

impl Prime {
    pub(super) fn new(p: u64, modulus: i64) -> Self {
        let over_p = inverse_mod(p as i64, modulus as u64).expect("p is a good prime") as i64;
        Self { p: p as i64, inverses: inverses(p), roots: square_roots(p), modulus, over_p }
    }

    fn inverse(&self, x: i64) -> i64 {
        self.inverses[x.rem_euclid(self.p) as usize].into()
    }
}

/// The largest p at which the neighbours of a reduced form are exact in `f64`: their norms start
/// below 2p² times the form's largest.
pub(crate) fn largest_prime(form: &TernaryForm) -> u64 {
    (2f64.powi(49) / form.norms[2] as f64).sqrt() as u64
}

/// The largest p at which their radical vectors should be exact too.
///
/// Those start below the sign modulus, and are seen to grow by at most 2p·√(largest norm/least
/// norm). That is not proved, so [`reduce`] checks it.
pub(crate) fn largest_safe_prime(form: &TernaryForm, modulus: i64) -> u64 {
    let [least, _, largest] = form.norms.map(|norm| norm as f64);
    let for_radical = 2f64.powi(50) / modulus as f64 / (largest / least).sqrt();
    largest_prime(form).min(for_radical as u64)
}

/// A reduced form of each class that the neighbours at these good odd primes lead to, in a genus of
/// any determinant. No radical vectors are followed. `None` if the forms are too large.
pub(crate) fn classes_from(first: TernaryForm, primes: &[u64]) -> Option<Vec<TernaryForm>> {
    let primes: Vec<Prime> = primes.iter().map(|&p| Prime::new(p, 2)).collect();
    let (mut classes, mut seen) = (Vec::new(), HashSet::new());
    let (mut waiting, mut batch) = (Vec::new(), Batch::new(2));
    batch.push(first.map(|x| x as f64));
    batch.drain(|form| waiting.push(form));
    while let Some(form) = waiting.pop() {
        crate::resources::team::checkpoint();
        if seen.contains(&(form.norms, form.products)) {
            continue;
        }
        form.for_each_reduced_basis(|same| _ = seen.insert((same.norms, same.products)));
        classes.push(form);
        for prime in &primes {
            batch.p = prime.p as u64;
            (batch.p <= largest_prime(&form)).then_some(())?;
            batch.add_neighbours(&form, prime, |_| {});
            batch.drain(|neighbour| waiting.push(neighbour));
        }
    }
    Some(classes)
}

/// Neighbours that wait to be reduced.
pub(super) struct Batch {
    groups: Vec<Group>,
    count: usize,
    is_reduced: bool,
    pub(super) p: u64,
    /// Whether no reduction so far has rounded a radical vector.
    pub(super) is_exact: bool,
}

impl Batch {
    pub(super) fn new(p: u64) -> Self {
        Self { groups: Vec::new(), count: 0, is_reduced: false, p, is_exact: true }
    }

    pub(super) fn is_full(&self) -> bool {
        self.count >= BATCH
    }

    #[inline(always)]
    pub(super) fn push(&mut self, form: TernaryForm<f64>) {
        if self.count.is_multiple_of(GROUP) {
            self.groups.push(Group::FILLER);
        }
        self.groups[self.count / GROUP].set_lane(self.count % GROUP, form);
        self.count += 1;
    }

    /// The forms, reduced, in order. No more may be added before they are drained.
    #[inline(always)]
    pub(super) fn reduced(&mut self) -> impl Iterator<Item = TernaryForm> {
        if !std::mem::replace(&mut self.is_reduced, true) {
            self.is_exact &= reduce(&mut self.groups, self.p);
        }
        (0..self.count).map(|i| self.groups[i / GROUP].lane(i % GROUP).map(word))
    }

    /// Visits the reduced forms, and empties the batch.
    #[inline(always)]
    pub(super) fn drain(&mut self, visit: impl FnMut(TernaryForm)) {
        self.reduced().for_each(visit);
        self.groups.clear();
        (self.count, self.is_reduced) = (0, false);
    }

    /// Adds the neighbours of a reduced form, and has `flush` empty the batch whenever it is full.
    /// Needs p to be at most [`largest_prime`].
    pub(super) fn add_neighbours(
        &mut self,
        form: &TernaryForm,
        prime: &Prime,
        mut flush: impl FnMut(&mut Self),
    ) {
        let p = prime.p;
        let unit = (0..3).find(|&i| form.norms[i] % p != 0).filter(|_| p > SMALL_PRIME);
        let Some(unit) = unit else {
            let line = (0..p).map(|x| [x, 1, 0]).chain([[1, 0, 0]]);
            let plane = (0..p).flat_map(|x| (0..p).map(move |y| [x, y, 1]));
            self.add_among(form, prime, line.chain(plane));
            if self.is_full() {
                flush(self);
            }
            return;
        };
        let form = form.permuted([unit, (unit + 1) % 3, (unit + 2) % 3]);
        let zeros = Zeros::of(&form, prime);
        self.add_among(&form, prime, zeros.exceptional.into_iter());
        let source = Source::new(&form, prime);
        let (whole, rest) = zeros.regular.as_chunks::<GROUP>();
        for &[y, slope, inverse] in rest {
            self.push(source.at_slope(y.into(), slope.into(), inverse.into()));
        }
        for part in whole.chunks(BATCH / GROUP) {
            if !self.count.is_multiple_of(GROUP) {
                flush(self);
            }
            extend(&mut self.groups, &source, part);
            self.count += GROUP * part.len();
            if self.is_full() {
                flush(self);
            }
        }
    }

    /// Adds the neighbour at each of these points that is a zero.
    fn add_among(
        &mut self,
        form: &TernaryForm,
        prime: &Prime,
        points: impl Iterator<Item = [i64; 3]>,
    ) {
        let p = prime.p;
        for v in points.filter(|&v| (form.product(v, v) / 2) % p == 0) {
            let last = (0..3).rfind(|&i| v[i] % p != 0).expect("a point is not zero");
            let image = form.times(v);
            let first =
                (0..3).find(|&i| i != last && image[i] % p != 0).expect("the conic is smooth");
            let order = [first, 3 - first - last, last];
            let scale = prime.inverse(v[last]);
            let [x, y] = [order[0], order[1]].map(|i| (v[i] * scale % p) as f64);
            let inverse = prime.inverse(image[first] % p * scale) as f64;
            self.push(Source::new(&form.permuted(order), prime).at(x, y, inverse));
        }
    }
}

/// The zeros of a form whose first norm a is prime to an odd p.
struct Zeros {
    /// For v = (x, y, 1): y, the *slope* (v, e₁) ≠ 0, which gives x, and its inverse.
    regular: Vec<[i32; 3]>,
    /// Those with slope 0, or with last coordinate 0.
    exceptional: Vec<[i64; 3]>,
}

impl Zeros {
    fn of(form: &TernaryForm, prime: &Prime) -> Self {
        let ([a, b, c], [r, s, t], p) = (form.norms, form.products, prime.p);
        // slope² = (t² − ab)y² + 2(st − ar)yz + (s² − ac)z².
        let [leading, middle, constant] =
            [t * t - a * b, 2 * (s * t - a * r), s * s - a * c].map(|x| x.rem_euclid(p));
        let point =
            |slope: i64, y: i64, z: i64| [(slope - t * y - s * z) % p * prime.inverse(a) % p, y, z];
        let at_infinity = prime.roots[leading as usize].map(i64::from).into_iter();
        let slopes = at_infinity
            .flat_map(|root| [root, -root].into_iter().take(if root == 0 { 1 } else { 2 }));
        let mut exceptional: Vec<_> = slopes.map(|slope| point(slope, 1, 0)).collect();

        let add = |x: i64, y: i64| if x + y >= p { x + y - p } else { x + y };
        let (mut square, mut difference, second) =
            (constant, add(leading, middle), add(leading, leading));
        let (mut regular, mut count) = (vec![[0; 3]; p as usize + 3], 0);
        for y in 0..p {
            if square == 0 {
                exceptional.push(point(0, y, 1));
            }
            // Half the y have zeros, at random, so a branch would be mispredicted.
            let root = prime.roots[square as usize].unwrap_or(0) as i32;
            let inverse = prime.inverses[root as usize] as i32;
            regular[count] = [y as i32, root, inverse];
            regular[count + 1] = [y as i32, -root, -inverse];
            count += 2 * usize::from(root != 0);
            (square, difference) = (add(square, difference), add(difference, second));
        }
        regular.truncate(count);
        Self { regular, exceptional }
    }
}

/// A form, ready to give its neighbours.
struct Source {
    form: TernaryForm<f64>,
    /// Its radical vector divided by p, modulo the sign modulus.
    divided: [f64; 3],
    /// p times the last coordinate of its radical vector, modulo the same.
    last: f64,
    /// The inverse of the first norm modulo p.
    over_norm: f64,
    /// The prime and the sign modulus, each with its reciprocal.
    p: [f64; 2],
    modulus: [f64; 2],
}

/// x modulo m, between about −m/2 and m/2.
#[inline(always)]
fn centred(x: f64, [m, reciprocal]: [f64; 2]) -> f64 {
    x - m * nearest(x * reciprocal)
}

impl Source {
    #[inline(always)]
    fn new(form: &TernaryForm, prime: &Prime) -> Self {
        let [p, modulus] = [prime.p, prime.modulus].map(|m| [m as f64, 1.0 / m as f64]);
        Self {
            form: form.map(|x| x as f64),
            divided: form.radical.map(|x| (x * prime.over_p % prime.modulus) as f64),
            last: centred(form.radical[2] as f64 * p[0], modulus),
            over_norm: prime.inverse(form.norms[0]) as f64,
            p,
            modulus,
        }
    }

    #[inline(always)]
    fn at_slope(&self, y: f64, slope: f64, inverse: f64) -> TernaryForm<f64> {
        let [_, s, t] = self.form.products;
        let x = centred(centred(slope - t * y - s, self.p) * self.over_norm, self.p);
        self.at(x, centred(y, self.p), inverse)
    }

    /// The neighbour at the zero v = (x, y, 1), given the inverse of (v, e₁) modulo p.
    #[inline(always)]
    fn at(&self, x: f64, y: f64, inverse: f64) -> TernaryForm<f64> {
        let ([a, b, c], [r, s, t], p) = (self.form.norms, self.form.products, self.p[0]);
        let exactly_over_p = |x: f64| nearest(x * self.p[1]);
        let image = [a * x + t * y + s, t * x + b * y + r, s * x + r * y + c];
        let value = exactly_over_p(0.5 * (x * image[0] + y * image[1] + image[2]));
        let solve = |z: f64| centred(centred(-z, self.p) * inverse, self.p);
        let (kappa, m) = (solve(image[1]), solve(value));
        let slant = t + kappa * a;

        let [first, second, third] = self.divided;
        let middle = centred(second - y * third, self.modulus);
        let shift = x * third + m * self.form.radical[2];
        TernaryForm {
            norms: [
                p * p * a,
                b + kappa * (t + slant),
                2.0 * exactly_over_p(value + m * image[0]) + m * m * a,
            ],
            products: [
                exactly_over_p(image[1] + kappa * image[0]) + m * slant,
                image[0] + p * m * a,
                p * slant,
            ],
            radical: [
                centred(first - kappa * middle - shift, self.modulus),
                centred(p * middle, self.modulus),
                self.last,
            ],
        }
    }
}

/// Adds a group of neighbours for each group of regular zeros.
#[multiversion(targets("x86_64+avx2"))]
fn extend(groups: &mut Vec<Group>, source: &Source, zeros: &[[[i32; 3]; GROUP]]) {
    for zeros in zeros {
        let mut group = Group::FILLER;
        for (lane, &[y, slope, inverse]) in zeros.iter().enumerate() {
            group.set_lane(lane, source.at_slope(y.into(), slope.into(), inverse.into()));
        }
        groups.push(group);
    }
}
