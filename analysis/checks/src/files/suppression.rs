//! `-- express-lsp: ignore CODE, CODE`, for a line or a declaration.

use express_hir::remarks::{content, remarks_with};
use express_hir::{Db, File, Ident, closest};
use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Element, Kind, Node, Token};
use express_syntax::{TextRange, TextSize};

use crate::diagnostics::{Code, Finding, RatedDiagnostic, Safety, declare_codes};

declare_codes! {
    INVALID_SUPPRESSION = "invalid-suppression", Warning,
    "A suppression remark is malformed.",
    "Write `-- express-lsp: ignore CODE`, with commas between several codes. A reason may follow.",
    "SCHEMA s;\n-- express-lsp: ignore type-mismach\nENTITY pump;\n  flow : REAL;\n\
     END_ENTITY;\nEND_SCHEMA;";

    UNUSED_SUPPRESSION = "unused-suppression", Warning,
    "A suppression remark has nothing to suppress.",
    "The finding is gone, so the remark can go too, before it hides a new one.",
    "SCHEMA s;\n-- express-lsp: ignore type-mismatch\nENTITY pump;\n  flow : REAL;\n\
     END_ENTITY;\nEND_SCHEMA;";
}

const MARK: &str = "express-lsp:";

/// Takes out the diagnostics that remarks suppress, and adds those about the remarks.
pub(crate) fn suppress(db: &dyn Db, file: File, diagnostics: &mut Vec<RatedDiagnostic>) {
    let (text, root) = (file.text(db), file.parse(db).root());
    let remarks = remarks_with(db, file, &[MARK]);
    if remarks.is_empty() {
        return;
    }
    let (pieces, is_damaged) = (Pieces::of(root), root.children().any(Node::is_damaged));
    diagnostics.sort_by_key(|it| it.diagnostic.range.start());
    let mut is_suppressed = vec![false; diagnostics.len()];
    let mut findings = Vec::new();
    for remark in remarks {
        let Some(order) = content(remark).trim_start().strip_prefix(MARK) else { continue };
        let names = code_names(order);
        if names.is_empty() {
            let message =
                "write `express-lsp: ignore` and the codes to ignore, with commas between";
            findings.push(Finding::new(INVALID_SUPPRESSION, remark.range(), message));
        }
        let covered = covered_by(remark, text, &pieces);
        let inside = diagnostics.partition_point(|it| it.diagnostic.range.start() < covered.start())
            ..diagnostics.partition_point(|it| it.diagnostic.range.start() <= covered.end());
        for &name in &names {
            let offset = name.as_ptr().addr() - remark.text().as_ptr().addr();
            let range = TextRange::at(remark.range().start() + size(offset), TextSize::of(name));
            let Some(code) = Code::from_name(name) else {
                let meant = closest(name, Code::all().map(|code| Ident::new(code.name())));
                let message = format!("there is no code `{name}`");
                findings.push(Finding::new(INVALID_SUPPRESSION, range, message).suggest(meant));
                continue;
            };
            let mut is_used = false;
            for index in
                inside.clone().filter(|&index| diagnostics[index].diagnostic.code.goes_by(code))
            {
                (is_suppressed[index], is_used) = (true, true);
            }
            // A syntax error holds other findings back, and a code that is off makes none.
            if !is_used && code.is_wanted(db) && !is_damaged {
                let finding = Finding::new(
                    UNUSED_SUPPRESSION,
                    range,
                    format!("there is no `{name}` to ignore here"),
                );
                findings.push(match names.len() {
                    1 => finding.fix(Safety::Safe, "Remove the remark", removal(remark, text), ""),
                    _ => finding,
                });
            }
        }
    }
    let mut is_suppressed = is_suppressed.into_iter();
    diagnostics.retain(|_| is_suppressed.next() != Some(true));
    diagnostics.extend(findings.iter().map(|finding| finding.locate(db, file, 0.into())));
}

fn size(offset: usize) -> TextSize {
    TextSize::try_from(offset).unwrap_or_default()
}

/// The codes after `ignore`. What follows the last one is the reason, for people to read.
fn code_names(order: &str) -> Vec<&str> {
    let Some(mut rest) = order.trim_start().strip_prefix("ignore ") else { return Vec::new() };
    let mut names = Vec::new();
    loop {
        let entry = rest.trim_start();
        let is_part = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_');
        let (name, after) = entry.split_at(entry.find(|c| !is_part(c)).unwrap_or(entry.len()));
        names.extend((!name.is_empty()).then_some(name));
        let Some(next) = after.trim_start().strip_prefix(',') else { return names };
        rest = next;
    }
}

fn line_at(text: &str, offset: TextSize) -> TextRange {
    let (before, after) = text.split_at(offset.into());
    let start = before.rfind(['\n', '\r']).map_or(0, |at| at + 1);
    TextRange::new(size(start), offset + size(after.find(['\n', '\r']).unwrap_or(after.len())))
}

