use super::*;

#[test]
fn keywords_follow_the_grammar() {
    let after = |text: &str| keywords(&format!("SCHEMA s;\n{text} $0"));
    assert_eq!(keywords("$0"), "SCHEMA");
    assert_eq!(after("END_SCHEMA;"), "SCHEMA");
    let declarations = "ENTITY, TYPE, SUBTYPE_CONSTRAINT, FUNCTION, PROCEDURE, RULE, END_SCHEMA";
    assert_eq!(after("USE FROM t;"), format!("USE FROM, REFERENCE FROM, CONSTANT, {declarations}"));
    assert_eq!(after("ENTITY e; END_ENTITY;"), declarations);
    assert_eq!(after("ENTITY"), "");
    assert_eq!(after("ENTITY e"), "SUBTYPE OF, ABSTRACT, SUPERTYPE OF");
    assert_eq!(after("ENTITY e; a : REAL;"), "SELF, DERIVE, INVERSE, UNIQUE, WHERE, END_ENTITY");
    assert_eq!(after("ENTITY e; INVERSE a : e FOR b;"), "SELF, UNIQUE, WHERE, END_ENTITY");
    assert_eq!(after("ENTITY e; INVERSE a : SET OF e"), "FOR");
    assert_eq!(after("ENTITY e; a : LIST [1:?]"), "OF");
    assert_eq!(after("TYPE t = EXTENSIBLE"), "GENERIC_ENTITY, SELECT, ENUMERATION");
    assert_eq!(after("TYPE t = SELECT BASED_ON u"), "WITH");
    assert_eq!(after("TYPE t = REAL;"), "WHERE, END_TYPE");
    assert_eq!(after("PROCEDURE p(a : REAL;"), "VAR");
    assert!(after("ENTITY e; a :").contains("GENERIC"));
    assert!(!after("TYPE t =").contains("GENERIC"));
}

#[test]
fn statements_follow_the_block() {
    let after = |text: &str| keywords(&format!("SCHEMA s; FUNCTION f(a : REAL) : REAL; {text} $0"));
    let any = "IF, REPEAT, RETURN, CASE, ALIAS, BEGIN";
    assert!(after("").starts_with("LOCAL, IF"));
    assert_eq!(after("LOCAL b : REAL;"), "END_LOCAL");
    assert_eq!(after("LOCAL b : REAL; END_LOCAL;"), format!("{any}, END_FUNCTION"));
    assert_eq!(after("IF TRUE THEN a := 1;"), format!("{any}, ELSE, END_IF"));
    assert_eq!(after("IF TRUE THEN a := 1; ELSE"), format!("{any}, END_IF"));
    assert_eq!(after("IF TRUE THEN a := 1; END_IF;"), format!("{any}, END_FUNCTION"));
    assert_eq!(after("REPEAT WHILE TRUE;"), format!("{any}, ESCAPE, SKIP, END_REPEAT"));
    assert_eq!(after("CASE a OF 1 : a := 2;"), "OTHERWISE, END_CASE");
    assert_eq!(after("CASE a OF 1 :"), any);
    assert!(after("IF a > 1").starts_with("THEN, AND, OR"));
    assert!(after("REPEAT i := 1").starts_with("TO, "));
    assert!(after("REPEAT i := 1 TO 3").starts_with("BY, "));
}

#[test]
fn a_snippet_is_offered_only_where_it_has_room() {
    let snippet = |text: &str| item(text, "ENTITY").snippet;
    assert_eq!(snippet("SCHEMA s;\nent$0\n").unwrap(), "ENTITY ${1:name};\n\t$0\nEND_ENTITY;");
    assert_eq!(snippet("SCHEMA s;\nent$0 pump;\n"), None);
    assert_eq!(item("SCHEMA s; ENTITY e;\nend$0\n", "END_ENTITY").text, "END_ENTITY;");
    assert_eq!(item("SCHEMA s; ENTITY e;\nend$0;\n", "END_ENTITY").text, "END_ENTITY");
}

#[test]
fn a_rule_begins_with_the_next_label() {
    let text = "SCHEMA s; ENTITY e; WHERE WR1: TRUE; wr7: TRUE;\n$0\nEND_ENTITY;";
    assert!(labels(text).starts_with("WR8, "));
    assert_eq!(item("SCHEMA s; ENTITY e; a : REAL; UNIQUE\n$0\nEND_ENTITY;", "UR1").text, "UR1: ");
}

#[test]
fn interfaces_take_schemas_and_what_they_export() {
    assert_eq!(labels(&apart("USE FROM $0")), "parts");
    assert_eq!(
        labels(&apart("USE FROM parts (tag, $0, label);")),
        "colour, tagged, part, pump, person"
    );
    assert_eq!(labels(&apart("REFERENCE FROM parts (li$0")), "limit, is_like");
    assert_eq!(labels(&apart("USE FROM parts (tag AS $0")), "");
}

