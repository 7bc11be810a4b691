//! LaTeX, Mermaid, the JSON Schema, and the commands in the docs that need other programs.

use crate::shell_with;
use crate::support::{ROOT, Shell, docs, examples, filters};

fn write_awkward_automaton(shell: &Shell) {
    let name = "a|b_\\<\"$%#&{}~^`]; end";
    let transitions = [
        [name, r#"[\\"%_{}#&$^~<>|\n é]"#, "é語"],
        ["é語", "", name],
        [name, r"[\p{Greek}]", name],
    ];
    shell.write(
        "a",
        serde_json::json!({"start": name, "accept": ["é語"], "transitions": transitions})
            .to_string(),
    );
}

#[test]
fn tikz_and_step_tables_compile() {
    let shell = shell_with("pdflatex", "texlive-latex-base and texlive-pictures");
    write_awkward_automaton(&shell);
    for file in ["a", "\"$DATA/v1/scanner.json\"", "\"$DATA/v1/nfa.json\""] {
        shell.out(&format!(
            "faconv {file} --to tikz -o a.tex && pdflatex -halt-on-error a.tex 2>&1"
        ));
    }
    let latex = "--explain-format latex 2>> steps.tex";
    shell.out(&format!("re2nfa '[ε%]*\\\\|_' {latex}; nfa2dfa a --names subsets {latex} | dfamin {latex} | dfa2re {latex}"));
    shell.out("fasim -a a --trace --explain-format latex --expect reject '_$x' >> steps.tex");
    shell.out("faconv a --to latex >> steps.tex; nfa2dfa a | dfamin --method classes --explain-format latex 2>> steps.tex");
    shell.write("page.tex", r"\documentclass{article}\begin{document}\input{steps}\end{document}");
    shell.out("pdflatex -halt-on-error page.tex 2>&1");
}

#[test]
fn step_tables_and_keys_stay_within_the_margins() {
    let shell = shell_with("pdflatex", "texlive-latex-base and texlive-pictures");
    shell.out("re2nfa '(a|b)*abb(0|1)+[a-z]{2}(hello|world)*' --explain=fragments.tex");
    shell.out("re2nfa '(a|b)*a(a|b)(a|b)' | nfa2dfa --names subsets --explain=subsets.tex -o dfa");
    shell.out("faconv dfa --to tikz --key -o key.tex");
    shell.write(
        "page.tex",
        r"\documentclass{article}\begin{document}\input{fragments}\input{subsets}\end{document}",
    );
    for file in ["page.tex", "key.tex"] {
        let log = shell.out(&format!("pdflatex -halt-on-error {file} 2>&1"));
        assert!(!log.contains("Overfull"), "{log}");
    }
}

#[test]
fn mermaid_parses() {
    const PARSE: &str = r#"
        import { JSDOM } from "jsdom";
        import { readFileSync } from "node:fs";
        globalThis.window = new JSDOM("").window;
        globalThis.document = window.document;
        globalThis.Element = window.Element;
        await (await import("mermaid")).default.parse(readFileSync(0, "utf8"));
    "#;
    let shell = shell_with("node", "nodejs");
    let modules = std::env::var("NODE_PATH").unwrap_or_default();
    assert!(
        std::path::Path::new(&modules).join("mermaid").exists(),
        "install mermaid and jsdom with npm, as .ci/run does"
    );
    write_awkward_automaton(&shell);
    shell.write("parse.mjs", PARSE);
    shell.out(&format!("ln -s '{modules}' ."));
    shell.run("echo 'flowchart LR; a --> (' | node parse.mjs").failure();
    for file in ["a", "\"$DATA/v1/scanner.json\"", "\"$DATA/v1/labels.json\""] {
        shell.out(&format!("faconv {file} --to mermaid | node parse.mjs"));
    }
}

#[test]
fn every_writer_keeps_to_the_schema() {
    let shell = shell_with("check-jsonschema", "check-jsonschema with pip");
    let check = format!("check-jsonschema --schemafile '{ROOT}/docs/automaton.schema.json'");
    shell.out(
        r#"
        set -e
        cp "$DATA"/v1/*.json .
        re2nfa '\w\b.|ε+' --syntax regex -o re2nfa.json
        lex2nfa "$EXAMPLES/scanners/c11.l" -o lex2nfa.json
        printf '%%%%\na REJECT;\n' | lex2nfa -o unfollowed.json
        for file in *.json; do
            nfa2dfa $file --names subsets -o nfa2dfa-$file
            dfamin nfa2dfa-$file --complete -o dfamin-$file
            faop reverse $file -o reverse-$file
            faop complement $file -o complement-$file
            dfa2dot $file 2> log | dot2fa -o dot2fa-$file
            faop reduce $file | faconv --to table 2> log | faconv -o faconv-$file
        done"#,
    );
    shell.out(&format!("{check} *.json"));
    shell.run(&format!("sed 's/null/0/' nfa.json > wrong.json; {check} wrong.json")).code(1);
}

#[test]
fn every_command_in_the_docs_and_the_help_works() {
    let shell = shell_with("dot parallel cargo", "graphviz and parallel");
    assert!(docs::run_all(true) > docs::run_all(false));
    for example in filters().iter().flat_map(|name| examples(name)) {
        shell.run(&example).success();
    }
}
