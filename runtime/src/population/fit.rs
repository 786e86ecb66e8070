//! Whether each parameter is a value of its attribute's type.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::Population;
use super::forms::FormFault;
use super::read::logical;
use crate::exchange::{Parameter, Parameters, Token};
use crate::finding::{counted, shortened};
use crate::model::{AggregateType, CollectionKind, Definition, Named, Slot, Type, TypeId, Width};
use crate::value::Identity;
use crate::{DataCode, DataFinding, Instance, Logical, Value};

const BATCH: usize = 2048;

#[derive(Default)]
pub(super) struct Misfits {
    pub(super) findings: Vec<DataFinding>,
    pub(super) slots: Vec<(Instance, u32)>,
}

/// The code, and what to say after the attribute's name.
type Fit = Result<(), (DataCode, String)>;

struct Fitting<'a> {
    population: &'a Population,
    /// Part of the value cannot be known, through no fault of this record.
    is_unknown: bool,
    /// The type is that of a redeclaration, but the value is written as the original's.
    is_redeclared: bool,
}

pub(super) fn check_records(population: &Population, faults: &[Option<FormFault>]) -> Vec<Misfits> {
    let exchange = population.exchange();
    let check_batch = |first: usize| {
        let mut misfits = Misfits::default();
        for index in first..exchange.len().min(first + BATCH) {
            let instance = Instance(index as u32);
            if let Some(fault) = &faults[exchange.form_index(instance)] {
                let mut finding = exchange.finding(fault.code, instance, fault.message.clone());
                let entities = exchange.ranges(instance).entities;
                let part = fault.part.and_then(|part| entities.get(part).cloned());
                finding.range = part.unwrap_or(finding.range);
                misfits.findings.push(finding);
            }
            check_record(population, instance, &mut misfits);
        }
        misfits
    };
    (0..exchange.len()).into_par_iter().step_by(BATCH).map(check_batch).collect()
}

fn check_record(population: &Population, instance: Instance, misfits: &mut Misfits) {
    let Some(shape) = population.shape(instance) else { return };
    let parameters = population.exchange.parameters(instance).iter();
    for (index, (slot, parameter)) in shape.slots.iter().zip(parameters).enumerate() {
        let mut fitting = Fitting { population, is_unknown: false, is_redeclared: false };
        let fit = fitting.slot(slot, parameter);
        if fit.is_err() || fitting.is_unknown {
            misfits.slots.push((instance, index as u32));
        }
        if let Err((code, complaint)) = fit {
            misfits.findings.push(population.slot_finding(code, instance, index, &complaint));
        }
    }
}

impl Population {
    /// A finding on one parameter. The message is the attribute's name and then `complaint`.
    pub(crate) fn slot_finding(
        &self,
        code: DataCode,
        instance: Instance,
        slot: usize,
        complaint: &str,
    ) -> DataFinding {
        let attribute = self.shape(instance).map(|shape| shape.slots[slot].attribute());
        let name = attribute.map_or("", |attribute| self.model.attribute_name(attribute));
        let message = format!("`{name}` of #{} {complaint}", self.exchange.name(instance));
        let finding = self.exchange.finding(code, instance, message);
        let range = self.exchange.ranges(instance).parameters.get(slot).cloned();
        let range = range.unwrap_or(finding.range.clone());
        DataFinding { range, attribute: Some(name.to_owned()), ..finding }
    }
}

