//! The label of a GENERIC on an AGGREGATE, or the other way round.

use express_hir::body::{NameId, Target, TypeId, WrittenType};

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    MIXED_LABEL = "mixed-type-label", Warning,
    "A label of GENERIC is used for AGGREGATE, or the other way round.",
    "On GENERIC a label stands for a whole type, and on AGGREGATE for the kind of aggregate. So the \
     one says nothing about the other.",
    "SCHEMA s;\nFUNCTION wrap(x : GENERIC : t) : AGGREGATE : t OF GENERIC : t;\n  RETURN ([x]);\n\
     END_FUNCTION;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let body = cx.body;
    let parameters = cx.algorithms().flat_map(|it| &it.1.parameters).filter_map(|it| it.written);
    let declared: Vec<_> = parameters.flat_map(|it| labels(cx, it)).collect();
    for (_, algorithm) in cx.algorithms().filter(|_| !declared.is_empty()) {
        let locals = algorithm.locals.iter().filter_map(|group| group.written);
        for (label, is_aggregate) in algorithm
            .result
            .into_iter()
            .chain(locals)
            .flat_map(|it| labels(cx, it))
            .collect::<Vec<_>>()
        {
            let mut namesakes =
                declared.iter().filter(|it| body[it.0].target == body[label].target).peekable();
            if body[label].target != Target::None
                && namesakes.peek().is_some()
                && namesakes.all(|it| it.1 != is_aggregate)
            {
                let [here, there] =
                    if is_aggregate { ["AGGREGATE", "GENERIC"] } else { ["GENERIC", "AGGREGATE"] };
                let message = format!(
                    "`{}` labels {there} in the parameters, so it cannot label {here}",
                    cx.text(label)
                );
                cx.fault(MIXED_LABEL, cx.map.name(label), message);
            }
        }
    }
}

/// Each label in a type, and whether it is on AGGREGATE.
fn labels<'a, 'db>(
    cx: &Context<'a, 'db>,
    ty: TypeId,
) -> impl Iterator<Item = (NameId, bool)> + use<'a, 'db> {
    let body = cx.body;
    let element = move |&ty: &TypeId| {
        if let WrittenType::Aggregate { element, .. } = body[ty] { element } else { None }
    };
    std::iter::successors(Some(ty), element).filter_map(move |ty| match body[ty] {
        WrittenType::Aggregate { label, .. } => Some((label?, true)),
        WrittenType::Generic { label } => Some((label?, false)),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn a_label_keeps_its_kind() {
        check_in_plant(
            "FUNCTION f(x : AGGREGATE : a OF GENERIC : t) : AGGREGATE : a OF GENERIC : t; RETURN (x); END_FUNCTION;
             FUNCTION g(x : GENERIC : t) : AGGREGATE : t OF GENERIC : t; RETURN ([x]); END_FUNCTION; --! mixed-type-label
             FUNCTION h(x : AGGREGATE : a OF REAL) : GENERIC : a; RETURN (x[1]); END_FUNCTION; --! mixed-type-label",
        );
    }
}
