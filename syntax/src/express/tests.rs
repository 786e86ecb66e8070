use expect_test::expect;
use proptest::prelude::*;

use super::{ErrorKind, Kind, Parse};

const SAMPLE: &str = "SCHEMA s 'v1';
USE FROM a (b AS c, d);
REFERENCE FROM e1;
CONSTANT
  k : LIST [1:2] OF REAL := [1.E-3 : 2];
END_CONSTANT;
TYPE t = EXTENSIBLE GENERIC_ENTITY SELECT BASED_ON u WITH (x, y);
END_TYPE;
TYPE n = ENUMERATION OF (p, q);
WHERE
  wr1 : SELF <> p;
END_TYPE;
(* a (* nested *) remark *)
ENTITY x ABSTRACT SUPERTYPE OF (ONEOF (y, z) ANDOR w) SUBTYPE OF (v);
  a, b : OPTIONAL STRING (8) FIXED; -- a tail remark
  SELF\\v.c RENAMED d : SET [1:?] OF y;
DERIVE
  f : REAL := g(a)[1].h ** 2;
INVERSE
  i : BAG OF y FOR y.j;
UNIQUE
  ur1 : a, SELF\\v.c;
WHERE
  wr1 : SIZEOF(QUERY(m <* d | {0 < m\\y.r <= 9})) = 0;
  wr2 : 'S.X' IN TYPEOF(SELF);
END_ENTITY;
SUBTYPE_CONSTRAINT sc FOR x;
  ABSTRACT SUPERTYPE;
  TOTAL_OVER (y, z);
  y AND z;
END_SUBTYPE_CONSTRAINT;
FUNCTION g (a : AGGREGATE : l OF GENERIC : m; b : BINARY) : LOGICAL;
  PROCEDURE h (VAR c : INTEGER);
  END_PROCEDURE;
  LOCAL
    d : INTEGER := 0;
  END_LOCAL;
  REPEAT i := 1 TO 9 BY 2 WHILE TRUE UNTIL FALSE;
    IF NOT ODD(i) THEN
      SKIP;
    ELSE
      h(d);
    END_IF;
  END_REPEAT;
  CASE d OF
    1, 2 : BEGIN d := -d; END;
    OTHERWISE : ;
  END_CASE;
  ALIAS z FOR a[1];
    z.y := %01;
  END_ALIAS;
  RETURN (?);
END_FUNCTION;
RULE r FOR (x);
WHERE
  wr1 : \"00000041\" LIKE 'it''s';
END_RULE;
END_SCHEMA;
";

fn errors(text: &str) -> Vec<String> {
    let parse = Parse::new(text);
    assert_eq!(parse.root().to_string(), text);
    parse.errors().iter().map(|e| format!("{} @ {}", e.message, &text[e.range])).collect()
}

fn declaration_count(text: &str) -> usize {
    let parse = Parse::new(text);
    parse
        .root()
        .children()
        .flat_map(|schema| schema.children())
        .filter(|n| n.kind() != Kind::Skipped)
        .count()
}

#[test]
fn every_construct_parses() {
    assert_eq!(errors(SAMPLE), [""; 0]);
    assert_eq!(errors(&SAMPLE.to_lowercase().replace('\n', "\r")), [""; 0]);
    assert_eq!(errors(&format!("\u{feff}{SAMPLE}\u{1a}")), [""; 0]);
}

#[test]
fn operators_bind_as_the_standard_says() {
    let parse = Parse::new(
        "SCHEMA s; CONSTANT k : t := a OR b AND -c ** d.f = g; END_CONSTANT; END_SCHEMA;",
    );
    let value = parse.root().descendants().find(|e| e.kind() == Kind::BinaryExpr).unwrap();
    expect!["BinaryExpr(BinaryExpr(NameExpr(a) OR BinaryExpr(NameExpr(b) AND BinaryExpr(UnaryExpr(- NameExpr(c)) ** AttributeExpr(NameExpr(d) . f)))) = NameExpr(g))"].assert_eq(&format!("{:?}", value.as_node().unwrap()));
}

