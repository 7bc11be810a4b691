//! Files in format version 1, which every release must read whole. Never change them.

use serde_json::Value;

use crate::support::{ROOT, Shell, files};

#[test]
fn nothing_in_a_stored_automaton_is_lost() {
    let shell = Shell::new();
    for file in files(format!("{ROOT}/tests/data/v1"))
        .iter()
        .filter(|file| file.extension().unwrap() == "json")
    {
        let stored: Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
        assert_eq!(
            serde_json::from_str::<Value>(&shell.out(&format!("faconv {file:?}"))).unwrap(),
            stored
        );
    }
}

#[test]
fn stored_automata_keep_their_meaning() {
    let shell = Shell::new();
    shell.out("cp \"$DATA\"/v1/* .");
    shell.out("facmp nfa.json -e '(a|b)*abb' && facmp named-dfa.json nfa.json");
    shell.out(
        r"facmp bytes.json --bytes -e '\xFF[^a]é' && fasim -a symbols.json 'coin push' 'eps ε'",
    );
    shell.out(r#"facmp labels.json -e '[ε][λ]"\\\n\x00 [\]^-]\p{Greek}[^a]😀'"#);
    shell.gives(
        "printf '#ab(\\n\"x' | fasim -a scanner.json --scan",
        0,
        "1:1\tHASH\t#\n1:2\tCALL\tab\n1:4\t'('\t(\n2:2\tTEXT\tx\n2:3\tUNCLOSED\t\n",
    );
}

#[test]
fn the_other_formats_that_were_written_still_read() {
    let shell = Shell::new();
    for file in files(format!("{ROOT}/tests/data/v1"))
        .iter()
        .filter(|file| file.extension().unwrap() != "json")
    {
        let is_dot = file.extension().unwrap() == "dot";
        if !is_dot || cfg!(feature = "dot2fa") {
            shell.out(&format!(
                "{} {file:?} | facmp - -e '(a|b)*abb'",
                if is_dot { "dot2fa" } else { "faconv" }
            ));
        }
    }
}
