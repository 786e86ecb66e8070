//! A name with no step to it.

use express_hir::Item;
use express_hir::mapping::{Attempt, Scope};
use express_syntax::TextRange;
use express_syntax::path::OperatorKind;

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    BROKEN_PATH = "path-broken", Error,
    "A name does not continue from where the path is.",
    "With no operator between them, a name restates the one before, is a subtype or a supertype \
     of it, or is a select that holds it. Otherwise a step is missing.",
    path!("pump site.name");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| {
        let attempt = super::attempts::failed(placed)?;
        let (db, mim, (source, _)) = (cx.db, cx.mim?, cx.step_of(placed)?);
        let (from, to) = (start_of_gap(mim, attempt)?, attempt.to.item);
        let mut message = format!(
            "the path is at `{}`, and no step leads from there to `{}`",
            cx.name(from),
            cx.name(to)
        );
        let (here, there) = (from.ident(db), to.ident(db));
        let forwards = super::attempts::links(mim, from, to).into_iter().next();
        let backwards = || super::attempts::links(mim, to, from).into_iter().next();
        let missing = match forwards {
            Some(link) => Some((format!("{here}.{link} -> {there}"), format!("{here}.{link} -> "))),
            None => backwards().map(|link| {
                (format!("{here} <- {there}.{link}"), format!("{here} <- {there}.{link} "))
            }),
        };
        if let Some((step, _)) = &missing {
            message += &format!("; the missing step may be `{step}`");
        }
        let finding = Finding::new(BROKEN_PATH, placed.range, message).with_declaration(db, from);
        let start = TextRange::empty(source[attempt.to.step].range.start());
        Some(match missing.filter(|_| attempt.operator.is_none()) {
            Some((step, new)) => {
                finding.rewrite(Safety::Guess, format!("Add `{step}`"), source, &[(start, &new)])
            }
            None => finding,
        })
    });
}

/// Where the path is, if the step fails for want of one before it.
pub(super) fn start_of_gap<'db>(
    mim: Scope<'db>,
    Attempt { from, operator, to, .. }: &Attempt<'db>,
) -> Option<Item<'db>> {
    use OperatorKind::{Compares, Equals, NotEquals};
    match operator.map(|it| it.kind) {
        None => Some(from.item),
        // The select has that member, but the path came into it as another.
        Some(Equals | NotEquals | Compares)
            if from.value.is_none() && mim.has_member(from.item, to.item) =>
        {
            from.known.last().copied()
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_missing_step_is_offered() {
        paths(
            &[
                "link {site.name = 'a'} site.name",
                "site noted = route noted <- note.subject",
                "asset site.name",
                "link.first -> asset {site.name = 'a'} asset.tag",
                "link.first -> {site.name = 'a'} asset.tag",
                "vessel link.name",
            ],
            expect![[r#"
            path-broken `site.name`: the path is at `link`, and no step leads from there to `site`
            path-broken `route`: the path is at `site`, and no step leads from there to `route`; the missing step may be `site <- route.way`
            path-broken `site.name`: the path is at `asset`, and no step leads from there to `site`; the missing step may be `asset.home -> site`
              Guess Add `asset.home -> site`: asset asset.home -> site.name
            path-broken `site.name`: the path is at `asset`, and no step leads from there to `site`; the missing step may be `asset.home -> site`
              Guess Add `asset.home -> site`: link.first -> asset {asset.home -> site.name = 'a'} asset.tag
            path-broken `site.name`: the path is at `link`, and no step leads from there to `site`
            path-broken `link.name`: the path is at `vessel`, and no step leads from there to `link`; the missing step may be `vessel <- link.first`
              Guess Add `vessel <- link.first`: vessel vessel <- link.first link.name
        "#]],
        );
    }
}
