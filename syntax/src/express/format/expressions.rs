//! Expressions that do not fit on their line.
//!
//! Operands of one operator stand below each other. The inside of a call or a QUERY does not align
//! with its bracket, which would run into the margin after two levels; it hangs one step in from
//! where the outermost call on that line begins.
//!
//! Throughout, `hang` is the column for such inner lines, and `end` is the last word that has to
//! share a line with the end of the expression.

use super::printer::{Break, Printer};
use crate::express::{Kind, Node};

/// A line is not broken to gain this few columns: `WR1: `, `x := `, `RETURN (`, `0 = `.
const SMALL_GAIN: usize = 6;
/// An operand this short, as in `= 0` or `<> FALSE`, never gets a line to itself.
const SHORT_OPERAND: usize = 5;

#[derive(Clone, Copy, PartialEq)]
enum Level {
    Comparison,
    Sum,
    Product,
    Power,
}

impl Printer<'_, '_> {
    /// An expression that may begin on this line or on the next.
    pub(super) fn place(&mut self, node: Node<'_>, hang: usize, end: usize) {
        let (here, last) = (self.column(), self.last(node));
        if !self.must_break() && here <= hang + SMALL_GAIN {
            return self.expression(node, here + self.step, end);
        }
        let stays = self.fits(last, end)
            || !self.fits_at(hang, self.next..last + 1, end)
                && (self.head_fits(node) || self.operands_fit(node, end));
        self.here_or_below(stays, node, hang, end);
    }

    fn here_or_below(&mut self, stays: bool, node: Node<'_>, hang: usize, end: usize) {
        if stays {
            self.expression(node, hang, end);
        } else {
            self.wrap(hang);
            self.expression(node, hang + self.step, end);
        }
    }

    /// An expression, or a list of arguments, that begins on this line.
    pub(super) fn expression(&mut self, node: Node<'_>, hang: usize, end: usize) {
        use Kind::*;
        let last = self.last(node);
        self.gap(Break::None, hang);
        if !self.fits(last, end) {
            match node.kind() {
                BinaryExpr => self.operators(node, hang, end),
                QueryExpr => self.query(node, hang, end),
                ArgumentList | AggregateExpr => self.list(node, hang, end),
                AttributeExpr | GroupExpr | IndexExpr => self.qualified(node, hang, end),
                IntervalExpr => {
                    self.put(hang);
                    let operands: Vec<Node<'_>> = node.children().collect();
                    self.sequence(&operands, self.column(), false, end, Self::expression);
                }
                _ => self.parts(node.children(), hang, end),
            }
        }
        self.put_before(last + 1, hang);
    }