impl Fitting<'_> {
    fn slot(&mut self, slot: &Slot, parameter: Parameter<'_>) -> Fit {
        let fault = |code, complaint: &str| Err((code, complaint.to_owned()));
        match parameter {
            Parameter::Omitted if slot.is_derived => Ok(()),
            _ if slot.is_derived => fault(DataCode::Type, "is derived, so it must be written `*`"),
            Parameter::Omitted => fault(DataCode::Type, "is not derived, so it cannot be `*`"),
            Parameter::Unset if slot.is_optional => Ok(()),
            Parameter::Unset => fault(DataCode::Unset, "is not OPTIONAL, so it cannot be `$`"),
            _ => slot.declarations.iter().try_for_each(|&declaration| {
                self.is_redeclared = declaration != slot.original;
                self.value(parameter, &self.population.model.attributes[declaration].ty)
            }),
        }
    }

    fn value(&mut self, parameter: Parameter<'_>, ty: &Type) -> Fit {
        let model = self.population.model();
        let fits = match (parameter, model.underlying(ty)) {
            (Parameter::Reference(instance), wanted) => match self.population.shape(instance) {
                None => return self.unknown(),
                Some(shape) => match wanted {
                    Type::Entity(entity) => shape.has(*entity),
                    Type::Defined(select) => shape.types.contains(model.bit(Named::Type(*select))),
                    other => matches!(other, Type::Any | Type::AnyEntity),
                },
            },
            (Parameter::Dangling(_), _) if self.population.exchange.lacks_records() => {
                return self.unknown();
            }
            (Parameter::Dangling(name), _) => {
                let complaint = format!("refers to #{}, which is not in the file", name.word());
                return Err((DataCode::Dangling, complaint));
            }
            (Parameter::External, _) => return self.unknown(),
            (Parameter::Constant(name), _) => {
                let name = name.word();
                model.constants.iter().any(|(_, it)| it.name.eq_ignore_ascii_case(&name))
            }
            (Parameter::Typed(name, inner), wanted) => match self.typed(name, wanted) {
                Some(defined) => {
                    self.value(inner.get(0), &Type::Defined(defined))?;
                    let is_narrowed = !matches!(wanted, Type::Defined(it) if model.is_select(*it));
                    return if is_narrowed { self.value(inner.get(0), ty) } else { Ok(()) };
                }
                None => false,
            },
            (_, Type::Any) => true,
            (Parameter::List(elements), Type::Aggregate(declared)) => {
                return self.aggregate(elements, declared);
            }
            (Parameter::Integer(token), Type::Integer) => token.integer().is_some(),
            (Parameter::Integer(token) | Parameter::Real(token), Type::Real | Type::Number) => {
                let digits = token.digits();
                // Only many digits or a long exponent can be too large.
                let is_short = digits.len() < 99 && !digits.contains(['E', 'e']);
                is_short || token.real().is_some()
            }
            (Parameter::String(token), Type::String(Some(width))) => {
                return fixed_width(token.string().chars().count(), width, "character");
            }
            (Parameter::Binary(token), Type::Binary(Some(width))) => {
                return fixed_width(token.bits().len(), width, "bit");
            }
            (Parameter::String(_), Type::String(_)) | (Parameter::Binary(_), Type::Binary(_)) => {
                true
            }
            (Parameter::Enumeration(item), Type::Logical) => logical(&item.word()).is_some(),
            (Parameter::Enumeration(item), Type::Boolean) => {
                logical(&item.word()).is_some_and(|value| value != Logical::Unknown)
            }
            (Parameter::Enumeration(item), Type::Defined(defined)) => {
                matches!(model.definition(*defined), Definition::Enumeration(items)
                    if model.words.find(&item.word()).is_some_and(|item| items.contains(&item)))
            }
            _ => false,
        };
        if fits { Ok(()) } else { Err((DataCode::Type, self.mismatch(parameter, ty))) }
    }

    fn unknown(&mut self) -> Fit {
        self.is_unknown = true;
        Ok(())
    }

    /// The type that `name` means, if a value may be typed so here.
    fn typed(&self, name: Token<'_>, wanted: &Type) -> Option<TypeId> {
        let model = self.population.model();
        let defined = model.defined_type(&name.word())?;
        let fits = match wanted {
            _ if matches!(model.types[defined].definition, Definition::Select(_)) => false,
            Type::Defined(select) if model.is_select(*select) => {
                model.specialises(defined, Named::Type(*select))
            }
            other => self.is_redeclared || matches!(other, Type::Any),
        };
        fits.then_some(defined)
    }

    fn aggregate(&mut self, elements: Parameters<'_>, declared: &AggregateType) -> Fit {
        for (index, element) in elements.iter().enumerate() {
            let fit = match element {
                Parameter::Unset if declared.is_optional => Ok(()),
                Parameter::Unset => Err((DataCode::Unset, "cannot be `$`".to_owned())),
                _ => self.value(element, &declared.element),
            };
            fit.map_err(|(code, why)| (code, format!("has an element {} that {why}", index + 1)))?;
        }
        if let Some((low, high)) = &declared.bounds
            && let Some(why) = size_misfit(elements.len(), declared.kind, low.fixed(), high.fixed())
        {
            return Err((DataCode::Bounds, why));
        }
        let is_distinct = declared.is_unique || declared.kind == CollectionKind::Set;
        if is_distinct && elements.len() > 1 {
            let mut seen = FxHashSet::with_capacity_and_hasher(elements.len(), Default::default());
            for element in elements.iter() {
                let value =
                    self.population.read(element, &declared.element, &mut |_| Value::default());
                if value.exists() && !seen.insert((value.defined_type(), Identity(value.clone()))) {
                    let (value, kind) =
                        (self.population.show_briefly(&value), declared.kind.keyword());
                    let unique = if declared.is_unique { " OF UNIQUE" } else { "" };
                    return Err((
                        DataCode::Bounds,
                        format!("has {value} twice in its {kind}{unique}"),
                    ));
                }
            }
        }
        Ok(())
    }

    #[cold]
    fn mismatch(&self, parameter: Parameter<'_>, ty: &Type) -> String {
        let (population, model) = (self.population, self.population.model());
        let word = |token: Token<'_>| shortened(&token.word(), 60);
        let found = match parameter {
            Parameter::Reference(instance) => {
                let entity = population.shape(instance).map(|shape| shape.name(model));
                format!(
                    "#{}, of `{}`",
                    population.exchange.name(instance),
                    entity.unwrap_or_default()
                )
            }
            Parameter::Integer(token) if token.integer().is_none() => {
                "a number too large".to_owned()
            }
            Parameter::Real(token) if token.real().is_none() => "a number too large".to_owned(),
            Parameter::Integer(token) => format!("the integer {}", shortened(&token.digits(), 40)),
            Parameter::Real(token) => format!("the real {}", shortened(&token.digits(), 40)),
            Parameter::String(_) => "a string".to_owned(),
            Parameter::Binary(_) => "a binary".to_owned(),
            Parameter::Enumeration(item) => format!("`.{}.`", word(item)),
            Parameter::Constant(name) => format!("the unknown constant `{}`", word(name)),
            Parameter::List(_) => "a list".to_owned(),
            Parameter::Typed(name, _) => format!("`{}(…)`", word(name)),
            Parameter::Omitted => "`*`".to_owned(),
            _ => "`$`".to_owned(),
        };
        let is_bare = !matches!(parameter, Parameter::Reference(_) | Parameter::Typed(..));
        let hint = match model.underlying(ty) {
            Type::Defined(defined) => match model.definition(*defined) {
                Definition::Enumeration(items) => {
                    let items: Vec<_> = items.iter().map(|&item| model.words.text(item)).collect();
                    format!(" ({})", shortened(&items.join(", "), 120))
                }
                _ if is_bare => ", a SELECT, whose values are written with their type".to_owned(),
                _ => String::new(),
            },
            other if matches!(ty, Type::Defined(_)) => format!(" ({})", model.type_text(other)),
            _ => String::new(),
        };
        format!("is {found}, but must be of `{}`{hint}", model.type_text(ty))
    }
}

