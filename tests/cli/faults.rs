//! Panics, readers that leave, and text that tries to be more than text.

use std::io::Read;
use std::process::Stdio;

use super::*;
use crate::support::command_in;

const FORMATS: [&str; 4] = ["text", "json", "sarif", "github"];

#[cfg(debug_assertions)]
#[test]
fn a_panic_is_one_finding_that_no_baseline_hides_and_the_rest_is_checked() {
    let workspace = Workspace::new(&[("a.exp", BASE), ("z.exp", &faulty("z"))]);
    for stage in ["parse", "check"] {
        let run = |args: &[&str]| {
            let mut command = command_in(workspace.root());
            command.env("EXPRESS_LSP_PANIC", format!("{stage}:a.exp"));
            Run::of(command.arg("check").args(args))
        };
        let plain = run(&["--format", "json"]);
        assert_eq!(findings(&plain), ["a.exp:1:1 internal-error", "z.exp:3:10 unresolved-name"]);
        let baselined = run(&["--format", "json", "--write-baseline", "known.json"]);
        assert_eq!(findings(&baselined), ["a.exp:1:1 internal-error"]);
        assert_eq!((plain.status, baselined.status), (2, 2));
        let sarif = run(&["--format", "sarif"]).json();
        assert_eq!(sarif["runs"][0]["invocations"][0]["executionSuccessful"], false);
    }
}

#[test]
fn a_closed_pipe_ends_the_check_quietly_with_its_own_status() {
    let entities: String =
        (0..2000).map(|n| format!("ENTITY e{n}; a : nowhere; END_ENTITY;\n")).collect();
    let workspace = Workspace::new(&[("a.exp", &format!("SCHEMA a;\n{entities}END_SCHEMA;"))]);
    for format in FORMATS {
        let mut command = command_in(workspace.root());
        command.args(["check", "--format", format]).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 1]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()), "{format}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_a_failure() {
    let workspace = Workspace::new(&[("base.exp", BASE)]);
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let run = Run::of(command_in(workspace.root()).arg("check").stdout(full));
    assert_refused(&run, "cannot write to standard output");
}

#[cfg(unix)]
#[test]
fn neither_text_nor_a_file_name_breaks_out_of_any_format() {
    let steering = "\x1b[2J\u{9b}31m\u{202e}";
    let name = format!("a\n::error ,%\"{steering}.exp");
    let text = faulty("a").replace("nowhere;", &format!("nowhere; (* {steering} *)"));
    let workspace = Workspace::new(&[(&name, &text)]);
    for format in FORMATS {
        let run = workspace.run(&["check", "--format", format]);
        assert_eq!(run.status, 1);
        assert!(!run.stdout.contains(['\x1b', '\u{9b}', '\u{202e}']), "{format}: {:?}", run.stdout);
        let commands = run.stdout.lines().filter(|line| line.trim_start().starts_with("::"));
        assert_eq!(commands.count(), usize::from(format == "github"), "{}", run.stdout);
    }
    assert_eq!(check(&workspace, &[]).json()["diagnostics"][0]["file"], name);
    let github = workspace.run(&["check", "--format", "github"]).stdout;
    assert!(github.starts_with("::error file=a%0A%3A%3Aerror %2C%25\""), "{github}");
    let refusal = workspace.run(&["check", steering]);
    assert!(refusal.status == 2 && !refusal.stderr.contains('\x1b'), "{refusal:?}");
}

#[test]
fn a_very_long_line_is_cut_but_keeps_its_true_column() {
    let remark = format!("(* {} *)", "é".repeat(200_000));
    let text =
        faulty("a").replace("size : nowhere;", &format!("{remark} size : nowhere; {remark}"));
    let run = Workspace::new(&[("a.exp", &text)]).run(&["check"]);
    assert!(run.stdout.len() < 1000, "{} bytes", run.stdout.len());
    assert!(run.stdout.contains("a.exp:3:200017\n") && run.stdout.contains("nowhere;"), "{run:?}");
}
