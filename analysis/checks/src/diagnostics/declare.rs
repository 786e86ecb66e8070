//! How a check declares its codes, and how a folder lists its checks.

/// Declares a constant for each code, and `ALL`. A severity of `Off` means a hint that is off by
/// default. In an example of several files, a line `-- file: PATH` begins each.
macro_rules! declare_codes {
    ($($constant:ident = $name:literal, $level:ident, $summary:literal, $explanation:literal, $example:expr;)*) => {
        $(pub(crate) const $constant: $crate::Code =
            $crate::Code(&$crate::diagnostics::code::Declaration {
                name: $name,
                level: $crate::diagnostics::code::Level::$level,
                summary: $summary,
                explanation: $explanation,
                example: $example,
            });)*

        pub(crate) const ALL: &[$crate::Code] = &[$($constant),*];
    };
}

/// Lists the checks of a folder. Each is a module with its codes and a `check(&mut Context)`.
macro_rules! list_checks {
    ($context:ty: $($check:ident,)*) => {
        $(pub(crate) mod $check;)*

        pub(crate) const CODES: &[&[$crate::Code]] = &[$($check::ALL),*];

        pub(crate) const CHECKS: &[fn(&mut $context)] = &[$($check::check),*];
    };
}

pub(crate) use {declare_codes, list_checks};
