//! The Galois orbits of newforms of each level, without their periods.

use super::level_range::{Expectation, LevelRange};
use super::space::grading;
use crate::abelian::cost::require_room_for_a_character;
use crate::abelian::label::all_characters;
use crate::abelian::selection::{Choice, Scope};
use crate::abelian::summary::Details;
use crate::advice::Setting;
use crate::arith::primes::is_prime;
use crate::homology::manin::dimension::Grading;
use crate::input::parse::conrey_number;
use crate::resources::limits::require_count;
use crate::resources::meter::Meter;
use crate::store::catalogue::Catalogue;
use crate::tables::cost::Work;
use crate::{
    Context, Error, GaloisOrbit, Level, Levels, OrbitLabel, Result, SearchMethod, Shard, Stream,
};

/// The last levels of a range, which are tried for size before any is computed.
const TRIED_LEVELS: usize = 200;

/// Asks for the Galois orbits of newforms of any weight and character. This is `findcurves orbits`.
///
/// ```
#[doc = include_str!("../../examples/orbits.rs")]
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct OrbitsRequest {
    /// The levels.
    pub levels: Levels,
    /// Do only this part of them.
    pub shard: Option<Shard>,
    /// The weight, from 2 to 400.
    pub weight: i64,
    /// The Conrey number of the character. Unless it is 1, there must be just one level.
    pub character: u64,
    /// Give only the orbits of at most this dimension over ℚ, and all of those. Up to 6, in weight 2
    /// with trivial character, that reaches far larger levels than a whole space does.
    pub dimension: Option<usize>,
    /// How such small orbits are found. Unless it is `Auto`, stored levels are computed again.
    pub search: SearchMethod,
    /// If there are any, give just these orbits, in place of those of the levels, weight and character.
    pub labels: Vec<OrbitLabel>,
    /// Take every weight from `weight` up to this.
    pub last_weight: Option<i64>,
    /// In place of `character`, take one from each Galois orbit of characters.
    pub all_characters: bool,
    /// Give so many traces and coefficients, in any dimension.
    pub coefficients: Option<u32>,
    /// Give the characteristic polynomial of a_p at these primes.
    pub charpoly: Vec<u64>,
    /// Give complex multiplication, inner twists and the minimal twist.
    pub twists: bool,
}

/// The orbits of one level.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LevelOrbits {
    /// The level.
    pub level: Level,
    /// In the LMFDB's order, by weight and character first.
    pub orbits: Vec<GaloisOrbit>,
}

impl OrbitsRequest {
    /// Every orbit of weight 2 with trivial character.
    pub fn new(levels: impl Into<Levels>) -> Self {
        Self {
            levels: levels.into(),
            shard: None,
            weight: 2,
            character: 1,
            dimension: None,
            search: SearchMethod::Auto,
            labels: Vec::new(),
            last_weight: None,
            all_characters: false,
            coefficients: None,
            charpoly: Vec::new(),
            twists: false,
        }
    }

    /// For some levels, or for some labels, with perhaps a weight and the name of a character. Those
    /// must agree with a label. For levels, the name may be `all`.
    ///
    /// ```
    /// let request = findcurves::OrbitsRequest::named("389.2.a.b", None, None)?;
    /// let found = request.run(&findcurves::Context::new())?.next().unwrap()?;
    /// assert_eq!(found.orbits[0].dimension, 2);
    /// # Ok::<(), findcurves::Error>(())
    /// ```
    pub fn named(text: &str, weight: Option<i64>, character: Option<&str>) -> Result<Self> {
        let all_characters = character.is_some_and(|name| name.trim() == "all");
        let character = character.filter(|_| !all_characters);
        let labels = OrbitLabel::list(text, weight, character)?;
        if !labels.is_empty() {
            return Ok(Self { labels, ..Self::new(Levels::default()) });
        }
        let levels: Levels = text.parse()?;
        let named = character.zip(levels.iter().next());
        let character = named.map_or(Ok(1), |(name, level)| conrey_number(name, level))?;
        Ok(Self { weight: weight.unwrap_or(2), character, all_characters, ..Self::new(levels) })
    }

    /// A result for each level, ascending. They are computed in parallel, as memory allows.
    pub fn run(self, context: &Context) -> Result<Stream<LevelOrbits>> {
        self.coefficients
            .iter()
            .try_for_each(|&count| require_count(Setting::Coefficients, count, u32::MAX))?;
        if let Some(n) = self.charpoly.iter().find(|&&p| p > u64::from(u32::MAX) || !is_prime(p)) {
            return Err(Error::Input(format!(
                "a characteristic polynomial is for a prime below 2^32, and not for {n}"
            )));
        }
        let coefficients = self.coefficients.map(|count| count as usize);
        let details =
            Details { coefficients, charpolys: self.charpoly.clone(), twists: self.twists };
        self.at_each_level(context, move |catalogue, level, choices, meter| {
            let orbits = choices.iter().map(|choice| catalogue.orbits(choice, &details, meter));
            Ok(LevelOrbits { level, orbits: orbits.collect::<Result<Vec<_>>>()?.concat() })
        })
    }

