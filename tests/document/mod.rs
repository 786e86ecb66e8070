//! `express-lsp doc`. What needs a browser is in `editors/browser`.

mod clauses;
mod corpus;
mod faults;
mod output;
mod site;

use self::site::Site;
use crate::support::{Run, Workspace};

const RESOURCE: &str = "(* ISO 10303-41 *) SCHEMA plant;
ENTITY asset; name : STRING; END_ENTITY;
ENTITY link; first, second : asset; END_ENTITY;
END_SCHEMA;";

const PART_ARM: &str = "SCHEMA Part_arm '{ iso standard 10303 part(1022) version(1) }';
TYPE tagged = EXTENSIBLE SELECT; END_TYPE;
ENTITY Part; name : STRING; END_ENTITY;
ENTITY Tag; item : tagged; END_ENTITY;
END_SCHEMA;";

const PUMP_ARM: &str = r#"SCHEMA Pump_arm;
USE FROM Part_arm;
CONSTANT most : REAL := 9.0; END_CONSTANT;
FUNCTION half(whole : REAL) : REAL; RETURN (whole / 2); END_FUNCTION;
  ENTITY Pump SUBTYPE OF (Part);
    flow : REAL; --"flow" the _rated_ flow.
    spare : OPTIONAL Pump;
  WHERE
    WR1: half(flow) < most;
  END_ENTITY;
TYPE pump_tagged = SELECT BASED_ON tagged WITH (Pump); END_TYPE;
TYPE drive = ENUMERATION OF (belt, gear); END_TYPE;
SUBTYPE_CONSTRAINT parts FOR Part; ABSTRACT SUPERTYPE; END_SUBTYPE_CONSTRAINT;
END_SCHEMA;
(*"Pump_arm.Pump.__note" See <<express:Part_arm.Tag,tags>>. *)
(*"Pump_arm.Pump" *Насос* перекачивает:

* воду;
* масло.
*)
(*"Pump_arm.Pump.wr:IP1" It turns. *)
(*"Pump_arm.half.whole" what is halved. *)"#;

const PUMP_MIM: &str = "SCHEMA Pump_mim; USE FROM plant;
ENTITY pump SUBTYPE OF (asset); flow : REAL; END_ENTITY;
ENTITY impeller; END_ENTITY;
END_SCHEMA;";

const DESCRIPTIONS: &str = r#"<ext_descriptions>
<ext_description linkend="Pump_arm.Pump.wr:WR1">Half the <b>flow</b> is below
  <express_ref linkend="pump:arm:Pump_arm.most"/>.<example>One.</example><example>Two.</example></ext_description>
<ext_description linkend="Pump_arm.drive.belt">by a belt.</ext_description>
</ext_descriptions>"#;

const MAPPING: &str = r#"<module name="pump" part="1999" version="2">
<purpose>Pumps, as kinds of <module_ref linkend="part:1_scope">part</module_ref>.</purpose>
<inscope><li>flow;</li></inscope><outscope><li>cost.</li></outscope>
<mapping_table>
<ae entity="Pump">
  <alt_map id="1"><description>if it is <i>small</i></description><aimelt>pump</aimelt></alt_map>
  <aa attribute="flow"><aimelt>pump.flow</aimelt><source>ISO 10303-1999</source></aa>
  <aa attribute="spare" assertion_to="Pump"><alt_map alt_map.inc="1"><aimelt>PATH</aimelt><refpath>
      pump &lt;= asset
      asset &lt;- link.first

      link.second -> asset => pump
  </refpath></alt_map></aa>
</ae>
<ae entity="Tag" original_module="part"><aimelt>link</aimelt></ae>
<sc constraint="parts" entity="Part"><description>Nothing is needed.</description></sc>
</mapping_table>
<mim><shortnames><shortname entity="pump" name="PMP"/></shortnames></mim>
</module>"#;

fn pumps() -> Workspace {
    Workspace::new(&[
        ("express-lsp.toml", "version = 1\n"),
        ("plant.exp", RESOURCE),
        ("alone.exp", "SCHEMA alone; ENTITY e; END_ENTITY; END_SCHEMA;"),
        ("part/arm.exp", PART_ARM),
        ("pump/arm.exp", PUMP_ARM),
        ("pump/arm_descriptions.xml", DESCRIPTIONS),
        ("pump/mim.exp", PUMP_MIM),
        ("pump/module.xml", MAPPING),
    ])
}

/// Writes to `out`, and follows every link there.
fn written(workspace: &Workspace, args: &[&str]) -> (Run, Site) {
    let run: Run = workspace.run(&[&["doc", "-o", "out"], args].concat());
    assert!(run.status < 2, "{run:#?}");
    let site: Site = Site::read(&workspace.path("out"));
    site.follow_links();
    (run, site)
}
