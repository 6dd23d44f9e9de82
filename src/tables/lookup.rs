//! Finding a curve among those of its level, by its label or by its equation.

use std::collections::HashSet;
use std::fmt;

use super::labels::lmfdb_label;
use crate::arith::primes::PRIMES_BELOW_100;
use crate::{ClassMember, Curve, Error, IsogenyClass, Level, Newform, Result};

/// An isogeny class, as far as its labels go.
pub(crate) trait Labelled {
    fn newform(&self) -> &Newform;

    /// In Cremona's order.
    fn curves(&self) -> Vec<&Curve>;

    fn optimal_place(&self) -> usize;

    /// Cremona's label of the curve at a place, and the LMFDB's.
    fn labels(&self, place: usize) -> [String; 2] {
        let (newform, curves) = (self.newform(), self.curves());
        let lmfdb = lmfdb_label(newform, curves.iter().copied(), curves[place]);
        [format!("{}{}", newform.class, place + 1), lmfdb]
    }
}

impl Labelled for IsogenyClass {
    fn newform(&self) -> &Newform {
        &self.newform
    }

    fn curves(&self) -> Vec<&Curve> {
        self.curves.iter().map(|member| &member.curve).collect()
    }

    fn optimal_place(&self) -> usize {
        self.curves.iter().position(|member| member.optimal).expect("a class has an optimal curve")
    }
}

/// The class of a reduced minimal model, among some of its conductor, and its place there.
pub(crate) fn locate_curve<'a, Class: Labelled>(
    classes: &'a [Class],
    curve: &Curve,
) -> Result<(&'a Class, usize)> {
    let place =
        |class: &'a Class| Some((class, class.curves().iter().position(|&own| own == curve)?));
    classes.iter().find_map(place).ok_or_else(|| {
        Error::Unproved(format!("{curve} was not found among the curves of its conductor"))
    })
}

/// The same, with its row.
pub(crate) fn find_curve<'a>(
    classes: &'a [IsogenyClass],
    curve: &Curve,
) -> Result<(&'a IsogenyClass, &'a ClassMember)> {
    locate_curve(classes, curve).map(|(class, place)| (class, &class.curves[place]))
}

/// Some classes of one level, by label or by a minimal model.
#[derive(Clone, Default)]
pub(crate) struct Selection {
    pub(crate) labels: Vec<Label>,
    pub(crate) curves: Vec<Curve>,
}

impl Selection {
    pub(crate) fn of_label(label: &Label) -> Self {
        Self { labels: vec![label.clone()], ..Self::default() }
    }

    pub(crate) fn of_curve(curve: &Curve) -> Self {
        Self { curves: vec![curve.clone()], ..Self::default() }
    }

    pub(crate) fn is_among(&self, classes: &[impl Labelled]) -> bool {
        self.labels.iter().all(|label| label.locate(classes).is_ok())
            && self.curves.iter().all(|curve| locate_curve(classes, curve).is_ok())
    }

    /// Which of all the newforms of the level are needed. A label that does not exist selects the first
    /// and the last, so that its error message can say which labels do.
    pub(super) fn among(&self, newforms: &[&Newform]) -> Vec<bool> {
        let traces: HashSet<_> =
            self.curves.iter().map(|curve| curve.traces(&PRIMES_BELOW_100)).collect();
        let mut is_needed: Vec<bool> =
            newforms.iter().map(|form| traces.contains(&form.ap)).collect();
        for label in &self.labels {
            let (wanted, places) = (label.class().to_string(), 0..newforms.len());
            let rank = |&i: &usize| (label.scheme(newforms[i]).len(), label.scheme(newforms[i]));
            let needed = match places.clone().find(|&i| *label.scheme(newforms[i]) == wanted) {
                None => [places.clone().min_by_key(rank), places.max_by_key(rank)],
                own => [own, None],
            };
            needed.into_iter().flatten().for_each(|i| is_needed[i] = true);
        }
        is_needed
    }
}

/// The label of a curve, or of a class, which then stands for its optimal curve.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Label {
    pub(crate) conductor: Level,
    /// Whether it is the LMFDB's, with a point after the conductor, rather than Cremona's.
    pub(crate) is_lmfdb: bool,
    pub(crate) letters: String,
    pub(crate) number: Option<u32>,
    /// The letters as they were written, if that was in Cremona's old scheme: A … Z, AA, BB, ….
    pub(crate) old_letters: Option<String>,
}

impl Label {
    /// Its class, among those of its conductor or its [`Selection`], and its place there.
    pub(crate) fn locate<'a, Class: Labelled>(
        &self,
        classes: &'a [Class],
    ) -> Result<(&'a Class, usize)> {
        let class_label = |class: &Class| self.scheme(class.newform()).clone();
        let wanted = self.class().to_string();
        let Some(class) = classes.iter().find(|class| class_label(class) == wanted) else {
            let owner = format!("conductor {}", self.conductor);
            return Err(self.missing(&owner, classes.iter().map(class_label).collect()));
        };
        let label = |place| class.labels(place)[usize::from(self.is_lmfdb)].clone();
        let labels: Vec<String> = (0..class.curves().len()).map(label).collect();
        let place = match self.number {
            None => Some(class.optimal_place()),
            Some(_) => labels.iter().position(|label| *label == self.to_string()),
        };
        Ok((class, place.ok_or_else(|| self.missing(&format!("class {wanted}"), labels))?))
    }

    /// Its reduced minimal model.
    pub(crate) fn curve(&self, classes: &[impl Labelled]) -> Result<Curve> {
        self.locate(classes).map(|(class, place)| class.curves()[place].clone())
    }

    fn class(&self) -> Self {
        Self { number: None, ..self.clone() }
    }

    /// The label of a newform's class, in the same scheme as this one.
    fn scheme<'a>(&self, newform: &'a Newform) -> &'a String {
        if self.is_lmfdb { &newform.lmfdb_class } else { &newform.class }
    }

    /// What the user should be told of how it was read.
    pub(crate) fn remark(&self) -> Option<String> {
        let old = Self { letters: self.old_letters.clone()?, ..self.clone() };
        Some(format!("{old} is read in Cremona's old scheme of capitals, as {self}"))
    }

    /// Whether it names this minimal model or its class. `classes` is as for [`Label::locate`].
    pub(crate) fn fits(&self, curve: &Curve, classes: &[impl Labelled]) -> Result<bool> {
        let (class, place) = self.locate(classes)?;
        Ok(match self.number {
            Some(_) => class.curves()[place] == curve,
            None => class.curves().contains(&curve),
        })
    }

    fn missing(&self, owner: &str, mut labels: Vec<String>) -> Error {
        labels.sort_by(|x, y| (x.len(), x).cmp(&(y.len(), y)));
        let present = match &labels[..] {
            [] => "no curves".into(),
            [only] => format!("only {only}"),
            [first, .., last] => format!("only {first} to {last}"),
        };
        Error::Input(format!("there is no curve {self}: {owner} has {present}"))
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}{}", self.conductor, if self.is_lmfdb { "." } else { "" }, self.letters)?;
        self.number.map_or(Ok(()), |number| write!(f, "{number}"))
    }
}
