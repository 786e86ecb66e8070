use expect_test::{Expect, expect};
use proptest::prelude::*;

use super::{Options, apply, edits, formatted};
use crate::express::{Kind, Parse};
use crate::{TextRange, TextSize};

/// Uses every construct of the grammar.
const EVERYTHING: &str = "schema s '{ 1 }'; use from a; reference from b (c as d, e);
constant k : integer := -1; m : list [1:?] of real := [1.0 : 2, pi]; end_constant;
type t = extensible generic_entity select based_on u with (a, b); end_type;
type n = enumeration of (up, down); where wr1 : self <> up; end_type;
entity e abstract supertype of (oneof (f, g and h) andor (i and j)) subtype of (p, q);
a, b : optional array [1 : 3] of unique string (8) fixed; self\\p.x renamed y : t;
derive d : real := a[1 : 2] ** 2 + sizeof (b); inverse i : set [0 : 1] of f for f.owner;
unique ur1 : a, self\\p.x; where wr1 : {0 <= d < 1} and not exists (self\\p.x.y);
sizeof (query (z <* usedin (self, 'S.' + 'F.OWNER') | (z :<>: self) or (z.a in ['x', 'y']))) = 0;
end_entity;
subtype_constraint c for e; abstract supertype; total_over (f, g); oneof (f, g);
end_subtype_constraint;
function f (a, b : aggregate : x of generic : y; c : e) : generic : y;
procedure p (var v : integer); ; end_procedure; local i : integer := 0; end_local;
if a = b then p (i); else begin escape; skip; end; end_if;
repeat i := 1 to 9 by 2 while true until false; alias v for c.a[1]; v := e () || f (1);
end_alias; end_repeat;
case i of 1, 2 : return (?); 3 : if true then return; end_if; otherwise : insert (a, b, 0);
end_case; end_function; rule r for (e, f); where true; end_rule; end_schema;";

/// Tokens and remarks, with reserved words in one case.
fn content(text: &str) -> Vec<String> {
    let parse = Parse::new(text);
    let tokens = parse.root().tokens().filter(|token| token.kind() != Kind::Whitespace);
    let fold = |text: &str| match crate::express::is_reserved(text) {
        true => text.to_ascii_uppercase(),
        false => text.to_owned(),
    };
    tokens.map(|token| fold(token.text())).collect()
}

#[track_caller]
fn stable(text: &str, options: Options) -> String {
    let format = |text: &str| {
        formatted(text, &Parse::new(text), options).unwrap_or_else(|e| panic!("{e:?} in\n{text}"))
    };
    let once = format(text);
    assert_eq!(content(&once), content(text));
    let twice = format(&once);
    assert!(once == twice, "from\n{text}\nfirst\n{once}\nsecond\n{twice}");
    once
}

/// Formats declarations within a schema, and shows them without it.
#[track_caller]
fn check(declarations: &str, expected: Expect) {
    let result = stable(&format!("SCHEMA s;\n{declarations}\nEND_SCHEMA;"), Options::default());
    let inner = result.strip_prefix("SCHEMA s;\n\n").unwrap().strip_suffix("\nEND_SCHEMA;\n");
    expected.assert_eq(inner.unwrap());
}

