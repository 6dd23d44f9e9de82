//! Typeset text, brought back to ASCII.

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Replaces the characters that word processors, PDFs and web pages put into formulas.
pub(super) fn plain(text: &str) -> String {
    let superscript = |c: char| SUPERSCRIPTS.iter().position(|&s| s == c);
    let mut result = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(c) = characters.next() {
        match c {
            '*' if characters.next_if_eq(&'*').is_some() => result.push('^'),
            _ if c.is_ascii() => result.push(c),
            '−' | '‐'..='―' | '﹣' => result.push('-'),
            '×' | '·' | '⋅' | '∗' => result.push('*'),
            '“' | '”' | '„' => result.push('"'),
            '‘' | '’' => result.push('\''),
            '…' => result.push_str(".."),
            'ˆ' => result.push('^'),
            '𝑥' => result.push('x'),
            '𝑦' => result.push('y'),
            '𝑧' => result.push('z'),
            // Marks of no width: joiners, directions, invisible operators, byte-order marks.
            '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2064}' | '\u{feff}' => {}
            // Full-width forms lie at a fixed distance from ASCII.
            '！'..='～' => result.push(char::from((u32::from(c) - 0xfee0) as u8)),
            _ if c.is_whitespace() => result.push(' '),
            _ if superscript(c).is_some() => {
                let rest = std::iter::from_fn(|| characters.next_if(|&c| superscript(c).is_some()));
                let digits = std::iter::once(c).chain(rest).filter_map(superscript);
                result += &format!("^{{{}}}", digits.map(|d| d.to_string()).collect::<String>());
            }
            _ => result.push(c),
        }
    }
    result
}

/// The text in backquotes, cut short and made safe for a one-line message.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let text = text.trim();
    let dots = if text.chars().nth(LONGEST).is_some() { "…" } else { "" };
    format!("`{}{dots}`", text.chars().take(LONGEST).map(harmless).collect::<String>())
}

/// A space for a character that would command a terminal, break a line, turn it round, or pass for advice.
pub(super) fn harmless(c: char) -> char {
    let steers = matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '‹');
    if c.is_control() || steers { ' ' } else { c }
}

/// Whether a cell is empty, or is what a spreadsheet or a data frame puts for no value.
pub(super) fn is_missing(cell: &str) -> bool {
    let words =
        ["", "nan", "n/a", "na", "#n/a", "<na>", "null", "none", "missing", "\\n", "-", "?"];
    words.iter().any(|word| cell.trim().eq_ignore_ascii_case(word))
}

/// The refusal of such a cell.
pub(super) fn missing_value(column: &str, cell: &str) -> String {
    let shown = if cell.trim().is_empty() { "an empty cell".into() } else { quoted(cell) };
    format!("the column {column} has a missing value ({shown})")
}

/// Whether a cell is written as a date, with a time of day or not. As a formula, 1/4/2024 would be 1/8096.
pub(super) fn is_date(cell: &str) -> bool {
    const MONTHS: [&str; 12] =
        ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
    let date = cell.trim().split([' ', 'T']).next().unwrap_or(cell);
    let is_day = |part: &str| is_digits(part) && part.len() <= 2;
    let is_year = |part: &str| is_digits(part) && [2, 4].contains(&part.len());
    let is_padded = |part: &str| is_day(part) && part.len() == 2 && part.starts_with('0');
    let is_month = |part: &&str| MONTHS.iter().any(|month| part.eq_ignore_ascii_case(month));
    ['-', '/', '.'].into_iter().any(|separator| match date.split(separator).collect::<Vec<_>>()[..]
    {
        [x, y] | [x, y, _] if [x, y].iter().any(is_month) => true,
        [x, y, z] => is_day(y) && ((is_year(x) && is_day(z)) || (is_day(x) && is_year(z))),
        [x, y] if separator != '.' => [(x, y), (y, x)]
            .iter()
            .any(|&(one, other)| is_padded(one) && (is_day(other) || is_year(other))),
        _ => false,
    })
}

/// Whether the text is one or more decimal digits.
pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether the text could be one number with its thousands set off by `separator`, as `5,077`.
pub(super) fn has_thousands(text: &str, separator: char) -> bool {
    text.split_once(separator).is_some_and(|(first, rest)| {
        let leads = is_digits(first) && first.len() <= 3 && !first.starts_with('0');
        leads && rest.split(separator).all(|group| is_digits(group) && group.len() == 3)
    })
}
