use expect_test::expect;
use express_syntax::{TextRange, TextSize};

use super::*;
use crate::fixture::Fixture;

const PLANT: &str = r#"
//- base.exp library
SCHEMA base;
TYPE item = EXTENSIBLE SELECT (part); END_TYPE;
TYPE state = EXTENSIBLE ENUMERATION OF (idle); END_TYPE;
ENTITY part;
  id : STRING; -- as stamped on it
  mass : OPTIONAL REAL;
  size : NUMBER;
DERIVE
  heavy : LOGICAL := mass > 9;
END_ENTITY;
ENTITY tool; id : INTEGER; END_ENTITY;
-- In kilograms,
-- with *fluids*.
FUNCTION weight(p : part; scale : REAL) : REAL;
  RETURN (p.mass * scale);
END_FUNCTION;
END_SCHEMA;
(*"base.part.__note" Not a <<express:base.tool,tool>>. *)
(*"base.part" A **part** is made once. *)
//- middle.exp
SCHEMA middle;
USE FROM base (item, state, part AS piece, tool);
TYPE kit = SELECT (tool, piece); END_TYPE;
TYPE middle_item = SELECT BASED_ON item WITH (kit); END_TYPE;
END_SCHEMA;
//- other.exp
SCHEMA other;
USE FROM base;
TYPE other_item = SELECT BASED_ON item WITH (tool); END_TYPE;
END_SCHEMA;
//- pump/mim.exp
SCHEMA pump_mim;
USE FROM middle;
REFERENCE FROM base (weight);
TYPE pump_state = ENUMERATION BASED_ON state WITH (running); END_TYPE;
ENTITY pump SUBTYPE OF (piece);
  SELF\piece.id RENAMED code : STRING;
  SELF\piece.size : INTEGER;
  spares : SET OF piece;
  extra : kit;
  tagged : item;
DERIVE
  SELF\piece.mass : REAL := 2.0;
WHERE
  wr1 : SIZEOF(QUERY(s <* spares | weight(s, size * 2.0) > PI)) = 0;
  wr2 : EXISTS(extra.id);
END_ENTITY;
END_SCHEMA;
//- pump/arm.exp
SCHEMA pump_arm;
ENTITY Pump; serial : STRING; END_ENTITY;
END_SCHEMA;
//- pump/module.xml
<module name="pump"><mapping_table>
<ae entity="Pump"><aimelt>pump</aimelt>
<aa attribute="serial"><aimelt>piece.id</aimelt>
<refpath>pump &lt;= piece -- up
  {piece.id = 'x'} {pump.tagged -&gt; item}
  piece.id</refpath></aa></ae>
</mapping_table></module>"#;

fn plant(marked: &str) -> Fixture {
    Fixture::new(&PLANT.replacen(&marked.replace("$0", ""), marked, 1))
}

fn hover_in(fixture: &Fixture) -> Option<Page> {
    let (file, offset) = fixture.cursor();
    hover(&fixture.db, file, offset).map(|it| it.page)
}

fn markdown(marked: &str) -> String {
    hover_in(&plant(marked)).unwrap().markdown()
}

/// The plain hover at each cursor, without blank lines.
fn plain(cursors: &[&str]) -> String {
    let show = |marked: &&str| {
        let text = hover_in(&plant(marked)).map_or("nothing".to_owned(), |page| page.plain());
        format!("{marked}\n  {}\n", text.replace("\n\n", "\n").replace('\n', "\n  "))
    };
    cursors.iter().map(show).collect()
}

