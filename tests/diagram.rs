//! `express-lsp diagram`.

mod layout;
mod picture;

use std::fs;

use expect_test::{Expect, expect};

use self::picture::Picture;
use crate::support::{Run, Workspace, command_in, repository, run_in, shared};

const NOTATION: &str = r"
SCHEMA shapes;
  ENTITY shape; size : NUMBER; END_ENTITY;
  TYPE marked = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
END_SCHEMA;
SCHEMA units;
  TYPE length = REAL; END_TYPE;
  TYPE angle = REAL; END_TYPE;
END_SCHEMA;
SCHEMA plant;
  USE FROM shapes;
  REFERENCE FROM units (length AS Distance);
  REFERENCE FROM units (angle);
  TYPE colour = EXTENSIBLE ENUMERATION OF (red); END_TYPE;
  TYPE paint = ENUMERATION BASED_ON colour WITH (blue); END_TYPE;
  TYPE grid = ARRAY [1:2 * 3] OF LIST OF UNIQUE INTEGER; WHERE TRUE; END_TYPE;
  TYPE plant_marked = EXTENSIBLE GENERIC_ENTITY SELECT BASED_ON marked WITH (pipe, site); END_TYPE;
  ENTITY part ABSTRACT SUPERTYPE OF (ONEOF (pipe, valve) AND ONEOF (new, worn) ANDOR spare)
    SUBTYPE OF (shape);
    SELF\shape.size RENAMED bore : INTEGER;
    tag, code : OPTIONAL STRING (8);
    place : site;
  DERIVE
    reach : Distance := 1.0;
  UNIQUE
    tag;
  END_ENTITY;
  ENTITY pipe SUBTYPE OF (part); next : OPTIONAL SET [1:?] OF pipe; coat : paint; END_ENTITY;
  ENTITY valve SUBTYPE OF (part); turn : angle; WHERE SELF.turn > 0.0; END_ENTITY;
  ENTITY new SUBTYPE OF (part); END_ENTITY;
  ENTITY worn SUBTYPE OF (part); END_ENTITY;
  ENTITY spare SUBTYPE OF (part, site); END_ENTITY;
  ENTITY site ABSTRACT;
    plan : grid;
  INVERSE
    parts : SET OF part FOR place;
    pipes : BAG [0:9] OF pipe FOR place;
  END_ENTITY;
  ENTITY yard SUBTYPE OF (site); END_ENTITY;
  SUBTYPE_CONSTRAINT kinds FOR site; TOTAL_OVER (yard, spare); ONEOF (yard, spare);
  END_SUBTYPE_CONSTRAINT;
  RULE some FOR (valve); WHERE SIZEOF(valve) > 0; END_RULE;
END_SCHEMA;
";

fn picture(run: Run) -> Picture {
    assert_eq!((run.status, run.stderr.as_str()), (0, ""));
    Picture::read(&run.stdout)
}

fn shows(args: &[&str], expected: Expect) {
    let run: Run = Workspace::new(&[("a.exp", NOTATION)]).run(&[&["diagram"], args].concat());
    expected.assert_eq(&(picture(run).relationships().join("\n") + "\n"));
}

/// Whether a drawing leaves room for its margin and caption on a page of 1000 by 1400.
fn fits((width, height): (i32, i32)) -> bool {
    width <= 960 && height <= 1330
}

/// `count` subtypes of one entity, which all refer to one type.
fn wide(count: usize) -> Workspace {
    let subtype = |n: usize| format!("ENTITY part_{n} SUBTYPE OF (part); id : name; END_ENTITY;\n");
    let all: Vec<String> = (0..count).map(|n| format!("part_{n}")).collect();
    let text: String = format!(
        "SCHEMA wide; TYPE name = STRING; END_TYPE;
        ENTITY part SUPERTYPE OF (ONEOF ({})); END_ENTITY; {} END_SCHEMA;",
        all.join(", "),
        (0..count).map(subtype).collect::<String>()
    );
    Workspace::new(&[("wide.exp", &text)])
}

