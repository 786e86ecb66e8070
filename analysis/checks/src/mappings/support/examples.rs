//! The module in which the examples of the codes stand.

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
