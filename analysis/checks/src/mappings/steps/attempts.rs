//! What the checks of single steps share.

use express_hir::Item;
use express_hir::mapping::{Attempt, MappingFault, PlacedFault, Scope, Station, Step, StepFit};
use express_syntax::TextRange;
use express_syntax::path::OperatorKind;

use crate::diagnostics::Finding;
use crate::mappings::support::MappingContext;
use crate::{Code, Safety};

/// The step of a fault, if it fails however it is read.
pub(super) fn failed<'a, 'db>(placed: &'a PlacedFault<'db>) -> Option<&'a Attempt<'db>> {
    let MappingFault::Step(attempt) = &placed.fault else { return None };
    (attempt.fit == StepFit::Fails).then_some(attempt)
}

/// Each attribute of `owner` that can hold an `item`, as it is written after the dot.
pub(super) fn links<'db>(mim: Scope<'db>, owner: Item<'db>, item: Item<'db>) -> Vec<String> {
    let members = owner.members(mim.db).iter().filter(|it| mim.holds(it.ty(mim.db), item));
    members
        .map(|it| format!("{}{}", it.name(), "[i]".repeat(mim.indexes_to(it.ty(mim.db), item))))
        .collect()
}

/// A step that holds with another operator than it has, or with one where it has none.
pub(super) fn other_operator<'db>(
    cx: &MappingContext<'db>,
    code: Code,
    placed: &PlacedFault<'db>,
    attempt: &Attempt<'db>,
) -> Option<Finding<'db>> {
    use OperatorKind::*;
    let (mim, meant, (source, _)) = (cx.mim?, attempt.meant()?, cx.step_of(placed)?);
    let (mut from, to) = (attempt.from.clone(), &attempt.to);
    if let (None, SubtypeOf | SupertypeOf) = (attempt.operator, meant) {
        from = Station::new(mim.earlier(&from, to.item, meant).unwrap_or(from.item), from.step);
    }
    let (left, right) = (cx.term(from.item, from.member()), cx.term(to.item, to.member()));
    let (from_name, to_name, symbol) = (cx.name(from.item), cx.name(to.item), meant.symbol());
    let (fact, declared) = match meant {
        RefersTo => (format!("`{left}` refers to `{to_name}`"), &from),
        ReferredBy => (format!("`{right}` refers to `{from_name}`"), to),
        SubtypeOf => (format!("`{from_name}` is a subtype of `{to_name}`"), &from),
        SupertypeOf => (format!("`{from_name}` is a supertype of `{to_name}`"), to),
        ExtendedBy => (format!("`{to_name}` is BASED_ON `{from_name}`"), to),
        Extends => (format!("`{from_name}` is BASED_ON `{to_name}`"), &from),
        _ if mim.has_member(from.item, to.item) => {
            (format!("`{to_name}` is a member of `{from_name}`"), &from)
        }
        _ => (format!("`{from_name}` is a member of `{to_name}`"), to),
    };
    let (message, range, new) = match attempt.operator {
        Some(operator) => (
            format!("{fact}, which is written `{symbol}`"),
            source[operator.step].range,
            symbol.to_owned(),
        ),
        None => {
            let message = format!("{fact}, but the step `{left} {symbol} {to_name}` is left out");
            let left = if meant == RefersTo {
                String::new()
            } else {
                format!("{} ", from.item.ident(cx.db))
            };
            (message, TextRange::empty(source[to.step].range.start()), format!("{left}{symbol} "))
        }
    };
    let finding = Finding::new(code, placed.range, message).with_station(cx.db, declared);
    // A template after a select implies an operator, which is then nowhere to be changed.
    if attempt.operator.is_some_and(|it| it.step == to.step) {
        return Some(finding);
    }
    let (holder, count) = attempt.missing_indexes(mim).map_or((to.step, 0), |it| (it.0.step, it.1));
    let indexes = "[i]".repeat(count);
    let mut edits = vec![(range, new.as_str())];
    edits.extend(
        (count > 0).then_some((TextRange::empty(source[holder].range.end()), indexes.as_str())),
    );
    edits.sort_by_key(|it| (it.0.start(), it.0.end()));
    let title = if count > 0 {
        format!("Write `{}`, with `{indexes}`", new.trim())
    } else {
        format!("Write `{}`", new.trim())
    };
    // Beside a group, the operator also serves branches that it may be right for.
    let notation = &cx.path_of(placed)?.notation;

    let gap = TextRange::new(
        source[from.step].range.end().min(source[to.step].range.start()),
        source[to.step].range.start(),
    );
    let is_direct = !source.text.as_str()[gap].contains([')', ']', '}'])
        && !notation.has_group_between(from.step, to.step);
    let is_safe = matches!(attempt.fit, StepFit::Needs(_))
        && is_direct
        && !matches!(notation[to.step], Step::Template(..));
    let safety = if is_safe { Safety::Safe } else { Safety::Guess };
    Some(finding.rewrite(safety, title, source, &edits))
}
