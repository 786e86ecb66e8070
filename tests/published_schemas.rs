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
    check(&["ap239-modules"], expect![[""]]);
}

#[test]
fn ap210_modules() {
    check(&["ap210-modules"], expect![[""]]);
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
    check(&paths.each_ref().map(String::as_str), expect![[""]]);
}
