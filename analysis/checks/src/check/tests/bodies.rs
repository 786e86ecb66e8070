use super::check_in_plant;

#[test]
fn an_attribute_is_wrong_only_if_no_possible_type_has_it() {
    check_in_plant(
        "FUNCTION f(p : part; q : pump; s : subject; g : GENERIC) : LOGICAL;
           LOCAL r : REAL; END_LOCAL;
           r := p.flow + q.shelf + s.flow + s\\spare.shelf + g.anything;
           r := q.bore; --! unknown-attribute
           r := p.name; --! unknown-attribute
           r := s.bore.more.still_more; --! unknown-attribute
           r := p.tag.size; --! unknown-attribute
           r := s.name; --! type-mismatch
           r := q\\valve.bore; --! exclusive-types
           r := r\\pump.flow; --! invalid-qualifier
           RETURN (r > 0);
         END_FUNCTION;",
    );
}

#[test]
fn types_flow_through_queries_roles_generics_and_operators() {
    check_in_plant(
        "FUNCTION as_set(b : BAG OF GENERIC : t) : SET OF GENERIC : t; RETURN (b); END_FUNCTION;
         ENTITY skid SUBTYPE OF (part); parts : SET OF part; WHERE
           as_set(USEDIN(SELF, 'S.PERSON.OWNS'))[1].name > 0; --! type-mismatch
           SIZEOF(QUERY(a <* parts + parts - parts[1] | a.name = '')) = 0; --! unknown-attribute
           SIZEOF(QUERY(a <* QUERY(b <* parts | 'S.PUMP' IN TYPEOF(b)) |
             a.bore > 0)) = 0; --! unknown-attribute
           SIZEOF(QUERY(a <* QUERY(b <* parts | NOT ('S.PUMP' IN TYPEOF(b))) | a.bore > 0)) = 0;
           NVL(parts[1], SELF).nothing; --! unknown-attribute
         END_ENTITY;",
    );
}

#[test]
fn operators() {
    check_in_plant(
        "TYPE count = INTEGER; END_TYPE; TYPE counts = LIST OF count; END_TYPE;
         TYPE either = SELECT (count, counts); END_TYPE;
         ENTITY e; n : count; t : label; f : finish; l : LIST OF REAL; s : SET OF pump;
           w : SET OF person; x : either; b : BINARY; WHERE
           (n DIV 2 + n MOD 2) ** 2 / -n > x * x - x;
           (f < gloss) XOR (t + t LIKE '*') XOR (SIZEOF(n + l + l) > SIZEOF(s + w));
           t - t = t; --! invalid-operand
           t + b = t; --! invalid-operand
           -t = n; --! type-mismatch
           NOT n; --! type-mismatch
           SIZEOF(l + t) = 0; --! invalid-operand
           SIZEOF(s * n) = 0; --! invalid-operand
           SIZEOF(l * l) = 0; --! aggregate-kind
           SIZEOF(s * w) = 0; --! never-true
           s < s; --! invalid-operand
           t IN s; --! type-mismatch
           s[1] :=: w[1]; --! type-mismatch
           f = 'matt'; --! type-mismatch
           l[1:2] = l; --! invalid-qualifier
           l[0] > 0; --! out-of-range
           (n > 0) AND n < 9; --! type-mismatch
         END_ENTITY;",
    );
}

#[test]
fn calls_and_constructors() {
    check_in_plant(
        "FUNCTION none : REAL; RETURN (PI); END_FUNCTION;
         PROCEDURE set_it(VAR r : REAL; v : REAL); r := v; END_PROCEDURE;
         PROCEDURE p(VAR l : LIST OF part; s : SET OF part); LOCAL r : REAL; END_LOCAL;
           INSERT(l, part('a') || pump(none), 0); set_it(r, ABS(r));
           set_it(1.0, r); --! not-assignable
           set_it(PI, r); --! not-assignable
           r := none(); --! argument-count
           r := SQRT; --! argument-count
           r := LENGTH(r); --! type-mismatch
           r := SIN('x'); --! type-mismatch
           r := REMOVE(l, 1); --! wrong-kind
           r := label('x'); --! wrong-kind
           r := pump; --! wrong-kind
           none; --! wrong-kind
           INSERT(l, 1, 0); --! type-mismatch
           REMOVE(s, 1); --! aggregate-kind
           l[1] := pump('a', 1.0); --! argument-count
           l[1] := pump(1.0) || person('a', []); --! invalid-operand
           l := [pump(1.0), 'x', 'y']; --! type-mismatch
           r := SIZEOF(USEDIN(r, '')); --! type-mismatch
         END_PROCEDURE;",
    );
}

