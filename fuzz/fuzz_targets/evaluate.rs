//! Any schema on any exchange file, which starts at the first `ISO-10303-21`.

#![no_main]

use std::sync::Arc;

use express_analysis::{Change, Database, Options, Origin};
use express_compile::{Compiled, Coverage, compile, compile_unoptimised};
use express_runtime::{DataCode, DataFinding, Exchange, Population, ValidationOptions, validate};

fn findings(compiled: Compiled, exchange: &Arc<Exchange>) -> Vec<DataFinding> {
    let population = Population::new(compiled.model, exchange.clone());
    let options = ValidationOptions { steps: Some(20_000), ..ValidationOptions::default() };
    validate(&population, options).expect("nothing cancels it").findings
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (schema, data) = text.split_at(text.find("ISO-10303-21").unwrap_or(text.len()));
    let file = Change::Set { path: "a.exp".into(), text: schema.into(), origin: Origin::Workspace };
    let db = Database::frozen(Options::default(), vec![file]);
    let Some(&schema) = db.files()[0].schemas(&db).last() else { return };
    let exchange = Arc::new(Exchange::read(data.to_owned()));
    let quick = findings(compile(&db, schema, Coverage::Whole), &exchange);
    let plain = findings(compile_unoptimised(&db, schema), &exchange);
    assert!(quick.iter().all(|finding| exchange.text().get(finding.range.clone()).is_some()));
    // The plain evaluator meets the limit on steps sooner.
    let is_limited =
        |it: &DataFinding| it.code == DataCode::NotEvaluated && it.message.contains("limit");
    if !quick.iter().chain(&plain).any(is_limited) {
        let verdicts = |all: &[DataFinding]| {
            all.iter().map(|it| (it.code, it.instance, it.rule)).collect::<Vec<_>>()
        };
        assert_eq!(verdicts(&quick), verdicts(&plain));
    }
});
