//! The reserved words of clause 7.2.

use super::Kind;

const LONGEST_BUILT_IN: usize = "VALUE_UNIQUE".len();
const SLOTS: usize = 1024;
const FIRST_FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;

/// By kind, the [`head_of`] each keyword.
static HEADS: [u64; Kind::ALL.len()] = {
    let (mut heads, mut index) = ([0; Kind::ALL.len()], 0);
    while index < heads.len() {
        if let (true, Some(spelling)) = (Kind::ALL[index].is_keyword(), Kind::ALL[index].spelling())
        {
            heads[index] = head_of(spelling.as_bytes(), spelling.len());
        }
        index += 1;
    }
    heads
};

/// The first factor that gives each keyword a slot of its own, and those slots.
static KEYWORDS: (u64, [Kind; SLOTS]) = {
    let (mut factor, mut slots, mut index) = (FIRST_FACTOR, [Kind::NameRef; SLOTS], 0);
    while index < HEADS.len() {
        let slot = slot_of(HEADS[index], factor);
        if HEADS[index] == 0 {
            index += 1;
        } else if matches!(slots[slot], Kind::NameRef) {
            slots[slot] = Kind::ALL[index];
            index += 1;
        } else {
            (factor, slots, index) = (factor.wrapping_mul(FIRST_FACTOR), [Kind::NameRef; SLOTS], 0);
        }
    }
    (factor, slots)
};

/// The first eight letters of the word that `text` begins with, in capitals, mixed with its length.
#[inline(always)]
const fn head_of(text: &[u8], length: usize) -> u64 {
    let eight = match text.first_chunk() {
        Some(eight) => *eight,
        None => {
            let mut padded = [0; 8];
            padded.split_at_mut(text.len()).0.copy_from_slice(text);
            padded
        }
    };
    let unused = 8 * 8_usize.saturating_sub(length) as u32;
    let capitals = u64::from_le_bytes([!0x20; 8]).unbounded_shr(unused);
    // A short word's zeros tell its length. A long one has a bit that no short one has.
    let letters = u64::from_le_bytes(eight) & capitals;
    if length > 8 { (letters ^ (length as u64) << 8) | 0x20 } else { letters }
}

#[inline(always)]
const fn slot_of(head: u64, factor: u64) -> usize {
    (head.wrapping_mul(factor) >> (u64::BITS - SLOTS.ilog2())) as usize
}

/// Whether `word`, in any case, cannot be declared as a name.
pub fn is_reserved(word: &str) -> bool {
    keyword(word.as_bytes()).is_some() || is_built_in(word)
}

pub(crate) fn keyword(word: &[u8]) -> Option<Kind> {
    let kind = word_kind(word, word.len());
    kind.spelling().filter(|it| word.eq_ignore_ascii_case(it.as_bytes())).and(Some(kind))
}

/// The kind of the word that `text` begins with, which is so many letters, digits and underscores.
#[inline(always)]
pub(crate) fn word_kind(text: &[u8], length: usize) -> Kind {
    let head = head_of(text, length);
    let kind = KEYWORDS.1[slot_of(head, KEYWORDS.0)];
    match HEADS[kind as usize] == head && (length <= 8 || has_tail_of(&text[..length], kind)) {
        true => kind,
        false => Kind::NameRef,
    }
}

#[inline(never)]
fn has_tail_of(word: &[u8], keyword: Kind) -> bool {
    let spelling = keyword.spelling().unwrap_or_default().as_bytes();
    word.len() == spelling.len() && word.iter().zip(spelling).skip(8).all(|(a, b)| a & !0x20 == *b)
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
