//! The files of the crate can be read in order: none depends on itself through others.
//!
//! A file depends on another if a path in it that starts with `crate::` or `super::` names an
//! item defined there. Re-exports are followed to the definition.

#![allow(
    clippy::disallowed_methods,
    reason = "this test reads the source files"
)]

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs;
use std::path::Path;

/// A path from the root of the crate, as in `["finite", "dfa", "Dfa"]`.
type ItemPath = Vec<String>;

/// The paths that each module with a file of its own mentions.
type Mentions = BTreeMap<ItemPath, Vec<ItemPath>>;

/// The modules that each module depends on.
type Graph = BTreeMap<ItemPath, BTreeSet<ItemPath>>;

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The names and punctuation marks of a file, without its comments and unit tests.
fn tokens(source: &str) -> Vec<&str> {
    let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let mut tokens = Vec::new();
    for line in code.lines() {
        let mut rest = line.trim();
        while !rest.is_empty() && !rest.starts_with("//") {
            let length = match rest.find(|character| !is_in_name(character)) {
                Some(0) if rest.starts_with("::") => 2,
                Some(0) => rest.chars().next().unwrap().len_utf8(),
                Some(end) => end,
                None => rest.len(),
            };
            tokens.push(&rest[..length]);
            rest = rest[length..].trim_start();
        }
    }
    tokens
}

/// Reads the paths at the start of `tokens`, as in `a::{b, c::d}`, and returns what is left.
fn read_paths<'a>(
    mut tokens: &'a [&'a str],
    mut path: ItemPath,
    found: &mut Vec<ItemPath>,
) -> &'a [&'a str] {
    if tokens[0] == "{" {
        while tokens[0] != "}" && tokens[1] != "}" {
            tokens = read_paths(&tokens[1..], path.clone(), found);
        }
        return if tokens[0] == "}" {
            &tokens[1..]
        } else {
            &tokens[2..]
        };
    }
    match tokens[0] {
        "crate" => path.clear(),
        "super" => path.truncate(path.len() - 1),
        "self" => {}
        name => path.push(name.to_string()),
    }
    if tokens[1] == "::" {
        return read_paths(&tokens[2..], path, found);
    }
    found.push(path);
    if tokens[1] == "as" {
        &tokens[3..]
    } else {
        &tokens[1..]
    }
}

fn read_module(file: &Path, module: &ItemPath) -> Vec<ItemPath> {
    let source = fs::read_to_string(file).unwrap();
    let tokens = tokens(&source);
    let mut found = Vec::new();
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        rest = match rest {
            // `pub(in crate::a)` says who may see an item, and imports nothing.
            ["(", "in", _, tail @ ..] => tail,
            ["use", tail @ ..] => read_paths(tail, module.clone(), &mut found),
            ["crate" | "super", "::", ..] => read_paths(rest, module.clone(), &mut found),
            _ => &rest[1..],
        };
    }
    found
}

fn read_folder(folder: &Path, parent: &ItemPath, mentions: &mut Mentions) {
    for entry in fs::read_dir(folder).unwrap() {
        let file = entry.unwrap().path();
        let name = file.file_stem().unwrap().to_str().unwrap();
        let mut module = parent.clone();
        if name != "mod" && name != "lib" {
            module.push(name.to_string());
        }
        if file.is_dir() {
            read_folder(&file, &module, mentions);
        } else if file.extension().is_some_and(|extension| extension == "rs") {
            let paths = read_module(&file, &module);
            mentions.insert(module, paths);
        }
    }
}

/// The module whose file defines the item at `path`.
fn definition(path: &[String], mentions: &Mentions) -> ItemPath {
    let mut length = path.len();
    while !mentions.contains_key(&path[..length]) {
        length -= 1;
    }
    let module = &path[..length];
    let Some(name) = path.get(length) else {
        return module.to_vec();
    };
    let is_import = |other: &&ItemPath| other.last() == Some(name) && other[..] != path[..=length];
    if let Some(imported) = mentions[module].iter().find(is_import) {
        return definition(imported, mentions);
    }
    // `use child::*` passes on whatever the child re-exports.
    for glob in &mentions[module] {
        if let [child @ .., star] = &glob[..]
            && star == "*"
            && let Some(inner) = mentions.get(child)
            && let Some(imported) = inner.iter().find(is_import)
        {
            return definition(imported, mentions);
        }
    }
    module.to_vec()
}

fn dependencies(folder: &str) -> Graph {
    let mut mentions = Mentions::new();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    read_folder(&root, &ItemPath::new(), &mut mentions);
    let mut graph = Graph::new();
    for (module, paths) in &mentions {
        let used = paths.iter().map(|path| definition(path, &mentions));
        graph.insert(
            module.clone(),
            used.filter(|other| other != module).collect(),
        );
    }
    graph
}

/// A shortest cycle through `start`, by breadth-first search.
fn cycle_through<'a>(start: &'a ItemPath, graph: &'a Graph) -> Option<Vec<&'a ItemPath>> {
    let mut seen = BTreeSet::new();
    let mut routes = VecDeque::from([vec![start]]);
    while let Some(route) = routes.pop_front() {
        for next in &graph[*route.last().unwrap()] {
            let mut longer = route.clone();
            longer.push(next);
            if next == start {
                return Some(longer);
            }
            if seen.insert(next) {
                routes.push_back(longer);
            }
        }
    }
    None
}

fn module(path: &str) -> ItemPath {
    path.split("::").map(String::from).collect()
}

#[test]
fn no_file_depends_on_itself_through_others() {
    let mut cycles = Vec::new();
    for folder in ["src", "design/src", "proof/src"] {
        let graph = dependencies(folder);
        for module in graph.keys() {
            if let Some(cycle) = cycle_through(module, &graph) {
                let names: Vec<String> = cycle.iter().map(|module| module.join("::")).collect();
                cycles.push(format!("{folder}: {}", names.join(" → ")));
            }
        }
    }
    assert!(cycles.is_empty(), "import cycles:\n{}", cycles.join("\n"));
}

#[test]
fn a_re_export_leads_to_the_file_with_the_definition() {
    let used = &dependencies("src")[&module("regex::thompson")];
    assert!(used.contains(&module("finite::nfa")));
    assert!(!used.contains(&module("finite")));
}

#[test]
fn a_cycle_through_a_third_file_is_found() {
    let mut graph = Graph::new();
    for (from, to) in [("a", "b"), ("b", "c"), ("c", "a"), ("d", "a")] {
        graph.insert(module(from), BTreeSet::from([module(to)]));
    }
    assert_eq!(cycle_through(&module("a"), &graph).unwrap().len(), 4);
    assert_eq!(cycle_through(&module("d"), &graph), None);
}
