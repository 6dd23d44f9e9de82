//! A function for each request. The keywords have the names of its fields.

use std::path::PathBuf;

use findcurves::{
    BrandtFormRequest, BrandtRequest, ClassesRequest, CurveRequest, HeegnerRequest, LValueRequest,
};
use findcurves::{CongruencesRequest, FormName, OrbitLValueRequest, VarietyRequest};
use findcurves::{
    CurveList, CurveName, CurveReader, Discriminants, Level, Levels, Operator, SymbolPath, parse,
};
use findcurves::{ExportRequest, MergeRequest, StatusRequest, VerifyRequest};
use findcurves::{NewformsRequest, OrbitsRequest, PadicLRequest, PeriodsRequest, SpaceRequest};
use findcurves::{QueryRequest, StarkHeegnerRequest, SurfacesRequest, TwistsRequest};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::job::{Job, RESULTS_AT_ONCE};
use crate::keywords::Keywords;
use crate::objects::exception;

/// Sets each of these fields that has a keyword.
macro_rules! fill {
    ($request:ident, $given:ident: $($field:ident),*) => {
        $($given.set(stringify!($field), &mut $request.$field)?;)*
    };
}
pub(crate) use fill;

/// The levels, as text.
#[pyfunction]
pub(crate) fn support(given: Keywords) -> PyResult<String> {
    Ok(Levels::with_support(&given.take::<Vec<u64>>("primes")?).map_err(exception)?.to_string())
}

#[pyfunction]
pub(crate) fn classes(given: Keywords) -> PyResult<Job> {
    let mut request = ClassesRequest::new(given.take::<Levels>("levels")?);
    fill!(request, given: shard, search, generators, time_limit, points, periods, plot, murmurations);
    fill!(request, given: columns, digits);
    Job::start(&given, |context, reader| match request.columns {
        Some(_) => reader.stream(request.run(context)?, |at| at.rows),
        None => reader.stream(request.run(context)?, |at| at.classes),
    })
}

/// The rows, or with `count` their number.
#[pyfunction]
pub(crate) fn query(given: Keywords) -> PyResult<Job> {
    let mut request = QueryRequest::new();
    fill!(request, given: levels, rank, sha, class_size, degree, cm, j_invariant, optimal);
    fill!(request, given: sort, offset, limit, digits);
    let torsion = given.take::<Option<String>>("torsion")?;
    request.torsion = torsion.as_deref().map(parse::orders).transpose().map_err(exception)?;
    let columns = given.take::<Option<_>>("columns")?;
    if given.take("count")? {
        (request.offset, request.limit) = (0, Some(0));
        return Job::single(&given, |context| Ok(request.run(context)?.count));
    }
    Job::start(&given, |context, reader| {
        let columns = columns.map_or_else(|| request.usual_columns(), Ok)?;
        let mut rows = request.run(context)?.rows(columns).peekable();
        while rows.peek().is_some() {
            reader.results(
                rows.by_ref().take(RESULTS_AT_ONCE).collect::<findcurves::Result<Vec<_>>>()?,
            )?;
        }
        Ok(())
    })
}

#[pyfunction]
pub(crate) fn newforms(given: Keywords) -> PyResult<Job> {
    let mut request = NewformsRequest::new(given.take::<Levels>("levels")?);
    fill!(request, given: shard, search, coefficients);
    Job::start(&given, |context, reader| reader.stream(request.run(context)?, |at| at.newforms))
}

fn curve_list(py: Python, given: &Keywords) -> PyResult<CurveList> {
    let mut reader = CurveReader::new();
    fill!(reader, given: c4c6);
    let curves = match given.take::<Option<PathBuf>>("file")? {
        Some(path) => py.detach(|| reader.read(path)),
        None => reader.from_words(&[given.take("curve")?]),
    };
    curves.map_err(exception)
}

#[pyfunction]
pub(crate) fn curve(py: Python, given: Keywords) -> PyResult<Job> {
    let mut request = CurveRequest::new(curve_list(py, &given)?);
    fill!(request, given: search_limit, time_limit, engine, generators, twist, plot, digits);
    let columns = given.take("columns")?;
    Job::start(&given, |context, reader| match columns {
        Some(columns) => reader.stream(request.rows(columns, context)?, |row| [row]),
        None => reader.stream(request.run(context)?, |report| [report]),
    })
}

