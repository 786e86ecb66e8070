//! Call and type hierarchies.

use express_analysis::File;
use express_syntax::{TextRange, TextSize};
use lsp_types::{
    CallHierarchyIncomingCall, CallHierarchyItem, CallHierarchyOutgoingCall, Position, Range,
    TypeHierarchyItem, Url,
};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use super::symbol_kind;
use crate::ide::navigate::{Call, Entry, Hierarchy};
use crate::lsp::snapshot::Snapshot;
use crate::lsp::uri;

/// What the client keeps with an item and sends back.
#[derive(Serialize, Deserialize)]
struct Data {
    /// Where the hierarchy began. It stays in that project, even in a library that others share.
    origin: Url,
    key: String,
}

/// An item that the client wants to expand.
pub(in crate::lsp) struct Node {
    data: Data,
    uri: Url,
    start: Position,
}

pub(in crate::lsp) fn prepare_calls(
    snapshot: &Snapshot,
    file: File,
    offset: TextSize,
) -> Option<Vec<CallHierarchyItem>> {
    let found = Hierarchy::at(&snapshot.db, file, offset)?;
    Some(vec![call_item(snapshot, file, found)?])
}

pub(in crate::lsp) fn prepare_types(
    snapshot: &Snapshot,
    file: File,
    offset: TextSize,
) -> Option<Vec<TypeHierarchyItem>> {
    let found = Hierarchy::at(&snapshot.db, file, offset).filter(Hierarchy::is_type)?;
    Some(type_items(snapshot, file, vec![found]))
}

impl Node {
    pub(in crate::lsp) fn new(uri: Url, range: Range, data: Option<Value>) -> Result<Node> {
        let data = Data::deserialize(data.unwrap_or_default())
            .map_err(|_| Error::invalid_params("the item is not from this server"))?;
        Ok(Node { data, uri, start: range.start })
    }

    pub(in crate::lsp) fn origin(&self) -> Url {
        self.data.origin.clone()
    }

    fn find<'db>(&self, snapshot: &'db Snapshot) -> Option<Hierarchy<'db>> {
        let file = snapshot.db.file(&uri::to_path(&self.uri))?;
        Hierarchy::find(&snapshot.db, file, &self.data.key, snapshot.offset(file, self.start))
    }

    pub(in crate::lsp) fn supertypes(
        &self,
        snapshot: &Snapshot,
        origin: File,
    ) -> Option<Vec<TypeHierarchyItem>> {
        Some(type_items(snapshot, origin, self.find(snapshot)?.supertypes()))
    }

    pub(in crate::lsp) fn subtypes(
        &self,
        snapshot: &Snapshot,
        origin: File,
    ) -> Option<Vec<TypeHierarchyItem>> {
        Some(type_items(snapshot, origin, self.find(snapshot)?.subtypes()))
    }

    pub(in crate::lsp) fn incoming(
        &self,
        snapshot: &Snapshot,
        origin: File,
    ) -> Option<Vec<CallHierarchyIncomingCall>> {
        let calls =
            self.find(snapshot)?.callers().into_iter().filter_map(|Call { other, ranges }| {
                let from_ranges = in_caller(snapshot, other, ranges)?;
                Some(CallHierarchyIncomingCall {
                    from: call_item(snapshot, origin, other)?,
                    from_ranges,
                })
            });
        Some(calls.collect())
    }

    pub(in crate::lsp) fn outgoing(
        &self,
        snapshot: &Snapshot,
        origin: File,
    ) -> Option<Vec<CallHierarchyOutgoingCall>> {
        let caller = self.find(snapshot)?;
        let calls = caller.callees().into_iter().filter_map(|Call { other, ranges }| {
            let from_ranges = in_caller(snapshot, caller, ranges)?;
            Some(CallHierarchyOutgoingCall { to: call_item(snapshot, origin, other)?, from_ranges })
        });
        Some(calls.collect())
    }
}

fn in_caller(
    snapshot: &Snapshot,
    caller: Hierarchy<'_>,
    ranges: Vec<TextRange>,
) -> Option<Vec<Range>> {
    let lines = snapshot.lines(caller.entry()?.place.file);
    Some(ranges.into_iter().map(|range| lines.range(range)).collect())
}

fn call_item(snapshot: &Snapshot, origin: File, node: Hierarchy<'_>) -> Option<CallHierarchyItem> {
    let Entry { name, schema, key, kind, place, whole } = node.entry()?;
    let location = snapshot.location(place)?;
    Some(CallHierarchyItem {
        name,
        kind: symbol_kind(kind, snapshot.features.document_symbol_kinds.as_deref()),
        tags: None,
        detail: Some(schema),
        uri: location.uri,
        range: snapshot.range(place.file, whole),
        selection_range: location.range,
        data: Some(json!(Data { origin: snapshot.uri(origin)?, key })),
    })
}

fn type_items(
    snapshot: &Snapshot,
    origin: File,
    nodes: Vec<Hierarchy<'_>>,
) -> Vec<TypeHierarchyItem> {
    let items = nodes.into_iter().filter_map(|node| call_item(snapshot, origin, node));
    let convert =
        |CallHierarchyItem { name, kind, detail, uri, range, selection_range, data, .. }| {
            TypeHierarchyItem { name, kind, tags: None, detail, uri, range, selection_range, data }
        };
    items.map(convert).collect()
}
