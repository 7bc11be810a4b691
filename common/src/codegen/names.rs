//! Identifiers for tokens and start conditions, whose names may be any text.

use hashbrown::HashSet;

const PUNCTUATION: &str = "!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~ ";
const PUNCTUATION_NAMES: &str = "BANG QUOTE HASH DOLLAR PERCENT AMPERSAND APOSTROPHE LPAREN RPAREN \
    STAR PLUS COMMA MINUS DOT SLASH COLON SEMICOLON LESS EQUALS GREATER QUESTION AT LBRACKET \
    BACKSLASH RBRACKET CARET UNDERSCORE BACKTICK LBRACE BAR RBRACE TILDE SPACE";

/// How an identifier is spelled.
#[derive(Clone, Copy)]
pub(super) enum Case {
    /// `INT_LITERAL`
    Upper,
    /// `IntLiteral`
    Camel,
}

impl Case {
    /// An identifier of ASCII letters, digits and underscores that begins with a capital.
    pub fn of(self, name: &str) -> String {
        let words = words(name);
        match self {
            Self::Upper => words.join("_"),
            // Rust's one keyword with a capital.
            Self::Camel if words == ["SELF"] => "Self_".to_owned(),
            Self::Camel => {
                words.iter().map(|word| word[..1].to_owned() + &word[1..].to_lowercase()).collect()
            }
        }
    }

    /// Distinct identifiers for `names`. Where two would be the same, the later gets a number.
    pub fn distinct<'a>(self, names: impl Iterator<Item = &'a str>) -> Vec<String> {
        let mut taken = HashSet::new();
        let identify = |(position, name): (usize, &str)| {
            let numbered = (position..).map(|number| self.of(&format!("{name} {number}")));
            std::iter::once(self.of(name))
                .chain(numbered)
                .find(|identifier| taken.insert(identifier.clone()))
        };
        names.enumerate().filter_map(identify).collect()
    }
}

/// The words of a name, in capitals. A character constant such as `'+'` is spelled out.
fn words(name: &str) -> Vec<String> {
    let constant = name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
    let spells_marks = constant.is_some() || !name.contains(char::is_alphanumeric);
    let text = match constant.unwrap_or(name) {
        r"\n" => "NEWLINE",
        r"\t" => "TAB",
        r"\\" => r"\",
        r"\'" => "'",
        text => text,
    };
    let mut spaced = String::new();
    let mut previous = ' ';
    for letter in text.chars() {
        let mark = PUNCTUATION.find(letter).and_then(|at| PUNCTUATION_NAMES.split(' ').nth(at));
        match mark {
            Some(mark) => spaced += &format!(" {} ", if spells_marks { mark } else { "" }),
            None if !letter.is_ascii_alphanumeric() => {
                spaced += &format!(" U{:04X} ", u32::from(letter))
            }
            None if previous.is_lowercase() && letter.is_uppercase() => {
                spaced.extend([' ', letter])
            }
            None => spaced.push(letter.to_ascii_uppercase()),
        }
        previous = letter;
    }
    if !spaced.trim_start().starts_with(char::is_alphabetic) {
        spaced.insert_str(0, "T ");
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_becomes_its_own_identifier() {
        let names = ["IF", "if", "intLiteral", "'+'", "->", r"'\n'", "9", "", "SELF", "é*/"];
        let upper = "IF IF_1 INT_LITERAL PLUS MINUS_GREATER NEWLINE T_9 T SELF U00E9";
        assert_eq!(Case::Upper.distinct(names.into_iter()).join(" "), upper);
        let camel = "If If1 IntLiteral Plus MinusGreater Newline T9 T Self_ U00e9";
        assert_eq!(Case::Camel.distinct(names.into_iter()).join(" "), camel);
    }
}
