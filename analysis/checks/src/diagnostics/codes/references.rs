//! Names in strings and remarks.

use crate::diagnostics::declare_codes;

declare_codes! {
    STRING_UNRESOLVED = "string-unresolved", Warning,
    "A string for TYPEOF, USEDIN or ROLESOF names nothing.",
    "A type is written `'SCHEMA.NAME'` and a role `'SCHEMA.ENTITY.ATTRIBUTE'`. A slip is legal, \
     but silently disables the rule. Strings joined by `+` and constants are followed.",
    "SCHEMA s;\nENTITY pump;\nWHERE\n  wr1 : 'S.PUPM' IN TYPEOF(SELF);\nEND_ENTITY;\n\
     END_SCHEMA;";

    STRING_WRONG_SCHEMA = "string-wrong-schema", Warning,
    "A string names a type under a schema that does not have it.",
    "The schema part must be one that declares or USEs the item. An old name is often left behind \
     when an item moves or a schema is renamed.",
    "SCHEMA s;\nENTITY pump;\nWHERE\n  wr1 : 'DRAFT.PUMP' IN TYPEOF(SELF);\nEND_ENTITY;\n\
     END_SCHEMA;";

    STRING_ABSENT_SCHEMA = "string-absent-schema", Info,
    "A string names a schema that is not in the workspace, so it is not checked.",
    "That is as it should be if the schema is kept elsewhere. Add its folder as a library to have \
     the name checked.",
    "SCHEMA s;\nENTITY pump;\nWHERE\n  wr1 : 'PLANT_SCHEMA.BOOSTER' IN TYPEOF(SELF);\n\
     END_ENTITY;\nEND_SCHEMA;";

    STRING_CASE = "string-case", Warning,
    "A string for TYPEOF or ROLESOF is not in upper case.",
    "They give names in upper case, and strings are compared exactly, so this one never matches.",
    "SCHEMA s;\nENTITY pump;\nWHERE\n  wr1 : 'S.Pump' IN TYPEOF(SELF);\nEND_ENTITY;\n\
     END_SCHEMA;";

    UNRESOLVED_TAG = "unresolved-tag", Warning,
    "The tag of a remark names nothing.",
    "A tag is `schema`, `schema.item` or `schema.item.member`, whole or from the remark's scope. \
     Its description would be left out of the document.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nEND_SCHEMA;\n\
     (*\"s.pump.flwo\" The volume in a second. *)";

    UNRESOLVED_LINK = "unresolved-link", Warning,
    "A link in a remark names nothing.",
    "A link is `<<express:tag>>` or `<<express:tag,label>>`. A schema that is missing is reported \
     once in each file.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nEND_SCHEMA;\n\
     (*\"s.pump\" It feeds a <<express:s.valve,valve>>. *)";

    INVALID_SUPPRESSION = "invalid-suppression", Warning,
    "A suppression remark is malformed.",
    "Write `-- express-lsp: ignore CODE`, with commas between several codes. A reason may follow.",
    "SCHEMA s;\n-- express-lsp: ignore type-mismach\nENTITY pump;\n  flow : REAL;\n\
     END_ENTITY;\nEND_SCHEMA;";

    UNUSED_SUPPRESSION = "unused-suppression", Warning,
    "A suppression remark has nothing to suppress.",
    "The finding is gone, so the remark can go too, before it hides a new one.",
    "SCHEMA s;\n-- express-lsp: ignore type-mismatch\nENTITY pump;\n  flow : REAL;\n\
     END_ENTITY;\nEND_SCHEMA;";
}
