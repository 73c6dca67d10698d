//! The few features that one episode uses. Leaving the others out makes these meet more often.

use fastrand::Rng;
use kernel::trusted::*;

use crate::attempt::Attempt;
use crate::invent::{hypotheses, pick};

/// Never left out: without them nothing is typed, or nothing can get stuck.
const STAPLES: &str =
    "Top Int Bool number true binary app lam arrow pi sort new call fun and rec ref Bot";
/// A type, its introduction and its elimination are of use only together.
const FEATURES: [&str; 8] = [
    "all forall tlam tabs tapp",
    "Type type select typ sel",
    "Record record project object-type object invoke update",
    "Ref deref assign",
    "raise try",
    "mu fold unfold",
    "castup castdn castdn-to",
    "exists sigma pack unpack first second",
];
/// No rule evaluates a product of decimal numbers.
const NEVER: &str = "timesfloat";

fn lists(words: &str, name: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

/// The feature to which a constructor belongs, if an episode can do without it.
fn feature(signature: &Signature, head: Constructor) -> Option<&str> {
    let (name, declared) = (
        signature.constructors.name(head),
        &signature.constructors[head],
    );
    let is_syntax =
        lists("tm ty", signature.sorts.name(declared.sort)) && declared.role == Role::Plain;
    let is_optional = is_syntax && !lists(STAPLES, name) && !name.starts_with("bare-");
    is_optional.then(|| {
        FEATURES
            .into_iter()
            .find(|feature| lists(feature, name))
            .unwrap_or(name)
    })
}

pub fn constructors(signature: &Signature, rng: &mut Rng) -> Vec<Constructor> {
    let all = || {
        signature
            .constructors
            .ids()
            .filter(|&head| !lists(NEVER, signature.constructors.name(head)))
    };
    let mut features: Vec<&str> = all().filter_map(|head| feature(signature, head)).collect();
    // A feature of several constructors needs more luck, so it gets more episodes.
    features.extend(
        features
            .clone()
            .into_iter()
            .filter(|feature| FEATURES.contains(feature)),
    );
    let chosen: Vec<&str> = (0..rng.usize(1..4))
        .filter_map(|_| pick(rng, &features))
        .collect();
    all()
        .filter(|&head| feature(signature, head).is_none_or(|feature| chosen.contains(&feature)))
        .collect()
}

/// The rules on which typing rests, that have a context, and that conclude with these constructors only.
pub fn rules(all: &Rules, constructors: &[Constructor]) -> Vec<RuleId> {
    let (judgments, context) = (&all.signature.judgments, hypotheses(&all.signature).0);
    let (mut reached, mut rules, mut next) =
        (vec![judgments.find("types").unwrap()], Vec::new(), 0);
    while let Some(&judgment) = reached.get(next) {
        for id in all
            .rules
            .ids()
            .filter(|&id| all.rules[id].conclusion.judgment == judgment)
        {
            for (_, Formula { judgment, .. }) in Attempt::new(all, id).open_premises() {
                reached.extend(
                    (!reached.contains(judgment) && judgments[*judgment].contains(&context))
                        .then_some(judgment),
                );
            }
            rules.extend(
                all.rules[id]
                    .conclusion
                    .arguments
                    .iter()
                    .all(|it| uses_only(it, constructors))
                    .then_some(id),
            );
        }
        next += 1;
    }
    rules
}

fn uses_only(pattern: &Pattern, constructors: &[Constructor]) -> bool {
    let Pattern::Apply(head, children) = pattern else {
        return true;
    };
    constructors.contains(head) && children.iter().all(|child| uses_only(child, constructors))
}
