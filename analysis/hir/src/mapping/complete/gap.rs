//! Where an entry stands at a place in its MIM element or its path.

use express_syntax::mapping::{self, Row, Text};
use express_syntax::{TextRange, TextSize};

use super::{Cursor, PLACEHOLDER};
use crate::mapping::follow::probe;
use crate::mapping::lower::Lowering;
use crate::mapping::module::format;
use crate::mapping::{ElementName, Head, Scope, Side, Subject};
use crate::{Db, File, Item};

pub struct Gap<'db> {
    pub mim: Scope<'db>,
    pub subject: Subject<'db>,
    /// `None` in a MIM element.
    pub path: Option<PathGap<'db>>,
}

/// The end of what is written of a path, outside any brackets.
pub struct PathGap<'db> {
    /// Where the path is. Empty if nothing is written yet.
    pub heads: Vec<Head<'db>>,
    /// Whether it has followed an attribute, or extends a path that has.
    pub has_travelled: bool,
    /// Where the path that it extends ends.
    pub joint: Vec<Item<'db>>,
    /// The names in the MIM element that speaks for it.
    pub element: Vec<ElementName<'db>>,
    text: Text,
    offset: TextSize,
}

impl PathGap<'_> {
    /// One line as the file must spell it there, if it can.
    pub fn escape(&self, line: &str) -> Option<String> {
        self.text.escape(self.offset, line)
    }
}

/// What would precede a name that replaced `range`.
pub fn gap<'db>(db: &'db dyn Db, file: File, range: TextRange) -> Option<Gap<'db>> {
    let text = file.text(db);
    let (before, after) = (text.get(..range.start().into())?, text.get(range.end().into()..)?);
    let space = if before.ends_with(|it| super::is_name(it) || it == ':') { " " } else { "" };
    let table = mapping::read(&format!("{before}{space}{PLACEHOLDER}{after}"), format(db, file)?)?;
    let (arm, mim) = (Scope::new(db, file, Side::Arm), Scope::new(db, file, Side::Mim)?);
    let at = range.start() + TextSize::of(space);
    let entry = table.entities.iter().find(|it| it.range.contains(at))?;
    let attribute = entry.attributes.iter().find(|it| it.range.contains(at));
    let subject = Cursor { arm, mim: Some(mim), table: &table, at }.subject(entry, attribute);
    let rows = attribute.map_or(&entry.rows, |it| &it.rows);
    let is_in_element = |row: &Row| row.element.as_ref().is_some_and(|it| it.range().contains(at));
    if rows.iter().any(is_in_element) {
        return Some(Gap { mim, subject, path: None });
    }

    let paths = rows.iter().flat_map(|row| row.paths.iter().map(move |it| (row, it)));
    let (row, path) = paths.into_iter().find(|it| it.1.text.range().contains(at))?;
    let offset = path.text.offset_of(at)?;
    let mut lowering = Lowering::new(db, file);
    let lowered = lowering.path(subject, row, path);
    let step = lowering.source[lowered.notation.id].step_at(offset);
    let is_alone =
        step.is_some_and(|it| lowering.source[lowered.notation.id].written(it) == PLACEHOLDER);
    if !is_alone || step != lowered.notation.top.last().copied() {
        return None;
    }
    let (trail, mut heads) = probe(mim, subject, &lowered, step);
    heads.retain(|it| !it.is_start());
    let element = row.element.as_ref().or(rows.first()?.element.as_ref());
    let path = PathGap {
        heads,
        has_travelled: !trail.reached.is_empty() || path.is_extension,
        joint: trail.joint.map(|it| it.ends).unwrap_or_default(),
        element: element.map(|it| lowering.element(subject, it).names).unwrap_or_default(),
        text: path.text.clone(),
        offset,
    };
    Some(Gap { mim, subject, path: Some(path) })
}
