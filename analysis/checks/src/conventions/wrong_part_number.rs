//! The remark on an interface that gives another part of ISO 10303 than the module gives itself.

use std::path::PathBuf;

use express_hir::mapping::{contents, mapping_files};
use express_hir::{Db, File, Layer, Schema, Symbol};
use express_syntax::express::ast::AstNode;
use express_syntax::express::{Kind, Node, Token};
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::diagnostics::{Finding, Safety, declare_codes};
use crate::schemas::SchemaContext;

declare_codes! {
    WRONG_PART_NUMBER = "wrong-part-number", Warning,
    "The remark on an interface gives the wrong part of ISO 10303.",
    "A module's own number is the `part` in its `module.xml`, or else the one in the remark above \
     its SCHEMA. The remark is printed in the standard, and sends readers to another document.",
    "-- file: asset.exp\n(* ISO/TS 10303-9001 Asset - EXPRESS ARM *)\nSCHEMA Asset_arm;\nEND_SCHEMA;\n\
     -- file: pump.exp\nSCHEMA Pump_arm;\nUSE FROM Asset_arm; -- ISO/TS 10303-9010\nEND_SCHEMA;";
}

const STANDARD: &str = "10303-";

/// What follows each `10303-`. A search of `str` takes longer to prepare than this to run.
fn after_each_standard(text: &str) -> impl Iterator<Item = &str> {
    let ends = memchr::memchr_iter(b'-', text.as_bytes()).map(|dash| text.split_at(dash + 1));
    ends.filter(|it| it.0.ends_with(STANDARD)).map(|it| it.1)
}

pub(super) fn check(cx: &mut SchemaContext<'_>) {
    let (db, node) = (cx.db, cx.schema.node(cx.db));
    for (clause, name, source) in cx.sound_clauses() {
        let Some(source) = source.filter(|it| it.layer(db) != Layer::Resource) else { continue };
        let ends = [name.range().end(), clause.range().end()];
        let Some(remark) = ends.into_iter().find_map(|end| remark_after(node, end)) else {
            continue;
        };
        if let Some((offset, written)) = cited(remark.text())
            && let Some(own) = part_number(db, source)
            && written.parse() != Ok(own)
            && let Ok(offset) = TextSize::try_from(offset)
        {
            let range = TextRange::at(remark.range().start() + offset, TextSize::of(written));
            let message = format!("`{}` is part {own} of ISO 10303, not {written}", name.text());
            let finding =
                Finding::new(WRONG_PART_NUMBER, range, message).declared(Symbol::Schema(source));
            cx.findings.push(finding.fix(
                Safety::Guess,
                format!("Change to {own}"),
                range,
                own.to_string(),
            ));
        }
    }
}

/// The remark that comes next on the line.
fn remark_after(schema: Node<'_>, offset: TextSize) -> Option<Token<'_>> {
    let mut token = schema.token_at(offset)?;
    if token.kind() == Kind::Whitespace && !token.text().contains(['\n', '\r']) {
        token = schema.token_at(token.range().end())?;
    }
    token.kind().is_remark().then_some(token)
}

/// The digits of the one part that a text cites as `ISO/TS 10303-1001` or the like, and their offset.
fn cited(text: &str) -> Option<(usize, &str)> {
    let start = text.as_bytes().array_windows().position(|it| it == b"ISO")?;
    let mut rests = after_each_standard(&text[start..]);
    let rest = rests.next()?;
    let digits = &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()];
    (!digits.is_empty() && rests.next().is_none()).then_some((text.len() - rest.len(), digits))
}

/// Each `module.xml`, by its folder.
#[salsa::tracked]
fn module_files(db: &dyn Db) -> FxHashMap<PathBuf, File> {
    let modules = mapping_files(db).filter(|it| it.path(db).ends_with("module.xml"));
    modules.filter_map(|it| Some((it.path(db).parent()?.to_owned(), it))).collect()
}

#[salsa::tracked(returns(copy))]
fn part_number<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Option<u32> {
    let file = schema.file(db);
    (file.schemas(db).len() == 1).then_some(())?;
    let module = module_files(db).get(file.path(db).parent()?).copied();
    let declared = module.and_then(|it| contents(db, it).part.as_ref()?.text.parse().ok());
    declared.or_else(|| {
        let keyword = file.parse(db).schemas().next()?.node().token(Kind::SchemaKw)?;
        let header = &file.text(db)[TextRange::up_to(keyword.range().start())];
        let number =
            header.lines().filter(|it| it.contains("EXPRESS")).find_map(|it| Some(cited(it)?.1))?;
        // A header that gives two numbers, as in the name of its file, may be wrong itself.
        let mut others = after_each_standard(header)
            .filter(|it| it.bytes().take(3).all(|it| it.is_ascii_digit()));
        others.all(|it| it.starts_with(number)).then(|| number.parse().ok())?
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn the_number_is_that_of_the_module_or_else_of_the_header() {
        check(
            r#"-- file: a/arm.exp
(* ISO TC184/SC4/WG12 N1 - ISO/TS 10303-9001 A - EXPRESS ARM *) SCHEMA A_arm; ENTITY e; END_ENTITY; END_SCHEMA;
-- file: b/arm.exp
SCHEMA B_arm; END_SCHEMA;
-- file: b/module.xml
<module name="b" part="9002"/>
-- file: c/arm.exp
SCHEMA C_arm; USE FROM A_arm; -- ISO/TS 10303-9001
USE FROM B_arm; -- ISO/TS 10303-9001 --! wrong-part-number
END_SCHEMA;
-- file: d/arm.exp
SCHEMA D_arm; USE FROM A_arm -- ISO/CD-TS 10303-9002 --! wrong-part-number
  (e);
USE FROM C_arm; -- ISO/TS 10303-1
END_SCHEMA;"#,
        );
    }
}
