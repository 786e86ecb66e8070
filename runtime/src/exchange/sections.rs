//! The order of a file's sections, and what its header says.

use std::ops::Range;

use super::statements::Heading;
use crate::finding::shortened;
use crate::{DataCode, DataFinding};

const START: &str = "ISO-10303-21";
const END: &str = "END-ISO-10303-21";

#[derive(Default)]
pub(super) struct Outline {
    pub(super) schemas: Vec<String>,
    pub(super) schema_range: Range<usize>,
    pub(super) header: Range<usize>,
    /// Where `END-ISO-10303-21` ends. What follows is not read.
    pub(super) end: Option<usize>,
    pub(super) ends_inside_section: bool,
    pub(super) findings: Vec<DataFinding>,
}

/// `first_record` is where the first record of an entity starts.
pub(super) fn outline(headings: &[Heading], first_record: Option<Range<usize>>) -> Outline {
    let mut outline = Outline::default();
    let mut findings = Vec::new();
    let mut report = |range: &Range<usize>, message: String| {
        findings.push(DataFinding::new(DataCode::Syntax, range.clone(), message));
    };
    let (mut open, mut first_data, mut in_header) = (None, None, Vec::new());
    for Heading { keyword, range, strings } in headings {
        match keyword.as_str() {
            START => outline.schema_range = range.clone(),
            "HEADER" | "DATA" | "ANCHOR" | "REFERENCE" | "ENDSEC" | END => {
                match (open.take(), keyword == "ENDSEC") {
                    (Some(open), false) => report(range, format!("{open} has no `ENDSEC;`")),
                    (None, true) if first_data.is_some() => {
                        report(range, "this ENDSEC ends no section".to_owned());
                    }
                    _ => {}
                }
                if keyword == END {
                    outline.end = Some(range.end);
                    break;
                } else if keyword != "ENDSEC" {
                    open = Some(keyword);
                }
                if keyword == "DATA" {
                    first_data.get_or_insert(range.start);
                }
            }
            _ if first_data.is_some() => {
                let keyword = shortened(keyword, 60);
                report(range, format!("`{keyword}` needs an instance name, such as `#1=`"));
            }
            _ => {
                in_header.push(keyword.as_str());
                if keyword == "FILE_SCHEMA" {
                    outline.schemas = strings.iter().map(|name| schema_name(name)).collect();
                    outline.schema_range = range.clone();
                }
            }
        }
    }
    let has = |keyword: &str| headings.iter().any(|heading| heading.keyword == keyword);
    if outline.end.is_some() || first_data.is_some() {
        let wanted = ["FILE_DESCRIPTION", "FILE_NAME", "FILE_SCHEMA"];
        let mut missing: Vec<_> = [START, "HEADER"].into_iter().filter(|name| !has(name)).collect();
        missing.extend(wanted.iter().filter(|name| !in_header.contains(name)));
        if !missing.is_empty() {
            report(&outline.schema_range, format!("the header lacks {}", missing.join(", ")));
        }
    }
    let data = first_data.unwrap_or(usize::MAX);
    if let Some(record) = first_record.as_ref().filter(|record| record.start < data) {
        report(record, "`DATA;` is missing before this record".to_owned());
    }
    outline.header = 0..first_data.or(first_record.map(|record| record.start)).unwrap_or(data);
    Outline { findings, ends_inside_section: open.is_some(), ..outline }
}

/// Drops the object identifier.
fn schema_name(written: &str) -> String {
    written.trim_start().split(['{', ' ']).next().unwrap_or_default().to_owned()
}
