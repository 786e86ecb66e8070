use super::{Content, Expr, Literal, Meaning, body_of};
use crate::types::SupertypeExpr;
use crate::{Item, Name, fixture, schemas_named};

fn item<'db>(db: &'db fixture::Database, name: &str) -> Item<'db> {
    schemas_named(db, Name::new("s"))[0].lookup(db, Name::new(name)).item().unwrap()
}

#[test]
fn layout_remarks_and_parentheses_leave_no_trace() {
    let lowered = |rule: &str| {
        let db = fixture::database(&format!(
            "SCHEMA s; TYPE t = REAL; WHERE {rule}; END_TYPE; END_SCHEMA;"
        ));
        format!("{:?}", body_of(&db, item(&db, "t")))
    };
    assert_eq!(lowered("SELF > 1 + 2 * 3"), lowered("(SELF) (* so *)\n > (1 + (2*3))"));
    assert_ne!(lowered("SELF > 1 + 2 * 3"), lowered("SELF > (1 + 2) * 3"));
}

#[test]
fn each_expression_has_its_place_and_its_type() {
    let db = fixture::database(
        "SCHEMA s; TYPE shade = ENUMERATION OF (dark); END_TYPE;
         ENTITY e; parts : SET OF e; c : shade; WHERE QUERY(p <* parts | (p.c = shade.dark)) = [];
         END_ENTITY; END_SCHEMA;",
    );
    let Meaning { top, body, map, inference } = Meaning::of(&db, item(&db, "e"));
    let text = top.node(&db).to_string();
    let show = |(id, _)| format!("{} : {}\n", &text[map.expr(id)], inference.ty(id).display(&db));
    expect_test::expect![[r#"
        parts : SET OF e
        p : e
        p.c : shade
        shade.dark : shade
        (p.c = shade.dark) : LOGICAL
        QUERY(p <* parts | (p.c = shade.dark)) : SET OF e
        [] : AGGREGATE OF ?
        QUERY(p <* parts | (p.c = shade.dark)) = [] : LOGICAL
    "#]]
    .assert_eq(&body.exprs().map(show).collect::<String>());
}

#[test]
fn strings_are_decoded() {
    let db = fixture::database(
        r#"SCHEMA s; CONSTANT c : LIST OF STRING := ['', '''', 'it''s', "000000E5"]; END_CONSTANT; END_SCHEMA;"#,
    );
    let body = body_of(&db, item(&db, "c"));
    let texts = body.exprs().filter_map(|(_, expr)| match *expr {
        Expr::Literal(Literal::String(text)) => Some(&body[text]),
        _ => None,
    });
    assert_eq!(texts.collect::<Vec<_>>(), ["", "'", "it's", "å"]);
}

#[test]
fn a_signature_has_all_that_a_declaration_says() {
    let db = fixture::database(
        "SCHEMA s;
         ENTITY a SUPERTYPE OF (ONEOF (b, c) AND (c)); n : INTEGER; l : LIST [1:n] OF a;
           INVERSE users : SET OF a FOR l; UNIQUE ur1 : n, SELF\\a.l; END_ENTITY;
         ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;
         SUBTYPE_CONSTRAINT all FOR a; TOTAL_OVER (b, c); END_SUBTYPE_CONSTRAINT; END_SCHEMA;",
    );
    let [a, b, c, all] = ["a", "b", "c", "all"].map(|name| item(&db, name));
    let [n, l, users] = ["n", "l", "users"].map(|name| a.member(&db, Name::new(name)).unwrap());
    let signature = a.entity(&db).unwrap();
    let one_of = SupertypeExpr::OneOf(vec![SupertypeExpr::Subtype(b), SupertypeExpr::Subtype(c)]);
    assert_eq!(
        signature.subtypes,
        Some(SupertypeExpr::And(vec![one_of, SupertypeExpr::Subtype(c)]))
    );
    let unique = signature.unique_rules[0].attributes.iter().map(|it| it.member(&db));
    assert_eq!(unique.collect::<Vec<_>>(), [Some(n), Some(l)]);
    assert_eq!(users.declared.inverted(&db), Some(l));
    assert_eq!(all.constraint(&db).unwrap().total_over, [b, c]);
    let body = body_of(&db, a);
    let Content::Entity(entity) = &body.declarations[0].content else { panic!() };
    let written = body[entity.attributes[1].written.unwrap()];
    let super::WrittenType::Aggregate { bounds: Some((_, upper)), .. } = written else { panic!() };
    assert_eq!(body[upper], Expr::OwnAttribute(n.declared));
}
