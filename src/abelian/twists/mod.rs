//! Complex multiplication, inner twists and minimal twists, as the LMFDB defines them.
//!
//! `character` lists the twists that need trying, and `comparison` settles each.

mod character;
mod comparison;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::rc::Rc;

use serde::Serialize;

use self::character::{Local, Twist};
use self::comparison::Form;
use super::label::{conjugates, space_label};
use super::orbit::{Orbit, TRACES};
use super::selection::Scope;
use crate::arith::factor::totient;
use crate::arith::primes::primes_in;
use crate::homology::manin::dimension::Grading;
use crate::{Error, Result};

/// Another space is searched for a twist only if that should take at most so many seconds.
const PATIENCE: f64 = 30.0;

/// What is known of the twists of an orbit by Dirichlet characters.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct OrbitTwists {
    /// The discriminant of the field of its complex multiplication, or 0.
    pub cm: i64,
    /// The number of `inner_twists`.
    pub inner_twist_count: usize,
    /// The primitive characters, as in `13.12`, that twist a form of the orbit's character into a conjugate. The
    /// trivial one counts, and so does that of complex multiplication.
    pub inner_twists: Vec<String>,
    /// Whether no twist has a lower level. `None` if a space that had to be searched was too large.
    pub is_twist_minimal: Option<bool>,
    /// The first label among the twists of least level that have a minimal character; likewise.
    pub minimal_twist: Option<String>,
    /// Whether each twist that was found agrees up to Sturm's bound, exactly.
    pub twists_proved: bool,
}

/// The other spaces that have been searched, by their label and largest dimension.
#[derive(Default)]
pub(super) struct TwistSearch {
    spaces: BTreeMap<(String, Option<usize>), Vec<Rc<Form>>>,
    /// For the orbit in hand: whether every match is proved, and whether a space was passed over.
    is_proved: bool,
    is_complete: bool,
}

impl TwistSearch {
    pub(super) fn of(&mut self, orbit: &Orbit) -> Result<OrbitTwists> {
        let mut form = Rc::new(Form::new(orbit.clone()));
        self.is_proved = true;
        let (cm, mut names) = self.inner_twists(&form)?;
        names.sort_unstable();
        while let Some(lower) = self.lower_twist(&form)? {
            form = lower;
        }
        let is_lowered = form.orbit.label != orbit.label;
        Ok(OrbitTwists {
            cm,
            inner_twist_count: names.len(),
            inner_twists: names
                .iter()
                .map(|(modulus, number)| format!("{modulus}.{number}"))
                .collect(),
            is_twist_minimal: (is_lowered || self.is_complete).then_some(!is_lowered),
            minimal_twist: if self.is_complete { self.first_twist(&form)? } else { None },
            twists_proved: self.is_proved,
        })
    }

    /// With the discriminant of a self twist. Since χψ² is a conjugate of χ, the order of ψ divides twice χ's.
    fn inner_twists(&mut self, form: &Form) -> Result<(i64, Vec<(u64, u64)>)> {
        let (grading, system) = (form.orbit.grading(), &form.orbit.system);
        let (chi, mut parts) = (&grading.character, Local::all(grading));
        for choices in &mut parts {
            choices.retain(|local| (2 * chi.order()).is_multiple_of(local.characters[0].order()));
        }
        let (twists, mut cm, mut names) = (Twist::products(parts), 0, vec![(1, 1)]);
        for twist in &twists[1..] {
            let target = twist.space(grading.weight, Local::modulus)?.character.number();
            let is_inert = |&p: &u64| {
                twist
                    .turns(0, p)
                    .is_some_and(|turns| turns.iter().map(|x| x[0]).sum::<u64>() % 2 == 1)
            };
            let vanishes = |p: u64| system.scaled.row(p as usize - 1).iter().all(|c| c.is_zero());
            let may_be_self = twist.order(0) == 2
                && primes_in(2..TRACES as u64).into_iter().filter(is_inert).all(vanishes);
            // The twist by the inverse of χ is always the complex conjugate.
            if twist.order(1) == 1 && !may_be_self {
                names.push(twist.name());
            } else if conjugates(chi.number(), chi.order(), chi.modulus()).any(|n| n == target)
                && let Some(found) = form.twisted_to(form, [&twists[0], twist])?
            {
                names.push(twist.name());
                self.is_proved &= found.is_proved;
                cm = if found.is_same_root { twist.discriminant() } else { cm };
            }
        }
        Ok((cm, names))
    }

