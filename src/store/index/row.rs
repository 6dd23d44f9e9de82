//! The bytes of one level in the index.

use num_rational::BigRational;

use crate::{ClassMember, Completeness, IsogenyClass, Level, MordellWeil};

/// Rises with any change to those bytes, so that older rows are made again.
const LAYOUT: u64 = 2;

/// Where a curve is in the store. The order is that of the tables.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    pub(crate) level: Level,
    pub(crate) class: u32,
    pub(crate) curve: u8,
    pub(crate) is_probable: bool,
}

/// What the index has of one curve.
pub(crate) struct Indexed<'a> {
    pub(crate) place: Place,
    pub(crate) class_size: u8,
    pub(crate) rank: u8,
    pub(crate) is_rank_proved: bool,
    pub(crate) is_optimal: bool,
    /// The invariant factors, with 1 for a missing one in front.
    pub(crate) torsion: [u8; 2],
    pub(crate) cm: i64,
    pub(crate) degree: u64,
    /// It is known just when the generators are.
    pub(crate) sha: Option<u64>,
    /// As [`j_bytes`] gives it.
    pub(crate) j_invariant: &'a [u8],
}

/// What a row is made from.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Source {
    pub(super) level: Level,
    pub(super) completeness: Completeness,
    /// The sum of the checksums of the level's classes and generators.
    pub(super) stamp: i64,
}

/// Its bytes are the stamp, whether the list is probable, and then the curves.
pub(super) struct Row {
    pub(super) source: Source,
    pub(super) bytes: Vec<u8>,
}

const HEAD: usize = size_of::<i64>() + 1;

impl Row {
    pub(super) fn new(source: Source, classes: &[IsogenyClass]) -> Self {
        let mut bytes = source.stamp.to_le_bytes().to_vec();
        bytes.push(u8::from(source.completeness == Completeness::Probable));
        for class in classes {
            class.curves.iter().for_each(|member| pack(class, member, &mut bytes));
        }
        Self { source, bytes }
    }

    /// `None` unless it has this checksum.
    pub(super) fn read(level: Level, bytes: &[u8], checksum: i64) -> Option<Self> {
        let (&stamp, [is_probable, ..]) = bytes.split_first_chunk()? else { return None };
        let completeness =
            if *is_probable == 0 { Completeness::Proved } else { Completeness::Probable };
        let source = Source { level, completeness, stamp: i64::from_le_bytes(stamp) };
        Some(Self { source, bytes: bytes.into() }).filter(|row| row.checksum() == checksum)
    }

    pub(super) fn checksum(&self) -> i64 {
        let mut hasher = crc32fast::Hasher::new_with_initial(self.source.level.get() as u32);
        hasher.update(&self.bytes);
        (LAYOUT << 32 | u64::from(hasher.finalize())) as i64
    }

    pub(super) fn curves(&self) -> impl Iterator<Item = Indexed<'_>> {
        let is_probable = self.source.completeness == Completeness::Probable;
        let mut place = Place { level: self.source.level, class: 0, curve: 0, is_probable };
        let mut rest = &self.bytes[HEAD..];
        std::iter::from_fn(move || {
            let curve;
            (curve, rest) = unpack(place, rest)?;
            place.curve += 1;
            if place.curve == curve.class_size {
                (place.class, place.curve) = (place.class + 1, 0);
            }
            Some(curve)
        })
    }
}

/// Equal fractions, and only those, have equal bytes.
pub(crate) fn j_bytes(j: &BigRational) -> Vec<u8> {
    let [above, below] = [j.numer(), j.denom()].map(|n| n.to_signed_bytes_le());
    [&(above.len() as u32).to_le_bytes()[..], &above, &below].concat()
}

/// Seven small numbers of a byte each; the degree; Sha, or 0; and j after its length.
fn pack(class: &IsogenyClass, member: &ClassMember, bytes: &mut Vec<u8>) {
    let factor = |from_end| member.torsion.iter().nth_back(from_end).map_or(1, |&n| n as u8);
    let sha = if let Some(MordellWeil::Found { sha, .. }) = member.mordell_weil { sha } else { 0 };
    let j = j_bytes(&member.curve.j_invariant());
    bytes.extend([class.curves.len() as u8, class.analytic_rank as u8]);
    bytes.extend([class.analytic_rank_proved, member.optimal].map(u8::from));
    bytes.extend([factor(1), factor(0), member.curve.cm_discriminant().unsigned_abs() as u8]);
    bytes.extend([member.degree, sha].map(u64::to_le_bytes).as_flattened());
    bytes.extend((j.len() as u16).to_le_bytes());
    bytes.extend(j);
}

/// The first curve, and the bytes after it.
#[inline]
fn unpack(place: Place, bytes: &[u8]) -> Option<(Indexed<'_>, &[u8])> {
    let (&[class_size, rank, is_rank_proved, is_optimal, m, n, cm], bytes) =
        bytes.split_first_chunk()?;
    let (&degree, bytes) = bytes.split_first_chunk()?;
    let (&sha, bytes) = bytes.split_first_chunk()?;
    let (&length, bytes) = bytes.split_first_chunk()?;
    let (j_invariant, bytes) = bytes.split_at_checked(u16::from_le_bytes(length).into())?;
    let curve = Indexed {
        place,
        class_size,
        rank,
        is_rank_proved: is_rank_proved != 0,
        is_optimal: is_optimal != 0,
        torsion: [m, n],
        cm: -i64::from(cm),
        degree: u64::from_le_bytes(degree),
        sha: Some(u64::from_le_bytes(sha)).filter(|&sha| sha > 0),
        j_invariant,
    };
    Some((curve, bytes))
}
