//! What the summary and `--statistics` say of the files that were checked.

use express_analysis::Statistics;
use express_analysis::mapping::{PathEnds, UncheckedEnd};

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

pub(super) fn figures(files: &[Statistics], ends: &[PathEnds]) -> Vec<Figure> {
    let all: usize = files.iter().map(|file| file.attribute_accesses).sum();
    let resolved: usize = files.iter().map(|file| file.resolved_accesses).sum();
    let mut line = format!("Attribute accesses resolved: {resolved} of {all}");
    // Rounded down, so that 100.00% means all.
    if let Some(share) = (resolved as u64 * 10_000).checked_div(all as u64) {
        line += &format!(" ({}.{:02}%)", share / 100, share % 100);
    }
    let fields =
        vec![("attribute_accesses", all.into()), ("resolved_attribute_accesses", resolved.into())];
    [Figure { line, fields }].into_iter().chain(path_ends(ends)).collect()
}

fn path_ends(files: &[PathEnds]) -> Option<Figure> {
    files.first()?;
    let reasons = [
        (UncheckedEnd::Faulty, "faulty", "in an entry or a path with an error"),
        (
            UncheckedEnd::TargetNotMapped,
            "target_not_mapped",
            "to something whose mapping is not in the workspace",
        ),
        (UncheckedEnd::OpenTarget, "open_target", "to `*`, or to a select with no members yet"),
    ];
    let counted = reasons.map(|(reason, key, words)| {
        (key, words, files.iter().filter_map(|file| file.unchecked.get(&reason)).sum::<usize>())
    });
    let checked: usize = files.iter().map(|file| file.checked).sum();
    let all = checked + counted.iter().map(|it| it.2).sum::<usize>();
    let mut line = format!("Ends of attribute paths checked: {checked} of {all}");
    for (_, words, count) in counted.iter().filter(|it| it.2 > 0) {
        line += &format!("\n{count:>7}  not checked: {words}");
    }
    let unchecked = counted.iter().map(|&(key, _, count)| (key, count)).collect();
    let fields = vec![
        ("path_ends", all.into()),
        ("checked_path_ends", checked.into()),
        ("unchecked_path_ends", unchecked),
    ];
    Some(Figure { line, fields })
}
