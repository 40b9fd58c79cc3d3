//! Stands between a client and a router socket, and passes on only whole messages of bounded size.
//!
//! The `zeromq` crate allocates whatever length a frame announces, before any signature is checked,
//! so ten stray bytes would abort the kernel.

use std::io::{Error, Result};
use std::path::Path;

use tokio::io::{AsyncWriteExt, BufReader};
use tokio::net::UnixStream;
use zeromq::{RouterSocket, Socket};

use super::listener::Stream;
use super::zmtp;

/// Connects `client` to `router` for as long as it keeps to the protocol.
pub async fn attach(client: Box<dyn Stream>, router: &mut RouterSocket) -> Result<()> {
    let inner = match connect(router, &std::env::temp_dir()).await {
        Ok(inner) => inner,
        // The path of a socket must be short, and the user's own folder may not be.
        Err(_) => connect(router, Path::new("/tmp")).await?,
    };
    tokio::spawn(relay(client, inner));
    Ok(())
}

/// The crate takes no open stream, so it listens on a private socket for a moment.
async fn connect(router: &mut RouterSocket, parent: &Path) -> Result<UnixStream> {
    let private = std::os::unix::fs::PermissionsExt::from_mode(0o700);
    let folder = tempfile::Builder::new()
        .permissions(private)
        .tempdir_in(parent)?;
    let path = folder.path().join("s");
    let endpoint = router
        .bind(&format!("ipc://{}", path.display()))
        .await
        .map_err(Error::other)?;
    let greeted = async {
        let stream = UnixStream::connect(&path).await?;
        stream.readable().await.map(|()| stream)
    };
    let stream = greeted.await;
    router.unbind(endpoint).await.map_err(Error::other)?;
    stream
}

async fn relay(client: Box<dyn Stream>, inner: UnixStream) {
    let (from_client, mut to_client) = tokio::io::split(client);
    let (mut from_router, mut to_router) = inner.into_split();
    let inward = async {
        let mut from_client = BufReader::new(from_client);
        to_router
            .write_all(&zmtp::read_opening(&mut from_client).await?)
            .await?;
        while let Ok(frames) = zmtp::read_message(&mut from_client).await {
            to_router.write_all(&zmtp::encode(&frames)).await?;
        }
        Result::Ok(())
    };
    tokio::select! {
        _ = inward => {}
        _ = tokio::io::copy(&mut from_router, &mut to_client) => {}
    }
}
