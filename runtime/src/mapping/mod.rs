//! Runs a module's mapping on a population, and gives the ARM objects in it.
//!
//! A [`Plan`] is the mapping as plain data, with its names matched to one model. A [`Mapper`]
//! carries sets of values along its routes.

mod access;
mod objects;
mod plan;
mod run;

pub use objects::{ArmObject, Irregularity, Mapped};
pub use plan::{
    Action, ArmAttribute, ArmEntity, ArmId, Comparand, Multiplicity, Op, OpId, Pick, Plan, Reach,
    Relation, Route, RouteId, Supply,
};
pub use run::{Mapper, Trace};
