//! The lines of the files of Cremona's tables.

use super::{Format, joined, list};
use crate::arith::factor::factor;
use crate::arith::primes::PRIMES_BELOW_100;
use crate::{ClassMember, IsogenyClass, Level, MordellWeil, Newform};

/// The formats that are published files.
pub(crate) const FILES: [Format; 9] = [
    Format::Curves,
    Format::Allcurves,
    Format::Count,
    Format::Aplist,
    Format::Allisog,
    Format::Degphi,
    Format::Alldegphi,
    Format::OptMan,
    Format::Alllabels,
];

/// The published files that need generators. An incomplete curve has no line in them.
pub(crate) const GENERATOR_FILES: [Format; 2] = [Format::Allgens, Format::Allbsd];

/// The lines of one level in one of the [`FILES`] or [`GENERATOR_FILES`].
pub(crate) fn level(format: Format, level: Level, classes: &[IsogenyClass]) -> String {
    match format {
        Format::Count => count(level, classes.len()),
        Format::Aplist => classes.iter().map(|class| aplist(&class.newform)).collect(),
        Format::Curves | Format::Allisog | Format::Degphi => {
            classes.iter().map(|class| curve(format, class, &class.curves[0])).collect()
        }
        _ => classes.iter().map(|class| curves(format, class)).collect(),
    }
}

fn curves(format: Format, class: &IsogenyClass) -> String {
    class.curves.iter().map(|member| curve(format, class, member)).collect()
}

/// The line of one curve, in a file that has lines for curves.
pub(crate) fn curve(format: Format, class: &IsogenyClass, member: &ClassMember) -> String {
    let (newform, ainvs) = (&class.newform, &member.curve);
    let rest = match format {
        Format::Allisog => {
            let curves = list(class.curves.iter().map(|member| &member.curve));
            format!("{ainvs} {curves} {}", list(class.isogeny_degrees.iter().map(list)))
        }
        Format::Degphi => {
            let primes = joined(factor(member.degree).iter().map(|(p, _)| p), ",");
            format!("{} {{{primes}}} {ainvs}", member.degree)
        }
        Format::Alldegphi => format!("{ainvs} {}", member.degree),
        Format::OptMan => format!("{ainvs} {} {}", u8::from(member.optimal), member.manin_constant),
        Format::Alllabels => {
            format!("{} {} {}", newform.conductor, newform.lmfdb_letters(), member.lmfdb_number())
        }
        Format::Allgens | Format::Allbsd => {
            let Some(MordellWeil::Found { generators, regulator, sha }) = &member.mordell_weil
            else {
                return String::new();
            };
            let rank = class.analytic_rank;
            if format == Format::Allgens {
                let points = generators.iter().chain(&member.torsion_generators);
                let points = points.map(|point| format!(" [{}]", joined(point.projective(), ":")));
                format!("{ainvs} {rank} {}{}", list(&member.torsion), joined(points, ""))
            } else {
                let (torsion, tamagawa) = (member.torsion_order(), member.tamagawa_product());
                let (period, value) = (&member.real_period, &class.l_value);
                format!("{ainvs} {rank} {torsion} {tamagawa} {period} {value} {regulator} {sha}")
            }
        }
        _ => format!("{ainvs} {} {}", class.analytic_rank, member.torsion_order()),
    };
    format!("{} {} {} {rest}\n", newform.conductor, newform.letters(), member.number())
}

pub(crate) fn count(level: Level, classes: usize) -> String {
    format!("{level} {classes}\n")
}

/// a_p for p < 100, with the sign of W_q in its place at a bad prime, then the larger bad primes.
pub(crate) fn aplist(newform: &Newform) -> String {
    let sign = |eigenvalue: i8| if eigenvalue > 0 { "+" } else { "-" };
    let mut line = format!("{} {}", newform.conductor, newform.letters());
    for (p, ap) in PRIMES_BELOW_100.iter().zip(&newform.ap) {
        let width = if *p <= 23 { 2 } else { 3 };
        line += &match newform.atkin_lehner.get(p) {
            Some(&eigenvalue) => format!(" {:>width$}", sign(eigenvalue)),
            None => format!(" {ap:>width$}"),
        };
    }
    for (q, &eigenvalue) in newform.atkin_lehner.range(100..) {
        line += &format!(" {}({q})", sign(eigenvalue));
    }
    line + "\n"
}
