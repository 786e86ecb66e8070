//! The same table gives the same findings as XML and as YAML, in both spellings.

use std::fs;

use express_syntax::mapping::{self, Format, Reference, Row, Table, Word};

use super::{FOLDERS, Finding, Scratch};
use crate::support::shared;

#[test]
fn every_corpus_table_gives_the_same_findings_as_yaml() {
    let Some(shared) = shared() else { return };
    let mut compared = 0;
    for folder in FOLDERS {
        let scratch = Scratch::new(&shared, folder);
        let (as_xml, paths) = scratch.check("module.xml");
        for wraps_elements in [true, false] {
            for (name, source) in &scratch.tables {
                let table = mapping::read(source, Format::Xml).unwrap();
                let yaml = Writer { wraps_elements }.table(&table);
                scratch.workspace.write(&name.replace("module.xml", "mapping.yaml"), yaml);
                fs::remove_file(scratch.workspace.path(name)).ok();
            }
            let (as_yaml, yaml_paths) = scratch.check("mapping.yaml");
            assert_eq!(yaml_paths, paths);
            assert_eq!(without_places(&as_yaml), without_places(&as_xml), "{}", folder.0);
        }
        compared += as_xml.len();
    }
    assert!(compared > 50);
}

fn without_places(findings: &[Finding]) -> Vec<String> {
    let line = |it: &Finding| {
        let module = it.file.rsplit_once('/').unwrap().0;
        format!("{module} {} {} {}", it.severity, it.code, it.message)
    };
    let mut lines: Vec<String> = findings.iter().map(line).collect();
    lines.sort();
    lines
}

/// The older spelling wraps `aimelt` in a map; here it also gets block scalars, the newer quotes.
struct Writer {
    wraps_elements: bool,
}

fn field(key: &str, value: Option<&str>) -> Option<String> {
    value.map(|value| format!("{key}: {}", serde_json::json!(value)))
}

fn word(key: &str, word: Option<&Word>) -> Option<String> {
    field(key, word.map(|it| it.text.as_str()))
}

fn heading(key: &str, reference: Option<&Reference>) -> Option<String> {
    let reference = reference?;
    let supertype = reference.supertype.as_ref().map(|it| format!("SELF\\{}.", it.text));
    field(key, Some(&(supertype.unwrap_or_default() + &reference.name.text)))
}

fn list(key: &str, items: impl Iterator<Item = Vec<String>>) -> Vec<String> {
    let marked = items.flat_map(|lines| {
        let marks = std::iter::once("- ").chain(std::iter::repeat("  "));
        marks.zip(lines).map(|(mark, line)| format!("{mark}{line}"))
    });
    let mut lines: Vec<String> = marked.collect();
    lines.insert(0, format!("{key}:{}", if lines.is_empty() { " []" } else { "" }));
    lines
}

impl Writer {
    fn table(&self, table: &Table) -> String {
        let entities = table.entities.iter().map(|entry| {
            let attributes = entry.attributes.iter().map(|it| {
                let fields = [
                    heading("attribute", Some(&it.attribute)),
                    heading("assertion_to", it.assertion_to.as_ref()),
                    word("inherited_from_module", it.inherited_from_module.as_ref()),
                    heading("inherited_from_entity", it.inherited_from_entity.as_ref()),
                ];
                self.entry(&fields, &it.rows)
            });
            let module = word("original_module", entry.original_module.as_ref());
            let own = self.entry(&[heading("entity", Some(&entry.entity)), module], &entry.rows);
            [own, list("aa", attributes)].concat()
        });
        let constraints = table.constraints.iter().map(|it| {
            let fields = [
                heading("constraint", Some(&it.constraint)),
                heading("entity", it.entity.as_ref()),
                word("original_module", it.original_module.as_ref()),
            ];
            self.entry(&fields, &it.rows)
        });
        [list("ae", entities), list("sc", constraints)].concat().join("\n") + "\n"
    }

    fn entry(&self, fields: &[Option<String>], rows: &[Row]) -> Vec<String> {
        let alternatives = list("alt_map", rows[1..].iter().map(|row| self.row(row)));
        [fields.iter().flatten().cloned().collect(), self.row(&rows[0]), alternatives].concat()
    }

    fn row(&self, row: &Row) -> Vec<String> {
        let mut lines: Vec<String> = vec!["source: {}".into()];
        lines.extend(word("id", row.id.as_ref()));
        lines.extend(word("alt_map_inc", row.included.as_ref()));
        match row.element.as_ref().map(|it| it.as_str()) {
            Some(element) if self.wraps_elements => lines.extend(self.content("aimelt", element)),
            element => lines.extend(field("aimelt", element)),
        }
        let labels: Vec<String> = row.labels.iter().map(|label| format!("#{label}:")).collect();
        lines.extend(self.content("alt", &labels.join(" ")));
        let rules: Vec<&str> = row.rules.iter().map(|it| it.name.text.as_str()).collect();
        lines.extend(self.content("rules", &rules.join(" ")));
        for path in &row.paths {
            let key = if path.is_extension { "refpath_extend" } else { "refpath" };
            lines.extend(self.content(key, path.text.as_str()));
            lines.extend(heading("  extended_select", path.extended_select.as_ref()));
        }
        lines
    }

    fn content(&self, key: &str, text: &str) -> Vec<String> {
        let mut lines = vec![format!("{key}:")];
        if self.wraps_elements {
            lines.push("  content: |-".into());
            lines.extend(text.trim().lines().map(|line| format!("    {}", line.trim())));
        } else {
            lines.extend(field("  content", Some(text)));
        }
        lines
    }
}
