//! Scripts that give another system a list `curves` of pairs: a label, and the curve. If
//! generators were found, a list of their coordinates comes third. Lists of newforms and of matrices are alike.
//!
//! Each entry has a statement to itself, so that a script streams and any part of it is valid.

use super::algebraic::polynomial;
use super::format::Format;
use super::text::joined;

/// The statement that starts the list, in `Gp`, `Sage` or `Magma`.
pub(crate) fn opening(format: Format) -> &'static str {
    match format {
        Format::Gp => "curves = List();\n",
        Format::Sage => "curves = []\n",
        _ => "curves := [* *];\n",
    }
}

/// The statement that adds a curve, from the cells of its label, its model and any generators.
pub(crate) fn statement(format: Format, cells: &[String]) -> String {
    let (label, curve, points) =
        (&cells[0], &cells[1], cells.get(2).filter(|cell| !cell.is_empty()));
    let points = points.map(|points| format!(", {points}")).unwrap_or_default();
    match format {
        Format::Gp => format!("listput(~curves, [\"{label}\", ellinit({curve}){points}]);\n"),
        Format::Sage => format!("curves.append((\"{label}\", EllipticCurve({curve}){points}))\n"),
        _ => format!("Append(~curves, <\"{label}\", EllipticCurve({curve}){points}>);\n"),
    }
}

/// A script that starts a list of this name, after naming the variable of polynomials over ℚ.
pub(crate) fn list_over(format: Format, name: &str, variable: &str) -> String {
    match format {
        Format::Gp => format!("{name} = List();\n"),
        Format::Sage => format!("{variable} = polygen(QQ, \"{variable}\")\n{name} = []\n"),
        _ => format!("_<{variable}> := PolynomialRing(Rationals());\n{name} := [* *];\n"),
    }
}

/// Adds to such a list a label, a monic polynomial, and a sequence or a square matrix over its field. The entries are
/// polynomials in the same variable, with the constant term first. A field of degree 1 is ℚ.
pub(crate) fn over_field<T: ToString>(
    format: Format,
    (name, variable, label): (&str, &str, &str),
    field: &[impl ToString],
    entries: &[Vec<T>],
    size: Option<usize>,
) -> String {
    let (modulus, is_rational) = (polynomial(field, variable), field.len() == 2);
    let element = |entry: &Vec<T>| match format {
        _ if is_rational && format != Format::Sage => entry[0].to_string(),
        Format::Gp => polynomial(entry, &format!("'{variable}")),
        // Python would divide 1/2 in floating point.
        Format::Sage if is_rational => format!("\"{}\"", entry[0].to_string()),
        Format::Sage => format!(
            "[{}]",
            joined(entry.iter().map(|c| format!("QQ(\"{}\")", c.to_string())), ", ")
        ),
        _ => format!("K![{}]", joined(entry.iter().map(T::to_string), ", ")),
    };
    let rows = entries
        .chunks(size.unwrap_or(entries.len()).max(1))
        .map(|row| joined(row.iter().map(element), ", "));
    let all = joined(rows, if format == Format::Gp { "; " } else { ", " });
    match format {
        Format::Gp => {
            let modulus = polynomial(field, &format!("'{variable}"));
            let value = match size {
                Some(0 | 1) => format!("Mat([{all}])"),
                _ => format!("[{all}]"),
            };
            let value = if is_rational { value } else { format!("Mod({value}, {modulus})") };
            format!("listput(~{name}, [\"{label}\", {value}]);\n")
        }
        Format::Sage => {
            let modulus = modulus.replace('^', "**");
            let field = if is_rational {
                "QQ".into()
            } else {
                format!("NumberField({modulus}, \"{variable}\")")
            };
            let list = format!("list(map(K, [{all}]))");
            let value =
                size.map_or_else(|| list.clone(), |n| format!("matrix(K, {n}, {n}, {list})"));
            format!("K = {field}\n{name}.append((\"{label}\", {value}))\n")
        }
        _ => {
            let field =
                if is_rational { "Rationals()".into() } else { format!("NumberField({modulus})") };
            let value = size.map_or_else(
                || format!("[K | {all}]"),
                |n| format!("Matrix(K, {n}, {n}, [K | {all}])"),
            );
            format!("K := {field};\nAppend(~{name}, <\"{label}\", {value}>);\n")
        }
    }
}

/// One line of ours, which has no line break.
pub(crate) fn comment(format: Format, text: &str) -> String {
    match format {
        Format::Gp => format!("\\\\ {text}\n"),
        Format::Sage => format!("# {text}\n"),
        _ => format!("// {text}\n"),
    }
}

/// Adds y² + h(x)y = f(x) to a list `curves` over x. GP has no type for it, and takes the pair.
pub(crate) fn genus_two(format: Format, label: &str, equation: &[Vec<impl ToString>; 2]) -> String {
    let [f, h] = equation.each_ref().map(|coefficients| {
        let list = joined(coefficients.iter().map(ToString::to_string), ", ");
        match format {
            Format::Gp => format!("Polrev([{list}], 'x)"),
            Format::Sage => format!("x.parent()([{list}])"),
            _ => format!("Parent(x)![{list}]"),
        }
    });
    match format {
        Format::Gp => format!("listput(~curves, [\"{label}\", [{f}, {h}]]);\n"),
        Format::Sage => format!("curves.append((\"{label}\", HyperellipticCurve({f}, {h})))\n"),
        _ => format!("Append(~curves, <\"{label}\", HyperellipticCurve({f}, {h})>);\n"),
    }
}
