//! Levels and curves on demand: read from the store if there is one, and otherwise computed.

use std::path::Path;
use std::sync::Arc;

use rayon::ThreadPool;

use super::encoding::{decode_classes, decode_newforms, encode_classes, encode_newforms};
use super::entries::{Entries, Entry, Key};
use crate::advice::Setting;
use crate::newform::database::{MemoryDatabase, OldformDatabase};
use crate::newform::eigenvalues::Eigenvalues;
use crate::newform::explanation::Explanation;
use crate::resources::machine;
use crate::resources::meter::Meter;
use crate::resources::team::checkpoint;
use crate::symbols::{Engine, Symbols};
use crate::tables::cost::Work;
use crate::tables::level as pipeline;
use crate::tables::level_set::Levels;
use crate::tables::lookup::{Label, Selection, find_curve};
use crate::tables::range::{Budget, InOrder};
use crate::tables::route::Route;
use crate::{ClassMember, Curve, Error, IsogenyClass, Level, Newform, Result, SearchMethod};

/// The kind of entry that holds all the isogeny classes of a level.
pub(crate) const CLASSES: &str = "classes";
/// The kind of entry that holds the eigenvalues of all the rational newforms of a level.
pub(crate) const NEWFORMS: &str = "newforms";

/// The part of the memory that levels running together may take, since their needs are estimates.
const MEMORY_SHARE: f64 = 0.8;

/// Below this a whole level takes little longer than one class of it.
const SMALL_LEVELS: u64 = 20_000;

/// A cheap handle, shared by its clones. The default one has no file.
#[derive(Clone, Default)]
pub(crate) struct Catalogue {
    entries: Option<Arc<Entries>>,
    /// Holds the oldforms when there is no writable store.
    memory: Arc<MemoryDatabase>,
}

