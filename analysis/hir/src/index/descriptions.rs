use express_syntax::TextRange;

use crate::remarks::annotations_in;
use crate::{Db, Symbol};

/// The AsciiDoc of a tagged remark.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Description {
    /// `note`, `example` and so on, or `None` for the definition itself.
    pub kind: Option<String>,
    pub text: String,
}

impl<'db> Symbol<'db> {
    /// What the remarks in the file that declares it say about it, in the order of the text.
    pub fn descriptions(self, db: &'db dyn Db) -> Vec<Description> {
        let Some(file) = self.location(db).map(|place| place.file) else { return Vec::new() };
        let texts = annotations_in(db, file).texts.iter().filter(|it| it.subject == self);
        let text = |range: TextRange| file.text(db)[range].trim().to_owned();
        texts
            .map(|it| Description {
                kind: it.kind.as_ref().map(|kind| kind.0.clone()),
                text: text(it.text),
            })
            .collect()
    }
}
