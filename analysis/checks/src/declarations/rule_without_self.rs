//! A WHERE rule of an entity or a type that does not depend on the value.

use express_hir::body::Expr;

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    RULE_WITHOUT_SELF = "rule-without-self", Error,
    "A WHERE rule of an entity or a type does not depend on the value.",
    "Such a rule must name SELF or an attribute.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nWHERE\n  wr1 : 1 < 2;\nEND_ENTITY;\n\
     END_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let body = cx.body;
    let named_types = body.declarations.iter().filter(|it| it.item.kind(cx.db).is_named_type());
    for &rule in named_types.flat_map(|it| &it.rules).collect::<Vec<_>>() {
        // Whatever was meant by a name that does not resolve, the rule is not also to blame.
        let may_be_self = |(_, expr)| {
            matches!(expr, &Expr::SelfValue | &Expr::OwnAttribute(_) | &Expr::Unresolved(_))
        };
        if !body.within(body[rule].condition).any(may_be_self) {
            let range = body[rule].label.map_or(cx.map.rule(rule), |label| cx.map.name(label));
            let message =
                "this rule names neither SELF nor an attribute, so it constrains no value";
            cx.fault(RULE_WITHOUT_SELF, range, message);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn a_misspelt_attribute_is_one_error() {
        check_in_plant(
            "ENTITY e SUBTYPE OF (pump); WHERE
               flow > 0;
               flwo > 0; --! unresolved-name
               PI > 0; --! rule-without-self
             END_ENTITY;",
        );
    }
}
