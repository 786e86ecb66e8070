//! The types and the variables at a place.

use express_syntax::{TextRange, TextSize};

use crate::body::{ExprId, LocalKind, Meaning, VariableId};
use crate::items::Placed;
use crate::{Db, File, Ident, ItemKind, Symbol, Ty};

/// A name that is declared inside a declaration and is no item or attribute.
#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub struct Local<'db> {
    pub ident: Ident,
    pub kind: LocalKind,
    pub ty: Ty<'db>,
    pub symbol: Symbol<'db>,
}

/// In the order of the body's variables.
#[salsa::tracked(returns(deref))]
fn locals_of<'db>(db: &'db dyn Db, top: crate::Item<'db>) -> Vec<Local<'db>> {
    let Meaning { body, map, inference, .. } = Meaning::of(db, top);
    let local = |(id, variable): (VariableId, &crate::body::Variable<'db>)| Local {
        ident: body.variable_ident(id),
        kind: variable.kind,
        ty: inference.variable(id).clone(),
        symbol: Symbol::Local(top, map.name(variable.name)),
    };
    body.variables().map(local).collect()
}

impl File {
    /// Of the declaration at `offset` or else the last before it, with where that starts.
    fn meaning_at<'db>(
        self,
        db: &'db dyn Db,
        offset: TextSize,
    ) -> Option<(Meaning<'db, 'db>, TextSize)> {
        let items = self.placed_items(db);
        let &Placed(item, range) =
            items[..items.partition_point(|it| it.1.start() <= offset)].last()?;
        Some((Meaning::of(db, item), range.start()))
    }

    /// The shortest expression near `offset` whose range in the file is wanted.
    fn shortest_expr<'db>(
        self,
        db: &'db dyn Db,
        offset: TextSize,
        is_wanted: impl Fn(TextRange) -> bool,
    ) -> Option<(TextRange, Ty<'db>)> {
        let (meaning, start) = self.meaning_at(db, offset)?;
        let placed = meaning.map.expr_ranges().map(|(expr, range)| (expr, range + start));
        let shortest = |it: &(ExprId, TextRange)| it.1.len();
        let (expr, range) = placed.filter(|it| is_wanted(it.1)).min_by_key(shortest)?;
        Some((range, meaning.inference.ty(expr).clone()))
    }

    /// The innermost expression at `offset`, and its type.
    pub fn type_at<'db>(self, db: &'db dyn Db, offset: TextSize) -> Option<(TextRange, Ty<'db>)> {
        self.shortest_expr(db, offset, |range| range.contains(offset))
    }

    /// The type of the operand of the `.` or `\` that starts at `offset`.
    pub fn type_before<'db>(self, db: &'db dyn Db, offset: TextSize) -> Option<Ty<'db>> {
        let end = TextSize::of(self.text(db).get(..offset.into())?.trim_end());
        // Of those that end there, the shortest is the operand: a qualifier binds tightest.
        let operand = self.shortest_expr(db, offset, |range| range.end() == end);
        operand.map(|it| it.1).or_else(|| match self.occurrences_at(db, end).first()?.symbol {
            // The name of an enumeration before its item is no expression.
            Symbol::Item(item) if item.kind(db) == ItemKind::Type => Some(Ty::Defined(item)),
            _ => None,
        })
    }

    /// The type of the expression with exactly this range.
    pub fn type_of<'db>(self, db: &'db dyn Db, range: TextRange) -> Option<Ty<'db>> {
        let (meaning, start) = self.meaning_at(db, range.start())?;
        Some(meaning.inference.ty(meaning.map.expr_at(range - start)?).clone())
    }

    /// The parameters, variables and type labels that are visible at `offset`, innermost first.
    pub fn locals_at<'db>(self, db: &'db dyn Db, offset: TextSize) -> Vec<Local<'db>> {
        let Some((meaning, start)) = self.meaning_at(db, offset) else { return Vec::new() };
        let mut locals: Vec<Local<'db>> = Vec::new();
        for ((id, _), local) in meaning.body.variables().zip(locals_of(db, meaning.top)).rev() {
            if meaning.map.visible(id).contains_inclusive(offset - start)
                && !locals.iter().any(|it| it.ident.name == local.ident.name)
            {
                locals.push(local.clone());
            }
        }
        locals
    }
}

impl<'db> Symbol<'db> {
    /// What this symbol is, if it is a parameter, a variable or a type label.
    pub fn local(self, db: &'db dyn Db) -> Option<&'db Local<'db>> {
        let Symbol::Local(item, _) = self else { return None };
        locals_of(db, item).iter().find(|it| it.symbol == self)
    }

    /// The type of its values: for a function its result, and for a type the type itself.
    pub fn ty(self, db: &'db dyn Db) -> Option<Ty<'db>> {
        match self {
            Symbol::Item(item) => match item.kind(db) {
                ItemKind::Entity | ItemKind::Type => Some(Ty::named(db, item)),
                ItemKind::Function => item.algorithm(db).map(|it| it.result.clone()),
                _ => item.constant_type(db).cloned(),
            },
            Symbol::Alias(schema, name) => Symbol::Item(schema.lookup(db, name).item()?).ty(db),
            Symbol::Attribute(attribute) => Some(attribute.ty(db).clone()),
            Symbol::EnumerationItem(item, _) => Some(Ty::Defined(item)),
            Symbol::Local(..) => self.local(db).map(|local| local.ty.clone()),
            Symbol::Schema(_) | Symbol::Label(..) | Symbol::BuiltIn(_) => None,
        }
    }
}
