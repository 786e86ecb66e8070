//! Declarations as they are written. Signatures say what they mean to others.

use smallvec::SmallVec;

use super::{Block, Body, ExprId, NameId, RuleId, TypeId, VariableId};
use crate::{AttributeKind, Item, Member, Ty};

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct Declaration<'db> {
    pub item: Item<'db>,
    pub name: Option<NameId>,
    pub content: Content<'db>,
    /// The WHERE rules of an entity, a type or a global rule.
    pub rules: SmallVec<[RuleId; 4]>,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub enum Content<'db> {
    Entity(EntityBody<'db>),
    Type(TypeBody),
    Algorithm(AlgorithmBody),
    Constant { ty: Option<TypeId>, value: ExprId },
    Constraint(ConstraintBody),
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct DomainRule {
    pub label: Option<NameId>,
    pub condition: ExprId,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct EntityBody<'db> {
    /// The names after SUPERTYPE OF, in one list for each operator. The signature has the tree.
    pub subtypes: Vec<Vec<NameId>>,
    pub supertypes: SmallVec<[NameId; 4]>,
    pub attributes: Vec<AttributeDeclaration<'db>>,
    pub unique_rules: Vec<UniqueRuleBody<'db>>,
}

/// One or more attributes with their one type.
#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct AttributeDeclaration<'db> {
    pub names: SmallVec<[AttributeName<'db>; 1]>,
    pub kind: AttributeKind,
    pub is_optional: bool,
    pub ty: Ty<'db>,
    pub written: Option<TypeId>,
    /// Of a derived attribute.
    pub value: Option<ExprId>,
    pub inverted: Option<Inverted<'db>>,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct AttributeName<'db> {
    /// The name that is declared here, plainly or with RENAMED.
    pub new: Option<NameId>,
    pub redeclared: Option<Redeclared<'db>>,
}

/// `SELF\supertype.name`
#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub struct Redeclared<'db> {
    pub supertype: Option<NameId>,
    pub name: Option<NameId>,
    pub member: Option<Member<'db>>,
}

/// `FOR entity.name`
#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub struct Inverted<'db> {
    pub entity: Option<NameId>,
    pub name: Option<NameId>,
    pub member: Option<Member<'db>>,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct UniqueRuleBody<'db> {
    pub label: Option<NameId>,
    /// `None` for one that does not resolve.
    pub members: Vec<Option<Member<'db>>>,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub enum TypeBody {
    Enumeration { base: Option<NameId>, items: Vec<NameId> },
    Select { base: Option<NameId>, members: Vec<NameId> },
    Other(Option<TypeId>),
}

/// The names and expressions in a type. It has the shape of the [`Ty`] that it stands for.
#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub enum WrittenType {
    Named(Option<NameId>),
    Simple {
        width: Option<ExprId>,
    },
    Aggregate {
        is_array: bool,
        bounds: Option<(ExprId, ExprId)>,
        label: Option<NameId>,
        element: Option<TypeId>,
    },
    Generic {
        label: Option<NameId>,
    },
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct AlgorithmBody {
    /// The entities that a rule is FOR.
    pub populations: Vec<NameId>,
    pub parameters: Vec<LocalGroup>,
    pub result: Option<TypeId>,
    pub locals: Vec<LocalGroup>,
    pub statements: Block,
}

/// Parameters or local variables that share a type and an initial value.
#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct LocalGroup {
    pub variables: Vec<VariableId>,
    pub written: Option<TypeId>,
    pub initial: Option<ExprId>,
}

impl AlgorithmBody {
    /// The parameters in their order, and then the local variables.
    pub fn variables(&self) -> impl Iterator<Item = VariableId> {
        self.parameters.iter().chain(&self.locals).flat_map(|it| &it.variables).copied()
    }
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct ConstraintBody {
    pub entity: Option<NameId>,
    pub total_over: Vec<NameId>,
    /// The names in its expressions, in one list for each operator.
    pub operands: Vec<Vec<NameId>>,
}

impl ConstraintBody {
    /// Every name of a subtype, after TOTAL_OVER and in the expressions.
    pub fn subtypes(&self) -> impl Iterator<Item = NameId> {
        self.total_over.iter().chain(self.operands.iter().flatten()).copied()
    }
}

impl<'db> Body<'db> {
    /// The labels of a declaration's UNIQUE and WHERE rules, in the order of the text.
    pub fn labels(&self, declaration: &Declaration<'db>) -> impl Iterator<Item = NameId> + Clone {
        let unique =
            if let Content::Entity(it) = &declaration.content { &it.unique_rules[..] } else { &[] };
        let rules = declaration.rules.iter().map(|&rule| self[rule].label);
        unique.iter().map(|rule| rule.label).chain(rules).flatten()
    }

    /// The element type under any number of aggregates.
    pub fn innermost_type(&self, mut ty: TypeId) -> TypeId {
        while let WrittenType::Aggregate { element: Some(element), .. } = self[ty] {
            ty = element;
        }
        ty
    }
}
