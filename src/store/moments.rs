//! Overconvergent symbols in the store, so that later jobs on the same curve need not lift again.
//!
//! An entry is named by the curve, p, the sign and the digits, and lists each generator's moments
//! in hexadecimal, a line for each. Whoever loads one checks the Manin relations on it. The order of
//! the generators is part of the format: another presentation needs another kind of entry.

use rug::Integer;

use super::catalogue::Catalogue;
use super::entries::{Entry, Key};
use crate::analytic::form::CurveForm;
use crate::arith::primes::is_prime;
use crate::padic::overconvergent::distribution::Distribution;
use crate::padic::overconvergent::lift::Eigensymbol;
use crate::padic::overconvergent::request::{MomentStore, Parity, Request};
use crate::symbols::exact::ExactSymbols;
use crate::text::joined;
use crate::{Error, Level, Result};

/// The kind of entry that holds one lift.
pub(super) const MOMENTS: &str = "moments";

/// The key, less the digits at the end of its name.
fn stem(Request { form, p, parity, .. }: Request) -> Result<Key> {
    let name = format!("{} {p} {} ", form.curve, parity.sign());
    Ok(Key { name, ..Key::new(MOMENTS, Level::for_symbols(form.level)?) })
}

fn with_digits(stem: &Key, digits: usize) -> Key {
    Key { name: format!("{}{digits}", stem.name), ..stem.clone() }
}

fn encode(values: &[Distribution]) -> String {
    let line = |mu: &Distribution| joined(mu.iter().map(|moment| moment.to_string_radix(16)), " ");
    values.iter().map(|mu| line(mu) + "\n").collect()
}

pub(super) fn decode(text: &str) -> Option<Vec<Distribution>> {
    let moments =
        |line: &str| line.split(' ').map(|x| Integer::from_str_radix(x, 16).ok()).collect();
    text.lines().map(moments).collect()
}

impl MomentStore for Catalogue {
    fn load(&self, request: Request) -> Result<Option<Vec<Distribution>>> {
        let (Some(entries), stem) = (self.entries(), stem(request)?) else { return Ok(None) };
        let names = entries.names(MOMENTS, stem.level)?;
        let stored = names.iter().filter_map(|name| name.strip_prefix(&stem.name)?.parse().ok());
        let Some(digits) = stored.filter(|&digits| digits >= request.digits).min() else {
            return Ok(None);
        };
        Ok(match entries.read(&with_digits(&stem, digits))? {
            Entry::Sound(text) => decode(&text),
            _ => None,
        })
    }

    fn save(&self, request: Request, values: &[Distribution]) -> Result<()> {
        let key = with_digits(&stem(request)?, request.digits);
        self.keep(key, || encode(values)).map(drop)
    }
}

/// Makes the lift again, and compares. The Manin relations alone do not show a wrong last digit.
pub(super) fn recompute(fresh: &Catalogue, key: &Key, stored: &[Distribution]) -> Result<()> {
    let misnamed = || Error::Unproved("it has moments that belong to none of its curves".into());
    let [curve, p, sign, digits] = key.name.split(' ').collect::<Vec<_>>()[..] else {
        return Err(misnamed());
    };
    let mut members = fresh.classes(key.level)?.into_iter().flat_map(|class| class.curves);
    let member = members.find(|member| member.curve.to_string() == curve).ok_or_else(misnamed)?;
    let request = Request {
        form: &CurveForm::new(&member.curve)?,
        p: p.parse::<u32>().map_err(|_| misnamed())?.into(),
        parity: if sign == "1" { Parity::Plus } else { Parity::Minus },
        digits: stored.first().map_or(0, Vec::len),
    };
    let is_ordinary = is_prime(request.p) && member.curve.ap(request.p) % request.p as i64 != 0;
    if !is_ordinary || request.digits == 0 || digits != request.digits.to_string() {
        return Err(misnamed());
    }
    request.require_room(1)?;
    let symbols = ExactSymbols::new(request.form, fresh)?;
    Eigensymbol::new(request, &symbols, &Expected(stored), &()).map(drop)
}

/// Has nothing to load, and lets only these values be saved.
struct Expected<'a>(&'a [Distribution]);

impl MomentStore for Expected<'_> {
    fn save(&self, Request { p, .. }: Request, values: &[Distribution]) -> Result<()> {
        let wrong = || Error::Unproved(format!("its moments at {p} are wrong"));
        (values == self.0).then_some(()).ok_or_else(wrong)
    }
}
