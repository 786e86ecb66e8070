//! What pruning and size must not do. `check` also asserts that the result has no error.

use expect_test::expect;

use super::*;

const BASE: &str = "SCHEMA base;
    TYPE label = STRING; END_TYPE;
    TYPE labels = LIST OF STRING; END_TYPE;
    TYPE item = SELECT (pump, label, labels); END_TYPE;
    TYPE inner = SELECT (valve); END_TYPE;
    TYPE outer = SELECT (pump, inner); END_TYPE;
    TYPE open = EXTENSIBLE SELECT (pump); END_TYPE;
    TYPE more = SELECT BASED_ON open WITH (valve); END_TYPE;
    TYPE fans = SELECT (fan); END_TYPE;
    ENTITY pump; END_ENTITY;
    ENTITY fan SUBTYPE OF (pump); END_ENTITY;
    ENTITY valve; END_ENTITY;";

fn using(names: &str, declarations: &str) -> String {
    format!("{BASE}{declarations} END_SCHEMA; SCHEMA top; USE FROM base ({names}); END_SCHEMA;")
}

fn text_of(short_forms: &str) -> String {
    let db = database(short_forms);
    assert_eq!(errors(&db), [""; 0]);
    let top = schemas_named(&db, Name::new("top"))[0];
    let text = long_form(&db, top, LongFormOptions::default()).unwrap().text;
    assert_eq!(errors(&database(&text)), [""; 0], "{text}");
    text
}