#[test]
fn one_mistake_gives_one_error_and_loses_no_declaration() {
    let mistakes = [
        ("USE FROM a", "USE a"),
        ("c, d)", "c d)"),
        ("c, d)", "c, d,)"),
        ("e1;", "e1"),
        ("REAL := [", "REAL = ["),
        ("1.E-3", ".5"),
        ("1.E-3", "1E3"),
        ("END_CONSTANT;", ""),
        ("WITH (x", "(x"),
        ("ENUMERATION OF", "ENUMERATION"),
        ("SELF <> p", "SELF != p"),
        ("SELF <> p", "SELF &lt;&gt; p"),
        ("ENTITY x", "ENTTY x"),
        ("ANDOR w)", "ANDOR w"),
        ("w) SUBTYPE", "w); SUBTYPE"),
        ("a, b :", "a, length :"),
        ("a, b :", "a, type :"),
        ("a, b :", "a, b"),
        ("FIXED;", "FIXED"),
        ("FIXED; --", "FIXED; –"),
        ("OF y;", "y;"),
        ("DERIVE", "DERIVED"),
        ("f : REAL", "f :\u{a0}REAL"),
        ("f : REAL", "f : RЕAL"),
        (".h ** 2", ".h **"),
        ("g(a)", "g(a"),
        ("g(a)", "g(a))"),
        ("g(a)", "g(a @ b)"),
        ("'S.X'", "'S.X"),
        ("'S.X'", "‘S.X’"),
        ("END_ENTITY;", ""),
        ("END_ENTITY;", "END_ENTIY;"),
        ("END_ENTITY;", "END ENTITY;"),
        ("END_ENTITY;", "END_TYPE;"),
        ("END_ENTITY;", "END_ENTITY"),
        ("m; b", "m, b"),
        ("  END_LOCAL;", ""),
        (" THEN", ""),
        ("END_IF;", ""),
        ("END_IF;", "END_REPEAT;"),
        ("IF NOT ODD(i) THEN", ""),
        ("END_CASE;", ""),
        ("d := -d", "d = -d"),
        ("RETURN (?)", "RETURN ?"),
        ("END_SCHEMA;", ""),
        ("SCHEMA s 'v1';", ""),
    ];
    let mut report = String::new();
    for (right, wrong) in mistakes {
        let text = SAMPLE.replacen(right, wrong, 1);
        let found = errors(&text);
        assert_eq!(found.len(), 1, "{right} -> {wrong}: {found:#?}");
        assert_eq!(declaration_count(&text), declaration_count(SAMPLE), "{right} -> {wrong}");
        report += &format!("{}\n", found[0]);
    }
    expect![[r#"
        expected `FROM`, found `a` @ a
        expected `,` before `d` @ c
        expected the name of an item, found `)` @ )
        expected `;` before `CONSTANT` @ e1
        expected `:=`, found `=` @ =
        a real literal needs a digit before its decimal point @ .5
        a real literal needs a decimal point before its exponent @ 1E3
        expected `END_CONSTANT;`, found `TYPE` @ TYPE
        expected `WITH`, found `(` @ (
        expected `OF`, found `(` @ (
        `!=` is written `<>` in EXPRESS @ !=
        `&lt;&gt;` is a markup escape; write `<>` @ &lt;&gt;
        expected `ENTITY`, found `ENTTY` @ ENTTY
        expected `AND`, `ANDOR` or `)`, found `SUBTYPE` @ SUBTYPE
        `SUBTYPE` is part of the header: remove the `;` before it @ SUBTYPE
        `length` is a reserved word and cannot be a name @ length
        `type` is a reserved word and cannot be a name @ type
        expected `:`, found `OPTIONAL` @ OPTIONAL
        expected `;` before `SELF` @ FIXED
        en dash `–` (U+2013) stands where `--` is meant @ –
        expected `OF`, found `y` @ y
        expected `DERIVE`, found `DERIVED` @ DERIVED
        no-break space (U+00A0) is not allowed outside remarks and strings @  
        `RЕAL` contains the Cyrillic letter `Е` (U+0415), which only looks Latin @ RЕAL
        expected an expression, found `;` @ ;
        a bracket is still open: expected `)` before `;` @ ;
        `)` closes no bracket: remove it, or add the one that opens @ )
        character `@` (U+0040) is not allowed outside remarks and strings @ @
        this string is never closed with `'` @ 'S.X IN TYPEOF(SELF);
        a string takes plain quotes `'`, not the curly quote `‘` (U+2018) @ ‘S.X’
        expected `END_ENTITY;`, found `SUBTYPE_CONSTRAINT` @ SUBTYPE_CONSTRAINT
        expected `END_ENTITY`, found `END_ENTIY` @ END_ENTIY
        expected `END_ENTITY`, written as one word @ END
        expected `END_ENTITY;`, found `END_TYPE` @ END_TYPE
        expected `;` before `SUBTYPE_CONSTRAINT` @ END_ENTITY
        expected `;`, found `,` @ ,
        expected `END_LOCAL;`, found `REPEAT` @ REPEAT
        expected `THEN` after `)` @ )
        expected `END_IF;`, found `END_REPEAT` @ END_REPEAT
        expected `END_IF;`, found `END_REPEAT` @ END_REPEAT
        `ELSE` belongs to no open statement @ ELSE
        expected `END_CASE;` after OTHERWISE, found `ALIAS` @ ALIAS
        expected `:=`, found `=` @ =
        the value of a RETURN stands in parentheses @ ?
        expected `END_SCHEMA;`, found the end of the file @ ;
        expected `SCHEMA name;` before `USE` @ USE
    "#]]
    .assert_eq(&report);
}

#[test]
fn fixes_mend_their_error() {
    let text = "SCHEMA s;\u{a0}— note\nENTITY рump;\n a : REAL\nWHERE wr1 : a – .5 ≤ f(‘x’); END_ENTITY; END_SCHEMA;";
    let mut mended = text.to_owned();
    for error in Parse::new(text).errors().iter().rev() {
        let (range, replacement) = error.fix.clone().unwrap();
        mended.replace_range(std::ops::Range::<usize>::from(range), &replacement);
    }
    assert_eq!(
        mended,
        "SCHEMA s; -- note\nENTITY pump;\n a : REAL;\nWHERE wr1 : a - 0.5 <= f('x'); END_ENTITY; END_SCHEMA;"
    );
}

#[test]
fn a_half_typed_function_swallows_nothing() {
    let text = SAMPLE.replace("ENTITY x ", "FUNCTION new : REAL;\nENTITY x ");
    assert_eq!(errors(&text).len(), 1);
    assert_eq!(declaration_count(&text), declaration_count(SAMPLE) + 1);
}

#[test]
fn text_from_a_standard_is_read_around_its_prose() {
    let parse = Parse::new("It's 4.1\n*)\nSCHEMA s;\n(*\nmore\n*)\nEND_SCHEMA;\n(*\nthe end");
    let kinds: Vec<_> = parse.errors().iter().map(|error| error.kind).collect();
    assert_eq!(kinds, [ErrorKind::InterleavedProse]);
    assert_eq!(errors("SCHEMA s; *) END_SCHEMA;"), ["`*)` closes no remark @ *)"]);
    assert_eq!(errors("SCHEMA s; (* END_SCHEMA;").len(), 1);
}

#[test]
fn depth_is_limited() {
    let n = 200_000;
    let bodies = [
        format!("RETURN ({}1{});", "(".repeat(n), ")".repeat(n)),
        format!("RETURN (1{});", "+1".repeat(n)),
        format!("RETURN (a{});", ".b".repeat(n)),
        format!("{};{}", "IF a THEN ".repeat(n), "END_IF;".repeat(n)),
        format!("LOCAL a : {}REAL; END_LOCAL;;", "SET OF ".repeat(n)),
        format!("LOCAL {} END_LOCAL;;", "a : REAL;".repeat(2000)),
        format!("ENTITY e; {} END_ENTITY;;", "a : REAL;".repeat(2000)),
        format!("{};", "TYPE t = REAL; END_TYPE;".repeat(2000)),
    ];
    for body in bodies {
        let parse =
            Parse::new(&format!("SCHEMA s; FUNCTION f : REAL; {body} END_FUNCTION; END_SCHEMA;"));
        let kinds: Vec<_> = parse.errors().iter().map(|error| error.kind).collect();
        assert_eq!(kinds, [ErrorKind::TooDeep], "{}", &body[..20]);
    }
}

#[test]
fn ctrl_z_before_the_end_is_one_error() {
    assert_eq!(errors(&format!("SCHEMA s; {} END_SCHEMA;", "\u{1a} ".repeat(50_000))).len(), 1);
}

#[test]
fn parallel_parsing_equals_sequential_parsing() {
    let text = format!("{0}(*{0}*){1}", SAMPLE.repeat(60), SAMPLE.replace("END_IF", "").repeat(90));
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Parse::new(&text))
    };
    assert!(on(1) == on(4));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    assert!(pool.install(|| Parse::for_reading(&text.clone().into())) == on(1));
}

