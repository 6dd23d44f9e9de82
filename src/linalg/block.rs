//! The Hecke kernel: sparse maps applied to 16 or 32 vectors at once.

#![allow(unsafe_code, reason = "a vector kernel")]

use rayon::prelude::*;

use super::dense::Matrix;
use super::field::Field;
use super::lanes::{LANES, Lanes, Register, prefetch, vectorised};
use super::modulus::Modulus;
use super::sparse::{AHEAD, Extension, SparseRows, Term};
use crate::resources::threads;

/// The most vectors in a block. Their coordinates fill one cache line, so one miss fetches them all.
pub(crate) const WIDEST: usize = 2 * LANES;

/// Rows given to a thread at a time: some 20 µs of work.
const CHUNK: usize = 2048;

/// Up to `WIDEST` vectors modulo ℓ, stored coordinate by coordinate.
pub(crate) struct Block {
    storage: Vec<Lanes>,
    /// Where the coordinates start, on a cache line or a huge page.
    offset: usize,
    /// The registers in one coordinate: 1 or 2.
    width: usize,
    /// Room for an image, kept between steps.
    image: Vec<Lanes>,
    /// A second block for [`Block::replace`] to write into, kept between steps.
    spare: Option<Box<Self>>,
}

impl Block {
    pub(crate) fn zero(coordinates: usize, vectors: usize) -> Self {
        const HUGE_PAGE: usize = 2 << 20;
        assert!((1..=WIDEST).contains(&vectors));
        let width = vectors.div_ceil(LANES);
        let bytes = coordinates * width * size_of::<Lanes>();
        let alignment = if bytes >= HUGE_PAGE / 2 { HUGE_PAGE } else { 64 };
        let whole_pages = bytes.next_multiple_of(alignment);
        let mut storage =
            Vec::<Lanes>::with_capacity((whole_pages + alignment) / size_of::<Lanes>());
        let offset = storage.as_ptr().align_offset(alignment);
        #[cfg(target_os = "linux")]
        if alignment == HUGE_PAGE {
            // Random look-ups in small pages would often miss the TLB.
            // SAFETY: the range lies in the allocation, and the advice changes no contents.
            unsafe {
                libc::madvise(
                    storage.as_mut_ptr().add(offset).cast(),
                    whole_pages,
                    libc::MADV_HUGEPAGE,
                )
            };
        }
        storage.resize(offset + coordinates * width, Lanes::ZERO);
        Self { storage, offset, width, image: Vec::new(), spare: None }
    }

    pub(crate) fn lanes(&self) -> usize {
        self.width * LANES
    }

    pub(super) fn coordinates(&self) -> &[Lanes] {
        &self.storage[self.offset..]
    }

    /// The coordinates from `first` on.
    fn tail_mut(&mut self, first: usize) -> &mut [Lanes] {
        &mut self.storage[self.offset + first * self.width..]
    }

    /// Coordinates 1 to `count`, with a column for each vector.
    pub(crate) fn head(&self, count: usize) -> Matrix {
        Matrix::from_rows(self.lanes(), self.coordinates().chunks(self.width).skip(1).take(count))
    }

    /// The value of each linear form, with a column for each vector.
    pub(crate) fn evaluate(&self, modulus: Modulus, forms: &SparseRows) -> Matrix {
        let mut values = Matrix::zero(forms.len(), self.lanes());
        self.evaluate_into(modulus, forms, &mut values.vectors);
        values
    }

    fn evaluate_into(&self, modulus: Modulus, forms: &SparseRows, values: &mut [Lanes]) {
        let (input, width) = (self.coordinates(), self.width);
        assert!(forms.reach() < input.len() / width);
        in_chunks(&mut values[..forms.len() * width], width, |first, output| match width {
            1 => vectorised!(sum_rows::<1>(modulus, forms, first, input, output)),
            _ => vectorised!(sum_rows::<2>(modulus, forms, first, input, output)),
        });
    }

    /// Replaces the free coordinates by the values of `operator`'s rows.
    pub(crate) fn apply(&mut self, modulus: Modulus, operator: &SparseRows) {
        let mut image = std::mem::take(&mut self.image);
        image.resize(operator.len() * self.width, Lanes::ZERO);
        self.evaluate_into(modulus, operator, &mut image);
        let width = self.width;
        in_chunks(&mut self.tail_mut(1)[..image.len()], width, |first, piece| {
            piece.copy_from_slice(&image[first * width..][..piece.len()]);
        });
        self.image = image;
    }

