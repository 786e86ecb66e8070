//! Shares the pieces of a large diagram among pages, and makes sure that each page holds its share.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::arrange::tree_sizes;
use crate::figure::Point;
use crate::graph::Graph;
use crate::page::Book;
use crate::shelves::{ROOM, fit};
use crate::split::Pieces;

/// How much of a page its trees can be expected to cover.
const PAGE_AREA: i64 = ROOM.x as i64 * ROOM.y as i64 * 4 / 5;
/// How many pieces are considered for the next place on a page, with lines to it and without.
const LOOKAHEAD: usize = 300;
/// How many of those are tried.
const MOST_TRIES: usize = 20;
/// What a piece that turns out too large may take of a page, one try after another.
const PERCENTS: [i32; 5] = [100, 90, 78, 64, 48];

pub(crate) fn paginate(graph: &Graph) -> Book {
    let (pieces, piece_of, sizes) = measured_pieces(graph);
    let mut neighbours: Vec<Vec<usize>> = vec![Vec::new(); sizes.len()];
    for edge in &pieces.graph.edges {
        neighbours[piece_of[edge.from]].push(piece_of[edge.to]);
        neighbours[piece_of[edge.to]].push(piece_of[edge.from]);
    }
    let mut pages: Vec<Vec<usize>> = Vec::new();
    let mut left: BTreeSet<usize> = (0..sizes.len()).collect();
    // Pieces on one page can join in ways that they do not alone, so the pages are measured too.
    loop {
        pages.extend(fill_pages(std::mem::take(&mut left), &sizes, &neighbours));
        let mut page_of: Vec<usize> = vec![0; sizes.len()];
        for (page, members) in pages.iter().enumerate() {
            members.iter().for_each(|&piece| page_of[piece] = page);
        }
        let page_of: Vec<usize> = piece_of.iter().map(|&piece| page_of[piece]).collect();
        let book: Book = Book::new(pieces.graph.clone(), page_of, pieces.breaks.clone());
        for (page, members) in pages.iter_mut().enumerate() {
            if members.len() > 1 && !fit(&tree_sizes(&book, page)) {
                left.extend(members.split_off(members.len() - members.len().div_ceil(4)));
            }
        }
        if left.is_empty() {
            return book;
        }
    }
}

/// The pieces, the piece of each node, and the trees that each piece has on a page of its own.
fn measured_pieces(graph: &Graph) -> (Pieces, Vec<usize>, Vec<Vec<Point>>) {
    let mut percents: Vec<i32> = vec![PERCENTS[0]; graph.nodes.len()];
    let mut smaller = PERCENTS[1..].iter();
    loop {
        let pieces: Pieces = Pieces::new(graph, &percents);
        let piece_of: Vec<usize> = pieces.numbers();
        let book: Book = Book::new(pieces.graph.clone(), piece_of.clone(), pieces.breaks.clone());
        let sizes: Vec<Vec<Point>> =
            (0..book.page_count()).map(|it| tree_sizes(&book, it)).collect();
        let fits: Vec<bool> = sizes.iter().map(|trees| fit(trees)).collect();
        let Some(&percent) = smaller.next().filter(|_| fits.contains(&false)) else {
            return (pieces, piece_of, sizes);
        };
        // The trunk that goes on in a piece starts at a node outside it.
        for edge in
            pieces.graph.edges.iter().zip(&graph.edges).filter(|it| !fits[piece_of[it.0.from]])
        {
            percents[edge.1.from] = percent;
        }
    }
}

/// Starts each page with the first piece left, then adds those with most lines to the page.
fn fill_pages(
    mut left: BTreeSet<usize>,
    sizes: &[Vec<Point>],
    neighbours: &[Vec<usize>],
) -> Vec<Vec<usize>> {
    let area = |piece: usize| -> i64 {
        sizes[piece].iter().map(|it| i64::from(it.x) * i64::from(it.y)).sum()
    };
    let mut area_left: i64 = left.iter().map(|&piece| area(piece)).sum();
    let mut pages: Vec<Vec<usize>> = Vec::new();
    while let Some(&first) = left.first() {
        // An even share, so that the last page is not nearly empty.
        let share: i64 = area_left / (area_left / PAGE_AREA + 1) * 11 / 10;
        let (mut members, mut trees): (Vec<usize>, Vec<Point>) = (Vec::new(), Vec::new());
        let mut ties: BTreeMap<usize, usize> = BTreeMap::new();
        let (mut used, mut next): (i64, Option<usize>) = (0, Some(first));
        while let Some(piece) = next {
            left.remove(&piece);
            members.push(piece);
            trees.extend(&sizes[piece]);
            used += area(piece);
            neighbours[piece].iter().for_each(|&other| *ties.entry(other).or_default() += 1);
            ties.retain(|other, _| left.contains(other));
            let tied = ties.iter().map(|(&other, &count)| (Reverse(count), other)).take(LOOKAHEAD);
            let loose = left.iter().filter(|it| !ties.contains_key(it)).map(|&it| (Reverse(0), it));
            let mut candidates: Vec<(Reverse<usize>, usize)> =
                tied.chain(loose.take(LOOKAHEAD)).collect();
            candidates
                .retain(|&(_, other)| used < share && used + area(other) <= PAGE_AREA * 9 / 8);
            candidates.sort_unstable();
            let mut best = candidates.into_iter().take(MOST_TRIES).map(|(_, other)| other);
            next = best.find(|&other| fit(&[&trees[..], &sizes[other]].concat()));
        }
        area_left -= used;
        pages.push(members);
    }
    pages
}