#[test]
fn types_are_the_visible_entities_and_defined_types() {
    let all = "label, colour, tagged, part, pump, person, tag";
    assert_eq!(names(&using("ENTITY e; a : SET OF $0")), format!("e, {all}"));
    assert_eq!(names(&using("TYPE t = $0")), all);
    assert_eq!(names(&using("TYPE t = SELECT (part, p$0")), "pump, person");
    assert_eq!(names(&using("RULE r FOR ($0")), "part, pump, person, tag");
    assert_eq!(
        names(&apart("USE FROM parts (pump AS Blower); ENTITY e; a : b$0")),
        "Blower, label+"
    );
    let nested = "FUNCTION f : REAL; TYPE inner = REAL; END_TYPE; LOCAL a : inn$0; END_LOCAL; \
                  RETURN (1); END_FUNCTION;";
    assert_eq!(names(&apart(nested)), "inner");
    assert_eq!(
        labels(&apart("FUNCTION f(a : GENERIC : t; b : AGGREGATE : u OF REAL) : GENERIC : $0")),
        "t"
    );
}

#[test]
fn based_on_takes_extensible_types_of_the_same_sort() {
    let closed = "TYPE closed = SELECT (part); END_TYPE;";
    assert_eq!(labels(&using(&format!("{closed} TYPE t = SELECT BASED_ON $0"))), "tagged");
    assert_eq!(labels(&using("TYPE t = EXTENSIBLE ENUMERATION BASED_ON $0")), "colour");
    assert_eq!(labels(&apart("TYPE t = SELECT BASED_ON t$0")), "tagged+");
}

#[test]
fn supertypes_and_subtypes_keep_to_the_hierarchy() {
    let family = "ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY; \
                  ENTITY d; END_ENTITY;";
    let after = |text: &str| names(&format!("SCHEMA s; {family} {text}"));
    assert_eq!(after("ENTITY a SUBTYPE OF ($0"), "d");
    assert_eq!(after("ENTITY a SUBTYPE OF ($0\nSELF\\d.x : REAL; END_ENTITY;"), "d");
    assert_eq!(after("ENTITY a SUPERTYPE OF (ONEOF (b, $0"), "c");
    assert_eq!(after("ENTITY a; END_ENTITY; SUBTYPE_CONSTRAINT k FOR a; TOTAL_OVER ($0"), "b, c");
}

#[test]
fn attributes_are_redeclared_inverted_and_made_unique() {
    let in_entity =
        |body: &str| names(&using(&format!("ENTITY e SUBTYPE OF (pump); own : REAL; {body}")));
    assert_eq!(in_entity("SELF\\$0"), "pump, part");
    assert_eq!(in_entity("DERIVE SELF\\part.$0"), "id, shade");
    assert_eq!(in_entity("UNIQUE UR1: id, $0"), "own, shade, flow");
    assert_eq!(in_entity("INVERSE tags : SET OF tag FOR $0"), "items");
}

#[test]
fn a_name_that_is_not_interfaced_brings_its_import() {
    let text = apart("ENTITY e;\n  a : pers$0;\nEND_ENTITY;");
    assert_eq!(names(&text), "person+");
    let fixture = accepted(&text, "person");
    assert!(fixture.text("main.exp").starts_with("SCHEMA main;\nUSE FROM parts (person);\n"));
    assert_eq!(fixture.findings(), "");

    let text = apart("USE FROM parts (tag);\nENTITY e;\n  a : tag;\n  b : pers$0;\nEND_ENTITY;");
    assert!(accepted(&text, "person").text("main.exp").contains("(tag, person);"));
    let before_typing =
        complete(&Fixture::new(&apart("ENTITY e SUBTYPE OF ($0")), Trigger::Request);
    assert!(before_typing.items.is_empty() && before_typing.is_incomplete);
}

#[test]
fn an_arm_imports_from_arms_and_a_mim_from_the_rest() {
    let others = "
        //- a/arm.exp
        SCHEMA a_arm; ENTITY Valve; END_ENTITY; END_SCHEMA;
        //- a/mim.exp
        SCHEMA a_mim; ENTITY valve; END_ENTITY; END_SCHEMA;
        //- a/mim_lf.exp
        SCHEMA a_mim_lf; ENTITY valve; END_ENTITY; END_SCHEMA;";
    assert_eq!(names(&format!("SCHEMA b_arm; ENTITY e; a : val$0{others}")), "Valve+");
    assert_eq!(names(&format!("SCHEMA b_mim; ENTITY e; a : val$0{others}")), "valve+");
}
