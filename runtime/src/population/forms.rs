//! From the entity names of a record to its shape.

use rustc_hash::FxHashSet;

use super::{Population, combination};
use crate::exchange::RecordForm;
use crate::finding::{counted, shortened};
use crate::model::{EntityId, Shape};
use crate::{DataCode, Model};

/// What is wrong with every record of one form.
pub(super) struct FormFault {
    pub(super) code: DataCode,
    /// The part whose name is marked, if not the instance's.
    pub(super) part: Option<usize>,
    pub(super) message: String,
}

pub(super) fn bind(model: &Model, form: &RecordForm) -> (Option<Shape>, Option<FormFault>) {
    // A name with `!` is user-defined: the schema says nothing about it.
    if form.parts().is_empty() || form.parts().iter().any(|(name, _)| name.starts_with('!')) {
        return (None, None);
    }
    let combination = |message| FormFault { code: DataCode::Combination, part: None, message };
    match parts(model, form) {
        Err(fault) => (None, Some(fault)),
        Ok(parts) => {
            let shape = Shape::new(model, &parts);
            let fault = combination::fault(model, &shape, &parts).map(combination);
            (Some(shape), fault)
        }
    }
}

/// The entities whose attributes the record lists, in order.
fn parts(model: &Model, form: &RecordForm) -> Result<Vec<EntityId>, FormFault> {
    let mut parts = Vec::new();
    for (index, (name, given)) in form.parts().iter().enumerate() {
        let fault = |code, message| FormFault { code, part: Some(index), message };
        let entity = model.entity(name);
        let entity = entity.ok_or_else(|| fault(DataCode::UnknownEntity, unknown(model, name)))?;
        let name = &model.entities[entity].name;
        if model.lineage(&[entity]).iter().any(|&it| !model.entities[it].is_complete) {
            let why = "the schema has an error in it or in a supertype, which `check` shows";
            return Err(fault(
                DataCode::NotEvaluated,
                format!("`{name}` cannot be checked: {why}"),
            ));
        } else if parts.contains(&entity) {
            return Err(fault(DataCode::Combination, format!("`{name}` is a part twice")));
        }
        let is_simple = matches!(form, RecordForm::Simple(_));
        let listed = if is_simple { model.lineage(&[entity]) } else { vec![entity] };
        let attributes = listed.iter().flat_map(|&entity| model.own_explicit(entity));
        let wanted: Vec<_> = attributes.map(|attribute| model.attribute_name(attribute)).collect();
        if wanted.len() != *given {
            let own = if is_simple { "" } else { " of its own" };
            let list =
                if wanted.is_empty() { String::new() } else { format!(" ({})", wanted.join(", ")) };
            let (wanted, given) = (counted(wanted.len(), "attribute"), counted(*given, "value"));
            let message = format!("`{name}` has {wanted}{own}{list}, but the record gives {given}");
            return Err(fault(DataCode::AttributeCount, message));
        }
        parts.extend(listed);
    }
    Ok(parts)
}

fn unknown(model: &Model, name: &str) -> String {
    let message = format!("`{}` has no entity `{}`", model.name, shortened(name, 100));
    match nearest(model, name) {
        Some(near) => format!("{message}; did you mean `{}`?", model.entities[near].name),
        None => message,
    }
}

/// The entity that `name` may be a slip for.
fn nearest(model: &Model, name: &str) -> Option<EntityId> {
    let ends =
        |name: &str| [name.bytes().next(), name.bytes().next_back()].map(|b| b.map(|b| b | 32));
    let similar = model.entities.iter().filter(|(_, entity)| {
        let shares_an_end = ends(name).iter().zip(ends(&entity.name)).any(|(a, b)| *a == b);
        entity.is_in_schema && entity.name.len().abs_diff(name.len()) <= 2 && shares_an_end
    });
    let distance = |other: &str| strsim::osa_distance(name, &other.to_ascii_uppercase());
    let (distance, entity) = similar.map(|(id, entity)| (distance(&entity.name), id)).min()?;
    (distance <= 2 && distance * 3 < name.len()).then_some(entity)
}

pub(super) fn doubtful_extents(population: &Population) -> FxHashSet<EntityId> {
    let (model, exchange) = (population.model(), population.exchange());
    let mut named = FxHashSet::default();
    let forms = exchange.forms().iter().zip(&population.shapes).zip(&population.members);
    for ((form, _), members) in forms.filter(|((_, shape), _)| shape.is_none()) {
        named.extend(form.parts().iter().filter_map(|(name, _)| model.entity(name)));
        if *form == RecordForm::Unreadable {
            let names = members.iter().flat_map(|&member| exchange.ranges(member).entities);
            named.extend(names.filter_map(|name| model.entity(&exchange.text()[name])));
        }
    }
    model.lineage(&Vec::from_iter(named)).into_iter().collect()
}
