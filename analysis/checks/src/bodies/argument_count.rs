//! A call with too many or too few arguments.

use express_hir::body::{Callee, Expr, ExprForm, NameId};
use express_hir::{Item, Symbol};

use crate::context::Context;
use crate::diagnostics::{Finding, Safety, declare_codes};

declare_codes! {
    ARGUMENT_COUNT = "argument-count", Error,
    "A call has too many or too few arguments.",
    "A constructor takes one for each explicit attribute that the entity itself adds. An \
     algorithm without parameters is called without parentheses.",
    "SCHEMA s;\nFUNCTION angle(x, y : REAL) : REAL;\n  RETURN (ATAN(y / x));\n\
     END_FUNCTION;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (call, expr) in cx.body.exprs_of(ExprForm::Call) {
        let Expr::Call { callee, name, arguments, has_parentheses } = *expr else { continue };
        let given = cx.body[arguments].len();
        let finding = match callee {
            Callee::BuiltIn(built_in) if built_in.parameters().len() != given => {
                Some(wrong_count(cx, name, built_in.parameters(), given))
            }
            Callee::Constructor(entity) => constructor(cx, name, entity, given),
            Callee::Algorithm(item) => match item.algorithm(cx.db).filter(|it| it.is_complete) {
                Some(signature) if signature.parameters.len() != given => {
                    let names: Vec<_> =
                        signature.parameters.iter().map(|it| it.ident.as_str()).collect();
                    Some(wrong_count(cx, name, &names, given).declared(Symbol::Item(item)))
                }
                Some(_) if given == 0 && has_parentheses => {
                    let (text, range) = (cx.text(name), cx.map.bare_expr(call));
                    let message = format!("`{text}` has no parameters, so its call has no `()`");
                    let finding = Finding::new(ARGUMENT_COUNT, range, message);
                    Some(finding.fix(Safety::Safe, "Remove the parentheses", range, text.as_str()))
                }
                _ => None,
            },
            _ => None,
        };
        finding.into_iter().for_each(|finding| cx.report(finding));
    }
}

fn wrong_count<'db>(
    cx: &Context<'_, 'db>,
    name: NameId,
    parameters: &[&str],
    given: usize,
) -> Finding<'db> {
    let takes = match parameters {
        [] => "no arguments".to_owned(),
        [one] => format!("1 argument ({one})"),
        _ => format!("{} arguments ({})", parameters.len(), parameters.join(", ")),
    };
    let message = format!("`{}` takes {takes}, not {given}", cx.text(name));
    Finding::new(ARGUMENT_COUNT, cx.map.name(name), message)
}

fn constructor<'db>(
    cx: &Context<'_, 'db>,
    name: NameId,
    entity: Item<'db>,
    given: usize,
) -> Option<Finding<'db>> {
    let db = cx.db;
    let taken = entity.entity(db).filter(|it| it.is_complete)?.constructor_attributes();
    if taken.clone().count() == given {
        return None;
    }
    let names: Vec<_> = taken.map(|it| it.ident.as_str()).collect();
    let mut finding = wrong_count(cx, name, &names, given);
    let lineage = entity.lineage(db).iter().filter_map(|it| it.entity(db));
    if lineage.flat_map(|it| it.constructor_attributes()).count() == given {
        finding.message +=
            "; inherited attributes go to the supertypes' constructors, joined by `||`";
    }
    Some(finding.declared(Symbol::Item(entity)))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_in_plant, fixed_in_plant};

    #[test]
    fn calls_and_constructors() {
        check_in_plant(
            "FUNCTION none : REAL; RETURN (PI); END_FUNCTION;
             PROCEDURE set_it(VAR r : REAL; v : REAL); r := v; END_PROCEDURE;
             PROCEDURE p(VAR l : LIST OF part; s : SET OF part); LOCAL r : REAL; END_LOCAL;
               INSERT(l, part('a') || pump(none), 0); set_it(r, ABS(r));
               set_it(1.0, r); --! not-assignable
               set_it(PI, r); --! not-assignable
               r := none(); --! argument-count
               r := SQRT; --! argument-count
               r := LENGTH(r); --! type-mismatch
               r := SIN('x'); --! type-mismatch
               r := REMOVE(l, 1); --! wrong-kind
               r := label('x'); --! wrong-kind
               r := pump; --! wrong-kind
               none; --! wrong-kind
               INSERT(l, 1, 0); --! type-mismatch
               REMOVE(s, 1); --! aggregate-kind
               l[1] := pump('a', 1.0); --! argument-count
               l[1] := pump(1.0) || person('a', []); --! invalid-operand
               l := [pump(1.0), 'x', 'y']; --! type-mismatch
               r := SIZEOF(USEDIN(r, '')); --! type-mismatch
             END_PROCEDURE;",
        );
    }

    #[test]
    fn empty_parentheses_are_removed() {
        fixed_in_plant("PROCEDURE p; END_PROCEDURE; PROCEDURE q; p$; END_PROCEDURE;", "()", "");
    }
}
