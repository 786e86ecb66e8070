//! The conversion from a short form to a long form, after annex G of ISO 10303-11:2004.
//!
//! `population` decides which declarations are copied and `names` what they are called. Each is
//! then copied from its source text as a `draft`, in which `types`, `entities` and `generalised`
//! replace what the 1994 edition lacks. `rules` says in rules what can no longer be said otherwise.
//! `redeclared` and `untyped` keep pruning from adding errors.

mod draft;
mod entities;
mod faults;
mod generalised;
mod names;
mod population;
mod redeclared;
mod rules;
mod supertypes;
#[cfg(test)]
mod tests;
mod types;
mod untyped;
mod unused;

use std::rc::Rc;

use express_checks::Related;
use express_hir::{Attribute, Db, Item, ItemKind, Schema, Symbol};
use express_syntax::express::{Parse, format};
use rustc_hash::{FxHashMap, FxHashSet};

use self::names::Names;
use self::population::Population;
pub use self::population::{long_form_items, schemas_reached};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LongFormOptions {
    pub format: format::Options,
    /// Leave out the types that nothing uses, which most extensions of selects are.
    pub omit_unused_types: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LongForm {
    /// The name of the new schema.
    pub name: String,
    /// Formatted, with LF line ends.
    pub text: String,
    /// What the long form could not keep, at its place in the short forms.
    pub warnings: Vec<Related>,
}

/// The long form of `schema`, or the faults in the short forms that prevent it.
pub fn long_form<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    options: LongFormOptions,
) -> Result<LongForm, Vec<Related>> {
    let schemas = population::schemas_reached(db, schema);
    faults::refuse(db, faults::in_schemas(db, &schemas))?;
    let population = Population::new(db, schema, &schemas);
    faults::refuse(db, faults::in_declarations(db, &population))?;
    let mut conversion = Conversion {
        db,
        root: schema,
        names: Names::new(db, schema, &population),
        population: &population,
        attribute_types: FxHashMap::default(),
        no_value: None,
        bases: FxHashMap::default(),
        declarations: Vec::new(),
        warnings: faults::omissions(db, &population),
    };
    let omitted: FxHashSet<Item<'db>> = match options.omit_unused_types {
        true => unused::types(db, &population),
        false => FxHashSet::default(),
    };
    conversion.convert(&omitted);
    let text = conversion.assemble_soundly();
    let text = format::formatted(&text, &Parse::new(&text), options.format).map_err(|error| {
        let message = format!("the long form would not be valid EXPRESS: {}", error.message);
        vec![at_name(db, Symbol::Schema(schema), schema, message)]
    })?;
    faults::sort(db, &mut conversion.warnings);
    Ok(LongForm { name: conversion.names.schema, text, warnings: conversion.warnings })
}

struct Conversion<'db, 'p> {
    db: &'db dyn Db,
    root: Schema<'db>,
    population: &'p Population<'db>,
    names: Names<'db>,
    /// The types that replace those which attributes are declared with.
    attribute_types: FxHashMap<Attribute<'db>, String>,
    /// The name of the type that stands for "no value at all", once one is needed.
    no_value: Option<String>,
    /// What the extensions of each select have in common.
    bases: FxHashMap<Item<'db>, Rc<types::Base<'db>>>,
    declarations: Vec<Declaration>,
    warnings: Vec<Related>,
}

struct Declaration {
    kind: ItemKind,
    name: String,
    text: String,
}

impl<'db> Conversion<'db, '_> {
    fn convert(&mut self, omitted: &FxHashSet<Item<'db>>) {
        let db = self.db;
        self.specialise_attributes();
        self.narrow_to_nothing();
        for &item in self.population.items.iter().filter(|item| !omitted.contains(item)) {
            let text = format!("{} -- {}", self.text_of(item), item.schema(db).ident(db));
            self.declare(item.kind(db), self.names.of(item).to_owned(), text);
        }
        self.dependence_rule();
    }

    /// A declaration in the language of the 1994 edition.
    fn text_of(&mut self, item: Item<'db>) -> String {
        let db = self.db;
        let mut draft = self.draft(item);
        match item.kind(db) {
            ItemKind::Entity => self.lower_entity(item, &mut draft),
            ItemKind::Type => self.lower_type(item, &mut draft),
            ItemKind::SubtypeConstraint => return String::new(),
            _ => {}
        }
        for &nested in item.nested(db) {
            draft.replace(nested.range(db) - item.range(db).start(), self.text_of(nested));
        }
        draft.text(item.node(db).range())
    }

    fn declare(&mut self, kind: ItemKind, name: String, text: String) {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        self.declarations.push(Declaration { kind, name, text });
    }

    fn assemble(&mut self) -> String {
        use ItemKind::*;
        let db = self.db;
        let mut text =
            format!("(*\n  Long form of {}, generated by express-lsp.\n", self.root.ident(db));
        for rule in &self.population.broken_rules {
            let (schema, rule) = (rule.schema(db).ident(db), rule.ident(db));
            text += &format!("  Left out because of a syntax error: rule {schema}.{rule}\n");
        }
        text += &format!("*)\n\nSCHEMA {};\n", self.names.schema);
        self.declarations.sort_by_cached_key(|it| it.name.to_ascii_lowercase());
        for kind in [Constant, Type, Entity, Rule, Function, Procedure] {
            let of_kind = self.declarations.iter().filter(|it| it.kind == kind);
            let part: String = of_kind.flat_map(|it| [&it.text, "\n"]).collect();
            if kind == Constant && !part.is_empty() {
                text += &format!("CONSTANT\n{part}END_CONSTANT;\n");
            } else {
                text += &part;
            }
        }
        text + &format!("END_SCHEMA; -- {}\n", self.names.schema)
    }
}

/// A message at the place in `schema` where `symbol` is declared.
fn at_name<'db>(
    db: &'db dyn Db,
    symbol: Symbol<'db>,
    schema: Schema<'db>,
    message: String,
) -> Related {
    let range = symbol.location(db).map_or(schema.range(db), |location| location.range);
    Related { file: schema.file(db), range, message }
}
