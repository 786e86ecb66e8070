use super::{check, compared};

const TYPES: &str = "TYPE label = STRING; END_TYPE; TYPE text = STRING; END_TYPE;
    TYPE size = REAL; WHERE wr1 : SELF > 0; END_TYPE;
    TYPE small = ENUMERATION OF (a, b); END_TYPE; TYPE large = ENUMERATION OF (a, b, c); END_TYPE;
    ENTITY part; END_ENTITY; ENTITY pump SUBTYPE OF (part); END_ENTITY; ENTITY site; END_ENTITY;
    TYPE thing = SELECT (part, site); END_TYPE; TYPE any = SELECT (thing, label); END_TYPE;";

#[test]
fn a_type_is_compatible_if_it_holds_every_old_value_as_it_is_written() {
    for (old, new, forth, back) in [
        ("STRING", "label", "compatible", "compatible"),
        ("label", "text", "compatible", "compatible"),
        ("size", "REAL", "compatible", "review"),
        ("STRING(4) FIXED", "STRING(8)", "compatible", "breaking"),
        ("INTEGER", "REAL", "breaking", "breaking"),
        ("BOOLEAN", "LOGICAL", "compatible", "breaking"),
        ("small", "large", "compatible", "breaking"),
        ("pump", "part", "compatible", "breaking"),
        ("pump", "thing", "compatible", "breaking"),
        ("thing", "any", "compatible", "breaking"),
        ("label", "any", "breaking", "breaking"),
        ("pump", "SET OF pump", "breaking", "breaking"),
        ("SET [1:2] OF pump", "BAG OF part", "compatible", "breaking"),
        ("LIST OF UNIQUE pump", "SET OF pump", "review", "review"),
        ("LIST [2:3] OF REAL", "LIST [1:?] OF REAL", "compatible", "breaking"),
        ("ARRAY [1:2] OF REAL", "ARRAY [1:3] OF REAL", "breaking", "breaking"),
        ("ARRAY [1:2] OF REAL", "ARRAY [0:1] OF REAL", "review", "review"),
        ("ARRAY [1:2] OF REAL", "ARRAY [1:2] OF OPTIONAL REAL", "compatible", "breaking"),
        ("LIST [1:n] OF REAL", "LIST [1:n + 1] OF REAL", "review", "review"),
    ] {
        let with = |ty: &str| format!("{TYPES} ENTITY e; n : INTEGER; x : {ty}; END_ENTITY;");
        let data = |a, b| {
            compared(&with(a), &with(b))
                .differences
                .iter()
                .map(|it| it.data.name())
                .collect::<Vec<_>>()
        };
        assert_eq!((data(old, new), data(new, old)), (vec![forth], vec![back]), "{old}, {new}");
    }
}

#[test]
fn rules_are_compatible_if_the_old_ones_imply_them() {
    let rule = |edit: &str| format!("ENTITY e; a, b : REAL; WHERE wr1 : {edit}; END_ENTITY;");
    let (looser, other) = ("rule-changed compatible compatible", "rule-changed review compatible");
    check(&[
        (&rule("a < «1→2»"), looser),
        (&rule("a < «2→1»"), other),
        (&rule("a «<=→<» 1"), other),
        (&rule("{«1→0» <= a <= 9}"), looser),
        (&rule("a < b - «1→2»"), other),
        (&rule("ABS(a) > -«1→2»"), looser),
        (&rule("NOT (a < «1→2»)"), other),
        (&rule("(a > 0)« AND (b > 0)→»"), looser),
        (&rule("(a > 0)«→ AND (b > 0)»"), other),
        (&rule("(a > 0)«→ OR (b > 0)»"), looser),
        (&rule("(a > 0)« OR (b > 0)→»"), other),
        ("ENTITY e; a, b : REAL; UNIQUE ur1 : a«→, b»; END_ENTITY;", looser),
        (
            "ENTITY e; a, b : REAL; UNIQUE ur1 : a«, b→»; END_ENTITY;",
            "rule-changed breaking compatible",
        ),
    ]);
}

