use expect_test::{Expect, expect};

use super::{prepare, rename};
use crate::fixture::Fixture;

/// Shows the lines that changed. No rename may change what the checks find.
fn check(text: &str, new: &str, expected: Expect) {
    let (before, mut after) = (Fixture::new(text), Fixture::new(text));
    let (file, offset) = after.cursor();
    after.edit(rename(&after.db, file, offset, new, &|_| false).unwrap());
    let mut changed = String::new();
    for name in before.db.files().iter().map(|&file| before.name(file)) {
        let lines = before.text(&name).lines().zip(after.text(&name).lines());
        lines
            .filter(|(old, new)| old != new)
            .for_each(|(_, new)| changed += &format!("{name}: {}\n", new.trim()));
    }
    expected.assert_eq(&changed);
    assert_eq!(before.findings(), after.findings());
}

fn outcome(text: &str, new: &str) -> String {
    let fixture = Fixture::new(text);
    let (file, offset) = fixture.cursor();
    let edits = rename(&fixture.db, file, offset, new, &|_| false);
    edits.map_or_else(|refusal| refusal.replace("fixture/", ""), |it| format!("{} edits", it.len()))
}

const MODULE: &str = r#"
    //- parts.exp
    SCHEMA parts;
    ENTITY part;
      id : STRING;
      owner : part;
    END_ENTITY;
    END_SCHEMA;
    (*"parts.part.owner" Another <<express:parts.part,part>>, or <<express:parts.part,a part>>. *)
    //- pump/arm.exp
    SCHEMA pump_arm;
    ENTITY Part;
      owner : Part;
    END_ENTITY;
    END_SCHEMA;
    //- pump/mim.exp
    SCHEMA pump_mim;
    USE FROM parts (part);
    ENTITY pump SUBTYPE OF (part);
      SELF\part.owner : pump;
    INVERSE
      owned : SET OF part FOR owner;
    WHERE
      WR1: 'PARTS.PART' IN TYPEOF(SELF\part.owner);
      WR2: SIZEOF(USEDIN(SELF, 'PARTS.PA' + 'RT.OWNER')) > 0;
      WR3: owner.id <> 'part';
    END_ENTITY;
    END_SCHEMA;
    //- pump/module.xml
    <module name="pump"><mapping_table>
    <ae entity="Part">
      <aimelt>part</aimelt>
      <aa attribute="owner" assertion_to="Part">
        <aimelt>PATH</aimelt>
        <refpath>part.owner -&gt; part</refpath>
      </aa>
    </ae>
    </mapping_table></module>
"#;

fn module(marked: &str) -> String {
    assert!(MODULE.contains(&marked.replace("$0", "")));
    MODULE.replacen(&marked.replace("$0", ""), marked, 1)
}

