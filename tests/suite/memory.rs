//! The memory budget under the limits that the system and Slurm set.

use std::process::Command;

use crate::{crt, crt_after, refused, run};

/// The budget in megabytes, from the log.
fn budget(command: &mut Command) -> f64 {
    let log = run(command.args(["--verbose", "--threads", "2", "-e", "1"])).err;
    let (size, unit) = log.split("memory budget of ").nth(1).unwrap().lines().next().unwrap().split_once(' ').unwrap();
    size.parse::<f64>().unwrap() * if unit == "GB" { 1000.0 } else { 1.0 }
}

#[test]
fn growth_is_refused_before_a_resource_limit_ends_the_process() {
    for limit in ["ulimit -v 900000", "ulimit -d 600000"] {
        assert!(budget(&mut crt_after(limit)) < 400.0, "{limit}");
        for (code, asked) in [("let l = []; while true { l += [0..1000] }", "1T"), ("K4(1,2,3,4)^60", "")] {
            let flags = if asked.is_empty() { vec![] } else { vec!["--max-memory", asked] };
            refused(&run(crt_after(limit).args(["--threads", "2", "-e", code]).args(flags)), "the memory budget is");
        }
    }
}

#[test]
fn no_result_doubles_or_is_copied_past_a_limit_on_addresses() {
    let long = "let p = (x^3000 - 1)/(x - 1) * ((x^9000000 - 1)/(x^3000 - 1))";
    for code in [
        "(x^4000000000 - 1) / (x - 1)",
        "(x^1000 - 1) * ((x^1000000000 - 1) / (x^2000 - 1)) / (x - 1)",
        "var y; (2^70*x^4000000000 - 2^70*y^4000000000) / (x - y)",
        &format!("{long}; [terms(p + 2^70), terms(p + 2^71)]"),
        &format!("{long}; coefficients(p/3)"),
        "let a = 0..9000000; [a[a] for _ in 0..99]",
        "let s = 'a ' * 9000000; [split(s) for _ in 0..99]",
        "let g = wheel(2000000); [h for i in 3..999 for h in [g + 1--i] if len(h) > 0]",
        "is_rigid(wheel(3000000))",
    ] {
        let found = run(crt_after("ulimit -v 1300000").args(["--threads", "2", "-e", code]));
        refused(&found, "the memory budget is");
    }
}

#[test]
fn a_quotient_that_must_fill_a_wide_gap_is_refused_with_its_size() {
    let divide = |code| run(crt().args(["--max-memory", "300M", "-e", code]));
    refused(&divide("(x^4000000000 - 1) / (x - 1)"), "a quotient of over 4.0e9 terms");
    assert_eq!(divide("terms((x^1500000 - 1) * (x^4000000000 + 1) / (x - 1))").out, "3000000\n");
}

#[test]
fn a_slurm_job_keeps_to_its_share() {
    let job = || {
        let mut command = crt();
        command.env_remove("SLURM_MEM_PER_NODE").env("SLURM_MEM_PER_CPU", "125").env("SLURM_CPUS_ON_NODE", "2");
        command
    };
    assert_eq!(budget(&mut job()), 210.0);
    assert_eq!(budget(job().env("SLURM_MEM_PER_NODE", "64000")), 210.0);
    assert_eq!(budget(job().args(["--max-memory", "300M"])), 300.0);
}
