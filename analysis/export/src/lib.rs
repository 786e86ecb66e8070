//! What is derived from a checked schema.

pub mod diagram;
mod longform;

pub use longform::{LongForm, LongFormOptions, long_form, long_form_items, schemas_reached};
