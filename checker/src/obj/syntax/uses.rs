//! How a method uses its self variable.

use super::ast::{Expr, Kind, Method};
use crate::shared::Name;

#[derive(Default)]
pub struct SelfUses<'s> {
    /// The labels that it invokes or updates.
    pub labels: Vec<Name<'s>>,
    /// Whether it passes on the object itself, or an updated copy.
    pub whole: bool,
}

impl<'s> Method<'s> {
    pub fn self_uses(&self) -> SelfUses<'s> {
        let this = self.this.name.text;
        let is_self = |expr: Expr| matches!(expr.kind, Kind::Name(name) if name == this);
        let mut uses = SelfUses::default();
        let mut pending = vec![self.body];
        while let Some(expr) = pending.pop() {
            match expr.kind {
                Kind::Invoke(object, label) if is_self(object) => uses.labels.push(label),
                Kind::Update(object, method) if is_self(object) => {
                    uses.labels.push(method.label);
                }
                _ => {}
            }
            uses.whole |= is_self(expr);
            if !matches!(expr.kind, Kind::Invoke(object, _) if is_self(object)) {
                push_parts(expr, this, &mut pending);
            }
        }
        uses
    }
}

/// Adds the parts of `expr` in which `name` is not bound anew.
fn push_parts<'s>(expr: Expr<'s>, name: &str, parts: &mut Vec<Expr<'s>>) {
    let body_of = |method: &Method<'s>| (method.this.name.text != name).then_some(method.body);
    match expr.kind {
        Kind::Name(_) | Kind::Integer(_) | Kind::Boolean(_) | Kind::BooleanWord(_) => {}
        Kind::Object(methods) => parts.extend(methods.iter().filter_map(body_of)),
        Kind::Update(object, method) => parts.extend([object].into_iter().chain(body_of(method))),
        Kind::Lambda(binder, body) => parts.extend((binder.name.text != name).then_some(body)),
        Kind::Let(binder, value, body) => {
            parts.push(value);
            parts.extend((binder.name.text != name).then_some(body));
        }
        Kind::Open(opening) => {
            parts.push(opening.package);
            parts.extend((opening.content.name.text != name).then_some(opening.body));
        }
        Kind::Invoke(inner, _)
        | Kind::Unfold(_, inner)
        | Kind::Fold(_, inner)
        | Kind::TypeLambda(_, inner)
        | Kind::TypeApply(inner, _)
        | Kind::Pack(_, inner)
        | Kind::Ascribe(inner, _) => parts.push(inner),
        Kind::Apply(left, right) | Kind::Binary(_, left, right) => parts.extend([left, right]),
        Kind::If(condition, yes, no) => parts.extend([condition, yes, no]),
    }
}
