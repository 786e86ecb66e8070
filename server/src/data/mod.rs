//! Exchange files in a project: reading them, finding their schemas, and what samples expect.

mod expectations;
mod samples;
mod schema;

use std::io::{self, Read};
use std::path::Path;

pub(crate) use expectations::{Expectations, Mismatch};
use express_analysis::Code;
use express_runtime::{DataCode, Exchange, exchange, limits};
pub(crate) use samples::{exchange_files_in, is_exchange_file};
pub(crate) use schema::{may_declare, schema_for};

/// A bad archive or a file past the limit is a finding of the exchange, not an error.
pub(crate) fn read_exchange(path: &Path) -> io::Result<Exchange> {
    let file = std::fs::File::open(path)?;
    let (size, limit) = (file.metadata()?.len(), limits::FILE_SIZE as u64);
    if size > limit {
        return Ok(Exchange::unreadable(
            exchange::UnpackError::TooLarge(limits::FILE_SIZE).to_string(),
        ));
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes)?;
    Ok(match exchange::unpack(bytes) {
        Ok(text) => Exchange::read(text),
        Err(error) => Exchange::unreadable(error.to_string()),
    })
}

pub(crate) fn code_of(code: DataCode) -> Code {
    Code::from_name(code.as_str()).unwrap_or(Code::INTERNAL_ERROR)
}
