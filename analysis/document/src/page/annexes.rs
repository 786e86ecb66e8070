//! The annexes and the index.

use express_analysis::{Item, Location, Name, Schema, Symbol};
use express_export::diagram::{self, Level};
use express_syntax::TextRange;
use maud::{Markup, PreEscaped, html};
use rustc_hash::FxHashMap;

use super::section::{Section, breakable};
use super::{Writer, absent};
use crate::OutputFile;
use crate::site::{Content, parts};

impl<'db> Writer<'_, 'db> {
    /// A registry assigns them, so none is made up.
    pub(super) fn short_names(&mut self, mim: Option<Schema<'db>>) -> Section {
        let db = self.db;
        let given: &[(String, String)] = self.module_xml().map_or(&[], |(xml, _)| &xml.short_names);
        let by_entity = given.iter().map(|(entity, short)| (Name::new(entity), short));
        let mut left: FxHashMap<Name, &String> = by_entity.collect();
        let items = mim.into_iter().flat_map(|mim| mim.items(db)).copied();
        let mut entities: Vec<Item<'db>> = items.filter(|item| item.is_entity(db)).collect();
        entities.sort_by_key(|item| item.name(db).as_str());
        let mut rows: Vec<(Markup, Option<&String>)> = Vec::new();
        for entity in entities {
            let (symbol, short) = (Symbol::Item(entity), left.remove(&entity.name(db)));
            if short.is_none() {
                let schema = entity.schema(db).ident(db);
                self.lacks(symbol, format!("`{schema}.{}` has no short name", entity.ident(db)));
            }
            rows.push((self.link(Some(symbol), breakable(entity.ident(db).as_str())), short));
        }
        for (entity, short) in given.iter().filter(|it| left.contains_key(&Name::new(&it.0))) {
            rows.push((
                html! { (entity) " " span.absent { "(not declared in the MIM)" } },
                Some(short),
            ));
        }
        let body: Markup = html! {
            @if rows.is_empty() { (absent("The MIM declares no entities.")) } @else {
                table {
                    thead { tr { th { "Entity" } th { "Short name" } } }
                    @for (entity, short) in rows {
                        tr {
                            td { (entity) }
                            td {
                                @match short {
                                    Some(it) => code { (it) },
                                    None => span.absent { "Not assigned" },
                                }
                            }
                        }
                    }
                }
            }
        };
        Section::annex("A", "MIM short names", body)
    }

    pub(super) fn registration(&mut self) -> Section {
        const TITLE: &str = "Information object registration";
        let [part, version] =
            ["part", "version"].map(|arc| parts::registered(self.db, self.volume, arc));
        let (Some(part), Content::Module { schemas, .. }) = (part, self.volume.content) else {
            return Section::annex("B", TITLE, absent("No part number is given for this module."));
        };
        let start = format!(
            "{{ iso standard 10303 part({part}) version({})",
            version.as_deref().unwrap_or("?")
        );
        let own = Section::clause(
            "B.1",
            "Document identification",
            html! {
                pre { (start) " }" }
                @if version.is_none() { (absent("No version is given for this module.")) }
            },
        );
        let schemas = Section::clause(
            "B.2",
            "Schema identification",
            html! {
                @for (schema, arc) in [schemas.arm, schemas.mim].into_iter().zip(1..) {
                    @if let Some(schema) = schema {
                        @let name = schema.ident(self.db).as_str();
                        p { (self.link(Some(Symbol::Schema(schema)), name)) }
                        pre {
                            (start) " schema(1) " (schema.name(self.db).as_str().replace('_', "-"))
                            "(" (arc) ") }"
                        }
                    }
                }
            },
        );
        Section { children: vec![own, schemas], ..Section::annex("B", TITLE, html! {}) }
    }

    pub(super) fn diagrams(
        &mut self,
        letter: Option<&str>,
        title: &str,
        schema: Option<Schema<'db>>,
    ) -> Section {
        let (db, mut figures): (_, Vec<String>) = (self.db, Vec::new());
        let mut refusals: Vec<String> = Vec::new();
        for (schema, level) in
            schema.into_iter().flat_map(|it| [(it, Level::Schema), (it, Level::Entity)])
        {
            match diagram::linked_pages(db, schema, level, &mut |symbol| self.address_of(symbol)) {
                Ok(pages) => figures.extend(pages),
                Err(error) => refusals.push(format!("Not drawn: {error}.")),
            }
        }
        let body: Markup = html! {
            @if schema.is_none() { (absent("There is no schema to draw.")) }
            @for (svg, n) in figures.into_iter().zip(1..) {
                figure {
                    // The diagram has escaped its text.
                    div.wide { (PreEscaped(svg)) }
                    figcaption { "Figure " @if let Some(letter) = letter { (letter) "." } (n) }
                }
            }
            @for refusal in &refusals { (absent(refusal)) }
        };
        match letter {
            Some(letter) => Section::annex(letter, title, body),
            None => Section { id: "annex-diagrams".into(), ..Section::clause("", title, body) },
        }
    }

    /// Under the name `.exp` they would be checked as second copies of their schemas.
    pub(super) fn listings(&mut self) -> Section {
        let (db, mut links): (_, Vec<Markup>) = (self.db, Vec::new());
        let Content::Module { schemas, .. } = self.volume.content else {
            return Section::default();
        };
        for (schema, side) in [(schemas.arm, "arm"), (schemas.mim, "mim")] {
            let Some((schema, file)) = schema.map(|it| (it, it.file(db))) else { continue };
            let text: &str = file.text(db);
            let text: &str =
                if file.schemas(db).len() == 1 { text } else { &text[schema.range(db)] };
            let path: String = format!("{}.{side}.exp.txt", self.volume.stem);
            links.push(html! {
                (side.to_uppercase()) ": " a href={ "../" (path) } { (schema.ident(db).as_str()) }
            });
            let place = Location { file, range: TextRange::empty(schema.range(db).start()) };
            self.written.sources.push((format!("../{path}"), place));
            self.written.files.push(OutputFile { path, text: text.to_owned() });
        }
        let body: Markup = html! { ul.listings { @for link in links { li { (link) } } } };
        Section::annex("E", "Computer interpretable listings", body)
    }

    pub(super) fn index(&mut self) -> Section {
        self.index.sort_by_cached_key(|(name, _, _)| (name.to_lowercase(), name.clone()));
        let body: Markup = html! {
            ul.index {
                @for same in self.index.chunk_by(|a, b| a.0 == b.0) {
                    li {
                        span { (breakable(&same[0].0)) }
                        @for (_, number, anchor) in same {
                            " " a href={ "#" (anchor) } { (number) }
                        }
                    }
                }
            }
        };
        Section { id: "annex-index".into(), ..Section::clause("", "Index", body) }
    }
}
