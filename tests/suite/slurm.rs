//! `crt expand --slurm`, with scripts that stand in for Slurm's commands. tests/slurm has the test with a real Slurm.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use crate::expand::{Desk, succeeded};
use crate::{refused, run};

/// Records its call, and runs the script at once.
const SBATCH: &str = "for script; do :; done\necho \"$* $SLURM_MEM_PER_NODE\" >>calls\n\
    for id in 2 1; do SLURM_ARRAY_TASK_ID=$id sh \"$script\" >&2 || exit; done\necho '41;north'";

/// Puts `programs`, each a name and a script, where `command` finds them.
fn install<'a>(desk: &Desk, programs: &[(&str, &str)], command: &'a mut Command) -> &'a mut Command {
    for (name, script) in programs {
        fs::write(desk.path(name), format!("#!/bin/sh\n{script}\n")).unwrap();
        fs::set_permissions(desk.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }
    command.env("PATH", format!("{}:/usr/bin:/bin", desk.path("").display()))
}

#[test]
fn the_users_text_stays_text_in_the_scripts() {
    let text = "a'b\"$(touch hit)`touch hit`;\\ %j\n#SBATCH --exclusive\n'";
    let desk = Desk::new("assert args == [args[0], \"-q\"] and len(args[0]) == 54\nwheel(4)");
    let mut command = desk.command("expand job.crt --slurm 2 --out");
    command.args([text, "--", text, "-q"]);
    refused(&run(command.env("PATH", desk.path(""))), "cannot run Slurm's `sbatch`");
    succeeded(run(install(&desk, &[("sbatch", SBATCH), ("scontrol", "")], &mut command)));

    let read = |name: &str| fs::read_to_string(desk.path(text).join("slurm").join(name)).unwrap();
    assert!(!read("calls").contains('\\') && read("part--2.log").contains("part 2/2"));
    assert!(
        !read("parts.sh").lines().any(|line| line.starts_with("#SBATCH --exclusive")) && !desk.path("hit").exists()
    );
    fs::rename(desk.path(text), desk.path("d")).unwrap();
    assert_eq!(desk.eval("", "terms(load(\"d\"))"), "843");
}

#[test]
fn the_check_goes_to_the_cluster_of_the_parts_and_neither_inherits_memory() {
    let desk = Desk::new("wheel(4)");
    let mut command = desk.command("expand job.crt --slurm 2 --out d");
    install(&desk, &[("sbatch", SBATCH), ("scontrol", "")], &mut command).env("SLURM_MEM_PER_NODE", "64000");
    let result = succeeded(run(&mut command));
    assert!(result.out.contains("job 41 on north") && !result.err.contains("preempted"), "{}", result.out);
    let logs = desk.path("d/slurm").canonicalize().unwrap().display().to_string();
    let calls = format!(
        "--parsable --output={logs}/part-%A-%a.log parts.sh \n--parsable --dependency=afterok:41 \
         --kill-on-invalid-dep=yes --clusters=north --output={logs}/verify-%j.log verify.sh \n"
    );
    assert_eq!(fs::read_to_string(desk.path("d/slurm/calls")).unwrap(), calls);
}

#[test]
fn an_array_that_is_too_large_is_explained() {
    let desk = Desk::new("wheel(4)");
    let sbatch = "echo 'sbatch: error: Batch job submission failed: Invalid job array specification' >&2; exit 1";
    for (scontrol, advice) in [("echo 'MaxArraySize   = 3'", "use --slurm 2 or less"), ("exit 1", "than MaxArraySize")]
    {
        let mut command = desk.command("expand job.crt --slurm 3 --out d");
        refused(&run(install(&desk, &[("sbatch", sbatch), ("scontrol", scontrol)], &mut command)), advice);
    }
}

#[test]
fn a_partition_that_cancels_what_it_preempts_gets_a_note() {
    let desk = Desk::new("wheel(4)");
    for (mode, is_noted) in [("CANCEL", true), ("REQUEUE", false)] {
        let scontrol = format!(
            "case \"$*\" in *job*) echo ' Partition=low';; *low) echo ' PreemptMode={mode}';; *) echo 'PreemptMode = OFF';; esac"
        );
        let mut command = desk.command("expand job.crt --slurm 2 --out d");
        let result = succeeded(run(install(&desk, &[("sbatch", "echo 7"), ("scontrol", &scontrol)], &mut command)));
        assert_eq!(result.err.contains("does not requeue"), is_noted, "{}", result.err);
    }
}
