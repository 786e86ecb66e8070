//! Whole reference paths, likely MIM elements, and what a mapping finds in the samples.

use expect_test::expect;
use serde_json::{Value, json};

use super::client::{Client, bytes_of};
use crate::paths::{exchange, library};
use crate::support::Workspace;

const XML: &str = "book/module.xml";
const YAML: &str = "book/mapping.yaml";
const ARM: &str = "ENTITY Book; prequel : OPTIONAL Book; maps : OPTIONAL Chart; printer : Printer; END_ENTITY;
    ENTITY Chart; END_ENTITY; ENTITY Printer; END_ENTITY; ENTITY Volume SUBTYPE OF (Book); END_ENTITY;
    ENTITY Wall_shelf; END_ENTITY;";
const ENTRIES: &str = r#"<ae entity="Book"><aimelt>book</aimelt>
  <aa attribute="prequel" assertion_to="Book">
    <refpath>book <= work <- tie.related {tie.name = 'sequel'} tie.relating -> work => book</refpath>
  </aa>
  <aa attribute="printer" assertion_to="Printer">
    <refpath>book <= work work.maker -> agent = press</refpath>
  </aa>
  <aa attribute="maps" assertion_to="Chart">
    <refpath></refpath>
  </aa>
</ae>
<ae entity="Chart"><aimelt>atlas</aimelt></ae>
<ae entity="Printer"><aimelt>press</aimelt></ae>
<ae entity="Volume"><aimelt></aimelt></ae>
<ae entity="Wall_shelf"><aimelt></aimelt></ae>"#;

fn opened(workspace: &Workspace, name: &str) -> Client {
    let mut client = Client::start(workspace.root());
    client.await_state("ready");
    client.open(name);
    client
}

fn paths_offered(client: &mut Client, name: &str, marked: &str) -> Vec<Value> {
    let (mut params, at) = (client.document(name), client.position(name, marked));
    params["range"] = json!({"start": at, "end": at});
    params["context"] = json!({"diagnostics": []});
    let all = client.request("textDocument/codeAction", params).as_array().unwrap().clone();
    all.into_iter()
        .filter(|it| it["title"].as_str().unwrap().starts_with("Finish the path"))
        .collect()
}

fn apply(client: &mut Client, name: &str, action: &Value) {
    let edit = &action["edit"]["documentChanges"][0]["edits"][0];
    let range = bytes_of(&client.text(name), &edit["range"]);
    client.splice(name, range, edit["newText"].as_str().unwrap());
}

