//! Proves each property of terms by induction, one group of sorts after another.

use hashbrown::HashMap;
use kernel::trusted::Sort;

use super::functions::Functions;
use super::statements::{self, Lemma, Property};
use crate::coq::mutual;
use crate::coq::names::Names;

pub struct Prover<'p> {
    functions: &'p Functions<'p>,
    names: &'p mut Names,
    /// The combined scheme of each group of several sorts, by its first.
    schemes: HashMap<Sort, String>,
    /// Proves the case of one constructor, given a tactic for its fields.
    by_case: &'static str,
    out: String,
}

pub fn write(functions: &Functions, names: &mut Names) -> String {
    let mut prover = Prover::new(functions, names, "by_fields");
    for property in statements::properties(functions) {
        prover.prove(&property);
    }
    prover.finish()
}

impl<'p> Prover<'p> {
    pub fn new(functions: &'p Functions, names: &'p mut Names, by_case: &'static str) -> Self {
        let mut prover = Self {
            functions,
            names,
            schemes: HashMap::new(),
            by_case,
            out: String::new(),
        };
        for group in &functions.vocabulary.groups {
            prover.declare_scheme(group);
        }
        prover
    }

    pub fn finish(self) -> String {
        self.out
    }

    fn declare_scheme(&mut self, group: &[Sort]) {
        if group.len() == 1 {
            return;
        }
        let sorts = group.iter().map(|&it| self.functions.vocabulary.sort(it));
        let sorts: Vec<&str> = sorts.collect();
        let singles = sorts.iter().map(|it| self.names.take(&format!("{it}_mut")));
        let singles: Vec<String> = singles.collect();
        let combined = self.names.take(&format!("{}_mutind", sorts[0]));
        let schemes = singles.iter().zip(sorts);
        self.out += &mutual(
            "Scheme",
            schemes.map(|(name, sort)| format!("{name} := Induction for {sort} Sort Prop")),
        );
        self.out += &format!("Combined Scheme {combined} from {}.\n", singles.join(", "));
        self.schemes.insert(group[0], combined);
    }

    pub fn prove(&mut self, property: &Property) {
        let mut proved = Vec::new();
        for group in &self.functions.vocabulary.groups {
            let tactic = format!("{} ltac:({})", self.by_case, search(&proved));
            let stated = group.iter().filter_map(|it| property.lemmas.get(it));
            let names: Vec<String> = stated.map(|it| self.names.take(&it.name)).collect();
            let Some(first) = names.first() else { continue };
            let proof = match self.schemes.get(&group[0]) {
                None => format!("intro t; induction t; {tactic}"),
                Some(scheme) => {
                    let conjuncts = group
                        .iter()
                        .map(|&it| self.statement(it, property.lemmas.get(&it)));
                    let conjuncts: Vec<String> = conjuncts.map(|it| format!("({it})")).collect();
                    self.out += &format!(
                        "\nLemma {first}' :\n  {}.\nProof. apply {scheme}; {tactic}. Qed.\n",
                        conjuncts.join(" /\\\n  ")
                    );
                    format!("apply {first}'")
                }
            };
            let stated = group.iter().filter(|it| property.lemmas.contains_key(it));
            for (name, &sort) in names.iter().zip(stated) {
                let statement = self.statement(sort, property.lemmas.get(&sort));
                self.out += &format!("\nLemma {name} :\n  {statement}.\nProof. {proof}. Qed.\n");
            }
            proved.extend(names);
        }
        if property.is_basic && !proved.is_empty() {
            self.out += &format!("#[export] Hint Resolve {} : basic.\n", proved.join(" "));
        }
    }

    fn statement(&self, sort: Sort, lemma: Option<&Lemma>) -> String {
        let sort = self.functions.vocabulary.sort(sort);
        match lemma {
            Some(lemma) => format!("forall (t : {sort}) {}", lemma.statement).replace(" ,", ","),
            None => format!("forall t : {sort}, True"),
        }
    }
}

/// Proves a field's part from a hypothesis, or from the property's lemmas about earlier sorts.
fn search(proved: &[String]) -> String {
    let using = match proved {
        [] => String::new(),
        _ => format!(" using {}", proved.join(", ")),
    };
    format!("eauto 3{using} with arithmetic")
}
