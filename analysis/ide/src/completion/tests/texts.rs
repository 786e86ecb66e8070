//! Names in strings and remarks.

use super::*;

fn in_rule(rule: &str) -> String {
    using(&format!("ENTITY e; p : pump; who : person;\nWHERE WR1: {rule}\nEND_ENTITY;"))
}

#[test]
fn a_type_name_is_completed_part_by_part_or_whole() {
    assert_eq!(labels(&in_rule("'PARTS.P$0' IN TYPEOF(p);")), "PART, PUMP, PERSON");
    assert_eq!(labels(&in_rule("'PARTS.' + 'PU$0' IN TYPEOF(p);")), "PUMP");
    assert_eq!(labels(&in_rule("'PAR$0.PUMP' IN TYPEOF(p);")), "PARTS");
    assert_eq!(labels(&in_rule("SIZEOF(TYPEOF(p) * ['pum$0']) = 1;")), "PARTS.PUMP");
    assert_eq!(labels(&in_rule("'PARTS.PUMP.$0' IN TYPEOF(p);")), "");
}

#[test]
fn a_string_is_completed_before_its_use_is_typed() {
    assert_eq!(labels(&in_rule("'PUM$0'")), "PARTS.PUMP");
    assert_eq!(labels(&in_rule("NOT ('PARTS.PU$0")), "PUMP");
}

#[test]
fn usedin_takes_the_roles_that_the_instance_can_play() {
    assert_eq!(labels(&in_rule("USEDIN(p, '$0')")), "MAIN.E.P, PARTS.TAG.ITEMS, MAIN, PARTS");
    assert_eq!(labels(&in_rule("USEDIN(who, 'tag$0')")), "PARTS.TAG.ITEMS, PARTS.TAG.AUTHOR");
    assert_eq!(labels(&in_rule("USEDIN(p, 'PARTS.TA$0')")), "TAG");
    assert_eq!(labels(&in_rule("'PARTS.TAG.$0' IN ROLESOF(p);")), "TEXT, ITEMS, AUTHOR");
}

#[test]
fn ordinary_strings_and_remarks_are_left_alone() {
    assert_eq!(labels(&in_rule("p.id = 'p$0';")), "");
    assert_eq!(labels(&in_rule("p.id IN ['a', 'p$0'];")), "");
    assert_eq!(labels(&in_rule("'two p$0'")), "");
    assert_eq!(labels(&in_rule("TRUE; -- p$0")), "");
    assert_eq!(labels(&in_rule("(* parts.$0 *)")), "");
}

#[test]
fn tags_and_links_name_schemas_items_and_members() {
    let after_schema = |remark: &str| labels(&format!("{}\n//- z.exp\n{remark}", in_rule("TRUE;")));
    assert_eq!(after_schema("(*\"$0"), "main, parts");
    assert_eq!(after_schema("(*\"parts.ta$0\" *)"), "tag, tagged");
    assert_eq!(after_schema("--\"main.e.$0"), "p, who, wr:WR1");
    assert_eq!(after_schema("--\"main.e.wr:$0"), "wr:WR1");
    assert_eq!(after_schema("(* See <<express:parts.colour.$0>>. *)"), "red, green");
    assert_eq!(after_schema("(* See <<express:parts.is_like.$0"), "subject, hue");
    assert_eq!(labels(&in_rule("TRUE; --\"wh$0")), "who");
}

#[test]
fn a_suppression_remark_takes_codes() {
    let text = "SCHEMA s; -- express-lsp: ignore not-express, syntax-lit$0\nEND_SCHEMA;";
    assert!(
        accepted(text, "syntax-literal").text("main.exp").contains("express, syntax-literal\n")
    );
}
