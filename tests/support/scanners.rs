//! Generated programs against `fasim`.

use super::Shell;

/// The flags of `dfa2code`, the file to write, and how that becomes the program `NAME`.
pub type Target = (&'static str, &'static str, &'static str);

const CC: &str =
    "cc -std=c99 -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror NAME.c -o NAME";
const RUSTC: &str = "rustc --edition 2021 -D warnings -F unsafe-code NAME.rs";

pub const COMPILED: [Target; 4] = [
    ("--style direct", "c_direct.c", CC),
    ("--style table --prefix My_lang", "c_table.c", CC),
    ("--style direct --prefix my_lang_", "rust_direct.rs", RUSTC),
    ("--style table", "rust_table.rs", RUSTC),
];

/// Checks that the programs for `dfa.json` print what `fasim` does with `flags`, for each input.
#[track_caller]
pub fn agree(shell: &Shell, targets: &[Target], flags: &str, inputs: &[&str]) {
    for (options, file, build) in targets {
        let name = file.split('.').next().unwrap();
        shell.out(&format!(
            "dfa2code dfa.json --main {options} -o {file} && {}",
            build.replace("NAME", name)
        ));
        for (input, count) in inputs.iter().flat_map(|input| [(input, ""), (input, "-c")]) {
            let expected = shell.run(&format!("fasim -a dfa.json {flags} {count} < {input}"));
            let expected = expected.get_output();
            let program = shell.run(&format!("./{name} {count} < {input}"));
            let program =
                program.code(expected.status.code().unwrap()).stdout(expected.stdout.clone());
            let complaints =
                |text: &[u8]| String::from_utf8_lossy(text).matches("no rule matches").count();
            assert_eq!(
                complaints(&program.get_output().stderr),
                complaints(&expected.stderr),
                "{file}"
            );
        }
    }
}
