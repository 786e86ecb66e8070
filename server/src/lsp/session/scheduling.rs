//! Starts the checks that are due, and passes on what they find.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Instant;

use lsp_types::Diagnostic;
use lsp_types::request::{
    CodeLensRefresh, InlayHintRefreshRequest, SemanticTokensRefresh, WorkspaceDiagnosticRefresh,
};

use super::Session;
use super::checking::{Cause, Job, Outcome, Stage};
use super::hosted::{Anchor, Hosted};
use crate::lsp::handlers::diagnostics;
use crate::project::CONFIG_FILE;

impl Session {
    pub(super) fn next_check(&self) -> Option<Instant> {
        let due = |project: &Hosted| match project.schedule.stage {
            Stage::RestDue(due) | Stage::Resting(due) => Some(due),
            _ => None,
        };
        self.projects.loaded.values().filter_map(due).min()
    }

    pub(super) fn start_checks(&mut self) {
        let now = Instant::now();
        for schedule in self.projects.loaded.values_mut().map(|project| &mut project.schedule) {
            if matches!(schedule.stage, Stage::Resting(due) if due <= now) {
                (schedule.stage, schedule.is_private) = (Stage::OpenDue, false);
            }
        }
        let start = |project: &Hosted| match project.schedule.stage {
            Stage::OpenDue => self.check_open(project),
            Stage::RestDue(due) if due <= now => self.check_rest(project),
            stage => stage,
        };
        let stages: Vec<Stage> = self.projects.loaded.values().map(start).collect();
        for (project, stage) in self.projects.loaded.values_mut().zip(stages) {
            project.schedule.stage = stage;
        }
    }

    fn job(&self, project: &Hosted, paths: Vec<PathBuf>) -> Job {
        let (anchor, ticket) = (project.anchor.clone(), project.schedule.ticket.clone());
        Job { anchor, ticket, paths, events: self.events.clone() }
    }

    fn open_in(&self, project: &Hosted) -> impl Iterator<Item = &PathBuf> {
        self.documents.keys().filter(move |path| self.projects.owns(project, path))
    }

    fn check_open(&self, project: &Hosted) -> Stage {
        let pushed = self.open_in(project).filter(|path| !self.publisher.is_pulled(path));
        let mut paths: Vec<PathBuf> = pushed.cloned().collect();
        let is_last_edited = |path: &PathBuf| Some(path) == project.schedule.last_edited.as_ref();
        paths.retain(|path| !project.schedule.is_private || is_last_edited(path));
        paths.sort_by_key(|path| !is_last_edited(path));
        let (job, snapshot) = (self.job(project, paths), self.snapshot(project));
        let is_cold = project.schedule.cause == Cause::Loading;
        self.runtime.spawn_blocking(move || job.check_open(snapshot, is_cold));
        Stage::OpenRunning
    }

    fn check_rest(&self, project: &Hosted) -> Stage {
        let files = project.files().filter(|found| !found.in_library).map(|found| &found.path);
        let paths = files.filter(|path| self.reports_on(project, path));
        let paths = paths.map(|listed| project.names.real(listed).to_owned());
        let (job, snapshot) = (self.job(project, paths.collect()), self.snapshot(project));
        if project.schedule.cause == Cause::Loading {
            let progress = self.reporter.progress.clone();
            self.runtime.spawn_blocking(move || job.check_rest(snapshot, true, progress));
        } else {
            let pool = self.background.clone();
            self.runtime
                .spawn_blocking(move || pool.install(|| job.check_rest(snapshot, false, None)));
        }
        Stage::RestRunning
    }

    /// Whether this is a closed file of the workspace that no other project speaks for.
    fn reports_on(&self, project: &Hosted, listed: &Path) -> bool {
        let path = project.names.real(listed);
        project.is_in_folders(listed)
            && !self.documents.contains_key(path)
            && self.projects.owner(path).is_none_or(|owner| owner.anchor == project.anchor)
    }

    pub(super) fn checked(&mut self, anchor: &Anchor, outcome: Outcome) {
        let Some(project) = self.projects.loaded.get_mut(anchor) else { return };
        match outcome {
            Outcome::Document(path, found) => {
                // If it has been edited or closed since, another check is on its way.
                if !self.pending.documents.contains(&path)
                    && let Some(document) = self.documents.get(&path)
                {
                    let (uri, version) = (document.uri.clone(), Some(document.version));
                    self.publisher.publish(anchor, path, uri, version, found);
                }
            }
            Outcome::OpenDone => project.schedule.open_documents_are_done(),
            Outcome::Cancelled => project.schedule.stage = Stage::OpenDue,
            Outcome::Rest(_) if !self.pending.documents.is_empty() => {
                project.schedule.stage = Stage::RestDue(Instant::now());
            }
            Outcome::Rest(found) => {
                project.schedule.stage = Stage::Done;
                let cause = std::mem::replace(&mut project.schedule.cause, Cause::Nothing);
                let project = &self.projects.loaded[anchor];
                let found = self.with_loading_faults(project, found.into_iter().collect());
                let uri = |path: &Path| self.projects.spelling.uri(project.names.listed(path));
                self.publisher.publish_closed(anchor, found, &self.documents, uri);
                self.refresh_other_documents(project, &cause);
                self.report_status();
            }
        }
    }

    fn with_loading_faults(
        &self,
        project: &Hosted,
        mut found: BTreeMap<PathBuf, Vec<Diagnostic>>,
    ) -> BTreeMap<PathBuf, Vec<Diagnostic>> {
        for problem in project.problems().filter(|it| self.reports_on(project, &it.path)) {
            if let Some(diagnostic) = diagnostics::of_problem(problem, &project.config) {
                found
                    .entry(project.names.real(&problem.path).to_owned())
                    .or_default()
                    .push(diagnostic);
            }
        }
        if let Some(fault) = &project.config_fault {
            let path = project.anchor.root.join(CONFIG_FILE);
            found.insert(path.clone(), vec![diagnostics::of_config_fault(fault, &path)]);
        }
        found
    }

    /// A client asks again by itself only for the document that is being typed in.
    fn refresh_other_documents(&self, project: &Hosted, cause: &Cause) {
        let is_affected = |path: &PathBuf| !matches!(cause, Cause::Typing(typed) if typed == path);
        if !self.open_in(project).any(is_affected) {
            return;
        }
        if self.features.refreshes_diagnostics && self.features.pulls_diagnostics {
            self.outbox.request::<WorkspaceDiagnosticRefresh>((), drop);
        }
        if self.features.refreshes_tokens {
            self.outbox.request::<SemanticTokensRefresh>((), drop);
        }
        if self.features.refreshes_lenses {
            self.outbox.request::<CodeLensRefresh>((), drop);
        }
        if self.features.refreshes_hints {
            self.outbox.request::<InlayHintRefreshRequest>((), drop);
        }
    }

    pub(super) fn report_status(&mut self) {
        let projects = self.projects.loaded.values();
        if self.pending.reload || projects.clone().any(|it| it.schedule.stage != Stage::Done) {
            return;
        }
        let members = projects.clone().filter(|project| project.anchor.guest.is_none());
        let files = members.flat_map(Hosted::files).filter(|found| !found.in_library).count();
        let in_files = projects.clone().filter_map(|it| it.config_fault.as_deref());
        let in_settings = projects.flat_map(|it| &it.settings_faults).map(String::as_str);
        self.reporter.settled(files, in_files.collect(), in_settings.collect());
    }
}
