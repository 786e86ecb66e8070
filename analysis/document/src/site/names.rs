//! Any text as the name of a file or an anchor.

use std::fmt::Write;

use rustc_hash::FxHashMap;

/// File systems allow 255 bytes, and Windows little more for a whole path.
const LONGEST: usize = 100;

/// Lower-case ASCII letters, digits and `_`. Any other character becomes its number, as in `u43d`.
pub(crate) fn slug(name: &str) -> String {
    let mut slug = String::with_capacity(name.len());
    for c in name.chars().take(LONGEST) {
        match c.to_ascii_lowercase() {
            c @ ('a'..='z' | '0'..='9' | '_') => slug.push(c),
            _ => _ = write!(slug, "u{:x}", u32::from(c)),
        }
    }
    slug.truncate(LONGEST);
    let is_port =
        slug.len() == 4 && ["com", "lpt"].contains(&slug.trim_end_matches(char::is_numeric));
    if is_port || ["", "con", "prn", "aux", "nul"].contains(&slug.as_str()) {
        slug.push('_');
    }
    slug
}

/// Gives out each name once. Those that come again get `-2`, `-3` and so on.
#[derive(Default)]
pub(crate) struct Names(FxHashMap<String, usize>);

impl Names {
    pub(crate) fn unique(&mut self, prefix: &str, name: &str) -> String {
        let name: String = format!("{prefix}{}", slug(name));
        let count: &mut usize = self.0.entry(name.clone()).or_default();
        *count += 1;
        if *count == 1 { name } else { format!("{name}-{count}") }
    }
}
