//! Man pages and shell completions, from the definitions that also give `--help`.

use std::io::{self, Write};

use clap::{Command, ValueEnum};
use clap_complete::{Shell, generate};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

#[derive(Clone, Copy, ValueEnum)]
pub enum Manual {
    Man,
    Bash,
    Zsh,
    Fish,
}

impl Manual {
    pub fn write(self, command: &Command, out: &mut dyn Write) -> io::Result<()> {
        let shell = match self {
            Self::Man => return man_page(command, out),
            Self::Bash => Shell::Bash,
            Self::Zsh => Shell::Zsh,
            Self::Fish => Shell::Fish,
        };
        // `generate` panics where a write fails.
        let mut script = Vec::new();
        generate(shell, &mut command.clone(), command.get_name(), &mut script);
        out.write_all(&script)
    }
}

fn man_page(command: &Command, out: &mut dyn Write) -> io::Result<()> {
    let source = concat!("statepipe ", env!("CARGO_PKG_VERSION"));
    let page = Man::new(command.clone()).source(source).manual("statepipe manual");
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    page.render_options_section(out)?;

    let examples = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let mut end = Roff::new();
    end.control("SH", ["EXAMPLES"]).control("nf", []);
    for line in examples.lines().skip(1) {
        end.text([roman(line.trim())]);
    }
    end.control("fi", []).control("SH", ["SEE ALSO"]).control("BR", ["statepipe", "(7)"]);
    end.to_writer(out)
}
