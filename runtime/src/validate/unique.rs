//! UNIQUE rules.

use super::Worker;
use crate::model::{CollectionKind, EntityId, Formula, Printer, RuleId, RuleTest};
use crate::{Collection, DataCode, DataFinding, Instance, Logical, Stop, Value};

impl<'a> Worker<'a> {
    pub(super) fn unique_rule(&mut self, entity: EntityId, rule: RuleId) {
        let RuleTest::Unique(parts) = &self.population.model().rules[rule].test else { return };
        // Only hashes are kept, and the keys with equal ones are made again.
        let mut hashed = Vec::new();
        for instance in self.population.extent(entity) {
            match self.unique_key(rule, parts, instance) {
                _ if self.is_cancelled() => return,
                Ok(Some(key)) => hashed.push((key.identity_hash(), instance)),
                outcome => {
                    self.is_broken(rule, Some(instance), outcome.map(|_| Logical::Unknown));
                }
            }
        }
        hashed.sort_unstable();
        for alike in hashed.chunk_by(|a, b| a.0 == b.0) {
            let mut firsts: Vec<(Value, Instance)> = Vec::new();
            for &(_, instance) in alike {
                let key = (alike.len() > 1).then(|| self.unique_key(rule, parts, instance));
                let key = key.and_then(|key| key.ok().flatten());
                let first =
                    firsts.iter().find(|(it, _)| key.as_ref().is_some_and(|key| key.is_same(it)));
                self.evaluator.doubts = 0;
                self.is_broken(rule, Some(instance), Ok(first.is_none().into()));
                match first {
                    Some((key, first)) => self.report_repeat(rule, parts, key, [*first, instance]),
                    None => firsts.extend(key.map(|key| (key, instance))),
                }
            }
        }
    }

    /// `None` if part of it is `?` or doubtful.
    fn unique_key(
        &mut self,
        rule: RuleId,
        parts: &'a [Formula],
        of: Instance,
    ) -> Result<Option<Value>, Stop> {
        self.start(rule);
        let value = |part: &'a Formula| {
            self.evaluator.within(part, Value::Instance(of), |it| it.value(&part.value))
        };
        let values: Vec<Value> = parts.iter().map(value).collect::<Result<_, _>>()?;
        let is_known = values.iter().all(Value::exists) && self.evaluator.doubts == 0;
        Ok(is_known.then(|| Collection::new(CollectionKind::List, values).into()))
    }

    fn report_repeat(
        &mut self,
        rule: RuleId,
        parts: &[Formula],
        key: &Value,
        [first, repeat]: [Instance; 2],
    ) {
        let (population, model) = (self.population, self.population.model());
        let printer = Printer { model, variables: vec!["SELF"] };
        let shared = parts.iter().zip(key.contents()).map(|(part, value)| {
            format!("`{}` {}", printer.print(&part.value), population.show_briefly(value))
        });
        let message = format!(
            "#{} breaks `{}`: #{} also has {}",
            population.exchange().name(repeat),
            model.rules[rule].name,
            population.exchange().name(first),
            shared.collect::<Vec<_>>().join(" and "),
        );
        let finding = self.finding(DataCode::Unique, Some(repeat), message);
        self.findings.push(DataFinding { rule: Some(rule), ..finding });
    }
}
