//! `faconv`, on files as people and other tools write them.

use crate::support::Shell;

#[track_caller]
pub fn reads_as(text: &str, flags: &str, pattern: &str) {
    let shell = Shell::new();
    shell.write("file", text);
    shell.gives(&format!("faconv file {flags} | facmp - {pattern}"), 0, "equal\n");
}

pub fn jflap(kind: &str, read: &str) -> String {
    format!(
        "<structure><type>{kind}</type><automaton><state id=\"0\"><initial/></state><state id=\"1\"><final/></state>\
         <transition><from>0</from><to>1</to><read>{read}</read></transition></automaton></structure>"
    )
}

#[test]
fn tables_as_they_are_typed() {
    for table in [
        "     a      b  ε\n->p  {p,q}  -  ∅\n*q   -      q  -\n",
        "Exercise 2, a table\n\nδ | a | b\n--+---+--\n→ p | p, q | ∅\n\n* q | ∅ | q\n",
        "| State | a | b |\n|---|:-:|---|\n| → p | {p, q} | - |\n| *q | | q |\n",
        "state,a,b\n->p,\"p,q\",\n,,\n*q,,q\n",
        "```csv\nstate,a,b\n->p,{p,q},\n*q,,q\n```\n",
        "| q | δ(q,a) | δ(q,b) |\n|-|-|-|\n| ->*p* | p,q | |\n| \\**q* | | *q* |\n",
        "Title;;\n;a;b\n→p;{p,q};-\n*q;-;q\n",
        "\ta\tb\n->p\tp,q\t\n*q\t\tq\n",
    ] {
        reads_as(table, "", "-e 'a+b*'");
    }
    reads_as("q,a,Final\n->0,1,0\n1,1,1\n", "", "-e a+");
    Shell::new().says(
        "printf 'q,a,Final\\n->0,0,2\\n1,1,0\\n' | faconv",
        2,
        &["a column says which states"],
    );
    Shell::new().says("printf 'q,a,b\\n0,0,1\\n1,1,0\\n' | faconv", 2, &["--start"]);
    Shell::new().says(
        "printf '   a\\n->p r\\n' | faconv",
        2,
        &["<stdin>:2: the state \"r\" has no row"],
    );
}

#[test]
fn jflap_keeps_its_own_meaning() {
    reads_as(&jflap("fa", "ab"), "", "-e ab");
    reads_as(&jflap("fa", "[0-9]"), "", "-e '[0-9]'");
    reads_as(&jflap("fa", "0,1"), "--unit char", "-e 0,1");
    reads_as(&jflap("fa", "0,1"), "--split-commas", "-e '0|1'");
    let shell = Shell::new();
    for (kind, code, said) in [
        ("fa", 2, "--split-commas"),
        ("pda", 2, "pushdown"),
        ("turing", 2, "Turing"),
        ("mealy", 2, "Mealy"),
    ] {
        shell.write("file", jflap(kind, "0,1"));
        shell.says("faconv file", code, &[said]);
    }
}

#[test]
fn the_formats_of_research_tools() {
    reads_as("@NFA\n%Initial p\n%Final !p & !r\np a r\nr () q\nq b q\n", "", "-e 'ab*'");
    reads_as("0 1 a\n1 2 <eps>\n2 2 b\n2\n", "", "-e 'ab*'");
    reads_as("@NFA-explicit\n%Alphabet-auto\n%Initial p\n%Final q\np a q\nq b q\n", "", "-e 'ab*'");
    reads_as(
        "Ops a:1 b:1 x:0\nAutomaton A\nStates p q\nFinal States q\nTransitions\nx -> p\na(p) -> q\nb(q) -> q\n",
        "",
        "-e 'ab*'",
    );
    let shell = Shell::new();
    shell.out("printf '<eps> 0\\ngo 1\\n' > symbols; printf '0 1 1\\n1 0 0\\n1\\n' > file");
    shell.out("faconv file --symbols symbols --unit symbol | fasim 'go go'");
    shell.says("printf '0 1 a b\\n1\\n' | faconv", 2, &["transducer"]);
    shell.says("printf '0 1 a a 0.5\\n1\\n' | faconv", 2, &["weight"]);
}

#[test]
fn a_format_says_what_it_cannot_hold() {
    let shell = Shell::new();
    shell.says("re2nfa . | faconv --to att", 2, &["cannot hold", "--alphabet"]);
    shell.out("re2nfa a | faconv -o a.jff; grep '<structure>' a.jff");
    shell.says("re2nfa a | faconv --to timbuk", 2, &["only read"]);
    shell.says(
        "lex2nfa \"$EXAMPLES/scanners/json.l\" | faconv --to table",
        2,
        &["rules of a scanner"],
    );
}

#[test]
fn json_as_it_is_typed() {
    reads_as(
        r#"{"transitions": [["p", "ε", "q"], ["q", "λ", "r"], ["r", "", "s"], ["s", "ϵ", "p"], ["s", "[ε]", "s"]], "accept": ["s"], "start": "p"}"#,
        "",
        "-e '[ε]*'",
    );
    let shell = Shell::new();
    for (keys, code, said) in [
        (r#""colour": 1, "transitions": []"#, 0, ""),
        (r#""transitions": [["O", "a", "p"]]"#, 2, "no transition has the state \"0\""),
        (r#""version": 2, "transitions": []"#, 2, "version 2"),
        (r#""states": 4000000000, "transitions": []"#, 2, "--max-states"),
        (r#""states": 1, "transitions": [[0, "a", 1]]"#, 2, "no state 1"),
        (r#""transitions": [[0, "ab", 0]]"#, 2, "\"ab\""),
        (
            r#""type": "dfa", "transitions": [[0, "a", 0], [0, "[a-c]", 1]]"#,
            2,
            r#"[0, "a", 0] and [0, "[a-c]", 1]"#,
        ),
    ] {
        shell.write("file", format!(r#"{{"start": 0, "accept": [0], {keys}}}"#));
        shell.says("nfa2dfa file", code, &[said]);
    }
}
