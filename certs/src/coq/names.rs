//! Identifiers, literals and comments that Coq reads as they are meant.

use std::fmt;

use hashbrown::{HashMap, HashSet};
use kernel::print::tame;

const KEYWORDS: &str = "_ Axiom CoFixpoint Definition Eval Fixpoint Hypothesis IF Parameter Prop SProp Set \
    Theorem Type Variable as at by cofix else end exists exists2 fix for forall fun if in is let ltac match mod of \
    return then using where with";

/// The names that the generated text uses after those of the rule file.
const RESERVED: &str = "Z string option Some None true false Lt Gt eq_refl nil cons \
    variable_kind variable_kind_ind variable_kind_rec variable_kind_rect variable_kind_sind Bound Concrete Abstract \
    out_of_reach reach_of_variable under_binders in_context in_64_bits same computed not_above ints_differ \
    texts_differ Sharing inside_binders another_index at_most";

/// What a module of rules declares besides.
const RESERVED_IN_MODULE: &str = "namespace namespace_ind namespace_rec namespace_rect namespace_sind rules_digest \
    update update_same update_other update_all Core Measures Reach same_rules fits";

/// The variables of a module's lemmas, and the names of Coq's library that it uses.
const VARIABLES_IN_MODULE: [&str; 11] = [
    "f", "g", "j", "m", "ns", "v", "x", "H1", "H2", "IHG", "True",
];

/// What generated functions call their variables, and the stems of numbered names such as `t12`.
const VARIABLES: [&str; 7] = ["G", "H", "k", "kind", "n", "t", "u"];
const NUMBERED: [&str; 6] = ["a", "b", "fact", "s", "t", RESULT];
pub const RESULT: &str = "result";

/// Hands out identifiers that differ from one another.
#[derive(Clone)]
pub struct Names {
    taken: HashSet<String>,
    clashes: HashMap<String, usize>,
    /// Besides `VARIABLES`, what only a rule's variable may be called.
    variables: &'static [&'static str],
}

impl Names {
    pub fn new() -> Self {
        Self {
            taken: [KEYWORDS, RESERVED]
                .join(" ")
                .split(' ')
                .map(str::to_owned)
                .collect(),
            clashes: HashMap::new(),
            variables: &[],
        }
    }

    /// For a module of rules, and for the files that import one.
    pub fn for_module() -> Self {
        let mut names = Self::new();
        names
            .taken
            .extend(RESERVED_IN_MODULE.split(' ').map(str::to_owned));
        names.variables = &VARIABLES_IN_MODULE;
        names
    }

    /// The name of a declaration, as close to `wanted` as Coq allows.
    pub fn take(&mut self, wanted: &str) -> String {
        self.take_with(wanted, &[""])
    }

    /// Coq also declares the induction principles of an inductive type.
    pub fn take_inductive(&mut self, wanted: &str) -> String {
        self.take_with(wanted, &["", "_ind", "_rec", "_rect", "_sind"])
    }

    fn take_with(&mut self, wanted: &str, suffixes: &[&str]) -> String {
        let stem = identifier(wanted);
        let mut name = stem.clone();
        while VARIABLES.contains(&&*name)
            || self.variables.contains(&&*name)
            || NUMBERED.iter().any(|stem| is_numbered(&name, stem))
            || suffixes
                .iter()
                .any(|suffix| self.taken.contains(&format!("{name}{suffix}")))
        {
            let clashes = self.clashes.entry_ref(&stem).or_default();
            *clashes += 1;
            name = if *clashes == 1 {
                format!("{stem}_")
            } else {
                format!("{stem}_{clashes}")
            };
        }
        self.taken
            .extend(suffixes.iter().map(|suffix| format!("{name}{suffix}")));
        name
    }

    /// The variables of one rule, which may hide any name that a rule cannot mention.
    pub fn local(&self, wanted: &[String]) -> Vec<String> {
        let mut names = Vec::new();
        for mut name in wanted.iter().map(|wanted| identifier(wanted)) {
            while self.taken.contains(&name) || names.contains(&name) || is_numbered(&name, RESULT)
            {
                name.push('_');
            }
            names.push(name);
        }
        names
    }
}

/// A name that Coq accepts for a module, such as `Rules` or `Cert.fun_v1.Rules`.
#[derive(Clone)]
pub struct ModuleName(String);

impl ModuleName {
    /// The error is the nearest name that Coq accepts.
    pub fn new(name: &str) -> Result<Self, String> {
        let mend = |part: &str| {
            let is_keyword = KEYWORDS.split(' ').any(|keyword| keyword == part);
            let mended = Self::mend_file_stem(part).unwrap_or_else(|| part.to_owned());
            if is_keyword { mended + "_" } else { mended }
        };
        let accepted = name.split('.').map(mend).collect::<Vec<_>>().join(".");
        if accepted == name {
            Ok(Self(accepted))
        } else {
            Err(accepted)
        }
    }

    /// If Coq would refuse a file `STEM.v`, the nearest stem that it accepts.
    pub fn mend_file_stem(stem: &str) -> Option<String> {
        let keep = |c: char| {
            if c.is_alphanumeric() || c == '\'' {
                c
            } else {
                '_'
            }
        };
        let mut mended: String = stem.chars().map(keep).collect();
        if !mended.starts_with(|c: char| c.is_alphabetic() || c == '_') {
            mended.insert_str(0, "proof_");
        }
        (mended != stem).then_some(mended)
    }
}

impl fmt::Display for ModuleName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.0)
    }
}

fn is_numbered(name: &str, stem: &str) -> bool {
    name.strip_prefix(stem)
        .is_some_and(|rest| !rest.is_empty() && rest.bytes().all(|it| it.is_ascii_digit()))
}

/// Coq's tables are of an old Unicode, so only the letters of long-settled blocks are kept.
fn is_letter(c: char) -> bool {
    let is_settled = matches!(c,
        'A'..='z' | 'À'..='ɏ' | 'Α'..='ω' | 'Ά'..='Ώ' | 'ϊ'..='ώ' | 'Ѐ'..='џ' | 'א'..='ת' | 'ء'..='غ' | 'ف'..='ي'
        | 'Ḁ'..='ẕ' | 'Ạ'..='ỹ' | 'ℂ'..='ℤ' | 'ぁ'..='ん' | 'ァ'..='ヶ' | '一'..='龥' | '가'..='힣');
    c == '_' || is_settled && c.is_alphabetic()
}

fn identifier(wanted: &str) -> String {
    let mut name = String::new();
    for c in wanted.chars() {
        match c {
            '0'..='9' | '₀'..='₉' | '\'' => name.push(c),
            '′' => name.push('\''),
            '-' | '.' | ' ' => name.push('_'),
            _ if is_letter(c) => name.push(c),
            _ => name += &format!("_u{:04X}", u32::from(c)),
        }
    }
    if name.starts_with(is_letter) {
        name
    } else {
        format!("_{name}")
    }
}

pub fn int(value: i64) -> String {
    if value < 0 {
        format!("({value})")
    } else {
        value.to_string()
    }
}

pub fn text(value: &str) -> String {
    if tame(value) == value {
        return format!("\"{}\"%string", value.replace('"', "\"\""));
    }
    let bytes: String = value
        .bytes()
        .map(|byte| format!("Byte.x{byte:02x} :: "))
        .collect();
    format!("(String.string_of_list_byte ({bytes}nil)%list)")
}

/// Coq nests comments, and reads strings inside them.
pub fn comment(text: &str) -> String {
    format!(
        "(* {} *)",
        text.replace("(*", "( *")
            .replace("*)", "* )")
            .replace('"', "''")
    )
}
