//! What an item offers to others.

use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Node, Token};
use smallvec::SmallVec;

use super::lower::lower_in;
use super::{Member, SupertypeExpr, Ty};
use crate::draft::is_head_damaged;
use crate::resolve::Scope;
use crate::{Db, Ident, Item, ItemKind, Name};

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub enum Signature<'db> {
    Entity(Entity<'db>),
    Type(Underlying<'db>),
    Algorithm(Algorithm<'db>),
    Constant(Ty<'db>),
    Constraint(Constraint<'db>),
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
#[non_exhaustive]
pub struct Entity<'db> {
    pub is_abstract: bool,
    pub supertypes: Vec<Item<'db>>,
    /// Its own, redeclarations included, in the order of the text.
    pub attributes: Vec<AttributeSignature<'db>>,
    /// What follows SUPERTYPE OF.
    pub subtypes: Option<SupertypeExpr<'db>>,
    pub unique_rules: Vec<UniqueRule<'db>>,
    /// The name of each inverse attribute, and what it is FOR.
    pub(super) inverses: Vec<(Name, AttributeRef<'db>)>,
    pub(super) has_generalised: bool,
    /// False if an error may hide a supertype or an attribute.
    pub is_complete: bool,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct UniqueRule<'db> {
    pub label: Option<Ident>,
    pub attributes: Vec<AttributeRef<'db>>,
}

/// An attribute that an entity must have, as its own or by inheritance.
#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub struct AttributeRef<'db> {
    /// `None` if its name does not resolve.
    pub entity: Option<Item<'db>>,
    pub name: Name,
}

impl<'db> AttributeRef<'db> {
    pub fn member(self, db: &'db dyn Db) -> Option<Member<'db>> {
        self.entity?.member(db, self.name)
    }
}

#[doc(hidden)]
impl<'db> Entity<'db> {
    /// A constructor takes the explicit attributes that the entity itself adds (9.2.6).
    pub fn constructor_attributes(&self) -> impl Iterator<Item = &AttributeSignature<'db>> + Clone {
        self.attributes
            .iter()
            .filter(|it| it.kind == AttributeKind::Explicit && it.redeclares.is_none())
    }
}

impl AttributeKind {
    pub(crate) fn of(syntax: ast::Attribute<'_>) -> AttributeKind {
        match syntax {
            ast::Attribute::Explicit(_) => AttributeKind::Explicit,
            ast::Attribute::Derived(_) => AttributeKind::Derived,
            ast::Attribute::Inverse(_) => AttributeKind::Inverse,
        }
    }
}

#[doc(hidden)]
impl Algorithm<'_> {
    /// Whether so many arguments can be matched with its parameters.
    pub fn takes(&self, count: usize) -> bool {
        self.is_complete && self.parameters.len() == count
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttributeKind {
    Explicit,
    Derived,
    Inverse,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct AttributeSignature<'db> {
    /// Its name in this entity: the new one if it is RENAMED.
    pub ident: Ident,
    pub kind: AttributeKind,
    pub ty: Ty<'db>,
    pub is_optional: bool,
    /// The `e`, if it resolves, and the `a` of `SELF\e.a`.
    pub redeclares: Option<(Option<Item<'db>>, Name)>,
    pub is_renamed: bool,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub enum Underlying<'db> {
    Enumeration(Constructed<'db, Ident>),
    Select(Constructed<'db, Item<'db>>),
    Other(Ty<'db>),
}

/// A select or an enumeration.
#[derive(Debug, PartialEq, salsa::SalsaValue)]
#[non_exhaustive]
pub struct Constructed<'db, T> {
    pub is_extensible: bool,
    pub is_generic_entity: bool,
    pub base: Option<Item<'db>>,
    /// Those that this declaration lists.
    pub members: Vec<T>,
    /// False if an error may hide the base or a member.
    pub is_complete: bool,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
#[non_exhaustive]
pub struct Algorithm<'db> {
    pub parameters: Vec<Parameter<'db>>,
    /// Unknown, except for a function.
    pub result: Ty<'db>,
    /// The entities that a rule is FOR.
    pub populations: Vec<Item<'db>>,
    /// False if a syntax error may hide a parameter.
    pub is_complete: bool,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct Parameter<'db> {
    pub ident: Ident,
    pub ty: Ty<'db>,
    pub is_var: bool,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct Constraint<'db> {
    pub entity: Option<Item<'db>>,
    pub is_abstract: bool,
    pub total_over: Vec<Item<'db>>,
    pub expressions: Vec<SupertypeExpr<'db>>,
}

pub fn signature_of<'db>(db: &'db dyn Db, item: Item<'db>) -> &'db Signature<'db> {
    match item.known(db).get() {
        Some(known) => known.signature.get_or(|| lower_signature(db, item, item.head(db))),
        None => tracked_signature(db, item),
    }
}

#[inline(never)]
#[salsa::tracked]
fn tracked_signature<'db>(db: &'db dyn Db, item: Item<'db>) -> Signature<'db> {
    lower_signature(db, item, item.head(db))
}

/// A signature that is right about supertypes and bases, and spared by typing in the declaration.
pub(super) fn settled_signature<'db>(db: &'db dyn Db, item: Item<'db>) -> &'db Signature<'db> {
    if item.is_drafted(db) { signature_before_draft(db, item) } else { signature_of(db, item) }
}

#[salsa::tracked]
fn signature_before_draft<'db>(db: &'db dyn Db, item: Item<'db>) -> Signature<'db> {
    lower_signature(db, item, item.settled_node(db))
}

fn lower_signature<'db>(db: &'db dyn Db, item: Item<'db>, node: Node<'db>) -> Signature<'db> {
    let lower = Lower { scope: &Scope::of(db, item) };
    match (ast::Declaration::cast(node), ast::Algorithm::cast(node)) {
        (_, Some(algorithm)) => Signature::Algorithm(lower.algorithm(algorithm)),
        (Some(ast::Declaration::Entity(entity)), _) => Signature::Entity(lower.entity(entity)),
        (Some(ast::Declaration::Type(ty)), _) => Signature::Type(lower.underlying(ty)),
        (Some(ast::Declaration::SubtypeConstraint(constraint)), _) => {
            Signature::Constraint(Constraint {
                entity: constraint.entity().and_then(|name| lower.entity_named(name)),
                is_abstract: constraint.is_abstract(),
                total_over: (constraint.total_over().into_iter().flat_map(|it| it.subtypes()))
                    .filter_map(|name| lower.entity_named(name))
                    .collect(),
                expressions: constraint.expressions().filter_map(|it| lower.subtypes(it)).collect(),
            })
        }
        _ => Signature::Constant(lower_in(
            lower.scope,
            ast::Constant::cast(node).and_then(|c| c.ty()),
        )),
    }
}

/// Most entities have one or two attributes, and a growing `Vec` has room for four.
fn exactly<T>(values: SmallVec<[T; 8]>) -> Vec<T> {
    let mut exact = Vec::with_capacity(values.len());
    exact.extend(values);
    exact
}

#[derive(Clone, Copy)]
struct Lower<'a, 'db> {
    scope: &'a Scope<'db>,
}

impl<'db> Lower<'_, 'db> {
    fn named(self, name: Token<'_>, is_wanted: fn(ItemKind) -> bool) -> Option<Item<'db>> {
        self.scope.find(Name::of(name)).ok().filter(|it| is_wanted(it.1)).map(|it| it.0)
    }

    /// Those that resolve, and whether that is all.
    fn all_named<'t>(
        self,
        names: impl Iterator<Item = Token<'t>>,
        is_wanted: fn(ItemKind) -> bool,
    ) -> (Vec<Item<'db>>, bool) {
        let (mut items, mut has_all) = (SmallVec::<[_; 16]>::new(), true);
        for name in names {
            let item = self.named(name, is_wanted);
            has_all &= item.is_some();
            items.extend(item);
        }
        (items.to_vec(), has_all)
    }

    fn entity_named(self, name: Token<'_>) -> Option<Item<'db>> {
        self.named(name, |kind| kind == ItemKind::Entity)
    }

    fn entity(self, entity: ast::Entity<'_>) -> Entity<'db> {
        let (supertypes, has_all) =
            self.all_named(entity.supertypes(), |it| it == ItemKind::Entity);
        let (mut attributes, mut inverses) = (SmallVec::<[_; 8]>::new(), Vec::new());
        for attribute in entity.attributes() {
            let ty = lower_in(self.scope, attribute.ty());
            let kind = AttributeKind::of(attribute);
            if let ast::Attribute::Inverse(inverse) = attribute {
                let name =
                    attribute.names().next().and_then(|it| it.effective_name()).map(Name::of);
                let inverted =
                    inverse.inverted().and_then(|it| self.attribute_ref(it, ty.innermost().item()));
                inverses.extend(name.zip(inverted));
            }
            attributes.extend(attribute.names().filter_map(|name| {
                let supertype = name.supertype().and_then(|name| self.entity_named(name));
                Some(AttributeSignature {
                    ident: Ident::of(name.effective_name()?),
                    kind,
                    ty: ty.clone(),
                    is_optional: attribute.is_optional(),
                    redeclares: name.redeclared().map(|original| (supertype, Name::of(original))),
                    is_renamed: name.is_redeclaration() && name.name().is_some(),
                })
            }));
        }
        let clause = entity.supertype_clause();
        Entity {
            is_abstract: clause.is_some_and(|clause| clause.is_abstract()),
            is_complete: has_all && !is_head_damaged(entity.node()),
            supertypes,
            has_generalised: attributes.iter().any(|it| it.ty.is_generalised()),
            attributes: exactly(attributes),
            subtypes: clause.and_then(|clause| self.subtypes(clause.expression()?)),
            unique_rules: entity.unique_rules().map(|rule| self.unique_rule(rule)).collect(),
            inverses,
        }
    }

    fn subtypes(self, syntax: ast::SupertypeExpr<'_>) -> Option<SupertypeExpr<'db>> {
        SupertypeExpr::lower(syntax, &mut |name| self.entity_named(name))
    }

    fn unique_rule(self, rule: ast::UniqueRule<'_>) -> UniqueRule<'db> {
        let attributes =
            rule.attributes().filter_map(|it| self.attribute_ref(it, Some(self.scope.item)));
        UniqueRule { label: rule.label().map(Ident::of), attributes: attributes.collect() }
    }

    /// `implied` is the entity where none is written.
    fn attribute_ref(
        self,
        syntax: ast::AttributeRef<'_>,
        implied: Option<Item<'db>>,
    ) -> Option<AttributeRef<'db>> {
        let entity = syntax.entity().map_or(implied, |name| self.entity_named(name));
        Some(AttributeRef { entity, name: Name::of(syntax.attribute()?) })
    }

    fn underlying(self, declaration: ast::TypeDecl<'_>) -> Underlying<'db> {
        let is_intact = !is_head_damaged(declaration.node());
        let base_named = |name| self.named(name, |kind| kind == ItemKind::Type);
        match declaration.underlying() {
            Some(ast::Type::Enumeration(syntax)) => {
                let base = syntax.base().map(base_named);
                Underlying::Enumeration(Constructed {
                    is_extensible: syntax.is_extensible(),
                    is_generic_entity: false,
                    base: base.flatten(),
                    members: syntax.items().map(Ident::of).collect(),
                    is_complete: is_intact && base != Some(None),
                })
            }
            Some(ast::Type::Select(syntax)) => {
                let base = syntax.base().map(base_named);
                let (members, has_all) = self.all_named(syntax.members(), ItemKind::is_named_type);
                Underlying::Select(Constructed {
                    is_extensible: syntax.is_extensible(),
                    is_generic_entity: syntax.is_generic_entity(),
                    base: base.flatten(),
                    is_complete: is_intact && base != Some(None) && has_all,
                    members,
                })
            }
            other => Underlying::Other(lower_in(self.scope, other.filter(|_| is_intact))),
        }
    }

    fn algorithm(self, algorithm: ast::Algorithm<'_>) -> Algorithm<'db> {
        let mut parameters = Vec::new();
        for parameter in algorithm.parameters() {
            let ty = lower_in(self.scope, parameter.ty());
            parameters.extend(parameter.names().map(|name| Parameter {
                ident: Ident::of(name),
                ty: ty.clone(),
                is_var: parameter.is_var(),
            }));
        }
        Algorithm {
            parameters,
            result: lower_in(self.scope, algorithm.result()),
            populations: algorithm.populations().filter_map(|n| self.entity_named(n)).collect(),
            is_complete: !is_head_damaged(algorithm.node()),
        }
    }
}

impl<'db> Item<'db> {
    pub fn entity(self, db: &'db dyn Db) -> Option<&'db Entity<'db>> {
        if let Signature::Entity(entity) = signature_of(db, self) { Some(entity) } else { None }
    }

    pub fn underlying(self, db: &'db dyn Db) -> Option<&'db Underlying<'db>> {
        if let Signature::Type(underlying) = signature_of(db, self) {
            Some(underlying)
        } else {
            None
        }
    }

    /// The defined type that this one is, or is BASED_ON.
    #[doc(hidden)]
    pub fn defined_by(self, db: &'db dyn Db) -> Option<Item<'db>> {
        match self.underlying(db)? {
            Underlying::Other(Ty::Defined(next)) => Some(*next),
            _ => self.base(db),
        }
    }

    /// Whether this declaration of an enumeration has `name` in its own list.
    #[doc(hidden)]
    pub fn lists_item(self, db: &'db dyn Db, name: Name) -> bool {
        self.enumeration(db).is_some_and(|it| it.members.iter().any(|item| item.name == name))
    }

    pub fn select(self, db: &'db dyn Db) -> Option<&'db Constructed<'db, Item<'db>>> {
        if let Underlying::Select(select) = self.underlying(db)? { Some(select) } else { None }
    }

    pub fn enumeration(self, db: &'db dyn Db) -> Option<&'db Constructed<'db, Ident>> {
        if let Underlying::Enumeration(items) = self.underlying(db)? { Some(items) } else { None }
    }

    pub fn algorithm(self, db: &'db dyn Db) -> Option<&'db Algorithm<'db>> {
        if let Signature::Algorithm(algorithm) = signature_of(db, self) {
            Some(algorithm)
        } else {
            None
        }
    }

    pub fn constant_type(self, db: &'db dyn Db) -> Option<&'db Ty<'db>> {
        if let Signature::Constant(ty) = signature_of(db, self) { Some(ty) } else { None }
    }

    #[doc(hidden)]
    pub fn constraint(self, db: &'db dyn Db) -> Option<&'db Constraint<'db>> {
        if let Signature::Constraint(it) = signature_of(db, self) { Some(it) } else { None }
    }

    /// The type that this one is BASED_ON.
    pub fn base(self, db: &'db dyn Db) -> Option<Item<'db>> {
        match self.underlying(db)? {
            Underlying::Enumeration(enumeration) => enumeration.base,
            Underlying::Select(select) => select.base,
            Underlying::Other(_) => None,
        }
    }
}
