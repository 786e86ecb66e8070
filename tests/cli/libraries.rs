//! Libraries and excluded files stay out of the work, however they are reached.

use super::*;

const CONFIG: &str = "libraries = ['vendor', '../outside']\nexclude = ['old/', '*_lf.exp']";

/// Every schema but the project's own is untidy and faulty.
fn project() -> Workspace {
    Workspace::new(&[
        ("own/express-lsp.toml", CONFIG),
        ("own/own.exp", "SCHEMA own;\n\nEND_SCHEMA;\n"),
        ("own/vendor/a.exp", &faulty("a")),
        ("own/vendor/inner/express-lsp.toml", ""),
        ("own/vendor/inner/b.exp", &faulty("b")),
        ("own/old/c.exp", &faulty("c")),
        ("own/d_lf.exp", &faulty("d")),
        ("outside/e.exp", &faulty("e")),
    ])
}

fn run(workspace: &Workspace, args: &[&str]) -> Run {
    crate::support::run_in(&workspace.path("own"), args)
}

#[test]
fn force_exclude_skips_what_is_named() {
    let workspace = project();
    let paths =
        ["vendor/a.exp", "vendor/inner/b.exp", "old/c.exp", "old", "d_lf.exp", "../outside"];
    for path in paths {
        assert_eq!(run(&workspace, &["check", path]).status, 1, "{path}");
        assert_clean(&run(&workspace, &["check", "--format", "json", "--force-exclude", path]), 0);
        let formatted = run(&workspace, &["fmt", "--force-exclude", path]);
        assert_eq!((formatted.status, &*formatted.stdout), (0, ""), "{path}");
    }
    let all = [&["check", "--format", "json", "--force-exclude", "own.exp"], &paths[..]].concat();
    assert_clean(&run(&workspace, &all), 1);
    let given = ["outside/e.exp", "--force-exclude", "--library", "outside"];
    assert_clean(&check(&workspace, &given), 0);
}

#[cfg(unix)]
#[test]
fn a_link_makes_no_library_part_of_the_project() {
    for (target, link) in [
        ("../outside", "own/a_link"),
        ("../outside/e.exp", "own/a_link.exp"),
        ("vendor", "own/a_link"),
        ("vendor/inner", "own/a_link"),
        ("vendor/a.exp", "own/a_link.exp"),
    ] {
        let workspace = project();
        std::os::unix::fs::symlink(target, workspace.path(link)).unwrap();
        assert_clean(&run(&workspace, &["check", "--format", "json"]), 1);
        assert_eq!(run(&workspace, &["fmt"]).stdout, "", "{target}");
        let name = link.strip_prefix("own/").unwrap();
        assert_eq!(run(&workspace, &["fmt", "--force-exclude", name]).stdout, "", "{target}");
    }
}

#[cfg(unix)]
#[test]
fn a_library_that_is_named_through_a_link_or_made_of_links_is_one() {
    let workspace = project();
    let link = |to: &str, at: &str| std::os::unix::fs::symlink(to, workspace.path(at)).unwrap();
    std::fs::rename(workspace.path("own/vendor"), workspace.path("own/stock")).unwrap();
    link("stock", "own/vendor");
    workspace.write("third/f.exp", faulty("f"));
    link("../third", "outside/third");
    link("../third", "own/third");
    link("../own/own.exp", "outside/back.exp");
    assert_clean(&run(&workspace, &["check", "--format", "json"]), 1);
}

#[cfg(unix)]
#[test]
fn a_link_into_a_project_is_checked_in_that_project() {
    let files = [("p/express-lsp.toml", ""), ("p/base.exp", BASE), ("p/a/user.exp", USER)];
    let workspace = Workspace::new(&files);
    std::os::unix::fs::symlink("p/a", workspace.path("link")).unwrap();
    assert_clean(&check(&workspace, &["link"]), 1);
}
