use proptest::prelude::*;
use rowan::TextRange;

use super::*;
use crate::path::Path;

fn xml(entries: &str) -> String {
    format!("<module name='m'><mapping_table>{entries}</mapping_table></module>")
}

/// The file's text under each step of the first path.
fn steps_in_file(source: &str, format: Format) -> Vec<&str> {
    let table = read(source, format).unwrap();
    assert_eq!(table.problems, [], "{source}");
    let text = &table.rows().flat_map(|row| &row.paths).next().unwrap().text;
    Path::parse(text.as_str()).steps().iter().map(|it| &source[text.in_file(it.range())]).collect()
}

fn problem(source: &str, format: Format) -> (&str, String) {
    let table = read(source, format).unwrap();
    assert_eq!(table.problems.len(), 1, "{:?}", table.problems);
    (&source[table.problems[0].range], table.problems[0].message.clone())
}

#[test]
fn xml_positions_survive_escapes_comments_and_cdata() {
    let source = xml("<ae entity='É'><refpath>é &lt;= b<!-- c -->\r\n<![CDATA[<- d.e]]> -&#x3E; f\
                      </refpath></ae>");
    assert_eq!(
        steps_in_file(&source, Format::Xml),
        ["é", "&lt;=", "b", "<-", "d.e", "-&#x3E;", "f"]
    );
}

#[test]
fn yaml_positions_survive_every_scalar_style() {
    for (scalar, string) in [
        ("a <= b\n      b.c = 'é'", "'é'"),
        ("|-  # b.c\n      a <= b\n\n        b.c = 'é'", "'é'"),
        (">+2\n      a <= b\n      b.c = 'é'\n", "'é'"),
        ("'a <= b\n\n      b.c = ''é'''", "''é''"),
        ("\"a <=\\tb\\n\\\n      \\ b.c\\x20= '\\u00e9'\"", "'\\u00e9'"),
        ("!!str &p a <= b b.c = 'é'", "'é'"),
    ] {
        let source =
            format!("# é\nae:\n- entity: É # é\n  refpath:\n    content: {scalar}\nsc: []\n");
        for source in [source.replace('\n', "\r\n"), source] {
            assert_eq!(
                steps_in_file(&source, Format::Yaml),
                ["a", "<=", "b", "b.c", "=", string],
                "{source}"
            );
        }
    }
}

#[test]
fn headings_are_bare_or_links() {
    let source = "ae:\n- entity: <<express:S.E,E>>\n  aimelt: x\n  rules: {content: r <<express:S.q>>}\n  \
                  aa:\n  - {attribute: 'SELF\\P.a RENAMED b', assertion_to: '*'}\n  \
                  - attribute: <<express:S.E.c,its label>>\n    alt_map: []\n";
    let table = read(source, Format::Yaml).unwrap();
    let show = |it: &Reference| {
        let words = [&it.schema, &it.owner, &it.supertype, &Some(it.name.clone()), &it.renamed];
        words.map(|word| word.as_ref().map_or("", |word| &source[word.range])).join("|")
    };
    let entity = &table.entities[0];
    assert_eq!(show(&entity.entity), "S|||E|");
    assert_eq!(entity.rows[0].rules.iter().map(show).collect::<Vec<_>>(), ["|||r|", "S|||q|"]);
    assert_eq!(show(&entity.attributes[0].attribute), "||P|a|b");
    assert_eq!(show(&entity.attributes[1].attribute), "S|E||c|");
    assert_eq!(entity.attributes[1].rows.len(), 1);
}

#[test]
fn other_files_are_left_alone() {
    assert_eq!(read("<module name='org.app'><resources></module>", Format::Xml), None);
    assert_eq!(read("<module><!-- <mapping_table/> --></module>", Format::Xml), None);
    assert_eq!(read("properties:\n  ae: 1\n", Format::Yaml), None);
    assert_eq!(read("a: [", Format::Yaml), None);
}

