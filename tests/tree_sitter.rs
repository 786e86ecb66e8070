//! The tree-sitter grammar and the server's own parser, each held to the other.

use std::ops::Range;
use std::path::{Path, PathBuf};

use express_syntax::express::{Kind, Node, Parse};
use rayon::prelude::*;

use crate::support::{repository, shared};

/// The nodes that both trees must have, and their names in the grammar.
const COMPARED: &[(Kind, &str)] = &[
    (Kind::Schema, "schema_declaration"),
    (Kind::Entity, "entity_declaration"),
    (Kind::TypeDecl, "type_declaration"),
    (Kind::SubtypeConstraint, "subtype_constraint_declaration"),
    (Kind::Function, "function_declaration"),
    (Kind::Procedure, "procedure_declaration"),
    (Kind::Rule, "rule_declaration"),
    (Kind::Constant, "constant_declaration"),
    (Kind::ExplicitAttribute, "explicit_attribute"),
    (Kind::DerivedAttribute, "derived_attribute"),
    (Kind::InverseAttribute, "inverse_attribute"),
    (Kind::UniqueRule, "unique_rule"),
    (Kind::DomainRule, "domain_rule"),
    (Kind::Parameter, "parameter"),
    (Kind::Local, "local_variable"),
];

type Declarations = Vec<(&'static str, Range<usize>)>;

fn collect_rowan(node: Node<'_>, found: &mut Declarations) {
    if let Some((_, name)) = COMPARED.iter().find(|(kind, _)| *kind == node.kind()) {
        found.push((name, node.range().into()));
    }
    node.children().for_each(|child| collect_rowan(child, found));
}

fn collect_tree_sitter(node: tree_sitter::Node<'_>, found: &mut Declarations) {
    match COMPARED.iter().find(|(_, name)| *name == node.kind()) {
        Some((_, name)) => found.push((name, node.byte_range())),
        None if node.kind().ends_with("_expression") => return,
        None => {}
    }
    node.named_children(&mut node.walk()).for_each(|child| collect_tree_sitter(child, found));
}

/// How many declarations the parsers agree on, or `None` if both find a syntax error.
fn compare(path: &Path) -> Option<usize> {
    let text = std::fs::read_to_string(path).unwrap();
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_express::LANGUAGE.into()).unwrap();
    let tree = parser.parse(&text, None).unwrap();
    let parse = Parse::new(&text);
    if tree.root_node().has_error() {
        assert!(!parse.errors().is_empty(), "only tree-sitter rejects {}", path.display());
        return None;
    }

    let (mut expected, mut actual) = (Vec::new(), Vec::new());
    collect_rowan(parse.root(), &mut expected);
    collect_tree_sitter(tree.root_node(), &mut actual);
    for index in 0..expected.len().max(actual.len()) {
        assert_eq!(actual.get(index), expected.get(index), "in {}", path.display());
    }
    Some(actual.len())
}

fn schemas_in(folder: &Path) -> Vec<PathBuf> {
    let walk = ignore::WalkBuilder::new(folder).standard_filters(false).build();
    let mut paths: Vec<PathBuf> = walk.map(|entry| entry.unwrap().into_path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "exp"));
    paths.sort();
    assert!(!paths.is_empty(), "no schemas in {}", folder.display());
    paths
}

/// The files that both parsers reject, relative to `folder`.
fn rejected(folder: &Path, paths: &[PathBuf]) -> Vec<PathBuf> {
    let counts: Vec<Option<usize>> = paths.par_iter().map(|path| compare(path)).collect();
    let declarations: usize = counts.iter().flatten().sum();
    assert!(declarations > paths.len());
    println!("{} files, {declarations} declarations", paths.len());
    let failed = paths.iter().zip(counts).filter(|(_, count)| count.is_none());
    failed.map(|(path, _)| path.strip_prefix(folder).unwrap().to_owned()).collect()
}

#[test]
fn the_parsers_agree_on_the_examples() {
    let folder = repository().join("examples/library");
    assert_eq!(rejected(&folder, &schemas_in(&folder)), Vec::<PathBuf>::new());
}

#[test]
fn the_parsers_agree_on_the_valid_cases() {
    let Some(shared) = shared() else { return };
    let mut paths = schemas_in(&shared.join("cases"));
    paths.retain(|path| path.file_name().unwrap().to_string_lossy().starts_with("valid-"));
    assert_eq!(rejected(&shared, &paths), Vec::<PathBuf>::new());
}

#[test]
fn the_parsers_agree_on_the_corpus() {
    let Some(shared) = shared() else { return };
    let folder = shared.join("corpus");
    // As published, a string in its one rule opens with two quotes.
    let faulty = Path::new("ap239-modules/modules/ap239_product_life_cycle_support/mim.exp");
    assert_eq!(rejected(&folder, &schemas_in(&folder)), [faulty]);
}
