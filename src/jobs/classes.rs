//! The isogeny classes of each level.

use std::time::Duration;

use super::incomplete::Incomplete;
use super::level_range::{Expectation, LevelRange, announce, levels_to_do};
use super::probable;
use crate::context::stream::Source;
use crate::picture::levels::{LevelsPicture, Part};
use crate::points::generators::Effort;
use crate::store::catalogue::{CLASSES, Catalogue};
use crate::symbols::l_value::require_digits;
use crate::tables::files::of_extras;
use crate::tables::level::Listed;
use crate::tables::report::Needs;
use crate::tables::route::Route;
use crate::text::joined;
use crate::{ClassMember, Columns, Completeness, CurveRow, Real};
use crate::{Context, Error, IsogenyClass, Level, Levels, Note, PeriodMethod, Plot, PointMethod};
use crate::{Result, SearchMethod, Shard, Stage, Stream, TableFile};

/// Asks for every elliptic curve of some conductors. This is `findcurves LEVELS`.
///
/// ```
#[doc = include_str!("../../examples/classes.rs")]
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ClassesRequest {
    /// The conductors.
    pub levels: Levels,
    /// Do only this part of them.
    pub shard: Option<Shard>,
    /// Also find generators, regulators and the analytic order of Sha.
    pub generators: bool,
    /// When to give up on the generators of a class, or the integral points of a curve: after ten minutes,
    /// unless given. Without it, the congruence numbers of a level may take a minute.
    pub time_limit: Option<Duration>,
    /// How generators are found. It implies `generators`. Unless it is `Auto`, stored ones are
    /// found again.
    pub points: Option<PointMethod>,
    /// How the newforms are found. Unless it is `Auto`, stored levels are computed again.
    pub search: SearchMethod,
    /// How periods are found. If it is given, stored levels are computed again.
    pub periods: Option<PeriodMethod>,
    /// Give an account of each level. Stored levels are computed again.
    pub explain: bool,
    /// Draw the counts and ranks, or the isogeny graph of a single level with one class.
    pub plot: Option<Plot>,
    /// Have `plot` show instead the mean a_p against p, for each rank.
    pub murmurations: bool,
    /// Also give a row of these for each curve. Generators are found if the columns need them.
    pub columns: Option<Columns>,
    /// Also find all that [`LevelClasses::lines_of`] needs for this file.
    pub file: Option<TableFile>,
    /// The significant digits of each real number, up to 10⁶. With `columns` or a `file`, the L-value has
    /// them only if it is among those.
    pub digits: u32,
}

/// The classes of one conductor.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LevelClasses {
    /// The conductor.
    pub level: Level,
    /// All its classes, in Cremona's order.
    pub classes: Vec<IsogenyClass>,
    /// The stages of the work, if they were asked for. A level that
    /// [cannot be a conductor](Level::can_be_conductor) has none.
    pub explanation: Vec<Stage>,
    /// One for each curve, if columns were asked for.
    pub rows: Vec<CurveRow>,
    /// How sure it is that there is no other class.
    pub level_complete: Completeness,
}

impl ClassesRequest {
    /// The curves of these conductors, without generators.
    pub fn new(levels: impl Into<Levels>) -> Self {
        Self {
            levels: levels.into(),
            shard: None,
            generators: false,
            time_limit: None,
            points: None,
            search: SearchMethod::Auto,
            periods: None,
            explain: false,
            plot: None,
            murmurations: false,
            columns: None,
            file: None,
            digits: Real::DEFAULT_DIGITS,
        }
    }

    /// Whether the curves will come with their generators.
    pub fn seeks_generators(&self) -> bool {
        self.generators || self.points.is_some() || self.needs().has(Needs::POINTS)
    }

    fn needs(&self) -> Needs {
        let wanted = self.columns.iter().map(Columns::needs).chain(self.file.map(TableFile::needs));
        wanted.reduce(Needs::and).unwrap_or(Needs::L_VALUE)
    }

