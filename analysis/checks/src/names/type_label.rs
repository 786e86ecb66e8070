//! The labels of generic results and local variables.

use express_hir::body::{LocalKind, NameFault, WrittenType};
use express_hir::closest;

use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    UNDECLARED_TYPE_LABEL = "undeclared-type-label", Error,
    "No parameter declares this type label.",
    "A label in a result or a local variable stands for the type of an argument, so a parameter \
     must carry it.",
    "SCHEMA s;\nFUNCTION first(l : LIST OF GENERIC : t) : GENERIC : u;\n  RETURN (l[1]);\n\
     END_FUNCTION;\nEND_SCHEMA;";

    UNLABELLED_GENERIC = "unlabelled-generic", Warning,
    "A generic result or local variable has no type label.",
    "The standard asks for the label of a parameter there. Without one, nothing is known about \
     the value, so its uses are not checked.",
    "SCHEMA s;\nFUNCTION first(l : LIST OF GENERIC) : GENERIC;\n  RETURN (l[1]);\n\
     END_FUNCTION;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let body = cx.body;
    for fault in &body.faults {
        let NameFault::UndeclaredLabel { name, variable } = *fault else { continue };
        let labels = body.variables_from(variable).filter(|it| it.kind == LocalKind::TypeLabel);
        let meant = closest(cx.text(name).as_str(), labels.map(|it| cx.text(it.name)));
        let message = format!("no parameter declares the type label `{}`", cx.text(name));
        cx.report(Finding::new(UNDECLARED_TYPE_LABEL, cx.map.name(name), message).suggest(meant));
    }
    for (_, algorithm) in cx.algorithms() {
        let locals = algorithm.locals.iter().filter_map(|group| group.written);
        for written in algorithm.result.into_iter().chain(locals).map(|it| body.innermost_type(it))
        {
            if body[written] == (WrittenType::Generic { label: None }) {
                let message = "in a result or a local variable, a generic type needs the label \
                               of a parameter's type";
                cx.fault(UNLABELLED_GENERIC, cx.map.written_type(written), message);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn labels_come_from_the_parameters() {
        check_in_plant(
            "FUNCTION f(x : GENERIC : t; y : GENERIC) : SET OF GENERIC : t; LOCAL
                 a : GENERIC : u := x; --! undeclared-type-label
                 b : LIST OF GENERIC := [y]; --! unlabelled-generic
               END_LOCAL; RETURN ([a, b[1]]); END_FUNCTION;",
        );
    }
}
