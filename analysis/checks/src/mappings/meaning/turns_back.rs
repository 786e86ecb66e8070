//! A path that goes back the way it came.

use express_hir::Member;
use express_hir::mapping::StepPart;

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;
use crate::mappings::support::facts::Facts;

declare_codes! {
    TURNS_BACK = "path-turns-back", Warning,
    "A path leaves an entity by the attribute that it came in by.",
    "That attribute has one value, so the path is back at the very instance that it came from. In \
     a relationship, the other end is meant. A condition on the way is written in braces.",
    module!("ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: standby
    assertion_to: Pump
    refpath: pump <- link.target link.target -> pump
");
}

pub(super) fn check<'db>(cx: &mut MappingContext<'db>) {
    cx.on_paths(|cx, at| {
        // An entity's path is all one condition, so it may well come back.
        let mut facts = Some(Facts::none(at.mim)).filter(|_| at.entry.is_attribute())?;
        facts.add(at)?;
        let (db, (access, step, _)) = (cx.db, facts.turn?);
        let (member, name) = (access.member?, cx.term(access.item, access.member));
        let mut message =
            format!("the path came in by `{name}` and leaves by it, so it is back where it was");
        let is_other_end = |it: &&Member<'db>| {
            it.original != member.original
                && it.ty(db).item().is_some_and(|end| at.mim.holds(member.ty(db), end))
        };
        let others: Vec<_> = access.item.members(db).iter().filter(is_other_end).collect();
        let range = at.source[step].part(StepPart::Attribute);
        if let [other] = others[..] {
            message += &format!("; the other end is `{}`", other.name());
        }
        let finding = Finding::new(TURNS_BACK, at.source.in_file(step), message)
            .with_attribute(db, Some(member));
        let [other] = others[..] else { return Some(finding) };
        let new = other.declared.ident(db).as_str();
        Some(finding.rewrite(
            Safety::Guess,
            format!("Change to `{new}`"),
            at.source,
            &[(range, new)],
        ))
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_other_end_is_offered() {
        entries(
            &[&place(
                "<refpath>pump &lt;- link.first {link.name = 'a'} link link.first -> asset.home -> site</refpath>",
            )],
            expect![[r#"
            path-turns-back `link.first`: the path came in by `link.first` and leaves by it, so it is back where it was; the other end is `second`
              Guess Change to `second`: pump <- link.first {link.name = 'a'} link link.second -> asset.home -> site
        "#]],
        );
    }

    #[test]
    fn an_aggregate_or_a_condition_may_be_passed_twice() {
        accepted_entries(&[
            &place(
                "<refpath>pump &lt;- machine.parts[i] machine.parts[i] -> asset.home -> site</refpath>",
            ),
            &place(
                "<refpath>pump &lt;- link.first {link.first -> pump} link.second -> asset.home -> site</refpath>",
            ),
        ]);
    }
}
