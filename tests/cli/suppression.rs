//! `-- express-lsp: ignore CODE`, as CI meets it.

use super::*;

const IGNORE: &str = "-- express-lsp: ignore unresolved-name";

fn checked(declarations: &str, args: &[&str]) -> Run {
    let text = format!("SCHEMA a;\n{declarations}\nEND_SCHEMA;\n");
    check(&Workspace::new(&[("a.exp", &text)]), args)
}

#[test]
fn a_remark_silences_its_line_only() {
    let run =
        checked(&format!("ENTITY e;\n  a : nowhere; {IGNORE}\n  b : nowhere;\nEND_ENTITY;"), &[]);
    assert_eq!(findings(&run), ["a.exp:4:7 unresolved-name"]);
}

#[test]
fn a_remark_before_a_declaration_silences_all_of_it_and_no_other() {
    let entity = |name: &str| format!("ENTITY {name};\n  a : nowhere;\nEND_ENTITY;\n");
    assert_clean(&checked(&format!("{IGNORE}\n{}", entity("e")), &["--deny-warnings"]), 1);
    let run = checked(&format!("{IGNORE}\n{}{}", entity("e"), entity("f")), &[]);
    assert_eq!(findings(&run), ["a.exp:7:7 unresolved-name"]);
}

#[test]
fn a_remark_that_silences_nothing_is_reported() {
    let run = checked(&format!("ENTITY e;\n  a : REAL; {IGNORE}\nEND_ENTITY;"), &[]);
    let finding = &run.json()["diagnostics"][0];
    assert_eq!((&finding["code"], &finding["line"]), (&"unused-suppression".into(), &3.into()));
    assert_eq!(run.status, 0);
}
