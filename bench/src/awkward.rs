//! Schemas whose shape could make the cost of some work grow faster than their size.

use crate::editing::Site;

pub(crate) struct Shape {
    pub(crate) work: Work,
    pub(crate) name: &'static str,
    /// Far above any published schema.
    pub(crate) size: usize,
    pub(crate) text: fn(usize) -> String,
}

#[derive(Clone, Copy)]
pub(crate) enum Work {
    Check,
    /// Of the schema `top`.
    LongForm,
    Rename(Site),
}

const fn shape(work: Work, size: usize, name: &'static str, text: fn(usize) -> String) -> Shape {
    Shape { work, name, size, text }
}

pub(crate) const SHAPES: [Shape; 12] = [
    shape(Work::Check, 20_000, "unknown names", unknown_names),
    shape(Work::Check, 20_000, "names that are not interfaced", missing_imports),
    shape(Work::Check, 2_000, "schemas in a ring that extend one select", ring),
    shape(Work::Check, 20_000, "constants, each made from the last", constants),
    shape(Work::Check, 5_000, "members of a select, used in each one's rule", wide_select),
    shape(Work::Check, 20_000, "enumerations in one select", enumerations),
    shape(Work::Check, 20_000, "lines of errors in no declaration", syntax_errors),
    shape(Work::LongForm, 10_000, "subtypes of one entity", subtypes),
    shape(Work::LongForm, 10_000, "members of one select", members),
    shape(Work::LongForm, 1_000, "extensions of one select", extensions),
    shape(Work::Rename(&["local tot"]), 20_000, "uses of a variable", variable_uses),
    shape(Work::Rename(&["entity roo"]), 10_000, "subtypes of an entity", subtypes),
];

const TOP: &str = "SCHEMA top; USE FROM s; END_SCHEMA;\n";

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

fn syntax_errors(count: usize) -> String {
    let lines = lines(count, |n| format!("x{n} .5 # y;"));
    format!("SCHEMA s;\n{lines}END_SCHEMA;\n")
}

fn subtypes(count: usize) -> String {
    let entities = lines(count, |n| format!("ENTITY e{n} SUBTYPE OF (root); END_ENTITY;"));
    format!("SCHEMA s; ENTITY root; name : STRING; END_ENTITY;\n{entities}END_SCHEMA;\n{TOP}")
}

fn members(count: usize) -> String {
    wide_select(count) + TOP
}

fn extensions(count: usize) -> String {
    let types = lines(count, |n| {
        format!(
            "TYPE more{n} = SELECT BASED_ON item WITH (e{n}); END_TYPE; ENTITY e{n}; a : item; \
             END_ENTITY;"
        )
    });
    format!("SCHEMA s; TYPE item = EXTENSIBLE SELECT; END_TYPE;\n{types}END_SCHEMA;\n{TOP}")
}

fn variable_uses(count: usize) -> String {
    let statements = lines(count / 2, |n| format!("total := total + {n};"));
    format!(
        "SCHEMA s; FUNCTION f : INTEGER; LOCAL total : INTEGER := 0; END_LOCAL;\n{statements}\
         RETURN (total); END_FUNCTION; END_SCHEMA;\n"
    )
}
