use super::{check, check_in_plant};

#[test]
fn names_in_strings() {
    check_in_plant(
        "ENTITY e; p : part; s : subject; WHERE
           'S.' + 'PU' + 'MP' IN TYPEOF(p); 'S.SUBJECT' IN TYPEOF(p); 'STRING' IN TYPEOF(p.tag);
           SIZEOF(['S.PUMP', 'S.VALVE'] * TYPEOF(s)) = 1;
           'S.PERSON.OWNS' IN ROLESOF(p);
           'PUMP' IN TYPEOF(p); --! string-unresolved
           SIZEOF(TYPEOF(p) * ['S.PUMP', 'S.VALV']) = 1; --! string-unresolved
           'S.PERSON.OWN' IN ROLESOF(p); --! string-unresolved
           SIZEOF(USEDIN(p, 'S.PERSON')) = 0; --! string-unresolved
           SIZEOF(USEDIN(p, 'S.LABEL.X')) = 0; --! string-unresolved
           's.pump' IN TYPEOF(p); --! string-case
           'S.VALVE' IN TYPEOF(s); --! never-true
           'INTEGER' IN TYPEOF(p); --! never-true
           SIZEOF(USEDIN(SELF, 'S.PERSON.OWNS')) = 0; --! never-true
         END_ENTITY;
         FUNCTION f(p : part) : LOGICAL; LOCAL types : SET OF STRING := TYPEOF(p); END_LOCAL;
           RETURN ('S.PUPM' IN types); --! string-unresolved
         END_FUNCTION;",
    );
}

#[test]
fn the_schema_part_may_be_any_that_declares_or_uses_the_item() {
    check(
        "SCHEMA a; ENTITY pump; END_ENTITY; END_SCHEMA;
         SCHEMA b; USE FROM a; END_SCHEMA;
         SCHEMA c; REFERENCE FROM b;
         CONSTANT prefix : STRING := 'B.'; END_CONSTANT;
         ENTITY e; p : pump; WHERE
           'A.PUMP' IN TYPEOF(p); prefix + 'PUMP' IN TYPEOF(p);
           prefix + 'PUPM' IN TYPEOF(p); --! string-unresolved
           'C.PUMP' IN TYPEOF(p); --! string-wrong-schema
         END_ENTITY; END_SCHEMA;",
    );
}

#[test]
fn tags_and_links() {
    check_in_plant(
        r#"ENTITY e SUBTYPE OF (part); SELF\part.tag : label; --"tag" Relative.
           WHERE wr1 : tag <> ''; END_ENTITY;
         FUNCTION f(x : REAL) : REAL; RETURN (x); END_FUNCTION;
         (*"s.__title" *) (*"s.e.wr:WR1.__note" *) (*"s.e.wr:IP1" *) (*"s.e.SELF\part.tag" *)
         (*"s.f.x" *) (*"s.f.return" *) (*"s.finish.matt" <<express:s.pump.flow,flow>> *)
         (*"Quoted prose" is no tag. *)
         (*"s.e.wr:WR2" *) --! unresolved-tag
         (*"s.f.y" *) --! unresolved-tag
         (* <<express:s.pump.bore>> *) --! unresolved-link
         (* <<express:elsewhere.a>> <<express:elsewhere.b>> *) --! unresolved-link"#,
    );
}

#[test]
fn a_remark_suppresses_a_line_a_rule_or_a_declaration() {
    check_in_plant(
        "ENTITY a;
           x : lost; -- express-lsp: ignore unresolved-name (kept in another library)
           y : lost; --! unresolved-name
         WHERE
           -- express-lsp: ignore type-mismatch, unresolved-name
           wr1 : (x = gone) AND
             (1 = 'one');
           wr2 : x = gone; --! unresolved-name
         END_ENTITY;
         (* express-lsp: ignore unresolved-name *)
         ENTITY b;
           x : lost;
           y : LIST [2:1] OF REAL; --! invalid-bounds
         END_ENTITY;
         ENTITY c; END_ENTITY; (* express-lsp: ignore wrong-kind *) --! unused-suppression
         ENTITY d; END_ENTITY; (* express-lsp: ignore naming-style *)
         (* express-lsp: skip *) --! invalid-suppression",
    );
}
