//! The cheapest way for one line, by A* on the grid.

use std::collections::BTreeMap;

use crate::figure::{Point, Rect};
use crate::grid::{Cell, Direction, Grid, PITCH, step};

// Costs, in units of length.
pub(crate) const BEND: i32 = 40;
pub(crate) const CROSSING: i32 = 300;
const CROWDING: i32 = 8;

/// Estimates that differ by less than this are taken in any order.
const BUCKET: i32 = 4;
const FIRST: u32 = u32::MAX;

/// A first move: from a point on a box or a line to the next cell.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    pub(crate) from: Point,
    pub(crate) heading: Direction,
    pub(crate) cost: i32,
}

/// A cell, and the direction in which it was entered.
#[derive(Clone, Copy, Default)]
struct State {
    /// The search that the rest is of.
    round: u16,
    cost: u16,
    previous: u32,
}

/// Keeps its memory from one line to the next.
pub(crate) struct Search {
    states: Vec<State>,
    /// The states to visit with their costs, by estimate.
    queue: Vec<Vec<(u32, u16)>>,
    round: u16,
    /// How many states have been visited, in all rounds.
    pub(crate) steps: usize,
}

impl Search {
    pub(crate) fn new(grid: &Grid) -> Search {
        let states: Vec<State> = vec![State::default(); grid.cells.len() * 4];
        Search { states, queue: Vec::new(), round: 0, steps: 0 }
    }

    /// The way from a start to one of the ports `ends` of `target`, if one costs less than `limit`:
    /// its cost and every grid point on it.
    pub(crate) fn run(
        &mut self,
        grid: &Grid,
        starts: &[Start],
        ends: &[Start],
        target: Rect,
        limit: i32,
    ) -> Option<(i32, Vec<Point>)> {
        let goal = |&port: &Start| {
            Some((grid.index(step(port.from, port.heading))? * 4 + (port.heading + 2) % 4, port))
        };
        let goals: BTreeMap<usize, Start> = ends.iter().filter_map(goal).collect();
        let mut limit: i32 = limit.min(u16::MAX.into()) * i32::from(!goals.is_empty());
        self.round += 1;
        self.queue.iter_mut().for_each(Vec::clear);
        self.queue.resize(self.queue.len().max((limit.max(0) / BUCKET) as usize + 1), Vec::new());
        starts.iter().for_each(|&start| self.advance(grid, start, FIRST, target, 0..limit));

        let mut best: Option<usize> = None;
        let mut estimate: i32 = 0;
        while estimate < limit {
            let Some((state, cost)) = self.queue[(estimate / BUCKET) as usize].pop() else {
                estimate += BUCKET;
                continue;
            };
            if self.states[state as usize].cost != cost {
                continue;
            }
            self.steps += 1;
            let (index, heading, cost) = (state as usize / 4, state as usize % 4, i32::from(cost));
            let from: Point = grid.point(index);
            if Rect::between(from, from)
                .gaps(target)
                .0
                .max(Rect::between(from, from).gaps(target).1)
                <= PITCH
                && let Some(port) = goals.get(&(state as usize))
                && cost + PITCH + port.cost < limit
            {
                (best, limit) = (Some(state as usize), cost + PITCH + port.cost);
            }
            if grid.cells[index].is_taken == [false; 2] {
                for heading in [(heading + 1) % 4, (heading + 3) % 4] {
                    let turn = Start { from, heading, cost: cost + BEND };
                    self.advance(grid, turn, state, target, estimate..limit);
                }
            }
            self.advance(grid, Start { from, heading, cost }, state, target, estimate..limit);
        }
        best.map(|state| (limit, self.way(grid, state, goals[&state].from)))
    }

    fn advance(
        &mut self,
        grid: &Grid,
        start: Start,
        previous: u32,
        target: Rect,
        open: std::ops::Range<i32>,
    ) {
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
        let state: &mut State = &mut self.states[index * 4 + start.heading];
        if state.round == self.round && i32::from(state.cost) <= cost {
            return;
        }
        let estimate: i32 = cost + least_cost(at, start.heading, target);
        if estimate < open.end {
            *state = State { round: self.round, cost: cost as u16, previous };
            let bucket: usize = (estimate.max(open.start) / BUCKET) as usize;
            self.queue[bucket].push(((index * 4 + start.heading) as u32, cost as u16));
        }
    }

    fn way(&self, grid: &Grid, mut state: usize, end: Point) -> Vec<Point> {
        let mut points: Vec<Point> = vec![end, grid.point(state / 4)];
        while self.states[state].previous != FIRST {
            state = self.states[state].previous as usize;
            points.push(grid.point(state / 4));
        }
        points.push(step(grid.point(state / 4), (state + 2) % 4));
        points.reverse();
        points
    }
}

/// The length and the bends that no way from here to `target` can do without.
fn least_cost(at: Point, heading: Direction, target: Rect) -> i32 {
    let towards =
        [target.left - at.x, target.top - at.y, at.x - target.right, at.y - target.bottom];
    let towards: [i32; 4] = towards.map(|distance| distance.max(0));
    let is_aside: bool = towards[(heading + 1) % 4] + towards[(heading + 3) % 4] > 0;
    let bends: i32 = if towards[(heading + 2) % 4] > 0 { 2 } else { i32::from(is_aside) };
    towards.iter().sum::<i32>() + BEND * bends
}
