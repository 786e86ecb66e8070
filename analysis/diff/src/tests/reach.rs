use super::{check, compared, editions};

#[test]
fn a_changed_function_reaches_the_rules_that_read_it_through_anything() {
    let [old, new] = editions(
        "CONSTANT k : REAL := «1.0→2.0»; END_CONSTANT;
         FUNCTION f(x : REAL) : REAL; RETURN (x * k); END_FUNCTION;
         ENTITY d; a : REAL; DERIVE b : REAL := f(a); END_ENTITY;
         ENTITY e; c : d; WHERE wr1 : c.b > 0; wr2 : c.a > 0; END_ENTITY;",
    );
    let found = compared(&old, &new).differences;
    assert_eq!((found.len(), found[0].data.name()), (1, "review"));
    assert_eq!(found[0].reached.rules, ["e.wr1"]);
}

#[test]
fn a_rule_can_see_what_records_cannot() {
    let asks =
        "ENTITY a; WHERE wr1 : NOT ('S.T' IN TYPEOF(SELF)); END_ENTITY; ENTITY b; END_ENTITY;";
    let orders = "ENTITY e; x : t; WHERE wr1 : x < b; END_ENTITY;";
    check(&[
        (&format!("{asks} TYPE t = SELECT (b«→, a»); END_TYPE;"), "member-added review compatible"),
        (
            &format!("{asks} TYPE u = SELECT (b«→, a»); END_TYPE;"),
            "member-added compatible compatible",
        ),
        (
            &format!("{orders} TYPE t = ENUMERATION OF («a, b→b, a»); END_TYPE;"),
            "members-reordered review compatible",
        ),
        (
            "ENTITY e; «a→b» : OPTIONAL e; WHERE wr1 : SIZEOF(USEDIN(SELF, 'S.E.A')) > 0; END_ENTITY;",
            "attribute-renamed review breaking",
        ),
    ]);
}

#[test]
fn a_change_names_its_users_and_the_errors_that_it_causes_there() {
    let [old, new] = editions(
        "ENTITY part; «name : STRING;→» END_ENTITY;
         -- schema user: USE FROM s; ENTITY f; p : part; WHERE wr1 : p.name <> ''; wr2 : nowhere; END_ENTITY;
         -- schema idle: USE FROM s;
         -- mapping: <ae entity='E'><aimelt>part</aimelt><aa attribute='x'><aimelt>part.name</aimelt></aa></ae>",
    );
    let compared = compared(&old, &new);
    let [change] = &compared.differences[..] else { panic!("{:#?}", compared.differences) };
    assert_eq!(change.reached.schemas, ["user"]);
    assert_eq!(change.reached.mappings, ["M_arm: E.x"]);
    let codes: Vec<&str> =
        change.reached.errors.iter().map(|&it| compared.errors[it].code.name()).collect();
    assert_eq!(codes, ["unknown-attribute", "mapping-unknown-attribute"]);
    assert_eq!(compared.errors.len(), 2);
}

#[test]
fn a_mapping_is_compared_by_its_steps() {
    let with = |path: &str| {
        format!(
            "ENTITY part; name : STRING; END_ENTITY;
             -- mapping: <ae entity='E'><aimelt>part</aimelt><refpath>{path}</refpath></ae>"
        )
    };
    check(&[(&with("«part {part.name = 'x'}→PART\n{ part.name='x' }»"), "")]);
    let [old, new] = editions(&with("part {part.name = '«x→y»'}"));
    let found = compared(&old, &new).differences;
    assert_eq!(found[0].message, "the entry of `E` has `'y'` from step 5 on, and had `'x'`");
}

#[test]
fn a_mapping_that_a_rename_leaves_behind_has_errors_and_no_change() {
    let mapping = "-- mapping: <ae entity='E'><aimelt>part</aimelt>\
        <aa attribute='x'><aimelt>part.name</aimelt></aa></ae>";
    for (schema, message) in [
        ("ENTITY «part→piece»; name : STRING; END_ENTITY;", "entity `part` is now `piece`"),
        ("ENTITY part; «name→label» : STRING; END_ENTITY;", "`part.name` is now `label`"),
    ] {
        let [old, new] = editions(&format!("{schema}\n{mapping}"));
        let compared = compared(&old, &new);
        let messages: Vec<_> = compared.differences.iter().map(|it| &it.message).collect();
        assert_eq!(messages, [message]);
        assert!(!compared.errors.is_empty());
    }
}
