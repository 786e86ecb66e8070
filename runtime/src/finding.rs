use std::ops::Range;

use crate::model::RuleId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum DataCode {
    Syntax,
    UnknownEntity,
    AttributeCount,
    Unset,
    Type,
    Dangling,
    Bounds,
    Combination,
    Inverse,
    Unique,
    Rule,
    /// The only one that is a warning.
    NotEvaluated,
}

impl DataCode {
    pub fn as_str(self) -> &'static str {
        match self {
            DataCode::Syntax => "data-syntax",
            DataCode::UnknownEntity => "data-unknown-entity",
            DataCode::AttributeCount => "data-attribute-count",
            DataCode::Unset => "data-unset",
            DataCode::Type => "data-type",
            DataCode::Dangling => "data-dangling",
            DataCode::Bounds => "data-bounds",
            DataCode::Combination => "data-combination",
            DataCode::Inverse => "data-inverse",
            DataCode::Unique => "data-unique",
            DataCode::Rule => "data-rule",
            DataCode::NotEvaluated => "data-not-evaluated",
        }
    }

    pub fn is_error(self) -> bool {
        self != DataCode::NotEvaluated
    }
}

/// Something wrong with an exchange file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DataFinding {
    pub code: DataCode,
    /// Bytes of [`Exchange::text`](crate::Exchange::text).
    pub range: Range<usize>,
    /// The number in the name of the instance at fault.
    pub instance: Option<u64>,
    pub rule: Option<RuleId>,
    /// In lower case.
    pub attribute: Option<String>,
    pub message: String,
    /// The values that made a rule FALSE.
    pub reasons: Vec<Reason>,
}

/// A line of an explanation. It explains the nearest line above it that is less deep.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reason {
    pub depth: usize,
    pub text: String,
}

impl DataFinding {
    pub fn new(code: DataCode, range: Range<usize>, message: String) -> DataFinding {
        let (instance, rule, attribute, reasons) = (None, None, None, Vec::new());
        DataFinding { code, range, instance, rule, attribute, message, reasons }
    }
}

/// `1 value`, `2 values`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// At most `length` characters of `text`, with a mark where the rest was.
pub(crate) fn shortened(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
