//! Finds orthogonal lines between placed boxes, by A* on the grid.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use crate::block::{Block, Stub};
use crate::figure::{End, Figure, Line, Point, Rect, point};
use crate::graph::{Edge, EdgeId, Graph, NodeId, Stroke};
use crate::grid::{Cell, Direction, Grid, PITCH, direction, step};

// Costs, in units of length.
const BEND: i32 = 40;
const CROSSING: i32 = 110;
const CROWDING: i32 = 8;
/// A line that crosses more than this is harder to follow than a page reference.
const MOST_CROSSINGS: usize = 5;
/// Only a box with hundreds of rows makes a larger page, which would take long to search.
const LARGEST_AREA: i64 = 10_000_000;

pub(crate) struct Routed {
    pub(crate) figure: Figure,
    pub(crate) cost: i32,
    /// The edges that found no good way, and are not in the figure.
    pub(crate) failed: Vec<EdgeId>,
}

/// A first move: from a point on a box or a line to the next cell.
#[derive(Clone, Copy)]
struct Start {
    from: Point,
    heading: Direction,
    cost: i32,
}

pub(crate) fn route(graph: &Graph, block: Block, edges: &[EdgeId]) -> Routed {
    let bounds: Rect = block.bounds();
    if edges.is_empty() || i64::from(bounds.width()) * i64::from(bounds.height()) > LARGEST_AREA {
        return Routed { figure: block.figure, cost: 0, failed: edges.to_vec() };
    }
    let mut grid: Grid = Grid::new(&block.figure, bounds);
    for stub in &block.stubs {
        grid.block(Rect::between(stub.origin, stub.tip));
    }
    let boxes: BTreeMap<NodeId, Rect> = block.figure.boxes.iter().copied().collect();
    let stubs: BTreeMap<EdgeId, Stub> = block.stubs.iter().map(|s| (s.edge, *s)).collect();
    let mut order: Vec<EdgeId> = edges.to_vec();
    order.sort_by_key(|id| {
        let edge: &Edge = &graph.edges[*id];
        let source = stubs.get(id).map(|stub| Rect::between(stub.tip, stub.tip));
        let (across, down) = source.unwrap_or_else(|| boxes[&edge.from]).gaps(boxes[&edge.to]);
        (edge.is_branch, across + down)
    });

    let mut routed = Routed { figure: block.figure, cost: 0, failed: Vec::new() };
    // The lines drawn so far for the branches of one node, from which the next may fork.
    let mut nets: BTreeMap<(NodeId, Stroke), Vec<Point>> = BTreeMap::new();
    for id in order {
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
        let Some((cost, cells)) = search(&grid, &starts, &ends, boxes[&edge.to]) else {
            routed.failed.push(id);
            continue;
        };
        let inner: &[Point] = &cells[1..cells.len() - 1];
        if inner.iter().filter(|&&at| cell(&grid, at).is_taken != [false; 2]).count()
            > MOST_CROSSINGS
        {
            routed.failed.push(id);
            continue;
        }
        if edge.is_branch {
            let net: &mut Vec<Point> = nets.entry((edge.from, edge.stroke)).or_default();
            net.extend(&inner[..inner.len() - 1]);
        }
        let points: Vec<Point> = corners(stub.map(|stub| stub.origin).into_iter().chain(cells));
        let line = Line { points, stroke: edge.stroke, end: End::Circle };
        grid.add_line(&line);
        routed.figure.lines.push(line);
        routed.cost += cost;
    }
    routed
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

/// The cheapest way from a start to one of the ports `ends` of `target`: its cost and every grid
/// point on it.
fn search(
    grid: &Grid,
    starts: &[Start],
    ends: &[Start],
    target: Rect,
) -> Option<(i32, Vec<Point>)> {
    // A state is a cell and the direction in which it was entered.
    const FIRST: u32 = u32::MAX;
    let goals: BTreeMap<usize, Start> = ends
        .iter()
        .filter_map(|&port| {
            Some((grid.index(step(port.from, port.heading))? * 4 + (port.heading + 2) % 4, port))
        })
        .collect();
    let mut costs: Vec<i32> = vec![0; grid.cells.len() * 4];
    let mut previous: Vec<u32> = vec![0; grid.cells.len() * 4];
    let mut queue: BinaryHeap<Reverse<(i32, i32, u32, u32)>> = BinaryHeap::new();
    let mut advance = |queue: &mut BinaryHeap<_>, start: Start, before: u32| {
        let at: Point = step(start.from, start.heading);
        let Some(index) = grid.index(at) else { return };
        let (cell, axis): (Cell, usize) = (grid.cells[index], start.heading % 2);
        if cell.is_blocked || cell.is_taken[axis] {
            return;
        }
        let cost: i32 = start.cost
            + PITCH
            + CROSSING * i32::from(cell.is_taken[1 - axis])
            + CROWDING * i32::from(cell.is_crowded[axis]);
        let state: usize = index * 4 + start.heading;
        if costs[state] == 0 || cost < costs[state] {
            costs[state] = cost;
            let (across, down) = Rect::between(at, at).gaps(target);
            let rest: i32 = across + down + if across > 0 && down > 0 { BEND } else { 0 };
            queue.push(Reverse((cost + rest, cost, state as u32, before)));
        }
    };
    starts.iter().for_each(|&start| advance(&mut queue, start, FIRST));

    let mut best: Option<(i32, usize)> = None;
    while let Some(Reverse((estimate, cost, state, before))) = queue.pop() {
        if goals.is_empty() || best.is_some_and(|(total, _)| total <= estimate) {
            break;
        }
        let state: usize = state as usize;
        if previous[state] != 0 {
            continue;
        }
        // Stored one higher, so that zero means unvisited.
        previous[state] = before.saturating_add(1);
        if let Some(port) = goals.get(&state) {
            let total: (i32, usize) = (cost + PITCH + port.cost, state);
            best = Some(best.map_or(total, |best| best.min(total)));
        }
        let (from, heading): (Point, Direction) = (grid.point(state / 4), state % 4);
        advance(&mut queue, Start { from, heading, cost }, state as u32);
        if grid.cells[state / 4].is_taken == [false; 2] {
            for heading in [(heading + 1) % 4, (heading + 3) % 4] {
                advance(&mut queue, Start { from, heading, cost: cost + BEND }, state as u32);
            }
        }
    }

    let (cost, mut state) = best?;
    let mut points: Vec<Point> = vec![goals[&state].from, grid.point(state / 4)];
    while previous[state] != FIRST {
        state = previous[state] as usize - 1;
        points.push(grid.point(state / 4));
    }
    points.push(step(grid.point(state / 4), (state + 2) % 4));
    points.reverse();
    Some((cost, points))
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
