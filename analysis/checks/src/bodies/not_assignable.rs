//! An assignment, or an argument for a VAR parameter, that cannot change what it names.

use express_hir::body::{Expr, ExprId, Fixed};
use express_hir::{AttributeKind, Member};
use express_syntax::express::ast::{self, AstNode};

use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    NOT_ASSIGNABLE = "not-assignable", Error,
    "Something that cannot change is assigned to.",
    "Constants, populations, the control variable of a REPEAT, and derived and inverse attributes \
     cannot be set, nor passed for a VAR parameter.",
    "SCHEMA s;\nFUNCTION f(n : INTEGER) : INTEGER;\n  REPEAT i := 1 TO n;\n    i := n;\n  END_REPEAT;\n  RETURN (n);\n\
     END_FUNCTION;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for &target in &cx.body.changed {
        let Some(fixed) = cx.body.fixed(cx.db, target) else {
            computed_attribute(cx, target);
            continue;
        };
        let root = cx.map.bare_expr(cx.body.without_qualifiers(target));
        let message = match describe(fixed).zip(cx.syntax::<ast::Expr<'_>>(root)) {
            Some((what, name)) => format!("`{}` is {what}, so it cannot be changed", name.node()),
            None => "a variable is needed here".to_owned(),
        };
        cx.report_alone(cx.map.expr(target), Finding::new(NOT_ASSIGNABLE, root, message));
    }
}

fn describe(fixed: Fixed) -> Option<&'static str> {
    Some(match fixed {
        Fixed::Value => return None,
        Fixed::LoopVariable => "the control variable of a REPEAT",
        Fixed::Alias => "an alias for a fixed value",
        Fixed::Population => "a population",
        Fixed::EnumerationItem => "an enumeration item",
        Fixed::Item(kind) => kind.with_article(),
    })
}

fn computed_attribute<'db>(cx: &mut Context<'_, 'db>, mut target: ExprId) {
    while let Expr::Index { operand, .. } = cx.body[target] {
        target = operand;
    }
    let is_computed = |member: &Member<'db>| {
        member.original.signature(cx.db).is_some_and(|it| it.kind != AttributeKind::Explicit)
    };
    let members = cx.inference.members(target);
    if let Expr::Attribute { name: Some(name), .. } = cx.body[target]
        && !members.is_empty()
        && members.iter().all(is_computed)
    {
        let message = format!("`{}` is derived or inverse, so it cannot be set", cx.text(name));
        cx.fault(NOT_ASSIGNABLE, cx.map.name(name), message);
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn only_variables_can_change() {
        check_in_plant(
            "ENTITY sized; DERIVE steps : LIST OF REAL := []; END_ENTITY;
             FUNCTION f(n : INTEGER; s : sized; look : finish) : INTEGER;
               f := n; --! not-assignable
               matt := look; --! not-assignable
               finish.matt := look; --! not-assignable
               INSERT(s.steps, 1.0, 0); --! not-assignable
               ALIAS a FOR n; a := 2; END_ALIAS;
               REPEAT i := 1 TO n; ALIAS a FOR i; a := 2; END_ALIAS; END_REPEAT; --! not-assignable
               RETURN (n);
             END_FUNCTION;",
        );
    }
}
