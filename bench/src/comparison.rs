//! Whole runs of `diff`, against `check` on both sides.

use crate::Subject;
use crate::cold::Cold;
use crate::table::{self, Base};

/// The name of the run, and of the check and the path of each side.
const PAIRS: [(&str, [(&str, &str); 2]); 2] = [
    (
        "Compare IFC4 with IFC4X3",
        [
            ("Check IFC4", "exchange/schemas/IFC4_ADD2.exp"),
            ("Check IFC4X3", "exchange/schemas/IFC4X3_ADD2.exp"),
        ],
    ),
    (
        "Compare ap239-modules with ap210-modules",
        [
            ("Check ap239-modules", "corpus/ap239-modules"),
            ("Check ap210-modules", "corpus/ap210-modules"),
        ],
    ),
];

pub(crate) fn run(args: &Subject) -> anyhow::Result<()> {
    let mut runs = Vec::new();
    for (name, sides) in PAIRS {
        let [old, new] = sides.map(|(_, path)| args.shared.join(path));
        let counts = ["schemas", "breaking", "review", "compatible"];
        runs.push(Cold::counting(
            name,
            &args.binary,
            &["diff".as_ref(), old.as_ref(), new.as_ref()],
            counts,
        )?);
        runs.push(Cold::ours(sides[0].0, &args.binary, &old)?);
        runs.push(Cold::ours(sides[1].0, &args.binary, &new)?);
    }
    // In turn, so that a change in the machine's speed hits all alike.
    for _ in 0..args.rounds {
        runs.iter_mut().try_for_each(Cold::sample)?;
    }
    table::print_runs(&runs);
    table::print_comparison_heading();
    for [diff, old, new] in runs.as_chunks().0 {
        let value = old.milliseconds.median() + new.milliseconds.median();
        let base = Base { name: "checking both", value, unit: "ms" };
        base.compare(&format!("{}: time", diff.name), diff.milliseconds.median(), (1.5, 1.0));
    }
    Ok(())
}
