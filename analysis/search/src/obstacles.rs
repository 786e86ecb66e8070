//! What a MIM lacks for a path: an interface, or a member of an extensible select.

use express_hir::items::all_schemas;
use express_hir::mapping::Found;
use express_hir::{Db, Item, Name, Schema};

use crate::casts::Casts;
use crate::habits::Habits;
use crate::likelihood::Explorer;
use crate::network::{Network, Vertex, network, scope};
use crate::proposal::ranked;
use crate::spelling::Itinerary;

/// How many of the best routes are compared for what they need.
const COMPARED: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle<'db> {
    /// The workspace declares it, but the MIM does not interface it.
    Interface(Item<'db>),
    /// No extension of `select` that the MIM sees has `member`.
    Extension { select: Item<'db>, member: Item<'db> },
}

impl Obstacle<'_> {
    /// The EXPRESS that removes it, to be added to the MIM `schema`.
    pub fn remedy(self, db: &dyn Db, schema: Schema<'_>) -> String {
        match self {
            Obstacle::Interface(item) => {
                format!("USE FROM {} ({});", item.schema(db).ident(db), item.ident(db))
            }
            Obstacle::Extension { select, member } => {
                let module = schema.module_name(db).unwrap_or(schema.name(db).as_str());
                let (select, member) = (select.ident(db), member.ident(db));
                let mut name = format!("{module}_{select}");
                if schema.lookup(db, Name::new(&name)).item().is_some() {
                    name = format!("{module}_{member}_{select}");
                }
                format!("TYPE {name} = SELECT BASED_ON {select} WITH ({member}); END_TYPE;")
            }
        }
    }
}

/// The least that the MIM would need for a good path, where it has none. Empty if nothing helps.
pub fn obstacles<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    from: Item<'db>,
    to: Item<'db>,
) -> Vec<Obstacle<'db>> {
    let (mim, seen) = (scope(db, schema), network(db, schema));
    let mut names: Vec<_> = seen.vertices.iter().map(|it| (it.ident, it.item)).collect();
    for &other in all_schemas(db).iter().filter(|&&it| !mim.is_downstream(it)) {
        let types = other.items(db).iter().filter(|it| it.kind(db).is_named_type());
        let offered = types.filter(|&&it| mim.find(it.name(db)) == Found::NotInterfaced(it));
        names.extend(offered.map(|&it| (it.ident(db), it)));
    }
    names.extend([from, to].map(|it| (it.ident(db), it)));
    let mut wide = Network::new(db, names);
    let Some(ends) = wide.vertex(from).zip(wide.vertex(to)) else { return Vec::new() };
    let interfaces = needs(db, &wide, seen, ends, &[]);
    let mut added = Vec::new();
    for member in [ends.0, ends.1] {
        let open = open_selects(db, &wide, member);
        open.iter().for_each(|&select| wide.extend(select, member));
        added.extend(open.into_iter().map(|select| (select, member)));
    }
    let extensions = needs(db, &wide, seen, ends, &added);
    interfaces.into_iter().chain(extensions).min_by_key(Vec::len).unwrap_or_default()
}

/// The extensions that would let an attribute of one end hold the other.
pub fn missing_extensions<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    from: Item<'db>,
    to: Item<'db>,
) -> Vec<Obstacle<'db>> {
    let mut found = Vec::new();
    for (owner, member) in [(from, to), (to, from)].into_iter().filter(|it| it.1.is_entity(db)) {
        for ty in owner.members(db).iter().map(|it| it.ty(db)) {
            let select = ty.innermost().select(db).filter(|&it| is_extensible(db, it));
            let select = select.filter(|_| !scope(db, schema).holds(ty, member));
            let missing = select.map(|select| Obstacle::Extension { select, member });
            found.extend(missing.filter(|it| !found.contains(it)));
        }
    }
    found
}

fn is_extensible(db: &dyn Db, item: Item<'_>) -> bool {
    item.select(db).is_some_and(|it| it.is_extensible)
}

/// The extensible selects that are the type of an attribute and cannot hold `member`.
fn open_selects<'db>(db: &'db dyn Db, network: &Network<'db>, member: Vertex) -> Vec<Vertex> {
    let casts = Casts::from(network, member);
    let is_open = |&it: &Vertex| {
        let named = &network[it];
        is_extensible(db, named.item) && !named.leaving.is_empty() && casts.cost(it).is_none()
    };
    network.all().filter(|_| network[member].is_entity).filter(is_open).collect()
}

/// What the least demanding of the best routes through `wide` has that `seen` has not.
fn needs<'db>(
    db: &'db dyn Db,
    wide: &Network<'db>,
    seen: &Network<'db>,
    ends: (Vertex, Vertex),
    added: &[(Vertex, Vertex)],
) -> Option<Vec<Obstacle<'db>>> {
    let habits = Habits::learn(db, wide);
    let mut explorer = Explorer::new(wide, &habits, ends);
    let routes = ranked(&mut explorer, COMPARED).into_iter().take(COMPARED).map(|it| it.0);
    let direct = (ends.0 != ends.1).then(Vec::new);
    let itineraries =
        direct.into_iter().chain(routes).filter_map(|it| Itinerary::plan(&mut explorer, it));
    let needs = itineraries.map(|itinerary| {
        let unseen = itinerary.vertices().map(|it| wide[it].item);
        let unseen: Vec<_> = unseen.filter(|&it| seen.vertex(it).is_none()).collect();
        let mut needs = Vec::new();
        for &item in &unseen {
            // A supertype comes with its subtype.
            let is_implied = unseen.iter().any(|&it| it != item && it.is_a(db, item));
            if !is_implied && !needs.contains(&Obstacle::Interface(item)) {
                needs.push(Obstacle::Interface(item));
            }
        }
        for cast in itinerary.casts.iter().flatten() {
            let pair = if cast.is_down { (cast.from, cast.to) } else { (cast.to, cast.from) };
            let extension =
                Obstacle::Extension { select: wide[pair.0].item, member: wide[pair.1].item };
            if added.contains(&pair) && !needs.contains(&extension) {
                needs.push(extension);
            }
        }
        needs
    });
    needs.filter(|it| !it.is_empty()).min_by_key(Vec::len)
}
