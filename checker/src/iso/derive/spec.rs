//! A functional specification: read from a file's `#` lines, and consulted with a derivation.

use hashbrown::HashMap;
use kernel::trusted::{Term, Theorem};

use super::Deriver;
use crate::iso::core::{Rule, Theory, Tm};
use crate::shared::{Diagnostic, Directive, Result, Span, ascii, nearest};

/// The corners of the lambda cube, with the rules `(s₁, s₂, s₂)` that each has beside `(*, *, *)`.
const CUBE: [(&str, &[[&str; 2]]); 8] = [
    ("stlc", &[]),
    ("f", &[POLYMORPHISM]),
    ("fw-weak", &[OPERATORS]),
    ("p", &[DEPENDENCY]),
    ("fw", &[POLYMORPHISM, OPERATORS]),
    ("p2", &[POLYMORPHISM, DEPENDENCY]),
    ("pw-weak", &[OPERATORS, DEPENDENCY]),
    ("coc", &[POLYMORPHISM, OPERATORS, DEPENDENCY]),
];
const POLYMORPHISM: [&str; 2] = ["Box", "*"];
const OPERATORS: [&str; 2] = ["Box", "Box"];
const DEPENDENCY: [&str; 2] = ["*", "Box"];

/// A list of axioms and rules, each known by the specification that ends in it.
#[derive(Default)]
pub struct Spec {
    /// None under unified subtyping, which is always `* : *`.
    pub term: Option<Term>,
    /// The axioms come first.
    entries: Vec<Term>,
    /// The position of an axiom by its first sort, and of a rule by its first two.
    positions: HashMap<(Term, Option<Term>), usize>,
    memberships: HashMap<usize, Theorem>,
    /// The sorts that a program names.
    names: Vec<(String, Term)>,
}

/// An axiom or a rule, with the line that states it.
struct Line {
    sorts: Vec<Term>,
    span: Span,
}

struct Reader<'t> {
    theory: &'t mut Theory,
    declared: HashMap<String, Term>,
    lines: Vec<Line>,
}

impl Reader<'_> {
    fn sort(&mut self, word: &str, span: Span) -> Result<Term> {
        let form = match word {
            "*" | "⋆" | "★" | "Type" => Tm::Star,
            "Box" | "□" => Tm::Box,
            _ => {
                return self
                    .declared
                    .get(word)
                    .copied()
                    .ok_or_else(|| self.undeclared(word, span));
            }
        };
        let sort = self.theory.make(form)?;
        self.declared
            .extend((form == Tm::Box).then(|| ("Box".into(), sort)));
        Ok(sort)
    }

    fn undeclared(&self, word: &str, span: Span) -> Diagnostic {
        let mut known: Vec<&str> = self.declared.keys().map(String::as_str).collect();
        known.sort_unstable();
        Diagnostic::syntax(span, format!("unknown sort `{word}`")).help(
            nearest(word, known.into_iter())
                .map_or(format!("declare it with `#sorts {word}`"), |near| {
                    format!("did you mean `{near}`?")
                }),
        )
    }

    fn declare(&mut self, word: &str, span: Span) -> Result<()> {
        if self.sort(word, span).is_ok() {
            return Ok(());
        }
        if !kernel::print::is_identifier(word) || word == "_" {
            return Err(Diagnostic::syntax(
                span,
                format!("`{word}` cannot be the name of a sort"),
            ));
        }
        let name = self.theory.proof.text(word)?;
        let sort = self.theory.make(Tm::NamedSort(name))?;
        self.declared.insert(word.into(), sort);
        Ok(())
    }

    fn state(&mut self, words: &[&str], span: Span) -> Result<()> {
        let sorts = words
            .iter()
            .map(|word| self.sort(word, span))
            .collect::<Result<_>>()?;
        self.lines.push(Line { sorts, span });
        Ok(())
    }

    fn corner(&mut self, name: &str, span: Span) -> Result<()> {
        let names = || CUBE.iter().map(|corner| corner.0);
        let (_, rules) = CUBE.iter().find(|corner| corner.0 == name).ok_or_else(|| {
            Diagnostic::syntax(span, format!("unknown specification `{name}`"))
                .note(format!(
                    "the corners of the cube are {}",
                    names().collect::<Vec<_>>().join(", ")
                ))
                .maybe_help(nearest(name, names()).map(|near| format!("did you mean `{near}`?")))
        })?;
        self.state(&["*", "Box"], span)?;
        [["*", "*"]]
            .iter()
            .chain(*rules)
            .try_for_each(|&[s1, s2]| self.state(&[s1, s2, s2], span))
    }

    fn line(&mut self, Directive { name, words, span }: &Directive) -> Result<()> {
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let usage = |form: &str| {
            Err(Diagnostic::syntax(
                *span,
                format!("expected a line such as `{form}`"),
            ))
        };
        match (name.as_str(), &words[..]) {
            ("spec", [corner]) => self.corner(corner, *span),
            ("spec", _) => usage("#spec coc"),
            ("sorts", []) => usage("#sorts a b"),
            ("axiom", &[s1, s2] | &[s1, ":", s2]) => self.state(&[s1, s2], *span),
            ("axiom", _) => usage("#axiom a b"),
            ("rule", &[s1, s2]) => self.state(&[s1, s2, s2], *span),
            ("rule", [_, _, _]) => self.state(&words, *span),
            ("rule", _) => usage("#rule a b c"),
            _ => Ok(()),
        }
    }
}

