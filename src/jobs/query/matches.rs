//! The curves that a query has found, which are read from the store as they are wanted.

use std::collections::BTreeSet;
use std::vec::IntoIter;

use rayon::prelude::*;

use crate::advice::Setting;
use crate::context::stream::Source;
use crate::jobs::classes::{line_caveat, rank_caveat};
use crate::points::generators::Effort;
use crate::store::catalogue::Catalogue;
use crate::store::index::Place;
use crate::tables::report::Needs;
use crate::{ClassMember, Columns, Context, CurveRow, Error, IsogenyClass, Level, Levels, Note};
use crate::{Result, Stream, TableFile};

/// So many curves are read at once, in parallel.
const CURVES_AT_ONCE: usize = 4096;

/// The answer to a [`QueryRequest`](crate::QueryRequest).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct QueryMatches {
    /// The number of curves that meet the conditions, whatever the offset and the limit.
    pub count: usize,
    /// The conductors that were searched.
    pub searched: Levels,
    /// Those that were asked for, and that the store lacks.
    pub not_stored: Levels,
    /// Those that were searched, and are from the filter.
    pub probable: Levels,
    /// Those with a curve whose Sha was needed, for a condition or the order, and is not stored.
    pub without_sha: Levels,
    pub(super) uses_sha: bool,
    pub(super) places: Vec<Place>,
    pub(super) digits: Option<u32>,
    pub(super) context: Context,
}

impl QueryMatches {
    /// A row for each curve. Generators and congruence numbers that the store lacks are null, and a last note
    /// names their levels.
    pub fn rows(self, columns: Columns) -> Stream<CurveRow> {
        columns
            .caveat()
            .filter(|_| !self.uses_sha)
            .into_iter()
            .for_each(|note| self.context.note(note));
        rows_at(self.places, columns, self.digits, &self.context)
    }

    /// The line of each curve in one of Cremona's files, which must be [of curves](TableFile::is_of_curves). It is
    /// empty if the curve has none.
    pub fn lines(self, file: TableFile) -> Result<Stream<String>> {
        if !file.is_of_curves() {
            return Err(Error::Input(format!(
                "a query gives curves, and the lines of {file} are not those"
            )));
        }
        let line = move |class: &IsogenyClass, member: &ClassMember| {
            let of_rank = rank_caveat(class).filter(|_| file.has_ranks());
            let has_line = member.mordell_weil.is_some() || !file.needs_generators();
            let of_line = line_caveat(file, member).filter(|_| has_line);
            (file.line(class, member), of_rank.into_iter().chain(of_line).collect())
        };
        Ok(Reading::stream(self.places, file.needs(), self.digits, line, &self.context))
    }
}

pub(super) fn rows_at(
    places: Vec<Place>,
    columns: Columns,
    digits: Option<u32>,
    context: &Context,
) -> Stream<CurveRow> {
    let needs = columns.needs();
    let row = move |class: &IsogenyClass, member: &ClassMember| {
        let mut row = columns.row_of(class, member, digits);
        let caveats = std::mem::take(&mut row.caveats);
        (row, caveats)
    };
    Reading::stream(places, needs, digits, row, context)
}

/// Makes the result for one curve, with what must be said of it.
type View<T> = dyn Fn(&IsogenyClass, &ClassMember) -> (T, Vec<Note>) + Send + Sync;

struct Reading<T> {
    places: IntoIter<Place>,
    needs: Needs,
    digits: Option<u32>,
    view: Box<View<T>>,
    ready: IntoIter<(T, Vec<Note>)>,
    /// The levels that lacked generators, and those that lacked congruence numbers.
    lacking: [BTreeSet<Level>; 2],
}

impl<T: Send + Sync + 'static> Reading<T> {
    fn stream(
        places: Vec<Place>,
        needs: Needs,
        digits: Option<u32>,
        view: impl Fn(&IsogenyClass, &ClassMember) -> (T, Vec<Note>) + Send + Sync + 'static,
        context: &Context,
    ) -> Stream<T> {
        context.meter().begin(places.len() as f64);
        let (places, view) = (places.into_iter(), Box::new(view));
        Stream::new(
            Self {
                places,
                needs,
                digits,
                view,
                ready: IntoIter::default(),
                lacking: Default::default(),
            },
            context,
        )
    }

    /// Each class is read once, and each level.
    fn read_more(&mut self, catalogue: &Catalogue) -> Result<()> {
        let places = Vec::from_iter(self.places.by_ref().take(CURVES_AT_ONCE));
        let first_of_class = |place: &Place| Place { curve: 0, ..*place };
        let wanted = Vec::from_iter(BTreeSet::from_iter(places.iter().map(first_of_class)));
        let levels = wanted
            .par_chunk_by(|a, b| a.level == b.level)
            .map(|places| catalogue.classes_at(places));
        let mut classes = Vec::from_iter(levels.collect::<Result<Vec<_>>>()?.into_iter().flatten());
        let complete = classes.par_iter_mut().map(|class| self.complete(class, catalogue));
        for (place, lacks) in wanted.iter().zip(complete.collect::<Result<Vec<_>>>()?) {
            self.lacking
                .iter_mut()
                .zip(lacks)
                .for_each(|(levels, lacks)| levels.extend(lacks.then_some(place.level)));
        }
        let view = |place: &Place| {
            let class = &classes[wanted.partition_point(|other| *other < first_of_class(place))];
            (self.view)(class, &class.curves[usize::from(place.curve)])
        };
        self.ready = places.par_iter().map(view).collect::<Vec<_>>().into_iter();
        Ok(())
    }

    /// Adds what is needed, and says which of the two stored kinds it lacks.
    fn complete(&self, class: &mut IsogenyClass, catalogue: &Catalogue) -> Result<[bool; 2]> {
        let lacks_points =
            self.needs.has(Needs::POINTS) && !catalogue.add_known_generators(class)?;
        class.add_extras(self.needs, Effort::within(None).time_limit)?;
        self.digits.into_iter().try_for_each(|digits| class.set_digits(digits, self.needs))?;
        Ok([
            lacks_points,
            self.needs.has(Needs::CONGRUENCE) && !catalogue.add_known_congruence_number(class)?,
        ])
    }

    fn note_what_was_lacking(&mut self, context: &Context) {
        let kinds = [
            ("generators, and so no regulator or Sha,", Setting::Generators.of(true)),
            ("congruence number", "that column".into()),
        ];
        for (levels, (kind, remedy)) in std::mem::take(&mut self.lacking).into_iter().zip(kinds) {
            if !levels.is_empty() {
                let levels = Levels::from_iter(levels).brief();
                context.note(Note::Warning(format!(
                    "some curves of conductor {levels} have no {kind} in the store: compute those levels with {remedy}"
                )));
            }
        }
    }
}

impl<T: Send + Sync + 'static> Source for Reading<T> {
    type Item = T;

    fn next(&mut self, context: &Context) -> Result<Option<T>> {
        if self.ready.len() == 0 && self.places.len() > 0 {
            context.install(|| self.read_more(context.catalogue_with_file()?))?;
            context.meter().advance(self.ready.len() as f64);
        }
        let Some((result, caveats)) = self.ready.next() else {
            self.note_what_was_lacking(context);
            return Ok(None);
        };
        caveats.into_iter().for_each(|note| context.note(note));
        Ok(Some(result))
    }
}
