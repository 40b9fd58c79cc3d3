//! How a running cell and the companion talk. Both crates compile this file.

/// Ends the current line of stdout and of stderr before each call, and is not shown.
pub const FLUSH: &str = "\u{1e}deltahat";

/// Texts on one line with no colon, which is what evcxr's input requests can carry.
pub fn pack<S: AsRef<str>>(fields: &[S]) -> String {
    let escape = |text: &str| {
        text.replace('%', "%p")
            .replace(':', "%c")
            .replace(';', "%s")
            .replace('\n', "%n")
            .replace('\r', "%r")
            + ";"
    };
    fields.iter().map(|field| escape(field.as_ref())).collect()
}

pub fn unpack(line: &str) -> Vec<String> {
    let unescape = |text: &str| {
        text.replace("%r", "\r")
            .replace("%n", "\n")
            .replace("%s", ";")
            .replace("%c", ":")
            .replace("%p", "%")
    };
    line.split_terminator(';').map(unescape).collect()
}
