//! The functions on each sort of contexts, and their lemmas, from two templates.

use hashbrown::HashMap;
use kernel::trusted::Sort;

use crate::coq::names::Names;
use crate::coq::vocabulary::{ContextFunctions, Vocabulary};

#[derive(Default)]
pub struct Contexts {
    pub definitions: String,
    pub lemmas: String,
}

/// What each `$word` of the templates stands for.
struct Words(HashMap<String, String>);

pub fn write(vocabulary: &Vocabulary, names: &mut Names) -> Contexts {
    let mut contexts = Contexts::default();
    let mut steps = Vec::new();
    for (&sort, functions) in &vocabulary.contexts {
        let mut words = Words::new(vocabulary, sort, functions);
        contexts.definitions += &words.fill(include_str!("context.v"), names);
        contexts.lemmas += &words.fill(include_str!("context_lemmas.v"), names);
        steps.push(words.fill("$length_facts; cbn [$length] in *; ", names));
    }
    contexts.lemmas += &format!(
        "\n(* Arithmetic on levels, with what the hypotheses say about lengths. *)\nLtac levels := {}lia.\n",
        steps.concat()
    );
    contexts
}

impl Words {
    fn new(vocabulary: &Vocabulary, sort: Sort, functions: &ContextFunctions) -> Self {
        let entry = vocabulary.rules.signature.constructors[functions.extend].fields[1].sort;
        let has_empty = vocabulary.heads_of(sort).count() > 1;
        let words = [
            ("context", vocabulary.sort(sort)),
            ("entry", vocabulary.sort(entry)),
            ("extend", vocabulary.constructor(functions.extend)),
            ("length", &functions.length),
            ("lookup", &functions.lookup),
            ("cut", &functions.cut),
            ("prefix", &functions.prefix),
            ("or_zero", if has_empty { " | _ => 0" } else { "" }),
            ("or_none", if has_empty { " | _ => None" } else { "" }),
        ];
        let owned = words.map(|(word, meaning)| (word.to_owned(), meaning.to_owned()));
        Self(owned.into())
    }

    fn fill(&mut self, template: &str, names: &mut Names) -> String {
        let mut pieces = template.split('$');
        let mut out = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let is_in_word = |c: char| c.is_ascii_lowercase() || c == '_';
            let rest = piece.trim_start_matches(is_in_word);
            out += self.meaning(&piece[..piece.len() - rest.len()], names);
            out += rest;
        }
        out
    }

    /// A new word, such as `lookup_bound`, names a lemma after its function: `lookup_ctx_bound`.
    fn meaning(&mut self, word: &str, names: &mut Names) -> &str {
        if let Some((function, property)) = word.split_once('_')
            && !self.0.contains_key(word)
        {
            let name = names.take(&format!("{}_{property}", self.0[function]));
            self.0.insert(word.to_owned(), name);
        }
        &self.0[word]
    }
}
