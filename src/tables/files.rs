//! The lines of the files of Cremona's tables.

use super::report::Needs;
use crate::arith::factor::factor;
use crate::arith::primes::PRIMES_BELOW_100;
use crate::text::{joined, list};
use crate::{ClassMember, IsogenyClass, Level, MordellWeil, Newform};

/// A kind of file in John Cremona's tables. Its `Display` is the file's name.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableFile {
    /// The optimal curve of each class, with its analytic rank and torsion order.
    Curves,
    /// Every curve, with its analytic rank and torsion order.
    Allcurves,
    /// The number of classes at each level.
    Count,
    /// Hecke and Atkin–Lehner eigenvalues.
    Aplist,
    /// Each class, with its matrix of isogeny degrees.
    Allisog,
    /// The modular degree of each optimal curve.
    Degphi,
    /// The modular degree of every curve.
    Alldegphi,
    /// Whether each curve is optimal, and its Manin constant.
    OptMan,
    /// Cremona's label and the LMFDB's.
    Alllabels,
    /// Every curve, with its generators.
    Allgens,
    /// Every curve, with the terms of the Birch–Swinnerton-Dyer formula.
    Allbsd,
    /// Every curve, with the x of its integral points.
    Intpts,
    /// Every curve, with the codes of its images of Galois that are not maximal.
    Galrep,
    /// The curves whose analytic Sha is not trivial.
    Allbigsha,
}

impl TableFile {
    pub(crate) const WITHOUT_GENERATORS: [Self; 10] = [
        Self::Curves,
        Self::Allcurves,
        Self::Count,
        Self::Aplist,
        Self::Allisog,
        Self::Degphi,
        Self::Alldegphi,
        Self::OptMan,
        Self::Alllabels,
        Self::Galrep,
    ];
    pub(crate) const WITH_GENERATORS: [Self; 4] =
        [Self::Allgens, Self::Allbsd, Self::Intpts, Self::Allbigsha];

    /// Whether it needs generators. A curve without them has no line in such a file.
    pub fn needs_generators(self) -> bool {
        Self::WITH_GENERATORS.contains(&self)
    }

    /// What must be computed for it, beyond the classes.
    pub(crate) fn needs(self) -> Needs {
        match self {
            Self::Intpts => Needs::INTEGRAL,
            Self::Galrep => Needs::GALOIS,
            Self::Allbsd => Needs::SHA.and(Needs::L_VALUE),
            _ if self.needs_generators() => Needs::POINTS,
            _ => Needs::EQUATION,
        }
    }

    /// Whether it has a column of ranks, with no way to mark one that is not proved.
    pub(crate) fn has_ranks(self) -> bool {
        matches!(
            self,
            Self::Curves | Self::Allcurves | Self::Allgens | Self::Allbsd | Self::Allbigsha
        )
    }

    /// Whether each of its lines is about one curve, and not about a class or a level.
    pub fn is_of_curves(self) -> bool {
        !matches!(self, Self::Count | Self::Aplist | Self::Curves | Self::Allisog | Self::Degphi)
    }

    /// The line of one curve, if it has one.
    pub(crate) fn line(self, class: &IsogenyClass, member: &ClassMember) -> String {
        match self {
            Self::Intpts | Self::Galrep => of_extras(self, member).unwrap_or_default(),
            _ => curve(self, class, member),
        }
    }

    /// The lines of one level.
    pub(crate) fn lines(self, level: Level, classes: &[IsogenyClass]) -> String {
        match self {
            Self::Count => count(level, classes.len()),
            Self::Aplist => classes.iter().map(|class| aplist(&class.newform)).collect(),
            Self::Curves | Self::Allisog | Self::Degphi => {
                classes.iter().map(|class| curve(self, class, class.optimal())).collect()
            }
            _ => classes.iter().map(|class| curves(self, class)).collect(),
        }
    }
}

fn curves(file: TableFile, class: &IsogenyClass) -> String {
    class.curves.iter().map(|member| file.line(class, member)).collect()
}

/// The line of one curve, in a file that has lines for curves.
fn curve(file: TableFile, class: &IsogenyClass, member: &ClassMember) -> String {
    let (newform, ainvs) = (&class.newform, &member.curve);
    let rest = match file {
        TableFile::Allisog => {
            let curves = list(class.curves.iter().map(|member| &member.curve));
            format!("{ainvs} {curves} {}", list(class.isogeny_degrees.iter().map(list)))
        }
        TableFile::Degphi => {
            let primes = joined(factor(member.degree).iter().map(|(p, _)| p), ",");
            format!("{} {{{primes}}} {ainvs}", member.degree)
        }
        TableFile::Alldegphi => format!("{ainvs} {}", member.degree),
        TableFile::OptMan => {
            format!("{ainvs} {} {}", u8::from(member.optimal), member.manin_constant)
        }
        TableFile::Alllabels => {
            format!("{} {} {}", newform.conductor, newform.lmfdb_letters(), member.lmfdb_number())
        }
        TableFile::Allgens | TableFile::Allbsd => {
            let Some(MordellWeil::Found { generators, regulator, sha, .. }) = &member.mordell_weil
            else {
                return String::new();
            };
            let rank = class.analytic_rank;
            if file == TableFile::Allgens {
                let points = generators.iter().chain(&member.torsion_generators);
                let points = points.map(|point| format!(" [{}]", joined(point.projective(), ":")));
                format!("{ainvs} {rank} {}{}", list(&member.torsion), joined(points, ""))
            } else {
                let (torsion, tamagawa) = (member.torsion_order(), member.tamagawa_product());
                let (period, value) = (&member.real_period, &class.l_value);
                format!("{ainvs} {rank} {torsion} {tamagawa} {period} {value} {regulator} {sha}")
            }
        }
        TableFile::Allbigsha => {
            let Some(MordellWeil::Found { sha: sha @ 2.., .. }) = member.mordell_weil else {
                return String::new();
            };
            format!("{ainvs} {} {} {sha}", class.analytic_rank, member.torsion_order())
        }
        _ => format!("{ainvs} {} {}", class.analytic_rank, member.torsion_order()),
    };
    // As published, these two give the number 1 to the optimal curve of 990h, which is the third.
    let is_misnumbered =
        matches!(file, TableFile::Allisog | TableFile::Degphi) && member.label == "990h3";
    let number = if is_misnumbered { "1" } else { member.number() };
    format!("{} {} {number} {rest}\n", newform.conductor, newform.letters())
}

/// The line of one curve in `intpts` or `galrep`, if that was found. These write a label as one word.
pub(crate) fn of_extras(file: TableFile, member: &ClassMember) -> Option<String> {
    let extras = member.extras.as_ref()?;
    let rest = match file {
        TableFile::Intpts => {
            format!(" {} {}", member.curve, list(extras.integral_points.as_ref()?))
        }
        _ => extras
            .galois_images
            .as_ref()?
            .iter()
            .map(|image| format!(" {}", image.code()))
            .collect(),
    };
    Some(format!("{}{rest}\n", member.label))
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
