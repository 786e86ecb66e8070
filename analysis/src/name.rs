//! Interned names. Case is folded once, when a spelling is first seen.

use std::cell::RefCell;
use std::fmt;
use std::sync::LazyLock;

use express_syntax::express::{Token, latin_lookalike};
use lasso::{Spur, ThreadedRodeo};
use rustc_hash::{FxBuildHasher, FxHashMap};

static STRINGS: LazyLock<ThreadedRodeo<Spur, FxBuildHasher>> =
    LazyLock::new(|| ThreadedRodeo::with_hasher(FxBuildHasher));

thread_local! {
    /// Spares the folding and the shared table's locks.
    static SEEN: RefCell<FxHashMap<&'static str, Ident>> = RefCell::default();
}

/// A name without its case. It has no order, since its number depends on thread timing.
#[derive(Clone, Copy, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub struct Name(Spur);

/// A name as it was written.
#[derive(Clone, Copy, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub struct Ident {
    pub name: Name,
    spelling: Spur,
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
        STRINGS.resolve(&self.0)
    }
}

impl Ident {
    pub fn new(text: &str) -> Ident {
        SEEN.with_borrow_mut(|seen| {
            if let Some(&ident) = seen.get(text) {
                return ident;
            }
            let spelling = STRINGS.get_or_intern(text);
            let folded = match text.bytes().any(|byte| byte.is_ascii_uppercase()) {
                true => STRINGS.get_or_intern(text.to_ascii_lowercase()),
                false => spelling,
            };
            let ident = Ident { name: Name(folded), spelling };
            seen.insert(ident.as_str(), ident);
            ident
        })
    }

    /// The lexer has reported any letter that only looks Latin, so here it counts as Latin.
    pub fn of(token: Token<'_>) -> Ident {
        let text = token.text();
        if text.is_ascii() {
            return Ident::new(text);
        }
        Ident::new(&text.chars().map(|c| latin_lookalike(c).unwrap_or(c)).collect::<String>())
    }

    pub fn as_str(self) -> &'static str {
        STRINGS.resolve(&self.spelling)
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
