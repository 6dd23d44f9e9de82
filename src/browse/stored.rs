//! What the store has of a subject. `None` is for what it lacks, and an error for what does not exist.

use std::path::PathBuf;
use std::time::Duration;

use num_traits::ToPrimitive;

use super::Forms;
use crate::columns::facts::Facts;
use crate::curve::local_data::conductor;
use crate::input::curve::Named;
use crate::picture::graph::Graph;
use crate::picture::plot::Picture;
use crate::tables::level::Listed;
use crate::tables::lookup::locate_curve;
use crate::tables::report::Subject;
use crate::{
    Columns, Completeness, Context, Curve, CurveName, CurveRow, Error, GaloisOrbit, IsogenyClass,
    Level, Result,
};

/// A discriminant of so many bits is factored in a moment. A larger one is left to a task.
const QUICKLY_FACTORED: u64 = 128;
/// The time for the integral points of a stored class.
const MOMENT: Duration = Duration::from_millis(500);

/// Some orbits of one space, in the LMFDB's order.
#[derive(Debug, Clone)]
pub struct Orbits {
    /// The first ones, or all.
    pub orbits: Vec<GaloisOrbit>,
    /// If there may be others, they have a larger dimension than this.
    pub up_to_dimension: Option<usize>,
}

/// The path of the store, unless it is the usual one.
pub fn named_store(context: &Context) -> Option<PathBuf> {
    context
        .store_path()
        .ok()
        .filter(|path| Context::new().with_default_store().store_path().as_ref() != Ok(path))
}

/// A row for each curve of a conductor, and how sure it is that there is no other.
pub fn level(
    level: Level,
    columns: &Columns,
    context: &Context,
) -> Result<Option<(Vec<CurveRow>, Completeness)>> {
    let catalogue = context.catalogue_with_file()?;
    let Some(mut classes) = classes(level, context)? else { return Ok(None) };
    classes
        .items
        .iter_mut()
        .try_for_each(|class| catalogue.add_known_generators(class).map(drop))?;
    Ok(Some((columns.rows(&classes.items, None), classes.completeness)))
}

/// A row for each curve of the class of a curve.
pub fn class(
    name: &CurveName,
    columns: &Columns,
    context: &Context,
) -> Result<Option<Vec<CurveRow>>> {
    Ok(locate(name, context)?.map(|(class, _)| columns.rows(&[class], None)))
}

/// The isogeny graph of that class, as SVG.
pub fn graph(name: &CurveName, context: &Context) -> Result<Option<Vec<u8>>> {
    Ok(locate(name, context)?.map(|(class, _)| Picture::Graph(Graph::of_class(&class)).svg(false)))
}

/// The row of a curve.
pub fn curve(name: &CurveName, columns: &Columns, context: &Context) -> Result<Option<CurveRow>> {
    let Some((mut class, place)) = locate(name, context)? else { return Ok(None) };
    context.install(|| class.add_extras(columns.needs(), MOMENT))?;
    let given = match name.subject()? {
        Subject::Model(_, given) => given,
        Subject::Label(_) => None,
    };
    let facts = Facts::of_member(Some(&class), &class.curves[place]);
    Ok(Some(columns.row(&Facts { given_ainvs: given.as_deref(), ..facts })))
}

/// The orbits of a space, which include the one that is named, if any.
pub fn orbits(forms: &Forms, context: &Context) -> Result<Option<Orbits>> {
    let (space, label) = (forms.space().to_string(), forms.to_string());
    let stored = match forms.grading()? {
        Some(grading) if grading.newforms() == 0 => Some((Vec::new(), None)),
        _ => context.catalogue_with_file()?.stored_space(forms.level, &space)?,
    };
    let Some((orbits, up_to_dimension)) = stored else {
        return Ok(None);
    };
    if forms.orbit.is_none() || orbits.iter().any(|orbit| orbit.label == label) {
        return Ok(Some(Orbits { orbits, up_to_dimension }));
    }
    let end = orbits.last().map_or("has none".into(), |last| format!("ends at {}", last.label));
    match up_to_dimension {
        Some(_) => Ok(None),
        None => Err(Error::Input(format!("there is no orbit {label}: its space {end}"))),
    }
}

/// The list that a query would search, which may be a probable one at any level.
fn classes(level: Level, context: &Context) -> Result<Option<Listed<IsogenyClass>>> {
    for completeness in [Completeness::Proved, Completeness::Probable] {
        if let Some(items) = context.catalogue_with_file()?.read_classes(level, completeness)? {
            return Ok(Some(Listed { items, completeness }));
        }
    }
    Ok(None)
}

/// Its class, with any stored generators, and its place there.
fn locate(name: &CurveName, context: &Context) -> Result<Option<(IsogenyClass, usize)>> {
    if let Named::Model(ainvs) = &name.0
        && Curve::from_rational(*ainvs.clone())?.discriminant().bits() > QUICKLY_FACTORED
    {
        return Ok(None);
    }
    let (catalogue, subject) = (context.catalogue_with_file()?, name.subject()?);
    let level = match &subject {
        Subject::Label(label) => Some(label.conductor),
        Subject::Model(curve, _) => {
            conductor(&curve.local_data()?).to_u64().and_then(|n| Level::new(n).ok())
        }
    };
    let Some(classes) = level.map(|level| classes(level, context)).transpose()?.flatten() else {
        return Ok(None);
    };
    let (class, place) = match &subject {
        Subject::Label(label) => label.locate(&classes.items)?,
        Subject::Model(curve, _) => locate_curve(&classes.items, curve)?,
    };
    let mut class = class.clone();
    catalogue.add_known_generators(&mut class)?;
    Ok(Some((class, place)))
}
