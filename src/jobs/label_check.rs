//! The labels of a list of curves, which are all checked before any curve is reported.

use std::collections::BTreeMap;

use super::level_range::{Expectation, LevelRange, levels_to_do};
use crate::advice::Setting;
use crate::input::file::Origin;
use crate::input::row::Row;
use crate::store::catalogue::{CLASSES, Catalogue};
use crate::store::reporter::Reporter;
use crate::tables::cost::Work;
use crate::tables::lookup::{Label, Labelled, Selection, locate_curve};
use crate::tables::report::Subject;
use crate::{Context, Error, Level, Result, Stream};

/// A label that is estimated to take longer than this says so.
const LONG_SECONDS: f64 = 4.0;

/// Each row with its subject. Refuses a singular model, and a label that does not exist or is not that
/// of its row's curve. The levels that this takes are left with the reporter. Above its search limit
/// only conductors are compared.
pub(super) fn checked_rows(
    rows: Vec<Row>,
    origin: &Origin,
    context: &Context,
    reporter: impl FnOnce(&Catalogue) -> Reporter,
) -> Result<(Vec<(Row, Subject)>, Reporter)> {
    let with_subject = |row: Row| {
        let subject = row.curve.subject().map_err(|error| origin.place(row.line, error))?;
        Ok((row, subject))
    };
    let rows: Vec<_> = context.install(|| rows.into_iter().map(with_subject).collect())?;
    // Only now is the store opened, so that a singular model leaves no file behind.
    let tracker = context.tracker().filter(|_| rows.len() == 1);
    let mut reporter = reporter(&context.catalogue()?.watched_by(tracker));

    let mut by_level: BTreeMap<Level, Vec<&(Row, Subject)>> = BTreeMap::new();
    for entry @ (row, subject) in &rows {
        let own = if let Subject::Label(label) = subject { Some(label) } else { None };
        let labels = || own.into_iter().chain(&row.labels);
        labels().filter_map(Label::remark).for_each(|remark| context.remark(remark));
        let Some(level) = labels().next().map(|label| label.conductor) else { continue };
        let placed = |error| origin.place(row.line, error);
        require_one_conductor(row, subject).map_err(placed)?;
        if let Some(label) = own.filter(|_| !by_level.contains_key(&level)) {
            announce_cost(label, &reporter, context).map_err(placed)?;
        }
        if own.is_some() || by_level.contains_key(&level) || reporter.searches(level.get()) {
            by_level.entry(level).or_default().push(entry);
        }
    }
    let (named, by_level): (BTreeMap<_, _>, BTreeMap<_, _>) =
        by_level.into_iter().partition(|&(level, _)| reporter.has_only_names(level));
    let levels = levels_to_do(&by_level.keys().copied().collect(), None, Work::default())?;
    for (level, rows) in named {
        context
            .install(|| require_fits(&rows, origin, reporter.names(level, &selection(&rows))?))?;
    }
    let expectation = Expectation { free_with: Some(CLASSES), ..Expectation::default() };
    let selections: BTreeMap<Level, Selection> =
        by_level.iter().map(|(&level, rows)| (level, selection(rows))).collect();
    let job =
        move |catalogue: &Catalogue, level| catalogue.some_classes(level, &selections[&level]);
    let range = LevelRange::new(context, &levels, expectation, job)?;
    for (classes, (level, rows)) in Stream::new(range, context).zip(by_level) {
        let classes = classes?;
        require_fits(&rows, origin, &classes)?;
        reporter.remember(level, classes);
    }
    Ok((rows, reporter))
}

/// Says what the level of a label will take, if that is long, and refuses it if that is too long.
fn announce_cost(label: &Label, reporter: &Reporter, context: &Context) -> Result<()> {
    let seconds = reporter.seconds_for(label.conductor);
    let cost = format!(
        "{label} needs its level searched, which takes about {seconds:.0} s or more of one core"
    );
    let advice = format!("the curve's equation is quicker, with {}", Setting::SearchLimit.of(0));
    if reporter.exceeds_time_limit(label.conductor) {
        let limit = Setting::TimeLimit;
        return Err(Error::TooLarge(format!("{cost}, and is over {limit}: {advice}")));
    }
    if seconds > LONG_SECONDS {
        context.remark(format!("{cost}; {advice}"));
    }
    Ok(())
}

/// The classes that these rows name in any way.
fn selection(rows: &[&(Row, Subject)]) -> Selection {
    let mut selection = Selection::default();
    for (row, subject) in rows {
        selection.labels.extend_from_slice(&row.labels);
        match subject {
            Subject::Label(label) => selection.labels.push(label.clone()),
            Subject::Model(curve, _) => selection.curves.push((**curve).clone()),
        }
    }
    selection
}

fn require_one_conductor(row: &Row, subject: &Subject) -> Result<()> {
    let conductor = match subject {
        Subject::Label(label) => label.conductor.get().into(),
        Subject::Model(curve, _) => curve.conductor()?,
    };
    match row.labels.iter().find(|label| conductor != label.conductor.get().into()) {
        Some(label) => Err(contradiction(label, row, &format!("has conductor {conductor}"))),
        None => Ok(()),
    }
}

fn require_fits(
    rows: &[&(Row, Subject)],
    origin: &Origin,
    classes: &[impl Labelled],
) -> Result<()> {
    rows.iter().try_for_each(|(row, subject)| {
        require_fit(row, subject, classes).map_err(|error| origin.place(row.line, error))
    })
}

fn require_fit(row: &Row, subject: &Subject, classes: &[impl Labelled]) -> Result<()> {
    let (class, place) = match subject {
        Subject::Label(label) => label.locate(classes)?,
        Subject::Model(curve, _) => locate_curve(classes, curve)?,
    };
    for label in &row.labels {
        if !label.fits(class.curves()[place], classes)? {
            let [own, lmfdb] = class.labels(place);
            return Err(contradiction(label, row, &format!("is {own} ({lmfdb})")));
        }
    }
    Ok(())
}

fn contradiction(label: &Label, row: &Row, truth: &str) -> Error {
    let curve = crate::input::text::quoted(&row.curve.to_string());
    Error::Input(format!("the label {label} contradicts the row's curve {curve}, which {truth}"))
}
