//! Whether an edit is likely to matter to other files. The answer only decides how soon they are
//! checked again, so a wrong one costs time and never a finding.

use express_analysis::{Database, File, FileKind};
use express_syntax::express::{Kind, Node, Token, Unchanged};
use express_syntax::{TextRange, TextSize};

/// The part of `text` that is not unchanged.
pub(super) fn changed_part(text: &str, Unchanged { prefix, suffix }: Unchanged) -> TextRange {
    TextRange::new(TextSize::new(prefix as u32), TextSize::new((text.len() - suffix) as u32))
}

/// Whether `range` lies in a mapping, a remark, white space or a body.
pub(super) fn is_private(db: &Database, file: File, range: TextRange) -> bool {
    if file.kind(db) != FileKind::Express {
        return true;
    }
    let root = file.parse(db).root();
    let touched = [Some(range.start()), range.start().checked_sub(1.into())];
    let mut tokens = touched.into_iter().filter_map(|offset| root.token_at(offset?));
    let is_inside = |token: Token<'_>| {
        let is_past_opener = token.kind().is_remark() && token.range().start() < range.start();
        (is_past_opener || token.kind() == Kind::Whitespace) && token.range().contains_range(range)
    };
    tokens.any(is_inside)
        || root.ancestors_of(range).filter_map(start_of_body).any(|start| start <= range.start())
}

fn start_of_body(node: Node<'_>) -> Option<TextSize> {
    match node.kind() {
        Kind::Function | Kind::Procedure | Kind::Rule => {
            Some(node.token(Kind::Semicolon)?.range().end())
        }
        Kind::Entity | Kind::TypeDecl => {
            Some(node.children().find(|it| it.kind() == Kind::WhereClause)?.range().start())
        }
        Kind::DerivedAttribute => Some(node.token(Kind::Assign)?.range().end()),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use express_analysis::{Change, Origin};

    use super::*;

    const TEXT: &str = "SCHEMA s; (* about *)
        ENTITY e; a : REAL; DERIVE d : REAL := a + 1; WHERE w : a > 2; END_ENTITY;
        FUNCTION f(p : e) : REAL; RETURN (p.a * 3); END_FUNCTION; END_SCHEMA;";

    fn stays_private(old: &str, new: &str) -> bool {
        let texts = [TEXT.to_owned(), TEXT.replacen(old, new, 1)];
        let unchanged = Unchanged::default().widened(&texts[0], &texts[1]);
        let ranges = texts.each_ref().map(|text| changed_part(text, unchanged));
        texts.into_iter().zip(ranges).all(|(text, range)| {
            let mut db = Database::default();
            db.apply(vec![Change::Set { path: "/s.exp".into(), text, origin: Origin::Workspace }]);
            is_private(&db, db.files()[0], range)
        })
    }

    #[test]
    fn bodies_and_remarks_are_private_and_signatures_are_not() {
        let private = [("about", "about it"), ("+ 1", "+"), ("> 2;", "> 2; v :"), ("3", "3 * (")];
        for (old, new) in private {
            assert!(stays_private(old, new), "{new}");
        }
        let public = [("e;", "e2;"), ("d : REAL", "d : e"), ("p : e", "p : e; q"), ("(* ", "")];
        for (old, new) in public {
            assert!(!stays_private(old, new), "{new}");
        }
    }
}
