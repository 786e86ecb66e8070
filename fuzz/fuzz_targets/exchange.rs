//! Any bytes as an exchange file.

#![no_main]

use express_runtime::Exchange;
use express_runtime::exchange::{Parameter, unpack};

fn written(parameter: Parameter<'_>) -> String {
    match parameter {
        Parameter::Integer(token) | Parameter::Real(token) => {
            format!("{:?}{:?}", token.integer(), token.real())
        }
        Parameter::String(token) => token.string().into_owned(),
        Parameter::Binary(token) => token.bits(),
        Parameter::Enumeration(token) | Parameter::Constant(token) | Parameter::Dangling(token) => {
            token.word().into_owned()
        }
        Parameter::Reference(instance) => format!("#{}", instance.index()),
        Parameter::List(all) => all.iter().map(written).collect(),
        Parameter::Typed(name, value) => format!("{}{}", name.word(), written(value.get(0))),
        Parameter::Unset | Parameter::Omitted | Parameter::External => "$".to_owned(),
    }
}

fn records(exchange: &Exchange) -> Vec<(u64, String)> {
    let record = |it| (exchange.name(it), written(Parameter::List(exchange.parameters(it))));
    exchange.instances().map(record).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(text) = unpack(bytes.to_vec()) else { return };
    let whole = Exchange::read(text.clone());
    let mut ranges = whole.comments();
    ranges.extend(whole.findings().iter().map(|finding| finding.range.clone()));
    for found in whole.instances().map(|instance| whole.ranges(instance)) {
        ranges.extend([found.entities, found.parameters, found.types, vec![found.whole]].concat());
    }
    assert!(ranges.into_iter().all(|range| whole.text().get(range).is_some()));
    let read = records(&whole);
    // Recovery from many faults has a budget for each stretch, so only few must agree.
    if whole.findings().len() < 8 {
        let in_pieces = Exchange::read_in_stretches(text, 1 + bytes.len() / 7);
        assert_eq!((read, whole.findings()), (records(&in_pieces), in_pieces.findings()));
    }
});
