//! `deltahat doctor`.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use deltahat_jupyter::{kernelspec, rust};
use deltahat_notes::export::find_browser;
use serde_json::Value as Json;

enum Finding {
    Good(String),
    /// Something optional is absent; with the remedy.
    Lacking(String),
    /// Notebooks will not run; with the remedy.
    Broken(String),
}

use Finding::{Broken, Good, Lacking};

pub fn examine() -> ExitCode {
    let program = std::env::current_exe().unwrap_or_default();
    let jupyter = front_end(&program);
    let directories = data_directories(&program, jupyter.as_deref());
    let findings = [
        (
            "Program",
            Good(format!(
                "deltahat {} at {}",
                env!("CARGO_PKG_VERSION"),
                program.display()
            )),
        ),
        ("Kernel", kernel(&program, &directories)),
        (
            "Jupyter",
            found(
                jupyter,
                "none on the path; run `pip install jupyterlab`, or use VS Code",
            ),
        ),
        (
            "Highlighting",
            found(
                first(&directories, kernelspec::EXTENSION),
                "not installed; run `deltahat install`",
            ),
        ),
        (
            "PDF export",
            find_browser().map_or_else(
                |error| Lacking(error.message),
                |path| Good(path.display().to_string()),
            ),
        ),
        ("Rust cells", rust_cells()),
    ];
    for (subject, finding) in &findings {
        let (mark, text) = match finding {
            Good(text) => ("ok", text),
            Lacking(text) => ("note", text),
            Broken(text) => ("FAIL", text),
        };
        // Further lines stand under the first.
        let text = text.replace('\n', &format!("\n{:19}", ""));
        println!("{mark:<5}{subject:<14}{text}");
    }
    if findings
        .iter()
        .any(|(_, finding)| matches!(finding, Broken(_)))
    {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    }
}

fn found(path: Option<PathBuf>, remedy: &str) -> Finding {
    path.map_or_else(
        || Lacking(remedy.to_owned()),
        |path| Good(path.display().to_string()),
    )
}

fn first(directories: &[PathBuf], part: &str) -> Option<PathBuf> {
    directories
        .iter()
        .map(|directory| directory.join(part))
        .find(|path| path.exists())
}

fn json_from(program: &Path, arguments: &[&str]) -> Option<Json> {
    serde_json::from_slice(
        &Command::new(program)
            .args(arguments)
            .stdin(Stdio::null())
            .output()
            .ok()?
            .stdout,
    )
    .ok()
}

/// In this program's environment, on the path, or where install.sh puts its own.
fn front_end(program: &Path) -> Option<PathBuf> {
    let private =
        kernelspec::xdg_data_home().map(|data| data.join("deltahat/venv/bin/jupyter-lab"));
    let places = |name| [Some(program.with_file_name(name)), which::which(name).ok()];
    let places = places("jupyter-lab")
        .into_iter()
        .chain([private])
        .chain(places("jupyter-notebook"));
    places.flatten().find(|place| place.is_file())
}

/// Where Jupyter looks, in order: by its own account if it can be asked.
fn data_directories(program: &Path, jupyter: Option<&Path>) -> Vec<PathBuf> {
    let paths = jupyter
        .and_then(|jupyter| json_from(&jupyter.with_file_name("jupyter"), &["--paths", "--json"]));
    if let Some(Json::Array(data)) = paths.as_ref().map(|paths| &paths["data"]) {
        return data
            .iter()
            .filter_map(Json::as_str)
            .map(PathBuf::from)
            .collect();
    }
    let chosen = std::env::var_os("JUPYTER_PATH").unwrap_or_default();
    let prefixes = program
        .ancestors()
        .nth(2)
        .into_iter()
        .chain(["/usr/local", "/usr"].map(Path::new));
    let shared = prefixes.map(kernelspec::prefix_directory);
    std::env::split_paths(&chosen)
        .chain(kernelspec::user_directory())
        .chain(shared)
        .collect()
}

fn kernel(program: &Path, directories: &[PathBuf]) -> Finding {
    let Some(folder) = first(directories, kernelspec::KERNEL) else {
        return Broken("not registered with Jupyter; run `deltahat install`".to_owned());
    };
    let place = folder.to_string_lossy();
    let data = folder.ancestors().nth(2).unwrap_or(&folder);
    let remedy = match data.ancestors().nth(2) {
        Some(prefix) if kernelspec::user_directory().is_ok_and(|user| user != data) => {
            format!("run `deltahat install --prefix {}`", prefix.display())
        }
        _ => "run `deltahat install`".to_owned(),
    };
    let spec = std::fs::read(folder.join("kernel.json"))
        .ok()
        .and_then(|text| serde_json::from_slice(&text).ok());
    let Some(command) = spec
        .as_ref()
        .and_then(|spec: &Json| spec["argv"][0].as_str())
    else {
        return Broken(format!("{place} has no valid kernel.json; {remedy}"));
    };
    match which::which(command.replace("{resource_dir}", &place))
        .ok()
        .and_then(|path| path.canonicalize().ok())
    {
        None => Broken(format!("{place} starts {command}, which is gone; {remedy}")),
        Some(started) if program.canonicalize().is_ok_and(|this| this == started) => {
            Good(place.into_owned())
        }
        Some(started) => Lacking(format!(
            "{place} starts another copy, {}; for this one, {remedy}",
            started.display()
        )),
    }
}

fn rust_cells() -> Finding {
    let Some(companion) = rust::find() else {
        return Lacking(format!("not installed; {}", rust::HOW_TO_INSTALL));
    };
    let report = json_from(&companion, &["check"]).unwrap_or_default();
    if report["version"] != env!("CARGO_PKG_VERSION") {
        return Lacking(format!(
            "{} is of another version; {}",
            companion.display(),
            rust::HOW_TO_INSTALL
        ));
    }
    if std::io::stderr().is_terminal() {
        eprintln!("Trying a Rust cell; the first time, that takes a minute or two.");
    }
    if let Err(error) = rust::try_a_cell() {
        // An older companion's only advice is to run this command.
        let hint = error.hint.filter(|hint| !hint.contains("deltahat doctor"));
        let hint = hint.as_deref().unwrap_or(rust::HOW_TO_INSTALL);
        let cause = error.message.trim_end();
        return Lacking(format!("a trial cell failed: {cause}\nhint: {hint}"));
    }
    match report["problem"].as_str() {
        Some(problem) => Lacking(problem.to_owned()),
        None => Good(companion.display().to_string()),
    }
}
