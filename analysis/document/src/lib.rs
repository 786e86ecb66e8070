//! The documents of modules and schemas, as HTML.
//!
//! `site` decides which documents there are, and gives everything in them a clause and an address.
//! `page` writes one document, and `frame` what is around it. Markup is made only by templates,
//! which escape all text. Nothing here does I/O.

mod frame;
mod page;
mod search;
mod site;

use std::path::Path;

use express_analysis::{Code, Database, File, FileKind, Location, Schema, Severity};
use rayon::prelude::*;

use self::page::Written;
use self::site::Site;
pub use self::site::{Catalogue, Volume, VolumeId};

pub const STYLE: &str = include_str!("assets/style.css");
const SCRIPT: &str = include_str!("assets/page.js");

/// What the documents need from outside the database.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    /// The title of the front page.
    pub project: &'a str,
    /// `None` for a code that is turned off.
    pub severity: &'a (dyn Fn(Code) -> Option<Severity> + Sync),
    /// Reads the file of a picture that a description shows.
    pub picture: &'a (dyn Fn(&Path) -> Option<Vec<u8>> + Sync),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    pub place: Location,
    pub message: String,
}

/// What `check` says of a place: an error, or a warning on a mapping.
struct Fault {
    remark: Remark,
    is_error: bool,
}

pub struct OutputFile {
    /// Relative, with slashes, and of ASCII letters, digits and `_-.` only.
    pub path: String,
    pub text: String,
}

pub struct Publication {
    pub files: Vec<OutputFile>,
    pub documents: usize,
    /// The errors that the wanted documents mark.
    pub faults: Vec<Remark>,
    /// What they have no description or short name for.
    pub gaps: Vec<Remark>,
    /// What else they could not show as it was meant.
    pub warnings: Vec<Remark>,
}

/// The `wanted` documents and all that they link to, with a front page and a search.
pub fn publish<'db>(
    db: &'db Database,
    catalogue: Catalogue<'db>,
    wanted: &[VolumeId],
    surroundings: Surroundings<'_>,
) -> Publication {
    let written: Vec<VolumeId> = catalogue.reached_from(db, wanted);
    let site = Site::new(db, catalogue, &written, wanted, surroundings);
    let write = |db: &mut Database, &id: &VolumeId| {
        let mut page: Written = page::write(db, &site, id, surroundings);
        let volume: &Volume<'_> = &site.catalogue[id];
        let text: String = frame::document(surroundings.project, &page);
        page.body = maud::Markup::default();
        page.files.push(OutputFile { path: volume.page(), text });
        page
    };
    let pages: Vec<Written> = written.par_iter().map_with(db.clone(), write).collect();
    let volumes: Vec<&Volume<'db>> = written.iter().map(|&id| &site.catalogue[id]).collect();
    let file = |path: &str, text: String| OutputFile { path: path.to_owned(), text };
    let files: Vec<OutputFile> = vec![
        file("index.html", frame::front_page(surroundings.project, &volumes, &pages)),
        file("assets/style.css", STYLE.to_owned()),
        file("assets/page.js", SCRIPT.to_owned()),
        file("assets/search.js", search::index(&volumes, &pages)),
    ];
    let mut all = Publication {
        files,
        documents: pages.len(),
        faults: site.errors(),
        gaps: Vec::new(),
        warnings: Vec::new(),
    };
    for (id, page) in written.iter().zip(pages) {
        all.files.extend(page.files);
        if site.is_wanted(*id) {
            all.gaps.extend(page.gaps);
            all.warnings.extend(page.warnings);
        }
    }
    all
}

/// The errors of the workspace's EXPRESS files that hold no schema, and so are in no document.
pub fn unplaced_faults(db: &Database, surroundings: Surroundings<'_>) -> Vec<Remark> {
    let files = db.files().iter().copied().filter(|&file| is_own(db, file));
    let empty = files.filter(|it| it.kind(db) == FileKind::Express && it.schemas(db).is_empty());
    empty.flat_map(|file| site::faults_in(db, file, surroundings)).map(|it| it.remark).collect()
}

/// One document, for an editor to show.
pub struct Preview<'db> {
    pub title: String,
    /// The content of `<body>`. It has no script, and needs only [`STYLE`].
    pub html: String,
    /// The id of each clause, and the address of each listing, with its place in the source.
    pub sources: Vec<(String, Location)>,
    /// Where the links to other documents lead: the address of each, and its first schema.
    pub others: Vec<(String, Schema<'db>)>,
}

pub fn preview<'db>(
    db: &'db Database,
    catalogue: Catalogue<'db>,
    id: VolumeId,
    surroundings: Surroundings<'_>,
) -> Preview<'db> {
    let all: Vec<VolumeId> = catalogue.ids().collect();
    let site = Site::new(db, catalogue, &all, &[id], surroundings);
    let page: Written = page::write(db, &site, id, surroundings);
    let other = |&id: &VolumeId| {
        let volume: &Volume<'db> = &site.catalogue[id];
        Some((volume.address(), volume.schemas().next()?))
    };
    Preview {
        html: frame::columns(&page).into_string(),
        others: page.linked.iter().filter_map(other).collect(),
        title: page.title,
        sources: page.sources,
    }
}

fn is_own(db: &Database, file: File) -> bool {
    file.origin(db) == express_analysis::Origin::Workspace
}
