//! SARIF 2.1.0.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use express_analysis::{Code, Severity};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::json::{statistics, write_value};
use crate::cli::explain;
use crate::cli::report::{Facts, Finding, Fix, Report, Site};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const ESCAPED_IN_URIS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut codes: Vec<Code> = report.findings.iter().map(|finding| finding.code).collect();
    codes.sort_by_key(|code| code.name());
    codes.dedup();
    let mut run = json!({
        "tool": {"driver": {
            "name": env!("CARGO_PKG_NAME"),
            "version": env!("CARGO_PKG_VERSION"),
            "semanticVersion": env!("CARGO_PKG_VERSION"),
            "rules": codes.iter().map(|&code| rule(code)).collect::<Value>(),
        }},
        "invocations": [{"executionSuccessful": !report.has_internal_error()}],
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
    });
    let mut seen: FxHashMap<(Code, &Facts), usize> = FxHashMap::default();
    let results = report.findings.iter().map(|finding| {
        let ordinal = seen.entry((finding.code, &finding.facts)).or_default();
        *ordinal += 1;
        result(finding, *ordinal, &codes)
    });
    run["results"] = results.collect();
    if let Some(statistics) = statistics(report) {
        run["properties"] = json!({"statistics": statistics});
    }
    let mut log = json!({"$schema": SCHEMA, "version": "2.1.0"});
    log["runs"] = Value::Array(vec![run]);
    write_value(&log, out)
}

fn rule(code: Code) -> Value {
    json!({
        "id": code.name(),
        "shortDescription": {"text": literal(code.summary())},
        "fullDescription": {"text": literal(code.explanation())},
        "help": {"text": literal(code.explanation()), "markdown": literal(&explain::markdown(code))},
        "defaultConfiguration": {"level": level(code.severity()), "enabled": code.on_by_default()},
    })
}

/// `ordinal` tells the finding from others with the same code and facts.
fn result(finding: &Finding, ordinal: usize, codes: &[Code]) -> Value {
    let Facts { within, member, at, about } = &finding.facts;
    let fingerprint = format!("{}|{within}|{member}|{at}|{about}|{ordinal}", finding.code.name());
    let mut result = json!({
        "ruleId": finding.code.name(),
        "ruleIndex": codes.iter().position(|&code| code == finding.code),
        "level": level(finding.severity),
        "message": message(&finding.message_with_reasons()),
        "locations": [{"physicalLocation": location(&finding.site)}],
        "partialFingerprints": {"facts/v1": fingerprint},
    });
    if !finding.related.is_empty() {
        let related = finding.related.iter().enumerate().map(|(id, (site, text))| {
            json!({"id": id, "physicalLocation": location(site), "message": message(text)})
        });
        result["relatedLocations"] = related.collect();
    }
    let mut fixes: Vec<Value> = Vec::new();
    for fix in finding.fixes.iter().filter(|it| !it.edits.is_empty()).map(fix) {
        if !fixes.contains(&fix) {
            fixes.push(fix);
        }
    }
    if !fixes.is_empty() {
        result["fixes"] = fixes.into();
    }
    result
}

fn fix(fix: &Fix) -> Value {
    let mut by_file: BTreeMap<&str, Vec<Value>> = BTreeMap::new();
    for (site, text) in &fix.edits {
        let replacement = json!({"deletedRegion": region(site), "insertedContent": {"text": text}});
        by_file.entry(&site.file).or_default().push(replacement);
    }
    let changes = by_file.into_iter().map(|(file, replacements)| {
        json!({"artifactLocation": {"uri": uri(file)}, "replacements": replacements})
    });
    json!({"description": message(&fix.title), "artifactChanges": changes.collect::<Value>()})
}

/// In a message `{0}` is a placeholder and `[text](target)` a link. Quoted source must be neither.
fn message(text: &str) -> Value {
    let text = literal(text);
    if !text.contains("](") {
        return json!({"text": text});
    }
    json!({"text": text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]")})
}

fn literal(text: &str) -> String {
    text.replace('{', "{{").replace('}', "}}")
}

fn level(severity: Severity) -> &'static str {
    match severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Info | Severity::Hint => "note",
    }
}

fn location(site: &Site) -> Value {
    json!({"artifactLocation": {"uri": uri(&site.file)}, "region": region(site)})
}

fn region(Site { start, end, .. }: &Site) -> Value {
    json!({
        "startLine": start.line,
        "startColumn": start.column,
        "endLine": end.line,
        "endColumn": end.column,
    })
}

fn uri(file: &str) -> String {
    let escaped = utf8_percent_encode(file, ESCAPED_IN_URIS).to_string();
    if !Path::new(file).is_absolute() {
        escaped
    } else if file.starts_with('/') {
        format!("file://{escaped}")
    } else {
        // A Windows drive.
        format!("file:///{}", escaped.replacen("%3A", ":", 1))
    }
}
