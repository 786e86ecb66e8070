//! The kinds of change that `diff` reports, and the manual's page of them.

use express_diff::ChangeKind;

use super::wrapped;

const PAGE_HEAD: &str = "\
<!-- Generated: cargo run -p express-lsp -- explain --changes --markdown > docs/changes.md -->

# Kinds of change

What [`express-lsp diff`](comparing.md) reports. `express-lsp explain KIND` prints one section. An
example gives the declarations of a schema; those of another follow `-- schema NAME:`, and the entries
of a mapping `-- mapping:`.
";

/// One kind, or all.
pub(super) fn explained(kind: Option<ChangeKind>, is_markdown: bool) -> String {
    let all = ChangeKind::ALL.iter().copied();
    match (kind, is_markdown) {
        (Some(kind), true) => section(kind),
        (Some(kind), false) => {
            let example: String =
                example(kind).lines().map(|line| format!("    {line}\n")).collect();
            format!(
                "{} ({})\n\n{}\nExample:\n\n{example}",
                kind.name(),
                kind.direction().name(),
                prose(kind)
            )
        }
        (None, true) => all.fold(PAGE_HEAD.to_owned(), |page, kind| page + "\n" + &section(kind)),
        (None, false) => {
            let width = all.clone().map(|it| it.name().len()).max().unwrap_or_default();
            all.map(|it| format!("{:width$}  {}\n", it.name(), it.summary())).collect()
        }
    }
}

fn prose(kind: ChangeKind) -> String {
    wrapped(&format!("{} {}", kind.summary(), kind.explanation()))
}

fn section(kind: ChangeKind) -> String {
    format!("## {}\n\n{}\n```diff\n{}```\n", kind.name(), prose(kind), example(kind))
}

fn example(kind: ChangeKind) -> String {
    let sides = ['-', '+'].into_iter().zip(kind.example());
    sides
        .filter(|(_, text)| !text.is_empty())
        .map(|(sign, text)| format!("{sign} {text}\n"))
        .collect()
}
