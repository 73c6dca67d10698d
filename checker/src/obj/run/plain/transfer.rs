//! Copies a term from the proof to the heap, and a value back. Both may be shared, and of any depth.

use hashbrown::HashMap;
use kernel::trusted::Term;

use super::heap::{Form, Heap, Hint, INDEX_LIMIT, Ref};
use crate::obj::core::{Theory, Tm};
use crate::shared::{Diagnostic, Integers, Result, Scalar};

/// The terms that have been copied to the heap since its last collection.
#[derive(Default)]
pub struct Imports(HashMap<Term, Ref>);

impl Imports {
    pub fn import(
        &mut self,
        theory: &Theory,
        integers: &Integers,
        heap: &mut Heap,
        root: Term,
    ) -> Result<Ref> {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            if self.0.contains_key(&term) {
                pending.pop();
                continue;
            }
            let waiting = pending.len();
            pending.extend(parts(theory.view(term)).filter(|part| !self.0.contains_key(part)));
            if pending.len() == waiting {
                let form = self.form(theory, integers, heap, term)?;
                self.0.insert(term, heap.make(form));
            }
        }
        Ok(self.0[&root])
    }

    /// The form of a term whose parts have been copied.
    fn form(
        &self,
        theory: &Theory,
        integers: &Integers,
        heap: &mut Heap,
        term: Term,
    ) -> Result<Form> {
        let terms = theory.proof.terms();
        let (copy, hint) = (|part| self.0[&part], Hint(terms.hint(term)));
        let not_erased = || Diagnostic::internal("a term to be run is not an erased one");
        Ok(match theory.view(term) {
            Tm::Bound(_) if terms.loose(term) > INDEX_LIMIT => {
                return Err(Diagnostic::gave_up(format!(
                    "more than {INDEX_LIMIT} binders are nested"
                )));
            }
            Tm::Bound(_) => Form::Bound(terms.loose(term) - 1),
            Tm::Var(_) => Form::Assumed(term),
            Tm::Number(value) => {
                Form::Number(terms.as_int(value).ok_or_else(not_erased)?.to_le_bytes())
            }
            Tm::True => Form::Boolean(true),
            Tm::False => Form::Boolean(false),
            Tm::Object(methods) => Form::Object(copy(methods)),
            Tm::NoMethods => Form::NoMethods,
            Tm::Methods(left, root, right) => Form::Methods(copy(left), copy(root), copy(right)),
            Tm::BareMethod(label, body) => Form::Method(label, copy(body), hint),
            Tm::Invoke(object, label) => Form::Invoke(copy(object), label),
            Tm::BareUpdate(object, label, body) => Form::Update(
                copy(object),
                heap.make(Form::Method(label, copy(body), hint)),
            ),
            Tm::BareLam(body) => Form::Lam(copy(body), hint),
            Tm::App(function, argument) => Form::App(copy(function), copy(argument)),
            Tm::BareTAbs(body) => Form::TAbs(copy(body)),
            Tm::BareTApp(function) => Form::TApp(copy(function)),
            Tm::BarePack(content) => Form::Pack(copy(content)),
            Tm::BareUnpack(package, body) => Form::Unpack(copy(package), copy(body), hint),
            Tm::Binary(operator, left, right) => {
                let operator = integers
                    .as_operator(terms, operator)
                    .ok_or_else(not_erased)?;
                Form::Binary(operator, copy(left), copy(right))
            }
            Tm::If(condition, yes, no) => Form::If(copy(condition), copy(yes), copy(no)),
            _ => return Err(not_erased()),
        })
    }
}

/// The terms and methods in an erased term.
fn parts(form: Tm) -> impl Iterator<Item = Term> {
    use Tm::*;
    let parts = match form {
        Object(a) | BareMethod(_, a) | Invoke(a, _) | BareLam(a) => [Some(a), None, None],
        BareTAbs(a) | BareTApp(a) | BarePack(a) => [Some(a), None, None],
        BareUpdate(a, _, b) | App(a, b) | BareUnpack(a, b) | Binary(_, a, b) => {
            [Some(a), Some(b), None]
        }
        Methods(a, b, c) | If(a, b, c) => [Some(a), Some(b), Some(c)],
        _ => [None; 3],
    };
    parts.into_iter().flatten()
}

/// The terms that have been copied from the heap since its last collection.
#[derive(Default)]
pub struct Exports(HashMap<Ref, Term>);

impl Exports {
    pub fn export(
        &mut self,
        theory: &mut Theory,
        integers: &Integers,
        heap: &Heap,
        root: Ref,
    ) -> Result<Term> {
        let mut pending = vec![root];
        while let Some(&term) = pending.last() {
            if self.0.contains_key(&term) {
                pending.pop();
                continue;
            }
            let waiting = pending.len();
            let form = heap.form(term);
            form.each_part(|part, _| pending.extend((!self.0.contains_key(&part)).then_some(part)));
            if pending.len() == waiting {
                let copy = self.term(theory, integers, form)?;
                self.0.insert(term, copy);
            }
        }
        Ok(self.0[&root])
    }

    /// The term of a form whose parts have been copied.
    fn term(&self, theory: &mut Theory, integers: &Integers, form: Form) -> Result<Term> {
        let copy = |part| self.0[&part];
        let (form, hint) = match form {
            Form::Assumed(variable) => return Ok(variable),
            Form::Number(value) => {
                return integers.scalar(&mut theory.proof, Scalar::Int(i64::from_le_bytes(value)));
            }
            Form::Boolean(value) => return integers.scalar(&mut theory.proof, Scalar::Bool(value)),
            Form::Bound(index) => (Tm::Bound(theory.proof.int(index.into())?), None),
            Form::Object(methods) => (Tm::Object(copy(methods)), None),
            Form::NoMethods => (Tm::NoMethods, None),
            Form::Methods(left, root, right) => {
                (Tm::Methods(copy(left), copy(root), copy(right)), None)
            }
            Form::Method(label, body, hint) => (Tm::BareMethod(label, copy(body)), hint.0),
            Form::Invoke(object, label) => (Tm::Invoke(copy(object), label), None),
            Form::Update(object, method) => {
                let Tm::BareMethod(label, body) = theory.view(copy(method)) else {
                    return Err(Diagnostic::internal("an update has no method"));
                };
                let hint = theory.proof.terms().hint(copy(method));
                (Tm::BareUpdate(copy(object), label, body), hint)
            }
            Form::Lam(body, hint) => (Tm::BareLam(copy(body)), hint.0),
            Form::App(function, argument) => (Tm::App(copy(function), copy(argument)), None),
            Form::TAbs(body) => (Tm::BareTAbs(copy(body)), None),
            Form::TApp(function) => (Tm::BareTApp(copy(function)), None),
            Form::Pack(content) => (Tm::BarePack(copy(content)), None),
            Form::Unpack(package, body, hint) => {
                (Tm::BareUnpack(copy(package), copy(body)), hint.0)
            }
            Form::Binary(operator, left, right) => {
                let operator = integers.operator(&mut theory.proof, operator)?;
                (Tm::Binary(operator, copy(left), copy(right)), None)
            }
            Form::If(condition, yes, no) => (Tm::If(copy(condition), copy(yes), copy(no)), None),
        };
        theory.make_named(form, hint)
    }
}