#[pyfunction]
pub(crate) fn space(given: Keywords) -> PyResult<Job> {
    let mut request = SpaceRequest::new(given.take("level")?);
    fill!(request, given: weight, sign);
    request.character = conrey_number(&given, request.level)?;
    let (hecke, atkin_lehner): (Vec<u64>, Vec<u64>) =
        (given.take("hecke")?, given.take("atkin_lehner")?);
    request.operators = hecke.into_iter().map(Operator::Hecke).collect();
    request.operators.extend(atkin_lehner.into_iter().map(Operator::AtkinLehner));
    request.new_subspace = given.take("new")?;
    request.path = symbol_path(&given)?;
    Job::single(&given, |context| request.run(context))
}

fn symbol_path(given: &Keywords) -> PyResult<Option<SymbolPath>> {
    let ends = given.take::<Option<_>>("from")?.zip(given.take("to")?);
    match (ends, given.take::<Option<_>>("monomial")?) {
        (None, Some(_)) => Err(PyValueError::new_err("a monomial needs a path")),
        (ends, power) => {
            Ok(ends.map(|(from, to)| SymbolPath { power: power.unwrap_or(0), from, to }))
        }
    }
}

#[pyfunction]
pub(crate) fn orbits(given: Keywords) -> PyResult<Job> {
    let (text, character): (String, Option<String>) =
        (given.take("levels")?, given.take("character")?);
    let request = OrbitsRequest::named(&text, given.take("weight")?, character.as_deref());
    let mut request = request.map_err(exception)?;
    fill!(request, given: shard, search, dimension, last_weight, coefficients, charpoly, twists);
    Job::start(&given, |context, reader| reader.stream(request.run(context)?, |at| at.orbits))
}

#[pyfunction]
pub(crate) fn variety(given: Keywords) -> PyResult<Job> {
    let mut request = VarietyRequest::named(&given.take::<String>("levels")?).map_err(exception)?;
    fill!(request, given: shard, dimension, digits, intersections, time_limit);
    Job::start(&given, |context, reader| reader.stream(request.run(context)?, |at| at.varieties))
}

#[pyfunction]
pub(crate) fn surfaces(given: Keywords) -> PyResult<Job> {
    let mut request =
        SurfacesRequest::named(&given.take::<String>("levels")?).map_err(exception)?;
    fill!(request, given: shard);
    Job::start(&given, |context, reader| reader.stream(request.run(context)?, |at| at.surfaces))
}

#[pyfunction]
pub(crate) fn congruences(given: Keywords) -> PyResult<Job> {
    let mut request =
        CongruencesRequest::new(given.take::<String>("form")?.parse().map_err(exception)?);
    fill!(request, given: levels, dimension);
    Job::start(&given, |context, reader| reader.stream(request.run(context)?, |at| at.congruences))
}

/// Whether a name is an orbit's, and not a curve's.
#[pyfunction]
pub(crate) fn is_orbit(name: &str) -> PyResult<bool> {
    Ok(matches!(name.parse().map_err(exception)?, FormName::Orbit(_)))
}

#[pyfunction]
pub(crate) fn orbit_lvalue(given: Keywords) -> PyResult<Job> {
    let mut request =
        OrbitLValueRequest::new(given.take::<String>("curve")?.parse().map_err(exception)?);
    fill!(request, given: derivative, digits);
    Job::start(&given, |context, reader| reader.results(request.run(context)?))
}

#[pyfunction]
pub(crate) fn periods(given: Keywords) -> PyResult<Job> {
    let (name, character): (String, Option<String>) =
        (given.take("level")?, given.take("character")?);
    let request = PeriodsRequest::named(&name, given.take("weight")?, character.as_deref());
    let mut request = request.map_err(exception)?;
    fill!(request, given: digits, coefficients);
    request.path = symbol_path(&given)?;
    Job::start(&given, |context, reader| reader.results(request.run(context)?))
}

fn conrey_number(given: &Keywords, level: Level) -> PyResult<u64> {
    let name: Option<String> = given.take("character")?;
    name.map_or(Ok(1), |name| parse::conrey_number(&name, level)).map_err(exception)
}

#[pyfunction]
pub(crate) fn lvalue(given: Keywords) -> PyResult<Job> {
    let mut request = LValueRequest::new(given.take::<CurveName>("curve")?);
    fill!(request, given: derivative, digits, engine, twist);
    let label: Option<String> = given.take("character")?;
    if let Some(modulus) = label.as_deref().filter(|label| !label.contains('.')) {
        let modulus = parse::integer(modulus).map_err(exception)?;
        return Job::start(&given, move |context, reader| {
            reader.results(request.run_modulo(modulus, context)?)
        });
    }
    request.character = label.as_deref().map(parse::character).transpose().map_err(exception)?;
    Job::single(&given, |context| request.run(context))
}