#[test]
fn skipped_text_is_never_reused_as_a_declaration() {
    let (old, new) =
        ("SCHEMA s EN\n a : t; END_ENTITY;", "SCHEMA s ENTITY e;\n a : t; END_ENTITY;");
    assert_eq!(Parse::new(old).reparse(old, new), Parse::new(new));
}

/// What the cursors find at each place.
fn reading(parse: &Parse) -> Vec<String> {
    let root = parse.root();
    let at = |element: super::Element<'_>| {
        let range = element.range();
        let around: Vec<_> = root.ancestors_of(range).map(|it| it.range()).collect();
        let first = element.as_node().map(|it| (it.is_damaged(), it.token(Kind::Comma)));
        format!("{:?} {:?} {around:?} {first:?}", element.kind(), root.token_at(range.start()))
    };
    root.descendants().map(at).collect()
}

#[test]
fn a_node_may_have_any_number_of_children() {
    let text =
        format!("SCHEMA s; TYPE t = SELECT ({}b); END_TYPE; END_SCHEMA;", "a,".repeat(70_000));
    let parse = Parse::for_reading(&text.clone().into());
    assert_eq!(parse.root().to_string(), text);
    assert!(parse == Parse::new(&text));
}

#[test]
fn the_lexer_and_its_short_cut_agree() {
    use super::lexer::{lex, lex_common};
    let mut texts: Vec<String> =
        Kind::keywords().map(|it| format!("{} ", it.spelling().unwrap())).collect();
    for first in (0..=0x80).map(char::from) {
        texts.extend((0..=0x80).map(|second| format!("{first}{}(*x*) 12345", char::from(second))));
    }
    for text in texts {
        if let Some(short) = lex_common(text.as_bytes(), 0) {
            let full = lex(&text, 0);
            assert_eq!((short, None), ((full.kind, full.end), full.error), "{text:?}");
        }
    }
    for byte in 0..0x80_u8 {
        let is_in_word = byte.is_ascii_alphanumeric() || byte == b'_';
        let end = lex(&format!("ab{}defghijk ", char::from(byte)), 0).end;
        assert_eq!(end, if is_in_word { 11 } else { 2 });
    }
    for kind in Kind::keywords() {
        assert_eq!(lex(&kind.spelling().unwrap().to_lowercase(), 0).kind, kind);
    }
}

