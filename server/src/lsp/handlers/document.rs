//! `express-lsp.document`: the document of a module, to show or as files.

use std::path::{Path, PathBuf};

use express_analysis::{Code, File, Location as Place, Schema};
use express_document::{Catalogue, Preview, Publication, STYLE, Surroundings, VolumeId};
use lsp_types::{ExecuteCommandParams, Position, Url};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use crate::lsp::snapshot::Snapshot;
use crate::lsp::uri;
use crate::lsp::worker::refusal;
use crate::project::{publish, read_picture};

pub(in crate::lsp) const NAME: &str = "express-lsp.document";

#[derive(Deserialize)]
pub(in crate::lsp) struct Request {
    /// Any file of the module.
    pub(in crate::lsp) uri: Url,
    /// Picks one of several schemas in the file.
    position: Option<Position>,
    /// The folder to write to, as `doc` does.
    output: Option<Url>,
}

impl Request {
    pub(in crate::lsp) fn read(params: &ExecuteCommandParams) -> Result<Request> {
        Request::deserialize(params.arguments.first().unwrap_or(&Value::Null))
            .map_err(|error| Error::invalid_params(format!("the argument of `{NAME}`: {error}")))
    }

    pub(in crate::lsp) fn run(&self, snapshot: &Snapshot, file: File) -> Result<Value> {
        let (db, catalogue) = (&snapshot.db, Catalogue::new(&snapshot.db));
        let offset = snapshot.offset(file, self.position.unwrap_or_default());
        let id: VolumeId = match file.schema_at(db, offset).or(file.schemas(db).first().copied()) {
            Some(schema) => catalogue.of_schema(schema),
            None => catalogue.at(db, file.path(db)).first().copied(),
        }
        .ok_or_else(no_document)?;
        let project: String = catalogue[id].name.clone();
        let config = &*snapshot.config;
        let severity = |code: Code| config.severity_of(code);
        let surroundings =
            Surroundings { project: &project, severity: &severity, picture: &read_picture };
        let Some(output) = &self.output else {
            return Ok(shown(snapshot, express_document::preview(db, catalogue, id, surroundings)));
        };
        let folder: PathBuf =
            output.to_file_path().map_err(|()| refusal(format!("{output} is not a folder")))?;
        let page: PathBuf = folder.join(catalogue[id].page());
        written(&folder, &page, express_document::publish(db, catalogue, &[id], surroundings))
    }
}

pub(in crate::lsp) fn no_document() -> Error {
    refusal("this file holds no schema, and is no part of a module")
}

fn shown(snapshot: &Snapshot, Preview { title, html, sources, others }: Preview<'_>) -> Value {
    let link = |id: String, place: Place| {
        let location = snapshot.location(place)?;
        Some(json!({"id": id, "uri": location.uri, "range": location.range}))
    };
    // A line table for each of hundreds of files would cost more than the document.
    let other = |(address, schema): (String, Schema<'_>)| {
        let (db, file) = (&snapshot.db, schema.file(&snapshot.db));
        let is_first: bool = file.schemas(db).first() == Some(&schema);
        let position = if is_first {
            Position::default()
        } else {
            snapshot.range(file, schema.range(db)).start
        };
        Some(json!({"address": address, "uri": snapshot.uri(file)?, "position": position}))
    };
    let sources: Vec<Value> =
        sources.into_iter().filter_map(|(id, place)| link(id, place)).collect();
    let others: Vec<Value> = others.into_iter().filter_map(other).collect();
    json!({"title": title, "html": html, "style": STYLE, "sources": sources, "others": others})
}

fn written(folder: &Path, page: &Path, publication: Publication) -> Result<Value> {
    publish(folder, &publication.files).map_err(|error| refusal(format!("{error:#}")))?;
    Ok(json!({
        "uri": uri::from_path(page),
        "errors": publication.faults.len(),
        "undocumented": publication.gaps.len(),
    }))
}
