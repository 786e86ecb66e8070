//! The statements of functions, procedures and rules.

use super::declarations::child;
use super::printer::{Break, Printer};
use super::suppression;
use crate::express::ast::{AstNode, Expr};
use crate::express::{Element, Kind, Node};

impl Printer<'_, '_> {
    pub(super) fn statement(&mut self, node: Node<'_>, indent: usize) {
        use Kind::*;
        let hang = indent + self.step;
        let last = self.last(node);
        let mut expressions = node.children().filter(|it| Expr::cast(*it).is_some());
        match node.kind() {
            AssignStmt | ReturnStmt => {
                if node.kind() == AssignStmt
                    && let Some(target) = expressions.next()
                {
                    self.expression(target, hang + self.step, self.last(target) + 1);
                }
                if let Some(value) = expressions.next() {
                    self.put_before(self.source.first(value), hang);
                    self.place(value, hang, last);
                }
            }
            CallStmt => {
                self.put(hang);
                node.children().for_each(|list| self.expression(list, hang, last));
            }
            CaseArm => self.case_arm(node, &expressions.collect::<Vec<_>>(), indent),
            IfStmt | CaseStmt | RepeatStmt | AliasStmt | CompoundStmt => {
                self.put(hang);
                match (node.kind(), expressions.next()) {
                    (IfStmt | CaseStmt, Some(condition)) => self.condition(condition, indent),
                    (CompoundStmt, _) => {}
                    _ => self.controls(node, hang + self.step),
                }
                let parts = node.children();
                self.members(
                    parts.filter(|it| matches!(it.kind(), Block | ElseBranch | CaseArm)),
                    indent,
                );
                self.end(node, indent);
            }
            _ => {}
        }
        self.put_before(last + 1, hang);
    }

    /// After a condition of several lines, THEN or OF has a line of its own, to set off the body.
    fn condition(&mut self, condition: Node<'_>, indent: usize) {
        let last = self.last(condition);
        let is_one_line = self.fits(last, last + 1);
        self.gap(Break::None, indent + self.step);
        self.expression(condition, self.column() + self.step, last);
        if !is_one_line {
            self.wrap(indent);
        }
        self.put(indent);
    }

    /// The rest of the header of a REPEAT or an ALIAS, which breaks before its keywords.
    fn controls(&mut self, node: Node<'_>, hang: usize) {
        let end = self.find(Kind::Semicolon);
        let body = child(node, Kind::Block).map(Node::range);
        let parts = node.children().filter(|part| Some(part.range()) != body);
        let operands = parts.flat_map(|part| match Expr::cast(part) {
            Some(_) => vec![part],
            None => part.elements().filter_map(Element::as_node).collect(),
        });
        for operand in operands {
            let (first, last) = (self.source.first(operand), self.last(operand));
            let end = if last + 1 == end { end } else { last };
            self.put_before(first - 1, hang);
            let is_first = self.word(first - 2).kind() == Kind::RepeatKw
                || self.word(first - 1).kind() == Kind::Assign;
            if !is_first && !self.fits(last, end) {
                self.wrap(hang);
            }
            self.put(hang);
            self.gap(Break::None, hang);
            self.expression(operand, self.column() + self.step, end);
        }
        self.put_before(end + 1, hang);
    }

    fn case_arm(&mut self, arm: Node<'_>, labels: &[Node<'_>], indent: usize) {
        let Some(statement) = arm.children().last() else { return };
        let (first, last) = (self.source.first(statement), self.last(statement));
        let (inner, line) = (indent + self.step, self.line);
        self.sequence(labels, indent, false, first - 1, Self::expression);
        self.put_before(first, inner);
        if self.line > line || !suppression::is_member(statement) || !self.fits(last, last) {
            self.gap(Break::First, inner);
        }
        self.statement(statement, inner);
    }
}
