//! Statements as programs.

use express_hir::body::{ExprId, Meaning, Stmt, StmtId};

use super::Atom::Mark;
use super::Program;
use super::encoder::{END, Encoder};

impl<'a, 'db> Encoder<'a, 'db> {
    pub(super) fn block(&mut self, meaning: Meaning<'a, 'db>, block: &[StmtId], out: &mut Program) {
        block.iter().for_each(|&statement| self.statement(meaning, statement, out));
        out.push(END);
    }

    fn marked(
        &mut self,
        meaning: Meaning<'a, 'db>,
        mark: &'static str,
        exprs: &[ExprId],
        out: &mut Program,
    ) {
        out.push(Mark(mark));
        exprs.iter().for_each(|&expr| self.expr(meaning, expr, out));
        out.push(END);
    }

    fn statement(&mut self, meaning: Meaning<'a, 'db>, statement: StmtId, out: &mut Program) {
        match &meaning.body[statement] {
            Stmt::Alias { variable, target, body } => {
                self.marked(meaning, "ALIAS", &[*target], out);
                self.binding(*variable, |it| it.block(meaning, body, out));
            }
            Stmt::Assign { target, value } => self.marked(meaning, ":=", &[*target, *value], out),
            Stmt::Call(call) => self.expr(meaning, *call, out),
            Stmt::Case { selector, arms } => {
                self.marked(meaning, "CASE", &[*selector], out);
                for arm in arms {
                    self.marked(
                        meaning,
                        if arm.is_otherwise { "OTHERWISE" } else { "OF" },
                        &arm.labels,
                        out,
                    );
                    self.block(meaning, arm.statement.as_slice(), out);
                }
                out.push(END);
            }
            Stmt::Compound(block) => block.iter().for_each(|&it| self.statement(meaning, it, out)),
            Stmt::Escape => out.push(Mark("ESCAPE")),
            Stmt::If { condition, then, otherwise } => {
                self.marked(meaning, "IF", &[*condition], out);
                [then, otherwise].into_iter().for_each(|block| self.block(meaning, block, out));
            }
            Stmt::Null => {}
            Stmt::Repeat(repeat) => {
                let steps =
                    repeat.increment.iter().flat_map(|it| [Some(it.from), Some(it.to), it.by]);
                self.marked(meaning, "REPEAT", &steps.flatten().collect::<Vec<ExprId>>(), out);
                self.binding(repeat.increment.and_then(|it| it.variable), |it| {
                    it.marked(meaning, "WHILE", repeat.while_condition.as_slice(), out);
                    it.marked(meaning, "UNTIL", repeat.until_condition.as_slice(), out);
                    it.block(meaning, &repeat.body, out);
                });
            }
            Stmt::Return(value) => self.marked(meaning, "RETURN", value.as_slice(), out),
            Stmt::Skip => out.push(Mark("SKIP")),
        }
    }
}
