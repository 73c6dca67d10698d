//! A certificate that the kernel accepted, ready to be presented.

use kernel::print::tame;
use kernel::trusted::{Constructor, Role, Signature, Sort};
use kernel::{Certificate, Extent, Verdict};

use crate::Steps;

const ASSUMPTION_WIDTH: usize = 240;

pub struct Verified {
    pub certificate: Certificate,
    pub steps: Steps,
    /// The file that the user supplied in place of the built-in rules.
    pub rules_file: Option<String>,
}

impl Verified {
    /// What the claims are about and what they rest on, a line each.
    pub(crate) fn provenance(&self) -> Vec<String> {
        let Certificate { header, calculus, .. } = &self.certificate;
        let verdict =
            Verdict::new(&self.certificate, Extent { claims: 0, definitions: 0, width: ASSUMPTION_WIDTH });
        let supplied =
            self.rules_file.iter().map(|file| format!("by rules that are NOT BUILT IN, from {}", tame(file)));
        let about = format!("{} in {}: {}", header.source_name, calculus.name(), calculus.title);
        let mut lines = vec![tame(&about).into_owned(), format!("claim digest {}", verdict.digest)];
        lines.extend(supplied.chain(verdict.assumptions.iter().map(|it| format!("assuming {it}"))));
        lines
    }
}

/// The sorts whose terms may hold a constructor that is `wanted`, below constructors that are `open`.
pub(crate) fn sorts_holding(
    signature: &Signature,
    wanted: impl Fn(Constructor) -> bool,
    open: impl Fn(Role) -> bool,
) -> hashbrown::HashSet<Sort> {
    let (constructors, mut sorts) = (&signature.constructors, hashbrown::HashSet::new());
    loop {
        let known = sorts.len();
        for head in constructors.ids() {
            let declared = &constructors[head];
            if wanted(head)
                || open(declared.role) && declared.fields.iter().any(|it| sorts.contains(&it.sort))
            {
                sorts.insert(declared.sort);
            }
        }
        if sorts.len() == known {
            return sorts;
        }
    }
}

/// The sorts whose terms may hold a variable, bound or free.
pub(crate) fn sorts_with_variables(signature: &Signature) -> hashbrown::HashSet<Sort> {
    let is_variable = |head| matches!(signature.constructors[head].role, Role::Bound | Role::Free(_));
    sorts_holding(signature, is_variable, |_| true)
}
