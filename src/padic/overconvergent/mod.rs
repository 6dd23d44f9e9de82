//! Overconvergent modular symbols: the lift of an ordinary eigensymbol to distributions on ℤ_p
//! (Darmon and Pollack, *Efficient calculation of Stark–Heegner points*, §2).

mod distribution;
pub(crate) mod l_series;
pub(crate) mod lift;
mod manin;
#[cfg(test)]
mod tests;
