//! The constants of the ranking. They say how to weigh evidence; the evidence is the workspace's.
//!
//! `docs/running-mappings.md` says on what they were tuned and measured.

/// Casts, as costs. A first step down to a subtype, which the instance need not be.
pub(crate) const SUBTYPE: f32 = 2.0;
pub(crate) const FURTHER_SUBTYPE: f32 = 0.3;
pub(crate) const SELECT: f32 = 0.3;
/// Up again from such a subtype, to another of its supertypes.
pub(crate) const OTHER_SUPERTYPE: f32 = 4.0;

/// What a path teaches. The inside of a condition, or the path of an entity, beside that of an attribute.
pub(crate) const ASIDE: f32 = 0.4;
/// The power to which the number of equal paths is raised.
pub(crate) const REPETITION: f32 = 0.6;
/// A path read from its end.
pub(crate) const MIRRORED: f32 = 0.3;

/// The appeal of a hop, where that of a forward one that nobody takes is 1.
pub(crate) const BACKWARD: f32 = 0.5;
pub(crate) const EACH_USE: f32 = 2.0;
/// The appeal of taking no hop, so that the only way on is not for that a likely one.
pub(crate) const STAYING: f32 = 3.0;
pub(crate) const TURNING_BACK: f32 = 0.05;

/// Costs on top of the probabilities.
pub(crate) const HOP: f32 = 0.3;
pub(crate) const REPEATED_HOP: f32 = 1.0;

/// How many observations it takes to outweigh the more general estimate.
pub(crate) const DOUBT_AT_START: f32 = 3.0;
pub(crate) const DOUBT_ON_THE_WAY: f32 = 12.0;
pub(crate) const DOUBT_AT_END: f32 = 5.0;

/// The chance that a route nobody takes reaches the goal, or one of its family.
pub(crate) const BEING_THE_GOAL: f32 = 0.05;
pub(crate) const BEING_OF_ITS_FAMILY: f32 = 0.3;
/// How much each of those counts at the end, and the cast to the goal.
pub(crate) const GOAL: f32 = 0.3;
pub(crate) const FAMILY: f32 = 0.7;
pub(crate) const LAST_CAST: f32 = 0.7;

/// How like an end another entity is: as a relative, for each supertype that either lacks, and
/// at most again for the words that their names share.
pub(crate) const RELATIVE: f32 = 0.15;
pub(crate) const LACKING_SUPERTYPE: f32 = 0.6;
pub(crate) const FOREIGN_SUPERTYPE: f32 = 0.4;
pub(crate) const SHARED_WORDS: f32 = 4.0;
/// For each end of a precedent that is cut off.
pub(crate) const PART_OF_A_PATH: f32 = 0.15;

/// The powers to which the likelihood is raised, and the worth of the likeliest route in precedents.
pub(crate) const LIKELIHOOD_WITH_PRECEDENT: f32 = 0.15;
pub(crate) const LIKELIHOOD_ALONE: f32 = 0.8;
pub(crate) const LIKELIEST: f32 = 0.1;
/// The share of the path that follows no attribute, where the goal is a wider name for the start.
pub(crate) const SAME_INSTANCE: f32 = 0.4;
