//! `workspace/executeCommand`: the documents that are derived from a schema.

use express_analysis::diagram::{self, Link};
use express_analysis::{
    Change, Database, File, Location as Place, LongFormOptions, Name, Origin, Related, Schema,
    Severity, Symbol,
};
use lsp_types::{ExecuteCommandParams, Position, Url};
use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use super::formatting;
use crate::ide::navigate::named_type_at;
use crate::ide::short_path;
use crate::lsp::lines::Lines;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::worker::refusal;

const DIAGRAM: &str = "express-lsp.diagram";
const LONG_FORM: &str = "express-lsp.longForm";

pub(in crate::lsp) const NAMES: [&str; 3] = [DIAGRAM, LONG_FORM, super::document::NAME];

/// A refusal is shown in a small box.
const MOST_FAULTS: usize = 3;

pub(in crate::lsp) struct Command {
    work: fn(&Snapshot, Schema<'_>, &Argument) -> Result<Value>,
    argument: Argument,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Argument {
    uri: Url,
    /// Picks one of several schemas in the file.
    position: Option<Position>,
    level: Option<Level>,
    around: Option<String>,
    /// Whether `around` is the entity or type at `position`.
    #[serde(default)]
    around_position: bool,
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
    let file = schema.file(db);
    let here = argument.position.and_then(|at| named_type_at(db, file, snapshot.offset(file, at)));
    let around = match (argument.around_position, here) {
        (false, _) => argument.around.clone(),
        (true, None) => {
            return Err(refusal("put the cursor in an entity or a type, or on its name"));
        }
        (true, Some(item)) => {
            let alias = schema.name_of(db, item).filter(|&name| name != item.name(db));
            Some(alias.map_or(item.ident(db).as_str(), Name::as_str).to_owned())
        }
    };
    let focus = around.as_ref().map_or(here, |name| schema.lookup(db, Name::new(name)).item());
    let focus = focus.and_then(|item| Symbol::Item(item).location(db));
    let options = diagram::Options { level, around, ..Default::default() };
    let drawn = diagram::draw(db, schema, &options).map_err(|error| refusal(error.to_string()))?;
    let is_focus = |link: &&Link| focus == Some(Place { file: link.file, range: link.range });
    let focus = drawn.links.iter().find(is_focus).map(|link| link.id.clone());
    let link = |Link { id, file, range }: Link| {
        let location = snapshot.location(Place { file, range })?;
        Some(json!({"id": id, "uri": location.uri, "range": location.range}))
    };
    let links: Vec<Value> = drawn.links.into_iter().filter_map(link).collect();
    Ok(json!({
        "schema": schema.ident(db).as_str(),
        "svg": drawn.svg,
        "links": links,
        "warnings": drawn.warnings,
        "around": options.around,
        "focus": focus,
    }))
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
        let (name, lines) = (schema.ident(db), lines.join("\n"));
        let data = Some(json!({"notes": notes(snapshot, &faults)}));
        Error { data, ..refusal(format!("errors prevent a long form of `{name}`:\n{lines}")) }
    })?;
    let warnings: Vec<String> = derived.warnings.iter().map(located).collect();
    Ok(json!({
        "name": derived.name,
        "warnings": warnings,
        "notes": notes(snapshot, &derived.warnings),
        "errors": errors_in(snapshot, &derived.text),
        "text": derived.text,
    }))
}

fn notes(snapshot: &Snapshot, notes: &[Related]) -> Vec<Value> {
    let note = |Related { file, range, message }: &Related| {
        let location = snapshot.location(Place { file: *file, range: *range })?;
        Some(json!({"uri": location.uri, "range": location.range, "message": message}))
    };
    notes.iter().filter_map(note).collect()
}

/// Errors are copied from the short forms, and pruning can make a few more.
fn errors_in(snapshot: &Snapshot, long_form: &str) -> Vec<Value> {
    let (path, text) = ("long_form.exp".into(), long_form.to_owned());
    let file = Change::Set { path, text, origin: Origin::Workspace };
    let db = Database::frozen(Default::default(), vec![file]);
    let lines = Lines::new(long_form, snapshot.features.unit);
    let found = db.files().iter().flat_map(|&file| db.diagnostics(file));
    let errors = found.filter(|it| it.code.severity() == Severity::Error);
    errors.map(|it| json!({"range": lines.range(it.range), "message": it.message})).collect()
}
