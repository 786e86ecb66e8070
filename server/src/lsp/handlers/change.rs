//! Rename and quick fixes.

use std::path::Path;

use express_analysis::{File, Origin};
use lsp_types::{
    CodeAction, CodeActionDisabled, CodeActionKind, CodeActionOptions, CodeActionOrCommand,
    CodeActionParams, CodeActionProviderCapability, OneOf, Position, PrepareRenameResponse, Range,
    RenameOptions, WorkspaceEdit,
};
use tower_lsp::jsonrpc::Result;

use super::diagnostics;
use super::edits::{FileEdits, changed_lines};
use crate::ide::fix_all::{self, FixRequest};
use crate::ide::{actions, rename};
use crate::lsp::features::Features;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::worker::refusal;

const FIX_ALL: CodeActionKind = CodeActionKind::new("source.fixAll.express-lsp");

pub(in crate::lsp) fn rename_options(features: &Features) -> OneOf<bool, RenameOptions> {
    let options = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    if features.prepares_rename { OneOf::Right(options) } else { OneOf::Left(true) }
}

/// A client without literals can take only commands, which carry no edit.
pub(in crate::lsp) fn action_options(features: &Features) -> Option<CodeActionProviderCapability> {
    let code_action_kinds = Some(vec![CodeActionKind::QUICKFIX, FIX_ALL]);
    let options = CodeActionOptions { code_action_kinds, ..CodeActionOptions::default() };
    features.literal_actions.then(|| options.into())
}

/// Whether the file is no library's in one of the projects that are open.
fn is_owned(all: &[Snapshot], real: &Path) -> bool {
    all.iter().any(|it| it.file(real).is_some_and(|file| file.origin(&it.db) == Origin::Workspace))
}

pub(in crate::lsp) fn prepare_rename(
    all: &[Snapshot],
    path: &Path,
    at: Position,
) -> Result<Option<PrepareRenameResponse>> {
    let Some((own, file)) = all.first().and_then(|it| Some((it, it.file(path)?))) else {
        return Ok(None);
    };
    let is_owned = |file| is_owned(all, own.real_path(file));
    let name = rename::prepare(&own.db, file, own.offset(file, at), &is_owned).map_err(refusal)?;
    Ok(name.map(|(range, placeholder)| PrepareRenameResponse::RangeWithPlaceholder {
        range: own.range(file, range),
        placeholder,
    }))
}

/// In every project that has the declaration, each of which may refuse.
pub(in crate::lsp) fn rename(
    all: &[Snapshot],
    path: &Path,
    at: Position,
    new: &str,
) -> Result<Option<WorkspaceEdit>> {
    let Some((own, file)) = all.first().and_then(|it| Some((it, it.file(path)?))) else {
        return Ok(None);
    };
    let offset = own.offset(file, at);
    let declared = rename::declaration(&own.db, file, offset);
    let others = all[1..].iter().filter(|it| !it.is_guest).filter_map(|other| {
        let declared = declared?;
        Some((other, other.file(own.real_path(declared.file))?, declared.range.start()))
    });
    let mut edits = FileEdits::default();
    for (project, file, offset) in std::iter::once((own, file, offset)).chain(others) {
        let is_owned = |file| is_owned(all, project.real_path(file));
        let found = rename::rename(&project.db, file, offset, new, &is_owned).map_err(refusal)?;
        edits.add(project, found);
    }
    edits.check_hazards(None)?;
    let edit = edits.into_workspace_edit(own.features.versioned_edits);
    edit.map(Some).ok_or_else(|| refusal("A file that uses the name has no URI."))
}

pub(in crate::lsp) fn code_actions(
    snapshot: &Snapshot,
    file: File,
    params: &CodeActionParams,
) -> Vec<CodeActionOrCommand> {
    if !snapshot.features.literal_actions {
        return Vec::new();
    }
    // A kind stands for those below it. Fixing everything is offered only to one who asks.
    let is_asked = |kind: &CodeActionKind| {
        let covers = |only: &CodeActionKind| {
            let rest = kind.as_str().strip_prefix(only.as_str());
            only.as_str().is_empty() || rest.is_some_and(|it| it.is_empty() || it.starts_with('.'))
        };
        params.context.only.as_ref().map(|only| only.iter().any(covers))
    };
    let mut found = Vec::new();
    if is_asked(&CodeActionKind::QUICKFIX).unwrap_or(true) {
        found = quick_fixes(snapshot, file, params.range);
    }
    if is_asked(&FIX_ALL).unwrap_or(false) {
        found.extend(fix_all(snapshot, file));
    }
    found
}

/// The same as `check --fix` on this file.
fn fix_all(snapshot: &Snapshot, file: File) -> Option<CodeActionOrCommand> {
    let config = &snapshot.config;
    let is_on = |code| config.severity_of(code).is_some();
    let (db, options) = (&snapshot.db, snapshot.config.options());
    let fixed = fix_all::fix_all(
        db,
        &FixRequest { options, files: &[file], is_on: &is_on, guesses: false },
    );
    let edits = changed_lines(file, file.text(db), fixed.texts.get(file.path(db))?);
    let edit =
        FileEdits::of(snapshot, edits).into_workspace_edit(snapshot.features.versioned_edits)?;
    Some(CodeActionOrCommand::CodeAction(CodeAction {
        title: "Apply all safe fixes".to_owned(),
        kind: Some(FIX_ALL),
        edit: Some(edit),
        ..CodeAction::default()
    }))
}

fn quick_fixes(snapshot: &Snapshot, file: File, range: Range) -> Vec<CodeActionOrCommand> {
    let range = snapshot.lines(file).text_range(range);
    let is_on = |code| snapshot.config.severity_of(code).is_some();
    let convert = |action: actions::Action| {
        let mended = action.mends.iter().filter_map(|it| diagnostics::convert(snapshot, file, it));
        let edits = FileEdits::of(snapshot, action.fix.edits);
        let typed_in = snapshot.document(file).map(|_| file);
        let (edit, disabled) = match edits.check_hazards(typed_in) {
            Ok(()) => (Some(edits.into_workspace_edit(snapshot.features.versioned_edits)?), None),
            Err(_) if !snapshot.features.disabled_actions => return None,
            Err(error) => (None, Some(CodeActionDisabled { reason: error.message.into_owned() })),
        };
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: action.fix.title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(mended.collect()),
            edit,
            disabled,
            is_preferred: (action.is_preferred && snapshot.features.preferred_actions)
                .then_some(true),
            ..CodeAction::default()
        }))
    };
    actions::actions(&snapshot.db, file, range, is_on).into_iter().filter_map(convert).collect()
}
