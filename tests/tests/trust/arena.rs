//! The kernel's terms against a plain model. It has several shortcuts to a term and to a prefix of
//! a context, and all must agree.

use std::collections::HashMap;

use kernel::Calculus;
use kernel::trusted::{Constructor, Kernel, Term};

const RULES: &str = r#"(calculus test "a test") (sort tm)
(term leaf tm ()) (term number tm (int)) (term word tm (text))
(term one tm (tm)) (term two tm (tm tm)) (term other tm (tm tm)) (term three tm (tm tm tm))
(term four tm (tm tm tm tm)) (term five tm (tm tm tm tm tm))
(context ctx extend tm concrete hypotheses) (term nil ctx ()) (term none ctx ())"#;

fn arena() -> (Kernel, impl Fn(&str) -> Constructor) {
    let calculus = Calculus::parse("test.rules", RULES, None).unwrap();
    (
        Kernel::new(calculus.rules.clone(), u32::MAX),
        move |name: &str| calculus.signature().constructors.find(name).unwrap(),
    )
}

#[test]
fn terms_are_one_exactly_when_they_are_equal() {
    let ((mut kernel, head), mut chance) = (arena(), fastrand::Rng::with_seed(1));
    let terms = kernel.terms_mut();
    let (mut made, mut model) = (
        vec![terms.make(head("leaf"), &[], None).unwrap()],
        HashMap::new(),
    );
    let (mut ints, mut texts) = (HashMap::new(), HashMap::new());
    for _ in 0..50_000 {
        let value = [i64::MIN + 3, 0, 1 << 20, 1 << 32][chance.usize(..4)] + chance.i64(-3..=3);
        let (int, text) = (
            terms.int(value).unwrap(),
            terms.text(&value.to_string()).unwrap(),
        );
        assert_eq!(
            (terms.as_int(int), terms.as_text(text)),
            (Some(value), Some(&*value.to_string()))
        );
        assert_eq!(
            (int, text),
            (
                *ints.entry(value).or_insert(int),
                *texts.entry(value).or_insert(text)
            )
        );

        // Few children, so that the same term is often asked for again.
        let name = [
            "number", "word", "one", "two", "other", "three", "four", "five",
        ][chance.usize(..8)];
        let pool = &made[chance.usize(..made.len().min(40))..];
        let mut some =
            |count| Vec::from_iter((0..count).map(|_| pool[chance.usize(..pool.len().min(3))]));
        let children = match name {
            "number" => vec![int],
            "word" => vec![text],
            "one" => some(1),
            "two" | "other" => some(2),
            "three" => some(3),
            "four" => some(4),
            _ => some(5),
        };
        let term = terms.make(head(name), &children, None).unwrap();
        assert_eq!(
            (terms.head(term), terms.children(term)),
            (head(name), &children[..])
        );
        let earlier = model.insert((name, children), term);
        assert!(earlier.is_none_or(|earlier| earlier == term));
        made.extend(earlier.is_none().then_some(term));
    }
    assert_eq!(terms.count(), 1 + model.len() + ints.len() + texts.len());
}

#[test]
fn a_prefix_is_the_context_that_was_extended() {
    let ((mut kernel, head), mut chance) = (arena(), fastrand::Rng::with_seed(1));
    let terms = kernel.terms_mut();
    // Each context as its prefixes, shortest first.
    let mut contexts: Vec<Vec<Term>> = ["nil", "none"]
        .map(|it| vec![terms.make(head(it), &[], None).unwrap()])
        .into();
    for _ in 0..3000 {
        let last = contexts.len() - 1;
        let mut prefixes = contexts[if chance.u8(..30) > 0 {
            last
        } else {
            chance.usize(..last)
        }]
        .clone();
        let label = terms.int(chance.i64(0..3)).unwrap();
        let entry = terms.make(head("number"), &[label], None).unwrap();
        prefixes.push(
            terms
                .make(head("extend"), &[prefixes[prefixes.len() - 1], entry], None)
                .unwrap(),
        );
        contexts.push(prefixes);

        for prefixes in [&contexts[last + 1], &contexts[chance.usize(..last)]] {
            let context = prefixes[prefixes.len() - 1];
            assert_eq!(terms.length(context) as usize, prefixes.len() - 1);
            for length in 0..=prefixes.len() {
                assert_eq!(
                    terms.prefix(context, length as u32),
                    prefixes.get(length).copied()
                );
            }
        }
    }
}
