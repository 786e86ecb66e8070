//! Typed views of the tree.

use rowan::{NodeOrToken, TextRange};

use super::{PathKind, PathNode, PathToken};

/// One element of a sequence.
#[derive(Clone, Debug)]
pub enum Step {
    Term(Term),
    Operator(Operator),
    Literal(Literal),
    Group(Group),
    Template(Template),
    Keyword(Keyword, TextRange),
    /// Text that is not notation.
    Error(TextRange),
}

impl Step {
    pub fn range(&self) -> TextRange {
        match self {
            Step::Term(term) => term.range,
            Step::Operator(operator) => operator.range,
            Step::Literal(literal) => literal.token().text_range(),
            Step::Group(group) => group.range,
            Step::Template(template) => template.range,
            Step::Keyword(_, range) | Step::Error(range) => *range,
        }
    }
}

/// `name`, `name.attribute` or a link to either, with any indexes.
#[derive(Clone, Debug)]
pub struct Term {
    pub range: TextRange,
    /// The schema that a link names.
    pub schema: Option<PathToken>,
    pub name: PathToken,
    pub attribute: Option<PathToken>,
    pub indexes: Vec<PathToken>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator {
    pub kind: OperatorKind,
    pub range: TextRange,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum OperatorKind {
    RefersTo,
    ReferredBy,
    SubtypeOf,
    SupertypeOf,
    ExtendedBy,
    Extends,
    Equals,
    NotEquals,
    Compares,
}

impl OperatorKind {
    pub fn symbol(self) -> &'static str {
        match self {
            OperatorKind::RefersTo => "->",
            OperatorKind::ReferredBy => "<-",
            OperatorKind::SubtypeOf => "<=",
            OperatorKind::SupertypeOf => "=>",
            OperatorKind::ExtendedBy => "*>",
            OperatorKind::Extends => "<*",
            OperatorKind::Equals => "=",
            OperatorKind::NotEquals => "!=",
            OperatorKind::Compares => ">=",
        }
    }
}

/// A value. A bare `TRUE` or enumeration item is a [`Term`]: only the walk can tell it from a type.
#[derive(Clone, Debug)]
pub enum Literal {
    String(PathToken),
    Number(PathToken),
    /// `.TRUE.` or `.item.`
    Item(PathToken),
}

impl Literal {
    pub fn token(&self) -> &PathToken {
        match self {
            Literal::String(token) | Literal::Number(token) | Literal::Item(token) => token,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Group {
    pub kind: GroupKind,
    pub range: TextRange,
    /// The `#1:` labels before it.
    pub labels: Vec<PathToken>,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GroupKind {
    /// `( )`, or what follows a label.
    Alternative,
    /// `[ ]`
    Required,
    /// `< >`
    AtLeastOne,
    /// `{ }`
    Constraint,
    /// `!{ }`
    Negated,
    /// `*{ }`, `{ }*` or `* *`
    Tree,
    /// `| |` or `|| ||`
    Supertype,
}

/// `/SUBTYPE(X)/`, `/SUPERTYPE(X)/` or `/MAPPING_OF(X)/`, where `X` is an ARM name.
#[derive(Clone, Debug)]
pub struct Template {
    pub kind: TemplateKind,
    pub range: TextRange,
    pub argument: Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TemplateKind {
    Subtype,
    Supertype,
    MappingOf,
}

impl TemplateKind {
    pub(super) fn of(word: &str) -> Option<TemplateKind> {
        match word.to_ascii_uppercase().as_str() {
            "SUBTYPE" => Some(TemplateKind::Subtype),
            "SUPERTYPE" => Some(TemplateKind::Supertype),
            "MAPPING_OF" => Some(TemplateKind::MappingOf),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Path,
    IdenticalMapping,
    NoMappingExtension,
}

pub(super) fn steps(parent: &PathNode) -> Vec<Step> {
    let step = |child| match child {
        NodeOrToken::Token(token) => token_step(token),
        NodeOrToken::Node(node) => {
            Some(node_step(&node).unwrap_or_else(|| Step::Error(node.text_range())))
        }
    };
    parent.children_with_tokens().filter_map(step).collect()
}

fn token_step(token: PathToken) -> Option<Step> {
    let range = token.text_range();
    let kind = match token.kind() {
        PathKind::RefersTo => OperatorKind::RefersTo,
        PathKind::ReferredBy => OperatorKind::ReferredBy,
        PathKind::SubtypeOf => OperatorKind::SubtypeOf,
        PathKind::SupertypeOf => OperatorKind::SupertypeOf,
        PathKind::ExtendedBy => OperatorKind::ExtendedBy,
        PathKind::Extends => OperatorKind::Extends,
        PathKind::Equals => OperatorKind::Equals,
        PathKind::NotEquals => OperatorKind::NotEquals,
        PathKind::Compares => OperatorKind::Compares,
        PathKind::String => return Some(Step::Literal(Literal::String(token))),
        PathKind::Number => return Some(Step::Literal(Literal::Number(token))),
        PathKind::Item => return Some(Step::Literal(Literal::Item(token))),
        PathKind::Keyword => {
            let keyword = match token.text().as_bytes()[0].to_ascii_uppercase() {
                b'P' => Keyword::Path,
                b'I' => Keyword::IdenticalMapping,
                _ => Keyword::NoMappingExtension,
            };
            return Some(Step::Keyword(keyword, range));
        }
        _ => return None,
    };
    Some(Step::Operator(Operator { kind, range }))
}

fn node_step(node: &PathNode) -> Option<Step> {
    match node.kind() {
        PathKind::Term => term(node).map(Step::Term),
        PathKind::Group => Some(Step::Group(group(node))),
        PathKind::Template => {
            let kind = TemplateKind::of(tokens(node, PathKind::Name).next()?.text())?;
            let argument = term(&node.first_child()?)?;
            Some(Step::Template(Template { kind, range: node.text_range(), argument }))
        }
        _ => None,
    }
}

fn term(node: &PathNode) -> Option<Term> {
    let link = node.first_child();
    let mut names = link.iter().chain([node]).flat_map(|part| tokens(part, PathKind::Name));
    Some(Term {
        range: node.text_range(),
        schema: if link.is_some() { names.next() } else { None },
        name: names.next()?,
        attribute: names.next(),
        indexes: tokens(node, PathKind::Index).collect(),
    })
}

fn group(node: &PathNode) -> Group {
    let mut kind = None;
    let mut labels = Vec::new();
    for token in node.children_with_tokens().filter_map(NodeOrToken::into_token) {
        match token.kind() {
            PathKind::Label => labels.push(token),
            PathKind::Bang => kind = Some(GroupKind::Negated),
            PathKind::Star => kind = Some(GroupKind::Tree),
            PathKind::OpenBrace => kind = kind.or(Some(GroupKind::Constraint)),
            PathKind::OpenBracket => kind = Some(GroupKind::Required),
            PathKind::OpenAngle => kind = Some(GroupKind::AtLeastOne),
            PathKind::Bar => kind = Some(GroupKind::Supertype),
            _ => {}
        }
    }
    let kind = kind.unwrap_or(GroupKind::Alternative);
    Group { kind, range: node.text_range(), labels, steps: steps(node) }
}

fn tokens(node: &PathNode, kind: PathKind) -> impl Iterator<Item = PathToken> + use<> {
    let tokens = node.children_with_tokens().filter_map(NodeOrToken::into_token);
    tokens.filter(move |token| token.kind() == kind)
}