#[test]
fn a_malformed_file_has_one_problem_at_the_place() {
    for (entries, place, message) in [
        (
            "<ae entity='A'><refpath>a <= b <- c.d</refpath></ae>",
            "<",
            "in XML text, `<` is written `&lt;`",
        ),
        ("<ae entity='A'><refpath>a</ae>", "refpath", "this `<refpath>` has no `</refpath>`"),
        ("<ae entity='A'></aa></ae>", "aa", "expected `</ae>`, found `</aa>`"),
        ("<ae entity='A'>&x;</ae>", "&x;", "the entity `&x;` is not declared"),
        ("<ae entity=A></ae>", "e", "malformed attribute: expected quote mark not 'A'"),
        ("<ae/>", "ae", "this `ae` entry names no `entity`"),
        (
            "<ae entity='A'><refpth/></ae>",
            "refpth",
            "`refpth` is not read; did you mean `refpath`?",
        ),
    ] {
        assert_eq!(problem(&xml(entries), Format::Xml), (place, message.into()));
    }
    assert_eq!(problem("ae:\n- entity: é\n  aimelt: @a\n", Format::Yaml).0, "@");
    assert_eq!(
        problem("ae:\n- entity: A\n  entity: B\n", Format::Yaml).1,
        "`entity` is given twice"
    );
}

#[test]
fn entities_and_aliases_expand_within_bounds() {
    let entry = xml("<ae entity='A'><refpath>x &e9; y</refpath></ae>");
    let source = format!("<!DOCTYPE module SYSTEM 'none.dtd' [<!ENTITY e9 '&lt;='>]>{entry}");
    assert_eq!(steps_in_file(&source, Format::Xml), ["x", "&e9;", "y"]);
    let level = |n: usize| format!("<!ENTITY e{} '{}'>", n + 1, format!("&e{n};").repeat(10));
    let levels: String = (0..9).map(level).collect();
    let source = format!("<!DOCTYPE module [<!ENTITY e0 ''>{levels}]>{entry}");
    assert_eq!(
        problem(&source, Format::Xml),
        ("&e9;", "entities expand to more than 4 MiB".into())
    );
    let source = format!("<!DOCTYPE module [<!ENTITY e9 '&e9;'>]>{entry}");
    assert_eq!(problem(&source, Format::Xml).1, "entities are nested more than 16 deep");

    let source = "x: &row\n  refpath: a <= b\nae:\n- entity: A\n  <<: *row\n";
    assert_eq!(steps_in_file(source, Format::Yaml), ["a", "<=", "b"]);
    let level = |n: usize| format!("k{0}: &a{0} [{1}]\n", n + 1, format!("*a{n},").repeat(10));
    let source = format!("ae: &a0 []\n{}", (0..9).map(level).collect::<String>());
    assert_eq!(problem(&source, Format::Yaml).1, "aliases expand to more than 4 MiB");
}

#[test]
fn one_mistake_loses_no_later_entry() {
    let yaml = "ae:\n- entity: A\n  aimelt: a\n$\n  aa:\n  - attribute: x\n    refpath: a.x\n- entity: B\n  refpath: b\n";
    let lines = ["  ref", "  rules: \"r", "  rules: [r", "   rules: r", " rules: r", "  aimelt: a"];
    let whole =
        xml("<ae entity='A'><aimelt>a</aimelt><aa attribute='x'><refpath>a.x</refpath></aa></ae>\
                     <ae entity='B'><refpath>b</refpath></ae>");
    let tags = ["</aimelt>", "</refpath>", "</aa>", "</ae>"];
    let sources = (lines.map(|line| (yaml.replace('$', line), Format::Yaml)).into_iter())
        .chain(tags.map(|tag| (whole.replacen(tag, "", 1), Format::Xml)));
    for (source, format) in sources {
        let table = read(&source, format).unwrap();
        let paths = table.rows().flat_map(|row| &row.paths).map(|it| &source[it.text.range()]);
        assert_eq!((table.problems.len(), paths.collect()), (1, vec!["a.x", "b"]), "{source}");
    }
}

#[test]
fn deep_nesting_is_one_problem() {
    assert!(problem(&xml(&"<a>".repeat(200_000)), Format::Xml).1.contains("200 deep"));
    assert!(
        problem(&format!("ae:\n{}", "- ".repeat(200_000)), Format::Yaml).1.contains("200 deep")
    );
    problem(&format!("ae: {}", "[".repeat(200_000)), Format::Yaml);
}

