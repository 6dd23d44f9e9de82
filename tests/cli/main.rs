//! The `findcurves` binary, run as a user runs it.

mod bad_input;
mod claims;
mod clusters;
mod columns;
mod curve;
mod files;
mod filter;
mod formats;
mod generators;
mod help;
mod interruptions;
mod iwasawa;
mod limits;
mod manual;
mod newforms;
mod orbits;
mod pictures;
mod query;
mod sandbox;
mod store;
mod surfaces;
mod symbols;
