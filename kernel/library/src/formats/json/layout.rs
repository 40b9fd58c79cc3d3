//! The keys that say how a machine is drawn: `layout` for places, and `arrangement` for the rest.

use deltahat_core::layout::{Layout, SCALES};
use deltahat_core::{StateId, StateNames};
use serde_json::{Map, Value as Json, json};

pub fn write(states: &StateNames, keys: &mut Json) {
    let Some(layout) = states.layout() else {
        return;
    };
    if !layout.places.is_empty() {
        let places: Vec<_> = states.ids().map(|state| layout.place(state)).collect();
        keys["layout"] = json!(places);
    }
    let names = |listed: &Vec<StateId>| listed.iter().map(|&id| states.get(id)).collect::<Json>();
    let rows = (!layout.rows.is_empty()).then(|| layout.rows.iter().map(names).collect());
    let direction = |downward| json!(if downward { "down" } else { "right" });
    let wishes = [
        ("rows", rows),
        ("ring", layout.ring.as_ref().map(names)),
        ("direction", layout.downward.map(direction)),
        ("scale", layout.scale.map(Json::from)),
    ];
    let given = |(key, wish): (&str, Option<Json>)| Some((key.to_owned(), wish?));
    let arrangement: Map<String, Json> = wishes.into_iter().filter_map(given).collect();
    if !arrangement.is_empty() {
        keys["arrangement"] = arrangement.into();
    }
}

/// A machine is worth having without its layout, so whatever makes no sense is passed over.
pub fn read(keys: &Json, count: usize, find: impl Fn(&str) -> Option<StateId>) -> Layout {
    let number = |json: &Json| json.as_f64().filter(|number| number.is_finite());
    let place = |point: &Json| number(&point[0]).zip(number(&point[1]));
    let points = keys["layout"].as_array().filter(|all| all.len() == count);
    let states = |names: &Json| -> Option<Vec<StateId>> {
        let known = |name: &Json| find(name.as_str()?);
        Some(names.as_array()?.iter().filter_map(known).collect())
    };
    let wishes = &keys["arrangement"];
    let mut layout = Layout {
        downward: wishes["direction"].as_str().map(|way| way == "down"),
        scale: number(&wishes["scale"]).filter(|scale| SCALES.contains(scale)),
        ..Layout::default()
    };
    if let Some(points) = points {
        layout.places = points.iter().map(place).collect();
    } else if let Some(rows) = wishes["rows"].as_array() {
        layout.rows = rows.iter().filter_map(states).collect();
    } else {
        layout.ring = states(&wishes["ring"]);
    }
    // This drops empty rows, and states that are named twice.
    layout.carried_over(Some)
}
