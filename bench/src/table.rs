//! The results, as Markdown.

use crate::cold::Cold;

/// A figure to compare others with.
#[derive(Clone, Copy)]
pub(crate) struct Base {
    pub(crate) name: &'static str,
    pub(crate) value: f64,
    pub(crate) unit: &'static str,
}

impl Base {
    pub(crate) fn time(name: &'static str, run: &Cold) -> Base {
        Base { name, value: run.milliseconds.median(), unit: "ms" }
    }

    pub(crate) fn memory(name: &'static str, run: &Cold) -> Base {
        Base { name, value: run.megabytes.median(), unit: "MB" }
    }

    /// Prints a row at once, since a run takes minutes. `limit` and `aim` are ratios.
    pub(crate) fn compare(self, work: &str, value: f64, (limit, aim): (f64, f64)) {
        let Base { name, unit, .. } = self;
        let ratio = value / self.value;
        let verdict = match (ratio <= limit, ratio <= aim) {
            (_, true) => "aim met",
            (true, _) => "limit met",
            _ => "**missed**",
        };
        println!(
            "| {work} | {value:.1} {unit} | {name}, {:.1} {unit} | {ratio:.3} | {limit} | {aim} | {verdict} |",
            self.value
        );
    }
}

pub(crate) fn print_runs(runs: &[Cold]) {
    println!("| Run | Median | Fastest to slowest | Peak memory | Outcome |");
    println!("| --- | --: | --: | --: | --- |");
    for Cold { name, milliseconds, megabytes, outcome, .. } in runs {
        let [fastest, median, slowest] = [0, 50, 100].map(|it| milliseconds.percentile(it));
        let peak = megabytes.median();
        println!(
            "| {name} | {median:.0} ms | {fastest:.0} to {slowest:.0} ms | {peak:.1} MB | {outcome} |"
        );
    }
}

pub(crate) fn print_comparison_heading() {
    println!("\n| Work | Measured | Against | Ratio | Limit | Aim | Result |");
    println!("| --- | --: | --- | --: | --: | --: | --- |");
}
