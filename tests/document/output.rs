//! Which files are written, and which are left alone.

use std::fs;

use super::site::Site;
use super::{pumps, written};
use crate::support::{Run, Workspace, command_in};

fn pages(site: &Site) -> Vec<&str> {
    site.0.keys().map(String::as_str).filter(|path| path.ends_with(".html")).collect()
}

#[test]
fn a_module_is_written_with_all_that_it_links_to() {
    let workspace: Workspace = pumps();
    for name in ["pump", "PUMP", "Pump_mim", "./pump", "pump/module.xml"] {
        let (_, site) = written(&workspace, &[name]);
        let expected =
            ["index.html", "modules/part.html", "modules/pump.html", "schemas/plant.html"];
        assert_eq!(pages(&site), expected, "{name}");
        assert_eq!(site.page("modules/pump.arm.exp.txt"), super::PUMP_ARM);
    }
    let run: Run = workspace.run(&["doc", "pomp", "-o", "elsewhere"]);
    assert!(run.status == 2 && run.stderr.contains("did you mean `Pump`?"), "{run:#?}");
    assert!(!workspace.path("elsewhere").exists());
}

#[test]
fn output_depends_on_neither_threads_nor_earlier_runs() {
    let workspace: Workspace = pumps();
    let checked: Run = workspace.run(&["check"]);
    let (first, site) = written(&workspace, &[]);
    written(&workspace, &["alone"]);
    let mut command = command_in(workspace.root());
    assert_eq!(Run::of(command.args(["doc", "-o", "out"]).env("RAYON_NUM_THREADS", "1")), first);
    assert!(Site::read(&workspace.path("out")) == site);
    assert_eq!(workspace.run(&["check"]), checked, "nothing that is written counts as a source");
}

#[test]
fn only_its_own_files_are_replaced_or_removed() {
    let workspace: Workspace = pumps();
    workspace.write("out/modules/notes.txt", "mine");
    written(&workspace, &[]);
    workspace.write("out/modules/part.arm.exp.txt", "edited");
    let (_, site) = written(&workspace, &["alone"]);
    assert_eq!(pages(&site), ["index.html", "schemas/alone.html"]);
    assert_eq!(
        [site.page("modules/notes.txt"), site.page("modules/part.arm.exp.txt")],
        ["mine", "edited"]
    );

    let run: Run = workspace.run(&["doc", "-o", "out"]);
    assert!(run.status == 2 && run.stderr.contains("part.arm.exp.txt"), "{run:#?}");
    assert!(Site::read(&workspace.path("out")) == site, "a refusal changes nothing");

    workspace.write("home/index.html", "mine");
    assert_eq!(workspace.run(&["doc", "-o", "home"]).status, 2);
    assert_eq!(fs::read_dir(workspace.path("home")).unwrap().count(), 1);
    assert_eq!(workspace.run(&["doc", "-o", "plant.exp"]).status, 2);
    assert_eq!(workspace.read("plant.exp"), super::RESOURCE);
}

#[test]
fn the_record_reaches_nothing_outside_its_folder() {
    let workspace: Workspace = pumps();
    written(&workspace, &[]);
    let line: String =
        format!("{:08x} ../plant.exp\n", crc32fast::hash(super::RESOURCE.as_bytes()));
    workspace.write("out/.express-lsp-doc", workspace.read("out/.express-lsp-doc") + &line);
    written(&workspace, &[]);
    assert!(workspace.path("plant.exp").exists());
}

#[cfg(unix)]
#[test]
fn nothing_is_written_through_a_link() {
    for link in ["out/modules", "out/index.html"] {
        let workspace: Workspace = pumps();
        fs::create_dir(workspace.path("out")).unwrap();
        std::os::unix::fs::symlink(workspace.path("part"), workspace.path(link)).unwrap();
        assert_eq!(workspace.run(&["doc", "-o", "out"]).status, 2);
        assert_eq!(fs::read_dir(workspace.path("part")).unwrap().count(), 1);
    }
}
