//! The classes of a genus, and the look-up of a reduced form among them.
//!
//! A class has a few reduced bases. All are in one table, so no form needs a canonical one.

use super::dimensions::sign_space_dimensions;
use super::form::{TernaryForm, dot};
use super::local_types::LocalTypes;
use super::neighbours::{Batch, Prime, largest_prime, largest_safe_prime};
use crate::arith::primes::primes_not_dividing;
use crate::linalg::lanes::prefetch;
use crate::resources::team::checkpoint;
use crate::{Error, Result};

/// The table starts with this many slots for each expected class.
const SLOTS_PER_CLASS: usize = 3;
/// Further slots, for the smallest genera.
const SPARE_SLOTS: usize = 64;
/// A table of so many slots fits in the second cache.
const CACHED_SLOTS: usize = 1 << 16;

/// A form of the genus: its class, and the primes of the level, as bits, at which its radical vector
/// is minus that of the class.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Site(pub(super) u32);

/// The number of primes of the level, which is the number of a site's bits that hold its signs.
/// Each prime halves the number of classes, so a site is below about N/8.
#[derive(Clone, Copy)]
pub(crate) struct SignBits(u32);

impl SignBits {
    #[inline(always)]
    pub(crate) fn class(self, site: Site) -> usize {
        (site.0 >> self.0) as usize
    }

    #[inline(always)]
    pub(crate) fn signs(self, site: Site) -> usize {
        (site.0 % (1 << self.0)) as usize
    }

    #[inline(always)]
    fn site(self, class: u32, signs: u32) -> Site {
        Site(class << self.0 | signs)
    }
}

/// One reduced Gram matrix of a class.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// 0 in an empty slot.
    key: u64,
    class: u32,
    /// A linear form whose `value` on the class's radical vector, in this basis, is a unit modulo
    /// the sign modulus. On another radical vector it is ±`value` at each prime, which gives the
    /// signs.
    reader: [i16; 3],
    value: i32,
}

/// Tests for multiples of an odd number by one product (Granlund and Montgomery).
struct Divisor {
    inverse: u64,
    limit: u64,
}

impl Divisor {
    #[inline(always)]
    fn divides(&self, x: u64) -> bool {
        x.wrapping_mul(self.inverse) <= self.limit
    }
}

pub(crate) struct Genus {
    pub(crate) types: LocalTypes,
    pub(crate) bits: SignBits,
    /// A reduced form of each class, in the order of a breadth-first search. No entry exceeds 2N.
    classes: Vec<TernaryForm<i32>>,
    /// Each class that has an automorphism with some sign −1, with those signs.
    pub(super) symmetries: Vec<Site>,
    /// What the trace formula gives for each sign space.
    pub(super) dimensions: Vec<usize>,
    /// The least good prime, and the p + 1 neighbours of each class there.
    pub(crate) p: u64,
    pub(super) neighbours: Vec<Site>,
    /// Open addressing, with a length that is a power of two.
    table: Vec<Entry>,
    entries: usize,
    /// 24/|SO(L)| for each class.
    pub(crate) weights: Vec<u8>,
    modulus: i64,
    /// A multiple of the modulus, added to the values of a `reader` to make them positive.
    offset: i64,
    odd_primes: Vec<Divisor>,
}

impl Genus {
    /// Finds the classes, and checks them against the mass formula.
    pub(crate) fn new(types: LocalTypes) -> Result<Self> {
        let mut genus = Self::empty(types);
        let (prime, mut batch) = (Prime::new(genus.p, genus.modulus), Batch::new(genus.p));
        batch.push(genus.types.first_form().map(|x| x as f64));
        batch.drain(|form| _ = genus.locate_or_add(form));
        let mut next = 0;
        while next < genus.classes.len() {
            checkpoint();
            while next < genus.classes.len() && !batch.is_full() {
                let form = genus.form(next);
                batch.add_neighbours(&form, &prime, |batch| genus.take_neighbours(batch));
                next += 1;
            }
            genus.take_neighbours(&mut batch);
        }
        genus.require_all(&batch, genus.neighbours.len(), genus.classes.len())?;
        genus.require_whole_mass().map(|()| genus)
    }

