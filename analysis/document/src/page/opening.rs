//! The title, and clauses 1 to 3.

use express_analysis::Schema;
use express_prose::stepmod::{XmlProse, prose_of};
use express_prose::{Mark, Piece};
use maud::{Markup, html};
use rustc_hash::FxHashSet;

use super::faults::with_code;
use super::prose::Viewpoint;
use super::section::{Section, breakable};
use super::{TOP, Writer, absent, linked};

impl<'db> Writer<'_, 'db> {
    /// It comes last, to show the faults that no clause has.
    pub(super) fn title_block(&mut self) -> Markup {
        let files = self.volume.files(self.db).into_iter();
        let faults: Vec<_> = files.flat_map(|file| self.faults.take_all(file)).collect();
        let (count, gaps) = (self.written.fault_count, &self.written.gaps);
        html! {
            header id=(TOP) {
                p.kind {
                    @if let Some(standard) = &self.written.standard { (standard) " · " }
                    @if self.volume.is_module() { "Application module" } @else { "Schema" }
                }
                h1 { (breakable(&self.written.title)) }
            }
            @if count > 0 {
                p.fault-count {
                    "This document marks " (count) @if count == 1 { " error" } @else { " errors" }
                    " in its sources."
                }
            }
            (self.marked(&faults, |_| true))
            @if !gaps.is_empty() && self.site.is_wanted(self.id) {
                details.related {
                    summary { "Not yet documented " span.count { (gaps.len()) } }
                    ul {
                        @for (gap, anchor) in gaps.iter().zip(&self.gap_anchors) {
                            li { a href={ "#" (anchor) } { (with_code(&gap.message)) } }
                        }
                    }
                }
            }
        }
    }

    pub(super) fn module_xml(&self) -> Option<(&'db XmlProse, Viewpoint<'db>)> {
        let (file, schema) = (self.volume.xml()?, self.volume.schemas().next());
        Some((prose_of(self.db, file), Viewpoint { file, schema, item: None }))
    }

    pub(super) fn scope(&mut self) -> Section {
        let mut prose: Vec<Piece> = Vec::new();
        let xml = self.module_xml();
        if let Some((xml, _)) = xml {
            prose.extend(xml.purpose.iter().cloned());
            for (lead, items) in
                [("Within the scope:", &xml.in_scope), ("Outside the scope:", &xml.out_of_scope)]
            {
                if !items.is_empty() {
                    prose.extend([Mark::Paragraph.on(lead), Mark::Bullets.around(items.clone())]);
                }
            }
        }
        let body: Markup = match xml.filter(|_| !prose.is_empty()) {
            Some((_, from)) => self.prose(&prose, from),
            None => absent("No scope is given for this module."),
        };
        Section::clause("1", "Scope", body)
    }

    /// The parts that the two schemas interface, then those that `module.xml` spells out.
    pub(super) fn references(&mut self) -> Section {
        let mut found: Vec<(String, Option<Schema<'db>>)> = Vec::new();
        for schema in self.volume.schemas() {
            let parts = self.imported_parts(schema).into_iter().zip(schema.sources(self.db));
            found.extend(parts.filter_map(|(part, &source)| Some((part?, source))));
        }
        found.retain(|(part, _)| Some(part) != self.written.standard.as_ref());
        found.sort_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
        let (site, mut seen) = (self.site, FxHashSet::default());
        let written_document = |(_, source): &(String, Option<Schema<'db>>)| {
            site.catalogue.of_schema((*source)?).filter(|&id| site.is_written(id))
        };
        let written = self.module_xml().map_or(&[][..], |(xml, _)| &xml.references);
        let body: Markup = html! {
            @if found.is_empty() && written.is_empty() { (absent("There are none.")) } @else {
                ul.references {
                    @for same in found.chunk_by(|a, b| a.0 == b.0) {
                        li {
                            (same[0].0)
                            @for id in same.iter().filter_map(written_document) {
                                @if seen.insert(id) {
                                    @let title = super::title(&site.catalogue[id]);
                                    ", " (linked(Some(self.address(id, "")), title))
                                }
                            }
                        }
                    }
                    @for (number, title) in written { li { (number) ", " (title) } }
                }
            }
        };
        Section::clause("2", "Normative references", body)
    }

    pub(super) fn terms(&mut self) -> Section {
        let mut children: Vec<Section> = Vec::new();
        if let Some((xml, from)) = self.module_xml() {
            for ((term, meaning), n) in xml.terms.iter().zip(1..) {
                children.push(Section::clause(&format!("3.{n}"), term, self.prose(meaning, from)));
            }
        }
        let body: Markup =
            html! { @if children.is_empty() { (absent("This module defines no terms.")) } };
        Section { children, ..Section::clause("3", "Terms and definitions", body) }
    }
}
