//! The stored curves that meet some conditions.
//!
//! The index answers the `conditions`, and most kinds of `order`. Only the `matches` that are wanted are then read.

mod conditions;
pub(crate) mod matches;
mod order;

use std::ops::RangeInclusive;

use num_rational::BigRational;

use self::conditions::Conditions;
use self::matches::QueryMatches;
use self::order::Order;
use super::classes::other_digits;
use super::status::existing_store;
use crate::advice::Setting;
use crate::text::{counted, joined};
use crate::{Columns, Context, Levels, Note, Real, Result};

/// Asks for the curves in the context's store that meet every condition given. It computes no level, and seeks no
/// generators. This is `findcurves query`.
///
/// ```
/// use findcurves::{ClassesRequest, Context, Levels, QueryRequest};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("curves.db");
/// let context = Context::new().with_store(path);
/// ClassesRequest::new(Levels::range(1..=50)?).run(&context)?.try_for_each(|level| level.map(drop))?;
///
/// let mut request = QueryRequest::new();
/// request.rank = Some(1..=1);
/// let matches = request.run(&context)?;
/// assert_eq!((matches.count, matches.searched.to_string()), (2, "1..50".into()));
/// assert_eq!(matches.rows("label".parse()?).next().unwrap()?.values["label"], "37a1");
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct QueryRequest {
    /// The conductors; all that are stored, unless given.
    pub levels: Option<Levels>,
    /// The analytic rank.
    pub rank: Option<RangeInclusive<u64>>,
    /// The torsion subgroup, by the orders of at most two cyclic factors.
    pub torsion: Option<Vec<u32>>,
    /// The analytic order of Sha. In positive rank the store has it only with the generators.
    pub sha: Option<RangeInclusive<u64>>,
    /// The number of curves in the isogeny class.
    pub class_size: Option<RangeInclusive<u64>>,
    /// The least degree of a map from X₀(N).
    pub degree: Option<RangeInclusive<u64>>,
    /// The discriminant of the complex multiplication, or 0 for none.
    pub cm: Option<i64>,
    /// The j-invariant.
    pub j_invariant: Option<BigRational>,
    /// Take only the optimal curve of each class.
    pub optimal: bool,
    /// The key of a column of numbers, after a `-` to descend. Ties keep the order of the tables, and curves
    /// that lack the value come last.
    pub sort: Option<String>,
    /// Pass over so many curves.
    pub offset: usize,
    /// Give at most so many after those. The count is that of all.
    pub limit: Option<usize>,
    /// The significant digits of each real number, up to 10⁶.
    pub digits: u32,
}

impl Default for QueryRequest {
    fn default() -> Self {
        Self::new()
    }
}

impl QueryRequest {
    /// Every stored curve, in the order of the tables.
    pub fn new() -> Self {
        Self {
            levels: None,
            rank: None,
            torsion: None,
            sha: None,
            class_size: None,
            degree: None,
            cm: None,
            j_invariant: None,
            optimal: false,
            sort: None,
            offset: 0,
            limit: None,
            digits: Real::DEFAULT_DIGITS,
        }
    }

    /// The labels, model, rank, torsion and degree, and whatever else the conditions or the order name.
    pub fn usual_columns(&self) -> Result<Columns> {
        let named = [
            self.sha.as_ref().and(Some("sha")),
            self.class_size.as_ref().and(Some("class_size")),
            self.cm.and(Some("cm")),
            self.j_invariant.as_ref().and(Some("j_invariant")),
            Some(Order::new(self.sort.as_deref())?.key),
        ];
        let others = joined(named.into_iter().flatten(), ",");
        format!("label,lmfdb_label,conductor,ainvs,analytic_rank,torsion,degree,{others}").parse()
    }

    /// Searches the store. Notes say which levels were searched, and what they lacked.
    pub fn run(self, context: &Context) -> Result<QueryMatches> {
        let (conditions, order) = (Conditions::new(&self)?, Order::new(self.sort.as_deref())?);
        let (digits, catalogue) = (other_digits(self.digits)?, existing_store(context)?);
        let end = self.limit.map_or(usize::MAX, |limit| limit.saturating_add(self.offset));
        let uses_sha = self.sha.is_some() || order.key == "sha";
        let uses_rank = self.rank.is_some() || order.key == "analytic_rank";

        let (mut found, mut count, mut unproved_ranks) = (Vec::new(), 0, 0);
        let mut without_sha = Levels::default();
        let levels = self.levels.clone().unwrap_or_else(Levels::all);
        let covered = context.install(|| {
            catalogue.scan(&levels, context.meter(), |curve| {
                let verdict = conditions.verdict(curve);
                if uses_sha && curve.sha.is_none() && verdict != Some(false) {
                    without_sha.extend([curve.place.level]);
                }
                unproved_ranks += usize::from(uses_rank && conditions.turns_on_rank(curve));
                if verdict == Some(true) {
                    count += 1;
                    found.extend(order.candidate(curve, found.len(), end));
                }
            })
        })?;

        let stored = covered.levels.with_impossible_neighbours();
        let not_stored =
            self.levels.clone().unwrap_or_default().without(&stored).without_impossible_ranges();
        let mut matches = QueryMatches {
            count,
            searched: self.levels.map_or(stored, |asked| asked.without(&not_stored)),
            not_stored,
            probable: covered.probable,
            without_sha,
            uses_sha,
            places: Vec::new(),
            digits,
            context: context.clone(),
        };
        notes(&matches, unproved_ranks).for_each(|note| context.note(note));
        matches.places = order.first(found, end, context)?.into_iter().skip(self.offset).collect();
        Ok(matches)
    }
}

/// All that keeps an answer from being a theorem about every curve.
fn notes(matches: &QueryMatches, unproved_ranks: usize) -> impl Iterator<Item = Note> {
    let QueryMatches { searched, not_stored, probable, without_sha, uses_sha, .. } = matches;
    let of = |levels: &Levels, text: &str| {
        (!levels.is_empty()).then(|| Note::Warning(text.replace("{}", &levels.brief())))
    };
    let ranks = counted(unproved_ranks, "curve", "curves");
    let numerical = format!(
        "the answer rests on the analytic rank of {ranks}, which is numerical, and not proved"
    );
    let generators = Setting::Generators.of(true);
    [
        of(searched, "searched the stored conductors {}").map(|note| Note::Remark(note.to_string())),
        searched.is_empty().then(|| Note::Warning("no conductor was searched".into())),
        of(not_stored, "the conductors {} are not in the store, and were not searched"),
        of(probable, "the list of conductor {} is complete with high probability, and is not proved"),
        of(without_sha, &format!(
            "some curves of conductor {{}} have no Sha in the store, and could not be tested or sorted by it: \
             computing those levels with {generators} adds it"
        )),
        uses_sha.then(Columns::sha_caveat),
        (unproved_ranks > 0).then_some(Note::Warning(numerical)),
    ]
    .into_iter()
    .flatten()
}
