//! The HTML page printed by the user's own browser.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use deltahat_core::{Budget, Error, Result};

use super::page::{Page, PageNumbers};
use crate::child;

/// The environment variable that names the browser.
pub const SETTING: &str = "DELTAHAT_BROWSER";
/// Two seconds, in the polls of [`child::wait_for`].
const POLLS_TO_LEAVE: usize = 400;
const PROGRAMS: [&str; 8] = [
    "google-chrome",
    "google-chrome-stable",
    "chromium",
    "chromium-browser",
    "chrome",
    "microsoft-edge",
    "microsoft-edge-stable",
    "msedge",
];
const USUAL_PLACES: [&str; 6] = [
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    "/opt/google/chrome/chrome",
    "/opt/microsoft/msedge/msedge",
    "/snap/bin/chromium",
];

pub fn find_browser() -> Result<PathBuf> {
    if let Some(chosen) = std::env::var_os(SETTING).filter(|chosen| !chosen.is_empty()) {
        return which::which(&chosen).map_err(|_| {
            Error::new(format!(
                "no browser was found at {}, which {SETTING} names",
                chosen.display()
            ))
        });
    }
    let in_home = |place: &&str| Some(std::env::home_dir()?.join(place.strip_prefix('/')?));
    let places = USUAL_PLACES
        .iter()
        .map(PathBuf::from)
        .chain(USUAL_PLACES[..3].iter().filter_map(in_home));
    let found = PROGRAMS
        .iter()
        .map(PathBuf::from)
        .chain(places)
        .find_map(|program| which::which(program).ok());
    found.ok_or_else(|| Error::new("no browser was found: PDF needs Chrome, Chromium or Edge"))
}

/// Prints twice if there is a table of contents, since only printing tells on which page each entry
/// falls.
pub fn print(page: &Page, output: &Path, budget: &Budget) -> Result<Vec<u8>> {
    let browser = find_browser()?;
    // A browser installed as a snap can see neither the system's temporary folder nor hidden ones.
    let beside = output
        .parent()
        .and_then(|folder| Path::new(".").join(folder).canonicalize().ok());
    let beside = beside.and_then(|folder| {
        tempfile::Builder::new()
            .prefix("deltahat-print-")
            .tempdir_in(folder)
            .ok()
    });
    let folder = beside
        .map_or_else(tempfile::tempdir, Ok)
        .map_err(|error| Error::new(format!("cannot print: {error}")))?;
    let draft = print_once(
        &browser,
        &page.html(&PageNumbers::new()),
        folder.path(),
        budget,
    )?;
    match page_numbers(&draft).filter(|_| page.has_contents()) {
        Some(pages) => print_once(&browser, &page.html(&pages), folder.path(), budget),
        None => Ok(draft),
    }
}

fn print_once(browser: &Path, html: &str, folder: &Path, budget: &Budget) -> Result<Vec<u8>> {
    let failure = |cause: &dyn std::fmt::Display| {
        Error::new(format!(
            "the browser {} could not print: {cause}",
            browser.display()
        ))
    };
    let page = folder.join("page.html");
    let pdf = folder.join("page.pdf");
    let log = folder.join("log");
    let start = || {
        fs::write(&page, html)?;
        fs::write(&pdf, "")?;
        let mut command = Command::new(browser);
        command.args([
            "--headless",
            "--disable-gpu",
            "--no-first-run",
            "--disable-extensions",
            "--use-mock-keychain",
        ]);
        command.args([
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ]);
        command.args(["--no-pdf-header-footer", "--generate-pdf-document-outline"]);
        // SAFETY: `geteuid` has no preconditions. Chromium refuses to start as root with its
        // sandbox on.
        if unsafe { libc::geteuid() } == 0 {
            command.arg("--no-sandbox");
        }
        command.arg(format!(
            "--user-data-dir={}",
            folder.join("profile").display()
        ));
        command
            .arg(format!("--print-to-pdf={}", pdf.display()))
            .arg(file_url(&page));
        command
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(fs::File::create(&log)?)
            .spawn()
    };
    let mut process = start().map_err(|error| failure(&error))?;
    let finished = || {
        fs::read(&pdf).ok().filter(|bytes| {
            bytes.starts_with(b"%PDF") && bytes.trim_ascii_end().ends_with(b"%%EOF")
        })
    };
    // Some versions linger after they have printed, so they are given two seconds to leave.
    let mut polls = 0_usize;
    let mut was_finished = false;
    child::wait_for(&mut process, budget, || {
        polls += 1;
        if !polls.is_multiple_of(POLLS_TO_LEAVE) {
            return false;
        }
        let lingers = was_finished;
        was_finished = finished().is_some();
        lingers
    })?;
    finished().ok_or_else(|| {
        failure(
            &fs::read_to_string(&log)
                .unwrap_or_default()
                .lines()
                .last()
                .unwrap_or("it wrote no file"),
        )
    })
}

fn file_url(path: &Path) -> String {
    let byte = |&byte: &u8| match byte {
        b'/' | b'-' | b'.' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    format!(
        "file://{}",
        path.as_os_str()
            .as_encoded_bytes()
            .iter()
            .map(byte)
            .collect::<String>()
    )
}

/// Reads the named destinations of a PDF as Chromium writes it, with its dictionaries uncompressed.
fn page_numbers(pdf: &[u8]) -> Option<PageNumbers> {
    let text = String::from_utf8_lossy(pdf);
    let object = |chunk| {
        let (number, body) = str::split_once(chunk, " 0 obj")?;
        Some((number.trim(), body))
    };
    let objects: BTreeMap<&str, &str> = text.split("endobj").filter_map(object).collect();
    let referred = |body: &str, key: &str| {
        objects
            .get(body.split_once(key)?.1.split_whitespace().next()?)
            .copied()
    };
    let catalog = objects
        .values()
        .find(|body| body.contains("/Type /Catalog"))?;
    let mut pages = Vec::new();
    let mut pending = vec![catalog.split_once("/Pages ")?.1.split_whitespace().next()?];
    for _ in 0..objects.len() {
        let Some(number) = pending.pop() else { break };
        match objects.get(number)?.split_once("/Kids [") {
            Some((_, kids)) => pending.extend(
                kids.split_once(']')?
                    .0
                    .rsplit('R')
                    .filter_map(|kid| kid.split_whitespace().next()),
            ),
            None => pages.push(number),
        }
    }
    let destination = |entry: &str| {
        let (name, target) = entry.split_once(" [")?;
        let page = pages
            .iter()
            .position(|page| Some(*page) == target.split_whitespace().next())?;
        Some((name.rsplit('/').next()?.to_owned(), page + 1))
    };
    Some(
        referred(catalog, "/Dests ")?
            .split(']')
            .filter_map(destination)
            .collect(),
    )
}
