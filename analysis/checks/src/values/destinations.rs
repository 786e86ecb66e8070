//! The places where a value is given to something with a declared type.

use express_hir::Ty;
use express_hir::body::{Callee, Content, Expr, ExprForm, ExprId, Stmt};

use crate::context::Context;

#[derive(Clone, Copy)]
pub(super) struct Destination<'a, 'db> {
    pub(super) value: ExprId,
    pub(super) ty: &'a Ty<'db>,
    /// False for a variable, a parameter or a result, where an aggregate is built by steps.
    pub(super) is_final: bool,
}

/// Those whose value passes `is_wanted`.
pub(super) fn destinations<'a, 'db>(
    cx: &Context<'a, 'db>,
    is_wanted: impl Fn(&Expr<'db>) -> bool,
) -> Vec<Destination<'a, 'db>> {
    let (db, body) = (cx.db, cx.body);
    let mut found = Vec::new();
    let mut add = |value: ExprId, ty: &'a Ty<'db>, is_final: bool| {
        if is_wanted(&body[value]) {
            found.push(Destination { value, ty, is_final });
        }
    };
    for declaration in &body.declarations {
        match &declaration.content {
            Content::Constant { value, .. } => {
                add(*value, declaration.item.constant_type(db).unwrap_or(&Ty::Unknown), true)
            }
            Content::Entity(entity) => {
                for attribute in &entity.attributes {
                    attribute.value.into_iter().for_each(|value| add(value, &attribute.ty, true));
                }
            }
            Content::Algorithm(algorithm) => {
                for group in &algorithm.locals {
                    if let Some((&variable, value)) = group.variables.first().zip(group.initial) {
                        add(value, &body[variable].declared, false);
                    }
                }
                let result = declaration.item.algorithm(db).map_or(&Ty::Unknown, |it| &it.result);
                for statement in body.statements_within(&algorithm.statements) {
                    match body[statement] {
                        Stmt::Assign { target, value } => add(value, cx.ty(target), false),
                        Stmt::Return(Some(value)) => add(value, result, false),
                        _ => {}
                    }
                }
            }
            Content::Type(_) | Content::Constraint(_) => {}
        }
    }
    for (_, expr) in body.exprs_of(ExprForm::Call) {
        let Expr::Call { callee, arguments, .. } = *expr else { continue };
        let arguments = &body[arguments];
        match callee {
            Callee::BuiltIn(_) | Callee::Unresolved => {}
            _ if !arguments.iter().any(|&it| is_wanted(&body[it])) => {}
            Callee::Algorithm(item) => {
                let parameters = item
                    .algorithm(db)
                    .filter(|it| it.takes(arguments.len()))
                    .into_iter()
                    .flat_map(|it| &it.parameters);
                parameters
                    .zip(arguments)
                    .for_each(|(parameter, &value)| add(value, &parameter.ty, false));
            }
            Callee::Constructor(item) => {
                let attributes =
                    item.entity(db).into_iter().flat_map(|it| it.constructor_attributes());
                if attributes.clone().count() == arguments.len() {
                    attributes
                        .zip(arguments)
                        .for_each(|(attribute, &value)| add(value, &attribute.ty, true));
                }
            }
        }
    }
    found
}
