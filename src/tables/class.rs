//! The curves of an isogeny class, with their labels and invariants.

use num_rational::{BigRational, Ratio};

use super::labels::curve_order;
use super::record::{ClassMember, Newform};
use crate::curve::isogeny::IsogenyGraph;
use crate::flint::real::DEFAULT_DIGITS;
use crate::{Error, Real, Result};

/// What modular symbols say of the optimal curve.
#[derive(Debug, Clone)]
pub(crate) struct Optimal {
    /// Its index in the graph.
    pub(crate) index: usize,
    pub(crate) degree: u64,
    pub(crate) manin_constant: u32,
    /// L(E,1)/Ω.
    pub(crate) l_ratio: BigRational,
}

/// The class in Cremona's order, and the matrix of isogeny degrees in that order.
pub(crate) fn members(
    graph: &IsogenyGraph,
    optimal: &Optimal,
    newform: &Newform,
) -> Result<(Vec<ClassMember>, Vec<Vec<u32>>)> {
    let order = curve_order(graph, optimal.index, newform);
    let numbered = order.iter().zip(1..);
    let members = numbered.map(|(&index, number)| member(graph, index, number, optimal, newform));
    let row = |&i: &usize| order.iter().map(|&j| graph.degrees[i][j]).collect();
    Ok((members.collect::<Result<_>>()?, order.iter().map(row).collect()))
}

/// Every map from X₀(N) factors through the optimal curve, so the least one to this curve ends in
/// the cyclic isogeny z ↦ cz, whose degree is c² times the ratio of the areas.
fn member(
    graph: &IsogenyGraph,
    index: usize,
    number: usize,
    optimal: &Optimal,
    newform: &Newform,
) -> Result<ClassMember> {
    let label = format!("{}{number}", newform.class);
    let unproved = |what: &str| Error::Unproved(format!("{label}: the {what} could not be proved"));
    let curve = &graph.curves[index];
    let lmfdb_number = graph.curves.iter().filter(|other| other.ainvs() <= curve.ainvs()).count();
    let degree = graph.degrees[optimal.index][index];
    let square =
        graph.relative_area(index) / graph.relative_area(optimal.index) * i64::from(degree);
    let c = square.to_integer().isqrt();
    if Ratio::from(c * c) != square {
        return Err(unproved("Manin constant"));
    }
    let periods = graph.relative_real_period(optimal.index) / graph.relative_real_period(index);
    let periods = BigRational::new_raw((*periods.numer()).into(), (*periods.denom()).into());
    let real_period = Real::from_ball(&graph.lattices[index].real_period(), DEFAULT_DIGITS);
    let torsion = graph.torsion(index);
    Ok(ClassMember {
        lmfdb_label: format!("{}{lmfdb_number}", newform.lmfdb_class),
        curve: curve.clone(),
        optimal: index == optimal.index,
        torsion: torsion.structure,
        torsion_generators: torsion.generators,
        local_data: graph.local_data(index),
        real_period: real_period.ok_or_else(|| unproved("real period"))?,
        l_ratio: &optimal.l_ratio * periods,
        degree: optimal.degree.checked_mul(degree.into()).ok_or_else(|| unproved("degree"))?,
        manin_constant: optimal.manin_constant * c as u32,
        label,
    })
}
