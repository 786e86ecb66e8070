use super::in_plant;
use crate::{Options, fixture};

/// Applies the first fix of the one finding, which must give `after` and leave no finding.
#[track_caller]
fn fixed(before: &str, after: &str) {
    let load = |text: &str| {
        let mut db = fixture::database(text);
        db.configure(Options { enabled: vec!["naming-style".into()], ..Options::default() });
        db
    };
    let db = load(before);
    let found = db.diagnostics(db.files()[0]);
    assert_eq!(found.len(), 1, "{found:#?}");
    let mut text = before.to_owned();
    for edit in found[0].fixes[0].edits.iter().rev() {
        text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
    }
    assert_eq!(text, after);
    assert_eq!(fixture::report(&load(after)), "");
}

#[test]
fn each_fix_removes_its_finding() {
    let rule = "ENTITY e; p : part; WHERE $; END_ENTITY;";
    let locals = "FUNCTION f : REAL;$\n  RETURN (1); END_FUNCTION;";
    let used = "FUNCTION f : REAL; LOCAL$ END_LOCAL; RETURN (a); END_FUNCTION;";
    for (template, before, after) in [
        (rule, "p.flwo > 0", "p.flow > 0"),
        (rule, "'S.' + 'PUPM' IN TYPEOF(p)", "'S.' + 'PUMP' IN TYPEOF(p)"),
        (rule, "'OLD.PUMP' IN TYPEOF(p)", "'S.PUMP' IN TYPEOF(p)"),
        (rule, "'S.Pump' IN TYPEOF(p)", "'S.PUMP' IN TYPEOF(p)"),
        (rule, "'PUMP' IN TYPEOF(p)", "'S.PUMP' IN TYPEOF(p)"),
        ("ENTITY e SUBTYPE OF (part); $ : label; END_ENTITY;", "tag", "SELF\\part.tag"),
        ("ENTITY $; END_ENTITY;", "Big_Pump", "big_pump"),
        (locals, "\n  LOCAL a : REAL; END_LOCAL;", ""),
        (used, " a, b : REAL;", " a : REAL;"),
        (used, "\n b : REAL;\n a : REAL;", "\n a : REAL;"),
        ("$ENTITY e; END_ENTITY;", "  -- express-lsp: ignore wrong-kind\n", ""),
    ] {
        fixed(&in_plant(&template.replace('$', before)), &in_plant(&template.replace('$', after)));
    }
}

#[test]
fn interface_fixes() {
    let with = |clauses: &str| {
        format!(
            "SCHEMA a; ENTITY x; END_ENTITY; ENTITY y; END_ENTITY; END_SCHEMA;
             SCHEMA c; ENTITY z; END_ENTITY; END_SCHEMA;
             SCHEMA b;{clauses}\nENTITY e; p : x; END_ENTITY; END_SCHEMA;"
        )
    };
    let sound = with("\nREFERENCE FROM a (x);");
    fixed(&with("\nREFERENCE FROM a (y, x);"), &sound);
    fixed(&with("\nREFERENCE FROM a (x, y AS w);"), &sound);
    fixed(&with("\nREFERENCE FROM a (x);\nREFERENCE FROM c (z);"), &sound);
    fixed(&with("\nUSE FROM a (y);"), &with("\nUSE FROM a (y, x);"));
}