    fn parts<'n>(&mut self, parts: impl Iterator<Item = Node<'n>>, hang: usize, end: usize) {
        for part in parts {
            self.put_before(self.source.first(part), hang);
            self.expression(part, hang, end);
        }
    }

    /// Items with a comma or an operator between them. New lines begin at `column`.
    pub(super) fn sequence(
        &mut self,
        items: &[Node<'_>],
        column: usize,
        one_to_a_line: bool,
        end: usize,
        write: fn(&mut Self, Node<'_>, usize, usize),
    ) {
        let mut was_long = false;
        for (index, &item) in items.iter().enumerate() {
            let last = self.last(item);
            let end = if index + 1 == items.len() { end } else { last + 1 };
            if index > 0 {
                // Where a remark has pushed the separator to a new line, the item joins it there.
                let begins_line = self.must_break();
                let is_comma = self.word(self.next).kind() == Kind::Comma;
                self.put(column);
                let would_hide = was_long && (is_comma || self.next < last);
                if !begins_line && (one_to_a_line || would_hide || !self.fits(last, end)) {
                    self.wrap(column);
                }
            }
            self.gap(Break::None, column);
            let line = self.line;
            write(self, item, self.column() + self.step, end);
            was_long = self.line > line;
        }
    }

    fn operators(&mut self, node: Node<'_>, hang: usize, end: usize) {
        if let Some(operand) = self.main_operand(node) {
            return self.parts([operand].into_iter(), hang, end);
        }
        let operands = operands(node);
        let one_to_a_line = operands[1..].iter().any(|&operand| {
            let operator = self.word(self.source.first(operand) - 1).kind();
            matches!(operator, Kind::AndKw | Kind::OrKw | Kind::XorKw | Kind::Join)
        });
        self.sequence(&operands, self.column(), one_to_a_line, end, Self::expression);
    }

    /// The long side of a comparison such as `SIZEOF(…) = 0` or `x IN […]`.
    fn main_operand<'n>(&self, node: Node<'n>) -> Option<Node<'n>> {
        let mut operands = node.children();
        let (left, right) = (operands.next()?, operands.next()?);
        if level(node) != Some(Level::Comparison) {
            None
        } else if self.is_short(right) {
            Some(left)
        } else {
            self.is_short(left).then_some(right)
        }
    }

    fn is_short(&self, node: Node<'_>) -> bool {
        let (first, last) = (self.source.first(node), self.last(node));
        self.source.width(first, last, last).is_some_and(|width| width <= SHORT_OPERAND)
    }

    /// The source hangs deeper than the condition, so that the two are told apart.
    fn query(&mut self, node: Node<'_>, hang: usize, end: usize) {
        let mut parts = node.children();
        let (Some(source), Some(condition)) = (parts.next(), parts.next()) else { return };
        let (deeper, bar) = (hang + self.step, self.last(source) + 1);
        self.put_before(self.source.first(source), deeper);
        let stays = self.fits(bar - 1, bar)
            || !self.fits_at(deeper, self.next..bar, bar) && self.head_fits(source);
        self.here_or_below(stays, source, deeper, bar);
        let begins_line = self.must_break();
        self.put(hang);
        self.here_or_below(begins_line, condition, hang, end);
    }

    fn list(&mut self, node: Node<'_>, hang: usize, end: usize) {
        let items: Vec<Node<'_>> = node.children().collect();
        self.put(hang);
        let Some(&first) = items.first() else { return };
        let (here, last) = (self.column(), self.last(node));
        let is_close = here <= hang + self.step && !self.must_break();
        let fits_below = self.fits_at(hang, self.next..last, end);
        if items.len() == 1 {
            let is_nested = !is_qualified(first) || !fits_below;
            let stays = is_close
                || is_nested && self.head_fits(first)
                || !fits_below && self.operands_fit(first, end);
            return self.here_or_below(stays, first, hang, end);
        }
        // `USEDIN(SELF,` reads better than a bracket left open, even if the rest takes a line.
        let fits_below = fits_below && !self.is_short(first);
        let mut column = hang;
        if is_close || !self.must_break() && self.all_fit(&items, here, end) && !fits_below {
            column = here;
        } else if fits_below || node.kind() == Kind::AggregateExpr || !self.leads(first) {
            self.wrap(hang);
        }
        self.sequence(&items, column, false, end, Self::expression);
    }

    /// Whether the first argument can stay with the name of the function when the others do not.
    fn leads(&self, first: Node<'_>) -> bool {
        self.fits(self.last(first), self.last(first) + 1)
    }

    /// `a\b.c[i].d`, which breaks before a qualifier but keeps `\b.c` together.
    fn qualified(&mut self, node: Node<'_>, hang: usize, end: usize) {
        let links = links(node);
        let starts: Vec<usize> = links.iter().map(|&link| self.last(link) + 1).collect();
        let may_wrap = |index: usize| match links[index + 1].kind() {
            Kind::AttributeExpr => index > 0 && links[index].kind() != Kind::GroupExpr,
            kind => index > 0 && kind == Kind::GroupExpr,
        };
        let mut ends = vec![end; links.len()];
        for index in (0..links.len() - 1).rev() {
            ends[index] = if may_wrap(index) { starts[index] - 1 } else { ends[index + 1] };
        }
        self.expression(links[0], hang, ends[0]);
        for (index, &link) in links.iter().enumerate().skip(1) {
            if may_wrap(index - 1) && !self.fits(self.next, ends[index]) {
                self.wrap(hang);
            }
            self.parts(link.children().skip(1), hang, ends[index]);
            self.put_before(starts[index], hang);
        }
    }

    /// Whether enough of `node` fits on this line for the rest to hang below it.
    fn head_fits(&self, mut node: Node<'_>) -> bool {
        use Kind::*;
        loop {
            let first = self.source.first(node);
            if !self.fits(first, first) {
                return false;
            }
            let with_separator = |part: Node<'_>| self.fits(self.last(part), self.last(part) + 1);
            let inner = match node.kind() {
                ParenExpr | UnaryExpr | CallExpr | AggregateElement => node.children().last(),
                BinaryExpr => self.main_operand(node),
                ArgumentList | QueryExpr => {
                    let (part, is_alone) = (node.children().next(), node.children().count() == 1);
                    if (!is_alone || part.is_some_and(|it| it.kind() == NameExpr))
                        && part.is_some_and(with_separator)
                    {
                        return true;
                    }
                    if node.kind() == QueryExpr {
                        return self.fits(first + 3, first + 3);
                    }
                    part.filter(|_| is_alone)
                }
                AttributeExpr | GroupExpr | IndexExpr => {
                    let links = links(node);
                    return links.len() > 3 && with_separator(links[2]);
                }
                _ => None,
            };
            match inner {
                Some(inner) => node = inner,
                None => return false,
            }
        }
    }

    /// Whether `node` is a chain or an aggregate each of whose operands fits at this column.
    fn operands_fit(&self, node: Node<'_>, end: usize) -> bool {
        !self.must_break()
            && match node.kind() {
                Kind::BinaryExpr => self.all_fit(&operands(node), self.column(), end),
                Kind::AggregateExpr => self.all_fit(&[node], self.column(), end),
                _ => false,
            }
    }

    /// Whether each item fits at `column` on one line or, as an aggregate, an element to a line.
    fn all_fit(&self, items: &[Node<'_>], column: usize, end: usize) -> bool {
        items.iter().enumerate().all(|(index, &item)| {
            let after = self.last(item) + 1;
            let end = if index + 1 == items.len() { end } else { after };
            if item.kind() == Kind::AggregateExpr {
                return self.all_fit(&item.children().collect::<Vec<_>>(), column + 1, end);
            }
            self.fits_at(column, self.source.first(item)..after, end)
        })
    }
}

