//! An enumeration item of one extension where a value of another is needed.

use express_hir::body::BinaryOperator::{Equal, In, InstanceEqual, InstanceNotEqual, NotEqual};
use express_hir::body::{Expr, ExprForm, ExprId, Stmt};
use express_hir::{Symbol, Ty};

use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    FOREIGN_ITEM = "foreign-enumeration-item", Warning,
    "An item belongs to another extension of the enumeration.",
    "Two extensions of one base share its items, but not each other's. A value of the one is never \
     an item that only the other lists.",
    "SCHEMA s;\nTYPE aspect = EXTENSIBLE ENUMERATION OF (halt);\nEND_TYPE;\n\
     TYPE rail = ENUMERATION BASED_ON aspect WITH (slow);\nEND_TYPE;\n\
     TYPE road = ENUMERATION BASED_ON aspect WITH (amber);\nEND_TYPE;\n\
     ENTITY signal;\n  shows : rail;\nWHERE\n  wr1 : shows <> amber;\nEND_ENTITY;\nEND_SCHEMA;";
}

/// Comparisons and CASE labels. `does_not_fit` asks about what is assigned.
pub(super) fn check(cx: &mut Context<'_, '_>) {
    let body = cx.body;
    let mut compare = |item: ExprId, other: ExprId| {
        if let Some(finding) = finding(cx, item, cx.ty(other)) {
            cx.report(finding);
        }
    };
    for (_, expr) in body.exprs_of(ExprForm::Binary) {
        match *expr {
            Expr::Binary(left, Equal | NotEqual | InstanceEqual | InstanceNotEqual, right) => {
                compare(left, right);
                compare(right, left);
            }
            Expr::Binary(left, In, right) => {
                if let Expr::Aggregate(elements) = &body[right] {
                    elements.iter().for_each(|it| compare(it.value, left));
                }
            }
            _ => {}
        }
    }
    for (_, statement) in body.statements() {
        if let Stmt::Case { selector, arms } = statement {
            arms.iter().flat_map(|arm| &arm.labels).for_each(|&label| compare(label, *selector));
        }
    }
}

pub(super) fn finding<'db>(
    cx: &Context<'_, 'db>,
    value: ExprId,
    ty: &Ty<'db>,
) -> Option<Finding<'db>> {
    let (db, &Expr::EnumerationItem { owner, name, .. }) = (cx.db, &cx.body[value]) else {
        return None;
    };
    owner.base(db)?;
    let enumeration = ty.enumeration(db)?;
    let is_sibling = enumeration.and_bases(db).last() == owner.and_bases(db).last();
    if !is_sibling
        || enumeration.contributors(db, cx.schema).iter().any(|it| it.lists_item(db, name))
    {
        return None;
    }
    let message = format!(
        "`{}` is an item of `{}`, which {} does not have",
        name.as_str(),
        owner.ident(db),
        cx.show(ty)
    );
    Some(
        Finding::new(FOREIGN_ITEM, cx.map.expr(value), message)
            .declared(Symbol::EnumerationItem(owner, name)),
    )
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn extensions_share_only_the_items_of_their_base() {
        check(
            "SCHEMA s; TYPE aspect = EXTENSIBLE ENUMERATION OF (halt); END_TYPE;
             TYPE rail = ENUMERATION BASED_ON aspect WITH (slow, go); END_TYPE;
             TYPE road = ENUMERATION BASED_ON aspect WITH (amber, go); END_TYPE;
             ENTITY e; a : aspect; r : rail; w : road; DERIVE
               d : rail := amber; --! foreign-enumeration-item
             WHERE a <> amber; r <> halt; w <> go;
               r <> amber; --! foreign-enumeration-item
               w IN [halt, slow]; --! foreign-enumeration-item
             END_ENTITY; END_SCHEMA;",
        );
    }
}
