//! Levels and curves on demand: read from the store if there is one, and otherwise computed.

use std::path::Path;
use std::sync::Arc;

use rayon::ThreadPool;

use super::encoding::{decode_classes, decode_newforms, encode_classes, encode_newforms};
use super::entries::{Entries, Entry, Key, kind_of};
use crate::advice::Setting;
use crate::newform::database::{MemoryDatabase, OldformDatabase};
use crate::newform::eigenvalues::Eigenvalues;
use crate::newform::explanation::Explanation;
use crate::resources::machine;
use crate::resources::meter::Meter;
use crate::resources::progress::Tracker;
use crate::resources::team::checkpoint;
use crate::symbols::{Engine, Symbols};
use crate::tables::cost::Work;
use crate::tables::level::{self as pipeline, Listed};
use crate::tables::level_set::Levels;
use crate::tables::lookup::{Selection, find_curve};
use crate::tables::names::{NamedClass, has_only_names, named_classes};
use crate::tables::range::{Budget, InOrder};
use crate::tables::route::{Route, Wanted};
use crate::{
    ClassMember, Completeness, Curve, Error, IsogenyClass, Level, Newform, Result, SearchMethod,
};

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
    /// Hears of the progress within each level.
    tracker: Option<Arc<Tracker>>,
}

impl Catalogue {
    /// With the store at `path`, which is made if need be.
    pub(crate) fn open(path: &Path) -> Result<Self> {
        Ok(Self { entries: Some(Arc::new(Entries::open(path)?)), ..Self::default() })
    }

    /// The same, for a job that has one level and shows its progress.
    pub(crate) fn watched_by(&self, tracker: Option<Arc<Tracker>>) -> Self {
        Self { tracker, ..self.clone() }
    }

    /// What the work on one level is told to.
    pub(crate) fn explanation(&self, is_kept: bool) -> Explanation {
        Explanation::new(is_kept).watched_by(self.tracker.clone())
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
        Ok(self.listed_classes(level, None)?.items)
    }

    /// At least the selected classes of a level. Those of a large level are computed alone, and not stored.
    pub(crate) fn some_classes(
        &self,
        level: Level,
        selection: &Selection,
    ) -> Result<Vec<IsogenyClass>> {
        Ok(self.listed_classes(level, (level.get() >= SMALL_LEVELS).then_some(selection))?.items)
    }

    /// The stored classes, or else all or the selected ones by the default route.
    pub(crate) fn listed_classes(
        &self,
        level: Level,
        selection: Option<&Selection>,
    ) -> Result<Listed<IsogenyClass>> {
        match self.stored_classes(level)? {
            Some(classes) => Ok(classes),
            None => self.compute(level, Route::default(), selection, &mut self.explanation(false)),
        }
    }

    /// The classes of a level, if that takes no work, and they are as sure as the default route's.
    pub(crate) fn stored_classes(&self, level: Level) -> Result<Option<Listed<IsogenyClass>>> {
        let known = SearchMethod::Auto
            .best_known(level, |completeness| self.read_classes(level, completeness))?;
        Ok(known.map(|(items, completeness)| Listed { items, completeness }))
    }

    /// The stored classes of just this completeness.
    pub(crate) fn read_classes(
        &self,
        level: Level,
        completeness: Completeness,
    ) -> Result<Option<Vec<IsogenyClass>>> {
        if !level.can_be_conductor() {
            return Ok(Some(Vec::new()));
        }
        let key = Key::of_list(CLASSES, level, completeness);
        self.recall(&key, |text| decode_classes(level, completeness, text))
    }

    /// Computes a level, or at least the selected classes, whether or not it is stored. A whole level is
    /// stored if it was not.
    pub(crate) fn compute(
        &self,
        level: Level,
        route: Route,
        selection: Option<&Selection>,
        explanation: &mut Explanation,
    ) -> Result<Listed<IsogenyClass>> {
        if !level.can_be_conductor() {
            return Ok(Listed::NONE);
        }
        let (classes, is_whole) =
            pipeline::isogeny_classes(level, self, route, selection, explanation)?;
        if is_whole {
            let key = Key::of_list(CLASSES, level, classes.completeness);
            self.keep(key, || encode_classes(&classes.items))?;
        }
        Ok(classes)
    }

