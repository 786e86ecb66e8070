//! One SUPERTYPE clause from an entity's own and its subtype constraints.

use express_hir::{Item, Name};
use express_syntax::express::ast::{self, AstNode, SupertypeExpr};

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
    pub(super) fn supertype_clause(&self, entity: Item<'db>, syntax: ast::Entity<'_>) -> String {
        let own = syntax.supertype_clause();
        let mut terms: Vec<Term> = Vec::new();
        terms.extend(own.and_then(|it| self.pruned(entity, it.expression()?)));
        for (item, constraint) in self.constraints(entity) {
            for term in constraint.expressions().filter_map(|it| self.pruned(item, it)) {
                if !terms.iter().any(|earlier| earlier.text == term.text) {
                    terms.push(term);
                }
            }
        }
        let keywords = if self.is_abstract(entity) { "ABSTRACT SUPERTYPE" } else { "SUPERTYPE" };
        match Term::joined(terms, " ANDOR ") {
            Some(term) => format!("{keywords} OF ({})", term.text),
            None if self.is_abstract(entity) => keywords.to_owned(),
            None => String::new(),
        }
    }

    pub(super) fn is_abstract(&self, entity: Item<'db>) -> bool {
        entity.entity(self.db).is_some_and(|it| it.is_abstract)
            || self.constraints(entity).iter().any(|(_, it)| it.is_abstract())
    }

    pub(super) fn constraints(
        &self,
        entity: Item<'db>,
    ) -> Vec<(Item<'db>, ast::SubtypeConstraint<'db>)> {
        let with_syntax = |item: Item<'db>| Some((item, AstNode::cast(item.node(self.db))?));
        self.population.constraints(entity).filter_map(with_syntax).collect()
    }

    /// The subtype that `name` means in `scope`, if the long form has it.
    pub(super) fn subtype(&self, scope: Item<'db>, name: Name) -> Option<Item<'db>> {
        scope.lookup(self.db, name).item().filter(|&item| self.population.has(item))
    }

    /// `expression` without the subtypes that are left out, by the reductions of annex C.
    fn pruned(&self, scope: Item<'db>, expression: SupertypeExpr<'_>) -> Option<Term> {
        let mut terms: Vec<Term> =
            expression.operands().filter_map(|it| self.pruned(scope, it)).collect();
        match expression {
            SupertypeExpr::Name(name) => {
                let subtype = self.subtype(scope, Name::of(name.name()?))?;
                Some(Term::simple(self.names.of(subtype).to_owned()))
            }
            SupertypeExpr::OneOf(_) if terms.len() > 1 => {
                let members: Vec<String> = terms.into_iter().map(|it| it.text).collect();
                Some(Term::simple(format!("ONEOF ({})", members.join(", "))))
            }
            SupertypeExpr::OneOf(_) | SupertypeExpr::Paren(_) => terms.pop(),
            SupertypeExpr::AndOr(_) => Term::joined(terms, " ANDOR "),
            SupertypeExpr::And(_) if terms.len() == expression.operands().count() => {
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
