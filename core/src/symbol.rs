//! Symbols and alphabets.

use std::fmt;
use std::sync::Arc;

/// One symbol: a character, or a longer name such as `Z0` or `id`. Ordered by code points.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(Arc<str>);

impl Symbol {
    /// The symbol called `name`.
    pub fn new(name: &str) -> Self {
        Self(name.into())
    }

    /// Its name.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// Whether the name has more than one character.
    pub fn is_long(&self) -> bool {
        self.0.chars().nth(1).is_some()
    }
}

impl From<char> for Symbol {
    fn from(character: char) -> Self {
        Self::new(character.encode_utf8(&mut [0; 4]))
    }
}

impl From<&str> for Symbol {
    fn from(name: &str) -> Self {
        Self::new(name)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

crate::id::id_type! {
    /// A symbol's position in one [`Alphabet`]. Ids are in the same order as the symbols.
    SymbolId
}

/// A finite set of symbols in code-point order, so a breadth-first search that tries them in
/// turn meets words in the order in which they are listed. Cloning is cheap.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Alphabet(Arc<[Symbol]>);

impl Alphabet {
    /// The alphabet with one symbol for each character of `characters`.
    pub fn of_chars(characters: &str) -> Self {
        characters.chars().collect()
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The symbols, in order.
    pub fn symbols(&self) -> &[Symbol] {
        &self.0
    }

    /// The ids, in order.
    pub fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = SymbolId> + ExactSizeIterator + Clone + use<> {
        (0..self.len()).map(SymbolId::new)
    }

    /// The symbol with this id.
    pub fn symbol(&self, id: SymbolId) -> &Symbol {
        &self.0[id.index()]
    }

    /// The id of `symbol`, if it belongs.
    pub fn id(&self, symbol: &Symbol) -> Option<SymbolId> {
        self.find(symbol.as_str())
    }

    /// The id of the symbol called `name`, if there is one.
    pub fn find(&self, name: &str) -> Option<SymbolId> {
        self.0
            .binary_search_by(|known| known.as_str().cmp(name))
            .ok()
            .map(SymbolId::new)
    }

    /// Whether `symbol` belongs.
    pub fn contains(&self, symbol: &Symbol) -> bool {
        self.id(symbol).is_some()
    }

    /// The symbols of either alphabet.
    #[must_use]
    pub fn union(&self, other: &Alphabet) -> Alphabet {
        self.0.iter().chain(other.symbols()).cloned().collect()
    }
}

impl<S: Into<Symbol>> FromIterator<S> for Alphabet {
    fn from_iter<I: IntoIterator<Item = S>>(symbols: I) -> Self {
        let mut symbols: Vec<Symbol> = symbols.into_iter().map(Into::into).collect();
        symbols.sort_unstable();
        symbols.dedup();
        Self(symbols.into())
    }
}

impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = self.0.iter().map(Symbol::as_str).collect();
        write!(f, "{{{}}}", names.join(", "))
    }
}
