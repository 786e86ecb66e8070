//! The rules that read something, through any functions and derived attributes.

use express_hir::Ident;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::edition::{DeclId, Edition, Read, Shape, Unit};
use crate::pairing::Pairing;

/// How many rules are named for one read. One is enough for the verdict.
const MAX_RULES: usize = 50;

pub(super) struct Readers<'a, 'db> {
    pairing: &'a Pairing<'a, 'db>,
    side: &'a Edition<'db>,
    units: FxHashMap<Read, Vec<(DeclId, &'a Unit)>>,
    known: FxHashMap<Read, Vec<String>>,
}

impl<'a, 'db> Readers<'a, 'db> {
    pub(super) fn of(pairing: &'a Pairing<'a, 'db>, side: &'a Edition<'db>) -> Readers<'a, 'db> {
        let mut units: FxHashMap<Read, Vec<(DeclId, &Unit)>> = FxHashMap::default();
        for (id, decl) in side.all() {
            for unit in decl.units.iter().filter(|it| it.is_rule || !it.provides.is_empty()) {
                for &read in &unit.reads {
                    let readers = units.entry(read).or_default();
                    if readers.last().is_none_or(|(_, last)| !std::ptr::eq(*last, unit)) {
                        readers.push((id, unit));
                    }
                }
            }
        }
        Readers { pairing, side, units, known: FxHashMap::default() }
    }

    pub(super) fn rules(&mut self, reads: &[Read]) -> Vec<String> {
        let mut rules = Vec::new();
        for &read in reads {
            if !self.known.contains_key(&read) {
                self.known.insert(read, self.search(read));
            }
            rules.extend(self.known[&read].iter().cloned());
        }
        rules
    }

    fn search(&self, start: Read) -> Vec<String> {
        let (mut rules, mut pending) = (Vec::new(), vec![start]);
        let mut seen = FxHashSet::from_iter([start]);
        while let Some(read) = pending.pop().filter(|_| rules.len() < MAX_RULES) {
            for &(id, unit) in self.units.get(&read).into_iter().flatten() {
                if unit.is_rule && rules.len() < MAX_RULES && self.is_in_both(id, unit.member) {
                    let member = unit.member.map_or(String::new(), |it| format!(".{it}"));
                    rules.push(format!("{}{member}", self.side[id].ident).to_lowercase());
                }
                pending.extend(unit.provides.iter().filter(|it| seen.insert(**it)));
            }
        }
        rules
    }

    /// A rule that comes or goes has a difference of its own.
    fn is_in_both(&self, id: DeclId, label: Option<Ident>) -> bool {
        let Pairing { old, new, .. } = *self.pairing;
        let (other, twin) = match std::ptr::eq(self.side, old) {
            true => (new, self.pairing.forward(id)),
            false => (old, self.pairing.backward(id)),
        };
        let Some(twin) = twin.map(|it| &other[it]) else { return false };
        let own = &self.side[id];
        let Some(rule) = own.rules.iter().find(|it| label.is_some() && it.label == label) else {
            return true;
        };
        let is_twin = |it: &crate::edition::RuleShape| {
            let [a, b] = if std::ptr::eq(self.side, old) { [rule, it] } else { [it, rule] };
            a.label.map(|it| it.name) == b.label.map(|it| it.name)
                || self.pairing.same_condition(&a.condition, &b.condition)
        };
        !matches!(twin.shape, Shape::Constraint(..)) && twin.rules.iter().any(is_twin)
    }
}
