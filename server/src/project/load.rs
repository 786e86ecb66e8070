//! From listed files to a database.

use express_analysis::{Change, Database, Origin};

use super::{Problem, Project, Scan, read_all};

pub(crate) struct Loaded {
    pub(crate) db: Database,
    /// The faults of the scan, and the workspace files that could not be read.
    pub(crate) problems: Vec<Problem>,
}

impl Project {
    /// Reads and parses on all cores.
    pub(crate) fn load(&self, scan: &Scan) -> Loaded {
        let mut problems = scan.problems.clone();
        let mut changes = Vec::with_capacity(scan.files.len());
        for (file, read) in scan.files.iter().zip(read_all(&scan.files)) {
            let origin = if file.in_library { Origin::Library } else { Origin::Workspace };
            match read {
                Ok(read) => {
                    changes.push(Change::Set { path: file.path.clone(), text: read.text, origin });
                }
                Err(problem) if file.in_library => problem.log(),
                Err(problem) => problems.push(problem),
            }
        }
        Loaded { db: Database::frozen(self.config.options(), changes), problems }
    }
}
