//! What one mapping file teaches: its paths as plain runs of attributes, by name.

use express_hir::mapping::{Access, Comparison, Move, MoveKind, Operand, mapping, trail};
use express_hir::{Db, File, Ident, Name};

/// Alternatives multiply. Past so many, a path teaches no more.
const MAX_VARIANTS: usize = 16;
/// No published path has half as many attributes.
const MAX_LEGS: usize = 32;

/// One instance on the way.
#[derive(Clone, Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct Halt {
    /// What the path calls it, in order.
    pub(crate) names: Vec<Name>,
    /// The strings that its attributes must equal.
    pub(crate) tests: Vec<(Name, Ident, String)>,
}

#[derive(Clone, PartialEq, salsa::SalsaValue)]
pub(crate) struct Leg {
    pub(crate) owner: Name,
    pub(crate) attribute: Name,
    pub(crate) is_backward: bool,
}

/// One way through a path's alternatives. It has one more halt than legs.
#[derive(Clone, PartialEq, salsa::SalsaValue)]
pub(crate) struct Journey {
    pub(crate) halts: Vec<Halt>,
    pub(crate) legs: Vec<Leg>,
    /// Its part of the path that it comes from.
    pub(crate) share: f32,
    /// Whether it is the inside of a condition, or the path of an entity.
    pub(crate) is_aside: bool,
}

#[salsa::tracked]
pub(crate) fn journeys(db: &dyn Db, file: File) -> Vec<Journey> {
    let mut reader = Reader { db, all: Vec::new() };
    for entry in &mapping(db, file).entries {
        for trail in entry.paths().map(|it| trail(db, file, it)).filter(|it| it.is_sound) {
            reader.read(&trail.course, Halt::default(), !entry.is_attribute());
        }
    }
    reader.all
}

struct Reader<'db> {
    db: &'db dyn Db,
    all: Vec<Journey>,
}

impl<'db> Reader<'db> {
    fn read(&mut self, moves: &[Move<'db>], start: Halt, is_aside: bool) {
        let first = Journey { halts: vec![start], legs: Vec::new(), share: 1.0, is_aside };
        let found = self.extend(moves, vec![first]);
        let share = (found.len() as f32).sqrt().recip();
        let found = found.into_iter().filter(|it| it.legs.len() <= MAX_LEGS);
        self.all.extend(found.map(|it| Journey { share, ..it }));
    }

    fn extend(&mut self, moves: &[Move<'db>], mut journeys: Vec<Journey>) -> Vec<Journey> {
        let db = self.db;
        for Move { kind, .. } in moves {
            journeys.retain(|it| it.legs.len() <= MAX_LEGS);
            match kind {
                MoveKind::Keep(item) => {
                    last_halts(&mut journeys).for_each(|it| it.call(item.name(db)));
                }
                MoveKind::Forward(access) => self.leg(access, false, &mut journeys),
                MoveKind::Backward(access) => self.leg(access, true, &mut journeys),
                MoveKind::AnyOf(branches) | MoveKind::AllOf(branches) => {
                    let mut ends = Vec::new();
                    for branch in branches {
                        if ends.len() < MAX_VARIANTS {
                            ends.extend(self.extend(branch, journeys.clone()));
                        }
                    }
                    ends.truncate(MAX_VARIANTS);
                    journeys = ends;
                }
                MoveKind::Having(inside) if travels(inside) => {
                    let start = last_halts(&mut journeys).next().map(|it| it.names.clone());
                    let start = Halt { names: start.unwrap_or_default(), tests: Vec::new() };
                    self.read(inside, start, true);
                }
                MoveKind::Having(_) | MoveKind::Test(..) => self.tests(kind, &mut journeys),
                _ => {}
            }
        }
        journeys
    }

    fn leg(&self, access: &Access<'db>, is_backward: bool, journeys: &mut [Journey]) {
        let Some(member) = access.member else { return };
        let (owner, attribute) = (member.original.entity.name(self.db), member.original.name);
        for journey in journeys {
            journey.legs.push(Leg { owner, attribute, is_backward });
            let names = Vec::from_iter(is_backward.then(|| access.item.name(self.db)));
            journey.halts.push(Halt { names, tests: Vec::new() });
        }
    }

    fn tests(&self, kind: &MoveKind<'db>, journeys: &mut [Journey]) {
        match kind {
            MoveKind::Test(
                Access { member: Some(member), .. },
                Comparison::Equal,
                Operand::Text(text),
            ) => {
                let (owner, ident) = (member.original.entity, member.original.ident(self.db));
                for halt in last_halts(journeys).filter(|it| it.tests.len() < MAX_VARIANTS) {
                    halt.tests.push((owner.name(self.db), ident, text.clone()));
                }
            }
            MoveKind::Having(inside) => inside.iter().for_each(|it| self.tests(&it.kind, journeys)),
            MoveKind::AnyOf(branches) | MoveKind::AllOf(branches) => {
                branches.iter().flatten().for_each(|it| self.tests(&it.kind, journeys));
            }
            _ => {}
        }
    }
}

impl Halt {
    fn call(&mut self, name: Name) {
        if self.names.len() < MAX_LEGS && !self.names.contains(&name) {
            self.names.push(name);
        }
    }
}

fn last_halts(journeys: &mut [Journey]) -> impl Iterator<Item = &mut Halt> {
    journeys.iter_mut().filter_map(|it| it.halts.last_mut())
}

fn travels(moves: &[Move<'_>]) -> bool {
    moves.iter().any(|it| match &it.kind {
        MoveKind::Forward(_) | MoveKind::Backward(_) => true,
        MoveKind::Having(inside) => travels(inside),
        MoveKind::AnyOf(all) | MoveKind::AllOf(all) => all.iter().any(|it| travels(it)),
        _ => false,
    })
}
