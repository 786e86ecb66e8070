//! One document.

mod annexes;
mod entry;
mod faults;
mod item;
mod listing;
mod mapping;
mod members;
mod notation;
mod opening;
mod prose;
mod related;
mod schema;
mod section;

use std::collections::BTreeSet;

use express_analysis::{Database, Location, Symbol};
use maud::{Markup, Render, html};

use self::faults::Faults;
use self::section::Section;
use crate::search::Findable;
use crate::site::{Content, Site, Volume, VolumeId};
use crate::{OutputFile, Remark, Surroundings};

/// The id of the title. No name makes an anchor with `-` before a letter.
pub(crate) const TOP: &str = "document-top";

/// A document, and what was learnt in writing it.
#[derive(Default)]
pub(crate) struct Written {
    pub(crate) title: String,
    /// As in `ISO 10303-1047`.
    pub(crate) standard: Option<String>,
    pub(crate) contents: Markup,
    pub(crate) body: Markup,
    pub(crate) fault_count: usize,
    pub(crate) files: Vec<OutputFile>,
    pub(crate) findable: Vec<Findable>,
    pub(crate) gaps: Vec<Remark>,
    pub(crate) warnings: Vec<Remark>,
    pub(crate) sources: Vec<(String, Location)>,
    /// The other documents that it links to.
    pub(crate) linked: BTreeSet<VolumeId>,
}

struct Writer<'a, 'db> {
    db: &'db Database,
    site: &'a Site<'db>,
    id: VolumeId,
    volume: &'a Volume<'db>,
    surroundings: Surroundings<'a>,
    faults: Faults<'a>,
    /// The name, the clause and the anchor of each line of the index.
    index: Vec<(String, String, String)>,
    /// The anchor of each of [`Written::gaps`].
    gap_anchors: Vec<String>,
    written: Written,
}

pub(crate) fn write<'db>(
    db: &'db Database,
    site: &Site<'db>,
    id: VolumeId,
    surroundings: Surroundings<'_>,
) -> Written {
    let volume: &Volume<'db> = &site.catalogue[id];
    let written = Written {
        title: title(volume),
        standard: site.standard(id),
        fault_count: site.faults_of(id).iter().filter(|it| it.is_error).count(),
        ..Written::default()
    };
    let faults = Faults::new(site.faults_of(id));
    let (index, gap_anchors) = (Vec::new(), Vec::new());
    let mut writer =
        Writer { db, site, id, volume, surroundings, faults, index, gap_anchors, written };
    let sections: Vec<Section> = writer.sections();
    let opening: Markup = writer.title_block();
    let contents: Markup = section::contents(&sections);
    writer.written.body = html! {
        (opening)
        nav.printed-contents { h2 { "Contents" } (contents) }
        @for section in &sections { (section.render(2)) }
    };
    Written { contents, ..writer.written }
}

/// A module is called by its words, and a schema by its name.
fn title(volume: &Volume<'_>) -> String {
    let mut letters = volume.name.chars().map(|c| if c == '_' { ' ' } else { c });
    match volume.is_module() {
        true => letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect(),
        false => volume.name.clone(),
    }
}

impl<'db> Writer<'_, 'db> {
    fn sections(&mut self) -> Vec<Section> {
        let mut sections: Vec<Section> = match self.volume.content {
            Content::Schema(schema) => vec![
                self.requirements(Some(schema)),
                self.diagrams(None, "EXPRESS-G diagrams", Some(schema)),
            ],
            Content::Module { schemas, mapping, .. } => {
                let (arm, mim) = (schemas.arm, schemas.mim);
                let mut sections = vec![self.scope(), self.references(), self.terms()];
                sections.push(self.requirements(arm));
                let children: Vec<Section> = vec![self.mapping(mapping), self.short_listing(mim)];
                sections.extend([
                    Section {
                        children,
                        ..Section::clause("5", "Module interpreted model", html! {})
                    },
                    self.short_names(mim),
                    self.registration(),
                    self.diagrams(Some("C"), "ARM EXPRESS-G", arm),
                    self.diagrams(Some("D"), "MIM EXPRESS-G", mim),
                    self.listings(),
                ]);
                sections
            }
        };
        sections.push(self.index());
        sections
    }

    /// Of an anchor in a document that is written, or of the document if the anchor is empty.
    fn address(&mut self, id: VolumeId, anchor: &str) -> String {
        if id == self.id {
            return format!("#{}", if anchor.is_empty() { TOP } else { anchor });
        }
        self.written.linked.insert(id);
        let separator: &str = if anchor.is_empty() { "" } else { "#" };
        format!("{}{separator}{anchor}", self.site.catalogue[id].address())
    }

    fn address_of(&mut self, symbol: Symbol<'db>) -> Option<String> {
        let (id, anchor) = self.site.locate(self.db, symbol)?;
        Some(self.address(id, &anchor))
    }

    /// Of a symbol of this document.
    fn anchor(&self, symbol: Symbol<'db>) -> String {
        self.site.locate(self.db, symbol).map(|(_, anchor)| anchor).unwrap_or_default()
    }

    /// `text` alone, if the symbol is defined in no document.
    fn link(&mut self, symbol: Option<Symbol<'db>>, text: impl Render) -> Markup {
        linked(symbol.and_then(|symbol| self.address_of(symbol)), text)
    }

    fn module_link(&mut self, name: &str, text: impl Render) -> Markup {
        let id = self.site.catalogue.of_module(name).filter(|&id| self.site.is_written(id));
        linked(id.map(|id| self.address(id, "")), text)
    }

    /// The name of a document, with its part number.
    fn citation(&mut self, id: VolumeId) -> Markup {
        let address: Option<String> = self.site.is_written(id).then(|| self.address(id, ""));
        html! {
            (linked(address, title(&self.site.catalogue[id])))
            @if let Some(standard) = self.site.standard(id) { " (" (standard) ")" }
        }
    }

    fn lacks(&mut self, symbol: Symbol<'db>, message: String) {
        let Some(place) = symbol.location(self.db) else { return };
        self.written.gaps.push(Remark { place, message });
        self.gap_anchors.push(self.anchor(symbol));
    }
}

fn linked(address: Option<String>, text: impl Render) -> Markup {
    html! { @if let Some(address) = address { a href=(address) { (text) } } @else { (text) } }
}

/// `a`, `a and b`, `a, b and c`.
fn in_words(parts: Vec<Markup>) -> Markup {
    html! {
        @for (index, part) in parts.iter().enumerate() {
            @if index > 0 { @if index + 1 == parts.len() { " and " } @else { ", " } }
            (part)
        }
    }
}

fn absent(sentence: &str) -> Markup {
    html! { p.absent { (sentence) } }
}
