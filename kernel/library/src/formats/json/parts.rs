//! How a kind says that a `.json` file holds its parts.

use std::any::Any;

use deltahat_core::{Budget, Result};
use deltahat_lang::Value;
use deltahat_lang::kind::JsonParts;
use serde_json::Value as Json;

use super::fields::Fields;

pub trait HasParts: Any + Send + Sync {
    /// `None` if the parts cannot describe this value, which is then saved by its source.
    fn write(&self, keyword: &str, budget: &Budget) -> Result<Option<Json>>;

    fn read(fields: Fields, budget: &Budget) -> Result<Value>;
}

pub const fn parts<T: HasParts>() -> JsonParts {
    JsonParts {
        write: |value, budget| match value.get::<T>() {
            Some(object) => object.write(value.kind().keyword, budget),
            None => Ok(None),
        },
        read: |json, budget| T::read(Fields(json), budget),
    }
}
