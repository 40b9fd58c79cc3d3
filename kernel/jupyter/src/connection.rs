//! The connection file, in which a front end says where to listen and how to sign.

use std::fmt;
use std::os::unix::fs::FileTypeExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;

use super::wire::Codec;

pub struct Connection {
    pub codec: Arc<Codec>,
    fields: Fields,
}

/// What is missing gets a default or an error of its own; other fields are ignored.
#[derive(Deserialize)]
#[serde(expecting = "a JSON object")]
struct Fields {
    key: Option<String>,
    signature_scheme: Option<String>,
    transport: Option<String>,
    ip: Option<String>,
    shell_port: Option<i64>,
    iopub_port: Option<i64>,
    stdin_port: Option<i64>,
    control_port: Option<i64>,
    hb_port: Option<i64>,
}

impl Fields {
    fn port(&self, channel: &str) -> Option<u16> {
        let port = match channel {
            "shell" => self.shell_port,
            "iopub" => self.iopub_port,
            "stdin" => self.stdin_port,
            "control" => self.control_port,
            "hb" => self.hb_port,
            _ => None,
        };
        u16::try_from(port?).ok()
    }
}

pub enum Address {
    Tcp(String, u16),
    Ipc(PathBuf),
}

impl Connection {
    pub fn read(path: &Path) -> Result<Self, String> {
        let text = std::fs::read(path)
            .map_err(|error| format!("cannot read {}: {error}", path.display()))?;
        let not_one =
            |reason: String| format!("{} is not a connection file: {reason}", path.display());
        let fields: Fields =
            serde_json::from_slice(&text).map_err(|error| not_one(error.to_string()))?;
        let key = fields
            .key
            .as_deref()
            .ok_or_else(|| not_one("it has no `key`".to_owned()))?;
        let codec = Codec::new(
            fields.signature_scheme.as_deref().unwrap_or("hmac-sha256"),
            key.as_bytes(),
        )?;
        Ok(Self {
            codec: Arc::new(codec),
            fields,
        })
    }

    pub fn address(&self, channel: &str) -> Result<Address, String> {
        let port = self
            .fields
            .port(channel)
            .ok_or_else(|| format!("the connection file has no valid `{channel}_port`"))?;
        let host = self.fields.ip.as_deref().unwrap_or("127.0.0.1");
        match self.fields.transport.as_deref().unwrap_or("tcp") {
            "tcp" if host == "*" => Ok(Address::Tcp("0.0.0.0".to_owned(), port)),
            "tcp" => Ok(Address::Tcp(host.trim_matches(['[', ']']).to_owned(), port)),
            "ipc" => Ok(Address::Ipc(format!("{host}-{port}").into())),
            other => Err(format!(
                "the transport `{other}` is not supported; use tcp or ipc"
            )),
        }
    }

    pub fn socket_files(&self) -> Vec<PathBuf> {
        let file = |channel| match self.address(channel) {
            Ok(Address::Ipc(path)) => Some(path),
            _ => None,
        };
        ["shell", "iopub", "stdin", "control", "hb"]
            .into_iter()
            .filter_map(file)
            .collect()
    }
}

impl Address {
    /// Removes the socket file of a kernel that was killed, which would make binding fail.
    pub fn clear(&self) {
        if let Self::Ipc(path) = self
            && path
                .symlink_metadata()
                .is_ok_and(|file| file.file_type().is_socket())
        {
            let _ = std::fs::remove_file(path);
        }
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tcp(host, port) if host.contains(':') => write!(f, "tcp://[{host}]:{port}"),
            Self::Tcp(host, port) => write!(f, "tcp://{host}:{port}"),
            Self::Ipc(path) => write!(f, "ipc://{}", path.display()),
        }
    }
}
