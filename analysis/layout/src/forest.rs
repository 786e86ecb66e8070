//! Decides which lines hold boxes together in a tree, and which are left to the router.

use petgraph::unionfind::UnionFind;

use crate::graph::{Edge, EdgeId, Graph, NodeId, Shape, Stroke};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A branch whose target hangs below its source.
    Child,
    /// A straight line between a box and a leaf: a box beside it that has no other neighbour.
    Row {
        leaf: NodeId,
    },
    Routed,
}

pub(crate) struct Forest {
    pub(crate) roles: Vec<Role>,
    pub(crate) incident: Vec<Vec<EdgeId>>,
    /// The box that each child or leaf is attached to.
    pub(crate) parents: Vec<Option<NodeId>>,
}

impl Forest {
    pub(crate) fn new(graph: &Graph) -> Forest {
        let mut forest = Forest {
            roles: vec![Role::Routed; graph.edges.len()],
            incident: graph.incidence(),
            parents: vec![None; graph.nodes.len()],
        };
        forest.choose_children(graph);
        forest.choose_leaves(graph);
        forest
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = NodeId> {
        (0..self.parents.len()).filter(|&node| self.parents[node].is_none())
    }

    pub(crate) fn routed(&self) -> impl Iterator<Item = EdgeId> {
        (0..self.roles.len()).filter(|&id| self.roles[id] == Role::Routed)
    }

    /// The leaf of each row beside `node`.
    pub(crate) fn leaves(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.incident[node].iter().filter_map(|&id| match self.roles[id] {
            Role::Row { leaf } => Some(leaf),
            _ => None,
        })
    }

    pub(crate) fn is_leaf(&self, node: NodeId) -> bool {
        self.leaves(node).any(|leaf| leaf == node)
    }

    fn choose_children(&mut self, graph: &Graph) {
        let mut incoming: Vec<usize> = vec![0; graph.nodes.len()];
        graph.edges.iter().for_each(|edge| incoming[edge.to] += 1);
        // The lowest rank wins a box that could hang below several.
        let rank = |edge: &Edge| -> Option<u8> {
            match edge.stroke {
                _ if !edge.is_branch => None,
                _ if graph.nodes[edge.to].shape == Shape::Junction => Some(0),
                Stroke::Thick if graph.nodes[edge.from].shape == Shape::Junction => Some(1),
                Stroke::Thick if !graph.nodes[edge.from].shape.is_reference() => Some(2),
                Stroke::Thick => Some(3),
                _ => (incoming[edge.to] == 1).then_some(4),
            }
        };
        let mut candidates: Vec<(u8, EdgeId)> =
            graph.edges.iter().enumerate().filter_map(|(id, e)| Some((rank(e)?, id))).collect();
        candidates.sort_unstable();
        let mut trees: UnionFind<NodeId> = UnionFind::new(graph.nodes.len());
        for (_, id) in candidates {
            let Edge { from, to, .. } = graph.edges[id];
            if self.parents[to].is_none() && trees.union(from, to) {
                self.parents[to] = Some(from);
                self.roles[id] = Role::Child;
            }
        }
    }

    fn choose_leaves(&mut self, graph: &Graph) {
        for leaf in 0..graph.nodes.len() {
            let ids: &[EdgeId] = &self.incident[leaf];
            let Some(first) = ids.first().map(|&id| &graph.edges[id]) else { continue };
            let shape: Shape = graph.nodes[leaf].shape;
            let is_target: bool = ids
                .iter()
                .map(|&id| &graph.edges[id])
                .all(|edge| edge.from == first.from && edge.from != leaf && !edge.is_branch);
            let is_source: bool = ids.len() == 1
                && first.to != leaf
                && first.above.is_empty()
                && (shape.is_reference() || shape == Shape::Ellipse);
            let is_free: bool = ids.iter().all(|&id| self.roles[id] == Role::Routed);
            if is_free && (is_target || is_source) {
                self.parents[leaf] = Some(if is_target { first.from } else { first.to });
                ids.iter().for_each(|&id| self.roles[id] = Role::Row { leaf });
            }
        }
    }
}
