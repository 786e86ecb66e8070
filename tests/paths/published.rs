//! `express-lsp map` on published mappings and exchange files.

use std::path::Path;

use serde_json::{Value, json};

use crate::support::{repository, run_in, shared};

fn map(shared: &Path, arguments: &[&str]) -> Value {
    let run = run_in(shared, &[&["map", "--format", "json"], arguments].concat());
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.json()
}

fn objects<'a>(report: &'a Value, entity: &str) -> Vec<&'a Value> {
    report["objects"].as_array().unwrap().iter().filter(|it| it["entity"] == entity).collect()
}

#[test]
fn the_plant_gives_its_objects() {
    let Some(shared) = shared() else { return };
    let plant = shared.join("cases/plant");
    let expected: Value =
        serde_json::from_slice(&std::fs::read(plant.join("pumps.json")).unwrap()).unwrap();
    let report = map(&plant, &["pump", "pumps.stp"]);
    assert_eq!((&report["objects"], &report["not_run"]), (&expected["objects"], &json!([])));
    assert_eq!(
        report["warnings"][0]["message"],
        "`Pump.site` of #2 is mandatory, but has no value"
    );
}

/// What is not run are the entries with an error in `defects.tsv`.
#[test]
fn a_sample_exercises_every_sound_path_of_each_published_module() {
    let Some(shared) = shared() else { return };
    let samples = repository().join("tests/paths/samples");
    for (module, alternatives, not_run) in [
        ("state_definition", 25, 4),
        ("document_properties", 12, 1),
        ("resource_as_realized", 18, 3),
        ("ap239_properties", 80, 0),
    ] {
        let sample = samples.join(format!("{module}.stp"));
        let places = ["--root", "corpus/published-modules", "--library", "corpus/ap239-modules"];
        let own = [
            module,
            sample.to_str().unwrap(),
            "--coverage",
            "--library",
            samples.to_str().unwrap(),
        ];
        let report = map(&shared, &[&own[..], &places].concat());
        assert_eq!(report["unexercised"], json!([]), "{module}");
        assert_eq!(report["summary"]["exercised"], alternatives, "{module}");
        assert_eq!(report["not_run"].as_array().unwrap().len(), not_run, "{module}");
    }
}

#[test]
fn two_modules_give_the_parts_and_assemblies_of_protocols() {
    let Some(shared) = shared() else { return };
    let run = |module: &str, protocol: &str, file: &str, more: &[&str]| {
        let file = format!("exchange/{protocol}/{file}");
        let schema = format!("corpus/long-forms/{protocol}_aim_lf.exp");
        map(
            &shared,
            &[&[module, &file, "--root", "corpus/ap239-modules", "--schema", &schema], more]
                .concat(),
        )
    };
    let parts = run("part_and_version_identification", "ap214", "as1-oc-214.stp", &[]);
    assert_eq!(objects(&parts, "Part").len(), 9);
    assert_eq!(
        objects(&parts, "Part_version")[0]["attributes"]["of_product"],
        json!([{"instance": 7}])
    );
    for (protocol, file, count) in
        [("ap214", "as1-oc-214.stp", 13), ("ap203", "827-7362-070.stp", 5)]
    {
        assert_eq!(
            objects(&run("assembly_structure", protocol, file, &[]), "Next_assembly_usage").len(),
            count
        );
    }
    let why = ["--explain", "#294", "--as", "Part"];
    let why = &run("part_and_version_identification", "ap203", "827-7362-070.stp", &why)["explanations"]
        [0];
    let steps = why["paths"][0]["steps"].as_array().unwrap();
    let dry = steps.iter().find(|it| it["left"] == json!([])).unwrap();
    assert_eq!(why["is_instance"], false);
    assert_eq!(
        (&dry["step"], &dry["note"]),
        (&json!("product_category.name = 'part'"), &json!("found 'detail'"))
    );
}