    fn empty(types: LocalTypes) -> Self {
        let slots = SLOTS_PER_CLASS * types.classes() as usize + SPARE_SLOTS;
        let odd_primes = types.factors.iter().filter(|&&(q, _)| q > 2);
        // The odd residues modulo 2⁶⁴ have exponent 2⁶².
        let inverse =
            |q: u64| (0..61).fold(q, |power, _| power.wrapping_mul(power).wrapping_mul(q));
        let divisor = |&(q, _): &(u64, u32)| Divisor { inverse: inverse(q), limit: u64::MAX / q };
        let modulus = types.sign_modulus();
        Self {
            bits: SignBits(types.factors.len() as u32),
            classes: Vec::new(),
            symmetries: Vec::new(),
            dimensions: sign_space_dimensions(&types),
            p: primes_not_dividing(types.level.get()).next().expect("there are infinitely many"),
            neighbours: Vec::new(),
            table: vec![Entry::default(); slots.next_power_of_two()],
            entries: 0,
            weights: Vec::new(),
            modulus,
            offset: (1 << 62) / modulus * modulus,
            odd_primes: odd_primes.map(divisor).collect(),
            types,
        }
    }

    /// The number of classes.
    pub(crate) fn len(&self) -> usize {
        self.classes.len()
    }

    pub(crate) fn form(&self, class: usize) -> TernaryForm {
        self.classes[class].map(i64::from)
    }

    /// The largest p at which the neighbours of a class should be exact.
    pub(crate) fn largest_prime_at(&self, class: usize) -> u64 {
        largest_safe_prime(&self.form(class), self.modulus)
    }

    fn take_neighbours(&mut self, batch: &mut Batch) {
        self.look_ahead(batch);
        batch.drain(|form| {
            let site = self.locate_or_add(form);
            self.neighbours.extend(site);
        });
    }

    /// Starts fetching the entries of a batch's forms, if the table is too large for the caches.
    #[inline(always)]
    fn look_ahead(&self, batch: &mut Batch) {
        if self.table.len() > CACHED_SLOTS {
            batch.reduced().for_each(|form| prefetch(&self.table[self.home(key(&form))]));
        }
    }

    /// Whether all the neighbours of so many classes were reduced exactly, and got a site.
    fn require_all(&self, batch: &Batch, sites: usize, classes: usize) -> Result<()> {
        let (p, level) = (batch.p, self.types.level);
        let fault = if !batch.is_exact {
            "was rounded"
        } else if sites != classes * (p as usize + 1) {
            "has no class, or no signs"
        } else {
            return Ok(());
        };
        Err(Error::Unproved(format!("a {p}-neighbour at level {level} {fault}")))
    }

    /// The classes are distinct and none is missing, if their mass is that of the genus.
    pub(super) fn require_whole_mass(&self) -> Result<()> {
        let mass: u64 = self.weights.iter().map(|&weight| u64::from(weight)).sum();
        if mass << self.types.factors.len() == 2 * self.types.scaled_mass() {
            return Ok(());
        }
        let level = self.types.level;
        Err(Error::Unproved(format!("the ternary forms of level {level} fail the mass formula")))
    }

    /// For each class, the units of its quaternion order up to sign: the automorphisms that negate no sign.
    pub(crate) fn units(&self) -> Vec<u8> {
        let mut units: Vec<u8> = self.weights.iter().map(|weight| 24 / weight).collect();
        self.symmetries.iter().for_each(|&site| units[self.bits.class(site)] -= 1);
        units
    }

    pub(crate) fn describe(&self) -> Vec<String> {
        let split = match self.types.split.first() {
            Some(q) => format!("{q} is split, and the rest inert"),
            None => "every prime is inert".into(),
        };
        let (count, p) = (self.classes.len(), self.p);
        let TernaryForm { norms: [a, b, c], products: [r, s, t], .. } = self.classes[0];
        vec![
            format!(
                "the genus of the Gram matrix [{a},{t},{s}; {t},{b},{r}; {s},{r},{c}], in which {split}"
            ),
            format!("{count} classes by {p}-neighbours, whose mass is that of the whole genus"),
        ]
    }

    /// The p + 1 neighbours of each of these classes, one class after another.
    pub(crate) fn neighbours_at(
        &self,
        p: u64,
        classes: impl IntoIterator<Item = usize>,
    ) -> Result<Vec<Site>> {
        let (prime, mut batch, mut sites) =
            (Prime::new(p, self.modulus), Batch::new(p), Vec::new());
        let mut flush = |batch: &mut Batch| {
            self.look_ahead(batch);
            batch.drain(|form| sites.extend(self.locate(form)));
        };
        let mut count = 0;
        for class in classes {
            checkpoint();
            let form = self.form(class);
            if p > largest_prime(&form) {
                return Err(Error::TooLarge(format!("T_{p} is past our limit on ternary forms")));
            }
            batch.add_neighbours(&form, &prime, &mut flush);
            count += 1;
        }
        flush(&mut batch);
        self.require_all(&batch, sites.len(), count).map(|()| sites)
    }

