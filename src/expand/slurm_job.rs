//! What Slurm calls a job.

use std::fmt;

/// A job's number, which means something only on its cluster.
#[derive(Clone, Debug)]
pub struct JobId {
    pub number: u64,
    /// Slurm names it only if the user chose among several.
    cluster: Option<String>,
}

impl JobId {
    /// Reads the line that `sbatch --parsable` prints.
    pub fn parse(line: &str) -> Option<Self> {
        let (number, cluster) = line.split_once(';').unwrap_or((line, ""));
        let cluster = Some(cluster.trim().to_owned()).filter(|name| !name.is_empty());
        Some(Self { number: number.trim().parse().ok()?, cluster })
    }

    /// The option that sends a command to this job's cluster.
    pub fn cluster_option(&self) -> Option<String> {
        self.cluster.as_ref().map(|name| format!("--clusters={name}"))
    }
}

impl fmt::Display for JobId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.number)?;
        self.cluster.iter().try_for_each(|name| write!(out, " on {name}"))
    }
}
