//! Finds orthogonal lines between placed boxes.

use std::collections::{BTreeMap, BTreeSet};

use crate::block::{Block, Stub};
use crate::figure::{End, Figure, Line, Point, Rect, point};
use crate::graph::{Edge, EdgeId, Graph, NodeId, Shape, Stroke};
use crate::grid::{Cell, Direction, Grid, PITCH, direction, step};
use crate::search::{BEND, CROSSING, Search, Start};

/// A line that crosses more than this is harder to follow than a page reference.
const MOST_CROSSINGS: usize = 2;
/// A page may have one crossing, and one more for so many of its lines.
const LINES_FOR_A_CROSSING: usize = 16;
/// What the detours and bends of a line may cost, besides the crossings that it is allowed.
const MOST_DETOUR: i32 = 700;
/// The same, where the box at its end has a reference already.
const MOST_NEEDLESS_DETOUR: i32 = 250;
/// What giving up on a line costs, in units of line length.
const FAILURE: i32 = 1500;

pub(crate) struct Routed {
    pub(crate) figure: Figure,
    pub(crate) cost: i32,
    /// The edges that found no good way, and are not in the figure.
    pub(crate) failed: Vec<EdgeId>,
    /// How much work it was.
    pub(crate) steps: usize,
}

/// Gives up as soon as the cost is over `bound`.
pub(crate) fn route(graph: &Graph, block: Block, edges: &[EdgeId], bound: i32) -> Routed {
    let bounds: Rect = block.bounds();
    if edges.is_empty() {
        return Routed { figure: block.figure, cost: 0, failed: Vec::new(), steps: 0 };
    }
    let mut grid: Grid = Grid::new(&block.figure, bounds);
    for stub in &block.stubs {
        grid.block(Rect::between(stub.origin, stub.tip));
    }
    let boxes: BTreeMap<NodeId, Rect> = block.figure.boxes.iter().copied().collect();
    let stubs: BTreeMap<EdgeId, Stub> = block.stubs.iter().map(|s| (s.edge, *s)).collect();
    let distance = |id: EdgeId| {
        let edge: &Edge = &graph.edges[id];
        let source = stubs.get(&id).map(|stub| Rect::between(stub.tip, stub.tip));
        let (across, down) = source.unwrap_or_else(|| boxes[&edge.from]).gaps(boxes[&edge.to]);
        across + down
    };
    let mut order: Vec<EdgeId> = edges.to_vec();
    order.sort_by_key(|&id| (graph.edges[id].is_branch, distance(id)));

    let mut search: Search = Search::new(&grid);
    let mut routed = Routed { figure: block.figure, cost: 0, failed: Vec::new(), steps: 0 };
    // The lines drawn so far for the branches of one node, from which the next may fork.
    let mut nets: BTreeMap<(NodeId, Stroke), Vec<Point>> = BTreeMap::new();
    let arrivals =
        graph.edges.iter().filter(|it| graph.nodes[it.from].shape == Shape::PageReference);
    let referred: BTreeSet<NodeId> =
        arrivals.filter(|it| it.stroke == Stroke::Normal).map(|it| it.to).collect();
    let mut crossings_left: usize = 1 + graph.edges.len() / LINES_FOR_A_CROSSING;
    for id in order {
        if routed.cost > bound {
            break;
        }
        let edge: &Edge = &graph.edges[id];
        let net: Option<&Vec<Point>> =
            nets.get(&(edge.from, edge.stroke)).filter(|_| edge.is_branch);
        let stub: Option<&Stub> = stubs.get(&id).filter(|_| net.is_none());
        let starts: Vec<Start> = match (net, stub) {
            (Some(net), _) => forks(&grid, net),
            (None, Some(stub)) => turns(stub),
            (None, None) => ports(&grid, boxes[&edge.from]),
        };
        let mut ends: Vec<Start> = ports(&grid, boxes[&edge.to]);
        if let Some(stub) = stub.filter(|_| edge.from == edge.to) {
            // A loop back to the side that it left would look like a box around its label.
            ends.retain(|port| port.heading != direction(stub.origin, stub.tip));
        }
        let detour: i32 =
            if referred.contains(&edge.to) { MOST_NEEDLESS_DETOUR } else { MOST_DETOUR };
        let allowed: usize = crossings_left.min(MOST_CROSSINGS);
        let limit: i32 = distance(id) + allowed as i32 * CROSSING + detour;
        let way = search.run(&grid, &starts, &ends, boxes[&edge.to], limit);
        let Some((cost, cells)) = way.filter(|(_, cells)| crossings(&grid, cells) <= allowed)
        else {
            routed.failed.push(id);
            routed.cost += FAILURE;
            continue;
        };
        crossings_left -= crossings(&grid, &cells);
        if edge.is_branch {
            let net: &mut Vec<Point> = nets.entry((edge.from, edge.stroke)).or_default();
            net.extend(&cells[1..cells.len() - 2]);
        }
        let points: Vec<Point> = corners(stub.map(|stub| stub.origin).into_iter().chain(cells));
        let line = Line { points, stroke: edge.stroke, end: End::Circle };
        grid.add_line(&line);
        routed.figure.lines.push(line);
        routed.cost += cost;
    }
    Routed { steps: search.steps + grid.cells.len(), ..routed }
}

