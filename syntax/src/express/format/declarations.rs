//! Schemas, declarations and their members.

use super::printer::{Break, Printer};
use super::spacing;
use crate::express::ast::{AstNode, Expr};
use crate::express::{Kind, Node};

impl Printer<'_, '_> {
    pub(super) fn file(&mut self, root: Node<'_>) {
        for (index, schema) in root.children().enumerate() {
            self.gap(if index == 0 { Break::Next } else { Break::Paragraph }, 0);
            self.fill(self.find(Kind::Semicolon), self.step);
            for member in schema.children() {
                self.gap(Break::Paragraph, 0);
                self.declaration(member, 0);
            }
            self.gap(Break::Paragraph, 0);
            self.put_before(self.last(schema) + 1, 0);
        }
    }

    /// The index of the next word of this kind.
    pub(super) fn find(&self, kind: Kind) -> usize {
        let words = &self.source.words[self.next..];
        self.next + words.iter().position(|word| word.kind() == kind).unwrap_or(words.len() - 1)
    }

    /// Writes the words up to `last`, going to a new line where the next phrase does not fit.
    pub(super) fn fill(&mut self, last: usize, hang: usize) {
        while self.next <= last {
            let may_wrap = |&at: &usize| spacing::may_wrap(self.word(at - 1), self.word(at));
            let after = (self.next + 1..=last).find(may_wrap).unwrap_or(last + 1);
            if self.next > 0 && may_wrap(&self.next) && !self.fits(self.next, after - 1) {
                self.wrap(hang);
            }
            self.put_before(after, hang);
        }
    }

    /// Writes the rest of `node`, which is the keyword that ends it and a `;`.
    pub(super) fn end(&mut self, node: Node<'_>, indent: usize) {
        self.gap(Break::End, indent);
        self.put_before(self.last(node) + 1, indent);
    }

    fn declaration(&mut self, node: Node<'_>, indent: usize) {
        let inner = indent + self.step;
        match node.kind() {
            Kind::Interface => return self.header_with_list(node.children().next(), inner),
            Kind::ConstantBlock | Kind::LocalBlock => self.put(inner),
            Kind::Entity => self.entity_header(node, inner),
            Kind::TypeDecl => {
                let list = node.children().next().and_then(|ty| child(ty, Kind::NameList));
                self.header_with_list(list, inner);
            }
            Kind::Rule => self.rule_header(node, inner),
            Kind::Function | Kind::Procedure => self.signature(node, inner),
            _ => self.fill(self.find(Kind::Semicolon), inner),
        }
        let header_end = self.word(self.next - 1).token.range().end();
        self.members(node.children().filter(|it| it.range().start() >= header_end), indent);
        self.end(node, indent);
    }

