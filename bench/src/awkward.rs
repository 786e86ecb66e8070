//! Schemas whose shape could make the cost of a check grow faster than their size.

pub(crate) struct Shape {
    pub(crate) name: &'static str,
    /// Far above any published schema.
    pub(crate) size: usize,
    pub(crate) text: fn(usize) -> String,
}

pub(crate) const SHAPES: [Shape; 6] = [
    Shape { name: "unknown names", size: 20_000, text: unknown_names },
    Shape { name: "names that are not interfaced", size: 20_000, text: missing_imports },
    Shape { name: "schemas in a ring that extend one select", size: 2_000, text: ring },
    Shape { name: "constants, each made from the last", size: 20_000, text: constants },
    Shape { name: "members of a select, used in each one's rule", size: 5_000, text: wide_select },
    Shape { name: "enumerations in one select", size: 20_000, text: enumerations },
];

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

fn unknown_names(count: usize) -> String {
    let entities = lines(count, |n| format!("ENTITY thing_{n}; a : thong_{n}; END_ENTITY;"));
    format!("SCHEMA s;\n{entities}END_SCHEMA;\n")
}

fn missing_imports(count: usize) -> String {
    let declared = lines(count, |n| format!("ENTITY part_{n}; END_ENTITY;"));
    let users = lines(count, |n| format!("ENTITY user_{n}; a : part_{n}; END_ENTITY;"));
    format!("SCHEMA a;\n{declared}END_SCHEMA;\nSCHEMA b;\n{users}END_SCHEMA;\n")
}

fn ring(count: usize) -> String {
    let schemas = lines(count, |n| {
        format!(
            "SCHEMA s{n}; USE FROM base; USE FROM s{}; TYPE more{n} = SELECT BASED_ON item WITH (e{n}); \
             END_TYPE; ENTITY e{n}; a : item; b{n} : REAL; WHERE a.b{n} > 0; a :<>: SELF; END_ENTITY; \
             END_SCHEMA;",
            (n + 1) % count
        )
    });
    format!(
        "SCHEMA base; TYPE item = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE; END_SCHEMA;\n{schemas}"
    )
}

fn constants(count: usize) -> String {
    let chain = lines(count, |n| format!("c{} : INTEGER := c{n} + 1;", n + 1));
    format!("SCHEMA s; CONSTANT c0 : INTEGER := 0;\n{chain}END_CONSTANT; END_SCHEMA;\n")
}

fn wide_select(count: usize) -> String {
    let members: Vec<_> = (0..count).map(|n| format!("e{n}")).collect();
    let entities = lines(count, |n| {
        format!(
            "ENTITY e{n}; a : item; b{n} : REAL; name : STRING; WHERE a.b{n} > 0; a :<>: SELF; \
             a.name <> name; 'S.E{n}' IN TYPEOF(a); END_ENTITY;"
        )
    });
    format!(
        "SCHEMA s; TYPE item = SELECT ({}); END_TYPE;\n{entities}END_SCHEMA;\n",
        members.join(", ")
    )
}

fn enumerations(count: usize) -> String {
    let members: Vec<_> = (0..count).map(|n| format!("t{n}")).collect();
    let types = lines(count, |n| format!("TYPE t{n} = ENUMERATION OF (v{n}); END_TYPE;"));
    format!(
        "SCHEMA s; TYPE item = SELECT ({}); END_TYPE;\n{types}\
         ENTITY e; a : item; WHERE a <> v0; END_ENTITY; END_SCHEMA;\n",
        members.join(", ")
    )
}
