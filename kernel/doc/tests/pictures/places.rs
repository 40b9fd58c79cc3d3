//! States stand where they are put, and stay there from one picture to the next.

use deltahat_core::{Budget, Random};
use deltahat_doc::render::drawing::{diagram_tikz, keep_places, pinned, places};
use deltahat_doc::render::{Canvas, packed};
use deltahat_doc::{Diagram, Doc, Tone, symbols};

use crate::machine;
use crate::picture::{Picture, distance};

fn tangle(seed: u64) -> Diagram {
    let mut random = Random::new(seed);
    machine(6, &["a", "b"], |_, _| random.below(6))
}

#[test]
fn given_places_keep_their_shape() {
    let given = [(0.0, 0.0), (150.0, 0.0), (75.0, 100.0), (-100.0, -50.0)];
    for seed in 0..8 {
        let mut diagram = tangle(seed);
        diagram.arrangement.positions = given.map(Some).into();
        let centres = Picture::of(&diagram).centres();
        let stretch = centres[1].0 / given[1].0;
        assert!(stretch >= 1.0);
        for (&centre, (x, y)) in centres.iter().zip(given) {
            assert!(distance(centre, (x * stretch, y * stretch)) < 1.0);
        }
        let told = places(&diagram, &Budget::default()).unwrap().unwrap();
        for (centre, (x, y)) in centres.into_iter().zip(told) {
            assert!(distance(centre, (x * stretch * 100.0, y * stretch * 100.0)) < 1.0);
        }
    }
}

#[test]
fn a_part_has_the_places_and_the_frame_of_the_whole() {
    let whole = pinned(&tangle(1), &Budget::default()).unwrap();
    let picture = Picture::of(&whole);
    assert_eq!(picture.centres(), Picture::of(&tangle(1)).centres());
    let part = whole.part(|node| node > 1, |link| link.label.plain() == "a");
    assert_eq!(Picture::of(&part).centres(), picture.centres()[2..]);
    assert_eq!(Picture::of(&part).size, picture.size);
}

#[test]
fn steps_keep_their_places_as_states_go_and_labels_grow() {
    let mut steps = [tangle(2), tangle(2), tangle(2)];
    steps[1].remove_nodes(&[1]);
    steps[2].remove_nodes(&[1, 2]);
    steps[2].link(0, 3, symbols("(a+ba*b)*ab"), Tone::Accent);
    keep_places(&mut steps, &Budget::default()).unwrap();
    let [first, second, third] = steps.each_ref().map(Picture::of);
    assert_eq!(second.centres()[1..], first.centres()[2..]);
    assert_eq!(third.centres()[1..], first.centres()[3..]);
    assert_eq!([second.size, third.size], [first.size; 2]);
}

#[test]
fn a_scale_is_stored_and_reaches_every_format() {
    let budget = Budget::default();
    let usual = Picture::of(&tangle(3));
    let mut diagram = tangle(3);
    diagram.arrangement.refinements.scale = Some(2.0);
    assert_eq!(
        Picture::of(&diagram).size,
        (usual.size.0 * 2.0, usual.size.1 * 2.0)
    );
    let tikz = diagram_tikz(&diagram, Canvas::bare(&budget))
        .unwrap()
        .unwrap();
    assert!(tikz.contains("scale=2, transform shape"));
    let doc = Doc::of(diagram);
    assert_eq!(
        packed::unpack(&packed::pack(&doc, &budget).unwrap(), &budget),
        Some(doc)
    );
}

#[test]
fn a_layout_does_not_depend_on_earlier_ones() {
    let drawn = |seed| Picture::of(&tangle(seed)).markup;
    let forwards: Vec<_> = (0..6).map(drawn).collect();
    assert!((0..6).rev().map(drawn).eq(forwards.into_iter().rev()));
}
