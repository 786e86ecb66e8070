//! Entries with their headings resolved. Nothing here has a position.

use super::{Notation, StepId};
use crate::mapping::{MappingFault, StepPart};
use crate::{Ident, Item, Member, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, salsa::SalsaValue)]
pub struct EntryId(pub(in crate::mapping) u32);

/// One file's table.
#[derive(Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct Mapping<'db> {
    /// Each entity's entry followed by those of its attributes, then the subtype constraints.
    pub entries: Vec<MappingEntry<'db>>,
    /// False if the file is malformed, so that entries may be lost or cut short.
    pub is_whole: bool,
}

impl<'db> std::ops::Index<EntryId> for Mapping<'db> {
    type Output = MappingEntry<'db>;

    fn index(&self, id: EntryId) -> &MappingEntry<'db> {
        &self.entries[id.0 as usize]
    }
}

impl<'db> Mapping<'db> {
    pub fn entities(&self) -> impl Iterator<Item = &MappingEntry<'db>> {
        self.entries.iter().filter(|it| it.kind == EntryKind::Entity)
    }

    /// The attribute entries inside an entity's entry.
    pub fn attributes_of(&self, entity: EntryId) -> &[MappingEntry<'db>] {
        let rest = &self.entries[entity.0 as usize + 1..];
        &rest[..rest.iter().take_while(|it| it.kind == EntryKind::Attribute(entity)).count()]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum EntryKind {
    /// `ae`
    Entity,
    /// `aa`, with the entry that it stands in.
    Attribute(EntryId),
    /// `sc`
    Constraint,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct MappingEntry<'db> {
    pub id: EntryId,
    pub kind: EntryKind,
    /// The entity, attribute or constraint as the heading names it.
    pub name: Ident,
    pub subject: Subject<'db>,
    /// `assertion_to` as written. It may be `*` or a simple type, and then there is no target.
    pub assertion: Option<Ident>,
    pub original_module: Option<Ident>,
    /// The entry's own row, then one for each alternative.
    pub rows: Vec<MappingRow<'db>>,
}

/// What an entry is about, as far as its headings resolve.
#[derive(Clone, Copy, Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct Subject<'db> {
    pub entity: Option<Item<'db>>,
    pub attribute: Option<Member<'db>>,
    /// `assertion_to`
    pub target: Option<Item<'db>>,
    pub constraint: Option<Item<'db>>,
}

impl<'db> MappingEntry<'db> {
    pub fn is_attribute(&self) -> bool {
        matches!(self.kind, EntryKind::Attribute(_))
    }

    /// The ARM entity, attribute or subtype constraint that it maps.
    pub fn symbol(&self) -> Option<Symbol<'db>> {
        match self.kind {
            EntryKind::Entity => self.subject.entity.map(Symbol::Item),
            EntryKind::Attribute(_) => Some(Symbol::Attribute(self.subject.attribute?.declared)),
            EntryKind::Constraint => self.subject.constraint.map(Symbol::Item),
        }
    }

    /// A row's MIM element. The entry's own also speaks for the alternatives that give none.
    pub fn element_of<'a>(&'a self, row: &'a MappingRow<'db>) -> Option<&'a Element<'db>> {
        row.element.as_ref().or(self.rows.first()?.element.as_ref())
    }

    pub fn elements(&self) -> impl Iterator<Item = &Element<'db>> {
        self.rows.iter().filter_map(|row| row.element.as_ref())
    }

    pub fn paths(&self) -> impl Iterator<Item = &RefPath<'db>> {
        self.rows.iter().flat_map(|row| &row.paths)
    }

    /// The cases that its rows declare.
    pub fn cases(&self) -> impl Iterator<Item = Ident> {
        self.rows.iter().flat_map(|row| row.id.iter().chain(&row.labels)).copied()
    }
}

/// What an entry, or one of its alternatives, maps to.
#[derive(Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct MappingRow<'db> {
    /// The case that an alternative declares.
    pub id: Option<Ident>,
    /// The entity's case that an alternative reuses.
    pub included: Option<Ident>,
    /// The cases that the deprecated `alt` describes.
    pub labels: Vec<Ident>,
    pub element: Option<Element<'db>>,
    pub paths: Vec<RefPath<'db>>,
    /// Each as written, with the rule or subtype constraint if it is one.
    pub rules: Vec<(Ident, Option<Item<'db>>)>,
}

impl MappingRow<'_> {
    pub fn case(&self) -> Option<Ident> {
        self.included.or(self.id)
    }

    pub fn says_something(&self) -> bool {
        self.element.is_some() || !self.paths.is_empty() || !self.rules.is_empty()
    }
}

/// `aimelt`. The notation has its brackets; the other fields sum it up.
#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct Element<'db> {
    pub notation: Notation<'db>,
    pub names: Vec<ElementName<'db>>,
    /// The ARM entities whose mappings it stands for.
    pub templates: Vec<Item<'db>>,
    pub is_path: bool,
    pub is_identical: bool,
    /// Whether some part of it does not resolve.
    pub is_partial: bool,
    pub faults: Vec<(StepId, StepPart, MappingFault<'db>)>,
}

#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub struct ElementName<'db> {
    pub item: Item<'db>,
    pub member: Option<Member<'db>>,
    pub step: StepId,
}

impl<'db> ElementName<'db> {
    pub fn symbol(&self) -> Symbol<'db> {
        self.member.map_or(Symbol::Item(self.item), |member| Symbol::Attribute(member.declared))
    }
}

/// `refpath` or `refpath_extend`
#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub struct RefPath<'db> {
    pub notation: Notation<'db>,
    pub extension: Option<Extension<'db>>,
}

#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub struct Extension<'db> {
    /// `extended_select`, if that names a select which the attribute can hold.
    pub select: Option<Item<'db>>,
    /// The case of the base path that it continues.
    pub case: Option<Ident>,
}
