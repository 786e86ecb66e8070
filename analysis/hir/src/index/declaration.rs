//! The names in one declaration, read from its lowered form.

use std::ops::Range;

use express_syntax::{TextRange, TextSize};

use super::OpenAccess;
use crate::body::{BinaryOperator, Expr, ExprForm, ExprId, FoldedString, Literal, Meaning, NameId};
use crate::infer::{Named, Reading, Usage, read_name, segments};
use crate::types::entities_with;
use crate::{Db, Item, Occurrence, Role, Symbol};

impl<'db> Meaning<'_, 'db> {
    /// Every name that resolves, in no order. An access has only its first meaning.
    pub(super) fn occurrences(self, db: &'db dyn Db) -> Vec<Occurrence<'db>> {
        let Meaning { top, body, map, .. } = self;
        let resolved = body.names().filter_map(|(name, mention)| {
            let symbol = map.symbol(top, body, name)?;
            Some(Occurrence { range: map.name(name), symbol, role: mention.role })
        });
        let mut found: Vec<_> = resolved.collect();
        for (id, expr) in body.exprs() {
            if let Expr::Attribute { operand, name: Some(name) } = *expr {
                self.add_access(db, id, operand, name, &mut found);
            }
        }
        self.add_strings(db, &mut found);
        found
    }

    /// In the order of the text.
    pub(super) fn open_accesses(self) -> Vec<OpenAccess<'db>> {
        let open = self.body.exprs_of(ExprForm::Attribute).filter_map(|(id, expr)| {
            let Expr::Attribute { name: Some(name), .. } = *expr else { return None };
            let members = self.inference.several_members(id)?.clone();
            Some(OpenAccess { range: self.map.name(name), role: self.body[name].role, members })
        });
        let mut open: Vec<_> = open.collect();
        open.sort_by_key(|it| it.range.start());
        open
    }

    /// The items that it names, also in strings and by their enumeration items. They may repeat.
    pub fn named_items(self, db: &'db dyn Db) -> impl Iterator<Item = Item<'db>> {
        let mut in_strings = Vec::new();
        if self.may_have_free_names() {
            self.add_strings(db, &mut in_strings);
        }
        let tested = self.inference.strings().iter().filter_map(|it| it.1.item.map(Symbol::Item));
        let named =
            self.body.names().filter_map(move |it| self.map.symbol(self.top, self.body, it.0));
        named.chain(tested).chain(in_strings.into_iter().map(|it| it.symbol)).filter_map(|symbol| {
            match symbol {
                Symbol::Item(item) | Symbol::EnumerationItem(item, _) => Some(item),
                _ => None,
            }
        })
    }

    /// False if no string outside TYPEOF, ROLESOF and USEDIN can be a qualified name.
    fn may_have_free_names(self) -> bool {
        let (body, mut tested) = (self.body, self.inference.strings().iter().peekable());
        let has_constants = body.exprs_of(ExprForm::Constant).next().is_some();
        body.exprs_of(ExprForm::String).any(|(id, expr)| {
            while tested.next_if(|it| it.0 < id).is_some() {}
            let is_tested = tested.peek().is_some_and(|it| body.first_within(it.0) <= id);
            let has_dot =
                || matches!(*expr, Expr::Literal(Literal::String(it)) if body[it].contains('.'));
            !is_tested && (has_constants || has_dot())
        })
    }

    fn add_strings(self, db: &'db dyn Db, found: &mut Vec<Occurrence<'db>>) {
        let mut exprs = self.body.exprs().rev();
        while let Some((id, _)) = exprs.next() {
            if self.add_string(db, id, found).is_some() {
                exprs.by_ref().take(self.body.within(id).count() - 1).for_each(drop);
            }
        }
    }

    fn add_access(
        self,
        db: &'db dyn Db,
        access: ExprId,
        operand: ExprId,
        name: NameId,
        found: &mut Vec<Occurrence<'db>>,
    ) {
        let (range, mention) = (self.map.name(name), self.body[name]);
        if let Some(member) = self.inference.members(access).first() {
            let symbol = Symbol::Attribute(member.declared);
            return found.push(Occurrence { range, symbol, role: mention.role });
        }
        // On a generic value, a name that only one entity in sight has is still worth a link.
        let schema = self.top.schema(db);
        let possible = self.inference.ty(operand).possible(db, schema);
        let is_seen = |it: &&Item<'db>| schema.name_of(db, **it).is_some();
        let mut owners = entities_with(db, mention.ident.name).iter().filter(is_seen);
        if (possible.anything || possible.any_entity)
            && let (Some(owner), None) = (owners.next(), owners.next())
            && let Some(member) = owner.member(db, mention.ident.name)
        {
            found.push(Occurrence {
                range,
                symbol: Symbol::Attribute(member.declared),
                role: Role::Read,
            });
        }
    }

    /// A string outside TYPEOF and USEDIN may be on its way there, through a variable or an
    /// argument, so the names in it that resolve are references too.
    fn add_string(
        self,
        db: &'db dyn Db,
        expr: ExprId,
        found: &mut Vec<Occurrence<'db>>,
    ) -> Option<()> {
        let last = match self.body[expr] {
            Expr::Binary(_, BinaryOperator::Add, right) => right,
            Expr::Literal(Literal::String(_)) => expr,
            _ => return None,
        };
        let tested = self.inference.string(expr);
        if tested.is_none() && !matches!(self.body.literal(last), Some(Literal::String(_))) {
            return None;
        }
        let folded = self.body.string_value(db, expr)?;
        let free = std::cell::LazyCell::new(|| {
            read_name(db, self.top.schema(db), &folded.text, Usage::Free)
        });
        let spans = segments(&folded.text);
        let symbols = symbols_of(tested.unwrap_or_else(|| &free));
        let unqualified = usize::from(spans.len() == 1);
        for (span, symbol) in spans.into_iter().zip(&symbols[unqualified..]) {
            let Some(symbol) = *symbol else { continue };
            for (index, range) in self.ranges_in_string(&folded, span).enumerate() {
                let role = if index == 0 { Role::String } else { Role::StringContinuation };
                found.push(Occurrence { range, symbol, role });
            }
        }
        Some(())
    }

    /// Where `span` of a folded string is written: a range for each literal that has a part of it
    /// letter for letter.
    pub fn ranges_in_string(
        self,
        folded: &FoldedString,
        span: Range<usize>,
    ) -> impl Iterator<Item = TextRange> {
        let mut next = 0;
        folded.pieces.iter().filter_map(move |piece| {
            let start = std::mem::replace(&mut next, piece.end);
            let (from, to) = (span.start.max(start), span.end.min(piece.end));
            let written = self.map.bare_expr(piece.expr);
            let is_plain = self.body.literal(piece.expr).is_some()
                && usize::from(written.len()) == piece.end - start + "''".len();
            let at = |offset: usize| {
                Some(written.start() + TextSize::try_from(offset - start + 1).ok()?)
            };
            if is_plain && from < to { Some(TextRange::new(at(from)?, at(to)?)) } else { None }
        })
    }
}

/// The schema, the item and the attribute.
fn symbols_of<'db>(reading: &Reading<'db>) -> [Option<Symbol<'db>>; 3] {
    let member = if let Named::Role(_, member) = reading.named { member } else { None };
    [
        reading.schema.map(Symbol::Schema),
        reading.item.map(Symbol::Item),
        member.map(|it| Symbol::Attribute(it.declared)),
    ]
}
