//! Attributes of abstract entities that are declared GENERIC, GENERIC_ENTITY or AGGREGATE.
//!
//! The 1994 edition allows those types only in algorithms. Such an attribute gets the type with
//! which its subtypes redeclare it, or a new select of them if they differ.

use express_hir::{Attribute, Item, ItemKind, Name};
use express_syntax::TextRange;
use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode};
use rustc_hash::FxHashMap;

use super::Conversion;

/// One declaration of an attribute, with its type and then the element types within it.
pub(super) struct Declared<'db> {
    attribute: Attribute<'db>,
    pub(super) layers: Vec<ast::Type<'db>>,
}

impl<'db> Conversion<'db, '_> {
    pub(super) fn specialise_attributes(&mut self) {
        let db = self.db;
        for &entity in &self.population.items {
            for signature in entity.entity(db).into_iter().flat_map(|it| &it.attributes) {
                if signature.redeclares.is_none() && signature.ty.is_generalised() {
                    self.specialise(Attribute { entity, name: signature.ident.name });
                }
            }
        }
    }

    fn specialise(&mut self, original: Attribute<'db>) {
        let db = self.db;
        let mut family = vec![original.entity];
        family
            .extend(original.entity.descendants(db).iter().filter(|it| self.population.has(**it)));
        let (general, concrete): (Vec<Declared<'db>>, Vec<_>) = family
            .into_iter()
            .filter_map(|entity| self.declared(entity, original))
            .partition(|it| it.attribute.ty(db).is_generalised());
        let Some(first) = general.first() else { return };
        // `SET OF GENERIC` stays a set, if every subtype spells out its own.
        let depth = first.layers.iter().position(is_generalised).unwrap_or(0);
        let depth = if concrete.iter().all(|it| it.layers.len() > depth) { depth } else { 0 };

        let stem = format!("{}_{}", self.names.of(original.entity), original.ident(db));
        let mut members: Vec<String> = Vec::new();
        let mut known: FxHashMap<String, String> = FxHashMap::default();
        let texts: Vec<String> = concrete.iter().map(|it| self.layer(it, depth)).collect();
        let is_uniform = texts.iter().all(|text| text.eq_ignore_ascii_case(&texts[0]));
        for (declared, text) in concrete.iter().zip(&texts).filter(|_| !is_uniform) {
            let name = known.entry(text.to_ascii_lowercase()).or_insert_with(|| {
                let name = match declared.layers[depth] {
                    ast::Type::Named(_) => text.clone(),
                    _ => self.define(&format!("{stem}_{}", members.len() + 1), text),
                };
                members.push(name.clone());
                name
            });
            self.attribute_types.insert(declared.attribute, self.around(declared, depth, name));
        }
        let element = match texts.first() {
            None => self.no_value(),
            Some(text) if is_uniform => text.clone(),
            Some(_) => {
                self.define(&format!("{stem}_select"), &format!("SELECT ({})", members.join(", ")))
            }
        };
        let ty = self.around(first, depth, &element);
        self.attribute_types.extend(general.iter().map(|it| (it.attribute, ty.clone())));
    }

    /// The declaration of `original` in `entity` itself.
    pub(super) fn declared(
        &self,
        entity: Item<'db>,
        original: Attribute<'db>,
    ) -> Option<Declared<'db>> {
        let mut members = entity.members(self.db).iter();
        let attribute = members.find(|it| it.original == original)?.refined;
        let is_named = |name: ast::AttributeName<'_>| {
            name.effective_name().is_some_and(|token| Name::of(token) == attribute.name)
        };
        let syntax =
            ast::Entity::cast(entity.node(self.db)).filter(|_| attribute.entity == entity)?;
        let ty = syntax.attributes().find(|it| it.names().any(is_named))?.ty()?;
        let element = |ty: &ast::Type<'db>| match ty {
            ast::Type::Aggregate(aggregate) => aggregate.element(),
            _ => None,
        };
        Some(Declared { attribute, layers: std::iter::successors(Some(ty), element).collect() })
    }

    fn layer(&self, declared: &Declared<'db>, depth: usize) -> String {
        self.draft(declared.attribute.entity).text(declared.layers[depth].range())
    }

    /// The declared type with `element` in place of the layer at `depth`.
    pub(super) fn around(&self, declared: &Declared<'db>, depth: usize, element: &str) -> String {
        let [outer, inner] = [0, depth].map(|it| declared.layers[it].range().start());
        self.draft(declared.attribute.entity).text(TextRange::new(outer, inner)) + element
    }

    pub(super) fn define(&mut self, wanted: &str, underlying: &str) -> String {
        let name = self.names.fresh(wanted);
        self.declare(
            ItemKind::Type,
            name.clone(),
            format!("TYPE {name} = {underlying}; END_TYPE;"),
        );
        name
    }
}

fn is_generalised(ty: &ast::Type<'_>) -> bool {
    match ty {
        ast::Type::Aggregate(aggregate) => {
            ty.keyword() == Kind::AggregateKw
                || ty.keyword() == Kind::ArrayKw && aggregate.bounds().is_none()
        }
        _ => matches!(ty, ast::Type::Generic(_)),
    }
}
