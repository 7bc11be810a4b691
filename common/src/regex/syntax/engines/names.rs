//! Classes that have a name: `\w`, `[:alpha:]` and `\p{Greek}`.

use super::dialect::{ClassSyntax, Posix, Properties};
use super::reader::Reader;
use super::versions::Change;
use crate::automaton::{Result, SymbolSet, Unit};
use crate::regex::syntax::flags::Flags;
use crate::text::parse_class;

/// A name, and its meaning for PCRE, for Java and in the locale.
const POSIX: [(&str, [&str; 3]); 14] = [
    ("alnum", [r"\pL\pN", r"\p{Alphabetic}\d", r"\p{Alphabetic}\d"]),
    ("alpha", [r"\pL", r"\p{Alphabetic}", r"\p{Alphabetic}\d--0-9"]),
    ("ascii", [r"\x00-\x7F"; 3]),
    ("blank", [r"\t\p{Zs}\u180E", r"\t\p{Zs}", r"\t\p{Zs}--\xA0\u2007\u202F"]),
    ("cntrl", [r"\p{Cc}", r"\p{Cc}", r"\p{Cc}\u2028\u2029"]),
    ("digit", [r"\d", r"\d", "0-9"]),
    (
        "graph",
        [
            r"\pL\pM\pN\pP\pS\p{Cf}--\u061C\u180E\u2066-\u2069",
            r"^\pZ\p{Cc}\p{Cn}",
            r"^\p{Cc}\p{Cn}[\pZ--\xA0\u2007\u202F]",
        ],
    ),
    ("lower", [r"\p{Ll}", r"\p{Lowercase}", r"\p{Lowercase}\u01C5\u01C8\u01CB\u01F2"]),
    (
        "print",
        [
            r"\pL\pM\pN\pP\pS\p{Cf}\p{Zs}--\u061C\u2066-\u2069",
            r"^\p{Cc}\p{Cn}\u2028\u2029",
            r"^\p{Cc}\p{Cn}\u2028\u2029",
        ],
    ),
    ("punct", [r"\pP[:punct:]", r"\pP", r"^\p{Cc}\p{Cn}\p{Alphabetic}\d[\pZ--\xA0\u2007\u202F]"]),
    ("space", [r"\s\u180E", r"\s", r"\s--\x85\xA0\u2007\u202F"]),
    ("upper", [r"\p{Lu}", r"\p{Uppercase}", r"\p{Uppercase}\p{Lt}"]),
    ("word", [r"\pL\pN_", r"\w", r"\p{Alphabetic}\d_"]),
    ("xdigit", ["[:xdigit:]", r"\d\p{Hex_Digit}", "[:xdigit:]"]),
];

const CASED_LETTER: &str = r"\p{LC}";

const PCRE_NAMES: [(&str, &str); 5] = [
    ("l&", CASED_LETTER),
    ("xan", r"\pL\pN"),
    ("xps", r"\s\u180E"),
    ("xsp", r"\s\u180E"),
    ("xuc", r"$@`\xA0-\x{10FFFF}"),
];

const XSD_BLOCKS: [(&str, &str); 7] = [
    ("IsBasicLatin", r"\x00-\x7F"),
    ("IsLatin-1Supplement", r"\x80-\xFF"),
    ("IsLatinExtended-A", r"\u0100-\u017F"),
    ("IsLatinExtended-B", r"\u0180-\u024F"),
    ("IsGreek", r"\u0370-\u03FF"),
    ("IsCyrillic", r"\u0400-\u04FF"),
    ("IsCJKUnifiedIdeographs", r"\u4E00-\u9FFF"),
];

const JAVA_NAMES: [(&str, &str); 15] = [
    ("all", r"\p{Any}"),
    ("L1", r"\x00-\xFF"),
    ("LD", r"\pL\d"),
    ("InBasicLatin", r"\x00-\x7F"),
    ("InBasic_Latin", r"\x00-\x7F"),
    ("javaAlphabetic", r"\p{Alphabetic}"),
    ("javaDefined", r"\P{Cn}"),
    ("javaDigit", r"\d"),
    ("javaISOControl", r"\p{Cc}"),
    ("javaLetter", r"\pL"),
    ("javaLetterOrDigit", r"\pL\d"),
    ("javaLowerCase", r"\p{Lowercase}"),
    ("javaSpaceChar", r"\pZ"),
    ("javaUpperCase", r"\p{Uppercase}"),
    ("javaWhitespace", r"\t-\r\x1C-\x1F\pZ--\xA0\u2007\u202F"),
];

