//! Writing files harms none.

use super::*;

const UNTIDY: &str = "schema s; end_schema;\n";
const TIDY: &str = "SCHEMA s;\n\nEND_SCHEMA;\n";

#[test]
fn no_output_replaces_a_source() {
    let sources = [
        ("express-lsp.toml", "exclude = ['old.exp']"),
        ("base.exp", BASE),
        ("user.exp", USER),
        ("old.exp", UNTIDY),
        ("written_lf.exp", "SCHEMA written_lf; END_SCHEMA;"),
        ("schemas.yml", "schemas: {odd: {path: odd.txt}, base: {path: base.exp}}"),
        ("odd.txt", "SCHEMA odd; END_SCHEMA;"),
        ("m/module.xml", "<module/>"),
        ("sample.stp", "ISO-10303-21;"),
    ];
    let workspace = Workspace::new(&sources);
    for (path, text) in sources {
        for command in [
            &["longform", "user", "-o"][..],
            &["diagram", "user", "-o"],
            &["check", "--write-baseline"],
        ] {
            assert_refused(&workspace.run(&[command, &[path]].concat()), path);
            assert_eq!(workspace.read(path), text);
        }
    }
}

#[test]
fn an_output_replaces_an_earlier_one() {
    let by_another_tool = "SCHEMA USER_LF; END_SCHEMA;";
    let workspace =
        Workspace::new(&[("base.exp", BASE), ("user.exp", USER), ("lf.exp", by_another_tool)]);
    for (command, schema, path) in [
        ("longform", "user", "lf.exp"),
        ("longform", "base", "lf.exp"),
        ("diagram", "user", "out.svg"),
        ("diagram", "base", "out.svg"),
    ] {
        assert_eq!(workspace.run(&[command, schema, "-o", path]).status, 0);
        assert_eq!(workspace.read(path), workspace.run(&[command, schema]).stdout);
    }
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::os::unix::fs::{MetadataExt, chown, symlink};
    use std::process::Command;

    use super::*;
    use crate::support::{BINARY, command_in};

    #[test]
    fn a_source_is_known_under_any_name() {
        let workspace = Workspace::new(&[("base.exp", BASE), ("user.exp", USER)]);
        symlink("base.exp", workspace.path("soft.txt")).unwrap();
        fs::hard_link(workspace.path("base.exp"), workspace.path("hard.txt")).unwrap();
        for name in ["soft.txt", "hard.txt"] {
            assert_refused(&workspace.run(&["longform", "user", "-o", name]), "is a source");
        }
    }

    #[test]
    fn standard_output_is_written_to_wherever_it_leads() {
        let workspace = Workspace::new(&[("base.exp", BASE), ("log.txt", "before\n")]);
        let log = fs::File::options().append(true).open(workspace.path("log.txt")).unwrap();
        let args = ["longform", "base", "-o", "/dev/stdout"];
        assert_eq!(Run::of(command_in(workspace.root()).args(args).stdout(log)).status, 0);
        let long_form = workspace.run(&args).stdout;
        assert!(long_form.contains("ENTITY part"));
        assert_eq!(workspace.read("log.txt"), format!("before\n{long_form}"));
    }

    #[test]
    fn a_rewritten_file_keeps_its_other_names_and_its_owner() {
        let workspace = Workspace::new(&[("a.exp", UNTIDY), ("owned.exp", UNTIDY)]);
        for name in ["b.exp", "c.txt"] {
            fs::hard_link(workspace.path("a.exp"), workspace.path(name)).unwrap();
        }
        // Only root may give a file away; for others the owner stays as it is.
        let _ = chown(workspace.path("owned.exp"), Some(4321), Some(4321));
        let owner = || fs::metadata(workspace.path("owned.exp")).map(|it| (it.uid(), it.gid()));
        let before = owner().unwrap();
        assert_eq!(workspace.run(&["fmt"]).status, 0);
        assert_eq!((&*workspace.read("c.txt"), &*workspace.read("owned.exp")), (TIDY, TIDY));
        assert_eq!(owner().unwrap(), before);
    }

    #[test]
    fn a_write_that_is_cut_short_leaves_the_file_whole_and_no_other() {
        let entities: String = (0..15).map(|n| format!("entity e{n};a:real;end_entity;")).collect();
        let text = format!("schema s;{entities}end_schema;");
        let workspace = Workspace::new(&[("a.exp", &text), ("b.exp", &text)]);
        fs::hard_link(workspace.path("b.exp"), workspace.path("b.txt")).unwrap();
        // One block of 512 bytes holds the text, and not the formatted text.
        let mut limited = Command::new("sh");
        limited.args(["-c", "ulimit -f 1; exec \"$0\" fmt", BINARY]).current_dir(workspace.root());
        assert_refused(&Run::of(&mut limited), "cannot be written");
        assert_eq!((workspace.read("a.exp"), workspace.read("b.exp")), (text.clone(), text));
        assert_eq!(fs::read_dir(workspace.root()).unwrap().count(), 3);
    }
}
