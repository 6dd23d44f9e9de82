//! The JSON conventions: integers of any size are numbers, and rationals are strings.

use std::collections::BTreeMap;
use std::path::Path;

use num_bigint::BigInt;
use num_rational::BigRational;
use serde::{Serialize, Serializer};

/// For a field that holds big numbers, perhaps in lists or options:
/// `#[serde(serialize_with = "crate::json::exact")]`.
pub(crate) fn exact<T: Exact, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    value.json().serialize(serializer)
}

/// For a field that holds a path, which need not be Unicode.
pub(crate) fn path_text<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&path.to_string_lossy())
}

/// Serialises an object with these keys and values, in this order. A key marked `if_given` is left
/// out if its value is `None`.
macro_rules! object {
    ($serializer:ident, { $($key:ident $($if_given:ident)?: $value:expr,)* }) => {{
        use serde::ser::SerializeMap;
        let mut object = $serializer.serialize_map(None)?;
        $($crate::json::object!(@entry object, $key $($if_given)?, $value);)*
        object.end()
    }};
    (@entry $object:ident, $key:ident, $value:expr) => {
        $object.serialize_entry(stringify!($key), &$value)?
    };
    (@entry $object:ident, $key:ident if_given, $value:expr) => {
        if let Some(value) = &$value {
            $object.serialize_entry(stringify!($key), value)?
        }
    };
}
pub(crate) use object;

/// A value made of big numbers.
pub(crate) trait Exact {
    /// A view of it that serialises by the conventions.
    fn json(&self) -> impl Serialize;
}

impl Exact for BigInt {
    fn json(&self) -> impl Serialize {
        self.to_string().parse::<serde_json::Number>().expect("an integer is a JSON number")
    }
}

impl Exact for BigRational {
    fn json(&self) -> impl Serialize {
        self.to_string()
    }
}

impl<T: Exact> Exact for Option<T> {
    fn json(&self) -> impl Serialize {
        self.as_ref().map(T::json)
    }
}

impl<T: Exact> Exact for Vec<T> {
    fn json(&self) -> impl Serialize {
        self.iter().map(T::json).collect::<Vec<_>>()
    }
}

impl<Key: Ord + Serialize, T: Exact> Exact for BTreeMap<Key, T> {
    fn json(&self) -> impl Serialize {
        self.iter().map(|(key, value)| (key, value.json())).collect::<BTreeMap<_, _>>()
    }
}

impl<T: Exact, const N: usize> Exact for [T; N] {
    fn json(&self) -> impl Serialize {
        self.iter().map(T::json).collect::<Vec<_>>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn big_integers_keep_every_digit() {
        let big = vec![Some(-BigInt::from(10).pow(30) - 1), None::<BigInt>];
        let text = serde_json::to_string(&big.json()).unwrap();
        assert_eq!(text, "[-1000000000000000000000000000001,null]");
    }
}
