//! The HTML page printed by the user's own browser.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use deltahat_core::{Budget, Error, Result};
use tempfile::TempDir;

use super::page::{END, Page, PageNumbers};
use super::pdf_file::PdfFile;
use crate::child;

/// The environment variable that names the browser.
pub const SETTING: &str = "DELTAHAT_BROWSER";
/// Two seconds, in the polls of [`child::wait_for`].
const POLLS_TO_LEAVE: usize = 400;
/// A longer handout is not printed again to save its last page.
const MOST_PAGES_TIGHTENED: usize = 12;
/// The height of A4, and of the text on it, in points.
const PAPER_HEIGHT: f64 = 842.0;
const TEXT_HEIGHT: f64 = 737.0;
/// What a browser complains of on a computer with no desktop, even when all goes well.
const NOISE: [&str; 6] = ["dbus", "gpu", "vaapi", "gcm", "cpufreq", "crashpad"];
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

pub fn print(mut page: Page, output: &Path, budget: &Budget) -> Result<Vec<u8>> {
    let browser = find_browser()?;
    let cannot = |error: std::io::Error| Error::new(format!("cannot print: {error}"));
    let folder = working_folder(output).map_err(cannot)?;
    // The browser locks its profile with a symbolic link, which a USB stick cannot hold.
    let has_links = std::os::unix::fs::symlink("page.html", folder.path().join("link")).is_ok();
    let profile = if has_links {
        tempfile::tempdir_in(&folder)
    } else {
        tempfile::tempdir().or_else(|_| tempfile::tempdir_in("/tmp"))
    };
    let profile = profile.map_err(cannot)?;
    let print = |page: &Page, numbers: &PageNumbers| {
        print_once(
            &browser,
            &page.html(numbers),
            folder.path(),
            profile.path(),
            budget,
        )
    };
    let mut pdf = print(&page, &PageNumbers::new())?;
    if page.may_be_tightened()
        && let Some(pages) = pages_if_one_is_spare(&pdf)
    {
        page.is_tight = true;
        let tight = print(&page, &PageNumbers::new())?;
        page.is_tight = PdfFile::read(&tight).is_some_and(|file| file.page_count() < pages);
        if page.is_tight {
            pdf = tight;
        }
    }
    let entries = page.anchors();
    let Some(file) = PdfFile::read(&pdf).filter(|_| !entries.is_empty()) else {
        return Ok(pdf);
    };
    if let Some(numbered) = file.with_page_numbers(&entries) {
        return Ok(numbered);
    }
    let anchors = file.anchors.iter();
    print(
        &page,
        &anchors
            .map(|(name, at)| (name.to_string(), at.page))
            .collect(),
    )
}

/// A browser installed as a snap can see neither the system's temporary folder nor hidden ones.
fn working_folder(output: &Path) -> std::io::Result<TempDir> {
    let beside = || {
        let folder = Path::new(".").join(output.parent()?).canonicalize().ok()?;
        tempfile::Builder::new()
            .prefix("deltahat-print-")
            .tempdir_in(folder)
            .ok()
    };
    beside().map_or_else(tempfile::tempdir, Ok)
}

/// The number of pages, if the last has so little on it that closer type may save it.
fn pages_if_one_is_spare(pdf: &[u8]) -> Option<usize> {
    let end = *PdfFile::read(pdf)?.anchors.get(END)?;
    let filled = (PAPER_HEIGHT - end.height) / TEXT_HEIGHT;
    ((2..=MOST_PAGES_TIGHTENED).contains(&end.page) && filled < 0.45).then_some(end.page)
}

fn print_once(
    browser: &Path,
    html: &str,
    folder: &Path,
    profile: &Path,
    budget: &Budget,
) -> Result<Vec<u8>> {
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
        command.arg(format!("--user-data-dir={}", profile.display()));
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
        let log = fs::read(&log).unwrap_or_default();
        failure(&cause(&String::from_utf8_lossy(&log)))
    })
}

/// The line of the browser's log that tells why it failed. What follows that is only its echo.
fn cause(log: &str) -> &str {
    // Chromium's own lines start with `[process:thread:time:LEVEL:source file]`.
    let lines = log.lines().map(|line| match line.split_once("] ") {
        Some((origin, message)) if line.starts_with('[') => (origin, message.trim()),
        _ => ("", line.trim()),
    });
    let is_telling = |(origin, message): &(&str, &str)| {
        !message.is_empty() && !NOISE.iter().any(|source| origin.contains(source))
    };
    let lines: Vec<_> = lines.filter(is_telling).collect();
    let first = |level: &str| lines.iter().find(|(origin, _)| origin.contains(level));
    let plain = || lines.iter().rfind(|(origin, _)| origin.is_empty());
    let found = first(":FATAL:").or_else(|| first(":ERROR:")).or_else(plain);
    found.map_or("it wrote no file", |(_, message)| {
        message.trim_end_matches('.')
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
