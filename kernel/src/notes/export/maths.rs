//! The formulas of Markdown cells as MathML, which browsers set without scripts or downloads.

use std::panic::catch_unwind;

use pulldown_latex::config::{DisplayMode, RenderConfig};
use pulldown_latex::event::{Content, Event};
use pulldown_latex::{Parser, Storage, push_mathml};

use crate::view::render::html::escape;

/// Far more than any formula has; a macro that expands without end reaches it.
const MOST_EVENTS: usize = 50_000;

/// The definitions made so far. As in Jupyter, a `\newcommand` holds for the formulas after it.
#[derive(Default)]
pub struct Macros(String);

fn is_definition(tex: &str) -> bool {
    ["\\newcommand", "\\renewcommand", "\\def"].iter().any(|command| tex.trim_start().starts_with(command))
}

impl Macros {
    /// A formula that cannot be read is shown as it was typed.
    pub fn mathml(&mut self, tex: &str, display: bool) -> String {
        self.try_mathml(tex, display).unwrap_or_else(|| format!("<code class='formula'>{}</code>", escape(tex)))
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
    let (storage, mut mathml) = (Storage::new(), String::new());
    let events: Vec<_> = Parser::new(tex, &storage).take(MOST_EVENTS).collect::<Result<_, _>>().ok()?;
    let display_mode = if display { DisplayMode::Block } else { DisplayMode::Inline };
    // The writer does not escape the name of an operator.
    let has_markup =
        |event: &Event| matches!(event, Event::Content(Content::Function(name)) if name.contains(['<', '>', '&']));
    if events.len() == MOST_EVENTS || events.iter().any(has_markup) {
        return None;
    }
    let events = events.into_iter().map(Ok::<_, std::io::Error>);
    push_mathml(&mut mathml, events, RenderConfig { display_mode, ..RenderConfig::default() }).ok()?;
    // The writer escapes the reference that the parser gives it for a control space.
    Some(mathml.replace("&amp;nbsp;", "&nbsp;"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_in_a_formula_stays_text() {
        for tex in [r"\operatorname{<script>}", r"\text{<script>}", r"\mathrm{<script>}", r"\nothing<script>"] {
            assert!(!Macros::default().mathml(tex, false).contains("<script"), "{tex}");
        }
        assert!(Macros::default().mathml(r"a,\ b", false).contains("<mtext>&nbsp;</mtext>"));
    }
}
