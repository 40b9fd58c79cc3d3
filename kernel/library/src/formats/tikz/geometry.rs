//! Where TikZ puts things, in centimetres with y upwards. `None` is a place that is not worked out;
//! the machine is then laid out afresh.

use super::definitions::{Key, value};

pub type Point = (f64, f64);

/// Of a state, which `right=of p` leaves between the centres besides the distance.
const DIAMETER: f64 = 0.9;

pub fn length(text: &str) -> Option<f64> {
    let text = text.trim();
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let unit = match &text[number.len()..] {
        "" | "cm" => 1.0,
        "mm" => 0.1,
        "in" => 2.54,
        "pt" | "bp" | "px" => 2.54 / 72.0,
        "em" => 0.35,
        "ex" => 0.15,
        _ => return None,
    };
    Some(number.trim().parse::<f64>().ok()? * unit)
}

/// The place `x, y` or `angle:radius`.
pub fn point(text: &str) -> Option<Point> {
    if let Some((x, y)) = text.split_once(',') {
        return length(x).zip(length(y));
    }
    let (angle, radius) = text.split_once(':')?;
    let (sine, cosine) = angle.trim().parse::<f64>().ok()?.to_radians().sin_cos();
    length(radius).map(|radius| (radius * cosine, radius * sine))
}

/// The direction in a key such as `above right of`.
fn direction(name: &str) -> Option<Point> {
    let mut step = (0.0, 0.0);
    for word in name.split(' ') {
        match word {
            "left" => step.0 = -1.0,
            "right" => step.0 = 1.0,
            "above" => step.1 = 1.0,
            "below" => step.1 = -1.0,
            _ => return None,
        }
    }
    Some(step)
}

/// How far `1cm` or `1cm and 2cm` goes in a direction.
fn offset(distance: &str, (right, up): Point) -> Option<Point> {
    if let Some((vertical, horizontal)) = distance.split_once("and") {
        return Some((right * length(horizontal)?, up * length(vertical)?));
    }
    let along = length(distance)? / right.hypot(up);
    Some((right * along, up * along))
}

/// The centre of a node with these keys, which would otherwise be `at` a place.
pub fn centre(
    keys: &[Key],
    at: Option<Point>,
    find: impl Fn(&str) -> Option<Point>,
) -> Option<Point> {
    let usual_distance = value(keys, "node distance").unwrap_or("1cm");
    let on_grid = value(keys, "on grid").is_some_and(|value| value != "false");
    let mut centre = at;
    let mut shift = (0.0, 0.0);
    for Key { name, value } in keys {
        let old_style = name.strip_suffix(" of").and_then(direction);
        let relative = direction(name).zip(value.split_once("of "));
        let (step, distance, other, gap) = match (old_style, relative) {
            (Some(step), _) => (step, "", value.as_str(), 0.0),
            (_, Some((step, (distance, other)))) => {
                (step, distance, other, if on_grid { 0.0 } else { DIAMETER })
            }
            _ => {
                match name.as_str() {
                    "xshift" => shift.0 += length(value)?,
                    "yshift" => shift.1 += length(value)?,
                    _ => {}
                }
                continue;
            }
        };
        let distance = Some(distance.trim()).filter(|given| !given.is_empty());
        let (right, up) = offset(distance.unwrap_or(usual_distance), step)?;
        let gap = gap / step.0.hypot(step.1);
        let (x, y) = find(other.trim())?;
        centre = Some((x + right + gap * step.0, y + up + gap * step.1));
    }
    centre.map(|(x, y)| (x + shift.0, y + shift.1))
}
