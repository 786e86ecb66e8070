//! Typed indexes into the tables of a model.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

pub trait TableId: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident),*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(u32);

        impl TableId for $name {
            fn new(index: usize) -> Self {
                $name(index as u32)
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

pub(crate) use ids;

ids!(
    EntityId,
    AttributeId,
    TypeId,
    ConstantId,
    /// A function, a procedure or a global rule.
    AlgorithmId,
    /// One WHERE or UNIQUE rule.
    RuleId,
    /// The name of an attribute or of an enumeration item.
    Word
);

#[derive(Clone, Debug)]
pub struct Table<I, T>(Vec<T>, PhantomData<I>);

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Table(Vec::new(), PhantomData)
    }
}

impl<I: TableId, T> Table<I, T> {
    pub fn push(&mut self, row: T) -> I {
        self.0.push(row);
        I::new(self.0.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (I, &T)> {
        self.0.iter().enumerate().map(|(index, row)| (I::new(index), row))
    }

    pub fn rows_mut(&mut self) -> &mut [T] {
        &mut self.0
    }

    pub fn map<U>(&self, row: impl FnMut(&T) -> U) -> Table<I, U> {
        Table(self.0.iter().map(row).collect(), PhantomData)
    }
}

impl<I: TableId, T> Index<I> for Table<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: TableId, T> IndexMut<I> for Table<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

/// Names in lower case, each once.
#[derive(Clone, Debug, Default)]
pub struct Words {
    texts: Table<Word, Box<str>>,
    ids: FxHashMap<Box<str>, Word>,
}

impl Words {
    pub fn intern(&mut self, text: &str) -> Word {
        self.find(text).unwrap_or_else(|| {
            let text: Box<str> = text.to_ascii_lowercase().into();
            let word = self.texts.push(text.clone());
            self.ids.insert(text, word);
            word
        })
    }

    pub fn find(&self, text: &str) -> Option<Word> {
        find_folded(&self.ids, text)
    }

    pub fn text(&self, word: Word) -> &str {
        &self.texts[word]
    }
}

/// Looks `name` up in any case, in a map whose keys are in lower case.
pub(super) fn find_folded<T: Copy>(map: &FxHashMap<Box<str>, T>, name: &str) -> Option<T> {
    let mut buffer = [0; 96];
    let Some(folded) = buffer.get_mut(..name.len()) else {
        return map.get(name.to_ascii_lowercase().as_str()).copied();
    };
    folded.copy_from_slice(name.as_bytes());
    folded.make_ascii_lowercase();
    map.get(std::str::from_utf8(folded).ok()?).copied()
}
