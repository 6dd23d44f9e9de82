//! Results as the text of entries: JSON without keys, and without what the level already says.
//!
//! This is format 1. Any change to these rows needs a new [`super::file::FORMAT_VERSION`].

use serde::{Deserialize, Serialize};
use serde_json::Number;
use serde_json::value::RawValue;

use crate::newform::eigenvalues::Eigenvalues;
use crate::{
    ClassMember, Curve, IsogenyClass, Level, MordellWeil, Newform, Point, RankBounds, Real,
};
use crate::{Completeness, Kodaira, LocalData, Reduction};

#[derive(Serialize, Deserialize)]
struct ClassRow(
    /// The letters of Cremona's label and of the LMFDB's.
    [String; 2],
    FormRow,
    /// The periods, and the type of their lattice.
    ([[Real; 2]; 2], u8),
    /// The analytic rank, whether it is proved, and the leading term.
    (u32, bool, Real),
    Vec<CurveRow>,
    /// The degrees of the isogenies.
    Vec<Vec<u32>>,
);

/// The eigenvalues of W_q at the bad primes, and a_p.
type FormRow = (Vec<i8>, Vec<i32>);

#[derive(Serialize, Deserialize)]
struct CurveRow(
    /// The number in the LMFDB's label.
    u8,
    /// a₁ … a₆.
    [Number; 5],
    /// The order, x and y of each generator of the torsion.
    Vec<(u32, String, String)>,
    /// At each bad prime: the Kodaira code, c_p, a_p and the exponent in Δ.
    Vec<(i32, u32, i8, u32)>,
    /// Ω.
    Real,
    /// L(E,1)/Ω.
    String,
    /// Whether it is optimal, its degree and its Manin constant.
    (bool, u64, u32),
);

pub(super) fn encode_newforms(forms: &[Eigenvalues]) -> String {
    text(&forms.iter().map(|form| (&form.atkin_lehner, &form.ap)).collect::<Vec<_>>())
}

pub(super) fn decode_newforms(level: Level, text: &str) -> Option<Vec<Eigenvalues>> {
    let rows: Vec<FormRow> = serde_json::from_str(text).ok()?;
    let form = |(atkin_lehner, ap): FormRow| {
        (atkin_lehner.len() == level.factors().len() && ap.len() >= 25)
            .then_some(Eigenvalues { atkin_lehner, ap })
    };
    rows.into_iter().map(form).collect()
}

pub(super) fn encode_classes(classes: &[IsogenyClass]) -> String {
    text(&classes.iter().map(ClassRow::new).collect::<Vec<_>>())
}

pub(super) fn decode_classes(
    level: Level,
    completeness: Completeness,
    text: &str,
) -> Option<Vec<IsogenyClass>> {
    let rows: Vec<ClassRow> = serde_json::from_str(text).ok()?;
    let factors = level.factors();
    rows.into_iter().map(|row| row.class(level, completeness, &factors)).collect()
}

/// Just the classes at some places, which is much quicker at a large level.
pub(super) fn decode_some_classes(
    level: Level,
    completeness: Completeness,
    text: &str,
    places: &[usize],
) -> Option<Vec<IsogenyClass>> {
    let (rows, factors): (Vec<&RawValue>, _) = (serde_json::from_str(text).ok()?, level.factors());
    let class = |&place: &usize| {
        let row: ClassRow = serde_json::from_str(rows.get(place)?.get()).ok()?;
        row.class(level, completeness, &factors)
    };
    places.iter().map(class).collect()
}

/// For one curve: x and y of each generator, the regulator, and Sha.
type GroupRow = (Vec<[String; 2]>, Real, u64);

/// `None` unless every curve has its generators.
pub(super) fn encode_generators(class: &IsogenyClass) -> Option<String> {
    let row = |member: &ClassMember| -> Option<GroupRow> {
        let MordellWeil::Found { generators, regulator, sha, .. } = member.mordell_weil.as_ref()?
        else {
            return None;
        };
        let points = generators.iter().map(|point| [point.x.to_string(), point.y.to_string()]);
        Some((points.collect(), regulator.clone(), *sha))
    };
    Some(text(&class.curves.iter().map(row).collect::<Option<Vec<_>>>()?))
}

pub(super) fn decode_generators(text: &str) -> Option<Vec<MordellWeil>> {
    let point = |[x, y]: &[String; 2]| Some(Point { x: x.parse().ok()?, y: y.parse().ok()? });
    let group = |(points, regulator, sha): GroupRow| {
        is_number(&regulator).then_some(MordellWeil::Found {
            generators: points.iter().map(point).collect::<Option<_>>()?,
            regulator,
            sha,
            rank_bounds: RankBounds::of_points(points.len()),
        })
    };
    serde_json::from_str::<Vec<GroupRow>>(text).ok()?.into_iter().map(group).collect()
}

fn is_number(real: &Real) -> bool {
    real.to_f64().is_finite()
}

pub(super) fn text(rows: &impl Serialize) -> String {
    serde_json::to_string(rows).expect("rows are valid JSON")
}

impl ClassRow {
    fn new(class: &IsogenyClass) -> Self {
        let newform = &class.newform;
        Self(
            [newform.letters().into(), newform.lmfdb_letters().into()],
            (newform.atkin_lehner.values().copied().collect(), newform.ap.clone()),
            (class.periods.clone(), class.lattice_type),
            (class.analytic_rank, class.analytic_rank_proved, class.l_value.clone()),
            class.curves.iter().map(CurveRow::new).collect(),
            class.isogeny_degrees.clone(),
        )
    }

