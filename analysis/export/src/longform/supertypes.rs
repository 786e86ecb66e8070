//! One SUPERTYPE clause from an entity's own and its subtype constraints.

use express_hir::Item;
use express_hir::types::{Constraint, SupertypeExpr};
use rustc_hash::FxHashSet;

use super::Conversion;

/// A pruned supertype expression.
struct Term {
    text: String,
    /// Whether it needs parentheses to be an operand.
    is_compound: bool,
}

impl Term {
    fn simple(text: String) -> Term {
        Term { text, is_compound: false }
    }

    fn joined(mut terms: Vec<Term>, operator: &str) -> Option<Term> {
        if terms.len() < 2 {
            return terms.pop();
        }
        let operand = |it: Term| if it.is_compound { format!("({})", it.text) } else { it.text };
        let operands: Vec<String> = terms.into_iter().map(operand).collect();
        Some(Term { text: operands.join(operator), is_compound: true })
    }
}

impl<'db> Conversion<'db, '_> {
    /// Empty if there is nothing to say.
    pub(super) fn supertype_clause(&self, entity: Item<'db>) -> String {
        let own = entity.entity(self.db).and_then(|it| it.subtypes.as_ref());
        let added = self.constraints(entity).into_iter().flat_map(|(_, it)| &it.expressions);
        let mut seen: FxHashSet<String> = FxHashSet::default();
        let terms = own.into_iter().chain(added).filter_map(|it| self.pruned(it));
        let terms: Vec<Term> = terms.filter(|term| seen.insert(term.text.clone())).collect();
        let keywords = if self.is_abstract(entity) { "ABSTRACT SUPERTYPE" } else { "SUPERTYPE" };
        match Term::joined(terms, " ANDOR ") {
            Some(term) => format!("{keywords} OF ({})", term.text),
            None if self.is_abstract(entity) => keywords.to_owned(),
            None => String::new(),
        }
    }

    pub(super) fn is_abstract(&self, entity: Item<'db>) -> bool {
        entity.entity(self.db).is_some_and(|it| it.is_abstract)
            || self.constraints(entity).iter().any(|(_, it)| it.is_abstract)
    }

    pub(super) fn constraints(&self, entity: Item<'db>) -> Vec<(Item<'db>, &'db Constraint<'db>)> {
        let with_signature = |item: Item<'db>| Some((item, item.constraint(self.db)?));
        self.population.constraints(entity).filter_map(with_signature).collect()
    }

    /// `expression` without the subtypes that are left out, by the reductions of annex C.
    fn pruned(&self, expression: &SupertypeExpr<'db>) -> Option<Term> {
        let mut terms: Vec<Term> =
            expression.operands().iter().filter_map(|it| self.pruned(it)).collect();
        match *expression {
            SupertypeExpr::Subtype(subtype) => self
                .population
                .has(subtype)
                .then(|| Term::simple(self.names.of(subtype).to_owned())),
            SupertypeExpr::OneOf(_) if terms.len() > 1 => {
                let members: Vec<String> = terms.into_iter().map(|it| it.text).collect();
                Some(Term::simple(format!("ONEOF ({})", members.join(", "))))
            }
            SupertypeExpr::OneOf(_) => terms.pop(),
            SupertypeExpr::AndOr(_) => Term::joined(terms, " ANDOR "),
            SupertypeExpr::And(_) if terms.len() == expression.operands().len() => {
                Term::joined(terms, " AND ")
            }
            // What can exist only together with something absent cannot exist.
            SupertypeExpr::And(_) => {
                let rest = Term::joined(terms, " ANDOR ")?.text;
                Some(Term::simple(format!("ONEOF ({rest}, {rest})")))
            }
        }
    }
}