    /// Runs a job on the orbits that are wanted of each space of a level.
    pub(super) fn at_each_level<T: Send + 'static>(
        mut self,
        context: &Context,
        job: impl Fn(&Catalogue, Level, Vec<Choice>, &dyn Meter) -> Result<T> + Send + Sync + 'static,
    ) -> Result<Stream<T>> {
        if self.dimension == Some(0) {
            return Err(Error::Input(format!("{} must be at least 1", Setting::Dimension)));
        }
        if self.search == SearchMethod::Filter {
            return Err(Error::Input(format!(
                "the filter finds rational newforms alone: use {}, or {}",
                Setting::NewformsJob,
                Setting::Search.of("auto")
            )));
        }
        if self.last_weight.is_some() && !self.labels.is_empty() {
            return Err(Error::Input(
                "a label has its own weight, so a range of weights is for levels".into(),
            ));
        }
        self.labels.sort_unstable();
        self.labels.dedup();
        let (weight, character, dimension) =
            match self.labels.iter().map(|label| (label.weight, label.character)).max() {
                Some((weight, character)) => {
                    self.levels = self.labels.iter().map(|label| label.level).collect();
                    (weight, character, Some(1))
                }
                None => {
                    self.require_spaces(context)?;
                    let dimension = self.dimension.filter(|_| !self.all_characters);
                    (self.last_weight.unwrap_or(self.weight), self.character, dimension)
                }
            };
        let work = match (Scope { dimension, search: self.search }).small(weight as u32, character)
        {
            Some(_) => Work::SmallOrbits(self.search),
            None => Work::WholeSpace(weight as u32),
        };

        // The stages of one space are shown only if it is alone.
        let tracker = context.tracker().filter(|_| self.levels.len() == 1);
        let levels = self.shard.map_or_else(|| self.levels.clone(), |shard| shard.of(&self.levels));
        let job = move |catalogue: &Catalogue, level| {
            let meter = tracker.as_ref().map_or(&() as _, |tracker| &**tracker as _);
            job(catalogue, level, self.choices(level)?, meter)
        };
        let expectation = Expectation { work, ..Expectation::default() };
        Ok(Stream::new(LevelRange::new(context, &levels, expectation, job)?, context))
    }

    /// Refuses the last level of a range, if its period maps would be too large.
    pub(super) fn require_maps(&self) -> Result<()> {
        let Some(level) = self.levels.iter().next_back().filter(|_| self.labels.is_empty()) else {
            return Ok(());
        };
        self.choices(level)?
            .iter()
            .try_for_each(|choice| choice.scope.require_room_for_maps(&choice.grading))
    }

    /// The labels must be in order.
    fn choices(&self, level: Level) -> Result<Vec<Choice>> {
        let scope = Scope { dimension: self.dimension, search: self.search };
        let choice = |weight, character, numbers| {
            Ok(Choice { grading: Grading::new(level, weight, character)?, scope, numbers })
        };
        if !self.labels.is_empty() {
            let spaces = self.labels.chunk_by(|a, b| {
                (a.level, a.weight, a.character) == (b.level, b.weight, b.character)
            });
            let of_space = |run: &[OrbitLabel]| {
                choice(
                    run[0].weight,
                    run[0].character,
                    Some(run.iter().map(|label| label.number).collect()),
                )
            };
            return spaces.filter(|run| run[0].level == level).map(of_space).collect();
        }
        let characters = match self.all_characters {
            true => require_room_for_a_character(level).and_then(|()| all_characters(level))?,
            false => vec![self.character],
        };
        let weights = self.weight..=self.last_weight.unwrap_or(self.weight);
        weights
            .flat_map(|weight| {
                characters.iter().map(move |&character| choice(weight, character, None))
            })
            .collect()
    }

    /// Refuses spaces that do not exist, or are too large.
    fn require_spaces(&self, context: &Context) -> Result<()> {
        if self.character != 1 && self.levels.len() > 1 {
            return Err(Error::Input(
                "a character belongs to one level, and several were given".into(),
            ));
        }
        if let Some(last) = self.last_weight.filter(|&last| last < self.weight) {
            return Err(Error::Input(format!(
                "the range of weights {}..{last} is empty",
                self.weight
            )));
        }
        let mut last = self.levels.iter().rev().take(TRIED_LEVELS).peekable();
        if let Some(&level) =
            last.peek().filter(|_| self.last_weight.is_none() && !self.all_characters)
        {
            grading(level, self.weight, self.character, context)?;
        }
        let require_room = |choice: &Choice| choice.scope.require_room(&choice.grading);
        context.install(|| {
            last.try_for_each(|level| self.choices(level)?.iter().try_for_each(require_room))
        })
    }
}
