//! What `diff` calls compatible for data, `validate` must still accept.

use std::collections::BTreeSet;

use super::*;

/// Each `@` takes one of the choices at its place in [`CHOICES`].
const TEMPLATE: &str = "SCHEMA s;
CONSTANT most : INTEGER := @; END_CONSTANT;
TYPE code = STRING@; END_TYPE;
TYPE size = REAL; @ END_TYPE;
TYPE wear = ENUMERATION OF (@); END_TYPE;
TYPE thing = SELECT (@); END_TYPE;
ENTITY part @; id : code; @ END_ENTITY;
ENTITY pump SUBTYPE OF (part); flow : @; DERIVE twice : REAL := @; WHERE wr1 : @; END_ENTITY;
ENTITY valve SUBTYPE OF (part); state : @ wear; END_ENTITY;
ENTITY site; @ END_ENTITY;
ENTITY group; members : @ OF @; END_ENTITY;
ENTITY note; subject : thing; flag : @; END_ENTITY;
FUNCTION scaled(x : REAL) : REAL; RETURN (@); END_FUNCTION;
END_SCHEMA;";

const CHOICES: [&[&str]; 16] = [
    &["10", "100"],
    &["", "(2)", "(2) FIXED", "(4)"],
    &[
        "",
        "WHERE wr1 : SELF > 0.0;",
        "WHERE wr1 : SELF >= 0.0;",
        "WHERE wr1 : {0.0 <= SELF <= 9.0};",
    ],
    &["good, worn", "good", "worn, good, lost"],
    &["part, site", "pump, site", "pump, valve", "part, site, code", "part, size"],
    &[
        "",
        "SUPERTYPE OF (ONEOF (pump, valve))",
        "ABSTRACT SUPERTYPE",
        "SUPERTYPE OF (pump AND valve)",
    ],
    &[
        "",
        "UNIQUE ur1 : id;",
        "INVERSE groups : SET OF group FOR members;",
        "INVERSE groups : SET [0:1] OF group FOR members;",
    ],
    &["REAL", "size", "OPTIONAL REAL", "NUMBER", "INTEGER"],
    &["scaled(flow)", "flow"],
    &[
        "flow < 50.0",
        "flow < 5.0",
        "twice < most",
        "(flow < 5.0) OR (flow > 40.0)",
        "'S.THING' IN TYPEOF(SELF)",
    ],
    &["", "OPTIONAL"],
    &["", "name : OPTIONAL code;", "DERIVE n : INTEGER := 1;"],
    &["LIST", "LIST [1:2]", "SET", "BAG [2:?]", "ARRAY [1:2]"],
    &["part", "pump", "thing"],
    &["BOOLEAN", "LOGICAL"],
    &["x", "2.0 * x"],
];

const SAMPLES: [&str; 24] = [
    "#1=PART('ab');",
    "#1=VALVE('a',.GOOD.);",
    "#1=VALVE('abcde',.GOOD.);",
    "#1=VALVE('ab',.WORN.);",
    "#1=VALVE('ab',$);",
    "#1=VALVE('ab',.GOOD.);#2=VALVE('ab',.GOOD.);",
    "#1=PUMP('ab',1.);",
    "#1=PUMP('ab',0.);",
    "#1=PUMP('ab',-1.);",
    "#1=PUMP('ab',7.);",
    "#1=PUMP('ab',45.);",
    "#1=PUMP('ab',1);",
    "#1=PUMP('ab',$);",
    "#1=(PART('ab')PUMP(1.)VALVE(.GOOD.));",
    "#1=SITE();",
    "#1=GROUP(());",
    "#1=VALVE('ab',.GOOD.);#2=GROUP((#1,#1));",
    "#1=PUMP('ab',1.);#2=GROUP((#1));#3=GROUP((#1));",
    "#1=PUMP('ab',1.);#2=PUMP('cd',1.);#3=GROUP((#1,#2));",
    "#1=SITE();#2=NOTE(#1,.T.);",
    "#1=VALVE('ab',.GOOD.);#2=NOTE(#1,.T.);",
    "#1=PUMP('ab',1.);#2=NOTE(#1,.U.);",
    "#1=NOTE(CODE('ab'),.T.);",
    "#1=NOTE(SIZE(0.),.T.);",
];

fn schema(picks: &[usize]) -> String {
    let fill =
        |text: String, (choices, &pick): (&&[&str], &usize)| text.replacen('@', choices[pick], 1);
    CHOICES.iter().zip(picks).fold(TEMPLATE.to_owned(), fill)
}

fn refused(workspace: &Workspace, schema: &str) -> BTreeSet<String> {
    let json =
        workspace.run(&["validate", "samples", "--schema", schema, "--format", "json"]).json();
    assert_eq!(json["summary"]["files"], SAMPLES.len());
    let errors =
        json["diagnostics"].as_array().unwrap().iter().filter(|it| it["severity"] == "error");
    errors.map(|it| it["file"].to_string()).collect()
}

#[test]
fn an_edit_that_is_compatible_for_data_keeps_every_sample_valid() {
    let workspace = Workspace::new(&[]);
    for (index, records) in SAMPLES.iter().enumerate() {
        let header =
            "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('S'));";
        let text =
            format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;");
        workspace.write(&format!("samples/{index}.stp"), text);
    }
    let mut random = fastrand::Rng::with_seed(10303);
    let (mut compatible, mut harmful) = (0, 0);
    for round in 0..6 * CHOICES.len() {
        // The first choices accept the most.
        let before: Vec<usize> = CHOICES
            .iter()
            .map(|it| if random.u8(..4) == 0 { random.usize(..it.len()) } else { 0 })
            .collect();
        let (mut after, at) = (before.clone(), round % CHOICES.len());
        after[at] = (before[at] + random.usize(1..CHOICES[at].len())) % CHOICES[at].len();
        workspace.write("a.exp", schema(&before));
        workspace.write("b.exp", schema(&after));
        let [a, b] = ["a.exp", "b.exp"].map(|it| refused(&workspace, it));
        for (old, new, is_harmless) in
            [("a.exp", "b.exp", b.is_subset(&a)), ("b.exp", "a.exp", a.is_subset(&b))]
        {
            let found = changes(&workspace.run(&["diff", old, new, "--format", "json"]));
            let is_compatible = found.iter().all(|it| it["data"] == "compatible");
            assert!(
                is_harmless || !is_compatible,
                "{}\n{found:#?}\n{a:?}\n{b:?}",
                workspace.read(old)
            );
            compatible += usize::from(is_compatible);
            harmful += usize::from(!is_harmless);
        }
    }
    assert!(compatible > 30 && harmful > 30, "{compatible} compatible, {harmful} harmful");
}