impl Catalogue {
    /// With the store at `path`, which is made if need be.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        Ok(Self { entries: Some(Arc::new(Entries::open(path)?)), ..Self::default() })
    }

    /// The store's file, if there is one.
    pub(crate) fn entries(&self) -> Option<&Entries> {
        self.entries.as_deref()
    }

    /// The same, where there must be one.
    pub(crate) fn file(&self) -> Result<&Entries> {
        self.entries().ok_or_else(|| Error::Storage("the store could not be opened".into()))
    }

    /// The isogeny classes of a level, in Cremona's order.
    pub(crate) fn classes(&self, level: Level) -> Result<Vec<IsogenyClass>> {
        match self.stored_classes(level)? {
            Some(classes) => Ok(classes),
            None => self.compute(level, Route::default(), None, &mut Explanation::new(false)),
        }
    }

    /// At least the selected classes of a level. Those of a large level are computed alone, and not stored.
    pub(crate) fn some_classes(
        &self,
        level: Level,
        selection: &Selection,
    ) -> Result<Vec<IsogenyClass>> {
        let selection = (level.get() >= SMALL_LEVELS).then_some(selection);
        match self.stored_classes(level)? {
            Some(classes) => Ok(classes),
            None => self.compute(level, Route::default(), selection, &mut Explanation::new(false)),
        }
    }

    /// The classes of a level, if that takes no work.
    pub(crate) fn stored_classes(&self, level: Level) -> Result<Option<Vec<IsogenyClass>>> {
        if !level.can_be_conductor() {
            return Ok(Some(Vec::new()));
        }
        self.recall(&Key::new(CLASSES, level), |text| decode_classes(level, text))
    }

    /// Computes a level, or at least the selected classes, whether or not it is stored. A whole level is
    /// stored if it was not.
    pub(crate) fn compute(
        &self,
        level: Level,
        route: Route,
        selection: Option<&Selection>,
        explanation: &mut Explanation,
    ) -> Result<Vec<IsogenyClass>> {
        if !level.can_be_conductor() {
            return Ok(Vec::new());
        }
        let (classes, is_whole) =
            pipeline::isogeny_classes(level, self, route, selection, explanation)?;
        if is_whole {
            self.keep(Key::new(CLASSES, level), || encode_classes(&classes))?;
        }
        Ok(classes)
    }

    /// The rational newforms of a level, each with a₁ … a_B for B = `coefficients`.
    pub(crate) fn newforms(
        &self,
        level: Level,
        search: SearchMethod,
        coefficients: usize,
    ) -> Result<Vec<(Newform, Vec<i32>)>> {
        if !level.can_be_conductor() {
            return Ok(Vec::new());
        }
        pipeline::newforms(level, self, search, coefficients)
    }

    /// The curve that a label names, with its class.
    pub(crate) fn find(&self, label: &Label) -> Result<(IsogenyClass, ClassMember)> {
        let classes = self.some_classes(label.conductor, &Selection::of_label(label))?;
        label.find(&classes).map(|(class, member)| (class.clone(), member.clone()))
    }

    /// The row of the tables for a reduced minimal model of this conductor, with its class.
    pub(crate) fn identify(
        &self,
        curve: &Curve,
        conductor: Level,
    ) -> Result<(IsogenyClass, ClassMember)> {
        let classes = self.some_classes(conductor, &Selection::of_curve(curve))?;
        find_curve(&classes, curve).map(|(class, member)| (class.clone(), member.clone()))
    }

    /// The modular symbols of a minimal model. A stored level proves its Manin constant.
    pub(crate) fn symbols<'a>(
        &'a self,
        curve: &Curve,
        engine: Engine,
        meter: &'a dyn Meter,
    ) -> Result<Symbols<'a>> {
        let mut symbols = Symbols::new(curve, engine, self, meter)?;
        symbols.consult(|form| {
            let Ok(level) = Level::new(form.level) else { return Ok(false) };
            let Some(classes) = self.stored_classes(level)? else { return Ok(false) };
            Ok(find_curve(&classes, &form.curve)?.0.optimal().manin_constant == 1)
        })?;
        Ok(symbols)
    }

    /// Runs a job at each level, in parallel so far as memory allows, and gives results in order.
    /// Without a pool it takes rayon's.
    pub(crate) fn each<T, Job>(
        &self,
        levels: &Levels,
        work: Work,
        pool: Option<Arc<ThreadPool>>,
        job: Job,
    ) -> InOrder<T>
    where
        T: Send + 'static,
        Job: Fn(&Self, Level) -> T + Send + Sync + 'static,
    {
        let available = || MEMORY_SHARE * machine::memory() as f64;
        let budget = Budget { available, needed: Box::new(move |level| work.bytes(level)) };
        let catalogue = self.clone();
        InOrder::new(levels.iter(), budget, pool, move |level| {
            checkpoint();
            job(&catalogue, level)
        })
    }

    /// The levels whose classes are stored, and those next to them that cannot be conductors.
    pub(crate) fn finished(&self) -> Result<Levels> {
        Ok(self.levels_with(CLASSES)?.with_impossible_neighbours())
    }

    /// The levels that have an entry of this kind.
    pub(crate) fn levels_with(&self, kind: &str) -> Result<Levels> {
        let levels = self.entries().map(|entries| entries.levels(kind)).transpose()?;
        Ok(Levels::from_iter(levels.into_iter().flatten()))
    }

    /// Reads an entry. One that is damaged, or that `decode` rejects, is an error.
    pub(crate) fn recall<T>(
        &self,
        key: &Key,
        decode: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        let Some(entries) = self.entries() else { return Ok(None) };
        let fault = match entries.read(key)? {
            Entry::Absent => return Ok(None),
            Entry::Sound(text) => match decode(&text) {
                Some(value) => return Ok(Some(value)),
                None => "cannot be read",
            },
            Entry::Damaged(fault) => fault,
        };
        Err(Error::Storage(format!(
            "the store {} is damaged at level {}, whose row of {} {fault}: {} \
             removes such levels, so that they are computed again",
            entries.path().display(),
            key.level,
            key.kind,
            Setting::Repair.of(true)
        )))
    }

    /// Writes an entry if there is a writable store, and says whether there is one.
    pub(crate) fn keep(&self, key: Key, encode: impl FnOnce() -> String) -> Result<bool> {
        match self.entries().filter(|entries| entries.is_writable()) {
            Some(entries) => entries.write(&[(key, encode())]).map(|()| true),
            None => Ok(false),
        }
    }
}

impl OldformDatabase for Catalogue {
    fn load(&self, level: Level) -> Result<Option<Vec<Eigenvalues>>> {
        match self.memory.load(level)? {
            None => self.recall(&Key::new(NEWFORMS, level), |text| decode_newforms(level, text)),
            forms => Ok(forms),
        }
    }

    fn save(&self, level: Level, forms: &[Eigenvalues]) -> Result<()> {
        let is_kept = self.keep(Key::new(NEWFORMS, level), || encode_newforms(forms))?;
        if is_kept { Ok(()) } else { self.memory.save(level, forms) }
    }
}