#[test]
fn the_entity_level_has_the_whole_notation() {
    shows(
        &["PLANT"],
        expect![[r#"
        constraint(*kinds) --o entity((AE) site)
        defined(*grid) --o [A[1:2*3] *L[0:?]] simple(INTEGER)
        entity((ABS) part) --o [(DER) reach] referenced(Distance AS units.length)
        entity((ABS) part) --o [(RT) size > bore] simple(INTEGER)
        entity((ABS) part) --o [place] [(INV) parts S[0:?]] entity((AE) site)
        entity((ABS) part) ..o [*tag] simple(STRING)
        entity((ABS) part) ..o [code] simple(STRING)
        entity((ABS) part) ==o [&] [1] entity(*valve)
        entity((ABS) part) ==o [&] [1] entity(new)
        entity((ABS) part) ==o [&] [1] entity(pipe)
        entity((ABS) part) ==o [&] [1] entity(worn)
        entity((ABS) part) ==o entity(spare)
        entity((AE) site) --o [(INV) pipes B[0:9]] entity(pipe)
        entity((AE) site) --o [plan] defined(*grid)
        entity((AE) site) ==o [1] entity(spare)
        entity((AE) site) ==o [1] entity(yard)
        entity(*valve) --o [*turn] referenced(units.angle)
        entity(pipe) --o [coat] enumeration(paint)
        entity(pipe) ..o [next S[1:?]] entity(pipe)
        enumeration((EX) colour) ==o enumeration(paint)
        select(*(EX) plant_marked) --o entity((AE) site)
        select(*(EX) plant_marked) --o entity(pipe)
        used(shapes.marked) ==o select(*(EX) plant_marked)
        used(shapes.shape) ==o entity((ABS) part)
    "#]],
    );
}

#[test]
fn the_schema_level_has_the_direct_interfaces() {
    shows(
        &["plant", "--level", "schema"],
        expect![[r#"
        schema(plant) --o schema(shapes)
        schema(plant) ..o schema(units)
    "#]],
    );
    let run: Run =
        Workspace::new(&[("a.exp", NOTATION)]).run(&["diagram", "plant", "--level=schema"]);
    let picture: Picture = picture(run);
    let labels = picture.shapes().filter(|shape| shape.class == "label");
    assert_eq!(labels.map(|it| &it.text).collect::<Vec<_>>(), ["length > Distance", "angle"]);
}

#[test]
fn around_goes_as_far_as_the_depth() {
    shows(
        &["plant", "--around", "Valve"],
        expect![[r#"
        entity((ABS) part) ==o [&] [1] entity(*valve)
        entity(*valve) --o [*turn] referenced(units.angle)
    "#]],
    );
    shows(
        &["plant", "--around", "shape"],
        expect![[r#"
        used(shapes.shape) --o [size] simple(NUMBER)
        used(shapes.shape) ==o entity((ABS) part)
    "#]],
    );
    shows(
        &["plant", "--around", "paint", "--depth", "2"],
        expect![[r#"
        entity((ABS) part) ==o [&] [1] entity(pipe)
        entity((AE) site) --o [(INV) pipes B[0:9]] entity(pipe)
        entity(pipe) --o [coat] enumeration(paint)
        entity(pipe) ..o [next S[1:?]] entity(pipe)
        enumeration((EX) colour) ==o enumeration(paint)
        select(*(EX) plant_marked) --o entity(pipe)
    "#]],
    );
}

#[test]
fn around_does_not_go_back_from_a_plain_type() {
    let workspace: Workspace = Workspace::new(&[(
        "a.exp",
        "SCHEMA s; TYPE name = STRING; END_TYPE; ENTITY a; id : name; END_ENTITY;
        ENTITY b; id : name; END_ENTITY; END_SCHEMA;",
    )]);
    let run: Run = workspace.run(&["diagram", "s", "--around", "a", "--depth", "9"]);
    assert_eq!(
        picture(run).relationships(),
        ["defined(name) --o simple(STRING)", "entity(a) --o [id] defined(name)"]
    );
}

#[test]
fn a_large_diagram_has_pages_that_refer_to_each_other() {
    let workspace: Workspace = wide(150);
    let whole: Picture = picture(workspace.run(&["diagram", "wide"]));
    let pages: usize = whole.page_sizes().count();
    assert!(pages > 1 && whole.page_sizes().all(fits));
    let lines: Vec<String> = whole.relationships();
    assert_eq!(lines.len(), 301);
    for n in 0..150 {
        assert!(lines.contains(&format!("entity(part) ==o [1] entity(part_{n})")));
        assert!(lines.contains(&format!("entity(part_{n}) --o [id] defined(name)")));
    }
    let texts = |it: &Picture| it.shapes().map(|shape| shape.text.clone()).collect::<Vec<_>>();
    let page = |n: usize| picture(workspace.run(&["diagram", "wide", "--page", &n.to_string()]));
    assert_eq!((1..=pages).flat_map(|n| texts(&page(n))).collect::<Vec<_>>(), texts(&whole));
}

#[test]
fn too_many_pages_are_refused_with_what_to_do() {
    let workspace: Workspace = wide(8000);
    let run: Run = workspace.run(&["diagram", "wide", "-o", "out.svg"]);
    assert_eq!(run.status, 2);
    assert!(run.stderr.contains("--around ENTITY") && run.stderr.contains("--page N"), "{run:?}");
    assert!(!workspace.path("out.svg").exists());
    picture(workspace.run(&["diagram", "wide", "--page", "51"]));
}

#[test]
fn faults_in_the_schema_are_warnings_and_text_is_escaped() {
    let workspace: Workspace = Workspace::new(&[(
        "a.exp",
        "SCHEMA s; USE FROM gone (x AS y);
        ENTITY e SUBTYPE OF (y); a : LIST [0:LENGTH('<b>&\u{1}')] OF z; b : ; END_ENTITY; END_SCHEMA;",
    )]);
    let run: Run = workspace.run(&["diagram", "a.exp"]);
    assert_eq!(run.status, 0);
    let lines: Vec<String> = Picture::read(&run.stdout).relationships();
    expect![[r#"
        warning: `y` does not resolve to an entity or a type
        warning: `z` does not resolve to an entity or a type
        warning: schema `s` has syntax errors
        entity(e) --o [a L[0:LENGTH('<b>&�')]] referenced(?.z)
        used(y AS gone.x) ==o entity(e)
    "#]]
    .assert_eq(&format!("{}{}\n", run.stderr, lines.join("\n")));
}

#[test]
fn bad_requests_fail_and_write_nothing() {
    let workspace: Workspace = Workspace::new(&[
        ("a.exp", NOTATION),
        ("one/twin.exp", "SCHEMA twin; END_SCHEMA;"),
        ("two/twin.exp", "SCHEMA twin; END_SCHEMA;"),
        ("empty.exp", ""),
    ]);
    let mut errors: String = String::new();
    for args in [
        "plamt",
        "nothing_like_it",
        "twin",
        "a.exp",
        "empty.exp",
        "missing.exp",
        "plant --around valev",
        "plant --around some",
        "plant --around valve --level schema",
        "plant --page 2",
        "plant --library nowhere",
    ] {
        let args: Vec<&str> =
            ["diagram", "-o", "out.svg"].into_iter().chain(args.split(' ')).collect();
        let run: Run = workspace.run(&args);
        assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{args:?}");
        assert!(!workspace.path("out.svg").exists());
        errors += &run.stderr;
    }
    errors += &workspace.run(&["diagram", "plant", "-o", "a.exp"]).stderr;
    assert_eq!(workspace.read("a.exp"), NOTATION);
    expect![[r#"
        error: there is no schema `plamt`; did you mean `plant`?
        error: there is no schema `nothing_like_it`; --root says where to look
        error: schema `twin` is declared in both one/twin.exp and two/twin.exp; give the file instead of the name
        error: a.exp holds 3 schemas; name one, as in `shapes --root a.exp`
        error: empty.exp holds no schema
        error: missing.exp is neither a schema's name nor a file
        error: schema `plant` has no entity or type `valev`; did you mean `valve`?
        error: schema `plant` has no entity or type `some`
        error: only an entity level diagram can show the surroundings of an entity
        error: there is no page 2: the last page of this diagram is 1
        error: library nowhere does not exist
        error: a.exp is the schema's own file
    "#]].assert_eq(&errors);
}

#[test]
fn a_name_means_the_short_form_in_the_workspace() {
    let schema = |entity: &str| format!("SCHEMA s; ENTITY {entity}; END_ENTITY; END_SCHEMA;");
    let workspace: Workspace = Workspace::new(&[
        ("work/a_concatenated.exp", &schema("derived")),
        ("work/short.exp", &schema("short")),
        ("library/s.exp", &schema("shadowed")),
    ]);
    let drawn = |args: &[&str]| {
        let run: Run = workspace.run(&[&["diagram", "--library", "library"], args].concat());
        picture(run).shapes().next().unwrap().text.clone()
    };
    assert_eq!(drawn(&["s", "--root", "work"]), "short");
    assert_eq!(drawn(&["s", "--root", "work/a_concatenated.exp"]), "derived");
    assert_eq!(drawn(&["work/a_concatenated.exp"]), "derived");
}

#[test]
fn the_bytes_depend_on_neither_threads_nor_place() {
    let svg = |path: &str, threads: &str| -> String {
        let workspace: Workspace = Workspace::new(&[(path, NOTATION)]);
        let mut command = command_in(workspace.root());
        command.args(["diagram", "plant", "-o", "out.svg"]).env("RAYON_NUM_THREADS", threads);
        assert_eq!(Run::of(&mut command).stdout, "");
        workspace.read("out.svg")
    };
    assert_eq!(svg("a.exp", "1"), svg("deep/b.exp", "4"));
}

#[test]
fn the_geometry_check_notices_faults() {
    let faults = |body: &str| -> String {
        let svg: String = format!(
            r#"<svg><rect x="0" y="0" width="99" height="99"/><g data-page="1">
            <g class="box entity"><rect x="10" y="10" width="30" height="30"/><text>a</text></g>
            {body}</g></svg>"#
        );
        Picture::parse(&svg).faults().join("; ")
    };
    let line = |points: &str| format!(r#"<g class="line"><polyline points="{points}"/></g>"#);
    let label: &str =
        r#"<g class="label"><rect x="30" y="30" width="30" height="9"/><text>b</text></g>"#;
    assert_eq!(faults(&line("40,20 60,20")), "");
    assert!(faults(label).contains("b overlaps a"));
    assert!(faults(&line("10,20 60,20")).contains("runs through a"));
    assert!(faults(&line("40,20 60,30")).contains("not orthogonal"));
    assert!(faults(&line("50,20 60,20")).contains("no one source"));
    assert!(faults(&line("40,20 160,20")).contains("off the canvas"));
    let name: &str =
        r#"<g class="label"><rect x="45" y="19" width="9" height="9"/><text>c</text></g>"#;
    assert!(faults(&(line("40,30 60,30 60,15 40,15") + name)).contains("looks like a box"));
    assert!(faults(&(line("40,20 60,20") + &line("40,22 50,22"))).contains("runs along"));
}

#[test]
fn the_picture_in_the_manual_is_current() {
    let run: Run = run_in(repository(), &["diagram", "Pump_arm", "--root", "examples/library"]);
    let kept: String = fs::read_to_string(repository().join("docs/images/pump-arm.svg")).unwrap();
    assert!(run.stdout == kept.replace("\r\n", "\n"), "redraw it as docs/diagrams.md says");
}

#[test]
fn the_published_modules_draw_cleanly() {
    let Some(shared) = shared() else { return };
    let modules =
        ["ap239_properties", "document_properties", "resource_as_realized", "state_definition"];
    for name in modules.iter().flat_map(|module| ["arm", "mim"].map(|it| format!("{module}_{it}")))
    {
        for level in ["schema", "entity"] {
            let place: [&str; 4] = ["--root", "published-modules", "--library", "ap239-modules"];
            let args: Vec<&str> = [["diagram", &name, "--level", level], place].concat();
            picture(run_in(&shared.join("corpus"), &args)).relationships();
        }
    }
}
