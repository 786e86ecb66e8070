//! Functions, procedures and global rules.

use express_syntax::TextRange;
use express_syntax::express::Token;
use express_syntax::express::ast::{self, AstNode};

use super::Lowering;
use super::written_type::Labels;
use crate::body::{AlgorithmBody, LocalGroup, LocalKind, Wanted};
use crate::types::lower_in;
use crate::{Name, Ty};

impl<'db> Lowering<'db> {
    pub(super) fn algorithm(&mut self, syntax: ast::Algorithm<'db>) -> AlgorithmBody {
        let whole = syntax.range();
        let populations = self.items(syntax.populations(), Wanted::Entity);
        // Bounds and initial values may name what is declared after them.
        let mut parameters: Vec<_> = (syntax.parameters())
            .map(|it| self.group(it.names(), it.ty(), LocalKind::Parameter, whole))
            .collect();
        let mut locals: Vec<_> = (syntax.locals())
            .map(|it| self.group(it.names(), it.ty(), LocalKind::Variable, whole))
            .collect();
        for (group, parameter) in parameters.iter_mut().zip(syntax.parameters()) {
            group.written = self.written_type(parameter.ty(), Labels::Declare(whole));
        }
        let result = self.written_type(syntax.result(), Labels::Use);
        let nested = self.scope.item.nested(self.db);
        for (&item, inner) in nested.iter().zip(ast::Declaration::within(syntax.node())) {
            self.declaration(item, inner.node());
        }
        for (group, local) in locals.iter_mut().zip(syntax.locals()) {
            group.written = self.written_type(local.ty(), Labels::Use);
            group.initial = self.optional(local.value());
        }
        let statements = self.block(syntax.statements());
        AlgorithmBody { populations, parameters, result, locals, statements }
    }

    fn group(
        &mut self,
        names: impl Iterator<Item = Token<'db>>,
        ty: Option<ast::Type<'db>>,
        kind: LocalKind,
        visible: TextRange,
    ) -> LocalGroup {
        let ty = lower_in(&self.scope, ty);
        let declare = |token: Token<'db>| {
            let repeats = self.variable(Name::of(token));
            let repeats = repeats.filter(|&it| self.body[it].owner == self.scope.item);
            // It is not known which of the two its uses mean.
            let ty = if repeats.is_some() { Ty::Unknown } else { ty.clone() };
            let variable = self.declare(token, kind, ty, visible);
            self.body.variables[variable.index()].repeats = repeats;
            variable
        };
        LocalGroup { variables: names.map(declare).collect(), written: None, initial: None }
    }
}