    /// The rational newforms of a level, each with a₁ … a_B for B = `coefficients`.
    pub(crate) fn newforms(
        &self,
        level: Level,
        search: SearchMethod,
        coefficients: usize,
    ) -> Result<Listed<(Newform, Vec<i32>)>> {
        if !level.can_be_conductor() {
            return Ok(Listed::NONE);
        }
        pipeline::newforms(level, self, search, coefficients, &mut self.explanation(false))
    }

    /// Whether a curve of this level can be given its labels, but not its whole row.
    pub(crate) fn has_only_names(&self, level: Level) -> bool {
        has_only_names(level) && !matches!(self.stored_classes(level), Ok(Some(_)))
    }

    /// At least the selected classes of such a level.
    pub(crate) fn names(&self, level: Level, selection: &Selection) -> Result<Vec<NamedClass>> {
        let (search, selection) = (SearchMethod::Auto, Some(selection));
        named_classes(
            Wanted { level, search, database: self, selection },
            &mut self.explanation(false),
        )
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
            let Some(classes) = self.read_classes(level, Completeness::Proved)? else {
                return Ok(false);
            };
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

    /// The levels whose classes are stored and proved, and those next to them that cannot be conductors.
    pub(crate) fn finished(&self) -> Result<Levels> {
        Ok(self.levels_with(CLASSES)?.with_impossible_neighbours())
    }

    /// The same with the probable ones too.
    pub(crate) fn done(&self) -> Result<Levels> {
        Ok(self.levels_with_any(CLASSES)?.with_impossible_neighbours())
    }

    /// The levels whose classes are stored, but only from the filter.
    pub(crate) fn probable(&self) -> Result<Levels> {
        let filtered = self.levels_with(&kind_of(CLASSES, Completeness::Probable))?;
        let proved = self.levels_with(CLASSES)?;
        Ok(filtered.iter().filter(|&level| !proved.contains(level)).collect())
    }

    /// The levels that have an entry of this kind, proved or probable.
    pub(crate) fn levels_with_any(&self, kind: &str) -> Result<Levels> {
        let mut levels = self.levels_with(kind)?;
        levels.extend(self.levels_with(&kind_of(kind, Completeness::Probable))?.iter());
        Ok(levels)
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
    fn load(&self, level: Level, completeness: Completeness) -> Result<Option<Vec<Eigenvalues>>> {
        let key = Key::of_list(NEWFORMS, level, completeness);
        match self.memory.load(level, completeness)? {
            None => self.recall(&key, |text| decode_newforms(level, text)),
            forms => Ok(forms),
        }
    }

    fn save(&self, level: Level, completeness: Completeness, forms: &[Eigenvalues]) -> Result<()> {
        let key = Key::of_list(NEWFORMS, level, completeness);
        let is_kept = self.keep(key, || encode_newforms(forms))?;
        if is_kept { Ok(()) } else { self.memory.save(level, completeness, forms) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The planted list is false: the level has two curves.
    #[test]
    fn a_probable_list_is_read_only_where_the_filter_would_give_one() {
        let folder = tempfile::tempdir().unwrap();
        let catalogue = Catalogue::open(&folder.path().join("s.db")).unwrap();
        let [small, large] = [11, 4_716_253].map(|n| Level::new(n).unwrap());
        for level in [small, large] {
            catalogue.save(level, Completeness::Probable, &[]).unwrap();
        }
        let listed = |level| {
            let forms = catalogue.newforms(level, SearchMethod::Auto, 0).unwrap();
            (forms.items.len(), forms.completeness)
        };
        assert_eq!(listed(large), (0, Completeness::Probable));
        assert_eq!(listed(small), (1, Completeness::Proved));
        assert_eq!(
            catalogue
                .newforms(Level::new(33).unwrap(), SearchMethod::Filter, 0)
                .unwrap()
                .items
                .len(),
            1
        );
    }
}
