//! `x.name`, where the type of `x` may leave open which attribute is meant.

use express_analysis::{Attribute, Database, Db, File, Location, Name, Symbol, Ty};
use express_syntax::express::Element;
use express_syntax::express::ast::{self, AstNode};

use super::{Refusal, phrase, place};

/// Refuses if an access would lose this attribute, gain it, or take another's name along.
pub(super) fn check<'db>(
    db: &'db Database,
    ours: Attribute<'db>,
    new: Name,
) -> Result<(), Refusal> {
    for &file in db.files() {
        db.unwind_if_revision_cancelled();
        let nodes = file.parse(db).root().descendants().filter_map(Element::as_node);
        for access in nodes.filter_map(ast::AttributeExpr::cast) {
            let Some(token) = access.name() else { continue };
            let name = Name::of(token);
            if (name == ours.name || name == new)
                && let Some(doubt) = doubt(db, file, access, ours, new)
            {
                let place = place(db, Location { file, range: token.range() });
                return Err(format!(
                    "At {place}, `.{name}` {doubt}. Name the entity there first, as in \
                     `x\\entity.{name}`."
                ));
            }
        }
    }
    Ok(())
}

fn doubt<'db>(
    db: &'db Database,
    file: File,
    access: ast::AttributeExpr<'_>,
    ours: Attribute<'db>,
    new: Name,
) -> Option<String> {
    let token = access.name()?;
    let (name, offset) = (Name::of(token), token.range().start());
    let (schema, ty) = (file.schema_at(db, offset)?, file.type_of(db, access.operand()?.range())?);
    let meant: Vec<Symbol<'db>> =
        file.occurrences_at(db, offset).iter().map(|it| it.symbol).collect();
    let entity = if let Ty::Entity(entity) = ty.resolved(db) { Some(*entity) } else { None };
    // An attribute of the entity itself wins over those of its subtypes.
    let rival = |name: Name, is_rival: &dyn Fn(&Attribute<'db>) -> bool| {
        let is_settled = entity.is_some_and(|entity| entity.member(db, name).is_some());
        let rival = ty.attributes(db, schema).into_iter().find(is_rival).filter(|_| !is_settled)?;
        Some(phrase(db, Symbol::Attribute(rival)))
    };
    if name == new {
        return rival(new, &|it| *it == ours)
            .map(|_| "could then also mean this attribute".to_owned());
    }
    if meant.is_empty() {
        let is_possible = entity.is_none() && schema.sees(db, ours.entity);
        return is_possible
            .then(|| "may be this attribute, but its entity is not known".to_owned());
    }
    if !meant.contains(&Symbol::Attribute(ours)) {
        return None;
    }
    match meant.into_iter().find(|&it| it != Symbol::Attribute(ours)) {
        Some(other) => Some(format!("may also be {}", phrase(db, other))),
        None => Some(format!("could then also mean {}", rival(name, &|it| it.name == new)?)),
    }
}
