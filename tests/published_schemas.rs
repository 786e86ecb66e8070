//! The errors in published schemas. Each one pinned here was read and found to be a real defect.

use std::collections::BTreeMap;
use std::fmt::Write;

use expect_test::{Expect, expect};

use crate::support::{run_in, shared};

/// Lists the errors in the schemas of each workspace, and then counts its warnings by code.
fn check(workspaces: &[&str], expected: Expect) {
    let Some(shared) = shared() else { return };
    let mut text = String::new();
    for workspace in workspaces {
        let arguments = ["check", workspace, "--format", "json", "--statistics"];
        let report = run_in(&shared.join("corpus"), &arguments).json();
        let mut warnings: BTreeMap<&str, usize> = BTreeMap::new();
        for it in report["diagnostics"].as_array().unwrap() {
            let [file, code, severity] =
                ["file", "code", "severity"].map(|key| it[key].as_str().unwrap());
            match severity {
                _ if !file.ends_with(".exp") => {}
                "error" => {
                    writeln!(text, "{}:{} {code}", file.replace('\\', "/"), it["line"]).unwrap()
                }
                "warning" => *warnings.entry(code).or_default() += 1,
                _ => {}
            }
        }
        writeln!(text, "{workspace} {warnings:?}").unwrap();
        let [all, resolved] = ["attribute_accesses", "resolved_attribute_accesses"]
            .map(|key| report["statistics"][key].as_u64().unwrap());
        assert!(all > 0 && resolved * 100 >= all * 99, "{workspace}: {resolved} of {all} resolve");
    }
    expected.assert_eq(&text);
}

#[test]
fn ap239_modules() {
    check(
        &["ap239-modules"],
        expect![[r#"
        ap239-modules/modules/ap239_product_life_cycle_support/mim.exp:21 syntax-error
        ap239-modules/resources/13584-020.exp:507 type-mismatch
        ap239-modules {"exclusive-types": 4, "never-true": 2, "string-wrong-schema": 6}
    "#]],
    );
}

#[test]
fn ap210_modules() {
    check(
        &["ap210-modules"],
        expect![[r#"
        ap210-modules/modules/assembly_module_design/arm.exp:107 invalid-redeclaration
        ap210-modules/modules/feature_and_connection_zone/arm.exp:18 type-mismatch
        ap210-modules/modules/footprint_definition/arm.exp:139 type-mismatch
        ap210-modules/modules/layered_interconnect_complex_template/arm.exp:99 unknown-attribute
        ap210-modules/modules/layered_interconnect_complex_template/arm.exp:101 unknown-attribute
        ap210-modules/modules/physical_unit_usage_view/arm.exp:109 type-mismatch
        ap210-modules/modules/picture_representation/arm.exp:37 invalid-redeclaration
        ap210-modules/resources/automotive_design/automotive_design.exp:2388 unresolved-name
        ap210-modules/resources/automotive_design/automotive_design.exp:2389 unresolved-name
        ap210-modules {"exclusive-types": 21, "never-true": 15, "not-in-select": 4, "string-wrong-schema": 97}
    "#]],
    );
}

#[test]
fn long_forms() {
    let names = [
        "ap203_aim_lf",
        "ap210_arm_lf",
        "ap210_mim_lf",
        "ap214_aim_lf",
        "ap239_arm_lf",
        "ap239_mim_lf",
        "ap242_mim_lf",
        "ifc4",
    ];
    let paths = names.map(|name| format!("long-forms/{name}.exp"));
    check(
        &paths.each_ref().map(String::as_str),
        expect![[r#"
        long-forms/ap203_aim_lf.exp:4645 type-mismatch
        long-forms/ap203_aim_lf.exp {"exclusive-types": 7, "never-true": 1, "string-unresolved": 6}
        long-forms/ap210_arm_lf.exp:5850 type-mismatch
        long-forms/ap210_arm_lf.exp:6663 unknown-attribute
        long-forms/ap210_arm_lf.exp:6665 unknown-attribute
        long-forms/ap210_arm_lf.exp:10729 invalid-redeclaration
        long-forms/ap210_arm_lf.exp:11600 type-mismatch
        long-forms/ap210_arm_lf.exp:11638 type-mismatch
        long-forms/ap210_arm_lf.exp:12627 invalid-redeclaration
        long-forms/ap210_arm_lf.exp {"exclusive-types": 2, "never-true": 13, "string-unresolved": 2, "string-wrong-schema": 38}
        long-forms/ap210_mim_lf.exp {"exclusive-types": 16, "never-true": 3, "string-unresolved": 91, "string-wrong-schema": 2, "unlabelled-generic": 2}
        long-forms/ap214_aim_lf.exp {"exclusive-types": 15, "never-true": 5, "string-unresolved": 21}
        long-forms/ap239_arm_lf.exp {"string-wrong-schema": 3}
        long-forms/ap239_mim_lf.exp {"string-unresolved": 1, "unlabelled-generic": 4}
        long-forms/ap242_mim_lf.exp {"exclusive-types": 16, "never-true": 7, "string-unresolved": 2, "string-wrong-schema": 1, "unlabelled-generic": 2}
        long-forms/ifc4.exp {"string-unresolved": 3}
    "#]],
    );
}
