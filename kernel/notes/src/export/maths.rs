//! The formulas of Markdown cells as MathML, which browsers set without scripts or downloads.

use std::panic::catch_unwind;

use deltahat_doc::render::html::escape;
use pulldown_latex::config::{DisplayMode, RenderConfig};
use pulldown_latex::event::{Content, Event};
use pulldown_latex::{Parser, Storage, push_mathml};

/// Far more than any formula has; a macro that expands without end reaches it.
const MOST_EVENTS: usize = 50_000;

/// The definitions made so far. As in Jupyter, a `\newcommand` holds for the formulas after it.
#[derive(Default)]
pub struct Macros(String);

fn is_definition(tex: &str) -> bool {
    ["\\newcommand", "\\renewcommand", "\\def"]
        .iter()
        .any(|command| tex.trim_start().starts_with(command))
}

impl Macros {
    /// A formula that cannot be read is shown as it was typed.
    pub fn mathml(&mut self, tex: &str, display: bool) -> String {
        self.try_mathml(tex, display)
            .unwrap_or_else(|| format!("<code class='formula'>{}</code>", escape(tex)))
    }

    pub fn try_mathml(&mut self, tex: &str, display: bool) -> Option<String> {
        let whole = format!("{}{tex}", self.0);
        let mathml = catch_unwind(|| converted(&whole, display)).ok()??;
        if is_definition(tex) && tex.trim_end().ends_with('}') && !mathml.contains("<mi") {
            self.0 = whole;
        }
        Some(mathml)
    }
}

fn converted(tex: &str, display: bool) -> Option<String> {
    let tex = &respelt(&with_argument_counts(tex));
    let storage = Storage::new();
    let mut mathml = String::new();
    let events: Vec<_> = Parser::new(tex, &storage)
        .take(MOST_EVENTS)
        .collect::<Result<_, _>>()
        .ok()?;
    let display_mode = if display {
        DisplayMode::Block
    } else {
        DisplayMode::Inline
    };
    // The writer does not escape the name of an operator.
    let has_markup = |event: &Event| match event {
        Event::Content(Content::Function(name)) => name.contains(['<', '>', '&']),
        _ => false,
    };
    if events.len() == MOST_EVENTS || events.iter().any(has_markup) {
        return None;
    }
    let events = events.into_iter().map(Ok::<_, std::io::Error>);
    push_mathml(
        &mut mathml,
        events,
        RenderConfig {
            display_mode,
            ..RenderConfig::default()
        },
    )
    .ok()?;
    // The writer escapes the reference that the parser gives it for a control space. Its overline
    // does not stretch, which would make the complement of a union unreadable, so the style
    // sheet draws that instead.
    Some(
        with_variables_marked(&mathml)
            .replace("&amp;nbsp;", "&nbsp;")
            .replace("<mi>^</mi></mover>", "<mi class='hat'>ˆ</mi></mover>")
            .replace("<mi>‾</mi></mover>", "<mi class='bar'>‾</mi></mover>"),
    )
}

/// A browser takes italic letters from the maths font. Marked, they can come from that of the text.
fn with_variables_marked(mathml: &str) -> String {
    let mut parts = mathml.split("<mi>");
    let mut marked = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let after = part.strip_prefix(|c: char| c.is_ascii_alphabetic());
        let is_variable = after.is_some_and(|after| after.starts_with("</mi>"));
        marked += if is_variable {
            "<mi class='variable'>"
        } else {
            "<mi>"
        };
        marked += part;
    }
    marked
}

/// The converter wants the `[0]` that LaTeX lets a definition without arguments leave out.
fn with_argument_counts(tex: &str) -> String {
    let counted = |(index, part): (usize, &str)| match part.split_once('}') {
        Some((name, rest)) if index > 0 && rest.trim_start().starts_with('{') => {
            format!("{name}}}[0]{rest}")
        }
        _ => part.to_owned(),
    };
    tex.split("newcommand{")
        .enumerate()
        .map(counted)
        .collect::<Vec<_>>()
        .join("newcommand{")
}

/// Swaps the commands that the converter sets badly for their equivalents.
fn respelt(tex: &str) -> String {
    let swap = |part: &str| {
        let (name, rest) = part.split_at(part.bytes().take_while(u8::is_ascii_alphabetic).count());
        match name {
            "dots" => format!("\\ldots{rest}"),
            "lvert" | "rvert" => format!("\\vert{rest}"),
            _ => format!("\\{part}"),
        }
    };
    let line = |line: &str| {
        let mut parts = line.split('\\');
        parts.next().unwrap_or_default().to_owned() + &parts.map(swap).collect::<String>()
    };
    tex.split("\\\\").map(line).collect::<Vec<_>>().join("\\\\")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_in_a_formula_stays_text() {
        for tex in [
            r"\operatorname{<script>}",
            r"\text{<script>}",
            r"\mathrm{<script>}",
            r"\nothing<script>",
        ] {
            assert!(
                !Macros::default().mathml(tex, false).contains("<script"),
                "{tex}"
            );
        }
        assert!(
            Macros::default()
                .mathml(r"a,\ b", false)
                .contains("<mtext>&nbsp;</mtext>")
        );
    }
}
