//! Messages to the client, sent in order from any thread without waiting.

use std::future::Future;
use std::pin::Pin;

use lsp_types::notification::{Notification, Progress as ProgressNotification};
use lsp_types::request::{RegisterCapability, Request, WorkDoneProgressCreate};
use lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, Registration, RegistrationParams,
    WorkDoneProgress, WorkDoneProgressBegin, WorkDoneProgressCreateParams, WorkDoneProgressEnd,
    WorkDoneProgressReport,
};
use serde::Serialize;
use serde_json::Value;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tower_lsp::Client;

use super::transport;

type Step = Pin<Box<dyn Future<Output = ()> + Send>>;

#[derive(Clone)]
pub(super) struct Outbox {
    client: Client,
    steps: UnboundedSender<Step>,
}

impl Outbox {
    /// Must be called on the runtime.
    pub(super) fn new(client: Client) -> Outbox {
        let (steps, mut queue) = unbounded_channel::<Step>();
        tokio::spawn(async move {
            while let Some(step) = queue.recv().await {
                step.await;
            }
        });
        Outbox { client, steps }
    }

    fn push(&self, step: impl Future<Output = ()> + Send + 'static) {
        // This fails only while the server is ending.
        let _ = self.steps.send(Box::pin(step));
    }

    pub(super) fn notify<N: Notification<Params: Send> + 'static>(&self, params: N::Params) {
        let client = self.client.clone();
        self.push(async move { client.send_notification::<N>(params).await });
    }

    /// As [`Outbox::notify`], but at once, so it may pass earlier messages. tower-lsp would first
    /// build a JSON value, which for a long form's diagnostics takes as long as finding them.
    pub(super) fn notify_at_length<N: Notification>(&self, params: &N::Params) {
        #[derive(Serialize)]
        struct Message<'a, T> {
            jsonrpc: &'static str,
            method: &'static str,
            params: &'a T,
        }
        match serde_json::to_vec(&Message { jsonrpc: "2.0", method: N::METHOD, params }) {
            Ok(body) => transport::write_message(&body),
            Err(error) => tracing::warn!("{}: {error}", N::METHOD),
        }
    }

    /// Later messages do not wait for the answer, which may never come. A refusal is `None`.
    pub(super) fn request<R>(
        &self,
        params: R::Params,
        then: impl FnOnce(Option<R::Result>) + Send + 'static,
    ) where
        R: Request<Params: Send, Result: Send> + 'static,
    {
        let client = self.client.clone();
        self.push(async move {
            tokio::spawn(async move {
                let answer = client.send_request::<R>(params).await;
                then(answer.inspect_err(|error| tracing::debug!("{}: {error}", R::METHOD)).ok());
            });
        });
    }

    /// Asks the client to send a notification from now on.
    pub(super) fn register(
        &self,
        method: &str,
        options: Value,
        refused: impl FnOnce() + Send + 'static,
    ) {
        let (id, method) = (format!("express-lsp/{method}"), method.to_owned());
        let registrations = vec![Registration { id, method, register_options: Some(options) }];
        let then = |answer: Option<()>| answer.unwrap_or_else(refused);
        self.request::<RegisterCapability>(RegistrationParams { registrations }, then);
    }

    pub(super) fn begin_progress(&self, title: &str) -> Progress {
        let (sender, mut values) = unbounded_channel();
        let client = self.client.clone();
        let token = ProgressToken::String(format!("express-lsp/{}", client.next_request_id()));
        self.push(async move {
            tokio::spawn(async move {
                let create = WorkDoneProgressCreateParams { token: token.clone() };
                if client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
                    return;
                }
                while let Some(value) = values.recv().await {
                    let value = ProgressParamsValue::WorkDone(value);
                    let params = ProgressParams { token: token.clone(), value };
                    client.send_notification::<ProgressNotification>(params).await;
                }
            });
        });
        let progress = Progress { outbox: self.clone(), values: sender };
        let begin = WorkDoneProgressBegin {
            title: title.into(),
            percentage: Some(0),
            ..Default::default()
        };
        progress.send(WorkDoneProgress::Begin(begin));
        progress
    }
}

/// A progress bar in the client, which ends when this is dropped.
pub(super) struct Progress {
    outbox: Outbox,
    values: UnboundedSender<WorkDoneProgress>,
}

impl Progress {
    pub(super) fn report(&self, message: String, percentage: u32) {
        let (message, percentage) = (Some(message), Some(percentage));
        let report = WorkDoneProgressReport { message, percentage, cancellable: None };
        self.send(WorkDoneProgress::Report(report));
    }

    /// Through the outbox, so that the end follows the diagnostics.
    fn send(&self, value: WorkDoneProgress) {
        let values = self.values.clone();
        self.outbox.push(async move { drop(values.send(value)) });
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
    }
}
