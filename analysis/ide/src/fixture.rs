//! Small projects for tests, written as one string.
//!
//! A line `//- path` starts a file, and `//- path library` a file of a library. Text before any
//! such line is `main.exp`. `$0` marks the cursor, and two of them a selection. The indentation
//! that the lines of a file share is removed.

use std::path::{Path, PathBuf};

use express_analysis::{Change, Database, Edit, File, Location, Origin};
use express_syntax::{TextRange, TextSize};

const MARKER: &str = "$0";

pub(crate) struct Fixture {
    pub(crate) db: Database,
    markers: Vec<(PathBuf, TextSize)>,
}

fn root() -> &'static Path {
    Path::new("/fixture")
}

impl Fixture {
    pub(crate) fn new(text: &str) -> Fixture {
        let mut files: Vec<(&str, Vec<&str>)> = vec![("main.exp", Vec::new())];
        for line in text.split_inclusive('\n') {
            match line.trim().strip_prefix("//- ") {
                Some(header) => files.push((header, Vec::new())),
                None => files.last_mut().unwrap().1.push(line),
            }
        }
        if files.len() > 1 && files[0].1.concat().trim().is_empty() {
            files.remove(0);
        }
        let (mut changes, mut markers) = (Vec::new(), Vec::new());
        for (header, lines) in files {
            let library = header.strip_suffix(" library");
            let origin = if library.is_some() { Origin::Library } else { Origin::Workspace };
            let path = root().join(library.unwrap_or(header));
            let mut text = unindented(&lines);
            while let Some(at) = text.find(MARKER) {
                text.replace_range(at..at + MARKER.len(), "");
                markers.push((path.clone(), TextSize::new(at as u32)));
            }
            changes.push(Change::Set { path, text, origin });
        }
        let mut db = Database::default();
        db.apply(changes);
        Fixture { db, markers }
    }

    /// The file with this relative path.
    pub(crate) fn file(&self, path: &str) -> File {
        self.db.file(&root().join(path)).unwrap_or_else(|| panic!("no file {path}"))
    }

    /// The relative path of a file.
    pub(crate) fn name(&self, file: File) -> String {
        file.path(&self.db).strip_prefix(root()).unwrap().to_string_lossy().replace('\\', "/")
    }

    pub(crate) fn cursor(&self) -> (File, TextSize) {
        let (path, offset) = self.markers.first().expect("the fixture has no $0");
        (self.db.file(path).unwrap(), *offset)
    }

    /// From the first marker to the last.
    pub(crate) fn selection(&self) -> (File, TextRange) {
        let (file, start) = self.cursor();
        (file, TextRange::new(start, self.markers[self.markers.len() - 1].1))
    }

    pub(crate) fn text(&self, path: &str) -> &str {
        self.file(path).text(&self.db)
    }

    /// The markers stay at their offsets.
    pub(crate) fn edit(&mut self, mut edits: Vec<Edit>) {
        edits.sort_by_key(|edit| edit.range.start());
        for Edit { file, range, text: new } in edits.into_iter().rev() {
            let (path, origin) = (file.path(&self.db).to_owned(), file.origin(&self.db));
            let mut text = file.text(&self.db).to_owned();
            text.replace_range(std::ops::Range::<usize>::from(range), &new);
            self.db.apply(vec![Change::Set { path, text, origin }]);
        }
    }

    /// `path: code` for each finding that is on by default.
    pub(crate) fn findings(&self) -> String {
        let of = |&file: &File| {
            let codes = self.db.diagnostics(file).into_iter().map(|it| it.code);
            let codes = codes.filter(|code| code.on_by_default());
            codes.map(move |code| format!("{}: {code:?}\n", self.name(file)))
        };
        self.db.files().iter().flat_map(of).collect()
    }

    /// `path: its line with «the place» marked`
    pub(crate) fn show(&self, Location { file, range }: Location) -> String {
        let text = file.text(&self.db);
        let before = text[..usize::from(range.start())].rsplit('\n').next().unwrap_or_default();
        let after = text[usize::from(range.end())..].lines().next().unwrap_or_default();
        format!("{}: {}«{}»{after}", self.name(file), before.trim_start(), &text[range])
    }

    /// One line for each place.
    pub(crate) fn show_all(&self, places: impl IntoIterator<Item = Location>) -> String {
        places.into_iter().map(|place| self.show(place) + "\n").collect()
    }
}

fn unindented(lines: &[&str]) -> String {
    let lines = lines.iter().skip_while(|line| line.trim().is_empty());
    let depth = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let filled = lines.clone().filter(|line| !line.trim().is_empty());
    let shared = filled.map(|line| depth(line)).min().unwrap_or(0);
    lines.map(|line| &line[shared.min(depth(line))..]).collect()
}