#[test]
fn new_entries_read_back_in_every_layout() {
    let attribute = || NewAttribute { attribute: "n".into(), assertion_to: Some("T".into()) };
    let apply = |source: &str, (range, text): (TextRange, String)| {
        format!("{}{text}{}", &source[..range.start().into()], &source[range.end().into()..])
    };
    for (source, format) in [
        (xml("<ae entity='A'/>"), Format::Xml),
        (xml("\n <ae entity='A'>\n  <aimelt>a</aimelt>\n </ae>\n"), Format::Xml),
        (xml("<ae entity='A'><aa attribute='x'/></ae>"), Format::Xml),
        ("ae:\n- entity: A\n  refpath: |\n    a\nsc: []\n".into(), Format::Yaml),
        ("ae:\r\n  - entity: A\r\n    aa: []\r\n    aimelt: a\r\n".into(), Format::Yaml),
        ("ae:\n- entity: A\n  aa:\n  aimelt: a".into(), Format::Yaml),
        (
            "ae:\n- entity: A\n  aa:\n    - attribute: x # y\n      source: {}\n".into(),
            Format::Yaml,
        ),
    ] {
        let slot = read(&source, format).unwrap().entities[0].slot.clone().expect(&source);
        let source = apply(&source, slot.add_attributes(&[attribute()]));
        let new =
            NewEntity { entity: "N".into(), original_module: None, attributes: vec![attribute()] };
        let slot = read(&source, format).unwrap().slot.expect(&source);
        let source = apply(&source, slot.add_entities(&[new]));
        let table = read(&source, format).unwrap();
        assert_eq!((table.problems.len(), table.entities.len()), (0, 2), "{source}");
        for entity in &table.entities {
            assert_eq!(entity.attributes.last().unwrap().attribute.name.text, "n", "{source}");
        }
    }
}

#[test]
fn new_entries_are_indented_as_the_file_is() {
    let table = "<module>\n~<mapping_table>\n~~<ae entity='E'/>$\n~</mapping_table>\n</module>";
    let added = "\n~~<ae entity=\"N\">\n~~~<aimelt></aimelt>\n~~</ae>";
    for step in ["\t", "  ", "    "] {
        let with = |text| table.replace('$', text).replace('~', step);
        let new = NewEntity { entity: "N".into(), original_module: None, attributes: Vec::new() };
        let (range, text) =
            read(&with(""), Format::Xml).unwrap().slot.unwrap().add_entities(&[new]);
        let mut source = with("");
        source.replace_range(std::ops::Range::<usize>::from(range), &text);
        assert_eq!(source, with(added));
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(10303),
        failure_persistence: None,
        cases: 2_000,
        ..ProptestConfig::default()
    })]

    #[test]
    fn damaged_files_keep_their_ranges_inside(
        at in 0..200_usize,
        cut in 0..4_usize,
        damage in r#"[-é \n\r:#'"&;<>/\\\[\]{}|*!.,]{0,4}"#,
    ) {
        let yaml = "ae:\n- entity: <<express:S.E,E>>\n  refpath: \"a \\x3c= b\"\n  aa:\n  \
                    - attribute: &n x\n    refpath: >\n      a\n      b\n  - {attribute: *n}\n";
        let xml = xml("<ae entity='E'><refpath>a &lt;= b</refpath><aa attribute='SELF\\P.x'/></ae>");
        for (mut source, format) in [(yaml.to_owned(), Format::Yaml), (xml, Format::Xml)] {
            let at = at % (source.len() - cut);
            source.replace_range(at..at + cut, &damage);
            let Some(table) = read(&source, format) else { continue };
            let paths = table.rows().flat_map(|row| &row.paths).map(|path| path.text.range());
            let entities = table.entities.iter().flat_map(|it| [it.range, it.entity.name.range]);
            for range in paths.chain(entities).chain(table.problems.iter().map(|it| it.range)) {
                prop_assert!(source.get(range.start().into()..range.end().into()).is_some());
            }
        }
    }
}
