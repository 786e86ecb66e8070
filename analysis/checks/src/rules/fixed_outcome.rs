//! Rules and conditions that are never TRUE, or never FALSE.

use express_hir::body::BinaryOperator::{And, In, Or, Xor};
use express_hir::body::{Body, Expr, ExprForm, ExprId, Stmt};

use crate::context::Context;
use crate::diagnostics::{Code, Finding, declare_codes};
use crate::logic::{Conclusion, Ground, Never, Reasoner, Standpoint, with_grounds};

declare_codes! {
    RULE_CANNOT_HOLD = "rule-cannot-hold", Warning,
    "A rule is never TRUE.",
    "It contradicts itself, an earlier rule, a rule of a supertype or of a type, or a bound. Data \
     can then pass only where the rule is UNKNOWN. The message names the facts that clash.",
    "SCHEMA s;\nENTITY tank;\n  depth : REAL;\nWHERE\n  wr1 : depth > 0.0;\nEND_ENTITY;\n\
     ENTITY pit SUBTYPE OF (tank);\nWHERE\n  wr1 : depth < 0.0;\nEND_ENTITY;\nEND_SCHEMA;";

    RULE_CANNOT_FAIL = "rule-cannot-fail", Warning,
    "A rule is never FALSE.",
    "No data can break it, so it does not say what was meant. Often OR stands for AND, or a \
     comparison is the wrong way round.",
    "SCHEMA s;\nENTITY pump;\n  name : STRING;\nWHERE\n  wr1 : (name <> 'a') OR (name <> 'b');\n\
     END_ENTITY;\nEND_SCHEMA;";

    REDUNDANT_RULE = "redundant-rule", Hint,
    "A rule, or a test in one, is settled by what is declared elsewhere.",
    "The types, the bounds or another rule already decide it. That is harmless if it is meant as a \
     reminder. If not, this or the fact that the message names is wrong.",
    "SCHEMA s;\nENTITY pump;\n  name : STRING;\nWHERE\n  wr1 : EXISTS(name);\nEND_ENTITY;\n\
     END_SCHEMA;";

    CONSTANT_CONDITION = "constant-condition", Warning,
    "A condition, or a part of one, is never TRUE or never FALSE.",
    "The QUERY then selects everything or nothing, a branch never runs, or an operand of AND or \
     OR has no say.",
    "SCHEMA s;\nENTITY gauge;\n  marks : SET OF REAL;\nWHERE\n  \
     wr1 : SIZEOF(QUERY(m <* marks | (m < 0.0) AND (m > 9.0))) = 0;\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let (body, mut reasoner) = (cx.body, Reasoner::new(cx));
    for (id, expr) in body.exprs_of(ExprForm::Query) {
        let Expr::Query { variable: Some(variable), source, condition } = *expr else { continue };
        let declaration = body[variable].owner;
        let rules = body.declaration(declaration).map_or(&[][..], |it| &it.rules);
        let rule = rules.get(rules.partition_point(|&it| body[it].condition < id)).copied();
        let rule = rule.filter(|&it| cx.map.rule(it).contains_range(cx.map.bare_expr(id)));
        // Facts can only make a condition advice, or show that its QUERY finds nothing. That is
        // worth their cost for a single comparison on the elements of an attribute.
        let trusts_declarations = rule.is_some()
            && matches!(
                body[body.without_qualifiers(source)],
                Expr::OwnAttribute(_) | Expr::SelfValue | Expr::Population(_)
            )
            && is_comparison(body, condition);
        let standpoint = Standpoint { declaration, rule, trusts_declarations };
        if let Some(conclusion) = judge(cx, &mut reasoner, standpoint, condition)
            && (conclusion.expr, conclusion.never) == (condition, Never::True)
            && let Some(ground) = conclusion.grounds.into_iter().next()
        {
            reasoner.note_empty(id, ground);
        }
    }
    for declaration in &body.declarations {
        for &rule in &declaration.rules {
            judge(
                cx,
                &mut reasoner,
                Standpoint { rule: Some(rule), ..Standpoint::of(declaration.item) },
                body[rule].condition,
            );
        }
    }
    for (declaration, algorithm) in cx.algorithms() {
        // An algorithm often makes sure of what its declarations promise.
        let standpoint =
            Standpoint { trusts_declarations: false, ..Standpoint::of(declaration.item) };
        for statement in body.statements_within(&algorithm.statements) {
            let conditions = match &body[statement] {
                Stmt::If { condition, .. } => [Some(*condition), None],
                Stmt::Repeat(repeat) => [repeat.while_condition, repeat.until_condition],
                _ => continue,
            };
            for condition in conditions.into_iter().flatten() {
                judge(cx, &mut reasoner, standpoint, condition);
            }
        }
    }
}

fn is_comparison(body: &Body<'_>, condition: ExprId) -> bool {
    match body[condition] {
        Expr::Unary(_, operand) => is_comparison(body, operand),
        Expr::Binary(_, And | Or | Xor, _) => false,
        Expr::Binary(_, In, right) => matches!(body[right], Expr::Aggregate(_)),
        Expr::Binary(left, ..) => !matches!(body[left], Expr::Call { .. }),
        _ => matches!(body[condition], Expr::Interval { .. }),
    }
}

