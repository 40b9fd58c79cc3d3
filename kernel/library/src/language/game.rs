//! The pumping lemma as a game: the adversary chooses n and the split, the player the word and i.

use deltahat_core::finite::{dfa_within, minimize};
use deltahat_core::language::Description;
use deltahat_core::language::pumping::{Attack, Lemma, analyse, winning_word};
use deltahat_core::{Class, Error, ErrorKind, Language, Limit, Recorder, Result, Word};
use deltahat_doc::{Doc, Text, Tone, math, strong, text};
use deltahat_lang::types::{ACount, ALanguage};
use deltahat_lang::{Arg, Call, Operand, Value, options};
use serde_json::json;

use super::combined::label;
use super::pumping::{Pumping, WhichLemma, admit};
use super::view::cases::for_this_n_only;
use super::view::pumping as view;
use crate::proof::classes::word_of_proof;

const USUAL_N: usize = 4;
const MOST_STATES: usize = 1_000;
const MOST_ATTEMPTS: usize = 5;
const LONGEST_WORD: usize = 2_000;

struct Game<'g, 'a, 'c> {
    call: &'g Call<'a, 'c>,
    operand: &'g Operand,
    language: &'g dyn Language,
    lemma: Lemma,
    n: usize,
    /// What has happened since the last prompt.
    story: Doc,
    /// Whether the player has left the moves to the kernel.
    is_automatic: bool,
}

options! {
    pub(super) struct Adversary {
        /// the adversary's pumping length; by default 4, or the size of a regular L's DFA
        n: ACount,
    }
}

pub(super) fn play(
    call: &Call,
    operand: Arg<ALanguage>,
    which: WhichLemma,
    adversary: Adversary,
) -> Result<Value> {
    let language = operand.language(call)?;
    let n = match adversary.n.get() {
        Some(0) => return Err(Error::new("a pumping length is at least 1")),
        Some(n) => n,
        None => adversarys_n(call, language.as_ref())?,
    };
    call.budget().check(Limit::WordLength, n)?;
    let mut game = Game {
        call,
        operand: &operand,
        language: language.as_ref(),
        lemma: which.chosen(),
        n,
        story: Doc::new(),
        is_automatic: false,
    };
    let won = game.round(label(&operand, "A"))?;
    Ok(Pumping {
        doc: game.story,
        facts: json!({ "n": n, "won": won }),
    }
    .into())
}

/// For a regular language, one that cannot be beaten.
fn adversarys_n(call: &Call, language: &dyn Language) -> Result<usize> {
    if language.class() == Class::Regular
        && let Some(dfa) = dfa_within(language, MOST_STATES, call.budget())?
    {
        let minimal = minimize(&dfa, call.budget(), &mut Recorder::off())?;
        return Ok(minimal.states().len());
    }
    Ok(USUAL_N)
}

