//! The newforms that are congruent to a given one.

use crate::abelian::congruences::Comparand;
use crate::abelian::selection::Choice;
use crate::arith::character::Character;
use crate::homology::manin::dimension::Grading;
use crate::{Congruence, Context, Error, FormName, Level, Levels, OrbitsRequest, Result, Stream};

/// Asks which orbits of the same weight and character are congruent to a newform, and modulo which primes. This is
/// `findcurves congruences`.
///
/// ```
/// use findcurves::{CongruencesRequest, Context};
///
/// let found = CongruencesRequest::new("37a".parse()?).run(&Context::new())?.next().unwrap()?;
/// assert_eq!(found.congruences[0].primes, [2.into()]);
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CongruencesRequest {
    /// The newform.
    pub form: FormName,
    /// The levels of the others: its own, unless given.
    pub levels: Option<Levels>,
    /// Try only the orbits of at most this dimension. Up to 6, that reaches far larger levels.
    pub dimension: Option<usize>,
}

/// Those of one level.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LevelCongruences {
    /// The level.
    pub level: Level,
    /// In the LMFDB's order.
    pub congruences: Vec<Congruence>,
}

impl CongruencesRequest {
    /// All those of its own level.
    pub fn new(form: FormName) -> Self {
        Self { form, levels: None, dimension: None }
    }

    /// A result for each level, ascending. They are computed in parallel, as memory allows.
    pub fn run(self, context: &Context) -> Result<Stream<LevelCongruences>> {
        let (form, label, curve, (weight, character)) = match self.form {
            FormName::Orbit(label) => {
                let choice = label.choice()?;
                let (form, text) = context.install(|| Comparand::chosen(&choice))?;
                (form, Some(text), None, (label.weight, choice.grading.character))
            }
            FormName::Curve(name) => {
                let curve = name.minimal_model(context)?;
                let form = Comparand::of_curve(curve.clone(), &curve.local_data()?);
                let form = form.ok_or_else(|| {
                    Error::TooLarge("our limit for congruences is a conductor below 2^64".into())
                })?;
                (form, None, Some(curve), (2, Character::new(1, 1)?))
            }
        };
        let levels = self.levels.map_or_else(|| Level::new(form.level()).map(Levels::from), Ok)?;
        let orbits =
            OrbitsRequest { weight, dimension: self.dimension, ..OrbitsRequest::new(levels) };
        orbits.at_each_level(context, move |catalogue, level, choices, _| {
            let Some(number) = character.number_modulo(level.get()) else {
                return Ok(LevelCongruences { level, congruences: Vec::new() });
            };
            let choice =
                Choice { grading: Grading::new(level, weight, number)?, ..choices[0].clone() };
            let class = curve
                .as_ref()
                .filter(|_| level.get() == form.level())
                .map(|curve| catalogue.identify(curve, level));
            let own = class
                .transpose()?
                .map(|(class, _)| class.newform.lmfdb_class.replace('.', ".2.a."));
            let mut congruences = form.congruences(&choice, own.as_deref().or(label.as_deref()))?;
            let rational = congruences
                .iter()
                .filter(|found| choice.grading.is_of_curves() && found.dimension == 1);
            let classes =
                catalogue.classes_of_orbits(level, rational.map(|found| &found.label[..]))?;
            congruences
                .iter_mut()
                .zip(classes)
                .for_each(|(found, class)| found.class = Some(class.newform.class));
            Ok(LevelCongruences { level, congruences })
        })
    }
}
