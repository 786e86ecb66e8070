//! `map --explain`: each step of an entity's paths, with what it leaves of one instance.

use std::io::{self, Write};

use anyhow::{Context, bail};
use express_analysis::Ident;
use express_hir::mapping::mapping;
use express_runtime::mapping::{Action, ArmEntity, ArmId, Mapper, Op, RouteId, Trace};
use express_runtime::{Instance, Value};
use serde_json::json;

use super::Args;
use super::objects::{Omission, to_json};
use super::setting::{Bound, Locator, Module};
use crate::cli::path::{Format, alternatives};
use crate::cli::terminal::{self, printable};

/// How many values a line of text shows.
const SHOWN: usize = 8;

struct Line {
    depth: usize,
    step: String,
    /// `None` for the head of a branch.
    left: Option<Vec<Value>>,
    /// Why nothing is left, on the step at which the path ran dry.
    note: Option<String>,
}

struct Section {
    title: String,
    place: (String, usize),
    lines: Vec<Line>,
}

struct Explanation {
    entity: &'static str,
    is_member: bool,
    sections: Vec<Section>,
    not_run: Vec<Omission>,
}

struct Explainer<'a, 'm> {
    module: &'a Module,
    bound: &'a Bound,
    mapper: &'a mut Mapper<'m>,
    locator: Locator<'a>,
    instance: Instance,
}

pub(super) fn run(
    args: &Args,
    module: &Module,
    bound: &Bound,
    mapper: &mut Mapper<'_>,
    name: &str,
) -> anyhow::Result<()> {
    let number = name.trim().trim_start_matches('#').parse().ok();
    let number: u64 = number
        .with_context(|| format!("--explain takes an instance such as '#12', not `{name}`"))?;
    let instance = bound.population.exchange().named(number);
    let instance: Instance =
        instance.with_context(|| format!("the file has no instance #{number}"))?;
    if bound.population.shape(instance).is_none() {
        bail!("#{number} does not fit `{}`; `validate` says why", bound.population.model().name);
    }
    let mut explainer =
        Explainer { module, bound, mapper, locator: Locator::new(module), instance };
    let all: Vec<Explanation> = match &args.entity {
        Some(entity) => vec![explainer.named(entity)?],
        None => explainer.each_that_it_may_be(),
    };
    terminal::to_stdout(|out| match args.format {
        Format::Text if all.is_empty() => {
            writeln!(out, "#{number} is no instance of the MIM element of any entry")
        }
        Format::Text => all.iter().try_for_each(|it| write_text(out, bound, number, it)),
        Format::Json => {
            let all: Vec<_> = all.iter().map(|it| explanation_json(bound, it)).collect();
            writeln!(out, "{:#}", json!({"instance": number, "explanations": all}))
        }
    })
}

impl Explainer<'_, '_> {
    fn named(&mut self, name: &str) -> anyhow::Result<Explanation> {
        let (name, attribute) = name.split_once('.').map_or((name, None), |(a, b)| (a, Some(b)));
        let entities = || self.bound.mapping.plan.entities.iter().filter(|it| it.1.is_listed);
        let Some((id, entity)) = entities().find(|it| it.1.name.eq_ignore_ascii_case(name)) else {
            bail!(
                "the ARM has no entity `{name}`{}",
                alternatives(name, entities().map(|it| Ident::new(it.1.name)))
            );
        };
        let explanation: Explanation = self.explain(id, attribute);
        let skipped = explanation.not_run.iter().filter_map(|it| it.attribute);
        let known: Vec<&str> = entity.attributes.iter().map(|it| it.name).chain(skipped).collect();
        match attribute.filter(|wanted| !known.iter().any(|it| it.eq_ignore_ascii_case(wanted))) {
            Some(it) => bail!(
                "`{name}` has no mapped attribute `{it}`{}",
                alternatives(it, known.into_iter().map(Ident::new))
            ),
            None => Ok(explanation),
        }
    }

    fn each_that_it_may_be(&mut self) -> Vec<Explanation> {
        let (plan, mut all) = (&self.bound.mapping.plan, Vec::new());
        for (id, entity) in plan.entities.iter().filter(|it| it.1.is_listed) {
            let mut begins = |&route: &RouteId| {
                let trace: Trace = self.mapper.trace(route, &[self.instance]);
                plan.routes[route]
                    .ops
                    .first()
                    .is_some_and(|it| trace.left.get(&it.id).is_some_and(|it| !it.is_empty()))
            };
            if entity.routes.iter().any(&mut begins)
                || self.mapper.object(id, self.instance).is_some()
            {
                all.push(self.explain(id, None));
            }
        }
        all
    }

    /// The attributes are explained only for an instance of the entity, or when one is asked for.
    fn explain(&mut self, id: ArmId, wanted: Option<&str>) -> Explanation {
        let entity: &ArmEntity = &self.bound.mapping.plan.entities[id];
        let is_member: bool = self.mapper.object(id, self.instance).is_some();
        let is_shown = |name: &str| {
            wanted.map_or(is_member || entity.is_inferred, |it| it.eq_ignore_ascii_case(name))
        };
        let mut sections: Vec<Section> =
            entity.routes.iter().map(|&it| self.section(entity.name.to_owned(), it)).collect();
        for attribute in entity.attributes.iter().filter(|it| is_shown(it.name)) {
            for supply in &attribute.supplies {
                sections.push(
                    self.section(format!("{}.{}", entity.name, attribute.name), supply.route),
                );
            }
        }
        let skipped =
            self.bound.mapping.not_run.iter().filter(|it| it.entity.as_str() == entity.name);
        let skipped = skipped.filter(|it| it.attribute.is_none_or(|it| is_shown(it.as_str())));
        let not_run = skipped.map(|it| Omission::new(&self.locator, it)).collect();
        Explanation { entity: entity.name, is_member, sections, not_run }
    }

