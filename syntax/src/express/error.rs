use rowan::TextRange;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    pub range: TextRange,
    pub message: String,
    /// A replacement that mends the error, where the intent is plain.
    pub fix: Option<(TextRange, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Grammar,
    Character,
    Literal,
    ReservedWord,
    Unterminated,
    /// Nesting or an operator chain is past the limit.
    TooDeep,
    /// Not an error: the text was copied from a standard, with prose around `*) code (*`.
    InterleavedProse,
}
