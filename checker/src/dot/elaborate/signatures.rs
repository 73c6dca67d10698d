//! The types of an object's members: written, taken from the expected type, or inferred.

use hashbrown::{HashMap, HashSet};
use kernel::trusted::Term;

use super::objects::in_source_order;
use super::{Checker, Variable};
use crate::dot::core::{APPLY, Context, Tm};
use crate::dot::syntax::{Member, MemberKind, Method, SelfUse, position_of};
use crate::shared::{Diagnostic, Result};

/// A method with a self variable is checked once more for each such method around it whose result type is
/// inferred, so the work grows with the square of this.
const DEEPEST_INFERENCE: u32 = 200;

/// For each label, the signature that the expected type asks for. `None` if it asks for several.
type Expected = HashMap<Term, Option<Term>>;

/// A method's result type is the body of its parameter's binder.
#[derive(Clone, Copy)]
pub(super) enum Signature {
    Alias(Term),
    Stated {
        domain: Term,
        result: Term,
    },
    Omitted {
        domain: Term,
        expected: Option<Term>,
    },
}

/// An object with a self variable, whose type is needed before its methods can be checked.
struct Draft<'t> {
    /// Without the self variable.
    context: Context,
    members: &'t [Member<'t>],
    signatures: Vec<Signature>,
    is_being_inferred: Vec<bool>,
    /// The intersection of its type members.
    types: Term,
}

/// The members of its own object that a method may use. `None` stands for all of them.
fn labels_used<'t>(
    method: &Method<'t>,
    has_implicit_self: bool,
) -> impl Iterator<Item = Option<&'t str>> + use<'t> {
    let implicit = if has_implicit_self {
        method.members_named
    } else {
        &[]
    };
    method
        .uses_of_self
        .iter()
        .chain(implicit)
        .map(|usage| match *usage {
            SelfUse::Whole => None,
            SelfUse::Application => Some(APPLY),
            SelfUse::Selection(label) => Some(label),
        })
}

