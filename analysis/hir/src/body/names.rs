//! The names that are written in a body, and what each means.

use super::{Body, NameId, VariableId};
use crate::{Attribute, BuiltIn, Ident, Item, ItemKind, Member, Role, Ty};

/// A name at one place. One that is ambiguous has a further mention for each further meaning.
#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub struct Mention<'db> {
    pub ident: Ident,
    pub target: Target<'db>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum Target<'db> {
    /// It means nothing, or it is an attribute that only inference can find.
    None,
    Item(Item<'db>),
    /// An item of a kind that cannot stand there.
    Misused(Item<'db>),
    /// With the entity that declares it.
    Attribute(Item<'db>),
    /// With the declaration that lists it.
    EnumerationItem(Item<'db>),
    /// With the declaration whose rule it labels.
    Label(Item<'db>),
    Variable(VariableId),
    BuiltIn(BuiltIn),
}

impl<'db> Target<'db> {
    pub(super) fn attribute(attribute: Attribute<'db>) -> Target<'db> {
        Target::Attribute(attribute.entity)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    Parameter,
    Variable,
    /// The control variable of a REPEAT.
    Loop,
    Query,
    Alias,
    TypeLabel,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct Variable<'db> {
    pub name: NameId,
    pub kind: LocalKind,
    /// Unknown where no type is written: inference has those.
    pub declared: Ty<'db>,
    /// The innermost declaration around it.
    pub owner: Item<'db>,
    /// The next variable outwards among those that are visible where this one is.
    pub outer: Option<VariableId>,
    /// The variable of the same algorithm that has this name already.
    pub repeats: Option<VariableId>,
    /// What an ALIAS stands for.
    pub aliased: Option<super::ExprId>,
}

impl<'db> Body<'db> {
    /// `innermost` and the variables that are visible with it, outwards.
    pub fn variables_from(
        &self,
        innermost: Option<VariableId>,
    ) -> impl Iterator<Item = &Variable<'db>> {
        std::iter::successors(innermost, |&it| self[it].outer).map(|it| &self[it])
    }

    pub fn variable_ident(&self, variable: VariableId) -> Ident {
        self[self[variable].name].ident
    }
}

/// What a name must be where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub enum Wanted {
    Entity,
    DefinedType,
    NamedType,
    Function,
    Procedure,
    Value,
}

impl Wanted {
    pub fn accepts(self, kind: ItemKind) -> bool {
        match self {
            Wanted::Entity => kind == ItemKind::Entity,
            Wanted::DefinedType => kind == ItemKind::Type,
            Wanted::NamedType => kind.is_named_type(),
            Wanted::Function => matches!(kind, ItemKind::Function | ItemKind::Entity),
            Wanted::Procedure => kind == ItemKind::Procedure,
            Wanted::Value => kind.is_referable() && kind != ItemKind::Procedure,
        }
    }
}

/// Why a name has not just one fitting meaning. What an error elsewhere may explain is no fault.
#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub enum NameFault<'db> {
    Missing {
        name: NameId,
        wanted: Wanted,
        scope: Item<'db>,
        /// The innermost variable that is visible there.
        variable: Option<VariableId>,
    },
    /// It is an item or a built-in of another kind.
    WrongKind {
        name: NameId,
        wanted: Wanted,
    },
    /// `entity` inherits several attributes by this name. The nearest is first.
    AmbiguousAttribute {
        name: NameId,
        entity: Item<'db>,
        members: Vec<Member<'db>>,
    },
    AmbiguousItem {
        name: NameId,
        owners: Vec<Item<'db>>,
    },
    /// An entity in a global rule that is not FOR it.
    UnlistedPopulation {
        name: NameId,
    },
    /// An item of an enumeration that is interfaced only implicitly.
    ImplicitItem {
        name: NameId,
        owner: Item<'db>,
    },
    UnknownItem {
        qualifier: NameId,
        name: NameId,
        enumeration: Item<'db>,
    },
    /// After UNIQUE, FOR or `SELF\` in a declaration, where the entity itself must have it.
    UnknownAttribute {
        name: NameId,
        entity: Item<'db>,
    },
    /// The `e` of `SELF\e.a` in a declaration of `entity`.
    NotASupertype {
        name: NameId,
        entity: Item<'db>,
    },
    /// The `e` of `FOR e.a`, which has nothing to do with what the inverse holds.
    UnrelatedUser {
        name: NameId,
        held: Item<'db>,
    },
    UndeclaredLabel {
        name: NameId,
        variable: Option<VariableId>,
    },
}