#[test]
fn subtypes_break_data_if_old_ones_can_no_longer_be_combined() {
    let with = |clause: &str, more: &str| {
        format!(
            "ENTITY e SUPERTYPE OF ({clause}); END_ENTITY; ENTITY a SUBTYPE OF (e); END_ENTITY;
             ENTITY b SUBTYPE OF (e); END_ENTITY; ENTITY c SUBTYPE OF (e); END_ENTITY; {more}"
        )
    };
    let constraint =
        |body: &str| format!("«→SUBTYPE_CONSTRAINT k FOR e; {body}; END_SUBTYPE_CONSTRAINT;»");
    check(&[
        (&with("ONEOF («a, b→b, a»)", ""), ""),
        (&with("ONEOF (a, b«→, c»)", ""), "subtypes-constrained breaking review"),
        (&with("ONEOF (a, b«, c→»)", ""), "subtypes-constrained compatible compatible"),
        (&with("a «ANDOR→AND» b", ""), "subtypes-constrained review review"),
        (
            &with("ONEOF (a, b«→, d»)", "«→ENTITY d SUBTYPE OF (e); END_ENTITY;»"),
            "item-added compatible compatible; subtypes-constrained compatible compatible",
        ),
        (&with("ONEOF (a, b)", &constraint("ONEOF (b, a)")), "item-added compatible compatible"),
        (&with("ONEOF (a, b)", &constraint("ONEOF (b, c)")), "item-added breaking review"),
        (&with("ONEOF (a, b)", &constraint("TOTAL_OVER (a, b)")), "item-added breaking review"),
    ]);
}

#[test]
fn records_decide_for_attributes_and_supertypes() {
    check(&[
        (
            "ENTITY d ABSTRACT SUPERTYPE; «→a : REAL;» END_ENTITY; ENTITY e SUBTYPE OF (d); «a : REAL;→» b : REAL; END_ENTITY;",
            "attribute-added review review; attribute-moved review review",
        ),
        (
            "ENTITY d ABSTRACT SUPERTYPE; «→b : REAL;» END_ENTITY; ENTITY e SUBTYPE OF (d); a : REAL; «b : REAL;→» END_ENTITY;",
            "attribute-added breaking review; attribute-moved breaking review",
        ),
        (
            "ENTITY d; END_ENTITY; ENTITY e «→SUBTYPE OF (d)»; END_ENTITY;",
            "supertypes-changed review review",
        ),
        (
            "ENTITY d; a : REAL; END_ENTITY; ENTITY e «→SUBTYPE OF (d)»; END_ENTITY;",
            "supertypes-changed breaking review",
        ),
        (
            "ENTITY d; a : REAL; END_ENTITY; ENTITY e SUBTYPE OF (d); «→DERIVE SELF\\d.a : REAL := 1.0;» END_ENTITY;",
            "attribute-kind-changed breaking review",
        ),
        (
            "ENTITY d; a : d; END_ENTITY; ENTITY e SUBTYPE OF (d); «→SELF\\d.a : e;» END_ENTITY;",
            "attribute-type-changed breaking review",
        ),
        (
            "ENTITY e; a : e; «→INVERSE b : SET OF e FOR a;» END_ENTITY;",
            "attribute-added compatible compatible",
        ),
        (
            "ENTITY e; a : e; «→INVERSE b : SET [0:1] OF e FOR a;» END_ENTITY;",
            "attribute-added breaking compatible",
        ),
    ]);
}

#[test]
fn a_select_keeps_what_its_other_members_hold() {
    let with = |members: &str| format!("{TYPES} TYPE t = SELECT ({members}); END_TYPE;");
    check(&[
        (&with("part«, pump→»"), "member-removed compatible review"),
        (&with("«part, →»pump"), "member-removed breaking breaking"),
        (
            "ENTITY e; END_ENTITY; TYPE t = EXTENSIBLE SELECT; END_TYPE; «TYPE u = SELECT BASED_ON t WITH (e); END_TYPE;→»",
            "item-removed breaking breaking",
        ),
    ]);
}

#[test]
fn interfaces_are_judged_by_what_they_bring() {
    let others = "-- schema b: USE FROM c; -- schema c: ENTITY e; END_ENTITY;";
    let rule =
        "-- schema b: ENTITY e; END_ENTITY; RULE r FOR (e); WHERE wr1 : SIZEOF(e) = 1; END_RULE;";
    check(&[
        (
            &format!("USE FROM b; «USE FROM c;→» {others}"),
            "interface-removed compatible compatible",
        ),
        (&format!("«USE FROM c (e);→» {others}"), "interface-removed breaking breaking"),
        (&format!("«→USE FROM b;» {rule}"), "interface-added review compatible"),
    ]);
}
