//! The documents of published modules.

use std::fs;
use std::path::Path;

use super::site::{Site, headings};
use super::written;
use crate::support::{Workspace, shared};

fn corpus(name: &str) -> Option<String> {
    Some(shared()?.join("corpus").join(name).to_str().unwrap().to_owned())
}

/// The heading of each entry, after the number in the comment above it.
fn printed(module_xml: &Path) -> Vec<String> {
    let text: String = fs::read_to_string(module_xml).unwrap();
    let document = roxmltree::Document::parse(&text).unwrap();
    let comments = document.descendants().filter(|it| it.is_comment());
    let numbered = comments.filter(|it| it.text().unwrap().trim().starts_with("5.1."));
    let heading = |comment: roxmltree::Node<'_, '_>| {
        let entry = comment.next_sibling_element().unwrap();
        let name =
            ["attribute", "constraint", "entity"].into_iter().find_map(|it| entry.attribute(it));
        let name: &str = name.unwrap().rsplit('.').next().unwrap();
        let number: &str = comment.text().unwrap().trim();
        match entry.attribute("assertion_to").zip(entry.parent().unwrap().attribute("entity")) {
            Some((target, owner)) => format!("{number} {owner} to {target} (as {name})"),
            None => format!("{number} {name}"),
        }
    };
    numbered.map(heading).collect()
}

#[test]
fn clause_numbers_are_the_printed_ones() {
    let Some((root, library)) = corpus("published-modules").zip(corpus("ap239-modules")) else {
        return;
    };
    let (_, site) = written(&Workspace::new(&[]), &["--root", &root, "--library", &library]);
    for module in
        ["ap239_properties", "document_properties", "resource_as_realized", "state_definition"]
    {
        let expected: Vec<String> =
            printed(&Path::new(&root).join(format!("modules/{module}/module.xml")));
        let mut found: Vec<String> = headings(site.page(&format!("modules/{module}.html")));
        found.retain(|heading| heading.starts_with("5.1."));
        assert!(expected.len() > 10);
        assert_eq!(found, expected);
    }
}

#[test]
fn whole_libraries_have_no_dead_link() {
    for (name, least) in [("ap210-modules", 20_000), ("annotated", 1_000)] {
        let Some(root) = corpus(name) else { return };
        let (_, site): (_, Site) = written(&Workspace::new(&[]), &["--root", &root]);
        assert!(site.follow_links() > least, "{name}: {}", site.follow_links());
    }
}
