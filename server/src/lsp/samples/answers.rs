//! Requests in an open exchange file. Each is answered for the version that it was asked of.

use std::sync::Arc;

use express_ide::exchange::{Reading, instance_definition, instance_references};
use express_syntax::TextSize;
use lsp_types::{
    DocumentHighlight, DocumentHighlightKind, GotoDefinitionResponse, Hover, InlayHint, Location,
    LocationLink, Position, Range,
};
use tower_lsp::jsonrpc::Result;

use super::{Sample, Samples, program};
use crate::lsp::handlers::navigate::Goal;
use crate::lsp::handlers::understand;
use crate::lsp::lines::Lines;
use crate::lsp::requests;
use crate::lsp::snapshot::Snapshot;

impl Samples {
    async fn with_schema<R: Send + 'static>(
        self: &Arc<Self>,
        sample: Arc<Sample>,
        work: impl Fn(&Snapshot, Reading<'_>, &Lines) -> Option<R> + Send + Sync + 'static,
    ) -> Result<Option<R>> {
        let Some(exchange) = self.read(&sample).await? else { return Ok(None) };
        let path = sample.path.clone();
        let work = move |projects: &[Snapshot]| {
            let found = program::schema_for(projects, &exchange, &sample.path).ok();
            let Some(project) = found.map(|it| it.0).or(projects.first()) else { return Ok(None) };
            let reading =
                Reading { db: &project.db, schema: found.map(|it| it.1), exchange: &exchange };
            Ok(work(project, reading, sample.document.lines()))
        };
        requests::around(&self.session, path, work).await
    }

    /// From `#12`, its record is the definition and its entity the type.
    pub(in crate::lsp) async fn jump(
        self: &Arc<Self>,
        sample: Arc<Sample>,
        at: Position,
        goal: Goal,
    ) -> Result<Option<GotoDefinitionResponse>> {
        let (uri, takes_links) = (sample.document.uri.clone(), goal.takes_links(&self.features));
        let work = move |project: &Snapshot, reading: Reading<'_>, lines: &Lines| {
            let offset: TextSize = lines.offset(at);
            let link = |origin, Location { uri, range }, whole: Option<Range>| LocationLink {
                origin_selection_range: Some(lines.range(origin)),
                target_uri: uri,
                target_range: whole.unwrap_or(range),
                target_selection_range: range,
            };
            let instance = instance_definition(reading.exchange, offset);
            if let Some([origin, name, record]) = instance.filter(|_| goal != Goal::TypeDefinition)
            {
                let name = Location::new(uri.clone(), lines.range(name));
                return Some(vec![link(origin, name, Some(lines.range(record)))]);
            }
            let (origin, places) = reading.declarations(offset)?;
            let places = places.into_iter().filter_map(|place| project.location(place));
            Some(places.map(|place| link(origin, place, None)).collect())
        };
        let plain = |it: LocationLink| Location::new(it.target_uri, it.target_selection_range);
        Ok(self.with_schema(sample, work).await?.map(|links| match takes_links {
            true => GotoDefinitionResponse::Link(links),
            false => GotoDefinitionResponse::Array(links.into_iter().map(plain).collect()),
        }))
    }

    pub(in crate::lsp) async fn hover(
        self: &Arc<Self>,
        sample: Arc<Sample>,
        at: Position,
    ) -> Result<Option<Hover>> {
        self.with_schema(sample, move |project, reading, lines| {
            Some(understand::shown(reading.hover(lines.offset(at))?, lines, &project.features))
        })
        .await
    }

    pub(in crate::lsp) async fn inlay_hints(
        self: &Arc<Self>,
        sample: Arc<Sample>,
        range: Range,
    ) -> Result<Option<Vec<InlayHint>>> {
        self.with_schema(sample, move |_, reading, lines| {
            Some(understand::placed(reading.hints(lines.text_range(range)), lines))
        })
        .await
    }

    pub(in crate::lsp) async fn highlights(
        self: &Arc<Self>,
        sample: Arc<Sample>,
        at: Position,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        let Some(exchange) = self.read(&sample).await? else { return Ok(None) };
        self.off_thread(move |_| {
            let lines = sample.document.lines();
            let found = instance_references(&exchange, lines.offset(at)).into_iter();
            let highlight = |(range, is_definition)| DocumentHighlight {
                range: lines.range(range),
                kind: Some(if is_definition {
                    DocumentHighlightKind::WRITE
                } else {
                    DocumentHighlightKind::READ
                }),
            };
            Some(found.map(highlight).collect())
        })
        .await
    }

    pub(in crate::lsp) async fn references(
        self: &Arc<Self>,
        sample: Arc<Sample>,
        at: Position,
        with_declaration: bool,
    ) -> Result<Option<Vec<Location>>> {
        let uri = sample.document.uri.clone();
        let Some(mut found) = self.highlights(sample, at).await? else { return Ok(None) };
        found.retain(|it| with_declaration || it.kind == Some(DocumentHighlightKind::READ));
        Ok(Some(found.into_iter().map(|it| Location::new(uri.clone(), it.range)).collect()))
    }
}
