//! Lists of linear equations in the values on the edges, solved and checked for many forms abreast.

use multiversion::multiversion;

use crate::homology::edges::{AT_ONCE, Edges, edge_of};
use crate::homology::p1::MSymbol;
use crate::linalg::lanes::prefetch;
use crate::linalg::sparse::Term;
use crate::newform::edge_values::{AHEAD, EdgeValues, Parts};

/// The operator whose eigenvalue an equation states.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    /// The identity, for an equation that is the same for every form.
    Identity,
    /// W_q at the bad prime with this index.
    AtkinLehner(u8),
    /// T_p at the prime with this index among all primes.
    Hecke(u16),
}

/// Equations "eigenvalue × subject = a sum of terms". Each is written as its subject and then the
/// other terms.
#[derive(Default)]
pub(super) struct Equations {
    pub(super) terms: Vec<Term>,
    /// Where each one ends, and its operator.
    ends: Vec<(u32, Operator)>,
}

impl Equations {
    /// With room for `count` equations of about this length.
    pub(super) fn with_room(count: usize, length: usize) -> Self {
        Self { terms: Vec::with_capacity(count * length), ends: Vec::with_capacity(count) }
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        operator: Operator,
        subject: Term,
        sum: impl IntoIterator<Item = Term>,
    ) {
        self.terms.push(subject);
        sum.into_iter().for_each(|term| self.terms.push(term));
        self.end_at(self.terms.len(), operator);
    }

    #[inline]
    fn end_at(&mut self, end: usize, operator: Operator) {
        self.ends.push((end.try_into().expect("memory runs out long before 2³² terms"), operator));
    }

    /// Adds the equation that a sum of terms is zero.
    pub(super) fn push_zero(&mut self, sum: impl IntoIterator<Item = Term>) {
        let mut sum = sum.into_iter();
        self.push(Operator::Identity, -sum.next().unwrap_or(Term::ZERO), sum);
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline(always)]
    pub(super) fn get(&self, i: usize) -> (Operator, &[Term]) {
        let (start, (end, operator)) =
            (i.checked_sub(1).map_or(0, |i| self.ends[i].0), self.ends[i]);
        (operator, &self.terms[start as usize..end as usize])
    }

    /// Starts fetching the terms of some equations.
    pub(super) fn prefetch(&self, some: &[u32]) {
        some.iter().for_each(|&i| prefetch(&self.ends[i as usize]));
        for (_, terms) in some.iter().map(|&i| self.get(i as usize)) {
            prefetch(terms.as_ptr());
            prefetch(terms.as_ptr_range().end.wrapping_sub(1));
        }
    }

    /// Drops the marked equations.
    pub(super) fn remove(&mut self, is_marked: &[bool]) {
        let (mut start, mut length, mut kept) = (0, 0, 0);
        for (i, &is_marked) in is_marked.iter().enumerate() {
            let (end, operator) = self.ends[i];
            if !is_marked {
                self.terms.copy_within(start..end as usize, length);
                length += end as usize - start;
                self.ends[kept] = (length as u32, operator);
                kept += 1;
            }
            start = end as usize;
        }
        self.terms.truncate(length);
        self.ends.truncate(kept);
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Operator, &[Term])> {
        (0..self.len()).map(|i| self.get(i))
    }

    /// One list after another.
    pub(super) fn joined(parts: Vec<Self>) -> Self {
        let terms: usize = parts.iter().map(|part| part.terms.len()).sum();
        assert!(u32::try_from(terms).is_ok(), "memory runs out long before 2³² terms");
        let ends = Vec::with_capacity(parts.iter().map(Self::len).sum());
        let mut all = Self { terms: Vec::with_capacity(terms), ends };
        for Self { terms, ends } in parts {
            let before = all.terms.len() as u32;
            all.ends.extend(ends.into_iter().map(|(end, operator)| (before + end, operator)));
            all.terms.extend(terms);
        }
        all
    }

    /// Solves each equation in turn for the term at its `pivots`, whose edge is zero so far.
    pub(super) fn solve(&self, pivots: &[u8], eigenvalues: &Eigenlanes, values: &mut EdgeValues) {
        solve(self, pivots, eigenvalues, values);
    }

    /// Checks every equation modulo 2³². A lane of the result is nonzero if one fails in that lane.
    pub(super) fn faults(&self, eigenvalues: &Eigenlanes, values: &EdgeValues) -> Parts {
        faults(self, eigenvalues, values)
    }

