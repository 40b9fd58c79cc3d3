//! The output area of one cell, with a line of progress under it while the cell is quiet.

use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use deltahat_core::Monitor;
use serde_json::{Value as Json, json};
use tokio::task::JoinHandle;
use uuid::Uuid;

use super::cell::INTERRUPT_POLL;
use super::iopub::Iopub;
use super::lock;
use super::wire::{Message, Origin};

const QUIET_BEFORE_PROGRESS: Duration = Duration::from_secs(1);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(250);
const INTERRUPT_GRACE: Duration = Duration::from_millis(40);
const MOST_REPLAY_BYTES: usize = 2 << 20;

pub struct Outputs {
    area: Arc<Mutex<Area>>,
    ticker: JoinHandle<()>,
    watcher: Option<JoinHandle<()>>,
}

struct Area {
    iopub: Arc<Iopub>,
    origin: Origin,
    silent: bool,
    is_on_page: bool,
    /// `None` while the cell waits for its user, and after its end.
    quiet_since: Option<Instant>,
    /// What the work is waiting for, when that is not a count.
    activity: Option<String>,
    /// The display id of the line of progress, while there is one.
    progress: Option<String>,
    /// The protocol cannot delete one output. To leave no trace of the progress in a saved
    /// notebook, the area is cleared and these are sent again. `None` once that is not possible.
    replay: Option<Vec<(&'static str, Json)>>,
    bytes: usize,
    ended: bool,
    cut_short: Option<Instant>,
}

impl Outputs {
    pub fn new(iopub: Arc<Iopub>, request: &Message, monitor: Arc<Monitor>) -> Self {
        let started = Instant::now();
        let quiet_since = Some(started);
        let replay = Some(Vec::new());
        let area = Area {
            iopub,
            origin: request.origin.clone(),
            silent: request.flag("silent", false),
            is_on_page: request.is_from_page,
            quiet_since,
            activity: None,
            progress: None,
            replay,
            bytes: 0,
            ended: false,
            cut_short: None,
        };
        let area = Arc::new(Mutex::new(area));
        let watched = area.clone();
        let ticker = tokio::spawn(async move {
            loop {
                tokio::time::sleep(PROGRESS_INTERVAL).await;
                lock(&watched).show_progress(started.elapsed(), monitor.progress());
            }
        });
        Self {
            area,
            ticker,
            watcher: None,
        }
    }

    pub fn send(&self, kind: &'static str, content: Json) {
        let mut area = lock(&self.area);
        area.hide_progress();
        area.quiet_since = Some(Instant::now());
        area.bytes += area.publish(kind, &content);
        if area.bytes > MOST_REPLAY_BYTES {
            area.replay = None;
        }
        if let Some(replay) = &mut area.replay {
            replay.push((kind, content));
        }
    }

    /// Freeing a huge construction can take longer than anyone should wait after an interrupt.
    /// If the cell is that slow to end, this shows `error`, closes the area and calls `conclude`.
    pub fn cut_short_on_interrupt(
        &mut self,
        monitor: Arc<Monitor>,
        error: Json,
        conclude: impl FnOnce() + Send + 'static,
    ) {
        let area = self.area.clone();
        self.watcher = Some(tokio::spawn(async move {
            while !monitor.is_interrupted() {
                tokio::time::sleep(INTERRUPT_POLL).await;
            }
            tokio::time::sleep(INTERRUPT_GRACE).await;
            let mut area = lock(&area);
            if !area.ended {
                area.hide_progress();
                area.publish("error", &error);
                area.silent = true;
                area.cut_short = Some(Instant::now());
                conclude();
            }
        }));
    }

    /// Notes that the cell has ended, and tells when it was cut short, if it was.
    pub fn end(&self) -> Option<Instant> {
        let mut area = lock(&self.area);
        area.ended = true;
        area.cut_short
    }

    /// Says what takes the time, in place of the monitor's count.
    pub fn describe(&self, activity: Option<String>) {
        lock(&self.area).activity = activity;
    }

    /// Shows no progress during `wait`. The front end echoes the prompt, which cannot be replayed.
    pub fn while_prompting<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.pause();
        lock(&self.area).replay = None;
        let answer = wait();
        lock(&self.area).quiet_since = Some(Instant::now());
        answer
    }

    fn pause(&self) {
        let mut area = lock(&self.area);
        area.hide_progress();
        area.quiet_since = None;
    }
}

impl Drop for Outputs {
    fn drop(&mut self) {
        self.pause();
        self.end();
        self.ticker.abort();
        if let Some(watcher) = &self.watcher {
            watcher.abort();
        }
    }
}

impl Area {
    fn publish(&self, kind: &str, content: &Json) -> usize {
        if self.silent {
            0
        } else {
            self.iopub.publish(Some(&self.origin), kind, content)
        }
    }

    fn display(&self, kind: &str, id: &str, data: Json) {
        self.publish(
            kind,
            &json!({ "data": data, "metadata": {}, "transient": { "display_id": id } }),
        );
    }

    fn show_progress(&mut self, elapsed: Duration, count: Option<(usize, &str)>) {
        if self
            .quiet_since
            .is_none_or(|since| since.elapsed() < QUIET_BEFORE_PROGRESS)
        {
            return;
        }
        // A terminal cannot clear what it has printed, so a replay would show it twice.
        let would_replay = self.replay.as_ref().is_some_and(|sent| !sent.is_empty());
        if would_replay && !self.is_on_page {
            return;
        }
        let counted = || {
            count
                .filter(|(count, _)| *count > 1)
                .map(|(count, unit)| format!("{count} {unit}"))
        };
        let detail = self
            .activity
            .clone()
            .or_else(counted)
            .map(|detail| format!(": {detail}"))
            .unwrap_or_default();
        let line = format!("Working for {} s{detail}", elapsed.as_secs());
        let kind = if self.progress.is_some() {
            "update_display_data"
        } else {
            "display_data"
        };
        let id = self
            .progress
            .get_or_insert_with(|| Uuid::new_v4().to_string())
            .clone();
        self.display(kind, &id, json!({ "text/plain": line }));
    }

    fn hide_progress(&mut self) {
        let Some(id) = self.progress.take() else {
            return;
        };
        let Some(replay) = &self.replay else {
            return self.display("update_display_data", &id, json!({ "text/plain": "" }));
        };
        self.publish("clear_output", &json!({ "wait": !replay.is_empty() }));
        for (kind, content) in replay {
            self.publish(kind, content);
        }
    }
}
