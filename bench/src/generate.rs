//! Large inputs, made of renamed copies of real ones, so that they keep their mix of constructs
//! and their findings.

use std::collections::HashSet;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::Context;
use express_syntax::express::ast::{AstNode, Declaration, EnumerationType};
use express_syntax::express::{Element, Parse, Token};

/// Copies every module and resource, mappings included. Each copy has its own schema and module
/// names, and imports only from itself.
pub(crate) fn library(from: &Path, to: &Path, times: usize) -> anyhow::Result<()> {
    let mut files: Vec<(PathBuf, String)> = Vec::new();
    for entry in ignore::WalkBuilder::new(from).standard_filters(false).build() {
        let path = entry?.into_path();
        if path.is_file() {
            files.push((path.strip_prefix(from)?.to_owned(), read(&path)?));
        }
    }
    let is_express = |path: &Path| path.extension().is_some_and(|it| it == "exp");
    let mut schemas: HashSet<String> = HashSet::new();
    for (_, text) in files.iter().filter(|(path, _)| is_express(path)) {
        schemas.extend(Parse::new(text).schemas().filter_map(|it| it.name()).map(lower_case));
    }
    for copy in 0..times {
        for (path, text) in &files {
            let text = renamed(text, copy, |word, before| {
                let attribute = before.trim_end_matches(['"', '=', ' ']);
                let names_module = before.trim_end().ends_with('"')
                    && (attribute.ends_with("_module") || attribute.ends_with("<module name"));
                schemas.contains(word) || (names_module && !is_express(path))
            });
            // modules/NAME/… and resources/NAME/…
            let mut parts: Vec<_> = path.iter().map(|part| part.to_string_lossy()).collect();
            let name = parts.get_mut(1).context("a file outside modules/ and resources/")?;
            *name = format!("{}{name}", prefix(copy)).into();
            write(&to.join(parts.join("/")), &text)?;
        }
    }
    Ok(())
}

/// Writes one schema that holds every constant and declaration many times.
pub(crate) fn long_form(from: &Path, to: &Path, times: usize) -> anyhow::Result<()> {
    let text = read(from)?;
    let parse = Parse::new(&text);
    let schema = parse.schemas().next().context("the long form has no schema")?;
    let all = || Declaration::within(schema.node());
    let nodes = schema.node().descendants().filter_map(Element::as_node);
    let enumerations = nodes.filter_map(EnumerationType::cast);
    let names = all().filter_map(Declaration::name).chain(enumerations.flat_map(|it| it.items()));
    let names: HashSet<String> = names.map(lower_case).collect();
    let extent = |of_constants: bool| {
        let chosen = all().filter(|it| matches!(it, Declaration::Constant(_)) == of_constants);
        let extent = chosen.map(AstNode::range).reduce(|a, b| a.cover(b));
        extent.map(Range::<usize>::from).context("the long form lacks constants or declarations")
    };
    let (constants, declarations) = (extent(true)?, extent(false)?);
    let copies = |part: &Range<usize>| -> String {
        let copy = |copy| renamed(&text[part.clone()], copy, |word, _| names.contains(word));
        (0..times).map(copy).collect::<Vec<String>>().join("\n")
    };
    let parts = [
        &text[..constants.start],
        &copies(&constants),
        &text[constants.end..declarations.start],
        &copies(&declarations),
        &text[declarations.end..],
    ];
    write(to, &parts.concat())
}

/// Short, so that a copy is hardly larger than the original.
fn prefix(copy: usize) -> String {
    format!("c{copy}")
}

/// Renames in strings and remarks too. `chosen` gets the word in lower case and all before it.
fn renamed(text: &str, copy: usize, chosen: impl Fn(&str, &str) -> bool) -> String {
    let mut result = String::with_capacity(text.len() + text.len() / 8);
    let mut copied = 0;
    for word in words(text) {
        let spelling = &text[word.clone()];
        if chosen(&spelling.to_ascii_lowercase(), &text[..word.start]) {
            result += &text[copied..word.start];
            copied = word.start;
            let is_capital = spelling.starts_with(|c: char| c.is_ascii_uppercase());
            result += &if is_capital { prefix(copy).to_ascii_uppercase() } else { prefix(copy) };
        }
    }
    result + &text[copied..]
}

fn lower_case(name: Token<'_>) -> String {
    name.text().to_ascii_lowercase()
}

fn words(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    text.split_inclusive(|c: char| !is_in_word(c)).filter_map(move |piece| {
        let word = start..start + piece.trim_end_matches(|c| !is_in_word(c)).len();
        start += piece.len();
        (!word.is_empty()).then_some(word)
    })
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub(crate) fn read(path: &Path) -> anyhow::Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn write(path: &Path, text: &str) -> anyhow::Result<()> {
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_form_grows_inside_its_one_schema() {
        let folder = tempfile::tempdir().unwrap();
        let (small, large) = (folder.path().join("small"), folder.path().join("large"));
        let schema = "(* ENTITY s *) SCHEMA s; CONSTANT k : STRING := 'S.E'; END_CONSTANT; \
            ENTITY e; WHERE w : k > ''; END_ENTITY; END_SCHEMA;";
        write(&small, schema).unwrap();
        long_form(&small, &large, 2).unwrap();
        assert_eq!(
            read(&large).unwrap(),
            "(* ENTITY s *) SCHEMA s; CONSTANT c0k : STRING := 'S.C0E';\nc1k : STRING := 'S.C1E'; \
            END_CONSTANT; ENTITY c0e; WHERE w : c0k > ''; END_ENTITY;\n\
            ENTITY c1e; WHERE w : c1k > ''; END_ENTITY; END_SCHEMA;"
        );
    }

    #[test]
    fn each_copy_of_a_library_refers_to_itself() {
        let folder = tempfile::tempdir().unwrap();
        let path = |relative: &str| folder.path().join(relative);
        write(&path("in/modules/a/arm.exp"), "SCHEMA A_arm; END_SCHEMA;").unwrap();
        write(&path("in/modules/b/arm.exp"), "SCHEMA B_arm; USE FROM a_arm (a);").unwrap();
        write(&path("in/modules/b/module.xml"), r#"<ae entity="a" original_module="a">"#).unwrap();
        library(&path("in"), &path("out"), 2).unwrap();
        let copy = |file: &str| read(&path("out/modules/c1b").join(file)).unwrap();
        assert_eq!(copy("arm.exp"), "SCHEMA C1B_arm; USE FROM c1a_arm (a);");
        assert_eq!(copy("module.xml"), r#"<ae entity="a" original_module="c1a">"#);
    }
}
