//! Files of curves, one a line: lists, the published tables, CSV and TSV, and this program's JSON.

use std::io::Read;

use super::curve::Pair;
use super::decode::decode;
use super::layout::{SAMPLED_ROWS, is_significant, rows_and_remarks};
use super::lmfdb;
use super::row::{Placed, Row};
use crate::homology::genus::new_dimension;
use crate::resources::machine::require_memory;
use crate::{CurveList, Error, Level, Result};

const MOST_BYTES: u64 = 256_000_000;
const MOST_LINES: usize = 10_000_000;
/// The memory for each byte of a file: the byte, and two copies as text.
const PER_BYTE: f64 = 4.0;
/// The memory for a curve, as it is read and as its minimal model.
const PER_CURVE: f64 = 1200.0;

/// Where curves came from: the name of their file as a message gives it, if they had one.
#[derive(Debug, Clone, Default)]
pub(crate) struct Origin(Option<String>);

impl Origin {
    /// The same error, placed at a line of the file.
    pub(crate) fn place(&self, line: usize, error: Error) -> Error {
        match &self.0 {
            Some(name) if !matches!(error, Error::Storage(_)) => {
                error.map_message(|cause| format!("{name}, line {line}: {cause}"))
            }
            _ => error,
        }
    }
}

pub(super) fn unreadable(name: &str, cause: impl std::fmt::Display) -> Error {
    Error::Input(format!("cannot read {name}: {cause}"))
}

pub(super) fn require_size(name: &str, bytes: u64) -> Result<()> {
    if bytes > MOST_BYTES {
        return Err(Error::TooLarge(format!("{name} is larger than 256 MB: split it")));
    }
    require_memory(name, PER_BYTE * bytes as f64)
}

/// Reads a whole file. One bad line refuses it.
pub(super) fn read(name: &str, mut source: impl Read, pair: Pair) -> Result<CurveList> {
    // A pipe does not tell its size.
    let (mut bytes, failure) = (Vec::new(), |error| unreadable(name, error));
    while source.by_ref().take(1 << 20).read_to_end(&mut bytes).map_err(failure)? > 0 {
        require_size(name, bytes.len() as u64)?;
    }
    let (text, remark) = decode(&bytes).map_err(|cause| unreadable(name, cause))?;
    if text.lines().nth(MOST_LINES).is_some() {
        return Err(Error::TooLarge(format!("{name} has more than 10^7 lines: split it")));
    }
    let rows = text.lines().filter(|line| is_significant(line)).count();
    require_memory(name, PER_BYTE * bytes.len() as f64 + PER_CURVE * rows as f64)?;
    if pair == Pair::A4A6 && is_count_file(&text) {
        return Err(Error::Input(format!(
            "{name} is a `count` file, of levels and their numbers of classes, and names no \
                 curve: if its rows are meant as a4 and a6, put the header `a4 a6` above them"
        )));
    }
    let origin = Origin(Some(name.into()));
    let (rows, remarks) = parse(&text, pair).map_err(|(line, error)| origin.place(line, error))?;
    if rows.is_empty() {
        return Err(Error::Input(format!("{name} has no curves: give one a line, as in 11a1")));
    }
    let remarks = remark.iter().chain(&remarks).map(|remark| format!("{name}, {remark}")).collect();
    Ok(CurveList { origin, rows, remarks })
}

/// The curves in the text of a file, and the remarks on how it was read.
fn parse(text: &str, pair: Pair) -> Placed<(Vec<Row>, Vec<String>)> {
    match lmfdb::table(text) {
        Some(lines) => {
            rows_and_remarks(lines.iter().map(|(number, line)| (*number, line.as_str())), pair)
        }
        None => rows_and_remarks((1..).zip(text.lines()), pair),
    }
}

