//! Sixteen words side by side, and the few instructions on them, in AVX2 and in portable code.

#![allow(unsafe_code, reason = "a vector kernel")]

pub(crate) const LANES: usize = 16;

/// What one register holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[repr(C, align(32))]
pub(crate) struct Lanes(pub(crate) [i16; LANES]);

impl Lanes {
    pub(crate) const ZERO: Self = Self([0; LANES]);
}

/// Sixteen `i16` in a register. Sums and low products wrap.
pub(super) trait Register: Copy {
    fn load(lanes: &Lanes) -> Self;
    fn store(self, lanes: &mut Lanes);
    fn splat(x: i16) -> Self;
    /// The same from two equal words, which is quicker.
    fn splat_pair(pair: [i16; 2]) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn low_product(self, other: Self) -> Self;
    fn high_product(self, other: Self) -> Self;
    /// x/1024, with halves rounded up.
    fn over_1024(self) -> Self;
}

/// Starts fetching a cache line. Any address will do.
#[inline(always)]
pub(crate) fn prefetch<T>(_address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults, and every x86-64 has the instruction.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(_address.cast());
    }
}

/// The same, as far as the second cache. Many more lines can be on their way to that one.
#[inline(always)]
pub(crate) fn prefetch_early<T>(_address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: as above.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(_address.cast());
    }
}

/// Calls an inlined kernel, whose first type parameter is a [`Register`], with the best register
/// that this processor has.
macro_rules! vectorised {
    ($kernel:ident $(::<$parameter:tt>)? ($($argument:expr),* $(,)?)) => {
        match () {
            #[cfg(target_arch = "x86_64")]
            () if is_x86_feature_detected!("avx2") => {
                use crate::linalg::lanes::avx2::{Avx2, enabled, once};
                let kernel = once(
                    #[inline(always)]
                    || $kernel::<Avx2 $(, $parameter)?>($($argument),*),
                );
                #[allow(unsafe_code, reason = "a vector kernel")]
                // SAFETY: the processor has AVX2.
                unsafe { enabled(kernel) }
            }
            () => $kernel::<crate::linalg::lanes::Lanes $(, $parameter)?>($($argument),*),
        }
    };
}
pub(super) use vectorised;

impl Lanes {
    #[inline(always)]
    fn zip(mut self, other: Self, operation: impl Fn(i16, i16) -> i16) -> Self {
        for lane in 0..LANES {
            self.0[lane] = operation(self.0[lane], other.0[lane]);
        }
        self
    }
}

impl Register for Lanes {
    #[inline(always)]
    fn load(lanes: &Lanes) -> Self {
        *lanes
    }

    #[inline(always)]
    fn store(self, lanes: &mut Lanes) {
        *lanes = self;
        // Keeps the compiler vectorising across the lanes, and not across the loop around them.
        std::hint::black_box(());
    }

    #[inline(always)]
    fn splat(x: i16) -> Self {
        Self([x; LANES])
    }

    #[inline(always)]
    fn splat_pair(pair: [i16; 2]) -> Self {
        Self::splat(pair[0])
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.zip(other, i16::wrapping_add)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.zip(other, i16::wrapping_sub)
    }

    #[inline(always)]
    fn low_product(self, other: Self) -> Self {
        self.zip(other, i16::wrapping_mul)
    }

    #[inline(always)]
    fn high_product(self, other: Self) -> Self {
        self.zip(other, |x, y| (i32::from(x).wrapping_mul(y.into()) >> 16) as i16)
    }

    #[inline(always)]
    fn over_1024(self) -> Self {
        self.zip(self, |x, _| (x >> 9).wrapping_add(1) >> 1)
    }
}

#[cfg(target_arch = "x86_64")]
pub(super) mod avx2 {
    use std::arch::x86_64::*;

    use super::{Lanes, Register};

    /// Only for code that runs once AVX2 has been detected.
    #[derive(Clone, Copy)]
    pub(in crate::linalg) struct Avx2(pub(in crate::linalg) __m256i);

    /// Makes a closure `FnOnce` and nothing more. Any other kind is called through a shim, which the
    /// compiler may leave without AVX2: each instruction then becomes a call, ten times as slow.
    #[inline(always)]
    pub(in crate::linalg) fn once<T, F: FnOnce() -> T>(kernel: F) -> F {
        kernel
    }

    /// Gives an inlined closure the use of AVX2.
    #[target_feature(enable = "avx2")]
    pub(in crate::linalg) fn enabled<T>(kernel: impl FnOnce() -> T) -> T {
        kernel()
    }

    macro_rules! binary {
        ($($method:ident => $instruction:ident),*) => {$(
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                // SAFETY: the type is used only where AVX2 has been detected.
                Self(unsafe { $instruction(self.0, other.0) })
            }
        )*};
    }

    impl Register for Avx2 {
        #[inline(always)]
        fn load(lanes: &Lanes) -> Self {
            // SAFETY: both types are 32 plain bytes.
            Self(unsafe { std::mem::transmute::<Lanes, __m256i>(*lanes) })
        }

        #[inline(always)]
        fn store(self, lanes: &mut Lanes) {
            // SAFETY: both types are 32 plain bytes.
            *lanes = unsafe { std::mem::transmute::<__m256i, Lanes>(self.0) };
        }

        #[inline(always)]
        fn splat(x: i16) -> Self {
            // SAFETY: the type is used only where AVX2 has been detected.
            Self(unsafe { _mm256_set1_epi16(x) })
        }

        #[inline(always)]
        fn splat_pair(pair: [i16; 2]) -> Self {
            // SAFETY: both types are 4 plain bytes, and AVX2 has been detected.
            Self(unsafe { _mm256_set1_epi32(std::mem::transmute::<[i16; 2], i32>(pair)) })
        }

        binary!(
            plus => _mm256_add_epi16,
            minus => _mm256_sub_epi16,
            low_product => _mm256_mullo_epi16,
            high_product => _mm256_mulhi_epi16
        );

        #[inline(always)]
        fn over_1024(self) -> Self {
            // SAFETY: the type is used only where AVX2 has been detected.
            Self(unsafe { _mm256_mulhrs_epi16(self.0, Self::splat(32).0) })
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::random::Random;

    #[inline(always)]
    fn every_operation<R: Register>(x: &Lanes, y: &Lanes) -> [Lanes; 6] {
        let (first, x, y) = (x.0[0], R::load(x), R::load(y));
        let results = [
            x.plus(y),
            x.minus(y),
            x.low_product(y),
            x.high_product(y),
            x.over_1024(),
            R::splat(first),
        ];
        let mut stored = [Lanes::ZERO; 6];
        for (result, lanes) in results.into_iter().zip(&mut stored) {
            result.store(lanes);
        }
        stored
    }

    #[test]
    fn the_chosen_instructions_agree_with_the_portable_ones() {
        let mut random = Random::new(8);
        for first in (i16::MIN..i16::MAX).step_by(LANES) {
            let x = Lanes(std::array::from_fn(|lane| first + lane as i16));
            let y = Lanes(std::array::from_fn(|_| random.below(1 << 16) as i16));
            assert_eq!(vectorised!(every_operation(&x, &y)), every_operation::<Lanes>(&x, &y));
        }
    }
}
