//! An initialiser or an encoded string that stands for no value.

use express_hir::body::{Callee, Element, Expr, ExprForm, ExprId, Literal};
use express_hir::{Simple, Ty};
use express_syntax::express::Kind;

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    INVALID_LITERAL = "invalid-literal", Warning,
    "An initialiser or an encoded string stands for no value.",
    "A repetition is not negative. The elements of an aggregate are of one type, unless they go to \
     a select. Each eight digits of an encoded string are a character of ISO/IEC 10646.",
    "SCHEMA s;\nCONSTANT\n  none : LIST OF INTEGER := [1 : -1];\nEND_CONSTANT;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let body = cx.body;
    for (id, expr) in body.exprs_of(ExprForm::String) {
        if matches!(*expr, Expr::Literal(Literal::String(text)) if !body[text].is_ascii()) {
            encoded(cx, id);
        }
    }
    let mut has_mixed = false;
    for (id, expr) in body.exprs_of(ExprForm::Aggregate) {
        let Expr::Aggregate(elements) = expr else { continue };
        has_mixed |= odd_element(cx, id).is_some();
        for repetition in elements.iter().filter_map(|it| it.repetition) {
            if let Some(times @ ..0) = body.integer_value(cx.db, repetition) {
                let message = format!("an element cannot be repeated {times} times");
                cx.fault(INVALID_LITERAL, cx.map.expr(repetition), message);
            }
        }
    }
    if !has_mixed {
        return;
    }
    for (_, expr) in body.exprs() {
        match *expr {
            // Inference holds each element against the type of a variable or a parameter.
            Expr::Binary(left, _, right) => {
                mixed(cx, left, Some(right));
                mixed(cx, right, Some(left));
            }
            Expr::Query { source, .. } | Expr::Index { operand: source, .. } => {
                mixed(cx, source, None)
            }
            Expr::Call { callee: Callee::BuiltIn(_), arguments, .. } => {
                if let [only] = body[arguments] {
                    mixed(cx, only, None);
                }
            }
            _ => {}
        }
    }
}

fn encoded(cx: &mut Context<'_, '_>, literal: ExprId) {
    let range = cx.map.bare_expr(literal);
    let token = cx.node().token_at(range.start()).filter(|it| it.kind() == Kind::EncodedLiteral);
    let groups = token.map_or("", |it| it.text().trim_matches('"')).as_bytes().chunks_exact(8);
    let is_no_character =
        |group: &&str| u32::from_str_radix(group, 16).is_ok_and(|it| char::from_u32(it).is_none());
    if let Some(group) = groups.filter_map(|it| str::from_utf8(it).ok()).find(is_no_character) {
        cx.fault(INVALID_LITERAL, range, format!("no character has the code `{group}`"));
    }
}

/// The first literal that is of another kind than the first of all, and those two kinds.
fn odd_element(cx: &Context<'_, '_>, aggregate: ExprId) -> Option<(ExprId, Simple, Simple)> {
    let Expr::Aggregate(elements) = &cx.body[aggregate] else { return None };
    let kind = |element: &Element| match cx.ty(element.value) {
        Ty::Simple(simple) if cx.body.literal(element.value).is_some() => {
            Some((element.value, *simple))
        }
        _ => None,
    };
    let mut kinds = elements.iter().filter_map(kind);
    let (_, first) = kinds.next()?;
    kinds.find(|it| !it.1.overlaps(first)).map(|(odd, other)| (odd, first, other))
}

/// `partner` is the other operand, whose select may have room for all.
fn mixed(cx: &mut Context<'_, '_>, aggregate: ExprId, partner: Option<ExprId>) {
    let Some((odd, first, other)) = odd_element(cx, aggregate) else { return };
    let is_plain = |partner| {
        let ty = cx.ty(partner).resolved(cx.db);
        ty.innermost().resolved(cx.db).simple().is_some()
    };
    let range =
        partner.map_or(cx.map.expr(aggregate), |it| cx.map.expr(it).cover(cx.map.expr(aggregate)));
    if partner.is_none_or(is_plain) && !cx.has_fault_in(range) {
        let [first, other] = cx.show_apart([&Ty::Simple(first), &Ty::Simple(other)]);
        cx.fault(
            INVALID_LITERAL,
            cx.map.expr(odd),
            format!("this is {other}, but an element before it is {first}"),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn repetitions_mixtures_and_codes() {
        check(
            r#"SCHEMA s; CONSTANT
               a : LIST OF INTEGER := [1 : -1]; --! invalid-literal
               b : LIST OF INTEGER := [1 : 0];
               c : STRING := "00110000"; --! invalid-literal
               d : STRING := "0000FFFD000000E9";
               e : INTEGER := SIZEOF([1, 2.0, 'a']); --! invalid-literal
               f : LIST OF INTEGER := b + [1, TRUE]; --! invalid-literal
               g : LIST OF either := [1, 'a'];
               h : LIST OF either := g + [1, 'a'];
             END_CONSTANT;
             TYPE n = INTEGER; END_TYPE; TYPE t = STRING; END_TYPE; TYPE either = SELECT (n, t); END_TYPE;
             END_SCHEMA;"#,
        );
    }
}
