//! The kinds of token and node in a path.

macro_rules! kinds {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[repr(u16)]
        pub enum PathKind { $($(#[$doc])* $name,)* }

        const ALL: &[PathKind] = &[$(PathKind::$name,)*];
    };
}

kinds! {
    Whitespace,
    /// `--` to the end of the line.
    Comment,
    /// `\`
    Continuation,
    /// `#1:`
    Label,
    Name,
    /// `PATH`, `IDENTICAL MAPPING` or `NO MAPPING EXTENSION PROVIDED`.
    Keyword,
    Dot,
    /// `[i]`, `[n]` or `[2]`.
    Index,
    Number,
    String,
    UnclosedString,
    /// `.TRUE.` or `.item.`
    Item,
    /// `->`
    RefersTo,
    /// `<-`
    ReferredBy,
    /// `<=`
    SubtypeOf,
    /// `=>`
    SupertypeOf,
    /// `*>`
    ExtendedBy,
    /// `<*`
    Extends,
    Equals,
    NotEquals,
    /// `<`, `>`, `<=` or `>=` before a number.
    Compares,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,
    OpenAngle,
    CloseAngle,
    Bar,
    Bang,
    Star,
    Slash,
    /// `<<express:`
    OpenLink,
    /// `>>`, with the link's label before it if it has one.
    CloseLink,
    Unknown,

    Root,
    Term,
    Link,
    Group,
    Template,
    Error,
}

impl PathKind {
    pub(super) fn is_trivia(self) -> bool {
        matches!(self, PathKind::Whitespace | PathKind::Comment | PathKind::Continuation)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum PathLanguage {}

impl rowan::Language for PathLanguage {
    type Kind = PathKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> PathKind {
        ALL[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: PathKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type PathNode = rowan::SyntaxNode<PathLanguage>;
pub type PathToken = rowan::SyntaxToken<PathLanguage>;
