//! Writes a certificate as a Coq file, so that Coq checks it again. `docs/export.md` describes the file.

mod clause;
mod derivation;
mod names;
mod sharing;
mod syntax;
mod terms;
mod vocabulary;

use std::sync::Arc;

use kernel::trusted::{Premise, RuleId, Rules};
use kernel::{Certificate, Error};

use crate::Verified;
use clause::Clause;
use derivation::Derivation;
use names::comment;
use terms::Definitions;
use vocabulary::{Vocabulary, mutual_groups};

/// The width of a claim in the comment above its theorem.
const COMMENT_WIDTH: usize = 240;

pub fn export_coq(mut verified: Verified) -> Result<String, Error> {
    let mut out =
        comment(&verified.provenance().join("\n   ")) + "\n\n" + include_str!("prelude.v");
    let Verified {
        certificate, steps, ..
    } = &mut verified;
    let rules = Arc::clone(&certificate.calculus.rules);
    let vocabulary = Vocabulary::new(&rules);
    let clauses: Vec<Clause> = rules
        .rules
        .ids()
        .map(|rule| Clause::new(&vocabulary, rule))
        .collect();
    out += &syntax::declarations(&vocabulary);
    out += &judgments(&vocabulary, &clauses);

    let Certificate {
        kernel,
        claims,
        abbreviations,
        theorems,
        ..
    } = certificate;
    let (mut names, terms) = (vocabulary.names.clone(), kernel.terms());
    let text = |name| terms.as_text(name).unwrap_or_default();
    let theorem_names: Vec<String> = claims
        .iter()
        .map(|claim| names.take(text(claim.name)))
        .collect();
    let mut named = Vec::from_iter(abbreviations.iter());
    named.sort_unstable();
    let named = named
        .into_iter()
        .map(|(&term, &name)| (term, names.take(&format!("{}_term", text(name)))));
    let definitions = Definitions::new(&vocabulary, named.collect());

    let mut derivation = Derivation::new(kernel, definitions);
    for &theorem in theorems.iter() {
        let step = steps.get(theorem);
        derivation
            .step(theorem, step, &clauses[usize::from(step.rule)])
            .map_err(|_| {
                Error::Limit("the export needs more distinct terms: raise --max-terms".into())
            })?;
    }
    let Derivation {
        definitions,
        long_winded,
        ..
    } = derivation;
    if !long_winded.is_empty() {
        out += &sharing::lemmas(
            &vocabulary,
            long_winded.iter().map(|&rule| &clauses[usize::from(rule)]),
        );
    }
    out.extend([
        "\n(** * The derivation *)\n\n",
        &definitions.text,
        "\n(** * The claims *)\n",
    ]);

    let mut printer = certificate.printer(COMMENT_WIDTH);
    for (claim, name) in certificate.claims.iter().zip(theorem_names) {
        let statement = certificate.kernel.statement(claim.theorem);
        let readable = comment(&printer.statement(statement).text);
        let stated = definitions.in_full(certificate.kernel.terms(), statement);
        let step = claim.theorem.index();
        out +=
            &format!("\n{readable}\nTheorem {name} :\n  {stated}.\nProof. exact s{step}. Qed.\n");
    }
    Ok(out)
}

/// One inductive relation per judgment, mutual only where the rules are.
fn judgments(vocabulary: &Vocabulary, clauses: &[Clause]) -> String {
    let Rules { signature, rules } = vocabulary.rules;
    let concluding = |judgment| {
        rules
            .ids()
            .filter(move |&rule| rules[rule].conclusion.judgment == judgment)
    };
    let cited = |rule: RuleId| {
        rules[rule]
            .premises
            .iter()
            .filter_map(|premise| match premise {
                Premise::Formula(formula) => Some(formula.judgment),
                _ => None,
            })
    };
    let mut out = String::from("\n(** * The rules *)\n");
    for group in mutual_groups(signature.judgments.ids(), |it| {
        concluding(it).flat_map(cited).collect()
    }) {
        let relations = group.into_iter().map(|judgment| {
            let sorts: String = signature.judgments[judgment]
                .iter()
                .map(|&sort| format!("{} -> ", vocabulary.sort(sort)))
                .collect();
            let constructors: String = concluding(judgment)
                .map(|rule| clauses[usize::from(rule)].constructor())
                .collect();
            format!(
                "{} : {sorts}Prop :={constructors}",
                vocabulary.judgment(judgment)
            )
        });
        out += &mutual("Inductive", relations);
    }
    out
}

/// One command that declares all of `parts`, or nothing if there are none.
fn mutual(command: &str, parts: impl Iterator<Item = String>) -> String {
    let parts: Vec<String> = parts.collect();
    if parts.is_empty() {
        String::new()
    } else {
        format!("\n{command} {}.\n", parts.join("\n\nwith "))
    }
}

/// `head` applied to `arguments`, each of which is atomic or in parentheses.
fn applied(head: &str, arguments: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    arguments
        .into_iter()
        .fold(head.to_owned(), |text, argument| {
            text + " " + argument.as_ref()
        })
}

/// As [`applied`], fit to be an argument itself.
fn atom(head: &str, arguments: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let text = applied(head, arguments);
    if text.len() == head.len() {
        text
    } else {
        format!("({text})")
    }
}
