//! `express-lsp path`.

use expect_test::expect;

use super::library;
use crate::support::{Run, Workspace};

const ARM: &str = "ENTITY Book; prequel : OPTIONAL Book; END_ENTITY;";

fn path(workspace: &Workspace, arguments: &str) -> Run {
    let arguments = format!("path {arguments} --in Book_mim");
    workspace.run(&arguments.split(' ').collect::<Vec<_>>())
}

fn texts(run: &Run) -> Vec<String> {
    let json = run.json();
    json["paths"].as_array().unwrap().iter().map(|it| it["text"].as_str().unwrap().into()).collect()
}

#[test]
fn with_no_mapping_the_plainest_way_comes_first() {
    let workspace = library(ARM, "");
    let pairs =
        ["book work", "book person", "book mark", "mark book", "shelf atlas", "person book.pages"];
    let best = pairs.map(|it| path(&workspace, &format!("{it} --limit 1")).stdout).join("\n");
    expect![[r#"
        -- 1
        book <=
        work

        -- 1
        book <=
        work
        work.maker ->
        agent
        agent = person
        person

        -- 1
        book
        book_marked_item = book
        book_marked_item <*
        marked_item <-
        mark.items[i]
        mark

        -- 1
        mark
        mark.items[i] ->
        marked_item *>
        book_marked_item
        book_marked_item = book
        book

        -- 1
        shelf
        shelf.holds ->
        filling
        filling = work
        work =>
        atlas

        -- 1
        person
        agent = person
        agent <-
        work.maker
        work =>
        book
        book.pages
    "#]]
    .assert_eq(&best);
}

#[test]
fn the_ranking_and_the_conditions_are_learnt_from_the_workspace() {
    for (near, far) in [("related", "relating"), ("relating", "related")] {
        let entries = format!(
            r#"<ae entity="Book"><aimelt>book</aimelt><aa attribute="prequel" assertion_to="Book">
            <refpath>book <= work <- tie.{near} {{tie.name = 'sequel'}} tie.{far} -> work => book</refpath>
            </aa></ae>"#
        );
        let run = path(&library(ARM, &entries), "atlas book --format json");
        let learnt = format!(
            "atlas <=\nwork <-\ntie.{near}\ntie\n{{tie.name = '…'}}\ntie.{far} ->\nwork =>\nbook"
        );
        assert_eq!((texts(&run).len(), &texts(&run)[0]), (5, &learnt));
        assert_eq!(run.json()["paths"][0]["conditions"][0]["values"][0], "sequel");
    }
}

#[test]
fn every_proposal_passes_check() {
    let workspace = library(ARM, "");
    let (mut entries, mut count) = (String::new(), 0);
    for from in ["book", "mark", "shelf", "agent"] {
        for to in ["atlas", "mark", "shelf", "press", "marked_item", "atlas.scales"] {
            for text in texts(&path(&workspace, &format!("{from} {to} --limit 20 --format json"))) {
                entries += &format!("<ae entity=\"Book\"><refpath>{text}</refpath></ae>\n");
                count += 1;
            }
        }
    }
    let report =
        library(ARM, &entries).run(&["check", "book/module.xml", "--format", "json"]).json();
    assert!(count > 200 && report["summary"]["reference_paths"] == count, "{count}");
    for finding in report["diagnostics"].as_array().unwrap() {
        assert!(!finding["code"].as_str().unwrap().starts_with("path-"), "{finding}");
        assert_ne!(finding["severity"], "error", "{finding}");
    }
}

#[test]
fn what_is_in_the_way_is_named() {
    let workspace = library(ARM, "");
    let pairs =
        ["shelf room", "placing room", "mark comet", "mark atlas", "boook work", "book work.titel"];
    let outcome = |it| {
        let run = path(&workspace, it);
        format!("{it}: {}\n{}", run.status, run.stderr)
    };
    expect![[r#"
        shelf room: 1
        error: no path leads from `shelf` to `room` in `Book_mim`
        note: a path needs `placing` to be interfaced: USE FROM library_schema (placing);

        placing room: 1
        error: no path leads from `placing` to `room` in `Book_mim`
        note: a path needs `placing` to be interfaced: USE FROM library_schema (placing);

        mark comet: 1
        error: no path leads from `mark` to `comet` in `Book_mim`
        note: a path needs `marked_item` to be extended with `comet`: TYPE book_comet_marked_item = SELECT BASED_ON marked_item WITH (comet); END_TYPE;

        mark atlas: 0
        note: a direct path needs `marked_item` to be extended with `atlas`: TYPE book_atlas_marked_item = SELECT BASED_ON marked_item WITH (atlas); END_TYPE;

        boook work: 2
        error: `Book_mim` has no entity or type `boook`; did you mean `book`?

        book work.titel: 2
        error: `work` has no attribute `titel`; did you mean `title`?
    "#]].assert_eq(&pairs.map(outcome).join("\n"));

    workspace.write(
        "book/mim.exp",
        "SCHEMA Book_mim; USE FROM library_schema (book, comet); END_SCHEMA;",
    );
    std::fs::remove_dir_all(workspace.path("mark")).unwrap();
    workspace.write(
        "library_schema.exp",
        super::RESOURCE.replace("EXTENSIBLE GENERIC_ENTITY SELECT", "SELECT (book)"),
    );
    expect![[r#"
        book comet: 1
        error: no path leads from `book` to `comet` in `Book_mim`
        note: no USE FROM or select extension would make one
    "#]]
    .assert_eq(&outcome("book comet"));
}

#[test]
fn a_module_may_stand_for_its_mim() {
    let workspace = library(ARM, "");
    let run = workspace.run(&["path", "BOOK", "Work", "--in", "book", "--limit", "1"]);
    assert_eq!((run.status, run.stdout.as_str()), (0, "-- 1\nbook <=\nwork\n"));
}
