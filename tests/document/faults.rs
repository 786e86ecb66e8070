//! Faulty and odd sources.

use expect_test::expect;

use super::site::{section, text, values};
use super::{MAPPING, pumps, written};
use crate::support::Workspace;

#[test]
fn a_faulty_entry_is_shown_and_marked() {
    let workspace: Workspace = pumps();
    workspace.write(
        "pump/module.xml",
        MAPPING.replace("\"flow\"><aimelt>pump.flow", "\"flaw\"><aimelt>pump.nil"),
    );
    let (run, site) = written(&workspace, &["pump"]);
    assert_eq!(run.status, 1);
    assert!(run.stderr.starts_with("pump/module.xml:7:18: error: "), "{run:#?}");
    let page: &str = site.page("modules/pump.html");
    assert_eq!(page.matches("class=\"faulty\"").count(), 1);
    assert!(page.contains("id=\"clause-5.1.1.1\" class=\"faulty\""));
    let entry: String = text(section(page, "clause-5.1.1.1"));
    assert!(entry.starts_with("5.1.1.1 flaw\nMIM element | pump⟨#pump_mim.pump⟩.nil\n"), "{entry}");
    assert!(entry.contains("Error: ") && entry.contains("flaw"), "{entry}");

    assert!(text(section(page, "clause-5.1.2")).contains("[mapping-missing-entry]"), "a warning");

    assert_eq!(written(&workspace, &["part"]).0.status, 0, "the fault is another module's");
}

#[test]
fn what_cannot_be_read_is_quoted() {
    let workspace: Workspace = pumps();
    workspace.write("pump/module.xml", MAPPING.replace("entity=\"Tag\"", ""));
    workspace.write(
        "pump/arm_descriptions.xml",
        "<d><ext_description linkend='Pump_arm.Pimp'>Lost <b>words",
    );
    workspace.write(
        "pump/mim.exp",
        super::PUMP_MIM.replace("ENTITY impeller;", "stray words;\nENTITY impeller;"),
    );
    let (run, site) = written(&workspace, &["pump"]);
    assert_eq!(run.status, 1);
    let page: String = text(site.page("modules/pump.html"));
    for kept in [
        "original_module=\"part\"><aimelt>link</aimelt>",
        "Lost words",
        "stray words;",
        "well-formed",
    ] {
        assert!(page.contains(kept), "{kept} is not in {page}");
    }
}

#[test]
fn a_file_that_is_in_no_document_still_fails_the_project() {
    for content in ["not EXPRESS at all", "\0\0\0\x01"] {
        let workspace: Workspace = pumps();
        workspace.write("other/broken.exp", content);
        let (run, _) = written(&workspace, &[]);
        assert!(run.status == 1 && run.stderr.contains("broken.exp"), "{run:#?}");
    }
}

#[test]
fn text_stays_text() {
    const MARKUP: &str = "</pre></script><x-tag onx=\"1\">";
    let escaped: String = MARKUP.replace('<', "&lt;").replace('"', "&quot;");
    let schema: String = format!(
        "SCHEMA m_arm '{MARKUP}'; ENTITY e; a : STRING; (* {MARKUP} *) WHERE w: a <> '{MARKUP}'; END_ENTITY; END_SCHEMA;
        (*\"m_arm.e\" {MARKUP} link:javascript:x[y] https://example.org/\"onx=\"1 image:../../secret.png[{MARKUP}]
        ++++\n{MARKUP}\n++++ *) (*\"m_arm.__status\" {MARKUP} *)"
    );
    let mapping: String = format!(
        "<module part=\"{escaped}\"><purpose><script>x</script><a href=\" javascript:x\">y</a>
        <a href=\"https://example.org/{escaped}\">z</a></purpose><shortname entity=\"{escaped}\" name=\"{escaped}\"/>
        <mapping_table><ae entity=\"{escaped}\"><source>{escaped}</source><refpath>{escaped}</refpath></ae>
        </mapping_table></module>"
    );
    let workspace = Workspace::new(&[("m/arm.exp", &schema), ("m/module.xml", &mapping)]);
    let (_, site) = written(&workspace, &[]);
    for (path, content) in site.0.iter().filter(|(path, _)| !path.ends_with(".txt")) {
        for sign in ["<x-tag", "onx=\"", "=\"javascript", "=\" javascript", "<script>"] {
            assert!(!content.contains(sign), "{path} has {sign}");
        }
    }
    assert!(text(section(site.page("modules/m.html"), "m_arm.e")).contains(MARKUP));
}

#[test]
fn any_name_makes_a_file_and_an_anchor_of_its_own() {
    let long: String = format!("SCHEMA {}; END_SCHEMA;", "x".repeat(300));
    let twice = "SCHEMA con; ENTITY e; a, a : e; END_ENTITY; TYPE e = REAL; END_TYPE; ENTITY; END_ENTITY; END_SCHEMA;";
    let workspace = Workspace::new(&[
        ("a/s.exp", twice),
        ("b/s.exp", &twice.replace("con", "CON")),
        ("long.exp", &long),
        ("насос #1/module.xml", "<module><mapping_table><ae entity='E'/></mapping_table></module>"),
    ]);
    let (_, site) = written(&workspace, &[]);
    let pages = values(site.page("index.html"), " href=\"").filter(|it| it.ends_with(".html"));
    expect![[r#"
        index.html
        modules/u43du430u441u43eu441u20u231.html
        schemas/con_.html
        schemas/con_-2.html
        schemas/xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx.html"#]].assert_eq(&pages.collect::<Vec<&str>>().join("\n"));
}

#[test]
fn a_picture_becomes_part_of_its_page() {
    let workspace = Workspace::new(&[
        ("s.exp", "SCHEMA s; END_SCHEMA; (*\"s\" image::a.svg[A pump]\n\nimage::gone.png[] *)"),
        ("a.svg", "<svg/>"),
    ]);
    let (run, site) = written(&workspace, &[]);
    let image = r#"<img src="data:image/svg+xml;base64,PHN2Zy8+" alt="A pump">"#;
    assert!(site.page("schemas/s.html").contains(image));
    assert!(run.stderr.contains("warning: there is no picture `gone.png`"), "{run:#?}");
}
