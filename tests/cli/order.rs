//! Output depends on the files alone: not on threads, nor on the order of files or arguments.

use fastrand::Rng;

use super::*;
use crate::support::command_in;

const SCHEMAS: usize = 12;

/// Schemas that import each other at random and draw on few names, so that there are cycles,
/// clashes and ties, where the first to arrive could win.
fn tangle(random: &mut Rng) -> Vec<(String, String)> {
    let file = |index: usize| {
        let mut pick = |limit: usize| random.usize(..limit);
        let mut text = format!("SCHEMA s{};\n", index.min(SCHEMAS - 2));
        text += &format!("USE FROM s{};\n", pick(SCHEMAS - 1));
        text += &format!("REFERENCE FROM s{} (part{} AS other);\n", pick(SCHEMAS), pick(30));
        for _ in 0..3 {
            let [name, supertype, target, tested] = [(); 4].map(|()| pick(30));
            let [attribute, accessed] = [(); 2].map(|()| pick(4));
            text += &format!(
                "ENTITY part{name} SUBTYPE OF (part{supertype});\n  link{attribute} : part{target};\n\
                 WHERE\n  wr1 : link{attribute}.link{accessed} > 0;\n  \
                 wr2 : 'S0.PART{tested}' IN TYPEOF(SELF);\nEND_ENTITY;\n"
            );
        }
        let [name, base, member] = [pick(8), pick(8), pick(30)];
        text += &format!(
            "TYPE item{name} = EXTENSIBLE SELECT BASED_ON item{base} WITH (part{member});\n\
             END_TYPE;\nEND_SCHEMA;\n"
        );
        (format!("folder{index}/schema.exp"), text)
    };
    (0..SCHEMAS).map(file).collect()
}

#[test]
fn output_depends_on_neither_thread_count_nor_the_order_of_files() {
    for seed in 0..10 {
        let mut random = Rng::with_seed(seed);
        let mut files = tangle(&mut random);
        let [first, others @ ..] = ["1", "2", "7"].map(|threads| {
            random.shuffle(&mut files);
            let workspace = Workspace::new(&[]);
            files.iter().for_each(|(path, text)| workspace.write(path, text));
            let mut command = command_in(workspace.root());
            command.env("RAYON_NUM_THREADS", threads).args(["check", "--format", "json"]);
            Run::of(command.args(files.iter().map(|(path, _)| path)))
        });
        assert!(first.status == 1 && findings(&first).len() > SCHEMAS, "seed {seed}: {first:?}");
        for other in others {
            assert_eq!(first, other, "seed {seed}");
        }
    }
}
