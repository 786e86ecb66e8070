//! One pair of modules, for the tests of mappings here and among the checks.

use std::path::Path;

use crate::fixture::{self, Database};
use crate::{Change, File, Origin};

pub const SCHEMAS: &str = "
-- file: plant.exp
SCHEMA plant;
TYPE label = STRING; END_TYPE;
TYPE state = EXTENSIBLE ENUMERATION OF (idle, running); END_TYPE;
TYPE stop_list = LIST [2:3] OF site; END_TYPE;
TYPE course = SELECT (stop_list, site); END_TYPE;
TYPE located = SELECT (asset, route); END_TYPE;
TYPE noted = SELECT (located, site); END_TYPE;
ENTITY asset; tag : label; mode : state; spare : BOOLEAN; mass : REAL; home : site; END_ENTITY;
ENTITY machine SUBTYPE OF (asset); parts : SET OF asset; grid : LIST OF LIST OF site; END_ENTITY;
ENTITY vessel SUBTYPE OF (asset); END_ENTITY;
ENTITY tank SUBTYPE OF (asset); END_ENTITY;
ENTITY sealed; seal : label; END_ENTITY;
ENTITY site; name : label; INVERSE assets : SET OF asset FOR home; END_ENTITY;
ENTITY route; way : course; END_ENTITY;
ENTITY link; name : label; first, second : asset; END_ENTITY;
ENTITY note; subject : noted; body : label; END_ENTITY;
END_SCHEMA;
-- file: survey/arm.exp
SCHEMA Survey_arm;
TYPE surveyed = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
ENTITY Survey; items : SET OF surveyed; END_ENTITY;
ENTITY Site; END_ENTITY;
END_SCHEMA;
-- file: survey/mim.exp
SCHEMA Survey_mim;
USE FROM plant (site);
TYPE survey_item = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
ENTITY survey; items : SET OF survey_item; END_ENTITY;
END_SCHEMA;
-- file: survey/mapping.yaml
ae:
- entity: Site
  aimelt: site
- entity: Survey
  aimelt: survey
  aa:
  - attribute: items
    assertion_to: surveyed
    aimelt: PATH
    refpath: survey.items[i] -> survey_item
-- file: pump/arm.exp
SCHEMA Pump_arm;
USE FROM Survey_arm;
TYPE pump_surveyed = SELECT BASED_ON surveyed WITH (Pump); END_TYPE;
ENTITY Pump; tag : STRING; place : Site; END_ENTITY;
ENTITY Bilge_pump SUBTYPE OF (Pump); END_ENTITY;
SUBTYPE_CONSTRAINT pump_kinds FOR Pump; Bilge_pump; END_SUBTYPE_CONSTRAINT;
END_SCHEMA;
-- file: pump/mim.exp
SCHEMA Pump_mim;
USE FROM Survey_mim;
USE FROM plant (machine, vessel, sealed, route, link, note, located, stop_list, state);
TYPE pump_item = SELECT BASED_ON survey_item WITH (pump); END_TYPE;
TYPE pump_state = ENUMERATION BASED_ON state WITH (priming); END_TYPE;
ENTITY pump SUBTYPE OF (machine, sealed); END_ENTITY;
RULE pump_has_tag FOR (pump); WHERE WR1: TRUE; END_RULE;
END_SCHEMA;
";

pub const XML: &str = "pump/module.xml";
pub const YAML: &str = "pump/mapping.yaml";

pub fn set(db: &mut Database, path: &str, text: &str) -> File {
    let (text, origin) = (text.to_owned(), Origin::Workspace);
    db.apply(vec![Change::Set { path: path.into(), text, origin }]);
    db.file(Path::new(path)).unwrap()
}

pub fn with_mapping(path: &str, text: &str) -> (Database, File) {
    let mut db = fixture::database(SCHEMAS);
    let file = set(&mut db, path, text);
    (db, file)
}

pub fn xml(entries: &str) -> String {
    format!("<module name=\"pump\"><mapping_table>{entries}</mapping_table></module>")
}

/// A table with one path and nothing for it to agree with.
pub fn xml_path(path: &str) -> String {
    xml(&format!("<ae entity=\"Pump\"><refpath>{}</refpath></ae>", path.replace('<', "&lt;")))
}
