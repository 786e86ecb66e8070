//! Global rules, and the instances that break them.

use super::Worker;
use crate::eval::Explainer;
use crate::model::{AlgorithmId, BuiltIn, Expr, Operator, RuleId, RuleTest};
use crate::{DataCode, DataFinding, Instance, Logical, Value};

impl<'a> Worker<'a> {
    pub(super) fn global_rule(&mut self, id: AlgorithmId) {
        let model = self.population.model();
        self.evaluator.start(false);
        let entered = self.evaluator.enter(id, 0);
        let doubts = self.evaluator.doubts;
        for &rule in &model.algorithms[id].rules {
            let RuleTest::Global(test) = &model.rules[rule].test else { continue };
            if !self.is_wanted(rule) {
                continue;
            }
            self.evaluator.renew_budget(false);
            (self.evaluator.doubts, self.evaluator.stopped_in) = (doubts, None);
            let outcome = entered.clone().and_then(|_| self.evaluator.truth(test));
            let is_doubtful = self.evaluator.doubts > 0;
            let mut culprits = Vec::new();
            if outcome == Ok(Logical::False) && doubts == 0 {
                self.evaluator.renew_budget(false);
                self.culprits(test, true, &mut culprits);
            }
            let findings = self.blame(id, rule, culprits, is_doubtful);
            // An instance can be at fault for sure while others are in doubt.
            self.evaluator.doubts = u64::from(is_doubtful && findings.is_empty());
            if self.is_broken(rule, None, outcome) && findings.is_empty() {
                let message = format!("the file breaks `{}`", model.rules[rule].name);
                let reasons = self.explainer(id).global(id, test);
                let finding = self.finding(DataCode::Rule, None, message);
                self.findings.push(DataFinding { rule: Some(rule), reasons, ..finding });
            }
            self.findings.extend(findings);
        }
    }

    fn explainer(&mut self, id: AlgorithmId) -> Explainer<'_, 'a> {
        let variables = &self.population.model().algorithms[id].variables;
        Explainer::new(&mut self.evaluator, variables.iter().map(|variable| &*variable.name))
    }

    fn blame(
        &mut self,
        id: AlgorithmId,
        rule: RuleId,
        mut culprits: Vec<(Instance, &'a Expr)>,
        is_doubtful: bool,
    ) -> Vec<DataFinding> {
        let population = self.population;
        culprits.retain(|(_, query)| !is_doubtful || matches!(query.plain(), Expr::Query(..)));
        culprits.sort_by_key(|(instance, _)| *instance);
        culprits.dedup_by_key(|(instance, _)| *instance);
        let finding = |(instance, query)| {
            let reasons = self.explainer(id).member(query, instance)?;
            let name = &population.model().rules[rule].name;
            let message = format!("#{} breaks `{name}`", population.exchange().name(instance));
            let finding = self.finding(DataCode::Rule, Some(instance), message);
            Some(DataFinding { rule: Some(rule), reasons, ..finding })
        };
        culprits.into_iter().filter_map(finding).collect()
    }

    /// The instances that keep `test` from being `wanted`, each with the aggregate that shows it:
    /// the members of one that must be empty, or those missing from a query that must keep all.
    fn culprits(&mut self, test: &'a Expr, wanted: bool, found: &mut Vec<(Instance, &'a Expr)>) {
        let mut pending = vec![(test, wanted)];
        while let Some((test, wanted)) = pending.pop() {
            match test {
                Expr::Not(inner) => pending.push((inner, !wanted)),
                Expr::Binary(Operator::And, both) if wanted => {
                    pending.extend(both.iter().map(|it| (it, true)))
                }
                Expr::Binary(Operator::Or, both) if !wanted => {
                    pending.extend(both.iter().map(|it| (it, false)))
                }
                Expr::Binary(operator, sides)
                    if self.evaluator.truth(test) == Ok((!wanted).into()) =>
                {
                    let [a, b] = &**sides;
                    self.compared(*operator, wanted, a, b, found);
                    self.compared(mirrored(*operator), wanted, b, a, found);
                }
                _ => {}
            }
        }
    }

    fn compared(
        &mut self,
        operator: Operator,
        wanted: bool,
        measured: &'a Expr,
        bound: &'a Expr,
        found: &mut Vec<(Instance, &'a Expr)>,
    ) {
        let mut value = |expr: &'a Expr| self.evaluator.value(expr).unwrap_or_default();
        let is_equality =
            matches!((operator, wanted), (Operator::Equal, true) | (Operator::NotEqual, false));
        let (aggregate, limit) = match measured {
            Expr::BuiltIn(BuiltIn::SizeOf, of) if of.len() == 1 => {
                (&of[0], value(bound).as_integer())
            }
            _ if matches!(measured.plain(), Expr::Query(..)) && is_equality => {
                (measured, value(bound).as_collection().map(|all| all.items().len() as i64))
            }
            _ => return,
        };
        let most = match (operator, wanted) {
            _ if is_equality => limit,
            (Operator::LessOrEqual, true) | (Operator::Greater, false) => limit,
            (Operator::Less, true) | (Operator::GreaterOrEqual, false) => {
                limit.map(|it| it.saturating_sub(1))
            }
            _ => None,
        };
        let kept = value(aggregate);
        let mut add = |member: &Value| found.extend(member.as_instance().map(|it| (it, aggregate)));
        match (aggregate.plain(), kept.as_collection()) {
            _ if most == Some(0) && !matches!(bound, Expr::BuiltIn(..)) => {
                kept.contents().iter().for_each(add)
            }
            (Expr::Query(_, operands), Some(kept))
                if is_equality && !matches!(bound, Expr::Literal(_)) =>
            {
                let source = value(&operands[0]);
                if limit == Some(source.contents().len() as i64) {
                    source.contents().iter().filter(|it| !kept.contains(it)).for_each(&mut add);
                }
            }
            _ => {}
        }
    }
}

/// The operator that says the same with its operands swapped.
fn mirrored(operator: Operator) -> Operator {
    match operator {
        Operator::Less => Operator::Greater,
        Operator::LessOrEqual => Operator::GreaterOrEqual,
        Operator::Greater => Operator::Less,
        Operator::GreaterOrEqual => Operator::LessOrEqual,
        other => other,
    }
}
