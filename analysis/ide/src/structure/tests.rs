use expect_test::expect;

use super::*;
use crate::fixture::Fixture;

const SCHEMA: &str = "
(* Pumps
   and parts *)
SCHEMA plant;
USE FROM a;
USE FROM b
  (c);
CONSTANT limit : INTEGER := 3; END_CONSTANT;
-- Kinds
-- of part
TYPE part = EXTENSIBLE SELECT (pump); END_TYPE;
TYPE state = ENUMERATION OF (on, off); END_TYPE;
ENTITY pump SUBTYPE OF ( c );
  rate, head : OPTIONAL REAL;
DERIVE
  SELF\\c.size : REAL := rate;
WHERE
  wr1 : 'PLANT.PU$0MP' IN TYPEOF(SELF);
END_ENTITY;
FUNCTION twice(x : REAL) : REAL;
  IF x > 0 THEN
    RETURN (x + x);
  ELSE
    RETURN (0);
  END_IF;
END_FUNCTION;
ENTITY half_typed;
  name :
END_SCHEMA;";

const MAPPING: &str = r#"
//- module.xml
<module name="plant">
  <purpose>
    Pumps.
  </purpose>
  <mapping_table>
    <ae entity="Pump">
      <aimelt>product</aimelt>
      <aa attribute="owner" assertion_to="Person">
        <refpath>product
          {product.na$0me = 'pump'}</refpath>
      </aa>
    </ae>
  </mapping_table>
</module>"#;

fn drawn(items: &[Outline], depth: usize) -> String {
    let line = |it: &Outline| {
        assert!(it.range.contains_range(it.name_range));
        let detail = it.detail.as_deref().unwrap_or_default();
        let own = format!("{}{:?} {} {detail}", "  ".repeat(depth), it.kind, it.name);
        format!("{}\n{}", own.trim_end(), drawn(&it.children, depth + 1))
    };
    items.iter().map(line).collect()
}

fn outlined(text: &str) -> String {
    let fixture = Fixture::new(text);
    drawn(&outline(&fixture.db, fixture.cursor().0), 0)
}

fn folded(text: &str) -> String {
    let fixture = Fixture::new(text);
    let file = fixture.cursor().0;
    let line = |fold: &folding::Fold| {
        let lines: Vec<&str> = file.text(&fixture.db)[fold.range].lines().map(str::trim).collect();
        format!("{:?}: {} … {}\n", fold.kind, lines[0], lines[lines.len() - 1])
    };
    folds(&fixture.db, file).iter().map(line).collect()
}

fn selected(text: &str) -> String {
    let fixture = Fixture::new(text);
    let (file, offset) = fixture.cursor();
    let first_line = |range: express_syntax::TextRange| {
        file.text(&fixture.db)[range].trim().lines().next().unwrap()
    };
    selections(&fixture.db, file, offset).into_iter().map(first_line).collect::<Vec<_>>().join("\n")
}

#[test]
fn outline_of_a_half_typed_schema() {
    expect![[r#"
        Schema plant
          Constant limit INTEGER
          Select part EXTENSIBLE SELECT
          Enumeration state ENUMERATION
            EnumerationItem on
            EnumerationItem off
          Entity pump SUBTYPE OF (c)
            Attribute rate OPTIONAL REAL
            Attribute head OPTIONAL REAL
            ComputedAttribute size REAL
            Label wr1
          Function twice (x : REAL) : REAL
          Entity half_typed
            Attribute name
    "#]]
    .assert_eq(&outlined(SCHEMA));
}

#[test]
fn outline_of_a_mapping() {
    expect![[r#"
        Entity Pump product
          Attribute owner to Person
    "#]]
    .assert_eq(&outlined(MAPPING));
}

#[test]
fn folds_leave_the_closing_keyword_in_sight() {
    expect![[r#"
        Remark: (* Pumps … and parts *)
        Code: SCHEMA plant; … name :
        Interfaces: USE FROM a; … (c);
        Code: USE FROM b … (c);
        Remark: -- Kinds … -- of part
        Code: ENTITY pump SUBTYPE OF ( c ); … wr1 : 'PLANT.PUMP' IN TYPEOF(SELF);
        Code: DERIVE … SELF\c.size : REAL := rate;
        Code: WHERE … wr1 : 'PLANT.PUMP' IN TYPEOF(SELF);
        Code: FUNCTION twice(x : REAL) : REAL; … END_IF;
        Code: IF x > 0 THEN … RETURN (x + x);
        Code: ELSE … RETURN (0);
        Code: ENTITY half_typed; … name :
    "#]]
    .assert_eq(&folded(SCHEMA));
}

#[test]
fn folds_cover_entries_and_the_rest_of_a_module() {
    expect![[r#"
        Code: <module name="plant"> … </mapping_table>
        Code: <purpose> … Pumps.
        Code: <mapping_table> … </ae>
        Code: <ae entity="Pump"> … </ae>
        Code: <aa attribute="owner" assertion_to="Person"> … </aa>
        Code: product … {product.name = 'pump'}
    "#]]
    .assert_eq(&folded(MAPPING));
}

#[test]
fn selection_grows_from_a_name_in_a_string() {
    expect![[r#"
        PUMP
        PLANT.PUMP
        'PLANT.PUMP'
        'PLANT.PUMP' IN TYPEOF(SELF)
        wr1 : 'PLANT.PUMP' IN TYPEOF(SELF);
        WHERE
        ENTITY pump SUBTYPE OF ( c );
        SCHEMA plant;
        (* Pumps"#]]
    .assert_eq(&selected(SCHEMA));
}

#[test]
fn selection_grows_through_a_path() {
    expect![[r#"
        name
        product.name
        {product.name = 'pump'}
        product
        <aa attribute="owner" assertion_to="Person">
        <ae entity="Pump">
        <module name="plant">"#]]
    .assert_eq(&selected(MAPPING));
}

#[test]
fn search_ranks_by_how_well_the_letters_fit() {
    let fixture = Fixture::new(
        "SCHEMA s;
         ENTITY spadeful; END_ENTITY;
         ENTITY product_definition_formation; pdf : STRING; END_ENTITY;
         ENTITY pdf_file; END_ENTITY;
         ENTITY Pdf; name : STRING; END_ENTITY;
         ENTITY other; name : STRING; END_ENTITY;
         END_SCHEMA;",
    );
    let found = |query: &str| -> Vec<String> {
        let found = search(&fixture.db, query, 10);
        found.iter().map(|it| format!("{}.{}", it.container, it.name)).collect()
    };
    let formation = "s.product_definition_formation";
    let member = format!("{formation}.pdf");
    assert_eq!(found("PDF"), ["s.Pdf", &member, "s.pdf_file", formation, "s.spadeful"]);
    assert_eq!(found("oth.name"), ["s.other.name"]);
    assert_eq!(search(&fixture.db, "", 3).len(), 3);
}
