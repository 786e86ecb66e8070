//! The built-in functions (ISO 10303-11, clause 15).

use std::f64::consts::FRAC_PI_2;

use super::arithmetic::{integer, real};
use super::{Evaluated, Evaluator, Stop, format};
use crate::model::{BuiltIn, CollectionKind, Expr, Named, Type};
use crate::{Collection, Logical, Model, Value};

impl<'a> Evaluator<'a> {
    pub(super) fn built_in(&mut self, function: BuiltIn, arguments: &'a [Expr]) -> Evaluated {
        match (function, arguments) {
            (BuiltIn::Nvl, [value, substitute]) => match self.value(value)? {
                Value::Indeterminate => self.value(substitute),
                value => Ok(value),
            },
            (_, [only]) => {
                let value = self.value(only)?;
                self.of_one(function, &value)
            }
            (_, [first, second]) => {
                let (first, second) = (self.value(first)?, self.value(second)?);
                self.of_two(function, &first, &second)
            }
            _ => Err(Stop::FaultySchema),
        }
    }

    #[inline(never)]
    fn of_one(&mut self, function: BuiltIn, value: &Value) -> Evaluated {
        let whole = |number: Option<i64>| Ok(number.map(Value::integer).unwrap_or_default());
        let collection = value.as_collection();
        let size = collection.map(|it| it.items().len() as i64);
        match (function, value) {
            (BuiltIn::Exists, _) => Ok(value.exists().into()),
            (BuiltIn::SizeOf, _) => whole(size),
            (BuiltIn::LoIndex, _) => whole(collection.map(Collection::first_index)),
            (BuiltIn::HiIndex, _) => {
                whole(collection.and_then(|it| it.first_index().checked_add(size? - 1)))
            }
            (BuiltIn::LoBound, _) => whole(collection.map(|it| match it.kind {
                CollectionKind::Array => it.first_index(),
                _ => it.bounds.0.unwrap_or(0),
            })),
            (BuiltIn::HiBound, _) => whole(collection.and_then(|it| it.bounds.1)),
            (BuiltIn::TypeOf, _) => self.type_of(value),
            (BuiltIn::RolesOf, _) => self.roles_of(value),
            (BuiltIn::Length, Value::String(text, _))
            | (BuiltIn::BLength, Value::Binary(text, _)) => {
                self.charge(text.len() / 64)?;
                whole(Some(text.chars().count() as i64))
            }
            (BuiltIn::Value, Value::String(text, _)) => Ok(number_in(text).unwrap_or_default()),
            (BuiltIn::Odd, _) => {
                Ok(value.as_integer().map_or(Logical::Unknown, |it| (it % 2 != 0).into()).into())
            }
            (BuiltIn::ValueUnique, Value::Aggregate(all, _)) => {
                self.value_unique(all.items()).map(Value::from)
            }
            (BuiltIn::ValueUnique, _) => Ok(Logical::Unknown.into()),
            (BuiltIn::Abs, Value::Integer(number, _)) => integer(number.checked_abs()),
            _ => value.as_real().map_or(Ok(Value::Indeterminate), |x| mathematical(function, x)),
        }
    }

    #[inline(never)]
    fn of_two(&mut self, function: BuiltIn, first: &Value, second: &Value) -> Evaluated {
        match (function, second) {
            (BuiltIn::UsedIn, Value::String(role, _)) => self.used_in(first, self.model.role(role)),
            (BuiltIn::ValueIn, _) => match first.as_collection().filter(|_| second.exists()) {
                Some(all) => self.value_in(all.items(), second).map(Value::from),
                None => Ok(Logical::Unknown.into()),
            },
            (BuiltIn::Format, Value::String(pattern, _)) => {
                let text = format::format(first, pattern)?;
                self.charge(text.as_ref().map_or(0, String::len))?;
                Ok(text.map(|text| Value::string(&text)).unwrap_or_default())
            }
            (BuiltIn::Atan, _) => match first.as_real().zip(second.as_real()) {
                Some((0.0, 0.0)) => Err(Stop::Domain("ATAN")),
                Some((y, 0.0)) => real(FRAC_PI_2.copysign(y)),
                Some((y, x)) => real((y / x).atan()),
                None => Ok(Value::Indeterminate),
            },
            _ => Ok(Value::Indeterminate),
        }
    }

