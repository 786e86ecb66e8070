//! After any edits, the server shows what a cold `check` of the same text finds.

use std::collections::BTreeMap;
use std::fs;

use fastrand::Rng;
use serde_json::Value;

use super::client::{Client, offset_of};
use super::edits::random_edit;
use crate::support::{Workspace, repository};

type Files = BTreeMap<String, String>;

fn examples() -> Files {
    let root = repository().join("examples");
    let entries = ignore::Walk::new(&root).map(|entry| entry.unwrap().into_path());
    let read = |path: std::path::PathBuf| {
        let name = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
        (name, fs::read_to_string(path).unwrap())
    };
    entries.filter(|path| path.is_file()).map(read).collect()
}

fn on_disk(files: &Files) -> Workspace {
    Workspace::new(&Vec::from_iter(files.iter().map(|(name, text)| (&**name, &**text))))
}

fn cold(files: &Files) -> Vec<String> {
    let report = on_disk(files).run(&["check", "--format", "json"]).json();
    let line = |it: &Value| {
        let keys = ["file", "line", "column", "end_line", "end_column", "severity", "code"];
        format!("{} {}", keys.map(|key| it[key].to_string()).join(" "), it["message"])
    };
    let mut lines: Vec<String> =
        report["diagnostics"].as_array().unwrap().iter().map(line).collect();
    lines.sort();
    lines
}

/// `None` while a position belongs to an earlier text.
fn shown(client: &Client, files: &Files) -> Option<Vec<String>> {
    let mut lines = Vec::new();
    for name in client.published.keys() {
        for it in client.diagnostics(name) {
            let text = files.get(name)?;
            let place = |position: &Value| {
                let before = &text[..offset_of(text, position)?];
                let column = before.rsplit('\n').next()?.chars().count() + 1;
                Some(format!("{} {column}", position["line"].as_u64()? + 1))
            };
            let (start, end) = (place(&it["range"]["start"])?, place(&it["range"]["end"])?);
            let severity =
                ["error", "warning", "info", "hint"][it["severity"].as_u64()? as usize - 1];
            lines.push(format!(
                "{name:?} {start} {end} {severity:?} {} {}",
                it["code"], it["message"]
            ));
        }
    }
    lines.sort();
    Some(lines)
}

/// One thing that a user, or another program, does to one file.
fn step(rng: &mut Rng, client: &mut Client, disk: &Workspace, files: &mut Files, original: &Files) {
    let is_source = |name: &&String| [".exp", ".xml", ".yaml"].iter().any(|it| name.ends_with(it));
    let name = rng.choice(Vec::from_iter(original.keys().filter(is_source))).unwrap();
    let is_open = client.documents.contains_key(name);
    let Some(text) = files.get_mut(name) else {
        disk.write(name, &original[name]);
        files.insert(name.clone(), original[name].clone());
        return;
    };
    let (range, new) = random_edit(rng, text);
    match (rng.u8(..10), is_open) {
        (0, true) => {
            disk.write(name, &*text);
            client.close(name);
        }
        (1, true) => {
            client.close(name);
            *text = disk.read(name);
        }
        (2 | 3, true) => {
            client.splice(name, 0..text.len(), &original[name]);
            text.clone_from(&original[name]);
        }
        (0, false) => {
            fs::remove_file(disk.path(name)).unwrap();
            files.remove(name);
        }
        (1 | 2, false) => {
            text.replace_range(range, &new);
            disk.write(name, &*text);
        }
        _ => {
            if !is_open {
                client.open(name);
            }
            client.splice(name, range.clone(), &new);
            text.replace_range(range, &new);
        }
    }
}

#[test]
fn diagnostics_after_random_edits_equal_a_cold_check() {
    let original = examples();
    for seed in 0..super::edits::seeds(4) {
        let (mut rng, mut files) = (Rng::with_seed(seed), original.clone());
        let disk = on_disk(&files);
        let mut client = Client::start(disk.root());
        for round in 0..12 {
            for _ in 0..rng.u8(1..10) {
                step(&mut rng, &mut client, &disk, &mut files, &original);
            }
            let expected = cold(&files);
            client.until(&format!("seed {seed}, round {round}: {expected:#?}"), |client| {
                client.is_current() && shown(client, &files).as_ref() == Some(&expected)
            });
        }
    }
}
