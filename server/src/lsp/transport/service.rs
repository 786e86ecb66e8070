//! A wrapper that mends requests on their way to tower-lsp, and responses on their way back.

use std::future::{Future, poll_fn, ready};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Request, Response};
use tower_service::Service;

use super::input::MALFORMED;
use super::{Lifetime, tolerance};
use crate::lsp::worker::internal_error;

pub(super) struct Mended<S> {
    pub(super) inner: S,
    pub(super) lifetime: Lifetime,
}

impl<S> Service<Request> for Mended<S>
where
    S: Service<Request, Response = Option<Response>, Error: Send + 'static, Future: Send + 'static>,
{
    type Response = Option<Response>;
    type Error = S::Error;
    type Future = Pin<Box<dyn Future<Output = Result<Option<Response>, S::Error>> + Send>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), S::Error>> {
        self.inner.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        let (method, id, mut params) = request.into_parts();
        match &*method {
            "shutdown" => {
                self.lifetime.shut_down();
                params = None;
            }
            "initialize" => {
                let process = params.as_ref().and_then(|params| params["processId"].as_u64());
                process.into_iter().for_each(|id| self.lifetime.end_with_process(id));
            }
            "initialized" => params = Some(Value::Object(Default::default())),
            // tower-lsp would never answer a request in the `$/` namespace.
            _ if method.starts_with("$/") && id.is_some() => {
                let given = params.filter(|_| method == MALFORMED);
                let error = given.and_then(|error| serde_json::from_value(error).ok());
                let error = error.unwrap_or_else(Error::method_not_found);
                return Box::pin(ready(Ok(id.map(|id| Response::from_error(id, error)))));
            }
            _ => {}
        }
        params.iter_mut().for_each(|params| tolerance::mend(&method, params));
        let is_initialize = method == "initialize";
        let mut request = Request::build(method);
        if let Some(id) = id.clone() {
            request = request.id(id);
        }
        if let Some(params) = params {
            request = request.params(params);
        }
        let mut answer = Box::pin(self.inner.call(request.finish()));
        let mut guarded =
            move |context: &mut Context<'_>| match catch_unwind(AssertUnwindSafe(|| {
                answer.as_mut().poll(context)
            })) {
                Ok(Poll::Ready(Ok(Some(response)))) if is_initialize => {
                    Poll::Ready(Ok(Some(with_type_hierarchy(response))))
                }
                Ok(poll) => poll,
                Err(panic) => {
                    let error = internal_error(&*panic);
                    Poll::Ready(Ok(id.clone().map(|id| Response::from_error(id, error))))
                }
            };
        // At once, or tower-lsp would refuse what a client sends right behind `initialize`.
        match guarded(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(outcome) => Box::pin(ready(outcome)),
            Poll::Pending => Box::pin(poll_fn(guarded)),
        }
    }
}

/// lsp-types has no field for this capability.
fn with_type_hierarchy(response: Response) -> Response {
    let (id, mut result) = response.into_parts();
    if let Ok(result) = &mut result {
        result["capabilities"]["typeHierarchyProvider"] = true.into();
    }
    Response::from_parts(id, result)
}

#[cfg(test)]
mod tests {
    use std::convert::Infallible;

    use tower_lsp::jsonrpc::ErrorCode;

    use super::*;

    struct Panicking;

    impl Service<Request> for Panicking {
        type Response = Option<Response>;
        type Error = Infallible;
        type Future = Pin<Box<dyn Future<Output = Result<Option<Response>, Infallible>> + Send>>;

        fn poll_ready(&mut self, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
            Poll::Ready(Ok(()))
        }

        fn call(&mut self, _: Request) -> Self::Future {
            Box::pin(async { panic!("out of cheese") })
        }
    }

    #[test]
    fn a_panic_becomes_an_error_response() {
        let mut service = Mended { inner: Panicking, lifetime: Lifetime::default() };
        let mut answer = service.call(Request::build("textDocument/hover").id(7).finish());
        let poll = answer.as_mut().poll(&mut Context::from_waker(Waker::noop()));
        let Poll::Ready(Ok(Some(response))) = poll else { panic!("no response") };
        let error = response.error().unwrap();
        assert_eq!((response.id(), error.code), (&7.into(), ErrorCode::InternalError));
        assert!(error.message.contains("out of cheese"));
    }
}
