//! SVG as PNG, for programs that take no vector pictures.

use deltahat_core::{Budget, Error, Result};
use resvg::tiny_skia::{Color, Pixmap, Transform};
use resvg::usvg::{self, fontdb};

use super::waiting;

/// Pixels to a CSS pixel: sharp on a slide and on paper.
const ZOOM: f32 = 3.0;
const MOST_PIXELS: f32 = 16e6;

fn fonts() -> fontdb::Database {
    let mut fonts = fontdb::Database::new();
    fonts.load_system_fonts();
    // The generic families default to fonts that may be absent, and text in an absent font is
    // dropped.
    let family = |face: &fontdb::FaceInfo| Some(face.families.first()?.0.clone());
    let first = |wanted: &str| {
        fonts
            .faces()
            .filter_map(family)
            .filter(|name| name.contains(wanted))
            .min()
    };
    let serif = first("Serif").or_else(|| first(""));
    let mono = first("Mono").or_else(|| first(""));
    serif
        .into_iter()
        .for_each(|name| fonts.set_serif_family(name));
    mono.into_iter()
        .for_each(|name| fonts.set_monospace_family(name));
    fonts
}

/// On a white background.
pub fn to_png(svg: &[u8], budget: &Budget) -> Result<Vec<u8>> {
    let svg = svg.to_vec();
    waiting::for_work(move || rasterise(&svg), budget)?
        .unwrap_or_else(|| Err(Error::new("cannot make a PNG of this picture")))
}

fn rasterise(svg: &[u8]) -> Result<Vec<u8>> {
    let failure = |cause: &dyn std::fmt::Display| Error::new(format!("cannot make a PNG: {cause}"));
    let fonts = fonts();
    if fonts.is_empty() {
        return Err(failure(&"no font is installed").with_hint("install a font, or use SVG"));
    }
    let font = usvg::FontdbResolver::new(|| fonts);
    let mut resolvers = usvg::Resolvers {
        font: &font,
        ..usvg::Resolvers::default()
    };
    // A picture may not pull in other files.
    resolvers.image_href.resolve_string = Box::new(|_, _, _| None);
    let tree = usvg::Tree::from_data(svg, &usvg::Options::default(), &resolvers)
        .map_err(|error| failure(&error))?;
    let width = tree.size().width();
    let height = tree.size().height();
    let zoom = ZOOM.min((MOST_PIXELS / (width * height)).sqrt());
    let pixmap = Pixmap::new((width * zoom).ceil() as u32, (height * zoom).ceil() as u32);
    let mut pixmap = pixmap.ok_or_else(|| failure(&"the picture has no usable size"))?;
    pixmap.fill(Color::WHITE);
    resvg::render(
        &tree,
        Transform::from_scale(zoom, zoom),
        &mut pixmap.as_mut(),
    );
    pixmap.encode_png().map_err(|error| failure(&error))
}
