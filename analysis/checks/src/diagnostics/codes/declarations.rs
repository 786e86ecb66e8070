//! Faults in the declarations of types and entities.

use crate::diagnostics::declare_codes;

declare_codes! {
    CYCLIC_DECLARATION = "cyclic-declaration", Error,
    "A declaration depends on itself.",
    "No entity is its own supertype, no type its own underlying type or base, and no constant its \
     own value. Each cycle of entities or types is reported once.",
    "SCHEMA s;\nTYPE span = reach;\nEND_TYPE;\nTYPE reach = span;\nEND_TYPE;\nEND_SCHEMA;";

    CYCLIC_SELECT = "cyclic-select", Warning,
    "A select is a member of itself.",
    "The cycle adds no value to the select, and many compilers refuse it.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\n\
     TYPE part = SELECT (pump, kit);\nEND_TYPE;\nTYPE kit = SELECT (part);\nEND_TYPE;\n\
     END_SCHEMA;";

    INVALID_EXTENSION = "invalid-extension", Error,
    "A BASED_ON breaks the terms of its base.",
    "The base must be EXTENSIBLE, and a select for a select or an enumeration for an enumeration. \
     A GENERIC_ENTITY select and its extensions hold only entities.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nENTITY valve;\nEND_ENTITY;\n\
     TYPE part = SELECT (pump);\nEND_TYPE;\n\
     TYPE any_part = SELECT BASED_ON part WITH (valve);\nEND_TYPE;\nEND_SCHEMA;";

    EMPTY_TYPE = "empty-type", Error,
    "A select or an enumeration has no list.",
    "Only one that is EXTENSIBLE or BASED_ON another can do without.",
    "SCHEMA s;\nTYPE part = SELECT;\nEND_TYPE;\nEND_SCHEMA;";

    NOT_A_SUBTYPE = "not-a-subtype", Error,
    "An entity is named as a subtype or a supertype that it is not.",
    "SUPERTYPE OF and subtype constraints name only entities that declare themselves subtypes. \
     `SELF\\` in a declaration names a supertype.",
    "SCHEMA s;\nENTITY part SUPERTYPE OF (pump);\nEND_ENTITY;\nENTITY pump;\n  flow : REAL;\n\
     END_ENTITY;\nEND_SCHEMA;";

    INHERITED_NAME = "inherited-name", Error,
    "A new attribute has the name of an inherited one.",
    "To narrow an inherited attribute, redeclare it as `SELF\\supertype.name`. A name given with \
     RENAMED must be new too.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\n\
     ENTITY booster SUBTYPE OF (pump);\n  flow : INTEGER;\nEND_ENTITY;\nEND_SCHEMA;";

    INVALID_REDECLARATION = "invalid-redeclaration", Error,
    "A redeclared attribute does not specialise the inherited one.",
    "It may become a subtype, a member or a part of a select, a narrower simple type, a SET for a \
     BAG, tighter in its bounds, UNIQUE, mandatory or derived. It must also keep within what a \
     supertype in between has redeclared.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\n\
     ENTITY booster SUBTYPE OF (pump);\n  SELF\\pump.flow : STRING;\nEND_ENTITY;\n\
     END_SCHEMA;";

    INVALID_INVERSE = "invalid-inverse", Error,
    "An inverse attribute is not the inverse of the attribute that it names.",
    "After FOR stands an explicit attribute of the other entity that can refer to this one, \
     directly or through aggregates and selects.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nENTITY skid;\nINVERSE\n  pumps : SET OF pump FOR flow;\n\
     END_ENTITY;\nEND_SCHEMA;";

    INVALID_BOUNDS = "invalid-bounds", Error,
    "The bounds of an aggregate, or a width, allow no value.",
    "The lower bound is not `?` and not above the upper. Only an ARRAY has negative bounds, and \
     neither of its bounds is `?`. A width is at least 1.",
    "SCHEMA s;\nTYPE corners = LIST [4:3] OF REAL;\nEND_TYPE;\nEND_SCHEMA;";

    GENERALISED_ATTRIBUTE = "generalised-attribute", Error,
    "An entity that can have instances has an attribute of a generalised type.",
    "GENERIC, GENERIC_ENTITY, AGGREGATE and an ARRAY without bounds are for parameters and for \
     ABSTRACT entities, whose subtypes redeclare them.",
    "SCHEMA s;\nENTITY box;\n  content : GENERIC;\nEND_ENTITY;\nEND_SCHEMA;";

    UNDECLARED_TYPE_LABEL = "undeclared-type-label", Error,
    "No parameter declares this type label.",
    "A label in a result or a local variable stands for the type of an argument, so a parameter \
     must carry it.",
    "SCHEMA s;\nFUNCTION first(l : LIST OF GENERIC : t) : GENERIC : u;\n  RETURN (l[1]);\n\
     END_FUNCTION;\nEND_SCHEMA;";

    UNLABELLED_GENERIC = "unlabelled-generic", Warning,
    "A generic result or local variable has no type label.",
    "The standard asks for the label of a parameter there. Without one, nothing is known about \
     the value, so its uses are not checked.",
    "SCHEMA s;\nFUNCTION first(l : LIST OF GENERIC) : GENERIC;\n  RETURN (l[1]);\n\
     END_FUNCTION;\nEND_SCHEMA;";

    RULE_WITHOUT_SELF = "rule-without-self", Error,
    "A WHERE rule of an entity or a type does not depend on the value.",
    "Such a rule must name SELF or an attribute.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nWHERE\n  wr1 : 1 < 2;\nEND_ENTITY;\n\
     END_SCHEMA;";
}
