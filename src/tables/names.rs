//! The labels of curves at a level that has room for its search, but not for their degrees.

use super::cost::{Work, has_room_to_peel};
use super::labels::{curve_order, label};
use super::lookup::Labelled;
use super::recognition::belongs_to;
use super::route::{FormsWith, Wanted, matched_curves};
use crate::analytic::form::CurveForm;
use crate::analytic::modular_degree::conjectural_optimal_curve;
use crate::newform::explanation::Explanation;
use crate::newform::method::ALWAYS_PROVED;
use crate::newform::search::known_newforms;
use crate::{Curve, Error, Level, Newform, Result, SearchMethod};

/// An isogeny class with its labels alone.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct NamedClass {
    pub(crate) newform: Newform,
    /// In Cremona's order, which starts at the optimal curve. If there are several, which that is
    /// rests on the conjectures of Manin and Stevens.
    pub(crate) curves: Vec<Curve>,
}

impl Labelled for NamedClass {
    fn newform(&self) -> &Newform {
        &self.newform
    }

    fn curves(&self) -> Vec<&Curve> {
        self.curves.iter().collect()
    }

    fn optimal_place(&self) -> usize {
        0
    }
}

impl NamedClass {
    fn new(newform: Newform, curve: &Curve) -> Result<Self> {
        let form = CurveForm::new(curve)?;
        let graph = form.isogeny_class()?;
        let order = curve_order(&graph, conjectural_optimal_curve(&form, &graph, &())?, &newform);
        Ok(Self { newform, curves: order.into_iter().map(|i| graph.curves[i].clone()).collect() })
    }

    /// What Cremona's numbers of its curves assume.
    pub(crate) fn caveat(&self) -> Option<String> {
        let class = &self.newform.class;
        (self.curves.len() > 1).then(|| {
            format!("Cremona's numbers within {class} assume the conjectures of Manin and Stevens.")
        })
    }
}

/// Whether a label at this level is looked up without the rest of its row.
pub(crate) fn has_only_names(level: Level) -> bool {
    level.get() > ALWAYS_PROVED
        && !has_room_to_peel(level)
        && Work::Newforms(SearchMethod::Auto).require_memory(level).is_ok()
}

/// The classes that are wanted. An equation needs no search if the level's newforms are known.
pub(crate) fn named_classes(
    wanted: Wanted,
    explanation: &mut Explanation,
) -> Result<Vec<NamedClass>> {
    let Wanted { level, search, database, selection } = wanted;
    let FormsWith { forms, found, completeness } = match selection
        .filter(|selection| selection.labels.is_empty())
        .zip(known_newforms(level, database, search)?)
    {
        Some((selection, (forms, completeness))) => {
            let own = |(i, form)| {
                let mut curves = selection.curves.iter();
                curves.find(|curve| belongs_to(curve, level, form)).map(|curve| (i, curve.clone()))
            };
            FormsWith {
                found: forms.iter().enumerate().filter_map(own).collect(),
                forms,
                completeness,
            }
        }
        None => searched(wanted, explanation)?,
    };
    let named = |(i, newform)| Some(NamedClass::new(newform, found.get(&i)?));
    label(level, completeness, &forms).into_iter().filter_map(named).collect()
}

fn searched(wanted: Wanted, explanation: &mut Explanation) -> Result<FormsWith<Curve>> {
    let (FormsWith { forms, found, completeness }, _) = matched_curves(wanted, explanation)?;
    let curves = found.into_iter().map(|(i, matched)| Some((i, matched?.curve)));
    let unrecognised = || {
        Error::Unproved(format!("the curve of a newform of level {} was not found", wanted.level))
    };
    Ok(FormsWith {
        forms,
        found: curves.collect::<Option<_>>().ok_or_else(unrecognised)?,
        completeness,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::newform::database::MemoryDatabase;
    use crate::tables::lookup::Selection;

    #[test]
    fn names_are_those_of_the_whole_rows() {
        let (level, database) = (Level::new(500_010).unwrap(), &MemoryDatabase::default());
        let classes = crate::curves(level.get()).unwrap();
        let named = |selection| {
            let wanted = Wanted { level, search: SearchMethod::Auto, database, selection };
            named_classes(wanted, &mut Explanation::new(false)).unwrap()
        };
        let all = named(None);
        assert_eq!(all.len(), classes.len());
        for (named, class) in all.iter().zip(&classes) {
            assert_eq!((&named.newform, named.curves()), (&class.newform, class.curves()));
        }
        let largest = all.iter().max_by_key(|class| class.curves.len()).unwrap();
        let selection = Selection::of_curve(&largest.curves[1]);
        assert_eq!(named(Some(&selection)), std::slice::from_ref(largest));
    }
}