    /// Has `write` fill new coordinates from the present ones, given the registers in each. It must
    /// leave coordinate 0 alone.
    pub(super) fn replace(&mut self, write: impl FnOnce(usize, &[Lanes], &mut [Lanes])) {
        let coordinates = self.coordinates().len() / self.width;
        let mut next =
            self.spare.take().unwrap_or_else(|| Box::new(Self::zero(coordinates, self.lanes())));
        write(self.width, self.coordinates(), next.tail_mut(0));
        std::mem::swap(self, &mut next);
        self.spare = Some(next);
    }

    /// Adds row i of `values` to the coordinate `places[i]`.
    pub(crate) fn add_at(&mut self, modulus: Modulus, places: &[usize], values: &Matrix) {
        assert_eq!(self.width, values.width());
        vectorised!(add_rows(modulus, self.tail_mut(0), places, values));
    }

    /// Replaces the vector v in each lane by keep·v + weight(lane)·operator(v), and extends it.
    pub(crate) fn mix(
        &mut self,
        field: &Field,
        extension: &Extension,
        operator: &SparseRows,
        keep: i16,
        weight: impl Fn(usize) -> i16,
    ) {
        let image = self.evaluate(field.modulus(), operator);
        let weights = Matrix::from_fn(1, self.lanes(), |_, lane| field.to_montgomery(weight(lane)));
        let keep = field.to_montgomery(keep);
        vectorised!(mix_rows(field.modulus(), self.tail_mut(1), keep, weights.row(0), &image));
        self.extend(field.modulus(), extension);
    }

    /// Fills in the other coordinates from the free ones.
    pub(crate) fn extend(&mut self, modulus: Modulus, extension: &Extension) {
        let (mut known, width) = (1 + extension.free(), self.width);
        let (mut terms, layers) = extension.layout();
        for &length in layers {
            let (input, rest) = self.tail_mut(0).split_at_mut(known * width);
            in_chunks(&mut rest[..length * width], width, |first, output| match width {
                1 => vectorised!(sum_pairs::<1>(modulus, &terms[2 * first..], input, output)),
                _ => vectorised!(sum_pairs::<2>(modulus, &terms[2 * first..], input, output)),
            });
            (known, terms) = (known + length, &terms[2 * length..]);
        }
    }
}

/// Calls `work` on pieces of the output, with the number of each piece's first row.
///
/// Threads that share a block fetch each other's rows at every step. So the work is not divided
/// among one or two threads, which can each take a block of their own.
fn in_chunks(output: &mut [Lanes], width: usize, work: impl Fn(usize, &mut [Lanes]) + Sync) {
    crate::resources::team::checkpoint();
    if output.len() <= CHUNK * width || threads::share() <= 2 {
        return work(0, output);
    }
    let rows = output.len() / width;
    let chunk = rows.div_ceil(rows.div_ceil(CHUNK).next_multiple_of(2));
    output.par_chunks_mut(chunk * width).enumerate().for_each(|(i, piece)| work(i * chunk, piece));
}

#[inline(always)]
fn add_rows<R: Register>(
    modulus: Modulus,
    coordinates: &mut [Lanes],
    places: &[usize],
    values: &Matrix,
) {
    for (i, &place) in places.iter().enumerate() {
        for (x, y) in coordinates[place * values.width()..].iter_mut().zip(values.row(i)) {
            modulus.reduce(R::load(x).plus(R::load(y))).store(x);
        }
    }
}

#[inline(always)]
fn mix_rows<R: Register>(
    modulus: Modulus,
    target: &mut [Lanes],
    keep: i16,
    weights: &[Lanes],
    image: &Matrix,
) {
    for ((x, y), weight) in target.iter_mut().zip(&image.vectors).zip(weights.iter().cycle()) {
        let added = modulus.montgomery_by_lane(R::load(y), R::load(weight));
        modulus.reduce(modulus.montgomery(R::load(x), keep).plus(added)).store(x);
    }
}

