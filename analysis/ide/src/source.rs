//! What a file holds.

use express_analysis::{Database, File, FileKind, mapping};
use express_syntax::express::Parse;
use express_syntax::mapping::Table;

pub(super) enum Source<'db> {
    Express(&'db Parse),
    Mapping(&'db Table),
    /// XML or YAML without a mapping table.
    Other,
}

impl Source<'_> {
    pub(super) fn of(db: &Database, file: File) -> Source<'_> {
        match file.kind(db) {
            FileKind::Express => Source::Express(file.parse(db)),
            FileKind::Xml | FileKind::Yaml => {
                mapping::table(db, file).map_or(Source::Other, Source::Mapping)
            }
        }
    }
}