fn crossings(grid: &Grid, cells: &[Point]) -> usize {
    cells[1..cells.len() - 1].iter().filter(|&&at| cell(grid, at).is_taken != [false; 2]).count()
}

fn cell(grid: &Grid, at: Point) -> Cell {
    grid.index(at).map_or(Cell { is_blocked: true, ..Cell::default() }, |index| grid.cells[index])
}

fn turns(stub: &Stub) -> Vec<Start> {
    let ahead: Direction = direction(stub.origin, stub.tip);
    [(ahead, 0), ((ahead + 1) % 4, BEND), ((ahead + 3) % 4, BEND)]
        .map(|(heading, cost)| Start { from: stub.tip, heading, cost })
        .to_vec()
}

/// Only plain stretches fork, so that a fork never looks like a crossing.
fn forks(grid: &Grid, net: &[Point]) -> Vec<Start> {
    let plain = net.iter().filter(|&&at| {
        let cell: Cell = cell(grid, at);
        cell.lines == 1 && cell.is_taken != [true; 2] && !cell.is_blocked
    });
    plain.flat_map(|&from| (0..4).map(move |heading| Start { from, heading, cost: BEND })).collect()
}

/// The free grid points on the sides of a box. Those near the middle of a side cost least.
fn ports(grid: &Grid, area: Rect) -> Vec<Start> {
    let Rect { left, top, right, bottom } = area;
    let inner = |low: i32, high: i32| {
        (low + PITCH..high).step_by(PITCH as usize).map(move |at| {
            let is_by_corner: bool = at == low + PITCH || at == high - PITCH;
            (at, (2 * at - low - high).abs() / 40 + if is_by_corner { 2 * PITCH } else { 0 })
        })
    };
    let start = |from: Point, heading: Direction, cost: i32| Start { from, heading, cost };
    let sides = inner(top, bottom)
        .flat_map(|(y, cost)| [start(point(right, y), 0, cost), start(point(left, y), 2, cost)]);
    let ends = inner(left, right)
        .flat_map(|(x, cost)| [start(point(x, bottom), 1, cost), start(point(x, top), 3, cost)]);
    let is_free = |port: &Start| {
        let outside: Cell = cell(grid, step(port.from, port.heading));
        !outside.is_blocked && outside.is_taken == [false; 2]
    };
    sides.chain(ends).filter(is_free).collect()
}

fn corners(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for next in points {
        if let [.., before, last] = *corners
            && direction(before, last) == direction(last, next)
        {
            corners.pop();
        }
        corners.push(next);
    }
    corners
}
