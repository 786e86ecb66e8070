//! Small mappings against one pair of modules.

mod complete;
mod course;
mod entries;

use super::fixture::*;
