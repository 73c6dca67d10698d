//! Lists the items of a Sig program in iso-sigma, as `--elaborated` shows them.

use kernel::trusted::Term;

use super::Items;
use crate::iso::core::Variant;
use crate::iso::print::respelled;
use crate::iso::syntax::{Binder, Item};
use crate::shared::{Result, Span};

impl<'s> Items<'s> {
    /// Checks and records an item, and lists its translation.
    pub fn translate(&mut self, item: &Item, start: Span) -> Result<()> {
        if let Item::Assume(binder) = item {
            return self.translate_assumption(item, binder, start);
        }
        let typed = self.elaborate(item)?;
        if let Some(typed) = typed {
            let term = self.in_sigma(typed.term)?;
            self.elaborator.deriver.session.list(&match item {
                Item::Define(binder, _) => format!("def {} = {term};", respelled(binder.name.text)),
                Item::Assert(..) => format!("assert {term} : {};", self.in_sigma(typed.of_type)?),
                _ => format!("{term};"),
            });
        }
        self.record(item, start, typed)
    }

    /// An assumed object becomes two assumptions and their pair.
    fn translate_assumption(&mut self, item: &Item, binder: &Binder, start: Span) -> Result<()> {
        let session = self.elaborator.deriver.session;
        let before = self.elaborator.file_context;
        // The type is written before the name can shadow anything in it.
        let of_type = self.elaborator.bind(before, binder, None)?.domain.term;
        let stated = self.in_sigma(of_type)?;
        let name = respelled(binder.name.text);
        self.record(item, start, None)?;
        let elaborator = &self.elaborator;
        if !elaborator.is_trait(of_type) {
            session.list(&format!("assume {name} : {stated};"));
            return Ok(());
        }
        let terms = elaborator.deriver.theory.proof.terms();
        let first = elaborator.deriver.length(before);
        let mut components = Vec::new();
        for level in [first, first + 1] {
            let context = terms.prefix(elaborator.file_context.term, level + 1);
            let entry = context.map_or(of_type, |it| terms.children(it)[1]);
            let component = elaborator.names.variables[level as usize].text;
            session.list(&format!("assume {component} : {};", self.in_sigma(entry)?));
            components.push(component);
        }
        let components = components.join(", ");
        session.list(&format!("def {name} = pack ({components}) as {stated};"));
        Ok(())
    }

    fn in_sigma(&self, term: Term) -> Result<String> {
        let (text, _) = self
            .elaborator
            .printer()
            .for_parsing(Variant::Sigma, term)?;
        Ok(text)
    }
}
