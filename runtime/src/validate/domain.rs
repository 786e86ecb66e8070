//! What an attribute's type asks of its value that takes evaluating: the WHERE rules of defined
//! types, and bounds and widths that are computed.

use super::Worker;
use crate::model::{Definition, Model, Named, RuleId, RuleTest, Table, Type, TypeId};
use crate::population::{size_misfit, width_misfit};
use crate::{DataCode, DataFinding, Instance, Stop, Value, limits};

/// For each type, whether it or something in it has a rule or a computed bound.
pub(super) fn checked_types(model: &Model) -> Table<TypeId, bool> {
    let mut checked = model.types.map(|defined| !defined.rules.is_empty());
    let mut is_changing = true;
    while std::mem::take(&mut is_changing) {
        for (id, defined) in model.types.iter() {
            let is_checked = match &defined.definition {
                _ if checked[id] => continue,
                Definition::Enumeration(_) => false,
                Definition::Select(members) => members.iter().any(|member| match member {
                    Named::Type(member) => checked[*member] || !model.is_select(*member),
                    Named::Entity(_) => false,
                }),
                Definition::Other(ty) => is_checked(ty, &checked),
            };
            checked[id] = is_checked;
            is_changing |= is_checked;
        }
    }
    checked
}

pub(super) fn is_checked(ty: &Type, checked: &Table<TypeId, bool>) -> bool {
    match ty {
        Type::Defined(defined) => checked[*defined],
        Type::String(Some(width)) | Type::Binary(Some(width)) => width.limit.is_computed(),
        Type::Aggregate(declared) => {
            declared
                .bounds
                .as_ref()
                .is_some_and(|(low, high)| low.is_computed() || high.is_computed())
                || is_checked(&declared.element, checked)
        }
        _ => false,
    }
}

/// One attribute of one instance.
struct Subject<'t> {
    instance: Instance,
    slot: u32,
    checked: &'t Table<TypeId, bool>,
    /// The rules reported for it; `None` stands for its bounds.
    reported: Vec<Option<RuleId>>,
    /// The selects on the way to the value, which may contain each other.
    selects: Vec<TypeId>,
}

impl<'a> Worker<'a> {
    pub(super) fn domain(&mut self, instance: Instance, slot: u32, checked: &Table<TypeId, bool>) {
        let (population, model) = (self.population, self.population.model());
        let Some(shape) = population.shape(instance) else { return };
        if population.is_slot_doubtful(instance, slot) {
            return;
        }
        let mut subject =
            Subject { instance, slot, checked, reported: Vec::new(), selects: Vec::new() };
        self.evaluator.start(false);
        let declarations = &shape.slots[slot as usize].declarations;
        let outcome = self.evaluator.slot(&Value::Instance(instance), slot).and_then(|value| {
            let mut types = declarations.iter().rev().map(|&it| &model.attributes[it].ty);
            types.try_for_each(|ty| self.value(&mut subject, &value, ty))
        });
        if let Err(stop) = outcome {
            let name = model.attribute_name(shape.slots[slot as usize].attribute());
            let finding =
                self.not_evaluated(&format!("the bounds of `{name}`"), Some(instance), stop);
            self.findings.push(DataFinding { attribute: Some(name.to_owned()), ..finding });
        }
    }

    fn value(
        &mut self,
        subject: &mut Subject<'_>,
        value: &Value,
        ty: &'a Type,
    ) -> Result<(), Stop> {
        if !value.exists() || !is_checked(ty, subject.checked) {
            return Ok(());
        }
        let owner = Value::Instance(subject.instance);
        self.evaluator.start(false);
        let misfit = match (ty, value) {
            (Type::Defined(defined), _) => return self.defined(subject, value, *defined),
            (Type::Aggregate(declared), Value::Aggregate(collection, _)) => {
                let selects = std::mem::take(&mut subject.selects);
                let mut items = collection.items().iter();
                items.try_for_each(|it| self.value(subject, it, &declared.element))?;
                subject.selects = selects;
                let Some((low, high)) = &declared.bounds else { return Ok(()) };
                self.evaluator.start(false);
                let (low, high) =
                    (self.evaluator.limit(low, &owner)?, self.evaluator.limit(high, &owner)?);
                size_misfit(collection.items().len(), declared.kind, low, high)
                    .map(|why| (DataCode::Bounds, why))
            }
            (Type::String(Some(width)), Value::String(text, _))
            | (Type::Binary(Some(width)), Value::Binary(text, _)) => {
                let unit = if value.as_str().is_some() { "character" } else { "bit" };
                let limit = self.evaluator.limit(&width.limit, &owner)?;
                width_misfit(text.chars().count(), limit, width.is_fixed, unit)
                    .map(|why| (DataCode::Type, why))
            }
            _ => None,
        };
        let is_due = self.evaluator.doubts == 0 && self.options.only.is_none();
        if let Some((code, why)) = misfit.filter(|_| is_due && !subject.reported.contains(&None)) {
            subject.reported.push(None);
            let slot = subject.slot as usize;
            self.findings.push(self.population.slot_finding(code, subject.instance, slot, &why));
        }
        Ok(())
    }

    fn defined(
        &mut self,
        subject: &mut Subject<'_>,
        value: &Value,
        id: TypeId,
    ) -> Result<(), Stop> {
        let (population, model) = (self.population, self.population.model());
        if !subject.checked[id] || subject.selects.contains(&id) {
            return Ok(());
        }
        match &model.types[id].definition {
            Definition::Enumeration(_) => {}
            Definition::Other(ty) => self.value(subject, value, ty)?,
            Definition::Select(_) if subject.selects.len() > limits::VALUE_NESTING => {
                return Err(Stop::Nesting);
            }
            Definition::Select(members) => {
                let is_member = |named: &Named| population.is_a(value, *named);
                let select = |named: &Named| match named {
                    Named::Type(inner) if model.is_select(*inner) => Some(*inner),
                    _ => None,
                };
                let ways: Vec<_> = members.iter().filter(|it| is_member(it)).map(select).collect();
                subject.selects.push(id);
                // With several ways into the select, the rules of no one way need hold.
                if let [Some(inner)] = ways[..] {
                    self.defined(subject, value, inner)?;
                } else if let Some(own) = value.defined_type() {
                    self.defined(subject, value, own)?;
                }
                subject.selects.pop();
            }
        }
        for &rule in &model.types[id].rules {
            if let RuleTest::Where(formula) = &model.rules[rule].test
                && self.is_wanted(rule)
                && !subject.reported.contains(&Some(rule))
                && self.breaks(subject.instance, rule, formula, value)
            {
                subject.reported.push(Some(rule));
                let complaint = format!("breaks `{}`", model.rules[rule].name);
                let slot = subject.slot as usize;
                let finding =
                    population.slot_finding(DataCode::Rule, subject.instance, slot, &complaint);
                let reasons = self.evaluator.explain(formula, value.clone());
                self.findings.push(DataFinding { rule: Some(rule), reasons, ..finding });
            }
        }
        Ok(())
    }
}