#[test]
fn statements() {
    check_in_plant(
        "ENTITY sized; n : INTEGER; DERIVE twice : INTEGER := 2 * n; END_ENTITY;
         PROCEDURE p(VAR s : sized; b : BOOLEAN);
           s.n := s.n / 2;
           s.n := 0.5; --! type-mismatch
           s.twice := 1; --! not-assignable
           b := UNKNOWN; --! out-of-range
           REPEAT i := 1 TO 'x'; --! type-mismatch
             BEGIN SKIP; END; END_REPEAT;
           REPEAT WHILE s.n; ; END_REPEAT; --! type-mismatch
           s.n := i; --! unresolved-name
           SKIP; --! misplaced-statement
           RETURN (1); --! invalid-return
         END_PROCEDURE;
         RULE r FOR (pump);
           pump := []; --! not-assignable
           RETURN; --! invalid-return
         WHERE SIZEOF(pump) > 0; END_RULE;",
    );
}

#[test]
fn a_function_returns_on_every_path() {
    check_in_plant(
        "FUNCTION all_items(f : finish) : REAL;
           CASE f OF matt : RETURN (1); gloss : RETURN (2); END_CASE; END_FUNCTION;
         FUNCTION some_items(f : finish) : REAL; --! missing-return
           CASE f OF matt : RETURN (1); END_CASE; END_FUNCTION;
         FUNCTION both(b : BOOLEAN) : REAL;
           IF b THEN RETURN (1); ELSE RETURN (2); END_IF; END_FUNCTION;
         FUNCTION endless : REAL; REPEAT; RETURN (1); END_REPEAT; END_FUNCTION;
         FUNCTION counted(n : INTEGER) : REAL; --! missing-return
           REPEAT i := 1 TO n; RETURN (1); END_REPEAT; END_FUNCTION;",
    );
}

#[test]
fn only_variables_can_change() {
    check_in_plant(
        "ENTITY sized; DERIVE steps : LIST OF REAL := []; END_ENTITY;
         FUNCTION f(n : INTEGER; s : sized; look : finish) : INTEGER;
           f := n; --! not-assignable
           matt := look; --! not-assignable
           finish.matt := look; --! not-assignable
           INSERT(s.steps, 1.0, 0); --! not-assignable
           ALIAS a FOR n; a := 2; END_ALIAS;
           REPEAT i := 1 TO n; ALIAS a FOR i; a := 2; END_ALIAS; END_REPEAT; --! not-assignable
           RETURN (n);
         END_FUNCTION;",
    );
}

#[test]
fn compatible_values_and_strays_among_them() {
    check_in_plant(
        "TYPE size = ENUMERATION OF (small, large); END_TYPE;
         ENTITY e SUBTYPE OF (pump); n : OPTIONAL INTEGER; f : finish; l : LIST OF REAL;
         DERIVE t : STRING := -tag; --! type-mismatch
         WHERE
           NVL(n, 0.5) > l[1:1];
           NVL(n, 'none') > 0; --! type-mismatch
           n IN [1, 2.5, flow];
           n IN [1, 'two']; --! type-mismatch
           f IN [matt, large]; --! type-mismatch
           SELF\\pump.flow > LENGTH(SELF\\pump.tag);
           SELF\\part.flow > 0; --! outside-group
         END_ENTITY;",
    );
}
