//! EXPRESS-G diagrams (ISO 10303-11, annex D) as SVG.
//!
//! `build` makes a graph of boxes and lines from a schema, `express_layout` turns that into one
//! figure for each page, and `svg` writes those. Only `build` knows the database.

mod build;
mod shapes;
mod svg;

use std::collections::BTreeSet;
use std::fmt;
use std::ops::RangeInclusive;

use express_syntax::TextRange;
use rayon::prelude::*;

use self::build::Model;
use express_hir::{Db, File, Location, Schema, Symbol};
use express_layout::graph::{Graph, LinkId};
use express_layout::{Layout, Sheet};

/// More pages than this make a file that no viewer handles well.
const MOST_PAGES: usize = 50;
/// Several times the largest published long form.
const MOST_ELEMENTS: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Schema,
    Entity,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub level: Level,
    /// Draw only the surroundings of the entity or type with this name.
    pub around: Option<String>,
    /// How many lines away from `around` to go.
    pub depth: usize,
    /// Draw only this page, counting from 1.
    pub page: Option<usize>,
}

impl Default for Options {
    fn default() -> Options {
        Options { level: Level::Entity, around: None, depth: 1, page: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagram {
    pub svg: String,
    /// How many pages the whole diagram has.
    pub pages: usize,
    pub links: Vec<Link>,
    /// Why the picture may be incomplete or wrong.
    pub warnings: Vec<String>,
}

/// The declared name that the SVG groups with `data-node="ID"` stand for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    pub id: String,
    pub file: File,
    pub range: TextRange,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    UnknownEntity { schema: String, name: String, suggestion: Option<String> },
    AroundAtSchemaLevel,
    NoSuchPage { page: usize, pages: usize },
    TooManyPages { pages: usize },
    TooManyElements,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const ADVICE: &str = "draw a smaller part, such as the surroundings of one entity";
        match self {
            Error::UnknownEntity { schema, name, suggestion } => {
                write!(f, "schema `{schema}` has no entity or type `{name}`")?;
                suggestion.iter().try_for_each(|it| write!(f, "; did you mean `{it}`?"))
            }
            Error::AroundAtSchemaLevel => {
                f.write_str("only an entity level diagram can show the surroundings of an entity")
            }
            Error::NoSuchPage { page, pages } => {
                write!(f, "there is no page {page}: the last page of this diagram is {pages}")
            }
            Error::TooManyPages { pages } => {
                write!(
                    f,
                    "the diagram has {pages} pages and one picture holds {MOST_PAGES}; {ADVICE}"
                )
            }
            Error::TooManyElements => {
                write!(f, "the diagram has more than {MOST_ELEMENTS} boxes and lines; {ADVICE}")
            }
        }
    }
}

impl std::error::Error for Error {}

/// Draws whatever of the schema can be read: a fault in it is a warning, not an error.
pub fn draw<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    options: &Options,
) -> Result<Diagram, Error> {
    let Model { graph, title, targets, mut warnings } = build::model(db, schema, options)?;
    if schema.node(db).is_damaged() {
        warnings.insert(format!("schema `{}` has syntax errors", schema.ident(db)));
    }
    let layout: Layout = lay_out(graph)?;
    let pages: usize = layout.page_count();
    let numbers = match options.page {
        Some(page) if (1..=pages).contains(&page) => page..=page,
        Some(page) => return Err(Error::NoSuchPage { page, pages }),
        None if pages > MOST_PAGES => return Err(Error::TooManyPages { pages }),
        None => 1..=pages,
    };
    let sheets: Vec<Sheet> = sheets(db, &layout, numbers);
    let link = |id: LinkId| {
        let (_, Location { file, range }) = targets[id];
        Link { id: svg::link_name(id), file, range }
    };
    let linked: BTreeSet<LinkId> = sheets.iter().flat_map(Sheet::links).collect();
    Ok(Diagram {
        svg: svg::Document { title: &title, sheets: &sheets, page_count: pages, addresses: None }
            .to_string(),
        pages,
        links: linked.into_iter().map(link).collect(),
        warnings: warnings.into_iter().collect(),
    })
}

/// Each page as an SVG of its own, in which a name is a link to the address given for it.
pub fn linked_pages<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    level: Level,
    address: &mut dyn FnMut(Symbol<'db>) -> Option<String>,
) -> Result<Vec<String>, Error> {
    let options = Options { level, ..Options::default() };
    let Model { graph, title, targets, .. } = build::model(db, schema, &options)?;
    let layout: Layout = lay_out(graph)?;
    let addresses: Vec<Option<String>> = targets.iter().map(|it| address(it.0)).collect();
    let (page_count, addresses) = (layout.page_count(), Some(addresses.as_slice()));
    let page = |sheets: &[Sheet]| {
        svg::Document { title: &title, sheets, page_count, addresses }.to_string()
    };
    Ok(sheets(db, &layout, 1..=page_count).chunks(1).map(page).collect())
}

fn lay_out(graph: Graph) -> Result<Layout, Error> {
    if graph.element_count() > MOST_ELEMENTS {
        return Err(Error::TooManyElements);
    }
    Ok(Layout::new(graph))
}

/// On all cores, a few at a time, so that an edit need not wait for them all.
fn sheets(db: &dyn Db, layout: &Layout, numbers: RangeInclusive<usize>) -> Vec<Sheet> {
    let mut sheets: Vec<Sheet> = Vec::new();
    for some in numbers.collect::<Vec<usize>>().chunks(4 * rayon::current_num_threads()) {
        db.unwind_if_revision_cancelled();
        sheets.par_extend(some.par_iter().map(|&number| layout.sheet(number)));
    }
    sheets
}
