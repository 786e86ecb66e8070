//! Proposing reference paths, and running them on data.

mod proposals;
mod published;
mod ranking;
mod running;

pub(crate) use self::running::exchange;

use crate::support::Workspace;

const RESOURCE: &str = "
SCHEMA library_schema;
TYPE label = STRING; END_TYPE;
TYPE binding = ENUMERATION OF (sewn, glued); END_TYPE;
TYPE marked_item = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
TYPE row = LIST [1:?] OF work; END_TYPE;
TYPE filling = SELECT (row, work); END_TYPE;
TYPE agent = SELECT (person, press); END_TYPE;
ENTITY work; title : label; maker : OPTIONAL agent; DERIVE heading : label := title + '.'; END_ENTITY;
ENTITY book SUBTYPE OF (work); pages : INTEGER; bound : binding; lent : BOOLEAN; END_ENTITY;
ENTITY atlas SUBTYPE OF (work); scales : LIST OF REAL; END_ENTITY;
ENTITY tie; name : label; relating, related : work; END_ENTITY;
ENTITY shelf; name : label; holds : filling; END_ENTITY;
ENTITY person; name : label; END_ENTITY;
ENTITY press; name : label; END_ENTITY;
ENTITY mark; text : label; items : SET [1:?] OF marked_item; END_ENTITY;
ENTITY room; name : label; END_ENTITY;
ENTITY placing; what : shelf; place : room; END_ENTITY;
ENTITY comet; name : label; END_ENTITY;
END_SCHEMA;
";

const MARK_ARM: &str = "
SCHEMA Mark_arm;
TYPE mark_target = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
ENTITY Mark; text : STRING; about : SET [1:?] OF mark_target; END_ENTITY;
END_SCHEMA;
";

const MARK_MAPPING: &str = "
ae:
- entity: Mark
  aimelt: mark
  aa:
  - attribute: text
    aimelt: mark.text
  - attribute: about
    assertion_to: mark_target
    aimelt: PATH
    refpath: mark.items[i] -> marked_item
";

const BOOK_MIM: &str = "
SCHEMA Book_mim;
USE FROM Mark_mim;
USE FROM library_schema (book, atlas, tie, shelf, person, press, room, comet, row);
TYPE book_marked_item = SELECT BASED_ON marked_item WITH (book); END_TYPE;
END_SCHEMA;
";

/// The module `book`, with these ARM declarations and entries. It USEs the module `mark`.
pub(crate) fn library(arm: &str, entries: &str) -> Workspace {
    let arm = format!("SCHEMA Book_arm;\nUSE FROM Mark_arm;\n{arm}\nEND_SCHEMA;\n");
    let entries = entries.replace("<-", "&lt;-").replace("<=", "&lt;=").replace("<*", "&lt;*");
    let table =
        format!("<module name=\"book\"><mapping_table>\n{entries}\n</mapping_table></module>\n");
    Workspace::new(&[
        ("express-lsp.toml", ""),
        ("library_schema.exp", RESOURCE),
        ("mark/arm.exp", MARK_ARM),
        (
            "mark/mim.exp",
            "SCHEMA Mark_mim; USE FROM library_schema (mark, marked_item); END_SCHEMA;",
        ),
        ("mark/mapping.yaml", MARK_MAPPING),
        ("book/arm.exp", &arm),
        ("book/mim.exp", BOOK_MIM),
        ("book/module.xml", &table),
    ])
}
