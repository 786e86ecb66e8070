//! The optimised evaluator gives what the plain one does.

use std::sync::Arc;

use express_hir::fixture;
use express_runtime::{Evaluator, Exchange, Population};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{exchange, run};
use crate::{Compiled, Coverage, compile, compile_unoptimised};

const NODES: usize = 14;

const DECLARATIONS: &str = "
ENTITY node; name : OPTIONAL STRING; size : INTEGER; up : OPTIONAL node; near : SET OF node;
DERIVE depth : INTEGER := NVL(up.depth, 0) + 1; above : SET OF node := reach(SELF, []);
INVERSE below : SET OF node FOR up; END_ENTITY;
ENTITY leaf SUBTYPE OF (node); weight : REAL; END_ENTITY;
FUNCTION reach(n : node; seen : SET OF node) : SET OF node;
  LOCAL all : SET OF node := []; next : SET OF node := QUERY(m <* n.near | m.size > 0); END_LOCAL;
  REPEAT i := 1 TO SIZEOF(next);
    IF NOT (next[i] IN seen) THEN all := all + next[i] + reach(next[i], seen + n); END_IF;
  END_REPEAT;
  RETURN (all);
END_FUNCTION;
FUNCTION under(a, b : node) : LOGICAL;
  IF NOT EXISTS(a) THEN RETURN (FALSE); END_IF;
  IF SIZEOF(USEDIN(a, 'S.NODE.NEAR') * b.below) > 0 THEN RETURN (TRUE); END_IF;
  RETURN (under(a.up, b));
END_FUNCTION;
FUNCTION resized(n : node) : node; n.size := 1; RETURN (n); END_FUNCTION;";

fn condition() -> impl Strategy<Value = String> {
    let node = || {
        select(
            &["x", "y", "y", "x.up", "y.up", "y\\leaf", "y.up.up", "resized(y)", "resized(x)"][..],
        )
    };
    let number = || {
        (node(), select(&[".size", ".depth", ".weight"][..])).prop_map(|(n, a)| format!("{n}{a}"))
    };
    let set = || {
        let forms = [
            "%.near",
            "%.below",
            "%.above",
            "USEDIN(%, '')",
            "[%]",
            "QUERY(z <* node | z.up :=: %)",
        ];
        (node(), select(forms.to_vec())).prop_map(|(node, form)| form.replace('%', node))
    };
    let equality = || select(&["=", "<>", ":=:", ":<>:"][..]);
    let atom = prop_oneof![
        (node(), equality(), node()).prop_map(|(a, operator, b)| format!("{a} {operator} {b}")),
        (number(), equality(), number()).prop_map(|(a, operator, b)| format!("{a} {operator} {b}")),
        (node(), equality(), node())
            .prop_map(|(a, operator, b)| format!("{a}.name {operator} {b}.name")),
        (set(), equality(), set()).prop_map(|(a, operator, b)| format!("{a} {operator} {b}")),
        (number(), number()).prop_map(|(a, b)| format!("1 / {a} < {b}")),
        (node(), set()).prop_map(|(a, b)| format!("{a} IN {b}")),
        (set(), set()).prop_map(|(a, b)| format!("SIZEOF({a} * {b}) > 0")),
        (node(), node()).prop_map(|(a, b)| format!("under({a}, {b})")),
        node().prop_map(|a| format!("'S.' + 'LEAF' IN TYPEOF({a})")),
    ];
    atom.prop_recursive(2, 4, 2, |inner| {
        let joined = (inner.clone(), select(&["AND", "AND", "OR", "XOR"][..]), inner.clone());
        prop_oneof![
            3 => joined.prop_map(|(a, operator, b)| format!("({a}) {operator} ({b})")),
            1 => inner.prop_map(|a| format!("NOT ({a})")),
        ]
    })
}

/// `up` leads to an earlier record, or now and then to none. `near` makes cycles.
fn records() -> impl Strategy<Value = String> {
    let near = proptest::collection::btree_set(0..NODES, 0..3);
    let node = (select(&["$", "'a'", "'b'"][..]), 0..3, 0..40usize, near, any::<bool>());
    proptest::collection::vec(node, NODES).prop_map(|nodes| {
        let record = |(at, (name, size, up, near, is_leaf)): (
            usize,
            (_, i32, usize, std::collections::BTreeSet<usize>, _),
        )| {
            let up = match up {
                39 => "#99".to_owned(),
                _ if at == 0 || up > 32 => "$".to_owned(),
                _ => format!("#{}", up % at),
            };
            let near: Vec<_> = near
                .iter()
                .filter(|&&it| it < at || size == 2)
                .map(|it| format!("#{it}"))
                .collect();
            let (entity, weight) = if is_leaf { ("LEAF", ",1.") } else { ("NODE", "") };
            format!("#{at}={entity}({name},{size},{up},({}){weight});\n", near.join(","))
        };
        nodes.into_iter().enumerate().map(record).collect()
    })
}

fn verdicts(
    compiled: &Compiled,
    exchange: &Arc<Exchange>,
) -> impl PartialEq + std::fmt::Debug + use<> {
    let validation = run(compiled, exchange);
    let found = validation.findings.iter().map(|it| (it.code, it.instance, it.rule));
    (found.collect::<Vec<_>>(), validation.tallies)
}

/// What the query gives for each `x`.
fn matches(compiled: &Compiled, exchange: &Arc<Exchange>) -> Vec<String> {
    let population = Population::new(compiled.model.clone(), exchange.clone());
    let (function, _) =
        compiled.model.algorithms.iter().find(|(_, it)| it.name == "matches").unwrap();
    let mut evaluator = Evaluator::new(&population);
    let each = exchange
        .instances()
        .map(|x| evaluator.call_function(function, &[express_runtime::Value::Instance(x)]));
    each.map(|result| format!("{:?}", result.map(|value| population.show(&value)))).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(48, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(21),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn on_random_rules_and_data(condition in condition(), records in records()) {
        let db = fixture::database(&format!(
            "SCHEMA s; {DECLARATIONS}
            FUNCTION matches(x : node) : SET OF node; RETURN (QUERY(y <* node | {condition})); END_FUNCTION;
            RULE r FOR (node); WHERE SIZEOF(QUERY(x <* node | SIZEOF(QUERY(y <* node | {condition})) = 1)) = 0;
            SIZEOF(QUERY(x <* node | SIZEOF(matches(x)) > 3)) < 4; END_RULE; END_SCHEMA;"
        ));
        let (schema, exchange) = (db.files()[0].schemas(&db)[0], exchange(&records));
        let (quick, plain) = (compile(&db, schema, Coverage::Whole), compile_unoptimised(&db, schema));
        let expected = matches(&plain, &exchange);
        prop_assert!(!expected.iter().any(|result| result.contains("FaultySchema")));
        prop_assert_eq!(matches(&quick, &exchange), expected);
        prop_assert_eq!(verdicts(&quick, &exchange), verdicts(&plain, &exchange));
    }
}
