//! Steps from the graph of a whole schema to the graph that is drawn.

use std::collections::{BTreeMap, VecDeque};

use crate::diagram::shapes;
use express_layout::graph::{Edge, EdgeId, Graph, NodeId, Shape, Stroke};

/// Keeps the lines of every box that is fewer than `depth` lines from `centre`.
/// Returns which boxes have kept them all.
pub(super) fn keep_around(
    graph: &mut Graph,
    centre: NodeId,
    depth: usize,
    is_plain_type: &[bool],
) -> Vec<bool> {
    let incident: Vec<Vec<EdgeId>> = graph.incidence();
    let is_junction = |node: NodeId| graph.nodes[node].shape == Shape::Junction;
    let mut is_kept: Vec<bool> = vec![false; graph.edges.len()];
    let mut is_complete: Vec<bool> = vec![false; graph.nodes.len()];
    let mut queue: VecDeque<(NodeId, usize)> = VecDeque::from([(centre, 0)]);
    while let Some((node, distance)) = queue.pop_front() {
        if distance >= depth || std::mem::replace(&mut is_complete[node], true) {
            continue;
        }
        // Junctions are passed in one direction only: a sibling is two steps away.
        let mut pending: Vec<(EdgeId, bool)> =
            incident[node].iter().map(|&id| (id, graph.edges[id].from == node)).collect();
        // Everything has a label: going back from such a type would bring in the whole schema.
        pending.retain(|&(_, is_forward)| is_forward || node == centre || !is_plain_type[node]);
        while let Some((id, is_forward)) = pending.pop() {
            is_kept[id] = true;
            let far: NodeId = if is_forward { graph.edges[id].to } else { graph.edges[id].from };
            if is_junction(far) {
                let onward =
                    incident[far].iter().filter(|&&id| (graph.edges[id].from == far) == is_forward);
                pending.extend(onward.map(|&id| (id, is_forward)));
            } else {
                queue.push_back((far, distance + 1));
            }
        }
    }
    let mut is_kept = is_kept.into_iter();
    graph.edges.retain(|_| is_kept.next() == Some(true));
    is_complete
}

/// Gives each box that refers to an imported item an inter-schema reference of its own, as
/// printed standards do, unless the item is `is_single`. Subtypes share the box of a supertype,
/// but not those that hang below another.
pub(super) fn repeat_references(graph: &mut Graph, is_single: &[bool]) {
    let mut copies: BTreeMap<(NodeId, NodeId), NodeId> = BTreeMap::new();
    let is_repeated: Vec<bool> = (graph.nodes.iter().enumerate())
        .map(|(id, node)| node.shape.is_reference() && is_single.get(id) != Some(&true))
        .collect();
    let mut hangs: Vec<bool> = vec![false; graph.nodes.len()];
    for edge in graph.edges.iter().filter(|edge| edge.stroke == Stroke::Thick) {
        hangs[edge.to] |= !is_repeated[edge.from];
    }
    for id in 0..graph.edges.len() {
        let Edge { from, to, stroke, is_branch, .. } = graph.edges[id];
        if stroke == Stroke::Thick {
            if is_repeated[from] && std::mem::replace(&mut hangs[to], true) {
                graph.edges[id].from = graph.add(graph.nodes[from].clone());
            }
        } else if is_repeated[to] && graph.nodes[from].shape != shapes::CONSTRAINT {
            let mut copy = || graph.add(graph.nodes[to].clone());
            let to =
                if is_branch { copy() } else { *copies.entry((from, to)).or_insert_with(copy) };
            graph.edges[id].to = to;
        }
    }
}

/// Drops the boxes without lines, except those that `stays` names.
pub(super) fn drop_unconnected(graph: Graph, stays: impl Fn(NodeId, Shape) -> bool) -> Graph {
    let incident: Vec<Vec<EdgeId>> = graph.incidence();
    let mut kept: Graph = Graph::default();
    let mut ids: Vec<NodeId> = Vec::new();
    for (id, node) in graph.nodes.into_iter().enumerate() {
        ids.push(kept.nodes.len());
        if !incident[id].is_empty() || stays(id, node.shape) {
            kept.add(node);
        }
    }
    let renumber = |edge: Edge| Edge { from: ids[edge.from], to: ids[edge.to], ..edge };
    kept.edges = graph.edges.into_iter().map(renumber).collect();
    kept
}
