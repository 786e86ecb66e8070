//! Faults that arise around the text of a file rather than in it.

use crate::diagnostics::declare_codes;

declare_codes! {
    INTERNAL_ERROR = "internal-error", Error,
    "express-lsp failed while it checked this file.",
    "This is a fault in the checker, not in the file. Other files are still checked, and `check` \
     exits with status 2. Please report it with the file.",
    "";

    UNREADABLE_FILE = "unreadable-file", Error,
    "A file or a folder cannot be read.",
    "The message gives the system's reason, such as missing permission or a link that leads \
     nowhere. The rest of the project is checked without it.",
    "";

    NOT_TEXT = "not-text", Error,
    "The file is not text in an encoding that express-lsp reads.",
    "It holds binary data, is saved as UTF-32, or is damaged UTF-16. Save it as UTF-8. Linkers \
     write binary `.exp` files too: list those under `exclude` in `express-lsp.toml`.",
    "";

    FILE_TOO_LARGE = "file-too-large", Error,
    "The file is larger than 64 MiB.",
    "That is many times the largest published long form. The file is not read, and the rest of \
     the project is checked without it.",
    "";

    SYMLINK_LOOP = "symlink-loop", Warning,
    "A symbolic link leads back to itself, or to a folder that holds it.",
    "The link is not followed. Every file that can be reached without it is checked once.",
    "";

    INVALID_MANIFEST = "invalid-manifest", Error,
    "A schema manifest is malformed, or lists a file that does not exist.",
    "A manifest maps each name under `schemas` to a `path`, which starts at the optional root \
     `path`. An entry without one means `NAME.exp` there.",
    "";
}