#[test]
fn an_entity_is_renamed_in_code_strings_remarks_and_mappings() {
    check(
        &module("ENTITY pa$0rt;"),
        "Component",
        expect![[r#"
        parts.exp: ENTITY Component;
        parts.exp: owner : Component;
        parts.exp: (*"parts.Component.owner" Another <<express:parts.Component,Component>>, or <<express:parts.Component,a part>>. *)
        pump/mim.exp: USE FROM parts (Component);
        pump/mim.exp: ENTITY pump SUBTYPE OF (Component);
        pump/mim.exp: SELF\Component.owner : pump;
        pump/mim.exp: owned : SET OF Component FOR owner;
        pump/mim.exp: WR1: 'PARTS.COMPONENT' IN TYPEOF(SELF\Component.owner);
        pump/mim.exp: WR2: SIZEOF(USEDIN(SELF, 'PARTS.CO' + 'MPONENT.OWNER')) > 0;
        pump/module.xml: <aimelt>Component</aimelt>
        pump/module.xml: <refpath>Component.owner -&gt; Component</refpath>
    "#]],
    );
}

#[test]
fn any_use_starts_the_same_rename() {
    let expected = outcome(&module("ENTITY pa$0rt;"), "piece");
    for marked in
        ["(part$0);", "'PARTS.P$0ART'", "'R$0T.OWNER", "express:parts.$0part", "&gt; pa$0rt"]
    {
        assert_eq!(outcome(&module(marked), "piece"), expected, "{marked}");
    }
}

#[test]
fn the_arm_stays_apart_from_the_mim() {
    check(
        &module("entity=\"Pa$0rt\""),
        "Piece",
        expect![[r#"
        pump/arm.exp: ENTITY Piece;
        pump/arm.exp: owner : Piece;
        pump/module.xml: <ae entity="Piece">
        pump/module.xml: <aa attribute="owner" assertion_to="Piece">
    "#]],
    );
}

#[test]
fn an_attribute_is_renamed_with_its_redeclarations() {
    check(
        &module("WR3: ow$0ner"),
        "keeper",
        expect![[r#"
        parts.exp: keeper : part;
        parts.exp: (*"parts.part.keeper" Another <<express:parts.part,part>>, or <<express:parts.part,a part>>. *)
        pump/mim.exp: SELF\part.keeper : pump;
        pump/mim.exp: owned : SET OF part FOR keeper;
        pump/mim.exp: WR1: 'PARTS.PART' IN TYPEOF(SELF\part.keeper);
        pump/mim.exp: WR2: SIZEOF(USEDIN(SELF, 'PARTS.PA' + 'RT.KEEPER')) > 0;
        pump/mim.exp: WR3: keeper.id <> 'part';
        pump/module.xml: <refpath>part.keeper -&gt; part</refpath>
    "#]],
    );
}

#[test]
fn a_schema_is_renamed_in_interfaces_strings_and_tags() {
    check(
        &module("SCHEMA par$0ts"),
        "stock",
        expect![[r#"
        parts.exp: SCHEMA stock;
        parts.exp: (*"stock.part.owner" Another <<express:stock.part,part>>, or <<express:stock.part,a part>>. *)
        pump/mim.exp: USE FROM stock (part);
        pump/mim.exp: WR1: 'STOCK.PART' IN TYPEOF(SELF\part.owner);
        pump/mim.exp: WR2: SIZEOF(USEDIN(SELF, 'STOCK.PA' + 'RT.OWNER')) > 0;
    "#]],
    );
}

#[test]
fn a_divided_name_survives_a_shorter_one() {
    let mut fixture = Fixture::new(&module("ENTITY pa$0rt;"));
    let (file, offset) = fixture.cursor();
    fixture.edit(rename(&fixture.db, file, offset, "pq", &|_| false).unwrap());
    assert!(fixture.text("pump/mim.exp").contains("'PARTS.P' + 'Q.OWNER'"));
}

const ALIASED: &str = "
    SCHEMA a; ENTITY part; END_ENTITY; END_SCHEMA;
    SCHEMA b; USE FROM a (part AS piece);
      ENTITY box; item : piece; END_ENTITY; END_SCHEMA;
    SCHEMA c; USE FROM b (piece);
      ENTITY bin; item : piece; WHERE WR1: 'B.PIECE' IN TYPEOF(item); END_ENTITY; END_SCHEMA;
    SCHEMA d; USE FROM a (part AS piece);
      ENTITY sack; item : piece; END_ENTITY; END_SCHEMA;
";

#[test]
fn an_item_and_the_name_that_as_gives_it_are_renamed_apart() {
    check(
        &ALIASED.replacen("part;", "$0part;", 1),
        "unit",
        expect![[r#"
        main.exp: SCHEMA a; ENTITY unit; END_ENTITY; END_SCHEMA;
        main.exp: SCHEMA b; USE FROM a (unit AS piece);
        main.exp: SCHEMA d; USE FROM a (unit AS piece);
    "#]],
    );
    check(
        &ALIASED.replacen("bin; item : ", "bin; item : $0", 1),
        "unit",
        expect![[r#"
        main.exp: SCHEMA b; USE FROM a (part AS unit);
        main.exp: ENTITY box; item : unit; END_ENTITY; END_SCHEMA;
        main.exp: SCHEMA c; USE FROM b (unit);
        main.exp: ENTITY bin; item : unit; WHERE WR1: 'B.UNIT' IN TYPEOF(item); END_ENTITY; END_SCHEMA;
    "#]],
    );
}

#[test]
fn variables_and_enumeration_items_keep_to_their_scope() {
    let text = "
        SCHEMA s;
        TYPE side = ENUMERATION OF (left, right); END_TYPE;
        FUNCTION f(x : SET OF side) : LOGICAL;
          IF side.left IN x THEN RETURN (FALSE); END_IF;
          RETURN (SIZEOF(QUERY(x <* x | x = left)) = 0);
        END_FUNCTION;
        END_SCHEMA;";
    check(
        &text.replace("f(x", "f($0x"),
        "sides",
        expect![[r#"
        main.exp: FUNCTION f(sides : SET OF side) : LOGICAL;
        main.exp: IF side.left IN sides THEN RETURN (FALSE); END_IF;
        main.exp: RETURN (SIZEOF(QUERY(x <* sides | x = left)) = 0);
    "#]],
    );
    check(
        &text.replace("(left", "($0left"),
        "port",
        expect![[r#"
        main.exp: TYPE side = ENUMERATION OF (port, right); END_TYPE;
        main.exp: IF side.port IN x THEN RETURN (FALSE); END_IF;
        main.exp: RETURN (SIZEOF(QUERY(x <* x | x = port)) = 0);
    "#]],
    );
}

#[test]
fn the_new_name_must_be_a_name() {
    let text = module("ENTITY pa$0rt;");
    assert_eq!(outcome(&text, "Select"), "`Select` is a reserved word.");
    assert_eq!(outcome(&text, "length"), "`length` is a reserved word.");
    for new in ["", "2nd", "_a", "a b", "é", "a;"] {
        assert!(outcome(&text, new).contains("is not a name"), "{new}");
    }
    assert_eq!(outcome(&text, "part"), "0 edits");
    assert!(outcome(&text, "Part").ends_with(" edits"));
}

#[test]
fn a_library_is_never_edited() {
    let declared = module("USE FROM parts ($0part").replace("parts.exp", "parts.exp library");
    let refusal = "`part` is declared in a library, which is never edited (parts.exp:2).";
    assert_eq!(outcome(&declared, "piece"), refusal);
    let used = module("ENTITY $0part").replace("mim.exp", "mim.exp library");
    let refusal = "`part` is used in a library, which is never edited (pump/mim.exp:2).";
    assert_eq!(outcome(&used, "piece"), refusal);
}

#[test]
fn preparing_finds_the_name_or_says_why_not() {
    let prepared = |marked: &str| {
        let fixture = Fixture::new(&module(marked));
        let (file, offset) = fixture.cursor();
        let found = prepare(&fixture.db, file, offset, &|_| false);
        found.map(|it| it.map(|(range, name)| format!("{} {name}", &file.text(&fixture.db)[range])))
    };
    assert_eq!(prepared("'PARTS.PA$0RT'"), Ok(Some("PART part".into())));
    assert_eq!(prepared("INV$0ERSE"), Ok(None));
    assert_eq!(prepared("TYPE$0OF"), Err("`TYPEOF` is part of EXPRESS.".into()));
}

const SCOPES: &str = "SCHEMA a;
    CONSTANT limit : REAL := 1.0; END_CONSTANT;
    TYPE side = EXTENSIBLE ENUMERATION OF (left, right); END_TYPE;
    TYPE grade = ENUMERATION OF (high, low); END_TYPE;
    ENTITY part; mass : REAL; hand : side;
    WHERE heavy: mass > limit; handed: hand = left; END_ENTITY;
    ENTITY person; age : REAL; END_ENTITY;
    TYPE either = SELECT (part, person); END_TYPE;
    FUNCTION f(parts : SET OF either; least : REAL) : LOGICAL; LOCAL spare : REAL; END_LOCAL;
      RETURN (SIZEOF(QUERY(p <* parts | p.age > least + limit)) = 0); END_FUNCTION;
    END_SCHEMA;
    SCHEMA b; USE FROM a (part, side, person AS human);
    TYPE more = ENUMERATION BASED_ON side WITH (middle); END_TYPE;
    ENTITY pump SUBTYPE OF (part); flow : REAL; END_ENTITY;
    END_SCHEMA;";

/// Each case is `old new`, where `old` is renamed at its first place in `SCOPES`.
fn outcomes(cases: &[&str]) -> String {
    let line = |case: &&str| {
        let (old, new) = case.split_once(' ').unwrap();
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let mut places = SCOPES.match_indices(old).map(|(at, _)| SCOPES.split_at(at));
        let (before, after) = places
            .find(|(before, after)| {
                !before.ends_with(is_word) && !after[old.len()..].starts_with(is_word)
            })
            .unwrap();
        format!("{case}: {}\n", outcome(&format!("{before}$0{after}"), new))
    };
    cases.iter().map(line).collect()
}

#[test]
fn a_name_is_declared_once_in_a_scope() {
    let cases = [
        "a b",
        "part side",
        "part pump",
        "part human",
        "human pump",
        "mass hand",
        "mass flow",
        "flow mass",
        "mass heavy",
        "heavy handed",
        "left right",
        "left middle",
        "least spare",
    ];
    expect![[r#"
        a b: `b` would clash with the schema `b` (main.exp:12).
        part side: `side` would clash in `a` with the type `side` (main.exp:3).
        part pump: `pump` would clash in `b` with the entity `pump` (main.exp:14).
        part human: `human` would clash in `b` with the interfaced name `human` (main.exp:12).
        human pump: `pump` would clash in `b` with the entity `pump` (main.exp:14).
        mass hand: `hand` would clash in `part` with the attribute `part.hand` (main.exp:5).
        mass flow: `flow` would clash in `pump` with the attribute `pump.flow` (main.exp:14).
        flow mass: `mass` would clash in `pump` with the attribute `part.mass` (main.exp:5).
        mass heavy: `heavy` would clash in `part` with the label `heavy` (main.exp:6).
        heavy handed: `handed` would clash in `part` with the label `handed` (main.exp:6).
        left right: `right` would clash in `side` with the enumeration item `side.right` (main.exp:3).
        left middle: `middle` would clash in `more` with the enumeration item `more.middle` (main.exp:13).
        least spare: `spare` would clash in `f` with the local name `spare` (main.exp:9).
    "#]].assert_eq(&outcomes(&cases));
}

#[test]
fn no_use_may_change_its_meaning() {
    let cases = [
        "limit mass",
        "limit least",
        "limit p",
        "limit left",
        "mass limit",
        "least p",
        "p least",
        "spare limit",
        "left high",
        "high left",
        "left limit",
        "age mass",
        "mass age",
    ];
    expect![[r#"
        limit mass: At main.exp:6, `mass` would mean the attribute `part.mass`.
        limit least: At main.exp:10, `least` would mean the local name `least`.
        limit p: At main.exp:10, `p` would mean the local name `p`.
        limit left: At main.exp:6, `left` would no longer mean the enumeration item `side.left`.
        mass limit: At main.exp:6, `limit` would no longer mean the constant `limit`.
        least p: At main.exp:10, `p` would mean the local name `p`.
        p least: At main.exp:10, `least` would no longer mean the local name `least`.
        spare limit: At main.exp:10, `limit` would no longer mean the constant `limit`.
        left high: At main.exp:6, `high` would mean the enumeration item `grade.high`.
        high left: At main.exp:6, `left` would no longer mean the enumeration item `side.left`.
        left limit: At main.exp:6, `limit` would mean the constant `limit`.
        age mass: At main.exp:10, `.age` could then also mean the attribute `part.mass`. Name the entity there first, as in `x\entity.age`.
        mass age: At main.exp:10, `.age` could then also mean this attribute. Name the entity there first, as in `x\entity.age`.
    "#]].assert_eq(&outcomes(&cases));
}

#[test]
fn names_that_never_meet_do_not_clash() {
    let cases = ["person pump", "hand side", "flow age", "p spare", "human person", "low middle"];
    expect![[r#"
        person pump: 3 edits
        hand side: 2 edits
        flow age: 1 edits
        p spare: 2 edits
        human person: 1 edits
        low middle: 1 edits
    "#]]
    .assert_eq(&outcomes(&cases));
}

#[test]
fn a_use_that_two_attributes_share_is_refused() {
    let text = "SCHEMA s;
        ENTITY a; name : STRING; END_ENTITY; ENTITY b; name : STRING; END_ENTITY;
        TYPE either = SELECT (a, b); END_TYPE;
        ENTITY c; x : either; WHERE WR1: x.name <> ''; END_ENTITY; END_SCHEMA;";
    expect![[r#"At main.exp:4, `.name` may also be the attribute `b.name`. Name the entity there first, as in `x\entity.name`."#]].assert_eq(&outcome(&text.replacen("name", "$0name", 1), "title"));
    expect!["This may be the attribute `a.name` or the attribute `b.name`: rename it where it is declared."].assert_eq(&outcome(&text.replace("x.name", "x.$0name"), "title"));
}

#[test]
fn a_use_that_cannot_be_understood_is_not_left_behind() {
    let text = "SCHEMA s;
        ENTITY a; name : STRING; END_ENTITY; ENTITY b; name : STRING; END_ENTITY;
        FUNCTION f(x : GENERIC) : STRING; RETURN (x.name); END_FUNCTION;
        ENTITY c; x : REAL REAL a; END_ENTITY; END_SCHEMA;";
    expect![[r#"At main.exp:3, `.name` may be this attribute, but its entity is not known. Name the entity there first, as in `x\entity.name`."#]].assert_eq(&outcome(&text.replacen("name", "$0name", 1), "title"));
    expect!["At main.exp:4, a syntax error hides what `a` means. Mend it first."]
        .assert_eq(&outcome(&text.replacen("a;", "$0a;", 1), "z"));
}

#[test]
fn type_labels_clash_only_with_each_other() {
    let text = "SCHEMA s; FUNCTION f(x : GENERIC : $0t; y : GENERIC : u) : GENERIC : t;
        RETURN (x); END_FUNCTION; END_SCHEMA;";
    assert_eq!(outcome(text, "x"), "2 edits");
    assert_eq!(outcome(text, "u"), "`u` would clash with the local name `u` (main.exp:1).");
}

#[test]
fn a_mapping_that_would_break_or_is_broken_stops_it() {
    let module = |mapping: &str| {
        format!(
            "//- r.exp
            SCHEMA r; ENTITY asset; END_ENTITY; ENTITY machine SUBTYPE OF (asset); END_ENTITY; END_SCHEMA;
            //- m/arm.exp
            SCHEMA m_arm; ENTITY Unit; END_ENTITY; END_SCHEMA;
            //- m/mim.exp
            SCHEMA m_mim; USE FROM r (machine); ENTITY $0pump SUBTYPE OF (machine); END_ENTITY; END_SCHEMA;
            //- m/module.xml
            <module><mapping_table><ae entity='Unit'>{mapping}</ae></mapping_table></module>"
        )
    };
    let whole = module("<aimelt>pump</aimelt><refpath>pump &lt;= asset</refpath>");
    assert_eq!(
        outcome(&whole, "asset"),
        "At m/module.xml:1, `asset` would clash with the entity `asset`."
    );
    assert_eq!(outcome(&whole.replace("</aimelt>", ""), "fan"), "3 edits");
    assert_eq!(
        outcome(&whole.replace("<refpath>", "<refpath "), "fan"),
        "At m/module.xml:1, a syntax error hides what `pump` means. Mend it first."
    );
}
