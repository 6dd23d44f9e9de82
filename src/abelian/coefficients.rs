//! The vectors Θ(T_n x), which are the coefficients a_n times Θ(x) (Stein, §9.3).

use num_bigint::BigInt;
use rayon::prelude::*;

use super::hecke::HeckeElement;
use super::orbit::{Orbit, TRACES};
use super::period_map::{BATCH, PeriodMap};
use crate::arith::primes::primes_in;
use crate::flint::integer::Fmpz;
use crate::flint::matrix::IntegerMatrix;
use crate::flint::rational_matrix::RationalMatrix;
use crate::{Error, Result, SearchMethod};

/// Up to this bound the tables of the homology stay in the cache, and orbits share the work on them.
const LEAST_COPIED: usize = 3000;

/// The denominator times Θ(T_p x) for the first primes, where x is the first pivot of one map Θ.
#[derive(Default)]
pub(super) struct HeckeImages(Vec<Vec<Fmpz>>);

impl HeckeImages {
    /// Extends the images of each map to the primes up to its bound. Nearly all the work goes on
    /// writing T_p x in the generators, so maps with the same x share it.
    pub(super) fn find(mut wanted: Vec<(&mut Self, &PeriodMap, usize)>) {
        while let Some(&(_, map, _)) = wanted.first() {
            let x = map.first_pivot();
            let mut group: Vec<_> = wanted.extract_if(.., |job| job.1.first_pivot() == x).collect();
            let primes = primes_in(2..group.iter().map(|job| job.2).fold(0, usize::max) as u64 + 1);
            let start = group.iter().map(|job| job.0.0.len()).fold(primes.len(), usize::min);
            let batch = |primes: &[u64]| -> Vec<_> {
                let chains = map.chains(primes, |chain, &p| chain.add_hecke_image(p, x, 0));
                let values = |&(_, map, bound): &(_, &PeriodMap, usize)| {
                    (primes[0] <= bound as u64).then(|| &chains * &map.matrix.numerators)
                };
                group.iter().map(values).collect()
            };
            let batches: Vec<_> = primes[start..].par_chunks(BATCH).map(batch).collect();
            for (i, (images, _, _)) in group.iter_mut().enumerate() {
                let rows = batches.iter().flat_map(|batch| &batch[i]).flat_map(IntegerMatrix::rows);
                images.0.extend(rows.skip(images.0.len() - start).map(<[Fmpz]>::to_vec));
            }
        }
    }

    /// The same, from the a_p of the orbit, where ternary forms give those: a neighbour costs less than the ln p
    /// look-ups that it replaces. The first coefficients fix the linear map from one to the other.
    pub(super) fn copy(&mut self, map: &PeriodMap, orbit: &mut Orbit, bound: usize) -> Result<()> {
        let primes = primes_in(2..bound as u64 + 1);
        let is_ternary = orbit.splitting.module.whole_space().is_none()
            && SearchMethod::Auto.local_types(orbit.grading().level).is_some();
        if !is_ternary || bound < LEAST_COPIED || primes.len() <= self.0.len() {
            return Ok(());
        }
        Self::find(vec![(self, map, TRACES)]);
        let (first, scaled) = (self.table(map, TRACES), &orbit.system.scaled);
        let rows = first.independent_rows();
        if rows.len() < map.dimension() {
            return Ok(());
        }
        let fault = || Error::Unproved("a period map has other coefficients than its orbit".into());
        let inverse = RationalMatrix::inverse(&scaled.select_rows(&rows)).ok_or_else(fault)?;
        let change = inverse.map(|inverse| inverse * &first.select_rows(&rows));
        orbit.extend(bound)?;
        let images = |places: Vec<usize>| {
            let images = change.map(|change| &orbit.system.scaled.select_rows(&places) * change);
            images.into_integers().ok_or_else(fault)
        };
        if !(&images(Vec::from_iter(0..TRACES))? - &first).is_zero() {
            return Err(fault());
        }
        let images = images(primes.iter().map(|&p| p as usize - 1).collect())?;
        self.0 = images.rows().map(<[Fmpz]>::to_vec).collect();
        Ok(())
    }

    /// The images for n = 1 … count, by T_{pn} = T_p·T_n − χ(p)·pᵏ⁻¹·T_{n/p}. Those of the primes
    /// must have been found.
    pub(super) fn table(&self, map: &PeriodMap, count: usize) -> IntegerMatrix {
        let (x, symbols) = (map.first_pivot(), &map.space.symbols);
        let mut table = IntegerMatrix::zero(count + 1, map.dimension());
        let mut known = vec![1];
        let write = |table: &mut IntegerMatrix, places: &[usize], rows: &IntegerMatrix| {
            for (&n, row) in places.iter().zip(rows.rows()) {
                table.row_mut(n).clone_from_slice(row);
            }
        };
        write(&mut table, &known, &map.values(&[x], |chain, &x| chain.add_symbol(x, 0)));
        let all = primes_in(2..count as u64 + 1);
        let (small, large) = all.split_at(all.partition_point(|&p| p * p <= count as u64));
        for (&p, image) in large.iter().zip(&self.0[small.len()..all.len()]) {
            table.row_mut(p as usize).clone_from_slice(image);
            known.push(p as usize);
        }
        for &prime in small.iter().rev() {
            let (p, action) = (prime as usize, map.action(&HeckeElement::prime(prime)));
            let norm = BigInt::from(p).pow(symbols.grading.weight - 1);
            let diamond = symbols.character(prime as i64).map(|phase| &map.rotation(phase) * &norm);
            let mut layer = known.clone();
            for exponent in 1..=count.ilog(p) {
                layer.retain(|&n| n * p <= count);
                let mut rows = &table.select_rows(&layer) * &action;
                if let Some(diamond) = diamond.as_ref().filter(|_| exponent > 1) {
                    let below: Vec<_> = layer.iter().map(|n| n / p).collect();
                    rows = &rows - &(&table.select_rows(&below) * diamond);
                }
                layer.iter_mut().for_each(|n| *n *= p);
                write(&mut table, &layer, &rows);
                known.extend(&layer);
            }
        }
        IntegerMatrix::from_rows(map.dimension(), table.rows().skip(1))
    }
}
