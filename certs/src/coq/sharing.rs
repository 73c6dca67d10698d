//! Coq computes on a shared term as on a tree, which may be exponentially larger. These lemmas let a
//! derivation state what a function gives on each large term once, from what it gives on the children.

use kernel::trusted::{Constructor, Role, Sort};

use super::clause::Clause;
use super::syntax::{Field, greatest};
use super::vocabulary::Vocabulary;
use super::{applied, atom, mutual};

/// `clauses` are the rules that are applied to large terms.
pub fn lemmas<'c>(
    vocabulary: &Vocabulary,
    clauses: impl Iterator<Item = &'c Clause<'c>>,
) -> String {
    let mut out =
        String::from("\n(** * Lemmas that spare Coq walking large shared terms as trees *)\n\n");
    out.extend(["Module Sharing.\n\n", include_str!("sharing.v")]);
    for (&sort, measures) in &vocabulary.measures {
        for head in vocabulary.heads_of(sort) {
            let Some(whole) = vocabulary.combined(head, |field, _| result(field)) else {
                continue;
            };
            let parts = vocabulary
                .measured_fields(head)
                .into_iter()
                .map(|(field, reach)| (field, format!("{reach} kind")));
            out += &congruence(
                vocabulary,
                (&measures.reach, "kind"),
                head,
                parts.collect(),
                &whole,
            );
        }
    }
    for (&(value, body), open) in &vocabulary.opens {
        for head in vocabulary.heads_of(body) {
            let Some(whole) = vocabulary.reopened(value, head, |field, _| result(field)) else {
                continue;
            };
            let parts = vocabulary.opened_fields(value, head).into_iter();
            let parts = parts.map(|(field, open)| (field, format!("{open} {} u", field.index())));
            out += &congruence(vocabulary, (open, "k u"), head, parts.collect(), &whole);
        }
    }
    for group in &vocabulary.groups {
        for value in vocabulary.rules.signature.sorts.ids() {
            out += &mutual(
                "Fixpoint",
                group
                    .iter()
                    .filter_map(|&body| open_leaves_closed(vocabulary, value, body)),
            );
        }
    }
    out.extend(clauses.map(Clause::long_winded));
    out + "\nEnd Sharing.\n"
}

fn result(field: Field) -> String {
    format!("b{}", field.number)
}

/// `function'head` takes the parameters, every field, and then the result for each part with its proof.
fn congruence(
    vocabulary: &Vocabulary,
    (function, parameters): (&str, &str),
    head: Constructor,
    parts: Vec<(Field, String)>,
    whole: &str,
) -> String {
    let variables = applied(parameters, vocabulary.fields(head).map(Field::variable));
    let equation = |(field, call): &(Field, String)| {
        format!(
            "\n  forall {0}, {call} {1} = {0} ->",
            result(*field),
            field.variable()
        )
    };
    let equations: String = parts.iter().map(equation).collect();
    let introduced = applied(
        "intros",
        parts.iter().map(|(field, _)| result(*field) + " <-"),
    );
    let (name, term) = (vocabulary.constructor(head), vocabulary.pattern(head));
    format!(
        "\nLemma {function}'{name} {variables} :{equations}\n  {function} {parameters} ({term}) = {whole}.\n\
         Proof. {introduced}. reflexivity. Qed.\n"
    )
}

/// `open''` says that opening leaves alone a term that does not reach the index.
fn open_leaves_closed(vocabulary: &Vocabulary, value: Sort, body: Sort) -> Option<String> {
    let open = vocabulary.opens.get(&(value, body))?;
    let cases = vocabulary.cases(body, "fun _ => eq_refl", |head| {
        if vocabulary.role(head) == Role::Bound && value == body {
            return Some(format!(
                "another_index u ({}) a1 k",
                vocabulary.pattern(head)
            ));
        }
        let parts = vocabulary
            .opened_fields(value, head)
            .into_iter()
            .map(|(field, open)| {
                let (variable, within) =
                    (field.variable(), field_is_within(vocabulary, head, field));
                format!(
                    "\n      {variable} ({open}'' {} u {variable} {within})",
                    field.index()
                )
            });
        let parts: String = parts.collect();
        let lemma = format!("fun H => {open}'{} k u", vocabulary.constructor(head));
        (!parts.is_empty())
            .then(|| applied(&lemma, vocabulary.fields(head).map(Field::variable)) + &parts)
    });
    let (reach, value, body) = (
        &vocabulary.measures[&body].reach,
        vocabulary.sort(value),
        vocabulary.sort(body),
    );
    Some(format!(
        "{open}'' (k : Z) (u : {value}) (t : {body}) {{struct t}} :\n  {reach} Bound t <= k -> {open} k u t = t :={cases}"
    ))
}

/// From `H`, which bounds the reach of a `head` term by `k`, a proof of the bound on one field.
fn field_is_within(vocabulary: &Vocabulary, head: Constructor, wanted: Field) -> String {
    let measured = vocabulary.measured_fields(head);
    let own = |(field, reach): &(Field, &str)| format!("({reach} Bound {})", field.variable());
    let reaches: Vec<String> = measured
        .iter()
        .map(|it| it.0.outside("Bound", own(it)))
        .collect();
    let position = measured
        .iter()
        .take_while(|(field, _)| field.number != wanted.number)
        .count();
    let mut proof = String::from("H");
    for (passed, first) in reaches[..reaches.len() - 1]
        .iter()
        .enumerate()
        .take(position + 1)
    {
        let side = if passed == position {
            "Z.max_lub_l"
        } else {
            "Z.max_lub_r"
        };
        proof = atom(
            side,
            [first, &greatest(&reaches[passed + 1..]), "k", &proof],
        );
    }
    match wanted.shape.binders.len() {
        0 => proof,
        binders => atom(
            "inside_binders",
            [&binders.to_string(), &own(&measured[position]), "k", &proof],
        ),
    }
}
