//! Geometry and completeness on many schemas: the corpus, and generated ones.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use express_analysis::diagram::{self, Diagram, Level, Options};
use express_analysis::{Change, Database, ItemKind, Origin, Schema};
use express_syntax::express::ast::{self, AstNode};
use rayon::prelude::*;

use super::picture::Picture;
use crate::support::shared;

fn database(sources: impl IntoIterator<Item = (PathBuf, String)>) -> Database {
    let mut db: Database = Database::default();
    let set = |(path, text)| Change::Set { path, text, origin: Origin::Workspace };
    db.apply(sources.into_iter().map(set).collect());
    db
}

fn folder(root: &Path) -> Database {
    let paths = ignore::Walk::new(root).map(|entry| entry.unwrap().into_path());
    database(paths.filter(|path| path.extension().is_some_and(|it| it == "exp")).map(|path| {
        let text: String = String::from_utf8_lossy(&fs::read(&path).unwrap()).into_owned();
        (path, text.trim_start_matches('\u{feff}').to_owned())
    }))
}

/// What is wrong with the two diagrams of a schema.
fn faults(db: &Database, schema: Schema<'_>) -> Vec<String> {
    let mut faults: Vec<String> = Vec::new();
    for level in [Level::Schema, Level::Entity] {
        let drawn: Diagram =
            diagram::draw(db, schema, &Options { level, ..Options::default() }).unwrap();
        let picture: Picture = Picture::parse(&drawn.svg);
        faults.extend(picture.faults());
        let oversize = picture.page_sizes().filter(|&size| !super::fits(size));
        faults.extend(oversize.map(|size| format!("a page of {size:?}")));
        let allowed: usize = drawn.pages + drawn.svg.matches("class=\"line").count() / 16;
        faults.extend(
            (picture.crossings() > allowed).then(|| format!("{} crossings", picture.crossings())),
        );
        if level == Level::Entity && faults.is_empty() {
            faults.extend(omissions(db, schema, &picture));
        }
    }
    faults.iter().map(|fault| format!("{}: {fault}", schema.ident(db))).collect()
}

/// Each entity and type must have one box, and each attribute one label.
fn omissions(db: &Database, schema: Schema<'_>, picture: &Picture) -> Option<String> {
    let items = || schema.items(db).iter();
    let named: usize = items().filter(|item| item.kind(db).is_named_type()).count();
    let entities = items().filter_map(|item| ast::Entity::cast(item.node(db)));
    let attributes: usize =
        entities.flat_map(|it| it.attributes()).flat_map(|it| it.names()).count();
    let is_declared = |class: &str| ["entity", "defined", "select", "enumeration"].contains(&class);
    let boxes: usize = picture.shapes().filter(|shape| is_declared(&shape.class)).count();
    let labels: usize =
        picture.shapes().filter(|it| it.class == "label" && it.link.is_some()).count();
    picture.relationships();
    ((boxes, labels) != (named, attributes))
        .then(|| format!("{boxes} of {named} boxes, {labels} of {attributes} attributes"))
}

fn assert_sound(corpus: &str, is_wanted: impl Fn(&Path) -> bool, at_least: usize) {
    let Some(shared) = shared() else { return };
    let db: Database = folder(&shared.join("corpus").join(corpus));
    let files: Vec<_> = db.files().iter().filter(|file| is_wanted(file.path(&db))).collect();
    assert!(files.len() >= at_least, "only {} files", files.len());
    let found: Vec<Vec<String>> = (files.into_par_iter())
        .map_with(db.clone(), |db, file| {
            file.schemas(db).iter().flat_map(|&schema| faults(db, schema)).collect()
        })
        .collect();
    assert_eq!(found.concat(), Vec::<String>::new());
}

#[test]
fn every_ap239_schema_is_sound() {
    assert_sound("ap239-modules", |_| true, 274);
}

#[test]
fn every_ap210_arm_is_sound() {
    assert_sound("ap210-modules", |path| path.ends_with("arm.exp"), 300);
}

#[test]
fn every_ap210_mim_and_resource_is_sound() {
    assert_sound("ap210-modules", |path| !path.ends_with("arm.exp"), 300);
}

#[test]
fn the_surroundings_of_entities_in_a_top_module_are_sound() {
    let Some(shared) = shared() else { return };
    let db: Database = folder(&shared.join("corpus/ap239-modules"));
    let schemas = db.files().iter().flat_map(|file| file.schemas(&db));
    let top: Schema<'_> = *schemas.max_by_key(|schema| schema.interfaced(&db).len()).unwrap();
    let mut entities = top.visible_items(&db);
    entities.retain(|(_, item)| item.kind(&db) == ItemKind::Entity);
    assert!(entities.len() > 300);
    for (index, (name, _)) in entities.iter().step_by(20).enumerate() {
        let options =
            Options { around: Some(name.to_string()), depth: 1 + index % 2, ..Options::default() };
        let picture: Picture = Picture::read(&diagram::draw(&db, top, &options).unwrap().svg);
        assert!(picture.shapes().any(|shape| shape.text.contains(name.as_str())), "{name}");
        picture.relationships();
    }
}

