//! The WHERE rules and inverse attributes of each instance.

use std::ops::Range;

use super::{Worker, domain};
use crate::finding::counted;
use crate::model::{AttributeId, AttributeKind, Formula, RuleId, RuleTest, Table, Type, TypeId};
use crate::{DataCode, DataFinding, Instance, Population, Stop, Value};

/// What there is to check for the records of one form.
#[derive(Default)]
pub(super) struct Plan<'a> {
    rules: Vec<(RuleId, &'a Formula)>,
    /// Those whose bounds can be broken.
    inverses: Vec<AttributeId>,
    /// The slots whose types have rules or computed bounds.
    slots: Vec<u32>,
}

pub(super) fn plans<'a>(
    population: &'a Population,
    checked: &Table<TypeId, bool>,
    only: Option<RuleId>,
) -> Vec<Plan<'a>> {
    let model = population.model();
    let where_rule = |&rule: &RuleId| match &model.rules[rule].test {
        RuleTest::Where(formula) if only.is_none_or(|only| only == rule) => Some((rule, formula)),
        _ => None,
    };
    let is_bounded = |inverse: &AttributeId| match &model.attributes[*inverse].ty {
        Type::Aggregate(declared) => declared.bounds.as_ref().is_some_and(|(low, high)| {
            low.fixed() != Some(0) || high.fixed().is_some() || high.is_computed()
        }),
        _ => true,
    };
    let plan = |shape: &crate::model::Shape| {
        let rules = shape.entities.iter().flat_map(|&entity| &model.entities[entity].rules);
        let slots = shape.slots.iter().zip(0..).filter(|(slot, _)| {
            let mut types = slot.declarations.iter().map(|&it| &model.attributes[it].ty);
            !slot.is_derived && types.any(|ty| domain::is_checked(ty, checked))
        });
        Plan {
            rules: rules.filter_map(where_rule).collect(),
            inverses: shape
                .inverses
                .iter()
                .copied()
                .filter(|it| only.is_none() && is_bounded(it))
                .collect(),
            slots: slots.map(|(_, index)| index).collect(),
        }
    };
    population.shapes().iter().map(|shape| shape.as_ref().map(plan).unwrap_or_default()).collect()
}

impl<'a> Worker<'a> {
    pub(super) fn instances(
        &mut self,
        range: Range<usize>,
        plans: &[Plan<'a>],
        checked: &Table<TypeId, bool>,
    ) {
        for instance in range.map(|index| Instance(index as u32)) {
            if self.is_cancelled() {
                return;
            }
            let plan = &plans[self.population.exchange().form_index(instance)];
            plan.slots.iter().for_each(|&slot| self.domain(instance, slot, checked));
            plan.inverses.iter().for_each(|&inverse| self.inverse(instance, inverse));
            plan.rules.iter().for_each(|&(rule, formula)| self.where_rule(instance, rule, formula));
        }
    }

    /// Whether `rule` is broken when SELF is `this`, which is `instance` or one of its values.
    pub(super) fn breaks(
        &mut self,
        instance: Instance,
        rule: RuleId,
        formula: &'a Formula,
        this: &Value,
    ) -> bool {
        self.start(rule);
        let outcome = self.evaluator.within(formula, this.clone(), |it| it.truth(&formula.value));
        self.is_broken(rule, Some(instance), outcome)
    }

    fn where_rule(&mut self, instance: Instance, rule: RuleId, formula: &'a Formula) {
        let this = Value::Instance(instance);
        if self.breaks(instance, rule, formula, &this) {
            let name = &self.population.model().rules[rule].name;
            let message = format!("{} breaks `{name}`", self.population.show(&this));
            let finding = self.finding(DataCode::Rule, Some(instance), message);
            let reasons = self.evaluator.explain(formula, this);
            self.findings.push(DataFinding { rule: Some(rule), reasons, ..finding });
        }
    }

    fn inverse(&mut self, instance: Instance, inverse: AttributeId) {
        let name = self.population.model().attribute_name(inverse);
        let finding = match self.inverse_misfit(instance, inverse) {
            Ok(None) => return,
            Ok(Some(message)) => self.finding(DataCode::Inverse, Some(instance), message),
            Err(stop) => {
                self.not_evaluated(&format!("the bounds of `{name}`"), Some(instance), stop)
            }
        };
        self.findings.push(DataFinding { attribute: Some(name.to_owned()), ..finding });
    }

    fn inverse_misfit(
        &mut self,
        instance: Instance,
        id: AttributeId,
    ) -> Result<Option<String>, Stop> {
        let (population, this) = (self.population, Value::Instance(instance));
        let model = population.model();
        let inverse = &model.attributes[id];
        let AttributeKind::Inverse { entity, attribute } = inverse.kind else { return Ok(None) };
        self.evaluator.start(false);
        let (least, most) = match &inverse.ty {
            Type::Aggregate(declared) => match &declared.bounds {
                Some((low, high)) => {
                    (self.evaluator.limit(low, &this)?, self.evaluator.limit(high, &this)?)
                }
                None => (None, None),
            },
            _ => (Some(1), Some(1)),
        };
        let has_doubtful_bounds = self.evaluator.doubts > 0;
        let users = self.evaluator.inverse_users(&this, id)?;
        let count = users.len() as i64;
        // A record that could not be read may be the user that is missing.
        let is_doubtful = population.usages(instance).iter().any(|it| it.attribute().is_none());
        let wanted = match (least.filter(|&it| count < it), most.filter(|&it| count > it)) {
            (Some(_), _) if is_doubtful || has_doubtful_bounds => return Ok(None),
            (None, None) => return Ok(None),
            (Some(bound), _) | (_, Some(bound)) if least == most => format!("exactly {bound}"),
            (Some(least), _) => format!("at least {least}"),
            (_, Some(most)) => format!("at most {most}"),
        };
        let found = counted(users.len(), "instance");
        let users = crate::Collection::new(crate::model::CollectionKind::Bag, users);
        let list = if count == 0 {
            String::new()
        } else {
            format!(" {}", population.show_briefly(&users.into()))
        };
        Ok(Some(format!(
            "{} is the `{}.{}` of {found}{list}, but its inverse `{}` must have {wanted}",
            population.show(&this),
            model.entities[entity].name,
            model.attribute_name(attribute),
            model.attribute_name(id),
        )))
    }
}
