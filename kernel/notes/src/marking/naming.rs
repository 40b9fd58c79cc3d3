//! Which exercise the name of a file means: `x_q02_a.jff`, `x_Q02A.jff` and `Question 2a.jff` all
//! mean `q02a`.

use std::ops::Range;

use deltahat_library::formats::readable_extensions;

/// Words that a student may put before the number of an exercise.
const GENERIC: [&str; 10] = [
    "q", "question", "e", "ex", "exercise", "p", "prob", "problem", "task", "no",
];
/// What file managers and students add to a name.
const AFTERTHOUGHTS: [&str; 3] = ["copy", "final", "new"];

/// A run of letters in lower case, or of digits without leading zeros.
#[derive(Clone)]
struct Token {
    text: String,
    place: Range<usize>,
}

impl Token {
    fn is_number(&self) -> bool {
        self.text.starts_with(|c: char| c.is_ascii_digit())
    }
}

fn tokens(name: &str) -> Vec<Token> {
    let characters: Vec<(usize, char)> = name.char_indices().collect();
    let class = |c: char| (c.is_ascii_digit(), c.is_alphanumeric());
    let runs = characters.chunk_by(|(_, one), (_, other)| class(*one) == class(*other));
    let mut tokens = Vec::new();
    for run in runs.filter(|run| run[0].1.is_alphanumeric()) {
        let typed: String = run.iter().map(|(_, character)| character).collect();
        let significant = typed.trim_start_matches('0').to_lowercase();
        tokens.push(Token {
            place: run[0].0..run[0].0 + typed.len(),
            text: if significant.is_empty() {
                "0".into()
            } else {
                significant
            },
        });
    }
    tokens
}

/// The same for all spellings of a name. Only between two numbers does a gap matter.
fn key(tokens: &[Token]) -> String {
    let mut key = String::new();
    for (at, token) in tokens.iter().enumerate() {
        if at > 0 && token.is_number() && tokens[at - 1].is_number() {
            key.push('.');
        }
        key += &token.text;
    }
    key
}

/// The key of `2a`, for `q2a` or `problem 2a`.
fn number_key(tokens: &[Token]) -> Option<String> {
    match tokens {
        [word, rest @ ..] if GENERIC.contains(&word.text.as_str()) => {
            rest.first().filter(|token| token.is_number())?;
            Some(key(rest))
        }
        _ => None,
    }
}

/// A file's name without its extensions, of which Windows may have hidden one, and without the
/// `(2)` of a copy.
fn stem(mut name: &str) -> &str {
    let is_extension = |text: &str| {
        let text = text.to_lowercase();
        let others = [
            "ipynb", "dh", "zip", "xml", "pdf", "png", "jpg", "jpeg", "docx",
        ];
        others.contains(&text.as_str()) || readable_extensions().contains(&text.as_str())
    };
    while let Some((before, _)) = name.rsplit_once('.').filter(|(_, end)| is_extension(end)) {
        name = before;
    }
    let numbered = name
        .strip_suffix(')')
        .and_then(|rest| rest.rsplit_once('('));
    match numbered {
        Some((before, number)) if number.parse::<u32>().is_ok() => before.trim_end(),
        _ => name,
    }
}

#[derive(Clone)]
pub struct Namer {
    exercises: Vec<(String, Vec<Token>)>,
    /// The exercise of a file whose name says none.
    default: Option<String>,
    /// Whether `2` and `problem 2` may stand for `q2`.
    takes_numbers: bool,
}

impl Namer {
    pub fn new(exercises: &[&str], default: Option<&str>) -> Self {
        Self {
            exercises: exercises
                .iter()
                .map(|&name| (name.to_owned(), tokens(name)))
                .collect(),
            default: default.map(str::to_owned),
            takes_numbers: true,
        }
    }

    /// For names that may be students': a class can hand in `p1.jff`, `p2.jff` and so on.
    pub fn strict(&self) -> Self {
        Self {
            takes_numbers: false,
            ..self.clone()
        }
    }

    pub fn has_default(&self) -> bool {
        self.default.is_some()
    }

    /// The exercise that a file names, or else the nearest of the folders in its path.
    pub fn exercise(&self, path: &str) -> Option<&str> {
        let mut steps = path.rsplit('/');
        steps.find_map(|step| Some(self.find(stem(step))?.0))
    }

    /// The exercise for a file that names none. `x_q2.jff` is not an answer to `q1`, even if `q1`
    /// is the only exercise.
    pub fn default_for(&self, path: &str) -> Option<&str> {
        let name = path.rsplit('/').next().unwrap_or(path);
        let default = self.default.as_deref()?;
        self.sibling(stem(name)).is_none().then_some(default)
    }

    /// What is left of a name without the exercise in it: `ada`, for `ada_q1.jff`.
    pub fn owner(&self, name: &str) -> Option<String> {
        let stem = stem(name);
        let found = self.find(stem).map(|(_, place)| place);
        let place = found.or_else(|| self.sibling(stem))?;
        let is_gap = |c: char| !c.is_alphanumeric();
        let before = stem[..place.start].trim_end_matches(is_gap);
        let after = stem[place.end..].trim_matches(is_gap);
        let is_afterthought = AFTERTHOUGHTS.contains(&after.to_lowercase().as_str());
        Some(match (before, after) {
            _ if after.is_empty() || is_afterthought => before.to_owned(),
            ("", _) => after.to_owned(),
            _ => format!("{before}_{after}"),
        })
    }

    /// The exercise that `stem` names, and where.
    fn find(&self, stem: &str) -> Option<(&str, Range<usize>)> {
        self.at_end(stem).or_else(|| self.respelled(stem))
    }