fn fixed_width(length: usize, width: &Width, unit: &str) -> Fit {
    let misfit = width_misfit(length, width.limit.fixed(), width.is_fixed, unit);
    misfit.map_or(Ok(()), |why| Err((DataCode::Type, why)))
}

pub(crate) fn width_misfit(
    length: usize,
    width: Option<i64>,
    is_fixed: bool,
    unit: &str,
) -> Option<String> {
    let width =
        width.filter(|&width| length as i64 > width || is_fixed && length as i64 != width)?;
    let how = if is_fixed { "exactly" } else { "at most" };
    Some(format!("has {}, but must have {how} {width}", counted(length, unit)))
}

pub(crate) fn size_misfit(
    size: usize,
    kind: CollectionKind,
    low: Option<i64>,
    high: Option<i64>,
) -> Option<String> {
    let (least, most) = match kind {
        CollectionKind::Array => {
            let size = high?.saturating_sub(low?).saturating_add(1);
            (size, size)
        }
        _ => (low.unwrap_or(0), high.unwrap_or(i64::MAX)),
    };
    let wanted = match size as i64 {
        size if (least..=most).contains(&size) => return None,
        _ if least == most => format!("exactly {least}"),
        size if size < least => format!("at least {least}"),
        _ => format!("at most {most}"),
    };
    Some(format!("has {}, but must have {wanted}", counted(size, "element")))
}
