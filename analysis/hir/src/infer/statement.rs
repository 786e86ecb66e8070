//! Declarations and statements: what each expects of its expressions.

use super::{Inferrer, Position};
use crate::body::{
    AlgorithmBody, Content, Declaration, Expr, ExprId, Repeat, Stmt, StmtId, TypeBody, TypeId,
    VariableId, WrittenType,
};
use crate::{BuiltIn, Simple, Ty};

impl<'db> Inferrer<'_, 'db> {
    pub(super) fn declaration(&mut self, declaration: &Declaration<'db>) {
        self.scope = declaration.item;
        match &declaration.content {
            Content::Entity(entity) => {
                for attribute in &entity.attributes {
                    self.written_type(attribute.written);
                    if let Some(value) = attribute.value {
                        self.expect(value, &attribute.ty, Position::DerivedValue);
                    }
                }
            }
            Content::Type(TypeBody::Other(written)) => self.written_type(*written),
            Content::Algorithm(algorithm) => self.algorithm(algorithm),
            Content::Constant { ty, value } => {
                self.written_type(*ty);
                let expected = self.scope.constant_type(self.db).unwrap_or(&Ty::Unknown);
                self.expect(*value, expected, Position::ConstantValue);
            }
            Content::Type(_) | Content::Constraint(_) => {}
        }
        for &rule in &declaration.rules {
            self.expect_logical(self.body[rule].condition, Position::WhereRule);
        }
    }

    fn written_type(&mut self, written: Option<TypeId>) {
        match written.map(|it| self.body[it]) {
            Some(WrittenType::Simple { width: Some(width) }) => {
                self.expect_integer(width, Position::Width);
            }
            Some(WrittenType::Aggregate { bounds, element, .. }) => {
                for bound in bounds.into_iter().flat_map(|(lower, upper)| [lower, upper]) {
                    self.expect_integer(bound, Position::Bound);
                }
                self.written_type(element);
            }
            _ => {}
        }
    }

    fn algorithm(&mut self, algorithm: &AlgorithmBody) {
        let body = self.body;
        algorithm.parameters.iter().for_each(|group| self.written_type(group.written));
        self.written_type(algorithm.result);
        for group in &algorithm.locals {
            self.written_type(group.written);
            if let Some((&variable, value)) = group.variables.first().zip(group.initial) {
                self.expect(value, &body[variable].declared, Position::InitialValue);
                self.note_stored_types(variable, value);
            }
        }
        self.block(&algorithm.statements);
    }

    fn block(&mut self, statements: &[StmtId]) {
        statements.iter().for_each(|&statement| self.statement(statement));
    }

    fn statement(&mut self, statement: StmtId) {
        let body = self.body;
        match &body[statement] {
            Stmt::Alias { variable, target, body } => {
                let ty = self.infer(*target);
                self.set_variable(*variable, ty);
                self.block(body);
            }
            &Stmt::Assign { target, value } => {
                let expected = self.changed(target, &Ty::Unknown);
                self.expect(value, &expected, Position::AssignedValue);
                if let Expr::Variable(variable) = body[target] {
                    self.note_stored_types(variable, value);
                }
            }
            Stmt::Call(call) => drop(self.infer(*call)),
            Stmt::Case { selector, arms } => {
                let selector = self.infer(*selector);
                for arm in arms {
                    for &label in &arm.labels {
                        self.expect(label, &selector, Position::CaseLabel);
                    }
                    self.block(arm.statement.as_slice());
                }
            }
            Stmt::Compound(block) => self.block(block),
            Stmt::If { condition, then, otherwise } => {
                self.expect_logical(*condition, Position::IfCondition);
                for (branch, outcome) in [(then, true), (otherwise, false)] {
                    let mark = self.narrowing.assume(body, Some(*condition), outcome);
                    self.block(branch);
                    self.narrowing.forget(mark);
                }
            }
            Stmt::Repeat(repeat) => self.repeat(repeat),
            &Stmt::Return(Some(value)) => {
                let result = self.scope.algorithm(self.db).map_or(&Ty::Unknown, |it| &it.result);
                self.expect(value, result, Position::Result);
            }
            Stmt::Return(None) | Stmt::Escape | Stmt::Skip | Stmt::Null => {}
        }
    }

    fn note_stored_types(&mut self, variable: VariableId, value: ExprId) {
        let tested = self.body.arguments_of(value, BuiltIn::Typeof).and_then(<[_]>::first);
        self.stored_types[variable.index()] = tested.and_then(|&it| self.subjects.of(it));
    }

    pub(super) fn set_variable(&mut self, variable: Option<VariableId>, ty: Ty<'db>) {
        if let Some(variable) = variable {
            self.table.variables[variable.index()] = ty;
        }
    }

    fn repeat(&mut self, repeat: &Repeat) {
        if let Some(control) = repeat.increment {
            let mut ty = Ty::INTEGER;
            for bound in [control.from, control.to].into_iter().chain(control.by) {
                let found = self.expect_number(bound, Position::RepeatBound);
                if matches!(found.resolved(self.db).simple(), Some(Simple::Real | Simple::Number)) {
                    ty = Ty::NUMBER;
                }
            }
            self.set_variable(control.variable, ty);
        }
        for condition in repeat.while_condition.into_iter().chain(repeat.until_condition) {
            self.expect_logical(condition, Position::RepeatCondition);
        }
        self.block(&repeat.body);
    }
}
