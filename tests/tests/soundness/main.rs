//! Tests the rules themselves, without the checker: random derivations are built forward through the kernel,
//! every conclusion must be well scoped, and every closed well-typed term must run without getting stuck.

mod attempt;
mod forward;
mod invent;
mod pool;
mod run;
mod solve;
mod theme;

use std::collections::HashSet;
use std::sync::Arc;

use kernel::Calculus;
use kernel::print::{Abbreviations, Printer};
use kernel::trusted::{Namespace, Statement, Term, Terms};
use support::in_parallel;

use crate::forward::Episode;
use crate::invent::hypotheses;
use crate::run::Ending;

const EPISODES: u64 = 120;
const ROUNDS: usize = 700;

/// Whether the statement is well scoped, if its context is. An entry may mention its own variable, as in DOT.
fn is_well_scoped(calculus: &Calculus, terms: &Terms, statement: Statement) -> bool {
    let (sort, declared) = hypotheses(calculus.signature());
    // No context of the other namespace is in play, so none of its variables is in scope.
    let has_strangers = |term| {
        [Namespace::Concrete, Namespace::Abstract]
            .into_iter()
            .any(|it| it != declared.namespace && terms.scope(term, it) > 0)
    };
    let scope = |term: Term| {
        if has_strangers(term) {
            u32::MAX
        } else {
            terms.scope(term, declared.namespace)
        }
    };
    let Some(&context) = statement
        .arguments
        .iter()
        .find(|&&term| terms.sort(term) == sort)
    else {
        return true;
    };
    let entries = (1..=terms.length(context)).map(|length| {
        (
            length,
            terms.children(terms.prefix(context, length).unwrap())[1],
        )
    });
    let demands_scope = calculus.signature().judgments.find("well-formed").is_some();
    if entries.clone().any(|(length, entry)| scope(entry) > length) {
        return !demands_scope;
    }
    statement
        .arguments
        .iter()
        .all(|&term| scope(term) <= terms.length(context))
}

/// How many distinct closed terms ran to a value, or the first violation.
fn explore(calculus: &Calculus) -> Result<usize, String> {
    let (mut values, types) = (0, calculus.signature().judgments.find("types").unwrap());
    for seed in 0..EPISODES {
        let mut episode = Episode::new(calculus, seed);
        let mut tried = HashSet::new();
        for theorem in episode.play(ROUNDS) {
            let solver = &mut episode.solver;
            let (statement, terms) = (solver.kernel.statement(theorem), solver.kernel.terms());
            let complaint = match statement.arguments {
                _ if !is_well_scoped(calculus, terms, statement) => "ill scoped",
                &[.., context, term, of_type]
                    if statement.judgment == types && terms.length(context) == 0 =>
                {
                    match solver
                        .used_as(term, of_type)
                        .filter(|&term| tried.insert(term))
                        .map(|term| solver.run(term))
                    {
                        Some(Ending::Stuck) => "stuck",
                        ending => {
                            values += usize::from(ending == Some(Ending::Value));
                            continue;
                        }
                    }
                }
                _ => continue,
            };
            let no_names = Abbreviations::new();
            let shown = Printer::new(calculus, solver.kernel.terms(), &no_names, 1000)
                .statement(solver.kernel.statement(theorem));
            return Err(format!("{complaint} (seed {seed}): {shown}"));
        }
    }
    Ok(values)
}

#[test]
fn random_derivations_are_well_scoped_and_never_get_stuck() {
    let mut names = Calculus::built_in_names();
    // These two have the rules of `dsubsup`, under another title.
    names.retain(|name| !["d", "dsub"].contains(name));
    in_parallel(&names, |name| {
        let values = explore(&Calculus::built_in(name).unwrap())
            .unwrap_or_else(|violation| panic!("{name}: {violation}"));
        println!("{name}: {values} closed terms ran to a value");
        assert!(
            values >= 500,
            "{name}: only {values} closed terms ran to a value"
        );
    });
}

/// The rule set with one part of one rule replaced.
fn mutant(name: &str, rule: &str, old: &str, new: &str) -> Arc<Calculus> {
    let text = &Calculus::built_in(name).unwrap().text;
    let (before, rest) = text.split_at(text.find(&format!("(rule {rule} ")).unwrap());
    assert!(
        rest.find(old) < rest.find("\n(") && rest.contains(old),
        "{rule} has no {old}"
    );
    Calculus::parse(
        name,
        &format!("{before}{}", rest.replacen(old, new, 1)),
        None,
    )
    .unwrap()
}

#[test]
fn broken_rules_are_caught() {
    let mutants = [
        // A freshness condition is deleted.
        (
            "fun",
            "T-Mu",
            "(open ?e ?x) ?A)\n  (fresh ?x var ?Γ)",
            "?e ?A)",
            "ill scoped",
        ),
        ("f", "T-TAbs", "(open ?T ?Y))", "?T)", "ill scoped"),
        ("dot", "Bind1", "(scoped ?Γ ?T2)", "", "ill scoped"),
        // A variance is flipped.
        (
            "fsub",
            "S-Arrow",
            "(subtype ?Γ ?S2 ?S1)",
            "(subtype ?Γ ?S1 ?S2)",
            "stuck",
        ),
        (
            "obj",
            "SynSubProc",
            "(subtype ?Γ ?A' ?A)",
            "(subtype ?Γ ?A ?A')",
            "stuck",
        ),
        (
            "dsubsup",
            "S-All",
            "(subtype ?Γ ?S2 ?S1)",
            "(subtype ?Γ ?S1 ?S2)",
            "stuck",
        ),
        // A bound or an argument goes unchecked.
        (
            "fsub",
            "T-TApp",
            "(subtype ?Γ ?T2 ?U)",
            "(subtype ?Γ ?T2 ?T2)",
            "stuck",
        ),
        (
            "obj",
            "SynTApp",
            "(subtype ?Γ ?A' ?A)",
            "(is-type ?Γ ?A')",
            "stuck",
        ),
        (
            "fun",
            "T-App",
            "(types ?Γ ?e2 ?A)",
            "(types ?Γ ?e2 ?C)",
            "stuck",
        ),
        (
            "dot",
            "TApp",
            "(types ?ρ ?Γ ?t2 ?T1)",
            "(types ?ρ ?Γ ?t2 ?S)",
            "stuck",
        ),
    ];
    let outcomes = in_parallel(&mutants, |&(name, rule, old, new, _)| {
        explore(&mutant(name, rule, old, new))
    });
    mutants
        .iter()
        .zip(&outcomes)
        .for_each(|((name, rule, ..), outcome)| println!("{name} {rule}: {outcome:?}"));
    for ((name, rule, .., complaint), outcome) in mutants.into_iter().zip(outcomes) {
        assert!(
            outcome.is_err_and(|it| it.starts_with(complaint)),
            "{name}: a broken {rule} was not caught"
        );
    }
}
