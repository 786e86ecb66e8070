//! The names in strings for TYPEOF, USEDIN and ROLESOF.

use std::ops::Range;

use express_hir::body::{ExprId, FoldedString};
use express_hir::infer::{Reading, StringFault, Usage, segments};
use express_hir::resolve::{names_like, schema_names};
use express_hir::{Ident, Name, closest};
use express_syntax::TextRange;

use crate::context::Context;
use crate::diagnostics::{Code, Finding, Safety, declare_codes};

declare_codes! {
    STRING_UNRESOLVED = "string-unresolved", Warning,
    "A string for TYPEOF, USEDIN or ROLESOF names nothing.",
    "A type is written `'SCHEMA.NAME'` and a role `'SCHEMA.ENTITY.ATTRIBUTE'`. A slip is legal, \
     but silently disables the rule. Strings joined by `+` and constants are followed.",
    "SCHEMA s;\nENTITY pump;\nWHERE\n  wr1 : 'S.PUPM' IN TYPEOF(SELF);\nEND_ENTITY;\n\
     END_SCHEMA;";

    STRING_WRONG_SCHEMA = "string-wrong-schema", Warning,
    "A string names a type under a schema that does not have it.",
    "The schema part must be one that declares or USEs the item. An old name is often left behind \
     when an item moves.",
    "SCHEMA draft;\nEND_SCHEMA;\nSCHEMA s;\nENTITY pump;\nWHERE\n  wr1 : 'DRAFT.PUMP' IN TYPEOF(SELF);\n\
     END_ENTITY;\nEND_SCHEMA;";

    STRING_UNKNOWN_SCHEMA = "string-unknown-schema", Warning,
    "A string names a schema that does not exist, for a type that is known under another.",
    "The schema was most likely renamed or misspelt, so the string never matches. Each such name is \
     reported once in a file, and its fix mends every string. Whatever is set or suppressed for \
     `string-wrong-schema` holds for this code too.",
    "SCHEMA s;\nENTITY pump;\nWHERE\n  wr1 : 'DRAFT.PUMP' IN TYPEOF(SELF);\nEND_ENTITY;\n\
     END_SCHEMA;";

    STRING_ABSENT_SCHEMA = "string-absent-schema", Info,
    "A string names a schema that is not in the workspace, so it is not checked.",
    "That is as it should be if the schema is kept elsewhere. Add its folder as a library to have \
     the name checked.",
    "SCHEMA s;\nENTITY pump;\nWHERE\n  wr1 : 'PLANT_SCHEMA.BOOSTER' IN TYPEOF(SELF);\n\
     END_ENTITY;\nEND_SCHEMA;";

    STRING_CASE = "string-case", Warning,
    "A string for TYPEOF or ROLESOF is not in upper case.",
    "They give names in upper case, and strings are compared exactly, so this one never matches.",
    "SCHEMA s;\nENTITY pump;\nWHERE\n  wr1 : 'S.Pump' IN TYPEOF(SELF);\nEND_ENTITY;\n\
     END_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (expr, reading) in cx.inference.strings() {
        if let Some(fault) = reading.fault
            && let Some(folded) = cx.body.string_value(cx.db, *expr)
            && let Some(slip) = describe(cx, &folded.text, reading, fault)
        {
            cx.report(finding(cx, *expr, &folded, slip));
        }
    }
}

/// What is wrong with a part of the text.
struct Slip {
    code: Code,
    span: Range<usize>,
    message: String,
    meant: Option<Ident>,
}

