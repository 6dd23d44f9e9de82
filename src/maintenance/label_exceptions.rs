//! A pass over John Cremona's database, which checks every curve and writes the exceptions in `data/`.

use std::path::Path;

use num_bigint::BigInt;
use num_rational::BigRational;
use rusqlite::{Connection, OpenFlags};

use super::Outcome;
use crate::curve::isogeny::IsogenyGraph;
use crate::tables::class::{Optimal, members};
use crate::tables::labels::{
    UNPUBLISHED, classes_by_rule, curves_by_rule, eigenvalues, label, letters,
};
use crate::text::joined;
use crate::{ClassMember, Curve, Level, Newform};

/// A row of the table `t_curve`.
struct Row {
    curve: Curve,
    torsion: u32,
    tamagawa: u32,
    real_period: f64,
}

/// Rewrites the files in `root/data` from `database`. It fails afterwards if the labels of this
/// build were not the published ones.
pub fn rewrite(root: &Path, database: &Path) -> Outcome<()> {
    let database = Connection::open_with_flags(database, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
    let (mut class_file, mut curve_file) = (String::new(), String::new());
    let (mut class_count, mut curve_count, mut mislabelled) = (0, 0, 0);
    for n in 1..UNPUBLISHED {
        let level = Level::new(n)?;
        let classes = read_level(&database, level)?;
        let bad_primes: Vec<BigInt> = level.factors().iter().map(|&(q, _)| q.into()).collect();
        let graph = |rows: &Vec<Row>| IsogenyGraph::of(&rows[0].curve, &bad_primes);
        let graphs = classes.iter().map(graph).collect::<Result<Vec<_>, _>>()?;
        let forms = eigenvalues(&graphs);
        let by_rule = classes_by_rule(level, &forms);
        let places = (0..forms.len()).map(|i| by_rule.iter().position(|&j| j == i));
        class_file += &exception(&n.to_string(), places)?;
        for (number, (i, newform)) in
            label(level, crate::Completeness::Proved, &forms).into_iter().enumerate()
        {
            let is_in_order = check_class(&graphs[i], &newform, &classes[i])?;
            mislabelled += usize::from(number != i || !is_in_order);
        }
        for (number, (graph, rows)) in graphs.iter().zip(&classes).enumerate() {
            let by_rule = curves_by_rule(graph, 0, n);
            let place = |row: &Row| by_rule.iter().position(|&i| graph.curves[i] == row.curve);
            curve_file += &exception(&format!("{n}{}", letters(number)), rows.iter().map(place))?;
            (class_count, curve_count) = (class_count + 1, curve_count + rows.len());
        }
    }
    // A partial database would drop exceptions in silence.
    if read_level(&database, Level::new(UNPUBLISHED - 2)?)?.is_empty() {
        return Err(format!("the database does not reach conductor {UNPUBLISHED}").into());
    }
    std::fs::write(root.join("data/class_order.txt"), class_file)?;
    std::fs::write(root.join("data/curve_order.txt"), curve_file)?;
    println!("{class_count} classes and {curve_count} curves agree with the tables");
    match mislabelled {
        0 => Ok(()),
        _ => Err("data/ was out of date and has been rewritten: run this again".into()),
    }
}

/// The published classes of a level, and their curves, in order.
fn read_level(database: &Connection, level: Level) -> Outcome<Vec<Vec<Row>>> {
    let query = "SELECT curve, eqn, tors, cp, om FROM t_class JOIN t_curve USING (class)
                 WHERE conductor = ? ORDER BY length(class), class, curve";
    let mut statement = database.prepare_cached(query)?;
    let mut rows = statement.query([level.get() as i64])?;
    let mut classes: Vec<Vec<Row>> = Vec::new();
    while let Some(row) = rows.next()? {
        let (label, equation): (String, String) = (row.get(0)?, row.get(1)?);
        if label == format!("{level}{}1", letters(classes.len())) {
            classes.push(Vec::new());
        }
        let own = letters(classes.len().saturating_sub(1));
        let class =
            classes.last_mut().filter(|class| label == format!("{level}{own}{}", class.len() + 1));
        let ainvs: Vec<BigInt> = equation
            .trim_matches(['[', ']'])
            .split(',')
            .map(str::parse)
            .collect::<Result<_, _>>()?;
        class.ok_or(format!("{label} is out of order"))?.push(Row {
            curve: Curve::new::<BigInt>(ainvs.try_into().map_err(|_| equation)?)?,
            torsion: row.get(2)?,
            tamagawa: row.get(3)?,
            real_period: row.get(4)?,
        });
    }
    Ok(classes)
}

/// Checks all but the order of the curves, and returns whether that is the published one too.
fn check_class(graph: &IsogenyGraph, newform: &Newform, rows: &[Row]) -> Outcome<bool> {
    let optimal =
        Optimal { index: 0, degree: 1, manin_constant: 1, l_ratio: BigRational::default() };
    let (members, _) = members(graph, &optimal, newform)?;
    let is_published = |member: &ClassMember| {
        let local = member.local_data.iter();
        let conductor: BigInt = local.map(|q| q.p.pow(q.conductor_exponent)).product();
        conductor == newform.conductor.get().into() && rows.iter().any(|row| row.describes(member))
    };
    if members.len() != rows.len() || !members.iter().all(is_published) {
        return Err(format!("the class {} differs from the published one", newform.class).into());
    }
    Ok(members.iter().zip(rows).all(|(member, row)| member.curve == row.curve))
}

impl Row {
    fn describes(&self, member: &ClassMember) -> bool {
        self.curve == member.curve
            && self.torsion == member.torsion_order()
            && member.tamagawa_product() == u64::from(self.tamagawa)
            && (member.real_period.to_f64() / self.real_period - 1.0).abs() < 1e-9
    }
}

/// A line of a file, unless the order by rule is the published one.
fn exception(label: &str, places: impl Iterator<Item = Option<usize>>) -> Outcome<String> {
    let places: Option<Vec<usize>> = places.map(|place| Some(place? + 1)).collect();
    let places = places.ok_or(format!("a published member of {label} was not found"))?;
    Ok(if places.is_sorted() {
        String::new()
    } else {
        format!("{label} {}\n", joined(places, " "))
    })
}
