//! The colour of each [`Tone`]. Outputs cannot know their theme, so each reads on white and on
//! black.

use crate::Tone;

const SERIES: [&str; 8] = [
    "2b7bdc", "d2691e", "1e9150", "a35bd6", "d6458f", "12919b", "9a8500", "7d8590",
];

/// Six hexadecimal digits; `None` for the colour of the text around.
pub fn colour(tone: Tone) -> Option<&'static str> {
    Some(match tone {
        Tone::Normal => return None,
        Tone::Accent => "2b7bdc",
        Tone::Good => "1e9150",
        Tone::Bad => "dc4437",
        Tone::Warning => "b87400",
        Tone::Muted => "757d87",
        Tone::Series(index) => SERIES[usize::from(index) % SERIES.len()],
    })
}

/// A see-through background, as CSS.
pub fn tint(tone: Tone) -> Option<String> {
    let [_, red, green, blue] = u32::from_str_radix(colour(tone)?, 16).ok()?.to_be_bytes();
    Some(format!("rgba({red},{green},{blue},0.13)"))
}

/// A name for the tone that is fit for a CSS class or a TeX colour.
pub fn tone_name(tone: Tone) -> String {
    match tone {
        Tone::Series(index) => format!("series{}", usize::from(index) % SERIES.len()),
        other => format!("{other:?}").to_lowercase(),
    }
}

/// Every tone that has a colour of its own.
pub fn coloured_tones() -> impl Iterator<Item = Tone> {
    let series = (0..SERIES.len() as u8).map(Tone::Series);
    [
        Tone::Accent,
        Tone::Good,
        Tone::Bad,
        Tone::Warning,
        Tone::Muted,
    ]
    .into_iter()
    .chain(series)
}