fn describe<'db>(
    cx: &Context<'_, 'db>,
    text: &str,
    reading: &Reading<'db>,
    fault: StringFault,
) -> Option<Slip> {
    let (db, spans) = (cx.db, segments(text));
    let part = |index: usize| spans.get(index).map_or("", |span| &text[span.clone()]);
    let slip = |code, index: usize, message, meant| {
        Some(Slip { code, span: spans.get(index)?.clone(), message, meant })
    };
    let home = reading.item.map(|item| item.schema(db).ident(db));
    match fault {
        StringFault::Malformed => {
            let form = match reading.usage {
                Usage::TypeOf => "a type is written 'SCHEMA.NAME'",
                _ => "a role is written 'SCHEMA.ENTITY.ATTRIBUTE'",
            };
            let message = format!("'{text}' names nothing: {form}");
            Some(Slip { code: STRING_UNRESOLVED, span: 0..text.len(), message, meant: None })
        }
        StringFault::Unqualified => {
            let message =
                format!("TYPEOF never gives '{text}': a named type comes with its schema");
            slip(
                STRING_UNRESOLVED,
                0,
                message,
                home.map(|home| Ident::new(&format!("{home}.{text}"))),
            )
        }
        StringFault::AbsentSchema => {
            let meant = home.or_else(|| closest(part(0), schema_names(db)));
            let code = if meant.is_some() { STRING_UNKNOWN_SCHEMA } else { STRING_ABSENT_SCHEMA };
            slip(code, 0, format!("there is no schema `{}`", part(0)), meant)
        }
        StringFault::WrongSchema => {
            let message = format!("`{}` neither declares nor USEs `{}`", part(0), part(1));
            slip(STRING_WRONG_SCHEMA, 0, message, home)
        }
        StringFault::AbsentItem => {
            let schema = reading.schema?;
            let message = format!("`{}` has no type or entity `{}`", schema.ident(db), part(1));
            let is_role = reading.usage != Usage::TypeOf;
            let can_stand = |ident: &Ident| {
                let item = schema.export(db, ident.name).item();
                item.is_some_and(|it| it.is_entity(db) || !is_role && it.kind(db).is_named_type())
            };
            let near = names_like(db, schema, Name::new(part(1))).iter().map(|it| it.0);
            slip(STRING_UNRESOLVED, 1, message, closest(part(1), near.filter(can_stand)))
        }
        StringFault::NotAnEntity => {
            slip(STRING_UNRESOLVED, 1, format!("`{}` is not an entity", part(1)), None)
        }
        StringFault::AbsentAttribute => {
            let entity = reading.item?;
            let message = format!("`{}` has no attribute `{}`", entity.ident(db), part(2));
            let names = entity.members(db).iter().map(|it| it.declared.ident(db));
            slip(STRING_UNRESOLVED, 2, message, closest(part(2), names))
        }
        StringFault::LowerCase => {
            let has_lower_case = |span: &&Range<usize>| {
                text[(*span).clone()].bytes().any(|it| it.is_ascii_lowercase())
            };
            let span =
                spans.iter().find(has_lower_case)?.start..spans.iter().rfind(has_lower_case)?.end;
            let message = "names come in upper case, so this string never matches".to_owned();
            Some(Slip {
                code: STRING_CASE,
                meant: Some(Ident::new(&text[span.clone()])),
                span,
                message,
            })
        }
    }
}

