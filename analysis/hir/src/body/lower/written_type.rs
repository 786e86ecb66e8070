//! Types as they are written: names, bounds, widths and labels.

use express_syntax::TextRange;
use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Kind, Token};

use super::Lowering;
use crate::body::{LocalKind, NameFault, NameId, Target, TypeId, Wanted, WrittenType};
use crate::{Name, Role, Ty};

/// What a type label that is not yet known does.
#[derive(Clone, Copy)]
pub(super) enum Labels {
    /// In a parameter or an attribute it declares itself, for this range.
    Declare(TextRange),
    Use,
}

impl<'db> Lowering<'db> {
    pub(super) fn written_type(
        &mut self,
        syntax: Option<ast::Type<'db>>,
        labels: Labels,
    ) -> Option<TypeId> {
        let syntax = syntax?;
        let written = match syntax {
            ast::Type::Named(named) => {
                WrittenType::Named(named.name().map(|name| self.item(name, Wanted::NamedType)))
            }
            ast::Type::Simple(simple) => {
                WrittenType::Simple { width: self.optional(simple.width()) }
            }
            ast::Type::Aggregate(aggregate) => WrittenType::Aggregate {
                is_array: syntax.keyword() == Kind::ArrayKw,
                bounds: aggregate.bounds().map(|it| (self.expr(it.lower()), self.expr(it.upper()))),
                label: aggregate.label().map(|label| self.type_label(label, labels)),
                element: self.written_type(aggregate.element(), labels),
            },
            ast::Type::Generic(generic) => WrittenType::Generic {
                label: generic.label().map(|label| self.type_label(label, labels)),
            },
            ast::Type::Enumeration(_) | ast::Type::Select(_) => return None,
        };
        Some(self.push_type(syntax.range(), written))
    }

    pub(super) fn push_type(&mut self, range: TextRange, written: WrittenType) -> TypeId {
        self.map.types.push(range);
        self.body.types.push(written);
        TypeId::at(self.body.types.len() - 1)
    }

    fn type_label(&mut self, token: Token<'_>, labels: Labels) -> NameId {
        let label = Name::of(token);
        let mut named = self.visible.iter().filter(|it| it.0 == label).map(|it| it.1);
        match (named.find(|&it| self.body[it].kind == LocalKind::TypeLabel), labels) {
            (Some(variable), _) => self.mention(token, Target::Variable(variable), Role::Read),
            (None, Labels::Declare(visible)) => {
                let ty = Ty::Generic(Some(label));
                let variable = self.declare(token, LocalKind::TypeLabel, ty, visible);
                self.body[variable].name
            }
            (None, Labels::Use) => {
                let (name, variable) = (self.name(token, Role::Read), self.innermost_variable());
                self.body.faults.push(NameFault::UndeclaredLabel { name, variable });
                name
            }
        }
    }
}
