//! From a parameter to a value.

use super::Population;
use crate::exchange::Parameter;
use crate::model::{CollectionKind, Definition, Type};
use crate::{Collection, Logical, Value};

impl Population {
    /// As it was written, even if it is not of the type `ty`. `constant` looks up `@NAME`.
    pub(crate) fn read(
        &self,
        parameter: Parameter<'_>,
        ty: &Type,
        constant: &mut dyn FnMut(&str) -> Value,
    ) -> Value {
        let model = self.model();
        if let Parameter::Reference(instance) = parameter {
            return self
                .shape(instance)
                .map_or(Value::Indeterminate, |_| Value::Instance(instance));
        }
        let underlying = model.underlying(ty);
        let is_select = matches!(underlying, Type::Defined(defined) if model.is_select(*defined));
        let defined = match ty {
            Type::Defined(defined) if !is_select => Some(*defined),
            _ => None,
        };
        let value = match parameter {
            Parameter::Integer(token) if !matches!(underlying, Type::Real) => {
                token.integer().map(|value| Value::Integer(value, defined))
            }
            Parameter::Integer(token) | Parameter::Real(token) => {
                token.real().map(|value| Value::Real(value, defined))
            }
            Parameter::String(token) => Some(Value::String(token.string().into(), defined)),
            Parameter::Binary(token) => Some(Value::Binary(token.bits().into(), defined)),
            Parameter::Enumeration(token) => {
                let word = token.word();
                let has_items = matches!(underlying, Type::Defined(defined)
                    if matches!(model.definition(*defined), Definition::Enumeration(_)));
                match logical(&word).filter(|_| !has_items) {
                    Some(value) => Some(Value::Logical(value, defined)),
                    None => model.words.find(&word).map(|item| Value::Item(item, defined)),
                }
            }
            Parameter::Constant(token) => Some(constant(&token.word())),
            Parameter::Typed(name, inner) => {
                let ty = model.defined_type(&name.word()).map_or(Type::Any, Type::Defined);
                Some(self.read(inner.get(0), &ty, constant))
            }
            Parameter::List(elements) => {
                let declared = if let Type::Aggregate(it) = underlying { Some(it) } else { None };
                let element = declared.map_or(&Type::Any, |declared| &declared.element);
                let items = elements.iter().map(|it| self.read(it, element, constant)).collect();
                let kind = declared.map_or(CollectionKind::List, |declared| declared.kind);
                let mut collection = Collection::new(kind, items);
                if let Some((low, high)) = declared.and_then(|declared| declared.bounds.as_ref()) {
                    collection.bounds = (low.fixed(), high.fixed());
                }
                Some(Value::Aggregate(collection.into(), defined))
            }
            _ => None,
        };
        value.unwrap_or_default()
    }
}

/// What `.T.`, `.F.` or `.U.` means.
pub(super) fn logical(item: &str) -> Option<Logical> {
    match item {
        "T" | "t" => Some(Logical::True),
        "F" | "f" => Some(Logical::False),
        "U" | "u" => Some(Logical::Unknown),
        _ => None,
    }
}