fn members(text: &str) -> Option<SymbolSet> {
    parse_class(&format!("[{text}]"), Unit::Char).ok()
}

fn lookup(table: &[(&str, &str)], name: &str) -> Option<SymbolSet> {
    members(table.iter().find(|entry| entry.0 == name)?.1)
}

/// A value of a property, or with an empty `key` a category or a property that is yes or no.
fn unicode(key: &str, name: &str) -> Option<SymbolSet> {
    if !name.chars().all(|letter| letter.is_ascii_alphanumeric() || " _-".contains(letter)) {
        return None;
    }
    match key {
        // No character of UTF-8 is a surrogate.
        "" | "gc" if matches!(name, "Cs" | "cs" | "Surrogate") => Some(SymbolSet::default()),
        "" if unicode("sc", name).is_some() => None,
        "" => members(&format!(r"\p{{{name}}}")),
        _ => members(&format!(r"\p{{{key}={name}}}")),
    }
}

fn keyed(key: &str, name: &str) -> Option<SymbolSet> {
    match key.to_ascii_lowercase().replace(['_', ' '], "").as_str() {
        "gc" | "generalcategory" => unicode("gc", name),
        "sc" | "script" => unicode("sc", name),
        "scx" | "scriptextensions" => unicode("scx", name),
        _ => None,
    }
}