#[test]
fn an_imported_entity_shows_its_route_and_description() {
    expect![[r#"
        ```express
        ENTITY part;
          id : STRING; -- as stamped on it
          mass : OPTIONAL REAL;
          size : NUMBER;
        DERIVE
          heavy : LOGICAL := mass > 9;
        END_ENTITY;
        ```

        Entity of `base` (library)

        Visible in `pump_mim` as `piece` through `USE FROM middle` → `USE FROM base` with AS

        ---

        A **part** is made once.

        **NOTE** Not a `tool`."#]]
    .assert_eq(&markdown("SET OF pi$0ece"));
}

#[test]
fn inherited_attributes_are_in_exchange_file_order() {
    expect![[r#"
        ```express
        ENTITY pump SUBTYPE OF (piece);
          SELF\piece.id RENAMED code : STRING;
          SELF\piece.size : INTEGER;
          spares : SET OF piece;
          extra : kit;
          tagged : item;
        DERIVE
          SELF\piece.mass : REAL := 2.0;
        WHERE
          wr1 : SIZEOF(QUERY(s <* spares | weight(s, size * 2.0) > PI)) = 0;
          wr2 : EXISTS(extra.id);
        END_ENTITY;
        ```

        Entity of `pump_mim`

        ---

        **Attributes in exchange-file order**

        ```express
        code   : STRING      -- part.id, redeclared in pump
        mass   : REAL        -- part, derived in pump: written as *
        size   : INTEGER     -- part, redeclared in pump
        spares : SET OF part -- pump
        extra  : kit         -- pump
        tagged : item        -- pump
        ```

        **Derived and inverse attributes**

        ```express
        heavy : LOGICAL -- part
        ```"#]]
    .assert_eq(&markdown("ENTITY $0pump"));
}

#[test]
fn membership_depends_on_the_schema_that_looks() {
    let cursors = ["tagged : $0item", "TYPE $0item", "BASED_ON $0state", "-&gt; $0item"];
    expect![[r#"
        tagged : $0item
          TYPE item = EXTENSIBLE SELECT (part); END_TYPE;
          Type of base (library)
          Visible in pump_mim through USE FROM middle → USE FROM base
          Members as seen from pump_mim
          - item in base: part
          - middle_item in middle: kit
          - kit in middle: tool, part
          It has 1 extension not visible from pump_mim
        TYPE $0item
          TYPE item = EXTENSIBLE SELECT (part); END_TYPE;
          Type of base (library)
          It has 2 extensions not visible from base
        BASED_ON $0state
          TYPE state = EXTENSIBLE ENUMERATION OF (idle); END_TYPE;
          Type of base (library)
          Visible in pump_mim through USE FROM middle → USE FROM base
          Items as seen from pump_mim
          - state in base: idle
          - pump_state in pump_mim: running
        -&gt; $0item
          TYPE item = EXTENSIBLE SELECT (part); END_TYPE;
          Type of base (library)
          Visible in pump_mim through USE FROM middle → USE FROM base
          Members as seen from pump_mim
          - item in base: part
          - middle_item in middle: kit
          - kit in middle: tool, part
          It has 1 extension not visible from pump_mim
    "#]]
    .assert_eq(&plain(&cursors));
}

#[test]
fn members_variables_and_built_ins() {
    let cursors = [
        "$0id : STRING",
        "$0heavy",
        "RENAMED $0code",
        "s, $0size",
        "extra.$0id",
        "$0wr2",
        "($0running",
        "weight($0s,",
        "* $0scale",
        "$0weight(s",
        "$0SIZEOF",
        "> $0PI",
        "USE FROM $0middle",
    ];
    expect![[r#"
        $0id : STRING
          id : STRING;
          Attribute of base.part (library)
          as stamped on it
        $0heavy
          DERIVE
            heavy : LOGICAL := mass > 9;
          Attribute of base.part (library)
        RENAMED $0code
          SELF\piece.id RENAMED code : STRING;
          Attribute of pump_mim.pump, redeclaring part.id
        s, $0size
          size : NUMBER;
          Attribute of base.part (library)
          Its type here is INTEGER
        extra.$0id
          tool.id : INTEGER
          part.id : STRING
          One of these, depending on the type of the value.
        $0wr2
          WHERE
            wr2 : EXISTS(extra.id);
          Rule of pump_mim.pump
        ($0running
          pump_state.running
          Item of pump_mim.pump_state
        weight($0s,
          s : part
          QUERY variable
        * $0scale
          scale : REAL
          Parameter
        $0weight(s
          FUNCTION weight(p : part; scale : REAL) : REAL;
          Function of base (library)
          Visible in pump_mim through REFERENCE FROM base
          In kilograms, with *fluids*.
        $0SIZEOF
          FUNCTION SIZEOF(v : AGGREGATE OF GENERIC) : INTEGER
          Built-in function
          How many elements v has.
        > $0PI
          PI : REAL
          Built-in constant
          The ratio of a circle's circumference to its diameter.
        USE FROM $0middle
          SCHEMA middle;
          Schema in fixture/middle.exp
    "#]]
    .assert_eq(&plain(&cursors));
}

#[test]
fn an_expression_shows_its_type() {
    expect![[r#"
        QUE$0RY
          SET OF part
        size *$0 2.0
          REAL
        )) $0= 0
          LOGICAL
        END_$0ENTITY
          nothing
        as sta$0mped
          nothing
    "#]]
    .assert_eq(&plain(&["QUE$0RY", "size *$0 2.0", ")) $0= 0", "END_$0ENTITY", "as sta$0mped"]));
}

#[test]
fn an_arm_name_shows_its_mapping_and_an_operator_its_meaning() {
    expect![[r#"
        ENTITY $0Pump
          ENTITY Pump; serial : STRING; END_ENTITY;
          Entity of pump_arm
          Maps to pump
        attribute="$0serial
          serial : STRING;
          Attribute of pump_arm.Pump
          Maps to piece.id
          pump <= piece -- up
          {piece.id = 'x'} {pump.tagged -> item}
          piece.id
        &l$0t;= piece
          The entity on the left is a subtype of the one on the right. Before a number, it compares.
    "#]]
    .assert_eq(&plain(&["ENTITY $0Pump", "attribute=\"$0serial", "&l$0t;= piece"]));
}

#[test]
fn a_long_declaration_is_cut_and_loses_no_member() {
    let items: Vec<String> = (0..40).map(|n| format!("item{n}")).collect();
    let text = format!(
        "SCHEMA s; TYPE $0t = ENUMERATION OF ({}); END_TYPE; END_SCHEMA;",
        items.join(",\n")
    );
    let shown = hover_in(&Fixture::new(&text)).unwrap().plain();
    assert!(
        shown.contains("-- and 16 more lines") && shown.ends_with(&items.join(", ")),
        "{shown}"
    );
}

#[test]
fn asciidoc_becomes_markdown() {
    let source = "[[anchor]]\n.Title\nAn *a_b* of _some_ <<express:s.e.attr>>,\nstem:[x[1\\]] and 2 * 3.\n\n\
        * one\n  more\n* <<fig,two>>\n\nimage::a.svg[]\n[example]\n====\nNOTE: Mind.\n====\n\
        [source]\n----\nx := 1;\n----\n|===\n^.^h| A ^.^h| B\n\n| 1 | 2\n|===";
    expect![[r#"
        **Title**

        An **a_b** of *some* `attr`, `x[1]` and 2 \* 3.

        - one more
        - two

        **EXAMPLE** **NOTE** Mind.

        ```express
        x := 1;
        ```

        - A · B
        - 1 · 2"#]]
    .assert_eq(&Page::of(flatten::blocks(&express_prose::asciidoc::blocks(source))).markdown());
}

#[test]
fn a_description_file_is_shown() {
    let fixture = Fixture::new(
        "//- pump/arm.exp
        SCHEMA Pump_arm; ENTITY Pump; fl$0ow : REAL; END_ENTITY; END_SCHEMA;
        //- pump/arm_descriptions.xml
        <d><ext_description linkend='Pump_arm.Pump'>Not this.</ext_description>
        <ext_description linkend='pump_arm.pump.FLOW'>what the <b>Pump</b> moves, in m<sup>3</sup>.
        <note>See <express_ref linkend='pump:arm:Pump_arm.Pump'/>.</note></ext_description></d>",
    );
    let shown: String = hover_in(&fixture).unwrap().markdown();
    assert!(
        shown.ends_with("---\n\nwhat the **Pump** moves, in m^3.\n\n**NOTE** See `Pump`."),
        "{shown}"
    );
}

#[test]
fn text_from_a_schema_never_becomes_markup() {
    let fixture = Fixture::new(
        "SCHEMA s; ENTITY $0e; (*\n```\n# loose *) END_ENTITY; END_SCHEMA;
(*\"s.e\" # ![i](u) <b>x</b> &amp; https://example.org www.example.org

300. <<express:s.e,`>><<express:s.e,[a](b)>> **[c](d)** \\ *)",
    );
    expect![[r#"
        ````express
        ENTITY e; (*
        ```
        # loose *) END_ENTITY;
        ````

        Entity of `s`

        ---

        \# !\[i\](u) \<b\>x\</b\> \& https\://example.org www\.example.org

        300\. `` ` `` `[a](b)` **\[c\](d)** \\"#]]
    .assert_eq(&hover_in(&fixture).unwrap().markdown());
}

/// The signature, with the active parameter marked, in a rule that ends at the cursor.
fn signature(typed: &str) -> Option<String> {
    let fixture = Fixture::new(&format!(
        "SCHEMA s; ENTITY a; x : REAL; END_ENTITY;
        ENTITY b SUBTYPE OF (a); SELF\\a.x : REAL; y, z : OPTIONAL a; DERIVE w : REAL := 1; END_ENTITY;
        PROCEDURE p(VAR n : INTEGER); END_PROCEDURE;
        FUNCTION f(first : a; rest : SET OF a) : REAL; {typed}"
    ));
    let (file, offset) = fixture.cursor();
    let mut found = signature_help(&fixture.db, file, offset)?;
    if let Some((range, _)) = found.parameters.get(found.active) {
        found.label.insert(range.end, '»');
        found.label.insert(range.start, '«');
    }
    Some(found.label)
}

#[test]
fn signature_help_follows_a_half_typed_call() {
    let second = "f(first : a, «rest : SET OF a») : REAL";
    for (typed, expected) in [
        ("RETURN (f($0", Some("f(«first : a», rest : SET OF a) : REAL")),
        ("RETURN (f(a(1.0), $0\nEND_FUNCTION; END_SCHEMA;", Some(second)),
        ("RETURN (f(first, [first, $0]));", Some(second)),
        ("RETURN (f(',', (* , *) $0));", Some(second)),
        ("RETURN (f(1, 2, $0));", Some("f(first : a, rest : SET OF a) : REAL")),
        ("RETURN (f(a(1.0) || b(?, $0", Some("b(y : OPTIONAL a, «z : OPTIONAL a»)")),
        ("p($0", Some("p(«VAR n : INTEGER»)")),
        ("IF sizeof($0", Some("SIZEOF(«v : AGGREGATE OF GENERIC») : INTEGER")),
        ("RETURN (f(first, rest)$0);", None),
        ("RETURN (f$0(first, rest));", None),
        ("RETURN (unknown_function($0));", None),
        ("p(1; RETURN ($0", None),
    ] {
        assert_eq!(signature(typed).as_deref(), expected, "{typed}");
    }
}

#[test]
fn hints_name_arguments_and_type_variables_within_the_range() {
    let fixture = Fixture::new(
        "SCHEMA s; ENTITY a; x : REAL; others : LIST OF a; END_ENTITY;
        FUNCTION f(v : a; x : REAL) : REAL;
          x := f(v, 0.0);
          $0ALIAS o FOR v.others; x := f(a(1.0, QUERY(q <* o | ABS(q.x) > 0)), v.x); END_ALIAS;
          x := SIZEOF(QUERY(u <* missing | TRUE));$0
          RETURN (f(v, 0.0));
        END_FUNCTION; END_SCHEMA;",
    );
    let (file, range) = fixture.selection();
    let mut text = file.text(&fixture.db)[range].to_owned();
    for hint in hints(&fixture.db, file, range).iter().rev() {
        text.insert_str((hint.offset - range.start()).into(), &format!("‹{}›", hint.label));
    }
    expect![[r#"
        ALIAS o‹: LIST OF a› FOR v.others; x := f(‹v:›a(‹x:›1.0, ‹others:›QUERY(q‹: a› <* o | ABS(q.x) > 0)), v.x); END_ALIAS;
                  x := SIZEOF(QUERY(u <* missing | TRUE));"#]].assert_eq(&text);
}

fn coloured(fixture: &Fixture, name: &str) -> String {
    let file = fixture.file(name);
    let mut text = file.text(&fixture.db).to_owned();
    for token in tokens(&fixture.db, file, TextRange::up_to(TextSize::of(&text))).iter().rev() {
        let flags =
            [token.is_declaration, token.is_read_only, token.is_written, token.is_from_library];
        let flags: String =
            "+!=@".chars().zip(flags).filter_map(|(c, is)| is.then_some(c)).collect();
        text.insert_str(token.range.end().into(), &format!("‹{:?}{flags}›", token.kind));
    }
    text
}

#[test]
fn names_are_coloured_by_what_they_mean() {
    let fixture = Fixture::new(
        "SCHEMA s;
CONSTANT c : t := on; END_CONSTANT;
TYPE t = ENUMERATION OF (on); END_TYPE;
ENTITY e; DERIVE d : REAL := PI; WHERE wr1 : 'S.E' IN TYPEOF(missing); END_ENTITY;
FUNCTION f(p : GENERIC : g) : t; LOCAL v : t; END_LOCAL;
REPEAT i := 1 TO 2; v := c; END_REPEAT; RETURN (v); END_FUNCTION;
END_SCHEMA;",
    );
    expect![[r#"
        SCHEMA s‹Schema+›;
        CONSTANT c‹Variable+!› : t‹Enumeration› := on‹EnumerationItem›; END_CONSTANT;
        TYPE t‹Enumeration+› = ENUMERATION OF (on‹EnumerationItem+›); END_TYPE;
        ENTITY e‹Entity+›; DERIVE d‹Attribute+!› : REAL := PI‹Variable!@›; WHERE wr1‹Rule+› : 'S‹Schema›.E‹Entity›' IN TYPEOF‹Algorithm@›(missing); END_ENTITY;
        FUNCTION f‹Algorithm+›(p‹Parameter+› : GENERIC : g‹TypeLabel+›) : t‹Enumeration›; LOCAL v‹Variable+› : t‹Enumeration›; END_LOCAL;
        REPEAT i‹Variable+!› := 1 TO 2; v‹Variable=› := c‹Variable!›; END_REPEAT; RETURN (v‹Variable›); END_FUNCTION;
        END_SCHEMA;"#]].assert_eq(&coloured(&fixture, "main.exp"));
}

#[test]
fn paths_are_coloured_in_xml_and_yaml() {
    expect![[r#"
        <module name="pump"><mapping_table>
        <ae entity="Pump‹Entity›"><aimelt>pump‹Entity›</aimelt>
        <aa attribute="serial‹Attribute›"><aimelt>piece‹Entity@›.id‹Attribute@›</aimelt>
        <refpath>pump‹Entity› &lt;=‹Operator› piece‹Entity@› -- up‹Comment›
          {‹Operator›piece‹Entity@›.id‹Attribute@› =‹Operator› 'x'‹String›}‹Operator› {‹Operator›pump‹Entity›.tagged‹Attribute› -&gt;‹Operator› item‹Select@›}‹Operator›
          piece‹Entity@›.id‹Attribute@›</refpath></aa></ae>
        </mapping_table></module>"#]].assert_eq(&coloured(&Fixture::new(PLANT), "pump/module.xml"));
    let (schemas, _) = PLANT.split_once("//- pump/module.xml").unwrap();
    let yaml = "ae:\n- entity: Pump\n  aimelt: PATH\n  refpath:\n    content: |-\n      pump\n      pump.spares[i] -> piece";
    let fixture = Fixture::new(&format!("{schemas}//- pump/mapping.yaml\n{yaml}"));
    expect![[r#"
        ae:
        - entity: Pump‹Entity›
          aimelt: PATH‹Keyword›
          refpath:
            content: |-
              pump‹Entity›
              pump‹Entity›.spares‹Attribute›[i]‹Operator› ->‹Operator› piece‹Entity@›"#]]
    .assert_eq(&coloured(&fixture, "pump/mapping.yaml"));
}
