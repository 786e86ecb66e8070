//! Chains of supertypes or of types that pass the limit.

use express_hir::body::Content;
use express_hir::types::MAX_CHAIN;

use crate::context::Context;
use crate::diagnostics::declare_codes;
use crate::files::syntax::LIMIT_EXCEEDED;

declare_codes! {}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let db = cx.db;
    for declaration in &cx.body.declarations {
        let (item, Some(name)) = (declaration.item, declaration.name) else { continue };
        let chain = || std::iter::successors(Some(item), |it| it.defined_by(db));
        let message = match &declaration.content {
            Content::Entity(entity) if item.has_too_many_supertypes(db) => {
                let mut supertypes = entity.supertypes.iter().filter_map(|&it| cx.body.item(it));
                if supertypes.any(|it| it.has_too_many_supertypes(db)) {
                    continue;
                }
                format!("`{}` has more than {MAX_CHAIN} supertypes", cx.text(name))
            }
            Content::Type(_) if chain().take(MAX_CHAIN + 1).count() == MAX_CHAIN => {
                format!("this chain of types is {MAX_CHAIN} long, which is the limit")
            }
            _ => continue,
        };
        if !item.heads_cycle(db) {
            cx.fault(LIMIT_EXCEEDED, cx.map.name(name), message);
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_chain_past_the_limit_is_one_error() {
        let links = (1..600).map(|n| {
            format!(
                "ENTITY e{n} SUBTYPE OF (e{}); END_ENTITY; TYPE t{n} = t{}; END_TYPE;",
                n - 1,
                n - 1
            )
        });
        let text = format!(
            "SCHEMA s; ENTITY e0; END_ENTITY; TYPE t0 = REAL; END_TYPE; {} END_SCHEMA;",
            links.collect::<String>()
        );
        let report = crate::fixture::report(&crate::fixture::database(&text));
        let codes: Vec<_> = report.lines().map(|line| line.split(' ').next().unwrap()).collect();
        assert_eq!(codes, ["limit-exceeded"; 2], "{report}");
    }
}
