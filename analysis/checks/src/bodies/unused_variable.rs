//! Parameters and local variables that are never named.

use express_hir::body::{Expr, ExprForm, LocalKind};
use express_syntax::TextRange;
use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Kind, Token};

use crate::context::Context;
use crate::diagnostics::{Finding, Safety, declare_codes, removal};

declare_codes! {
    UNUSED_VARIABLE = "unused-variable", Hint,
    "A local variable is never used.",
    "It can be removed.",
    "SCHEMA s;\nFUNCTION gap : REAL;\n  LOCAL\n    spare : REAL;\n  END_LOCAL;\n  RETURN (0.5);\n\
     END_FUNCTION;\nEND_SCHEMA;";

    UNUSED_PARAMETER = "unused-parameter", Hint,
    "A parameter is never used.",
    "The body may use another name by mistake.",
    "SCHEMA s;\nFUNCTION gap(scale : REAL) : REAL;\n  RETURN (0.5);\nEND_FUNCTION;\n\
     END_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let body = cx.body;
    if cx.algorithms().next().is_none() {
        return;
    }
    let mut is_used = vec![false; body.variables().len()];
    for (_, expr) in body.exprs_of(ExprForm::Variable) {
        if let Expr::Variable(variable) = expr {
            is_used[variable.index()] = true;
        }
    }
    // It is not known which of two variables of one name its uses mean.
    for (second, variable) in body.variables() {
        variable
            .repeats
            .iter()
            .flat_map(|&first| [first, second])
            .for_each(|it| is_used[it.index()] = true);
    }
    for (_, variable) in body.variables().filter(|it| !is_used[it.0.index()]) {
        let (code, noun) = match variable.kind {
            LocalKind::Parameter => (UNUSED_PARAMETER, "parameter"),
            LocalKind::Variable => (UNUSED_VARIABLE, "variable"),
            _ => continue,
        };
        let (name, range) = (cx.text(variable.name), cx.map.name(variable.name));
        let finding = Finding::new(code, range, format!("{noun} `{name}` is never used"));
        cx.report(match cx.syntax(range).and_then(|algorithm| removal_of(algorithm, range)) {
            Some(range) => finding.fix(Safety::Safe, format!("Remove `{name}`"), range, ""),
            None => finding,
        });
    }
}

/// What to delete to be rid of the local variable whose name is at `name`.
fn removal_of(algorithm: ast::Algorithm<'_>, name: TextRange) -> Option<TextRange> {
    let local = algorithm.locals().find(|local| local.range().contains_range(name))?;
    let names: Vec<_> = local.names().map(Token::range).collect();
    if names.len() > 1 {
        return removal::from_list(&names, name);
    }
    let block = algorithm.node().children().find(|it| it.kind() == Kind::LocalBlock)?;
    Some(match algorithm.locals().count() {
        1 => removal::with_space_before(algorithm.node(), block.range()),
        _ => removal::with_space_before(block, local.range()),
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::fixed_in_plant;

    #[test]
    fn the_fix_leaves_no_empty_list_or_block() {
        let locals = "FUNCTION f : REAL;$\n  RETURN (1); END_FUNCTION;";
        fixed_in_plant(locals, "\n  LOCAL a : REAL; END_LOCAL;", "");
        let used = "FUNCTION f : REAL; LOCAL$ END_LOCAL; RETURN (a); END_FUNCTION;";
        fixed_in_plant(used, " a, b : REAL := 1.0;", " a : REAL := 1.0;");
        fixed_in_plant(used, "\n b : REAL;\n a : REAL := 1.0;", "\n a : REAL := 1.0;");
    }
}
