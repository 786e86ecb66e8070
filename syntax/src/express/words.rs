//! Numbers for the spellings of names. Case is folded once, when a spelling is first seen.
//!
//! The table only grows, so it can be read without a lock. With a concurrent map, and a cache for
//! each thread to spare its locks, this was a tenth of a check.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU32, Ordering};

use arrayvec::ArrayString;
use rustc_hash::FxBuildHasher;

/// About what a library has. Any more go into the trees below these slots.
const SLOTS: usize = 1 << 14;
const USUAL_LENGTH: usize = 96;
/// Nine names in ten fit.
const SHORT: usize = 44;

/// By number. Spellings are never freed.
static ENTRIES: boxcar::Vec<Entry> = boxcar::Vec::new();
static TABLE: [Slot; SLOTS] = [const { Slot::new(0) }; SLOTS];

/// One more than the number of an entry, or 0.
type Slot = AtomicU32;

struct Entry {
    hash: u32,
    folded: u32,
    /// The next bit of a hash chooses one.
    below: [Slot; 2],
    text: Text,
}

enum Text {
    /// In place, which spares a lookup a wait for memory.
    Short(ArrayString<SHORT>),
    Long(Box<str>),
}

impl Entry {
    #[inline]
    fn text(&self) -> &str {
        match &self.text {
            Text::Short(text) => text,
            Text::Long(text) => text,
        }
    }
}

/// The numbers depend on thread timing, so they have no order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Word {
    pub spelling: u32,
    /// The same in lower case. It is never greater.
    pub folded: u32,
}

impl Word {
    #[inline]
    pub fn new(text: &str) -> Word {
        let hash = FxBuildHasher.hash_one(text.as_bytes());
        seek(text.as_bytes(), hash).unwrap_or_else(|free| add(text, hash, free))
    }

    /// As [`Word::new`], but it keeps no spelling with capitals.
    pub fn folded(text: &str) -> u32 {
        let mut buffer = [0; USUAL_LENGTH];
        let Some(lower) = buffer.get_mut(..text.len()) else {
            return Word::new(&text.to_ascii_lowercase()).folded;
        };
        lower.iter_mut().zip(text.bytes()).for_each(|(to, from)| *to = from.to_ascii_lowercase());
        let hash = FxBuildHasher.hash_one(&*lower);
        let add = |free| add(&text.to_ascii_lowercase(), hash, free);
        seek(lower, hash).unwrap_or_else(add).folded
    }

    pub fn text(number: u32) -> &'static str {
        ENTRIES[number as usize].text()
    }
}

#[inline]
fn seek(text: &[u8], hash: u64) -> Result<Word, &'static Slot> {
    let (mut slot, mut turns) = (&TABLE[hash as usize % SLOTS], hash / SLOTS as u64);
    while let Some(spelling) = slot.load(Ordering::Acquire).checked_sub(1) {
        let entry = &ENTRIES[spelling as usize];
        if entry.hash == hash as u32 && entry.text().as_bytes() == text {
            return Ok(Word { spelling, folded: entry.folded });
        }
        (slot, turns) = (&entry.below[turns as usize % 2], turns / 2);
    }
    Err(slot)
}

#[cold]
fn add(text: &str, hash: u64, mut free: &'static Slot) -> Word {
    let has_capital = text.bytes().fold(false, |found, byte| found | byte.is_ascii_uppercase());
    let folded = has_capital.then(|| Word::folded(text));
    let spelling = ENTRIES.push_with(|own| Entry {
        hash: hash as u32,
        folded: folded.unwrap_or(own as u32),
        below: Default::default(),
        text: ArrayString::from(text).map_or_else(|_| Text::Long(text.into()), Text::Short),
    }) as u32;
    // Another spelling may take the slot first. If it is this one, the new entry stays unused.
    while free.compare_exchange(0, spelling + 1, Ordering::Release, Ordering::Relaxed).is_err() {
        match seek(text.as_bytes(), hash) {
            Ok(word) => return word,
            Err(next) => free = next,
        }
    }
    Word { spelling, folded: folded.unwrap_or(spelling) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_agree_on_more_words_than_there_are_slots() {
        let texts: Vec<_> = (0..3 * SLOTS).map(|index| format!("Racing_{index}")).collect();
        let words = || texts.iter().map(|text| Word::new(text)).collect::<Vec<_>>();
        let (first, second) = std::thread::scope(|scope| {
            let other = scope.spawn(words);
            (words(), other.join().unwrap())
        });
        assert!(first == second);
        for (text, word) in texts.iter().zip(first) {
            assert_eq!(Word::text(word.spelling), text);
            assert_eq!(Word::text(word.folded), text.to_lowercase());
            assert_eq!(Word::folded(&text.to_uppercase()), word.folded);
        }
    }
}
