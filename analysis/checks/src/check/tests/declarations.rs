use super::{check, check_in_plant};

#[test]
fn each_cycle_is_one_error() {
    check(
        "SCHEMA s;
         CONSTANT c : INTEGER := c + 1; END_CONSTANT; --! cyclic-declaration
         ENTITY a SUBTYPE OF (b); x : REAL; END_ENTITY; --! cyclic-declaration
         ENTITY b SUBTYPE OF (a); WHERE x > y; END_ENTITY;
         TYPE t = t; WHERE SELF > 0; END_TYPE; --! cyclic-declaration
         TYPE u = EXTENSIBLE SELECT BASED_ON v; END_TYPE; --! cyclic-declaration
         TYPE v = EXTENSIBLE SELECT BASED_ON u; END_TYPE;
         TYPE tree = LIST OF node; END_TYPE; TYPE node = SELECT (tree, a); END_TYPE;
         END_SCHEMA;",
    );
}

#[test]
fn extensions() {
    check_in_plant(
        "TYPE any = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
         TYPE mixed = SELECT (pump, label); END_TYPE;
         TYPE a = EXTENSIBLE SELECT BASED_ON any WITH (subject); END_TYPE;
         TYPE b = SELECT BASED_ON a WITH (mixed); END_TYPE; --! invalid-extension
         TYPE c = EXTENSIBLE GENERIC_ENTITY SELECT (finish); END_TYPE; --! invalid-extension
         TYPE d = ENUMERATION BASED_ON finish WITH (satin); END_TYPE; --! invalid-extension
         TYPE e = SELECT BASED_ON label WITH (pump); END_TYPE; --! invalid-extension
         TYPE f = SELECT BASED_ON pump WITH (valve); END_TYPE; --! wrong-kind
         TYPE g = ENUMERATION; END_TYPE; --! empty-type",
    );
}

#[test]
fn redeclarations() {
    check_in_plant(
        "ENTITY base; p : part; n : REAL; s : STRING(8); l : LIST [1:4] OF UNIQUE part;
           r : ARRAY [1:3] OF REAL; o : OPTIONAL subject; DERIVE d : REAL := n; END_ENTITY;
         ENTITY good SUBTYPE OF (base); SELF\\base.p : pump; SELF\\base.n : INTEGER;
           SELF\\base.s : STRING(4); SELF\\base.l : LIST [2:2] OF UNIQUE valve;
           SELF\\base.o RENAMED owner : person; DERIVE SELF\\base.d : INTEGER := 1; END_ENTITY;
         ENTITY bad SUBTYPE OF (base);
           SELF\\base.n : NUMBER; --! invalid-redeclaration
           SELF\\base.s : STRING(9); --! invalid-redeclaration
           SELF\\base.l : LIST [1:4] OF part; --! invalid-redeclaration
           SELF\\base.r : ARRAY [1:2] OF REAL; --! invalid-redeclaration
           SELF\\base.d : REAL; --! invalid-redeclaration
           SELF\\base.q : REAL; --! unknown-attribute
           SELF\\bad.p : pump; --! not-a-subtype
         END_ENTITY;
         ENTITY wider_again SUBTYPE OF (good);
           SELF\\base.p : valve; --! invalid-redeclaration
           owner : person; --! inherited-name
         END_ENTITY;",
    );
}

#[test]
fn a_member_that_an_unseen_extension_adds_is_only_a_warning() {
    check(
        "SCHEMA a; TYPE item = EXTENSIBLE SELECT; END_TYPE; ENTITY note; on : item; END_ENTITY;
         END_SCHEMA;
         SCHEMA b; USE FROM a; ENTITY pump; END_ENTITY; ENTITY valve;
           INVERSE notes : SET OF note FOR on; END_ENTITY; --! invalid-inverse
           ENTITY pump_note SUBTYPE OF (note); SELF\\note.on : pump; END_ENTITY; --! not-in-select
           ENTITY valve_note SUBTYPE OF (note); SELF\\note.on : valve; END_ENTITY; --! invalid-redeclaration
         END_SCHEMA;
         SCHEMA c; USE FROM b; TYPE more = SELECT BASED_ON item WITH (pump); END_TYPE;
           ENTITY other_note SUBTYPE OF (note); SELF\\note.on : pump; END_ENTITY;
         END_SCHEMA;",
    );
}

