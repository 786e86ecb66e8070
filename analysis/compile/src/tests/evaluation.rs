use std::sync::Arc;

use express_hir::fixture;
use express_runtime::{Evaluator, Exchange, Population, Value};

use crate::Question;

/// Each line is an expression, ` => `, and its value or the start of why it has none.
fn check(cases: &str) {
    let db = fixture::database(include_str!("language.exp"));
    let data = Arc::new(Exchange::read(include_str!("language.stp").to_owned()));
    let schema = db.files()[0].schemas(&db)[0];
    let answer = |text| -> Result<String, Box<dyn std::error::Error>> {
        let (model, formula) = Question { text, data: &data, this: None }.compile(&db, schema)?;
        let population = Population::new(model, data.clone());
        let mut evaluator = Evaluator::new(&population).with_steps(Some(1_000_000));
        Ok(population.show(&evaluator.evaluate(&formula, Value::Indeterminate)?))
    };
    let cases = cases.lines().filter_map(|line| line.trim().split_once(" => "));
    let wrong = cases.filter_map(|(text, expected)| match answer(text) {
        Ok(value) if value == expected => None,
        Err(error) if error.to_string().starts_with(expected) => None,
        found => Some(format!("{text} => {found:?}")),
    });
    assert_eq!(wrong.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn numbers_and_logic() {
    check(
        "[7 DIV 2, 7 MOD 2, -7 DIV 2, -7 MOD 2, 7 MOD -2, 7.9 DIV 2] => [3, 1, -4, 1, -1, 3]
        [4 / 2, 2 ** 3, 2 ** -1, 4.0 ** 0.5, -limit, 1.E-7, 1 + ?] => [2.0, 8, 0.5, 2.0, -6, 1.0E-7, ?]
        [ABS(-2), ABS(-2.5), SQRT(9), EXP(0), LOG(CONST_E), LOG2(8), LOG10(100)] => [2, 2.5, 3.0, 1.0, 1.0, 3.0, 2.0]
        [SIN(0), COS(0), TAN(0), ASIN(0), ACOS(1), ATAN(-1, 0) / PI, SIN(?)] => [0.0, 1.0, 0.0, 0.0, 0.0, -0.5, ?]
        [ODD(-3), ODD(?), NVL(?, 1), NVL(2, 1), EXISTS(?)] => [TRUE, UNKNOWN, 1, 2, FALSE]
        [TRUE AND ?, FALSE OR ?, NOT ?, TRUE XOR TRUE, FALSE < UNKNOWN] => [UNKNOWN, UNKNOWN, UNKNOWN, FALSE, TRUE]
        [{1 <= 1 < 2}, {1 < 1 < 2}, {3 < 2 < ?}, 1 = 1.0, low < grade.high] => [TRUE, FALSE, UNKNOWN, TRUE, TRUE]
        [(1 / 0 > 1) AND FALSE, TRUE OR (1 / 0 > 1)] => [FALSE, TRUE]",
    );
}

#[test]
fn strings_and_binaries() {
    check(
        "['it''s' + '#1', #1.name[1], #1.name[2], \"0000000A\"] => ['it''s#1', 'a', ?, \"0000000A\"]
        [LENGTH(\"000000E9\"), 'ab' < 'b', 'a' = 'A', spelt('abc')] => [1, TRUE, FALSE, 'aXc']
        [VALUE('-1.5E2'), VALUE('+7'), VALUE('inf'), FORMAT(2.5, '5.2F'), ? LIKE '*'] => [-150.0, 7, ?, ' 2.50', UNKNOWN]
        [#3.bits + %0, #3.bits[2:3], BLENGTH(#4.bits), %01 < %1] => [%1110, %11, 0, TRUE]",
    );
}

#[test]
fn aggregates() {
    check(
        "[set_of([1, 2, 1]) + 2, bag_of([1, 2]) + [2], 0 + list_of([1]) + 2] => [[1, 2], [1, 2, 2], [0, 1, 2]]
        [bag_of([1, 1, 2]) - 1, bag_of([1, 1, 2]) * [1, 1, 1], set_of([1, 2]) * [2, 2]] => [[1, 2], [1, 1], [2]]
        [set_of([1, 2]) = [2, 1], list_of([1, 2]) = [2, 1], bag_of([1, 1]) <= [1], [1, 2] >= [2]] => [TRUE, FALSE, FALSE, TRUE]
        [2 IN [1, ?], 1 IN [1, ?], ? IN [1], 2 IN [], SIZEOF([0 : 3, 1]), SIZEOF(?)] => [UNKNOWN, TRUE, UNKNOWN, FALSE, 4, ?]
        list_of([[1], [2]]) + [3] => [[1], [2], [3]]
        [LOINDEX(#3.cells), HIBOUND(#3.cells), #3.cells[4], #3.cells[1], #4.cells[0][0]] => [4, 5, 2.0, ?, 1]
        [LOBOUND(#1.at), HIINDEX(#1.at), LOBOUND(#7.links), QUERY(c <* #4.cells[0] | c > 1)] => [2, 2, 0, [?, 2]]
        [VALUE_UNIQUE([1, 2, 1.0]), VALUE_UNIQUE([1, ?]), VALUE_IN([1], 2)] => [FALSE, UNKNOWN, FALSE]",
    );
}

#[test]
fn instances() {
    check(
        "[#2\\item.name, #2\\tagged.name, #1\\tagged.name, #5.uses, #5.chains] => ['b', 7, ?, [#7, #7], [#7]]
        [origin.dim, origin.name, origin :=: origin, item('a') :=: item('a'), item('a') = item('a')] => [2, 'o', TRUE, FALSE, TRUE]
        #1\\item || point([3, 4]) => item('a') || point([3.0, 4.0])
        [#1\\item = moved(#1)\\item, #1 = item('a'), #5 = #6] => [TRUE, FALSE, UNKNOWN]
        [moved(#1).at, #1.at, moved(origin).at, origin.at] => [[5.0, 2.0], [1.0, 2.0], [5.0, 0.0], [0.0, 0.0]]
        TYPEOF(#1) => ['LANGUAGE.ITEM', 'LANGUAGE.POINT', 'LANGUAGE.ANYTHING']
        TYPEOF(#3.cells[4]) => ['LANGUAGE.SPAN', 'LANGUAGE.WIDTH', 'LANGUAGE.SIZE', 'LANGUAGE.ANYTHING', 'REAL', 'NUMBER']
        [TYPEOF(TRUE), TYPEOF(low), TYPEOF(#1.at), TYPEOF(?)] => [['BOOLEAN', 'LOGICAL'], ['LANGUAGE.GRADE'], ['LIST'], []]
        [USEDIN(#5, ''), USEDIN(#5, 'LANGUAGE.' + 'LINK.NEXT'), USEDIN(#5, 'OTHER.LINK.NEXT')] => [[#6, #7], [#6], []]
        ROLESOF(#5) => ['LANGUAGE.CHAIN.LINKS', 'LANGUAGE.LINK.NEXT']",
    );
}

#[test]
fn statements() {
    check(
        "[steps(2), swapped(1, 2), aliased([1, 2]), counted(3), filled(4)] => [[1, 2], [2, 1], [1, 9], 6, [?, 7]]
        [rank(middle), rank(high), rank(?), rounds(1, 3), rounds(1, ?), rounds(0.5, 2)] => [1, 0, 0, 3, 0, 2]",
    );
}

#[test]
fn what_has_no_value_says_why() {
    check(
        "1 MOD 0 => division by zero
        SQRT(-1) => a value outside the domain of SQRT
        9223372036854775807 + 1 => a number too large
        for_ever => no result within the limit
        deeper(0) => recursion past the limit
        doubled('a') => a value past the limit
        [0 : 9000000000] => a value past the limit
        wrapped(1) => values nested past the limit
        1 + => not an expression
        TRUE); END_ENTITY; ENTITY b; WHERE (TRUE => not an expression
        stepps(1) => `stepps` means nothing here; did you mean `steps`?
        steps(1, 2) => `steps` takes 1 argument
        #1.nome => no entity has an attribute `nome`
        #99 => the data has no instance #99
        SELF => SELF stands for no instance",
    );
}
