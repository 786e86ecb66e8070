//! Every kind of change, declared once with its explanation and an example.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Added,
    Removed,
    Modified,
}

impl Direction {
    pub fn name(self) -> &'static str {
        match self {
            Direction::Added => "added",
            Direction::Removed => "removed",
            Direction::Modified => "modified",
        }
    }
}

macro_rules! kinds {
    ($($kind:ident = $name:literal, $direction:ident, $summary:literal, $explanation:literal, $old:literal => $new:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum ChangeKind { $($kind),* }

        impl ChangeKind {
            pub const ALL: &[ChangeKind] = &[$(ChangeKind::$kind),*];

            pub fn name(self) -> &'static str {
                match self { $(ChangeKind::$kind => $name),* }
            }

            pub fn direction(self) -> Direction {
                match self { $(ChangeKind::$kind => Direction::$direction),* }
            }

            /// One sentence.
            pub fn summary(self) -> &'static str {
                match self { $(ChangeKind::$kind => $summary),* }
            }

            pub fn explanation(self) -> &'static str {
                match self { $(ChangeKind::$kind => $explanation),* }
            }

            /// The old and the new declarations of a schema. Those of another schema follow
            /// `-- schema NAME:`, and the entries of a mapping `-- mapping:`.
            pub fn example(self) -> [&'static str; 2] {
                match self { $(ChangeKind::$kind => [$old, $new]),* }
            }
        }
    };
}

