//! Whether entities may be combined in one instance (ISO 10303-11, annex B).

use crate::Model;
use crate::model::{EntityId, Shape, Subtypes};

/// `parts` are the entities that the record lists or implies.
pub(super) fn fault(model: &Model, shape: &Shape, parts: &[EntityId]) -> Option<String> {
    let name = |entity: EntityId| &model.entities[entity].name;
    let names = |all: &[EntityId], joint: &str| {
        all.iter().map(|&entity| format!("`{}`", name(entity))).collect::<Vec<_>>().join(joint)
    };
    if let Some(&missing) = shape.entities.iter().find(|entity| !parts.contains(entity)) {
        return Some(format!("the complex instance lacks its supertype `{}`", name(missing)));
    }
    if let Some(apart) = unrelated(model, shape) {
        return Some(format!("{} have no supertype or subtype in common", names(&apart, " and ")));
    }
    let leaves = shape.leaves(model);
    for &id in &shape.entities {
        let entity = &model.entities[id];
        if entity.is_abstract && leaves.contains(&id) {
            return Some(format!("`{}` is ABSTRACT, so the instance needs a subtype", entity.name));
        }
        if let Some(total) = entity.total_over.iter().find(|all| !all.iter().any(|&e| shape.has(e)))
        {
            let all = names(total, ", ");
            return Some(format!("by TOTAL_OVER, every `{}` must be one of {all}", entity.name));
        }
        for constraint in &entity.constraints {
            match satisfied(constraint, shape) {
                Err(both) => {
                    let both = names(&both, " and ");
                    return Some(format!("a ONEOF of `{}` keeps {both} apart", entity.name));
                }
                Ok(allowed) => {
                    let mut named = mentioned(constraint).into_iter();
                    if let Some(alone) = named.find(|&e| shape.has(e) && !allowed.contains(&e)) {
                        let (alone, owner) = (name(alone), &entity.name);
                        return Some(format!(
                            "by an AND of `{owner}`, `{alone}` needs another subtype"
                        ));
                    }
                }
            }
        }
    }
    None
}

/// The entities of the terms that the instance has in full, or two that a ONEOF separates.
fn satisfied(subtypes: &Subtypes, shape: &Shape) -> Result<Vec<EntityId>, [EntityId; 2]> {
    let operands = match subtypes {
        Subtypes::Entity(entity) => {
            return Ok(Vec::from_iter(shape.has(*entity).then_some(*entity)));
        }
        Subtypes::OneOf(all) | Subtypes::And(all) | Subtypes::AndOr(all) => all,
    };
    let each: Vec<_> = operands.iter().map(|it| satisfied(it, shape)).collect::<Result<_, _>>()?;
    match subtypes {
        Subtypes::And(_) if each.iter().any(Vec::is_empty) => return Ok(Vec::new()),
        // One operand must account for all: `ONEOF (a, b, a AND b)` allows both.
        Subtypes::OneOf(_) => {
            if let Some(widest) = each.iter().rev().max_by_key(|entities| entities.len())
                && let Some(other) = each.iter().flatten().find(|entity| !widest.contains(entity))
            {
                return Err([widest[0], *other]);
            }
        }
        _ => {}
    }
    Ok(each.concat())
}

fn mentioned(subtypes: &Subtypes) -> Vec<EntityId> {
    match subtypes {
        Subtypes::Entity(entity) => vec![*entity],
        Subtypes::OneOf(all) | Subtypes::And(all) | Subtypes::AndOr(all) => {
            all.iter().flat_map(mentioned).collect()
        }
    }
}

/// Two entities that no chain of SUBTYPE OF within the instance connects.
fn unrelated(model: &Model, shape: &Shape) -> Option<[EntityId; 2]> {
    let mut groups: Vec<Vec<EntityId>> = Vec::new();
    for &entity in &shape.entities {
        let supertypes = &model.entities[entity].supertypes;
        let touches = |group: &mut Vec<EntityId>| supertypes.iter().any(|it| group.contains(it));
        let mut joined: Vec<_> = groups.extract_if(.., touches).flatten().collect();
        joined.push(entity);
        groups.push(joined);
    }
    Some([*groups.first()?.last()?, *groups.get(1)?.last()?])
}
