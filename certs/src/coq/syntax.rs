//! The sorts as inductive types, and the kernel's primitives as functions over them.

use kernel::trusted::{Constructor, Role, Shape, Sort};

use super::vocabulary::{ContextFunctions, Kind, Measures, Vocabulary};
use super::{applied, mutual};

pub fn sorts(vocabulary: &Vocabulary) -> String {
    let mut out = String::from("\n(** * The syntax *)\n");
    for group in &vocabulary.groups {
        out += &mutual(
            "Inductive",
            group.iter().map(|&sort| vocabulary.inductive(sort)),
        );
    }
    out
}

pub fn declarations(vocabulary: &Vocabulary) -> String {
    let mut out = sorts(vocabulary) + "\n(** * Binders, scope and contexts *)\n";
    for group in &vocabulary.groups {
        out += &vocabulary.opens_of(group);
        out += &vocabulary.reaches_of(group);
    }
    out.extend(
        vocabulary
            .contexts
            .iter()
            .map(|(&sort, functions)| vocabulary.context(sort, functions)),
    );
    out.push('\n');
    for (&sort, Measures { reach, closed }) in &vocabulary.measures {
        let sort = vocabulary.sort(sort);
        out += &format!(
            "Definition {closed} (n : Z) (t : {sort}) : Prop := ({reach} Bound t <=? n) = true.\n"
        );
    }
    for (&(context, sort), scoped) in &vocabulary.scoped {
        let (reach, length) = (
            &vocabulary.measures[&sort].reach,
            &vocabulary.contexts[&context].length,
        );
        let (kind, context, sort) = (
            vocabulary.kind_in(context).name(),
            vocabulary.sort(context),
            vocabulary.sort(sort),
        );
        out += &format!(
            "Definition {scoped} (G : {context}) (t : {sort}) : Prop := ({reach} {kind} t <=? {length} G) = true.\n"
        );
    }
    out
}

/// A field of a constructor, numbered from 1. Its variable is `a1`, `a2` and so on.
#[derive(Clone, Copy)]
pub struct Field<'r> {
    pub number: usize,
    pub shape: &'r Shape,
}

impl Field<'_> {
    pub fn variable(self) -> String {
        format!("a{}", self.number)
    }

    /// The index that `k` is below the field's binders.
    pub fn index(self) -> String {
        if self.shape.binders.is_empty() {
            "k".into()
        } else {
            format!("(k + {})", self.shape.binders.len())
        }
    }

    /// The reach that the field adds to its term, given its own.
    pub fn outside(self, kind: &str, reach: String) -> String {
        match self.shape.binders.len() {
            0 => reach,
            binders => format!("(under_binders {kind} {binders} {reach})"),
        }
    }
}

/// The greatest of some atoms, as an atom.
pub fn greatest(reaches: &[String]) -> String {
    reaches
        .iter()
        .cloned()
        .rev()
        .reduce(|rest, first| format!("(Z.max {first} {rest})"))
        .unwrap_or("0".into())
}

impl<'r> Vocabulary<'r> {
    pub fn role(&self, head: Constructor) -> Role {
        self.rules.signature.constructors[head].role
    }

    pub fn fields(&self, head: Constructor) -> impl Iterator<Item = Field<'r>> + use<'r> {
        (1..)
            .zip(&self.rules.signature.constructors[head].fields)
            .map(|(number, shape)| Field { number, shape })
    }

    /// The kind of the variables that a sort of contexts declares.
    pub fn kind_in(&self, context: Sort) -> Kind {
        self.rules.signature.sorts[context]
            .context
            .map_or(Kind::Bound, |it| Kind::Free(it.namespace))
    }

    /// `head a1 a2`.
    pub fn pattern(&self, head: Constructor) -> String {
        applied(
            self.constructor(head),
            self.fields(head).map(Field::variable),
        )
    }

    /// A match on `t`, with `otherwise` for the constructors that have no arm.
    pub fn cases(
        &self,
        sort: Sort,
        otherwise: &str,
        arm: impl Fn(Constructor) -> Option<String>,
    ) -> String {
        let arms = self
            .heads_of(sort)
            .filter_map(|head| Some(format!("  | {} => {}\n", self.pattern(head), arm(head)?)));
        let mut arms: Vec<String> = arms.collect();
        if arms.len() < self.heads_of(sort).count() {
            arms.push(format!("  | _ => {otherwise}\n"));
        }
        format!("\n  match t with\n{}  end", arms.concat())
    }

    fn inductive(&self, sort: Sort) -> String {
        let field = |field: Field| {
            let binders = field.shape.binders.iter().map(|&bound| self.sort(bound));
            let binds = if binders.len() == 0 {
                String::new()
            } else {
                format!(" (* {} *)", applied("binds", binders))
            };
            format!("{}{binds} -> ", self.sort(field.shape.sort))
        };
        let constructors = self.heads_of(sort).map(|head| {
            let fields: String = self.fields(head).map(field).collect();
            format!(
                "\n| {} : {fields}{}",
                self.constructor(head),
                self.sort(sort)
            )
        });
        format!(
            "{} : Set :={}",
            self.sort(sort),
            constructors.collect::<String>()
        )
    }

    /// The fields of `head` that opening with a `value` enters, each with the function that does.
    pub fn opened_fields(&self, value: Sort, head: Constructor) -> Vec<(Field<'r>, &str)> {
        let fields = self.fields(head).filter(|_| self.role(head) == Role::Plain);
        fields
            .filter_map(|field| Some((field, &**self.opens.get(&(value, field.shape.sort))?)))
            .collect()
    }

