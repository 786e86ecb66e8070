//! Faults in mapping files.

/// A module whose mapping is the given text.
macro_rules! module {
    ($($mapping:literal),*) => {
        concat!(
            "-- file: pump/arm.exp
SCHEMA Pump_arm;
ENTITY Pump; tag : STRING; standby : OPTIONAL Pump; END_ENTITY;
END_SCHEMA;
-- file: pump/mim.exp
SCHEMA Pump_mim;
TYPE located = SELECT (asset, site); END_TYPE;
ENTITY asset; tag : STRING; END_ENTITY;
ENTITY pump SUBTYPE OF (asset); parts : SET OF asset; END_ENTITY;
ENTITY site; name : STRING; END_ENTITY;
ENTITY link; source : site; target : asset; END_ENTITY;
END_SCHEMA;
-- file: pump/mapping.yaml
",
            $($mapping),*
        )
    };
}

/// That module, with one path.
macro_rules! path {
    ($path:literal) => {
        module!("ae:\n- entity: Pump\n  aimelt: pump\n  refpath: |\n    ", $path, "\n")
    };
}

use crate::diagnostics::declare_codes;

declare_codes! {
    MALFORMED = "mapping-malformed", Error,
    "The mapping file is not well-formed, or an entry has no heading.",
    "A file that is not XML or YAML gets this one error, at the first mistake, and nothing else \
     until it is mended. In XML, `<` in a path is written `&lt;`.",
    module!("ae:
- entity: Pump
  aimelt: [pump
");

    UNKNOWN_FIELD = "mapping-unknown-field", Warning,
    "A field has almost the name of one that is read.",
    "Its content would go unchecked, and other tools would drop it too.",
    module!("ae:
- entity: Pump
  aimelt: pump
  refpth: pump <= asset
");

    NO_SCHEMA = "mapping-without-schema", Warning,
    "The ARM or the MIM of a mapping cannot be found.",
    "They are looked for in `arm.exp` and `mim.exp` beside the mapping, and then as the schemas \
     `NAME_arm` and `NAME_mim`. Without them only the notation is checked.",
    "-- file: pump/mapping.yaml\nae:\n- entity: Pump\n  aimelt: pump\n";

    UNKNOWN_NAME = "mapping-unknown-name", Error,
    "A mapping names an entity or a type that does not exist.",
    "Headings and the arguments of `/SUBTYPE/`, `/SUPERTYPE/` and `/MAPPING_OF/` name the ARM. \
     MIM elements and paths name the MIM.",
    path!("pump <= aset");

    UNKNOWN_ATTRIBUTE = "mapping-unknown-attribute", Error,
    "A mapping names an attribute that the entity does not have.",
    "Own and inherited attributes count, whether explicit, derived or inverse. To reach an \
     attribute of a subtype, step down to it with `=>`.",
    path!("pump.tagg");

    UNKNOWN_RULE = "mapping-unknown-rule", Error,
    "A mapping names a rule or a subtype constraint that does not exist.",
    "The heading of an `sc` entry names one of the ARM. `rules`, and the `constraint` inside an \
     `sc` entry, name those of the MIM or its resources.",
    module!("ae:
- entity: Pump
  aimelt: pump
  rules: pump_has_tag
");

    NOT_INTERFACED = "mapping-not-interfaced", Warning,
    "A mapping uses a name that its schema does not interface.",
    "The name is declared in the workspace, so the mapping can be followed, but the module's long \
     form would lack it. The fix adds the USE FROM. Supertypes and attribute types come \
     implicitly; subtypes and the members of a select do not.",
    module!("ae:
- entity: Pump
  aimelt: valve
-- file: plant.exp
SCHEMA plant;
ENTITY valve; END_ENTITY;
END_SCHEMA;
");

    BROKEN_LINK = "mapping-broken-link", Warning,
    "A link, or a `schema` field, names a schema that does not have the item.",
    "In a heading or a path the name is still resolved as if it stood alone.",
    module!("ae:
- entity: Pump
  aimelt: <<express:Pump_arm.asset,asset>>
");

    WRONG_MODULE = "mapping-wrong-module", Error,
    "The module that an entry names does not have its entity.",
    "`original_module` and `inherited_from_module` name the module whose ARM declares the entity.",
    module!("ae:
- entity: Pump
  original_module: valve
");

    INDIRECT_MODULE = "mapping-indirect-module", Warning,
    "The module that an entry names only passes its entity on.",
    "That module USEs the entity from another, whose mapping is the one that this entry extends.",
    module!("ae:
- entity: Pump
  original_module: plant
-- file: plant/arm.exp
SCHEMA Plant_arm;
USE FROM Pump_arm;
END_SCHEMA;
");

    WRONG_ASSERTION = "mapping-wrong-assertion", Error,
    "A heading names a type that does not go with its attribute or constraint.",
    "`assertion_to` is something that the ARM attribute can hold, `extended_select` is a select \
     that it can hold, and the `entity` of an `sc` entry is the one that the constraint is for.",
    module!("ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: tag
    assertion_to: Pump
    aimelt: asset.tag
");

    UNKNOWN_CASE = "mapping-unknown-case", Warning,
    "An alternative refers to a case that is not declared, or declares one twice.",
    "`alt_map` declares a case with `id`, and `alt` with `#1:`. `alt_map.inc` and the labels in a \
     path refer to those of the entry or of its entity.",
    module!("ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: tag
    alt_map:
    - alt_map_inc: 2
      aimelt: asset.tag
");

    EMPTY_ENTRY = "mapping-empty-entry", Warning,
    "An entry does not say what it maps to.",
    "It has neither a MIM element nor a path, or its element is `PATH` and it has no path.",
    module!("ae:
- entity: Pump
");

    UNMAPPED = "mapping-missing-entry", Warning,
    "Something that the ARM declares has no mapping entry.",
    "Each entity needs one, each explicit attribute that is not a redeclaration, and each member \
     that the ARM adds to another module's select. The fix writes the headings. A module with no \
     mapping file is not reported.",
    module!("ae:
- entity: Pump
  aimelt: pump
");

    ELEMENT_MISMATCH = "mapping-element-mismatch", Error,
    "The MIM element and the reference path are about different things.",
    "The path never comes to the MIM element, a subtype or a supertype of it, or it ends at \
     another attribute than the element names.",
    path!("link.source -> site");

    PATH_SYNTAX = "path-syntax", Error,
    "A reference path or a MIM element is not in the notation.",
    "A bracket or a quote is lost, an operator lacks a side, or the text is no path at all. \
     Nothing else is reported for that path.",
    path!("pump {pump.tag = 'P'");

    BROKEN_PATH = "path-broken", Error,
    "A name does not continue from where the path is.",
    "With no operator between them, a name restates the one before, is a subtype or a supertype \
     of it, or is a select that holds it. Otherwise a step is missing.",
    path!("pump site.name");

    REVERSED_OPERATOR = "path-reversed-operator", Error,
    "An operator points the wrong way.",
    "`a <= b` says that `a` is a subtype of `b`, `e.a -> t` that the attribute refers to `t`, and \
     `s *> x` that `x` is BASED_ON `s`. `=>`, `<-` and `<*` say the same from the other side.",
    path!("pump => asset");

    WRONG_TARGET = "path-wrong-target", Error,
    "An attribute cannot hold what the path says that it refers to.",
    "It can hold its own type, a subtype or a supertype of that, and any member of a select, \
     through defined types and aggregates. `->` needs an attribute on its left and `<-` on its \
     right.",
    path!("pump.parts[i] -> site");

    WRONG_RELATIVE = "mapping-not-related", Error,
    "Two names are not subtype and supertype, or extension and base.",
    "This is what `<=`, `=>`, `*>` and `<*` claim in the MIM, and `/SUBTYPE/`, `/SUPERTYPE/`, \
     `SELF\\` and `inherited_from_entity` in the ARM. The relation need not be direct.",
    path!("pump <= site");

    NOT_A_MEMBER = "path-not-a-member", Error,
    "A select does not have the member that the path chooses.",
    "Nested selects count, and so does every extension that the module's MIM sees.",
    path!("pump <- link.target\n    located = link");

    INVALID_INDEX = "path-invalid-index", Error,
    "An index follows something that is not an aggregate, or lies past its end.",
    "An aggregate attribute or an aggregate defined type takes one index for each level.",
    path!("pump.tag[i]");

    INVALID_VALUE = "path-invalid-value", Error,
    "A value does not fit the attribute that it is compared with.",
    "Strings, numbers, logical values and enumeration items each need an attribute that can have \
     them.",
    path!("pump.tag = 7");

    MISSING_INDEX = "path-missing-index", Warning,
    "An aggregate is followed without an index.",
    "`[i]` says that the path goes on from any one member.",
    path!("pump.parts -> asset");

    UNORDERED_INDEX = "path-unordered-index", Warning,
    "A position is given in a SET or a BAG.",
    "Only a LIST or an ARRAY has a first member. `[i]` stands for any member.",
    path!("pump.parts[1] -> asset");

    LOOSE_STEP = "path-loose-step", Warning,
    "A step can be understood, but is not written as the notation has it.",
    "It uses `=` for `->` or the like, passes from a select to a member without `=`, or leaves \
     one alternative with no way on.",
    path!("pump.parts[i] = asset");

    VALUE_QUOTES = "path-value-quotes", Warning,
    "A value has the wrong quotes.",
    "Strings stand in single quotes, enumeration items and logical values between dots, and \
     numbers alone.",
    path!("pump.tag = \"P\"");

    PATH_START = "path-wrong-start", Warning,
    "A path does not start at the MIM element of its entity.",
    "A `refpath_extend` starts where the path that it extends ends, or starts again from the \
     entity. Nothing is reported when the mapping that would tell is not in the workspace.",
    module!("ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: tag
    refpath: site.name
");

    PATH_END = "path-wrong-end", Warning,
    "A path does not end at the MIM element of `assertion_to`.",
    "For `IDENTICAL MAPPING`, one instance must be able to be the elements of both ends. Nothing \
     is reported when the mapping that would tell is not in the workspace.",
    module!("ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: standby
    assertion_to: Pump
    refpath: pump <- link.target
");
}
