//! `findcurves query`: the stored curves that meet some conditions.

use std::ops::RangeInclusive;

use findcurves::parse::{bounds, integer, orders, rational};
use findcurves::{BigRational, QueryRequest, Result};
use serde_json::json;

use crate::cli::output::format::Format;
use crate::cli::output::matches::{FORMATS, MatchWriter};
use crate::cli::session::{Run, Session};
use crate::cli::values::ColumnArguments;

/// Search the curves that the store has
///
/// It computes no level. Notes say which conductors were searched, and which lacked a value that was
/// asked for. R, S, K and D are a number or a range, as in 2, 2..4 or 4..
#[derive(clap::Args)]
#[command(after_help = "Examples:
  findcurves 1..100 --format count
  findcurves query --rank 1 --sort -degree --limit 5
  findcurves query 11..50 --torsion 2,4 --format allcurves
  findcurves query --sha 2.. --count")]
pub(crate) struct Arguments {
    /// Conductors, as in 11..1000 [default: all that are stored]
    levels: Vec<String>,
    /// The analytic rank
    #[arg(long, value_name = "R", value_parser = bounds)]
    rank: Option<RangeInclusive<u64>>,
    /// The torsion subgroup, by its cyclic factors: 1, 5 or 2,4
    #[arg(long, value_name = "ORDERS")]
    torsion: Option<String>,
    /// The analytic order of Sha. In positive rank the store has it only after --generators
    #[arg(long, value_name = "S", value_parser = bounds)]
    sha: Option<RangeInclusive<u64>>,
    /// The number of curves in the isogeny class
    #[arg(long, value_name = "K", value_parser = bounds)]
    class_size: Option<RangeInclusive<u64>>,
    /// The least degree of a map from X0(N)
    #[arg(long, value_name = "D", value_parser = bounds)]
    degree: Option<RangeInclusive<u64>>,
    /// The discriminant of the complex multiplication, or 0 for none
    #[arg(long, value_name = "DISCRIMINANT", value_parser = integer::<i64>)]
    cm: Option<i64>,
    /// The j-invariant, as an exact fraction
    #[arg(long, value_name = "J", value_parser = rational)]
    j_invariant: Option<BigRational>,
    /// Take only the optimal curve of each class
    #[arg(long)]
    optimal: bool,
    /// Sort by a column of numbers, or with -KEY downwards [default: as in the tables]
    #[arg(long, value_name = "KEY", allow_hyphen_values = true)]
    sort: Option<String>,
    /// Pass over the first K curves
    #[arg(long, value_name = "K", value_parser = integer::<usize>, default_value_t, hide_default_value = true)]
    offset: usize,
    /// Give at most K curves
    #[arg(long, value_name = "K", value_parser = integer::<usize>)]
    limit: Option<usize>,
    /// Give only the number of all the curves that meet the conditions
    #[arg(long)]
    count: bool,
    #[command(flatten)]
    row: ColumnArguments,
}

impl Run for Arguments {
    fn formats() -> &'static [Format] {
        FORMATS
    }

    fn run(&self, session: &Session) -> Result<()> {
        let mut request = QueryRequest::new();
        request.levels =
            (!self.levels.is_empty()).then(|| self.levels.join(" ").parse()).transpose()?;
        request.rank.clone_from(&self.rank);
        request.torsion = self.torsion.as_deref().map(orders).transpose()?;
        request.sha.clone_from(&self.sha);
        request.class_size.clone_from(&self.class_size);
        request.degree.clone_from(&self.degree);
        request.cm = self.cm;
        request.j_invariant.clone_from(&self.j_invariant);
        request.optimal = self.optimal;
        request.sort.clone_from(&self.sort);
        request.offset = self.offset;
        request.limit = self.limit;
        request.digits = self.row.digits.unwrap_or(request.digits);

        let Session { context, format, .. } = session;
        if *format == Format::Allbigsha {
            let (first, last) = request.sha.unwrap_or(0..=u64::MAX).into_inner();
            request.sha = Some(first.max(2)..=last);
        }
        if !self.count {
            return MatchWriter::new(request, self.row.columns.as_deref(), *format, context)?
                .write(|text| session.text(text));
        }
        (request.offset, request.limit) = (0, Some(0));
        let count = request.run(context)?.count;
        match format {
            Format::Json => session.json([json!({ "count": count })]),
            _ => session.text(&format!("{count}\n")),
        }
    }
}
