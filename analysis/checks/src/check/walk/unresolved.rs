//! What to say about a name that means nothing where it stands.

use express_syntax::express::{Kind, Token};

use super::Walker;
use super::scope::Wanted;
use crate::diagnostics::{Finding, codes};
use crate::resolve::{declarations_named, names_like};
use crate::{BuiltIn, Db, Ident, Item, ItemKind, Name, Schema, Symbol, Ty, closest, is_derived};

/// The names in text that the parser skipped, where a declaration may have been lost.
#[salsa::tracked(returns(deref))]
fn skipped_names<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Vec<Name> {
    let damaged =
        schema.node(db).children().filter(|it| it.is_damaged() || it.kind() == Kind::Skipped);
    let nodes = damaged.flat_map(|it| it.descendants().filter_map(|e| e.as_node()).chain([it]));
    let tokens = nodes.filter(|it| it.kind() == Kind::Skipped).flat_map(|it| it.own_tokens());
    tokens.filter(|it| it.kind().is_name()).map(Name::of).collect()
}

impl<'db> Walker<'db> {
    pub(super) fn unresolved(&mut self, token: Token<'_>, wanted: Wanted) {
        let (db, name, text) = (self.db, Name::of(token), token.text());
        if !self.keeps_findings || skipped_names(db, self.schema).contains(&name) {
            return;
        }
        let finding =
            |message: String| Finding::new(codes::UNRESOLVED_NAME, token.range(), message);
        let Some(item) = self.declared_elsewhere(name, wanted) else {
            let meant = closest(text, self.candidates(name, wanted));
            return self.report(finding(format!("`{text}` is not declared here")).suggest(meant));
        };
        let finding = match self.schema.name_of(db, item) {
            Some(alias) => finding(format!("`{text}` is interfaced under another name"))
                .suggest(Some(Ident::new(alias.as_str()))),
            None => {
                let home = item.schema(db).ident(db);
                let how = match self.schema.sees(db, item) {
                    true => "is interfaced only implicitly, so it cannot be named",
                    false => "is not interfaced",
                };
                finding(format!("`{text}` {how}; schema `{home}` declares it")).import(
                    crate::Safety::Guess,
                    self.schema,
                    item,
                )
            }
        };
        self.report(finding.related(Symbol::Item(item), "declared here"));
    }

    /// Of the items with this name in other schemas, the one most likely meant.
    pub(super) fn declared_elsewhere(&self, name: Name, wanted: Wanted) -> Option<Item<'db>> {
        let db = self.db;
        let is_apt = |item: &Item<'db>| {
            let kind = item.kind(db);
            // Outside a rule an entity is no value, so a variable was meant.
            wanted.accepts(kind) && (wanted != Wanted::Value || kind != ItemKind::Entity)
        };
        declarations_named(db, name).filter(is_apt).min_by_key(|item| {
            let is_other_layer = item.schema(db).is_arm(db) != self.schema.is_arm(db);
            (!self.schema.sees(db, *item), is_other_layer, is_derived(db, item.file(db)))
        })
    }

    fn candidates(&self, written: Name, wanted: Wanted) -> Vec<Ident> {
        let db = self.db;
        let nested = self.scope.and_parents(db).flat_map(|scope| scope.nested(db));
        let items = nested.map(|item| (item.ident(db), item.kind(db)));
        let built_ins = BuiltIn::ALL.iter().map(|it| (Ident::new(it.name()), it.kind()));
        let all =
            items.chain(names_like(db, self.schema, written).iter().copied()).chain(built_ins);
        let mut names: Vec<_> = all.filter(|it| wanted.accepts(it.1)).map(|it| it.0).collect();
        if wanted == Wanted::Value {
            names.extend(self.variables.iter().map(|variable| variable.local.ident));
            if let Some(Ty::Entity(entity)) = self.self_type {
                names.extend(entity.members(db).iter().map(|member| member.declared.ident(db)));
            }
            names.extend(visible_enumeration_items(db, self.schema));
        }
        names
    }
}

#[salsa::tracked(returns(deref))]
fn visible_enumeration_items<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Vec<Ident> {
    let types = schema.visible_items(db).into_iter().filter(|it| it.1.kind(db) == ItemKind::Type);
    types.filter_map(|(_, item)| item.enumeration(db)).flat_map(|it| it.members.clone()).collect()
}
