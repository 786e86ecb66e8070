//! What a diagram shows: boxes and lines, with no positions.

pub(super) type NodeId = usize;
pub(super) type EdgeId = usize;
/// An index into the declarations that a diagram links to.
pub(super) type LinkId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Schema,
    Entity,
    Simple,
    Defined,
    Select,
    Enumeration,
    Constraint,
    /// An inter-schema reference to an item that is USEd.
    Used,
    /// An inter-schema reference to any other item.
    Referenced,
    PageReference,
    /// A point where a line forks. Its text is the mark: `1`, `&` or nothing.
    Junction,
    /// Text without a box.
    Note,
}

impl Shape {
    /// Whether the box stands in for something that is defined elsewhere.
    pub(super) fn is_reference(self) -> bool {
        matches!(self, Shape::Used | Shape::Referenced | Shape::PageReference)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) shape: Shape,
    /// What a page reference to this node calls it.
    pub(super) name: String,
    pub(super) lines: Vec<String>,
    /// The name given with AS, in an inter-schema reference.
    pub(super) alias: Option<String>,
    pub(super) link: Option<LinkId>,
}

impl Node {
    pub(super) fn new(shape: Shape, text: impl Into<String>) -> Node {
        let name: String = text.into();
        Node { shape, lines: vec![name.clone()], name, alias: None, link: None }
    }

    /// A fork in the lines that leave `owner`.
    pub(super) fn junction(mark: &str, owner: &Node) -> Node {
        Node { name: owner.name.clone(), link: owner.link, ..Node::new(Shape::Junction, mark) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stroke {
    Normal,
    Dashed,
    Thick,
}

#[derive(Clone, Debug)]
pub(super) struct Text {
    pub(super) text: String,
    pub(super) link: Option<LinkId>,
}

/// A line, with its circle at `to`.
#[derive(Clone, Debug)]
pub(super) struct Edge {
    pub(super) from: NodeId,
    pub(super) to: NodeId,
    pub(super) stroke: Stroke,
    /// Branches of one stroke leave their node as one line that forks.
    pub(super) is_branch: bool,
    /// An attribute's label or, on a branch, the names that an interface lists.
    pub(super) above: Vec<Text>,
    /// The inverses of an attribute.
    pub(super) below: Vec<Text>,
}

impl Edge {
    pub(super) fn line(from: NodeId, to: NodeId, stroke: Stroke) -> Edge {
        Edge { from, to, stroke, is_branch: false, above: Vec::new(), below: Vec::new() }
    }

    pub(super) fn branch(from: NodeId, to: NodeId, stroke: Stroke) -> Edge {
        Edge { is_branch: true, ..Edge::line(from, to, stroke) }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
}

impl Graph {
    pub(super) fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Boxes, and lines with each name on them.
    pub(super) fn element_count(&self) -> usize {
        let on_line = |edge: &Edge| (edge.above.len() + edge.below.len()).max(1);
        self.nodes.len() + self.edges.iter().map(on_line).sum::<usize>()
    }

    /// The edges that start or end at each node.
    pub(super) fn incidence(&self) -> Vec<Vec<EdgeId>> {
        let mut incident: Vec<Vec<EdgeId>> = vec![Vec::new(); self.nodes.len()];
        for (id, edge) in self.edges.iter().enumerate() {
            incident[edge.from].push(id);
            if edge.to != edge.from {
                incident[edge.to].push(id);
            }
        }
        incident
    }
}