/// Adds up to four terms to a reduced sum, and reduces it. Prefetches `AHEAD` terms further on.
///
/// # Safety
/// Every term's index must be a coordinate of `input`, and `all` must go on `AHEAD` past `place`
/// and the terms there.
#[inline(always)]
unsafe fn accumulate<R: Register, const WIDTH: usize, const COUNT: usize>(
    modulus: Modulus,
    mut sum: [R; WIDTH],
    all: &[Term],
    place: usize,
    input: &[Lanes],
) -> [R; WIDTH] {
    static SIGNS: [Lanes; 2] = [Lanes([1; LANES]), Lanes([-1; LANES])];
    for i in place..place + COUNT {
        // SAFETY: by the caller's promise.
        let (term, later) = unsafe { (*all.get_unchecked(i), *all.get_unchecked(i + AHEAD)) };
        prefetch(input.as_ptr().wrapping_add(later.index() * WIDTH));
        let sign = R::load(&SIGNS[usize::from(term.is_negative())]);
        for (register, sum) in sum.iter_mut().enumerate() {
            // SAFETY: by the caller's promise.
            let value = R::load(unsafe { input.get_unchecked(term.index() * WIDTH + register) });
            *sum = sum.plus(value.low_product(sign));
        }
    }
    for sum in &mut sum {
        *sum = modulus.reduce(*sum);
    }
    sum
}

#[inline(always)]
fn store<R: Register, const WIDTH: usize>(sum: [R; WIDTH], output: &mut [Lanes; WIDTH]) {
    for (register, lanes) in sum.into_iter().zip(output) {
        register.store(lanes);
    }
}

/// Needs `forms.reach()` to be a coordinate of `input`.
#[inline(always)]
fn sum_rows<R: Register, const WIDTH: usize>(
    modulus: Modulus,
    forms: &SparseRows,
    first: usize,
    input: &[Lanes],
    output: &mut [Lanes],
) {
    let (terms, starts) = forms.layout();
    for (ends, output) in starts[first..].windows(2).zip(output.as_chunks_mut::<WIDTH>().0) {
        let (mut place, mut sum) = (ends[0], [R::splat(0); WIDTH]);
        while place + 4 <= ends[1] {
            // SAFETY: `evaluate_into` has checked the reach, and the terms are padded.
            sum = unsafe { accumulate::<R, WIDTH, 4>(modulus, sum, terms, place, input) };
            place += 4;
        }
        if place < ends[1] {
            // SAFETY: as above, and rows have even length.
            sum = unsafe { accumulate::<R, WIDTH, 2>(modulus, sum, terms, place, input) };
        }
        store(sum, output);
    }
}

/// Needs `input` to hold every layer before that of the pairs `terms`, which are padded.
#[inline(always)]
fn sum_pairs<R: Register, const WIDTH: usize>(
    modulus: Modulus,
    terms: &[Term],
    input: &[Lanes],
    output: &mut [Lanes],
) {
    let output = output.as_chunks_mut::<WIDTH>().0;
    assert!(2 * output.len() + AHEAD <= terms.len());
    for (i, output) in output.iter_mut().enumerate() {
        let zero = [R::splat(0); WIDTH];
        // SAFETY: `Extension::new` has checked that a layer reads only those before it.
        store(unsafe { accumulate::<R, WIDTH, 2>(modulus, zero, terms, 2 * i, input) }, output);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[test]
    fn the_vector_kernel_agrees_with_sums_of_integers() {
        // With many threads, even beside other tests, the rows are split among them.
        for threads in [1, 64] {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(compare_with_integers);
        }
    }

    fn compare_with_integers() {
        let field = Field::all().next().unwrap();
        let mut random = Random::new(6);
        let free = 50;
        for vectors in [LANES, WIDEST] {
            let values = Matrix::random(field, free, vectors, &mut random);
            let mut term = |bound: usize| {
                Term::new(random.below(bound as u64) as usize).negated_if(random.below(2) == 1)
            };
            let layer = (0..3 * CHUNK).map(|_| [term(free + 1), term(free + 1)]).collect();
            let extension = Extension::new(free, vec![layer]);
            let row = |i| (0..i % 40).map(|_| term(extension.len())).collect::<Vec<_>>();
            let forms: SparseRows = (0..CHUNK + 9).map(row).collect();

            let mut block = Block::zero(extension.len(), vectors);
            block.add_at(field.modulus(), &(1..=free).collect::<Vec<_>>(), &values);
            block.extend(field.modulus(), &extension);
            let fast = block.evaluate(field.modulus(), &forms);
            for lane in 0..vectors {
                let column: Vec<i32> = (0..free).map(|i| values[(i, lane)].into()).collect();
                let vector = extension.extend(&column).unwrap();
                for (i, exact) in forms.values_in(&vector).enumerate() {
                    assert_eq!(field.residue(exact as i32 - i32::from(fast[(i, lane)])), 0);
                }
            }
        }
    }
}
