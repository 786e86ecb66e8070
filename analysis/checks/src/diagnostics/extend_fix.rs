//! Writes the `SELECT BASED_ON … WITH` that a mapping needs.

use express_hir::{Db, Ident, Item, ItemKind, Lookup, Name, Origin, Schema};
use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode};
use express_syntax::{TextRange, TextSize};

use super::import_fix::line_before;
use super::{Edit, Fix, import_fix};

/// A member that `schema` should add to an extensible select.
#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub(crate) struct SelectExtension<'db> {
    pub(crate) schema: Schema<'db>,
    pub(crate) select: Item<'db>,
    pub(crate) member: Item<'db>,
    /// What the extension is to be called, if the mapping says.
    pub(crate) name: Option<Ident>,
}

impl<'db> SelectExtension<'db> {
    pub(super) fn fix(self, db: &'db dyn Db) -> Option<Fix> {
        let SelectExtension { schema, select, member, name } = self;
        let file = schema.file(db);
        let only_entities = select
            .and_bases(db)
            .iter()
            .filter_map(|it| it.select(db))
            .any(|it| it.is_generic_entity);
        let is_circular = |it: Item<'db>| {
            let home = it.schema(db);
            !schema.all_sources(db).contains(&home) && home.all_sources(db).contains(&schema)
        };
        if file.origin(db) == Origin::Library
            || only_entities && !member.is_entity(db)
            || is_circular(member)
        {
            return None;
        }
        let is_own =
            |it: &Item<'db>| it.schema(db) == schema && it.base(db).is_some() && name.is_none();
        let own = [select].into_iter().chain(select.extensions(db)).find(is_own);
        let (title, at, text) = match own {
            Some(own) => self.longer_list(db, own)?,
            None => self.declaration(db, only_entities)?,
        };
        let named = [member].into_iter().chain(own.is_none().then_some(select));
        let mut edits = Vec::new();
        for unseen in named.filter(|&it| schema.name_of(db, it).is_none()) {
            edits.extend(import_fix(db, schema, unseen)?.edits);
        }
        edits.dedup();
        edits.push(Edit { file, range: TextRange::empty(at), text });
        // Insertions at one place become one, in this order.
        edits.sort_by_key(|it| it.range.start());
        edits.dedup_by(|next, kept| {
            let is_same_place = next.range == kept.range;
            kept.text.extend(is_same_place.then_some(next.text.as_str()));
            is_same_place
        });
        Some(Fix { title, edits })
    }

    fn written(self, db: &'db dyn Db, item: Item<'db>) -> &'static str {
        let alias = self.schema.name_of(db, item).filter(|&it| it != item.name(db));
        alias.map_or(item.ident(db).as_str(), Name::as_str)
    }

    fn longer_list(self, db: &'db dyn Db, own: Item<'db>) -> Option<(String, TextSize, String)> {
        let ast::Type::Select(syntax) = ast::TypeDecl::cast(own.node(db))?.underlying()? else {
            return None;
        };
        let (member, start) = (self.written(db, self.member), own.range(db).start());
        let title = format!("Add `{member}` to `{}`", own.ident(db));
        let Some(last) = syntax.members().last() else {
            return Some((title, start + syntax.range().end(), format!(" WITH ({member})")));
        };
        let (before, line_end) =
            line_before(self.schema.file(db).text(db), start + last.range().start());
        let indent: String = before.chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
        let gap = if matches!(before.trim(), "" | "(") {
            format!("{line_end}{indent}")
        } else {
            " ".to_owned()
        };
        Some((title, start + last.range().end(), format!(",{gap}{member}")))
    }

    fn declaration(
        self,
        db: &'db dyn Db,
        only_entities: bool,
    ) -> Option<(String, TextSize, String)> {
        let (schema, base) = (self.schema, self.written(db, self.select));
        self.select.select(db).filter(|it| it.is_extensible)?;
        let module = schema.module_name(db).unwrap_or(schema.name(db).as_str());
        let name = self
            .name
            .map_or_else(|| format!("{module}_{}", self.select.name(db)), |it| it.to_string());
        if schema.lookup(db, Name::new(&name)) != Lookup::Missing {
            return None;
        }
        let (text, member) = (schema.file(db).text(db), self.written(db, self.member));
        let (_, syntax) = schema.file(db).schemas_with_syntax(db).find(|it| it.0 == schema)?;
        // After the last type, or else after all that must come before one.
        let last = |kind: ItemKind| {
            schema.items(db).iter().rfind(|it| it.kind(db) == kind).map(|it| it.range(db).end())
        };
        let blocks = syntax.node().children().filter(|it| ast::Declaration::cast(*it).is_none());
        let header = syntax.node().token(Kind::Semicolon).map(|it| it.range().end());
        let end = last(ItemKind::Type).or(blocks.last().map(|it| it.range().end())).or(header)?;
        let rest = text[usize::from(end)..].split(['\n', '\r']).next().unwrap_or_default();
        let at = if rest.trim().is_empty() || rest.trim_start().starts_with("--") {
            end + TextSize::of(rest)
        } else {
            end
        };
        let generic = if only_entities { "GENERIC_ENTITY " } else { "" };
        let declaration = format!(
            "\n\nTYPE {name} = EXTENSIBLE {generic}SELECT BASED_ON {base} WITH\n  ({member});\nEND_TYPE;"
        );
        let title = format!("Declare `{name}`, BASED_ON `{base}` WITH `{member}`");
        Some((title, at, declaration.replace('\n', line_before(text, at).1)))
    }
}