    /// The parts of a block whose keywords stand at `indent`.
    pub(super) fn members<'n>(&mut self, nodes: impl Iterator<Item = Node<'n>>, indent: usize) {
        use Kind::*;
        let inner = indent + self.step;
        for (index, node) in nodes.enumerate() {
            if matches!(
                node.kind(),
                DeriveClause | InverseClause | UniqueClause | WhereClause | ElseBranch
            ) {
                self.gap(Break::Section, indent);
                self.put(indent);
                self.members(node.children(), indent);
                continue;
            }
            self.gap(if index == 0 { Break::First } else { Break::Next }, inner);
            self.member(node, inner);
        }
    }

    pub(super) fn member(&mut self, node: Node<'_>, indent: usize) {
        use Kind::*;
        let hang = indent + self.step;
        let last = self.last(node);
        match node.kind() {
            Block => return self.members(node.children(), indent - self.step),
            Entity | TypeDecl | Function | Procedure | Rule | SubtypeConstraint | ConstantBlock
            | LocalBlock => self.declaration(node, indent),
            ExplicitAttribute | DerivedAttribute | InverseAttribute | UniqueRule | DomainRule
            | Constant | Local | AbstractSupertype => {
                if let Some(value) = node.children().find(|it| Expr::cast(*it).is_some()) {
                    self.fill(self.source.first(value) - 1, hang);
                    self.place(value, hang, last);
                }
            }
            TotalOver => self.keyword_with_list(node, hang, last),
            SubtypeExpression => node.children().for_each(|it| self.subtypes(it, hang, last)),
            _ => self.statement(node, indent),
        }
        self.fill(last, hang);
    }

    /// A header whose list, if it has one, stands below it with one item to a line.
    fn header_with_list(&mut self, list: Option<Node<'_>>, hang: usize) {
        if let Some(list) = list {
            self.fill(self.source.first(list) - 1, hang);
            self.wrap(hang);
            self.vertical_list(list, Kind::Comma);
        }
        self.fill(self.find(Kind::Semicolon), hang);
    }

    /// `(a,` with each further item below the first.
    fn vertical_list(&mut self, list: Node<'_>, separator: Kind) {
        let last = self.last(list);
        self.put(0);
        let column = self.column();
        let separators = list.own_tokens().filter(|token| token.kind() == separator);
        let words = &self.source.words;
        let index = |at| words.partition_point(|word| word.token.range().start() < at);
        for end in separators.map(|token| index(token.range().start())).chain([last]) {
            self.gap(Break::None, column);
            self.fill(end - 1, column + self.step);
            let begins_line = self.must_break();
            self.put(column);
            if end < last && !begins_line {
                self.wrap(column);
            }
        }
    }

    /// `SUBTYPE OF (a, b)` and the like: on one line, or else with the names below each other.
    fn keyword_with_list(&mut self, node: Node<'_>, hang: usize, end: usize) {
        let Some(list) = child(node, Kind::NameList) else { return };
        self.put_before(self.source.first(list), hang);
        if self.fits(self.last(list), end) {
            return self.put_before(self.last(list) + 1, hang);
        }
        let longest = list.own_tokens().map(|name| name.text().len()).max().unwrap_or(0);
        let is_beside = node.kind() != Kind::Rule && self.has_room(self.column() + longest + 3);
        self.gap(if is_beside { Break::None } else { Break::Wrap }, hang);
        self.vertical_list(list, Kind::Comma);
    }

    fn rule_header(&mut self, rule: Node<'_>, hang: usize) {
        let end = self.find(Kind::Semicolon);
        self.keyword_with_list(rule, hang, end);
        self.put_before(end + 1, hang);
    }

    fn signature(&mut self, node: Node<'_>, hang: usize) {
        let parameters = child(node, Kind::ParameterList);
        let after = parameters.map_or(self.next, |list| self.last(list));
        let words = &self.source.words[after..];
        let end = after + words.iter().position(|it| it.kind() == Kind::Semicolon).unwrap_or(0);
        if let Some(parameters) = parameters
            && !self.fits(end, end)
        {
            self.put_before(self.source.first(parameters), hang);
            self.wrap(hang);
            self.vertical_list(parameters, Kind::Semicolon);
        }
        self.fill(end, hang);
    }

    fn entity_header(&mut self, entity: Node<'_>, indent: usize) {
        let end = self.find(Kind::Semicolon);
        let hang = indent + self.step;
        let (supertype, subtype) =
            (child(entity, Kind::SupertypeClause), child(entity, Kind::SubtypeClause));
        self.put_before(self.next + 2, indent);
        if let Some(clause) = supertype {
            let last = self.last(clause);
            self.wrap(indent);
            if let Some(expression) = clause.children().next() {
                self.put_before(self.source.first(expression) - 1, hang);
                if !self.has_room(self.column() + stacked_width(expression) + 3) {
                    self.wrap(hang);
                }
                self.put(hang);
                self.subtypes(expression, hang, if subtype.is_some() { last } else { end });
            }
            self.put_before(last + 1, hang);
        }
        if let Some(clause) = subtype {
            self.wrap(indent);
            self.keyword_with_list(clause, hang, end);
        }
        self.put_before(end + 1, indent);
    }

    /// A supertype expression. The members of a ONEOF always stand below each other.
    fn subtypes(&mut self, node: Node<'_>, hang: usize, end: usize) {
        let last = self.last(node);
        let operands: Vec<Node<'_>> = node.children().collect();
        let is_plain = operands.iter().all(|operand| operand.kind() == Kind::SupertypeName);
        self.gap(Break::None, hang);
        if let Some(&first) = operands.first()
            && !(is_plain && node.kind() != Kind::SupertypeOneOf && self.fits(last, end))
        {
            self.put_before(self.source.first(first), hang);
            self.gap(Break::None, self.column());
            self.sequence(&operands, self.column(), true, end, Self::subtypes);
        }
        self.put_before(last + 1, hang);
    }
}

pub(super) fn child(node: Node<'_>, kind: Kind) -> Option<Node<'_>> {
    node.children().find(|child| child.kind() == kind)
}

/// How wide a supertype expression is with its operands below each other.
fn stacked_width(node: Node<'_>) -> usize {
    let widest = node.children().map(stacked_width).max().unwrap_or(0);
    match node.kind() {
        Kind::SupertypeName => node.range().len().into(),
        Kind::SupertypeOneOf => widest + "ONEOF ()".len(),
        Kind::SupertypeParen => widest + "()".len(),
        _ => widest + " ANDOR".len(),
    }
}
