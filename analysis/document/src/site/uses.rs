//! The declarations that name an entity or a type.

use express_analysis::{Attribute, Database, Item, Symbol, Ty, Underlying};

/// Each item that the signature of `user` names, with the attribute that does, or else `user`.
/// Supertypes and bases are left out: they have lists of their own.
pub(super) fn named_by<'db>(db: &'db Database, user: Item<'db>) -> Vec<(Item<'db>, Symbol<'db>)> {
    let of_type = |ty: &Ty<'db>| ty.innermost().item();
    if let Some(entity) = user.entity(db) {
        let named = entity.attributes.iter().filter_map(|it| {
            let attribute = Attribute { entity: user, name: it.ident.name };
            Some((of_type(&it.ty)?, Symbol::Attribute(attribute)))
        });
        return named.collect();
    }
    let mut named: Vec<Item<'db>> = match user.underlying(db) {
        Some(Underlying::Select(select)) => select.members.clone(),
        Some(Underlying::Other(ty)) => of_type(ty).into_iter().collect(),
        _ => Vec::new(),
    };
    if let Some(algorithm) = user.algorithm(db) {
        let types = algorithm.parameters.iter().map(|it| &it.ty).chain([&algorithm.result]);
        named.extend(types.filter_map(of_type).chain(algorithm.populations.iter().copied()));
    }
    named.extend(user.constant_type(db).and_then(of_type));
    named.extend(user.constraint(db).and_then(|it| it.entity));
    named.into_iter().map(|item| (item, Symbol::Item(user))).collect()
}
