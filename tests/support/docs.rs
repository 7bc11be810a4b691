//! Running the commands in the docs.
//!
//! In a `console` block, a line with `$ ` is a command, and the lines below it are all that it
//! prints. A block marked `file=NAME` is saved under that name. One marked `tools` needs programs
//! beyond a shell, make and a C compiler.

use super::{ROOT, Shell, files, stdout};

/// Runs each page in a folder of its own, and returns how many commands there were.
pub fn run_all(with_tools: bool) -> usize {
    let mut pages = files(format!("{ROOT}/docs"));
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.push(format!("{ROOT}/README.md").into());
    pages.iter().map(|page| run_page(&std::fs::read_to_string(page).unwrap(), with_tools)).sum()
}

fn run_page(page: &str, with_tools: bool) -> usize {
    let (shell, mut count) = (Shell::new(), 0);
    shell.out("cp -R \"$EXAMPLES\" examples");
    for block in page.split("\n```").skip(1).step_by(2) {
        let (marks, body) = block.split_once('\n').unwrap();
        if let Some((_, name)) = marks.split_once("file=") {
            shell.write(name, format!("{body}\n"));
        }
        if marks == "console" || marks == "console tools" && with_tools {
            for step in format!("\n{body}").split("\n$ ").skip(1) {
                let (command, expected) = step.split_once('\n').unwrap_or((step, ""));
                if cfg!(feature = "dot2fa") || !command.contains("dot2fa") {
                    let printed = stdout(&shell.run(&format!("exec 2>&1; {command}")));
                    assert_eq!(printed.trim_end(), expected.trim_end(), "{command}");
                    count += 1;
                }
            }
        }
    }
    count
}
