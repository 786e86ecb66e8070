//! What a declaration has beyond its own text: inherited attributes, and members added elsewhere.

use express_analysis::{AttributeKind, Database, Ident, Item, Member, Schema, Ty};

use crate::text::counted;
use crate::understand::callable::attribute_type;
use crate::understand::page::{Block, Span, code, listed, text};

/// Nothing if the declaration says it all, and `is_cut` does not hide some of it.
pub(super) fn of<'db>(
    db: &'db Database,
    item: Item<'db>,
    viewer: Schema<'db>,
    is_cut: bool,
) -> Vec<Block> {
    let ty = Ty::named(db, item);
    if item.is_entity(db) {
        let inherits = item.members(db).iter().any(|member| member.original.entity != item);
        if inherits || is_cut { attributes(db, item) } else { Vec::new() }
    } else if let Some(select) = ty.select(db) {
        let lists = select.domain(db, viewer).selects.iter().filter_map(|&part| {
            Some((part, part.select(db)?.members.iter().map(|it| it.ident(db)).collect()))
        });
        membership(db, "Members", item, viewer, lists.collect(), is_cut)
    } else if let Some(enumeration) = ty.enumeration(db) {
        let parts = enumeration.contributors(db, viewer).into_iter();
        let lists = parts.filter_map(|part| Some((part, part.enumeration(db)?.members.clone())));
        membership(db, "Items", item, viewer, lists.collect(), is_cut)
    } else {
        Vec::new()
    }
}

/// Those that a record of an exchange file lists, in its order.
pub(crate) fn written_members<'db>(db: &'db Database, entity: Item<'db>) -> Vec<Member<'db>> {
    written_and_computed(db, entity).0
}

fn written_and_computed<'db>(
    db: &'db Database,
    entity: Item<'db>,
) -> (Vec<Member<'db>>, Vec<Member<'db>>) {
    let is_written = |member: &Member<'db>| {
        member.original.signature(db).is_some_and(|it| it.kind == AttributeKind::Explicit)
    };
    // A RENAMED attribute is a member twice, and has the place of the first.
    let members = entity.members(db).iter().copied().filter(|it| it.declared == it.original);
    members.partition(is_written)
}

fn attributes<'db>(db: &'db Database, entity: Item<'db>) -> Vec<Block> {
    let (written, computed) = written_and_computed(db, entity);
    let mut blocks: Vec<Block> = Vec::new();
    for (title, members) in [
        ("Attributes in exchange-file order", written),
        ("Derived and inverse attributes", computed),
    ] {
        let rows: Vec<[String; 3]> = members.into_iter().filter_map(|it| row(db, it)).collect();
        let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
        let (names, types) = (width(0), width(1));
        let lines =
            rows.iter().map(|[name, ty, from]| format!("{name:names$} : {ty:types$} -- {from}"));
        if !rows.is_empty() {
            blocks.push(Block::Paragraph(vec![Span::Strong(title.to_owned())]));
            blocks.push(Block::Express(lines.collect::<Vec<String>>().join("\n")));
        }
    }
    blocks
}

/// The name, the type, and where it comes from.
fn row<'db>(db: &'db Database, member: Member<'db>) -> Option<[String; 3]> {
    let (first, last) = (member.original.signature(db)?, member.refined.signature(db)?);
    let mut from = member.original.entity.ident(db).to_string();
    if first.ident.name != last.ident.name {
        from += &format!(".{}", first.ident);
    }
    let refiner = member.refined.entity.ident(db);
    if first.kind != last.kind && last.kind == AttributeKind::Derived {
        from += &format!(", derived in {refiner}: written as *");
    } else if member.refined != member.original {
        from += &format!(", redeclared in {refiner}");
    }
    Some([last.ident.to_string(), attribute_type(db, last), from])
}

/// `lists` has each declaration that contributes, with the names that it lists.
fn membership<'db>(
    db: &'db Database,
    noun: &str,
    item: Item<'db>,
    viewer: Schema<'db>,
    mut lists: Vec<(Item<'db>, Vec<Ident>)>,
    is_cut: bool,
) -> Vec<Block> {
    let is_unseen = |extension: &Item<'db>| lists.iter().all(|(part, _)| part != extension);
    let unseen = item.descendants(db).into_iter().filter(is_unseen).count();
    lists.retain(|(_, names)| !names.is_empty());
    let mut blocks: Vec<Block> = Vec::new();
    if lists.iter().any(|(part, _)| *part != item || is_cut) {
        let title = Span::Strong(noun.to_owned());
        blocks.push(Block::Paragraph(vec![title, text(" as seen from "), code(viewer.ident(db))]));
        let line = |(part, names): (Item<'db>, Vec<Ident>)| {
            let schema = part.schema(db).ident(db);
            let who = [text(format!("{} in {schema}: ", part.ident(db)))];
            who.into_iter().chain(listed(names)).collect()
        };
        blocks.push(Block::List(lists.into_iter().map(line).collect()));
    }
    if unseen > 0 {
        let start = text(format!("It has {} not visible from ", counted(unseen, "extension")));
        blocks.push(Block::Paragraph(vec![start, code(viewer.ident(db))]));
    }
    blocks
}