    /// The same over ℤ, and slower.
    pub(super) fn exact_faults(&self, eigenvalues: &Eigenlanes, values: &EdgeValues) -> Parts {
        let (mut rest, mut faults) = (&self.terms[..], Parts::default());
        for (operator, terms) in self.iter() {
            let (sum, subject) = (values.sum(&rest[1..], terms.len() - 1), values.at(terms[0]));
            rest = &rest[terms.len()..];
            for (lane, &eigenvalue) in eigenvalues.of(operator).0.iter().enumerate() {
                faults.0[lane] |=
                    i32::from(sum[lane] != i64::from(eigenvalue) * i64::from(subject.0[lane]));
            }
        }
        faults
    }

    /// The sum less the eigenvalue times the subject, for the equation whose terms are `start..end`.
    #[inline(always)]
    fn defect(&self, [start, end]: [usize; 2], eigenvalue: &Parts, values: &EdgeValues) -> Parts {
        values.prefetch(self.terms.get(start + AHEAD));
        let mut defect = values.at(-self.terms[start]).zip(eigenvalue, i32::wrapping_mul);
        for i in start + 1..end {
            values.prefetch(self.terms.get(i + AHEAD));
            defect = defect.zip(&values.at(self.terms[i]), i32::wrapping_add);
        }
        defect
    }
}

/// Writes equations whose sums are of M-symbols, and looks up many of those together.
pub(super) struct Writer<'a> {
    edges: &'a Edges,
    equations: Equations,
    /// Those whose terms are not yet in the equations.
    symbols: Vec<MSymbol>,
    /// The subjects among them that are given as terms, with their places in the equations.
    subjects: Vec<(usize, Term)>,
}

impl<'a> Writer<'a> {
    /// With room for `count` equations of about this length.
    pub(super) fn new(edges: &'a Edges, count: usize, length: usize) -> Self {
        let equations = Equations::with_room(count, length);
        Self { edges, equations, symbols: Vec::new(), subjects: Vec::new() }
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        operator: Operator,
        subject: Term,
        sum: impl Iterator<Item = MSymbol>,
    ) {
        self.subjects.push((self.equations.terms.len() + self.symbols.len(), subject));
        self.symbols.push(MSymbol { c: 0, d: 1 });
        self.end_with(operator, sum);
    }

    /// Adds the equation that a sum of at least one symbol is zero.
    #[inline]
    pub(super) fn push_zero(&mut self, mut sum: impl Iterator<Item = MSymbol>) {
        self.symbols.extend(sum.next().map(MSymbol::reversed));
        self.end_with(Operator::Identity, sum);
    }

    #[inline]
    fn end_with(&mut self, operator: Operator, sum: impl Iterator<Item = MSymbol>) {
        sum.for_each(|symbol| self.symbols.push(symbol));
        self.equations.end_at(self.equations.terms.len() + self.symbols.len(), operator);
        if self.symbols.len() >= AT_ONCE {
            self.so_far();
        }
    }

    pub(super) fn so_far(&mut self) -> &Equations {
        self.edges.look_up(&self.symbols, &mut self.equations.terms);
        self.symbols.clear();
        self.subjects.drain(..).for_each(|(place, term)| self.equations.terms[place] = term);
        &self.equations
    }

    pub(super) fn finish(mut self) -> Equations {
        self.so_far();
        self.equations
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn solve(equations: &Equations, pivots: &[u8], eigenvalues: &Eigenlanes, values: &mut EdgeValues) {
    let mut start = 0;
    for (&(end, operator), &pivot) in equations.ends.iter().zip(pivots) {
        let (eigenvalue, unknown) =
            (eigenvalues.of(operator), equations.terms[start + usize::from(pivot)]);
        let defect = equations.defect([start, end as usize], eigenvalue, values);
        // The subject is a pivot only where its eigenvalue is ±1.
        values.0[edge_of(unknown)] = match pivot {
            0 => defect.zip(eigenvalue, i32::wrapping_mul).signed_as(unknown),
            _ => defect.signed_as(-unknown),
        };
        start = end as usize;
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn faults(equations: &Equations, eigenvalues: &Eigenlanes, values: &EdgeValues) -> Parts {
    let (mut start, mut faults) = (0, Parts::default());
    for &(end, operator) in &equations.ends {
        let defect = equations.defect([start, end as usize], eigenvalues.of(operator), values);
        (start, faults) = (end as usize, faults.zip(&defect, |x, y| x | y));
    }
    faults
}

/// The eigenvalues of the forms that go side by side.
pub(super) struct Eigenlanes {
    pub(super) atkin_lehner: Vec<Parts>,
    pub(super) hecke: Vec<Parts>,
}

impl Eigenlanes {
    #[inline(always)]
    fn of(&self, operator: Operator) -> &Parts {
        match operator {
            Operator::Identity => &Parts([1; _]),
            Operator::AtkinLehner(place) => &self.atkin_lehner[usize::from(place)],
            Operator::Hecke(place) => &self.hecke[usize::from(place)],
        }
    }
}
