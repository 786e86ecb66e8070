//! What a document says.

use expect_test::expect;

use super::site::{headings, section, text, values};
use super::{pumps, written};
use crate::support::Workspace;

fn without_warnings(html: &str) -> String {
    text(html).split_inclusive('\n').filter(|line| !line.starts_with("Warning: ")).collect()
}

fn clauses(page: &str, ids: &[&str]) -> String {
    let (run, site) = written(&pumps(), &[]);
    assert_eq!(run.status, 0, "{run:#?}");
    ids.iter().map(|id| without_warnings(section(site.page(page), id))).collect()
}

#[test]
fn clauses_are_numbered_as_in_print() {
    let (_, site) = written(&pumps(), &[]);
    expect![[r#"
        1 Scope
        2 Normative references
        3 Terms and definitions
        4 Information requirements
        4.1 Required ARMs
        4.2 ARM constant definitions
        4.2.1 most
        4.3 ARM type definitions
        4.3.1 pump_tagged
        4.3.2 drive
        4.4 ARM entity definitions
        4.4.1 Pump
        4.5 ARM subtype constraint definitions
        4.5.1 parts
        4.6 ARM function definitions
        4.6.1 half
        5 Module interpreted model
        5.1 Mapping specification
        5.1.1 Pump
        5.1.1.1 flow
        5.1.1.2 Pump to Pump (as spare)
        5.1.2 Tag
        5.1.3 parts
        5.2 MIM EXPRESS short listing
        5.2.1 MIM entity definitions
        5.2.1.1 pump
        5.2.1.2 impeller
        Annex A MIM short names
        Annex B Information object registration
        B.1 Document identification
        B.2 Schema identification
        Annex C ARM EXPRESS-G
        Annex D MIM EXPRESS-G
        Annex E Computer interpretable listings
        Index"#]]
    .assert_eq(&headings(site.page("modules/pump.html")).join("\n"));
    expect![[r#"
        4 Information requirements
        4.1 Required schemas
        4.2 Entity definitions
        4.2.1 asset
        4.2.2 link
        EXPRESS-G diagrams
        Index"#]]
    .assert_eq(&headings(site.page("schemas/plant.html")).join("\n"));
}

#[test]
fn an_item_has_its_description_listing_and_definitions() {
    let ids = ["clause-4.1", "pump_arm.pump", "pump_arm.drive", "pump_arm.half"];
    expect![[r#"
        4.1 Required ARMs
        USE FROM Part_arm⟨../modules/part.html#part_arm⟩;  -- ISO 10303-1022
        4.4.1 Pump
        Pump is a subtype of Part⟨../modules/part.html#part_arm.part⟩.
        Насос перекачивает:
        воду;
        масло.
        NOTE See tags⟨../modules/part.html#part_arm.tag⟩.
        EXPRESS specification
        ENTITY Pump⟨#pump_arm.pump⟩ SUBTYPE OF (Part⟨../modules/part.html#part_arm.part⟩);
          flow⟨#pump_arm.pump.flow⟩ : REAL;
          spare⟨#pump_arm.pump.spare⟩ : OPTIONAL Pump⟨#pump_arm.pump⟩;
        WHERE
          WR1⟨#pump_arm.pump.rule.wr1⟩: half⟨#pump_arm.half⟩(flow⟨#pump_arm.pump.flow⟩) < most⟨#pump_arm.most⟩;
        END_ENTITY;
        Attribute definitions
        flow | the rated flow.
        spare | A value need not be given.
        Formal propositions
        WR1 | Half the flow is below most⟨#pump_arm.most⟩.
        EXAMPLE 1 One.
        EXAMPLE 2 Two.
        Informal propositions
        IP1 | It turns.
        Inherited attributes 1
        name⟨../modules/part.html#part_arm.part.name⟩ : STRING from Part⟨../modules/part.html#part_arm.part⟩
        Used by 2
        Pump.spare⟨#pump_arm.pump.spare⟩
        pump_tagged⟨#pump_arm.pump_tagged⟩
        Mapping 3
        5.1.1 Pump⟨#clause-5.1.1⟩
        5.1.1.1 Pump.flow⟨#clause-5.1.1.1⟩
        5.1.1.2 Pump to Pump (as spare)⟨#clause-5.1.1.2⟩
        4.3.2 drive
        No description.
        EXPRESS specification
        TYPE drive⟨#pump_arm.drive⟩ = ENUMERATION OF (belt⟨#pump_arm.drive.belt⟩, gear⟨#pump_arm.drive.gear⟩); END_TYPE;
        Enumeration items
        belt | by a belt.
        gear | No description.
        4.6.1 half
        No description.
        EXPRESS specification
        FUNCTION half⟨#pump_arm.half⟩(whole : REAL) : REAL; RETURN (whole⟨#pump_arm.half.local.1⟩ / 2); END_FUNCTION;
        Argument definitions
        whole | what is halved.
    "#]].assert_eq(&clauses("modules/pump.html", &ids));
}

#[test]
fn an_item_shows_what_other_modules_make_of_it() {
    expect![[r#"
        4.2.1 tagged
        No description.
        EXPRESS specification
        TYPE tagged⟨#part_arm.tagged⟩ = EXTENSIBLE SELECT; END_TYPE;
        Extensions 1
        pump_tagged⟨../modules/pump.html#pump_arm.pump_tagged⟩ in Pump adds Pump⟨../modules/pump.html#pump_arm.pump⟩
        Used by 1
        Tag.item⟨#part_arm.tag.item⟩
        4.3.1 Part
        No description.
        EXPRESS specification
        ENTITY Part⟨#part_arm.part⟩; name⟨#part_arm.part.name⟩ : STRING; END_ENTITY;
        Attribute definitions
        name | No description.
        Subtypes 1
        Pump⟨../modules/pump.html#pump_arm.pump⟩ in Pump
        Used by 1
        parts⟨../modules/pump.html#pump_arm.parts⟩ in Pump
    "#]].assert_eq(&clauses("modules/part.html", &["part_arm.tagged", "part_arm.part"]));
}

#[test]
fn entries_have_their_cases_sources_and_paths() {
    let ids = ["clause-5.1.1", "clause-5.1.1.1", "clause-5.1.1.2", "clause-5.1.2", "clause-5.1.3"];
    expect![[r#"
        5.1.1 Pump⟨#pump_arm.pump⟩
        #1: if it is small
        MIM element | pump⟨#pump_mim.pump⟩
        Source | ISO 10303-1999
        5.1.1.1 flow⟨#pump_arm.pump.flow⟩
        MIM element | pump⟨#pump_mim.pump⟩.flow⟨#pump_mim.pump.flow⟩
        Source | ISO 10303-1999
        5.1.1.2 Pump⟨#pump_arm.pump⟩ to Pump⟨#pump_arm.pump⟩ (as spare⟨#pump_arm.pump.spare⟩)
        #1: if it is small
        MIM element | PATH
        Reference path | pump⟨#pump_mim.pump⟩ <= asset⟨../schemas/plant.html#plant.asset⟩
        asset⟨../schemas/plant.html#plant.asset⟩ <- link⟨../schemas/plant.html#plant.link⟩.first⟨../schemas/plant.html#plant.link.first⟩
        link⟨../schemas/plant.html#plant.link⟩.second⟨../schemas/plant.html#plant.link.second⟩ -> asset⟨../schemas/plant.html#plant.asset⟩ => pump⟨#pump_mim.pump⟩
        5.1.2 Tag⟨../modules/part.html#part_arm.tag⟩
        This entity is defined in the module Part⟨../modules/part.html⟩ (ISO 10303-1022). What follows adds to its mapping.
        MIM element | link⟨../schemas/plant.html#plant.link⟩
        Source | ISO 10303-41
        5.1.3 parts⟨#pump_arm.parts⟩
        This constrains the subtypes of Part⟨../modules/part.html#part_arm.part⟩.
        Nothing is needed.
    "#]].assert_eq(&clauses("modules/pump.html", &ids));
}

#[test]
fn scope_and_annexes_come_from_module_xml() {
    let ids =
        ["clause-1", "clause-2", "annex-a", "clause-B.1", "clause-B.2", "annex-e", "annex-index"];
    expect![[r#"
        1 Scope
        Pumps, as kinds of part⟨../modules/part.html⟩.
        Within the scope:
        flow;
        Outside the scope:
        cost.
        2 Normative references
        ISO 10303-41, plant⟨../schemas/plant.html⟩
        ISO 10303-1022, Part⟨../modules/part.html⟩
        Annex A MIM short names
        Entity | Short name | 
        impeller⟨#pump_mim.impeller⟩ | Not assigned | 
        pump⟨#pump_mim.pump⟩ | PMP | 
        B.1 Document identification
        { iso standard 10303 part(1999) version(2) }
        B.2 Schema identification
        Pump_arm⟨#pump_arm⟩
        { iso standard 10303 part(1999) version(2) schema(1) pump-arm(1) }
        Pump_mim⟨#pump_mim⟩
        { iso standard 10303 part(1999) version(2) schema(1) pump-mim(2) }
        Annex E Computer interpretable listings
        ARM: Pump_arm⟨../modules/pump.arm.exp.txt⟩
        MIM: Pump_mim⟨../modules/pump.mim.exp.txt⟩
        Index
        drive 4.3.2⟨#pump_arm.drive⟩
        half 4.6.1⟨#pump_arm.half⟩
        impeller 5.2.1.2⟨#pump_mim.impeller⟩
        most 4.2.1⟨#pump_arm.most⟩
        parts 4.5.1⟨#pump_arm.parts⟩ 5.1.3⟨#clause-5.1.3⟩
        Pump 4.4.1⟨#pump_arm.pump⟩ 5.1.1⟨#clause-5.1.1⟩
        pump 5.2.1.1⟨#pump_mim.pump⟩
        pump_tagged 4.3.1⟨#pump_arm.pump_tagged⟩
        Tag 5.1.2⟨#clause-5.1.2⟩
    "#]]
    .assert_eq(&clauses("modules/pump.html", &ids));
}

#[test]
fn diagrams_link_to_definitions() {
    let (_, site) = written(&pumps(), &[]);
    let annex: &str = section(site.page("modules/pump.html"), "annex-c");
    let links: Vec<&str> = values(annex, " href=\"").collect();
    for link in [
        "../modules/part.html#part_arm",
        "../modules/part.html#part_arm.part",
        "#pump_arm.pump.flow",
    ] {
        assert!(links.contains(&link), "{link} is not in {links:?}");
    }
    assert_eq!(annex.matches("<svg").count(), 2);
}

#[test]
fn a_mapping_in_yaml_reads_as_in_xml() {
    let workspace: Workspace = pumps();
    workspace.write("pump/module.xml", r#"<module name="pump" part="1999"/>"#);
    workspace.write(
        "pump/mapping.yaml",
        "ae:\n- entity: <<express:Pump_arm.Pump,Pump>>\n  aimelt: <<express:Pump_mim.pump,pump>>\n  \
         description:\n    content: A *small* one.\n  refpath:\n    content: |-\n      pump\n      pump <= asset\n",
    );
    let (_, site) = written(&workspace, &["pump"]);
    expect![[r#"
        5.1.1 Pump⟨#pump_arm.pump⟩
        A small one.
        MIM element | pump⟨#pump_mim.pump⟩
        Source | ISO 10303-1999
        Reference path | pump⟨#pump_mim.pump⟩
        pump⟨#pump_mim.pump⟩ <= asset⟨../schemas/plant.html#plant.asset⟩
    "#]]
    .assert_eq(&without_warnings(section(site.page("modules/pump.html"), "clause-5.1.1")));
}

#[test]
fn what_is_undocumented_is_listed_and_can_fail_the_run() {
    let workspace: Workspace = pumps();
    let (run, _) = written(&workspace, &["pump", "--deny-undocumented"]);
    assert_eq!(run.status, 1);
    expect![[r#"
        pump/arm.exp:3:10: `Pump_arm.most` has no description
        pump/arm.exp:11:6: `Pump_arm.pump_tagged` has no description
        pump/arm.exp:12:6: `Pump_arm.drive` has no description
        pump/arm.exp:12:36: `Pump_arm.drive.gear` has no description
        pump/arm.exp:7:5: `Pump_arm.Pump.spare` has no description
        pump/arm.exp:13:20: `Pump_arm.parts` has no description
        pump/arm.exp:4:10: `Pump_arm.half` has no description
        pump/mim.exp:2:8: `Pump_mim.pump` has no description
        pump/mim.exp:2:33: `Pump_mim.pump.flow` has no description
        pump/mim.exp:3:8: `Pump_mim.impeller` has no description
        pump/mim.exp:3:8: `Pump_mim.impeller` has no short name
    "#]]
    .assert_eq(&run.stdout);

    workspace
        .write("alone.exp", "SCHEMA alone; ENTITY e; END_ENTITY; END_SCHEMA; (*\"alone.e\" It. *)");
    let (run, _) = written(&workspace, &["alone", "--deny-undocumented"]);
    assert_eq!((run.status, run.stdout.as_str()), (0, ""));
}
