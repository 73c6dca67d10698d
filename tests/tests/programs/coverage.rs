//! Every rule has a step that the kernel accepts, and steps that it refuses.

use std::collections::{BTreeMap, BTreeSet};

use certs::Steps;
use kernel::trusted::{Premise, Rule, Theorem};
use kernel::{Calculus, Certificate, Options};

use super::CERTIFICATES;

/// Rule sets share rules through includes. A shared rule is one rule, and has the same text in each.
fn identity(calculus: &Calculus, name: &str) -> String {
    let start = calculus
        .text
        .find(&format!("(rule {name} "))
        .or(calculus.text.find(&format!("(rule {name}\n")));
    let rest = &calculus.text[start.unwrap()..];
    rest[..rest.find("\n(").unwrap_or(rest.len())]
        .trim()
        .to_owned()
}

/// For each rule, the shortest certificate that uses it, and the rule's name.
fn first_uses() -> BTreeMap<String, (&'static str, String)> {
    let mut by_length: Vec<&str> = CERTIFICATES.iter().map(String::as_str).collect();
    by_length.sort_by_key(|text| text.len());
    let mut uses = BTreeMap::new();
    for text in by_length {
        let certificate = kernel::verify(text.as_bytes(), &Options::default()).unwrap();
        let rules = &certificate.calculus.rules.rules;
        for name in rules
            .ids()
            .filter(|&rule| certificate.uses[usize::from(rule)] > 0)
            .map(|rule| rules.name(rule))
        {
            uses.entry(identity(&certificate.calculus, name))
                .or_insert((text, name.to_owned()));
        }
    }
    uses
}

#[test]
fn every_rule_is_used() {
    let (used, mut unused) = (first_uses(), BTreeSet::new());
    for calculus in Calculus::built_in_names()
        .into_iter()
        .map(|name| Calculus::built_in(name).unwrap())
    {
        let names = calculus
            .rules
            .rules
            .ids()
            .map(|rule| calculus.rules.rules.name(rule));
        let missing = names.filter(|name| !used.contains_key(&identity(&calculus, name)));
        unused.extend(missing.map(|name| format!("{} {name}", calculus.name())));
    }
    assert!(unused.is_empty(), "no test certificate uses {unused:#?}");
}

/// The wrong versions of a step's arguments, each with what the kernel must say.
fn spoiled(
    certificate: &Certificate,
    steps: &Steps,
    theorem: Theorem,
    words: &[&str],
) -> Vec<(String, String)> {
    let Certificate {
        kernel, calculus, ..
    } = certificate;
    let Rule {
        premises, given, ..
    } = &calculus.rules.rules[steps.get(theorem).rule];
    let replaced = |position: usize, word: String| {
        [&words[..position], &[&word], &words[position + 1..]]
            .concat()
            .join(" ")
    };
    let mut wrong = vec![(
        format!("{} t0", words.join(" ")),
        "wrong number of arguments".to_owned(),
    )];
    let judgments = premises.iter().filter_map(|it| {
        if let Premise::Formula(it) = it {
            Some(it.judgment)
        } else {
            None
        }
    });
    for (position, judgment) in judgments.enumerate() {
        let earlier = &certificate.theorems[..theorem.index()];
        if let Some(other) = earlier
            .iter()
            .position(|&other| kernel.statement(other).judgment != judgment)
        {
            let reason = format!(
                "expected a step that proves `{}`",
                calculus.signature().judgments.name(judgment)
            );
            wrong.push((replaced(position, format!("s{other}")), reason));
        }
    }
    for (position, (_, shape)) in given.iter().enumerate() {
        let position = words.len() - given.len() + position;
        let earlier = &certificate.terms[..=words[position][1..].parse().unwrap()];
        if let Some(other) = earlier
            .iter()
            .position(|&other| kernel.terms().sort(other) != shape.sort)
        {
            let reason = format!(
                "expected a term of sort `{}`",
                calculus.signature().sorts.name(shape.sort)
            );
            wrong.push((replaced(position, format!("t{other}")), reason));
        }
    }
    wrong
}

#[test]
fn every_rule_refuses_a_wrong_premise_and_a_wrong_term() {
    support::in_parallel(
        &Vec::from_iter(first_uses().into_values()),
        |(text, name)| {
            let (certificate, steps) = certs::load(text.as_bytes(), &Options::default()).unwrap();
            let rule = certificate.calculus.rules.rules.find(name).unwrap();
            let theorem = *certificate
                .theorems
                .iter()
                .find(|&&theorem| steps.get(theorem).rule == rule)
                .unwrap();
            let start = format!("(s{} {name}", theorem.index());
            let (before, after) = text.split_once(&start).unwrap();
            let words: Vec<&str> = after
                .split([')', '"'])
                .next()
                .unwrap()
                .split_whitespace()
                .collect();
            let mut options = Options::default();
            options.rules = Some(certificate.calculus.clone());
            for (arguments, reason) in spoiled(&certificate, &steps, theorem, &words) {
                let forged = format!("{before}{start} {arguments})\n(end)\n");
                let error = kernel::verify(forged.as_bytes(), &options)
                    .err()
                    .unwrap()
                    .to_string();
                let place = format!("line {}: ", before.matches('\n').count() + 1);
                let is_named = error.contains(&format!("rule {name}")) && error.contains(&reason);
                assert!(
                    error.starts_with(&place) && (is_named || error.contains("t0 is not defined")),
                    "{name}: {error}"
                );
            }
        },
    );
}
