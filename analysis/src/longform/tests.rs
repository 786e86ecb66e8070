use expect_test::{Expect, expect};
use express_syntax::express::format::Options;

use super::{LongFormOptions, long_form};
use crate::fixture::database;
use crate::{Database, Name, Related, Severity, schemas_named};

fn errors(db: &Database) -> Vec<String> {
    let all = db.files().iter().flat_map(|&file| db.diagnostics(file));
    all.filter(|it| it.code.severity() == Severity::Error).map(|it| it.message).collect()
}

/// Shows the messages and the declarations of the long form of the schema `top`. It must check
/// without errors if the short forms do.
#[track_caller]
fn check(short_forms: &str, expected: Expect) {
    check_with(false, short_forms, expected);
}

#[track_caller]
fn check_with(omit_unused_types: bool, short_forms: &str, expected: Expect) {
    let db = database(short_forms);
    let show = |notes: &[Related]| -> String {
        let line = |it: &Related| format!("`{}`: {}\n", &it.file.text(&db)[it.range], it.message);
        notes.iter().map(line).collect()
    };
    let top = schemas_named(&db, Name::new("top"))[0];
    let options = LongFormOptions { format: Options { indent: 2, width: 76 }, omit_unused_types };
    let result = match long_form(&db, top, options) {
        Ok(result) => result,
        Err(faults) => return expected.assert_eq(&show(&faults)),
    };
    let (_, body) = result.text.split_once("SCHEMA top_LF;\n").unwrap();
    let lines = body.lines().filter(|line| !line.is_empty() && !line.starts_with("END_SCHEMA"));
    // The function that the dependence rule calls is the same every time.
    let lines = lines.take_while(|line| *line != "FUNCTION dependently_instantiated");
    expected.assert_eq(
        &(show(&result.warnings) + &lines.flat_map(|it| [it, "\n"]).collect::<String>()),
    );
    if errors(&db).is_empty() {
        assert_eq!(errors(&database(&result.text)), [""; 0], "{}", result.text);
    }
}

