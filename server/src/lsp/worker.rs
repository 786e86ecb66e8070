//! Running analysis so that neither an edit nor a bug takes the server down.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};

use express_analysis::Cancelled;
use tower_lsp::jsonrpc::{Error, ErrorCode};

/// It leaves a core, and the global pool, to what the user is waiting for.
pub(super) fn background_pool() -> std::io::Result<rayon::ThreadPool> {
    let builder =
        rayon::ThreadPoolBuilder::new().num_threads((rayon::current_num_threads() - 1).max(1));
    builder.stack_size(crate::STACK_SIZE).build().map_err(std::io::Error::other)
}

pub(super) enum Interruption {
    /// The snapshot went out of date.
    Cancelled,
    Panicked(Error),
}

pub(super) fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, Interruption> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| match panic.is::<Cancelled>() {
        true => Interruption::Cancelled,
        false => Interruption::Panicked(internal_error(&*panic)),
    })
}

pub(super) fn internal_error(panic: &(dyn Any + Send)) -> Error {
    let cause = panic.downcast_ref::<String>().map(String::as_str);
    let cause = cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or("unknown cause");
    let message = format!("internal error in express-lsp: {cause}");
    Error { code: ErrorCode::InternalError, message: message.into(), data: None }
}

/// A request that was understood but cannot be done. `reason` is shown to the user.
pub(super) fn refusal(reason: impl Into<String>) -> Error {
    const REQUEST_FAILED: i64 = -32803;
    let message: String = reason.into();
    Error { code: ErrorCode::ServerError(REQUEST_FAILED), message: message.into(), data: None }
}