    fn section(&mut self, mut title: String, id: RouteId) -> Section {
        let (route, source) = (&self.bound.mapping.plan.routes[id], self.bound.mapping.routes[id]);
        let entry = &mapping(&self.module.db, source.file)[source.entry];
        title.extend(entry.assertion.map(|it| format!(" to {it}")));
        title.extend(entry.rows[source.row].case().map(|it| format!(", case {it}")));
        let (trace, mut lines) = (self.mapper.trace(id, &[self.instance]), Vec::new());
        self.lines(&route.ops, &trace, 0, &mut lines);
        self.lines(route.assertion.as_slice(), &trace, 0, &mut lines);
        Section { title, place: self.locator.entry(source.file, source.entry, source.row), lines }
    }

    /// A group stands before its content, and what it leaves on its closing bracket.
    fn lines(&self, ops: &[Op], trace: &Trace, depth: usize, lines: &mut Vec<Line>) {
        for op in ops {
            let Some(left) = trace.left.get(&op.id) else { return };
            let mut step: String = op.action.to_string();
            if let Some((open, close)) =
                step.split_once(' ').filter(|_| !op.action.inner().is_empty())
            {
                for (at, branch) in op.action.inner().iter().enumerate() {
                    let step = if at == 0 { open.to_owned() } else { format!("{close} {open}") };
                    lines.push(Line { depth, step, left: None, note: None });
                    self.lines(branch, trace, depth + 1, lines);
                }
                step = close.to_owned();
            }
            let is_restated = lines.last().is_some_and(|it| it.step == step && it.depth == depth);
            if !is_restated || left.is_empty() || !matches!(op.action, Action::Keep(..)) {
                let note = left.is_empty().then(|| self.why_dry(op, trace)).flatten();
                lines.push(Line { depth, step, left: Some(left.clone()), note });
            }
        }
    }

    fn why_dry(&self, op: &Op, trace: &Trace) -> Option<String> {
        let population = &self.bound.population;
        if op.action.is_lacking() {
            return Some(format!("`{}` does not have this", population.model().name));
        }
        let found = trace.compared.get(&op.id).filter(|it| !it.is_empty())?;
        Some(format!("found {}", listed(self.bound, found)))
    }
}

fn listed(bound: &Bound, values: &[Value]) -> String {
    let mut shown: Vec<String> =
        values.iter().take(SHOWN).map(|it| bound.population.show_briefly(it)).collect();
    shown.extend((values.len() > SHOWN).then(|| format!("and {} more", values.len() - SHOWN)));
    if shown.is_empty() { "nothing".to_owned() } else { shown.join(", ") }
}

fn write_text(out: &mut dyn Write, bound: &Bound, number: u64, it: &Explanation) -> io::Result<()> {
    let is_unknown = !it.is_member && it.not_run.iter().any(|it| it.attribute.is_none());
    let verb = if it.is_member {
        "is"
    } else if is_unknown {
        "is not known to be"
    } else {
        "is not"
    };
    writeln!(out, "#{number} {verb} an instance of {}", it.entity)?;
    for Section { title, place: (file, line), lines } in &it.sections {
        writeln!(out, "\n{}", printable(&format!("{title} ({file}:{line})")))?;
        let width = lines
            .iter()
            .map(|it| it.depth * 2 + it.step.chars().count())
            .max()
            .unwrap_or(0)
            .min(72);
        for Line { depth, step, left, note } in lines {
            let step = format!("{}{step}", "  ".repeat(*depth));
            let mut text = format!(
                "  {step:width$}  {}",
                left.as_ref().map(|it| listed(bound, it)).unwrap_or_default()
            );
            text.extend(note.iter().map(|it| format!(": {it}")));
            writeln!(out, "{}", printable(text.trim_end()))?;
        }
    }
    for (at, it) in it.not_run.iter().enumerate() {
        let text = format!("not run: {}: {}", it.heading(), it.located_reason());
        writeln!(out, "{}{}", if at == 0 { "\n" } else { "" }, printable(&text))?;
    }
    writeln!(out)
}

fn explanation_json(bound: &Bound, it: &Explanation) -> serde_json::Value {
    let step = |it: &Line| {
        let left = it.left.as_ref().map(|all| all.iter().map(|it| to_json(&bound.population, it)));
        json!({"step": it.step, "depth": it.depth, "left": left.map(Vec::from_iter), "note": it.note})
    };
    let path = |it: &Section| {
        let steps: Vec<_> = it.lines.iter().map(step).collect();
        json!({"entry": it.title, "file": it.place.0, "line": it.place.1, "steps": steps})
    };
    let paths: Vec<_> = it.sections.iter().map(path).collect();
    json!({"entity": it.entity, "is_instance": it.is_member, "paths": paths, "not_run": it.not_run})
}
