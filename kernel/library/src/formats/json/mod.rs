//! The JSON form of every value, as docs/files.md describes it.

mod fields;
mod frame;
mod grammar;
mod layout;
mod machines;
mod parts;
mod turing;

use std::sync::Arc;

use deltahat_core::{Bound, Budget, Error, Parsed, Result, Verdict, Warning, Word};
use deltahat_doc::{Block, Doc, lasting};
use deltahat_lang::{Judgement, Outcome, Session, Value};
use serde_json::{Value as Json, json};

use self::fields::{Fields, names};
pub use self::parts::parts;
use super::cell;
use super::text::composed;

const FORMAT: &str = "deltahat";
const VERSION: u32 = 1;

pub fn write(value: &Value, name: &str, budget: &Budget) -> Result<String> {
    Ok(format!(
        "{:#}\n",
        json!({ "format": FORMAT, "version": VERSION, "value": encode(value, name, budget)? })
    ))
}

/// Fails if parsing `text` might pass the limit on memory.
pub fn reserve_for(text: &str, budget: &Budget) -> Result<()> {
    const BYTES_PER_BYTE: usize = 20;
    budget.reserve(text.len().saturating_mul(BYTES_PER_BYTE))
}

/// Also reads a bare value, as `deltahat run --json` prints them.
pub fn read(text: &str, session: &Session, budget: &Budget) -> Result<Parsed<Value>> {
    reserve_for(text, budget)?;
    let mut file: Json = serde_json::from_str(text)
        .map_err(|error| Error::new(format!("the JSON is damaged: {error}")))?;
    compose(&mut file);
    if file.get("format").is_some() {
        if file["format"] != FORMAT {
            return Err(Error::new(format!(
                "the file's format is {}, not \"{FORMAT}\"",
                file["format"]
            )));
        }
        if file["version"].as_f64() != Some(VERSION.into()) {
            return Err(Error::new(format!(
                "the file has version {} of the format, and this reads version {VERSION}",
                file["version"]
            ))
            .with_hint("a newer deltahat may read it"));
        }
    }
    let mut decoder = Decoder {
        session,
        budget,
        warnings: Vec::new(),
    };
    let value = decoder.decode(file.get("value").unwrap_or(&file))?;
    Ok(Parsed {
        value,
        warnings: decoder.warnings,
    })
}

/// After parsing, since an accent may be written as an escape. The parser has bounded the depth.
fn compose(json: &mut Json) {
    match json {
        Json::String(text) if !text.is_ascii() => *text = composed(text).into_owned(),
        Json::Array(members) => members.iter_mut().for_each(compose),
        Json::Object(keys) => keys.values_mut().for_each(compose),
        _ => {}
    }
}

pub fn encode(value: &Value, name: &str, budget: &Budget) -> Result<Json> {
    budget.tick()?;
    let each = |members: &[Value]| {
        members
            .iter()
            .map(|member| encode(member, name, budget))
            .collect::<Result<Json>>()
    };
    Ok(match value {
        Value::Word(word) => encode_word(word),
        Value::Number(_) | Value::Text(_) | Value::Name(_) => value.json(name, budget)?,
        Value::List(members) => each(members)?,
        // Its source keeps an alphabet that its members do not show.
        Value::Set(set) if !set.unused().is_empty() => value.json(name, budget)?,
        Value::Set(members) => json!({ "kind": "set", "members": each(members)? }),
        Value::Map(pairs) => {
            let pairs = pairs
                .iter()
                .map(|(key, image)| Ok(json!([key, encode(image, name, budget)?])));
            json!({ "kind": "map", "pairs": pairs.collect::<Result<Json>>()? })
        }
        Value::Object(object) => {
            if let Some(run) = value.get::<Outcome>() {
                let mut keys = encode_verdict("run", &run.verdict, &run.reason);
                keys["steps"] = run.steps.into();
                keys["output"] = run.output.as_ref().map(encode_word).into();
                keys
            } else if let Some(judgement) = value.get::<Judgement>() {
                encode_verdict("verdict", &judgement.verdict, &judgement.reason)
            } else if let Some(parts) = &value.kind().parts
                && let Some(keys) = (parts.write)(value, budget)?
            {
                keys
            } else if let Some(source) = object.source(name, budget)? {
                json!({ "kind": value.kind().keyword, "source": source })
            } else {
                let text = deltahat_doc::to_text(&object.show(None, budget)?);
                json!({ "kind": "display", "text": text })
            }
        }
    })
}

/// A string, unless that would not tell where the symbols end.
fn encode_word(word: &Word) -> Json {
    if word
        .iter()
        .any(|symbol| symbol.is_long() || symbol.as_str().trim().is_empty())
    {
        json!({ "kind": "word", "symbols": names(word) })
    } else {
        word.text().into()
    }
}

