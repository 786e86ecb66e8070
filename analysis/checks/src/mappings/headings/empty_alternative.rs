//! An alternative that says less than those beside it.

use express_hir::mapping::{MappingRow, Move, MoveKind};
use rustc_hash::FxHashSet;

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::{MappingContext, PathInEntry};

declare_codes! {
    EMPTY_ALTERNATIVE = "mapping-empty-alternative", Hint,
    "An alternative has no value, or no mapping at all.",
    "Among alternatives that each give an attribute a value, one that only names the attribute \
     lets every value pass, so the others decide nothing. An `alt_map` with only a description \
     describes a case and does not map it.",
    path!("pump {(pump.tag = 'P') (pump.tag)}");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_entries(|cx, entry| {
        let rows = entry.rows.iter().zip(cx.syntax(entry).rows()).skip(1);
        // An entity may declare cases just for its attributes to use.
        let is_wanted =
            entry.is_attribute() && entry.rows[1..].iter().any(MappingRow::says_something);
        let empty = rows.filter(|(row, _)| is_wanted && !row.says_something());
        let mut found: Vec<_> = empty
            .map(|(_, written)| {
                let range = written
                    .id
                    .as_ref()
                    .or(written.included.as_ref())
                    .map_or(written.range, |it| it.range);
                Finding::new(
                    EMPTY_ALTERNATIVE,
                    range,
                    "this alternative has neither a MIM element nor a reference path",
                )
            })
            .collect();
        for at in cx.paths_of(entry).into_iter().filter(|it| it.trail.is_sound) {
            without_value(cx, at, &at.trail.course, &mut found);
        }
        found
    });
}

fn without_value<'db>(
    cx: &MappingContext<'db>,
    at: PathInEntry<'db>,
    moves: &[Move<'db>],
    found: &mut Vec<Finding<'db>>,
) {
    for Move { kind, .. } in moves {
        let branches = match kind {
            MoveKind::Having(inside) | MoveKind::Lacking(inside) | MoveKind::Repeat(inside) => {
                std::slice::from_ref(inside)
            }
            MoveKind::AnyOf(branches) | MoveKind::AllOf(branches) => branches,
            _ => continue,
        };
        let lasts = || {
            branches
                .iter()
                .filter_map(|it| it.last())
                .filter(|_| matches!(kind, MoveKind::AnyOf(_)))
        };
        let tested = |it: &Move<'db>| {
            if let MoveKind::Test(access, ..) = &it.kind {
                Some(access.member?.original)
            } else {
                None
            }
        };
        let tested: FxHashSet<_> = lasts().filter_map(tested).collect();
        for last in lasts().filter(|it| at.path.notation.term(it.step).is_some()) {
            let term = at
                .path
                .notation
                .term(last.step)
                .and_then(|it| Some((it.found.item()?, it.member?)));
            if let Some((item, member)) = term.filter(|it| {
                tested.contains(&it.1.original) && !matches!(last.kind, MoveKind::Test(..))
            }) {
                let message = format!(
                    "the other alternatives give `{}` a value; this one lets any pass",
                    cx.term(item, Some(member))
                );
                found.push(Finding::new(EMPTY_ALTERNATIVE, at.source.in_file(last.step), message));
            }
        }
        branches.iter().for_each(|it| without_value(cx, at, it, found));
    }
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn one_without_a_value() {
        paths(
            &["pump {(pump.tag = 'a') (pump.tag)}"],
            expect![[r#"
            mapping-empty-alternative `pump.tag`: the other alternatives give `pump.tag` a value; this one lets any pass
        "#]],
        );
    }

    #[test]
    fn one_without_a_mapping() {
        entries(
            &[&place(
                r#"<alt_map id="1"><aimelt>pump.home</aimelt></alt_map><alt_map id="2"><description>at sea</description></alt_map>"#,
            )],
            expect![[r#"
            mapping-empty-alternative `2`: this alternative has neither a MIM element nor a reference path
        "#]],
        );
    }
}
