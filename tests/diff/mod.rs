//! `express-lsp diff`, through the real binary.

mod corpus;
mod soundness;

use std::process::Command;

use expect_test::expect;
use serde_json::Value;

use crate::support::{Run, Workspace, repository, run_in};

const OLD: &str = "SCHEMA plant;\nENTITY pump;\n  flow : OPTIONAL REAL;\n  tag : STRING;\nEND_ENTITY;\nEND_SCHEMA;\n";
const USER: &str = "SCHEMA user;\nUSE FROM plant;\nENTITY site;\n  p : pump;\nWHERE\n  wr1 : p.tag <> '';\nEND_ENTITY;\nEND_SCHEMA;\n";

fn edited() -> String {
    OLD.replace("OPTIONAL ", "").replace("tag", "label")
}

fn two_editions() -> Workspace {
    Workspace::new(&[
        ("old/plant.exp", OLD),
        ("old/user.exp", USER),
        ("new/plant.exp", &edited()),
        ("new/user.exp", USER),
    ])
}

fn changes(run: &Run) -> Vec<Value> {
    assert_eq!((run.status, &*run.stderr), (0, ""));
    run.json()["changes"].as_array().unwrap().clone()
}

fn kinds(workspace: &Workspace, args: &[&str]) -> Vec<String> {
    let run = workspace.run(&[&["diff", "--format", "json"], args].concat());
    changes(&run).iter().map(|it| it["kind"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn each_format_says_what_changed_and_whom_it_breaks() {
    let workspace = two_editions();
    let output = |format| workspace.run(&["diff", "old", "new", "--format", format]).stdout;
    expect![[r#"
        plant
          breaking[attribute-now-mandatory]: `pump.flow` is no longer OPTIONAL
            data: breaking; schemas: compatible
          breaking[attribute-renamed]: `pump.tag` is now `label`
            data: review; schemas: breaking
            reaches the rules site.wr1
            reaches the schemas user
            new error: new/user.exp:6:11: `pump` has no attribute `tag`, nor has any subtype

        Compared 2 schemas: 2 changes (2 breaking, 0 to review, 0 compatible), 1 new error.

        ## Schema changes

        Compared 2 schemas: 2 changes (2 breaking, 0 to review, 0 compatible), 1 new error.

        ### plant

        | Change | Data | Schemas |
        | --- | --- | --- |
        | `pump.flow` is no longer OPTIONAL | **breaking** | compatible |
        | `pump.tag` is now `label`<br>reaches the rules site.wr1<br>reaches the schemas user<br>new error: new/user.exp:6:11: `pump` has no attribute `tag`, nor has any subtype | review | **breaking** |

        ---
        schema: "plant"
        versions:
        - version: 2
          modifications:
          - type: ENTITY
            name: "pump"
            description:
            - "`pump.flow` is no longer OPTIONAL"
            - "`pump.tag` is now `label`"
    "#]].assert_eq(&["text", "markdown", "changes"].map(output).join("\n"));
    let first = &changes(&workspace.run(&["diff", "old", "new", "--format", "json"]))[0];
    let fields = ["schema", "item", "member", "kind", "change", "data", "schemas"]
        .map(|it| first[it].as_str().unwrap());
    assert_eq!(
        fields,
        ["plant", "pump", "flow", "attribute-now-mandatory", "modified", "breaking", "compatible"]
    );
}

#[test]
fn only_deny_breaking_fails_on_a_change() {
    let workspace = two_editions();
    assert_eq!(workspace.run(&["diff", "old", "new", "--deny-breaking"]).status, 1);
    workspace
        .write("new/plant.exp", OLD.replace("END_SCHEMA", "ENTITY fan; END_ENTITY; END_SCHEMA"));
    assert_eq!(workspace.run(&["diff", "old", "new", "--deny-breaking"]).status, 0);
    let run = workspace.run(&["diff", "old", "absent"]);
    assert!(run.status == 2 && run.stderr.contains("cannot read absent"), "{run:?}");
}

#[test]
fn two_single_schemas_pair_whatever_their_names_even_in_one_project() {
    let with = |name: &str, more: &str| {
        format!(
            "SCHEMA {name}; ENTITY e; WHERE wr1 : '{name}.E' IN TYPEOF(SELF); END_ENTITY; {more} END_SCHEMA;"
        )
    };
    let workspace = Workspace::new(&[
        ("express-lsp.toml", ""),
        ("a.exp", &with("V1", "")),
        ("b.exp", &with("V2", "")),
        ("c.exp", &with("V1", "ENTITY f; END_ENTITY;")),
    ]);
    assert_eq!(kinds(&workspace, &["a.exp", "b.exp"]), [""; 0]);
    assert_eq!(kinds(&workspace, &["c.exp", "a.exp"]), ["item-removed"]);
}

#[test]
fn a_revision_is_compared_with_the_working_tree() {
    let workspace = Workspace::new(&[
        ("src/express-lsp.toml", "exclude = ['draft.exp']"),
        ("src/plant.exp", OLD),
        ("src/user.exp", USER),
        ("src/gone.exp", "SCHEMA gone; END_SCHEMA;"),
        ("src/draft.exp", "SCHEMA draft; END_SCHEMA;"),
    ]);
    let refused = |args: &[&str], cause: &str| {
        let run = workspace.run(&[&["diff"], args].concat());
        assert!(run.status == 2 && run.stderr.contains(cause), "{run:?}");
    };
    let author = [
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "-c",
        "commit.gpgsign=false",
    ];
    for args in [&["init", "-q"][..], &["add", "."], &["commit", "-qm", "First"]] {
        assert_eq!(
            Run::of(Command::new("git").args(author).args(args).current_dir(workspace.root()))
                .status,
            0
        );
    }
    assert_eq!(kinds(&workspace, &["git:HEAD", "src"]), [""; 0]);
    workspace.write("src/plant.exp", edited());
    workspace.write("src/fresh.exp", "SCHEMA fresh; ENTITY e; END_ENTITY; END_SCHEMA;");
    std::fs::remove_file(workspace.path("src/gone.exp")).unwrap();
    let of_plant = ["attribute-now-mandatory", "attribute-renamed"];
    assert_eq!(
        kinds(&workspace, &["git:HEAD", "src"]),
        [&["schema-added", "schema-removed"][..], &of_plant].concat()
    );
    assert_eq!(kinds(&workspace, &["git:HEAD", "src/plant.exp"]), of_plant);
    assert_eq!(kinds(&workspace, &["git:HEAD:src/plant.exp", "git:HEAD"]), [""; 0]);
    refused(&["git:nowhere", "src"], "there is no revision `nowhere`");
    refused(&["git:HEAD", "src/fresh.exp"], "revision `HEAD` has no");
}

#[test]
fn a_mapping_is_the_same_in_either_format() {
    let xml = "<module name='m'><mapping_table><ae entity='Pump'><aimelt>part</aimelt>\
               <refpath>part {part.name = 'pump'}</refpath></ae></mapping_table></module>";
    let yaml = "ae:\n- entity: Pump\n  aimelt: part\n  refpath:\n    content: |-\n      part\n      {part.name = 'pump'}\n";
    let workspace =
        Workspace::new(&[("old/modules/m/module.xml", xml), ("new/modules/m/mapping.yaml", yaml)]);
    for side in ["old", "new"] {
        workspace.write(
            &format!("{side}/modules/m/arm.exp"),
            "SCHEMA M_arm; ENTITY Pump; END_ENTITY; END_SCHEMA;",
        );
        workspace.write(
            &format!("{side}/modules/m/mim.exp"),
            "SCHEMA M_mim; ENTITY part; name : STRING; END_ENTITY; END_SCHEMA;",
        );
    }
    assert_eq!(kinds(&workspace, &["old", "new"]), [""; 0]);
    workspace.write("new/modules/m/mapping.yaml", yaml.replace("'pump'", "'fan'"));
    assert_eq!(kinds(&workspace, &["old", "new"]), ["mapping-changed"]);
    workspace.write("new/modules/m/arm.exp", "SCHEMA M_arm; END_SCHEMA;");
    let documents = workspace.run(&["diff", "old", "new", "--format", "changes"]).stdout;
    let has = |it: &str| ["deletions:", "mappings:"].map(|key| it.contains(key));
    let documents: Vec<[bool; 2]> = documents.split("---\n").skip(1).map(has).collect();
    assert_eq!(documents, [[true, false], [false, true]]);
}

#[test]
fn each_kind_is_explained_and_the_page_of_kinds_is_fresh() {
    let run = run_in(repository(), &["explain", "attribute-now-mandatory"]);
    assert!(
        run.stdout.contains("no longer OPTIONAL") && run.stdout.contains("ENTITY e;"),
        "{run:?}"
    );
    let page = run_in(repository(), &["explain", "--changes", "--markdown"]).stdout;
    expect_test::expect_file!["../../docs/changes.md"].assert_eq(&page);
}
