//! What `validate` finds in an exchange file.

use crate::diagnostics::declare_codes;

/// An exchange file with these records, after a schema with these declarations.
macro_rules! example {
    ($declarations:literal, $records:literal) => {
        concat!(
            "-- file: plant.exp\nSCHEMA plant;\n",
            $declarations,
            "\nEND_SCHEMA;\n-- file: sample.stp\nISO-10303-21;\nHEADER;\n",
            "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n",
            "FILE_SCHEMA(('PLANT'));\nENDSEC;\nDATA;\n",
            $records,
            "\nENDSEC;\nEND-ISO-10303-21;\n"
        )
    };
}

declare_codes! {
    DATA_SYNTAX = "data-syntax", Error,
    "An exchange file is not written as ISO 10303-21 says, or defines an instance name twice.",
    "A bad record costs that record: the rest is validated, and nothing else is reported because \
     of it. This code also marks a file that is cut off, a damaged archive, and input past a limit.",
    example!("ENTITY pump; id : STRING; flow : REAL; END_ENTITY;", "#1=PUMP('P1' 2.5);");

    DATA_UNKNOWN_ENTITY = "data-unknown-entity", Error,
    "A record names an entity that the schema does not have.",
    "If there are many, the file may be of another edition of the schema. A short form has the \
     entities that its long form would have.",
    example!("ENTITY pump; id : STRING; END_ENTITY;", "#1=PUPM('P1');");

    DATA_ATTRIBUTE_COUNT = "data-attribute-count", Error,
    "A record has more or fewer values than its entity has explicit attributes.",
    "A simple record lists the attributes of its supertypes first. Each part of a complex record \
     lists only those that its own entity declares. A redeclared attribute keeps its first place.",
    example!("ENTITY pump; id : STRING; flow : REAL; END_ENTITY;", "#1=PUMP('P1');");

    DATA_UNSET = "data-unset", Error,
    "`$` stands for an attribute or an element that is not OPTIONAL.",
    "A subtype can make an optional attribute mandatory by redeclaring it.",
    example!("ENTITY pump; id : STRING; END_ENTITY;", "#1=PUMP($);");

    DATA_TYPE = "data-type", Error,
    "A value is not of its attribute's type.",
    "That includes the width of a string, an item that its enumeration lacks, and a value of a \
     SELECT without its type, as in `LENGTH_MEASURE(1.)`. An attribute that a subtype derives is \
     written `*`, and no other may be.",
    example!("ENTITY pump; flow : REAL; END_ENTITY;", "#1=PUMP('high');");

    DATA_DANGLING = "data-dangling", Error,
    "A value refers to an instance that the file does not have.",
    "References may go forwards and into other DATA sections. They are not reported in a file \
     that is cut off.",
    example!("ENTITY pump; spare : pump; END_ENTITY;", "#1=PUMP(#2);");

    DATA_BOUNDS = "data-bounds", Error,
    "An aggregate has too few or too many elements, or repeats one where it may not.",
    "An ARRAY has exactly one element for each index. A SET, and a LIST or ARRAY OF UNIQUE, cannot \
     hold one instance or value twice.",
    example!("ENTITY point; at : LIST [2:3] OF REAL; END_ENTITY;", "#1=POINT((1.));");

    DATA_COMBINATION = "data-combination", Error,
    "The schema allows no instance of this combination of entities.",
    "An ABSTRACT entity needs a subtype, ONEOF keeps subtypes apart, AND ties them together, and \
     TOTAL_OVER asks for one of a list. A complex record lists every supertype as a part.",
    example!("ENTITY asset ABSTRACT SUPERTYPE; END_ENTITY;\nENTITY pump SUBTYPE OF (asset); END_ENTITY;", "#1=ASSET();");

    DATA_INVERSE = "data-inverse", Error,
    "Too few or too many instances refer to this one, by the bounds of an INVERSE attribute.",
    "An inverse that is no SET or BAG asks for exactly one.",
    example!("ENTITY skid; holds : pump; END_ENTITY;\nENTITY pump; INVERSE on : skid FOR holds; END_ENTITY;", "#1=PUMP();");

    DATA_UNIQUE = "data-unique", Error,
    "Two instances have the same values for the attributes of a UNIQUE rule.",
    "Every instance but the first is reported. Instances of subtypes count. References are \
     compared by identity, and an instance that leaves one of the attributes unset is passed over.",
    example!("ENTITY pump; id : STRING; UNIQUE ur1 : id; END_ENTITY;", "#1=PUMP('P1');\n#2=PUMP('P1');");

    DATA_RULE = "data-rule", Error,
    "A WHERE rule of an entity, a type or a global rule is FALSE.",
    "UNKNOWN and `?` break no rule. The finding lists the values that made it FALSE. A rule that \
     read a value which is itself reported is not reported as well.",
    example!("ENTITY pump; flow : REAL; WHERE wr1 : flow > 0.0; END_ENTITY;", "#1=PUMP(-2.);");

    DATA_NOT_EVALUATED = "data-not-evaluated", Warning,
    "A rule could not be run, so the data may break it.",
    "The message says why: a division by zero, an argument outside a function's domain, an error \
     in the schema, or a limit on steps, recursion or size. Every other rule is still run.",
    example!("ENTITY pump; flow : REAL; WHERE wr1 : 1.0 / flow < 5.0; END_ENTITY;", "#1=PUMP(0.);");
}