/// Mending a string brings a rule to life, which is a change of meaning: no fix here is safe.
fn finding<'db>(
    cx: &Context<'_, 'db>,
    expr: ExprId,
    folded: &FoldedString,
    slip: Slip,
) -> Finding<'db> {
    let ranges: Vec<_> = cx.meaning().ranges_in_string(folded, slip.span.clone()).collect();
    let range = ranges.iter().copied().reduce(TextRange::cover).unwrap_or(cx.map.expr(expr));
    let mut finding = Finding::new(slip.code, range, slip.message);
    if [STRING_UNKNOWN_SCHEMA, STRING_ABSENT_SCHEMA].contains(&slip.code) {
        finding = finding.once_for(Name::new(&folded.text[slip.span.clone()]));
    }
    let Some(meant) = slip.meant.map(|it| it.as_str().to_ascii_uppercase()) else { return finding };
    finding.message += &format!("; did you mean `{meant}`?");
    // A name that is split, or comes from a constant, cannot be replaced in one place.
    match ranges[..] {
        [one] if usize::from(one.len()) == slip.span.len() => {
            finding.fix(Safety::Guess, format!("Change to `{meant}`"), range, meant)
        }
        _ => finding,
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::{self, check, check_in_plant, fixed_in_plant, in_plant};

    #[test]
    fn names_in_strings() {
        check_in_plant(
            "ENTITY e; p : part; s : subject; WHERE
               'S.' + 'PU' + 'MP' IN TYPEOF(p); 'S.SUBJECT' IN TYPEOF(p); 'STRING' IN TYPEOF(p.tag);
               SIZEOF(['S.PUMP', 'S.VALVE'] * TYPEOF(s)) = 1;
               'S.PERSON.OWNS' IN ROLESOF(p);
               'PUMP' IN TYPEOF(p); --! string-unresolved
               SIZEOF(TYPEOF(p) * ['S.PUMP', 'S.VALV']) = 1; --! string-unresolved
               'S.PERSON.OWN' IN ROLESOF(p); --! string-unresolved
               SIZEOF(USEDIN(p, 'S.PERSON')) = 0; --! string-unresolved
               SIZEOF(USEDIN(p, 'S.LABEL.X')) = 0; --! string-unresolved
               's.pump' IN TYPEOF(p); --! string-case
               'S.VALVE' IN TYPEOF(s); --! never-true
               'INTEGER' IN TYPEOF(p); --! never-true
               SIZEOF(USEDIN(SELF, 'S.PERSON.OWNS')) = 0; --! never-true
             END_ENTITY;
             FUNCTION f(p : part) : LOGICAL; LOCAL types : SET OF STRING := TYPEOF(p); END_LOCAL;
               RETURN ('S.PUPM' IN types); --! string-unresolved
             END_FUNCTION;",
        );
    }

    #[test]
    fn the_schema_part_may_be_any_that_declares_or_uses_the_item() {
        check(
            "SCHEMA a; ENTITY pump; END_ENTITY; END_SCHEMA;
             SCHEMA b; USE FROM a; END_SCHEMA;
             SCHEMA c; REFERENCE FROM b;
             CONSTANT prefix : STRING := 'B.'; END_CONSTANT;
             ENTITY e; p : pump; WHERE
               'A.PUMP' IN TYPEOF(p); prefix + 'PUMP' IN TYPEOF(p);
               prefix + 'PUPM' IN TYPEOF(p); --! string-unresolved
               'C.PUMP' IN TYPEOF(p); --! string-wrong-schema
             END_ENTITY; END_SCHEMA;",
        );
    }

    #[test]
    fn each_fix_removes_its_finding() {
        let rule = "ENTITY e; p : part; WHERE $ IN TYPEOF(p); END_ENTITY;";
        fixed_in_plant(rule, "'S.' + 'PUPM'", "'S.' + 'PUMP'");
        for written in ["'OLD.PUMP'", "'S.Pump'", "'PUMP'"] {
            fixed_in_plant(rule, written, "'S.PUMP'");
        }
    }

    #[test]
    fn a_schema_that_does_not_exist_is_reported_once() {
        let rules = "ENTITY e; p : part; WHERE
            '$.PUMP' IN TYPEOF(p);
            '$.SPARE' IN TYPEOF(p); SIZEOF(USEDIN(p, '$.PERSON.OWNS')) > 0; END_ENTITY;";
        assert_eq!(
            fixture::report(&fixture::database(&in_plant(&rules.replace('$', "OLD")))),
            "string-unknown-schema `OLD`: there is no schema `OLD`; did you mean `S`? \
             (2 more like it in this file)\n"
        );
        fixed_in_plant(rules, "OLD", "S");
    }

    #[test]
    fn a_remark_for_the_wrong_schema_covers_one_that_does_not_exist() {
        check_in_plant(
            "ENTITY e; p : part; WHERE
               'OLD.PUMP' IN TYPEOF(p); -- express-lsp: ignore string-wrong-schema
               'OLD.VALVE' IN TYPEOF(p); --! string-unknown-schema
               'OLD.SPARE' IN TYPEOF(p); -- express-lsp: ignore string-wrong-schema
             END_ENTITY;",
        );
    }
}