    #[inline(always)]
    pub(super) fn locate(&self, form: TernaryForm) -> Option<Site> {
        let entry = &self.table[self.slot(key(&form))];
        if entry.key == 0 { None } else { self.site(entry, form.radical) }
    }

    /// `None` unless the entry's reader gives ± its value at each prime.
    #[inline(always)]
    fn site(&self, entry: &Entry, radical: [i64; 3]) -> Option<Site> {
        let read = dot(entry.reader.map(i64::from), radical) + self.offset;
        let [sum, difference] = [entry.value, -entry.value].map(|x| (read + i64::from(x)) as u64);
        let (mut signs, mut is_sound) = (0, true);
        let mut push = |is_negated: bool, is_kept: bool| {
            signs = 2 * signs + u32::from(is_negated);
            is_sound &= is_negated != is_kept;
        };
        self.odd_primes.iter().rev().for_each(|q| push(q.divides(sum), q.divides(difference)));
        if self.modulus % 2 == 0 {
            push(sum.is_multiple_of(4), difference.is_multiple_of(4));
        }
        is_sound.then_some(self.bits.site(entry.class, signs))
    }

    /// The first slot that is tried for a key.
    #[inline(always)]
    fn home(&self, key: u64) -> usize {
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - self.table.len().ilog2())) as usize
    }

    /// Where the key is, or would go.
    #[inline(always)]
    fn slot(&self, key: u64) -> usize {
        let mask = self.table.len() - 1;
        let mut slot = self.home(key);
        while self.table[slot].key != key && self.table[slot].key != 0 {
            slot = (slot + 1) & mask;
        }
        slot
    }

    fn locate_or_add(&mut self, form: TernaryForm) -> Option<Site> {
        let entry = &self.table[self.slot(key(&form))];
        if entry.key == 0 { self.add_class(form) } else { self.site(entry, form.radical) }
    }

    fn add_class(&mut self, mut form: TernaryForm) -> Option<Site> {
        form.radical = form.radical.map(|x| x % self.modulus);
        let class = self.classes.len() as u32;
        self.classes.push(form.map(|x| x.try_into().expect("no entry exceeds 2N")));
        self.insert(class, &form);
        let (mut automorphisms, mut is_sound) = (0, true);
        form.for_each_reduced_basis(|other| {
            self.insert(class, &other);
            if other.products == form.products {
                automorphisms += 1;
                let site = self.locate(other);
                is_sound &= site.is_some();
                self.symmetries.extend(site.filter(|&site| self.bits.signs(site) != 0));
            }
        });
        self.weights.push(24 / automorphisms);
        is_sound.then_some(self.bits.site(class, 0))
    }

    /// Adds a reduced Gram matrix, unless it is there.
    fn insert(&mut self, class: u32, form: &TernaryForm) {
        if 2 * self.entries > self.table.len() {
            let larger = vec![Entry::default(); 2 * self.table.len()];
            let old = std::mem::replace(&mut self.table, larger);
            for entry in old.into_iter().filter(|entry| entry.key != 0) {
                let slot = self.slot(entry.key);
                self.table[slot] = entry;
            }
        }
        let slot = self.slot(key(form));
        if self.table[slot].key == 0 {
            let value = |reader: [i16; 3]| dot(reader.map(i64::from), form.radical);
            let is_unit = |x: i64| {
                (x | self.modulus) % 2 != 0
                    && !self.odd_primes.iter().any(|q| q.divides(x.unsigned_abs()))
            };
            let readers = (1..1 << 12).map(|k: i16| [k % 16, k / 16 % 16, k / 256]);
            let simplest =
                [[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 0], [1, 0, 1], [0, 1, 1], [1, 1, 1]];
            let reader = simplest.into_iter().chain(readers).find(|&reader| is_unit(value(reader)));
            let reader =
                reader.expect("the radical vector is primitive at each of at most 9 primes");
            let value = (value(reader) % self.modulus) as i32;
            self.table[slot] = Entry { key: key(form), class, reader, value };
            self.entries += 1;
        }
    }
}

/// Packs five entries of a reduced form, which with the determinant fix the sixth. The product of
/// the norms is at most 4N, so up to level 10⁹ the first is below 2¹¹ and the second below 2¹⁶. A
/// product is at most half of either norm.
#[inline(always)]
fn key(form: &TernaryForm) -> u64 {
    let ([a, b, _], [r, s, t]) = (form.norms, form.products);
    (a + (t << 11) + (s << 21) + (b << 31) + (r << 47)) as u64
}
