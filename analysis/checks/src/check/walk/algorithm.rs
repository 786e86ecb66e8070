//! Functions, procedures, global rules and constants.

use express_syntax::TextRange;
use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Kind, Token};

use super::scope::Wanted;
use super::statement::Flow;
use super::type_syntax::Place;
use super::{LocalKind, Walker};
use crate::diagnostics::{Finding, codes};
use crate::types::lower_type;
use crate::{ItemKind, Name, Symbol, Ty};

impl<'db> Walker<'db> {
    pub(super) fn constant(&mut self, constant: ast::Constant<'db>) {
        self.type_syntax(constant.ty(), Place::Instantiable);
        let ty = self.scope.constant_type(self.db).unwrap_or(&Ty::Unknown);
        self.expect(constant.value(), ty, "the value of this constant");
        if self.scope.is_defined_by_itself(self.db)
            && let Some(name) = constant.node().token(Kind::Name)
        {
            let message = format!("`{}` is defined in terms of itself", name.text());
            self.fault(codes::CYCLIC_DECLARATION, name.range(), message);
        }
    }

    pub(super) fn algorithm(&mut self, algorithm: ast::Algorithm<'db>) {
        let (db, whole) = (self.db, algorithm.range());
        let open_loops = std::mem::take(&mut self.open_loops);
        self.populations_of_rule(algorithm);
        // Bounds and initial values may name what is declared after them.
        for parameter in algorithm.parameters() {
            let ty = lower_type(db, self.scope, parameter.ty());
            parameter
                .names()
                .for_each(|it| self.declare_once(it, LocalKind::Parameter, &ty, whole));
        }
        for local in algorithm.locals() {
            let ty = lower_type(db, self.scope, local.ty());
            local.names().for_each(|it| self.declare_once(it, LocalKind::Variable, &ty, whole));
        }
        algorithm.parameters().for_each(|it| self.type_syntax(it.ty(), Place::Formal(whole)));
        self.type_syntax(algorithm.result(), Place::Dependent);
        self.nested_declarations(algorithm);
        algorithm.locals().for_each(|local| self.local(local));

        let flow = self.block(algorithm.statements());
        self.where_rules(algorithm.where_rules(), algorithm.node());
        if flow == Flow::Continues
            && self.scope.kind(db) == ItemKind::Function
            && let Some(name) = algorithm.node().token(Kind::Name)
        {
            let message =
                format!("`{}` can end without a RETURN, and then yields `?`", name.text());
            self.fault(codes::MISSING_RETURN, name.range(), message);
        }
        self.report_unused(algorithm);
        self.open_loops = open_loops;
    }

    fn populations_of_rule(&mut self, rule: ast::Algorithm<'db>) {
        let mut seen = Vec::new();
        for name in rule.populations() {
            let entity = self.item(name, Wanted::Entity);
            self.listed_once(name, entity, &mut seen);
        }
    }

    fn declare_once(&mut self, name: Token<'_>, kind: LocalKind, ty: &Ty<'db>, visible: TextRange) {
        let own = self.variable(Name::of(name)).filter(|&index| index >= self.frame);
        if let Some(index) = own {
            let first = &mut self.variables[index];
            first.is_used = true;
            let what = match first.local.kind {
                LocalKind::Parameter => "a parameter",
                _ => "a local variable",
            };
            let symbol = first.local.symbol;
            self.duplicate(name, symbol, what);
        }
        self.declare(name, kind, ty.clone(), visible);
        if let Some(variable) = self.variables.last_mut().filter(|_| own.is_some()) {
            // It is not known which of the two its uses mean.
            (variable.local.ty, variable.is_used) = (Ty::Unknown, true);
        }
    }

    fn nested_declarations(&mut self, algorithm: ast::Algorithm<'db>) {
        let (db, nested) = (self.db, self.scope.nested(self.db));
        for (&item, syntax) in nested.iter().zip(ast::Declaration::within(algorithm.node())) {
            if let Some(name) = syntax.name() {
                let variable = self.variable(item.name(db)).filter(|&index| index >= self.frame);
                let first = nested.iter().find(|other| other.name(db) == item.name(db));
                let first = first.filter(|&&first| first != item).map(|&it| Symbol::Item(it));
                if let Some(first) = first.or(variable.map(|it| self.variables[it].local.symbol)) {
                    self.duplicate(name, first, "declared in this scope");
                }
            }
            self.declaration(item, syntax.node());
        }
    }

    fn local(&mut self, local: ast::Local<'db>) {
        self.type_syntax(local.ty(), Place::Dependent);
        let Some(index) = local.names().next().and_then(|it| self.variable(Name::of(it))) else {
            return;
        };
        let ty = self.variables[index].local.ty.clone();
        self.expect(local.value(), &ty, "the initial value");
        self.note_stored_types(index, local.value());
    }

    fn report_unused(&mut self, algorithm: ast::Algorithm<'db>) {
        for index in self.frame..self.variables.len() {
            let variable = &self.variables[index];
            let (code, noun) = match variable.local.kind {
                _ if variable.is_used => continue,
                LocalKind::Parameter => (codes::UNUSED_PARAMETER, "parameter"),
                LocalKind::Variable => (codes::UNUSED_VARIABLE, "variable"),
                _ => continue,
            };
            let name = variable.local.ident;
            let finding =
                Finding::new(code, variable.range, format!("{noun} `{name}` is never used"));
            self.report(match removal(algorithm, variable.range) {
                Some(range) => {
                    finding.fix(crate::Safety::Guess, format!("Remove `{name}`"), range, "")
                }
                None => finding,
            });
        }
    }
}

/// What to delete to be rid of the local variable whose name is at `name`.
fn removal(algorithm: ast::Algorithm<'_>, name: TextRange) -> Option<TextRange> {
    let local = algorithm.locals().find(|local| local.range().contains_range(name))?;
    let names: Vec<_> = local.names().map(Token::range).collect();
    if names.len() > 1 {
        return crate::check::removal::from_list(&names, name);
    }
    let block = algorithm.node().children().find(|it| it.kind() == Kind::LocalBlock)?;
    Some(match algorithm.locals().count() {
        1 => crate::check::removal::with_space_before(algorithm.node(), block.range()),
        _ => crate::check::removal::with_space_before(block, local.range()),
    })
}
