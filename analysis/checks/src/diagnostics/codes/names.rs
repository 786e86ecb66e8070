//! Names that mean nothing, or more than one thing.

use crate::diagnostics::declare_codes;

declare_codes! {
    UNRESOLVED_NAME = "unresolved-name", Error,
    "A name is not visible where it is used.",
    "It is neither declared nor interfaced. Supertypes and attribute types of an interfaced item \
     come implicitly: their attributes work, but their names need a USE or REFERENCE of their \
     own. The message names the schema that declares it, or a similar name.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nENTITY skid;\n  main : pmup;\n\
     END_ENTITY;\nEND_SCHEMA;";

    UNRESOLVED_SCHEMA = "unresolved-schema", Error,
    "An interface names a schema that is not there.",
    "Schemas are found by their declared name, in the workspace and then in its libraries. Names \
     that the missing schema might have brought get no errors of their own.",
    "SCHEMA s;\nUSE FROM plant_schema;\nEND_SCHEMA;";

    UNRESOLVED_IMPORT = "unresolved-import", Error,
    "An interface lists an item that the other schema does not offer.",
    "A schema offers what it declares, rules and subtype constraints aside, and what it USEs. \
     What it only REFERENCEs is not passed on.",
    "SCHEMA plant;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nEND_SCHEMA;\nSCHEMA s;\n\
     USE FROM plant (valve);\nEND_SCHEMA;";

    INVALID_INTERFACE = "invalid-interface", Error,
    "An interface takes something that it cannot take.",
    "USE takes entities and types. Constants, functions and procedures need REFERENCE. No schema \
     interfaces itself.",
    "SCHEMA plant;\nFUNCTION gap : REAL;\n  RETURN (0.5);\nEND_FUNCTION;\nEND_SCHEMA;\n\
     SCHEMA s;\nUSE FROM plant (gap);\nEND_SCHEMA;";

    NAME_CLASH = "name-clash", Error,
    "Two different items have one name in a schema.",
    "One item may come by several routes, but two items need two names: give one another with AS. \
     The clash is reported in the schema where they first meet.",
    "SCHEMA a;\nENTITY port;\nEND_ENTITY;\nEND_SCHEMA;\nSCHEMA b;\nENTITY port;\n\
     END_ENTITY;\nEND_SCHEMA;\nSCHEMA s;\nUSE FROM a;\nUSE FROM b;\nEND_SCHEMA;";

    AMBIGUOUS_SCHEMA = "ambiguous-schema", Error,
    "Two files have an equal claim to be the schema that an interface names.",
    "An interface means a schema in the same file, else the nearest in the workspace, else one in \
     a library. Here two are equally near. Remove one, or list it under `exclude`.",
    "-- file: a/plant.exp\nSCHEMA plant;\nEND_SCHEMA;\n-- file: b/plant.exp\n\
     SCHEMA plant;\nEND_SCHEMA;\n-- file: s.exp\nSCHEMA s;\nUSE FROM plant;\nEND_SCHEMA;";

    DUPLICATE_SCHEMA = "duplicate-schema", Info,
    "Two files in one folder declare the same schema.",
    "No interface could tell them apart. Long forms and concatenations are expected to repeat \
     schemas, and are not reported.",
    "-- file: plant.exp\nSCHEMA plant;\nEND_SCHEMA;\n-- file: plant_old.exp\n\
     SCHEMA plant;\nEND_SCHEMA;";

    DUPLICATE_DECLARATION = "duplicate-declaration", Error,
    "A name is declared twice in one scope.",
    "Names ignore case. The attributes and rule labels of an entity share a scope, and so do the \
     parameters, variables and declarations of an algorithm.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\n  Flow : INTEGER;\nEND_ENTITY;\nEND_SCHEMA;";

    WRONG_KIND = "wrong-kind", Error,
    "A name means another kind of thing than is needed there.",
    "SUBTYPE OF and FOR take entities, a defined type cannot be an entity, a procedure yields no \
     value, and a type is no value.",
    "SCHEMA s;\nTYPE label = STRING;\nEND_TYPE;\nENTITY tag SUBTYPE OF (label);\n\
     END_ENTITY;\nEND_SCHEMA;";

    AMBIGUOUS_NAME = "ambiguous-name", Error,
    "A name could mean two attributes or two enumeration items.",
    "Qualify an attribute that is inherited twice with its entity, as in `SELF\\car.speed`, and \
     an item that two visible enumerations list with its type.",
    "SCHEMA s;\nENTITY car;\n  speed : REAL;\nEND_ENTITY;\nENTITY boat;\n  speed : REAL;\n\
     END_ENTITY;\nENTITY amphibian SUBTYPE OF (car, boat);\nWHERE\n  wr1 : speed > 0.0;\n\
     END_ENTITY;\nEND_SCHEMA;";

    UNKNOWN_ATTRIBUTE = "unknown-attribute", Error,
    "No type that the value can have has this attribute.",
    "Supertypes, subtypes, the members of selects and the other parts of a complex instance are \
     all searched. After UNIQUE, FOR and `SELF\\` in a declaration, the entity itself must have \
     it.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nENTITY skid;\n  main : pump;\n\
     WHERE\n  wr1 : main.flwo > 0.0;\nEND_ENTITY;\nEND_SCHEMA;";

    UNKNOWN_ENUMERATION_ITEM = "unknown-enumeration-item", Error,
    "An enumeration does not have this item.",
    "It has the items that it lists, those of its bases, and those of the extensions that this \
     schema sees.",
    "SCHEMA s;\nTYPE finish = ENUMERATION OF (matt, gloss);\nEND_TYPE;\nENTITY panel;\n  coat : finish;\n\
     WHERE\n  wr1 : coat <> finish.satin;\nEND_ENTITY;\nEND_SCHEMA;";

    IMPLICIT_ENUMERATION_ITEM = "implicit-enumeration-item", Warning,
    "An enumeration item is used, but its type is interfaced only implicitly.",
    "Items are visible where their type is. The meaning is plain, but a strict compiler needs a \
     USE or REFERENCE of the type.",
    "SCHEMA paint;\nTYPE finish = ENUMERATION OF (matt, gloss);\nEND_TYPE;\nENTITY panel;\n  coat : finish;\n\
     END_ENTITY;\nEND_SCHEMA;\nSCHEMA s;\nUSE FROM paint (panel);\n\
     ENTITY door SUBTYPE OF (panel);\nWHERE\n  wr1 : coat <> matt;\nEND_ENTITY;\n\
     END_SCHEMA;";

    MISPLACED_SELF = "misplaced-self", Error,
    "SELF is used outside an entity or a type.",
    "An algorithm gets the instance as an argument.",
    "SCHEMA s;\nFUNCTION is_there : BOOLEAN;\n  RETURN (EXISTS(SELF));\nEND_FUNCTION;\n\
     END_SCHEMA;";

    UNLISTED_POPULATION = "unlisted-population", Error,
    "A rule uses the population of an entity that its header does not list.",
    "An entity's name stands for all its instances only in a rule that is FOR that entity.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nENTITY valve;\nEND_ENTITY;\n\
     RULE enough FOR (pump);\nWHERE\n  wr1 : SIZEOF(valve) >= SIZEOF(pump);\nEND_RULE;\n\
     END_SCHEMA;";
}
