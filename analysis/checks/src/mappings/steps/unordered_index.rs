//! A position where there is no order.

use express_hir::mapping::MappingFault;
use rustc_hash::FxHashSet;

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    UNORDERED_INDEX = "path-unordered-index", Warning,
    "A position is given in a SET or a BAG.",
    "Only a LIST or an ARRAY has a first member. `[i]` stands for any member.",
    path!("pump.parts[1] -> asset");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    // Where an entry numbers the members, it means to tell them apart, and `[i]` would not.
    let counted = cx.faults.iter().filter_map(|placed| match placed.fault {
        MappingFault::Unordered { member, position: 2.., .. } => {
            Some((placed.entry, member.map(|it| it.original)))
        }
        _ => None,
    });
    let counted: FxHashSet<_> = counted.collect();
    cx.on_faults(|cx, placed| {
        let MappingFault::Unordered { member, aggregate, .. } = &placed.fault else { return None };
        let (source, step) = cx.step_of(placed)?;
        let index =
            *source[step].marks.iter().find(|&&it| source.text.in_file(it) == placed.range)?;
        let message = format!(
            "a {} has no order, so `{}` picks no member; `[i]` is any member",
            aggregate.kind,
            &source.text.as_str()[index]
        );
        let is_counted = counted.contains(&(placed.entry, member.map(|it| it.original)));
        let safety = if is_counted { Safety::Guess } else { Safety::Safe };
        let finding =
            Finding::new(UNORDERED_INDEX, placed.range, message).with_attribute(cx.db, *member);
        Some(finding.rewrite(safety, "Change to `[i]`", source, &[(index, "[i]")]))
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_fix_is_safe_unless_members_are_counted() {
        paths(
            &["machine.parts[1] -> asset", "machine.parts[2] -> asset"],
            expect![[r#"
            path-unordered-index `[1]`: a SET has no order, so `[1]` picks no member; `[i]` is any member
              Safe Change to `[i]`: machine.parts[i] -> asset
            path-unordered-index `[2]`: a SET has no order, so `[2]` picks no member; `[i]` is any member
              Guess Change to `[i]`: machine.parts[i] -> asset
        "#]],
        );
    }
}
