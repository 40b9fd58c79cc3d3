//! The most recent cells, for `history_request`.

use std::collections::{HashSet, VecDeque};

use serde_json::{Value as Json, json};

/// The oldest cells are forgotten, so that a long session does not grow.
const MOST_CELLS: usize = 1000;
const MOST_BYTES: usize = 4 << 20;
/// History is not kept between runs of the kernel, so there is one session.
const SESSION: i64 = 1;

#[derive(Default)]
pub struct History {
    entries: VecDeque<Entry>,
    bytes: usize,
}

struct Entry {
    count: u64,
    code: String,
    result: Option<String>,
}

impl Entry {
    fn bytes(&self) -> usize {
        self.code.len() + self.result.as_ref().map_or(0, String::len)
    }
}

impl History {
    pub fn record(&mut self, count: u64, code: &str, result: Option<String>) {
        let entry = Entry {
            count,
            code: code.to_owned(),
            result,
        };
        self.bytes += entry.bytes();
        self.entries.push_back(entry);
        while self.entries.len() > MOST_CELLS || self.bytes > MOST_BYTES {
            self.bytes -= self.entries.pop_front().map_or(0, |oldest| oldest.bytes());
        }
    }

    pub fn reply(&self, request: &Json) -> Json {
        let access = request["hist_access_type"].as_str().unwrap_or("tail");
        let is_this_session = matches!(request["session"].as_i64().unwrap_or(0), 0 | SESSION);
        let range =
            request["start"].as_u64().unwrap_or(0)..request["stop"].as_u64().unwrap_or(u64::MAX);
        let pattern: Vec<char> = request["pattern"].as_str().unwrap_or("*").chars().collect();
        let most = request["n"]
            .as_u64()
            .filter(|_| access != "range")
            .map_or(usize::MAX, |most| most as usize);
        let mut seen = HashSet::new();
        let newest_first = self.entries.iter().rev().filter(|entry| match access {
            "range" => is_this_session && range.contains(&entry.count),
            "search" => {
                glob_matches(&pattern, &entry.code)
                    && (request["unique"] != true || seen.insert(&entry.code))
            }
            _ => true,
        });
        let row = |entry: &Entry| {
            let cell = if request["output"] == true {
                json!([entry.code, entry.result])
            } else {
                json!(entry.code)
            };
            json!([SESSION, entry.count, cell])
        };
        let mut rows: Vec<Json> = newest_first.take(most).map(row).collect();
        rows.reverse();
        json!({ "status": "ok", "history": rows })
    }
}

/// `*` stands for any text and `?` for any character.
fn glob_matches(pattern: &[char], text: &str) -> bool {
    // Whether each prefix of the pattern matches the text read so far.
    let mut matched = vec![true; pattern.len() + 1];
    for (index, wanted) in pattern.iter().enumerate() {
        matched[index + 1] = matched[index] && *wanted == '*';
    }
    for character in text.chars() {
        let mut before = std::mem::take(&mut matched[0]);
        for (index, &wanted) in pattern.iter().enumerate() {
            let now = match wanted {
                '*' => matched[index] || matched[index + 1],
                _ => before && (wanted == '?' || wanted == character),
            };
            before = std::mem::replace(&mut matched[index + 1], now);
        }
    }
    matched[pattern.len()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_match_whole_cells() {
        let matches =
            |pattern: &str, text| glob_matches(&pattern.chars().collect::<Vec<_>>(), text);
        assert!(matches("*", "") && matches("a*b?", "axxbbδ") && matches("**a", "a"));
        assert!(!matches("a", "ab") && !matches("?", "") && !matches("a*b", "ba"));
    }

    #[test]
    fn the_oldest_cells_are_forgotten() {
        let mut history = History::default();
        for count in 1..=1500 {
            history.record(count, "1", None);
        }
        assert_eq!(
            history.reply(&json!({}))["history"][0],
            json!([1, 501, "1"])
        );
        for count in 1..=3 {
            history.record(count, &"x".repeat(MOST_BYTES / 2), None);
        }
        assert_eq!(history.entries.len(), 2);
    }
}
