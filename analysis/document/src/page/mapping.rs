//! Clause 5.1, and the heading of each entry in it.

use express_analysis::mapping::{self, Token};
use express_analysis::{File, Location, Symbol};
use express_syntax::TextRange;
use express_syntax::mapping::{MappingFile, Reference, Table, Word};
use maud::{Markup, html};

use super::listing::Meanings;
use super::section::{Section, breakable};
use super::{Writer, absent};
use crate::site::outline::{TableEntry, entries};
use crate::site::{VolumeId, home};

const KEY: [(&str, &str); 15] = [
    ("->", "The attribute on the left refers to the entity or select on the right."),
    ("<-", "The attribute on the right refers to the entity or select on the left."),
    ("<=", "The entity on the left is a subtype of the one on the right."),
    ("=>", "The entity on the left is a supertype of the one on the right."),
    ("*>", "The select or enumeration on the left is extended by the one on the right."),
    ("<*", "The select or enumeration on the left extends the one on the right."),
    ("=", "The select or attribute on the left is held to the member or value on the right."),
    ("[i] [n]", "Any member of an aggregate, and the member at one position."),
    ("[ ]", "Sections that are all required."),
    ("( )", "Alternatives."),
    ("< >", "Sections of which at least one is required."),
    ("{ } !{ }", "A constraint that must hold, and one that must not."),
    ("*", "With braces: what they enclose may repeat, as in a tree of relationships."),
    ("| |", "A supertype entity."),
    ("\\ --", "The path goes on in the next line; a comment."),
];

/// A mapping file, with what its entries are written from.
pub(super) struct MappingSource<'db> {
    pub(super) file: File,
    pub(super) table: &'db Table,
    pub(super) contents: &'db MappingFile,
    pub(super) meanings: Meanings<'db>,
    pub(super) tokens: Vec<Token>,
}

impl<'db> Writer<'_, 'db> {
    pub(super) fn mapping(&mut self, file: Option<File>) -> Section {
        const TITLE: &str = "Mapping specification";
        let Some((file, table)) = file.and_then(|it| Some((it, mapping::table(self.db, it)?)))
        else {
            return Section::clause("5.1", TITLE, absent("No mapping is given for this module."));
        };
        let (meanings, tokens) =
            (Meanings::new(file.occurrences(self.db)), mapping::tokens(self.db, file));
        let contents: &MappingFile = express_hir::mapping::contents(self.db, file);
        let source = MappingSource { file, table, contents, meanings, tokens };
        let (mut children, mut attributes): (Vec<Section>, Vec<Section>) = (Vec::new(), Vec::new());
        let all: Vec<(String, TableEntry<'db>)> = entries(table);
        for family in all.chunk_by(|_, next| matches!(next.1, TableEntry::Attribute(..))) {
            // An entity's range holds its attributes, so they take their faults first.
            attributes
                .extend(family[1..].iter().map(|(number, it)| self.entry(&source, number, *it)));
            let (number, entry) = &family[0];
            let section: Section = self.entry(&source, number, *entry);
            self.index.push((section.title.clone(), number.clone(), section.id.clone()));
            children.push(Section { children: std::mem::take(&mut attributes), ..section });
        }
        let faults = self.faults.take_all(file);
        let body: Markup = html! {
            p {
                "Each entry says how an entity, an attribute or a subtype constraint of the ARM is "
                "represented in the MIM. Its MIM element is the entity or attribute that holds the "
                "information, and its source is the part that defines that. Its reference path "
                "leads there, in this notation."
            }
            table.key {
                @for (sign, meaning) in KEY {
                    tr { th scope="row" { code { (sign) } } td { (meaning) } }
                }
            }
            p {
                code { "PATH" } " means that the reference path is the whole mapping, and "
                code { "IDENTICAL MAPPING" } " that both ends map to one instance. "
                code { "/SUPERTYPE(x)/" } ", " code { "/SUBTYPE(x)/" }
                " and " code { "/MAPPING_OF(x)/" }
                " stand for the mapping of the ARM entity x."
            }
            (self.marked(&faults, |_| true))
        };
        Section {
            children,
            is_faulty: faults.iter().any(|it| it.is_error),
            ..Section::clause("5.1", TITLE, body)
        }
    }

    fn entry(
        &mut self,
        source: &MappingSource<'db>,
        number: &str,
        entry: TableEntry<'db>,
    ) -> Section {
        let faults = self.faults.take(source.file, entry.range());
        let is_unread = |range: TextRange| source.table.problems.iter().any(|it| it.range == range);
        let (heading, origin, rows) = match entry {
            TableEntry::Entity(it) => {
                let origin =
                    self.declared_elsewhere(source, "entity", &it.entity, &it.original_module);
                (self.reference(source, &it.entity), origin, self.rows(source, &it.rows, &it.rows))
            }
            TableEntry::Constraint(it) => {
                let elsewhere: Markup = self.declared_elsewhere(
                    source,
                    "constraint",
                    &it.constraint,
                    &it.original_module,
                );
                let origin: Markup = html! {
                    @if let Some(entity) = &it.entity {
                        p {
                            "This constrains the subtypes of " (self.reference(source, entity)) "."
                        }
                    }
                    (elsewhere)
                };
                (
                    self.reference(source, &it.constraint),
                    origin,
                    self.rows(source, &it.rows, &it.rows),
                )
            }
            TableEntry::Attribute(owner, it) => {
                let name: Markup = self.reference(source, &it.attribute);
                let heading: Markup = match &it.assertion_to {
                    Some(target) => html! {
                        (self.reference(source, &owner.entity)) " to "
                        (self.reference(source, target))
                        " (as " (name) ")"
                    },
                    None => name,
                };
                let origin: Markup = html! {
                    @if let Some(entity) = &it.inherited_from_entity {
                        p {
                            "This attribute is inherited from " (self.reference(source, entity))
                            @if let Some(module) = &it.inherited_from_module {
                                ", of the module " (self.module_link(&module.text, &module.text))
                            }
                            "."
                        }
                    }
                };
                (heading, origin, self.rows(source, &it.rows, &owner.rows))
            }
        };
        let body: Markup = html! { (origin) (rows) (self.marked(&faults, is_unread)) };
        let section = Section::clause(number, entry.heading(), body);
        let place = Location { file: source.file, range: entry.range() };
        self.written.sources.push((section.id.clone(), place));
        Section {
            heading: Some(heading),
            is_faulty: faults.iter().any(|it| it.is_error),
            ..section
        }
    }

    pub(super) fn reference(
        &mut self,
        source: &MappingSource<'db>,
        reference: &Reference,
    ) -> Markup {
        let shown: &Word = reference.renamed.as_ref().unwrap_or(&reference.name);
        let symbol = source.meanings.at(shown.range).or(source.meanings.at(reference.name.range));
        self.link(symbol, breakable(&shown.text))
    }

    fn declared_elsewhere(
        &mut self,
        source: &MappingSource<'db>,
        noun: &str,
        name: &Reference,
        written: &Option<Word>,
    ) -> Markup {
        let catalogue = &self.site.catalogue;
        let symbol: Option<Symbol<'db>> = source.meanings.at(name.name.range);
        let found: Option<VolumeId> = symbol.and_then(|it| catalogue.of_schema(home(self.db, it)?));
        let module: Markup = match (found, written) {
            (Some(id), _) if id != self.id => self.citation(id),
            (None, Some(word)) => self.module_link(&word.text, &word.text),
            _ => return html! {},
        };
        html! {
            p {
                "This " (noun) " is defined in the module " (module)
                ". What follows adds to its mapping."
            }
        }
    }
}
