//! Conditions that nothing can meet.

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;
use crate::mappings::support::facts::{Clash, Facts, Stated};

declare_codes! {
    CONTRADICTION = "path-contradiction", Warning,
    "No instance can meet all that a path asks of it.",
    "One attribute is given two values, one instance two subtypes that a ONEOF keeps apart, or a \
     condition is both demanded and denied. What the entity's own path asks counts in the paths of \
     its attributes. Where either will do, write alternatives: `( ) ( )`.",
    path!("pump {pump.tag = 'P'} {pump.tag = 'Q'}");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_paths(|cx, at| {
        let own = at.path.notation.id;
        let is_continued = at.path.extension.is_none() && at.row.case().is_none();
        let mut facts = Facts::of_owner(cx, at.entry)
            .filter(|_| is_continued)
            .unwrap_or_else(|| Facts::none(at.mim));
        facts.add(at)?;
        let written = |(notation, step): Stated| {
            cx.source[notation].written(step).split_whitespace().collect::<Vec<_>>().join(" ")
        };
        let place = |first: Stated| if first.0 == own { "" } else { " by the entity's path" };
        let (second, message) = match facts.clash? {
            Clash::Kinds { first, second } => {
                let (a, b) = (cx.name(first.0), cx.name(second.0));
                (
                    second.1,
                    format!(
                        "this instance is already `{a}`{}, and a ONEOF keeps that apart from `{b}`",
                        place(first.1)
                    ),
                )
            }
            Clash::Values { access, first, second } => {
                let name = cx.term(access.item, access.member);
                (
                    second,
                    format!(
                        "`{name}` is already compared with `{}`{}, and no value passes both",
                        written(first),
                        place(first)
                    ),
                )
            }
            Clash::Denied(denial) if denial.0 == own => {
                (denial, "this rules out what the mapping demands elsewhere".to_owned())
            }
            Clash::Denied(denial) => {
                let message = format!(
                    "the path demands what its entity's path rules out with `{}`",
                    written(denial)
                );
                return Some(Finding::new(CONTRADICTION, at.source.text.range(), message));
            }
        };
        Some(Finding::new(CONTRADICTION, cx.source[second.0].in_file(second.1), message))
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn values_ranges_and_denials() {
        paths(
            &[
                "pump {pump.tag = 'a'} pump <= asset {asset.tag = 'b'}",
                "{asset.home -> site site.name = 'a'} {asset.home -> site.name != 'a'}",
                "{asset.mass > 5} {asset.mass <= 5}",
                "asset {asset.spare = TRUE} {(asset.spare = .F.) (asset.mode = idle)}",
                "link [link.name = 'a'] [link.name = 'b']",
                "asset {asset <- link.first link.name = 'a'} !{asset <- link.first}",
            ],
            expect![[r#"
            path-contradiction `'b'`: `asset.tag` is already compared with `'a'`, and no value passes both
            path-contradiction `'a'`: `site.name` is already compared with `'a'`, and no value passes both
            path-contradiction `5`: `asset.mass` is already compared with `5`, and no value passes both
            path-contradiction `.F.`: `asset.spare` is already compared with `TRUE`, and no value passes both
            path-contradiction `'b'`: `link.name` is already compared with `'a'`, and no value passes both
            path-contradiction `!{asset <- link.first}`: this rules out what the mapping demands elsewhere
        "#]],
        );
    }

    #[test]
    fn what_can_hold_together() {
        accepted_paths(&[
            "{(asset.tag = 'a') (asset.tag = 'b')}",
            "{asset.mass > 5} {asset.mass < 6} {asset.mass != 5.5}",
            "{asset <- link.first link.name = 'a'} {asset <- link.first link.name = 'b'}",
            "machine.parts[i] -> [asset.tag = 'a'] [asset.tag = 'b']",
            "link {link.first -> asset.tag = 'a'} link.second -> {asset.tag = 'b'} asset",
            "link.first -> {link.name = 'a'} asset <- {link link.name = 'b'} link.second",
            "{asset <- link.first} !{asset <- link.first link.name = 'a'}",
        ]);
    }

    #[test]
    fn against_the_path_of_the_entity() {
        entries(
            &[
                r#"<ae entity="Pump"><aimelt>pump</aimelt><refpath>{pump.seal = 'a'}</refpath><aa attribute="tag"><refpath>{pump.seal = 'b'} pump.tag</refpath></aa></ae>"#,
            ],
            expect![[r#"
            path-contradiction `'b'`: `pump.seal` is already compared with `'a'` by the entity's path, and no value passes both
        "#]],
        );
    }
}
