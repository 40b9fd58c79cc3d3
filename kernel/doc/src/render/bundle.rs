//! One notebook output, in a form for each program that reads notebooks.

use base64::prelude::{BASE64_STANDARD, Engine};
use deltahat_core::{Limit, Result};
use serde_json::{Map, Value as Json};

use super::drawing::{self, Theme};
use super::latex::{self, Pictures};
use super::{Canvas, html, packed, pdf, to_text};
use crate::{Block, Diagram, Doc};

/// The MIME types and contents of one notebook output. `picture` is the diagram of a bare machine.
pub fn mime_bundle(
    doc: &Doc,
    picture: Option<&Diagram>,
    canvas: Canvas,
) -> Result<Map<String, Json>> {
    let (html, drawn) = html::output(doc, canvas)?;
    let plain = to_text(doc).trim_end().to_owned();
    let mut forms = vec![(packed::mime_type(doc), packed::pack(doc, canvas.budget)?)];
    if let Some(picture) = picture {
        let svg = match drawn.iter().find(|known| known.diagram == *picture) {
            Some(known) => Some(known.svg.clone()),
            None => drawing::diagram_svg(picture, Theme::Screen, canvas)?.map(|svg| svg.markup),
        };
        // nbconvert stops at an SVG that has no PDF beside it, unless Inkscape is installed.
        let pdf = svg.as_deref().and_then(pdf::from_svg);
        forms.extend(pdf.map(|pdf| ("application/pdf", BASE64_STANDARD.encode(pdf))));
        forms.extend(svg.map(|svg| ("image/svg+xml", svg)));
    }
    // TeX prints the plain text well enough if that is all ASCII, and no picture is lost.
    if has_picture(doc) || !plain.is_ascii() {
        let pictures = Pictures {
            canvas,
            drawn: &drawn,
        };
        forms.push(("text/latex", latex::portable(doc, pictures)?));
    }
    forms.extend([("text/html", html), ("text/plain", plain)]);
    canvas.budget.check(
        Limit::Output,
        forms.iter().map(|(_, content)| content.len()).sum(),
    )?;
    Ok(forms
        .into_iter()
        .map(|(mime, content)| (mime.to_owned(), content.into()))
        .collect())
}

fn has_picture(doc: &Doc) -> bool {
    let is_figure = |block: &&Block| matches!(block, Block::Figure(_));
    !doc.diagrams().is_empty() || doc.all_blocks().iter().any(is_figure)
}
