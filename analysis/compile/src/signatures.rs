//! Gives every declaration its id, and fills in what signatures say.

use express_hir::{Attribute, AttributeKind, Item, ItemKind, Schema, Ty, Underlying};
use express_runtime::model::{self, AttributeId, Definition, Named, QualifiedName, Type};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Compiler;

#[derive(Default)]
pub(crate) struct Ids<'db> {
    pub(crate) entities: FxHashMap<Item<'db>, model::EntityId>,
    pub(crate) types: FxHashMap<Item<'db>, model::TypeId>,
    pub(crate) constants: FxHashMap<Item<'db>, model::ConstantId>,
    pub(crate) algorithms: FxHashMap<Item<'db>, model::AlgorithmId>,
    /// What a short form has by its interfaces. `None` for a schema that stands alone.
    interfaced: Option<FxHashSet<Item<'db>>>,
}

impl<'db> Ids<'db> {
    /// Whether the compiled schema has it, as its long form would.
    pub(crate) fn has(&self, item: Item<'db>) -> bool {
        self.interfaced.as_ref().is_none_or(|all| all.contains(&item))
    }

    pub(crate) fn named(&self, item: Item<'db>) -> Option<Named> {
        let entity = self.entities.get(&item).copied().map(Named::Entity);
        entity.or_else(|| self.types.get(&item).copied().map(Named::Type))
    }
}

