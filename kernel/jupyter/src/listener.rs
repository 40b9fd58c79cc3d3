//! Accepting clients, over tcp or ipc.

use std::time::Duration;

use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, UnixListener};

use super::connection::Address;

/// Accepting fails when the process is out of file descriptors; that passes.
const RETRY: Duration = Duration::from_millis(100);

pub trait Stream: AsyncRead + AsyncWrite + Send + Unpin {}

impl<S: AsyncRead + AsyncWrite + Send + Unpin> Stream for S {}

pub enum Listener {
    Tcp(TcpListener),
    Ipc(UnixListener),
}

impl Listener {
    pub async fn bind(address: &Address) -> Result<Self, String> {
        address.clear();
        let bound = match address {
            Address::Tcp(host, port) => TcpListener::bind((host.as_str(), *port))
                .await
                .map(Self::Tcp),
            Address::Ipc(path) => UnixListener::bind(path).map(Self::Ipc),
        };
        bound.map_err(|error| format!("cannot listen on {address}: {error}"))
    }

    pub async fn accept(&self) -> Box<dyn Stream> {
        loop {
            match self {
                Self::Tcp(listener) => {
                    if let Ok((client, _)) = listener.accept().await {
                        let _ = client.set_nodelay(true);
                        return Box::new(client);
                    }
                }
                Self::Ipc(listener) => {
                    if let Ok((client, _)) = listener.accept().await {
                        return Box::new(client);
                    }
                }
            }
            tokio::time::sleep(RETRY).await;
        }
    }
}
