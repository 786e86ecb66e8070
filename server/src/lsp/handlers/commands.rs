//! `workspace/executeCommand`: the documents that are derived from a schema.

use express_analysis::diagram::{self, Link};
use express_analysis::{File, Location as Place, LongFormOptions, Related, Schema};
use lsp_types::{ExecuteCommandParams, Position, Url};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use super::formatting;
use crate::ide::short_path;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::worker::refusal;

const DIAGRAM: &str = "express-lsp.diagram";
const LONG_FORM: &str = "express-lsp.longForm";

pub(in crate::lsp) const NAMES: [&str; 2] = [DIAGRAM, LONG_FORM];

/// A refusal is shown in a small box.
const MOST_FAULTS: usize = 3;

pub(in crate::lsp) struct Command {
    work: fn(&Snapshot, Schema<'_>, &Argument) -> Result<Value>,
    argument: Argument,
}

#[derive(Deserialize)]
struct Argument {
    uri: Url,
    /// Picks one of several schemas in the file.
    position: Option<Position>,
    level: Option<Level>,
    around: Option<String>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Schema,
    Entity,
}

impl Command {
    pub(in crate::lsp) fn read(params: ExecuteCommandParams) -> Result<Command> {
        let name = params.command.as_str();
        let work = match name {
            DIAGRAM => draw,
            LONG_FORM => long_form,
            _ => return Err(Error::invalid_params(format!("there is no command `{name}`"))),
        };
        let argument = Argument::deserialize(params.arguments.first().unwrap_or(&Value::Null))
            .map_err(|error| Error::invalid_params(format!("the argument of `{name}`: {error}")))?;
        Ok(Command { work, argument })
    }

    pub(in crate::lsp) fn uri(&self) -> &Url {
        &self.argument.uri
    }

    pub(in crate::lsp) fn run(&self, snapshot: &Snapshot, file: File) -> Result<Value> {
        let db = &snapshot.db;
        let offset = snapshot.offset(file, self.argument.position.unwrap_or_default());
        let schema = file.schema_at(db, offset).or(file.schemas(db).first().copied());
        (self.work)(snapshot, schema.ok_or_else(no_schema)?, &self.argument)
    }
}

pub(in crate::lsp) fn no_schema() -> Error {
    refusal("this file holds no schema")
}

fn draw(snapshot: &Snapshot, schema: Schema<'_>, argument: &Argument) -> Result<Value> {
    let db = &snapshot.db;
    let level = match argument.level {
        Some(Level::Schema) => diagram::Level::Schema,
        Some(Level::Entity) | None => diagram::Level::Entity,
    };
    let options = diagram::Options { level, around: argument.around.clone(), ..Default::default() };
    let drawn = diagram::draw(db, schema, &options).map_err(|error| refusal(error.to_string()))?;
    let link = |Link { id, file, range }: Link| {
        let location = snapshot.location(Place { file, range })?;
        Some(json!({"id": id, "uri": location.uri, "range": location.range}))
    };
    let links: Vec<Value> = drawn.links.into_iter().filter_map(link).collect();
    let name = schema.ident(db).as_str();
    Ok(json!({"schema": name, "svg": drawn.svg, "links": links, "warnings": drawn.warnings}))
}

fn long_form(snapshot: &Snapshot, schema: Schema<'_>, _: &Argument) -> Result<Value> {
    let db = &snapshot.db;
    let located = |note: &Related| {
        let line = snapshot.range(note.file, note.range).start.line + 1;
        format!("{}:{line}: {}", short_path(note.file.path(db)), note.message)
    };
    let options = LongFormOptions { format: formatting::layout(snapshot), ..Default::default() };
    let derived = express_analysis::long_form(db, schema, options).map_err(|faults| {
        let mut lines: Vec<String> = faults.iter().take(MOST_FAULTS).map(located).collect();
        lines.extend(
            (faults.len() > MOST_FAULTS)
                .then(|| format!("and {} more", faults.len() - MOST_FAULTS)),
        );
        refusal(format!(
            "errors prevent a long form of `{}`:\n{}",
            schema.ident(db),
            lines.join("\n")
        ))
    })?;
    let warnings: Vec<String> = derived.warnings.iter().map(located).collect();
    Ok(json!({"name": derived.name, "text": derived.text, "warnings": warnings}))
}
