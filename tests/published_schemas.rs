//! The errors and warnings in published schemas, one to a line in `tests/pinned/`. Read a finding
//! before you pin it with `UPDATE_EXPECT=1`.

use std::fmt::Write;

use expect_test::expect_file;

use crate::support::{repository, run_in, shared};

/// `workspaces` are paths in the shared folder.
fn check(pinned: &str, workspaces: &[String]) {
    let Some(shared) = shared() else { return };
    let mut text = String::new();
    for workspace in workspaces {
        let arguments = ["check", workspace, "--format", "json", "--statistics"];
        let report = run_in(&shared, &arguments).json();
        for it in report["diagnostics"].as_array().unwrap() {
            let [file, code, severity] =
                ["file", "code", "severity"].map(|key| it[key].as_str().unwrap());
            if file.ends_with(".exp") && matches!(severity, "error" | "warning") {
                let (file, line, column) = (file.replace('\\', "/"), &it["line"], &it["column"]);
                writeln!(text, "{file}:{line}:{column} {severity} {code}").unwrap();
            }
        }
        let [all, resolved] = ["attribute_accesses", "resolved_attribute_accesses"]
            .map(|key| report["statistics"][key].as_u64().unwrap());
        assert!(all > 0 && resolved * 100 >= all * 99, "{workspace}: {resolved} of {all} resolve");
    }
    expect_file![repository().join(format!("tests/pinned/{pinned}.txt"))].assert_eq(&text);
}

#[test]
fn ap239_modules() {
    check("ap239-modules", &["corpus/ap239-modules".into()]);
}

#[test]
fn ap210_modules() {
    check("ap210-modules", &["corpus/ap210-modules".into()]);
}

#[test]
fn ap210_draft() {
    check("ap210-draft", &["corpus/ap210-mapping".into()]);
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
    check("long-forms", &names.map(|name| format!("corpus/long-forms/{name}.exp")));
}

#[test]
fn schemas_of_exchange_files() {
    let names = ["IFC2X3_TC1", "IFC4_ADD2", "IFC4X3_ADD2", "ap209_mim_lf", "ap210e3_mim_lf"];
    check("exchange-schemas", &names.map(|name| format!("exchange/schemas/{name}.exp")));
}
