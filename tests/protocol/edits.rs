//! Seeded edits of the kinds that people make, and some that they do not.

use std::ops::Range;

use fastrand::Rng;

const PIECES: &[&str] = &[
    ";",
    "(",
    ")",
    ".",
    "\\",
    "'",
    "\"",
    "(*",
    "*)",
    "--",
    "\n",
    "\r\n",
    " ",
    "é",
    "𝔸",
    "x",
    ":",
    ",",
    "END_ENTITY;",
    "ENTITY ",
    "END_SCHEMA;",
    "USE FROM ",
    "SUBTYPE OF (",
    "QUERY(q <* ",
    "SELF\\",
    "BASED_ON ",
    " AS ",
    "<",
    ">",
    "&",
    "&lt;=",
    "->",
    "{",
    "[i]",
    "</aa>",
    "<<express:",
    "- ",
];

/// A character boundary that does not split a CRLF.
pub(super) fn random_offset(rng: &mut Rng, text: &str) -> usize {
    boundary(text, rng.usize(..=text.len()))
}

fn boundary(text: &str, offset: usize) -> usize {
    let offset = text.floor_char_boundary(offset);
    offset - usize::from(text[..offset].ends_with('\r'))
}

fn random_word(rng: &mut Rng, text: &str) -> Range<usize> {
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let offset = random_offset(rng, text);
    let inside = offset + text[offset..].find(is_word).unwrap_or(0);
    let start = text[..inside].trim_end_matches(is_word).len();
    start..text.len() - text[inside..].trim_start_matches(is_word).len()
}

/// The bytes to replace, and their replacement.
pub(super) fn random_edit(rng: &mut Rng, text: &str) -> (Range<usize>, String) {
    let start = random_offset(rng, text);
    match rng.u8(..5) {
        0 => (start..boundary(text, start + rng.usize(..60)).max(start), String::new()),
        1 => (start..start, PIECES[rng.usize(..PIECES.len())].to_owned()),
        2 => {
            let from = random_offset(rng, text);
            let to = boundary(text, from + rng.usize(..200)).max(from);
            (start..start, text[from..to].to_owned())
        }
        _ => (random_word(rng, text), text[random_word(rng, text)].to_owned()),
    }
}

/// How many seeds to try: `EXPRESS_LSP_SEEDS`, or few enough for every test run.
pub(super) fn seeds(usual: u64) -> u64 {
    std::env::var("EXPRESS_LSP_SEEDS").map_or(usual, |count| count.parse().unwrap())
}
