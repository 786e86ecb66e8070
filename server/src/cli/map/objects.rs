//! The ARM objects, what is wrong with them, and what was not run, as text or JSON.

use std::io::{self, Write};

use express_compile::mapping::{Hindrance, NotRun};
use express_runtime::mapping::{ArmObject, Irregularity, Mapped};
use express_runtime::{Logical, Population, Value};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::json;

use super::Args;
use super::setting::{Bound, Locator, Module};
use crate::cli::path::Format;
use crate::cli::terminal::{self, counted, printable};

/// An entry that gave nothing, or not everything.
#[derive(serde::Serialize)]
pub(super) struct Omission {
    pub(super) entity: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) attribute: Option<&'static str>,
    pub(super) reason: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
}

#[derive(serde::Serialize)]
struct Warning {
    entity: &'static str,
    instance: u64,
    attribute: &'static str,
    code: &'static str,
    message: String,
}

#[derive(serde::Serialize)]
struct Object<'a> {
    entity: &'static str,
    instance: u64,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    inferred: bool,
    attributes: Attributes<'a>,
}

/// In the order of the ARM.
struct Attributes<'a>(&'a Bound, &'a ArmObject);

impl Attributes<'_> {
    fn iter(&self) -> impl Iterator<Item = (&'static str, &Vec<Value>)> {
        let planned = &self.0.mapping.plan.entities[self.1.entity].attributes;
        planned.iter().map(|it| it.name).zip(&self.1.values)
    }
}

impl Serialize for Attributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        for (name, values) in self.iter() {
            let values = values.iter().map(|it| to_json(&self.0.population, it));
            map.serialize_entry(name, &values.collect::<Vec<_>>())?;
        }
        map.end()
    }
}

pub(super) fn to_json(population: &Population, value: &Value) -> serde_json::Value {
    match value {
        Value::Instance(instance) => json!({"instance": population.exchange().name(*instance)}),
        Value::String(text, _) | Value::Binary(text, _) => json!(&**text),
        Value::Integer(number, _) => json!(number),
        Value::Real(number, _) => json!(number),
        Value::Logical(Logical::Unknown, _) => json!("UNKNOWN"),
        Value::Logical(truth, _) => json!(*truth == Logical::True),
        Value::Item(word, _) => json!(population.model().words.text(*word)),
        other => json!({"value": population.show(other)}),
    }
}

impl Omission {
    pub(super) fn new(locator: &Locator<'_>, it: &NotRun) -> Omission {
        let place = it.entry.map(|(file, entry)| match &it.hindrance {
            Hindrance::Error(_, range) => locator.line(file, range.start()),
            _ => locator.entry(file, entry, 0),
        });
        let ((file, line), reason) = (place.unzip(), it.hindrance.to_string());
        Omission {
            entity: it.entity.as_str(),
            attribute: it.attribute.map(|it| it.as_str()),
            reason,
            file,
            line,
        }
    }

    pub(super) fn heading(&self) -> String {
        self.attribute.map_or(self.entity.to_owned(), |it| format!("{}.{it}", self.entity))
    }

    pub(super) fn located_reason(&self) -> String {
        match self.file.as_ref().zip(self.line) {
            Some((file, line)) => format!("{} ({file}:{line})", self.reason),
            None => self.reason.clone(),
        }
    }
}

fn omissions(module: &Module, bound: &Bound, mapped: &Mapped) -> Vec<Omission> {
    let (locator, db) = (Locator::new(module), &module.db);
    let mut all: Vec<Omission> =
        bound.mapping.not_run.iter().map(|it| Omission::new(&locator, it)).collect();
    for &(route, stop) in &mapped.stopped {
        all.push(Omission::new(&locator, &bound.mapping.routes[route].stopped(db, stop)));
    }
    all
}

fn warning(bound: &Bound, mapped: &Mapped, it: &Irregularity) -> Warning {
    let object: &ArmObject = &mapped.objects[it.object];
    let entity = &bound.mapping.plan.entities[object.entity];
    let (code, message) = match it.count {
        0 => ("missing-value", "is mandatory, but has no value".to_owned()),
        count => ("several-values", format!("takes one value, but has {count}")),
    };
    let (entity, attribute) = (entity.name, entity.attributes[it.attribute].name);
    let instance: u64 = bound.population.exchange().name(object.instance);
    let message = format!("`{entity}.{attribute}` of #{instance} {message}");
    Warning { entity, instance, attribute, code, message }
}

/// Says whether there was a warning.
pub(super) fn report(
    args: &Args,
    module: &Module,
    bound: &Bound,
    mapped: &Mapped,
) -> anyhow::Result<bool> {
    let objects = mapped.objects.iter().map(|it| Object {
        entity: bound.mapping.plan.entities[it.entity].name,
        instance: bound.population.exchange().name(it.instance),
        inferred: it.is_inferred,
        attributes: Attributes(bound, it),
    });
    let warnings: Vec<Warning> =
        mapped.irregularities.iter().map(|it| warning(bound, mapped, it)).collect();
    let omissions: Vec<Omission> = omissions(module, bound, mapped);
    terminal::to_stdout(|out| match args.format {
        Format::Text => write_text(out, objects, &warnings, &omissions),
        Format::Json => {
            write_list(out, "{\"objects\"", objects)?;
            write_list(out, ",\n\"warnings\"", &warnings)?;
            write_list(out, ",\n\"not_run\"", &omissions)?;
            writeln!(out, "}}")
        }
    })?;
    Ok(!warnings.is_empty())
}

/// One item a line.
pub(super) fn write_list(
    out: &mut dyn Write,
    key: &str,
    items: impl IntoIterator<Item: Serialize>,
) -> io::Result<()> {
    let (mut line, mut count) = (Vec::new(), 0);
    write!(out, "{key}: [")?;
    for item in items {
        line.clear();
        line.extend_from_slice(if count == 0 { b"\n  " } else { b",\n  " });
        serde_json::to_writer(&mut line, &item)?;
        out.write_all(&line)?;
        count += 1;
    }
    out.write_all(if count == 0 { b"]" } else { b"\n]" })
}

fn write_text<'a>(
    out: &mut dyn Write,
    objects: impl ExactSizeIterator<Item = Object<'a>>,
    warnings: &[Warning],
    omissions: &[Omission],
) -> io::Result<()> {
    let count: usize = objects.len();
    for Object { entity, instance, inferred, attributes } in objects {
        writeln!(out, "#{instance} {entity}{}", if inferred { " (inferred)" } else { "" })?;
        for (name, values) in attributes.iter().filter(|it| !it.1.is_empty()) {
            let values: Vec<String> =
                values.iter().map(|it| attributes.0.population.show(it)).collect();
            writeln!(out, "  {name}: {}", printable(&values.join(", ")))?;
        }
    }
    writeln!(out)?;
    warnings.iter().try_for_each(|it| writeln!(out, "warning: {}", it.message))?;
    let mut by_reason: Vec<(String, String)> =
        omissions.iter().map(|it| (it.located_reason(), it.heading())).collect();
    by_reason.sort_by(|a, b| a.0.cmp(&b.0));
    for group in by_reason.chunk_by(|a, b| a.0 == b.0) {
        let names: Vec<&str> = group.iter().map(|it| it.1.as_str()).collect();
        writeln!(out, "{}", printable(&format!("not run: {}: {}", names.join(", "), group[0].0)))?;
    }
    let (objects, warnings) = (counted(count, "object"), counted(warnings.len(), "warning"));
    writeln!(out, "Found {objects}: {warnings}, {} not run.", omissions.len())
}
