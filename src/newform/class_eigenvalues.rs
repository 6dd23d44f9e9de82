//! The a_p of functions on a genus, from the p + 1 neighbours of a class at which they do not vanish.

use multiversion::multiversion;
use rayon::prelude::*;

use super::ternary_search::ClassFunction;
use crate::arith::primes::primes_in;
use crate::ternary::dimensions::is_odd;
use crate::ternary::genus::{Genus, SignBits, Site};
use crate::{Error, Result};

/// The forms whose sums are taken side by side.
const LANES: usize = 8;
/// How many classes are tried as the one whose neighbours many forms share.
const CHOICE: usize = 256;

type Lanes = [i32; LANES];

/// Gives each form its a_p for all p up to the bound beside it. That takes bound²/(2·log bound)
/// neighbours, which the forms share.
pub(crate) fn extend_from_classes<'a>(
    genus: &Genus,
    forms: impl IntoIterator<Item = (&'a mut ClassFunction, u64)>,
) -> Result<()> {
    let forms: Vec<(&mut ClassFunction, u64)> = forms.into_iter().collect();
    let primes = primes_in(0..forms.iter().map(|&(_, bound)| bound + 1).max().unwrap_or(0));
    let mut pending: Vec<(&mut ClassFunction, usize)> = (forms.into_iter())
        .map(|(form, bound)| (form, primes.partition_point(|&p| p <= bound)))
        .filter(|(form, count)| form.eigenvalues.ap.len() < *count)
        .collect();
    pending.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    while let Some(&(_, count)) = pending.first() {
        let class = common_class(genus, &pending, primes[count - 1])?;
        let (mut served, rest): (Vec<_>, Vec<_>) =
            pending.into_iter().partition(|(form, _)| form.values[class] != 0);
        read_eigenvalues(genus, class, &primes[..count], &mut served)?;
        pending = rest;
    }
    Ok(())
}

/// A class that serves the first form up to the prime p, and leaves little work to the others.
fn common_class(genus: &Genus, forms: &[(&mut ClassFunction, usize)], p: u64) -> Result<usize> {
    let serves =
        |&class: &usize| forms[0].0.values[class] != 0 && p <= genus.largest_prime_at(class);
    let work_left = |&class: &usize| -> usize {
        let unserved = forms.iter().filter(|(form, _)| form.values[class] == 0);
        unserved.map(|(_, count)| count * count).sum()
    };
    // Take the last classes: the genus is listed from a very skew form, whose neighbours take
    // longer to reduce.
    let classes = (0..genus.len()).rev().filter(serves).take(CHOICE);
    classes
        .min_by_key(work_left)
        .ok_or_else(|| Error::TooLarge(format!("T_{p} is past our limit on ternary forms")))
}

/// Extends each form's list to the count of primes beside it. The counts are descending.
fn read_eigenvalues(
    genus: &Genus,
    class: usize,
    primes: &[u64],
    forms: &mut [(&mut ClassFunction, usize)],
) -> Result<()> {
    let first = forms.iter().map(|(form, _)| form.eigenvalues.ap.len()).min().unwrap_or(0);
    let tables: Vec<FormTable> =
        forms.chunks(LANES).map(|forms| FormTable::new(genus, forms)).collect();
    let images_at = |(i, &p): (usize, &u64)| -> Result<Vec<[i64; LANES]>> {
        let is_good = !genus.types.level.get().is_multiple_of(p);
        let sites = if is_good { genus.neighbours_at(p, [class])? } else { Vec::new() };
        let wanting = tables.iter().take_while(|table| i < table.count);
        Ok(wanting.map(|table| table.sums(&sites)).collect())
    };
    let images: Vec<_> =
        primes.par_iter().enumerate().skip(first).map(images_at).collect::<Result<_>>()?;
    for (j, (form, count)) in forms.iter_mut().enumerate() {
        for i in form.eigenvalues.ap.len()..*count {
            let (image, value) =
                (images[i - first][j / LANES][j % LANES], form.values[class].into());
            form.eigenvalues.push(&genus.types.factors, primes[i], image, value)?;
        }
    }
    Ok(())
}

/// A few forms side by side.
struct FormTable {
    bits: SignBits,
    /// The forms' values at each class.
    values: Vec<Lanes>,
    /// Their characters, ±1, at each set of signs.
    characters: Vec<Lanes>,
    /// How many values can be added without overflow in `i32`.
    run: usize,
    /// The most primes that any of them wants.
    count: usize,
}

impl FormTable {
    fn new(genus: &Genus, forms: &[(&mut ClassFunction, usize)]) -> Self {
        let lanes = |entry: &dyn Fn(&ClassFunction) -> i32| -> Lanes {
            std::array::from_fn(|lane| forms.get(lane).map_or(0, |(form, _)| entry(form)))
        };
        let values: Vec<Lanes> =
            (0..genus.len()).map(|class| lanes(&|form| form.values[class])).collect();
        let character =
            |signs: usize| lanes(&|form| if is_odd(form.character & signs) { -1 } else { 1 });
        let largest = values.as_flattened().iter().map(|x| x.abs()).max().unwrap_or(1);
        let characters = (0..1 << genus.types.factors.len()).map(character).collect();
        let run = (i32::MAX / largest) as usize;
        Self { bits: genus.bits, values, characters, run, count: forms[0].1 }
    }

    fn sums(&self, sites: &[Site]) -> [i64; LANES] {
        let runs = sites.chunks(self.run).map(|sites| sum_at(self, sites));
        runs.fold([0; LANES], |total, sum| {
            std::array::from_fn(|lane| total[lane] + i64::from(sum[lane]))
        })
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn sum_at(table: &FormTable, sites: &[Site]) -> Lanes {
    let (FormTable { bits, values, characters, .. }, mut sum) = (table, [0; LANES]);
    for &site in sites {
        let (values, signs) = (&values[bits.class(site)], &characters[bits.signs(site)]);
        for lane in 0..LANES {
            sum[lane] += values[lane] * signs[lane];
        }
    }
    sum
}
