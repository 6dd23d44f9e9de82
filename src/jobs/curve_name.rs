//! From the name of a curve to its minimal model, and to its modular symbols.

use crate::input::curve::Named;
use crate::symbols::{Engine, Symbols};
use crate::tables::lookup::{Label, Selection};
use crate::tables::report::Subject;
use crate::{Context, Curve, CurveName, Result};

impl CurveName {
    /// The reduced minimal model. A label takes its whole level, from the store if it is there.
    /// If another model was given, a note says so.
    ///
    /// ```
    /// use findcurves::{Context, CurveName};
    ///
    /// let name: CurveName = "37.a1".parse()?;
    /// assert_eq!(name.minimal_model(&Context::new())?.to_string(), "[0,0,1,-1,0]");
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn minimal_model(&self, context: &Context) -> Result<Curve> {
        context.install(|| match self.subject()? {
            Subject::Label(label) => {
                label.remark().into_iter().for_each(|remark| context.remark(remark));
                labelled_curve(&label, context)
            }
            Subject::Model(minimal, given) => {
                if given.is_some() {
                    context.remark(format!("{self} has the minimal model {minimal}"));
                }
                Ok(*minimal)
            }
        })
    }

    /// Refuses a singular model.
    pub(crate) fn subject(&self) -> Result<Subject> {
        match &self.0 {
            Named::Label(label) => Ok(Subject::Label(label.clone())),
            Named::Model(ainvs) => Subject::model(*ainvs.clone()),
        }
    }

    /// The modular symbols of the curve, or of its quadratic twist.
    pub(super) fn symbols<'a>(
        &self,
        twist: Option<i64>,
        engine: Engine,
        context: &'a Context,
    ) -> Result<Symbols<'a>> {
        let mut curve = self.minimal_model(context)?;
        if let Some(d) = twist {
            curve = curve.quadratic_twist(d)?;
        }
        context.catalogue()?.symbols(&curve, engine, context.meter())
    }
}

/// The curve that a label names. A note says if that is not proved.
fn labelled_curve(label: &Label, context: &Context) -> Result<Curve> {
    let (catalogue, level, selection) =
        (context.watched_catalogue()?, label.conductor, Selection::of_label(label));
    let (curve, caveats) = if catalogue.has_only_names(level) {
        let classes = catalogue.names(level, &selection)?;
        let (class, place) = label.locate(&classes)?;
        (class.curves[place].clone(), [class.newform.caveat(), class.caveat()])
    } else {
        let classes = catalogue.some_classes(level, &selection)?;
        let (class, place) = label.locate(&classes)?;
        (class.curves[place].curve.clone(), [class.newform.caveat(), None])
    };
    caveats.into_iter().flatten().for_each(|caveat| context.remark(caveat));
    Ok(curve)
}