#[test]
fn what_is_used_is_copied_with_what_it_needs() {
    check(
        "SCHEMA top '{ 1 }'; USE FROM middle; REFERENCE FROM base (unneeded, half); END_SCHEMA;
        SCHEMA middle; USE FROM base (pump); END_SCHEMA;
        SCHEMA base;
        CONSTANT limit : INTEGER := 3; spare : INTEGER := 4; END_CONSTANT;
        TYPE label = STRING; END_TYPE;
        ENTITY machine SUPERTYPE OF (ONEOF (pump, fan)); name : label; END_ENTITY;
        ENTITY pump SUBTYPE OF (machine); drive : motor; WHERE WR1: is_small(SELF); END_ENTITY;
        ENTITY fan SUBTYPE OF (machine); END_ENTITY;
        ENTITY motor; END_ENTITY;
        ENTITY unneeded; END_ENTITY;
        RULE few_motors FOR (motor); WHERE WR1: SIZEOF(motor) < limit; END_RULE;
        RULE few_fans FOR (motor, fan); WHERE WR1: SIZEOF(fan) < SIZEOF(motor); END_RULE;
        FUNCTION is_small(p : GENERIC_ENTITY) : LOGICAL; RETURN (EXISTS(p)); END_FUNCTION;
        FUNCTION half(x : REAL) : REAL; RETURN (x / 2); END_FUNCTION;
        END_SCHEMA;",
        expect![[r#"
            CONSTANT
              limit : INTEGER := 3;  -- base
            END_CONSTANT;
            TYPE label = STRING;
            END_TYPE;  -- base
            ENTITY machine
              SUPERTYPE OF (pump);
              name : label;
            END_ENTITY;  -- base
            ENTITY motor;
            END_ENTITY;  -- base
            ENTITY pump
              SUBTYPE OF (machine);
              drive : motor;
            WHERE
              WR1: is_small(SELF);
            END_ENTITY;  -- base
            RULE few_motors FOR (motor);
            WHERE
              WR1: SIZEOF(motor) < limit;
            END_RULE;  -- base
            RULE validate_dependently_instantiable_entity_data_types FOR
              (machine,
               motor);
            WHERE
              WR1: dependently_instantiated(
                     [QUERY(x <* machine | SIZEOF(['TOP_LF.PUMP'] * TYPEOF(x)) = 0),
                      motor]);
            END_RULE;
        "#]],
    );
}

#[test]
fn what_is_referenced_is_copied_where_a_value_can_be_one() {
    check(
        "SCHEMA top; USE FROM base (holder); REFERENCE FROM base; END_SCHEMA;
        SCHEMA base;
        TYPE content = SELECT (tool); END_TYPE;
        ENTITY holder; held : content; END_ENTITY;
        ENTITY tool; END_ENTITY;
        ENTITY hammer SUBTYPE OF (tool); END_ENTITY;
        ENTITY big_holder SUBTYPE OF (holder); END_ENTITY;
        END_SCHEMA;",
        expect![[r#"
            TYPE content = SELECT
              (tool);
            END_TYPE;  -- base
            ENTITY hammer
              SUBTYPE OF (tool);
            END_ENTITY;  -- base
            ENTITY holder;
              held : content;
            END_ENTITY;  -- base
            ENTITY tool;
            END_ENTITY;  -- base
            RULE validate_dependently_instantiable_entity_data_types FOR (hammer, tool);
            WHERE
              WR1: dependently_instantiated([hammer, tool]);
            END_RULE;
        "#]],
    );
}

#[test]
fn aliases_are_undone_and_clashes_get_their_schema() {
    check(
        "SCHEMA top; USE FROM a (part AS a_part, tool AS implement); USE FROM b (part AS b_part);
        REFERENCE FROM a (size AS measure);
        ENTITY kit; first : a_part; second : b_part; third : implement; size : INTEGER;
        WHERE
          WR1: 'TOP.A_' + 'PART' IN TYPEOF(first);
          WR2: SIZEOF(USEDIN(third, 'TOP' + '.KIT.THIRD')) = measure;
          WR3: NOT ('B.TOOL' IN TYPEOF(third)) AND ('A.' + first.kind IN TYPEOF(second));
          WR4: first.kind <> 'a.b';
        END_ENTITY; END_SCHEMA;
        SCHEMA a; CONSTANT size : INTEGER := 1; END_CONSTANT;
        ENTITY part; kind : STRING; END_ENTITY; ENTITY tool; END_ENTITY; END_SCHEMA;
        SCHEMA b; ENTITY part; END_ENTITY; ENTITY tool; END_ENTITY; END_SCHEMA;",
        expect![[r#"
            CONSTANT
              a_dot_size : INTEGER := 1;  -- a
            END_CONSTANT;
            ENTITY a_dot_part;
              kind : STRING;
            END_ENTITY;  -- a
            ENTITY b_dot_part;
            END_ENTITY;  -- b
            ENTITY kit;
              first : a_dot_part;
              second : b_dot_part;
              third : tool;
              size : INTEGER;
            WHERE
              WR1: 'TOP_LF.A_DOT_PART' + '' IN TYPEOF(first);
              WR2: SIZEOF(USEDIN(third, 'TOP_LF' + '.KIT.THIRD')) = a_dot_size;
              WR3: NOT ('TOP_LF.B_DOT_TOOL' IN TYPEOF(third)) AND
                   ('TOP_LF.' + first.kind IN TYPEOF(second));
              WR4: first.kind <> 'a.b';
            END_ENTITY;  -- top
            ENTITY tool;
            END_ENTITY;  -- a
        "#]],
    );
}

#[test]
fn a_base_gets_every_member_and_an_extension_bans_those_of_others() {
    check(
        "SCHEMA top; USE FROM base (item, valve); USE FROM pumps; USE FROM machines; END_SCHEMA;
        SCHEMA base; TYPE item = EXTENSIBLE GENERIC_ENTITY SELECT (valve, unseen); END_TYPE;
        ENTITY valve; END_ENTITY; ENTITY unseen; END_ENTITY; END_SCHEMA;
        SCHEMA pumps; USE FROM base (item); USE FROM machines (machine);
        TYPE pump_item = EXTENSIBLE GENERIC_ENTITY SELECT BASED_ON item WITH (pump);
        WHERE WR1: EXISTS(SELF); END_TYPE;
        TYPE pipe_item = SELECT BASED_ON pump_item WITH (pipe); END_TYPE;
        ENTITY pump SUBTYPE OF (machine); END_ENTITY; ENTITY pipe; END_ENTITY; END_SCHEMA;
        SCHEMA machines; USE FROM base (item);
        TYPE machine_item = SELECT BASED_ON item WITH (machine); END_TYPE;
        ENTITY machine; END_ENTITY; END_SCHEMA;
        SCHEMA elsewhere; USE FROM base; USE FROM pumps;
        TYPE other_item = SELECT BASED_ON item WITH (other); END_TYPE;
        ENTITY other; END_ENTITY; END_SCHEMA;",
        expect![[r#"
            TYPE item = SELECT
              (machine,
               pipe,
               pump,
               valve);
            END_TYPE;  -- base
            TYPE machine_item = item;
            WHERE
              WR1: NOT ('TOP_LF.PIPE' IN TYPEOF(SELF));
            END_TYPE;  -- machines
            TYPE pipe_item = pump_item;
            END_TYPE;  -- pumps
            TYPE pump_item = item;
            WHERE
              WR1: EXISTS(SELF);
              WR2: NOT ('TOP_LF.MACHINE' IN TYPEOF(SELF)) OR
                   ('TOP_LF.PUMP' IN TYPEOF(SELF));
            END_TYPE;  -- pumps
            ENTITY machine;
            END_ENTITY;  -- machines
            ENTITY pipe;
            END_ENTITY;  -- pumps
            ENTITY pump
              SUBTYPE OF (machine);
            END_ENTITY;  -- pumps
            ENTITY valve;
            END_ENTITY;  -- base
        "#]],
    );
}

#[test]
fn a_select_never_comes_to_select_itself() {
    check(
        "SCHEMA top; TYPE item = EXTENSIBLE SELECT; END_TYPE;
        TYPE pump_item = SELECT BASED_ON item WITH (pump); END_TYPE;
        TYPE moving = SELECT (pump_item, fan); END_TYPE;
        TYPE plant_item = SELECT BASED_ON item WITH (moving, tank); END_TYPE;
        ENTITY pump; END_ENTITY; ENTITY fan; END_ENTITY; ENTITY tank; END_ENTITY; END_SCHEMA;",
        expect![[r#"
            TYPE item = SELECT
              (fan,
               pump,
               tank);
            END_TYPE;  -- top
            TYPE moving = SELECT
              (fan,
               pump);
            END_TYPE;  -- top
            TYPE plant_item = item;
            END_TYPE;  -- top
            TYPE pump_item = item;
            WHERE
              WR1: NOT ('TOP_LF.FAN' IN TYPEOF(SELF));
              WR2: NOT ('TOP_LF.TANK' IN TYPEOF(SELF));
            END_TYPE;  -- top
            ENTITY fan;
            END_ENTITY;  -- top
            ENTITY pump;
            END_ENTITY;  -- top
            ENTITY tank;
            END_ENTITY;  -- top
        "#]],
    );
}

#[test]
fn unused_types_can_be_left_out_and_their_members_stay() {
    check_with(
        true,
        "SCHEMA top; TYPE item = EXTENSIBLE SELECT; END_TYPE;
        TYPE sized_item = SELECT BASED_ON item WITH (size); END_TYPE;
        TYPE size = REAL; END_TYPE; TYPE spare = REAL; END_TYPE;
        TYPE tested = SELECT (tag); END_TYPE;
        ENTITY tag; on : item; WHERE WR1: 'TOP.TESTED' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;",
        expect![[r#"
            TYPE item = SELECT
              (size);
            END_TYPE;  -- top
            TYPE size = REAL;
            END_TYPE;  -- top
            TYPE tested = SELECT
              (tag);
            END_TYPE;  -- top
            ENTITY tag;
              on : item;
            WHERE
              WR1: 'TOP_LF.TESTED' IN TYPEOF(SELF);
            END_ENTITY;  -- top
        "#]],
    );
}

#[test]
fn a_unique_rule_names_a_redeclared_attribute_plainly() {
    check(
        "SCHEMA top; ENTITY part; id, maker : STRING; END_ENTITY;
        ENTITY pump SUBTYPE OF (part); SELF\\part.id : STRING(8); size : REAL;
        UNIQUE UR1: SELF\\part.id, SELF\\part.maker, size; END_ENTITY; END_SCHEMA;",
        expect![[r#"
            ENTITY part;
              id, maker : STRING;
            END_ENTITY;  -- top
            ENTITY pump
              SUBTYPE OF (part);
              SELF\part.id : STRING(8);
              size : REAL;
            UNIQUE
              UR1: id, SELF\part.maker, size;
            END_ENTITY;  -- top
        "#]],
    );
}

#[test]
fn enumeration_items_move_to_the_base_and_stay_unambiguous() {
    check(
        "SCHEMA top; USE FROM base; USE FROM lights;
        TYPE warm = ENUMERATION BASED_ON colour WITH (orange); END_TYPE;
        TYPE cold = ENUMERATION BASED_ON colour WITH (blue); END_TYPE;
        ENTITY flame; hue : warm; WHERE WR1: hue <> warm.orange; END_ENTITY; END_SCHEMA;
        SCHEMA base; TYPE colour = EXTENSIBLE ENUMERATION OF (red); END_TYPE; END_SCHEMA;
        SCHEMA lights; TYPE signal = ENUMERATION OF (red, green);
        WHERE WR1: (SELF = red) OR (SELF = green); END_TYPE; END_SCHEMA;",
        expect![[r#"
            TYPE cold = colour;
            WHERE
              WR1: SELF <> colour.orange;
            END_TYPE;  -- top
            TYPE colour = ENUMERATION OF
              (red,
               orange,
               blue);
            END_TYPE;  -- base
            TYPE signal = ENUMERATION OF
              (red,
               green);
            WHERE
              WR1: (SELF = signal.red) OR (SELF = green);
            END_TYPE;  -- lights
            TYPE warm = colour;
            WHERE
              WR1: SELF <> colour.blue;
            END_TYPE;  -- top
            ENTITY flame;
              hue : warm;
            WHERE
              WR1: hue <> colour.orange;
            END_ENTITY;  -- top
        "#]],
    );
}

#[test]
fn an_empty_select_is_reported_at_its_source() {
    check(
        "SCHEMA top;
        TYPE needed = EXTENSIBLE SELECT; END_TYPE;
        TYPE unneeded = EXTENSIBLE SELECT; END_TYPE;
        TYPE outer = SELECT (unneeded, tag); END_TYPE;
        TYPE kind = EXTENSIBLE ENUMERATION; END_TYPE;
        ENTITY tag; items : SET OF needed; sort : OPTIONAL kind; END_ENTITY; END_SCHEMA;",
        expect![[r#"
            `needed`: select `needed` is empty in the long form, so what is declared with it can have no value
            `unneeded`: select `unneeded` is empty in the long form, and is left out
            `kind`: enumeration `kind` is empty in the long form, so what is declared with it can have no value
            TYPE kind = no_value;
            END_TYPE;  -- top
            TYPE needed = SELECT
              (no_value);
            END_TYPE;  -- top
            TYPE no_value = BOOLEAN;
            WHERE
              WR1: SELF <> SELF;
            END_TYPE;
            TYPE outer = SELECT
              (tag);
            END_TYPE;  -- top
            ENTITY tag;
              items : SET OF needed;
              sort : OPTIONAL kind;
            END_ENTITY;  -- top
        "#]],
    );
}

#[test]
fn subtype_constraints_join_the_supertype_clause() {
    check(
        "SCHEMA top; USE FROM base (a, b, c, d, root, lone);
        SUBTYPE_CONSTRAINT cover FOR root; ABSTRACT SUPERTYPE; TOTAL_OVER (a, b); ONEOF (a, c);
        END_SUBTYPE_CONSTRAINT; END_SCHEMA;
        SCHEMA base;
        ENTITY root SUPERTYPE OF (ONEOF (a, gone, b AND c) ANDOR (d AND gone)); END_ENTITY;
        ENTITY a SUBTYPE OF (root); END_ENTITY; ENTITY b SUBTYPE OF (root); END_ENTITY;
        ENTITY c SUBTYPE OF (root); END_ENTITY; ENTITY d SUBTYPE OF (root); END_ENTITY;
        ENTITY gone SUBTYPE OF (root, lone); END_ENTITY;
        ENTITY lone ABSTRACT; END_ENTITY;
        SUBTYPE_CONSTRAINT only FOR lone; TOTAL_OVER (gone); END_SUBTYPE_CONSTRAINT;
        END_SCHEMA;
        SCHEMA elsewhere; USE FROM base;
        SUBTYPE_CONSTRAINT unseen FOR root; ONEOF (b, d); END_SUBTYPE_CONSTRAINT; END_SCHEMA;",
        expect![[r#"
            ENTITY a
              SUBTYPE OF (root);
            END_ENTITY;  -- base
            ENTITY b
              SUBTYPE OF (root);
            END_ENTITY;  -- base
            ENTITY c
              SUBTYPE OF (root);
            END_ENTITY;  -- base
            ENTITY d
              SUBTYPE OF (root);
            END_ENTITY;  -- base
            ENTITY lone
              ABSTRACT SUPERTYPE;
            END_ENTITY;  -- base
            ENTITY root
              ABSTRACT SUPERTYPE OF ((ONEOF (a,
                                             b AND c) ANDOR
                                      ONEOF (d,
                                             d)) ANDOR
                                     ONEOF (a,
                                            c));
            END_ENTITY;  -- base
            RULE total_over_cover FOR (root);
            WHERE
              WR1: SIZEOF(QUERY(x <* root |
                     SIZEOF(['TOP_LF.A', 'TOP_LF.B'] * TYPEOF(x)) = 0)) = 0;
            END_RULE;  -- top
            RULE total_over_only FOR (lone);
            WHERE
              WR1: SIZEOF(lone) = 0;
            END_RULE;  -- base
        "#]],
    );
}

#[test]
fn a_new_name_becomes_a_derived_attribute() {
    check(
        "SCHEMA top;
        ENTITY link; target : node; weight : NUMBER; END_ENTITY;
        ENTITY feed SUBTYPE OF (link); SELF\\link.target RENAMED sink : node;
        DERIVE SELF\\link.weight RENAMED flow : REAL := 1.0; WHERE WR1: EXISTS(sink); END_ENTITY;
        ENTITY drain SUBTYPE OF (feed); SELF\\feed.sink : tank; UNIQUE UR1: sink; END_ENTITY;
        ENTITY node; INVERSE feeds : SET OF feed FOR sink; links : SET OF feed FOR link.target;
        WHERE WR1: SIZEOF(USEDIN(SELF, 'TOP.FEED.SINK')) < 2; END_ENTITY;
        ENTITY tank SUBTYPE OF (node); END_ENTITY;
        END_SCHEMA;",
        expect![[r#"
            ENTITY drain
              SUBTYPE OF (feed);
              SELF\link.target : tank;
            DERIVE
              SELF\feed.sink : tank := SELF\link.target;
            UNIQUE
              UR1: sink;
            END_ENTITY;  -- top
            ENTITY feed
              SUBTYPE OF (link);
              SELF\link.target : node;
            DERIVE
              SELF\link.weight : REAL := 1.0;
              sink : node := SELF\link.target;
              flow : REAL := SELF\link.weight;
            WHERE
              WR1: EXISTS(sink);
            END_ENTITY;  -- top
            ENTITY link;
              target : node;
              weight : NUMBER;
            END_ENTITY;  -- top
            ENTITY node;
            INVERSE
              feeds : SET OF feed FOR target;
              links : SET OF feed FOR target;
            WHERE
              WR1: SIZEOF(USEDIN(SELF, 'TOP_LF.FEED.TARGET')) < 2;
            END_ENTITY;  -- top
            ENTITY tank
              SUBTYPE OF (node);
            END_ENTITY;  -- top
        "#]],
    );
}

#[test]
fn generalised_attributes_take_the_types_of_their_redeclarations() {
    check(
        "SCHEMA top;
        ENTITY box ABSTRACT; items : SET OF GENERIC_ENTITY; size, mark : GENERIC; END_ENTITY;
        ENTITY crate SUBTYPE OF (box); SELF\\box.items : SET[1:?] OF bin;
        SELF\\box.size : INTEGER; SELF\\box.mark : STRING; END_ENTITY;
        ENTITY bin SUBTYPE OF (box); SELF\\box.items : SET OF crate;
        SELF\\box.size : LIST OF REAL; SELF\\box.mark : STRING; END_ENTITY;
        END_SCHEMA;",
        expect![[r#"
            TYPE box_items_select = SELECT
              (bin,
               crate);
            END_TYPE;
            TYPE box_size_1 = INTEGER;
            END_TYPE;
            TYPE box_size_2 = LIST OF REAL;
            END_TYPE;
            TYPE box_size_select = SELECT
              (box_size_1,
               box_size_2);
            END_TYPE;
            ENTITY bin
              SUBTYPE OF (box);
              SELF\box.items : SET OF crate;
              SELF\box.size : box_size_2;
              SELF\box.mark : STRING;
            END_ENTITY;  -- top
            ENTITY box
              ABSTRACT SUPERTYPE;
              items : SET OF box_items_select;
              size : box_size_select;
              mark : STRING;
            END_ENTITY;  -- top
            ENTITY crate
              SUBTYPE OF (box);
              SELF\box.items : SET[1:?] OF bin;
              SELF\box.size : box_size_1;
              SELF\box.mark : STRING;
            END_ENTITY;  -- top
        "#]],
    );
}

#[test]
fn declarations_inside_an_algorithm_are_lowered_too() {
    check(
        "SCHEMA top; FUNCTION f : LOGICAL;
        TYPE t = EXTENSIBLE SELECT (a); END_TYPE;
        ENTITY a ABSTRACT; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;
        SUBTYPE_CONSTRAINT c FOR a; b; END_SUBTYPE_CONSTRAINT;
        RETURN (TRUE); END_FUNCTION; END_SCHEMA;",
        expect![[r#"
            FUNCTION f : LOGICAL;
              TYPE t = SELECT
                (a);
              END_TYPE;
              ENTITY a
                ABSTRACT SUPERTYPE OF (b);
              END_ENTITY;
              ENTITY b
                SUBTYPE OF (a);
              END_ENTITY;
              RETURN (TRUE);
            END_FUNCTION;  -- top
        "#]],
    );
}

#[test]
fn unresolved_imports_stop_it() {
    check(
        "SCHEMA top; USE FROM middle; END_SCHEMA;
        SCHEMA middle; USE FROM missing; USE FROM base (absent); END_SCHEMA;
        SCHEMA base; END_SCHEMA;
        SCHEMA elsewhere; USE FROM also_missing; END_SCHEMA;",
        expect![[r#"
            `missing`: unresolved import: there is no schema `missing`
            `absent`: unresolved import: `base` offers no `absent`
        "#]],
    );
}

#[test]
fn a_syntax_error_stops_it_only_in_what_is_needed() {
    let base = "SCHEMA base; ENTITY sound; END_ENTITY; ENTITY broken; a INTEGER; END_ENTITY;
        RULE r FOR (sound); WHERE WR1: SIZEOF(sound) > ; END_RULE; END_SCHEMA;";
    check(
        &format!("SCHEMA top; USE FROM base; END_SCHEMA; {base}"),
        expect![[r#"
        `INTEGER`: syntax error: expected `:`, found `INTEGER`
    "#]],
    );
    check(
        &format!("SCHEMA top; USE FROM base (sound); END_SCHEMA; {base}"),
        expect![[r#"
        `;`: rule `r` is left out: syntax error: expected an expression, found `;`
        ENTITY sound;
        END_ENTITY;  -- base
    "#]],
    );
}
