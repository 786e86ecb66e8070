//! A value that cannot have the type that is needed, or that it is compared with.

use express_hir::infer::{Position, Site, TypeFault};
use express_hir::types::Misfit;

use super::position::{describe, range_of};
use crate::context::Context;
use crate::diagnostics::{Code, declare_codes};

declare_codes! {
    TYPE_MISMATCH = "type-mismatch", Error,
    "A value can never have the type that is needed.",
    "This is reported only when the two types have no value in common. A supertype may hold a \
     subtype's instance, a select any member, and a REAL a whole number.",
    "SCHEMA s;\nENTITY pump;\n  tag : STRING;\nWHERE\n  wr1 : tag <> 0;\nEND_ENTITY;\n\
     END_SCHEMA;";

    AGGREGATE_KIND = "aggregate-kind", Error,
    "An aggregate is of the wrong kind.",
    "A LIST or an ARRAY is not assignable to a BAG or a SET, nor the other way round. Difference \
     and intersection take bags and sets, and no operator takes an ARRAY.",
    "SCHEMA s;\nENTITY route;\n  stops : LIST OF STRING;\nDERIVE\n  places : SET OF STRING := stops;\n\
     END_ENTITY;\nEND_SCHEMA;";

    EXCLUSIVE_TYPES = "exclusive-types", Warning,
    "A ONEOF keeps the value's entity apart from the one that is needed.",
    "No instance can be both, so the expression is indeterminate or the comparison never holds.",
    "SCHEMA s;\nENTITY part SUPERTYPE OF (ONEOF (pump, valve));\nEND_ENTITY;\n\
     ENTITY pump SUBTYPE OF (part);\nEND_ENTITY;\nENTITY valve SUBTYPE OF (part);\n\
     END_ENTITY;\nENTITY skid;\n  p : pump;\n  v : valve;\nWHERE\n  wr1 : p :<>: v;\n\
     END_ENTITY;\nEND_SCHEMA;";

    NOT_IN_SELECT = "not-in-select", Warning,
    "An extensible select has no suitable member as this schema sees it.",
    "It is legal only if another schema extends the select. Most often an extension, or a USE of \
     one, is missing.",
    "SCHEMA plant;\nENTITY pump;\nEND_ENTITY;\nTYPE part = EXTENSIBLE SELECT (pump);\nEND_TYPE;\n\
     END_SCHEMA;\nSCHEMA s;\nUSE FROM plant;\nENTITY skid;\n  main : part;\nWHERE\n  wr1 : main.bore > 0.0;\n\
     END_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for fault in &cx.inference.faults {
        let Some((site, misfit, message)) = explain(cx, fault) else { continue };
        let (code, note) = code_and_note(misfit);
        cx.fault(code, range_of(cx, site), message + note);
    }
}

fn code_and_note(misfit: Misfit) -> (Code, &'static str) {
    match misfit {
        Misfit::Disjoint => (TYPE_MISMATCH, ""),
        Misfit::AggregateKind => (AGGREGATE_KIND, ""),
        Misfit::Exclusive => (EXCLUSIVE_TYPES, "; a ONEOF keeps them apart"),
        Misfit::WithoutExtension => {
            (NOT_IN_SELECT, "; no extension in sight adds it to the select")
        }
    }
}

fn explain<'db>(cx: &Context<'_, 'db>, fault: &TypeFault<'db>) -> Option<(Site, Misfit, String)> {
    let must_be = |position, expected: &str, found: &str| {
        format!("{} must be {expected}, not {found}", describe(position))
    };
    let (expr, message) = match *fault {
        TypeFault::Mismatch { expr, position, ref expected, misfit } => {
            let [expected, found] = cx.show_apart([expected, cx.ty(expr)]);
            return Some((Site::Operand(expr), misfit, must_be(position, &expected, &found)));
        }
        TypeFault::Incomparable { site, ref left, ref right, misfit } => {
            let [left, right] = cx.show_apart([left, right]);
            return Some((site, misfit, format!("cannot compare {left} with {right}")));
        }
        TypeFault::NotSimple { expr, position, wanted } => {
            (expr, must_be(position, &format!("`{wanted}`"), &cx.show(cx.ty(expr))))
        }
        TypeFault::NotAnAggregate { expr, position: Position::QuerySource } => {
            (expr, format!("QUERY needs an aggregate, but this is {}", cx.show(cx.ty(expr))))
        }
        TypeFault::NotAnAggregate { expr, position } => {
            (expr, must_be(position, "an aggregate", &cx.show(cx.ty(expr))))
        }
        TypeFault::Fraction { expr, position } => (expr, must_be(position, "`INTEGER`", "`REAL`")),
        TypeFault::LabelConflict { argument, label, ref earlier, ref here } => {
            let [earlier, here] = cx.show_apart([earlier, here]);
            let message = format!(
                "the type label `{label}` stands for {earlier} in an earlier argument, but for \
                 {here} here"
            );
            (argument, message)
        }
        _ => return None,
    };
    Some((Site::Operand(expr), Misfit::Disjoint, message))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{self, check_in_plant};

    #[test]
    fn compatible_values_and_strays_among_them() {
        check_in_plant(
            "TYPE size = ENUMERATION OF (small, large); END_TYPE;
             ENTITY e SUBTYPE OF (pump); n : OPTIONAL INTEGER; f : finish; l : LIST OF REAL;
             DERIVE t : STRING := -tag; --! type-mismatch
             WHERE
               NVL(n, 0.5) > l[1:1];
               NVL(n, 'none') > 0; --! type-mismatch
               n IN [1, 2.5, flow];
               n IN [1, 'two']; --! type-mismatch
               f IN [matt, large]; --! type-mismatch
               SELF\\pump.flow > LENGTH(SELF\\pump.tag);
               SELF\\part.flow > 0; --! outside-group
             END_ENTITY;",
        );
    }

    #[test]
    fn statements() {
        check_in_plant(
            "ENTITY sized; n : INTEGER; DERIVE twice : INTEGER := 2 * n; END_ENTITY;
             PROCEDURE p(VAR s : sized; b : BOOLEAN);
               s.n := s.n / 2;
               s.n := 0.5; --! type-mismatch
               s.twice := 1; --! not-assignable
               b := UNKNOWN; --! out-of-range
               REPEAT i := 1 TO 'x'; --! type-mismatch
                 BEGIN SKIP; END; END_REPEAT;
               REPEAT WHILE s.n; ; END_REPEAT; --! type-mismatch
               s.n := i; --! unresolved-name
               SKIP; --! misplaced-statement
               RETURN (1); --! invalid-return
             END_PROCEDURE;
             RULE r FOR (pump);
               pump := []; --! not-assignable
               RETURN; --! invalid-return
             WHERE SIZEOF(pump) > 0; END_RULE;",
        );
    }

    #[test]
    fn types_of_one_name_are_told_apart() {
        let db = fixture::database(
            "SCHEMA a; ENTITY axis; END_ENTITY;
             FUNCTION f(x : SET OF axis) : BOOLEAN; RETURN (EXISTS(x)); END_FUNCTION; END_SCHEMA;
             SCHEMA b; REFERENCE FROM a (f); ENTITY axis; END_ENTITY;
             ENTITY e; x : SET OF axis; WHERE f(x); END_ENTITY; END_SCHEMA;",
        );
        assert_eq!(
            fixture::report(&db),
            "type-mismatch `x`: this argument must be `SET OF a.axis`, not `SET OF b.axis`\n"
        );
    }
}