    /// `None` unless every list has the length that the rest of the program relies on, and all
    /// text that is printed as it stands is letters or a number.
    fn class(
        self,
        conductor: Level,
        level_complete: Completeness,
        factors: &[(u64, u32)],
    ) -> Option<IsogenyClass> {
        let Self([letters, lmfdb_letters], (signs, ap), lattice, rank, rows, isogeny_degrees) =
            self;
        let (periods, lattice_type) = lattice;
        let (analytic_rank, analytic_rank_proved, l_value) = rank;
        let has_all_eigenvalues = signs.len() == factors.len() && ap.len() == 25;
        let is_word = |w: &str| !w.is_empty() && w.bytes().all(|b| b.is_ascii_lowercase());
        let reals = periods.as_flattened().iter().chain(rows.iter().map(|row| &row.4));
        let is_plain =
            is_word(&letters) && is_word(&lmfdb_letters) && reals.chain([&l_value]).all(is_number);
        let newform = Newform {
            conductor,
            class: format!("{conductor}{letters}"),
            lmfdb_class: format!("{conductor}.{lmfdb_letters}"),
            ap,
            atkin_lehner: factors.iter().map(|&(q, _)| q).zip(signs).collect(),
            level_complete,
        };
        let members = rows.into_iter().zip(1..).map(|(row, n)| row.member(&newform, n, factors));
        let curves: Vec<ClassMember> = members.collect::<Option<_>>()?;
        let is_square = isogeny_degrees.len() == curves.len()
            && isogeny_degrees.iter().all(|row| row.len() == curves.len());
        let has_one_optimal = curves.iter().filter(|member| member.optimal).count() == 1;
        (is_plain && has_all_eigenvalues && is_square && has_one_optimal).then_some(IsogenyClass {
            newform,
            periods,
            lattice_type,
            analytic_rank,
            analytic_rank_proved,
            l_value,
            curves,
            isogeny_degrees,
        })
    }
}

const REDUCTIONS: [(i8, Reduction); 3] =
    [(-1, Reduction::NonSplit), (0, Reduction::Additive), (1, Reduction::Split)];

impl CurveRow {
    fn new(member: &ClassMember) -> Self {
        let generator = |(&n, point): (&u32, &Point)| (n, point.x.to_string(), point.y.to_string());
        let local = |local: &LocalData| {
            let ap = REDUCTIONS.iter().find(|pair| pair.1 == local.reduction).map_or(0, |p| p.0);
            (kodaira_code(local.kodaira), local.tamagawa, ap, local.discriminant_exponent)
        };
        Self(
            member.lmfdb_number().parse().expect("a label ends in a small number"),
            member.curve.ainvs().each_ref().map(|a| a.to_string().parse().expect("an integer")),
            member.torsion.iter().zip(&member.torsion_generators).map(generator).collect(),
            member.local_data.iter().map(local).collect(),
            member.real_period.clone(),
            member.l_ratio.to_string(),
            (member.optimal, member.degree, member.manin_constant),
        )
    }

    fn member(self, newform: &Newform, number: u32, factors: &[(u64, u32)]) -> Option<ClassMember> {
        let Self(lmfdb_number, ainvs, torsion, locals, real_period, l_ratio, parametrisation) =
            self;
        let (optimal, degree, manin_constant) = parametrisation;
        let [a1, a2, a3, a4, a6] = ainvs.map(|a| a.as_str().parse::<num_bigint::BigInt>().ok());
        let point = |(_, x, y): &(u32, String, String)| {
            Some(Point { x: x.parse().ok()?, y: y.parse().ok()? })
        };
        let local = |(&(p, conductor_exponent), &(code, tamagawa, ap, discriminant_exponent))| {
            Some(LocalData {
                p: <u64>::into(p),
                kodaira: kodaira(code)?,
                tamagawa,
                reduction: REDUCTIONS.iter().find(|pair| pair.0 == ap)?.1,
                conductor_exponent,
                discriminant_exponent,
            })
        };
        (locals.len() == factors.len()).then_some(ClassMember {
            label: format!("{}{number}", newform.class),
            lmfdb_label: format!("{}{lmfdb_number}", newform.lmfdb_class),
            curve: Curve::new([a1?, a2?, a3?, a4?, a6?]).ok()?,
            optimal,
            torsion: torsion.iter().map(|generator| generator.0).collect(),
            torsion_generators: torsion.iter().map(point).collect::<Option<_>>()?,
            local_data: factors.iter().zip(&locals).map(local).collect::<Option<_>>()?,
            real_period,
            l_ratio: l_ratio.parse().ok()?,
            degree,
            manin_constant,
            mordell_weil: None,
            extras: None,
        })
    }
}

/// 2, 3 and 4 for II, III and IV, and 5 + n for Iₙ. A star changes the sign.
fn kodaira_code(kodaira: Kodaira) -> i32 {
    match kodaira {
        Kodaira::II => 2,
        Kodaira::III => 3,
        Kodaira::IV => 4,
        Kodaira::I(n) => 5 + n as i32,
        Kodaira::IIStar => -2,
        Kodaira::IIIStar => -3,
        Kodaira::IVStar => -4,
        Kodaira::IStar(n) => -5 - n as i32,
    }
}

fn kodaira(code: i32) -> Option<Kodaira> {
    Some(match code {
        2 => Kodaira::II,
        3 => Kodaira::III,
        4 => Kodaira::IV,
        5.. => Kodaira::I(code.unsigned_abs() - 5),
        -2 => Kodaira::IIStar,
        -3 => Kodaira::IIIStar,
        -4 => Kodaira::IVStar,
        ..=-5 => Kodaira::IStar(code.unsigned_abs() - 5),
        _ => return None,
    })
}
