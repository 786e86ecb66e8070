//! Reference paths and MIM elements, as lossless trees.
//!
//! The tree has the nesting of the notation and nothing more: a group holds a flat sequence of
//! terms, operators and groups, because an operator's target may lie outside the group that holds
//! the operator (`[a <=] [b <=] c`). Whether the sequence makes sense is for the walk to say.

mod ast;
mod kind;
mod lexer;
mod mistaken;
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
    mend: Option<Mend>,
}

/// What mends a mistake in the notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mend {
    /// This text in its place.
    Write(&'static str),
    /// The text cites a standard, and belongs in `source`.
    MoveToSource,
}

impl Path {
    /// Parses a reference path.
    pub fn parse(text: &str) -> Path {
        Path::read(text, false)
    }

    /// Parses a MIM element, where `PATH` is a keyword.
    pub fn parse_element(text: &str) -> Path {
        Path::read(text, true)
    }

    fn read(text: &str, is_element: bool) -> Path {
        let tokens = lexer::lex(text, is_element);
        let known = mistaken::find(text, &tokens, is_element);
        let path = parser::parse(tokens);
        match known {
            Some((error, mend)) => Path { error: Some(error), mend: Some(mend), ..path },
            None => path,
        }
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

    /// What mends [`Path::error`], if that is known.
    pub fn mend(&self) -> Option<Mend> {
        self.mend
    }
}
