//! The columns that a user chooses, and the row of a curve.

use std::str::FromStr;

use serde::Serialize;
use serde_json::{Map, Value};

use super::facts::Facts;
use super::table::{Column, TABLE};
use crate::input::text::quoted;
use crate::tables::report::Needs;
use crate::text::joined;
use crate::{ClassMember, Error, IsogenyClass, Note, Result};

/// A column that may rest on less than a proof, and the one that says whether it does.
const DOUBTS: [[&str; 2]; 4] = [
    ["analytic_rank", "analytic_rank_proved"],
    ["generators", "algebraic_rank_proved"],
    ["regulator", "algebraic_rank_proved"],
    ["integral_points", "algebraic_rank_proved"],
];

/// Some columns in some order. It is read from their keys, split by commas, or from `all`.
///
/// ```
/// let mut request = findcurves::ClassesRequest::new(findcurves::Level::new(37)?);
/// request.columns = Some("label,analytic_rank".parse()?);
/// let level = request.run(&findcurves::Context::new())?.next().unwrap()?;
/// assert_eq!(level.rows[0].values["analytic_rank"], 1);
/// # Ok::<(), findcurves::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Columns(Vec<&'static Column>);

/// The chosen values of one curve. It serialises as one object.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(transparent)]
pub struct CurveRow {
    /// By key, in the chosen order. One that was not found is null.
    pub values: Map<String, Value>,
    /// What the columns that were left out would have said.
    #[serde(skip)]
    pub(crate) caveats: Vec<Note>,
}

impl Columns {
    /// Every column that there is.
    pub fn all() -> Self {
        Self(TABLE.iter().collect())
    }

    /// Each of these, in order.
    pub fn iter(&self) -> impl Iterator<Item = &'static Column> {
        self.0.iter().copied()
    }

    pub(crate) fn needs(&self) -> Needs {
        self.iter().fold(Needs::EQUATION, |all, column| all.and(column.needs))
    }

    fn has(&self, key: &str) -> bool {
        self.iter().any(|column| column.key == key)
    }

    /// What is to be said once of all the rows.
    pub(crate) fn caveat(&self) -> Option<Note> {
        (self.has("sha") && !self.has("sha_is_analytic")).then(Self::sha_caveat)
    }

    pub(crate) fn sha_caveat() -> Note {
        Note::Remark("sha is the order that the Birch and Swinnerton-Dyer formula gives".into())
    }

    /// One for each curve of the classes.
    pub(crate) fn rows(&self, classes: &[IsogenyClass], digits: Option<u32>) -> Vec<CurveRow> {
        let members = classes.iter().flat_map(|class| class.curves.iter().map(move |m| (class, m)));
        members.map(|(class, member)| self.row_of(class, member, digits)).collect()
    }

    pub(crate) fn row_of(
        &self,
        class: &IsogenyClass,
        member: &ClassMember,
        digits: Option<u32>,
    ) -> CurveRow {
        self.row(&Facts { digits, ..Facts::of_member(Some(class), member) })
    }

    pub(crate) fn row(&self, facts: &Facts) -> CurveRow {
        let value = |key| named(key).ok().and_then(|column| (column.value)(facts));
        let curve = || joined(facts.curve, "");
        let mut caveats = Vec::new();
        for [key, flag] in DOUBTS.into_iter().filter(|[key, flag]| self.has(key) && !self.has(flag))
        {
            if value(flag) == Some(false.into()) && value(key).is_some() {
                caveats.push(Note::Warning(format!(
                    "{} has {flag} false, which bears on its {key}",
                    curve()
                )));
            }
        }
        if self.has("integral_points") && !self.has("given_ainvs") && value("given_ainvs").is_some()
        {
            caveats.push(Note::Warning(format!(
                "the integral points are those of the minimal model {}, and not of the one given",
                curve()
            )));
        }
        let notes = facts.notes().filter(|_| !self.has("notes"));
        caveats.extend(notes.map(|note| Note::Remark(format!("{}: {note}", curve()))));
        let entry =
            |column: &Column| (column.key.into(), (column.value)(facts).unwrap_or_default());
        CurveRow { values: self.iter().map(entry).collect(), caveats }
    }
}

impl FromStr for Columns {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut columns = Self(Vec::new());
        for key in text.to_lowercase().split([',', ' ']).filter(|key| !key.is_empty()) {
            for column in if key == "all" { Self::all().0 } else { vec![named(key)?] } {
                if !columns.has(column.key) {
                    columns.0.push(column);
                }
            }
        }
        let none = || Error::Input("no column is named: try label,ainvs or all".into());
        Some(columns).filter(|columns| !columns.0.is_empty()).ok_or_else(none)
    }
}

pub(crate) fn named(key: &str) -> Result<&'static Column> {
    TABLE.iter().find(|column| column.key == key).ok_or_else(|| {
        let keys = TABLE.iter().map(|column| column.key);
        let alike = keys.filter(|own| own.contains(key) || key.contains(own)).take(3);
        let others = joined(alike.chain(["all"]), ", or ");
        Error::Input(format!("there is no column {}: try {others}", quoted(key)))
    })
}
