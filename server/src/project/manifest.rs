//! Schema manifests (ELF 5004): `schemas: {Name: {path: …}}` with an optional root `path`.

use std::path::{Path, PathBuf};

use saphyr_parser::{Event, Parser, ScalarStyle, ScanError};

use super::problem::lookalike_note;
use super::{FileKind, Problem, ProblemKind, files, paths};

const NULLS: [&str; 4] = ["~", "null", "Null", "NULL"];

#[derive(Default)]
pub(super) struct Manifest {
    pub(super) files: Vec<PathBuf>,
    pub(super) problems: Vec<Problem>,
}

#[derive(Default)]
struct Written {
    root: String,
    entries: Vec<Entry>,
}

struct Entry {
    /// None for a key that is null.
    name: Option<String>,
    line: u32,
    path: Option<String>,
}

/// Whether a file that the user named is a manifest, which may have any name.
pub(super) fn is_manifest(path: &Path) -> bool {
    match FileKind::of(path) {
        Some(kind) => kind == FileKind::Manifest,
        None => {
            paths::has_extension(path, &["yml", "yaml"])
                && files::read(path).is_ok_and(|file| has_schemas_key(&file.text))
        }
    }
}

fn has_schemas_key(text: &str) -> bool {
    text.split(['\n', '\r']).any(|line| line.starts_with("schemas:"))
}

/// Other tools have a `schemas.yml` too, so unless the user `named` it, a file that shows no sign
/// of EXPRESS lists nothing.
pub(super) fn read(path: &Path, named: bool) -> Manifest {
    let failed = |problem| Manifest { files: Vec::new(), problems: vec![problem] };
    let fault =
        |line, message| Problem { line, ..Problem::new(path, ProblemKind::Manifest, message) };
    let text = match files::read(path) {
        Ok(file) => file.text,
        Err(problem) => return failed(problem),
    };
    let is_ours = named || (has_schemas_key(&text) && text.to_ascii_lowercase().contains(".exp"));
    let written = match parse(&text) {
        Ok(written) => written,
        Err(error) if is_ours => {
            let line = error.marker().line().saturating_sub(1) as u32;
            let note = lookalike_note(&text, line);
            return failed(fault(line, format!("not valid YAML: {}{note}", error.info())));
        }
        Err(_) => return Manifest::default(),
    };
    if named && written.entries.is_empty() {
        return failed(fault(
            0,
            "lists no schemas: expected `schemas:` with a key for each".into(),
        ));
    }
    let folder = path.parent().unwrap_or(path);
    let mut manifest = Manifest::default();
    for Entry { name, line, path } in written.entries {
        let Some(file) = path.or_else(|| Some(format!("{}.exp", name.as_ref()?))) else { continue };
        let (file, name) = (file.replace('\\', "/"), name.unwrap_or_else(|| "~".to_owned()));
        let from_root = Path::new(&written.root).join(&file);
        match [folder.join(&from_root), folder.join(&file)].iter().find(|it| it.is_file()) {
            Some(found) => manifest.files.push(paths::normalized(found)),
            None => {
                let file = from_root.display();
                let message = format!("the file of schema `{name}`, {file}, does not exist");
                manifest.problems.push(Problem { entry: name, ..fault(line, message) });
            }
        }
    }
    if is_ours || !manifest.files.is_empty() { manifest } else { Manifest::default() }
}

/// An open YAML collection, and for a mapping the key whose value comes next.
enum Open {
    Sequence,
    Mapping(Option<String>),
}

fn parse(text: &str) -> Result<Written, ScanError> {
    let mut written = Written::default();
    let mut open: Vec<Open> = Vec::new();
    for event in Parser::new_from_str(text) {
        let (event, span) = event?;
        match event {
            Event::MappingStart(..) => open.push(Open::Mapping(None)),
            Event::SequenceStart(..) => open.push(Open::Sequence),
            Event::Scalar(value, style, _, tag) => {
                let is_null = match tag {
                    Some(tag) => tag.suffix == "null",
                    None => style == ScalarStyle::Plain && NULLS.contains(&&*value),
                };
                let scalar = Some(&*value).filter(|it| !is_null && !it.is_empty());
                written.note(&open, scalar, span.start.line().saturating_sub(1) as u32);
                if let Some(Open::Mapping(key)) = open.last_mut() {
                    *key = key.is_none().then(|| value.into_owned());
                }
            }
            Event::MappingEnd | Event::SequenceEnd | Event::Alias(_) => {
                if !matches!(event, Event::Alias(_)) {
                    open.pop();
                }
                if let Some(Open::Mapping(key)) = open.last_mut() {
                    *key = None;
                }
            }
            _ => {}
        }
    }
    Ok(written)
}

impl Written {
    fn note(&mut self, open: &[Open], scalar: Option<&str>, line: u32) {
        use Open::Mapping;
        let scalar: Option<String> = scalar.map(str::to_owned);
        match open {
            [Mapping(Some(key))] if key == "path" => self.root = scalar.unwrap_or_default(),
            [Mapping(Some(key)), Mapping(None)] if key == "schemas" => {
                self.entries.push(Entry { name: scalar, line, path: None });
            }
            [Mapping(Some(key)), Mapping(Some(_)), Mapping(Some(field))]
                if key == "schemas" && field == "path" =>
            {
                if let Some(entry) = self.entries.last_mut() {
                    entry.path = scalar;
                }
            }
            _ => {}
        }
    }
}
