//! Larger exchange files: one model many times over, in one project.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Context;
use express_runtime::Exchange;
use express_runtime::exchange::unpack;

/// A file has one of these, and the copies share it with all that it refers to.
const SHARED: [&str; 2] = ["IFCPROJECT", "APPLICATION_PROTOCOL_DEFINITION"];
/// IFC's identifiers, which must differ, are this long with their quotes.
const GLOBAL_ID: usize = 24;

pub(crate) fn multiply(source: &Path, output: &Path, times: u64) -> anyhow::Result<()> {
    let bytes =
        std::fs::read(source).with_context(|| format!("cannot read {}", source.display()))?;
    let exchange = Exchange::read(unpack(bytes)?);
    let (text, is_shared) = (exchange.text(), shared(&exchange));
    let records: Vec<_> = exchange.instances().map(|it| (it, exchange.ranges(it))).collect();
    let end = records.last().context("the file has no records")?.1.whole.end;
    let stride = exchange.instances().map(|it| exchange.name(it)).max().unwrap_or(0) + 1;
    let is_ifc = exchange.schemas().iter().any(|name| name.starts_with("IFC"));
    let mut out = BufWriter::new(File::create(output)?);
    out.write_all(&text.as_bytes()[..end])?;
    for copy in 1..times {
        let renamed = |name: u64| match exchange.named(name) {
            Some(instance) if is_shared[instance.index()] => format!("#{name}"),
            _ => format!("#{}", name + copy * stride),
        };
        for (instance, ranges) in records.iter().filter(|(it, _)| !is_shared[it.index()]) {
            let name = exchange.name(*instance);
            let mut edits = vec![(exchange.name_range(*instance), renamed(name))];
            let id = ranges.parameters.first().filter(|it| is_ifc && it.len() == GLOBAL_ID);
            let id = id.filter(|it| text[it.start..].starts_with('\''));
            edits.extend(id.map(|id| (id.clone(), format!("'{:022}'", name + copy * stride))));
            edits.extend(ranges.references.iter().map(|(range, to)| (range.clone(), renamed(*to))));
            let mut at = ranges.whole.start;
            writeln!(out)?;
            for (range, new) in edits {
                write!(out, "{}{new}", &text[at..range.start])?;
                at = range.end;
            }
            out.write_all(&text.as_bytes()[at..ranges.whole.end])?;
        }
    }
    out.write_all(&text.as_bytes()[end..])?;
    Ok(out.flush()?)
}

fn shared(exchange: &Exchange) -> Vec<bool> {
    let is_root =
        |it: &_| exchange.form(*it).parts().iter().any(|(name, _)| SHARED.contains(&&**name));
    let mut pending: Vec<_> = exchange.instances().filter(is_root).collect();
    let mut is_shared = vec![false; exchange.len()];
    while let Some(instance) = pending.pop() {
        if !std::mem::replace(&mut is_shared[instance.index()], true) {
            for parameter in exchange.parameters(instance).iter() {
                parameter.for_each_reference(&mut |used| pending.push(used));
            }
        }
    }
    is_shared
}
