//! WHERE and UNIQUE rules, and whether the old ones imply a new one.

use express_hir::body::BinaryOperator::{self, Greater, GreaterOrEqual, Less, LessOrEqual};

use super::Comparer;
use crate::ChangeKind::{self, *};
use crate::Compatibility::{self, Breaking, Compatible, Review};
use crate::edition::{Atom, Program, RuleShape};

/// Past so many pairs of an old and a new clause in one declaration, nothing is inferred.
const MAX_PAIRS: usize = 1_000_000;

/// `subject operator number`
fn limit(program: &Program) -> Option<(BinaryOperator, &[Atom], f64)> {
    match &program[..] {
        // Past 2^53 a float cannot tell integers apart.
        [Atom::Operator(operator), subject @ .., Atom::Integer(it)]
            if it.unsigned_abs() < 1 << 53 =>
        {
            Some((*operator, subject, *it as f64))
        }
        [Atom::Operator(operator), subject @ .., Atom::Real(it)] => Some((*operator, subject, *it)),
        _ => None,
    }
    .filter(|(_, subject, _)| is_one_operand(subject))
}

/// Whether the number after `atoms` is the whole right operand, and not the end of it.
fn is_one_operand(atoms: &[Atom]) -> bool {
    let (mut wanted, mut open) = (1_usize, 0_usize);
    for atom in atoms {
        if wanted == 0 {
            return false;
        }
        match atom {
            Atom::Mark("call" | "[") => open += 1,
            Atom::Mark("end") if open > 1 => open -= 1,
            Atom::Mark("end") => (open, wanted) = (0, wanted - 1),
            _ if open > 0 => {}
            Atom::Operator(_) | Atom::Mark("[]" | "QUERY" | "\\") => wanted += 1,
            Atom::Mark("[:]") => wanted += 2,
            Atom::Mark("{<" | "{<=") => return false,
            Atom::Attribute(..) | Atom::Mark("-" | "+" | "NOT") => {}
            _ => wanted -= 1,
        }
    }
    wanted == 0
}

impl Comparer<'_, '_> {
    pub(super) fn where_rules(&mut self, old: &[RuleShape], new: &[RuleShape]) {
        self.rules("rule", old, new, |this, rule| {
            let known = || old.iter().flat_map(|it| &it.condition);
            let is_implied = |clause: &Vec<Program>| {
                known().any(|it| it.iter().all(|a| clause.iter().any(|b| this.implies(a, b))))
            };
            let size = |all: &[RuleShape]| {
                all.iter().flat_map(|it| &it.condition).map(Vec::len).sum::<usize>()
            };
            let is_small = size(old).saturating_mul(size(new)) <= MAX_PAIRS;
            if is_small && rule.condition.iter().all(is_implied) { Compatible } else { Review }
        });
    }

    /// What is unique by some attributes is unique by more.
    pub(super) fn unique_rules(&mut self, old: &[RuleShape], new: &[RuleShape]) {
        self.rules("uniqueness rule", old, new, |this, rule| {
            let has = |a: &Program| {
                rule.condition.iter().flatten().any(|b| this.pairing.same_program(a, b))
            };
            if old.iter().any(|it| it.condition.iter().flatten().all(has)) {
                Compatible
            } else {
                Breaking
            }
        });
    }

    /// Whether `new` is not FALSE wherever `old` is not.
    fn implies(&self, old: &Program, new: &Program) -> bool {
        let is_looser = || {
            let ((was, subject, a), (is, other, b)) = limit(old).zip(limit(new))?;
            let holds = match (was, is) {
                (Less, Less | LessOrEqual) | (LessOrEqual, LessOrEqual) => a <= b,
                (LessOrEqual, Less) => a < b,
                (Greater, Greater | GreaterOrEqual) | (GreaterOrEqual, GreaterOrEqual) => a >= b,
                (GreaterOrEqual, Greater) => a > b,
                (BinaryOperator::Equal, LessOrEqual) => a <= b,
                (BinaryOperator::Equal, GreaterOrEqual) => a >= b,
                _ => false,
            };
            Some(holds && self.pairing.same_program(subject, other))
        };
        self.pairing.same_program(old, new) || is_looser() == Some(true)
    }

    /// Pairs rules by label and meaning, then by meaning, then by label.
    fn rules(
        &mut self,
        noun: &str,
        old: &[RuleShape],
        new: &[RuleShape],
        data: impl Fn(&Self, &RuleShape) -> Compatibility,
    ) {
        let pairing = self.pairing;
        let label = |rule: &RuleShape| rule.label.map(|it| it.name);
        let is_kept = |a: &RuleShape, b: &RuleShape| {
            label(a) == label(b) && pairing.same_condition(&a.condition, &b.condition)
        };
        let same = old.iter().zip(new).take_while(|(a, b)| is_kept(a, b)).count();
        let (mut lost, mut gained): (Vec<&RuleShape>, Vec<&RuleShape>) =
            (old[same..].iter().collect(), new[same..].iter().collect());
        let mut take = |is_pair: &dyn Fn(&RuleShape, &RuleShape) -> bool| {
            let mut pairs = Vec::new();
            lost.retain(|a| {
                let found =
                    gained.iter().position(|b| is_pair(a, b)).map(|index| gained.remove(index));
                pairs.extend(found.map(|b| (*a, b)));
                found.is_none()
            });
            pairs
        };
        take(&is_kept);
        let renamed = take(&|a, b| pairing.same_condition(&a.condition, &b.condition));
        let changed = take(&|a, b| label(a) == label(b));
        for (was, now) in renamed {
            let what = now
                .label
                .map_or("has lost its label".to_owned(), |it| format!("is now labelled `{it}`"));
            self.of_rule(noun, was, RuleRenamed, Compatible, &what);
        }
        for (_, now) in changed {
            let data = data(self, now);
            let what = if data == Compatible {
                "has changed, and allows all that it did"
            } else {
                "has changed"
            };
            self.of_rule(noun, now, RuleChanged, data, what);
        }
        lost.into_iter()
            .for_each(|was| self.of_rule(noun, was, RuleRemoved, Compatible, "is gone"));
        for now in gained {
            let data = data(self, now);
            let what = if data == Compatible {
                "is new, and follows from the old rules"
            } else {
                "is new"
            };
            self.of_rule(noun, now, RuleAdded, data, what);
        }
    }

    fn of_rule(
        &mut self,
        noun: &str,
        rule: &RuleShape,
        kind: ChangeKind,
        data: Compatibility,
        what: &str,
    ) {
        let message = match rule.label {
            Some(label) => format!("{noun} `{}.{label}` {what}", self.item),
            None => format!("a {noun} of `{}` without a label {what}", self.item),
        };
        let traced = self.report(kind, [data, Compatible], message);
        // Nobody else names a rule.
        traced.subject = None;
        traced.names.clear();
        rule.label.into_iter().for_each(|label| _ = traced.of_member(label));
    }
}
