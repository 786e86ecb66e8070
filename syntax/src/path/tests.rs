use proptest::prelude::*;

use super::*;

fn outline(steps: &[Step]) -> String {
    let term = |term: &Term| {
        let parts = term.schema.iter().chain([&term.name]).chain(&term.attribute);
        let parts: Vec<&str> = parts.chain(&term.indexes).map(PathToken::text).collect();
        parts.join("/")
    };
    let step = |step: &Step| match step {
        Step::Term(it) => term(it),
        Step::Operator(operator) => format!("{:?}", operator.kind),
        Step::Literal(it) => format!("{:?}:{}", it.token().kind(), it.token()),
        Step::Group(group) => format!("{:?}({})", group.kind, outline(&group.steps)),
        Step::Template(it) => format!("{:?}({})", it.kind, term(&it.argument)),
        Step::Keyword(keyword, _) => format!("{keyword:?}"),
        Step::Error(_) => "?".into(),
    };
    steps.iter().map(step).collect::<Vec<String>>().join(" ")
}

#[test]
fn every_symbol_of_the_notation_parses() {
    for (text, expected) in [
        ("a.b[i][2]->c<-d.e [n]", "a/b/[i]/[2] RefersTo c ReferredBy d/e/[n]"),
        ("a<=b=>c*>d<*e", "a SubtypeOf b SupertypeOf c ExtendedBy d Extends e"),
        ("[a <=] [b <=] c", "Required(a SubtypeOf) Required(b SubtypeOf) c"),
        ("x [a] [b]", "x Required(a) Required(b)"),
        ("<a> <b> |c|", "AtLeastOne(a) AtLeastOne(b) Supertype(c)"),
        ("{a} !{b} *{c} {d}* e", "Constraint(a) Negated(b) Tree(c) Tree(d) e"),
        ("a <= ||b|| |c| |d|", "a SubtypeOf Supertype(b) Supertype(c) Supertype(d)"),
        ("{a} *b <- c.d* *e* f", "Constraint(a) Tree(b ReferredBy c/d) Tree(e) f"),
        ("a =<b> <c>", "a Equals AtLeastOne(b) AtLeastOne(c)"),
        ("a \\\n b -- c <=\n d", "a b d"),
        ("#1: (a) #2 : (b) c", "Alternative(a) Alternative(b) c"),
        ("#1, #2: a b #3: c", "Alternative(a b) Alternative(c)"),
        ("a.b=`it''s' a.b!=\"x\"", "a/b Equals String:`it''s' a/b NotEquals String:\"x\""),
        ("a.b = '' a.b = 'two\nlines'", "a/b Equals String:'' a/b Equals String:'two\nlines'"),
        ("a.b=.T. a.b = -1.5E3", "a/b Equals Item:.T. a/b Equals Number:-1.5E3"),
        ("a.b > 0", "a/b Compares Number:0"),
        ("(/MAPPING_OF(Pump)/)", "Alternative(MappingOf(Pump))"),
        ("<<express:s.a,a>>.b -> <<express:s.c.d>>", "s/a/b RefersTo s/c/d"),
        ("PATH", "PATH"),
    ] {
        let path = Path::parse(text);
        assert_eq!(path.error(), None, "{text}");
        assert_eq!(outline(&path.steps()), expected, "{text}");
    }
}

#[test]
fn an_element_has_keywords() {
    let text = "(PATH) (path) (IDENTICAL\n MAPPING) NO MAPPING EXTENSION PROVIDED";
    assert_eq!(
        outline(&Path::parse_element(text).steps()),
        "Alternative(Path) Alternative(path) Alternative(IdenticalMapping) NoMappingExtension"
    );
}

#[test]
fn a_mistake_is_reported_on_its_token() {
    for (text, token, message) in [
        ("{a (b} c", "(", "this `(` has no closing `)`"),
        ("a b] c", "]", "this `]` closes nothing"),
        ("a.b[i -> c", "[", "this `[` has no closing `]`"),
        ("{a.b = 'x}\n{a.c = 'y'}", "'x", "this string has no closing quote"),
        ("a. -> b", ".", "expected an attribute name after `.`"),
        ("a *< b", "*<", "`*<` is not an operator; it is written `<*`"),
        ("a ||b| c", "|", "this `|` has no closing `|`"),
        ("a {} b", "{", "nothing stands between `{` and `}`"),
        ("a – b", "–", "the character U+2013 is not part of the notation"),
    ] {
        let error = Path::parse(text).error().cloned().expect(text);
        assert_eq!((&text[error.range], error.message.as_str()), (token, message));
    }
}

#[test]
fn deep_groups_end_in_one_error() {
    for opener in ["(", "{", "[", "< ", "#1: {"] {
        let text = opener.repeat(200_000);
        let path = Path::parse(&text);
        assert_eq!(path.error().unwrap().message, "groups are nested more than 100 deep");
        assert_eq!(path.syntax().to_string(), text);
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(10303),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_prints_back(
        text in r#"([-a-c1 \n.,:#'`"é’(){}\[\]<>=*!|/\\]|<<express:|SUBTYPE|PATH|\[i\]){0,40}"#
    ) {
        for path in [Path::parse(&text), Path::parse_element(&text)] {
            prop_assert_eq!(path.syntax().to_string(), text.as_str());
            prop_assert!(path.steps().iter().all(|step| !text[step.range()].is_empty()));
        }
    }
}
