//! What a file holds.

use express_analysis::{Database, File, FileKind};
use express_syntax::express::Parse;
use express_syntax::mapping::{self, Format, Table};

pub(super) enum Source<'db> {
    Express(&'db Parse),
    Mapping(Table),
    /// XML or YAML without a mapping table.
    Other,
}

impl Source<'_> {
    pub(super) fn of(db: &Database, file: File) -> Source<'_> {
        let format = match file.kind(db) {
            FileKind::Express => return Source::Express(file.parse(db)),
            FileKind::Xml => Format::Xml,
            FileKind::Yaml => Format::Yaml,
        };
        mapping::read(file.text(db), format).map_or(Source::Other, Source::Mapping)
    }
}
