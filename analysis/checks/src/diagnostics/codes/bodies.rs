//! Faults in expressions and statements.

use crate::diagnostics::declare_codes;

declare_codes! {
    TYPE_MISMATCH = "type-mismatch", Error,
    "A value can never have the type that is needed.",
    "This is reported only when the two types have no value in common. A supertype may hold a \
     subtype's instance, a select any member, and a REAL a whole number.",
    "SCHEMA s;\nENTITY pump;\n  tag : STRING;\nWHERE\n  wr1 : tag <> 0;\nEND_ENTITY;\n\
     END_SCHEMA;";

    AGGREGATE_KIND = "aggregate-kind", Error,
    "An aggregate is of the wrong kind.",
    "A LIST or an ARRAY is not assignable to a BAG or a SET, nor the other way round. Difference \
     and intersection take bags and sets, and no operator takes an ARRAY.",
    "SCHEMA s;\nENTITY route;\n  stops : LIST OF STRING;\nDERIVE\n  places : SET OF STRING := stops;\n\
     END_ENTITY;\nEND_SCHEMA;";

    EXCLUSIVE_TYPES = "exclusive-types", Warning,
    "A ONEOF keeps the value's entity apart from the one that is needed.",
    "No instance can be both, so the expression is indeterminate or the comparison never holds.",
    "SCHEMA s;\nENTITY part SUPERTYPE OF (ONEOF (pump, valve));\nEND_ENTITY;\n\
     ENTITY pump SUBTYPE OF (part);\nEND_ENTITY;\nENTITY valve SUBTYPE OF (part);\n\
     END_ENTITY;\nENTITY skid;\n  p : pump;\n  v : valve;\nWHERE\n  wr1 : p :<>: v;\n\
     END_ENTITY;\nEND_SCHEMA;";

    NOT_IN_SELECT = "not-in-select", Warning,
    "An extensible select has no suitable member as this schema sees it.",
    "It is legal only if another schema extends the select. Most often an extension, or a USE of \
     one, is missing.",
    "SCHEMA plant;\nENTITY pump;\nEND_ENTITY;\nTYPE part = EXTENSIBLE SELECT (pump);\nEND_TYPE;\n\
     END_SCHEMA;\nSCHEMA s;\nUSE FROM plant;\nENTITY skid;\n  main : part;\nWHERE\n  wr1 : main.bore > 0.0;\n\
     END_ENTITY;\nEND_SCHEMA;";

    INVALID_OPERAND = "invalid-operand", Error,
    "An operator does not apply to these types.",
    "The message says what the operator takes. Entities and extensible enumerations have no \
     order.",
    "SCHEMA s;\nENTITY pump;\n  tag : STRING;\nDERIVE\n  next : STRING := tag + 1;\n\
     END_ENTITY;\nEND_SCHEMA;";

    INVALID_QUALIFIER = "invalid-qualifier", Error,
    "A group or an index does not apply to this value.",
    "A group names an entity in the same subtype graph as the value. Only aggregates, strings and \
     binaries have indexes, and only the last two a range of them.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nWHERE\n  wr1 : flow[1] > 0.0;\nEND_ENTITY;\n\
     END_SCHEMA;";

    OUTSIDE_GROUP = "outside-group", Warning,
    "An attribute follows a group qualifier whose entity does not have it.",
    "The value as a whole may have the attribute, but a group stands for one entity's part of it. \
     Name the entity that declares the attribute, or leave the group out.",
    "SCHEMA s;\nENTITY part;\nEND_ENTITY;\nENTITY pump SUBTYPE OF (part);\n  flow : REAL;\nWHERE\n  wr1 : SELF\\part.flow > 0.0;\n\
     END_ENTITY;\nEND_SCHEMA;";

    ARGUMENT_COUNT = "argument-count", Error,
    "A call has too many or too few arguments.",
    "A constructor takes one for each explicit attribute that the entity itself adds. An \
     algorithm without parameters is called without parentheses.",
    "SCHEMA s;\nFUNCTION angle(x, y : REAL) : REAL;\n  RETURN (ATAN(y / x));\n\
     END_FUNCTION;\nEND_SCHEMA;";

    NOT_ASSIGNABLE = "not-assignable", Error,
    "Something that cannot change is assigned to.",
    "Constants, populations, the control variable of a REPEAT, and derived and inverse attributes \
     cannot be set, nor passed for a VAR parameter.",
    "SCHEMA s;\nFUNCTION f(n : INTEGER) : INTEGER;\n  REPEAT i := 1 TO n;\n    i := n;\n  END_REPEAT;\n  RETURN (n);\n\
     END_FUNCTION;\nEND_SCHEMA;";

    INVALID_RETURN = "invalid-return", Error,
    "A RETURN does not suit its algorithm.",
    "In a function it has a value, in a procedure it has none, and a rule has no RETURN.",
    "SCHEMA s;\nFUNCTION gap : REAL;\n  RETURN;\nEND_FUNCTION;\nEND_SCHEMA;";

    MISPLACED_STATEMENT = "misplaced-statement", Error,
    "ESCAPE or SKIP stands outside a REPEAT.",
    "They end a loop, or one turn of it.",
    "SCHEMA s;\nFUNCTION gap : REAL;\n  ESCAPE;\n  RETURN (0.5);\nEND_FUNCTION;\n\
     END_SCHEMA;";

    OUT_OF_RANGE = "out-of-range", Warning,
    "A literal is outside what the type allows.",
    "An index beyond the bounds yields `?`, and so does UNKNOWN where a BOOLEAN is needed. Only \
     an ARRAY can start elsewhere than at 1.",
    "SCHEMA s;\nENTITY line;\n  ends : LIST [2:2] OF REAL;\nWHERE\n  wr1 : ends[3] > 0.0;\n\
     END_ENTITY;\nEND_SCHEMA;";

    DUPLICATE_CASE_LABEL = "duplicate-case-label", Warning,
    "A CASE has the same label twice.",
    "Only the first is ever chosen.",
    "SCHEMA s;\nFUNCTION f(n : INTEGER) : INTEGER;\n  CASE n OF\n    1 : RETURN (2);\n    1 : RETURN (3);\n  END_CASE;\n  RETURN (0);\n\
     END_FUNCTION;\nEND_SCHEMA;";

    NEVER_TRUE = "never-true", Warning,
    "A test can never find anything.",
    "The value never has the type that TYPEOF is asked about, the role given to USEDIN never \
     refers to it, or two aggregates share no type. The rule then checks less than it seems to.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nENTITY valve;\nEND_ENTITY;\n\
     ENTITY skid;\n  main : pump;\nWHERE\n  wr1 : 'S.VALVE' IN TYPEOF(main);\nEND_ENTITY;\n\
     END_SCHEMA;";
}
