//! Results as text. `format` names the formats, `table` and `text` lay out any of them, and each other file
//! prints one kind of result. JSON comes from the library's own records.

pub(super) mod algebraic;
pub(super) mod classes;
pub(super) mod format;
pub(super) mod generators;
mod latex;
pub(super) mod matches;
pub(super) mod probable;
pub(super) mod report;
pub(super) mod rows;
pub(crate) mod script;
pub(super) mod table;
pub(super) mod text;
