//! Elliptic curves over ℚ, and all that can be computed from an equation alone (Cremona, chapter III).
//!
//! Nothing here knows of modular forms. Read in this order:
//!
//! - `model`, `minimal` and `point`: equations, the minimal one, and the group law.
//! - `tate`, `local_data` and `root_number`: the bad primes. `point_count` and `coefficients`: the a_n.
//! - `lattice`: the periods. `recognition` goes back from rough periods to an equation.
//! - `isogeny` and `torsion`: the class. `mordell_weil`: the points of infinite order.
//! - `galois`: the images of Galois modulo primes. `twist` and `invariants`: the rest of what tables list.
//! - `genus_two`: models and Euler factors in that genus. It shares `binary_form` with the descents.

mod binary_form;
pub(crate) mod coefficients;
pub(crate) mod galois;
pub(crate) mod genus_two;
pub(crate) mod invariants;
pub(crate) mod isogeny;
pub(crate) mod lattice;
pub(crate) mod local_data;
mod minimal;
pub(crate) mod model;
pub(crate) mod mordell_weil;
pub(crate) mod point;
mod point_count;
pub(crate) mod quadratic;
pub(crate) mod recognition;
pub(crate) mod root_number;
mod tate;
pub(crate) mod torsion;
pub(crate) mod twist;
mod wild_fibre;
