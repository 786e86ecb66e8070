//! `check` and `explain`, through the real binary.

mod baseline;
mod baseline_version_1;
mod configuration;
mod explain;
mod faults;
mod fixing;
mod formats;
mod libraries;
mod limits;
mod manifests;
mod order;
mod outputs;
mod projects;
mod saved_files;
mod suppression;

use crate::support::{Run, Workspace};

const BASE: &str = "SCHEMA base;\nENTITY part;\nEND_ENTITY;\nEND_SCHEMA;\n";
/// Clean only where `BASE` is in sight.
const USER: &str =
    "SCHEMA user;\nUSE FROM base;\nENTITY pump SUBTYPE OF (part);\nEND_ENTITY;\nEND_SCHEMA;\n";

const ARM: &str = "SCHEMA M_arm;\nENTITY Pump;\nEND_ENTITY;\nEND_SCHEMA;\n";
const MIM: &str = "SCHEMA M_mim;\nENTITY part;\n  next : part;\nEND_ENTITY;\nEND_SCHEMA;\n";

/// A `module.xml` that maps `ARM` to `MIM` by `path`.
fn table(path: &str) -> String {
    let path = path.replace('<', "&lt;");
    let entry = format!("<ae entity='Pump'><aimelt>part</aimelt><refpath>{path}</refpath></ae>");
    format!("<module name='m'><mapping_table>{entry}</mapping_table></module>")
}

/// `ARM` and `MIM` in `modules/m`, and one more file.
fn module(file: &str, text: &str) -> Workspace {
    Workspace::new(&[("modules/m/arm.exp", ARM), ("modules/m/mim.exp", MIM), (file, text)])
}

/// A schema with one error, an `unresolved-name` at line 3, column 10.
fn faulty(name: &str) -> String {
    format!("SCHEMA {name};\nENTITY pump;\n  size : nowhere;\nEND_ENTITY;\nEND_SCHEMA;\n")
}

fn check(workspace: &Workspace, args: &[&str]) -> Run {
    workspace.run(&[&["check", "--format", "json"], args].concat())
}

/// Each error and warning as `file:line:column code`.
fn findings(run: &Run) -> Vec<String> {
    let json = run.json();
    let all = json["diagnostics"].as_array().unwrap().iter();
    all.filter(|it| it["severity"] == "error" || it["severity"] == "warning")
        .map(|it| {
            let (file, code) = (it["file"].as_str().unwrap(), it["code"].as_str().unwrap());
            format!("{file}:{}:{} {code}", it["line"], it["column"])
        })
        .collect()
}

/// The files that have an error or a warning, once for each.
fn files_with_findings(run: &Run) -> Vec<String> {
    findings(run).iter().map(|finding| finding.split(':').next().unwrap().to_owned()).collect()
}

#[track_caller]
fn assert_clean(run: &Run, files: u64) {
    assert_eq!((findings(run), run.status), (Vec::new(), 0));
    assert_eq!(run.json()["summary"]["files"], files);
}

/// The command did not do its job, and said why.
#[track_caller]
fn assert_refused(run: &Run, cause: &str) {
    assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{}", run.stderr);
    assert!(run.stderr.contains(cause), "no `{cause}` in: {}", run.stderr);
}
