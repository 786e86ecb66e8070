use expect_test::expect;

use super::findings;

#[test]
fn combinations_follow_every_kind_of_constraint() {
    let schema = "ENTITY a SUPERTYPE OF (ONEOF (b, c, b AND c) ANDOR (d AND e)); END_ENTITY;
        ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;
        ENTITY d SUBTYPE OF (a); END_ENTITY; ENTITY e SUBTYPE OF (a); END_ENTITY;
        ENTITY x; END_ENTITY; ENTITY y SUBTYPE OF (x); END_ENTITY; ENTITY z SUBTYPE OF (x); END_ENTITY;
        ENTITY w SUBTYPE OF (x); END_ENTITY;
        SUBTYPE_CONSTRAINT k FOR x; ABSTRACT SUPERTYPE; TOTAL_OVER (y, z); ONEOF (y, z); END_SUBTYPE_CONSTRAINT;";
    let valid = "#1=A(); #2=(A()B()C()); #3=(A()B()D()E()); #4=(W()X()Y());";
    assert_eq!(findings(schema, valid), "");
    let invalid =
        "#1=D(); #2=X(); #3=W(); #4=(X()Y()Z()); #5=(B()C()); #6=(A()X()Y()); #7=(A()A());";
    expect![[r#"
        data-combination: by an AND of `a`, `d` needs another subtype
        data-combination: `x` is ABSTRACT, so the instance needs a subtype
        data-combination: by TOTAL_OVER, every `x` must be one of `y`, `z`
        data-combination: a ONEOF of `x` keeps `y` and `z` apart
        data-combination: the complex instance lacks its supertype `a`
        data-combination: `a` and `y` have no supertype or subtype in common
        data-combination: `a` is a part twice
    "#]]
    .assert_eq(&findings(schema, invalid));
}

#[test]
fn redeclarations_narrow_and_computed_bounds_hold() {
    let schema =
        "TYPE n = INTEGER; END_TYPE; TYPE t = STRING; END_TYPE; TYPE v = SELECT (n, t); END_TYPE;
        ENTITY a; held : OPTIONAL v; END_ENTITY;
        ENTITY b SUBTYPE OF (a); SELF\\a.held RENAMED count : n; WHERE w : count > 0; END_ENTITY;
        ENTITY c; size : INTEGER; cells : LIST [size:size] OF STRING(size); END_ENTITY;";
    let records = "#1=A($); #2=B(N(1)); #3=C(1,('a')); #4=B($); #5=B(T('a')); #6=B(N(0));
        #7=C(2,('a')); #8=C(1,('ab'));";
    expect![[r#"
        data-unset: `count` of #4 is not OPTIONAL, so it cannot be `$`
        data-type: `count` of #5 is a string, but must be of `n` (INTEGER)
        data-rule: #6 breaks `b.w`
          `count` is 0
        data-bounds: `cells` of #7 has 1 element, but must have exactly 2
        data-type: `cells` of #8 has 2 characters, but must have at most 1
    "#]]
    .assert_eq(&findings(schema, records));
}

#[test]
fn rules_of_types_reach_into_aggregates_and_selects() {
    let schema =
        "TYPE p = REAL; WHERE w : SELF > 0; END_TYPE; TYPE q = p; WHERE SELF < 9; END_TYPE;
        TYPE inner = SELECT (q, a, b); WHERE w : NOT ('S.B' IN TYPEOF(SELF)); END_TYPE;
        TYPE outer = SELECT (inner); END_TYPE; ENTITY b; END_ENTITY;
        ENTITY a; all : LIST OF outer; END_ENTITY;";
    expect![[r#"
        data-rule: `all` of #2 breaks `p.w`
          `SELF` is -1.0
        data-rule: `all` of #2 breaks `q.1`
          `SELF` is 10.0
        data-rule: `all` of #3 breaks `inner.w`
          `'S.B' IN TYPEOF(SELF)` is TRUE
            `SELF` is #4 (b)
    "#]]
    .assert_eq(&findings(
        schema,
        "#1=A((Q(1.),#1)); #2=A((Q(-1.),Q(-2.),Q(10.))); #3=A((#4)); #4=B();",
    ));
}

#[test]
fn one_bad_value_gives_one_finding() {
    let schema = "ENTITY part; INVERSE kit : kit FOR main; WHERE w : SIZEOF(USEDIN(SELF, '')) > 0; END_ENTITY;
        ENTITY kit; main : part; size : INTEGER; WHERE w : 'S.PART' IN TYPEOF(main); v : size > 0; END_ENTITY;
        RULE r FOR (kit); WHERE w : SIZEOF(QUERY(k <* kit | NOT EXISTS(k.main))) = 0; END_RULE;";
    let records =
        "#1=KIT(#99,1); #2=KIT(#3,1); #3=PRAT(); #4=KIT(#5 1); #5=PART(); #6=KIT(#7); #7=PART();
        #8=KIT(#98,0);";
    expect![[r#"
        data-dangling: `main` of #1 refers to #99, which is not in the file
        data-unknown-entity: `s` has no entity `PRAT`; did you mean `part`?
        data-syntax: expected `,` or `)`, found `1`
        data-attribute-count: `kit` has 2 attributes (main, size), but the record gives 1 value
        data-rule: #8 breaks `kit.v`
          `size` is 0
        data-dangling: `main` of #8 refers to #98, which is not in the file
    "#]]
    .assert_eq(&findings(schema, records));
}

#[test]
fn an_explanation_goes_down_through_functions_queries_and_derived_attributes() {
    let schema = "ENTITY point; at : LIST OF REAL; DERIVE dim : INTEGER := SIZEOF(at); END_ENTITY;
        ENTITY line; ends : LIST OF point; WHERE w : EXISTS(ends) AND is_flat(ends); END_ENTITY;
        FUNCTION is_flat(all : LIST OF point) : BOOLEAN; LOCAL ok : BOOLEAN := TRUE; END_LOCAL;
          IF SIZEOF(QUERY(p <* all | p.dim > 2)) > 0 THEN ok := FALSE; END_IF; RETURN (ok); END_FUNCTION;";
    expect![[r#"
        data-rule: #3 breaks `line.w`
          `is_flat(ends)` is FALSE
            in `is_flat`, with `all` = [#1, #2]:
              `SIZEOF(QUERY(p <* all | p.dim > 2))` is 1, so `> 0` is TRUE
                with `p` = #2 (point):
                  `p.dim` is 3, so `> 2` is TRUE
                    `SIZEOF(at)` is 3
                      `at` is [0.0, 0.0, 1.0]
              `ok` was last given `FALSE`
    "#]]
    .assert_eq(&findings(schema, "#1=POINT((0.,0.)); #2=POINT((0.,0.,1.)); #3=LINE((#1,#2));"));
}

#[test]
fn a_global_rule_names_the_instances_that_its_query_shows() {
    let schema = "ENTITY a; n : INTEGER; END_ENTITY; RULE r FOR (a); WHERE
        none : SIZEOF(QUERY(x <* a | x.n > 1)) = 0;
        all : SIZEOF(a) = SIZEOF(QUERY(x <* a | x.n > 1));
        empty : QUERY(x <* a | x.n = 1) = [];
        some : SIZEOF(QUERY(x <* a | x.n > 5)) > 0; END_RULE;";
    expect![[r#"
        data-rule: the file breaks `r.some`
          `SIZEOF(QUERY(x <* a | x.n > 5))` is 0
            `a` is [#1, #2]
            with `x` = #1 (a):
              `x.n` is 1, so `> 5` is FALSE
        data-rule: #1 breaks `r.all`
          with `x` = #1 (a):
            `x.n` is 1, so `> 1` is FALSE
        data-rule: #1 breaks `r.empty`
          with `x` = #1 (a):
            `x.n` is 1, so `= 1` is TRUE
        data-rule: #2 breaks `r.none`
          with `x` = #2 (a):
            `x.n` is 2, so `> 1` is TRUE
    "#]]
    .assert_eq(&findings(schema, "#1=A(1); #2=A(2);"));
}

#[test]
fn a_rule_that_cannot_run_costs_only_itself() {
    let schema = "ENTITY a; next : a; DERIVE far : INTEGER := next.far + 1;
        WHERE cycle : far > 0; endless : spin; zero : 1 / 0 > 0; faulty : nothing > 0; fine : FALSE; END_ENTITY;
        FUNCTION spin : BOOLEAN; REPEAT UNTIL FALSE; ; END_REPEAT; RETURN (TRUE); END_FUNCTION;
        ENTITY b SUBTYPE OF (missing); END_ENTITY;";
    expect![[r#"
        data-not-evaluated: `a.cycle` could not be run on #1: recursion past the limit of 50000 levels, perhaps on a cycle in the data
        data-not-evaluated: `a.endless` could not be run on #1: no result within the limit of 500000 steps, in `spin`
        data-not-evaluated: `a.zero` could not be run on #1: division by zero
        data-not-evaluated: `a.faulty` could not be run on #1: the schema has an error in it, which `check` shows
        data-rule: #1 breaks `a.fine`
        data-not-evaluated: `b` cannot be checked: the schema has an error in it or in a supertype, which `check` shows
    "#]].assert_eq(&findings(schema, "#1=A(#1); #2=B(1);"));
}

#[test]
fn slips_in_published_schemas_are_read_as_meant() {
    let schema = "ENTITY a\n x : INTEGER; DERIVE dim : INTEGER := undeclared(SELF); END_ENTITY;
        ENTITY b SUBTYPE OF (a); DERIVE dim : INTEGER := x; END_ENTITY;
        ENTITY c; at : a; WHERE w : at.dim = 2; END_ENTITY;";
    let found = findings(schema, "#1=B(3); #2=C(#1);");
    assert!(found.starts_with("data-rule: #2 breaks `c.w`\n  `at.dim` is 3\n"), "{found}");
}

#[test]
fn a_global_rule_explains_its_statements() {
    let schema = "ENTITY a; n : INTEGER; END_ENTITY; RULE r FOR (a); LOCAL pass : BOOLEAN := TRUE; END_LOCAL;
        REPEAT i := 1 TO SIZEOF(a); IF a[i].n > 1 THEN pass := FALSE; END_IF; END_REPEAT; WHERE w : pass; END_RULE;";
    expect![[r#"
        data-rule: the file breaks `r.w`
          `pass` is FALSE
          `a[i].n` is 2, so `> 1` is TRUE
            `a[i]` is #1 (a)
          `pass` was last given `FALSE`
    "#]]
    .assert_eq(&findings(schema, "#1=A(2); #2=A(1);"));
}

#[test]
fn a_short_form_has_what_its_long_form_would() {
    let schemas = "SCHEMA base; TYPE item = EXTENSIBLE SELECT; END_TYPE;
        ENTITY note; about : item; WHERE w : 'BASE.ITEM' IN TYPEOF(about); END_ENTITY; ENTITY unused; END_ENTITY;
        ENTITY tool; END_ENTITY; RULE skipped FOR (unused); WHERE FALSE; END_RULE;
        RULE applies FOR (note); WHERE w : SIZEOF(note) < 2; END_RULE; END_SCHEMA;
        SCHEMA s; USE FROM base (note, item, tool AS device);
        TYPE more = SELECT BASED_ON item WITH (device); END_TYPE;
        RULE names FOR (device); WHERE ['BASE.TOOL', 'S.DEVICE', 'S.MORE'] <= TYPEOF(device[1]); END_RULE; END_SCHEMA;";
    expect![[r#"
        data-rule: the file breaks `applies.w`
          `SIZEOF(note)` is 2
            `note` is [#2, #3]
        data-type: `about` of #3 is #2, of `note`, but must be of `item`
        data-unknown-entity: `s` has no entity `UNUSED`
    "#]]
    .assert_eq(&findings(schemas, "#1=DEVICE(); #2=NOTE(#1); #3=NOTE(#2); #4=UNUSED();"));
}

#[test]
fn a_join_through_recursion_stays_linear() {
    let schema = "ENTITY item; under : OPTIONAL item; size : INTEGER; END_ENTITY;
        ENTITY context; size : INTEGER; INVERSE views : SET OF view FOR context; END_ENTITY;
        ENTITY view; context : context; items : SET OF item; END_ENTITY;
        FUNCTION is_in(i : item; c : context) : BOOLEAN;
          IF SIZEOF(USEDIN(i, 'S.VIEW.ITEMS') * c.views) > 0 THEN RETURN (TRUE); END_IF;
          RETURN (EXISTS(i.under) AND is_in(i.under, c)); END_FUNCTION;
        RULE r FOR (item, context); WHERE w : SIZEOF(QUERY(i <* item |
          SIZEOF(QUERY(c <* context | is_in(i, c) AND (i.size <> c.size))) > 0)) = 0; END_RULE;";
    let group = |n| {
        let size = if n == 700 { 3 } else { 2 };
        format!(
            "#{n}1=CONTEXT(2);#{n}2=VIEW(#{n}1,(#{n}3));#{n}3=ITEM($,2);#{n}4=ITEM(#{n}3,{size});"
        )
    };
    // Two million pairs, and steps for a quarter as many.
    let found = findings(schema, &(1..=1000).map(group).collect::<String>());
    let lines: Vec<_> = found.lines().filter(|line| !line.starts_with(' ')).collect();
    assert_eq!(lines, ["data-rule: #7004 breaks `r.w`"]);
}
