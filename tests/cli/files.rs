//! Files and pipes that are not plain, or that do not stand still.

use std::io::{Read, Write};
use std::os::unix::fs::MetadataExt;
use std::os::unix::net::UnixStream;
use std::process::Command;

use crate::support::Shell;

/// Lines of ten bytes, written at once, so that Linux may keep them in large pages.
fn with_large_file(lines: usize) -> Shell {
    let shell = Shell::new();
    shell.write("big", "123456789\n".repeat(lines));
    shell.out("re2nfa '[0-9]+' -o digits");
    shell
}

#[test]
fn a_file_that_is_cut_short_ends_there() {
    for threads in [1, 2] {
        let shell = with_large_file(3_000_000);
        let filter = format!("fasim -a digits -j {threads} -m -f big 2> said; echo $? >> said");
        let lines = shell.out(&format!("({filter}) | (head -c 10; : > big; cat)"));
        assert!(lines.len() < 30_000_000 && lines.lines().all(|it| "123456789".starts_with(it)));
        // A thread that is at work on the mapped file at that moment can only give up.
        let said = shell.out("cat said");
        assert!(
            said == "0\n" || said.ends_with("cut short while it was being read\n2\n"),
            "{said}"
        );
    }
}

#[test]
fn a_file_is_not_read_into_itself() {
    let shell = with_large_file(10);
    shell.out("printf '%%%%\\n.|\\\\n X\\n' | lex2nfa -o scanner");
    for command in ["-a digits -m -f big", "-a digits < big", "-a scanner --scan -f big"] {
        shell.says(&format!("ulimit -f 100; fasim {command} >> big"), 2, &["also the output"]);
    }
    shell.gives(
        "fasim -a digits -m -f big -o big; fasim -a digits -c -f big >> big; tail -1 big",
        0,
        "10\n",
    );
}

#[test]
fn standard_input_is_read_once() {
    let shell = with_large_file(500_000);
    for threads in [1, 2] {
        shell.gives(&format!("fasim -a digits -c -j {threads} -f - -f - < big"), 0, "500000\n");
    }
}

#[test]
fn a_trace_reads_its_input_as_a_run_does() {
    let shell = Shell::new();
    shell.write("in", "a\0b\0");
    shell.out(r"re2nfa --bytes 'a\x00b\x00' | fasim --trace -f in");
    shell.says("printf 'a\\ra\\r' > in; re2nfa a | fasim -f in", 2, &["carriage return alone"]);
}

#[test]
fn latin_1_hides_no_line_from_a_search() {
    let shell = Shell::new();
    shell.write(
        "in",
        [&b"plain text\ncaf\xE9\n".repeat(50_000)[..], b"needle\nneedle\xE9\n"].concat(),
    );
    assert_eq!(shell.out("re2nfa --search needle | fasim -c -f in"), "2\n");
    assert_eq!(shell.out("re2nfa --search 'f[^a-z]' | fasim -c -f in"), "50000\n");
}

#[test]
fn every_instruction_set_can_be_turned_off() {
    let shell = with_large_file(50_000);
    shell.gives("STATEPIPE_SIMD=none fasim -a digits -c -f big", 0, "50000\n");
    shell.says("STATEPIPE_SIMD=mmx fasim -a digits -c -f big", 2, &["STATEPIPE_SIMD", "none"]);
}

#[test]
fn the_memo_of_a_scan_keeps_to_the_limit() {
    let shell = Shell::new();
    shell.write("in", "a".repeat(2 << 20));
    shell.out("printf '%%%%\\n(a{50})*b B\\na A\\n' | lex2nfa -o scanner");
    shell.gives(
        "ulimit -d 60000; fasim -a scanner --scan -c --max-memory 16M -f in",
        0,
        "2097152\n",
    );
}

#[test]
fn control_characters_do_not_reach_a_terminal() {
    let shell = Shell::new();
    shell.gives(r"printf 'x\033[2J\ta\n' | re2nfa --named | fasim --which a", 0, "x\\x1B[2J\ta\n");
    for command in [r#"dfamin "$e""#, r#"re2nfa "($e""#, r#"re2nfa a | dfa2re --order "$e""#] {
        let said = shell.out(&format!(r"e=$(printf '\033]0;x\007'); {command} 2>&1 || true"));
        assert!(!said.is_empty() && !said.contains(['\x1B', '\x07']), "{said:?}");
    }
}

#[test]
fn a_dot_that_draws_nothing_leaves_the_target() {
    let shell = Shell::new();
    shell.out("mkdir bin; printf '#!/bin/sh\\ncat > seen\\n' > bin/dot; chmod +x bin/dot; echo old > a.svg");
    shell.says("re2nfa a | PATH=bin:$PATH dfa2dot -o a.svg", 2, &["drew nothing"]);
    shell.gives("cat a.svg", 0, "old\n");
}

#[test]
fn a_target_keeps_its_links_and_its_owner() {
    let shell = Shell::new();
    shell.gives("seq 1000 > one; ln one two; re2nfa a -o one; re2nfa a | cmp - two", 0, "");
    shell.says("re2nfa '(' -o one; re2nfa a | cmp - two", 0, &["unclosed"]);

    // Only root can give a file away, and only others are stopped by a read-only folder.
    shell.out("mkdir fixed; echo old > fixed/nfa; chown 1:1 fixed/nfa 2> errors || chmod -w fixed");
    let owner = || shell.path("fixed/nfa").metadata().map(|it| (it.uid(), it.gid())).unwrap();
    let before = owner();
    shell.gives("re2nfa a -o fixed/nfa; chmod +w fixed; re2nfa a | cmp - fixed/nfa", 0, "");
    assert_eq!(owner(), before);
}

#[test]
#[cfg(target_os = "linux")]
fn the_name_of_a_target_need_not_be_utf8() {
    let shell = Shell::new();
    shell.write("in.l", "%%\na ;\n");
    shell.out(r#"name=$(printf 'caf\351.c'); lex2c -o "$name" in.l && test -s "$name""#);
}

#[test]
fn non_blocking_streams_are_waited_for() {
    let shell = with_large_file(0);
    let [(mut feed, input), (mut drain, output)] = [(); 2].map(|()| UnixStream::pair().unwrap());
    let [input, output] = [input, output].map(|end| {
        end.set_nonblocking(true).unwrap();
        std::os::fd::OwnedFd::from(end)
    });
    let mut child = Command::new(env!("CARGO_BIN_EXE_fasim"))
        .args(["-m".as_ref(), "-a".as_ref(), shell.path("digits").as_os_str()])
        .stdin(input)
        .stdout(output)
        .spawn()
        .unwrap();
    // The answer to one line shows that the filter has come to an empty input.
    feed.write_all(b"1\n").unwrap();
    drain.read_exact(&mut [0; 2]).unwrap();
    let (text, mut printed) = ("123456789\n".repeat(500_000), String::new());
    std::thread::scope(|scope| {
        scope.spawn(|| {
            (&feed)
                .write_all(text.as_bytes())
                .and_then(|()| feed.shutdown(std::net::Shutdown::Write))
        });
        drain.read_to_string(&mut printed).unwrap();
    });
    assert!(child.wait().unwrap().success() && printed == text);
}
