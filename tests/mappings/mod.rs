//! Module mappings: the examples, the published tables, and faults planted in them.

mod corpus;
mod examples;
mod faults;
mod formats;
mod mutation;
mod oracle;
mod plant;

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Workspace, run_in};

/// The corpus folders that have XML tables, and whether each needs `ap239-modules` as a library.
const FOLDERS: [(&str, bool); 4] = [
    ("ap210-mapping", false),
    ("ap210-modules", false),
    ("ap239-modules", false),
    ("published-modules", true),
];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Finding {
    file: String,
    line: usize,
    column: usize,
    severity: String,
    code: String,
    message: String,
}

/// What `check` finds in `paths`, and how many reference paths it counts.
fn check(root: &Path, paths: &[&str], library: Option<&Path>) -> (Vec<Finding>, u64) {
    let mut arguments = vec!["check", "--format", "json"];
    arguments.extend(paths);
    arguments.extend(library.iter().flat_map(|it| ["--library", it.to_str().unwrap()]));
    let run = run_in(root, &arguments);
    assert!(run.status < 2, "{run:#?}");
    let json = run.json();
    let finding = |it: &serde_json::Value| {
        let text = |key: &str| it[key].as_str().unwrap().to_owned();
        let number = |key: &str| it[key].as_u64().unwrap() as usize;
        Finding {
            file: text("file").replace('\\', "/").trim_start_matches("./").to_owned(),
            line: number("line"),
            column: number("column"),
            severity: text("severity"),
            code: text("code"),
            message: text("message"),
        }
    };
    let findings = json["diagnostics"].as_array().unwrap().iter().map(finding).collect();
    (findings, json["summary"]["reference_paths"].as_u64().unwrap())
}

/// Every file under `root` with its text, by relative path.
fn files(root: &Path) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for entry in ignore::WalkBuilder::new(root).standard_filters(false).build() {
        let path = entry.unwrap().into_path();
        if path.is_file() {
            let name = path.strip_prefix(root).unwrap().to_str().unwrap().replace('\\', "/");
            found.push((name, String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned()));
        }
    }
    found.sort();
    found
}

/// A copy of a corpus folder whose tables can be rewritten.
struct Scratch {
    workspace: Workspace,
    library: Option<PathBuf>,
    tables: Vec<(String, String)>,
}

impl Scratch {
    fn new(shared: &Path, (folder, needs_library): (&str, bool)) -> Scratch {
        let mut tables = files(&shared.join("corpus").join(folder));
        let workspace = Workspace::new(&[]);
        tables.iter().for_each(|(name, text)| workspace.write(name, text));
        tables.retain(|(name, _)| name.ends_with("module.xml"));
        let library = needs_library.then(|| shared.join("corpus/ap239-modules"));
        Scratch { workspace, library, tables }
    }

    /// Checks only the tables, under the given file name.
    fn check(&self, file_name: &str) -> (Vec<Finding>, u64) {
        let names = self.tables.iter().map(|(name, _)| name.replace("module.xml", file_name));
        let names: Vec<String> = names.collect();
        let paths: Vec<&str> = names.iter().map(String::as_str).collect();
        check(self.workspace.root(), &paths, self.library.as_deref())
    }
}

/// The lines, counted from 1, of each path of an XML table.
fn path_lines(source: &str) -> Vec<std::ops::RangeInclusive<usize>> {
    let starts: Vec<usize> = source.match_indices('\n').map(|(at, _)| at).collect();
    let line =
        |offset: express_syntax::TextSize| starts.partition_point(|&at| at < offset.into()) + 1;
    let table =
        express_syntax::mapping::read(source, express_syntax::mapping::Format::Xml).unwrap();
    let ranges = table.rows().flat_map(|row| &row.paths).map(|path| path.text.range());
    ranges.map(|range| line(range.start())..=line(range.end())).collect()
}
