//! Types as they are written: names, bounds, widths and labels.

use express_syntax::TextRange;
use express_syntax::express::ast::{self, AstNode, Expr};
use express_syntax::express::{Kind, Token};

use super::expression::literal_token;
use super::scope::Wanted;
use super::{LocalKind, Walker};
use crate::diagnostics::{Finding, codes};
use crate::types::integer_value;
use crate::{Name, Role, Ty, closest};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// A defined type or a constant, where the grammar allows nothing generalised.
    Instantiable,
    /// A parameter or an attribute, which declares its labels for the given range.
    Formal(TextRange),
    /// A result or a local variable, whose labels come from the parameters.
    Dependent,
}

impl<'db> Walker<'db> {
    pub(super) fn type_syntax(&mut self, syntax: Option<ast::Type<'db>>, place: Place) {
        match syntax {
            Some(ast::Type::Named(named)) => {
                named.name().and_then(|name| self.item(name, Wanted::NamedType));
            }
            Some(ast::Type::Simple(simple)) => {
                self.expect_integer(simple.width(), "a width or precision");
                if let Some((width, ..=0)) = self.known_integer(simple.width()) {
                    let message = "a width or precision must be at least 1";
                    self.fault(codes::INVALID_BOUNDS, width.range(), message);
                }
            }
            Some(ty @ ast::Type::Aggregate(aggregate)) => {
                if let Some(bounds) = aggregate.bounds() {
                    self.bounds(bounds, ty.keyword() == Kind::ArrayKw);
                }
                aggregate.label().into_iter().for_each(|label| self.type_label(label, place));
                self.type_syntax(aggregate.element(), place);
            }
            Some(ast::Type::Generic(generic)) => match generic.label() {
                Some(label) => self.type_label(label, place),
                None if place == Place::Dependent => {
                    let message = "in a result or a local variable, a generic type needs the \
                                   label of a parameter's type";
                    self.fault(codes::UNLABELLED_GENERIC, generic.range(), message);
                }
                None => {}
            },
            _ => {}
        }
    }

    fn known_integer(&self, expr: Option<Expr<'db>>) -> Option<(Expr<'db>, i64)> {
        Some((expr?, integer_value(self.db, self.scope, expr?)?))
    }

    fn bounds(&mut self, bounds: ast::Bounds<'db>, is_array: bool) {
        let (lower, upper) = (bounds.lower(), bounds.upper());
        self.expect_integer(lower, "a bound");
        self.expect_integer(upper, "a bound");
        let is_open = |bound: Option<Expr<'db>>| {
            bound.and_then(literal_token).is_some_and(|token| token.kind() == Kind::Question)
        };
        let message = match (self.known_integer(lower), self.known_integer(upper)) {
            _ if is_open(lower) => "a lower bound cannot be `?`".to_owned(),
            _ if is_array && is_open(upper) => {
                "an ARRAY has a fixed size, so no bound is `?`".to_owned()
            }
            (Some((_, ..0)), _) if !is_array => {
                "only an ARRAY can have a negative bound".to_owned()
            }
            (Some((_, lower)), Some((_, upper))) if lower > upper => {
                format!("the lower bound {lower} is above the upper bound {upper}")
            }
            _ => return,
        };
        self.fault(codes::INVALID_BOUNDS, bounds.range(), message);
    }

    fn type_label(&mut self, label: Token<'_>, place: Place) {
        let labels = || {
            self.variables.iter().map(|it| &it.local).filter(|it| it.kind == LocalKind::TypeLabel)
        };
        let declared = labels().find(|it| it.ident.name == Name::of(label)).map(|it| it.symbol);
        match (declared, place) {
            (Some(symbol), _) => self.record(label.range(), symbol, Role::Read),
            (None, Place::Formal(visible)) => {
                self.declare(
                    label,
                    LocalKind::TypeLabel,
                    Ty::Generic(Some(Name::of(label))),
                    visible,
                );
            }
            (None, _) => {
                let message = format!("no parameter declares the type label `{}`", label.text());
                let meant = closest(label.text(), labels().map(|it| it.ident));
                let finding = Finding::new(codes::UNDECLARED_TYPE_LABEL, label.range(), message);
                self.report(finding.suggest(meant));
            }
        }
    }
}