fn fragment() -> impl Strategy<Value = String> {
    let words: Vec<String> = Kind::ALL
        .iter()
        .filter_map(|kind| kind.spelling())
        .chain(["(*", "*)", "--", "'", "\"", "\n", "x", "1.", "%", "’", "–", "\u{1a}"])
        .flat_map(|word| [word.to_owned(), format!(" {word} ")])
        .collect();
    prop::collection::vec(prop::sample::select(words), 0..6).prop_map(|words| words.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: prop::test_runner::RngSeed::Fixed(10303),
        failure_persistence: None,
        cases: 96,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_prints_back(parts in prop::collection::vec((fragment(), "\\PC{0,2}"), 0..20)) {
        let text: String = parts.iter().flat_map(|(a, b)| [a.as_str(), b]).collect();
        prop_assert_eq!(Parse::new(&text).root().to_string(), text);
    }

    #[test]
    fn reparsing_equals_a_fresh_parse(
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..20_usize, fragment()), 1..8),
    ) {
        let mut text = SAMPLE.to_owned();
        let mut parse = Parse::new(&text);
        for (at, removed, inserted) in edits {
            let start = text.floor_char_boundary(at.index(text.len()));
            let mut edited = text.clone();
            edited.replace_range(start..text.floor_char_boundary(start + removed), &inserted);
            parse = parse.reparse(&text, &edited);
            text = edited;
            prop_assert_eq!(&parse.root().to_string(), &text);
            prop_assert!(parse == Parse::new(&text), "{}", text);
            prop_assert!(parse.may_address_tools() >= Parse::new(&text).may_address_tools());
            prop_assert_eq!(reading(&Parse::for_reading(&text.clone().into())), reading(&parse));
        }
    }
}

