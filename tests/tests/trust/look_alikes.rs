//! Two different claims never print alike, in any rule set and whatever their names.

use std::collections::HashMap;

use fastrand::Rng;
use kernel::Calculus;
use kernel::print::{Abbreviations, Care, Printer};
use kernel::trusted::{Constructor, Judgment, Kernel, Role, Sort, Statement, Term};

const HOSTILE: [&str; 16] = [
    "x",
    "x'",
    "x0",
    "o",
    "о",
    "ο",
    "Int",
    "Int\u{E3A}",
    "Inṭ",
    "Ø",
    "t0",
    "Γ1",
    "s",
    "record",
    "_",
    "x : Int",
];
const LABELS: [&str; 6] = ["o", "о", "ο", "Type", "1", "o : Int, o"];
/// Each hostile character, and what a reader takes it for.
const MISREAD: [(&str, &str); 5] = [
    ("о", "o"),
    ("ο", "o"),
    ("\u{E3A}", ""),
    ("ṭ", "t"),
    ("Ø", "∅"),
];

#[derive(Clone, PartialEq, Debug)]
enum Subject {
    Term(Term),
    Claim(Judgment, Vec<Term>),
}

struct Generator<'c> {
    calculus: &'c Calculus,
    kernel: Kernel,
    random: Rng,
    by_sort: HashMap<Sort, Vec<Constructor>>,
    /// Without names, and with few labels, terms differ only by their notation and collide soonest.
    is_hostile: bool,
    names: Abbreviations,
}

impl<'c> Generator<'c> {
    fn new(calculus: &'c Calculus, is_hostile: bool) -> Self {
        let (constructors, mut by_sort) = (
            &calculus.signature().constructors,
            HashMap::<_, Vec<_>>::new(),
        );
        // Some rule sets declare a sort that has no terms.
        let is_inhabited = |sort| {
            constructors
                .ids()
                .any(|head| constructors[head].sort == sort)
        };
        let can_build = |&head: &Constructor| {
            constructors[head]
                .fields
                .iter()
                .all(|it| is_inhabited(it.sort))
        };
        for head in constructors.ids().filter(can_build) {
            by_sort
                .entry(constructors[head].sort)
                .or_default()
                .push(head);
        }
        let kernel = Kernel::new(calculus.rules.clone(), u32::MAX);
        let (random, names) = (Rng::with_seed(14), Abbreviations::new());
        Self {
            calculus,
            kernel,
            random,
            by_sort,
            is_hostile,
            names,
        }
    }

    fn text(&mut self, choices: &[&str]) -> Term {
        let count = if self.is_hostile { choices.len() } else { 1 };
        let text = choices[self.random.usize(..count)];
        self.kernel.terms_mut().text(text).unwrap()
    }

    /// Below depth 0 it takes the first of the constructors with the fewest fields.
    fn term(&mut self, sort: Sort, depth: i32, binders: usize) -> Term {
        if sort == Sort::TEXT {
            return self.text(&LABELS);
        } else if sort == Sort::INT {
            return self
                .kernel
                .terms_mut()
                .int(self.random.i64(-1..=1))
                .unwrap();
        }
        let constructors = &self.calculus.signature().constructors;
        let is_possible =
            |&head: &Constructor| constructors[head].role != Role::Bound || binders > 0;
        let possible: Vec<_> = self.by_sort[&sort]
            .iter()
            .copied()
            .filter(is_possible)
            .collect();
        let weight = |&head: &Constructor| {
            let fields = constructors[head].fields.iter();
            fields
                .map(|field| if field.sort == sort { 10 } else { 1 })
                .sum::<u32>()
        };
        let head = match depth {
            ..=0 => possible.into_iter().min_by_key(weight).unwrap(),
            _ => self.random.choice(possible).unwrap(),
        };
        let declared = &constructors[head];
        let children: Vec<Term> = match declared.role {
            Role::Bound => vec![self.number_below(binders)],
            Role::Free(_) => vec![self.number_below(2)],
            role => {
                let around = if role == Role::Extend { 0 } else { binders };
                let mut child = |sort, binders| {
                    let depth = depth - self.random.i32(1..=2);
                    self.term(sort, depth, binders)
                };
                declared
                    .fields
                    .iter()
                    .map(|it| child(it.sort, around + it.binders.len()))
                    .collect()
            }
        };
        let term = self.kernel.terms_mut().make(head, &children, None).unwrap();
        if self.is_hostile {
            let name = self.text(&HOSTILE);
            self.kernel.terms_mut().set_hint(term, name);
            if self.random.u8(..4) == 0 {
                self.names.insert(term, name);
            }
        }
        term
    }

    fn number_below(&mut self, limit: usize) -> Term {
        let number = self.random.usize(..limit) as i64;
        self.kernel.terms_mut().int(number).unwrap()
    }

