//! A rule set alone as a Coq module, made for proofs about it. `docs/proofs.md` describes the module.
//!
//! A self-contained export tests scope with numbers, which is quick to compute. Here scope is a
//! predicate that follows the syntax, which is easy to reason about.

mod contexts;
mod functions;
mod import;
mod lemmas;
mod relations;
mod statements;

use kernel::Calculus;
use kernel::print::tame;

use super::names::comment;
use super::syntax;
use super::vocabulary::{Style, Vocabulary};
use functions::Functions;
pub use import::import;

/// The lemmas about terms are most of a module, and take most of Coq's time.
#[derive(Clone, Copy, PartialEq)]
pub enum TermLemmas {
    Proved,
    LeftOut,
}

pub fn export_coq_module(calculus: &Calculus, term_lemmas: TermLemmas) -> String {
    let vocabulary = Vocabulary::new(&calculus.rules, Style::Module);
    let mut names = vocabulary.names.clone();
    let functions = Functions::new(&vocabulary, &mut names);
    let contexts = contexts::write(&vocabulary, &mut names);
    let heading = format!(
        "The rule set {}: {}.\n   Written by `cert export --coq` from its rule file.",
        tame(calculus.name()),
        tame(&calculus.title)
    );
    let digest = format!(
        "\nDefinition rules_digest : string := \"{}\"%string.\n",
        calculus.digest()
    );
    let mut out = [
        &comment(&heading),
        "\n\n",
        include_str!("prelude.v"),
        &digest,
        &syntax::sorts(&vocabulary),
        "\n(** * Binders, scope and contexts *)\n",
        &contexts.definitions,
        &functions.for_rules(),
        &relations::write(&vocabulary, &mut names),
        "\n(** * Substitution, closing and size *)\n",
        &functions.for_proofs(),
        "\n(** * Lemmas about contexts *)\n",
        &contexts.lemmas,
    ]
    .concat();
    if term_lemmas == TermLemmas::Proved {
        out += "\n(** * Lemmas about terms *)\n";
        out += &lemmas::write(&functions, &mut names);
    }
    out
}
