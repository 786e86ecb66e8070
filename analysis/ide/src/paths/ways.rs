//! From where a path is, to the MIM element of `assertion_to`.

use express_analysis::Item;
use express_hir::mapping::{Gap, PathGap, Scope, Side, elements_of};
use express_search::{Goal, Proposal, propose};
use express_syntax::path::OperatorKind;

/// How many paths are offered.
const OFFERED: usize = 5;
/// How many are looked through for those that begin with the operator that is written.
const SIFTED: usize = 20;
/// How many MIM elements of each end are tried.
const MAX_ENDS: usize = 3;

pub(super) struct Way<'db> {
    pub(super) label: String,
    /// Its text is only what is still to be written. A line break or a space may begin it.
    pub(super) proposal: Proposal<'db>,
}

/// Where the search starts, and how its text meets what is written.
#[derive(Clone, Copy, PartialEq)]
enum Seam {
    /// Nothing names the start yet.
    Open,
    /// After `e.a`, which still needs its arrow.
    Arrow,
    Named,
    /// After the name and this operator.
    Operator(OperatorKind),
}

fn starts<'db>(gap: &Gap<'db>, path: &PathGap<'db>) -> Vec<(Item<'db>, Seam)> {
    let Scope { db, file, .. } = gap.mim;
    let own = || gap.subject.entity.and_then(|it| elements_of(db, file, it)).unwrap_or_default();
    if path.heads.is_empty() {
        let items = if path.has_travelled { &path.joint } else { own() };
        return items.iter().map(|&it| (it, Seam::Open)).collect();
    }
    let stations =
        path.heads.iter().flat_map(|head| head.stations.iter().map(|it| (it, head.kind())));
    let start = |(station, operator): (&express_hir::mapping::Station<'db>, _)| {
        Some(match (station.value.is_some(), operator) {
            (true, None) => (station.value_item()?, Seam::Arrow),
            (true, Some(OperatorKind::RefersTo)) => (station.value_item()?, Seam::Open),
            (true, Some(_)) => return None,
            (false, None) => (station.item, Seam::Named),
            (false, Some(operator)) => (station.item, Seam::Operator(operator)),
        })
    };
    stations.filter_map(start).collect()
}

fn goals<'db>(gap: &Gap<'db>, path: &PathGap<'db>) -> Vec<Goal<'db>> {
    let Scope { db, file, .. } = gap.mim;
    let Some((target, arm)) = gap.subject.target.zip(Scope::new(db, file, Side::Arm)) else {
        let values = path.element.iter().filter(|_| gap.subject.attribute.is_some());
        let goal = |it: &express_hir::mapping::ElementName<'db>| {
            Some(Goal { item: it.item, attribute: Some(it.member?.declared.ident(db)) })
        };
        return values.filter_map(goal).collect();
    };
    let members: Vec<Item<'db>> = match arm.select(target) {
        Some(select) => select.domain(db, arm.schema).entities.to_vec(),
        None => vec![target],
    };
    let items = members.into_iter().filter_map(|it| elements_of(db, file, it)).flatten();
    items.map(|&item| Goal { item, attribute: None }).collect()
}

fn has_arrived<'db>(gap: &Gap<'db>, path: &PathGap<'db>, goal: Goal<'db>) -> bool {
    let heads = path.heads.iter().filter(|it| it.operator.is_none());
    heads.flat_map(|it| &it.stations).any(|at| match goal.attribute {
        Some(name) => at.member().is_some_and(|it| it.name() == name.name),
        None => {
            let mut names = at.known.iter().copied().chain([at.item]);
            let is_there = names.any(|it| gap.mim.specialises(it, goal.item));
            let holds_it = !at.item.is_entity(gap.mim.db)
                && gap.subject.target.is_some_and(|it| !it.is_entity(gap.mim.db));
            path.has_travelled
                && at.value.is_none()
                && (is_there || holds_it && gap.mim.admits(at.item, goal.item))
        }
    })
}

/// What is left of `text`, which begins with the name of its start.
fn rest(text: &str, seam: Seam, begins_line: bool) -> Option<String> {
    let (name, after) = text.split_at(text.find([' ', '\n']).unwrap_or(text.len()));
    Some(match seam {
        Seam::Open => format!("\n{text}"),
        Seam::Arrow => format!(" ->\n{text}"),
        Seam::Named if begins_line && after.starts_with(' ') => format!("\n{text}"),
        Seam::Named => after.to_owned(),
        Seam::Operator(OperatorKind::Equals) => {
            after.strip_prefix(&format!("\n{name} ="))?.to_owned()
        }
        Seam::Operator(operator) => {
            after.strip_prefix(' ')?.strip_prefix(operator.symbol())?.to_owned()
        }
    })
}

pub(super) fn onwards<'db>(
    gap: &Gap<'db>,
    path: &PathGap<'db>,
    begins_line: bool,
) -> Vec<Way<'db>> {
    let (db, goals, mut ways) = (gap.mim.db, goals(gap, path), Vec::new());
    if goals.iter().any(|&it| has_arrived(gap, path, it)) {
        return ways;
    }
    for (from, seam) in starts(gap, path).into_iter().take(MAX_ENDS) {
        let is_beyond = matches!(seam, Seam::Arrow) || seam == Seam::Open && !path.heads.is_empty();
        let has_travelled = path.has_travelled || is_beyond;
        for &goal in goals.iter().take(MAX_ENDS) {
            let mut proposals = propose(db, gap.mim.schema, from, goal, SIFTED);
            if is_beyond && from == goal.item && goal.attribute.is_none() {
                let text = from.ident(db).to_string();
                proposals.push(Proposal {
                    text,
                    attributes: Vec::new(),
                    conditions: Vec::new(),
                    share: 1.0,
                });
            }
            for mut proposal in proposals {
                // An attribute leads to another instance. Once there, a cast is all that is left.
                if proposal.attributes.is_empty() && goal.attribute.is_none() {
                    proposal.share = if has_travelled { 1.0 } else { 0.0 };
                }
                let Some(text) = rest(&proposal.text, seam, begins_line) else { continue };
                let attributes = proposal
                    .attributes
                    .iter()
                    .map(|it| format!("{}.{}", it.entity.ident(db), it.ident(db)));
                let end = proposal.text.rsplit('\n').next().unwrap_or_default().to_owned();
                let label = attributes.chain([end]).collect::<Vec<_>>().join(" → ");
                if ways.iter().all(|it: &Way<'db>| it.label != label) {
                    ways.push(Way { label, proposal: Proposal { text, ..proposal } });
                }
            }
        }
    }
    ways.sort_by(|a, b| b.proposal.share.total_cmp(&a.proposal.share));
    ways.truncate(OFFERED);
    ways
}
