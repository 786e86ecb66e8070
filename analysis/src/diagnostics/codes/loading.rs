//! Faults that arise around the text of a file rather than in it.

codes! {
    INTERNAL_ERROR = "internal-error", Error,
    "express-lsp failed while it checked this file.",
    "This is a fault in the checker, not in the file. Other files are still checked, and `check` \
     exits with status 2. Please report it with the file.",
    "";
}
