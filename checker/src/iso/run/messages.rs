//! What a run says on its way: its trace, and why it is stuck.

use kernel::trusted::Term;

use super::machine::Machine;
use crate::iso::core::Tm;
use crate::iso::print::Printer;
use crate::shared::{Ending, Result};

impl Machine<'_, '_> {
    #[inline]
    pub fn trace(&self, redex: Term, reduct: Term) -> Result<()> {
        if !self.is_traced {
            return Ok(());
        }
        self.deriver
            .session
            .trace(&format!("{}  ~>  {}", self.show(redex), self.show(reduct)))
    }

    /// `operand` is the value that the term cannot use.
    #[cold]
    pub fn stuck(&self, term: Term, operand: Term) -> Ending {
        Ending::Stuck(match self.deriver.theory.view(operand) {
            Tm::Var(_) => format!(
                "`{}` is only assumed, so it has no value",
                self.show(operand)
            ),
            _ => format!("`{}` does not reduce", self.show(term)),
        })
    }

    pub fn show(&self, term: Term) -> String {
        let printer = Printer {
            session: self.deriver.session,
            theory: &self.deriver.theory,
            integers: &self.deriver.integers,
            variant: self.deriver.variant,
            names: self.names,
        };
        let [text] = printer.show([term]);
        text
    }
}
