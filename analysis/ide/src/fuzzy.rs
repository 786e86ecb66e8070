//! How well a few typed letters fit a name.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Exact,
    Prefix,
    WordStart,
    /// `pdf` for `product_definition_formation`.
    Initials,
    Substring,
    /// `pf` or `prodef` for `product_definition_formation`.
    Abbreviation,
    Scattered,
}

/// `query` is in lower case.
pub(super) fn fit(query: &str, name: &str) -> Option<Fit> {
    let mut letters = name.bytes().map(|letter| letter.to_ascii_lowercase());
    if !query.bytes().all(|wanted| letters.any(|letter| letter == wanted)) {
        return None;
    }
    let name = name.to_ascii_lowercase();
    Some(match name.find(query) {
        Some(0) if name.len() == query.len() => Fit::Exact,
        Some(0) => Fit::Prefix,
        Some(_) if name.contains(&format!("_{query}")) => Fit::WordStart,
        _ if name.split('_').filter_map(|word| word.bytes().next()).eq(query.bytes()) => {
            Fit::Initials
        }
        Some(_) => Fit::Substring,
        None if abbreviates(query, &name) => Fit::Abbreviation,
        None => Fit::Scattered,
    })
}

/// Whether `query` is made of the beginnings of words of `name`.
fn abbreviates(query: &str, name: &str) -> bool {
    let query = query.replace('_', "");
    let mut is_reached = vec![false; query.len() + 1];
    is_reached[0] = true;
    for word in name.split('_') {
        for from in (0..query.len()).rev() {
            let shared = query.bytes().skip(from).zip(word.bytes()).take_while(|(a, b)| a == b);
            if is_reached[from] {
                is_reached[from..=from + shared.count()].fill(true);
            }
        }
    }
    is_reached[query.len()]
}
