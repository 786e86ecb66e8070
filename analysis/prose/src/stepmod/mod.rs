//! The prose in STEPmod's `module.xml` and description files.

mod markup;
#[cfg(test)]
mod tests;
mod tree;

use express_hir::{Db, File, FileKind};
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use self::tree::Element;
use crate::piece::{Mark, Piece, Prose};

/// Either kind of file. What it does not have is empty.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct XmlProse {
    pub part: Option<String>,
    pub version: Option<String>,
    pub purpose: Prose,
    /// List items.
    pub in_scope: Prose,
    pub out_of_scope: Prose,
    /// The number and the title of each normative reference that the file spells out.
    pub references: Vec<(String, String)>,
    pub terms: Vec<(String, Prose)>,
    /// Each entity's name, and its short name.
    pub short_names: Vec<(String, String)>,
    /// The `description` of each row of the mapping table, by where the row starts.
    pub rows: FxHashMap<TextSize, Prose>,
    pub descriptions: Vec<ExternalDescription>,
    /// The first place where the file is not XML.
    pub mistake: Option<TextRange>,
}

/// `ext_description`
#[derive(Debug, PartialEq, Eq)]
pub struct ExternalDescription {
    /// `Schema.item.member`
    pub target: String,
    pub range: TextRange,
    pub prose: Prose,
}

#[salsa::tracked]
pub fn prose_of(db: &dyn Db, file: File) -> XmlProse {
    if file.kind(db) == FileKind::Xml { read(file.text(db)) } else { XmlProse::default() }
}

fn read(source: &str) -> XmlProse {
    let (document, mistake) = tree::read(source);
    let mut found = XmlProse { mistake, ..XmlProse::default() };
    for element in document.descendants() {
        let attribute = |name: &str| element.attribute(name).map(str::to_owned);
        let child = |name: &str| element.descendants().find(|it| it.name == name);
        let text = |name: &str| child(name).map(one_line).unwrap_or_default();
        match element.name {
            "module" => (found.part, found.version) = (attribute("part"), attribute("version")),
            "purpose" => found.purpose.extend(markup::blocks(element)),
            "inscope" => found.in_scope.extend(markup::items(element)),
            "outscope" => found.out_of_scope.extend(markup::items(element)),
            "stdref" => {
                let number: String = format!("{} {}", text("orgname"), text("stdnumber"));
                let title: String = format!("{} {}", text("stdtitle"), text("subtitle"));
                found.references.push((number.trim().into(), title.trim().into()));
            }
            "definition" => {
                found
                    .terms
                    .push((text("term"), child("def").map(markup::blocks).unwrap_or_default()));
            }
            "shortname" => found.short_names.extend(attribute("entity").zip(attribute("name"))),
            "ae" | "aa" | "sc" | "alt_map" | "alt_scmap" => {
                let described = element.children().filter(|it| it.name == "description");
                let prose: Prose = described.flat_map(markup::blocks).collect();
                found.rows.extend((!prose.is_empty()).then_some((element.range.start(), prose)));
            }
            "ext_description" => found.descriptions.push(ExternalDescription {
                target: markup::link_target(element.attribute("linkend").unwrap_or("")).into(),
                range: element.range,
                prose: markup::blocks(element),
            }),
            _ => {}
        }
    }
    found
}

fn one_line(element: &Element<'_>) -> String {
    element.text().split_whitespace().collect::<Vec<&str>>().join(" ")
}

impl XmlProse {
    /// Calls `visit` with every mark in the file.
    pub fn visit<'a>(&'a self, visit: &mut impl FnMut(&'a Mark)) {
        let all = [&self.purpose, &self.in_scope, &self.out_of_scope].into_iter();
        let all =
            all.chain(self.terms.iter().map(|(_, meaning)| meaning)).chain(self.rows.values());
        let all = all.chain(self.descriptions.iter().map(|it| &it.prose));
        all.flatten().for_each(|piece: &Piece| piece.visit(visit));
    }
}
