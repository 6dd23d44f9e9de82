//! Stores that are shared, read-only or on a network, and the script for Slurm.
#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::fs::MetadataExt;

use crate::sandbox::{Outcome, Sandbox};

/// The words before a command that make it heed permissions. Root must give up its power over them.
pub fn plain_user(sandbox: &Sandbox) -> &'static str {
    let is_root = sandbox.path(".").metadata().unwrap().uid() == 0;
    if is_root { "setpriv --bounding-set -dac_override" } else { "" }
}

#[test]
fn a_reader_without_locks_follows_the_owner_of_a_store() {
    let sandbox = Sandbox::new();
    sandbox.text("11..400 --store s.db");
    // The reader opens the store and fills the pipe; then the owner adds levels, and it reads on.
    let line = format!(
        "chmod a-w s.db; {} findcurves 11..1000 --store s.db --format json --threads 1 | {{
             head -c 1; chmod u+w s.db; findcurves 401..1000 --store s.db >/dev/null; cat; }}",
        plain_user(&sandbox)
    );
    let Outcome { stdout, stderr, .. } = sandbox.shell(&line);
    assert!(stderr.contains("read-only") && !stderr.contains("error"), "{stderr}");
    assert!(stdout == sandbox.text("11..1000 --store s.db --format json"));
}

#[test]
fn a_killed_store_is_read_with_its_log_in_a_read_only_folder() {
    let sandbox = Sandbox::new();
    sandbox.text("11 --store s.db");
    // While this is open, the log is not folded into the file.
    let holder = sandbox.database("s.db");
    holder.query_row("SELECT count(*) FROM entries", [], |_| Ok(())).unwrap();
    sandbox.text("12..20 --store s.db");
    let line = format!(
        "mkdir copy; cp s.db s.db-wal copy; chmod -R a-w copy
         {} findcurves store status --store copy/s.db; ls copy; chmod -R u+w copy",
        plain_user(&sandbox)
    );
    let outcome = sandbox.shell(&line);
    assert!(outcome.stdout.contains("complete: 1..20\n"), "{outcome:?}");
    assert!(outcome.stdout.ends_with("\ns.db\ns.db-wal\n"));
}

#[test]
fn a_store_on_a_network_has_no_write_ahead_log() {
    let sandbox = Sandbox::new();
    // SQLite's header has 2 here for a log, and 1 for a rollback journal.
    let mode = || fs::read(sandbox.path("s.db")).unwrap()[18];
    sandbox.text("11 --store s.db");
    assert_eq!(mode(), 2);
    sandbox.shell("FINDCURVES_NETWORK_STORE=1 findcurves 12..20 --store s.db");
    assert_eq!(mode(), 1);
    assert_eq!(sandbox.json("store verify --store s.db")[0]["checked"], 10);
}

#[test]
fn a_slurm_task_may_be_number_0_and_outlives_a_refused_requeue() {
    let sandbox = Sandbox::new();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/slurm-array.sh");
    // The worker warns its task of the time limit, and goes on only after scontrol has refused.
    let worker = "#!/bin/sh\nkill -USR1 $PPID\nuntil [ -e refused ]; do sleep 0.01; done\nexec findcurves \"$@\"";
    fs::write(sandbox.path("worker"), worker).unwrap();
    fs::write(sandbox.path("scontrol"), "#!/bin/sh\necho \"$@\" >refused\nexit 1").unwrap();
    let outcome = sandbox.shell(&format!(
        "chmod +x worker scontrol; PATH=$PWD:$PATH FINDCURVES=worker SLURM_ARRAY_JOB_ID=7 \
         SLURM_ARRAY_TASK_ID=0 SLURM_ARRAY_TASK_MAX=1 bash {script} 1..50 2 out && cat refused out/2.count"
    ));
    let count = sandbox.text("1..50 --shard 2/2 --format count");
    let end = format!("2/2 is complete\nrequeue 7_0\n{count}");
    assert!(outcome.stdout.ends_with(&end), "{outcome:?}");
}
