//! Types as EXPRESS writes them.

use std::fmt;

use super::{AggregateKind, Bound, Simple, Ty};
use crate::{Db, Item, Name};

const SHOWN_ALTERNATIVES: usize = 4;

impl<'db> Ty<'db> {
    pub fn display(&self, db: &'db dyn Db) -> String {
        self.display_with(db, &[])
    }

    /// Displays types that stand side by side. Different items of one name get their schemas.
    #[doc(hidden)]
    pub fn display_apart<const N: usize>(db: &'db dyn Db, types: [&Ty<'db>; N]) -> [String; N] {
        let mut shown = Vec::new();
        types.iter().for_each(|ty| ty.add_shown_items(&mut shown));
        types.map(|ty| ty.display_with(db, &shown))
    }

    fn add_shown_items(&self, shown: &mut Vec<Item<'db>>) {
        match self {
            Ty::Aggregate(aggregate) => aggregate.element.add_shown_items(shown),
            Ty::AnyOf(types) => {
                types.iter().take(SHOWN_ALTERNATIVES).for_each(|it| it.add_shown_items(shown))
            }
            _ => shown.extend(self.item()),
        }
    }

    fn display_with(&self, db: &'db dyn Db, beside: &[Item<'db>]) -> String {
        let label =
            |label: &Option<Name>| label.map(|name| format!(" : {name}")).unwrap_or_default();
        match self {
            Ty::Unknown => "unknown".to_owned(),
            Ty::Indeterminate => "?".to_owned(),
            Ty::Simple(simple) => simple.to_string(),
            Ty::Sized(simple, width, is_fixed) => {
                format!("{simple}({width}){}", if *is_fixed { " FIXED" } else { "" })
            }
            Ty::Entity(item) | Ty::Defined(item)
                if beside.iter().any(|it| it != item && it.name(db) == item.name(db)) =>
            {
                let home = item.parent(db).map_or(item.schema(db).ident(db), |it| it.ident(db));
                format!("{home}.{}", item.ident(db))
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
                format!(
                    "{}{detail} OF {optional}{unique}{}",
                    it.kind,
                    it.element.display_with(db, beside)
                )
            }
            Ty::AnyOf(types) => {
                let shown: Vec<_> = types
                    .iter()
                    .take(SHOWN_ALTERNATIVES)
                    .map(|ty| ty.display_with(db, beside))
                    .collect();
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
