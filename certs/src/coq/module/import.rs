//! What a certificate's export needs in order to import a module: lemmas that prove the module's
//! predicates by computing with numbers, as a self-contained export does.

use kernel::Calculus;

use super::functions::Functions;
use super::lemmas::Prover;
use super::statements::{Lemma, Property};
use crate::coq::names::ModuleName;
use crate::coq::vocabulary::{ContextFunctions, Kind, Vocabulary};
use crate::coq::{HEADER, PRELUDE};
use kernel::trusted::{Namespace, Sort};

pub fn import(module: &ModuleName, calculus: &Calculus, vocabulary: &Vocabulary) -> String {
    let mut out = format!(
        "{HEADER}From Coq Require Import Lia.\n\nModule Measures.\n{PRELUDE}\n{}\nEnd Measures.\n",
        include_str!("import.v")
    );
    out += &format!(
        "\nRequire Import {module}.\nImport Measures.\n\n\
         (* This fails if the module holds other rules than those of the certificate. *)\n\
         Local Definition same_rules : rules_digest = \"{}\"%string := eq_refl.\n\nModule Reach.\n",
        calculus.digest()
    );
    for group in &vocabulary.groups {
        out += &vocabulary.reaches_of(group);
    }
    let mut names = vocabulary.names.clone();
    let functions = Functions::new(vocabulary, &mut names);
    let mut prover = Prover::new(&functions, &mut names, "by_reach");
    let free = [Namespace::Concrete, Namespace::Abstract].map(Kind::Free);
    for kind in [Kind::Bound].into_iter().chain(free) {
        prover.prove(&reach_decides(&functions, module, kind));
    }
    out += &prover.finish();
    for (&sort, functions) in &vocabulary.contexts {
        out += &drop_decides(vocabulary, sort, functions);
    }
    out + "\nEnd Reach.\nImport Reach.\n"
}

fn reach_decides(functions: &Functions, module: &ModuleName, kind: Kind) -> Property {
    let kind_name = kind.name();
    let lemmas = functions
        .vocabulary
        .measures
        .iter()
        .map(|(sort, measures)| {
            let predicate = match kind {
                Kind::Bound => measures.closed.clone(),
                Kind::Free(_) => format!("{} {module}.{kind_name}", functions.within[sort]),
            };
            let reach = &measures.reach;
            let lemma = Lemma {
                name: format!("{reach}'{kind_name}"),
                statement: format!("n, fits ({reach} {kind_name} t) n = true -> {predicate} n t"),
            };
            (*sort, lemma)
        });
    Property {
        lemmas: lemmas.collect(),
        is_basic: true,
    }
}

fn drop_decides(vocabulary: &Vocabulary, sort: Sort, functions: &ContextFunctions) -> String {
    let ContextFunctions {
        length,
        drop,
        prefix,
        ..
    } = functions;
    format!(
        "{}\nLemma {prefix}' G H : {drop} ({length} H - {length} G) H = G -> {prefix} G H.\n\
         Proof.\n  generalize ({length} H - {length} G).\n  \
         induction H; simpl; intro n; try destruct (n <=? 0); intros <-; constructor; eauto.\nQed.\n",
        vocabulary.drop(sort, functions)
    )
}
