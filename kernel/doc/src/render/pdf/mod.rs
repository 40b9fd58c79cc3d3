//! A diagram's SVG as a one-page PDF. It reads only the elements that `drawing` writes, and embeds
//! no font, so the file is small and quick to make.

mod text;

use roxmltree::{Document, Node};

/// Points to a CSS pixel.
const POINTS: f64 = 0.75;
/// How far along its tangents a Bézier curve has its controls, to make a quarter of a circle.
const QUARTER: f64 = 0.5523;

/// `None` if the SVG is not one of ours.
pub fn from_svg(svg: &str) -> Option<Vec<u8>> {
    let document = Document::parse(svg).ok()?;
    let root = document.root_element();
    let [left, top, across, down] = numbers(root.attribute("viewBox")?)[..] else {
        return None;
    };
    let scale = POINTS * number(root, "width") / across;
    // The y of SVG grows downwards.
    let mut page = format!(
        "{scale:.3} 0 0 -{scale:.3} {:.1} {:.1} cm\n",
        -left * scale,
        (top + down) * scale
    );
    for element in root.descendants() {
        page += &match element.tag_name().name() {
            "path" => painted(element, &path(element.attribute("d")?)?),
            "circle" | "ellipse" => painted(element, &ellipse(element)),
            "rect" => painted(element, &rectangle(element)),
            "text" => text::line(element),
            _ => continue,
        };
    }
    Some(file(&page, across * scale, down * scale))
}

fn numbers(list: &str) -> Vec<f64> {
    list.split(' ').filter_map(|n| n.parse().ok()).collect()
}

fn inherited<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.ancestors().find_map(|holder| holder.attribute(name))
}

fn number(node: Node, name: &str) -> f64 {
    let value = inherited(node, name).and_then(|value| value.parse().ok());
    value.unwrap_or_default()
}

/// The red, green and blue of a `fill` or a `stroke`, as they look on white.
fn ink(node: Node, paint: &str) -> Option<String> {
    let colour = match inherited(node, paint)? {
        "currentColor" => inherited(node, "color")?,
        "#fff" => "#ffffff",
        other => other,
    };
    let [_, channels @ ..] = u32::from_str_radix(colour.strip_prefix('#')?, 16)
        .ok()?
        .to_be_bytes();
    let opacity = match node.attribute("fill-opacity") {
        Some(opacity) if paint == "fill" => opacity.parse().ok()?,
        _ => 1.0,
    };
    let on_white = |channel: u8| 1.0 - opacity * (1.0 - f64::from(channel) / 255.0);
    let parts = channels.map(|channel| format!("{:.2}", on_white(channel)));
    Some(parts.join(" "))
}

fn painted(node: Node, outline: &str) -> String {
    let width = number(node, "stroke-width");
    match (ink(node, "fill"), ink(node, "stroke")) {
        (Some(fill), Some(stroke)) => format!("{fill} rg {stroke} RG {width} w {outline}B\n"),
        (None, Some(stroke)) => format!("{stroke} RG {width} w {outline}S\n"),
        (Some(fill), None) => format!("{fill} rg {outline}f\n"),
        (None, None) => String::new(),
    }
}

fn path(data: &str) -> Option<String> {
    let mut outline = String::new();
    let starts: Vec<usize> = data
        .match_indices(|c: char| c.is_ascii_alphabetic())
        .map(|(at, _)| at)
        .chain([data.len()])
        .collect();
    for ends in starts.windows(2) {
        let (command, rest) = data[ends[0]..ends[1]].split_at(1);
        let values: Vec<&str> = rest.split_whitespace().collect();
        let (size, first, later) = match command {
            "M" => (2, "m", "l"),
            "L" => (2, "l", "l"),
            "C" => (6, "c", "c"),
            "z" => return Some(outline + "h "),
            // Only the white backdrop has these, and a page needs none.
            "h" | "v" | "H" => return Some("0 0 m ".to_owned()),
            _ => return None,
        };
        for (index, points) in values.chunks_exact(size).enumerate() {
            let operator = if index == 0 { first } else { later };
            outline += &format!("{} {operator} ", points.join(" "));
        }
    }
    Some(outline)
}

fn ellipse(node: Node) -> String {
    let x = number(node, "cx");
    let y = number(node, "cy");
    let across = number(node, "rx") + number(node, "r");
    let down = number(node, "ry") + number(node, "r");
    let point =
        |right: f64, below: f64| format!("{:.1} {:.1}", x + right * across, y + below * down);
    let mut outline = format!("{} m ", point(1.0, 0.0));
    for (right, below) in [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)] {
        outline += &format!(
            "{} {} {} c ",
            point(right - QUARTER * below, below + QUARTER * right),
            point(QUARTER * right - below, QUARTER * below + right),
            point(-below, right)
        );
    }
    outline + "h "
}

fn rectangle(node: Node) -> String {
    let sides = ["x", "y", "width", "height"].map(|name| number(node, name).to_string());
    format!("{} re ", sides.join(" "))
}

fn file(page: &str, width: f64, height: f64) -> Vec<u8> {
    let stream = miniz_oxide::deflate::compress_to_vec_zlib(page.as_bytes(), 1);
    let head = format!("<</Length {}/Filter/FlateDecode>>stream\n", stream.len());
    let objects: [Vec<u8>; 4] = [
        "<</Type/Catalog/Pages 2 0 R>>".into(),
        "<</Type/Pages/Kids[3 0 R]/Count 1>>".into(),
        format!(
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 {width:.1} {height:.1}]/Contents 4 0 R\
             /Resources<</Font<<{}>>>>>>",
            text::fonts(page)
        )
        .into(),
        [head.as_bytes(), &stream, b"\nendstream"].concat(),
    ];
    let mut bytes = b"%PDF-1.4\n".to_vec();
    let mut index = "xref\n0 5\n0000000000 65535 f \n".to_owned();
    for (number, object) in (1..).zip(objects) {
        index += &format!("{:010} 00000 n \n", bytes.len());
        bytes.extend(format!("{number} 0 obj\n").bytes());
        bytes.extend(object);
        bytes.extend(b"\nendobj\n");
    }
    index += &format!(
        "trailer<</Size 5/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n",
        bytes.len()
    );
    bytes.extend(index.bytes());
    bytes
}
