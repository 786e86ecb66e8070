//! Receives each message. A handler passes its message on before it first awaits, because that is
//! all that keeps messages in order.

use std::path::Path;
use std::sync::Arc;

use lsp_types::*;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;

use super::{Backend, Connection, Jumped};
use crate::lsp::features::Features;
use crate::lsp::handlers::hierarchy::{self, Node};
use crate::lsp::handlers::navigate::{self, Goal};
use crate::lsp::handlers::{
    change, commands, completion, diagnostics, document, structure, tokens, understand,
};
use crate::lsp::outbox::Outbox;
use crate::lsp::requests::{self, OnEdit};
use crate::lsp::samples::Samples;
use crate::lsp::session::{self, Event, Signals};
use crate::lsp::settings::Settings;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::{capabilities, uri, worker};

#[tower_lsp::async_trait]
impl LanguageServer for Backend {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        let features =
            Arc::new(Features::new(params.capabilities.experimental.unwrap_or_default()));
        let settings = params.initialization_options.as_ref().and_then(Settings::read);
        #[expect(deprecated, reason = "old clients send nothing else")]
        let root = params.root_uri.or_else(|| Url::from_file_path(params.root_path?).ok());
        let root = root.map(|uri| vec![WorkspaceFolder { uri, name: String::new() }]);
        let folders = params.workspace_folders.filter(|folders| !folders.is_empty()).or(root);
        let folders = uri::to_folders(&folders.unwrap_or_default());
        let (outbox, has_settings) = (Outbox::new(self.client.clone()), settings.is_some());
        let (settings, signals) = (settings.unwrap_or_default(), Signals::default());
        let no_threads = |error| worker::refusal(format!("cannot start threads: {error}"));
        let session =
            session::start(features.clone(), folders, settings, outbox.clone(), signals.clone())
                .map_err(no_threads)?;
        let samples = Samples::new(session.clone(), outbox.clone(), features.clone(), signals)
            .map_err(no_threads)?;
        let capabilities = capabilities::of_server(&features);
        let _ =
            self.connection.set(Connection { session, features, outbox, samples, has_settings });
        let (name, version) = (env!("CARGO_PKG_NAME").into(), env!("CARGO_PKG_VERSION").into());
        let server_info = Some(ServerInfo { name, version: Some(version) });
        Ok(InitializeResult { capabilities, server_info })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.tell(Event::Initialized);
        let Some(connection) = self.connection.get() else { return };
        if connection.features.registers_configuration {
            let options = serde_json::json!({});
            connection.outbox.register("workspace/didChangeConfiguration", options, || {});
        }
        if !connection.has_settings {
            self.fetch_settings();
        }
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        match self.samples() {
            Ok(samples) if Samples::takes(&params.text_document) => {
                samples.open(params.text_document)
            }
            _ => self.tell(Event::Opened(params.text_document)),
        }
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        if let Some(params) = self.samples().ok().and_then(|samples| samples.edit(params)) {
            self.tell(Event::Edited(params));
        }
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        self.tell(Event::Watched(Some(vec![uri::to_path(&params.text_document.uri)])));
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.samples().iter().for_each(|samples| samples.close(&params.text_document.uri));
        self.sent_tokens.forget(&params.text_document.uri);
        self.tell(Event::Closed(uri::to_path(&params.text_document.uri)));
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        let paths = params.changes.iter().map(|change| uri::to_path(&change.uri));
        self.tell(Event::Watched(Some(paths.collect())));
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.tell(Event::Folders(params.event));
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match Settings::read(&params.settings) {
            Some(settings) => self.tell(Event::Settings(settings)),
            None => self.fetch_settings(),
        }
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        let (uri, previous) = (params.text_document.uri, params.previous_result_id);
        if let Some(items) = self.samples()?.pull(&uri) {
            return Ok(diagnostics::report(items.await, previous.as_deref()).into());
        }
        if self.connection.get().is_some_and(|it| it.features.pulls_diagnostics) {
            self.tell(Event::Pulled(uri::to_path(&uri)));
        }
        let work = move |it: &Snapshot, file| {
            Ok(diagnostics::report(diagnostics::of_file(it, file), previous.as_deref()))
        };
        let report = requests::on_document(self.session()?, &uri, OnEdit::Retry, work).await?;
        Ok(report.unwrap_or_else(|| DocumentDiagnosticReport::Full(Default::default())).into())
    }

    async fn goto_declaration(&self, params: GotoDefinitionParams) -> Jumped {
        self.jump(params, Goal::Declaration).await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Jumped {
        self.jump(params, Goal::Definition).await
    }

    async fn goto_type_definition(&self, params: GotoDefinitionParams) -> Jumped {
        self.jump(params, Goal::TypeDefinition).await
    }

    async fn goto_implementation(&self, params: GotoDefinitionParams) -> Jumped {
        self.jump(params, Goal::Implementation).await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let with_declaration = params.context.include_declaration;
        if let Some(sample) = self.sample(&text_document) {
            return self.samples()?.references(sample, position, with_declaration).await;
        }
        let work = move |all: &[Snapshot], path: &Path| {
            Ok(navigate::references(all, path, position, with_declaration))
        };
        requests::across_projects(self.session()?, &text_document.uri, OnEdit::Retry, work).await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let place = params.text_document_position_params;
        match self.sample(&place.text_document) {
            Some(sample) => self.samples()?.highlights(sample, place.position).await,
            None => self.ask_at(place, navigate::highlights).await,
        }
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        let results = self.samples()?.rule_results();
        let own = move |it: &_, file| navigate::lenses(it, file, &results);
        let Some(mut lenses) = self.ask(&params.text_document, own).await? else { return Ok(None) };
        lenses.extend(self.samples()?.mapping_lenses(params.text_document.uri).await?);
        Ok(Some(lenses))
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.ask_at(params.text_document_position_params, hierarchy::prepare_calls).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.expand(
            Node::new(params.item.uri, params.item.range, params.item.data)?,
            Node::incoming,
        )
        .await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.expand(
            Node::new(params.item.uri, params.item.range, params.item.data)?,
            Node::outgoing,
        )
        .await
    }

    async fn prepare_type_hierarchy(
        &self,
        params: TypeHierarchyPrepareParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.ask_at(params.text_document_position_params, hierarchy::prepare_types).await
    }

    async fn supertypes(
        &self,
        params: TypeHierarchySupertypesParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.expand(
            Node::new(params.item.uri, params.item.range, params.item.data)?,
            Node::supertypes,
        )
        .await
    }

    async fn subtypes(
        &self,
        params: TypeHierarchySubtypesParams,
    ) -> Result<Option<Vec<TypeHierarchyItem>>> {
        self.expand(
            Node::new(params.item.uri, params.item.range, params.item.data)?,
            Node::subtypes,
        )
        .await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        let place = params.text_document_position_params;
        match self.sample(&place.text_document) {
            Some(sample) => self.samples()?.hover(sample, place.position).await,
            None => {
                let hover = self.ask_at(place.clone(), understand::hover).await?;
                self.samples()?.with_step(&place.text_document.uri, place.position, hover).await
            }
        }
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        self.ask_typing(params.text_document_position_params, understand::signature_help).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        if let Some(sample) = self.sample(&params.text_document) {
            return self.samples()?.inlay_hints(sample, params.range).await;
        }
        self.ask(&params.text_document, move |it, file| {
            understand::inlay_hints(it, file, params.range)
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let data = self.ask(&params.text_document, |it, file| tokens::of(it, file, None)).await?;
        Ok(data.map(|data| self.sent_tokens.full(params.text_document.uri, data).into()))
    }

    async fn semantic_tokens_full_delta(
        &self,
        params: SemanticTokensDeltaParams,
    ) -> Result<Option<SemanticTokensFullDeltaResult>> {
        let data = self.ask(&params.text_document, |it, file| tokens::of(it, file, None)).await?;
        let (uri, previous) = (params.text_document.uri, params.previous_result_id);
        Ok(data.map(|data| self.sent_tokens.since(uri, &previous, data)))
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        let work = move |it: &Snapshot, file| {
            SemanticTokens { result_id: None, data: tokens::of(it, file, Some(params.range)) }
                .into()
        };
        self.ask(&params.text_document, work).await
    }

    async fn execute_command(
        &self,
        params: ExecuteCommandParams,
    ) -> Result<Option<serde_json::Value>> {
        if params.command == document::NAME {
            let request = document::Request::read(&params)?;
            let uri = request.uri.clone();
            let work = move |it: &Snapshot, file| request.run(it, file);
            let result = requests::on_document(self.session()?, &uri, OnEdit::Retry, work).await?;
            return result.ok_or_else(document::no_document).map(Some);
        }
        let command = commands::Command::read(params)?;
        let uri = command.uri().clone();
        let work = move |it: &Snapshot, file| command.run(it, file);
        let result = requests::on_document(self.session()?, &uri, OnEdit::Retry, work).await?;
        result.ok_or_else(commands::no_schema).map(Some)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document, None).await
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        self.format(&params.text_document, Some(params.range)).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let place = params.text_document_position.clone();
        self.ask_typing(place, move |it, file, _| Some(completion::list(it, file, &params).into()))
            .await
    }

    async fn completion_resolve(&self, item: CompletionItem) -> Result<CompletionItem> {
        let Some(source) = completion::Source::of(&item) else { return Ok(item) };
        let uri = source.document.clone();
        let work = move |it: &Snapshot, file| Ok(completion::documentation(it, file, &source));
        let found = requests::on_document(self.session()?, &uri, OnEdit::Retry, work).await?;
        Ok(CompletionItem { documentation: found.flatten(), ..item })
    }

    async fn prepare_rename(
        &self,
        params: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let TextDocumentPositionParams { text_document, position } = params;
        let work = move |all: &[Snapshot], path: &Path| change::prepare_rename(all, path, position);
        let answer =
            requests::across_projects(self.session()?, &text_document.uri, OnEdit::Fail, work);
        Ok(answer.await?.flatten())
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let TextDocumentPositionParams { text_document, position } = params.text_document_position;
        let work = move |all: &[Snapshot], path: &Path| {
            change::rename(all, path, position, &params.new_name)
        };
        let answer =
            requests::across_projects(self.session()?, &text_document.uri, OnEdit::Fail, work);
        Ok(answer.await?.flatten())
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let document = params.text_document.clone();
        self.ask(&document, move |it, file| change::code_actions(it, file, &params)).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        self.ask(&params.text_document, structure::document_symbols).await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let work =
            move |all: &[Snapshot]| Ok(Some(structure::workspace_symbols(all, &params.query)));
        requests::on_workspace(self.session()?, work).await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.ask(&params.text_document, structure::folding_ranges).await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.ask(&params.text_document, move |it, file| {
            params.positions.iter().map(|&at| structure::selection_range(it, file, at)).collect()
        })
        .await
    }
}
