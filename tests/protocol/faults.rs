//! A bug in the analysis of one file costs that file's diagnostics and nothing more.

use serde_json::json;

use super::client::Client;
use super::fixtures::{BASE, USER};
use super::wire::Wire;
use crate::support::Workspace;

#[test]
fn a_panic_becomes_a_diagnostic_and_the_server_goes_on() {
    for stage in ["parse", "check"] {
        let workspace = Workspace::new(&[
            ("base.exp", BASE),
            ("user.exp", USER),
            ("bad.exp", "SCHEMA bad; END_SCHEMA;"),
        ]);
        let wire = Wire::with(&[("EXPRESS_LSP_PANIC", &format!("{stage}:bad.exp"))]);
        let mut client = Client::over(wire, workspace.root(), json!({}));
        client.await_findings(&["bad.exp: internal-error"]);
        client.open("bad.exp");
        client.replace("bad.exp", "bad;", "bad; USE FROM base;");
        client.open("user.exp");
        client.replace("user.exp", "END_ENTITY", "  other : missing;\nEND_ENTITY");
        client.await_findings(&["bad.exp: internal-error", "user.exp: unresolved-name"]);
        let found = client.at("definition", "user.exp", "$0thing");
        assert_eq!(client.places(&found), ["base.exp:2 thing"]);
    }
}
