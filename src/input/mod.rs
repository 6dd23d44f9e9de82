//! Input as people type it: numbers, levels, curves, and files of curves.
//!
//! A formula goes from `text`, which undoes typesetting, through `token` and `expression` to a `number` or an
//! `equation`. A file goes through `decode` (or `workbook`) and `cells` to a `header` or a bare `row`; `layout`
//! chooses which, with what `headerless` can tell. `json` and `lmfdb` read their own kinds.
//! Whatever could be read in two ways is refused.

mod cells;
pub(crate) mod curve;
mod cusp;
mod decode;
mod equation;
mod expression;
pub(crate) mod file;
mod header;
mod headerless;
mod json;
mod layout;
mod levels;
pub(crate) mod list;
mod lmfdb;
mod number;
pub(crate) mod orbit_label;
pub mod parse;
pub(crate) mod row;
pub(crate) mod text;
mod token;
#[cfg(feature = "workbooks")]
mod workbook;