/// Whether the rows are ascending levels, each with a number of newforms that it could have. One row,
/// or two that are not consecutive, are too little to go by.
fn is_count_file(text: &str) -> bool {
    let (mut levels, mut last) = (Vec::new(), 0);
    for line in text.lines().filter(|line| is_significant(line)).take(SAMPLED_ROWS) {
        let numbers: Vec<_> = line.split_whitespace().take(3).map(str::parse::<u64>).collect();
        let [Ok(n), Ok(count)] = numbers[..] else { return false };
        let most = |level: Level| if level.can_be_conductor() { new_dimension(level) } else { 0 };
        if n <= last || !Level::new(n).is_ok_and(|level| count == 0 || count <= most(level)) {
            return false;
        }
        levels.push(n);
        last = n;
    }
    levels.len() > 2 || matches!(levels[..], [first, second] if second == first + 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::CurveName;
    use crate::input::token::Parsed;

    fn read(bytes: &[u8]) -> Parsed<Vec<CurveName>> {
        let (rows, _) =
            parse(&decode(bytes)?.0, Pair::A4A6).map_err(|(n, error)| format!("{n}: {error}"))?;
        Ok(rows.into_iter().map(|row| row.curve).collect())
    }

    fn curves(names: [&str; 2]) -> Parsed<Vec<CurveName>> {
        Ok(names.map(|name| name.parse().unwrap()).into())
    }

    const MODELS: [&str; 2] = ["[0,-1,1,-10,-20]", "[0,0,1,-1,0]"];

    #[test]
    fn every_encoding_and_line_end() {
        for end in ["\n", "\r\n", "\r"] {
            let text = "Courbes étudiées\n\n# two\ny² + y = x³ – x² – 10x – 20\n[0,0,1,-1,0] # 37a";
            let text = text.replace('\n', end);
            for text in [&text, &format!("\u{feff}{text}")] {
                let utf16 =
                    |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
                let forms =
                    [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)];
                forms.iter().for_each(|bytes| assert_eq!(read(bytes), curves(MODELS)));
            }
            assert_eq!(read(&encoding_rs::WINDOWS_1252.encode(&text).0), curves(MODELS));
        }
    }

    #[test]
    fn every_layout() {
        for text in [
            "0,-1,1,-10,-20\n,,,,\n0,0,1,-1,0,\n",
            "0;-1;1;-10;-20\n\"0\";\"0\";\"1\";\"-1\";\"0\"",
            "My curves\na1\ta2\ta3\ta4\ta6\n0\t-1\t1\t-10\t-20\n0\t0\t1\t-1\t0",
            "sep=;\nid;A_6;A_4;A_3;A_2;A_1;note\n7;-20;-10;1;-1;0;\"a;\nb\"\n8;0;-1;1;0;0;",
            "a1 a2 a3 a4 a6\n0 -1 1 -10 -20\na1 a2 a3 a4 a6\n0 0 1 -1 0",
            "[a1,a2,a3,a4,a6]\n[0,-1,1,-10,-20]\n[0,0,1,-1,0]",
            "name,ainvs,torsion\nE,\"[0,-1,1,-10,-20]\",[5]\nF,[0,0,1,-1,0],[]",
            "E1\ty^2 + y = x^3 - x^2 - 10x - 20\t0\nE2\ty^2 + y = x^3 - x\t1",
            "11 a 1 [0,-1,1,-10,-20] 0 [5] [5:5:1]\n37 a 1 2 {2,3} [0,0,1,-1,0]",
            "11 a 1 [0,-1,1,-10,-20] [[0,-1,1,-10,-20],[0,-1,1,0,0]] [[1,5],[5,1]]\n\
             [\"37a1\",[0,0,1,-1,0],[[0,0]]]",
            "```\n| name | ainvs |\n| --- | --- |\n| E | 0,-1,1,-10,-20 |\n| F | 0,0,1,-1,0 |\n```",
            "11a1 [0,-1,1,-10,-20] [5,16]\n37a1 [0,0,1,-1,0] [-1,0,1,2,6]",
            "\\\\ old\ndata = [\\\n[0,-1,1,-10,-20],\\\n[0,0,1,-1,0]];",
            "data = [[0,-1,1,-10,-20], [0,0,1,-1,0]]",
            "{0,-1,1,-10,-20}\n{0,0,1,-1,0}",
            "c4,c6\n496,20008\n48,-216",
            "label;c_6;c_4\n11a1;20008;496\n37a1;-216;48",
            "(c₄, c₆)\n(496, 20008)\n(48, -216)",
            "name\tc4c6\nE\t[496,20008]\nF\t[48,-216]",
            "# Each line has c4 and c6, in that order.\n496 20008\n48 -216",
            "Curves by (c_4, c_6)\n[496,20008]\n[48,-216]",
            "My curves\n# (c4,c6)\n496,20008\n48,-216",
            "11.0,0.0,-1.0,1.0,-10.0,-20.0\n37.0,0.0,0.0,1.0,-1.0,0.0",
            "# N c6 c4\n11,20008,496\n37,-216,48",
            "{\"c4\":496,\"c6\":\"20008\"}\n{\"label\":\"37a1\",\"c4\":48,\"c6\":-216}",
            "0,-1,1,-10,-20\t-1\n0,0,1,-1,0\t1",
            "0 -1 1 -10 -20 0\n0 0 1 -1 0 1",
            "E,0,-1,1,-10,-20\nF,0,0,1,-1,0",
            "1;11;0;-1;1;-10;-20;5\n2;37;0;0;1;-1;0;1",
            "11,496,20008\n37,48,-216",
            "My curves,,,,\n0,-1,1,-10,-20\n0,0,1,-1,0",
            "ainvs\n\"[0, -1, 1, -10, -20]\"\n\"[0, 0, 1, -1, 0]\"",
            "#NOTE\n#####\n#!\n0,-1,1,-10,-20 #optimal!\n# WHY?\n0,0,1,-1,0 #",
            "{\"label\":null,\"ainvs\":[0,-1,1,-10,-20]}\n# and\n{\"ainvs\":\"[0,0,1,-1,0]\"}",
            "[\n {\n \"ainvs\": [0,-1,1,-10,-20]\n },\n {\"ainvs\": [0,0,1,-1,0]}\n]",
        ] {
            assert_eq!(read(text.as_bytes()), curves(MODELS), "{text}");
        }
    }

    #[test]
    fn rows_that_give_only_labels() {
        let aplist = format!("67 a{}", "  2".repeat(25));
        for text in [
            &format!("11 a 2 11 a 1\n{aplist}"),
            "11a2 11.a1\n67a",
            "11a2 5B.1.2 13S4\n67a 2Cn",
            "rank,label\n0,11a2\n0,67a",
            "{\"label\":\"11a2\"}\n{\"class\":\"67a\"}",
        ] {
            assert_eq!(read(text.as_bytes()), curves(["11a2", "67a"]), "{text}");
        }
    }

    #[test]
    fn counts_are_told_from_coefficients() {
        assert!(
            ["11 1\n12 0", "11 1\n37 2\n389 1", "1 0\n2 0\n3 0"].into_iter().all(is_count_file)
        );
        let curves = [
            "11 1",
            "11 1\n12 1",
            "1 1\n2 1\n3 1",
            "37 1\n11 1\n14 1",
            "11,1\n12,0",
            "a4 a6\n11 1\n12 0",
        ];
        assert!(!curves.into_iter().any(is_count_file));
    }

    #[test]
    fn a_refusal_names_the_line_and_the_cause() {
        for (text, line, cause) in [
            ("11a1\n\nnonsense\n37a1", 3, "not a curve"),
            ("nonsense", 1, "not a curve"),
            ("[0,1,2]\n11a1", 1, "has 3"),
            ("y^2=x^3+\n11a1", 1, "missing"),
            ("11a1 37a1", 1, "several"),
            ("NA,1\n-1,0", 1, "a4 has a missing value"),
            ("Curves\n[oops, 1]\n[-1, 0]", 2, "oops"),
            ("Jan-04;1\n-1;0", 1, "date"),
            ("None\n11a1", 1, "not a curve"),
            ("x 0 -1 1 -10 ?\ny 0 0 1 -1 0", 1, "a6 has a missing value"),
            ("a4,a6\n-1,0\n-1,2024-01-04", 3, "date"),
            ("0,-1,1,-10,0,-20\n0,0,1,-1,0,0", 1, "a header"),
            ("1,0,1,0,1,1", 1, "a header"),
            ("-1,0,1\n0,1,0", 1, "a header"),
            ("# a4, a6 from c4, c6\n-1,0", 2, "leave it open"),
            ("g2,g3\n4,0", 1, "g2"),
            ("a4,a6\n1,1.23E+15", 2, "spreadsheet"),
            ("a4,a6\n1,\"5,077\"", 2, "ambiguous"),
            ("a4,a6\n1,5,077", 2, "3 cells"),
            ("x,a4,a6\nE,1,", 2, "column a6 has a missing value (an empty cell)"),
            ("a4,a6\nn/a,1", 2, "column a4 has a missing value (`n/a`)"),
            ("x,ainvs\nE,NaN", 2, "column ainvs has a missing value"),
            ("11a1 [0,-1,1,-10,-20] [0,0,1,-1,0]", 1, "several"),
            ("a4,a6\n#N/A,1\n0,1", 2, "#N/A"),
            ("#DIV/0!;1\n0;1", 1, "#DIV/0!"),
            ("11a1\n\"#¡VALOR!\"", 2, "#¡VALOR!"),
            ("1, 2, #REF!, 4, 5", 1, "#REF!"),
            ("a4,a6\n1,\"5\n2,3", 2, "quote"),
            ("name,a4,a6\nE,1,2\nTotal,1,2", 3, "sums up"),
            ("a1,a4,a6\n1,2,3", 1, "header"),
            ("a4,a6,a6\n1,2,3", 1, "two columns"),
            ("11 a 1 [0,-1,1,-10] 0 5", 1, "has 4"),
            ("{\"label\":\"11a1\"}\n{\"label\":", 2, "JSON"),
            ("{\"label\":\"11a1\"}\n\n{\"rank\":1}", 3, "no `ainvs`"),
        ] {
            let message = read(text.as_bytes()).unwrap_err();
            assert!(
                message.starts_with(&format!("{line}: ")) && message.contains(cause),
                "{message}"
            );
        }
        assert!(read(b"PK\x03\x04").unwrap_err().contains("CSV"));
    }
}