impl Reader<'_> {
    /// `\d` or one of its kin, by its small letter.
    pub fn perl_class(&self, letter: char, keeps_ascii: bool) -> Result<Option<SymbolSet>> {
        let Some(&(_, narrow, wide)) =
            self.dialect.classes.iter().find(|&&(name, ..)| name == letter)
        else {
            return Ok(None);
        };
        let is_wide = self.has(Flags::WIDE) && !keeps_ascii;
        let mut set = parse_class(if is_wide { wide } else { narrow }, Unit::Char)?;
        if self.builder.options.ascii && "dws".contains(letter) {
            set = set.intersect(&SymbolSet::range(0, 0x7F));
        } else if is_wide && letter == 'w' {
            set = self.with_marks(set);
        }
        Ok(Some(set.intersect(&self.whole)))
    }

    fn with_marks(&self, words: SymbolSet) -> SymbolSet {
        let added = self.dialect.has_change(Change::MarksInWords).then(|| members(r"\p{Mn}\p{Pc}"));
        added.flatten().map(|added| added.union(&words)).unwrap_or(words)
    }

    /// A named class under the flags, or its complement.
    pub fn named(&self, set: SymbolSet, negated: bool) -> SymbolSet {
        let set = if self.dialect.folds_names { self.folded(set) } else { set };
        if negated { self.whole.minus(&set) } else { set.intersect(&self.whole) }
    }

    pub fn posix_class(&self, posix: Posix, name: &str) -> Option<SymbolSet> {
        let narrowing =
            if name.ends_with("digit") { Flags::ASCII_POSIX_DIGIT } else { Flags::ASCII_POSIX };
        self.posix_members(posix, name, self.has(Flags::WIDE) && !self.has(narrowing))
    }

    fn posix_members(&self, posix: Posix, name: &str, is_wide: bool) -> Option<SymbolSet> {
        let is_caseless = self.has(Flags::IGNORE_CASE) && matches!(name, "lower" | "upper");
        let caseless = if is_caseless { "alpha" } else { name };
        let wide = |name, column: usize| {
            let (_, columns) = POSIX.iter().find(|&&(known, _)| known == name)?;
            Some(columns[column])
        };
        match posix {
            Posix::Pcre if is_wide => match name {
                "word" => members(wide(name, 0)?).map(|words| self.with_marks(words)),
                "xdigit" if self.dialect.has_change(Change::WideHexDigits) => {
                    members(r"\p{Hex_Digit}")
                }
                _ => members(wide(name, 0)?),
            },
            Posix::Ruby if is_wide => members(match name {
                "punct" => r"\pP[:punct:]",
                "word" => r"\p{Alphabetic}\pM\d\p{Pc}",
                "graph" => r"^\s\p{Cc}\p{Cn}",
                "print" => r"^\p{Cc}\p{Cn}",
                "xdigit" => "[:xdigit:]",
                _ => wide(name, 1)?,
            }),
            Posix::Java if is_wide && is_caseless => members(r"\p{Cased}"),
            Posix::Java if is_wide => members(wide(name, 1)?),
            Posix::Locale if is_wide => members(wide(caseless, 2)?),
            _ => wide(name, 0).and_then(|_| members(&format!("[:{caseless}:]"))),
        }
    }

    /// Reads what follows `\p` or `\P`.
    pub fn property(
        &mut self,
        start: usize,
        whose: Properties,
        negated: bool,
    ) -> Result<SymbolSet> {
        let name = match self.cursor.take() {
            Some(('{', _)) => self.cursor.take_until('}'),
            Some((letter, _))
                if matches!(whose, Properties::Java | Properties::Pcre | Properties::Re2) =>
            {
                Some(letter.into())
            }
            _ => None,
        };
        let Some(name) = name else {
            return self.fail(start, "cannot read the property", r"write it as \p{Lu}");
        };
        let (name, negated) = match (name.strip_prefix('^'), whose) {
            (Some(rest), Properties::Pcre | Properties::Re2 | Properties::Ruby) => (rest, !negated),
            _ => (name.as_str(), negated),
        };
        let set = match (whose, name.split_once(['=', ':'])) {
            (Properties::Re2, _) if name == "C" => members(r"\p{Cc}\p{Cf}\p{Co}"),
            (Properties::Re2, _) => unicode("gc", name).or_else(|| unicode("sc", name)),
            (Properties::Xsd, _) => lookup(&XSD_BLOCKS, name).or_else(|| unicode("gc", name)),
            (Properties::Pcre, None)
                if self.is_caseless(name)
                    && self.dialect.has_change(Change::CaselessProperties) =>
            {
                members(CASED_LETTER)
            }
            (Properties::Pcre, None) if name.eq_ignore_ascii_case("xwd") => {
                members(r"\pL\pN_").map(|it| self.with_marks(it))
            }
            (Properties::Ruby, _) if name.eq_ignore_ascii_case("punct") => members(r"\pP"),
            (Properties::Ruby, None) => self
                .posix_members(Posix::Ruby, &name.to_ascii_lowercase(), true)
                .or_else(|| unicode("", name))
                .or_else(|| unicode("sc", name)),
            (Properties::Java, Some((_, value))) if self.is_caseless(value) => {
                members(CASED_LETTER)
            }
            (_, Some((key, value))) => keyed(key, value),
            (Properties::JavaScript, _) => unicode("", name),
            (Properties::Java, _) => self.java_property(name),
            (Properties::Pcre, _) => lookup(&PCRE_NAMES, &name.to_ascii_lowercase())
                .or_else(|| unicode("", name))
                .or_else(|| unicode("scx", name)),
        };
        let Some(set) = set else {
            let what = format!("the property {name} is not supported for {}", self.dialect.name);
            let help = r"categories such as \p{Lu} and scripts are; write a block as a range";
            return self.fail(start, what, help);
        };
        // Without `v`, JavaScript folds the complement, so that there `\P{Lu}` takes every letter.
        if whose == Properties::JavaScript && negated && self.dialect.class != ClassSyntax::Sets {
            return Ok(self.folded(self.whole.minus(&set)));
        }
        Ok(self.named(set, negated))
    }

    /// Whether this is a category of one case, and case is ignored.
    fn is_caseless(&self, category: &str) -> bool {
        self.has(Flags::IGNORE_CASE) && matches!(category, "Lu" | "Ll" | "Lt")
    }

    fn java_property(&self, name: &str) -> Option<SymbolSet> {
        let bare = name.strip_prefix("Is").unwrap_or(name);
        let lower = bare.to_ascii_lowercase();
        let has_case = ["javalowercase", "javauppercase", "lowercase", "uppercase", "titlecase"];
        if self.is_caseless(bare) {
            return members(CASED_LETTER);
        }
        if self.has(Flags::IGNORE_CASE) && has_case.contains(&lower.as_str()) {
            return members(r"\p{Cased}");
        }
        let is_wide = self.has(Flags::WIDE) || bare != name;
        let posix = match lower.as_str() {
            "hexdigit" | "hex_digit" => "xdigit",
            other => other,
        };
        let known =
            lookup(&JAVA_NAMES, bare).or_else(|| self.posix_members(Posix::Java, posix, is_wide));
        match known {
            None if bare != name => unicode("", bare).or_else(|| unicode("sc", bare)),
            None if name.len() <= 2 => unicode("gc", name),
            known => known,
        }
    }
}
