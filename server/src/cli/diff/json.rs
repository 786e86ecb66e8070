//! The changes, for scripts.

use std::io::{self, Write};

use express_diff::{Compatibility, Construct, Difference};
use serde::Serialize;

use super::Summary;
use crate::cli::report::write_json;

#[derive(Serialize)]
struct ChangeList<'a> {
    changes: Vec<ListedChange<'a>>,
    errors: Vec<ListedError<'a>>,
    summary: ChangeCounts,
}

#[derive(Serialize)]
struct ListedChange<'a> {
    schema: &'a str,
    item: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    member: Option<&'a str>,
    of: &'static str,
    kind: &'static str,
    change: &'static str,
    data: &'static str,
    schemas: &'static str,
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reaches: Option<ListedReach<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    errors: Vec<ListedError<'a>>,
}

#[derive(Serialize)]
struct ListedReach<'a> {
    rules: &'a [String],
    schemas: &'a [String],
    mappings: &'a [String],
}

#[derive(Serialize)]
struct ListedError<'a> {
    file: &'a str,
    line: u32,
    column: u32,
    code: &'static str,
    message: &'a str,
}

#[derive(Serialize)]
struct ChangeCounts {
    schemas: usize,
    breaking: usize,
    review: usize,
    compatible: usize,
}

pub(super) fn write(summary: &Summary, out: &mut dyn Write) -> io::Result<()> {
    let list = ChangeList {
        changes: summary.compared.differences.iter().map(|it| change(summary, it)).collect(),
        errors: (0..summary.sites.len()).map(|index| error(summary, index)).collect(),
        summary: ChangeCounts {
            schemas: summary.compared.schemas.len(),
            breaking: summary.count(Compatibility::Breaking),
            review: summary.count(Compatibility::Review),
            compatible: summary.count(Compatibility::Compatible),
        },
    };
    write_json(&list, out)
}

fn change<'a>(summary: &'a Summary, it: &'a Difference) -> ListedChange<'a> {
    let (rules, schemas, mappings) = (&it.reached.rules, &it.reached.schemas, &it.reached.mappings);
    let reaches_any = [rules, schemas, mappings].iter().any(|it| !it.is_empty());
    ListedChange {
        schema: &it.schema,
        item: &it.item,
        member: it.member.as_deref(),
        of: match it.construct {
            Construct::Schema => "schema",
            Construct::Item(kind) => kind.noun(),
            Construct::Use => "use",
            Construct::Reference => "reference",
            Construct::Mapping => "mapping",
        },
        kind: it.kind.name(),
        change: it.kind.direction().name(),
        data: it.data.name(),
        schemas: it.schemas.name(),
        message: &it.message,
        reaches: reaches_any.then_some(ListedReach { rules, schemas, mappings }),
        errors: it.reached.errors.iter().map(|&index| error(summary, index)).collect(),
    }
}

fn error(summary: &Summary, index: usize) -> ListedError<'_> {
    let (site, error) = (&summary.sites[index], &summary.compared.errors[index]);
    let (line, column) = (site.start.line, site.start.column);
    ListedError { file: &site.file, line, column, code: error.code.name(), message: &error.message }
}
