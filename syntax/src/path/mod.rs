//! Reference paths and MIM elements, as lossless trees.
//!
//! The tree has the nesting of the notation and nothing more: a group holds a flat sequence of
//! terms, operators and groups, because an operator's target may lie outside the group that holds
//! the operator (`[a <=] [b <=] c`). Whether the sequence makes sense is for the walk to say.

mod ast;
mod kind;
mod lexer;
mod parser;
#[cfg(test)]
mod tests;

use rowan::{GreenNode, TextRange};

pub use ast::{
    Group, GroupKind, Keyword, Literal, Operator, OperatorKind, Step, Template, TemplateKind, Term,
};
pub use kind::{PathKind, PathLanguage, PathNode, PathToken};

/// How deep groups may nest. Published paths stay under ten.
pub const MAX_GROUP_DEPTH: usize = 100;

/// A mistake in the notation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PathError {
    pub range: TextRange,
    pub message: String,
}

/// A parsed path or MIM element. The tree prints back to the text it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path {
    green: GreenNode,
    error: Option<PathError>,
}

impl Path {
    /// Parses a reference path.
    pub fn parse(text: &str) -> Path {
        parser::parse(lexer::lex(text, false))
    }

    /// Parses a MIM element, where `PATH` is a keyword.
    pub fn parse_element(text: &str) -> Path {
        parser::parse(lexer::lex(text, true))
    }

    pub fn syntax(&self) -> PathNode {
        PathNode::new_root(self.green.clone())
    }

    pub fn steps(&self) -> Vec<Step> {
        ast::steps(&self.syntax())
    }

    /// The first mistake. A lost bracket or quote shifts all that follows, so later ones are noise.
    pub fn error(&self) -> Option<&PathError> {
        self.error.as_ref()
    }
}
