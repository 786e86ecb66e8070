use expect_test::expect;
use express_runtime::Exchange;
use express_syntax::{TextRange, TextSize};

use super::{Reading, instance_definition, instance_references};
use crate::fixture::Fixture;

const SCHEMA: &str = "SCHEMA works;
    TYPE mass = REAL; END_TYPE;
    TYPE amount = SELECT (mass); END_TYPE;
    ENTITY part; id : STRING; END_ENTITY;
    ENTITY pump SUBTYPE OF (part); spares : SET OF part; END_ENTITY;
    ENTITY weighed SUBTYPE OF (part); SELF\\part.id : STRING(9); weight : amount; END_ENTITY;
    END_SCHEMA;";

const DATA: &str = "ISO-10303-21;HEADER;FILE_SCHEMA(('WORKS'));ENDSEC;DATA;
#1=PUMP('P, #2',(#2,#22));
#2=(PART('W')PUMP((#2))WEIGHED(MASS(2.)));
#3=ALIEN(#2,1);
ENDSEC;END-ISO-10303-21;";

fn at(marked: &str) -> TextSize {
    let start = DATA.find(&marked.replace("$0", "")).unwrap();
    TextSize::new((start + marked.find("$0").unwrap()) as u32)
}

fn with_reading(test: impl FnOnce(&Fixture, Reading<'_>)) {
    let (fixture, exchange) = (Fixture::new(SCHEMA), Exchange::read(DATA.to_owned()));
    let db = &fixture.db;
    let schema = fixture.file("main.exp").schemas(db).first().copied();
    test(&fixture, Reading { db, schema, exchange: &exchange });
}

#[test]
fn instances_are_found_outside_strings_and_in_records_that_do_not_fit() {
    let exchange = Exchange::read(DATA.to_owned());
    let [_, name, record] = instance_definition(&exchange, at("(#$02,")).unwrap();
    assert_eq!((name.start(), DATA[record].ends_with("2.)));")), (at("$0#2=("), true));
    assert_eq!(instance_definition(&exchange, at("P, #$02")), None);
    let starts = |marked| -> Vec<(TextSize, bool)> {
        instance_references(&exchange, at(marked)).iter().map(|it| (it.0.start(), it.1)).collect()
    };
    let expected =
        ["($0#2,#22", "$0#2=(", "(($0#2))", "N($0#2"].map(|it| (at(it), it.contains('=')));
    assert_eq!(starts("#2$0=("), expected);
    assert_eq!(starts("#2$02"), [(at("$0#22"), false)]);
}

#[test]
fn values_are_named_after_their_attributes() {
    with_reading(|_, reading| {
        let mut text = DATA.to_owned();
        for hint in reading.hints(TextRange::up_to(TextSize::of(DATA))).iter().rev() {
            text.insert_str(hint.offset.into(), &hint.label);
        }
        expect![[r#"
            #1=PUMP(id:'P, #2',spares:(#2,#22));
            #2=(PART(id:'W')PUMP(spares:(#2))WEIGHED(weight:MASS(2.)));
            #3=ALIEN(#2,1);"#]]
        .assert_eq(&text.lines().collect::<Vec<_>>()[1..4].join("\n"));
    });
}

#[test]
fn a_hover_shows_the_record_and_the_attribute_that_holds_it() {
    with_reading(|_, reading| {
        let hover = |marked| reading.hover(at(marked)).unwrap().page.plain();
        expect![[r#"
            #2 = PART, PUMP, WEIGHED
              id     = 'W'
              spares = (#2)
              weight = MASS(2.)

            pump.spares : SET OF part"#]]
        .assert_eq(&hover("(#$02,"));
        assert_eq!(hover("$0#3"), "#3=ALIEN(#2,1);");
        assert!(hover("=PU$0MP").starts_with("ENTITY pump"));
    });
}

#[test]
fn names_and_values_lead_to_the_schema() {
    with_reading(|fixture, reading| {
        let declared = |marked| -> Vec<&str> {
            let (_, places) = reading.declarations(at(marked)).unwrap();
            places.iter().map(|it| &fixture.text("main.exp")[it.range]).collect()
        };
        assert_eq!(declared("'WO$0RKS"), ["works"]);
        assert_eq!(declared("WEI$0GHED"), ["weighed"]);
        assert_eq!(declared("MA$0SS"), ["mass"]);
        assert_eq!(declared("(2$0.)"), ["weight"]);
        assert_eq!(declared("N(#$02"), ["part", "pump", "weighed"]);
    });
}
