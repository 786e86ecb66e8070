//! What the search box finds.

use express_prose::{Piece, plain_text};
use serde_json::{Value, json};

use crate::page::{TOP, Written};
use crate::site::Volume;

/// How much of a description is searched.
const SUMMARY_LENGTH: usize = 300;

pub(crate) struct Findable {
    name: String,
    noun: &'static str,
    anchor: String,
    clause: String,
    summary: String,
}

impl Findable {
    pub(crate) fn new(
        name: &str,
        noun: &'static str,
        anchor: &str,
        clause: &str,
        about: &[Piece],
    ) -> Findable {
        let summary: String = plain_text(about).trim().chars().take(SUMMARY_LENGTH).collect();
        Findable { name: name.into(), noun, anchor: anchor.into(), clause: clause.into(), summary }
    }
}

/// A script, because a page that is opened from disk may not fetch JSON.
pub(crate) fn index(volumes: &[&Volume<'_>], pages: &[Written]) -> String {
    let row = |it: &Findable| json!([it.name, it.noun, it.anchor, it.clause, it.summary]);
    let document = |(volume, page): (&&Volume<'_>, &Written)| {
        let noun: &str = if volume.is_module() { "module" } else { "schema" };
        let own: Value =
            json!([volume.name, noun, TOP, "", page.standard.as_deref().unwrap_or("")]);
        let rows: Vec<Value> = [own].into_iter().chain(page.findable.iter().map(row)).collect();
        json!([volume.page(), page.title, rows]).to_string()
    };
    let documents: Vec<String> = volumes.iter().zip(pages).map(document).collect();
    // JSON has `<` only in strings. Escaped, it is safe wherever the script is put.
    format!("window.searchIndex = [\n{}\n];\n", documents.join(",\n").replace('<', "\\u003c"))
}
