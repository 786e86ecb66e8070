//! Which prose belongs to which part of a schema.

use express_hir::input::file_at;
use express_hir::remarks::tag_of;
use express_hir::{Db, File, Item, Location, Schema, Symbol};
use express_syntax::TextRange;
use express_syntax::express::Token;
use rustc_hash::FxHashMap;

use crate::asciidoc;
use crate::piece::{Mark, Piece, Prose};
use crate::stepmod::prose_of;
use crate::subject::{Aspect, Subject, home};

/// The kinds of tag on a schema that hold prose. The others hold facts, such as its status.
const SCHEMA_PROSE: [&str; 3] = ["fund_cons", "figure", "table"];

/// All that is written about one schema and its declarations.
#[derive(Default)]
pub struct Descriptions<'db> {
    /// The definition of each, then its notes and examples.
    texts: FxHashMap<Symbol<'db>, Vec<(Aspect, Prose)>>,
    /// What tags such as `__published_in` say of the schema, under `published_in`.
    pub facts: Vec<(&'db str, &'db str)>,
    pub strays: Vec<Stray>,
    /// The remarks that were read.
    pub remarks: Vec<TextRange>,
}

/// Prose about something that the schema does not declare.
pub struct Stray {
    pub tag: String,
    pub place: Location,
    pub prose: Prose,
}

impl Stray {
    fn new(tag: &str, file: File, range: TextRange, prose: Prose) -> Stray {
        Stray { tag: tag.to_owned(), place: Location { file, range }, prose }
    }
}

impl<'db> Descriptions<'db> {
    pub fn of(db: &'db dyn Db, schema: Schema<'db>) -> Descriptions<'db> {
        let mut found = Descriptions::default();
        let declared = |within: Option<Item<'db>>, path: &str| {
            Subject::named(db, schema, within, path)
                .filter(|it| home(db, it.symbol) == Some(schema))
        };
        let mut afterwords: Vec<(Subject<'db>, Prose)> = Vec::new();
        for (remark, within) in remarks(db, schema) {
            let Some((tag, _, text)) = tag_of(remark) else { continue };
            let text: &str = &schema.file(db).text(db)[text];
            found.remarks.push(remark.range());
            let dotted: String = format!(".{tag}");
            let split: usize = dotted.find(".__").unwrap_or(dotted.len());
            let kind: &str = tag.get(split + 2..).unwrap_or_default();
            let subject = declared(within, &dotted[..split]);
            let prose = || asciidoc::blocks(text.trim());
            match (subject, kind) {
                (None, _) => {
                    found.strays.push(Stray::new(tag, schema.file(db), remark.range(), prose()))
                }
                (Some(subject), "") => found.add(subject, prose()),
                (Some(subject), "note") => afterwords.push((subject, aside(Mark::NOTE, prose()))),
                (Some(subject), "example") => {
                    afterwords.push((subject, aside(Mark::EXAMPLE, prose())));
                }
                (Some(subject), _)
                    if subject.symbol == Symbol::Schema(schema)
                        && !SCHEMA_PROSE.contains(&kind) =>
                {
                    found.facts.push((kind, text.trim()));
                }
                (Some(subject), _) => afterwords.push((subject, prose())),
            }
        }
        if let Some(file) = description_file(db, schema) {
            let is_alone: bool = schema.file(db).schemas(db).len() == 1;
            for it in prose_of(db, file).descriptions.iter().filter(|it| !it.prose.is_empty()) {
                match declared(None, &it.target) {
                    Some(subject) => found.add(subject, it.prose.clone()),
                    None if !is_alone => {}
                    None => {
                        found.strays.push(Stray::new(&it.target, file, it.range, it.prose.clone()))
                    }
                }
            }
        }
        afterwords.into_iter().for_each(|(subject, prose)| found.add(subject, prose));
        found
    }

    fn add(&mut self, Subject { symbol, aspect }: Subject<'db>, prose: Prose) {
        let texts: &mut Vec<(Aspect, Prose)> = self.texts.entry(symbol).or_default();
        match texts.binary_search_by_key(&aspect, |it| it.0) {
            Ok(index) => texts[index].1.extend(prose),
            Err(index) => texts.insert(index, (aspect, prose)),
        }
    }

    /// Empty if nothing is written.
    pub fn about(&self, symbol: Symbol<'db>) -> &[Piece] {
        let first = self.aspects(symbol).first().filter(|it| it.0 == Aspect::Itself);
        first.map_or(&[], |it| &it.1)
    }

    /// Sorted by aspect.
    pub fn aspects(&self, symbol: Symbol<'db>) -> &[(Aspect, Prose)] {
        self.texts.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// In no order.
    pub fn all(&self) -> impl Iterator<Item = &Piece> {
        self.texts.values().flatten().flat_map(|it| &it.1)
    }
}

fn aside(mark: Mark, prose: Prose) -> Prose {
    match &prose[..] {
        [] => prose,
        [Piece::Marked(own, _)] if *own == mark => prose,
        _ => vec![mark.around(prose)],
    }
}

/// The remarks from the start of a schema to that of the next, each with the item that it is in.
/// Those before the first schema are the first's.
fn remarks<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Vec<(Token<'db>, Option<Item<'db>>)> {
    let file: File = schema.file(db);
    let (root, text) = (file.parse(db).root(), file.text(db));
    let schemas: &[Schema<'db>] = file.schemas(db);
    let start: usize = schema.range(db).start().into();
    let next = schemas.partition_point(|it| usize::from(it.range(db).start()) <= start);
    let end: usize = schemas.get(next).map_or(text.len(), |it| it.range(db).start().into());
    let start: usize = if next == 1 { 0 } else { start };
    let items: &[Item<'db>] = schema.items(db);
    let quotes = text[start..end].match_indices('"').map(|(at, _)| start + at);
    let openings = quotes.filter(|&at| text[..at].ends_with("(*") || text[..at].ends_with("--"));
    let remark = |at: usize| {
        let token: Token<'db> = root.token_at(at.try_into().ok()?)?;
        let range: TextRange = token.range();
        let after = items.partition_point(|it| it.range(db).start() <= range.start());
        let within = items[..after].last().filter(|it| it.range(db).contains_range(range));
        let is_tag: bool = token.kind().is_remark() && usize::from(range.start()) + 2 == at;
        is_tag.then_some((token, within.copied()))
    };
    openings.filter_map(remark).collect()
}

/// `arm_descriptions.xml` beside `arm.exp`, or `descriptions.xml` beside a resource.
pub fn description_file(db: &dyn Db, schema: Schema<'_>) -> Option<File> {
    let path = schema.file(db).path(db);
    let own: String = format!("{}_descriptions.xml", path.file_stem()?.to_string_lossy());
    let is_for_schema = |file: &File| {
        let named = |target: &str| target.split('.').next().map(express_hir::Name::new);
        prose_of(db, *file).descriptions.iter().any(|it| named(&it.target) == Some(schema.name(db)))
    };
    let shared = || file_at(db, &path.with_file_name("descriptions.xml")).filter(is_for_schema);
    file_at(db, &path.with_file_name(own)).or_else(shared)
}

/// What the description file beside its schema says about a symbol.
pub fn described_in_xml<'db>(db: &'db dyn Db, symbol: Symbol<'db>) -> Prose {
    let Some(schema) = home(db, symbol) else { return Vec::new() };
    let all =
        description_file(db, schema).into_iter().flat_map(|it| &prose_of(db, it).descriptions);
    let about =
        all.filter(|it| Subject::named(db, schema, None, &it.target) == Some(symbol.into()));
    about.flat_map(|it| it.prose.iter().cloned()).collect()
}
