//! Help on the forms of the language that are not functions.

use deltahat_doc::{Block, Doc, code};

use crate::help::prose;

struct Form {
    /// The words by which help finds it.
    words: &'static [&'static str],
    usage: &'static str,
    summary: &'static str,
    example: &'static str,
}

const FORMS: [Form; 4] = [
    Form {
        words: &["functions", "def"],
        usage: "name(X, Y) = …",
        summary: "Defines a function of your own. It may call itself, and may take the name of a \
                  built-in one. Operators keep their meaning.",
        example: "boundary(L) = L* - L\nwords(boundary(/ab/), 4)",
    },
    Form {
        words: &["for"],
        usage: "for x in … { … }",
        summary: "Runs statements once for each member of a range, a list, a set or a finite \
                  language. If one fails, the loop changes no binding.",
        example: "for n in 1..3 { minimize(/a/^n) }",
    },
    Form {
        words: &["for", "if"],
        usage: "[… for x in … if …]",
        summary: "A list with one member for each x that passes the conditions. There may be \
                  several of `for` and of `if`.",
        example: "[n * n for n in 0..9 if n % 2 == 1]",
    },
    Form {
        words: &["if", "then", "else"],
        usage: "if … then … else …",
        summary: "Chooses one of two values by a verdict. Without `else` it is a claim, which \
                  holds unless the first verdict is yes and the second no.",
        example: "upto(L, n) = if n == 0 then {\"\"} else {\"\"} | L . upto(L, n - 1)\n\
                  upto({a}, 3)",
    },
];

/// The entries for the forms in which `word` is a keyword.
pub(crate) fn entry(word: &str) -> Doc {
    let word = word.to_ascii_lowercase();
    let mut doc = Doc::new();
    for form in FORMS
        .iter()
        .filter(|form| form.words.contains(&word.as_str()))
    {
        doc.step(code(form.usage))
            .paragraph(prose(form.summary))
            .push(Block::Code(form.example.to_owned()));
    }
    doc
}