#[test]
fn a_remark_for_a_tool_is_noticed_however_its_declaration_was_parsed() {
    let declarations = "ENTITY e; (* plain \"text\" *) END_ENTITY;\n".repeat(5000);
    let text = |remark: &str| {
        format!("SCHEMA s;\n{declarations}ENTITY f; {remark}\nEND_ENTITY;\nEND_SCHEMA;")
    };
    let (pool, plain) = (rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap(), text(""));
    let before = pool.install(|| Parse::new(&plain));
    assert!(!before.may_address_tools());
    for marked in ["--\"s.f\" text", "(* <<express:s.e>> *)", "-- express-lsp: ignore a"].map(text)
    {
        assert!(pool.install(|| Parse::new(&marked)).may_address_tools());
        let later = marked.replacen("SCHEMA s", "SCHEMA t", 1);
        assert!(before.reparse(&plain, &marked).reparse(&marked, &later).may_address_tools());
    }
}

#[test]
fn subtrees_are_equal_exactly_if_their_text_is() {
    let subtree = |body: &str| {
        let text = format!("SCHEMA s; ENTITY e; {body} END_ENTITY; END_SCHEMA;");
        Parse::new(&text).root().subtree()
    };
    assert_eq!(subtree("a : REAL;"), subtree("a : REAL;"));
    for same_length in ["b : REAL;", "a : real;", "a  :REAL;", "a : REAL "] {
        assert_ne!(subtree("a : REAL;"), subtree(same_length));
    }
}

#[test]
fn habits_of_other_languages_are_one_error_each() {
    let entity =
        |body: &str| errors(&format!("SCHEMA s; ENTITY e; {body} END_ENTITY; END_SCHEMA;"));
    assert_eq!(entity("x : SET [1..2] OF REAL;"), ["`..` is written `:` in EXPRESS @ .."]);
    assert_eq!(
        entity("x : REAL;\n w1 : x > 0;\n w2 : ABS(x) < 5;\n w3 : NOT (x = 2);\n"),
        ["this reads as a rule, so `WHERE` is missing before it @ x"]
    );
}