#[test]
fn a_rule_that_needs_a_pruned_member_stays_sound_and_brings_no_member() {
    check(
        &using("e, pump", "ENTITY e; a : item; WHERE wr1 : a <> 'none'; END_ENTITY;"),
        expect![[r#"
            TYPE item = SELECT
              (pump);
            END_TYPE;  -- base
            ENTITY e;
              a : item;
            WHERE
              wr1: untyped_value(a, ?) <> 'none';
            END_ENTITY;  -- base
            ENTITY pump;
            END_ENTITY;  -- base
            FUNCTION untyped_value
              (v : GENERIC:given;
               none : GENERIC:untyped) : GENERIC:untyped;
              -- Returns its first argument, which may lack the type that it had in the short forms.
              RETURN (v);
            END_FUNCTION;
        "#]],
    );
    for condition in [
        "a LIKE 'x*'",
        "LENGTH(a) > 0",
        "a[1] = 'x'",
        "SIZEOF(QUERY(x <* a | x = 'x')) = 0",
        "'x' IN b",
        "a + 'x' IN ['y']",
        "f('x') AND f(a)",
    ] {
        let declarations = format!(
            "ENTITY e; a : item; b : SET OF item; WHERE wr1 : {condition}; END_ENTITY;
             FUNCTION f(v : item) : BOOLEAN; v := 'x'; RETURN (v = 'y'); END_FUNCTION;"
        );
        for names in ["e, pump", "e"] {
            assert!(!text_of(&using(names, &declarations)).contains("label"), "{condition}");
        }
    }
}

#[test]
fn an_error_of_the_short_forms_is_not_covered_up() {
    let db = database(&using("e, pump", "ENTITY e; a : outer; WHERE wr1 : a <> 'x'; END_ENTITY;"));
    let top = schemas_named(&db, Name::new("top"))[0];
    let text = long_form(&db, top, LongFormOptions::default()).unwrap().text;
    assert_eq!(errors(&database(&text)).len(), 1);
}

#[test]
fn a_redeclaration_keeps_the_selects_that_make_it_one() {
    for (select, link) in [("outer", "TYPE inner"), ("open", "TYPE more")] {
        let declarations = format!(
            "ENTITY e; a : {select}; END_ENTITY;
             ENTITY f SUBTYPE OF (e); SELF\\e.a : valve; END_ENTITY;"
        );
        assert!(text_of(&using("f, pump", &declarations)).contains(link));
        assert!(!text_of(&using("e, pump, valve", &declarations)).contains(link));
    }
}

#[test]
fn an_attribute_that_is_redeclared_as_an_empty_select_can_have_no_value() {
    let declarations = "ENTITY e; a : SET OF pump; b : OPTIONAL item; END_ENTITY;
        ENTITY f SUBTYPE OF (e); SELF\\e.a : SET [0:2] OF fans; SELF\\e.b : OPTIONAL fans; END_ENTITY;
        ENTITY g SUBTYPE OF (f); SELF\\f.b : fans; END_ENTITY;";
    check(
        &using("e, f, g, pump", declarations),
        expect![[r#"
        `fans`: select `fans` is empty in the long form, so what is declared with it can have no value
        TYPE fans = SELECT
          (no_value);
        END_TYPE;  -- base
        TYPE item = SELECT
          (pump);
        END_TYPE;  -- base
        TYPE no_item = SELECT
          (item);
        WHERE
          WR1: SELF :<>: SELF;
        END_TYPE;
        TYPE no_pump = SELECT
          (pump);
        WHERE
          WR1: SELF :<>: SELF;
        END_TYPE;
        TYPE no_value = BOOLEAN;
        WHERE
          WR1: SELF <> SELF;
        END_TYPE;
        ENTITY e;
          a : SET OF pump;
          b : OPTIONAL item;
        END_ENTITY;  -- base
        ENTITY f
          SUBTYPE OF (e);
          SELF\e.a : SET[0:2] OF no_pump;
          SELF\e.b : OPTIONAL no_item;
        END_ENTITY;  -- base
        ENTITY g
          SUBTYPE OF (f);
          SELF\f.b : no_item;
        END_ENTITY;  -- base
        ENTITY pump;
        END_ENTITY;  -- base
    "#]],
    );
}

#[test]
fn what_is_written_through_has_its_old_name() {
    let text = text_of(
        "SCHEMA top;
         ENTITY e; old : LIST OF REAL; END_ENTITY;
         ENTITY f SUBTYPE OF (e); SELF\\e.old RENAMED new : LIST [1:?] OF REAL; END_ENTITY;
         PROCEDURE p(VAR x : f);
           ALIAS a FOR x.new; a := [1.0]; END_ALIAS;
           ALIAS a FOR x.new[1]; ALIAS b FOR a; b := x.new[2]; END_ALIAS; END_ALIAS;
           x.new[1] := 2.0;
           INSERT(x.new, 3.0, 0);
         END_PROCEDURE; END_SCHEMA;",
    );
    assert_eq!((text.matches("x.old").count(), text.matches("x.new[2]").count()), (4, 1), "{text}");
}

#[test]
fn many_extensions_of_one_type_take_room_in_proportion() {
    let each = |line: &dyn Fn(usize) -> String| (0..230).map(line).collect::<String>();
    let text = text_of(&format!(
        "SCHEMA top; ENTITY own; END_ENTITY; TYPE s = EXTENSIBLE SELECT (own); END_TYPE;
         TYPE n = EXTENSIBLE ENUMERATION OF (first); END_TYPE; {} {}
         ENTITY e; a : s; END_ENTITY; ENTITY f SUBTYPE OF (e); SELF\\e.a : s7; END_ENTITY;
         END_SCHEMA;",
        each(&|n| format!(
            "ENTITY e{n}; END_ENTITY; TYPE s{n} = SELECT BASED_ON s WITH (e{n}); END_TYPE;"
        )),
        each(&|n| format!("TYPE n{n} = ENUMERATION BASED_ON n WITH (item{n}); END_TYPE;")),
    ));
    let words = text.split_whitespace().collect::<Vec<&str>>().join(" ");
    assert!(words.contains("TYPE s7 = SELECT (s_unextended, e7);"));
    assert!(words.contains("TYPE n7 = n; WHERE WR1: SELF IN [n.first, n.item7];"));
    assert!(text.len() < 100_000);
}
