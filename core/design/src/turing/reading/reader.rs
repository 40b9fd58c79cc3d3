//! The state of reading the conditions of one pattern, and why one may be refused.

use deltahat_core::language::description::syntax::{Head, Variable};
use deltahat_core::{Budget, Error};

use super::layout::Layout;

pub struct Reader<'f, 'b> {
    pub layout: Layout<'f>,
    pub head: &'f Head,
    pub budget: &'b Budget,
    /// How many comparisons have been read, with each case of one counted.
    pub cases: usize,
}

impl Reader<'_, '_> {
    pub fn not_fixed(&self, index: usize) -> Error {
        let name = &self.layout.form.numbers[index];
        let name = if name.is_empty() {
            "the count of a star"
        } else {
            name
        };
        Error::new(format!(
            "{name} cannot be worked out from the lengths of the input's parts"
        ))
    }

    pub fn unsupported(&self, variables: &[Variable], otherwise: &str) -> Error {
        for variable in variables {
            match *variable {
                Variable::Number(index) if !self.layout.solution.values.contains_key(&index) => {
                    return self.not_fixed(index);
                }
                Variable::Word(index) if self.layout.place_of(index).is_none() => {
                    let name = &self.layout.form.words[index].name;
                    return Error::new(format!("the word {name} is not a part of the pattern"));
                }
                _ => {}
            }
        }
        Error::new(otherwise)
    }
}
