//! What a long form takes from the short forms, and what stops it.

use expect_test::expect;

use super::*;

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

#[test]
fn an_expression_keeps_its_meaning() {
    check(
        "SCHEMA iso; ENTITY p; END_ENTITY; ENTITY q SUBTYPE OF (p); z : STRING; END_ENTITY;
         ENTITY h; v : p; WHERE w : NOT ('ISO.Q' IN TYPEOF(v)) OR (v.z = 'ISO.10303'); END_ENTITY;
         END_SCHEMA;
         SCHEMA top; USE FROM iso (h, p); END_SCHEMA;",
        expect![[r#"
            ENTITY h;
              v : p;
            WHERE
              w: NOT ('TOP_LF.Q' IN TYPEOF(v)) OR (v.z = 'ISO.10303');
            END_ENTITY;  -- iso
            ENTITY p;
            END_ENTITY;  -- iso
            ENTITY q
              SUBTYPE OF (p);
              z : STRING;
            END_ENTITY;  -- iso
            RULE validate_dependently_instantiable_entity_data_types FOR (q);
            WHERE
              WR1: dependently_instantiated([q]);
            END_RULE;
        "#]],
    );
}
