//! The functions and predicates on terms: what each is called, and its definition.

use std::collections::BTreeMap;

use hashbrown::HashSet;
use kernel::trusted::{Constructor, Namespace, Role, Sort};

use crate::coq::names::Names;
use crate::coq::syntax::Field;
use crate::coq::vocabulary::{Kind, Vocabulary};
use crate::coq::{applied, mutual};
use crate::walks::sorts_holding;

/// One function for each sort that it enters.
pub type BySort = BTreeMap<Sort, String>;

/// A constructor of free variables.
pub struct FreeVariable {
    pub head: Constructor,
    pub sort: Sort,
    pub namespace: Namespace,
    pub subst: BySort,
    /// Empty if the sort has no bound variable.
    pub close: BySort,
}

pub struct Functions<'r> {
    pub vocabulary: &'r Vocabulary<'r>,
    pub closed: BySort,
    pub within: BySort,
    pub size: BySort,
    /// By the sort of the value.
    pub opens: BTreeMap<Sort, BySort>,
    pub variables: Vec<FreeVariable>,
}

impl<'r> Functions<'r> {
    pub fn new(vocabulary: &'r Vocabulary<'r>, names: &mut Names) -> Self {
        let signature = &*vocabulary.rules.signature;
        let mut name_each = |function: &str, sorts: &HashSet<Sort>| -> BySort {
            let sorts = signature.sorts.ids().filter(|sort| sorts.contains(sort));
            let wanted = |sort| format!("{function}_{}", signature.sorts.name(sort));
            sorts.map(|it| (it, names.take(&wanted(it)))).collect()
        };
        let measured = vocabulary.measures.keys().copied().collect();
        let within = name_each("within", &measured);
        let size = name_each("size", &measured);

        let heads = &signature.constructors;
        let free = heads.ids().filter_map(|head| match heads[head].role {
            Role::Free(namespace) => Some((head, namespace)),
            _ => None,
        });
        let free: Vec<_> = free.collect();
        let mut variables = Vec::new();
        for &(head, namespace) in &free {
            let sort = heads[head].sort;
            let holders = holding(vocabulary, |it| it == head);
            let which = match free.len() {
                1 => String::new(),
                _ => format!("_{}_in", heads.name(head)),
            };
            let subst = name_each(&format!("subst{which}"), &holders);
            let close = match signature.sorts[sort].bound_variable {
                Some(_) => name_each(&format!("close{which}"), &holders),
                None => BySort::new(),
            };
            variables.push(FreeVariable {
                head,
                sort,
                namespace,
                subst,
                close,
            });
        }

        let mut opens = BTreeMap::<Sort, BySort>::new();
        for (&(value, body), open) in &vocabulary.opens {
            opens.entry(value).or_default().insert(body, open.clone());
        }
        let measures = vocabulary.measures.iter();
        Self {
            vocabulary,
            closed: measures
                .map(|(&sort, it)| (sort, it.closed.clone()))
                .collect(),
            within,
            size,
            opens,
            variables,
        }
    }

    /// The functions that rules mention.
    pub fn for_rules(&self) -> String {
        let vocabulary = self.vocabulary;
        let mut out = String::new();
        for group in &vocabulary.groups {
            out += &vocabulary.opens_of(group);
        }
        out += "\n(* Each bound variable points at a binder of the term, or at one of k around it. *)\n";
        out += &self.define(&self.closed, "(k : Z)", Some("Prop"), |head| {
            self.closed_case(head)
        });
        out += "\n(* Each free variable of the namespace has a level below n. A context binds those of its entries. *)\n";
        let parameters = "(ns : namespace) (n : Z)";
        out += &self.define(&self.within, parameters, Some("Prop"), |head| {
            self.within_case(head)
        });
        out.push('\n');
        for (&(context, sort), scoped) in &vocabulary.scoped {
            let namespace = vocabulary.kind_in(context).name();
            let length = &vocabulary.contexts[&context].length;
            let within = &self.within[&sort];
            out += &format!("Notation {scoped} G t := ({within} {namespace} ({length} G) t).\n");
        }
        out
    }

