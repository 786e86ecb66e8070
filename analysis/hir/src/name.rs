//! Interned names. Case is folded once, when a spelling is first seen.

use std::cell::RefCell;
use std::fmt;
use std::sync::LazyLock;

use dashmap::DashMap;
use express_syntax::express::{Token, latin_lookalike};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// About what a long form has. Growing a table reads every spelling again.
const FIRST_CAPACITY: usize = 7000;

/// By number. Spellings are never freed.
static SPELLINGS: boxcar::Vec<&'static str> = boxcar::Vec::new();
static IDENTS: LazyLock<DashMap<&'static str, Ident, FxBuildHasher>> =
    LazyLock::new(|| DashMap::with_capacity_and_hasher(FIRST_CAPACITY, FxBuildHasher));

thread_local! {
    /// Spares the shared table's locks.
    static SEEN: RefCell<FxHashMap<&'static str, Ident>> =
        RefCell::new(FxHashMap::with_capacity_and_hasher(FIRST_CAPACITY, FxBuildHasher));
}

/// A name without its case. It has no order, since its number depends on thread timing.
#[derive(Clone, Copy, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub struct Name(u32);

/// A name as it was written.
#[derive(Clone, Copy, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub struct Ident {
    pub name: Name,
    spelling: u32,
}

impl Name {
    pub fn new(text: &str) -> Name {
        Ident::new(text).name
    }

    pub fn of(token: Token<'_>) -> Name {
        Ident::of(token).name
    }

    /// In lower case.
    pub fn as_str(self) -> &'static str {
        SPELLINGS[self.0 as usize]
    }
}

impl Ident {
    pub fn new(text: &str) -> Ident {
        Ident::seen(text).unwrap_or_else(|| Ident::shared(text))
    }

    /// `None` unless `text` is ASCII.
    #[inline]
    fn seen(text: &str) -> Option<Ident> {
        SEEN.with_borrow_mut(|seen| match seen.get(text) {
            Some(&ident) => Some(ident),
            None => Ident::first_seen(text, seen),
        })
    }

    #[cold]
    fn first_seen(text: &str, seen: &mut FxHashMap<&'static str, Ident>) -> Option<Ident> {
        let ident = text.is_ascii().then(|| Ident::shared(text))?;
        seen.insert(ident.as_str(), ident);
        Some(ident)
    }

    fn shared(text: &str) -> Ident {
        if let Some(known) = IDENTS.get(text) {
            return *known;
        }
        let has_capital = text.bytes().any(|byte| byte.is_ascii_uppercase());
        let folded = has_capital.then(|| Ident::shared(&text.to_ascii_lowercase()).name);
        let text: &'static str = Box::leak(text.into());
        *IDENTS.entry(text).or_insert_with(|| {
            let spelling = SPELLINGS.push(text) as u32;
            Ident { name: folded.unwrap_or(Name(spelling)), spelling }
        })
    }

    /// The lexer has reported any letter that only looks Latin, so here it counts as Latin.
    pub fn of(token: Token<'_>) -> Ident {
        let text = token.text();
        let latin = || text.chars().map(|c| latin_lookalike(c).unwrap_or(c)).collect::<String>();
        Ident::seen(text).unwrap_or_else(|| Ident::new(&latin()))
    }

    pub fn as_str(self) -> &'static str {
        SPELLINGS[self.spelling as usize]
    }
}

macro_rules! print_as_text {
    ($($format:ident for $ty:ty),*) => {$(
        impl fmt::$format for $ty {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.as_str())
            }
        }
    )*};
}

print_as_text!(Display for Name, Debug for Name, Display for Ident, Debug for Ident);