#[test]
fn any_one_token_lost_doubled_or_misspelt_and_any_stray_bracket_is_one_error() {
    let parse = Parse::new(SAMPLE);
    let mut noisy: Vec<String> = Vec::new();
    for token in parse.root().tokens().filter(|token| !token.kind().is_trivia()) {
        let word = token.text();
        let mut edits = vec![String::new(), format!("{word} {word}"), format!(") {word}")];
        edits.extend(token.kind().is_keyword().then(|| format!("{word}S")));
        for edit in edits {
            let mut text = SAMPLE.to_owned();
            text.replace_range(std::ops::Range::<usize>::from(token.range()), &format!(" {edit} "));
            if errors(&text).len() > 1 {
                noisy.push(format!("{word} -> {edit}"));
            }
        }
    }
    // With an algorithm inside another, a lost end leaves open which of the two has ended.
    assert_eq!(noisy, ["END_PROCEDURE -> ", "END_FUNCTION -> "]);
}

#[test]
fn the_one_error_names_the_wrong_token_and_its_fix_mends_it() {
    let mistakes = [
        ("REPEAT i", "FOR i"),
        ("REPEAT i := 1 TO 9 BY 2 WHILE", "WHILE"),
        ("  REPEAT i", "  REPAET i"),
        ("CASE d", "d"),
        ("  LOCAL", "  LOCALS"),
        ("OPTIONAL", "OPTINAL"),
        ("QUERY", "QUREY"),
        ("ONEOF", "ONE_OF"),
        ("END_IF;", "END_IF END_IF;"),
        ("TYPEOF(SELF)", "TYPEOF(SELF"),
        ("TYPEOF(SELF)", "TYPEOF(SELF))"),
        ("ODD(i) THEN", "ODD(i)) THEN"),
    ];
    let mut report = String::new();
    for (right, wrong) in mistakes {
        let mut text = SAMPLE.replacen(right, wrong, 1);
        let parse = Parse::new(&text);
        let [error] = parse.errors() else { panic!("{wrong}: {:#?}", parse.errors()) };
        report += &format!("{} @ {}\n", error.message, &text[error.range]);
        let (range, replacement) = error.fix.clone().expect(wrong);
        text.replace_range(std::ops::Range::<usize>::from(range), &replacement);
        assert_eq!(errors(&text), [""; 0], "{wrong}");
    }
    expect![[r#"
        a loop is written `REPEAT i := 1 TO n; … END_REPEAT;` @ FOR
        a loop is written `REPEAT WHILE condition; … END_REPEAT;` @ WHILE
        expected `REPEAT`, found `REPAET` @ REPAET
        expected `CASE` before `d` @ d
        expected `LOCAL`, found `LOCALS` @ LOCALS
        expected `OPTIONAL`, found `OPTINAL` @ OPTINAL
        expected `QUERY`, found `QUREY` @ QUREY
        expected `ONEOF`, found `ONE_OF` @ ONE_OF
        `END_IF` is written twice @ END_IF
        a bracket is still open: expected `)` before `;` @ ;
        `)` closes no bracket: remove it, or add the one that opens @ )
        `)` closes no bracket: remove it, or add the one that opens @ )
    "#]]
    .assert_eq(&report);
}

#[test]
fn loops_and_branches_of_other_languages_are_one_error_each() {
    for body in [
        "FOR i := 1 TO 9 DO\n n := i;\n END_FOR;",
        "WHILE n > 0 DO\n n := 1;\n END_WHILE;",
        "IF n > 0 THEN\n n := 1;\n ELSEIF n < 0 THEN\n n := 2;\n ELSE\n n := 3;\n END_IF;",
        "IF n > 0 THEN\n n := 1;\n ELSIF (n < 0) THEN\n n := 2;\n END_IF;",
    ] {
        let text = format!("SCHEMA s; PROCEDURE p(n : REAL);\n{body}\nEND_PROCEDURE; END_SCHEMA;");
        assert_eq!(errors(&text).len(), 1, "{body}: {:?}", errors(&text));
    }
}

#[test]
fn a_second_mistake_keeps_its_own_error() {
    let text = SAMPLE.replace("CASE d", "d").replace("RETURN (?)", "RETURN ?");
    assert_eq!(
        errors(&text),
        ["expected `CASE` before `d` @ d", "the value of a RETURN stands in parentheses @ ?"]
    );
}
