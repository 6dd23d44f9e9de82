//! The bytes of a file as text, whichever way an editor or a spreadsheet saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::token::Parsed;

/// UTF-8, UTF-16 or Windows-1252 as a string, with `\n` at the end of each line.
pub(super) fn decode(bytes: &[u8]) -> Parsed<String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return Err("it is a spreadsheet or an archive: save it as CSV".into());
    }
    // `decode` prefers a byte-order mark to the encoding that it is given.
    let (text, _, _) = unmarked_encoding(bytes).decode(bytes);
    // DOS ends a file with Ctrl-Z.
    let text = text.trim_end_matches(['\0', '\x1a']);
    if text.contains('\0') {
        return Err("it is not text in UTF-8, UTF-16 or Windows-1252".into());
    }
    Ok(text
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace(['\r', '\u{85}', '\u{2028}'], "\n"))
}

/// Curves are mostly ASCII, so in UTF-16 most pairs of bytes have a zero on the same side.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let mostly_zero_at = |side: usize| {
        4 * bytes.chunks_exact(2).filter(|pair| pair[side] == 0).count() > bytes.len()
    };
    if mostly_zero_at(1) {
        UTF_16LE
    } else if mostly_zero_at(0) {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