/// The file cut into declarations and the tokens between them, each with its schema. A descent from
/// the root would pass thousands of them for each remark.
struct Pieces<'a>(Vec<(Option<Node<'a>>, Element<'a>)>);

impl<'a> Pieces<'a> {
    fn of(root: Node<'a>) -> Pieces<'a> {
        let mut pieces = Vec::new();
        for element in root.elements() {
            match element.as_node() {
                Some(schema) => pieces.extend(schema.elements().map(|it| (Some(schema), it))),
                None => pieces.push((None, element)),
            }
        }
        Pieces(pieces)
    }

    fn at(&self, offset: TextSize) -> Option<(Option<Node<'a>>, Element<'a>)> {
        self.0.get(self.0.partition_point(|(_, it)| it.range().end() <= offset)).copied()
    }

    fn token_at(&self, offset: TextSize) -> Option<Token<'a>> {
        match self.at(offset)?.1 {
            Element::Node(node) => node.token_at(offset),
            Element::Token(token) => Some(token),
        }
    }

    /// The tokens of code from `offset` on.
    fn code_from(&self, offset: TextSize) -> impl Iterator<Item = Token<'a>> {
        let tokens =
            std::iter::successors(self.token_at(offset), |it| self.token_at(it.range().end()));
        tokens.filter(|token| !token.kind().is_trivia())
    }

    fn around(&self, token: Token<'a>) -> impl Iterator<Item = Node<'a>> {
        let (schema, piece) = self.at(token.range().start()).unzip();
        let inner = piece.and_then(Element::as_node).map(|it| it.ancestors_of(token.range()));
        schema.flatten().into_iter().chain(inner.into_iter().flatten())
    }
}

/// The remark's line, or the next line of code if none precedes the remark on its own. With the
/// line come a declaration that begins on it, and all of any attribute, rule or simple statement.
fn covered_by(remark: Token<'_>, text: &str, pieces: &Pieces<'_>) -> TextRange {
    let own_line = line_at(text, remark.range().start());
    let Some(first) = pieces.code_from(own_line.start()).next() else { return own_line };
    let line = line_at(text, first.range().start());
    let mut covered = line;
    for token in pieces.code_from(line.start()).take_while(|it| it.range().start() < line.end()) {
        for node in pieces.around(token) {
            let is_declaration =
                node.kind() == Kind::Schema || ast::Declaration::cast(node).is_some();
            if is_declaration && line.contains(node.range().start()) || is_member(node) {
                covered = covered.cover(node.range());
            }
        }
    }
    covered
}

fn is_member(node: Node<'_>) -> bool {
    use Kind::*;
    ast::Attribute::cast(node).is_some()
        || matches!(node.kind(), UniqueRule | DomainRule | AssignStmt | CallStmt | ReturnStmt)
}

/// The remark with the spaces before it, and its line if it has that to itself.
fn removal(remark: Token<'_>, text: &str) -> TextRange {
    let (before, after) =
        (&text[..remark.range().start().into()], &text[remark.range().end().into()..]);
    let kept = before.trim_end_matches([' ', '\t']);
    let is_alone = kept.is_empty() || kept.ends_with(['\n', '\r']);
    let line_end = ["\r\n", "\n", "\r"].into_iter().find(|it| is_alone && after.starts_with(it));
    TextRange::new(TextSize::of(kept), remark.range().end() + TextSize::of(line_end.unwrap_or("")))
}

#[cfg(test)]
mod tests {
    use crate::fixture::{check_in_plant, fixed_in_plant};

    #[test]
    fn a_remark_suppresses_a_line_a_rule_or_a_declaration() {
        check_in_plant(
            "ENTITY a;
               x : lost; -- express-lsp: ignore unresolved-name (kept in another library)
               y : lost; --! unresolved-name
             WHERE
               -- express-lsp: ignore type-mismatch, unresolved-name
               wr1 : (x = gone) AND
                 (1 = 'one');
               wr2 : x = gone; --! unresolved-name
             END_ENTITY;
             (* express-lsp: ignore unresolved-name *)
             ENTITY b;
               x : lost;
               y : LIST [2:1] OF REAL; --! invalid-bounds
             END_ENTITY;
             ENTITY c; END_ENTITY; (* express-lsp: ignore wrong-kind *) --! unused-suppression
             ENTITY d; END_ENTITY; (* express-lsp: ignore naming-style *)
             (* express-lsp: skip *) --! invalid-suppression",
        );
    }

    #[test]
    fn a_remark_with_nothing_to_suppress_goes_with_its_line() {
        fixed_in_plant("$ENTITY e; END_ENTITY;", "  -- express-lsp: ignore wrong-kind\n", "");
    }
}
