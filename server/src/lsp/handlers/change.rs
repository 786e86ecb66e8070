//! Rename and quick fixes.

use std::collections::BTreeMap;

use express_analysis::{Edit, File};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOptions, CodeActionOrCommand, CodeActionParams,
    CodeActionProviderCapability, DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier,
    Position, PrepareRenameResponse, RenameOptions, TextDocumentEdit, TextEdit, WorkspaceEdit,
};
use tower_lsp::jsonrpc::Result;

use super::diagnostics;
use crate::ide::{actions, rename};
use crate::lsp::features::Features;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::worker::refusal;

pub(in crate::lsp) fn rename_options(features: &Features) -> OneOf<bool, RenameOptions> {
    let options = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    if features.prepares_rename { OneOf::Right(options) } else { OneOf::Left(true) }
}

/// A client without literals can take only commands, which carry no edit.
pub(in crate::lsp) fn action_options(features: &Features) -> Option<CodeActionProviderCapability> {
    let code_action_kinds = Some(vec![CodeActionKind::QUICKFIX]);
    let options = CodeActionOptions { code_action_kinds, ..CodeActionOptions::default() };
    features.literal_actions.then(|| options.into())
}

pub(in crate::lsp) fn prepare_rename(
    snapshot: &Snapshot,
    file: File,
    at: Position,
) -> Result<Option<PrepareRenameResponse>> {
    let name = rename::prepare(&snapshot.db, file, snapshot.offset(file, at)).map_err(refusal)?;
    Ok(name.map(|(range, placeholder)| PrepareRenameResponse::RangeWithPlaceholder {
        range: snapshot.range(file, range),
        placeholder,
    }))
}

pub(in crate::lsp) fn rename(
    snapshot: &Snapshot,
    file: File,
    at: Position,
    new: &str,
) -> Result<WorkspaceEdit> {
    let edits =
        rename::rename(&snapshot.db, file, snapshot.offset(file, at), new).map_err(refusal)?;
    workspace_edit(snapshot, edits).ok_or_else(|| refusal("A file that uses the name has no URI."))
}

pub(in crate::lsp) fn code_actions(
    snapshot: &Snapshot,
    file: File,
    params: &CodeActionParams,
) -> Vec<CodeActionOrCommand> {
    let kinds = [CodeActionKind::QUICKFIX, CodeActionKind::EMPTY];
    let is_wanted =
        params.context.only.as_ref().is_none_or(|only| only.iter().any(|it| kinds.contains(it)));
    if !is_wanted || !snapshot.features.literal_actions {
        return Vec::new();
    }
    let range = snapshot.lines(file).text_range(params.range);
    let is_on = |code| snapshot.config.severity_of(code).is_some();
    let convert = |action: actions::Action| {
        let mended = action.mends.iter().filter_map(|it| diagnostics::convert(snapshot, file, it));
        Some(CodeActionOrCommand::CodeAction(CodeAction {
            title: action.fix.title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(mended.collect()),
            edit: Some(workspace_edit(snapshot, action.fix.edits)?),
            is_preferred: (action.is_preferred && snapshot.features.preferred_actions)
                .then_some(true),
            ..CodeAction::default()
        }))
    };
    actions::actions(&snapshot.db, file, range, is_on).into_iter().filter_map(convert).collect()
}

/// `None` if a file cannot be named to the client: half an edit is worse than none.
fn workspace_edit(snapshot: &Snapshot, edits: Vec<Edit>) -> Option<WorkspaceEdit> {
    let mut by_path: BTreeMap<_, (File, Vec<TextEdit>)> = BTreeMap::new();
    for Edit { file, range, text } in edits {
        let (_, edits) = by_path.entry(file.path(&snapshot.db)).or_insert((file, Vec::new()));
        edits.push(TextEdit::new(snapshot.range(file, range), text));
    }
    if !snapshot.features.versioned_edits {
        let changes = by_path.into_values().map(|(file, edits)| Some((snapshot.uri(file)?, edits)));
        return Some(WorkspaceEdit::new(changes.collect::<Option<_>>()?));
    }
    let documents = by_path.into_iter().map(|(path, (file, edits))| {
        let (uri, version) = (snapshot.uri(file)?, snapshot.version(path));
        Some(TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        })
    });
    let document_changes = Some(DocumentChanges::Edits(documents.collect::<Option<_>>()?));
    Some(WorkspaceEdit { document_changes, ..WorkspaceEdit::default() })
}
