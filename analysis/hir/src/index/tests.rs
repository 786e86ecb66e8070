use expect_test::expect;
use express_syntax::TextSize;

use crate::fixture::{self, Database};
use crate::{File, references};

const WORKSPACE: &str = r#"-- file: a.exp
SCHEMA a;
ENTITY pump; name : STRING; END_ENTITY;
ENTITY person; name : INTEGER; keeps : SET OF pump; END_ENTITY;
TYPE subject = SELECT (pump, person); END_TYPE;
END_SCHEMA;
(*"a.pump" Moves a fluid. *) (*"a.pump.__note" See <<express:a.pump.name>>. *)
-- file: b.exp
SCHEMA b; USE FROM a (pump AS machine, subject);
ENTITY log; s : subject; m : machine; WHERE
  NOT ('A.PU' + 'MP' IN TYPEOF(s)) OR (s.name (*guarded*) <> '');
  EXISTS(s.name (*open*));
  SIZEOF(QUERY(p <* USEDIN(m, 'A.PERSON.KEEPS') | p.name (*role*) > 0)) = 0;
END_ENTITY; END_SCHEMA;"#;

fn before(db: &Database, needle: &str) -> (File, TextSize) {
    let place = |&file: &File| Some((file, file.text(db).find(needle)?.try_into().ok()?));
    db.files().iter().find_map(place).unwrap()
}

#[test]
fn references_reach_code_lists_strings_and_remarks() {
    let db = fixture::database(WORKSPACE);
    let (file, offset) = before(&db, "pump; name");
    let symbol = file.occurrences_at(&db, offset)[0].symbol;
    let found: Vec<_> = references(&db, symbol)
        .iter()
        .map(|(file, it)| format!("{:?} {}", it.role, &file.text(&db)[it.range]))
        .collect();
    expect!["Declaration pump, Read pump, Read pump, Remark pump, Remark pump, Remark pump, Interface pump, Read machine, String PU, StringContinuation MP"]
        .assert_eq(&found.join(", "));
    let texts: Vec<_> = symbol.descriptions(&db).into_iter().map(|it| (it.kind, it.text)).collect();
    let note = (Some("note".to_owned()), "See <<express:a.pump.name>>.".to_owned());
    assert_eq!(texts, [(None, "Moves a fluid.".to_owned()), note]);
}

#[test]
fn a_guard_or_a_role_chooses_among_the_candidates() {
    let db = fixture::database(WORKSPACE);
    for (mark, candidates, ty) in
        [("guarded", 1, "STRING"), ("open", 2, "(STRING | INTEGER)"), ("role", 1, "INTEGER")]
    {
        let (file, offset) = before(&db, &format!("name (*{mark}"));
        assert_eq!(file.occurrences_at(&db, offset).len(), candidates, "{mark}");
        assert_eq!(file.type_at(&db, offset).unwrap().1.display(&db), ty);
    }
}

#[test]
fn a_query_variable_is_visible_in_its_condition_only() {
    let db = fixture::database(WORKSPACE);
    let locals = |needle| {
        let (file, offset) = before(&db, needle);
        let locals = file.locals_at(&db, offset).into_iter();
        locals.map(|it| format!("{} : {}", it.ident, it.ty.display(&db))).collect::<Vec<_>>()
    };
    assert_eq!(locals("(*role"), ["p : person"]);
    assert_eq!(locals("m, 'A"), [""; 0]);
}

#[test]
fn accesses_through_one_select_share_their_meanings() {
    let db = fixture::database(
        "SCHEMA s; TYPE t = SELECT (a, b); END_TYPE;
        ENTITY a; name : STRING; x : t; WHERE x.name <> ''; END_ENTITY;
        ENTITY b; name : STRING; y : t; WHERE y.name <> ''; END_ENTITY; END_SCHEMA;",
    );
    let (file, second) = before(&db, "name : STRING; y");
    let whole = express_syntax::TextRange::up_to(TextSize::of(file.text(&db)));
    let [one, other] = &file.open_accesses_in(&db, whole)[..] else { panic!() };
    assert!(std::sync::Arc::ptr_eq(&one.members, &other.members));
    assert_eq!(file.occurrences(&db).len(), file.first_occurrences_in(&db, whole).len() + 2);
    let found = references(&db, file.occurrences_at(&db, second)[0].symbol);
    let starts: Vec<_> = found.iter().map(|it| it.1.range.start()).collect();
    assert_eq!(starts, [one.range.start(), second, other.range.start()]);
}
