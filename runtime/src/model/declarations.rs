//! A schema and all that it needs, with every name resolved. Names are spelt as declared.

use super::code::{Expr, Formula, Stmt};
use super::ids::*;

/// What a compiler fills in. Neither supertypes nor chains of defined types may form a cycle.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    pub name: String,
    pub words: Words,
    pub entities: Table<EntityId, Entity>,
    pub attributes: Table<AttributeId, Attribute>,
    pub types: Table<TypeId, DefinedType>,
    pub constants: Table<ConstantId, Constant>,
    pub algorithms: Table<AlgorithmId, Algorithm>,
    pub rules: Table<RuleId, Rule>,
    /// The schemas that qualify names in TYPEOF, USEDIN and ROLESOF, in upper case.
    pub schemas: Vec<String>,
}

/// A name under which TYPEOF lists something.
#[derive(Clone, Debug)]
pub struct QualifiedName {
    /// An index into [`Declarations::schemas`].
    pub schema: u32,
    /// What it is called there, if not as declared.
    pub alias: Option<Box<str>>,
}

#[derive(Clone, Debug, Default)]
pub struct Entity {
    /// As the compiled schema knows it, and so as a file writes it.
    pub name: String,
    /// That of the declaring schema comes first.
    pub qualified: Vec<QualifiedName>,
    /// False if only functions use it, so that no file can.
    pub is_in_schema: bool,
    /// False if an error may hide an attribute, or if its body has not been compiled.
    pub is_complete: bool,
    pub supertypes: Vec<EntityId>,
    /// Its own, in order, redeclarations included.
    pub attributes: Vec<AttributeId>,
    pub is_abstract: bool,
    /// From SUPERTYPE OF and from subtype constraints.
    pub constraints: Vec<Subtypes>,
    pub total_over: Vec<Vec<EntityId>>,
    pub rules: Vec<RuleId>,
}

#[derive(Clone, Debug)]
pub enum Subtypes {
    Entity(EntityId),
    OneOf(Vec<Subtypes>),
    And(Vec<Subtypes>),
    AndOr(Vec<Subtypes>),
}

#[derive(Clone, Debug)]
pub struct Attribute {
    pub name: Word,
    pub owner: EntityId,
    /// The first declaration of what this redeclares, or else itself.
    pub original: AttributeId,
    pub ty: Type,
    pub kind: AttributeKind,
}

#[derive(Clone, Debug)]
pub enum AttributeKind {
    Explicit {
        is_optional: bool,
    },
    Derived(Formula),
    /// The instances of `entity` whose `attribute`, an original one, refers to this instance.
    Inverse {
        entity: EntityId,
        attribute: AttributeId,
    },
    /// Derived or inverse, but faulty or not compiled.
    Unresolved,
}

#[derive(Clone, Debug, Default)]
pub struct DefinedType {
    pub name: String,
    pub qualified: Vec<QualifiedName>,
    pub definition: Definition,
    pub rules: Vec<RuleId>,
}

/// The items and members include those of extensions.
#[derive(Clone, Debug)]
pub enum Definition {
    Enumeration(Vec<Word>),
    Select(Vec<Named>),
    Other(Type),
}

impl Default for Definition {
    fn default() -> Self {
        Definition::Other(Type::Any)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Named {
    Entity(EntityId),
    Type(TypeId),
}

#[derive(Clone, Debug, Default)]
pub enum Type {
    /// GENERIC, or a type that could not be resolved.
    #[default]
    Any,
    AnyEntity,
    Integer,
    Real,
    Number,
    Boolean,
    Logical,
    String(Option<Box<Width>>),
    Binary(Option<Box<Width>>),
    Entity(EntityId),
    Defined(TypeId),
    Aggregate(Box<AggregateType>),
}

#[derive(Clone, Debug)]
pub struct Width {
    pub limit: Limit,
    pub is_fixed: bool,
}

#[derive(Clone, Debug)]
pub struct AggregateType {
    pub kind: CollectionKind,
    pub bounds: Option<(Limit, Limit)>,
    pub is_optional: bool,
    pub is_unique: bool,
    pub element: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CollectionKind {
    Array,
    List,
    Bag,
    Set,
    /// AGGREGATE, or an initialiser that has not been assigned yet.
    Any,
}

/// A bound or a width.
#[derive(Clone, Debug)]
pub enum Limit {
    Fixed(i64),
    /// `?`
    Open,
    /// Computed from the variables of the algorithm that it is written in.
    Local(Box<Expr>),
    /// Computed from the instance that has the attribute, or from constants.
    Own(Box<Formula>),
}

#[derive(Clone, Debug, Default)]
pub struct Constant {
    pub name: String,
    pub ty: Type,
    pub value: Formula,
}

#[derive(Clone, Debug, Default)]
pub struct Algorithm {
    pub name: String,
    /// Parameters first, then locals, then the variables of QUERY, REPEAT and ALIAS.
    pub variables: Vec<Variable>,
    pub parameter_count: usize,
    pub result: Type,
    /// It starts by assigning the initial values of locals.
    pub body: Vec<Stmt>,
    /// Declared inside another, whose variables it can use.
    pub is_nested: bool,
    /// The WHERE rules of a global rule.
    pub rules: Vec<RuleId>,
}

#[derive(Clone, Debug, Default)]
pub struct Variable {
    pub name: Box<str>,
    pub ty: Type,
    /// A VAR parameter.
    pub is_var: bool,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// `pump.wr1`, in lower case. A rule with no label has its place in its clause: `pump.2`.
    pub name: String,
    pub test: RuleTest,
}

#[derive(Clone, Debug)]
pub enum RuleTest {
    /// Of an entity or a type.
    Where(Formula),
    /// What no two instances may share.
    Unique(Vec<Formula>),
    /// Evaluated among the variables of its global rule.
    Global(Expr),
}

impl Rule {
    pub fn is_global(&self) -> bool {
        matches!(self.test, RuleTest::Global(_))
    }
}

impl Limit {
    pub(crate) fn fixed(&self) -> Option<i64> {
        if let Limit::Fixed(value) = self { Some(*value) } else { None }
    }

    pub(crate) fn is_computed(&self) -> bool {
        matches!(self, Limit::Local(_) | Limit::Own(_))
    }
}

impl CollectionKind {
    /// In the order of their discriminants.
    pub(crate) const ALL: [Self; 5] = [Self::Array, Self::List, Self::Bag, Self::Set, Self::Any];

    pub(crate) fn keyword(self) -> &'static str {
        match self {
            CollectionKind::Array => "ARRAY",
            CollectionKind::List => "LIST",
            CollectionKind::Bag => "BAG",
            CollectionKind::Set => "SET",
            CollectionKind::Any => "AGGREGATE",
        }
    }

    pub(crate) fn is_unordered(self) -> bool {
        matches!(self, CollectionKind::Bag | CollectionKind::Set)
    }
}
