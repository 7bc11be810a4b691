//! `fasim` on words.

use crate::support::Shell;

fn shell() -> Shell {
    let shell = Shell::new();
    shell.out("re2nfa 'a+|é' -o a");
    shell.write("words", "aa\nb\n\né");
    shell
}

#[test]
fn verdicts_serve_as_assertions() {
    let shell = shell();
    shell.gives("fasim a aa < a", 0, "accept\ta\naccept\taa\n");
    shell.gives("fasim -a a < words", 1, "accept\taa\nreject\tb\nreject\t\naccept\té\n");
    shell.gives("fasim -a a --expect reject -q b ''", 0, "");
    shell.gives("fasim -a a --expect reject -q b a", 1, "");
    shell.says("fasim -a a", 2, &["the input is empty"]);
    shell.says("fasim < a", 2, &["no words", "-f FILE"]);
}

#[test]
fn lines_are_selected_as_in_grep() {
    let shell = shell();
    shell.gives("fasim -m -f words < a", 0, "aa\né\n");
    shell.gives("fasim -a a -v -f words", 0, "b\n\n");
    shell.gives("fasim -a a -c -f words -f words a", 0, "5\n");
    shell.gives("fasim -a a -cv a", 1, "0\n");
    shell.gives("fasim -a a -qm -f words", 0, "");
    shell.gives("fasim -a a -c", 1, "0\n");
}

#[test]
fn json_nul_and_raw() {
    let shell = shell();
    shell.gives(
        r#"fasim -a a --json a '"'"#,
        1,
        "{\"word\":\"a\",\"accept\":true}\n{\"word\":\"\\\"\",\"accept\":false}\n",
    );
    shell.gives(r"printf 'a\na\0aa\0' | fasim -a a -z", 1, "reject\ta\na\0accept\taa\0");
    shell.write("saved", "\u{feff}a\r\naa\r\n");
    shell.gives("fasim -a a -m -f saved", 0, "a\r\naa\r\n");
    shell.gives("fasim -a a --raw -c -f saved", 1, "0\n");
}

#[test]
fn an_invalid_byte_is_one_character() {
    let shell = shell();
    shell.write("bad", b"\xFF\na\n\xC3\n");
    assert_eq!(shell.out("re2nfa '.' | fasim -c -f bad"), "3\n");
    assert_eq!(shell.out(r"re2nfa '\x{FFFD}' | fasim -c -f bad"), "2\n");
    assert_eq!(shell.out("re2nfa --bytes '.' | fasim -c -f bad"), "3\n");
}

#[test]
fn threads_keep_the_order() {
    let shell = shell();
    shell.write("many", (0..900_000).map(|number| format!("{number}\n")).collect::<String>());
    let run = |threads| shell.out(&format!("re2nfa '.*7' | fasim -m -f many -j {threads} | cksum"));
    assert_eq!([run(1), run(3)], [(); 2].map(|()| shell.out("grep '7$' many | cksum")));
}

#[test]
fn a_trace_says_where_a_word_failed() {
    let shell = shell();
    let text = shell.out("re2nfa 'ab(c|d)' | fasim --trace --expect reject abx");
    assert!(text.contains("{2,3,5}") && text.contains("symbol 3, \"x\": expected c,d"), "{text}");
    assert_eq!(shell.json("fasim -a a --trace --json aa")["accept"], true);
    assert_eq!(shell.out("fasim -a a --trace -m -f words").matches("Trace").count(), 2);
}