fn encode_verdict(kind: &str, verdict: &Verdict, reason: &deltahat_doc::Text) -> Json {
    let mut keys = Judgement::verdict_json(verdict);
    keys["kind"] = kind.into();
    keys["witness"] = verdict.witness().map(encode_word).into();
    keys["reason"] = reason.plain().into();
    keys
}

struct Decoder<'a> {
    session: &'a Session,
    budget: &'a Budget,
    warnings: Vec<Warning>,
}

impl Decoder<'_> {
    /// The JSON parser has bounded the depth.
    fn decode(&mut self, json: &Json) -> Result<Value> {
        self.budget.tick()?;
        match json {
            Json::Number(number) => {
                let whole = number
                    .to_string()
                    .parse()
                    .map_err(|_| Error::new(format!("{number} is not a whole number")));
                whole.map(Value::Number)
            }
            Json::String(text) => Ok(text.as_str().into()),
            Json::Array(members) => Ok(Value::List(self.each(members)?)),
            Json::Object(_) => self.object(json),
            Json::Null | Json::Bool(_) => Err(Error::new(format!("{json} is not a value"))),
        }
    }

    fn each(&mut self, members: &[Json]) -> Result<Arc<[Value]>> {
        members.iter().map(|member| self.decode(member)).collect()
    }

    fn object(&mut self, json: &Json) -> Result<Value> {
        let fields = Fields(json);
        if json.get("source").is_some() {
            let read = cell::evaluate(fields.text("source")?, self.session, |line| {
                format!("line {line} of \"source\": ")
            })?;
            self.warnings.extend(read.warnings);
            return Ok(read.value);
        }
        if json.get("answer").is_some() {
            let verdict = verdict(fields)?;
            let reason = json["reason"].as_str().unwrap_or("");
            let Some(steps) = fields.count("steps")? else {
                return Ok(Judgement::new(verdict, reason).into());
            };
            return Ok(Outcome {
                output: word(&json["output"])?,
                ..Outcome::new(verdict, steps, reason)
            }
            .into());
        }
        Ok(match fields.text("kind")? {
            "word" => fields.symbols("symbols")?.into(),
            "set" => Value::Set(self.each(fields.list("members")?)?.into()),
            "map" => {
                let pair = |pair: &Json| match pair.as_array().map(Vec::as_slice) {
                    Some([Json::String(key), image]) => Ok((key.clone(), self.decode(image)?)),
                    _ => Err(Error::new("each of \"pairs\" must be a string and a value")),
                };
                Value::Map(
                    fields
                        .list("pairs")?
                        .iter()
                        .map(pair)
                        .collect::<Result<_>>()?,
                )
            }
            "display" => Doc::of(Block::Code(fields.text("text")?.trim_end().to_owned())).into(),
            keyword => self.by_parts(keyword, json)?,
        })
    }

    fn by_parts(&self, keyword: &str, json: &Json) -> Result<Value> {
        let kind = self
            .session
            .library()
            .blocks()
            .find(|kind| kind.keyword == keyword);
        match kind.and_then(|kind| kind.parts.as_ref()) {
            Some(parts) => (parts.read)(json, self.budget),
            None => Err(Error::new(format!(
                "a value of the kind \"{keyword}\" needs a \"source\""
            ))),
        }
    }
}

fn word(json: &Json) -> Result<Option<Word>> {
    match json {
        Json::Null => Ok(None),
        Json::String(text) => Ok(Some(Word::of_chars(text))),
        _ => Fields(json).symbols("symbols").map(Some),
    }
}

fn verdict(fields: Fields) -> Result<Verdict> {
    let Fields(json) = fields;
    let bound = || -> Result<Bound> {
        let text = fields.text("bound")?;
        let number = text.split(' ').find_map(|part| part.parse().ok());
        let number = number.ok_or_else(|| {
            Error::new("\"bound\" must say how far the search went, as in \"length 8\"")
        })?;
        Ok(match text {
            _ if text.starts_with("length") => Bound::Length(number),
            _ if text.ends_with("steps") || text.ends_with("step") => Bound::Steps(number),
            _ => Bound::Count(
                number,
                lasting(text.split_once(' ').map_or("candidates", |(_, unit)| unit)),
            ),
        })
    };
    let verdict = match (json["answer"].as_bool(), json["exact"] == true) {
        (Some(holds), true) => Verdict::exact(holds),
        (Some(true), false) => Verdict::holds_up_to(bound()?),
        (Some(false), false) => Verdict::holds_up_to(bound()?).negated(),
        (None, _) => Verdict::unknown(bound()?),
    };
    Ok(word(&json["witness"])?
        .into_iter()
        .fold(verdict, Verdict::with_witness))
}
