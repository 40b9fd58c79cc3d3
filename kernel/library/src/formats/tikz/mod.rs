//! Machines drawn with TikZ and its `automata` library.

mod definitions;
mod geometry;
mod path;
mod picture;
mod scanner;
mod text;

use deltahat_core::{Budget, Error, ErrorKind, Parsed, Result, Span};
use deltahat_lang::Value;
use deltahat_lang::paste::Extent;

use self::definitions::Definitions;
use self::scanner::Scanner;
use super::drawing::Drawing;
use super::table::Request;

const BEGIN: &str = "\\begin{tikzpicture}";
const END: &str = "\\end{tikzpicture}";

pub fn recognises(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    let starts_picture = |line: &str| line.contains(BEGIN) && !line.starts_with("//");
    let is_node = |line: &str| line.starts_with("\\node") && line.contains(';');
    lines.any(|line| starts_picture(line) || is_node(line))
}

/// A paste is a picture with the definitions and wrapping that are copied along with it.
pub fn extent(text: &str) -> Option<Extent> {
    const OPENINGS: [&str; 12] = [
        "% ",
        BEGIN,
        "\\begin{center}",
        "\\begin{figure}",
        "\\begin{document}",
        "\\documentclass",
        "\\usepackage",
        "\\usetikzlibrary",
        "\\tikzs",
        "\\newcommand",
        "\\renewcommand",
        "\\def\\",
    ];
    const CLOSINGS: [&str; 5] = ["\\end{", "\\caption", "\\label", "\\dhend", "%"];
    if !OPENINGS.iter().any(|opening| text.starts_with(opening)) {
        return None;
    }
    let visible = without_comments(text);
    let begin = visible.find(BEGIN)?;
    if !visible.trim_start().starts_with('\\') {
        return None;
    }
    let is_document = text.starts_with("\\documentclass") || text.starts_with("\\begin{document}");
    let last = if is_document { "\\end{document}" } else { END };
    let Some(len) = visible[begin..].find(last) else {
        return Some(Extent::Unclosed);
    };
    let mut end = begin + len + last.len();
    loop {
        let rest = text[end..].trim_start();
        if !CLOSINGS.iter().any(|closing| rest.starts_with(closing)) {
            return Some(Extent::Closed(end));
        }
        end = text.len() - rest.len() + rest.find('\n').unwrap_or(rest.len());
    }
}

/// The text with spaces in place of what LaTeX does not run, so that places stay the same.
fn without_comments(text: &str) -> String {
    const SKIPPED: [(&str, &str); 5] = [
        ("%", "\n"),
        ("\\begin{comment}", "\\end{comment}"),
        ("\\begin{verbatim}", "\\end{verbatim}"),
        ("\\begin{lstlisting}", "\\end{lstlisting}"),
        ("\\begin{minted}", "\\end{minted}"),
    ];
    let mut visible = String::with_capacity(text.len());
    let mut rest = Scanner::new(text);
    while let Some(at) = rest.rest.find(['%', '\\']) {
        visible += rest.take(at);
        match SKIPPED
            .iter()
            .find(|(start, _)| rest.rest.starts_with(start))
        {
            Some((_, end)) => {
                let len = rest
                    .rest
                    .find(end)
                    .map_or(rest.rest.len(), |at| at + end.len());
                let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
                visible.extend(rest.take(len).bytes().map(blank));
            }
            None => visible.extend(["\\", rest.command().unwrap_or_default()]),
        }
    }
    visible + rest.rest
}

pub fn read(text: &str, request: Request) -> Result<Parsed<Value>> {
    let text = without_comments(text);
    let bodies = bodies(&text)?;
    let wanted = request.options.picture;
    if let Some(number) = wanted.filter(|number| !(1..=bodies.len()).contains(number)) {
        let count = bodies.len();
        return Err(
            Error::new(format!("there is no picture {number}")).with_hint(format!(
                "pictures are counted from 1, and the last is {count}"
            )),
        );
    }
    let mut definitions = Definitions::default();
    let mut automata = Vec::new();
    let mut read_up_to = 0;
    for (number, body) in (1..).zip(&bodies) {
        learn(
            &mut definitions,
            &text[read_up_to..body.start],
            request.budget,
        )?;
        read_up_to = body.end;
        if wanted.is_some_and(|wanted| wanted != number) {
            continue;
        }
        let source = &text[body.clone()];
        let drawing = picture::read(source, body.end, definitions.clone(), request.budget);
        if wanted.is_some() || bodies.len() == 1 || is_automaton(&drawing, source) {
            automata.push((number, drawing));
        }
    }
    if automata.len() > 1 {
        let numbers: Vec<String> = automata
            .iter()
            .map(|(number, _)| number.to_string())
            .collect();
        let message = format!("pictures {} all show machines", numbers.join(", "));
        let hint = format!("choose one, as with picture={}", numbers[0]);
        return Err(Error::new(message).with_hint(hint));
    }
    let (_, drawing) = automata.pop().ok_or_else(|| {
        Error::new("no picture shows a machine").with_hint("a state is a \\node[state]")
    })?;
    drawing?.machine(request)
}

/// What stands inside each `tikzpicture`; or all of the text, if it is the inside of one.
fn bodies(text: &str) -> Result<Vec<Span>> {
    let mut bodies: Vec<Span> = Vec::new();
    for (begin, _) in text.match_indices(BEGIN) {
        let start = begin + BEGIN.len();
        let is_nested = bodies.last().is_some_and(|outer| begin < outer.end);
        let Some(len) = text[start..].find(END).filter(|_| !is_nested) else {
            let unclosed = bodies
                .last()
                .filter(|_| is_nested)
                .map_or(start, |outer| outer.start);
            let error = Error::new(format!("this picture has no {END}"));
            return Err(error.at(unclosed - BEGIN.len()..unclosed));
        };
        bodies.push(start..start + len);
    }
    if bodies.is_empty() {
        if !recognises(text) {
            return Err(Error::new("there is no tikzpicture"));
        }
        bodies.push(0..text.len());
    }
    Ok(bodies)
}

/// Takes the definitions out of the text between pictures, and passes over all else.
fn learn(definitions: &mut Definitions, text: &str, budget: &Budget) -> Result<()> {
    let mut text = Scanner::new(text);
    while let Some(at) = text.rest.find('\\') {
        budget.tick()?;
        text.take(at);
        let command = text.command().unwrap_or_default();
        match definitions.define(command, &mut text, budget) {
            Err(error) if error.kind != ErrorKind::Invalid => return Err(error),
            // A macro whose definition cannot be read is an error only where it is used.
            _ => {}
        }
    }
    Ok(())
}

/// A picture that cannot be read counts if it speaks of states, so that its error is not lost.
fn is_automaton(drawing: &Result<Drawing>, source: &str) -> bool {
    match drawing {
        Ok(drawing) => {
            let has_label = drawing.edges.iter().any(|edge| !edge.label.is_empty());
            let is_state =
                |index: Option<usize>| index.is_some_and(|at| drawing.nodes[at].is_state);
            drawing.nodes.iter().any(|node| node.is_start)
                || (has_label && drawing.edges.iter().any(|edge| is_state(edge.to)))
        }
        Err(error) => {
            let words = ["state", "initial", "accepting"];
            error.kind != ErrorKind::Invalid || words.iter().any(|word| source.contains(word))
        }
    }
}
