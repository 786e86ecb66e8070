//! Snippets that begin with no keyword. They are offered only where they can stand, because
//! `description` is also a common name.

use express_syntax::express::Kind;

use super::CompletionKind;
use super::expectation::Place;
use super::list::{Candidate, List, Relevance};

pub(super) fn offer(list: &mut List<'_>, place: &Place<'_>) {
    if !place.begins_member() || !matches!(place.kind(0), Kind::SourceFile | Kind::Schema) {
        return;
    }
    if place.kind(0) == Kind::SourceFile {
        let module = module_name(list).unwrap_or_else(|| "Module".to_owned());
        for part in ["arm", "mim"] {
            let snippet =
                format!("SCHEMA ${{1:{module}}}_{part};\n\nUSE FROM $2;\n\n$0\n\nEND_SCHEMA;");
            add(list, part, "the schema of this folder's module", snippet);
        }
    }
    add(list, "description", "a tagged remark", "(*\"${1:schema}.${2:item}\"\n$0\n*)".to_owned());
}

fn add(list: &mut List<'_>, label: &'static str, detail: &str, snippet: String) {
    let candidate = Candidate {
        snippet: Some(snippet.into()),
        kind: Some(CompletionKind::Snippet),
        detail: Some(detail.to_owned()),
        ..Candidate::default()
    };
    list.add(label, Relevance::Remote, candidate);
}

/// The folder's name, as the name of a schema has it.
fn module_name(list: &List<'_>) -> Option<String> {
    let folder = list.file.path(list.db).parent()?.file_name()?.to_str()?;
    let mut name = folder.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    name.get_mut(..1)?.make_ascii_uppercase();
    Some(name)
}