impl Spec {
    pub fn read(theory: &mut Theory, directives: &[Directive]) -> Result<Self> {
        let mut reader = Reader {
            theory,
            declared: HashMap::new(),
            lines: Vec::new(),
        };
        for line in directives.iter().filter(|line| line.name == "sorts") {
            line.words
                .iter()
                .try_for_each(|word| reader.declare(word, line.span))?;
        }
        directives.iter().try_for_each(|line| reader.line(line))?;
        let is_default =
            reader.lines.is_empty() && directives.iter().all(|line| line.name != "sorts");
        if is_default {
            reader.state(&["*", "*"], Span::default())?;
            reader.state(&["*", "*", "*"], Span::default())?;
        }
        let Reader {
            theory,
            declared,
            mut lines,
        } = reader;
        lines.sort_by_key(|line| line.sorts.len());
        let mut spec = Self::of(theory, &lines)?;
        spec.names = declared.into_iter().collect();
        spec.names.sort();
        if let Some(term) = spec.term.filter(|_| is_default) {
            theory.proof.abbreviate(term, "Fun")?;
        }
        Ok(spec)
    }

    fn of(theory: &mut Theory, lines: &[Line]) -> Result<Self> {
        let (mut spec, mut term, mut kept) = (
            Self::default(),
            theory.make(Tm::NoSpec)?,
            Vec::<&Line>::new(),
        );
        for line in lines {
            let (key, form) = match line.sorts[..] {
                [s1, s2, s3] => ((s1, Some(s2)), Tm::WithRule(term, s1, s2, s3)),
                _ => (
                    (line.sorts[0], None),
                    Tm::WithAxiom(term, line.sorts[0], line.sorts[1]),
                ),
            };
            match spec.positions.get(&key).map(|&position| kept[position]) {
                Some(earlier) if earlier.sorts == line.sorts => continue,
                Some(earlier) => return Err(not_functional(theory, earlier, line)),
                None => spec.positions.insert(key, kept.len()),
            };
            term = theory.make(form)?;
            spec.entries.push(term);
            kept.push(line);
        }
        Ok(Self {
            term: Some(term),
            ..spec
        })
    }

    /// Derives that the specification has an axiom for `s1`, or a rule for `s1` and `s2`.
    fn membership(
        &mut self,
        theory: &mut Theory,
        s1: Term,
        s2: Option<Term>,
    ) -> Result<Option<Theorem>> {
        let Some(&position) = self.positions.get(&(s1, s2)) else {
            return Ok(None);
        };
        if let Some(&theorem) = self.memberships.get(&position) {
            return Ok(Some(theorem));
        }
        let parts = theory.children(self.entries[position]).to_vec();
        let mut theorem = theory.by(
            if s2.is_some() {
                Rule::PrHere
            } else {
                Rule::AxHere
            },
            &[],
            &parts,
        )?;
        for &later in &self.entries[position + 1..] {
            let rule = match theory.view(later) {
                Tm::WithAxiom(..) => Rule::AxPastAxiom,
                _ if s2.is_some() => Rule::PrPastRule,
                _ => Rule::AxPastRule,
            };
            let sorts = theory.children(later)[1..].to_vec();
            theorem = theory.by(rule, &[theorem], &sorts)?;
        }
        self.memberships.insert(position, theorem);
        Ok(Some(theorem))
    }
}

