//! An error as the user sees it: against the text that they typed.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use deltahat_core::{Error, ErrorKind, Span};
use serde_json::Value as Json;

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub kind: ErrorKind,
    pub message: String,
    pub hint: Option<String>,
    /// Counted from 1.
    pub line: usize,
    /// The line itself, or the part of a long one around the error, and the error's place in that.
    excerpt: String,
    span: Span,
    /// The places in the functions that it came out of, innermost first.
    frames: Box<[Diagnostic]>,
}

const EXCERPT_MARGIN: usize = 100;

impl Diagnostic {
    /// `error` must be placed in `code`.
    pub fn new(error: Error, code: &str) -> Self {
        let boundary = |at: usize| {
            (0..=at.min(code.len()))
                .rfind(|&at| code.is_char_boundary(at))
                .unwrap_or(0)
        };
        let span = error.span.unwrap_or(0..0);
        let start = boundary(span.start.min(code.trim_end().len()));
        let line_start = code[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = start + crate::scan::line_len(&code[start..]);
        let from = boundary(start.saturating_sub(EXCERPT_MARGIN)).max(line_start);
        let excerpt =
            code[from..boundary(start + EXCERPT_MARGIN).min(line_end)].trim_end_matches('\r');
        let within = |at: usize| (boundary(at).max(start) - from).min(excerpt.len());
        Self {
            kind: error.kind,
            message: error.message,
            hint: error.hint,
            line: code[..start].matches('\n').count() + 1,
            span: within(start)..within(span.end),
            excerpt: excerpt.to_owned(),
            frames: Box::default(),
        }
    }

    pub(crate) fn within(mut self, frames: &[Diagnostic]) -> Self {
        self.frames = frames.into();
        self
    }

    /// The message with its hint, on one line.
    pub fn summary(&self) -> String {
        self.hint.as_ref().map_or_else(
            || self.message.clone(),
            |hint| format!("{} ({hint})", self.message),
        )
    }

    /// The message, the line with its place underlined, and the hint.
    pub fn render(&self, file: Option<&str>, colour: bool) -> String {
        let snippet = Snippet::source(&self.excerpt)
            .line_start(self.line)
            .path(file);
        let mut group = Group::with_title(Level::ERROR.primary_title(&self.message))
            .element(snippet.annotation(AnnotationKind::Primary.span(self.span.clone())));
        let mut groups = Vec::new();
        for frame in self.frames.iter().rev() {
            let snippet = Snippet::source(&frame.excerpt).line_start(frame.line);
            let next = Group::with_title(Level::NOTE.secondary_title(&frame.message))
                .element(snippet.annotation(AnnotationKind::Primary.span(frame.span.clone())));
            groups.push(std::mem::replace(&mut group, next));
        }
        if let Some(hint) = &self.hint {
            group = group.element(Level::HELP.with_name("hint").message(hint));
        }
        groups.push(group);
        if colour {
            Renderer::styled()
        } else {
            Renderer::plain()
        }
        .render(&groups)
    }
}

/// "did you mean `x`?", if one of `known` is close to `typed`.
pub fn did_you_mean<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let len = typed.chars().count();
    if len > 60 {
        return None;
    }
    let distance = |name: &str| strsim::osa_distance(&typed.to_lowercase(), &name.to_lowercase());
    let (best, name) = known.into_iter().map(|name| (distance(name), name)).min()?;
    (best <= (len / 3).max(usize::from(len > 1))).then(|| format!("did you mean `{name}`?"))
}

/// The three fields in which Jupyter reports an error.
pub fn error_output(diagnostics: &[Diagnostic]) -> [(&'static str, Json); 3] {
    let name = match diagnostics.first().map(|first| first.kind) {
        Some(ErrorKind::Interrupted) => "Interrupted",
        Some(ErrorKind::Limit(_)) => "LimitExceeded",
        _ => "Error",
    };
    let traceback: Vec<String> = diagnostics
        .iter()
        .map(|diagnostic| diagnostic.render(None, true))
        .collect();
    let summary = diagnostics
        .first()
        .map(Diagnostic::summary)
        .unwrap_or_default();
    [
        ("ename", name.into()),
        ("evalue", summary.into()),
        ("traceback", traceback.into()),
    ]
}
