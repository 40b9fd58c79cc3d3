//! How a lecturer marks a solution, in a comment or in prose.

/// Words that may stand before "solution".
const OPENERS: [&str; 4] = ["begin", "model", "sample", "worked"];

/// The word "solution" or "solutions" as it is spelled, if `text` starts with it in any markup.
fn label(text: &str) -> Option<&str> {
    let is_heading = heading_level(text).is_some();
    let is_markup = |c: char| {
        c.is_whitespace()
            || "#*_<>!-=/\\[({".contains(c)
            || (is_heading && (c.is_ascii_digit() || c == '.'))
    };
    let mut rest = text.trim_start();
    while let Some((_, after)) = rest
        .strip_prefix('<')
        .filter(|tag| !tag.starts_with('!'))
        .and_then(|tag| tag.split_once('>'))
    {
        rest = after.trim_start();
    }
    let mut words = rest.split(is_markup).filter(|word| !word.is_empty());
    let first = words.next()?;
    let word = if OPENERS
        .iter()
        .any(|opener| first.eq_ignore_ascii_case(opener))
    {
        words.next()?
    } else {
        first
    };
    let word = word.split(|c: char| !c.is_alphabetic()).next()?;
    (word.eq_ignore_ascii_case("solution") || word.eq_ignore_ascii_case("solutions"))
        .then_some(word)
}

pub fn starts_solution(text: &str) -> bool {
    label(text).is_some()
}

/// Where a comment that starts a solution stands in a line of code.
pub fn marker(line: &str) -> Option<usize> {
    let hash = line
        .match_indices('#')
        .find(|(at, _)| *at == 0 || line[..*at].ends_with(char::is_whitespace));
    let mut comments = hash.into_iter().chain(line.match_indices("//").take(8));
    comments
        .find(|(at, sign)| starts_solution(&line[at + sign.len()..]))
        .map(|(at, _)| at)
}

/// The level of a Markdown heading.
pub fn heading_level(line: &str) -> Option<usize> {
    let line = line.trim_start();
    let title = line.trim_start_matches('#');
    title
        .starts_with([' ', '\t'])
        .then_some(line.len() - title.len())
}

/// Markdown without its solutions. `section` is the level of a heading "Solution" whose section
/// is open, before this cell and then after it.
pub fn without_solutions(markdown: &str, section: &mut Option<usize>) -> String {
    let mut kept = String::new();
    let mut in_fence = false;
    let mut in_solution = false;
    let mut last_level = 0;
    for (index, line) in markdown
        .trim_start_matches(['\r', '\n'])
        .split_inclusive('\n')
        .enumerate()
    {
        in_fence ^= ["```", "~~~"]
            .iter()
            .any(|fence| line.trim_start().starts_with(fence));
        let level = heading_level(line).filter(|_| !in_fence);
        if let Some(level) = level {
            section.take_if(|open| level <= *open);
            if !in_solution || level <= last_level {
                in_solution = false;
                last_level = level;
            }
        }
        // Further down, a wrapped line may start with the word, and so may "Solutions are due on
        // Friday".
        let is_meant = |word: &str| {
            let (before, after) = line.split_once(word).unwrap_or_default();
            let is_wrapped = before.trim().is_empty() && word.starts_with('s');
            index == 0
                || level.is_some()
                || !(is_wrapped || (word.ends_with('s') && after.starts_with(' ')))
        };
        if label(line).is_some_and(is_meant) {
            match level {
                Some(level) if !in_solution => *section = section.or(Some(level)),
                _ => in_solution = true,
            }
            if let Some(before) = kept.trim_end().strip_suffix("<details>") {
                kept.truncate(before.len());
            }
        }
        if !in_solution && section.is_none() {
            kept += line;
        }
    }
    kept.trim_end().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_marker_is_any_comment_that_starts_with_the_word() {
        for line in [
            "// solution",
            "# Solutions:",
            "  /// **Model solution**",
            "M = 1 // solution",
            "### BEGIN SOLUTION",
        ] {
            assert!(marker(line).is_some(), "{line}");
        }
        for line in [
            "solution(P)",
            "// the solution",
            "// 2 solutions",
            "p -> q : #",
            "// solutionless",
        ] {
            assert_eq!(marker(line), None, "{line}");
        }
    }

    #[test]
    fn prose_loses_its_solutions_and_nothing_else() {
        for (markdown, kept) in [
            ("**Solution.** x\n\n### Step\ny", ""),
            ("Prove it.\nSolution: x\n\ny", "Prove it."),
            ("## A\n*Solution* x\n### Step\ny\n## B", "## A\n## B"),
            (
                "Q\n<details>\n<summary>Solution</summary>\nx\n</details>",
                "Q",
            ),
            ("Q\n<!-- solution: x -->", "Q"),
            (
                "Q\n## 2. Solutions\n```\n# x\n```\n### Step\n## B",
                "Q\n## B",
            ),
        ] {
            assert_eq!(without_solutions(markdown, &mut None), kept);
        }
        let plain = "Find a\nsolution.\n\nSolutions are due on Friday.\n\n| Solution | Marks |";
        assert_eq!(without_solutions(plain, &mut None), plain);
    }
}
