//! A MIM as a graph: which names can stand for one value, and which attributes join two.

use express_hir::mapping::{Scope, Side};
use express_hir::{Attribute, AttributeKind, Db, Ident, Item, Name, Schema, Ty, Underlying};
use rustc_hash::FxHashMap;

/// An entity or a defined type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, salsa::SalsaValue)]
pub(crate) struct Vertex(pub(crate) u32);

/// An attribute and the direction in which it is followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, salsa::SalsaValue)]
pub(crate) struct Hop(pub(crate) u32);

impl Hop {
    pub(crate) fn is_backward(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn reversed(self) -> Hop {
        Hop(self.0 ^ 1)
    }
}

/// Why a wider name can stand for a narrower one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub(crate) enum Bond {
    Subtype,
    Member,
    Extension,
    /// The wider is an aggregate type, so many levels deep.
    Element(usize),
}

#[derive(Clone, PartialEq, salsa::SalsaValue)]
pub(crate) struct Named<'db> {
    pub(crate) item: Item<'db>,
    /// What the MIM calls it.
    pub(crate) ident: Ident,
    pub(crate) is_entity: bool,
    /// Whether a value of it can be or contain an instance. Two labels that are equal join nothing.
    pub(crate) holds_instances: bool,
    /// Its supertypes, and then itself.
    pub(crate) lineage: Vec<Vertex>,
    pub(crate) wider: Vec<(Vertex, Bond)>,
    pub(crate) narrower: Vec<(Vertex, Bond)>,
    pub(crate) leaving: Vec<Hop>,
}

/// The first declaration of an attribute whose type has a name.
#[derive(Clone, PartialEq, salsa::SalsaValue)]
pub(crate) struct Reference {
    pub(crate) owner: Vertex,
    pub(crate) ident: Ident,
    pub(crate) target: Vertex,
    pub(crate) indexes: usize,
    pub(crate) is_explicit: bool,
}

#[derive(Clone, Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct Network<'db> {
    pub(crate) vertices: Vec<Named<'db>>,
    pub(crate) references: Vec<Reference>,
    by_item: FxHashMap<Item<'db>, Vertex>,
    /// By declared name, so that what is learnt on a long form holds for its sources.
    by_name: FxHashMap<Name, Vertex>,
}

impl<'db> std::ops::Index<Vertex> for Network<'db> {
    type Output = Named<'db>;

    fn index(&self, vertex: Vertex) -> &Named<'db> {
        &self.vertices[vertex.0 as usize]
    }
}

pub(crate) fn scope<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Scope<'db> {
    Scope { db, file: schema.file(db), schema, side: Side::Mim }
}

#[salsa::tracked]
pub(crate) fn network<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Network<'db> {
    let mim = scope(db, schema);
    let mut names = mim.names();
    // A name that means something else here cannot be written in a path.
    names.retain(|&(ident, item)| mim.find(ident.name).item() == Some(item));
    Network::new(db, names)
}

fn depth(mut ty: &Ty<'_>) -> usize {
    let mut depth = 0;
    while let Ty::Aggregate(aggregate) = ty {
        (ty, depth) = (&aggregate.element, depth + 1);
    }
    depth
}