/// A tangle of entities and selects, with cycles, and the relationships that it must show.
fn tangle(random: &mut fastrand::Rng, size: usize) -> (String, Vec<String>) {
    let is_select = |index: usize| index % 5 == 4;
    let shape = |index: usize| match is_select(index) {
        true => format!("select(n{index})"),
        false => format!("entity(n{index})"),
    };
    let mut text: String = "SCHEMA tangle;\n".to_owned();
    let mut expected: Vec<String> = Vec::new();
    for index in 0..size {
        let count: usize = random.usize(if is_select(index) { 1..7 } else { 0..3 });
        let mut others: Vec<usize> = random.choose_multiple(0..size, count);
        others.retain(|&other| is_select(index) || !is_select(other));
        let names: Vec<String> = others.iter().map(|other| format!("n{other}")).collect();
        let (own, names): (String, String) = (shape(index), names.join(", "));
        if is_select(index) {
            writeln!(text, "TYPE n{index} = SELECT ({names}); END_TYPE;").unwrap();
            expected.extend(others.iter().map(|&other| format!("{own} --o {}", shape(other))));
            continue;
        }
        let clause: String =
            if others.is_empty() { names } else { format!(" SUBTYPE OF ({names})") };
        writeln!(text, "ENTITY n{index}{clause};").unwrap();
        expected.extend(others.iter().map(|&other| format!("{} ==o {own}", shape(other))));
        for attribute in 0..random.usize(0..4) {
            let (word, stroke) = if random.bool() { ("OPTIONAL", "..o") } else { ("", "--o") };
            let (ty, target): (String, String) = match random.usize(0..size + size / 2) {
                other if other < size => (format!("n{other}"), shape(other)),
                _ => ("REAL".to_owned(), "simple(REAL)".to_owned()),
            };
            writeln!(text, "  a{attribute} : {word} {ty};").unwrap();
            expected.push(format!("{own} {stroke} [a{attribute}] {target}"));
        }
        text.push_str("END_ENTITY;\n");
    }
    expected.sort();
    (text + "END_SCHEMA;\n", expected)
}

#[test]
fn any_tangle_reads_back_as_it_was_written() {
    (0..24).into_par_iter().for_each(|seed: u64| {
        let size: usize = [1, 2, 3, 5, 8, 13, 30, 90][seed as usize % 8];
        let (text, expected) = tangle(&mut fastrand::Rng::with_seed(seed), size);
        let db: Database = database([("tangle.exp".into(), text.clone())]);
        let schema: Schema<'_> = db.files()[0].schemas(&db)[0];
        let drawn: Diagram = diagram::draw(&db, schema, &Options::default()).unwrap();
        let picture: Picture = Picture::read(&drawn.svg);
        assert_eq!(picture.relationships(), expected, "{text}");
        assert!(picture.page_sizes().all(super::fits), "{text}");
    });
}

#[test]
fn long_names_deep_trees_and_long_lists_fit_their_pages() {
    let long = |n: usize| format!("{}{n}", "a_long_part_of_a_name_".repeat(4));
    let all = |line: &dyn Fn(usize) -> String| (0..120).map(line).collect::<String>();
    let base: String = all(&|n| format!("ENTITY {}; END_ENTITY;", long(n)));
    let listed: String = all(&|n| format!(", {}", long(n)));
    let chain: String = all(&|n| format!("ENTITY e{} SUBTYPE OF (e{n}); END_ENTITY;", n + 1));
    let text: String = format!(
        "SCHEMA base; {base} END_SCHEMA; SCHEMA s; USE FROM base ({}); ENTITY e0; END_ENTITY; {chain}
        ENTITY x{}; attribute : {}; END_ENTITY; END_SCHEMA;",
        &listed[2..],
        long(0),
        long(1)
    );
    let db: Database = database([("s.exp".into(), text)]);
    for &schema in db.files()[0].schemas(&db) {
        assert_eq!(faults(&db, schema), Vec::<String>::new());
    }
}

#[test]
fn links_lead_to_the_declared_names() {
    let base: &str = "SCHEMA base; (* é *) ENTITY Thing; END_ENTITY; END_SCHEMA;";
    let main: &str = "SCHEMA other; END_SCHEMA;
        SCHEMA main; USE FROM base (Thing); ENTITY Part; whole : Thing; END_ENTITY; END_SCHEMA;";
    let db: Database =
        database([("base.exp".into(), base.to_owned()), ("main.exp".into(), main.to_owned())]);
    let follow = |level: Level| -> Vec<String> {
        let options = Options { level, ..Options::default() };
        let drawn: Diagram = diagram::draw(&db, db.files()[1].schemas(&db)[1], &options).unwrap();
        let picture: Picture = Picture::read(&drawn.svg);
        let mut found: Vec<String> = Vec::new();
        for shape in picture.shapes() {
            let link = drawn.links.iter().find(|it| Some(&it.id) == shape.link.as_ref()).unwrap();
            let (path, text) = (link.file.path(&db).display(), link.file.text(&db));
            found.push(format!("{} in {path}: {}", shape.text, &text[link.range]));
        }
        found.sort();
        found
    };
    assert_eq!(
        follow(Level::Entity),
        ["Part in main.exp: Part", "base.Thing in base.exp: Thing", "whole in main.exp: whole"]
    );
    assert_eq!(
        follow(Level::Schema),
        ["Thing in base.exp: Thing", "base in base.exp: base", "main in main.exp: main"]
    );
}

#[test]
fn a_schema_cut_off_anywhere_still_draws() {
    let text: &str = super::NOTATION;
    let ends: Vec<usize> = text.match_indices([' ', ';']).map(|(at, _)| at).step_by(3).collect();
    ends.into_par_iter().for_each(|end| {
        let db: Database = database([("half.exp".into(), text[..end].to_owned())]);
        let Some(&schema) = db.files()[0].schemas(&db).last() else { return };
        for level in [Level::Schema, Level::Entity] {
            let options = Options { level, ..Options::default() };
            Picture::read(&diagram::draw(&db, schema, &options).unwrap().svg);
        }
    });
}
