//! The ways from a message to the session, or to the open exchange files.

mod messages;

use std::sync::mpsc::Sender;
use std::sync::{Arc, OnceLock};

use express_analysis::File;
use express_syntax::TextSize;
use lsp_types::request::WorkspaceConfiguration;
use lsp_types::{
    ConfigurationItem, ConfigurationParams, GotoDefinitionParams, GotoDefinitionResponse,
    MessageType, Range, TextDocumentIdentifier, TextDocumentPositionParams, TextEdit,
};
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};

use super::features::Features;
use super::handlers::hierarchy::Node;
use super::handlers::navigate::{self, Goal};
use super::handlers::{formatting, tokens};
use super::outbox::Outbox;
use super::requests::{self, OnEdit};
use super::samples::{Sample, Samples};
use super::session::Event;
use super::settings::{SECTION, Settings};
use super::snapshot::Snapshot;

type Jumped = Result<Option<GotoDefinitionResponse>>;

pub(super) struct Backend {
    client: Client,
    connection: OnceLock<Connection>,
    sent_tokens: tokens::Sent,
}

/// What `initialize` sets up.
struct Connection {
    session: Sender<Event>,
    features: Arc<Features>,
    outbox: Outbox,
    samples: Arc<Samples>,
    has_settings: bool,
}

impl Backend {
    pub(super) fn new(client: Client) -> Backend {
        Backend { client, connection: OnceLock::new(), sent_tokens: tokens::Sent::default() }
    }

    fn session(&self) -> Result<&Sender<Event>> {
        self.connection.get().map(|it| &it.session).ok_or_else(Error::invalid_request)
    }

    fn samples(&self) -> Result<&Arc<Samples>> {
        self.connection.get().map(|it| &it.samples).ok_or_else(Error::invalid_request)
    }

    /// The document, if it is an open exchange file.
    fn sample(&self, document: &TextDocumentIdentifier) -> Option<Arc<Sample>> {
        self.samples().ok()?.get(&document.uri)
    }

    fn tell(&self, event: Event) {
        if let Ok(session) = self.session() {
            let _ = session.send(event);
        }
    }

    async fn ask<R: Send + 'static>(
        &self,
        document: &TextDocumentIdentifier,
        work: impl Fn(&Snapshot, File) -> R + Send + Sync + 'static,
    ) -> Result<Option<R>> {
        let work = move |snapshot: &Snapshot, file: File| Ok(work(snapshot, file));
        requests::on_document(self.session()?, &document.uri, OnEdit::Fail, work).await
    }

    async fn ask_at<R: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl Fn(&Snapshot, File, TextSize) -> Option<R> + Send + Sync + 'static,
    ) -> Result<Option<R>> {
        let work = move |it: &Snapshot, file| work(it, file, it.offset(file, place.position));
        Ok(self.ask(&place.text_document, work).await?.flatten())
    }

    /// For what is asked between two keys: it is answered for the text that it was asked of.
    async fn ask_typing<R: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        work: impl Fn(&Snapshot, File, TextSize) -> Option<R> + Send + Sync + 'static,
    ) -> Result<Option<R>> {
        let work = move |it: &Snapshot, file| Ok(work(it, file, it.offset(file, place.position)));
        let uri = &place.text_document.uri;
        Ok(requests::on_document(self.session()?, uri, OnEdit::Finish, work).await?.flatten())
    }

    /// A refusal is a message and not an error, which would interrupt every save.
    async fn format(
        &self,
        document: &TextDocumentIdentifier,
        range: Option<Range>,
    ) -> Result<Option<Vec<TextEdit>>> {
        match self.ask(document, move |it, file| formatting::edits(it, file, range)).await? {
            Some(Err(reason)) => {
                self.client.show_message(MessageType::WARNING, reason).await;
                Ok(None)
            }
            answer => Ok(answer.and_then(|edits| edits.ok()).flatten()),
        }
    }

    async fn jump(&self, params: GotoDefinitionParams, goal: Goal) -> Jumped {
        let place = &params.text_document_position_params;
        if let Some(sample) = self.sample(&place.text_document) {
            return self.samples()?.jump(sample, place.position, goal).await;
        }
        let work = move |it: &Snapshot, file, offset| navigate::jump(it, file, offset, goal);
        self.ask_at(params.text_document_position_params, work).await
    }

    async fn expand<R: Send + 'static>(
        &self,
        node: Node,
        work: fn(&Node, &Snapshot, File) -> Option<R>,
    ) -> Result<Option<R>> {
        let origin = node.origin();
        let work = move |it: &Snapshot, file| Ok(work(&node, it, file));
        Ok(requests::on_document(self.session()?, &origin, OnEdit::Retry, work).await?.flatten())
    }

    fn fetch_settings(&self) {
        let Some(connection) = self.connection.get().filter(|it| it.features.gives_configuration)
        else {
            return;
        };
        let items = vec![ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) }];
        let session = connection.session.clone();
        let received = move |values: Option<Vec<serde_json::Value>>| {
            if let Some(section) = values.unwrap_or_default().first() {
                let _ = session.send(Event::Settings(Settings::read(section).unwrap_or_default()));
            }
        };
        connection
            .outbox
            .request::<WorkspaceConfiguration>(ConfigurationParams { items }, received);
    }
}
