//! The schema that FILE_SCHEMA names.

use std::cmp::Reverse;
use std::path::Path;

use express_analysis::{Database, Name, Schema, is_derived, schemas_named};

/// A file may name a protocol's short form where only its long form is at hand, or the reverse.
fn spellings(name: &str) -> [String; 2] {
    let name = name.to_ascii_lowercase();
    let other = name.strip_suffix("_lf").map_or(format!("{name}_lf"), str::to_owned);
    [name, other]
}

/// The best schemas for the first of `names` that has any. Several are a tie. As for an import, a
/// short form beats a derived file and the workspace beats a library; then the nearest to `file`.
pub(crate) fn schema_for<'db>(
    db: &'db Database,
    names: &[String],
    file: &Path,
) -> Vec<Schema<'db>> {
    let rank = |schema: &Schema<'db>| {
        let declaring = schema.file(db);
        let shared = declaring.path(db).iter().zip(file).take_while(|(a, b)| a == b).count();
        (is_derived(db, declaring), declaring.origin(db), Reverse(shared))
    };
    let named = names.iter().flat_map(|name| spellings(name));
    let mut named = named.map(|name| schemas_named(db, Name::new(&name)));
    let found = named.find(|found| !found.is_empty()).unwrap_or_default();
    let best = found.iter().map(rank).min();
    found.iter().copied().filter(|schema| Some(rank(schema)) == best).collect()
}

/// Whether `text` seems to declare a schema for `names`. Far quicker than parsing it.
pub(crate) fn may_declare(text: &str, names: &[String]) -> bool {
    let text = text.to_ascii_lowercase();
    let is_declared = |name: String| {
        memchr::memmem::find_iter(text.as_bytes(), &name).any(|at| {
            let is_whole =
                !text[at + name.len()..].starts_with(|c: char| c.is_alphanumeric() || c == '_');
            is_whole && text[..at].trim_end().ends_with("schema")
        })
    };
    names.iter().filter(|name| !name.is_empty()).flat_map(|name| spellings(name)).any(is_declared)
}
