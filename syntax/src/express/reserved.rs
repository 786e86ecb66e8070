//! The reserved words of clause 7.2.

use super::Kind;

const LONGEST_WORD: usize = "END_SUBTYPE_CONSTRAINT".len();

/// Whether `word`, in any case, cannot be declared as a name.
pub fn is_reserved(word: &str) -> bool {
    keyword(word).is_some() || is_built_in(word)
}

pub(crate) fn keyword(word: &str) -> Option<Kind> {
    with_upper_case(word, Kind::from_upper_case_word).flatten()
}

/// Built-ins are lexed as names, so that declaring one by mistake is one error, not one per use.
#[rustfmt::skip]
pub(crate) fn is_built_in(word: &str) -> bool {
    with_upper_case(word, |word| matches!(word,
        "ABS" | "ACOS" | "ASIN" | "ATAN" | "BLENGTH" | "CONST_E" | "COS" | "EXISTS" | "EXP"
        | "FORMAT" | "HIBOUND" | "HIINDEX" | "INSERT" | "LENGTH" | "LOBOUND" | "LOG" | "LOG10"
        | "LOG2" | "LOINDEX" | "NVL" | "ODD" | "PI" | "REMOVE" | "ROLESOF" | "SIN" | "SIZEOF"
        | "SQRT" | "TAN" | "TYPEOF" | "USEDIN" | "VALUE" | "VALUE_IN" | "VALUE_UNIQUE"
    )).unwrap_or(false)
}

fn with_upper_case<T>(word: &str, read: impl FnOnce(&str) -> T) -> Option<T> {
    let mut buffer = [0; LONGEST_WORD];
    let upper = buffer.get_mut(..word.len())?;
    upper.copy_from_slice(word.as_bytes());
    upper.make_ascii_uppercase();
    std::str::from_utf8(upper).ok().map(read)
}
