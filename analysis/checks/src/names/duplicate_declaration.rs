//! A name that is declared twice in one declaration.

use express_hir::body::{
    AlgorithmBody, Content, Declaration, EntityBody, LocalKind, NameId, TypeBody, VariableId,
};
use express_hir::{Attribute, Name, Symbol};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    DUPLICATE_DECLARATION = "duplicate-declaration", Error,
    "A name is declared twice in one scope.",
    "Names ignore case. The attributes and rule labels of an entity share a scope, and so do the \
     parameters, variables and declarations of an algorithm.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\n  Flow : INTEGER;\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for declaration in &cx.body.declarations {
        match &declaration.content {
            Content::Entity(entity) => attributes(cx, declaration, entity),
            Content::Algorithm(algorithm) => {
                variables(cx, algorithm);
                nested_declarations(cx, declaration, algorithm);
            }
            Content::Type(TypeBody::Enumeration { items, .. }) => {
                for name in repeats(cx, items.iter().copied()) {
                    let first = Symbol::EnumerationItem(declaration.item, cx.text(name).name);
                    report(cx, name, first, "an item of this enumeration");
                }
            }
            _ => {}
        }
        labels(cx, declaration);
    }
}

fn report<'db>(cx: &mut Context<'_, 'db>, name: NameId, first: Symbol<'db>, what: &str) {
    let message = format!("`{}` is already {what}", cx.text(name));
    let finding = Finding::new(DUPLICATE_DECLARATION, cx.map.name(name), message);
    cx.report(finding.related(first, "first declared here"));
}

/// Those of `names` that an earlier one has spelt.
pub(crate) fn repeats(
    cx: &Context<'_, '_>,
    names: impl Iterator<Item = NameId> + Clone,
) -> Vec<NameId> {
    const FEW: usize = 24;
    if names.clone().nth(FEW).is_none() {
        let spelt: SmallVec<[Name; FEW]> = names.clone().map(|it| cx.text(it).name).collect();
        let repeats = names.enumerate().filter(|it| spelt[..it.0].contains(&spelt[it.0]));
        return repeats.map(|it| it.1).collect();
    }
    let mut seen = FxHashSet::default();
    names.filter(|&name| !seen.insert(cx.text(name).name)).collect()
}

fn attributes<'db>(
    cx: &mut Context<'_, 'db>,
    declaration: &Declaration<'db>,
    body: &EntityBody<'db>,
) {
    let symbol = |cx: &Context<'_, 'db>, name| {
        Symbol::Attribute(Attribute { entity: declaration.item, name: cx.text(name).name })
    };
    let names = body.attributes.iter().flat_map(|it| &it.names);
    for name in repeats(cx, names.clone().filter_map(|it| it.new)) {
        report(cx, name, symbol(cx, name), "an attribute of this entity");
    }
    let mut originals = FxHashSet::default();
    for redeclared in names.filter_map(|it| it.redeclared) {
        if let Some((member, name)) = redeclared.member.zip(redeclared.name)
            && !originals.insert(member.original)
        {
            report(cx, name, symbol(cx, name), "redeclared in this entity");
        }
    }
}

fn symbol_of<'db>(cx: &Context<'_, 'db>, variable: VariableId) -> Symbol<'db> {
    Symbol::Local(cx.top, cx.map.name(cx.body[variable].name))
}

fn variable_named<'db>(
    cx: &Context<'_, 'db>,
    algorithm: &AlgorithmBody,
    name: Name,
) -> Option<Symbol<'db>> {
    let named = algorithm.variables().filter(|&it| cx.body.variable_ident(it).name == name);
    named.last().map(|variable| symbol_of(cx, variable))
}

fn variables(cx: &mut Context<'_, '_>, algorithm: &AlgorithmBody) {
    for variable in algorithm.variables().map(|it| &cx.body[it]) {
        let Some(first) = variable.repeats else { continue };
        let what = match cx.body[first].kind {
            LocalKind::Parameter => "a parameter",
            _ => "a local variable",
        };
        report(cx, variable.name, symbol_of(cx, first), what);
    }
}

fn nested_declarations<'db>(
    cx: &mut Context<'_, 'db>,
    declaration: &Declaration<'db>,
    algorithm: &AlgorithmBody,
) {
    let (db, nested) = (cx.db, declaration.item.nested(cx.db));
    for (index, &item) in nested.iter().enumerate() {
        let first = nested[..index].iter().find(|other| other.name(db) == item.name(db));
        let first = first.map(|&it| Symbol::Item(it));
        if let Some(first) = first.or_else(|| variable_named(cx, algorithm, item.name(db)))
            && let Some(name) = cx.body.declaration(item).and_then(|it| it.name)
        {
            report(cx, name, first, "declared in this scope");
        }
    }
}

fn labels<'db>(cx: &mut Context<'_, 'db>, declaration: &Declaration<'db>) {
    let (item, labels) = (declaration.item, cx.body.labels(declaration));
    let repeated = repeats(cx, labels.clone());
    for label in labels {
        let name = cx.text(label).name;
        let attribute = Attribute { entity: item, name };
        match &declaration.content {
            _ if repeated.binary_search(&label).is_ok() => {
                report(cx, label, Symbol::Label(item, name), "the label of a rule here");
            }
            Content::Entity(_) if attribute.signature(cx.db).is_some() => {
                report(cx, label, Symbol::Attribute(attribute), "an attribute of this entity");
            }
            Content::Algorithm(algorithm) => {
                if let Some(variable) = variable_named(cx, algorithm, name) {
                    report(cx, label, variable, "a local variable");
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn duplicates_in_every_scope() {
        check_in_plant(
            "TYPE PUMP = INTEGER; END_TYPE; --! duplicate-declaration
             TYPE e = ENUMERATION OF (a, b, A); END_TYPE; --! duplicate-declaration
             ENTITY x; a : REAL;
               UNIQUE r : a;
               WHERE r : a > 0; --! duplicate-declaration
               a : a > 1; --! duplicate-declaration
             END_ENTITY;
             PROCEDURE p(a, A : REAL; c : REAL); --! duplicate-declaration
               CONSTANT c : REAL := 1.0; END_CONSTANT; --! duplicate-declaration
             END_PROCEDURE;",
        );
    }
}
