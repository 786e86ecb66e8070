//! Negated conditions that the other facts are sure to meet.

use express_hir::mapping::{Access, Move, MoveKind};

use super::{Clash, Facts, StandIn};

/// How many moves are tried, for one path, to show that a negated condition is demanded.
const MAX_TRIED: usize = 20_000;

impl<'db> Facts<'db> {
    pub(super) fn check_denials(&mut self) {
        let demanded =
            self.denied.iter().find(|(at, moves, _)| !self.surely(vec![*at], moves).is_empty());
        self.clash = self.clash.or(demanded.map(|it| Clash::Denied(it.2)));
    }

    /// What the moves are sure to reach from these stand-ins.
    fn surely(&self, mut here: Vec<StandIn>, moves: &[Move<'db>]) -> Vec<StandIn> {
        let db = self.mim.db;
        let via = |here: &[StandIn], access: &Access<'db>, is_backward| -> Vec<StandIn> {
            let hops = here.iter().flat_map(|&at| self.hops(at, access, is_backward));
            let mut there: Vec<_> = hops.map(|it| it.to).collect();
            there.sort_unstable();
            there.dedup();
            there
        };
        let reaches = |at: StandIn, moves: &[Move<'db>]| !self.surely(vec![at], moves).is_empty();
        for Move { kind, .. } in moves {
            if self.tried.replace(self.tried.get() + here.len()) > MAX_TRIED || here.is_empty() {
                return Vec::new();
            }
            match kind {
                MoveKind::Keep(item) => {
                    here.retain(|&at| self.known[at].kinds.iter().any(|it| it.0.is_a(db, *item)))
                }
                MoveKind::Forward(access) => here = via(&here, access, false),
                MoveKind::Backward(access) => {
                    here = via(&here, access, true);
                    here.retain(|&at| {
                        self.known[at].kinds.iter().any(|it| it.0.is_a(db, access.item))
                    });
                }
                MoveKind::Test(access, comparison, operand) => here.retain(|&at| {
                    let mut values =
                        self.hops(at, access, false).flat_map(|it| &self.known[it.to].values);
                    values.any(|it| it.0 == *comparison && it.1 == operand)
                }),
                MoveKind::Having(inside) => here.retain(|&at| reaches(at, inside)),
                MoveKind::AnyOf(branches) => {
                    here = branches.iter().flat_map(|it| self.surely(here.clone(), it)).collect();
                    here.sort_unstable();
                    here.dedup();
                }
                _ => here.clear(),
            }
        }
        here
    }
}