    fn type_of(&mut self, value: &Value) -> Evaluated {
        let model = self.model;
        if let Some(shape) = self.population.shape_of(value) {
            let names = || strings(qualified_names(model, shape.types.ones()));
            return Ok(shape.type_names.get_or_init(names).clone());
        }
        let defined = value.defined_type();
        let is_logical = |ty: &Type| matches!(model.underlying(ty), Type::Logical);
        let simple: &[&str] = match value {
            Value::Integer(..) => &["INTEGER", "REAL", "NUMBER"],
            Value::Real(..) => &["REAL", "NUMBER"],
            Value::Logical(Logical::Unknown, _) => &["LOGICAL"],
            Value::Logical(_, Some(defined)) if is_logical(&Type::Defined(*defined)) => {
                &["LOGICAL"]
            }
            Value::Logical(..) => &["BOOLEAN", "LOGICAL"],
            Value::String(..) => &["STRING"],
            Value::Binary(..) => &["BINARY"],
            Value::Aggregate(all, _) if all.kind == CollectionKind::Set => &["SET", "BAG"],
            Value::Aggregate(all, _) if all.kind != CollectionKind::Any => &[all.kind.keyword()],
            _ => &[],
        };
        let key = (defined, simple.first().copied());
        let names = self.type_names.entry(key).or_insert_with(|| {
            let types = defined.into_iter().flat_map(|it| model.generalisations(it).ones());
            strings(qualified_names(model, types).chain(simple.iter().map(|&it| it.to_owned())))
        });
        Ok(names.clone())
    }

    fn roles_of(&mut self, value: &Value) -> Evaluated {
        if !value.exists() {
            return Ok(Value::Indeterminate);
        }
        let (model, population) = (self.model, self.population);
        let usages = value.as_instance().map_or(&[][..], |used| population.usages(used));
        self.charge(4 * usages.len())?;
        let is_doubtful = usages.iter().any(|usage| usage.attribute().is_none());
        self.doubts += u64::from(is_doubtful || population.exchange().lacks_records());
        let mut attributes: Vec<_> = usages.iter().filter_map(|usage| usage.attribute()).collect();
        attributes.sort_unstable();
        attributes.dedup();
        Ok(strings(attributes.into_iter().flat_map(|attribute| {
            let name = model.attribute_name(attribute).to_ascii_uppercase();
            let owner = Named::Entity(model.attributes[attribute].owner);
            model.qualified_names(owner).map(move |owner| format!("{owner}.{name}"))
        })))
    }
}

fn qualified_names(
    model: &Model,
    bits: impl Iterator<Item = usize>,
) -> impl Iterator<Item = String> {
    bits.flat_map(|bit| model.qualified_names(model.named_at(bit)))
}

fn strings(all: impl Iterator<Item = String>) -> Value {
    let mut set = Collection::new(CollectionKind::Set, Vec::new());
    all.for_each(|text| set.add(Value::string(&text)));
    set.into()
}

fn mathematical(function: BuiltIn, x: f64) -> Evaluated {
    let (is_in_domain, apply): (bool, fn(f64) -> f64) = match function {
        BuiltIn::Abs => (true, f64::abs),
        BuiltIn::Acos => (x.abs() <= 1.0, f64::acos),
        BuiltIn::Asin => (x.abs() <= 1.0, f64::asin),
        BuiltIn::Cos => (true, f64::cos),
        BuiltIn::Sin => (true, f64::sin),
        BuiltIn::Tan => (true, f64::tan),
        BuiltIn::Exp => (true, f64::exp),
        BuiltIn::Log => (x > 0.0, f64::ln),
        BuiltIn::Log2 => (x > 0.0, f64::log2),
        BuiltIn::Log10 => (x > 0.0, f64::log10),
        BuiltIn::Sqrt => (x >= 0.0, f64::sqrt),
        _ => return Ok(Value::Indeterminate),
    };
    if is_in_domain { real(apply(x)) } else { Err(Stop::Domain(function.spelling())) }
}

/// VALUE: the number that `text` is a literal of.
fn number_in(text: &str) -> Option<Value> {
    let text = text.trim();
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if !digits.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    text.parse().ok().map(Value::integer).or_else(|| real(text.parse().ok()?).ok())
}
