//! What an entry of the mapping says: its own row, and its alternatives.

use express_analysis::{FileKind, Name, Schema};
use express_prose::stepmod::prose_of;
use express_prose::{Prose, asciidoc};
use express_syntax::mapping::{Row, Text};
use maud::{Markup, html};

use super::mapping::MappingSource;
use super::prose::Viewpoint;
use super::{Writer, in_words};
use crate::site::{home, standard};

impl<'db> Writer<'_, 'db> {
    /// `cases` are the rows of the entity, whose alternatives those of an attribute may refer to.
    pub(super) fn rows(
        &mut self,
        source: &MappingSource<'db>,
        rows: &[Row],
        cases: &[Row],
    ) -> Markup {
        let from =
            Viewpoint { file: source.file, schema: self.volume.schemas().next(), item: None };
        html! {
            @for (index, row) in rows.iter().enumerate() {
                @let declaring = cases.iter().find(|it| {
                    it.id.as_ref().zip(row.included.as_ref()).is_some_and(|(a, b)| a.text == b.text)
                });
                @let own = self.description(source, row);
                @let description = match declaring {
                    Some(case) if own.is_empty() => self.description(source, case),
                    _ => own,
                };
                @if index == 0 {
                    (self.prose(&description, from))
                } @else {
                    @let case = row.id.as_ref().or(row.included.as_ref());
                    div.case {
                        span.aside-label {
                            "#" (case.map_or(index.to_string(), |it| it.text.clone())) ":"
                        } " "
                        (self.prose(&description, from))
                    }
                }
                @let cases = source.contents.details(row).and_then(|it| it.alt.as_ref());
                @for case in cases.iter().flat_map(|it| it.as_str().split('#')).map(str::trim) {
                    @if !case.is_empty() {
                        p.case { @if case.starts_with(char::is_numeric) { "#" } (case) }
                    }
                }
                (self.fields(source, row))
            }
        }
    }

    fn description(&self, source: &MappingSource<'db>, row: &Row) -> Prose {
        if source.file.kind(self.db) == FileKind::Xml {
            let rows = &prose_of(self.db, source.file).rows;
            return rows.get(&row.range.start()).cloned().unwrap_or_default();
        }
        let text = source.contents.details(row).and_then(|it| it.description.as_ref());
        text.map(|it| asciidoc::blocks(it.as_str())).unwrap_or_default()
    }

    fn fields(&mut self, source: &MappingSource<'db>, row: &Row) -> Markup {
        let mut fields: Vec<(&str, Markup)> = Vec::new();
        if let Some(element) = &row.element {
            fields.push(("MIM element", html! { pre { (self.notation(source, element)) } }));
        }
        fields.extend(self.defining_part(source, row).map(|it| ("Source", html! { (it) })));
        if !row.rules.is_empty() {
            let rules: Vec<Markup> =
                row.rules.iter().map(|it| self.reference(source, it)).collect();
            fields.push(("Rules", html! { code { (in_words(rules)) } }));
        }
        for path in &row.paths {
            fields.push(("Reference path", html! {
                @if let Some(select) = &path.extended_select {
                    p.origin { "It goes on from the path to " (self.reference(source, select)) "." }
                }
                pre { (self.notation(source, &path.text)) }
            }));
        }
        html! {
            @if !fields.is_empty() {
                dl.entry { @for (label, value) in fields { div { dt { (label) } dd { (value) } } } }
            }
        }
    }

    /// As it is written, or else the part whose schema declares the MIM element.
    fn defining_part(&self, source: &MappingSource<'db>, row: &Row) -> Option<String> {
        let written = source.contents.details(row).and_then(|it| it.source.as_ref());
        if let Some(written) = written.map(|it| it.as_str().trim()) {
            let is_number: bool = written.bytes().all(|it| it.is_ascii_digit());
            return Some(if is_number { standard(written) } else { written.to_owned() });
        }
        let (db, element): (_, &Text) = (self.db, row.element.as_ref()?);
        let named = || source.file.find_schema(db, Name::new(&row.schema.as_ref()?.text));
        let declaring =
            source.meanings.within(element.range()).filter_map(|it| home(db, it.symbol));
        let schemas: Vec<Schema<'db>> =
            declaring.filter(|it| !it.is_arm(db)).chain(named()).collect();
        let part = |it: Schema<'db>| self.site.standard(self.site.catalogue.of_schema(it)?);
        let mut parts: Vec<String> = schemas.into_iter().filter_map(part).collect();
        parts.sort();
        parts.dedup();
        (!parts.is_empty()).then(|| parts.join(", "))
    }
}
