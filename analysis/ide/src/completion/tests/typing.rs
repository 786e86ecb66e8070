//! What keeps a list from getting in the way of someone who types on.

use super::*;

#[test]
fn a_whole_word_that_can_end_a_line_comes_first_and_adds_nothing() {
    for (body, word, longer) in [
        ("FUNCTION f : REAL; LOCAL$0", "LOCAL", "LOCAL …"),
        ("ENTITY e SUPERTYPE OF (ONEOF$0", "ONEOF", "ONEOF …"),
        ("ENTITY e; WHERE WR1: SIZEOF(QUERY$0", "QUERY", "QUERY …"),
        ("ENTITY e; WHERE WR1: is_like$0", "is_like", "is_like(…)"),
    ] {
        let items = complete(&Fixture::new(&using(body)), Trigger::Request).items;
        assert_eq!((items[0].text.as_str(), &items[0].snippet), (word, &None));
        assert_eq!((items[1].label.as_str(), items[1].snippet.is_some()), (longer, true));
    }
}

#[test]
fn keywords_take_the_case_of_the_file() {
    assert_eq!(item("schema s; entity e; wh$0", "where").text, "where");
    assert_eq!(item("SCHEMA s; ENTITY e; wh$0", "WHERE").text, "WHERE");
}

#[test]
fn templates_are_offered_only_where_they_can_stand() {
    let arm = item("//- heat-exchanger/arm.exp\nar$0", "arm").snippet.unwrap();
    assert!(arm.starts_with("SCHEMA ${1:Heat_exchanger}_arm;"), "{arm}");
    assert_eq!(labels(&using("descr$0")), "description");
    assert_eq!(labels(&using("ENTITY e; description$0")), "");
    assert_eq!(labels(&using("ENTITY arm$0")), "");
}

#[test]
fn an_import_fills_a_clause_that_names_nothing() {
    for blank in ["USE FROM ;", "REFERENCE FROM \n  ();"] {
        let text = apart(&format!("{blank}\nENTITY e; p : pers$0; END_ENTITY;"));
        let fixture = accepted(&text, "person");
        let text = fixture.cursor().0.text(&fixture.db);
        assert!(text.contains(" FROM parts (person);\nENTITY e;"), "{text}");
        assert_eq!(text.matches("FROM").count(), 1, "{text}");
    }
}
