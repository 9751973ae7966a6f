//! The library as a guest: whatever the program does, it goes on, and the files are written.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::Duration;
use std::{fs, thread};

use super::harness::*;

const RECORDS: &str = "--screenshot live.png --report report.json --capture run.tram";

cases! { guest on None::<Xvfb>; no_context out_of_memory contexts_leave_nothing_behind calls_from_exit_handlers }

cases! { glx on Some(Xvfb::start()); destroyed_window closed_display forked_display windows_leave_nothing_behind }

/// The guest's frame N has a red of N, so each file tells which frame it ends on.
fn assert_records_agree(dir: &WorkDir) -> usize {
    let frames = dir.json("report.json")["frames"].as_array().unwrap().len();
    assert_eq!(dir.picture("live.png")[0], [frames as u8, 0, 0]);
    let replay = dir.tramline(None, "render run.tram -o replay.png").output().unwrap();
    succeeds(&replay);
    assert_eq!(dir.picture("replay.png"), dir.picture("live.png"));
    frames
}

/// Returns once the guest has drawn a frame.
fn begin(dir: &WorkDir, records: &str, case: &str) -> Child {
    let mut command = dir.tramline(None, &format!("run --quiet {records}"));
    let mut run = command.arg(program("guest")).arg(case).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(run.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "drawing");
    run
}

fn interrupt(dir: &WorkDir, case: &str, name: &str) -> ExitStatus {
    let mut run = begin(dir, RECORDS, case);
    signal(&run, name);
    run.wait().unwrap()
}

#[test]
fn records_are_written_before_a_signal_kills_the_program() {
    for (name, number) in [("TERM", libc::SIGTERM), ("INT", libc::SIGINT)] {
        for case in ["endless", "idle"] {
            let dir = WorkDir::new();
            assert_eq!(interrupt(&dir, case, name).signal(), Some(number));
            assert_records_agree(&dir);
            assert!(
                crate::common::stderr(&dir.tramline(None, "render run.tram").output().unwrap()).contains("cut short")
            );
        }
    }
}

#[test]
fn records_are_written_before_a_programs_own_handler_runs() {
    let [exit_3, exit_42, killed] = [3 << 8, 42 << 8, libc::SIGTERM].map(ExitStatus::from_raw);
    let cases = [
        ("idle_with_a_handler", exit_42),
        ("late_handler_that_exits", exit_3),
        ("late_handler_that_leaves", exit_42),
        ("late_handler_that_raises", killed),
        ("late_handler_that_chains", exit_42),
        ("busy_with_a_handler", exit_42),
    ];
    for (case, status) in cases {
        let dir = WorkDir::new();
        assert_eq!(interrupt(&dir, case, "TERM"), status, "{case}");
        assert_eq!(assert_records_agree(&dir), 1, "{case}");
    }
}

/// Saving stalls until the pipe has a reader. The handler calls `exit`, which saves again.
#[test]
fn a_handler_waits_for_a_slow_save_and_a_pipe_gets_one_copy() {
    let dir = WorkDir::new();
    succeeds(&Command::new("mkfifo").arg(dir.path("pipe")).output().unwrap());
    let mut run = begin(&dir, "--report pipe --trace trace.json", "late_handler_that_exits");
    signal(&run, "TERM");
    thread::sleep(Duration::from_millis(500));
    let report: serde_json::Value = serde_json::from_slice(&fs::read(dir.path("pipe")).unwrap()).unwrap();
    assert_eq!(report["frames"].as_array().unwrap().len(), 1);
    assert_eq!(run.wait().unwrap().code(), Some(3));
    assert!(dir.json("trace.json").to_string().contains("raster"));
}

#[test]
fn standard_output_gets_one_report_though_a_handler_exits() {
    let output =
        WorkDir::new().run(None, "--report /dev/stdout", program("guest"), &["raises_for_a_handler_that_exits"]);
    assert_eq!(String::from_utf8_lossy(&output.stdout).matches(r#""machine""#).count(), 1);
}

#[test]
fn a_signal_that_the_program_raises_takes_effect_at_once() {
    let [exit_42, killed] = [42 << 8, libc::SIGTERM].map(ExitStatus::from_raw);
    for (case, status) in
        [("raises", killed), ("late_handler_taken_back", exit_42), ("handler_after_the_last_frame", exit_42)]
    {
        let dir = WorkDir::new();
        assert_eq!(dir.run(None, RECORDS, program("guest"), &[case]).status, status, "{case}");
        assert_eq!(assert_records_agree(&dir), 1, "{case}");
    }
}

/// Most AArch64 processors cannot trap.
#[cfg(target_arch = "x86_64")]
#[test]
fn the_programs_floating_point_traps_do_not_catch_the_library() {
    let dir = WorkDir::new();
    succeeds(&dir.run(None, RECORDS, program("guest"), &["traps_arithmetic"]));
    assert_eq!(dir.json("report.json")["frames"].as_array().unwrap().len(), 1);
}

#[test]
fn records_are_written_when_another_thread_exits() {
    let dir = WorkDir::new();
    assert_eq!(dir.run(None, RECORDS, program("guest"), &["exit_from_a_thread"]).status.code(), Some(3));
    assert_eq!(assert_records_agree(&dir), 2);
}

#[test]
fn a_handler_can_exit_from_the_middle_of_a_call() {
    for case in ["exit_from_a_handler", "exit_from_a_timer"] {
        let dir = WorkDir::new();
        assert_eq!(dir.run(None, RECORDS, program("guest"), &[case]).status.code(), Some(3), "{case}");
        assert_eq!(dir.json("report.json")["frames"].as_array().unwrap().len(), 1, "{case}");
    }
}

#[test]
fn a_forked_child_draws_and_leaves_its_parents_records_alone() {
    let dir = WorkDir::new();
    succeeds(&dir.run(None, RECORDS, program("guest"), &["forks"]));
    assert_eq!(assert_records_agree(&dir), 2);
    assert_eq!(dir.picture("live.2.png")[0], [200, 0, 0]);
}

#[test]
fn a_crash_keeps_the_capture_and_says_what_is_lost() {
    let dir = WorkDir::new();
    let output = dir.run(None, RECORDS, program("guest"), &["crashes"]);
    assert_eq!(output.status.signal(), Some(libc::SIGKILL));
    assert!(stderr(&output).contains("was killed; not written"));
    succeeds(&dir.tramline(None, "render run.tram -o replay.png").output().unwrap());
    assert_eq!(dir.picture("replay.png")[0], [2, 0, 0]);
}
