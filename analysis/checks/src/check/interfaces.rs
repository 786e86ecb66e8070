//! USE and REFERENCE clauses (clause 11). Ranges count from the start of the schema.

use express_syntax::TextRange;
use express_syntax::express::Token;
use express_syntax::express::ast::{self, AstNode};

use crate::diagnostics::{Finding, codes};
use crate::resolve::{declarations_named, names_like, reach_of, schema_names, source_of};
use crate::{Db, Item, Lookup, Name, Occurrence, Role, Schema, Symbol, closest};

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct Clauses<'db> {
    pub(super) findings: Vec<Finding<'db>>,
    pub(crate) occurrences: Vec<Occurrence<'db>>,
}

pub(super) fn clauses_of<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
) -> impl Iterator<Item = (ast::Interface<'db>, Option<Schema<'db>>)> {
    let clauses = schema.node(db).children().filter_map(ast::Interface::cast);
    clauses.zip(schema.sources(db).iter().copied())
}

#[salsa::tracked]
pub(crate) fn checked_clauses<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Clauses<'db> {
    let mut checker = Checker { db, schema, output: Clauses::default() };
    for (clause, source) in clauses_of(db, schema) {
        let sound = checker.output.findings.len();
        checker.clause(clause, source);
        if clause.node().is_damaged() {
            checker.output.findings.truncate(sound);
        }
    }
    if !schema.interfaces(db).is_empty() {
        schema.clashing_names(db).for_each(|name| checker.clash(name));
    }
    checker.output
}

struct Checker<'db> {
    db: &'db dyn Db,
    schema: Schema<'db>,
    output: Clauses<'db>,
}

impl<'db> Checker<'db> {
    fn record(&mut self, token: Token<'_>, symbol: Symbol<'db>, role: Role) {
        self.output.occurrences.push(Occurrence { range: token.range(), symbol, role });
    }

    fn clause(&mut self, clause: ast::Interface<'db>, source: Option<Schema<'db>>) {
        let (db, findings) = (self.db, &mut self.output.findings);
        let Some(token) = clause.schema() else { return };
        let (text, range) = (token.text(), token.range());
        let Some(source) = source else {
            let message = format!("there is no schema `{text}` in the workspace or its libraries");
            let finding = Finding::new(codes::UNRESOLVED_SCHEMA, range, message);
            return findings.push(finding.suggest(closest(text, schema_names(db))));
        };
        if source == self.schema {
            findings.push(Finding::new(
                codes::INVALID_INTERFACE,
                range,
                "a schema cannot interface itself",
            ));
        }
        if let Some(tie) =
            source_of(db, self.schema.file(db), Name::of(token)).and_then(|it| it.tie)
        {
            let message = format!("two files, equally near, declare a schema `{text}`");
            let finding = Finding::new(codes::AMBIGUOUS_SCHEMA, range, message)
                .related(Symbol::Schema(source), "this one is used")
                .related(Symbol::Schema(tie), "this one is as near");
            findings.push(finding);
        }
        self.record(token, Symbol::Schema(source), Role::Read);
        clause.items().for_each(|item| self.listed(item, source, clause.is_use()));
    }

    fn listed(&mut self, listed: ast::InterfaceItem<'db>, source: Schema<'db>, is_use: bool) {
        let db = self.db;
        let Some(token) = listed.name() else { return };
        match source.export(db, Name::of(token)) {
            Lookup::Found(item) => {
                self.record(token, Symbol::Item(item), Role::Interface);
                if is_use && !item.kind(db).is_named_type() {
                    let (text, kind) = (token.text(), item.kind(db).with_article());
                    let message = format!(
                        "`{text}` is {kind}: USE takes only entities and types, so REFERENCE it"
                    );
                    self.output.findings.push(Finding::new(
                        codes::INVALID_INTERFACE,
                        token.range(),
                        message,
                    ));
                }
            }
            Lookup::Missing => self.output.findings.push(self.absent(token, source)),
            Lookup::Unknown => {
                if self.schema.closes_circle(db, Name::of(listed.alias().unwrap_or(token))) {
                    self.output.findings.push(self.absent(token, source));
                }
            }
        }
        if let Some(alias) = listed.alias() {
            self.record(alias, Symbol::Alias(self.schema, Name::of(alias)), Role::Declaration);
        }
    }

    fn absent(&self, token: Token<'_>, source: Schema<'db>) -> Finding<'db> {
        let (db, name) = (self.db, Name::of(token));
        let (text, from) = (token.text(), source.ident(db));
        let finding = |message| Finding::new(codes::UNRESOLVED_IMPORT, token.range(), message);
        let home = |item: Item<'db>| item.schema(db).ident(db);
        let is_peer = |item: &Item<'db>| {
            item.schema(db).is_arm(db) == source.is_arm(db) && item.schema(db) != self.schema
        };
        let (item, message) = match source.lookup(db, name).item() {
            Some(item) if !item.kind(db).is_referable() => (
                item,
                format!("`{text}` is {}, which cannot be interfaced", item.kind(db).with_article()),
            ),
            Some(item) if source != self.schema && item.schema(db) != source => (
                item,
                format!(
                    "`{from}` only REFERENCEs `{text}`, so it does not pass it on; `{}` declares it",
                    home(item)
                ),
            ),
            _ => match declarations_named(db, name).find(is_peer) {
                Some(item) => {
                    (item, format!("`{from}` has no `{text}`; schema `{}` declares it", home(item)))
                }
                None => {
                    let meant = closest(text, names_like(db, source, name).iter().map(|it| it.0));
                    return finding(format!("`{from}` has no `{text}`")).suggest(meant);
                }
            },
        };
        finding(message).related(Symbol::Item(item), "declared here")
    }

    /// Reports two items under one name, but only in the schema where they first meet.
    fn clash(&mut self, name: Name) {
        let (db, schema) = (self.db, self.schema);
        let mut arrivals: Vec<(Item<'db>, TextRange)> = Vec::new();
        for (clause, source) in clauses_of(db, schema) {
            let Some((source, token)) = source.zip(clause.schema()) else { continue };
            let listed = clause.items().filter_map(|it| {
                let local = it.alias().or(it.name()).filter(|&local| Name::of(local) == name)?;
                Some((Name::of(it.name()?), local.range()))
            });
            for (original, range) in
                listed.chain((!clause.has_list()).then_some((name, token.range())))
            {
                let mut items = source.all_exports(db, original);
                items.retain(|item| !clause.is_use() || item.kind(db).is_named_type());
                if items.len() > 1 && !reach_of(db, source).used.contains(&schema) {
                    return;
                }
                arrivals.extend(items.into_iter().map(|item| (item, range)));
            }
        }
        let declared = schema.items(db).iter().zip(ast::Declaration::within(schema.node(db)));
        let mut declared = declared.filter(|(item, _)| item.name(db) == name);
        let own = declared.next().and_then(|(&item, syntax)| Some((item, syntax.name()?.range())));
        arrivals.retain(|(item, _)| item.schema(db) != schema);
        arrivals.extend(own);
        let Some(&(first, _)) = arrivals.first() else { return };
        let Some(&(second, range)) = arrivals.iter().find(|(item, _)| *item != first) else {
            return;
        };
        let [a, b] = [first, second].map(|item| item.schema(db).ident(db));
        let message = format!(
            "`{name}` would mean two items here, one of `{a}` and one of `{b}`; AS can rename one"
        );
        let finding = Finding::new(codes::NAME_CLASH, range, message)
            .related(Symbol::Item(first), "one is declared here")
            .related(Symbol::Item(second), "the other is declared here");
        self.output.findings.push(finding);
    }
}