impl<'db> Compiler<'db> {
    /// Gives the declarations of every schema that interfaces lead to.
    pub(crate) fn declare_all(&mut self) -> Vec<Item<'db>> {
        let (db, root) = (self.db, self.root);
        let schemas = express_export::schemas_reached(db, root);
        if schemas.len() > 1 {
            let copied = express_export::long_form_items(db, root).into_iter();
            self.ids.interfaced = Some(copied.chain(root.interfaced(db).iter().copied()).collect());
        }
        self.out.name = root.ident(db).to_string();
        self.out.schemas = schemas.iter().map(|it| it.name(db).as_str().to_uppercase()).collect();
        let mut items = Vec::new();
        for (index, schema) in schemas.iter().enumerate() {
            items.extend(schema.items_at_any_depth(db).iter().map(|&item| (item, index as u32)));
        }
        // Of two with one name, a file means the one that the schema has.
        items.sort_by_key(|(item, _)| !self.ids.has(*item));
        items.iter().for_each(|&(item, schema)| self.declare(item, schema));
        if schemas.len() > 1 {
            self.add_interfaced_names(&schemas);
        }
        let items: Vec<_> = items.into_iter().map(|(item, _)| item).collect();
        items.iter().for_each(|&item| self.describe(item));
        items.iter().for_each(|&item| self.link_redeclarations(item));
        items
    }

    pub(crate) fn is_always_wanted(&self, item: Item<'db>) -> bool {
        let populations = || item.algorithm(self.db).map_or(&[][..], |it| &it.populations);
        match item.kind(self.db) {
            ItemKind::Rule if item.schema(self.db) == self.root => true,
            ItemKind::Rule => {
                !populations().is_empty() && populations().iter().all(|&it| self.ids.has(it))
            }
            ItemKind::Type | ItemKind::Constant => {
                self.ids.has(item) && item.parent(self.db).is_none()
            }
            _ => false,
        }
    }

    fn declare(&mut self, item: Item<'db>, schema: u32) {
        let (db, out, ids) = (self.db, &mut self.out, &mut self.ids);
        let name = item.ident(db).as_str().to_owned();
        let is_nested = item.parent(db).is_some();
        let qualified = || vec![QualifiedName { schema, alias: None }];
        match item.kind(db) {
            ItemKind::Entity => {
                let is_in_schema = ids.has(item) && !is_nested;
                let entity = model::Entity {
                    name,
                    qualified: qualified(),
                    is_in_schema,
                    ..Default::default()
                };
                ids.entities.insert(item, out.entities.push(entity));
            }
            ItemKind::Type => {
                let defined =
                    model::DefinedType { name, qualified: qualified(), ..Default::default() };
                ids.types.insert(item, out.types.push(defined));
            }
            ItemKind::Constant => {
                let constant = model::Constant { name, ..Default::default() };
                ids.constants.insert(item, out.constants.push(constant));
            }
            ItemKind::Function | ItemKind::Procedure | ItemKind::Rule => {
                let body = vec![model::Stmt::Faulty];
                let algorithm = model::Algorithm { name, is_nested, body, ..Default::default() };
                ids.algorithms.insert(item, out.algorithms.push(algorithm));
            }
            ItemKind::SubtypeConstraint => {}
        }
    }

    /// TYPEOF has a name for each schema that USEs an item, and files have the root's name for it.
    fn add_interfaced_names(&mut self, schemas: &[Schema<'db>]) {
        let db = self.db;
        for (index, &schema) in schemas.iter().enumerate().rev() {
            let is_root = index == 0;
            let all = if is_root { schema.visible_items(db) } else { schema.exported_items(db) };
            for (ident, item) in all.into_iter().filter(|(_, item)| item.schema(db) != schema) {
                let (name, qualified) = match self.ids.named(item) {
                    Some(Named::Entity(id)) => {
                        let entity = &mut self.out.entities[id];
                        (&mut entity.name, &mut entity.qualified)
                    }
                    Some(Named::Type(id)) => {
                        let defined = &mut self.out.types[id];
                        (&mut defined.name, &mut defined.qualified)
                    }
                    None => continue,
                };
                let alias =
                    (!name.eq_ignore_ascii_case(ident.as_str())).then(|| ident.as_str().into());
                let is_renamed = is_root
                    && alias.is_some()
                    && schema.lookup(db, item.name(db)).item() != Some(item);
                qualified.push(QualifiedName { schema: index as u32, alias });
                if is_renamed {
                    let declared = std::mem::replace(name, ident.as_str().to_owned());
                    let plain = qualified.iter_mut().filter(|it| it.alias.is_none());
                    plain.for_each(|it| it.alias = Some(declared.as_str().into()));
                }
            }
        }
    }

    fn describe(&mut self, item: Item<'db>) {
        let db = self.db;
        if let Some(&id) = self.ids.types.get(&item) {
            self.out.types[id].definition = self.definition(item).unwrap_or_default();
        }
        let (Some(&owner), Some(entity)) = (self.ids.entities.get(&item), item.entity(db)) else {
            return;
        };
        for signature in &entity.attributes {
            let attribute = model::Attribute {
                name: self.out.words.intern(signature.ident.name.as_str()),
                owner,
                original: model::TableId::new(self.out.attributes.len()),
                ty: self.signature_type(&signature.ty),
                kind: match signature.kind {
                    AttributeKind::Explicit => {
                        model::AttributeKind::Explicit { is_optional: signature.is_optional }
                    }
                    _ => model::AttributeKind::Unresolved,
                },
            };
            self.out.entities[owner].attributes.push(self.out.attributes.push(attribute));
        }
        let supertypes = entity.supertypes.iter().filter_map(|it| self.ids.entities.get(it));
        self.out.entities[owner].supertypes = supertypes.copied().collect();
        self.out.entities[owner].is_abstract = entity.is_abstract;
    }

    /// `None` if an error may hide part of it. Then any value fits.
    fn definition(&mut self, item: Item<'db>) -> Option<Definition> {
        let db = self.db;
        let parts = || {
            let extensions = item.descendants(db).into_iter().filter(|it| self.ids.has(*it));
            item.and_bases(db).into_iter().rev().chain(extensions).collect::<Vec<_>>()
        };
        match item.underlying(db)? {
            Underlying::Other(_) if *Ty::Defined(item).resolved(db) == Ty::Unknown => None,
            Underlying::Other(ty) => Some(Definition::Other(self.signature_type(ty))),
            Underlying::Enumeration(_) => {
                let mut items = Vec::new();
                for part in parts() {
                    let listed = &part.enumeration(db).filter(|it| it.is_complete)?.members;
                    items.extend(listed.iter().map(|it| self.out.words.intern(it.name.as_str())));
                }
                Some(Definition::Enumeration(items))
            }
            Underlying::Select(_) => {
                let (mut members, mut seen) = (Vec::new(), FxHashSet::from_iter([item]));
                for part in parts() {
                    let listed = &part.select(db).filter(|it| it.is_complete)?.members;
                    let listed = listed.iter().filter(|it| self.ids.has(**it) && seen.insert(**it));
                    members.extend(listed.filter_map(|&member| self.ids.named(member)));
                }
                Some(Definition::Select(members))
            }
        }
    }

    fn link_redeclarations(&mut self, item: Item<'db>) {
        let (Some(&owner), Some(entity)) = (self.ids.entities.get(&item), item.entity(self.db))
        else {
            return;
        };
        for (index, signature) in entity.attributes.iter().enumerate() {
            let here = Attribute { entity: item, name: signature.ident.name };
            let member = || item.members(self.db).iter().find(|member| member.refined == here);
            let original = match signature.redeclares {
                Some(_) => member().map(|member| member.original),
                None => self.rederived(here, signature.kind),
            };
            if let Some(original) = original.and_then(|it| self.attribute(it)) {
                let id = self.out.entities[owner].attributes[index];
                self.out.attributes[id].original = original;
            }
        }
    }

    /// The inherited attribute that a derived one replaces by taking its name without `SELF\`,
    /// as in IFC2X3.
    fn rederived(&self, attribute: Attribute<'db>, kind: AttributeKind) -> Option<Attribute<'db>> {
        let lineage =
            (kind == AttributeKind::Derived).then(|| attribute.entity.lineage(self.db))?;
        let mut same = lineage.iter().map(|&entity| Attribute { entity, ..attribute });
        let first = same.find_map(|it| Some((it, it.signature(self.db)?)))?;
        (first.1.kind == kind && first.1.redeclares.is_none()).then_some(first.0)
    }

    pub(crate) fn attribute(&self, attribute: Attribute<'db>) -> Option<AttributeId> {
        let declared = &attribute.entity.entity(self.db)?.attributes;
        let index = declared.iter().position(|it| it.ident.name == attribute.name)?;
        Some(self.out.entities[*self.ids.entities.get(&attribute.entity)?].attributes[index])
    }

    /// Without the bounds and widths that only a body can compute.
    fn signature_type(&self, ty: &Ty<'db>) -> Type {
        crate::types::convert(&self.ids, ty, None, &mut |_| model::Limit::Open)
    }
}
