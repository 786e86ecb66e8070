//! Runs a compiled EXPRESS schema on ISO 10303-21 data.
//!
//! An [`Exchange`] is a file read without a schema, and a [`Model`] is a schema as plain data. A
//! [`Population`] joins the two, an [`Evaluator`] computes on it, and [`validate`] runs every rule.
//! No result depends on the number of threads.

mod eval;
pub mod exchange;
mod finding;
pub mod limits;
pub mod mapping;
pub mod model;
mod population;
mod validate;
mod value;

pub use eval::{Evaluator, Stop};
pub use exchange::{Exchange, Instance};
pub use finding::{DataCode, DataFinding, Reason};
pub use model::Model;
pub use population::{Population, Usage};
pub use validate::{RuleTally, Validation, ValidationOptions, validate};
pub use value::{Collection, Logical, Value};
