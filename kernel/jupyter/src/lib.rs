//! The Jupyter kernel. Cells run on the calling thread; the sockets have a thread of their own, so
//! heartbeats and interrupts are answered during any computation.

mod cell;
mod connection;
mod control;
mod editing;
mod history;
mod info;
mod iopub;
pub mod kernelspec;
mod listener;
mod live;
mod outputs;
mod relay;
mod router;
pub mod rust;
mod shell;
mod wire;
mod zmtp;

use std::io::Write;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::Duration;

use connection::Connection;
use control::Control;
use deltahat_lang::Session;
use iopub::Iopub;
use router::Router;
use shell::Shell;
use tokio::signal::unix::{SignalKind, signal};
#[cfg(feature = "fuzzing")]
pub use wire::fuzz_wire;

/// Serves the sockets that `connection_file` names until the kernel is told to stop.
pub fn serve(connection_file: &Path, session: Session) -> Result<(), String> {
    let cannot_start = |error| format!("cannot start the kernel: {error}");
    let connection = Connection::read(connection_file)?;
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .enable_all()
        .build()
        .map_err(cannot_start)?;

    let shell = runtime.block_on(async {
        let iopub = Iopub::bind(&connection.address("iopub")?, connection.codec.clone()).await?;
        let (queue, requests) = mpsc::channel();
        let control = Arc::new(Control::new(
            session.monitor(),
            iopub.clone(),
            queue,
            connection.socket_files(),
        ));
        on_signal(SignalKind::interrupt(), &control, Control::interrupt).map_err(cannot_start)?;
        on_signal(SignalKind::terminate(), &control, Control::stop).map_err(cannot_start)?;

        let arrivals = control.clone();
        let handler = control.clone();
        let (answer_queue, answers) = mpsc::sync_channel(16);
        let shell = Router::bind(&connection, "shell", move |request, _| {
            arrivals.enqueue(request)
        })
        .await?;
        let stdin = Router::bind(&connection, "stdin", move |answer, _| {
            let _ = answer_queue.try_send(answer);
        })
        .await?;
        Router::bind(&connection, "control", move |request, router| {
            handler.handle(&request, router)
        })
        .await?;
        Router::bind_heartbeat(&connection).await?;
        tokio::spawn(control.clone().stop_with_parent());
        let channels = shell::Channels {
            iopub,
            shell,
            requests,
            stdin,
            answers,
        };
        Ok::<_, String>(Shell::new(session, channels, control))
    })?;
    let timers = runtime.enter();
    shell.run();
    drop(timers);
    // The sockets cannot be flushed, so the last replies get a moment to leave.
    std::thread::sleep(Duration::from_millis(20));
    runtime.shutdown_background();
    Ok(())
}

fn on_signal(kind: SignalKind, control: &Arc<Control>, act: fn(&Control)) -> std::io::Result<()> {
    let mut signals = signal(kind)?;
    let control = control.clone();
    tokio::spawn(async move {
        while signals.recv().await.is_some() {
            act(&control);
        }
    });
    Ok(())
}

/// Writes to the server's log. `eprintln!` would panic once the server has closed it.
fn log(line: std::fmt::Arguments) {
    let _ = writeln!(std::io::stderr(), "deltahat: {line}");
}

/// A panic is an error in one cell, and must not poison the rest of the kernel.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