impl Game<'_, '_, '_> {
    /// Plays to the end, and says whether the player won.
    fn round(&mut self, called: Text) -> Result<bool> {
        let lemma = self.lemma;
        let n = self.n;
        let budget = self.call.budget();
        self.story
            .title(text!["The pumping game for ", called])
            .paragraph(text![
                format!(
                    "The adversary claims that the language is {}, with pumping length ",
                    view::kind(lemma)
                ),
                math(format!("n = {n}")),
                format!(
                    ". You choose one of its words of length at least {n}. The adversary splits \
                     it as "
                ),
                view::conditions(lemma, &n.to_string()),
                ". You choose i, and win if ",
                view::pumped_form(lemma, "i"),
                " is not in the language."
            ]);
        let chosen = self.ask(
            &format!("Your word, of length at least {n} (you may write a^n or a^{n}): "),
            Self::read_word,
        )?;
        let word = match chosen {
            Some(word) => Some(word),
            None => match word_of_proof(self.call, self.operand, lemma, n)? {
                Some(word) => Some(word),
                None => winning_word(self.language, lemma, n, budget)?,
            },
        };
        let Some(word) = word else {
            self.story.callout(
                Tone::Warning,
                format!("No word of length at least {n} was found, so there is no move to make."),
            );
            return Ok(false);
        };
        let analysis = analyse(self.language, lemma, n, &word, budget)?;
        let attack = analysis
            .hardest()
            .ok_or_else(|| Error::new("this word has no split"))?;
        self.story
            .paragraph(text!["The word is ", view::in_powers(&word), "."]);
        self.story.paragraph(text![
            "The adversary splits it as ",
            view::parts(&attack.split),
            "."
        ]);
        let times = self
            .ask("Your i: ", Self::read_times)?
            .or(attack.times)
            .unwrap_or(0);
        self.conclude(attack, times, analysis.greatest_times)
    }

    fn conclude(&mut self, attack: &Attack, times: usize, greatest: usize) -> Result<bool> {
        let pumped = attack.split.pumped(times, self.call.budget())?;
        let form = view::pumped_form(self.lemma, &times.to_string());
        let result = text![
            " With ",
            math(format!("i = {times}")),
            ", ",
            form,
            math(" = "),
            view::in_powers(&pumped)
        ];
        let belongs = self
            .language
            .contains(&pumped, self.call.budget())?
            .proved();
        match belongs {
            Some(false) => {
                self.story.callout(
                    Tone::Good,
                    text![
                        strong("You win."),
                        result,
                        ", which is not in the language."
                    ],
                );
                self.story
                    .callout(Tone::Warning, for_this_n_only(self.lemma, self.n));
            }
            Some(true) => {
                self.story.callout(
                    Tone::Bad,
                    text![
                        strong("The adversary wins."),
                        result,
                        ", which is in the language."
                    ],
                );
                self.story.paragraph(match attack.times {
                    Some(better) => {
                        format!("The word was a good one: i = {better} would have won.")
                    }
                    None => format!(
                        "No i up to {greatest} breaks this split. Another word may do better, \
                         unless the language is {}.",
                        view::kind(self.lemma)
                    ),
                });
            }
            None => {
                self.story.callout(
                    Tone::Warning,
                    text![
                        strong("Undecided."),
                        result,
                        ", whose membership is unknown."
                    ],
                );
            }
        }
        Ok(belongs == Some(false))
    }

    /// The player's move, asked for until it is legal; `None` leaves it to the kernel.
    fn ask<T>(&mut self, prompt: &str, read: fn(&Self, &str) -> Result<T>) -> Result<Option<T>> {
        for _ in 0..MOST_ATTEMPTS {
            if self.is_automatic {
                return Ok(None);
            }
            self.call.show_now(std::mem::take(&mut self.story))?;
            let Some(answer) = self
                .call
                .ask(prompt)?
                .filter(|answer| !answer.trim().is_empty())
            else {
                break;
            };
            match read(self, answer.trim()) {
                Ok(chosen) => return Ok(Some(chosen)),
                Err(error) if error.kind == ErrorKind::Interrupted => return Err(error),
                Err(error) => {
                    self.story
                        .callout(Tone::Bad, format!("Not a legal move: {}.", error.message));
                }
            }
        }
        self.is_automatic = true;
        self.story.callout(
            Tone::Muted,
            "No move was given, so the kernel plays your side.",
        );
        Ok(None)
    }

    fn read_word(&self, answer: &str) -> Result<Word> {
        let budget = self.call.budget();
        let word = if answer.contains('^') {
            let described =
                Description::parse(&format!("{answer} | n = {}", self.n), budget)?.value;
            if described.number_variables().any(|name| name != "n") {
                return Err(Error::new(
                    "give one word, whose exponents use only numbers and n",
                ));
            }
            let mut words = described.words(LONGEST_WORD, budget)?;
            words.pop().filter(|_| words.is_empty()).ok_or_else(|| {
                Error::new(format!("give one word of at most {LONGEST_WORD} symbols"))
            })?
        } else {
            Value::from(answer.trim_matches('"')).word(self.language.alphabet())?
        };
        if word.len() > LONGEST_WORD.max(self.n) {
            return Err(Error::new(format!(
                "give a word of at most {LONGEST_WORD} symbols"
            )));
        }
        match admit(self.language, self.n, &word, budget)? {
            Some(objection) => Err(objection),
            None => Ok(word),
        }
    }

    fn read_times(&self, answer: &str) -> Result<usize> {
        let number = answer
            .strip_prefix('i')
            .map_or(answer, |rest| rest.trim_start_matches([' ', '=']));
        let most = self.call.budget().limit(Limit::WordLength) / 2 / self.n;
        number
            .parse()
            .ok()
            .filter(|&times| times <= most)
            .ok_or_else(|| Error::new(format!("i is a number from 0 to {most}")))
    }
}