fn judge<'db>(
    cx: &mut Context<'_, 'db>,
    reasoner: &mut Reasoner<'_, 'db>,
    standpoint: Standpoint<'db>,
    condition: ExprId,
) -> Option<Conclusion<'db>> {
    let is_rule = standpoint.rule.is_some_and(|it| cx.body[it].condition == condition);
    // A literal or a constant as a condition is a switch.
    if !is_rule && matches!(cx.body[condition], Expr::Literal(_) | Expr::Constant(_)) {
        return None;
    }
    let whole = standpoint.rule.filter(|_| is_rule).map(|it| cx.map.rule(it));
    let conclusion = reasoner
        .judge(standpoint, condition)
        .filter(|_| !cx.has_fault_in(whole.unwrap_or_else(|| cx.map.expr(condition))))?;
    let is_rule = is_rule && conclusion.expr == condition;
    let outcome = match conclusion.never {
        Never::True => "never TRUE",
        Never::False => "never FALSE",
        Never::Either => "always UNKNOWN",
    };
    let noun = if is_rule { "rule" } else { "condition" };
    let ending = if conclusion.grounds.is_empty() { ", whatever the values" } else { "" };
    let message = format!("this {noun} is {outcome}{ending}");
    let finding =
        Finding::new(code(cx, &conclusion, is_rule), cx.map.bare_expr(conclusion.expr), message);
    cx.report(with_grounds(cx, finding, &conclusion.grounds));
    Some(conclusion)
}

