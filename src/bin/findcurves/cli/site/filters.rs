//! The fields of the search form, as a request of the library and as the words of the command.

use findcurves::parse::{bounds, integer, orders, rational};
use findcurves::{Error, QueryRequest, Result};

/// A box of the form.
pub(crate) struct Filter {
    pub(crate) name: &'static str,
    /// Its word in the glossary.
    pub(crate) term: &'static str,
    pub(crate) example: &'static str,
    set: fn(&mut QueryRequest, &str) -> Result<()>,
}

macro_rules! filters {
    ($($name:ident: $field:ident by $read:expr, $term:literal, $example:literal;)*) => {
        &[$(Filter {
            name: stringify!($name),
            term: $term,
            example: $example,
            set: |request, text| $read(text).map(|value| request.$field = Some(value)),
        },)*]
    };
}

pub(crate) const FILTERS: &[Filter] = filters! {
    conductor: levels by str::parse, "conductor", "11..1000";
    rank: rank by bounds, "analytic rank", "2 or 2..";
    torsion: torsion by orders, "torsion", "1 or 5 or 2,4";
    sha: sha by bounds, "Ш", "4 or 2..";
    class_size: class_size by bounds, "class size", "1 or 6..8";
    degree: degree by bounds, "modular degree", "1..100";
    cm: cm by integer, "complex multiplication", "-4, or 0: none";
    j_invariant: j_invariant by rational, "j-invariant", "-4096/11";
};

/// The orders that the index gives, so that no page has to read every curve.
pub(crate) const ORDERS: [(&str, &str); 6] = [
    ("conductor", "conductor"),
    ("analytic_rank", "analytic rank"),
    ("torsion_order", "order of torsion"),
    ("sha", "Ш"),
    ("class_size", "class size"),
    ("degree", "modular degree"),
];

/// The fields that were filled in.
#[derive(Clone)]
pub(crate) struct Filters(Vec<(String, String)>);

impl Filters {
    pub(crate) fn new(fields: &[(String, String)]) -> Self {
        let trimmed = fields.iter().map(|(name, value)| (name.clone(), value.trim().to_owned()));
        Self(trimmed.filter(|(_, value)| !value.is_empty()).collect())
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(own, _)| own == name).map(|(_, value)| &value[..])
    }

    /// With one field changed, or left out if the value is empty.
    pub(crate) fn with(&self, name: &str, value: &str) -> Self {
        let others = self.0.iter().filter(|(own, _)| own != name).cloned();
        Self::new(&Vec::from_iter(others.chain([(name.into(), value.into())])))
    }

    pub(crate) fn address(&self, path: &str) -> String {
        format!(
            "{path}?{}",
            form_urlencoded::Serializer::new(String::new()).extend_pairs(&self.0).finish()
        )
    }

    /// A field that would have no effect is refused, so that no answer is taken for that of another question.
    pub(crate) fn request(&self) -> Result<QueryRequest> {
        let mut request = QueryRequest::new();
        for (i, (name, value)) in self.0.iter().enumerate() {
            let is_quick =
                || ORDERS.iter().any(|(key, _)| *key == value.strip_prefix('-').unwrap_or(value));
            match (FILTERS.iter().find(|filter| filter.name == name), &name[..]) {
                _ if self.0[..i].iter().any(|(earlier, _)| earlier == name) => {
                    return Err(Error::Input(format!("the field `{name}` is given twice")));
                }
                (Some(filter), _) => (filter.set)(&mut request, value).map_err(|error| {
                    Error::Input(format!("the box for {}: {error}", filter.term))
                })?,
                (_, "optimal") if ["on", "yes", "true", "1"].contains(&&value[..]) => {
                    request.optimal = true
                }
                (_, "sort") if is_quick() => request.sort = Some(value.clone()),
                (_, "start") => request.offset = integer(value)?,
                _ => return Err(Error::Input(format!("a search takes no `{name}={value}`"))),
            }
        }
        Ok(request)
    }

    /// Those that give every page of it.
    pub(crate) fn words(&self) -> Vec<String> {
        let words = |(name, value): &(String, String)| match &name[..] {
            "conductor" => vec![value.clone()],
            "optimal" => vec!["--optimal".into()],
            "start" => Vec::new(),
            _ => vec![format!("--{}", name.replace('_', "-")), value.clone()],
        };
        ["query".into()].into_iter().chain(self.0.iter().flat_map(words)).collect()
    }
}
