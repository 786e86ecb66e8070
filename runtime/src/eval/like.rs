//! The LIKE operator (ISO 10303-11, 12.2.5).

/// Takes time in proportion to the product of the two lengths, whatever the pattern.
pub(super) fn like(text: &str, pattern: &str) -> bool {
    let text: Vec<char> = text.chars().collect();
    // Whether the pattern so far can match the first so many characters.
    let mut reached = vec![false; text.len() + 1];
    reached[0] = true;
    let mut marks = pattern.chars();
    while let Some(mut mark) = marks.next() {
        let is_negated = mark == '!' && !marks.as_str().is_empty();
        if is_negated {
            mark = marks.next().unwrap_or(mark);
        }
        let escaped = if mark == '\\' { marks.next() } else { None };
        let mut is_open = false;
        match mark {
            '*' | '&' | '$' if !is_negated => {
                for (at, is_reached) in reached.iter_mut().enumerate() {
                    is_open |= *is_reached;
                    let is_word_end = text.get(at).is_none_or(|&next| next == ' ');
                    *is_reached =
                        is_open && (mark == '*' || at == text.len() || mark == '$' && is_word_end);
                    is_open &= !(mark == '$' && is_word_end);
                }
            }
            _ => {
                for (at, &letter) in text.iter().enumerate().rev() {
                    let matches = match mark {
                        '@' => letter.is_alphabetic(),
                        '^' => letter.is_uppercase(),
                        '#' => letter.is_ascii_digit(),
                        '?' => true,
                        _ => letter == escaped.unwrap_or(mark),
                    };
                    reached[at + 1] = reached[at] && matches != is_negated;
                }
                reached[0] = false;
            }
        }
    }
    reached[text.len()]
}

#[cfg(test)]
mod tests {
    use super::like;

    #[test]
    fn each_mark_matches_its_own() {
        for (text, pattern, expected) in [
            ("aB3-", "@^#?", true),
            ("ab", "@^", false),
            ("", "*", true),
            ("pump 7", "p*7", true),
            ("pump 7", "p&", true),
            ("pump 7", "p&7", false),
            ("the red fox", "$ $ fox", true),
            ("the red fox", "$ fox", false),
            ("a1", "!#!@", true),
            ("11", "!#?", false),
            ("a*", "a\\*", true),
            ("ab", "a\\*", false),
            ("\\A", "\\\\?", true),
            ("a!", "a!", true),
        ] {
            assert_eq!(like(text, pattern), expected, "{text} LIKE {pattern}");
        }
    }
}
