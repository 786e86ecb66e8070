//! What the summary and `--statistics` say of the files that were checked.

use express_analysis::Statistics;

use crate::cli::report::{Count, Figure};

pub(super) fn contents(files: &[Statistics]) -> Vec<Count> {
    vec![
        Count {
            key: "schemas",
            nouns: ["schema", "schemas"],
            value: files.iter().map(|file| file.schemas).sum(),
            shows_zero: true,
        },
        Count {
            key: "reference_paths",
            nouns: ["reference path", "reference paths"],
            value: files.iter().map(|file| file.reference_paths).sum(),
            shows_zero: false,
        },
    ]
}

pub(super) fn figures(files: &[Statistics]) -> Vec<Figure> {
    let all: usize = files.iter().map(|file| file.attribute_accesses).sum();
    let resolved: usize = files.iter().map(|file| file.resolved_accesses).sum();
    let mut line = format!("Attribute accesses resolved: {resolved} of {all}");
    // Rounded down, so that 100.00% means all.
    if let Some(share) = (resolved as u64 * 10_000).checked_div(all as u64) {
        line += &format!(" ({}.{:02}%)", share / 100, share % 100);
    }
    let fields =
        vec![("attribute_accesses", all.into()), ("resolved_attribute_accesses", resolved.into())];
    vec![Figure { line, fields }]
}