    /// A result for each level, ascending. They are computed in parallel, as memory allows.
    pub fn run(self, context: &Context) -> Result<Stream<LevelClasses>> {
        if self.murmurations && self.plot.is_none() {
            return Err(Error::Input("the murmurations are a picture: name a file to plot".into()));
        }
        let (digits, needs) = (other_digits(self.digits)?, self.needs());
        let route = Route { search: self.search, periods: self.periods.unwrap_or_default() };
        let levels = levels_to_do(&self.levels, self.shard, route.work())?;
        let effort =
            Effort { method: self.points.unwrap_or_default(), ..Effort::within(self.time_limit) };
        let (for_extras, effort) = (effort.time_limit, self.seeks_generators().then_some(effort));
        let Self { time_limit, search, periods, explain, murmurations, columns, .. } = self;
        columns.iter().filter_map(Columns::caveat).for_each(|note| context.note(note));
        let is_afresh = explain || periods.is_some() || search != SearchMethod::Auto;
        let picture = self.plot.map(|plot| (plot, LevelsPicture::new(&levels, murmurations)));
        let prepare = picture.as_ref().map(|(_, picture)| picture.preparation());

        let job = move |catalogue: &Catalogue, level| {
            let mut explanation = catalogue.explanation(explain);
            let Listed { items: mut classes, completeness: level_complete } = match is_afresh {
                true => catalogue.compute(level, route, None, &mut explanation)?,
                false => catalogue.listed_classes(level, None)?,
            };
            if let Some(effort) = effort {
                catalogue.add_generators(&mut classes, effort)?;
            }
            let part = prepare.as_ref().map(|prepare| prepare(&classes));
            for class in &mut classes {
                class.add_extras(needs, for_extras)?;
                digits.into_iter().try_for_each(|digits| class.set_digits(digits, needs))?;
            }
            if needs.has(Needs::CONGRUENCE) {
                catalogue.add_congruence_numbers(&mut classes, time_limit)?;
            }
            let rows =
                columns.as_ref().map(|columns| columns.rows(&classes, digits)).unwrap_or_default();
            let explanation = explanation.into_stages();
            Ok((LevelClasses { level, classes, explanation, rows, level_complete }, part))
        };
        let is_plain = effort.is_none() && digits.is_none() && !needs.has(Needs::CONGRUENCE);
        let expectation = Expectation {
            work: route.work(),
            free_with: (!is_afresh && is_plain && !murmurations).then_some(CLASSES),
            result_bytes: if murmurations { LevelsPicture::PART_BYTES } else { 0 },
        };
        announce(context, &levels, &expectation)?;
        probable::note_on_request(context, search);
        let range = LevelRange::new(context, &levels, expectation, job)?;
        let incomplete = effort.map(|_| Incomplete::default());
        Ok(Stream::new(Classes { range, levels, search, picture, incomplete }, context))
    }
}

impl LevelClasses {
    /// The level's lines in one of the files of Cremona's tables. `intpts` and `galrep` have none unless they
    /// were the request's [`file`](ClassesRequest::file).
    pub fn lines_of(&self, file: TableFile) -> String {
        file.lines(self.level, &self.classes)
    }

    /// What those lines cannot say, and their reader should be told.
    pub fn caveats_of(&self, file: TableFile) -> Vec<Note> {
        let is_probable = self.level_complete == Completeness::Probable;
        let of_level = is_probable.then(|| probable::format_caveat(&self.level.into()));
        let of_ranks = self.classes.iter().filter(|_| file.has_ranks()).filter_map(rank_caveat);
        let members = self.classes.iter().flat_map(|class| &class.curves);
        let of_lines = members.filter_map(|member| line_caveat(file, member));
        of_level.into_iter().chain(of_ranks).chain(of_lines).collect()
    }
}

/// The digits, unless they are those that every record has already.
pub(super) fn other_digits(digits: u32) -> Result<Option<u32>> {
    require_digits(digits).map(|()| (digits != Real::DEFAULT_DIGITS).then_some(digits))
}

/// For a curve whose line in `intpts` or `galrep` is missing, or rests on its rank.
pub(super) fn line_caveat(file: TableFile, member: &ClassMember) -> Option<Note> {
    let (label, group) = (&member.label, member.mordell_weil.as_ref());
    let text = match file {
        TableFile::Intpts | TableFile::Galrep if of_extras(file, member).is_none() => {
            let notes = member.extras.iter().flat_map(|extras| &extras.notes);
            format!(
                "{label} has no line in {file}{}",
                joined(notes.map(|note| format!(". {note}")), "")
            )
        }
        TableFile::Intpts if !group?.is_rank_proved() => {
            format!(
                "the integral points of {label} rest on its rank, which is not proved; this format cannot say so"
            )
        }
        _ => return None,
    };
    Some(Note::Warning(text))
}

/// For output that has no way to mark a rank as numerical.
pub(super) fn rank_caveat(class: &IsogenyClass) -> Option<Note> {
    (!class.analytic_rank_proved).then(|| {
        Note::Warning(format!(
            "the analytic rank {} of {} is numerical, and not proved; this format cannot say so",
            class.analytic_rank, class.newform.class
        ))
    })
}

pub(super) fn update_index(context: &Context, levels: &Levels) -> Result<()> {
    context.install(|| context.catalogue().map(|catalogue| catalogue.update_index(levels)))
}

struct Classes {
    range: LevelRange<(LevelClasses, Option<Part>)>,
    levels: Levels,
    search: SearchMethod,
    picture: Option<(Plot, LevelsPicture)>,
    /// If generators are sought.
    incomplete: Option<Incomplete>,
}

impl Source for Classes {
    type Item = LevelClasses;

    fn next(&mut self, context: &Context) -> Result<Option<LevelClasses>> {
        let Some((found, part)) = self.range.next(context)? else {
            return update_index(context, &self.levels).map(|()| None);
        };
        probable::note_on_level(context, self.search, found.level, found.level_complete);
        if let Some(((_, picture), part)) = self.picture.as_mut().zip(part) {
            picture.add(&found.classes, part);
        }
        found.rows.iter().flat_map(|row| &row.caveats).for_each(|note| context.note(note.clone()));
        if let Some(incomplete) = &mut self.incomplete {
            for member in found.classes.iter().flat_map(|class| &class.curves) {
                incomplete.check(context, &member.label, member.mordell_weil.as_ref());
            }
        }
        Ok(Some(found))
    }

    fn finish(&mut self) -> Result<()> {
        self.picture.take().map_or(Ok(()), |(plot, picture)| plot.save(&picture.finish()))?;
        self.incomplete.iter().try_for_each(Incomplete::outcome)
    }
}
