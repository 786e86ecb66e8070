mod declarations;
mod expressions;
mod mappings;
mod texts;
mod typing;

use express_analysis::Edit;

use super::list::MOST_ITEMS;
use super::{Completion, CompletionKind, Completions, Trigger, completions};
use crate::fixture::Fixture;

fn complete(fixture: &Fixture, trigger: Trigger) -> Completions {
    let (file, offset) = fixture.cursor();
    completions(&fixture.db, file, offset, trigger)
}

fn shown(text: &str, is_shown: impl Fn(&Completion) -> bool) -> String {
    let items = complete(&Fixture::new(text), Trigger::Request).items.into_iter().filter(is_shown);
    let label = |it: Completion| it.label + if it.import.is_empty() { "" } else { "+" };
    items.map(label).collect::<Vec<String>>().join(", ")
}

/// Every label, best first. A `+` marks a name that brings its import.
fn labels(text: &str) -> String {
    shown(text, |_| true)
}

/// The labels of what the fixture declares.
fn names(text: &str) -> String {
    shown(text, |it| it.declaration.is_some())
}

fn keywords(text: &str) -> String {
    shown(text, |it| it.kind == CompletionKind::Keyword)
}

fn item(text: &str, label: &str) -> Completion {
    let mut items = complete(&Fixture::new(text), Trigger::Request).items.into_iter();
    items.find(|it| it.label == label).unwrap_or_else(|| panic!("no {label} in {}", labels(text)))
}

/// The fixture once the item has been accepted.
fn accepted(text: &str, label: &str) -> Fixture {
    let mut fixture = Fixture::new(text);
    let Completions { range, items, .. } = complete(&fixture, Trigger::Request);
    let item = items.into_iter().find(|it| it.label == label).expect("the label is offered");
    let word = Edit { file: fixture.cursor().0, range, text: item.text };
    fixture.edit([item.import, vec![word]].concat());
    fixture
}

const PARTS: &str = "
    SCHEMA parts;
    CONSTANT limit : REAL := 1.0; END_CONSTANT;
    TYPE label = STRING; END_TYPE;
    TYPE colour = EXTENSIBLE ENUMERATION OF (red, green); END_TYPE;
    TYPE tagged = EXTENSIBLE SELECT (part, person); END_TYPE;
    ENTITY part; id : label; shade : OPTIONAL colour; END_ENTITY;
    ENTITY pump SUBTYPE OF (part); flow : REAL; END_ENTITY;
    ENTITY person; name : label; END_ENTITY;
    ENTITY tag; text : label; items : SET OF tagged; author : person; END_ENTITY;
    FUNCTION is_like(subject : part; hue : colour) : LOGICAL; RETURN (subject.shade = hue); END_FUNCTION;
    END_SCHEMA;";

/// `body` in a schema that sees all of `parts`.
fn using(body: &str) -> String {
    apart(&format!("REFERENCE FROM parts;\n{body}"))
}

/// `body` in a schema beside `parts`.
fn apart(body: &str) -> String {
    format!("SCHEMA main;\n{body}\nEND_SCHEMA;\n//- parts.exp\n{PARTS}")
}

#[test]
fn a_long_list_is_cut_and_says_so() {
    let entities: String = (0..500).map(|n| format!("ENTITY e{n}; END_ENTITY;\n")).collect();
    let text = |typed: &str| format!("SCHEMA s;\n{entities}ENTITY x SUBTYPE OF ({typed}$0");
    let cut = complete(&Fixture::new(&text("e")), Trigger::Request);
    assert_eq!((cut.items.len(), cut.is_incomplete), (MOST_ITEMS, true));
    let narrowed = complete(&Fixture::new(&text("e499")), Trigger::Request);
    assert_eq!((narrowed.items.len(), narrowed.is_incomplete), (1, false));
}

#[test]
fn the_best_match_comes_first() {
    let text = "SCHEMA s; ENTITY spare_part; END_ENTITY; ENTITY part_list; END_ENTITY;
        ENTITY pump_art; END_ENTITY; ENTITY Part; END_ENTITY; ENTITY x SUBTYPE OF (part$0";
    assert_eq!(names(text), "Part, part_list, spare_part, pump_art");
}

#[test]
fn a_trigger_character_opens_the_list_only_where_it_qualifies() {
    let count = |body: &str| complete(&Fixture::new(&using(body)), Trigger::Character).items.len();
    assert_eq!(count("ENTITY e; p : person; WHERE WR1: p.$0"), 1);
    assert_eq!(count("ENTITY e; p :$0"), 0);
    assert_eq!(count("ENTITY e; p : $0"), 0);
    assert_eq!(count("ENTITY e; p : person; WHERE WR1: 1.$0"), 0);
    assert_eq!(count("ENTITY e; p : person; WHERE WR1: p.name = 'a'$0"), 0);
    assert_eq!(count("-- A sentence.$0"), 0);
}

#[test]
fn every_prefix_of_a_schema_can_be_completed() {
    let text = format!("{PARTS}\n(*\"parts.tag\" é <<express:parts.tag,tag>> *) -- é\n'é'");
    for end in text.char_indices().map(|(at, _)| at) {
        let fixture = Fixture::new(&format!("{}$0", &text[..end]));
        let found = complete(&fixture, Trigger::Request);
        assert!(found.range.contains_inclusive(fixture.cursor().1));
    }
}
