use expect_test::expect;

use super::{check, check_in_plant, in_plant};
use crate::fixture;

#[test]
fn an_unknown_name_says_what_was_meant_or_who_declares_it() {
    let db = fixture::database(
        "SCHEMA a; TYPE code = STRING; END_TYPE; ENTITY part; id : code; END_ENTITY;
           ENTITY tool; END_ENTITY; ENTITY person; END_ENTITY; END_SCHEMA;
         SCHEMA b; USE FROM a (part, person AS keeper);
           ENTITY bin; w : prat; x : code; y : tool; z : person; END_ENTITY; END_SCHEMA;",
    );
    expect![[r#"
        unresolved-name `prat`: `prat` is not declared here; did you mean `part`?
        unresolved-name `code`: `code` is interfaced only implicitly, so it cannot be named; schema `a` declares it
        unresolved-name `tool`: `tool` is not interfaced; schema `a` declares it
        unresolved-name `person`: `person` is interfaced under another name; did you mean `keeper`?
    "#]]
    .assert_eq(&fixture::report(&db));
}

#[test]
fn a_missing_schema_is_one_error() {
    check(
        "SCHEMA s;
         USE FROM lost; --! unresolved-schema
         REFERENCE FROM gone (f, base); --! unresolved-schema
         ENTITY e SUBTYPE OF (base); a : brought; SELF\\base.b : INTEGER;
         WHERE wr1 : f(a.x, inherited) > 0; wr2 : 'LOST.THING' IN TYPEOF(SELF); END_ENTITY;
         END_SCHEMA;
         SCHEMA t; USE FROM s; ENTITY g; a : brought; END_ENTITY; END_SCHEMA;",
    );
}

#[test]
fn a_clash_is_reported_where_the_items_first_meet() {
    check(
        "SCHEMA a; ENTITY port; END_ENTITY; END_SCHEMA;
         SCHEMA b; ENTITY port; END_ENTITY; END_SCHEMA;
         SCHEMA both; USE FROM a;
           USE FROM b; --! name-clash
           ENTITY e; p : port; END_ENTITY; END_SCHEMA;
         SCHEMA above; USE FROM both; USE FROM a; END_SCHEMA;
         SCHEMA apart; USE FROM a; USE FROM b (port AS outlet); END_SCHEMA;
         SCHEMA own; REFERENCE FROM a;
           TYPE port = STRING; END_TYPE; --! name-clash
         END_SCHEMA;",
    );
}

#[test]
fn what_an_interface_can_take() {
    check(
        "SCHEMA a; CONSTANT c : INTEGER := 1; END_CONSTANT; ENTITY e; END_ENTITY;
           RULE r FOR (e); WHERE SIZEOF(e) > c; END_RULE; END_SCHEMA;
         SCHEMA b;
           USE FROM a (c); --! invalid-interface
           REFERENCE FROM a (r); --! unresolved-import
           USE FROM b; --! invalid-interface
         END_SCHEMA;
         SCHEMA whole; USE FROM a;
           TYPE t = INTEGER; WHERE SELF > c; END_TYPE; --! unresolved-name
         END_SCHEMA;
         SCHEMA refers; REFERENCE FROM a; TYPE t = INTEGER; WHERE SELF > c; END_TYPE; END_SCHEMA;
         SCHEMA beyond; USE FROM refers;
           ENTITY f; x : e; END_ENTITY; --! unresolved-name
         END_SCHEMA;",
    );
}

#[test]
fn the_items_of_an_enumeration_depend_on_who_looks() {
    check(
        "SCHEMA a; TYPE aspect = EXTENSIBLE ENUMERATION OF (halt); END_TYPE; END_SCHEMA;
         SCHEMA b; USE FROM a; TYPE rail = ENUMERATION BASED_ON aspect WITH (slow); END_TYPE;
           ENTITY e; x : aspect; WHERE x IN [aspect.slow, slow, halt, rail.halt];
           x < halt; --! invalid-operand
         END_ENTITY; END_SCHEMA;
         SCHEMA c; USE FROM a; ENTITY e; x : aspect; WHERE
           x <> aspect.slow; --! unknown-enumeration-item
           x <> slow; --! unresolved-name
         END_ENTITY; END_SCHEMA;",
    );
}

#[test]
fn inner_names_hide_outer_ones() {
    check_in_plant(
        "ENTITY door; finish : finish; part : part; WHERE
           finish <> finish.matt; part.tag <> '';
           SIZEOF(QUERY(part <* [1, 2] | part > 1)) > LENGTH(part.tag);
         END_ENTITY;
         FUNCTION f(pump : INTEGER) : INTEGER;
           TYPE size = ENUMERATION OF (small, large); END_TYPE;
           FUNCTION g(s : size) : INTEGER; RETURN (pump); END_FUNCTION;
           RETURN (g(small) + pump);
         END_FUNCTION;
         FUNCTION h : INTEGER;
           RETURN (g(1)); --! unresolved-name
         END_FUNCTION;",
    );
}

#[test]
fn duplicates_in_every_scope() {
    check_in_plant(
        "TYPE PUMP = INTEGER; END_TYPE; --! duplicate-declaration
         TYPE e = ENUMERATION OF (a, b, A); END_TYPE; --! duplicate-declaration
         ENTITY x; a : REAL;
           UNIQUE r : a;
           WHERE r : a > 0; --! duplicate-declaration
           a : a > 1; --! duplicate-declaration
         END_ENTITY;
         PROCEDURE p(a, A : REAL; c : REAL); --! duplicate-declaration
           CONSTANT c : REAL := 1.0; END_CONSTANT; --! duplicate-declaration
         END_PROCEDURE;",
    );
}

#[test]
fn a_syntax_error_causes_no_other() {
    for broken in [
        "ENTITY skid; main : pump size : ; WHERE main.nothing > ; END_ENTITY;",
        "ENTITY skid SUBTYPE OF (part; END_ENTITY;",
        "ENTTY skid; END_ENTITY;",
    ] {
        let user = "ENTITY user; s : skid; WHERE s.tag <> ''; END_ENTITY;";
        let user =
            if broken.starts_with("ENTTY") { "ENTITY user; s : skid; END_ENTITY;" } else { user };
        let report = fixture::report(&fixture::database(&in_plant(&format!("{broken}\n{user}"))));
        assert!(
            !report.is_empty() && report.lines().all(|it| it.starts_with("syntax")),
            "{report}"
        );
    }
}

#[test]
fn a_name_that_is_only_passed_round_a_circle_is_reported_once() {
    check(
        "SCHEMA a; USE FROM b (p); ENTITY e; x : p; END_ENTITY; END_SCHEMA; --! unresolved-import
         SCHEMA b; USE FROM a; END_SCHEMA;
         SCHEMA c; USE FROM d (q); END_SCHEMA;
         SCHEMA d; USE FROM c (q); END_SCHEMA; --! unresolved-import
         SCHEMA outside; USE FROM c (q); END_SCHEMA;
         SCHEMA f; USE FROM g (r); END_SCHEMA;
         SCHEMA g; USE FROM f (r);
           USE FROM lost (r); END_SCHEMA; --! unresolved-schema
         SCHEMA h; USE FROM i (e); END_SCHEMA; SCHEMA i; USE FROM h (e); USE FROM b (e); END_SCHEMA;",
    );
}

#[test]
fn the_items_of_an_inner_enumeration_hide_outer_names() {
    check_in_plant(
        "FUNCTION top : REAL; RETURN (1.0); END_FUNCTION;
         FUNCTION f : BOOLEAN;
           TYPE finish = ENUMERATION OF (matt, top); END_TYPE;
           LOCAL look : finish := top; END_LOCAL;
           RETURN (look = matt);
         END_FUNCTION;
         RULE r FOR (pump); LOCAL n : INTEGER := 0; END_LOCAL;
         WHERE n : SIZEOF(pump) > n; END_RULE; --! duplicate-declaration",
    );
}
