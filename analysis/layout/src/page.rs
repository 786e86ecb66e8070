//! The graph of one page, with page references in place of the lines that leave it.

use std::collections::{BTreeMap, BTreeSet};

use crate::graph::{Edge, EdgeId, Graph, Node, NodeId, Shape, Stroke};

/// The far end of a cut line. A thick line and the line into a junction keep their stroke;
/// all other lines to one box share a reference.
type Arrival = (NodeId, Stroke);

/// A whole diagram and the page, from 0, of each node.
pub(crate) struct Book {
    graph: Graph,
    page_of: Vec<usize>,
    /// The nodes of each page, and the edges that start there.
    contents: Vec<(Vec<NodeId>, Vec<EdgeId>)>,
    /// The edges that are references even within a page.
    breaks: BTreeSet<EdgeId>,
    /// For each page, what is referred to on it and from which pages.
    arrivals: Vec<BTreeMap<Arrival, BTreeSet<usize>>>,
}

pub(crate) struct Page {
    pub(crate) graph: Graph,
    /// The edge of the whole diagram that each edge here shows, if it is not cut already.
    origins: Vec<Option<EdgeId>>,
}

impl Book {
    pub(crate) fn new(graph: Graph, page_of: Vec<usize>, breaks: BTreeSet<EdgeId>) -> Book {
        let count: usize = page_of.iter().max().map_or(1, |last| last + 1);
        let (contents, arrivals) = (vec![Default::default(); count], vec![BTreeMap::new(); count]);
        let mut book = Book { graph, page_of, contents, breaks, arrivals };
        book.page_of.iter().enumerate().for_each(|(node, &page)| book.contents[page].0.push(node));
        for (id, edge) in book.graph.edges.iter().enumerate() {
            let (from, to) = (book.page_of[edge.from], book.page_of[edge.to]);
            book.contents[from].1.push(id);
            if from != to || book.breaks.contains(&id) {
                let arrival: Arrival = book.arrival(edge);
                book.arrivals[to].entry(arrival).or_default().insert(from);
            }
        }
        book
    }

    pub(crate) fn page_count(&self) -> usize {
        self.arrivals.len()
    }

    fn arrival(&self, edge: &Edge) -> Arrival {
        let is_kept: bool =
            edge.stroke == Stroke::Thick || self.graph.nodes[edge.to].shape == Shape::Junction;
        (edge.to, if is_kept { edge.stroke } else { Stroke::Normal })
    }

    /// The page `index`, on which the edges `cuts` are references too. These are numbered last,
    /// so that no other page depends on them.
    pub(crate) fn page(&self, index: usize, cuts: &BTreeSet<EdgeId>) -> Page {
        let mut arrivals: Vec<(Arrival, BTreeSet<usize>)> =
            self.arrivals[index].clone().into_iter().collect();
        for arrival in cuts.iter().map(|&id| self.arrival(&self.graph.edges[id])) {
            match arrivals.iter_mut().find(|(known, _)| *known == arrival) {
                Some((_, pages)) => _ = pages.insert(index),
                None => arrivals.push((arrival, BTreeSet::from([index]))),
            }
        }

        let mut page = Page { graph: Graph::default(), origins: Vec::new() };
        let (nodes, edges) = &self.contents[index];
        let local: BTreeMap<NodeId, NodeId> = nodes
            .iter()
            .map(|&node| (node, page.graph.add(self.graph.nodes[node].clone())))
            .collect();
        let mut departures: BTreeMap<(NodeId, Arrival), NodeId> = BTreeMap::new();
        for &id in edges {
            let edge: &Edge = &self.graph.edges[id];
            let from: NodeId = local[&edge.from];
            let is_cut: bool = cuts.contains(&id) || self.breaks.contains(&id);
            if let Some(&to) = local.get(&edge.to).filter(|_| !is_cut) {
                page.add(Edge { from, to, ..edge.clone() }, Some(id));
                continue;
            }
            let (arrival, far): (Arrival, usize) = (self.arrival(edge), self.page_of[edge.to]);
            let number: usize = if far == index {
                arrivals.iter().take_while(|(known, _)| *known != arrival).count()
            } else {
                self.arrivals[far].range(..arrival).count()
            };
            let target: &Node = &self.graph.nodes[edge.to];
            let suffix: &str = if target.shape == Shape::Junction { " (continued)" } else { "" };
            let text: String = format!("{},{} {}{suffix}", far + 1, number + 1, target.name);
            let reference = Node { link: target.link, ..Node::new(Shape::PageReference, text) };
            let to: NodeId = if edge.is_branch {
                page.graph.add(reference)
            } else {
                *departures.entry((from, arrival)).or_insert_with(|| page.graph.add(reference))
            };
            page.add(Edge { from, to, ..edge.clone() }, None);
        }
        for (number, ((node, stroke), sources)) in arrivals.into_iter().enumerate() {
            let target: &Node = &self.graph.nodes[node];
            let is_junction: bool = target.shape == Shape::Junction;
            let name: Option<&str> = is_junction.then_some(&target.name);
            let from: NodeId = page.graph.add(arrival_box(index, number, &sources, name));
            let is_branch: bool = is_junction || stroke == Stroke::Thick;
            page.add(Edge { is_branch, ..Edge::line(from, local[&node], stroke) }, None);
        }
        page
    }
}

impl Page {
    /// Adds to `cuts` the edges of the whole diagram that `edges` show.
    pub(crate) fn cut(&self, edges: Vec<EdgeId>, cuts: &mut BTreeSet<EdgeId>) {
        let before: usize = cuts.len();
        cuts.extend(edges.into_iter().filter_map(|id| self.origins[id]));
        assert!(cuts.len() > before, "the line of a page reference is never routed");
    }

    fn add(&mut self, edge: Edge, origin: Option<EdgeId>) {
        self.graph.edges.push(edge);
        self.origins.push(origin);
    }
}

/// `page,number (source pages)`, followed by the name of the box whose lines go on here.
fn arrival_box(page: usize, number: usize, sources: &BTreeSet<usize>, name: Option<&str>) -> Node {
    let sources: Vec<String> = sources.iter().map(|source| (source + 1).to_string()).collect();
    let list: Vec<String> = sources.chunks(10).map(|chunk| chunk.join(", ")).collect();
    let name: String = name.map(|name| format!(" {name}")).unwrap_or_default();
    let text: String = format!("{},{} ({}){name}", page + 1, number + 1, list.join(",\n"));
    let lines: Vec<String> = text.lines().map(str::to_owned).collect();
    Node { lines, ..Node::new(Shape::PageReference, text) }
}
