//! The constructs of the 2004 edition in their older forms.

use expect_test::expect;

use super::*;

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
fn a_change_through_a_new_name_goes_to_the_original() {
    check(
        "SCHEMA top; ENTITY p; x : NUMBER; END_ENTITY; ENTITY o; x : STRING; END_ENTITY;
         ENTITY q SUBTYPE OF (p, o); SELF\\p.x RENAMED y : REAL; END_ENTITY;
         PROCEDURE double(VAR r : REAL); r := 2 * r; END_PROCEDURE;
         PROCEDURE f(VAR z : q); z.y := 1.0; double(z.y); END_PROCEDURE; END_SCHEMA;",
        expect![[r#"
            ENTITY o;
              x : STRING;
            END_ENTITY;  -- top
            ENTITY p;
              x : NUMBER;
            END_ENTITY;  -- top
            ENTITY q
              SUBTYPE OF (p, o);
              SELF\p.x : REAL;
            DERIVE
              y : REAL := SELF\p.x;
            END_ENTITY;  -- top
            PROCEDURE double(VAR r : REAL);
              r := 2 * r;
            END_PROCEDURE;  -- top
            PROCEDURE f(VAR z : q);
              z\p.x := 1.0;
              double(z\p.x);
            END_PROCEDURE;  -- top
        "#]],
    );
}
