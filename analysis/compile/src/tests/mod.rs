mod agreement;
mod evaluation;
mod validation;

use std::sync::Arc;

use express_hir::fixture;
use express_runtime::{Exchange, Population, Validation, ValidationOptions, validate};

use crate::{Compiled, Coverage, compile};

fn exchange(records: &str) -> Arc<Exchange> {
    Arc::new(Exchange::read(format!(
        "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'');FILE_NAME('','',(),(),'','','');\
         FILE_SCHEMA(('S'));ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"
    )))
}

/// With few steps, so that a rule without end is soon given up.
fn run(compiled: &Compiled, exchange: &Arc<Exchange>) -> Validation {
    let population = Population::new(compiled.model.clone(), exchange.clone());
    validate(&population, ValidationOptions { steps: Some(500_000), ..Default::default() }).unwrap()
}

/// Against the last schema in the text, which may be only the declarations of one.
fn findings(schemas: &str, records: &str) -> String {
    let is_whole = schemas.contains("END_SCHEMA");
    let db = fixture::database(&if is_whole {
        schemas.to_owned()
    } else {
        format!("SCHEMA s;{schemas}END_SCHEMA;")
    });
    let (schema, exchange) = (*db.files()[0].schemas(&db).last().unwrap(), exchange(records));
    let mut lines = String::new();
    for finding in run(&compile(&db, schema, Coverage::Files(&[&exchange])), &exchange).findings {
        lines += &format!("{}: {}\n", finding.code.as_str(), finding.message);
        for reason in finding.reasons {
            lines += &format!("{}{}\n", "  ".repeat(reason.depth + 1), reason.text);
        }
    }
    lines
}