impl<'t> Checker<'t, '_> {
    /// The methods that a type asks for. Those that mention a self variable count only if `path` can stand for it.
    pub(super) fn expected_methods(
        &mut self,
        context: Context,
        expected: Option<Term>,
        path: Option<Term>,
    ) -> Result<Expected> {
        let (mut pending, mut seen, mut methods) =
            (Vec::from_iter(expected), HashSet::new(), Expected::new());
        self.solver().renew_budget();
        while let Some(part) = pending.pop() {
            match self.core.theory.view(part) {
                _ if !seen.insert(part) => {}
                Tm::And(left, right) => pending.extend([left, right]),
                Tm::Rec(body) => pending
                    .push(path.map_or(Ok(body), |path| self.core.theory.proof.open(body, path))?),
                Tm::Sel(on, label) if Some(on) != path => {
                    pending.extend(
                        self.solver()
                            .bounds(context, on, label)?
                            .lower
                            .map(|sel2| self.core.left(sel2)),
                    );
                }
                Tm::Fun(label, ..) => {
                    let usable = (self.core.terms().loose(part) == 0).then_some(part);
                    methods
                        .entry(label)
                        .and_modify(|known| *known = None)
                        .or_insert(usable);
                }
                _ => {}
            }
        }
        Ok(methods)
    }

    /// The result type of the expected method, unless it relies on another parameter type than `domain`.
    pub(super) fn expected_result(&self, expected: Option<Term>, domain: Term) -> Option<Term> {
        let Tm::Fun(_, parameter, result) = self.core.theory.view(expected?) else {
            return None;
        };
        (parameter == domain || self.core.terms().loose(result) == 0).then_some(result)
    }

    pub(super) fn written_signature(
        &mut self,
        context: Context,
        member: &Member<'t>,
        expected: &Expected,
    ) -> Result<Signature> {
        let Method {
            parameter, result, ..
        } = match member.kind {
            MemberKind::Method(method) => method,
            MemberKind::Alias(written) => {
                return self.of_type(context, written).map(Signature::Alias);
            }
            MemberKind::Bounded(_) => {
                return Err(Diagnostic::internal("an object has a member with bounds"));
            }
        };
        let expected = expected
            .get(&self.core.theory.proof.text(member.label.text)?)
            .copied()
            .flatten();
        let domain = self.parameter(context, &parameter, expected)?;
        Ok(match result {
            Some(written) => Signature::Stated {
                domain,
                result: self.result_type(context, &parameter, written)?,
            },
            None => Signature::Omitted {
                domain,
                expected: self.expected_result(expected, domain),
            },
        })
    }

    /// The member's type. A method that is not yet inferred has the expected one, if any.
    pub(super) fn member_type(
        &mut self,
        member: &Member<'t>,
        signature: Signature,
    ) -> Result<Option<Term>> {
        let label = self.core.theory.proof.text(member.label.text)?;
        match signature {
            Signature::Alias(alias) => self
                .core
                .theory
                .make(Tm::Typ(label, alias, alias))
                .map(Some),
            Signature::Stated { domain, result }
            | Signature::Omitted {
                domain,
                expected: Some(result),
            } => {
                let hint = self.hint(Variable::of(member.method()?.parameter).name)?;
                self.core
                    .theory
                    .make_named(Tm::Fun(label, domain, result), hint)
                    .map(Some)
            }
            Signature::Omitted { expected: None, .. } => Ok(None),
        }
    }

    /// A signature with a result type for each member, with the self variable in scope.
    pub(super) fn signatures(
        &mut self,
        context: Context,
        members: &'t [Member<'t>],
        expected: &Expected,
    ) -> Result<Vec<Signature>> {
        let (order, top) = (in_source_order(members), self.core.top);
        let (signatures, is_being_inferred) = (
            vec![Signature::Alias(top); members.len()],
            vec![false; members.len()],
        );
        let mut draft = Draft {
            context,
            members,
            signatures,
            is_being_inferred,
            types: top,
        };
        let methods = members.iter().filter_map(|member| member.as_method());
        let used: HashSet<Option<&str>> = methods
            .flat_map(|method| labels_used(method, self.has_implicit_self))
            .collect();
        for &position in &order {
            let member = &members[position];
            let is_used = used.contains(&None) || used.contains(&Some(member.label.text));
            draft.signatures[position] = match self.written_signature(context, member, expected)? {
                // The object itself may need a better type than the one that is expected of it.
                Signature::Omitted {
                    domain,
                    expected: Some(result),
                } if !is_used => Signature::Stated { domain, result },
                alias @ Signature::Alias(_) => {
                    let declared = self.member_type(member, alias)?;
                    draft.types = self.intersect(declared.as_slice(), draft.types)?;
                    alias
                }
                signature => signature,
            };
        }
        order
            .into_iter()
            .try_for_each(|position| self.infer_result(&mut draft, position))?;
        Ok(draft.signatures)
    }

    /// Fills in an omitted result type, unless that is under way and the method is so recursive.
    fn infer_result(&mut self, draft: &mut Draft<'t>, position: usize) -> Result<()> {
        let Signature::Omitted { domain, expected } = draft.signatures[position] else {
            return Ok(());
        };
        if std::mem::replace(&mut draft.is_being_inferred[position], true) {
            return Ok(());
        }
        let member = &draft.members[position];
        let place = (member.label.span, self.core.length(draft.context));
        let result = match self.inferred.get(&place) {
            Some(&known) => known,
            None => {
                let self_type = self
                    .core
                    .session
                    .nested(|| self.provisional_type(draft, member.method()?))?;
                let inner = self.core.extend(draft.context, self_type, None)?;
                self.type_of_body(inner, member, domain, expected)?
            }
        };
        self.inferred.insert(place, result);
        draft.signatures[position] = Signature::Stated { domain, result };
        Ok(())
    }

    /// As much of the object's type as a method needs: the type members, and the methods that it uses.
    fn provisional_type(&mut self, draft: &mut Draft<'t>, method: &Method<'t>) -> Result<Term> {
        let members = draft.members;
        let mut used: Vec<usize> = labels_used(method, self.has_implicit_self)
            .filter_map(|label| position_of(members, label?))
            .collect();
        used.iter()
            .try_for_each(|&position| self.infer_result(draft, position))?;
        if labels_used(method, self.has_implicit_self).any(|label| label.is_none()) {
            used = Vec::from_iter(0..members.len());
        }
        used.sort_unstable();
        used.dedup();
        let mut methods = Vec::new();
        for position in used
            .into_iter()
            .filter(|&position| members[position].as_method().is_some())
        {
            methods.extend(self.member_type(&members[position], draft.signatures[position])?);
        }
        self.intersect(&methods, draft.types)
    }

    fn type_of_body(
        &mut self,
        context: Context,
        member: &Member<'t>,
        domain: Term,
        expected: Option<Term>,
    ) -> Result<Term> {
        if self.inferring == DEEPEST_INFERENCE {
            let message = format!(
                "this is inside {DEEPEST_INFERENCE} methods whose result types are being inferred"
            );
            return Err(Diagnostic::gave_up(message)
                .or_at(member.label.span)
                .help("state their result types"));
        }
        let method = member.method()?;
        let (parameter, hint) = (
            method.parameter,
            self.hint(Variable::of(method.parameter).name)?,
        );
        let inner = self.core.extend(context, domain, hint)?;
        self.inferring += 1;
        let result = self.with_variable(Variable::of(parameter), |checker, path| {
            let expected = expected
                .map(|result| checker.core.theory.proof.open(result, path))
                .transpose()?;
            let typed = checker.infer(inner, method.body()?, expected)?;
            let of_type = checker.core.right(typed.theorem);
            Ok(checker.core.theory.proof.close(of_type, path)?)
        });
        self.inferring -= 1;
        result
    }
}
