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
        b"ABS" | b"ACOS" | b"ASIN" | b"ATAN" | b"BLENGTH" | b"CONST_E" | b"COS" | b"EXISTS"
        | b"EXP" | b"FORMAT" | b"HIBOUND" | b"HIINDEX" | b"INSERT" | b"LENGTH" | b"LOBOUND"
        | b"LOG" | b"LOG10" | b"LOG2" | b"LOINDEX" | b"NVL" | b"ODD" | b"PI" | b"REMOVE"
        | b"ROLESOF" | b"SIN" | b"SIZEOF" | b"SQRT" | b"TAN" | b"TYPEOF" | b"USEDIN" | b"VALUE"
        | b"VALUE_IN" | b"VALUE_UNIQUE"
    )).unwrap_or(false)
}

fn with_upper_case<T>(word: &str, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
    let mut buffer = [0; LONGEST_WORD];
    let upper = buffer.get_mut(..word.len())?;
    upper.copy_from_slice(word.as_bytes());
    upper.make_ascii_uppercase();
    Some(read(upper))
}