fn spelling(theory: &Theory, sort: Term) -> String {
    match theory.view(sort) {
        Tm::NamedSort(name) => theory.text_of(name).into(),
        _ => ascii(&theory.proof.printer(usize::MAX).term(sort, None)),
    }
}

#[cold]
fn not_functional(theory: &Theory, earlier: &Line, later: &Line) -> Diagnostic {
    let says = |line: &Line| match &line
        .sorts
        .iter()
        .map(|&it| spelling(theory, it))
        .collect::<Vec<_>>()[..]
    {
        [s1, s2, s3] => format!("a function type from sort `{s1}` to sort `{s2}` has sort `{s3}`"),
        sorts => format!("`{}` has type `{}`", sorts[0], sorts[1]),
    };
    Diagnostic::type_error(later.span, "the specification is not functional")
        .label(format!("here {}", says(later)))
        .related(earlier.span, format!("but here {}", says(earlier)))
        .note("types are unique, and checking is known to be decidable, only in a functional specification")
}

impl Deriver<'_> {
    /// The sorts that a program calls by a name, as terms.
    pub fn named_sorts(&mut self) -> Result<Vec<(String, Term)>> {
        let names = self.spec.names.clone().into_iter();
        names
            .map(|(name, sort)| Ok((name, self.theory.make(Tm::Sort(sort))?)))
            .collect()
    }

    pub(super) fn axiom(&mut self, sort: Term) -> Result<Theorem> {
        self.spec
            .membership(&mut self.theory, sort, None)?
            .ok_or_else(|| {
                let sort = spelling(&self.theory, sort);
                Diagnostic::ill_typed(format!("the sort `{sort}` has no type"))
                    .label(format!("this needs a type for `{sort}`"))
                    .note(format!(
                        "no axiom of the specification starts with `{sort}`"
                    ))
            })
    }

    /// Whether there are function types from a type of sort `domain` to one of sort `codomain`.
    pub fn has_products(&self, domain: Term, codomain: Term) -> bool {
        match (self.theory.view(domain), self.theory.view(codomain)) {
            (Tm::Sort(s1), Tm::Sort(s2)) => self.spec.positions.contains_key(&(s1, Some(s2))),
            _ => self.variant.is_unified(),
        }
    }

    pub(super) fn product_rule(&mut self, domain: Term, codomain: Term) -> Result<Theorem> {
        let (Tm::Sort(s1), Tm::Sort(s2)) = (self.theory.view(domain), self.theory.view(codomain))
        else {
            return Err(Diagnostic::ill_typed(
                "this needs a function type whose result is not of any sort",
            ));
        };
        self.spec
            .membership(&mut self.theory, s1, Some(s2))?
            .ok_or_else(|| self.no_rule(s1, s2))
    }

    #[cold]
    fn no_rule(&self, s1: Term, s2: Term) -> Diagnostic {
        let [s1, s2] = [s1, s2].map(|sort| spelling(&self.theory, sort));
        let corners = CUBE
            .iter()
            .filter(|corner| corner.1.contains(&[&s1, &s2]))
            .map(|corner| corner.0);
        let corners = corners.collect::<Vec<_>>().join(", ");
        let error = Diagnostic::ill_typed(format!(
            "the specification has no rule for ({s1}, {s2})"
        ))
        .label(format!(
            "this needs a function type from a type of sort `{s1}` to one of sort `{s2}`"
        ));
        error.help(match corners.is_empty() {
            true => format!("add a line such as `#rule {s1} {s2} {s2}`"),
            false => format!("these corners of the cube have it: {corners}"),
        })
    }
}
