//! Replies that depend on no state.

use serde_json::{Value as Json, json};

use super::wire::PROTOCOL_VERSION;

pub fn kernel_info() -> Json {
    let version = env!("CARGO_PKG_VERSION");
    let banner = format!(
        "deltahat {version}: automata, grammars and Turing machines. help() lists the functions."
    );
    json!({
        "status": "ok",
        "protocol_version": PROTOCOL_VERSION,
        "implementation": "deltahat",
        "implementation_version": version,
        "language_info": {
            "name": "deltahat",
            "version": version,
            "mimetype": "text/x-deltahat",
            "file_extension": ".dh",
            "codemirror_mode": "deltahat",
            "pygments_lexer": "text",
        },
        "banner": banner,
        "debugger": false,
        "supported_features": [],
        "help_links": [],
    })
}

/// The reply to a request that cannot be served.
pub fn refusal(reason: &str) -> Json {
    json!({ "status": "error", "ename": "Error", "evalue": reason, "traceback": [reason] })
}
