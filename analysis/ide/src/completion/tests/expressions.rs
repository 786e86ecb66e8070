use super::*;

/// `rule` as the unfinished last rule of an entity.
fn in_rule(rule: &str) -> String {
    using(&format!(
        "ENTITY e SUBTYPE OF (pump); p : part; t : tagged; tags : SET OF tag;\n\
         WHERE WR1: {rule}\nEND_ENTITY;"
    ))
}

fn in_function(body: &str) -> String {
    using(&format!("FUNCTION f(p : pump; g : GENERIC) : colour;\n{body}\nEND_FUNCTION;"))
}

#[test]
fn attributes_follow_a_dot() {
    assert_eq!(labels(&in_rule("SELF.$0")), "p, t, tags, id, shade, flow");
    assert_eq!(labels(&in_rule("SELF\\part.$0")), "id, shade");
    assert_eq!(labels(&in_rule("tags[1].author.$0")), "name");
    assert_eq!(labels(&in_rule("SIZEOF(QUERY(x <* tags | x.$0")), "text, items, author");
    assert_eq!(labels(&in_rule("SIZEOF(QUERY(x <* tags | x.te$0 = '')) = 0;")), "text, items");
    let shade = item(&in_rule("p.$0"), "shade");
    assert_eq!(
        (shade.detail.unwrap(), shade.owner.unwrap()),
        ("OPTIONAL colour".into(), "part".into())
    );
}

#[test]
fn attributes_of_subtypes_come_after_those_that_are_certain() {
    assert!(labels(&in_rule("p.$0")).starts_with("id, shade, flow"));
    assert!(labels(&in_rule("t.$0")).starts_with("id, shade, name, flow"));
}

#[test]
fn a_word_that_spells_a_keyword_is_still_completed() {
    let text = "SCHEMA s; ENTITY e; index : REAL; ending : REAL; WHERE WR1: SELF.";
    assert_eq!(labels(&format!("{text}in$0")), "index, ending");
    assert_eq!(labels(&format!("{text}end$0\nEND_ENTITY;")), "ending");
}

#[test]
fn supertypes_follow_a_backslash() {
    assert_eq!(labels(&in_rule("SELF\\$0")), "pump, part, e");
    assert_eq!(labels(&in_rule("p\\$0")), "part, pump, e");
    assert_eq!(labels(&in_function("RETURN (g\\p$0")), "part, pump, person");
    let implicit = apart("USE FROM parts (pump); ENTITY e SUBTYPE OF (pump); WHERE WR1: SELF\\$0");
    assert_eq!(labels(&implicit), "pump, e, part+");
}

#[test]
fn variables_are_offered_within_their_scope() {
    let has = |text: &str, name: &str| names(text).split(", ").any(|it| it == name);
    assert!(has(&in_rule("SIZEOF(QUERY(each <* tags | $0"), "each"));
    assert!(has(&in_rule("SIZEOF(QUERY(each <* tags | NOT (ea$0"), "each"));
    assert!(!has(&in_rule("SIZEOF(QUERY(each <* $0"), "each"));
    assert!(!has(&in_rule("SIZEOF(QUERY(each <* tags | TRUE)) = $0"), "each"));
    assert!(has(&in_function("REPEAT i := 1 TO 2;\nIF $0\nEND_REPEAT;"), "i"));
    assert!(!has(&in_function("REPEAT i := 1 TO 2; ; END_REPEAT; IF $0"), "i"));
    let unclosed = "SCHEMA s; FUNCTION f(a : REAL) : REAL; LOCAL b : REAL; END_LOCAL;\n$0";
    assert_eq!(names(unclosed), "b, a");
    assert_eq!(item(&in_rule("QUERY(each <* tags | $0"), "each").detail.unwrap(), "tag");
}

#[test]
fn enumeration_items_come_first_where_one_is_expected() {
    for text in [
        in_rule("shade = $0"),
        in_rule("p.shade IN [red, $0"),
        in_rule("is_like(p, $0"),
        in_rule("p = part('a', $0"),
        in_function("RETURN ($0"),
        in_function("p.shade := $0"),
        in_function("CASE p.shade OF\n$0\nEND_CASE;"),
    ] {
        assert!(labels(&text).starts_with("red, green, "), "{text}: {}", labels(&text));
    }
    assert!(labels(&in_rule("flow = $0")).starts_with("p, t, tags"));
}

#[test]
fn an_enumeration_has_the_items_of_its_extensions() {
    let more = "TYPE more = ENUMERATION BASED_ON colour WITH (blue); END_TYPE;";
    let text = using(&format!("{more} ENTITY e; c : colour; WHERE WR1: c = colour.$0"));
    assert_eq!(labels(&text), "red, green, blue");
}

#[test]
fn an_ambiguous_item_is_written_with_its_type() {
    let signal = "TYPE signal = ENUMERATION OF (red, amber); END_TYPE;";
    let text = using(&format!("{signal} ENTITY e; s : signal; WHERE WR1: s = $0"));
    assert!(labels(&text).starts_with("signal.red, amber, "));
}

#[test]
fn a_call_gets_a_place_for_each_argument() {
    let snippet = |rule: &str, label: &str| item(&in_rule(rule), label).snippet;
    assert_eq!(snippet("is_$0", "is_like").unwrap(), "is_like(${1:subject}, ${2:hue})");
    assert_eq!(snippet("used$0", "USEDIN").unwrap(), "USEDIN(${1:t}, ${2:r})");
    assert_eq!(snippet("p = pum$0", "pump").unwrap(), "pump(${1:flow})");
    assert_eq!(snippet("is_$0(p, red)", "is_like"), None);
    assert_eq!(item(&using("RULE r FOR (pump); WHERE WR1: SIZEOF($0"), "pump").snippet, None);
}

#[test]
fn procedures_begin_statements_and_functions_do_not() {
    let text = in_function("i$0");
    assert!(labels(&text).contains("INSERT") && !labels(&text).contains("is_like"));
    assert!(!labels(&in_rule("i$0")).contains("INSERT"));
}

#[test]
fn a_function_is_imported_by_reference() {
    let text = apart("ENTITY e;\n  a : REAL;\nWHERE\n  WR1: a < lim$0;\nEND_ENTITY;");
    let fixture = accepted(&text, "limit");
    assert!(fixture.text("main.exp").contains("REFERENCE FROM parts (limit);"));
    assert_eq!(fixture.findings(), "");
}
