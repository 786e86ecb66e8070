//! The number that a document has in ISO 10303.

use express_analysis::{Database, Schema};
use express_prose::stepmod::prose_of;
use express_syntax::express::ast::{self, AstNode};

use super::Volume;

/// The parts that define EXPRESS and its exchange files, which any header may name.
const METHODS: std::ops::Range<u32> = 1..40;

/// From `module.xml`, else from a schema's identifier, else from the remark above it.
pub(crate) fn part<'db>(db: &'db Database, volume: &Volume<'db>) -> Option<String> {
    let in_header = |schema: Schema<'db>| {
        let file = schema.file(db);
        let header: &str = &file.text(db)[..schema.range(db).start().into()];
        (file.schemas(db).len() == 1).then(|| part_in(header)).flatten()
    };
    registered(db, volume, "part").or_else(|| volume.schemas().find_map(in_header))
}

/// `part` or `version`, where it is given for certain.
pub(crate) fn registered<'db>(
    db: &'db Database,
    volume: &Volume<'db>,
    arc: &str,
) -> Option<String> {
    let xml = volume.xml().map(|file| prose_of(db, file));
    let stated =
        xml.and_then(|it| if arc == "part" { it.part.clone() } else { it.version.clone() });
    let in_identifier = |schema: Schema<'db>| {
        let identifier: &str = ast::Schema::cast(schema.node(db))?.version()?.text();
        let (_, rest) = identifier.split_once("10303")?.1.split_once(arc)?;
        Some(number(rest.trim_start().strip_prefix('(')?)?.to_string())
    };
    stated.or_else(|| volume.schemas().find_map(in_identifier))
}

/// The `41` of the first `10303-41` in a remark.
pub(crate) fn part_in(remark: &str) -> Option<String> {
    let mut numbers = remark.split("10303-").skip(1).filter_map(number);
    numbers.find(|it| !METHODS.contains(it)).map(|it| it.to_string())
}

fn number(text: &str) -> Option<u32> {
    text.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}