impl<'db> Network<'db> {
    pub(crate) fn new(db: &'db dyn Db, mut names: Vec<(Ident, Item<'db>)>) -> Network<'db> {
        names.sort_by_key(|(ident, _)| ident.name.as_str());
        let mut network = Network::default();
        for (ident, item) in names {
            let vertex = Vertex(network.vertices.len() as u32);
            if *network.by_item.entry(item).or_insert(vertex) == vertex {
                network.by_name.entry(item.name(db)).or_insert(vertex);
                network.vertices.push(Named {
                    item,
                    ident,
                    is_entity: item.is_entity(db),
                    holds_instances: false,
                    lineage: vec![vertex],
                    wider: Vec::new(),
                    narrower: Vec::new(),
                    leaving: Vec::new(),
                });
            }
        }
        for vertex in network.all() {
            if network[vertex].is_entity {
                let lineage = network[vertex].item.lineage(db).iter();
                let lineage = lineage.filter_map(|&it| network.vertex(it)).collect();
                network.vertices[vertex.0 as usize].lineage = lineage;
            }
            network.add_bonds(db, vertex);
            network.add_references(db, vertex);
        }
        network.mark_holders(network.all().filter(|&it| network[it].is_entity).collect());
        network
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = Vertex> + use<> {
        (0..self.vertices.len() as u32).map(Vertex)
    }

    pub(crate) fn vertex(&self, item: Item<'db>) -> Option<Vertex> {
        self.by_item.get(&item).copied()
    }

    pub(crate) fn named(&self, name: Name) -> Option<Vertex> {
        self.by_name.get(&name).copied()
    }

    /// The forward hop through `owner.attribute`.
    pub(crate) fn hop(&self, owner: Name, attribute: Name) -> Option<Hop> {
        let mut leaving = self[self.named(owner)?].leaving.iter().copied();
        leaving.find(|&it| !it.is_backward() && self.reference(it).ident.name == attribute)
    }

    pub(crate) fn reference(&self, hop: Hop) -> &Reference {
        &self.references[hop.0 as usize / 2]
    }

    pub(crate) fn attribute(&self, hop: Hop) -> Attribute<'db> {
        let reference = self.reference(hop);
        Attribute { entity: self[reference.owner].item, name: reference.ident.name }
    }

    pub(crate) fn departure(&self, hop: Hop) -> Vertex {
        self.arrival(hop.reversed())
    }

    pub(crate) fn arrival(&self, hop: Hop) -> Vertex {
        let reference = self.reference(hop);
        if hop.is_backward() { reference.owner } else { reference.target }
    }

    /// As if an extension added `member` to `select`.
    pub(crate) fn extend(&mut self, select: Vertex, member: Vertex) {
        self.bind(select, member, Bond::Member);
        self.mark_holders(vec![select]);
    }

    fn bind(&mut self, wider: Vertex, narrower: Vertex, bond: Bond) {
        self.vertices[wider.0 as usize].narrower.push((narrower, bond));
        self.vertices[narrower.0 as usize].wider.push((wider, bond));
    }

    fn add_bonds(&mut self, db: &'db dyn Db, vertex: Vertex) {
        let item = self[vertex].item;
        let mut bind = |wider: Item<'db>, narrower: Item<'db>, bond: Bond| {
            if let Some((wider, narrower)) = self.vertex(wider).zip(self.vertex(narrower)) {
                self.bind(wider, narrower, bond);
            }
        };
        for &supertype in item.entity(db).iter().flat_map(|it| &it.supertypes) {
            bind(supertype, item, Bond::Subtype);
        }
        match item.underlying(db) {
            Some(Underlying::Select(select)) => {
                let parts = item.and_bases(db).into_iter().filter_map(|it| it.select(db));
                parts.flat_map(|it| &it.members).for_each(|&it| bind(item, it, Bond::Member));
                select.base.into_iter().for_each(|base| bind(base, item, Bond::Extension));
            }
            Some(Underlying::Other(ty)) => {
                let bond = if depth(ty) == 0 { Bond::Member } else { Bond::Element(depth(ty)) };
                ty.innermost().item().into_iter().for_each(|inner| bind(item, inner, bond));
            }
            _ => {}
        }
    }

    fn add_references(&mut self, db: &'db dyn Db, owner: Vertex) {
        let attributes = self[owner].item.entity(db).into_iter().flat_map(|it| &it.attributes);
        for attribute in attributes.filter(|it| it.redeclares.is_none()) {
            let target = attribute.ty.innermost().item().and_then(|it| self.vertex(it));
            let Some(target) = target else { continue };
            let hop = Hop(self.references.len() as u32 * 2);
            self.vertices[owner.0 as usize].leaving.push(hop);
            self.vertices[target.0 as usize].leaving.push(hop.reversed());
            self.references.push(Reference {
                owner,
                ident: attribute.ident,
                target,
                indexes: depth(&attribute.ty),
                is_explicit: attribute.kind == AttributeKind::Explicit,
            });
        }
    }

    fn mark_holders(&mut self, mut pending: Vec<Vertex>) {
        while let Some(vertex) = pending.pop() {
            let named = &mut self.vertices[vertex.0 as usize];
            if !std::mem::replace(&mut named.holds_instances, true) {
                pending.extend(named.wider.iter().map(|it| it.0));
            }
        }
    }
}
