//! Clauses 4 and 5.2: a schema, declaration by declaration.

use express_analysis::{Location, Schema, Symbol};
use express_prose::{Descriptions, Stray};
use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Kind, Token};
use express_syntax::{TextRange, TextSize};
use maud::{Markup, html};

use super::faults::with_code;
use super::listing::{Meanings, Source, tokens};
use super::prose::Viewpoint;
use super::section::Section;
use super::{Writer, absent};
use crate::site::outline::groups;
use crate::site::{parts, schema_anchor, standard};
use crate::{Fault, Remark};

/// The tags that say something about the printed part, and what to call each.
const FACTS: [(&str, &str); 4] = [
    ("published_in", "Published in"),
    ("identifier", "Identifier"),
    ("supersedes", "Supersedes"),
    ("status", "Status"),
];

impl<'db> Writer<'_, 'db> {
    pub(super) fn requirements(&mut self, schema: Option<Schema<'db>>) -> Section {
        const TITLE: &str = "Information requirements";
        let Some(source) = schema.map(|schema| self.source(schema)) else {
            return Section::clause("4", TITLE, absent("This module has no ARM."));
        };
        let (title, prefix) = match self.volume.is_module() {
            true => ("Required ARMs", Some("ARM")),
            false => ("Required schemas", None),
        };
        let mut section: Section =
            self.schema(&source, Section::clause("4", TITLE, html! {}), prefix);
        let (body, is_faulty) = self.interfaces(&source);
        section.children.insert(0, Section { is_faulty, ..Section::clause("4.1", title, body) });
        section
    }

    pub(super) fn short_listing(&mut self, mim: Option<Schema<'db>>) -> Section {
        const TITLE: &str = "MIM EXPRESS short listing";
        let Some(source) = mim.map(|schema| self.source(schema)) else {
            return Section::clause("5.2", TITLE, absent("This module has no MIM."));
        };
        let section: Section =
            self.schema(&source, Section::clause("5.2", TITLE, html! {}), Some("MIM"));
        let (interfaces, is_faulty) = self.interfaces(&source);
        Section { body: html! { (section.body) (interfaces) }, is_faulty, ..section }
    }

    fn source(&self, schema: Schema<'db>) -> Source<'db> {
        let file = schema.file(self.db);
        let meanings = Meanings::new(file.first_occurrences_in(self.db, schema.range(self.db)));
        Source { schema, file, meanings, descriptions: Descriptions::of(self.db, schema) }
    }

    fn schema(
        &mut self,
        source: &Source<'db>,
        mut section: Section,
        prefix: Option<&str>,
    ) -> Section {
        let Source { schema, file, ref descriptions, .. } = *source;
        let (anchor, range) = (schema_anchor(self.db, schema), schema.range(self.db));
        let from = Viewpoint { file, schema: Some(schema), item: None };
        let is_header = |it: &Token<'db>| {
            matches!(
                it.kind(),
                Kind::SchemaKw | Kind::Name | Kind::StringLiteral | Kind::Whitespace
            )
        };
        let header = tokens(schema.node(self.db)).take_while(is_header);
        let fact = |tag: &str| descriptions.facts.iter().find(|it| it.0 == tag).map(|it| it.1);
        let facts: Vec<_> =
            FACTS.iter().filter_map(|&(tag, label)| Some((label, fact(tag)?))).collect();
        section.body = html! {
            (self.prose(descriptions.about(Symbol::Schema(schema)), from))
            @if !facts.is_empty() {
                dl.facts { @for (label, value) in facts { dt { (label) } dd { (value) } } }
            }
            p.label { "EXPRESS specification" }
            pre id=(anchor) {
                (self.listing(source, header, range.start(), &Default::default())) ";"
            }
            @for stray in &descriptions.strays { (self.stray(stray, from)) }
        };
        self.written.sources.push((anchor, Location { file, range }));
        for group in groups(self.db, schema, prefix == Some("MIM")) {
            let title: String = match prefix {
                Some(prefix) => format!("{prefix} {} definitions", group.noun),
                None => {
                    format!("{}{} definitions", group.noun[..1].to_uppercase(), &group.noun[1..])
                }
            };
            let items =
                group.items.into_iter().map(|(number, item)| self.item(source, number, item));
            let children: Vec<Section> = items.collect();
            section
                .children
                .push(Section { children, ..Section::clause(&group.number, title, html! {}) });
        }
        section.closing = html! {
            pre { b { "END_SCHEMA" } "; " span.remark { "-- " (schema.ident(self.db).as_str()) } }
        };
        section
    }

    /// The listing of the interfaces, each with its part number, and whether one has an error.
    fn interfaces(&mut self, source: &Source<'db>) -> (Markup, bool) {
        let Source { schema, file, .. } = *source;
        let start: TextSize = schema.range(self.db).start();
        let clauses =
            ast::Schema::cast(schema.node(self.db)).into_iter().flat_map(|it| it.interfaces());
        let clauses: Vec<ast::Interface<'db>> = clauses.collect();
        if clauses.is_empty() {
            return (absent("This schema takes nothing from others."), false);
        }
        let faults = clauses.iter().flat_map(|it| self.faults.take(file, it.range() + start));
        let faults: Vec<&Fault> = faults.collect();
        let markup: Markup = html! {
            pre {
                @for (clause, standard) in clauses.iter().zip(self.imported_parts(schema)) {
                    (self.listing(source, tokens(clause.node()), start, &Default::default()))
                    @if let Some(standard) = standard { "  " span.remark { "-- " (standard) } }
                    "\n"
                }
            }
            (self.marked(&faults, |_| false))
        };
        (markup, !faults.is_empty())
    }

    /// For each interface, the part that its schema is in: by that schema's own word, or else by
    /// the remark after the clause.
    pub(super) fn imported_parts(&self, schema: Schema<'db>) -> Vec<Option<String>> {
        let (db, site) = (self.db, self.site);
        let (text, start) = (schema.file(db).text(db), schema.range(db).start());
        let clauses = ast::Schema::cast(schema.node(db)).into_iter().flat_map(|it| it.interfaces());
        let part = |(clause, from): (ast::Interface<'db>, &Option<Schema<'db>>)| {
            let range: TextRange = clause.range() + start;
            let after: &str = text[range.end().into()..].trim_start_matches([' ', '\t']);
            let remark: &str =
                after.strip_prefix("--").and_then(|it| it.lines().next()).unwrap_or("");
            let written = || parts::part_in(&text[range]).or_else(|| parts::part_in(remark));
            let own = from.and_then(|it| site.standard(site.catalogue.of_schema(it)?));
            own.or_else(|| written().as_deref().map(standard))
        };
        clauses.zip(schema.sources(db)).map(part).collect()
    }

    /// Shows, and warns of, a description of something that is not there.
    fn stray(&mut self, stray: &Stray, from: Viewpoint<'db>) -> Markup {
        let message: String =
            format!("`{}` is described, but this schema does not declare it", stray.tag);
        self.written.warnings.push(Remark { place: stray.place, message: message.clone() });
        html! {
            div.stray role="note" {
                p { strong { "Warning: " } (with_code(&message)) }
                (self.prose(&stray.prose, from))
            }
        }
    }
}