#[pyfunction]
pub(crate) fn padic_l(py: Python, given: Keywords) -> PyResult<Job> {
    let curves = curve_list(py, &given)?;
    let (p, last): (u64, Option<u64>) = (given.take("p")?, given.take("last")?);
    let first = curves.iter().next().ok_or_else(|| PyValueError::new_err("there is no curve"))?;
    let mut request = PadicLRequest::new(first.clone(), p);
    fill!(request, given: terms, precision, method, engine, twist, branch, invariants, sha);
    let Some(last) = last else { return Job::single(&given, |context| request.run(context)) };
    Job::start(&given, move |context, reader| {
        reader.stream(request.run_over(curves, p..=last, context)?, |series| [series])
    })
}

#[pyfunction]
pub(crate) fn twists(given: Keywords) -> PyResult<Job> {
    let request = twists_request(&given)?;
    Job::start(&given, |context, reader| reader.stream(request.run(context)?, |batch| batch))
}

#[pyfunction]
pub(crate) fn twist_summary(given: Keywords) -> PyResult<Job> {
    let request = twists_request(&given)?;
    Job::single(&given, |context| request.summarise(context))
}

fn twists_request(given: &Keywords) -> PyResult<TwistsRequest> {
    let curve: CurveName = given.take("curve")?;
    let mut request = TwistsRequest::new(curve, given.take("from")?..=given.take("to")?);
    fill!(request, given: method, plot);
    Ok(request)
}

#[pyfunction]
pub(crate) fn heegner(given: Keywords) -> PyResult<Job> {
    let discriminants = match given.take("from")? {
        Some(from) => Discriminants::Range(from..=given.take("to")?),
        None => Discriminants::One(given.take("discriminant")?),
    };
    let mut request = HeegnerRequest::new(given.take::<CurveName>("curve")?, discriminants);
    fill!(request, given: time_limit);
    Job::start(&given, |context, reader| reader.stream(request.run(context)?.traces, |p| [p]))
}

#[pyfunction]
pub(crate) fn brandt(given: Keywords) -> PyResult<Job> {
    let mut request = BrandtRequest::new(given.take("level")?, given.take("hecke")?);
    fill!(request, given: method, discriminant);
    Job::single(&given, |context| request.run(context))
}

#[pyfunction]
pub(crate) fn brandt_form(given: Keywords) -> PyResult<Job> {
    let mut request = BrandtFormRequest::new(given.take::<CurveName>("curve")?);
    fill!(request, given: discriminant, terms);
    Job::single(&given, |context| request.run(context))
}

#[pyfunction]
pub(crate) fn stark_heegner(given: Keywords) -> PyResult<Job> {
    let curve: CurveName = given.take("curve")?;
    let range = given.take::<Option<i64>>("from")?.zip(given.take("to")?);
    let mut request = StarkHeegnerRequest::new(
        curve,
        given.take::<Option<_>>("discriminant")?.unwrap_or_default(),
    );
    fill!(request, given: digits, sign);
    let Some((from, to)) = range else {
        return Job::single(&given, |context| request.run(context));
    };
    Job::start(&given, move |context, reader| {
        reader.stream(request.run_over(from..=to, context)?, |points| [points])
    })
}

#[pyfunction]
pub(crate) fn status(given: Keywords) -> PyResult<Job> {
    Job::single(&given, |context| StatusRequest::new().run(context))
}

/// The faults, and then the check.
#[pyfunction]
pub(crate) fn verify(given: Keywords) -> PyResult<Job> {
    let mut request = VerifyRequest::new();
    fill!(request, given: deep, repair);
    Job::start(&given, |context, reader| {
        let check = request.run(context)?;
        reader.results(&check.faults)?;
        reader.results([&check])?;
        check.outcome()
    })
}

/// The sources, and then the merge.
#[pyfunction]
pub(crate) fn merge(given: Keywords) -> PyResult<Job> {
    let mut request = MergeRequest::new(given.take::<Vec<PathBuf>>("sources")?);
    fill!(request, given: expect);
    Job::start(&given, |context, reader| {
        let merge = request.run(context)?;
        reader.results(&merge.sources)?;
        reader.results([&merge])?;
        merge.outcome()
    })
}

#[pyfunction]
pub(crate) fn export(given: Keywords) -> PyResult<Job> {
    let request = ExportRequest::new(given.take::<PathBuf>("path")?);
    Job::single(&given, |context| request.run(context))
}
