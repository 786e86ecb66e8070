//! Jumps, references, highlights and code lenses.

use std::collections::BTreeMap;
use std::path::Path;

use express_analysis::{Db, File, Role};
use express_syntax::TextSize;
use lsp_types::{
    CodeLens, Command, DocumentHighlight, DocumentHighlightKind, GotoDefinitionResponse, Location,
    LocationLink, Position,
};
use serde_json::json;

use crate::ide::navigate::{self, Jump};
use crate::lsp::features::Features;
use crate::lsp::samples::RuleResults;
use crate::lsp::snapshot::Snapshot;

/// A command of the client, with a document, a position and locations.
const SHOW_LOCATIONS: &str = "express-lsp.showLocations";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::lsp) enum Goal {
    Declaration,
    Definition,
    TypeDefinition,
    Implementation,
}

impl Goal {
    pub(in crate::lsp) fn takes_links(self, features: &Features) -> bool {
        match self {
            Goal::Declaration => features.links.declaration,
            Goal::Definition => features.links.definition,
            Goal::TypeDefinition => features.links.type_definition,
            Goal::Implementation => features.links.implementation,
        }
    }
}

pub(in crate::lsp) fn jump(
    snapshot: &Snapshot,
    file: File,
    offset: TextSize,
    goal: Goal,
) -> Option<GotoDefinitionResponse> {
    let find = match goal {
        Goal::Declaration => navigate::declaration,
        Goal::Definition => navigate::definition,
        Goal::TypeDefinition => navigate::type_definition,
        Goal::Implementation => navigate::implementations,
    };
    let Jump { origin, destinations } = find(&snapshot.db, file, offset)?;
    let places = destinations.into_iter().filter_map(|it| Some((snapshot.location(it.name)?, it)));
    if !goal.takes_links(&snapshot.features) {
        return Some(GotoDefinitionResponse::Array(places.map(|(place, _)| place).collect()));
    }
    let links = places.map(|(Location { uri, range }, it)| LocationLink {
        origin_selection_range: Some(snapshot.range(file, origin)),
        target_uri: uri,
        target_range: snapshot.range(it.name.file, it.whole.cover(it.name.range)),
        target_selection_range: range,
    });
    Some(GotoDefinitionResponse::Link(links.collect()))
}

/// From every project that has the file, since several may share it as a library.
pub(in crate::lsp) fn references(
    all: &[Snapshot],
    path: &Path,
    at: Position,
    with_declaration: bool,
) -> Vec<Location> {
    let mut found: BTreeMap<(&Path, TextSize), Location> = BTreeMap::new();
    for snapshot in all {
        let db = &snapshot.db;
        let Some(file) = snapshot.file(path) else { continue };
        for place in navigate::references(db, file, snapshot.offset(file, at), with_declaration) {
            let key = (snapshot.real_path(place.file), place.range.start());
            if let Some(location) = snapshot.location(place) {
                found.entry(key).or_insert(location);
            }
        }
    }
    found.into_values().collect()
}

pub(in crate::lsp) fn highlights(
    snapshot: &Snapshot,
    file: File,
    offset: TextSize,
) -> Option<Vec<DocumentHighlight>> {
    let lines = snapshot.lines(file);
    let found =
        navigate::highlights(&snapshot.db, file, offset).into_iter().map(|(range, role)| {
            let kind = match role {
                Role::Write => DocumentHighlightKind::WRITE,
                Role::Read | Role::Call => DocumentHighlightKind::READ,
                _ => DocumentHighlightKind::TEXT,
            };
            DocumentHighlight { range: lines.range(range), kind: Some(kind) }
        });
    Some(found.collect())
}

pub(in crate::lsp) fn lenses(
    snapshot: &Snapshot,
    file: File,
    results: &RuleResults,
) -> Vec<CodeLens> {
    let uri = snapshot.uri(file);
    let lens = |range, title, places: Vec<Location>| {
        snapshot.db.unwind_if_revision_cancelled();
        lens(uri.as_ref(), snapshot.range(file, range), title, places)
    };
    let links = navigate::lenses(&snapshot.db, file).into_iter().map(|it| {
        lens(
            it.range,
            it.title,
            it.places.into_iter().filter_map(|place| snapshot.location(place)).collect(),
        )
    });
    let rules = results.in_file(snapshot, file).into_iter();
    links.chain(rules.map(|(range, result)| lens(range, result.title(), result.places()))).collect()
}

/// A click on it shows `places`.
pub(in crate::lsp) fn lens(
    uri: Option<&lsp_types::Url>,
    range: lsp_types::Range,
    title: String,
    places: Vec<Location>,
) -> CodeLens {
    let arguments = vec![json!(uri), json!(range.start), json!(places)];
    let command = Command::new(title, SHOW_LOCATIONS.to_owned(), Some(arguments));
    CodeLens { range, command: Some(command), data: None }
}
