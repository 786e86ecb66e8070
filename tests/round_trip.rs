//! Every published schema prints back from its tree.

use std::fs;
use std::path::{Path, PathBuf};

use express_syntax::express::Parse;

use crate::support::shared;

/// The `.exp` files below `folder`, sorted.
pub(crate) fn schema_files(folder: &Path) -> Vec<PathBuf> {
    let entries = ignore::WalkBuilder::new(folder).standard_filters(false).build();
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().into_path()).collect();
    files.retain(|path| path.extension().is_some_and(|extension| extension == "exp"));
    files.sort();
    files
}

/// A file in UTF-8 or Windows-1252, and which of the two it is.
pub(crate) fn read_schema(path: &Path) -> (String, &'static encoding_rs::Encoding) {
    match String::from_utf8(fs::read(path).unwrap()) {
        Ok(text) => (text, encoding_rs::UTF_8),
        Err(error) => {
            let encoding = encoding_rs::WINDOWS_1252;
            (encoding.decode_without_bom_handling(error.as_bytes()).0.into_owned(), encoding)
        }
    }
}

#[test]
fn the_corpus_prints_back_and_has_one_syntax_error() {
    let Some(shared) = shared() else { return };
    let corpus = shared.join("corpus");
    let mut errors: Vec<(PathBuf, usize)> = Vec::new();
    for path in schema_files(&corpus) {
        let (text, encoding) = read_schema(&path);
        let parse = Parse::new(&text);
        let printed = parse.root().to_string();
        assert!(encoding.encode(&printed).0 == fs::read(&path).unwrap(), "{}", path.display());
        errors.extend(parse.errors().iter().map(|error| {
            let line = text[..error.range.start().into()].matches('\n').count() + 1;
            (path.strip_prefix(&corpus).unwrap().to_owned(), line)
        }));
    }
    let doubled_quote = "ap239-modules/modules/ap239_product_life_cycle_support/mim.exp";
    assert_eq!(errors, [(PathBuf::from(doubled_quote), 21)]);
}
