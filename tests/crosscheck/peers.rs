//! grep, OpenFst and foma.

use statepipe_common::{Alphabet, Unit};

use crate::random::{self, nfa_over, pick, seeds};
use crate::{save, shell_with};

#[test]
fn grep_reads_an_ere_as_the_same_language() {
    let shell = shell_with("grep", "grep");
    let letters: Vec<char> = r"ab-^]\[.*+?(){}|$:= ,é".chars().collect();
    for mut rng in seeds(200) {
        let letters = [(); 4].map(|()| pick(&mut rng, &letters));
        let words = (0..400).map(|_| {
            (0..rng.usize(..6)).map(|_| pick(&mut rng, &letters)).chain(['\n']).collect::<String>()
        });
        shell.write("words", words.collect::<String>());
        save(&shell, "a", nfa_over(&mut rng, Alphabet::default(), &letters.map(u32::from), 4));
        if rng.u8(..4) == 0 {
            shell.out("faop complement a | faop intersect -e '.*' -o a");
        }
        let theirs = shell.out(
            "dfa2re a --syntax ere > ere; LC_ALL=C.UTF-8 grep -aEx -f ere words; test $? -lt 2",
        );
        assert_eq!(
            theirs,
            shell.out("fasim -a a -m -f words; test $? -lt 2"),
            "{}",
            shell.out("cat ere")
        );
    }
}

#[test]
fn openfst_reads_our_att_and_we_read_its() {
    let shell = shell_with("fstcompile", "libfst-tools");
    for mut rng in seeds(40) {
        let unit = pick(&mut rng, &[Unit::Char, Unit::Symbol]);
        save(&shell, "a", random::nfa(&mut rng, unit));
        shell.out("faconv a --to att --symbols symbols -o att 2> log; fstcompile --isymbols=symbols --osymbols=symbols att | fstrmepsilon | fstdeterminize > fst");
        for flags in ["--isymbols=symbols --osymbols=symbols", "--acceptor --isymbols=symbols", ""]
        {
            // The empty language has no lines, so it gets a start state that leads nowhere.
            shell.out(&format!(
                "fstprint {flags} fst > theirs; test -s theirs || printf '0\\tInfinity\\n' > theirs"
            ));
            shell
                .run(&format!("faconv theirs --symbols symbols --unit {unit} | facmp - a"))
                .success();
        }
    }
}

#[test]
fn foma_reads_our_att_and_we_read_its() {
    let shell = shell_with("foma", "foma");
    for mut rng in seeds(40) {
        let pattern = random::pattern(&mut rng, 4, &["a", "b", "é", "0", "[ ]"], &random::REPEATS);
        shell.out(&format!("re2nfa '({pattern})a' -o a; faconv a --to att -o att"));
        shell.out("foma -q -e 'read att att' -e 'determinize net' -e 'minimize net' -e 'write att theirs' -s");
        shell.run("faconv theirs | facmp - a").success();
    }
    shell.out("foma -q -e 'regex [a|b]* a b b;' -e 'write att theirs' -s; faconv theirs | facmp - -e '(a|b)*abb'");
}

#[test]
fn foma_accepts_the_words_that_we_do() {
    let shell = shell_with("foma flookup", "foma");
    let letters = ["a", "0", " ", "\u{a0}", "é", "@", r"\\", "\u{200b}"];
    for mut rng in seeds(40) {
        let letters = [(); 3].map(|()| pick(&mut rng, &letters));
        let pattern = random::pattern(&mut rng, 4, &letters, &random::REPEATS).replace(' ', "[ ]");
        let word = |_| (0..rng.usize(1..5)).map(|_| pick(&mut rng, &letters)).collect::<String>();
        let words: Vec<String> = (0..200).map(word).collect();
        shell.write("words", words.join("\n").replace(r"\\", r"\") + "\n");
        shell.out(&format!("re2nfa '{pattern}' | nfa2dfa -o a; faconv a -o a.att 2> log"));
        shell.out("foma -q -e 'read att a.att' -e 'save stack net' -s");
        let theirs = shell.out("flookup -i -x net < words | grep -avx -e '+?' -e ''; true");
        assert_eq!(theirs, shell.out("fasim -a a -m -f words; true"), "{pattern}");
    }
    shell.write("script", "regex a \"\t\" \"\u{a0}\" \" \" \"\\u000a\";\nwrite att theirs\n");
    shell.out(r"foma -q -f script; faconv theirs | facmp - -e 'a\t\xA0 \n'");
}

const FNMATCH: &str = r#"
#include <fnmatch.h>
#include <stdio.h>
int main(int count, char **arguments) {
    char word[100];
    while (count > 1 && scanf("%99s", word) == 1)
        if (fnmatch(arguments[1], word, FNM_PATHNAME) == 0) puts(word);
}"#;

#[test]
fn the_c_library_reads_a_glob_as_we_do() {
    let shell = shell_with("cc", "build-essential");
    shell.write("fnmatch.c", FNMATCH);
    shell.out("cc fnmatch.c -o fnmatch");
    let members =
        ["a", "-", "-", ".", "0", "^", "!", r"\]", "[:digit:]", "[=a=]", "[.0.]", "&", "~"];
    let (letters, mut compared) = (["a", "b", "-", ".", "/", "0", "5", "]", "^", "!", "&", "="], 0);
    for mut rng in seeds(400) {
        let class: String = (0..rng.usize(1..5)).map(|_| pick(&mut rng, &members)).collect();
        let parts = ["", "", "*", "?", "a", "/", r"\-"];
        let opening = pick(&mut rng, &["[", "[", "[!", "[]"]);
        let glob = format!("{}{opening}{class}]{}", pick(&mut rng, &parts), pick(&mut rng, &parts));
        let word = |_| (0..rng.usize(1..4)).map(|_| pick(&mut rng, &letters)).collect::<String>();
        shell.write("words", (0..600).map(word).collect::<Vec<_>>().join("\n"));
        // POSIX leaves a backward range open, and one that ends in a class.
        let compiled = shell.run(&format!("re2nfa --syntax glob '{glob}' -o g"));
        let is_open = ["-[:", "-[=", ".]-]"].iter().any(|part| glob.contains(part));
        if compiled.get_output().status.success() && !is_open {
            let theirs = shell.out(&format!("./fnmatch '{glob}' < words"));
            assert_eq!(shell.out("fasim -a g -m -f words; true"), theirs, "{glob}");
            compared += 1;
        }
    }
    assert!(compared > 300, "{compared}");
}
