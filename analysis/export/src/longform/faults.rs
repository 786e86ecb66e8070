//! What in the short forms stops the conversion, or is missing from its result.

use express_checks::Related;
use express_hir::{Db, File, Item, Name, Schema, Symbol};
use express_syntax::TextRange;
use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{ErrorKind, SyntaxError, Token};

use super::at_name;
use super::population::Population;

pub(super) fn refuse(db: &dyn Db, mut faults: Vec<Related>) -> Result<(), Vec<Related>> {
    sort(db, &mut faults);
    if faults.is_empty() { Ok(()) } else { Err(faults) }
}

pub(super) fn sort(db: &dyn Db, messages: &mut Vec<Related>) {
    messages.sort_by_key(|it| (it.file.path(db), it.range.start()));
    messages.dedup();
}

/// Unresolved imports, and syntax errors outside declarations, which may hide anything.
pub(super) fn in_schemas<'db>(db: &'db dyn Db, schemas: &[Schema<'db>]) -> Vec<Related> {
    let mut faults = Vec::new();
    for &schema in schemas {
        let (file, start) = (schema.file(db), schema.range(db).start());
        let mut report = |name: Token<'_>, message| {
            faults.push(Related { file, range: name.range() + start, message });
        };
        let clauses = schema.node(db).children().filter_map(ast::Interface::cast);
        for (clause, source) in clauses.zip(schema.sources(db)) {
            let Some(written) = clause.schema() else { continue };
            let Some(source) = source else {
                let message = format!("unresolved import: there is no schema `{}`", written.text());
                report(written, message);
                continue;
            };
            for name in clause.items().filter_map(ast::InterfaceItem::name) {
                if source.export(db, Name::of(name)).item().is_none() {
                    let (source, item) = (written.text(), name.text());
                    report(name, format!("unresolved import: `{source}` offers no `{item}`"));
                }
            }
        }
        let is_in_item = |error: &&SyntaxError| {
            schema.items(db).iter().any(|it| it.range(db).contains_inclusive(error.range.start()))
        };
        let stray = errors_in(db, file, schema.range(db)).find(|error| !is_in_item(error));
        faults.extend(stray.map(|error| syntax_fault(file, error)));
    }
    faults
}

/// Syntax errors in what must be copied.
pub(super) fn in_declarations<'db>(db: &'db dyn Db, population: &Population<'db>) -> Vec<Related> {
    let constraints = population.items.iter().flat_map(|&item| population.constraints(item));
    let needed = population.items.iter().copied().chain(constraints);
    needed.filter_map(|item| syntax_error(db, item)).collect()
}

/// The first syntax error in a declaration.
pub(super) fn syntax_error<'db>(db: &'db dyn Db, item: Item<'db>) -> Option<Related> {
    let file = item.file(db);
    let error = errors_in(db, file, item.range(db)).next().map(|error| syntax_fault(file, error));
    error.or_else(|| {
        let message = || format!("syntax error in `{}`", item.ident(db));
        let fault = || at_name(db, Symbol::Item(item), item.schema(db), message());
        item.node(db).is_damaged().then(fault)
    })
}

fn errors_in(db: &dyn Db, file: File, range: TextRange) -> impl Iterator<Item = &SyntaxError> {
    let errors = file.parse(db).errors();
    errors[errors.partition_point(|error| error.range.start() < range.start())..]
        .iter()
        .take_while(move |error| error.range.start() < range.end())
        .filter(|error| error.kind != ErrorKind::InterleavedProse)
}

fn syntax_fault(file: File, error: &SyntaxError) -> Related {
    Related { file, range: error.range, message: format!("syntax error: {}", error.message) }
}

/// Warnings for the rules that are left out and the types that have no values.
pub(super) fn omissions<'db>(db: &'db dyn Db, population: &Population<'db>) -> Vec<Related> {
    let rules = population.broken_rules.iter().filter_map(|&rule| {
        let error = syntax_error(db, rule)?;
        let message = format!("rule `{}` is left out: {}", rule.ident(db), error.message);
        Some(Related { message, ..error })
    });
    let types = population.empty_types.iter().map(|&item| {
        let noun = if item.select(db).is_some() { "select" } else { "enumeration" };
        let outcome = match population.has(item) {
            true => "so what is declared with it can have no value",
            false => "and is left out",
        };
        let message = format!("{noun} `{}` is empty in the long form, {outcome}", item.ident(db));
        at_name(db, Symbol::Item(item), item.schema(db), message)
    });
    rules.chain(types).collect()
}
