//! The reserved words of clause 7.2.

use super::Kind;

const LONGEST_BUILT_IN: usize = "VALUE_UNIQUE".len();
const SLOTS: usize = 1024;

/// Each keyword in the first free slot from its own. So few are taken that most names meet none.
static KEYWORDS: [Option<(Kind, &str)>; SLOTS] = {
    let (mut table, mut index) = ([None; SLOTS], 0);
    while index < Kind::ALL.len() {
        let kind = Kind::ALL[index];
        if let (true, Some(spelling)) = (kind.is_keyword(), kind.spelling()) {
            let mut slot = slot_of(spelling.as_bytes());
            while table[slot].is_some() {
                slot = (slot + 1) % SLOTS;
            }
            table[slot] = Some((kind, spelling));
        }
        index += 1;
    }
    table
};

#[inline]
const fn slot_of(word: &[u8]) -> usize {
    let [first, .., last] = *word else { return 0 };
    ((first as usize % 32 * 32 + last as usize % 32) + word.len() * 197) % SLOTS
}

/// Whether `word`, in any case, cannot be declared as a name.
pub fn is_reserved(word: &str) -> bool {
    keyword(word.as_bytes()).is_some() || is_built_in(word)
}

#[inline]
pub(crate) fn keyword(word: &[u8]) -> Option<Kind> {
    let mut slot = slot_of(word);
    loop {
        let (kind, spelling) = KEYWORDS[slot]?;
        // Most keywords are written in capitals.
        if word == spelling.as_bytes() || word.eq_ignore_ascii_case(spelling.as_bytes()) {
            return Some(kind);
        }
        slot = (slot + 1) % SLOTS;
    }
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
    let mut buffer = [0; LONGEST_BUILT_IN];
    let upper = buffer.get_mut(..word.len())?;
    upper.copy_from_slice(word.as_bytes());
    upper.make_ascii_uppercase();
    Some(read(upper))
}