    /// An exercise's exact name at the end, which also tells `Q1` from `q01`.
    fn at_end(&self, stem: &str) -> Option<(&str, Range<usize>)> {
        let mut starts = stem.char_indices().map(|(at, _)| at);
        starts.find_map(|at| {
            if stem[..at].ends_with(char::is_alphanumeric) {
                return None;
            }
            let end = stem[at..].to_lowercase();
            let mut names = self.exercises.iter().map(|(name, _)| name.as_str());
            let exact = names.clone().find(|name| *name == &stem[at..]);
            let name = exact.or_else(|| names.find(|name| name.to_lowercase() == end))?;
            // The `a` of `q2_a` is part of a longer name.
            let is_tail = end.chars().count() == 1
                && self.respelled(stem).is_some_and(|(other, _)| other != name);
            (!is_tail).then_some((name, at..stem.len()))
        })
    }

    /// The longest stretch that spells an exercise, unless another stretch spells a different one.
    fn respelled(&self, stem: &str) -> Option<(&str, Range<usize>)> {
        let all = tokens(stem);
        let mut found: Vec<(&str, Range<usize>)> = Vec::new();
        for start in 0..all.len() {
            for end in start + 1..=all.len() {
                // `q1_b` and `q1_2` may be parts of which we know nothing.
                let is_cut_short = all.get(end).is_some_and(|next| {
                    let touches = next.place.start == all[end - 1].place.end;
                    let is_version = next.text == "v" && end + 1 < all.len();
                    let is_short = next.text.chars().count() <= 1;
                    !is_version && (touches || is_short)
                });
                if is_cut_short {
                    continue;
                }
                let place = all[start].place.start..all[end - 1].place.end;
                for name in self.spelled_by(&all[start..end], end - start == all.len()) {
                    found.push((name, place.clone()));
                }
            }
        }
        let (name, place) = found.iter().max_by_key(|(_, place)| place.len())?.clone();
        let is_rival = |(other, at): &(&str, Range<usize>)| {
            let is_inside = place.start <= at.start && at.end <= place.end && *at != place;
            *other != name && !is_inside
        };
        (!found.iter().any(is_rival)).then_some((name, place))
    }

    /// A number alone counts only as the whole name.
    fn spelled_by(&self, stretch: &[Token], is_whole: bool) -> Vec<&str> {
        let spelling = key(stretch);
        let number = number_key(stretch).or(is_whole.then(|| spelling.clone()));
        let those = |test: &dyn Fn(&[Token]) -> bool| -> Vec<&str> {
            let fitting = self.exercises.iter().filter(|(_, own)| test(own));
            fitting.map(|(name, _)| name.as_str()).collect()
        };
        let exact = those(&|own| key(own) == spelling);
        if !exact.is_empty() || number.is_none() || !self.takes_numbers {
            return exact;
        }
        those(&|own| number_key(own) == number)
    }

    /// Where `stem` names an exercise that is numbered as ours are, but is not one of them.
    fn sibling(&self, stem: &str) -> Option<Range<usize>> {
        let is_ours = |word: &Token| {
            self.exercises.iter().any(|(_, own)| match &own[..] {
                [first, number, ..] if number.is_number() => {
                    let is_generic =
                        number_key(own).is_some() && GENERIC.contains(&word.text.as_str());
                    first.text == word.text || (is_generic && self.takes_numbers)
                }
                _ => false,
            })
        };
        let all = tokens(stem);
        // A long number is a student's, as in `e1234567`.
        let is_numbered = |pair: &[Token]| pair[1].is_number() && pair[1].text.len() <= 2;
        let at = all
            .windows(2)
            .rposition(|pair| is_ours(&pair[0]) && is_numbered(pair))?;
        let parts = all[at + 2..]
            .iter()
            .take_while(|token| token.text.len() == 1);
        let last = parts.last().unwrap_or(&all[at + 1]);
        Some(all[at].place.start..last.place.end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_name_finds_its_exercise() {
        let namer = Namer::new(&["q1", "q02a", "q02b", "Q1_2", "q12", "EvenZeros"], None);
        for (file, exercise) in [
            ("x_q02_a.jff", Some("q02a")),
            ("x_Q02A.jff", Some("q02a")),
            ("Question 2 (b).jff", Some("q02b")),
            ("2a.jff", Some("q02a")),
            ("hw3q1.jff", Some("q1")),
            ("q1_ada.jff", Some("q1")),
            ("q1 (2).jff.jff", Some("q1")),
            ("q1_v2.jff", Some("q1")),
            ("q1.2.jff", Some("Q1_2")),
            ("q012.jff", Some("q12")),
            ("even-zeros - Copy.jff", Some("EvenZeros")),
            ("q1/machine.jff", Some("q1")),
            ("q1b.jff", None),
            ("q2.jff", None),
            ("faq1.jff", None),
            ("hw1.jff", None),
            ("q1_or_q12_draft.jff", None),
        ] {
            assert_eq!(namer.exercise(file), exercise, "{file}");
        }
    }

    #[test]
    fn the_only_exercise_does_not_take_the_file_of_another() {
        let namer = Namer::new(&["q1"], Some("q1"));
        for file in ["machine.jff", "hw2.jff", "e1234567.jff"] {
            assert_eq!(namer.default_for(file), Some("q1"), "{file}");
        }
        for file in ["x_q2.jff", "Problem 3.jff", "q1b.jff"] {
            assert_eq!(namer.default_for(file), None, "{file}");
        }
        assert_eq!(namer.owner("Ada L_q2_b.jff").as_deref(), Some("Ada L"));
    }
}