    /// As `kernel show` prints it, and as a reader takes that.
    fn shown(&self, subject: &Subject) -> String {
        let printer = Printer::new(self.calculus, self.kernel.terms(), &self.names, usize::MAX);
        let mut printer = printer.with_care(Care::Exact);
        let mut text = match subject {
            Subject::Term(term) => format!(
                "{:?} {}",
                self.kernel.terms().sort(*term),
                printer.term(*term, None)
            ),
            Subject::Claim(judgment, arguments) => {
                let statement = Statement {
                    judgment: *judgment,
                    arguments,
                };
                let twin = printer.has_twin(statement).then_some(judgment);
                format!("{} {twin:?}", printer.statement(statement))
            }
        };
        while let Some((name, body)) = printer.definition() {
            text += &format!("\n{name} = {body}");
        }
        MISREAD
            .iter()
            .fold(text, |text, (written, read)| text.replace(written, read))
    }

    fn subjects(&mut self) -> Vec<Subject> {
        let signature = self.calculus.signature();
        let mut subjects = Vec::new();
        let inhabited: Vec<Sort> = signature
            .sorts
            .ids()
            .filter(|it| self.by_sort.contains_key(it))
            .collect();
        for &sort in &inhabited {
            let depth = self.random.i32(1..=4);
            subjects.push(Subject::Term(self.term(sort, depth, 0)));
        }
        let can_build = |&it: &Judgment| {
            signature.judgments[it]
                .iter()
                .all(|sort| inhabited.contains(sort))
        };
        for judgment in signature.judgments.ids().filter(can_build) {
            let sorts = signature.judgments[judgment].iter();
            let mut argument = |&sort| {
                let depth = self.random.i32(-1..=2);
                self.term(sort, depth, 0)
            };
            subjects.push(Subject::Claim(judgment, sorts.map(&mut argument).collect()));
        }
        subjects
    }

    fn spelled(&self, term: Term) -> String {
        let terms = self.kernel.terms();
        let head = self
            .calculus
            .signature()
            .constructors
            .name(terms.head(term));
        let children: String = terms
            .children(term)
            .iter()
            .map(|&it| self.spelled(it))
            .collect();
        format!("({head} {children})")
    }

    fn described(&self, subject: &Subject) -> String {
        match subject {
            Subject::Term(term) => self.spelled(*term),
            Subject::Claim(judgment, arguments) => {
                let name = self
                    .calculus
                    .signature()
                    .judgments
                    .name(*judgment)
                    .to_owned();
                arguments
                    .iter()
                    .fold(name, |text, &it| text + &self.spelled(it))
            }
        }
    }
}

fn collision(calculus: &Calculus, is_hostile: bool, rounds: usize) -> Option<String> {
    let mut generator = Generator::new(calculus, is_hostile);
    let mut seen = HashMap::new();
    for _ in 0..rounds {
        generator.names.clear();
        for subject in generator.subjects() {
            let text = generator.shown(&subject);
            let earlier = seen.entry(text.clone()).or_insert(subject.clone());
            if *earlier != subject {
                let [first, second] = [earlier, &subject].map(|it| generator.described(it));
                return Some(format!(
                    "{}: {text}\n  is {first}\n  and {second}",
                    calculus.name()
                ));
            }
        }
    }
    None
}

/// Set `ROUNDS` for a longer search.
#[test]
fn different_terms_and_claims_print_differently() {
    let rounds = std::env::var("ROUNDS").map_or(100, |it| it.parse().unwrap());
    let names = Calculus::built_in_names().into_iter();
    let sets = names.flat_map(|name| Calculus::versions(name).map(move |version| (name, version)));
    let collisions = support::in_parallel(&Vec::from_iter(sets), |&(name, version)| {
        let calculus = Calculus::built_in_at(name, version).unwrap();
        collision(&calculus, false, rounds).or_else(|| collision(&calculus, true, rounds))
    });
    let collisions: Vec<String> = collisions.into_iter().flatten().collect();
    assert!(collisions.is_empty(), "{}", collisions.join("\n"));
}

#[test]
fn twin_and_ambiguous_notations_of_a_user_are_told_apart() {
    let rules = r#"(calculus twins "twins") (sort tm) (judgment ok (tm)) (judgment fine (tm))
        (term z tm ()) (term one tm (tm)) (term other tm (tm)) (term same tm (tm)) (term sum tm (tm tm))
        (notation z 10 "z") (notation (one ?a) 10 "[" ?a "]") (notation (other ?a) 10 "[" ?a "]")
        (notation (same ?a) 10 ?a) (notation (sum ?a ?b) 3 ?a " + " ?b)
        (notation (ok ?a) 0 ?a) (notation (fine ?a) 0 ?a)"#;
    let calculus = Calculus::parse("twins.rules", rules, None).unwrap();
    assert_eq!(collision(&calculus, false, 1000), None);
    assert_eq!(collision(&calculus, true, 1000), None);
}
