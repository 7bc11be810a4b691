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
        let pattern = random::pattern(&mut rng, 4, &["a", "b", "é", "0", " "], &random::REPEATS);
        shell.out(&format!("re2nfa '({pattern})a' -o a; faconv a --to att -o att"));
        shell.out("foma -q -e 'read att att' -e 'determinize net' -e 'minimize net' -e 'write att theirs' -s");
        shell.run("faconv theirs | facmp - a").success();
    }
    shell.out("foma -q -e 'regex [a|b]* a b b;' -e 'write att theirs' -s; faconv theirs | facmp - -e '(a|b)*abb'");
}