    /// The functions that only proofs use. None enters a context.
    pub fn for_proofs(&self) -> String {
        let vocabulary = self.vocabulary;
        let mut out = String::new();
        for variable in &self.variables {
            let parameters = format!("(f : Z -> {})", vocabulary.sort(variable.sort));
            out += &self.define(&variable.subst, &parameters, None, |head| {
                if head == variable.head {
                    return "f a1".into();
                }
                self.rebuilt(head, &variable.subst, |_| "f".into())
            });
            let Some(bound) = vocabulary.rules.signature.sorts[variable.sort].bound_variable else {
                continue;
            };
            out += &self.define(&variable.close, "(k x : Z)", None, |head| {
                if head == variable.head {
                    return format!("if a1 =? x then {} k else t", vocabulary.constructor(bound));
                }
                self.rebuilt(head, &variable.close, |field| field.index() + " x")
            });
        }
        out + &self.define(&self.size, "", Some("Datatypes.nat"), |head| {
            let sizes = self.on_fields(head, &self.size, |_| String::new());
            if sizes.is_empty() || vocabulary.role(head) == Role::Extend {
                return "1%nat".into();
            }
            format!("Datatypes.S ({})%nat", sizes.join(" + "))
        })
    }

    fn closed_case(&self, head: Constructor) -> String {
        match self.vocabulary.role(head) {
            Role::Bound => "0 <= a1 < k".into(),
            Role::Extend => all(&self.on_fields(head, &self.closed, |_| "0".into())),
            _ => all(&self.on_fields(head, &self.closed, Field::index)),
        }
    }

    fn within_case(&self, head: Constructor) -> String {
        match self.vocabulary.role(head) {
            Role::Free(namespace) => format!(
                "match ns with {} => 0 <= a1 < n | _ => True end",
                Kind::Free(namespace).name()
            ),
            Role::Extend => all(&[]),
            _ => all(&self.on_fields(head, &self.within, |_| "ns n".into())),
        }
    }

    /// A recursive function on each sort of `function`. Without a `result` it gives a term of that sort.
    fn define(
        &self,
        function: &BySort,
        parameters: &str,
        result: Option<&str>,
        case: impl Fn(Constructor) -> String,
    ) -> String {
        let definition = |sort: &Sort| {
            let name = function.get(sort)?;
            let cases = self.vocabulary.cases(*sort, "", |head| Some(case(head)));
            let sort = self.vocabulary.sort(*sort);
            let heading = call(name, parameters, &format!("(t : {sort})"));
            let result = result.unwrap_or(sort);
            Some(format!("{heading} {{struct t}} : {result} :={cases}"))
        };
        let groups = self.vocabulary.groups.iter();
        groups
            .map(|group| mutual("Fixpoint", group.iter().filter_map(definition)))
            .collect()
    }

    /// `function` applied to each field that it enters.
    fn on_fields(
        &self,
        head: Constructor,
        function: &BySort,
        arguments: impl Fn(Field<'r>) -> String,
    ) -> Vec<String> {
        let on_field = |field: Field<'r>| {
            let name = function.get(&field.shape.sort)?;
            Some(call(name, &arguments(field), &field.variable()))
        };
        self.vocabulary.fields(head).filter_map(on_field).collect()
    }

    /// A `head` term with `function` applied to each field that it enters.
    fn rebuilt(
        &self,
        head: Constructor,
        function: &BySort,
        arguments: impl Fn(Field) -> String,
    ) -> String {
        if self.vocabulary.role(head) != Role::Plain {
            return "t".into();
        }
        let fields = self.vocabulary.fields(head);
        let fields =
            fields.map(|it| through(function, it.shape.sort, &arguments(it), &it.variable()));
        applied(self.vocabulary.constructor(head), fields)
    }
}

/// The sorts whose terms may hold a `wanted` constructor outside any context.
pub fn holding(vocabulary: &Vocabulary, wanted: impl Fn(Constructor) -> bool) -> HashSet<Sort> {
    sorts_holding(&vocabulary.rules.signature, wanted, |role| {
        role != Role::Extend
    })
}

/// What a function from terms to terms makes of `term`, as an atom. It leaves alone a sort that it does not enter.
pub fn through(function: &BySort, sort: Sort, arguments: &str, term: &str) -> String {
    match function.get(&sort) {
        Some(name) => format!("({})", call(name, arguments, term)),
        None => term.to_owned(),
    }
}

fn call(function: &str, arguments: &str, last: &str) -> String {
    applied(
        function,
        [arguments, last].iter().filter(|it| !it.is_empty()),
    )
}

fn all(propositions: &[String]) -> String {
    if propositions.is_empty() {
        "True".into()
    } else {
        propositions.join(" /\\ ")
    }
}
