//! Advice about a schema as a whole. Ranges count from the start of the schema.

use express_syntax::TextRange;
use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode};
use rustc_hash::FxHashSet;

use super::interfaces::clauses_of;
use super::{removal, verdict};
use crate::diagnostics::{Finding, codes};
use crate::input::Workspace;
use crate::{Db, Item, ItemKind, Name, Schema, Symbol};

#[salsa::tracked(returns(deref))]
pub(super) fn advice<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Vec<Finding<'db>> {
    let mut findings = Vec::new();
    if !schema.node(db).is_damaged() {
        unused_interface_items(db, schema, &mut findings);
        findings.extend(empty_selects(db, schema).into_iter().flatten());
    }
    if codes::NAMING_STYLE.is_wanted(db) {
        findings.extend(naming(db, schema));
    }
    findings
}

fn unused_interface_items<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    findings: &mut Vec<Finding<'db>>,
) {
    let used = std::cell::LazyCell::new(|| {
        let uses = schema.items(db).iter().flat_map(|&item| &verdict(db, item).uses);
        uses.copied().collect::<FxHashSet<_>>()
    });
    for (clause, source) in clauses_of(db, schema) {
        let code = if clause.is_use() { codes::UNUSED_USE } else { codes::UNUSED_REFERENCE };
        let Some(source) = source.filter(|_| clause.has_list() && code.is_wanted(db)) else {
            continue;
        };
        let entries: Vec<TextRange> = clause.items().map(AstNode::range).collect();
        for name in clause.items().filter_map(ast::InterfaceItem::name) {
            let item = source.export(db, Name::of(name)).item();
            // An extension has its effect just by being in sight.
            let is_idle = |item: Item<'db>| {
                !used.contains(&item)
                    && item.base(db).is_none()
                    && !crate::mapping::is_needed_by_mapping(db, schema, item)
            };
            if item.is_some_and(is_idle) {
                let range = removal::from_list(&entries, name.range())
                    .unwrap_or_else(|| removal::with_space_before(schema.node(db), clause.range()));
                let finding = Finding::new(
                    code,
                    name.range(),
                    format!("`{}` is never used in this schema", name.text()),
                );
                findings.push(finding.fix(
                    crate::Safety::Guess,
                    format!("Remove `{}`", name.text()),
                    range,
                    "",
                ));
            }
        }
    }
}

fn empty_selects<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Option<Vec<Finding<'db>>> {
    let tops = &Workspace::get(db).options(db).top_schemas;
    tops.iter().find(|top| Name::new(top) == schema.name(db))?;
    let header = schema.node(db).token(Kind::Name)?.range();
    let is_empty = |item: &Item<'db>| {
        item.select(db).is_some_and(|select| select.is_extensible) && {
            let domain = item.domain(db, schema);
            domain.entities.is_empty() && domain.types.is_empty() && !domain.is_incomplete
        }
    };
    let mut empty: Vec<_> = schema.interfaced(db).iter().copied().filter(is_empty).collect();
    empty.sort_by_key(|item| item.name(db).as_str());
    let finding = |item: Item<'db>| {
        let message = format!("the select `{}` has no member in this top schema", item.ident(db));
        Finding::new(codes::EMPTY_SELECT, header, message)
            .related(Symbol::Item(item), "declared here")
    };
    Some(empty.into_iter().map(finding).collect())
}

/// ISO's style: an ARM entity begins with its only capital, and all else is in lower case.
fn naming<'db>(db: &'db dyn Db, schema: Schema<'db>) -> impl Iterator<Item = Finding<'db>> {
    let is_arm = schema.is_arm(db);
    let declarations = schema.items(db).iter().zip(ast::Declaration::within(schema.node(db)));
    let names = declarations.flat_map(move |(item, syntax)| {
        let entity = ast::Entity::cast(syntax.node());
        let attributes =
            entity.into_iter().flat_map(ast::Entity::attributes).flat_map(|it| it.names());
        let own = syntax.name().map(|name| (name, is_arm && item.kind(db) == ItemKind::Entity));
        own.into_iter().chain(attributes.filter_map(|it| Some((it.name()?, false))))
    });
    names.filter_map(|(name, is_capitalised)| {
        let mut styled = name.text().to_ascii_lowercase();
        if is_capitalised {
            styled.get_mut(..1)?.make_ascii_uppercase();
        }
        let message = format!("in ISO style this name is written `{styled}`");
        let finding = Finding::new(codes::NAMING_STYLE, name.range(), message);
        (styled != name.text()).then(|| {
            finding.fix(crate::Safety::Guess, format!("Change to `{styled}`"), name.range(), styled)
        })
    })
}
