//! `express-lsp map` on a small module.

use expect_test::expect;

use super::library;
use crate::support::Workspace;

pub(crate) fn exchange(schema: &str, records: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{records}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

const RECORDS: &str = "
#1=BOOK('One',#10,100,.SEWN.,.T.);
#2=BOOK('Two',#11,250,.GLUED.,.F.);
#3=BOOK('Three',$,400,.SEWN.,.F.);
#4=ATLAS('Maps',#11,(2.,2.,5.));
#10=PERSON('Author');
#11=PRESS('Printer');
#20=TIE('sequel',#1,#2);
#21=TIE('sequel',#2,#3);
#22=TIE('sequel',#3,#2);
#23=TIE('cites',#1,#4);
#30=SHELF('top',ROW((#3,#4,#1,#3)));
#31=SHELF('low',#2);
#40=MARK('torn',(#1,#2));";

fn stocked(arm: &str, entries: &str) -> Workspace {
    let workspace = library(arm, entries);
    workspace.write("stock.stp", exchange("BOOK_MIM", RECORDS));
    workspace
}

fn map(workspace: &Workspace, flags: &[&str]) -> String {
    let run = workspace.run(&[&["map", "book", "stock.stp"], flags].concat());
    assert_eq!(run.status, 0, "{run:#?}");
    run.stdout + &run.stderr
}

fn entity(name: &str, element: &str, inside: &str) -> String {
    format!("<ae entity=\"{name}\"><aimelt>{element}</aimelt>{inside}</ae>\n")
}

fn attribute(name: &str, target: &str, path: &str) -> String {
    let target =
        if target.is_empty() { String::new() } else { format!(" assertion_to=\"{target}\"") };
    format!("\n<aa attribute=\"{name}\"{target}><refpath>{path}</refpath></aa>")
}

#[test]
fn each_part_of_the_notation_runs() {
    let paths = [
        "book <= work work.heading",
        "book <= work work.maker -> agent = person",
        "book {book.pages > 100} {book.bound = .sewn.} book.title",
        "book {book.lent != TRUE} book.bound",
        "book !{book <= work <- tie.related} book.pages",
        "book <= work (work <- tie.relating tie.related -> work) (work.maker -> press)",
        "book <= work [work <- tie.relating {tie.name = 'cites'}] [work.maker -> person]",
        "book <= work *{work <- tie.relating {tie.name = 'sequel'} tie.related -> work}",
        "book <= work <- row[3] filling = row filling <- shelf.holds shelf.name",
        "book <= work <- row[i] filling = row filling <- shelf.holds shelf.holds -> row row[2] -> work",
        "book <= work <- tie.relating {tie.relating != tie.related} tie.related -> /MAPPING_OF(Thick)/",
        "book book_marked_item = book book_marked_item <* marked_item <- mark.items[i]",
    ];
    let declared: String = (0..paths.len()).map(|at| format!("a{at} : SET OF STRING;")).collect();
    let arm = format!("ENTITY Book; {declared} END_ENTITY; ENTITY Thick; END_ENTITY;");
    let inside: String =
        paths.iter().zip(0..).map(|(it, at)| attribute(&format!("a{at}"), "", it)).collect();
    let entries = entity("Book", "book", &inside)
        + &entity("Thick", "book", "<refpath>{book.pages >= 400}</refpath>");
    expect![[r#"
        #1 Book
          a0: 'One.'
          a1: #10
          a4: 100
          a5: #2, #4
          a6: #23, #10
          a7: #1, #2, #3
          a8: 'top'
          a9: #4
          a11: #40
        #2 Book
          a0: 'Two.'
          a3: glued
          a5: #3, #11
          a7: #2, #3
          a10: #3
          a11: #40
        #3 Book
          a0: 'Three.'
          a2: 'Three'
          a3: sewn
          a5: #2
          a7: #3, #2
          a9: #4
        #3 Thick
        #40 Mark
          text: 'torn'
          about: #1, #2

        Found 5 objects: 0 warnings, 0 not run.
    "#]]
    .assert_eq(&map(&stocked(&arm, &entries), &[]));
}

#[test]
fn subtypes_inherit_restate_and_lend_their_mappings() {
    let arm = "ENTITY Item; name : STRING; size : OPTIONAL INTEGER; END_ENTITY;
        ENTITY Volume SUBTYPE OF (Item); END_ENTITY;
        ENTITY Chart SUBTYPE OF (Item); SELF\\Item.name RENAMED caption : STRING; END_ENTITY;
        ENTITY Loan SUBTYPE OF (Volume); END_ENTITY;";
    let element =
        |name, element| format!("<aa attribute=\"{name}\"><aimelt>{element}</aimelt></aa>");
    let entries = [
        entity(
            "Item",
            "(/SUBTYPE(Volume)/) (/SUBTYPE(Chart)/) (/SUBTYPE(Loan)/)",
            &(element("name", "work.title") + &element("size", "/SUBTYPE(Volume)/")),
        ),
        entity(
            "Volume",
            "book",
            &("<refpath>{book.bound = .sewn.}</refpath>".to_owned()
                + &element("size", "book.pages")),
        ),
        entity("Chart", "atlas", &element("caption", "work.heading")),
        entity("Loan", "/SUPERTYPE(Volume)/", "<refpath>book {book.lent = TRUE}</refpath>"),
    ];
    expect![[r#"
        #1 Item
          name: 'One'
          size: 100
        #1 Volume
          name: 'One'
          size: 100
        #1 Loan
          name: 'One'
          size: 100
        #3 Item
          name: 'Three'
          size: 400
        #3 Volume
          name: 'Three'
          size: 400
        #4 Item
          name: 'Maps'
        #4 Chart
          caption: 'Maps.'
        #40 Mark
          text: 'torn'
          about: #1, #2

        Found 8 objects: 0 warnings, 0 not run.
    "#]]
    .assert_eq(&map(&stocked(arm, &entries.concat()), &[]));
}

#[test]
fn a_list_keeps_its_order_and_repeats_across_entries() {
    let arm = "TYPE held = SELECT (Book, Chart); END_TYPE; ENTITY Book; END_ENTITY;
        ENTITY Chart; scales : LIST OF REAL; END_ENTITY; ENTITY Shelf; items : LIST OF held; END_ENTITY;";
    let item = |arm, mim| {
        attribute("items", arm, &format!("shelf.holds -> filling = row row[n] -> work => {mim}"))
    };
    let entries = entity("Book", "book", "")
        + &entity("Chart", "atlas", "<aa attribute=\"scales\"><aimelt>atlas.scales</aimelt></aa>")
        + &entity("Shelf", "shelf", &(item("Book", "book") + &item("Chart", "atlas")));
    let shown = map(&stocked(arm, &entries), &[]);
    assert!(
        shown.contains("  items: #3, #4, #1, #3\n") && shown.contains("  scales: 2.0, 2.0, 5.0\n"),
        "{shown}"
    );
}

const MARKED: &str = "TYPE book_target = SELECT BASED_ON mark_target WITH (Book); END_TYPE;
    ENTITY Book; title : STRING; earlier : Book; weight : REAL; size : INTEGER; END_ENTITY;
    ENTITY Folio; END_ENTITY;";

fn marked() -> Workspace {
    let book = attribute("title", "", "book.title")
        + &attribute(
            "earlier",
            "Book",
            "book <= work <- tie.related {tie.name = 'sequel'} tie.relating -> work => book",
        )
        + &attribute("size", "", "book.leaves");
    let mark = "<ae entity=\"Mark\" original_module=\"mark\"><aa attribute=\"about\" assertion_to=\"Book\">
        <refpath_extend extended_select=\"mark_target\">marked_item *> book_marked_item
        book_marked_item = book {book.lent = TRUE}</refpath_extend></aa></ae>\n";
    let folio = entity("Folio", "book", "<refpath>book {book.title = 'Four'}</refpath>");
    stocked(MARKED, &(entity("Book", "book", &book) + mark + &folio))
}

#[test]
fn what_is_wrong_is_reported_and_the_rest_runs() {
    let workspace = marked();
    expect![[r#"
        #1 Book
          title: 'One'
        #2 Book
          title: 'Two'
          earlier: #1, #3
        #3 Book
          title: 'Three'
          earlier: #2
        #40 Mark
          text: 'torn'
          about: #1

        warning: `Book.earlier` of #1 is mandatory, but has no value
        warning: `Book.earlier` of #2 takes one value, but has 2
        not run: Book.size: `book` has no attribute `leaves`; it has `title`, `maker`, `heading`, `pages`, `bound` and `lent` (book/module.xml:5)
        not run: Book.weight: no entry maps it
        Found 4 objects: 2 warnings, 2 not run.
    "#]].assert_eq(&map(&workspace, &[]));
    assert_eq!(workspace.run(&["map", "book", "stock.stp", "--deny-warnings"]).status, 1);

    std::fs::remove_file(workspace.path("mark/mapping.yaml")).unwrap();
    let report = workspace.run(&["map", "book/module.xml", "stock.stp", "--format", "json"]).json();
    assert_eq!(report["objects"].as_array().unwrap().len(), 3);
    let not_run = report["not_run"].as_array().unwrap().iter().filter(|it| it["entity"] == "Mark");
    let not_run: String =
        not_run.map(|it| format!("{} {}\n", it["attribute"], it["reason"])).collect();
    expect![[r#"
        null "the mapping of module `mark` is not at hand; what has a value by another module's path is listed as inferred"
        "text" "the mapping of module `mark` is not at hand"
        "about" "the path that it extends is faulty or not at hand"
    "#]].assert_eq(&not_run);
}

#[test]
fn explain_shows_where_a_path_ran_dry() {
    let workspace = marked();
    let shown = map(&workspace, &["--explain", "#2", "--as", "folio"])
        + &map(&workspace, &["--explain", "#1", "--as", "Book.earlier"])
        + &map(&workspace, &["--explain", "#40"]);
    expect![[r#"
        #2 is not an instance of Folio

        Folio (book/module.xml:9)
          book                   #2
          {
            book                 #2
            book.title = 'Four'  nothing: found 'Two'
          }                      nothing

        #1 is an instance of Book

        Book (book/module.xml:2)
          book  #1

        Book.earlier to Book (book/module.xml:4)
          book            #1
          work            #1
          <- tie.related  nothing

        #40 is an instance of Mark

        Mark (mark/mapping.yaml:3)
          mark  #40

        Mark.text (mark/mapping.yaml:6)
          mark          #40
          mark.text ->  'torn'

        Mark.about to Book (book/module.xml:6)
          mark                #40
          mark.items[i] ->    #1, #2
          marked_item         #1, #2
          book_marked_item    #1, #2
          book                #1, #2
          {
            book              #1, #2
            book.lent = TRUE  #1
          }                   #1
          /MAPPING_OF(Book)/  #1

        Mark.about to mark_target (mark/mapping.yaml:8)
          mark                       #40
          mark.items[i] ->           #1, #2
          marked_item                #1, #2
          /MAPPING_OF(mark_target)/  nothing

    "#]]
    .assert_eq(&shown);
}

#[test]
fn coverage_unites_the_samples_of_the_project() {
    let workspace = marked();
    expect![[r#"
        book/module.xml:9: not exercised: Folio
        not run: Book.size: `book` has no attribute `leaves`; it has `title`, `maker`, `heading`, `pages`, `bound` and `lent` (book/module.xml:5)
        Exercised 4 of 5 alternatives with 1 sample; 1 not run.
    "#]].assert_eq(&workspace.run(&["map", "book", "--coverage"]).stdout);
    workspace.write("more/folio.stp", exchange("BOOK_MIM", "#1=BOOK('Four',$,1,.SEWN.,.F.);"));
    let run = workspace.run(&["map", "book", "--coverage", "--format", "json", "--deny-warnings"]);
    assert_eq!((run.status, run.json()["summary"]["samples"].as_u64()), (0, Some(2)));
}

#[test]
fn a_protocol_is_matched_by_name_and_what_it_lacks_matches_nothing() {
    let workspace = marked();
    let long_form = "SCHEMA archive; TYPE marked_item = SELECT (book, coin); END_TYPE;
        ENTITY work; title : STRING; END_ENTITY; ENTITY coin; END_ENTITY;
        ENTITY book SUBTYPE OF (work); lent : BOOLEAN; END_ENTITY;
        ENTITY diary SUBTYPE OF (book); END_ENTITY;
        ENTITY mark; text : STRING; items : SET OF marked_item; END_ENTITY; END_SCHEMA;";
    let elsewhere = Workspace::new(&[("archive.exp", long_form)]);
    workspace.write(
        "stock.stp",
        exchange("ARCHIVE", "#1=DIARY('Mine',.T.);#2=COIN();#3=MARK('old',(#1,#2));#4=VASE();"),
    );
    let unknown = workspace.run(&["map", "book", "stock.stp"]);
    assert!(unknown.status == 2 && unknown.stderr.contains("--schema"), "{unknown:?}");
    let schema = elsewhere.path("archive.exp");
    let schema = schema.to_str().unwrap();
    let shown = map(&workspace, &["--schema", schema]);
    assert!(
        shown.starts_with("#1 Book\n  title: 'Mine'\n#3 Mark\n  text: 'old'\n  about: #1\n"),
        "{shown}"
    );
    assert!(shown.contains("left out 1 record that `archive` cannot read"), "{shown}");
    let why = map(&workspace, &["--schema", schema, "--explain", "1", "--as", "Book.earlier"]);
    assert!(why.contains("nothing: `archive` does not have this"), "{why}");
}

#[test]
fn a_wrong_argument_gets_a_clear_message() {
    let workspace = marked();
    workspace.write("empty.stp", "");
    let mut report = String::new();
    for arguments in [
        "boook stock.stp",
        "book absent.stp",
        "book empty.stp",
        "book stock.stp stock.stp",
        "book stock.stp --explain #99",
        "book stock.stp --explain one",
        "book stock.stp --explain #1 --as Bok",
        "book stock.stp --explain #1 --as Book.titel",
    ] {
        let run =
            workspace.run(&["map"].into_iter().chain(arguments.split(' ')).collect::<Vec<_>>());
        assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{arguments}");
        report += run
            .stderr
            .split(": No such")
            .next()
            .unwrap()
            .split(": The system")
            .next()
            .unwrap()
            .trim_end();
        report.push('\n');
    }
    expect![[r#"
        error: there is no module `boook`; did you mean `book`?
        error: cannot read absent.stp
        error: empty.stp: not an exchange file: it does not start with `ISO-10303-21;`
        error: give one exchange file, or --coverage
        error: the file has no instance #99
        error: --explain takes an instance such as '#12', not `one`
        error: the ARM has no entity `Bok`; did you mean `Book`?
        error: `Book` has no mapped attribute `titel`; did you mean `title`?
    "#]]
    .assert_eq(&report);
}
