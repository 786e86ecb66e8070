//! A value as EXPRESS would write it.

use std::fmt::{self, Write};

use super::{Logical, Value};
use crate::finding::shortened;
use crate::{Exchange, Model};

/// How much of a brief value is shown.
const BRIEF_ELEMENTS: usize = 6;
const BRIEF_CHARACTERS: usize = 80;

#[derive(Clone, Copy)]
pub(crate) struct Shown<'a> {
    pub(crate) value: &'a Value,
    pub(crate) model: &'a Model,
    pub(crate) exchange: Option<&'a Exchange>,
    pub(crate) is_brief: bool,
}

impl Shown<'_> {
    fn list<'v>(
        &self,
        f: &mut fmt::Formatter<'_>,
        values: impl ExactSizeIterator<Item = &'v Value>,
    ) -> fmt::Result {
        let count = values.len();
        for (index, value) in values.enumerate() {
            f.write_str(if index > 0 { ", " } else { "" })?;
            if self.is_brief && index == BRIEF_ELEMENTS && count > index + 1 {
                return write!(f, "… {} more", count - index);
            }
            write!(f, "{}", Shown { value, ..*self })?;
        }
        Ok(())
    }

    fn text(&self, text: &str) -> String {
        match self.is_brief {
            true => shortened(&self.model.abridged(text), BRIEF_CHARACTERS),
            false => text.to_owned(),
        }
    }
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.value {
            Value::Indeterminate | Value::Probe(_) => f.write_str("?"),
            Value::Logical(Logical::True, _) => f.write_str("TRUE"),
            Value::Logical(Logical::False, _) => f.write_str("FALSE"),
            Value::Logical(Logical::Unknown, _) => f.write_str("UNKNOWN"),
            Value::Integer(value, _) => write!(f, "{value}"),
            Value::Real(value, _) => match format!("{value:?}").split_once('e') {
                Some((digits, power)) if digits.contains('.') => write!(f, "{digits}E{power}"),
                Some((digits, power)) => write!(f, "{digits}.0E{power}"),
                None => write!(f, "{value:?}"),
            },
            // Only the encoded form can hold a line end or an escape.
            Value::String(text, _) if text.contains(char::is_control) => {
                f.write_char('"')?;
                self.text(text).chars().try_for_each(|c| write!(f, "{:08X}", u32::from(c)))?;
                f.write_char('"')
            }
            Value::String(text, _) => write!(f, "'{}'", self.text(text).replace('\'', "''")),
            Value::Binary(bits, _) => write!(f, "%{}", self.text(bits)),
            Value::Item(word, _) => f.write_str(self.model.words.text(*word)),
            Value::Instance(instance) => {
                write!(f, "#{}", self.exchange.map_or(0, |exchange| exchange.name(*instance)))
            }
            Value::Aggregate(collection, _) => {
                f.write_char('[')?;
                self.list(f, collection.items().iter())?;
                f.write_char(']')
            }
            Value::Constructed(constructed) => {
                let shape = &constructed.shape;
                let parts =
                    if self.is_brief { shape.leaves(self.model) } else { shape.entities.clone() };
                for (index, part) in parts.into_iter().enumerate() {
                    f.write_str(if index > 0 { " || " } else { "" })?;
                    write!(f, "{}(", self.model.entities[part].name)?;
                    let slots = self.model.own_explicit(part).filter_map(|own| shape.slot_of(own));
                    let values: Vec<_> = slots.map(|slot| &constructed.values[slot]).collect();
                    self.list(f, values.into_iter())?;
                    f.write_char(')')?;
                }
                Ok(())
            }
        }
    }
}
