//! Input far beyond any real schema ends in a verdict, never in a crash.

use std::collections::BTreeSet;

use super::*;

const DEEP: usize = 200_000;

fn each(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

fn checked(declarations: &str) -> Run {
    check(&Workspace::new(&[("a.exp", &format!("SCHEMA a;\n{declarations}\nEND_SCHEMA;\n"))]), &[])
}

fn codes(run: &Run) -> Vec<String> {
    assert_eq!(run.stderr, "");
    findings(run).iter().map(|it| it.rsplit(' ').next().unwrap().to_owned()).collect()
}

fn function(body: &str) -> String {
    format!("FUNCTION f (n : INTEGER) : INTEGER;\n{body}\nEND_FUNCTION;\n")
}

fn nested(depth: usize, open: &str, inner: &str, close: &str) -> String {
    [&open.repeat(depth), inner, &close.repeat(depth)].concat()
}

#[test]
fn past_a_limit_comes_one_error_and_the_next_declaration_is_checked() {
    let bodies = [
        format!("RETURN ({});", nested(DEEP, "(", "n", ")")),
        format!("RETURN (n{});", "+1".repeat(DEEP)),
        nested(DEEP / 10, "IF n > 0 THEN ", "RETURN (n);", "END_IF;"),
    ];
    for body in bodies {
        let run = checked(&(function(&body) + "ENTITY e; a : nowhere; END_ENTITY;"));
        assert_eq!(codes(&run), ["limit-exceeded", "unresolved-name"], "{}", &body[..20]);
    }
}

#[test]
fn just_within_the_limits_everything_is_checked() {
    let chain = format!("nowhere{}", "+1".repeat(1_700));
    let run = checked(&function(&format!("RETURN ({});", nested(190, "(", &chain, ")"))));
    assert_eq!(codes(&run), ["unresolved-name"]);
}

#[test]
fn a_chain_of_ten_thousand_subtypes_gets_one_error() {
    let chain = each(10_000, |n| format!("ENTITY e{} SUBTYPE OF (e{n}); END_ENTITY;", n + 1));
    assert_eq!(codes(&checked(&format!("ENTITY e0; END_ENTITY;\n{chain}"))), ["limit-exceeded"]);
}

#[test]
fn names_pass_round_a_ring_of_two_thousand_schemas() {
    let ring = each(2_000, |n| {
        let (next, far) = ((n + 1) % 2_000, (n + 1_999) % 2_000);
        format!("SCHEMA s{n}; USE FROM s{next}; ENTITY e{n}; a : e{far}; END_ENTITY; END_SCHEMA;")
    });
    assert_clean(&check(&Workspace::new(&[("ring.exp", &ring)]), &[]), 1);
}

#[test]
fn a_mapping_nested_too_deeply_gets_one_error() {
    let files = [
        ("module.xml", table(&nested(DEEP, "{", "part", "}"))),
        ("module.xml", table("part").replace("part</refpath>", &nested(DEEP, "<a>", "", "</a>"))),
        ("mapping.yaml", format!("ae:\n{}x", "- ".repeat(DEEP))),
    ];
    for (name, text) in files {
        let run = check(&module(&format!("modules/m/{name}"), &text), &[]);
        let json = run.json();
        let errors = json["diagnostics"].as_array().unwrap().iter();
        let errors: Vec<_> = errors.filter(|it| it["severity"] == "error").collect();
        assert_eq!(errors.len(), 1, "{errors:?}");
        assert!(errors[0]["message"].as_str().unwrap().contains("deep"), "{errors:?}");
    }
}

#[test]
fn a_flood_of_syntax_errors_is_cut_short() {
    let codes = codes(&checked(&each(5_000, |n| format!("ENTITY e{n} END_ENTITY;"))));
    assert_eq!(codes.len(), 1_001);
    let kinds: BTreeSet<&str> = codes.iter().map(String::as_str).collect();
    assert_eq!(Vec::from_iter(kinds), ["limit-exceeded", "syntax-error"]);
}