kinds! {
    SchemaAdded = "schema-added", Added,
    "A schema is new.",
    "It is one change, whatever it declares. Nothing could use it before.",
    "" =>
    "-- schema b: ENTITY e; END_ENTITY;";
    SchemaRemoved = "schema-removed", Removed,
    "A schema is gone.",
    "It is one change, but for the items that moved to another schema.",
    "-- schema b: ENTITY e; END_ENTITY;" =>
    "";
    SchemaRenamed = "schema-renamed", Modified,
    "A schema has another name, and the same items.",
    "Exchange files and interfaces name schemas. When each side has only one schema, its name \
     is no change.",
    "-- schema b: ENTITY e; END_ENTITY;" =>
    "-- schema c: ENTITY e; END_ENTITY;";
    InterfaceAdded = "interface-added", Added,
    "A USE or REFERENCE is new, or lists one more item.",
    "Data is for review if it brings global rules or subtype constraints of entities that \
     were there.",
    "-- schema b: ENTITY e; END_ENTITY;" =>
    "USE FROM b; -- schema b: ENTITY e; END_ENTITY;";
    InterfaceRemoved = "interface-removed", Removed,
    "A USE or REFERENCE is gone, or lists one item fewer.",
    "It is compatible if another interface brings the same items under the same names.",
    "USE FROM b (e); -- schema b: ENTITY e; END_ENTITY;" =>
    "-- schema b: ENTITY e; END_ENTITY;";
    ItemAdded = "item-added", Added,
    "A declaration is new.",
    "A global rule or a subtype constraint can refuse data that was valid. Other items \
     cannot.",
    "" =>
    "ENTITY e; END_ENTITY;";
    ItemRemoved = "item-removed", Removed,
    "A declaration is gone.",
    "Data breaks if it is an entity, or a type that a file names or needs in a select.",
    "ENTITY e; END_ENTITY;" =>
    "";
    ItemRenamed = "item-renamed", Modified,
    "A declaration has another name, and is otherwise the same.",
    "Exchange files name entities, and the defined types that are members of selects.",
    "TYPE tag = STRING; END_TYPE;" =>
    "TYPE label = STRING; END_TYPE;";
    ItemMoved = "item-moved", Modified,
    "A declaration is in another schema.",
    "It is compatible if its old schema USEs it from there.",
    "ENTITY e; END_ENTITY; -- schema b:" =>
    "-- schema b: ENTITY e; END_ENTITY;";
    NotCompared = "not-compared", Modified,
    "A declaration or a mapping has a syntax error on one side.",
    "Nothing is known of it until that is mended.",
    "ENTITY e; a : REAL; END_ENTITY;" =>
    "ENTITY e; a REAL; END_ENTITY;";
    AttributeAdded = "attribute-added", Added,
    "An entity has one more attribute.",
    "A record has a value for each explicit attribute, OPTIONAL or not. An inverse can demand \
     users.",
    "ENTITY e; END_ENTITY;" =>
    "ENTITY e; a : OPTIONAL REAL; END_ENTITY;";
    AttributeRemoved = "attribute-removed", Removed,
    "An entity has one attribute fewer.",
    "Data is not touched by the loss of a derived or an inverse one, unless a rule reads it.",
    "ENTITY e; a : REAL; END_ENTITY;" =>
    "ENTITY e; END_ENTITY;";
    AttributeRenamed = "attribute-renamed", Modified,
    "An attribute has another name, in the same place and with the same type.",
    "A record gives values by position, so data is compatible.",
    "ENTITY e; a : REAL; END_ENTITY;" =>
    "ENTITY e; b : REAL; END_ENTITY;";
    AttributeMoved = "attribute-moved", Modified,
    "An attribute is inherited and no longer declared, or the reverse.",
    "Plain records stay valid if the order of their values does. Complex instances list each \
     value under its entity, and do not.",
    "ENTITY d; END_ENTITY; ENTITY e SUBTYPE OF (d); a : REAL; END_ENTITY;" =>
    "ENTITY d; a : REAL; END_ENTITY; ENTITY e SUBTYPE OF (d); END_ENTITY;";
    AttributesReordered = "attributes-reordered", Modified,
    "Explicit attributes are in another order.",
    "Records and constructors give values by position.",
    "ENTITY e; a, b : REAL; END_ENTITY;" =>
    "ENTITY e; b, a : REAL; END_ENTITY;";
    AttributeKindChanged = "attribute-kind-changed", Modified,
    "An attribute went from one of explicit, derived and inverse to another.",
    "Only an explicit one has a value in a record.",
    "ENTITY e; a : REAL; END_ENTITY;" =>
    "ENTITY e; DERIVE a : REAL := 1.0; END_ENTITY;";
    AttributeTypeChanged = "attribute-type-changed", Modified,
    "An attribute has another type, or a redeclaration gives it one.",
    "Data is compatible if every old value fits the new type and is written in the same way.",
    "ENTITY e; a : BOOLEAN; END_ENTITY;" =>
    "ENTITY e; a : LOGICAL; END_ENTITY;";
    AttributeNowMandatory = "attribute-now-mandatory", Modified,
    "An attribute is no longer OPTIONAL.",
    "A record that has `$` for it is refused.",
    "ENTITY e; a : OPTIONAL REAL; END_ENTITY;" =>
    "ENTITY e; a : REAL; END_ENTITY;";
    AttributeNowOptional = "attribute-now-optional", Modified,
    "An attribute has become OPTIONAL.",
    "Old data is compatible. Rules and programs that read it must now expect `?`.",
    "ENTITY e; a : REAL; END_ENTITY;" =>
    "ENTITY e; a : OPTIONAL REAL; END_ENTITY;";
    BoundsChanged = "bounds-changed", Modified,
    "An aggregate has other bounds, or a string or a binary another width.",
    "Data is compatible if the new limits hold the old. An ARRAY must keep its size.",
    "ENTITY e; a : LIST [2:3] OF REAL; END_ENTITY;" =>
    "ENTITY e; a : LIST [3:3] OF REAL; END_ENTITY;";
    DerivationChanged = "derivation-changed", Modified,
    "A derived attribute has another expression.",
    "Data is for review if a rule reads it, or it stands for an explicit attribute.",
    "ENTITY e; DERIVE a : REAL := 1.0; END_ENTITY;" =>
    "ENTITY e; DERIVE a : REAL := 2.0; END_ENTITY;";
    InverseChanged = "inverse-changed", Modified,
    "An inverse is FOR another attribute.",
    "Data is for review if the inverse has bounds, or a rule reads it.",
    "ENTITY e; a, b : e; INVERSE c : SET OF e FOR a; END_ENTITY;" =>
    "ENTITY e; a, b : e; INVERSE c : SET OF e FOR b; END_ENTITY;";
    SupertypesChanged = "supertypes-changed", Modified,
    "An entity has other supertypes, or has them in another order.",
    "Data breaks if that changes the values of a record, or if a supertype is lost.",
    "ENTITY d; END_ENTITY; ENTITY e; END_ENTITY;" =>
    "ENTITY d; END_ENTITY; ENTITY e SUBTYPE OF (d); END_ENTITY;";
    NowAbstract = "now-abstract", Modified,
    "An entity has become ABSTRACT.",
    "An instance that is of none of its subtypes is refused.",
    "ENTITY e; END_ENTITY;" =>
    "ENTITY e ABSTRACT SUPERTYPE; END_ENTITY;";
    NoLongerAbstract = "no-longer-abstract", Modified,
    "An entity is no longer ABSTRACT.",
    "It allows more than it did.",
    "ENTITY e ABSTRACT SUPERTYPE; END_ENTITY;" =>
    "ENTITY e; END_ENTITY;";
    SubtypesConstrained = "subtypes-constrained", Modified,
    "ONEOF, AND, ANDOR or TOTAL_OVER say something else of the subtypes.",
    "Data breaks if two old subtypes can no longer be combined. A new subtype in a ONEOF is \
     compatible.",
    "ENTITY e; END_ENTITY; ENTITY a SUBTYPE OF (e); END_ENTITY; ENTITY b SUBTYPE OF (e); \
     END_ENTITY;" =>
    "ENTITY e SUPERTYPE OF (ONEOF (a, b)); END_ENTITY; ENTITY a SUBTYPE OF (e); END_ENTITY; \
     ENTITY b SUBTYPE OF (e); END_ENTITY;";
    UnderlyingTypeChanged = "underlying-type-changed", Modified,
    "A defined type stands for another type.",
    "It is judged as the type of an attribute is.",
    "TYPE t = INTEGER; END_TYPE;" =>
    "TYPE t = STRING; END_TYPE;";
    MemberAdded = "member-added", Added,
    "A select has one more member, or an enumeration one more item.",
    "Data is compatible, unless a rule asks TYPEOF for the select's name.",
    "TYPE t = ENUMERATION OF (a); END_TYPE;" =>
    "TYPE t = ENUMERATION OF (a, b); END_TYPE;";
    MemberRemoved = "member-removed", Removed,
    "A select has one member fewer, or an enumeration one item fewer.",
    "Data breaks, unless the type still has those values in another way.",
    "TYPE t = ENUMERATION OF (a, b); END_TYPE;" =>
    "TYPE t = ENUMERATION OF (a); END_TYPE;";
    MembersReordered = "members-reordered", Modified,
    "The items of an enumeration are in another order.",
    "That matters only to a rule that compares them with `<` or `>`.",
    "TYPE t = ENUMERATION OF (a, b); END_TYPE;" =>
    "TYPE t = ENUMERATION OF (b, a); END_TYPE;";
    ExtensibilityChanged = "extensibility-changed", Modified,
    "EXTENSIBLE, GENERIC_ENTITY or BASED_ON is different.",
    "Extensions in other schemas depend on the first two. A type has the members of its base, \
     and gives it its own.",
    "TYPE t = EXTENSIBLE ENUMERATION OF (a); END_TYPE;" =>
    "TYPE t = ENUMERATION OF (a); END_TYPE;";
    RuleAdded = "rule-added", Added,
    "A WHERE or UNIQUE rule is new.",
    "Data is compatible only if the old rules of that declaration imply it.",
    "ENTITY e; a : REAL; END_ENTITY;" =>
    "ENTITY e; a : REAL; WHERE wr1 : a > 0; END_ENTITY;";
    RuleRemoved = "rule-removed", Removed,
    "A WHERE or UNIQUE rule is gone.",
    "It allows more than it did.",
    "ENTITY e; a : REAL; UNIQUE ur1 : a; END_ENTITY;" =>
    "ENTITY e; a : REAL; END_ENTITY;";
    RuleChanged = "rule-changed", Modified,
    "A WHERE or UNIQUE rule says something else.",
    "Data is compatible if the old rules imply it: it has fewer ANDs, more ORs or a looser \
     limit.",
    "ENTITY e; a : REAL; WHERE wr1 : a > 0; END_ENTITY;" =>
    "ENTITY e; a : REAL; WHERE wr1 : a >= 0; END_ENTITY;";
    RuleRenamed = "rule-renamed", Modified,
    "A rule has another label, and says the same.",
    "Only remarks and reports name labels.",
    "ENTITY e; a : REAL; WHERE wr1 : a > 0; END_ENTITY;" =>
    "ENTITY e; a : REAL; WHERE positive : a > 0; END_ENTITY;";
    SignatureChanged = "signature-changed", Modified,
    "An algorithm has other parameters or another result, or a constant another type.",
    "Every call breaks if the number of parameters differs.",
    "FUNCTION f(x : REAL) : REAL; RETURN (x); END_FUNCTION;" =>
    "FUNCTION f(x, y : REAL) : REAL; RETURN (x); END_FUNCTION;";
    BodyChanged = "body-changed", Modified,
    "An algorithm has other statements, a global rule other entities, or a constant another \
     value.",
    "Data is for review if a rule reaches it, through any calls and derived attributes.",
    "FUNCTION f(x : REAL) : REAL; RETURN (x); END_FUNCTION;" =>
    "FUNCTION f(x : REAL) : REAL; RETURN (-x); END_FUNCTION;";
    MappingAdded = "mapping-added", Added,
    "A mapping, one of its entries or an alternative is new.",
    "What was mapped before is mapped as it was.",
    "-- mapping:" =>
    "-- mapping: <ae entity='E'><aimelt>a</aimelt></ae>";
    MappingRemoved = "mapping-removed", Removed,
    "A mapping or one of its entries is gone.",
    "Instances that stood for an ARM object or attribute no longer do.",
    "-- mapping: <ae entity='E'><aimelt>a</aimelt></ae>" =>
    "-- mapping:";
    MappingChanged = "mapping-changed", Modified,
    "An entry has another MIM element, or other steps, alternatives or rules.",
    "The same file may now give other ARM objects. Layout, descriptions and the file's format \
     are no change.",
    "-- mapping: <ae entity='E'><aimelt>a</aimelt></ae>" =>
    "-- mapping: <ae entity='E'><aimelt>b</aimelt></ae>";
}
