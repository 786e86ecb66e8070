//! Plants one fault in every correct corpus path, and counts those reported within that path.
//!
//! `EXPRESS_LSP_MUTATION_SEEDS=20` runs more rounds; `--nocapture` shows the table and the misses.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use express_syntax::mapping::{self, Format};
use fastrand::Rng;

use super::faults::{Edit, FAULTS, Fault, Sites};
use super::oracle::Oracle;
use super::{FOLDERS, Finding, Scratch, files, path_lines};
use crate::support::shared;

#[derive(Clone, Copy, Default)]
struct Tally {
    planted: usize,
    reported: usize,
    as_error: usize,
    /// Reported by exactly one diagnostic.
    once: usize,
}

#[test]
fn planted_faults_are_reported_within_their_path() {
    let Some(shared) = shared() else { return };
    let seeds: u64 =
        std::env::var("EXPRESS_LSP_MUTATION_SEEDS").map_or(2, |it| it.parse().unwrap());
    let mut tallies: BTreeMap<Fault, Tally> = BTreeMap::new();
    for folder in FOLDERS {
        let scratch = Scratch::new(&shared, folder);
        let oracle =
            oracle(scratch.library.as_deref().into_iter().chain([scratch.workspace.root()]));
        let before = scratch.check("module.xml").0;
        for seed in 0..seeds {
            round(&scratch, &oracle, &before, &mut Rng::with_seed(seed), &mut tallies);
        }
    }
    for (fault, Tally { planted, reported, as_error, once }) in &tallies {
        println!(
            "{fault:?}: {planted} planted, {reported} reported, {as_error} as errors, {once} once"
        );
    }
    assert_eq!(tallies.len(), FAULTS.len());
    for (fault, tally) in tallies {
        assert!(tally.planted >= 50, "{fault:?} was planted only {} times", tally.planted);
        assert!(tally.reported * 100 >= tally.planted * 99, "{fault:?} is missed too often");
    }
}

fn oracle<'a>(roots: impl Iterator<Item = &'a Path>) -> Oracle {
    let mut oracle = Oracle::default();
    for (name, text) in roots.flat_map(files) {
        if name.ends_with(".exp") && !name.ends_with("arm.exp") {
            oracle.add(&text);
        }
    }
    oracle
}

fn round(
    scratch: &Scratch,
    oracle: &Oracle,
    before: &[Finding],
    rng: &mut Rng,
    tallies: &mut BTreeMap<Fault, Tally>,
) {
    let mut planted: Vec<(&str, RangeInclusive<usize>, Fault, String)> = Vec::new();
    for (name, source) in &scratch.tables {
        let has_error = |lines: &RangeInclusive<usize>| {
            within(before, name, lines).any(|finding| finding.severity == "error")
        };
        let correct: Vec<bool> = path_lines(source).iter().map(|lines| !has_error(lines)).collect();
        let (mutated, faults) = mutate(source, &correct, oracle, rng);
        for (lines, fault) in path_lines(&mutated).into_iter().zip(faults) {
            planted.extend(fault.map(|(fault, change)| (name.as_str(), lines, fault, change)));
        }
        scratch.workspace.write(name, mutated);
    }
    let after = scratch.check("module.xml").0;
    for (name, lines, fault, change) in planted {
        // A warning that the path had anyway proves nothing.
        let is_new = |finding: &&Finding| {
            !within(before, name, &lines).any(|old| old.message == finding.message)
        };
        let new: Vec<&Finding> = within(&after, name, &lines).filter(is_new).collect();
        let tally = tallies.entry(fault).or_default();
        tally.planted += 1;
        tally.reported += usize::from(!new.is_empty());
        tally.as_error += usize::from(new.iter().any(|finding| finding.severity == "error"));
        tally.once += usize::from(new.len() == 1);
        if new.is_empty() {
            println!("missed {fault:?} in {name}:{lines:?}: {change}");
        }
    }
}

fn within<'a>(
    findings: &'a [Finding],
    file: &'a str,
    lines: &'a RangeInclusive<usize>,
) -> impl Iterator<Item = &'a Finding> {
    findings.iter().filter(move |it| lines.contains(&it.line) && it.file == file)
}

/// The table with one fault in each correct path, and every line where it was.
fn mutate(
    source: &str,
    correct: &[bool],
    oracle: &Oracle,
    rng: &mut Rng,
) -> (String, Vec<Option<(Fault, String)>>) {
    let table = mapping::read(source, Format::Xml).unwrap();
    let entities = oracle.entity_names();
    let mut edits: Vec<Edit> = Vec::new();
    let mut faults: Vec<Option<(Fault, String)>> = Vec::new();
    for (path, &correct) in table.rows().flat_map(|row| &row.paths).zip(correct) {
        let sites = Sites::new(path.text.as_str(), oracle, &entities);
        let mut kinds = FAULTS;
        rng.shuffle(&mut kinds);
        let chosen = kinds.into_iter().find_map(|kind| Some((kind, sites.plant(kind, rng)?)));
        faults.push(chosen.filter(|_| correct).map(|(fault, (range, text))| {
            let old = &path.text.as_str()[range];
            let new = text.replace('\n', " ") + &"\n".repeat(old.matches('\n').count());
            edits.push((path.text.in_file(range), path.text.escape(range.start(), &new).unwrap()));
            (fault, format!("{old:?} became {text:?}"))
        }));
    }
    edits.sort_by_key(|(range, _)| range.start());
    let mut mutated = source.to_owned();
    for (range, text) in edits.into_iter().rev() {
        mutated.replace_range(usize::from(range.start())..usize::from(range.end()), &text);
    }
    (mutated, faults)
}