#[test]
fn completion_offers_whole_paths_with_places_to_fill_in() {
    let workspace = library(ARM, ENTRIES);
    let mut client = opened(&workspace, XML);
    let first = &client.at("completion", XML, "<refpath>$0</refpath>")["items"][0];
    expect![[r#"
        "path: tie.related → tie.relating → atlas"
        book &lt;=
          work &lt;-
          tie.related
          tie
          {tie.name = '${1:…}'}
          tie.relating -&gt;
          work =&gt;
          atlas
    "#]]
    .assert_eq(&format!(
        "{}\n{}\n",
        first["label"],
        first["textEdit"]["newText"].as_str().unwrap()
    ));
    client.replace(XML, "<refpath></refpath>", "<refpath>boo</refpath>");
    assert_eq!(client.at("completion", XML, "boo$0</refpath>")["items"][0]["label"], "book");
}

#[test]
fn a_code_action_finishes_a_path_from_wherever_it_stops() {
    let workspace = library(ARM, ENTRIES);
    let mut client = opened(&workspace, XML);
    let (original, mut report) = (client.text(XML), String::new());
    assert!(paths_offered(&mut client, XML, "work.ma$0ker").is_empty(), "that one is finished");
    for begun in [
        "",
        "book",
        "book &lt;=",
        "book &lt;= work &lt;- ",
        "book &lt;= work &lt;- tie.relating tie.related",
        "book &lt;= work &lt;- tie.relating tie.related -> work",
    ] {
        let text = original
            .replace("<refpath></refpath>", &format!("<refpath>{begun}</refpath><!--end-->"));
        client.splice(XML, 0..client.text(XML).len(), &text);
        let action = paths_offered(&mut client, XML, "$0</refpath><!--end-->").remove(0);
        apply(&mut client, XML, &action);
        workspace.write("book/module.xml", client.text(XML));
        let found = workspace.run(&["check", XML, "--format", "github"]).stdout;
        assert!(!found.contains("title=path-"), "{found}");
        let text = client.text(XML);
        let path =
            text.split("</refpath><!--end-->").next().unwrap().rsplit("<refpath>").next().unwrap();
        report += &format!(
            "{}\n",
            path.replace("\n      ", " | ").replace("&lt;", "<").replace("&gt;", ">")
        );
    }
    expect![[r#"
        book <= | work <- | tie.related | tie | {tie.name = '…'} | tie.relating -> | work => | atlas
        book <= | work <- | tie.related | tie | {tie.name = '…'} | tie.relating -> | work => | atlas
        book <= | work <- | tie.related | tie | {tie.name = '…'} | tie.relating -> | work => | atlas
        book <= work <- | tie.related | tie | {tie.name = '…'} | tie.relating -> | work => | atlas 
        book <= work <- tie.relating tie.related -> | work => | atlas
        book <= work <- tie.relating tie.related -> work => | atlas
    "#]]
    .assert_eq(&report);
}

#[test]
fn in_yaml_a_block_gets_lines_and_a_key_gets_one() {
    let workspace = library(ARM, "");
    std::fs::remove_file(workspace.path(XML)).unwrap();
    let entry = "  - attribute: printer\n    assertion_to: Printer\n    refpath:";
    let text = format!(
        "ae:\n- entity: Printer\n  aimelt: press\n- entity: Book\n  aimelt: book\n  aa:\n\
         {entry}\n      content: |-\n        book <=\n{entry}\nsc: []\n"
    );
    workspace.write(YAML, text);
    let mut client = opened(&workspace, YAML);
    for marked in ["bo$0ok <=", "refpath:$0\nsc"] {
        let action = paths_offered(&mut client, YAML, marked).remove(0);
        apply(&mut client, YAML, &action);
    }
    expect![[r#"
          - attribute: printer
            assertion_to: Printer
            refpath:
              content: |-
                book <=
                work
                work.maker ->
                agent
                agent = press
                press
          - attribute: printer
            assertion_to: Printer
            refpath: book <= work work.maker -> agent agent = press press
        sc: []
    "#]]
    .assert_eq(client.text(YAML).split("  aa:\n").nth(1).unwrap());
}

#[test]
fn a_mim_element_is_guessed_from_the_name_and_the_supertype() {
    let workspace = library(ARM, ENTRIES);
    let mut client = opened(&workspace, XML);
    for (entity, element) in [("Volume", "book"), ("Wall_shelf", "shelf")] {
        let list = client.at("completion", XML, &format!("\"{entity}\"><aimelt>$0"));
        assert_eq!(list["items"][0]["label"], element);
    }
}

#[test]
fn lenses_and_hovers_show_what_the_samples_have() {
    let workspace = library(ARM, ENTRIES);
    let records = "#1=BOOK('One',#3,1,.SEWN.,.T.);\n#2=BOOK('Two',$,1,.SEWN.,.T.);\n#3=PRESS('P');\n\
                   #4=TIE('sequel',#1,#2);\n#5=TIE('cites',#2,#1);";
    workspace.write("stock.stp", exchange("BOOK_MIM", records));
    workspace.write("other.stp", exchange("UNKNOWN", "#1=THING();"));
    let mut client = opened(&workspace, XML);
    let mut report = String::new();
    for lens in client.about("codeLens", XML).as_array().unwrap() {
        let (title, places) =
            (lens["command"]["title"].as_str().unwrap(), &lens["command"]["arguments"][2]);
        if title.contains("sample") {
            report += &format!(
                "{}: {title} {:?}\n",
                client.slice(XML, &lens["range"]),
                client.places(places)
            );
        }
    }
    let mut hover = |client: &mut Client, marked: &str| {
        let page =
            client.at("hover", XML, marked)["contents"]["value"].as_str().unwrap().to_owned();
        report += &format!("{marked}: {}\n", page.lines().take(3).collect::<Vec<_>>().join(" "));
    };
    for marked in ["tie.rel$0ated", "'se$0quel'", "=> bo$0ok</"] {
        hover(&mut client, marked);
    }
    client.replace(XML, "'sequel'", "'cites'");
    hover(&mut client, "=> bo$0ok</");
    client.open("stock.stp");
    client.replace("stock.stp", "'cites'", "'quotes'");
    hover(&mut client, "=> bo$0ok</");
    expect![[r#"
        Book: 2 objects in 1 sample ["stock.stp:8 #1", "stock.stp:9 #2"]
        prequel: a value for 1 object in 1 sample ["stock.stp:9 #2"]
        printer: a value for 1 object in 1 sample; 1 with none or too many ["stock.stp:8 #1"]
        Chart: no object in 1 sample []
        Printer: 1 object in 1 sample ["stock.stp:10 #3"]
        tie.rel$0ated: **After this step**  - `stock.stp`: `#5=TIE`, `#4=TIE`
        'se$0quel': **After this step**  - `stock.stp`: `#4=TIE`
        => bo$0ok</: **After this step**  - `stock.stp`: `#1=BOOK`
        => bo$0ok</: **After this step**  - `stock.stp`: `#2=BOOK`
        => bo$0ok</: **After this step**  - `stock.stp`: nothing
    "#]]
    .assert_eq(&report);
}
