//! A reference path or a MIM element as an arena of steps, each name resolved on its own.
//!
//! It has the nesting of the notation. What an operator joins, and whether a bare name is a value,
//! is told by the path's `Trail`.

use express_syntax::path::{GroupKind, Keyword, OperatorKind, TemplateKind};

use crate::mapping::{Found, Scope};
use crate::{Ident, Member, Simple};

/// Counts the paths and MIM elements of one file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub struct NotationId(pub(in crate::mapping) u32);

/// Counts the steps of one notation in the order of the text. A group comes before its content.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, salsa::SalsaValue)]
pub struct StepId(pub(in crate::mapping) u32);

#[derive(Clone, Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct Notation<'db> {
    pub id: NotationId,
    pub(in crate::mapping) steps: Vec<Step<'db>>,
    /// The steps that are in no group.
    pub top: Vec<StepId>,
    /// Whether it has a syntax error, or a part of its text is lost.
    pub is_malformed: bool,
}

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub enum Step<'db> {
    Term(Term<'db>),
    /// `BOOLEAN` and the like.
    Simple(Simple),
    /// With the comparison that it makes if a value follows.
    Operator(OperatorKind, Option<Comparison>),
    Literal(Literal),
    Group(Group),
    /// Its argument is a name of the ARM.
    Template(TemplateKind, Term<'db>),
    Keyword(Keyword),
    /// Text that is not notation.
    Error,
}

/// `name`, `name.attribute` or a link to either, with any indexes.
#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub struct Term<'db> {
    pub name: Ident,
    pub found: Found<'db>,
    /// The schema that a link names.
    pub schema: Option<Ident>,
    /// After an enumeration, one of its items.
    pub attribute: Option<Ident>,
    pub member: Option<Member<'db>>,
    pub indexes: Vec<Index>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub enum Index {
    /// `[i]`, and any index that is neither of the others.
    Any,
    /// `[n]`: any member, in order.
    Ordered,
    At(i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub enum Literal {
    /// Without its quotes. A line break in it has become one space.
    Text(String),
    Number(f64),
    /// `.TRUE.` or `.item.`, without the dots.
    Item(Ident),
}

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub struct Group {
    pub kind: GroupKind,
    /// The `#1:` labels, without their punctuation.
    pub labels: Vec<Ident>,
    pub steps: Vec<StepId>,
}

impl Group {
    /// Whether it leaves the path where it is.
    pub fn is_condition(&self) -> bool {
        matches!(self.kind, GroupKind::Constraint | GroupKind::Negated | GroupKind::Tree)
    }
}

impl<'db> std::ops::Index<StepId> for Notation<'db> {
    type Output = Step<'db>;

    fn index(&self, id: StepId) -> &Step<'db> {
        &self.steps[id.0 as usize]
    }
}

impl<'db> Notation<'db> {
    /// Every step at any depth, in the order of the text.
    pub fn steps(&self) -> impl ExactSizeIterator<Item = (StepId, &Step<'db>)> {
        self.steps.iter().enumerate().map(|(at, step)| (StepId(at as u32), step))
    }

    pub fn term(&self, id: StepId) -> Option<&Term<'db>> {
        if let Step::Term(term) = &self[id] { Some(term) } else { None }
    }

    pub fn group(&self, id: StepId) -> Option<&Group> {
        if let Step::Group(group) = &self[id] { Some(group) } else { None }
    }

    /// Whether a group opens after one step and before another.
    pub fn has_group_between(&self, first: StepId, last: StepId) -> bool {
        (first.0..last.0).any(|at| self.group(StepId(at)).is_some())
    }

    /// The first of `steps` that is not a group, at any depth.
    pub fn first_leaf(&self, steps: &[StepId]) -> Option<StepId> {
        let mut first = *steps.first()?;
        while let Some(group) = self.group(first) {
            first = *group.steps.first()?;
        }
        Some(first)
    }

    /// The notation as it would be after `change` to the names of its terms.
    pub fn with_terms(&self, mim: Scope<'db>, change: impl Fn(&mut Term<'db>)) -> Notation<'db> {
        let mut changed = self.clone();
        for step in &mut changed.steps {
            if let Step::Term(term) = step {
                change(term);
                term.resolve(mim);
            }
        }
        changed
    }
}

impl<'db> Term<'db> {
    pub fn is_plain(&self) -> bool {
        self.attribute.is_none() && self.indexes.is_empty() && self.schema.is_none()
    }

    pub(in crate::mapping) fn resolve(&mut self, scope: Scope<'db>) {
        self.found = scope.find(self.name.name);
        let owner = self.found.item().zip(self.attribute);
        self.member = owner.and_then(|(item, attribute)| item.member(scope.db, attribute.name));
    }
}
