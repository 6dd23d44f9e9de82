//! The parts of pages: the frame of a `page`, `math`, tables of `curves`, and the offer of `work`.

pub(super) mod curves;
pub(super) mod math;
pub(super) mod page;
pub(super) mod work;
