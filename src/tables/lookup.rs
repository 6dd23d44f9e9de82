//! Finding a curve among those of its level, by its label or by its equation.

use std::collections::HashSet;
use std::fmt;

use crate::arith::primes::PRIMES_BELOW_100;
use crate::{ClassMember, Curve, Error, IsogenyClass, Level, Newform, Result};

/// Picks a reduced minimal model from classes of its conductor.
pub(crate) fn find_curve<'a>(
    classes: &'a [IsogenyClass],
    curve: &Curve,
) -> Result<(&'a IsogenyClass, &'a ClassMember)> {
    let mut members = classes.iter().flat_map(|class| class.curves.iter().map(move |m| (class, m)));
    members.find(|(_, member)| member.curve == *curve).ok_or_else(|| {
        Error::Unproved(format!("{curve} was not found among the curves of its conductor"))
    })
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

    pub(crate) fn is_among(&self, classes: &[IsogenyClass]) -> bool {
        self.labels.iter().all(|label| label.find(classes).is_ok())
            && self.curves.iter().all(|curve| find_curve(classes, curve).is_ok())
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
    /// Picks the curve from the classes of its conductor, or from its [`Selection`].
    pub(crate) fn find<'a>(
        &self,
        classes: &'a [IsogenyClass],
    ) -> Result<(&'a IsogenyClass, &'a ClassMember)> {
        let class_label = |class: &'a IsogenyClass| self.scheme(&class.newform);
        let label = |member: &'a ClassMember| {
            if self.is_lmfdb { &member.lmfdb_label } else { &member.label }
        };
        let wanted = self.class().to_string();
        let Some(class) = classes.iter().find(|class| *class_label(class) == wanted) else {
            let owner = format!("conductor {}", self.conductor);
            return Err(self.missing(&owner, classes.iter().map(class_label).collect()));
        };
        let member = match self.number {
            None => Some(class.optimal()),
            Some(_) => class.curves.iter().find(|member| *label(member) == self.to_string()),
        };
        let labels = || class.curves.iter().map(label).collect();
        Ok((class, member.ok_or_else(|| self.missing(&format!("class {wanted}"), labels()))?))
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

    /// Whether it names this minimal model or its class. `classes` is as for [`Label::find`].
    pub(crate) fn fits(&self, curve: &Curve, classes: &[IsogenyClass]) -> Result<bool> {
        let (class, member) = self.find(classes)?;
        Ok(match self.number {
            Some(_) => member.curve == *curve,
            None => class.curves.iter().any(|member| member.curve == *curve),
        })
    }

    fn missing(&self, owner: &str, mut labels: Vec<&String>) -> Error {
        labels.sort_by_key(|label| (label.len(), *label));
        let present = match labels[..] {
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