/// Published schemas repeat what is declared elsewhere on purpose, so that is only advice.
fn code<'db>(cx: &Context<'_, 'db>, conclusion: &Conclusion<'db>, is_rule: bool) -> Code {
    let all = |test: &dyn Fn(&Ground<'db>) -> bool| conclusion.grounds.iter().all(test);
    let is_enumeration =
        |it: &Ground<'db>| matches!(it, Ground::Members(_)) && !it.is_structural(cx.db);
    let is_constraint = |it: &Ground<'db>| matches!(it, Ground::Rule(..) | Ground::Extent(..));
    let is_relation = |it: &Ground<'db>| {
        matches!(it, Ground::OneOf(..) | Ground::Unrelated(..) | Ground::Subtype(..))
    };
    let is_compound = matches!(cx.body[conclusion.expr], Expr::Binary(_, And | Or | Xor, _));
    match (is_rule, conclusion.never) {
        (true, Never::True) => RULE_CANNOT_HOLD,
        (true, Never::Either) => RULE_CANNOT_FAIL,
        (true, _) if all(&is_enumeration) || conclusion.is_weaker && all(&is_constraint) => {
            RULE_CANNOT_FAIL
        }
        (true, _) if is_compound && all(&is_relation) => RULE_CANNOT_FAIL,
        (false, _) if all(&is_enumeration) || is_compound && all(&is_relation) => {
            CONSTANT_CONDITION
        }
        _ => REDUNDANT_RULE,
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::{Checks, check_in_plant, database, in_plant};

    /// The finding on `rule`, when it is the only rule of an entity with many kinds of attribute.
    fn code_of(rule: &str) -> String {
        let text = in_plant(&format!(
            "TYPE share = REAL; WHERE wr1 : {{0.0 <= SELF <= 1.0}}; END_TYPE;
             ENTITY tank; depth : REAL; WHERE wr1 : depth > 0.0; END_ENTITY;
             FUNCTION g(x : GENERIC) : LOGICAL; RETURN (EXISTS(x)); END_FUNCTION;
             ENTITY e; x, y, z : REAL; n : INTEGER; o : OPTIONAL REAL; t : STRING; c : STRING(2); b : BOOLEAN;
               l : LOGICAL; f : finish; p : part; u : subject; s : share; k : tank; ks : SET [2:3] OF tank;
             WHERE {rule}; END_ENTITY;"
        ));
        let db = database(&text.replacen(';', "; CONSTANT low : REAL := -1.5; END_CONSTANT;", 1));
        let found = db.diagnostics(db.files()[0]);
        found.first().map_or("", |it| it.code.name()).to_owned()
    }

    #[track_caller]
    fn all_get(code: &str, rules: &[&str]) {
        let wrong: Vec<_> =
            rules.iter().map(|it| (it, code_of(it))).filter(|it| it.1 != code).collect();
        assert!(wrong.is_empty(), "{wrong:#?}");
    }

    #[test]
    fn rules_that_cannot_hold() {
        all_get(
            "rule-cannot-hold",
            &[
                "(x < y) AND (y < z) AND (z <= x)",
                "(x > 5) AND (y < 3) AND (x + 1 < y)",
                "{0 < n < 1}",
                "2 * n = 3",
                "{0.1 < x <= 0.1}",
                "ABS(x) < low",
                "(o > 5) AND NOT EXISTS(o)",
                "(t = 'a') AND (t IN ['b', 'c'])",
                "(t = 'abc') AND (LENGTH(t) < 3)",
                "c = 'abc'",
                "('a' = t) AND (t <> 'a')",
                "(f <> matt) AND (f <> gloss)",
                "(b = TRUE) AND NOT b",
                "g(x) AND NOT g(x)",
                "s > 1.0",
                "k.depth <= 0",
                "ks[1].depth = low",
                "SIZEOF(ks) IN [1, 4]",
                "SIZEOF(QUERY(i <* ks | i.depth > 9)) = 4",
                "SIZEOF(QUERY(i <* ks | i.depth < 0)) > 0",
                "SIZEOF(['S.PUMP', 'S.VALVE'] * TYPEOF(p)) = 2",
                "('S.PUMP' IN TYPEOF(u)) AND NOT ('S.PART' IN TYPEOF(u))",
                "SIZEOF(['S.PUMP', 'S.PERSON'] * TYPEOF(u)) = 0",
                "NOT EXISTS(k.depth)",
            ],
        );
    }

    #[test]
    fn rules_that_cannot_fail() {
        all_get(
            "rule-cannot-fail",
            &[
                "(n <= 0) OR (n >= 1)",
                "(o > 0) OR (o < 1)",
                "(t < 'a') OR (t >= 'a')",
                "(f = matt) OR (f = gloss)",
                "l OR NOT l",
                "x * x >= 0",
                "SIZEOF(ks) + LENGTH(t) >= 0",
                "SIZEOF(ks) > 0",
                "s < 100",
                "o <> ?",
                "NOT ('S.PUMP' IN TYPEOF(p)) OR NOT ('S.VALVE' IN TYPEOF(p))",
            ],
        );
        all_get(
            "redundant-rule",
            &["k.depth > 0", "'S.PART' IN TYPEOF(p)", "{2 <= SIZEOF(ks) <= 3}"],
        );
    }

    #[test]
    fn a_part_or_a_query_can_be_the_mistake() {
        all_get(
            "constant-condition",
            &[
                "b OR ((x > 1) AND (x < 0))",
                "b AND (SIZEOF(ks) >= 0)",
                "SIZEOF(QUERY(i <* ks | (i.depth < 1) AND (i.depth > 9))) = 0",
            ],
        );
    }

    #[test]
    fn rules_that_say_something() {
        all_get(
            "",
            &[
                "{0 < x < 1}",
                "(x <= 0) OR (x >= 1)",
                "{0.1 <= x <= 0.1}",
                "x + y > z",
                "EXISTS(o) XOR (x > 0)",
                "NOT EXISTS(x) OR (x > 0)",
                "(l <> TRUE) AND (l <> FALSE)",
                "(t > 'b') AND (t <> 'a')",
                "ks[1].depth <> ks[2].depth",
                "SIZEOF(['S.PUMP', 'S.SPARE'] * TYPEOF(p)) = 2",
                "TYPEOF(p\\part) <> TYPEOF(p)",
                "EXISTS(p\\pump.tag)",
            ],
        );
    }

    #[test]
    fn a_clash_is_reported_once_with_the_facts_that_it_needs() {
        let text =
            "ENTITY a; x, y : REAL; WHERE wr1 : x > 5; wr2 : y > x; wr3 : y < 99; END_ENTITY;
             ENTITY b SUBTYPE OF (a); WHERE
               wr1 : y < 3; --! rule-cannot-hold
             END_ENTITY;
             ENTITY c SUBTYPE OF (b); WHERE wr1 : y < 2; END_ENTITY;";
        check_in_plant(text);
        let db = database(&in_plant(text));
        let found = &db.diagnostics(db.files()[0])[0];
        let related: Vec<_> = found.related.iter().map(|it| it.message.as_str()).collect();
        assert_eq!(
            related,
            ["`a.wr2` demands `y > x`", "`a.wr1` demands `x > 5`", "`a.x` is not OPTIONAL"]
        );
    }

    #[test]
    fn many_rules_on_one_string_do_not_use_up_the_search() {
        let names: Vec<_> = (0..20).map(|it| format!("'k{it}'")).collect();
        let rules: String = names.iter().map(|it| format!("(t <> {it}) OR (n > 0);")).collect();
        check_in_plant(&format!(
            "ENTITY e; t : STRING; n : INTEGER; WHERE {rules} t IN [{}];
               t = 'other'; --! rule-cannot-hold
             END_ENTITY;",
            names.join(", ")
        ));
    }

    #[test]
    fn a_rule_about_nothing_is_one_finding() {
        check_in_plant("ENTITY e; WHERE wr1 : 1 = 2; END_ENTITY; --! rule-without-self");
    }

    #[test]
    fn a_function_may_make_sure_of_its_parameters() {
        check_in_plant(
            "FUNCTION f(l : LIST [1:?] OF REAL; n : INTEGER) : INTEGER;
               IF NOT EXISTS(l) OR (SIZEOF(l) = 0) THEN RETURN (0); END_IF;
               IF n = ? THEN RETURN (1); END_IF; --! constant-condition
               REPEAT WHILE TRUE; RETURN (n); END_REPEAT; RETURN (2); END_FUNCTION;",
        );
    }
}
