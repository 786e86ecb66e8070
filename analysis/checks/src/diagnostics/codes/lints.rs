//! Advice on schemas that are legal.

use crate::diagnostics::declare_codes;

declare_codes! {
    UNUSED_REFERENCE = "unused-reference", Hint,
    "A REFERENCEd item is never used.",
    "It is not named in code or in a string of this schema, and a REFERENCE passes nothing on.",
    "SCHEMA plant;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nEND_SCHEMA;\nSCHEMA s;\n\
     REFERENCE FROM plant (pump);\nEND_SCHEMA;";

    UNUSED_USE = "unused-use", Off,
    "A USEd item is never named in this schema.",
    "This is off by default because a module often USEs an item only to make it part of its own \
     model.",
    "SCHEMA plant;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nEND_SCHEMA;\nSCHEMA s;\n\
     USE FROM plant (pump);\nEND_SCHEMA;";

    UNUSED_VARIABLE = "unused-variable", Hint,
    "A local variable is never used.",
    "It can be removed.",
    "SCHEMA s;\nFUNCTION gap : REAL;\n  LOCAL\n    spare : REAL;\n  END_LOCAL;\n  RETURN (0.5);\n\
     END_FUNCTION;\nEND_SCHEMA;";

    UNUSED_PARAMETER = "unused-parameter", Hint,
    "A parameter is never used.",
    "The body may use another name by mistake.",
    "SCHEMA s;\nFUNCTION gap(scale : REAL) : REAL;\n  RETURN (0.5);\nEND_FUNCTION;\n\
     END_SCHEMA;";

    MISSING_RETURN = "missing-return", Info,
    "A function can end without a RETURN.",
    "It then yields `?`, and a rule that calls it is UNKNOWN, which does not count as broken. \
     Write `RETURN (?);` if that is meant.",
    "SCHEMA s;\nFUNCTION sign(x : REAL) : INTEGER;\n  IF x > 0.0 THEN\n    RETURN (1);\n  END_IF;\n\
     END_FUNCTION;\nEND_SCHEMA;";

    DUPLICATE_MEMBER = "duplicate-member", Info,
    "A list names the same item twice.",
    "The second adds nothing, and may stand where another was meant.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\n\
     TYPE part = SELECT (pump, pump);\nEND_TYPE;\nEND_SCHEMA;";

    EMPTY_SELECT = "empty-select", Info,
    "An extensible select has no member in a top schema.",
    "An attribute of that type can have no value there. Name the top schemas under `top-schemas` \
     in `express-lsp.toml`.",
    "SCHEMA top;\nTYPE part = EXTENSIBLE SELECT;\nEND_TYPE;\nEND_SCHEMA;";

    NAMING_STYLE = "naming-style", Off,
    "A name is not in the style of ISO's modules.",
    "An ARM entity begins with its only capital. All other declarations and attributes are in \
     lower case.",
    "SCHEMA s;\nENTITY Pump;\nEND_ENTITY;\nEND_SCHEMA;";
}
