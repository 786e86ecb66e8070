//! What a diagram shows: boxes and lines, with no positions.

pub type NodeId = usize;
pub type EdgeId = usize;
/// The caller's number for what a box or a label links to.
pub type LinkId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// With its text in the upper half.
    Halved,
    Solid,
    SolidBarRight,
    Dashed,
    DashedBarLeft,
    DashedBarRight,
    Ellipse,
    /// A rounded box inside a solid one.
    SolidReference,
    /// A rounded box inside a dashed one.
    DashedReference,
    PageReference,
    /// A point where a line forks. Its text is the mark: `1`, `&` or nothing.
    Junction,
    /// Text without a box.
    Note,
}

impl Shape {
    /// Whether the box stands in for something that is defined elsewhere.
    pub fn is_reference(self) -> bool {
        matches!(self, Shape::SolidReference | Shape::DashedReference | Shape::PageReference)
    }
}

#[derive(Clone, Debug)]
pub struct Node {
    pub shape: Shape,
    /// What a page reference to this node calls it.
    pub name: String,
    pub lines: Vec<String>,
    /// A second name, under the rounded box of a reference.
    pub alias: Option<String>,
    pub link: Option<LinkId>,
}

impl Node {
    pub fn new(shape: Shape, text: impl Into<String>) -> Node {
        let name: String = text.into();
        Node { shape, lines: vec![name.clone()], name, alias: None, link: None }
    }

    /// A fork in the lines that leave `owner`.
    pub fn junction(mark: &str, owner: &Node) -> Node {
        Node { name: owner.name.clone(), link: owner.link, ..Node::new(Shape::Junction, mark) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stroke {
    Normal,
    Dashed,
    Thick,
}

#[derive(Clone, Debug)]
pub struct Text {
    pub text: String,
    pub link: Option<LinkId>,
}

/// A line, with its circle at `to`.
#[derive(Clone, Debug)]
pub struct Edge {
    pub from: NodeId,
    pub to: NodeId,
    pub stroke: Stroke,
    /// Branches of one stroke leave their node as one line that forks.
    pub is_branch: bool,
    /// The label over the line or, on a branch, a list over its box.
    pub above: Vec<Text>,
    /// The labels under the line.
    pub below: Vec<Text>,
}

impl Edge {
    pub fn line(from: NodeId, to: NodeId, stroke: Stroke) -> Edge {
        Edge { from, to, stroke, is_branch: false, above: Vec::new(), below: Vec::new() }
    }

    pub fn branch(from: NodeId, to: NodeId, stroke: Stroke) -> Edge {
        Edge { is_branch: true, ..Edge::line(from, to, stroke) }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

impl Graph {
    pub fn add(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// Boxes, and lines with each name on them.
    pub fn element_count(&self) -> usize {
        let on_line = |edge: &Edge| (edge.above.len() + edge.below.len()).max(1);
        self.nodes.len() + self.edges.iter().map(on_line).sum::<usize>()
    }

    /// The edges that start or end at each node.
    pub fn incidence(&self) -> Vec<Vec<EdgeId>> {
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
