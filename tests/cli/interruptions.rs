//! Runs that are killed, starved of disk, cut off by their reader, or made two at a time.

use std::io::{BufRead, BufReader};
use std::process::Child;

use crate::sandbox::{Outcome, Sandbox};

const RANGE: &str = "1..700 --format json";

/// Reads some lines, and returns the pipe, which blocks the child once it is full.
fn read_lines(child: &mut Child, count: usize) -> impl BufRead + use<> {
    let mut pipe = BufReader::new(child.stdout.take().unwrap());
    assert_eq!((&mut pipe).lines().take(count).count(), count);
    pipe
}

fn last_complete(sandbox: &Sandbox) -> u64 {
    sandbox.json("store status")[0]["complete"][0][1].as_u64().unwrap()
}

#[test]
fn a_killed_run_resumes_to_the_bytes_of_an_unbroken_one() {
    let sandbox = Sandbox::new();
    let mut reached = 0;
    for (signal, lines, threads) in [("KILL", 100, 1), ("INT", 400, 1), ("KILL", 800, 3)] {
        let mut child = sandbox.command(&format!("{RANGE} --threads {threads}")).spawn().unwrap();
        let pipe = read_lines(&mut child, lines);
        assert_eq!(sandbox.shell(&format!("kill -{signal} {}", child.id())).status, Some(0));
        // A process that was started in the background ignores SIGINT.
        drop(pipe);
        child.wait().unwrap();
        let now = last_complete(&sandbox);
        assert!(now > reached && (threads > 1 || now < 700), "{reached}, then {now}");
        reached = now;
    }
    assert!(sandbox.text(RANGE) == sandbox.text(&format!("{RANGE} --no-store")));
    sandbox.text("store verify");
}

/// A limit on the size of files makes writes fail as on a full disk, and needs no privileges.
#[test]
fn a_full_disk_loses_nothing() {
    let sandbox = Sandbox::new();
    let expected = sandbox.text("1..300 --format allcurves --no-store");
    let line = "trap '' XFSZ; ulimit -f 1000; findcurves 1..300 --format allcurves";
    let Outcome { status, stdout, stderr } = sandbox.shell(line);
    assert_eq!(status, Some(1));
    assert!(stderr.contains("make room on the disk") && stderr.lines().count() == 1, "{stderr}");
    assert!(!stdout.is_empty() && expected.starts_with(&stdout));
    let last_printed = stdout.lines().last().unwrap().split(' ').next().unwrap().parse().unwrap();
    assert!(last_complete(&sandbox) >= last_printed);
    assert_eq!(sandbox.text("1..300 --format allcurves"), expected);
    sandbox.text("store verify");
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_is_a_failure() {
    let outcome = Sandbox::new().shell("findcurves 11 > /dev/full");
    assert_eq!(outcome.status, Some(1));
    assert!(outcome.stderr.contains("cannot write the results"));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::new();
    for threads in [1, 3] {
        let mut child = sandbox.command(&format!("1..100000 --threads {threads}")).spawn().unwrap();
        drop(read_lines(&mut child, 1));
        let outcome = Outcome::from(child.wait_with_output().unwrap());
        assert_eq!((outcome.status, outcome.stderr.as_str()), (Some(0), ""));
    }
}

#[test]
fn processes_share_a_store_from_its_first_moment() {
    let sandbox = Sandbox::new();
    let ranges = ["1..300", "1..300", "150..350"];
    let run = |range, options| sandbox.text(&format!("{range} --format allisog {options}"));
    let outputs = std::thread::scope(|scope| {
        ranges.map(|range| scope.spawn(move || run(range, ""))).map(|run| run.join().unwrap())
    });
    assert!(outputs == ranges.map(|range| run(range, "--no-store")));
    assert_eq!(last_complete(&sandbox), 350);
    sandbox.text("store verify");
}

#[test]
fn a_failed_write_leaves_the_old_picture() {
    let sandbox = Sandbox::new();
    sandbox.text("curve 30a --no-store --plot graph.png");
    let before = std::fs::read(sandbox.path("graph.png")).unwrap();
    let line = "trap '' XFSZ; ulimit -f 1; findcurves curve 15a --no-store --plot graph.png";
    let Outcome { status, stderr, .. } = sandbox.shell(line);
    assert!(status == Some(1) && stderr.contains("cannot write graph.png"), "{status:?}: {stderr}");
    assert_eq!(std::fs::read(sandbox.path("graph.png")).unwrap(), before);
    assert_eq!(sandbox.shell("ls -A").stdout, "graph.png\n");
}

/// A library in front of the C library fails each lock, as such a file system would.
#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn without_locks_the_cause_is_named_and_the_default_store_is_left_out() {
    let sandbox = Sandbox::new();
    let source = "#include <errno.h>
        int fcntl(int file, int command, long argument) {
            if (command < 5 || command > 7) return 0;
            errno = CAUSE;
            return -1;
        }
        int fcntl64(int file, int command, long argument) { return fcntl(file, command, argument); }";
    std::fs::write(sandbox.path("locks.c"), source).unwrap();
    for cause in ["ENOLCK", "ENOSYS"] {
        let built = sandbox.shell(&format!("cc -shared -fPIC -DCAUSE={cause} locks.c -o locks.so"));
        assert_eq!(built.status, Some(0), "{}", built.stderr);
        for (options, status, stdout) in [("", 0, "11 1\n"), ("--store mine.db", 1, "")] {
            let outcome = sandbox
                .shell(&format!("LD_PRELOAD=./locks.so findcurves 11 --format count {options}"));
            assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(status), stdout));
            assert!(outcome.stderr.contains("gives no locks"), "{}", outcome.stderr);
        }
    }
}