    /// A twist at one prime that has a lower level. If there is one, there is one whose level pᵘ there is least, and
    /// then its character has a conductor of pᵘ, or of at most the square root.
    fn lower_twist(&mut self, form: &Form) -> Result<Option<Rc<Form>>> {
        let (grading, mut tries) = (form.orbit.grading(), Vec::new());
        let parts = Local::all(grading);
        let identity = Twist(parts.iter().map(|choices| choices[0].clone()).collect());
        for (place, local) in
            parts.iter().enumerate().flat_map(|(i, all)| all.iter().map(move |local| (i, local)))
        {
            let (p, q, [psi, _, target]) = (local.p, local.modulus(), &local.characters);
            // At p², inertia acts through ψ, whose values are then quadratic over the Hecke field.
            let fits = q != p * p
                || (2 * form.orbit.dimension() as u64).is_multiple_of(totient(psi.order()));
            let powers = std::iter::successors(Some(target.conductor()), |power| Some(power * p));
            let is_least =
                |&power: &u64| power == target.conductor() || target.conductor().pow(2) <= power;
            for power in
                powers.take_while(|&power| power < q && local.reach() == q && fits).filter(is_least)
            {
                let mut twist = identity.clone();
                twist.0[place] = local.clone();
                let space = twist
                    .space(grading.weight, |at| if at.p == p { power } else { at.modulus() })?;
                tries.push((space, twist));
            }
        }
        tries.sort_by_key(|(space, _)| (space.character.order(), space.level));
        self.is_complete = true;
        for (space, twist) in &tries {
            if let Some(found) = self.find(form, space, &identity, &[twist])? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// For a form of least level. A character is minimal if no twist lowers its order or conductor at any prime.
    fn first_twist(&mut self, form: &Rc<Form>) -> Result<Option<String>> {
        let (grading, mut parts) = (form.orbit.grading(), Local::all(form.orbit.grading()));
        let identity = Twist(parts.iter().map(|choices| choices[0].clone()).collect());
        let size = |local: &Local| (local.characters[2].order(), local.characters[2].conductor());
        for choices in &mut parts {
            let least = choices.iter().map(size).min();
            choices.retain(|local| Some(size(local)) == least);
        }
        let (twists, mut spaces) = (Twist::products(parts), BTreeMap::new());
        if twists.iter().all(|twist| twist.order(0) == 1 || twist.order(1) == 1) {
            return Ok(Some(form.orbit.label.clone()));
        }
        for twist in &twists {
            let space = twist.space(grading.weight, Local::modulus)?;
            let label = space_label(&space)?;
            spaces.entry((label.len(), label)).or_insert((space, Vec::new())).1.push(twist);
        }
        let (_, (space, twists)) = spaces.pop_first().expect("some twist is least");
        match self.find(form, &space, &identity, &twists)? {
            None if self.is_complete => {
                Err(Error::Unproved(format!("a twist of {} is missing", form.orbit.label)))
            }
            found => Ok(found.map(|form| form.orbit.label.clone())),
        }
    }

    /// The first orbit of a space that one of these twists leads to.
    fn find(
        &mut self,
        form: &Form,
        space: &Grading,
        identity: &Twist,
        twists: &[&Twist],
    ) -> Result<Option<Rc<Form>>> {
        // A quadratic twist has the same field.
        let is_quadratic = twists.iter().all(|twist| twist.order(0) <= 2);
        let scope =
            Scope { dimension: is_quadratic.then(|| form.orbit.dimension()), ..Scope::WHOLE };
        let is_small = scope.small(space.weight, space.character.number()).is_some();
        let scope = if is_small { scope } else { Scope::WHOLE };
        let others = match self.spaces.entry((space_label(space)?, scope.dimension)) {
            _ if space.newforms() == 0 => return Ok(None),
            Entry::Occupied(known) => known.into_mut(),
            _ if !is_small
                && (scope.seconds(space) > PATIENCE || scope.require_room(space).is_err()) =>
            {
                self.is_complete = false;
                return Ok(None);
            }
            Entry::Vacant(new) => new.insert(
                scope
                    .orbits(space, TRACES, &())?
                    .into_iter()
                    .map(|orbit| Form::new(orbit).into())
                    .collect(),
            ),
        };
        for other in others
            .iter()
            .filter(|other| !is_quadratic || other.orbit.dimension() == form.orbit.dimension())
        {
            if other.orbit.label == form.orbit.label
                && twists.iter().any(|twist| twist.order(0) == 1)
            {
                return Ok(Some(other.clone()));
            }
            for twist in twists {
                if let Some(found) = form.twisted_to(other, [identity, twist])? {
                    self.is_proved &= found.is_proved;
                    return Ok(Some(other.clone()));
                }
            }
        }
        Ok(None)
    }
}