#[test]
fn every_construct() {
    expect![[r#"
        SCHEMA s '{ 1 }';

        USE FROM a;

        REFERENCE FROM b
          (c AS d,
           e);

        CONSTANT
          k : INTEGER := -1;
          m : LIST[1:?] OF REAL := [1.0:2, PI];
        END_CONSTANT;

        TYPE t = EXTENSIBLE GENERIC_ENTITY SELECT BASED_ON u WITH
          (a,
           b);
        END_TYPE;

        TYPE n = ENUMERATION OF
          (up,
           down);
        WHERE
          wr1: SELF <> up;
        END_TYPE;

        ENTITY e
          ABSTRACT SUPERTYPE OF (ONEOF (f,
                                        g AND h) ANDOR
                                 (i AND j))
          SUBTYPE OF (p, q);
          a, b : OPTIONAL ARRAY[1:3] OF UNIQUE STRING(8) FIXED;
          SELF\p.x RENAMED y : t;
        DERIVE
          d : REAL := a[1:2] ** 2 + SIZEOF(b);
        INVERSE
          i : SET[0:1] OF f FOR f.owner;
        UNIQUE
          ur1: a, SELF\p.x;
        WHERE
          wr1: {0 <= d < 1} AND NOT EXISTS(SELF\p.x.y);
          SIZEOF(QUERY(z <* USEDIN(SELF, 'S.' + 'F.OWNER') |
            (z :<>: SELF) OR (z.a IN ['x', 'y']))) = 0;
        END_ENTITY;

        SUBTYPE_CONSTRAINT c FOR e;
          ABSTRACT SUPERTYPE;
          TOTAL_OVER (f, g);
          ONEOF (f,
                 g);
        END_SUBTYPE_CONSTRAINT;

        FUNCTION f(a, b : AGGREGATE:x OF GENERIC:y; c : e) : GENERIC:y;
          PROCEDURE p(VAR v : INTEGER);
            ;
          END_PROCEDURE;
          LOCAL
            i : INTEGER := 0;
          END_LOCAL;
          IF a = b THEN
            p(i);
          ELSE
            BEGIN
              ESCAPE;
              SKIP;
            END;
          END_IF;
          REPEAT i := 1 TO 9 BY 2 WHILE TRUE UNTIL FALSE;
            ALIAS v FOR c.a[1];
              v := e() || f(1);
            END_ALIAS;
          END_REPEAT;
          CASE i OF
            1, 2 : RETURN (?);
            3 :
              IF TRUE THEN
                RETURN;
              END_IF;
            OTHERWISE : INSERT(a, b, 0);
          END_CASE;
        END_FUNCTION;

        RULE r FOR (e, f);
        WHERE
          TRUE;
        END_RULE;

        END_SCHEMA;
    "#]]
    .assert_eq(&stable(EVERYTHING, Options::default()));
}

#[test]
fn long_headers_and_members_wrap() {
    check(
        "TYPE pump_station_classification_item = EXTENSIBLE GENERIC_ENTITY SELECT BASED_ON classification_item WITH (pump); END_TYPE;
        ENTITY pump SUPERTYPE OF (ONEOF (centrifugal_pump_with_a_magnetically_coupled_impeller_shaft, gear_pump))
        SUBTYPE OF (rotating_equipment_occurrence, pressure_containing_equipment_occurrence);
        SELF\\rotating_equipment_occurrence.driver RENAMED motor : OPTIONAL electric_motor_occurrence;
        DERIVE rated_hydraulic_power : power_measure := rated_flow * rated_head * fluid.density * gravity;
        END_ENTITY;
        FUNCTION pumps_in_series (first_pump : pump; other_pumps : SET OF pump; limit : INTEGER) : BOOLEAN;
        RETURN (TRUE); END_FUNCTION;",
        expect![[r#"
            TYPE pump_station_classification_item = EXTENSIBLE GENERIC_ENTITY SELECT
              BASED_ON classification_item WITH
              (pump);
            END_TYPE;

            ENTITY pump
              SUPERTYPE OF
                (ONEOF (centrifugal_pump_with_a_magnetically_coupled_impeller_shaft,
                        gear_pump))
              SUBTYPE OF (rotating_equipment_occurrence,
                          pressure_containing_equipment_occurrence);
              SELF\rotating_equipment_occurrence.driver RENAMED motor :
                OPTIONAL electric_motor_occurrence;
            DERIVE
              rated_hydraulic_power : power_measure :=
                rated_flow * rated_head * fluid.density * gravity;
            END_ENTITY;

            FUNCTION pumps_in_series
              (first_pump : pump;
               other_pumps : SET OF pump;
               limit : INTEGER) : BOOLEAN;
              RETURN (TRUE);
            END_FUNCTION;
        "#]],
    );
}

#[test]
fn long_rules_show_their_structure() {
    check(
        "ENTITY pump; WHERE
        WR1: SIZEOF(QUERY(c <* USEDIN(SELF, 'PUMP_STATION_ARM.PIPE_CONNECTION_RELATIONSHIP.RELATED') | ('PUMP_STATION_ARM.SUCTION_LINE' IN TYPEOF(c.relating)) AND NOT (SIZEOF(QUERY(v <* c.relating.fittings | 'PUMP_STATION_ARM.FOOT_VALVE' IN TYPEOF(v))) = 1))) = 0;
        WR2: SIZEOF(QUERY(a <* QUERY(b <* SELF\\equipment.nozzles | 'PUMP_STATION_ARM.FLANGED_NOZZLE' IN TYPEOF(b)) | a.rating IN ['PN 6', 'PN 10', 'PN 16', 'PN 25', 'PN 40', 'PN 63', 'PN 100', 'PN 160'])) > 0;
        WR3: SELF\\equipment.installed_position.containing_station\\facility.operator\\organization.name <> 'unknown';
        driver_matches_duty: NOT EXISTS(driver) OR (driver.rated_power >= duty.hydraulic_power / duty.efficiency);
        END_ENTITY;
        FUNCTION f(p : pump) : LOGICAL;
        IF EXISTS(p.driver.rated_power) AND (p.driver.rated_power > p.duty.hydraulic_power) THEN
        suitable_candidates := QUERY(c <* p.alternatives | c.duty.efficiency > p.duty.efficiency);
        END_IF; RETURN (TRUE); END_FUNCTION;",
        expect![[r#"
            ENTITY pump;
            WHERE
              WR1: SIZEOF(QUERY(c <* USEDIN(SELF,
                       'PUMP_STATION_ARM.PIPE_CONNECTION_RELATIONSHIP.RELATED') |
                     ('PUMP_STATION_ARM.SUCTION_LINE' IN TYPEOF(c.relating)) AND
                     NOT (SIZEOF(QUERY(v <* c.relating.fittings |
                       'PUMP_STATION_ARM.FOOT_VALVE' IN TYPEOF(v))) = 1))) = 0;
              WR2: SIZEOF(QUERY(a <* QUERY(b <* SELF\equipment.nozzles |
                       'PUMP_STATION_ARM.FLANGED_NOZZLE' IN TYPEOF(b)) |
                     a.rating IN
                     ['PN 6', 'PN 10', 'PN 16', 'PN 25', 'PN 40', 'PN 63', 'PN 100',
                      'PN 160'])) > 0;
              WR3: SELF\equipment.installed_position.containing_station\facility.operator
                     \organization.name <> 'unknown';
              driver_matches_duty:
                NOT EXISTS(driver) OR
                (driver.rated_power >= duty.hydraulic_power / duty.efficiency);
            END_ENTITY;

            FUNCTION f(p : pump) : LOGICAL;
              IF EXISTS(p.driver.rated_power) AND
                 (p.driver.rated_power > p.duty.hydraulic_power)
              THEN
                suitable_candidates :=
                  QUERY(c <* p.alternatives | c.duty.efficiency > p.duty.efficiency);
              END_IF;
              RETURN (TRUE);
            END_FUNCTION;
        "#]],
    );
}

#[test]
fn remarks_stay_with_what_they_describe() {
    check(
        "USE FROM a -- part 41
(x, -- first
 (* second *) y); -- done
-- About e.
ENTITY e; a : REAL; (* of a *) b : REAL; -- of b,
                                         -- continued


    -- Of c.
    c : REAL;
      -- d : REAL;
    WHERE
  (* Kept
     aligned. *)
WR1: (a > 0) -- why
AND (b > 0);
--IP1: informal
END_ENTITY; -- e",
        expect![[r#"
            USE FROM a    -- part 41
              (x,    -- first
               (* second *) y);    -- done

            -- About e.
            ENTITY e;
              a : REAL;  (* of a *)
              b : REAL;  -- of b,
                         -- continued

              -- Of c.
              c : REAL;
              -- d : REAL;
            WHERE
              (* Kept
                 aligned. *)
              WR1: (a > 0)  -- why
                   AND (b > 0);
              --IP1: informal
            END_ENTITY;  -- e
        "#]],
    );
}

#[test]
fn a_suppression_keeps_what_it_covers() {
    check(
        "USE FROM a (x,y); -- express-lsp: ignore unused-import
        -- express-lsp: ignore some-code
        ENTITY e SUBTYPE OF (f); a:REAL;
        b:REAL; WHERE
        WR1: (aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa > 0) AND (bbbbbbbbbbbbbbbbbbbbbbbbbbbbbb > 0); -- express-lsp: ignore x
        END_ENTITY;",
        expect![[r#"
            USE FROM a (x, y);    -- express-lsp: ignore unused-import

            -- express-lsp: ignore some-code
            ENTITY e SUBTYPE OF (f); a : REAL;
              b : REAL;
            WHERE
              WR1: (aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa > 0) AND
                   (bbbbbbbbbbbbbbbbbbbbbbbbbbbbbb > 0);  -- express-lsp: ignore x
            END_ENTITY;
        "#]],
    );
}

#[test]
fn options_set_indent_and_width() {
    let text =
        "SCHEMA s; ENTITY e; WHERE WR1: (first > 0) AND (second > 0); END_ENTITY; END_SCHEMA;";
    expect![[r#"
        SCHEMA s;

        ENTITY e;
        WHERE
            WR1: (first > 0) AND
                 (second > 0);
        END_ENTITY;

        END_SCHEMA;
    "#]]
    .assert_eq(&stable(text, Options { indent: 4, width: 30 }));
}

#[test]
fn line_ends_and_the_edges_of_a_file_are_kept() {
    let format = |text: &str| stable(text, Options::default());
    assert_eq!(format("schema s;\r\nend_schema;"), "SCHEMA s;\r\n\r\nEND_SCHEMA;\r\n");
    assert_eq!(format("schema s;\rend_schema;"), "SCHEMA s;\r\rEND_SCHEMA;\r");
    assert_eq!(
        format("-- a\r\n-- b\nschema s;\r\nend_schema;"),
        "-- a\r\n-- b\nSCHEMA s;\r\n\r\nEND_SCHEMA;\r\n"
    );
    assert_eq!(
        format("\u{feff} \n schema s;end_schema; \u{1a}"),
        "\u{feff}SCHEMA s;\n\nEND_SCHEMA;\n\u{1a}"
    );
    assert_eq!(
        format(" Prose *)\nschema s;end_schema;\n(* more (* prose *)"),
        " Prose *)\nSCHEMA s;\n\nEND_SCHEMA;\n(* more (* prose *)"
    );
    assert_eq!(format(""), "");
    assert_eq!(format("\n -- alone"), "-- alone\n");
}

#[test]
fn a_syntax_error_refuses_the_text() {
    let text = "schema s; entity e end_entity; end_schema;";
    let parse = Parse::new(text);
    assert_eq!(edits(text, &parse, Options::default(), None), Err(&parse.errors()[0]));
}

/// Formats what stands between the two `$`.
fn selection(marked: &str) -> String {
    let (start, end) = (marked.find('$').unwrap(), marked.rfind('$').unwrap() - 1);
    let range = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
    let text = marked.replace('$', "");
    apply(&text, &edits(&text, &Parse::new(&text), Options::default(), Some(range)).unwrap())
}

#[test]
fn a_selection_formats_the_members_that_it_touches() {
    let around = |part: &str| {
        format!("schema s;entity e;\r\n a:real;\r\n{part}\r\n c:real;end_entity;end_schema;")
    };
    assert_eq!(selection(&around("b:set\r\n of $re$al; ")), around("  b : SET OF REAL;"));
    assert_eq!(selection(&around("$b:real;\r\n$ d:real;")), around("  b : REAL;\r\n d:real;"));
    assert_eq!(selection(&around("b$$:real;d:real;")), around("  b : REAL;\r\n  d : REAL;"));
    assert_eq!(selection(&format!("${EVERYTHING}$")), stable(EVERYTHING, Options::default()));
}

const REMARKS: [&str; 12] = [
    " (* a *) ",
    "(* a *)(* b *)",
    " (* a *)\n",
    "\n(* a *) ",
    "\n\n   (* a *)\n\n",
    " (* a\n b *) ",
    "\n (* a\n b *) (* c *) ",
    " -- a\n",
    "\n  -- a\n-- b\n",
    " -- express-lsp: ignore a\n",
    "\n-- express-lsp: ignore a\n",
    " (* express-lsp: ignore a *) ",
];

fn words() -> Vec<String> {
    let parse = Parse::new(EVERYTHING);
    parse.root().tokens().filter(|it| !it.kind().is_trivia()).map(|it| it.text().into()).collect()
}

#[test]
fn a_remark_may_stand_between_any_two_tokens() {
    let words = words();
    for remark in REMARKS {
        // Remarks this far apart hardly meet, so each run tries several places at once.
        for offset in 0..23 {
            let gap = |index: usize| if index % 23 == offset { remark } else { " " };
            let text: String =
                words.iter().enumerate().flat_map(|(at, word)| [gap(at), word]).collect();
            stable(&text, Options { indent: 2, width: 40 });
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_mix_of_remarks_and_line_ends_is_stable(
        gaps in proptest::collection::vec(0..90_usize, words().len() + 1),
        indent in 1..6_usize,
        width in 20..100_usize,
    ) {
        let spaces = [" ", " ", " ", "\n", "\r\n\r\n\t"];
        let gap = |at: usize| *REMARKS.get(gaps[at]).unwrap_or(&spaces[gaps[at] % spaces.len()]);
        let words = words();
        let text: String = words.iter().enumerate().flat_map(|(at, word)| [gap(at), word]).collect();
        stable(&(text + gap(words.len())), Options { indent, width });
    }
}

#[test]
fn the_deepest_and_longest_input_stays_small() {
    let nest =
        |open: &str, close: &str, depth| format!("{}a{}", open.repeat(depth), close.repeat(depth));
    let values = [
        nest("(", ")", 190),
        nest("a = b + c * d ** f(", ").g", 190),
        nest("QUERY(x <* y | ", ")", 190),
        nest("a[", "]", 190),
        nest("a + ", "", 1990),
        nest("", ".b", 1990),
        format!("[{}]", nest("a, ", "", 20_000)),
        format!("(* {} *) {}", "x".repeat(20_000), nest("a OR ", "", 1000)),
    ];
    let statements = values.iter().map(|value| format!("x := {value};"));
    for body in statements.chain([nest("IF a THEN ", "; END_IF", 190) + ";"]) {
        let text = format!("SCHEMA s; PROCEDURE p; {body} END_PROCEDURE; END_SCHEMA;");
        let result = stable(&text, Options::default());
        assert!(result.lines().all(|line| line.len() - line.trim_start().len() <= 400));
    }
}