fn level(node: Node<'_>) -> Option<Level> {
    use Kind::*;
    Some(match node.own_tokens().next().filter(|_| node.kind() == BinaryExpr)?.kind() {
        Plus | Minus | OrKw | XorKw => Level::Sum,
        Star | Slash | DivKw | ModKw | AndKw | Join => Level::Product,
        Power => Level::Power,
        _ => Level::Comparison,
    })
}

/// The operands of a run of operators that bind equally. A loop, since a run can be thousands long.
fn operands(mut node: Node<'_>) -> Vec<Node<'_>> {
    let own_level = level(node);
    let mut operands = Vec::new();
    while level(node) == own_level
        && let (Some(left), Some(right)) = (node.children().next(), node.children().nth(1))
    {
        operands.push(right);
        node = left;
    }
    operands.push(node);
    operands.reverse();
    operands
}

fn is_qualified(node: Node<'_>) -> bool {
    matches!(node.kind(), Kind::AttributeExpr | Kind::GroupExpr | Kind::IndexExpr)
}

/// What is qualified, and then the expression that ends with each qualifier.
fn links(node: Node<'_>) -> Vec<Node<'_>> {
    let mut links: Vec<Node<'_>> =
        std::iter::successors(Some(node), |it| it.children().next().filter(|_| is_qualified(*it)))
            .collect();
    links.reverse();
    links
}
