mod reach;
mod verdicts;

use express_analysis::{Change, Database, Options, Origin};

use crate::{ChangeKind, Compared, Side, compare};

/// In the notation of [`ChangeKind::example`]. The first schema is `s`.
fn database(text: &str) -> Database {
    let (text, mapping) =
        text.split_once("-- mapping:").map_or((text, None), |(a, b)| (a, Some(b)));
    let mut parts = text.split("-- schema ");
    let first = parts.next().map(|body| ("s", body));
    let schemas = first.into_iter().chain(parts.filter_map(|part| part.split_once(':')));
    let mut files: Vec<(String, String)> = schemas
        .map(|(name, body)| (format!("{name}.exp"), format!("SCHEMA {name}; {body} END_SCHEMA;")))
        .collect();
    if let Some(entries) = mapping {
        let arm = "SCHEMA M_arm; ENTITY E; x : STRING; END_ENTITY; END_SCHEMA;";
        let mim =
            "SCHEMA M_mim; USE FROM s; ENTITY a; END_ENTITY; ENTITY b; END_ENTITY; END_SCHEMA;";
        let table = format!("<module name='m'><mapping_table>{entries}</mapping_table></module>");
        let module = [("arm.exp", arm), ("mim.exp", mim), ("module.xml", &table)];
        files.extend(module.map(|(name, text)| (format!("m/{name}"), text.to_owned())));
    }
    let set = |(path, text): (String, String)| Change::Set {
        path: path.into(),
        text,
        origin: Origin::Workspace,
    };
    Database::frozen(Options::default(), files.into_iter().map(set).collect())
}

fn compared(old: &str, new: &str) -> Compared {
    let [old, new] = [old, new].map(database);
    let [old, new] = [&old, &new].map(|db| Side { db, files: db.files() });
    compare(old, new)
}

/// Each change as `kind data schemas`, with `; ` between. In `text`, `«old→new»` marks an edit.
fn changes(text: &str) -> String {
    let [old, new] = editions(text);
    let found = compared(&old, &new).differences;
    let lines = found
        .iter()
        .map(|it| format!("{} {} {}", it.kind.name(), it.data.name(), it.schemas.name()));
    lines.collect::<Vec<String>>().join("; ")
}

fn editions(text: &str) -> [String; 2] {
    let mut parts = text.split('«');
    let mut both = [parts.next().unwrap_or_default(); 2].map(str::to_owned);
    for part in parts {
        let (edit, rest) = part.split_once('»').unwrap();
        let (old, new) = edit.split_once('→').unwrap();
        both.iter_mut().zip([old, new]).for_each(|(text, own)| text.extend([own, rest]));
    }
    both
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    let wrong = cases.iter().map(|&(text, expected)| (text, expected, changes(text)));
    let wrong: Vec<_> = wrong.filter(|(_, expected, found)| found != expected).collect();
    assert!(wrong.is_empty(), "text, expected, found: {wrong:#?}");
}

#[test]
fn every_example_gives_its_kind() {
    for kind in ChangeKind::ALL {
        let [old, new] = kind.example();
        let found = compared(old, new).differences;
        assert!(found.iter().any(|it| it.kind == *kind), "{kind:?}: {found:#?}");
    }
}

#[test]
fn layout_case_remarks_order_and_the_names_of_variables_are_no_change() {
    check(&[
        ("«ENTITY a; END_ENTITY; ENTITY b; END_ENTITY;→entity B; end_entity; (* x *) ENTITY a; END_ENTITY;»", ""),
        ("ENTITY e; «a, b : REAL;→a : REAL; b : REAL;» END_ENTITY;", ""),
        ("ENTITY e; a : SET «→[0:?]» OF e; WHERE wr1 : «SIZEOF(QUERY(x <* a | x :=: SELF)) = 0→(SIZEOF(QUERY(y <* SELF.a | (y :=: SELF))) = 0)»; END_ENTITY;", ""),
        ("ENTITY e; a : REAL; WHERE «w1 : a > 0; w2 : a < 1;→w2 : a < 1; w1 : a > 0;» END_ENTITY;", ""),
        ("ENTITY e; WHERE wr1 : «'S.E'→'S.' + 'E'» IN TYPEOF(SELF); END_ENTITY;", ""),
        ("ENTITY a; END_ENTITY; ENTITY b; END_ENTITY; TYPE t = SELECT («a, b→b, a»); END_TYPE;", ""),
        (
            "FUNCTION f(«x→y» : REAL) : REAL; LOCAL «a : REAL := x; b : INTEGER;→n : INTEGER; m : REAL := y;» END_LOCAL;
             REPEAT «i→j» := 1 TO 2; «b := i→n := j»; END_REPEAT; RETURN («a + b→m + n»); END_FUNCTION;",
            "",
        ),
        ("FUNCTION f(x, y : REAL) : REAL; RETURN («x - y→y - x»); END_FUNCTION;", "body-changed compatible compatible"),
    ]);
}

#[test]
fn a_rename_or_a_move_is_one_change() {
    check(&[
        (
            "ENTITY «a→b»; next : OPTIONAL «a→b»; END_ENTITY; TYPE t = SELECT («a→b»); END_TYPE;
             ENTITY e; x : t; WHERE wr1 : 'S.«A→B»' IN TYPEOF(x); END_ENTITY;",
            "item-renamed breaking breaking",
        ),
        (
            "ENTITY e; «a→b» : REAL; DERIVE c : REAL := «a→b»; UNIQUE ur1 : «a→b»; WHERE wr1 : «a→b» > 0; END_ENTITY;
             ENTITY f SUBTYPE OF (e); SELF\\e.«a→b» : INTEGER; END_ENTITY;",
            "attribute-renamed compatible breaking",
        ),
        (
            "FUNCTION «f→g»(x : REAL) : REAL; RETURN (x); END_FUNCTION; ENTITY e; a : REAL; WHERE wr1 : «f→g»(a) > 0; END_ENTITY;",
            "item-renamed compatible breaking",
        ),
        ("USE FROM b; «ENTITY e; END_ENTITY;→» -- schema b: «→ENTITY e; END_ENTITY;»", "item-moved compatible compatible"),
        ("«ENTITY e; END_ENTITY;→» -- schema b: «→ENTITY e; END_ENTITY;»", "item-moved breaking breaking"),
    ]);
}

#[test]
fn a_syntax_error_is_never_a_removal() {
    for broken in [
        "ENTITY e; a REAL; END_ENTITY;",
        "e; a : REAL; END_ENTITY;",
        "(* ENTITY e; a : REAL; END_ENTITY;",
    ] {
        let sound = "ENTITY e; a : REAL; END_ENTITY;";
        for (old, new) in [(sound, broken), (broken, sound)] {
            assert_eq!(
                changes(&format!("«{old}→{new}»")),
                "not-compared review review",
                "{old} {new}"
            );
        }
        assert_eq!(changes(broken), "");
    }
}
