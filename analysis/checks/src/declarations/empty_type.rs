//! A select or an enumeration with no list.

use express_hir::Underlying;
use express_hir::body::TypeBody;
use express_syntax::express::ast::{self, AstNode};

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    EMPTY_TYPE = "empty-type", Error,
    "A select or an enumeration has no list.",
    "Only one that is EXTENSIBLE or BASED_ON another can do without.",
    "SCHEMA s;\nTYPE part = SELECT;\nEND_TYPE;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (declaration, ty) in cx.types() {
        let needs = match (ty, declaration.item.underlying(cx.db)) {
            (TypeBody::Enumeration { base: None, items }, Some(Underlying::Enumeration(it)))
                if items.is_empty() && !it.is_extensible =>
            {
                "an enumeration needs items"
            }
            (TypeBody::Select { base: None, members }, Some(Underlying::Select(it)))
                if members.is_empty() && !it.is_extensible =>
            {
                "a select needs members"
            }
            _ => continue,
        };
        let syntax =
            declaration.name.and_then(|it| cx.syntax::<ast::TypeDecl<'_>>(cx.map.name(it)));
        if let Some(underlying) = syntax.and_then(ast::TypeDecl::underlying) {
            let message = format!("{needs}, unless it is EXTENSIBLE or BASED_ON another");
            cx.fault(EMPTY_TYPE, underlying.range(), message);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn an_extensible_type_and_an_extension_may_be_empty() {
        check_in_plant(
            "TYPE a = EXTENSIBLE SELECT; END_TYPE; TYPE b = SELECT BASED_ON a; END_TYPE;
             TYPE c = SELECT; END_TYPE; --! empty-type",
        );
    }
}
