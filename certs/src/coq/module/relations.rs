//! The judgments with every rule, again as `Core` without the admissible and assumption rules, and their schemes.

use hashbrown::HashSet;
use kernel::trusted::{Judgment, Origin};

use crate::coq::clause::Clause;
use crate::coq::judgments::Judgments;
use crate::coq::names::Names;
use crate::coq::vocabulary::Vocabulary;
use crate::coq::{applied, mutual};

pub fn write(vocabulary: &Vocabulary, names: &mut Names) -> String {
    let clauses = Clause::all(vocabulary);
    let whole = Judgments::new(vocabulary, clauses.iter());
    let core = Judgments::new(vocabulary, clauses.iter().filter(|it| is_core(it)));
    let schemes = Schemes::new(vocabulary, names);

    let mut out = String::from("\n(** * The rules *)\n");
    let mut differing = HashSet::new();
    for group in whole.groups() {
        out += &whole.declaration(&group);
        out += &schemes.declare(&group);
        let mut rules = group.iter().flat_map(|&it| whole.concluding(it));
        if rules.any(|rule| !is_core(rule) || rule.cited().any(|it| differing.contains(&it))) {
            differing.extend(group);
        }
    }

    out += "\n(** * The rules, without those that are admissible or make an assumption *)\n\nModule Core.\n";
    for group in core.groups() {
        if differing.contains(&group[0]) {
            out += &core.declaration(&group);
            out += &schemes.declare(&group);
            continue;
        }
        out.push('\n');
        for &judgment in &group {
            let rules = core.concluding(judgment).map(|it| vocabulary.rule(it.id));
            let own = [vocabulary.judgment(judgment), schemes.combined(judgment)];
            for name in own.into_iter().chain(rules) {
                out += &alias(name, name);
            }
        }
    }
    out += "\nEnd Core.\n";
    for group in core.groups() {
        if differing.contains(&group[0]) {
            out += &schemes.embed(&core, &group);
        }
    }
    out
}

fn is_core(clause: &Clause) -> bool {
    matches!(clause.rule.origin, Origin::Paper | Origin::Extension)
}

fn alias(name: &str, meaning: &str) -> String {
    format!("Notation {name} := {meaning} (only parsing).\n")
}

/// What is declared for one judgment.
struct SchemeNames {
    /// Induction on the whole group, for a conclusion about this judgment.
    single: String,
    /// Induction on the whole group, for a conjunction.
    combined: String,
    /// That the judgment of `Core` implies the one with every rule.
    embedding: String,
}

struct Schemes<'r> {
    vocabulary: &'r Vocabulary<'r>,
    names: Vec<SchemeNames>,
}

impl<'r> Schemes<'r> {
    fn new(vocabulary: &'r Vocabulary<'r>, names: &mut Names) -> Self {
        let judgments = vocabulary.rules.signature.judgments.ids();
        let names = judgments
            .map(|it| vocabulary.judgment(it))
            .map(|it| SchemeNames {
                single: names.take(&format!("{it}_mut")),
                combined: names.take(&format!("{it}_mutind")),
                embedding: names.take(&format!("{it}_of_core")),
            });
        Self {
            vocabulary,
            names: names.collect(),
        }
    }

    fn of(&self, judgment: Judgment) -> &SchemeNames {
        &self.names[usize::from(judgment)]
    }

    fn combined(&self, judgment: Judgment) -> &str {
        &self.of(judgment).combined
    }

    fn declare(&self, group: &[Judgment]) -> String {
        let first = self.combined(group[0]);
        if let [only] = *group {
            return alias(first, &format!("{}_ind", self.vocabulary.judgment(only)));
        }
        let schemes = group.iter().map(|&it| {
            let relation = self.vocabulary.judgment(it);
            format!(
                "{} := Minimality for {relation} Sort Prop",
                self.of(it).single
            )
        });
        let singles: Vec<&str> = group.iter().map(|&it| &*self.of(it).single).collect();
        let mut out = mutual("Scheme", schemes);
        out += &format!("Combined Scheme {first} from {}.\n", singles.join(", "));
        out.extend(group[1..].iter().map(|&it| alias(self.combined(it), first)));
        out
    }

    /// Proves that each judgment of a group of `Core` implies the one with every rule.
    fn embed(&self, core: &Judgments, group: &[Judgment]) -> String {
        let vocabulary = self.vocabulary;
        let statement = |judgment: Judgment| {
            let arity = vocabulary.rules.signature.judgments[judgment].len();
            let variables: Vec<String> = (1..=arity).map(|it| format!("a{it}")).collect();
            let holds = applied(vocabulary.judgment(judgment), &variables);
            match arity {
                0 => format!("Core.{holds} -> {holds}"),
                _ => format!("{}, Core.{holds} -> {holds}", applied("forall", &variables)),
            }
        };
        let mut out = String::new();
        let statements: Vec<String> = group
            .iter()
            .map(|&it| format!("({})", statement(it)))
            .collect();
        let rules = group.iter().flat_map(|&it| core.concluding(it));
        let cases = rules.map(|rule| format!("eapply {}", vocabulary.rule(rule.id)));
        let cases: Vec<String> = cases.collect();
        let cases = match &cases[..] {
            [] => "idtac".to_owned(),
            _ => format!("[{}]", cases.join(" | ")),
        };
        let all = format!("{}'", self.of(group[0]).embedding);
        let induction = match group {
            [_] => "induction 1".to_owned(),
            _ => format!("apply Core.{}; intros", self.combined(group[0])),
        };
        out += &format!(
            "\nLemma {all} :\n  {}.\nProof.\n  {induction};\n  {cases};\n  try eassumption; eauto 2 with embedding nocore.\nQed.\n",
            statements.join(" /\\\n  ")
        );
        for &judgment in group {
            let name = &self.of(judgment).embedding;
            out += &format!(
                "\nLemma {name} : {}.\nProof. apply {all}. Qed.\n#[local] Hint Resolve {name} : embedding.\n",
                statement(judgment)
            );
        }
        out
    }
}