    /// `head` with `opened` in place of each field that opening enters, unless it enters none.
    pub fn reopened(
        &self,
        value: Sort,
        head: Constructor,
        opened: impl Fn(Field, &str) -> String,
    ) -> Option<String> {
        let (entered, mut fields) = (
            self.opened_fields(value, head),
            Vec::from_iter(self.fields(head).map(Field::variable)),
        );
        entered
            .iter()
            .for_each(|&(field, open)| fields[field.number - 1] = opened(field, open));
        (!entered.is_empty()).then(|| applied(self.constructor(head), fields))
    }

    /// The functions that open the terms of a group of sorts.
    pub fn opens_of(&self, group: &[Sort]) -> String {
        let with_value = |value| {
            let bodies = group.iter();
            mutual("Fixpoint", bodies.filter_map(|&it| self.open(value, it)))
        };
        self.rules.signature.sorts.ids().map(with_value).collect()
    }

    fn open(&self, value: Sort, body: Sort) -> Option<String> {
        let cases = self.cases(body, "t", |head| match self.role(head) {
            Role::Bound if value == body => Some("if a1 =? k then u else t".into()),
            _ => self.reopened(value, head, |field, open| {
                format!("({open} {} u {})", field.index(), field.variable())
            }),
        });
        let (open, value, body) = (
            self.opens.get(&(value, body))?,
            self.sort(value),
            self.sort(body),
        );
        Some(format!(
            "{open} (k : Z) (u : {value}) (t : {body}) {{struct t}} : {body} :={cases}"
        ))
    }

    /// The fields of `head` that may hold variables, each with the function that measures it.
    pub fn measured_fields(&self, head: Constructor) -> Vec<(Field<'r>, &str)> {
        self.fields(head)
            .filter_map(|field| Some((field, &*self.measures.get(&field.shape.sort)?.reach)))
            .collect()
    }

    /// The reach of a `head` term from that of each field, unless no field holds variables.
    pub fn combined(
        &self,
        head: Constructor,
        reach_of: impl Fn(Field, &str) -> String,
    ) -> Option<String> {
        let fields = self.measured_fields(head).into_iter();
        let reaches: Vec<String> = fields
            .map(|(field, reach)| field.outside("kind", reach_of(field, reach)))
            .collect();
        let reach = greatest(&reaches);
        match self.role(head) {
            _ if reaches.is_empty() => None,
            Role::Extend => Some(format!("in_context kind {reach}")),
            _ => Some(
                reach
                    .strip_prefix('(')
                    .and_then(|it| it.strip_suffix(')'))
                    .unwrap_or(&reach)
                    .to_owned(),
            ),
        }
    }

    pub fn reaches_of(&self, group: &[Sort]) -> String {
        mutual("Fixpoint", group.iter().filter_map(|&it| self.reach(it)))
    }

    fn reach(&self, sort: Sort) -> Option<String> {
        let variable = |own: Kind| Some(format!("reach_of_variable kind {} a1", own.name()));
        let cases = self.cases(sort, "0", |head| match self.role(head) {
            Role::Bound => variable(Kind::Bound),
            Role::Free(namespace) => variable(Kind::Free(namespace)),
            _ => self.combined(head, |field, reach| {
                format!("({reach} kind {})", field.variable())
            }),
        });
        let (reach, sort) = (&self.measures.get(&sort)?.reach, self.sort(sort));
        Some(format!(
            "{reach} (kind : variable_kind) (t : {sort}) {{struct t}} : Z :={cases}"
        ))
    }

    /// The function that takes the newest entries off a context.
    pub fn drop(&self, sort: Sort, functions: &ContextFunctions) -> String {
        let drop = &functions.drop;
        let arm = format!("if n <=? 0 then t else {drop} (Z.pred n) a1");
        let cases = self.cases(sort, "t", |head| {
            (head == functions.extend).then(|| arm.clone())
        });
        let sort = self.sort(sort);
        format!("\nFixpoint {drop} (n : Z) (t : {sort}) {{struct t}} : {sort} :={cases}.\n")
    }

    fn context(&self, sort: Sort, functions: &ContextFunctions) -> String {
        let ContextFunctions {
            extend,
            length,
            drop,
            cut,
            lookup,
            prefix,
        } = functions;
        let length_cases = self.cases(sort, "0", |head| {
            (head == *extend).then(|| format!("Z.succ ({length} a1)"))
        });
        let dropping = self.drop(sort, functions);
        let (sort, entry) = (
            self.sort(sort),
            self.sort(self.rules.signature.constructors[*extend].fields[1].sort),
        );
        let extend = self.constructor(*extend);
        format!(
            "
Fixpoint {length} (t : {sort}) : Z :={length_cases}.
{dropping}
(* The entries up to and with the one at level k. *)
Definition {cut} (G : {sort}) (k : Z) : option {sort} :=
  let n := {length} G - k - 1 in
  if Datatypes.andb (0 <=? k) (0 <=? n) then Some ({drop} n G) else None.

Definition {lookup} (G : {sort}) (k : Z) : option {entry} :=
  match {cut} G k with Some ({extend} _ t) => Some t | _ => None end.

Definition {prefix} (G H : {sort}) : Prop := {drop} ({length} H - {length} G) H = G.
"
        )
    }
}
