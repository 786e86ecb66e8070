//! Types as EXPRESS writes them.

use std::fmt;

use super::{AggregateKind, Bound, Simple, Ty};
use crate::{Db, Name};

const SHOWN_ALTERNATIVES: usize = 4;

impl<'db> Ty<'db> {
    pub fn display(&self, db: &'db dyn Db) -> String {
        let label =
            |label: &Option<Name>| label.map(|name| format!(" : {name}")).unwrap_or_default();
        match self {
            Ty::Unknown => "unknown".to_owned(),
            Ty::Indeterminate => "?".to_owned(),
            Ty::Simple(simple) => simple.to_string(),
            Ty::Sized(simple, width, is_fixed) => {
                format!("{simple}({width}){}", if *is_fixed { " FIXED" } else { "" })
            }
            Ty::Entity(item) | Ty::Defined(item) => item.ident(db).to_string(),
            Ty::Generic(name) => format!("GENERIC{}", label(name)),
            Ty::GenericEntity(name) => format!("GENERIC_ENTITY{}", label(name)),
            Ty::Aggregate(it) => {
                let detail = match (it.kind, it.bounds) {
                    (AggregateKind::Any(name), _) => label(&name),
                    (_, Some((lower, upper))) => format!(" [{lower}:{upper}]"),
                    _ => String::new(),
                };
                let optional = if it.is_optional { "OPTIONAL " } else { "" };
                let unique = if it.is_unique { "UNIQUE " } else { "" };
                format!("{}{detail} OF {optional}{unique}{}", it.kind, it.element.display(db))
            }
            Ty::AnyOf(types) => {
                let shown: Vec<_> =
                    types.iter().take(SHOWN_ALTERNATIVES).map(|ty| ty.display(db)).collect();
                let rest = if types.len() > SHOWN_ALTERNATIVES { " | …" } else { "" };
                format!("({}{rest})", shown.join(" | "))
            }
        }
    }
}

impl fmt::Display for Simple {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Simple::Integer => "INTEGER",
            Simple::Real => "REAL",
            Simple::Number => "NUMBER",
            Simple::Boolean => "BOOLEAN",
            Simple::Logical => "LOGICAL",
            Simple::String => "STRING",
            Simple::Binary => "BINARY",
        })
    }
}

impl fmt::Display for AggregateKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            AggregateKind::Array => "ARRAY",
            AggregateKind::List => "LIST",
            AggregateKind::Bag => "BAG",
            AggregateKind::Set => "SET",
            AggregateKind::Any(_) => "AGGREGATE",
        })
    }
}

impl fmt::Display for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Bound::Value(value) => value.fmt(f),
            Bound::Indeterminate => f.write_str("?"),
            Bound::Computed => f.write_str("…"),
        }
    }
}
