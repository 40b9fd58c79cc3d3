//! What each stage of a transformation is called, and the rule that it follows.

use deltahat_core::grammar::Stage;
use deltahat_doc::{Text, math, name};

pub struct Wording {
    pub title: &'static str,
    /// Prose, with mathematics between dollar signs.
    pub rule: &'static str,
    /// What to say instead if the stage finds nothing to do.
    pub idle: &'static str,
}

/// Prose with mathematics between dollar signs. It is never the user's text.
pub fn prose(source: &'static str) -> Text {
    // Each letter is a symbol of its own: `BC` is not a word.
    let symbol = |c: char| {
        if c.is_ascii_alphabetic() {
            name(c)
        } else {
            math(c)
        }
    };
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 {
            Text::join(part.chars().map(symbol), "")
        } else {
            part.into()
        }
    };
    Text::join(source.split('$').enumerate().map(part), "")
}

pub fn wording(stage: Stage) -> Wording {
    let (title, rule, idle) = match stage {
        Stage::ShortenNullableRules => (
            "Shorten the rules with many nullable variables",
            "A rule with $k$ nullable variables has up to $2ᵏ$ variants, so such rules are first \
             cut into pairs.",
            "",
        ),
        Stage::Nullable => (
            "Find the nullable variables",
            "$A$ is nullable if it has a rule $A → ε$, or a rule whose right side is all \
             nullable. Repeat until a round adds nothing.",
            "There are no ε-rules, so no variable is nullable.",
        ),
        Stage::EpsilonRules => (
            "Remove the ε-rules",
            "Write each rule with every choice of its nullable variables left out. Keep no rule \
             $A → ε$ or $A → A$.",
            "",
        ),
        Stage::UnitRules => (
            "Remove the unit rules",
            "$(A, B)$ is a unit pair if $A ⇒* B$ by unit rules alone. For each pair, $A$ takes \
             the rules of $B$ that are not unit rules.",
            "There are no unit rules.",
        ),
        Stage::Generating => (
            "Keep the generating variables",
            "$A$ is generating if it has a rule whose right side holds only terminals and \
             generating variables. Repeat until a round adds nothing.",
            "",
        ),
        Stage::Reachable => (
            "Keep the reachable variables",
            "The dependency graph has an edge from $A$ to $B$ if $B$ stands in a rule of $A$. \
             Only what the start variable leads to can be used.",
            "",
        ),
        Stage::IsolateTerminals => (
            "Give terminals their own variables",
            "In a right side of two or more symbols, replace each terminal by a variable that \
             derives only that terminal.",
            "No terminal stands in a right side of two or more symbols.",
        ),
        Stage::IsolateLaterTerminals => (
            "Give the later terminals their own variables",
            "Replace each terminal that is not first in its right side by a variable that derives \
             only that terminal.",
            "Every terminal is already first in its right side.",
        ),
        Stage::Binarize => (
            "Cut long right sides into pairs",
            "Replace $A → BCγ$ by $A → BD$ and $D → Cγ$, for a new variable $D$, until no right \
             side has more than two symbols.",
            "No right side has more than two symbols.",
        ),
        Stage::Ascend => (
            "Order the variables, and make every rule lead upwards",
            "Take the variables in order. Where a rule starts with an earlier variable, \
             substitute that variable's right sides. Then replace $A → Aα | β$ by $A → β | βZ$ \
             and $Z → α | αZ$, for a new variable $Z$.",
            "Every rule already starts with a terminal or with a later variable.",
        ),
        Stage::HiddenRecursion => (
            "Look for hidden left recursion",
            "Some of the left recursion passes through variables that can vanish, or through a \
             cycle of unit rules, and substitution alone would leave it. So ε-rules and unit \
             rules go first.",
            "",
        ),
        Stage::LeftRecursion => (
            "Remove the left recursion",
            "Take the left-recursive variables in order. Where a rule starts with an earlier \
             variable of the same cycle, substitute that variable's right sides. Then replace $A \
             → Aα | β$ by $A → βA'$ and $A' → αA' | ε$, or in the ε-free form by $A → β | βA'$ \
             and $A' → α | αA'$.",
            "No variable is left-recursive.",
        ),
        Stage::BackSubstitute => (
            "Substitute back",
            "The rules of the last variable start with terminals. Going from last to first, \
             replace each leading variable by its right sides.",
            "Every rule of these variables already starts with a terminal.",
        ),
        Stage::LeftCorners => (
            "Start each derivation from its left corner",
            "Let $[A,B]$ derive what remains of an $A$ after a $B$ at its left end. For each $C$ \
             that can stand at the left end of $A$, a rule $C → aγ$ gives $A → aγ[A,C]$, and a \
             rule $C → Bγ$ gives $[A,B] → γ[A,C]$. If $C$ is $A$, the last variable may also be \
             left out.",
            "Every rule already starts with a terminal.",
        ),
        Stage::SubstituteInNew => (
            "Substitute in the rules of the new variables",
            "Replace each leading variable by its right sides, which now all start with terminals.",
            "Their rules already start with terminals.",
        ),
        Stage::LeftFactor => (
            "Take out common prefixes",
            "Replace $A → αβ | αγ$ by $A → αA'$ and $A' → β | γ$, with $α$ as long as it can be, \
             until no two alternatives start alike.",
            "No two alternatives of a variable start with the same symbol.",
        ),
        Stage::RestoreEmpty => (
            "Put ε back",
            "The start variable was nullable, so $ε$ is in the language. It gets one rule, for a \
             start variable that stands on no right side.",
            "",
        ),
        _ => ("Rewrite the rules", "", ""),
    };
    Wording { title, rule, idle }
}