#[test]
fn inverses_and_uniqueness() {
    check_in_plant(
        "ENTITY tool SUBTYPE OF (part); INVERSE
           owners : SET OF person FOR owns;
           a : SET OF label FOR owns; --! invalid-inverse
           b : person FOR pump.flow; --! invalid-inverse
           c : SET [2:1] OF person FOR owns; --! invalid-bounds
         UNIQUE tag, owners;
           SELF\\pump.flow; --! not-a-subtype
           SELF\\part.flow; --! unknown-attribute
         END_ENTITY;",
    );
}

#[test]
fn bounds_and_widths() {
    check(
        "SCHEMA s; CONSTANT n : INTEGER := 2 + 1; END_CONSTANT;
         TYPE a = ARRAY [-n:n] OF REAL; END_TYPE;
         TYPE b = LIST [n:2] OF REAL; END_TYPE; --! invalid-bounds
         TYPE c = SET [-1:2] OF REAL; END_TYPE; --! invalid-bounds
         TYPE d = BAG [?:2] OF REAL; END_TYPE; --! invalid-bounds
         TYPE e = STRING(0); END_TYPE; --! invalid-bounds
         TYPE f = LIST [1:2.5] OF REAL; END_TYPE; --! type-mismatch
         ENTITY g; n : INTEGER; l : LIST [n:2] OF REAL; END_ENTITY;
         END_SCHEMA;",
    );
}

#[test]
fn generalised_attributes_need_an_abstract_entity() {
    check_in_plant(
        "ENTITY pair ABSTRACT; a, b : GENERIC_ENTITY : t; END_ENTITY;
         ENTITY pumps SUBTYPE OF (pair); SELF\\pair.a : pump; SELF\\pair.b : pump; END_ENTITY;
         ENTITY half SUBTYPE OF (pair); SELF\\pair.a : pump; END_ENTITY; --! generalised-attribute
         ENTITY box; a : AGGREGATE OF REAL; END_ENTITY; --! generalised-attribute",
    );
}

#[test]
fn subtype_constraints() {
    check_in_plant(
        "SUBTYPE_CONSTRAINT c FOR part;
           TOTAL_OVER (pump, person); --! not-a-subtype
           ONEOF (spare, spare) AND part; --! duplicate-member not-a-subtype
         END_SUBTYPE_CONSTRAINT;",
    );
}

#[test]
fn a_chain_past_the_limit_is_one_error() {
    let links = (1..600).map(|n| {
        format!(
            "ENTITY e{n} SUBTYPE OF (e{}); END_ENTITY; TYPE t{n} = t{}; END_TYPE;",
            n - 1,
            n - 1
        )
    });
    let text = format!(
        "SCHEMA s; ENTITY e0; END_ENTITY; TYPE t0 = REAL; END_TYPE; {} END_SCHEMA;",
        links.collect::<String>()
    );
    let report = crate::fixture::report(&crate::fixture::database(&text));
    let codes: Vec<_> = report.lines().map(|line| line.split(' ').next().unwrap()).collect();
    assert_eq!(codes, ["limit-exceeded"; 2], "{report}");
}

#[test]
fn a_defined_type_specialises_only_those_that_it_is_defined_by() {
    check(
        "SCHEMA s; TYPE span = REAL; END_TYPE; TYPE gap = span; END_TYPE; TYPE mass = REAL; END_TYPE;
         TYPE extent = SELECT (span); END_TYPE;
         ENTITY base; a : span; b : gap; c : extent; d : REAL; END_ENTITY;
         ENTITY good SUBTYPE OF (base); SELF\\base.a : gap; SELF\\base.c : gap; SELF\\base.d : mass;
         END_ENTITY;
         ENTITY bad SUBTYPE OF (base);
           SELF\\base.a : mass; --! invalid-redeclaration
           SELF\\base.b : span; --! invalid-redeclaration
           SELF\\base.c : mass; --! invalid-redeclaration
         END_ENTITY; END_SCHEMA;",
    );
}
