//! Baselines that release 0.1.0 wrote.

use super::*;

/// As that release wrote it for [`workspace`]. Never regenerate it.
const STORED: &str = include_str!("baseline_version_1.json");

const PLANT_ARM: &str = "SCHEMA M_arm;
ENTITY Pump; size : REAL; mass : REAL; END_ENTITY;
ENTITY Valve; END_ENTITY;
ENTITY Tank; END_ENTITY;
ENTITY Hose; END_ENTITY;
ENTITY Gauge; END_ENTITY;
END_SCHEMA;
";
const PLANT_TABLE: &str = "<module name='m'><mapping_table>
<ae entity='Pump'><aimelt>part</aimelt><refpath>part &lt;= part</refpath></ae>
<ae entity='Hose'><aimelt>part</aimelt><refpath>ISO 10303-41</refpath></ae>
<ae entity='Gauge'><aimelt>part</aimelt><refpath>part.nxt -> part</refpath></ae>
</mapping_table></module>
";
const FAULTS: &str = "SCHEMA faults;
USE FROM M_mim;
ENTITY pipe;
  bore : STRNG;
  n : INTEGER;
WHERE
  wr1 : n > 'one';
  wr2 : 'ELSEWHERE.PART' IN TYPEOF(SELF);
  wr3 : SELF.lenght > 0;
END_ENTITY;
ENTITY bend;
  n : INTEGER;
WHERE
  wr1 : SIZEOF(QUERY(i <* [n]) | i > 0) = 0;
END_ENTITY;
FUNCTION total(n : INTEGER) : INTEGER;
  FOR i := 1 TO n;
    n := n + i;
  END_REPEAT;
  RETURN (n);
END_FUNCTION;
END_SCHEMA;
";

fn workspace(baseline: &str) -> Workspace {
    Workspace::new(&[
        ("modules/m/arm.exp", PLANT_ARM),
        ("modules/m/mim.exp", MIM),
        ("modules/m/module.xml", PLANT_TABLE),
        ("faults.exp", FAULTS),
        ("known.json", baseline),
    ])
}

/// The errors, and the warnings of the codes that are recorded. Later checks may warn of more.
fn new_findings(workspace: &Workspace) -> Vec<String> {
    let json = check(workspace, &["--baseline", "known.json"]).json();
    let all = json["diagnostics"].as_array().unwrap().iter();
    let new =
        all.filter(|it| it["severity"] == "error" || STORED.contains(&it["code"].to_string()));
    new.map(|it| it["message"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn every_recorded_finding_stays_hidden() {
    assert_eq!(new_findings(&workspace(STORED)), [""; 0]);
}

#[test]
fn they_stay_hidden_whatever_the_messages_once_quoted() {
    let mut stored: serde_json::Value = serde_json::from_str(STORED).unwrap();
    for entry in stored["findings"].as_array_mut().unwrap() {
        if entry["code"] != "mapping-missing-entry" {
            entry["about"] = "reworded".into();
        }
    }
    assert_eq!(new_findings(&workspace(&stored.to_string())), [""; 0]);
}

#[test]
fn another_mistake_in_the_place_of_a_recorded_one_is_new() {
    let workspace = workspace(STORED);
    workspace.write("faults.exp", FAULTS.replace("STRNG", "nowhere"));
    workspace.write("modules/m/arm.exp", PLANT_ARM.replace("Tank", "Boiler"));
    let new = new_findings(&workspace);
    assert!(matches!(&new[..], [a, b] if a.contains("nowhere") && b.contains("Boiler")), "{new:?}");
}

#[test]
fn pruning_keeps_the_version_and_every_other_line() {
    let workspace = workspace(STORED);
    workspace.write("faults.exp", FAULTS.replace("STRNG", "STRING"));
    check(&workspace, &["--baseline", "known.json", "--prune-baseline"]);
    let pruned = workspace.read("known.json");
    assert!(!pruned.contains("strng") && pruned.contains("lenght"), "{pruned}");
    assert!(pruned.lines().all(|line| STORED.contains(line)), "{pruned}");
    assert_eq!(new_findings(&workspace), [""; 0]);
}

#[test]
fn an_entry_for_each_repeat_of_one_mistake_is_not_stale() {
    let stored = r#"{"version": 1, "findings": [
        {"file":"a.exp","code":"string-wrong-schema","within":"a.e","at":"old","about":"old","count":2}
    ]}"#;
    let text = "SCHEMA a; ENTITY e; WHERE wr1 : 'OLD.F' IN TYPEOF(SELF); \
                wr2 : 'OLD.G' IN TYPEOF(SELF); END_ENTITY; \
                ENTITY f SUBTYPE OF (e); END_ENTITY; ENTITY g SUBTYPE OF (e); END_ENTITY; END_SCHEMA;";
    let workspace = Workspace::new(&[("a.exp", text), ("known.json", stored)]);
    let summary = check(&workspace, &["--baseline", "known.json"]).json()["summary"].take();
    assert_eq!([&summary["baselined"], &summary["stale"], &summary["warnings"]], [2, 0, 0]);
}
