//! Proposes reference paths between two names of a MIM.
//!
//! A `Network` is the MIM as a graph, and `Habits` are what the workspace's mappings do on it. Both
//! are queries. [`propose`] ranks routes by two kinds of evidence, the precedents between like ends
//! and the likelihood of each hop after those before it, and spells the best as in print.

mod casts;
mod elements;
mod habits;
mod journeys;
mod likelihood;
mod network;
mod obstacles;
mod precedents;
mod proposal;
mod spelling;
mod weights;

pub use elements::{likely_elements, nearest_names};
pub use obstacles::{Obstacle, missing_extensions, obstacles};
pub use proposal::{Goal, PLACEHOLDER, Proposal, UsualCondition, propose};
