//! The extension that every calculus includes: `common/integers.rules`.

use certs::Proof;
use kernel::trusted::{Term, Terms, Theorem};

use super::{Forms, Result, RuleNames, forms, rules};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    Equals,
    Below,
}

impl Operator {
    /// As in the rule file's notations.
    pub fn precedence(self) -> u8 {
        match self {
            Self::Equals | Self::Below => 3,
            Self::Plus | Self::Minus => 4,
            Self::Times => 5,
        }
    }

    pub fn sign(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Times => "×",
            Self::Equals => "==",
            Self::Below => "<",
        }
    }

    /// `None` on overflow.
    pub fn apply(self, left: i64, right: i64) -> Option<Scalar> {
        match self {
            Self::Plus => left.checked_add(right).map(Scalar::Int),
            Self::Minus => left.checked_sub(right).map(Scalar::Int),
            Self::Times => left.checked_mul(right).map(Scalar::Int),
            Self::Equals => Some(Scalar::Bool(left == right)),
            Self::Below => Some(Scalar::Bool(left < right)),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Int(i64),
    Bool(bool),
}

forms! {
    enum Form {
        Plus = "plus", Minus = "minus", Times = "times", Equals = "equals", Below = "below",
        Number(value) = "number", True = "true", False = "false",
    }
}

rules! {
    enum Rule {
        YPlus = "Y-Plus", YMinus = "Y-Minus", YTimes = "Y-Times", YEquals = "Y-Equals", YBelow = "Y-Below",
        CPlus = "C-Plus", CMinus = "C-Minus", CTimes = "C-Times",
        CEqual = "C-Equal", CUnequal = "C-Unequal", CBelow = "C-Below", CNotBelow = "C-NotBelow",
    }
}

const OPERATORS: [(Operator, Form, Rule); 5] = [
    (Operator::Plus, Form::Plus, Rule::YPlus),
    (Operator::Minus, Form::Minus, Rule::YMinus),
    (Operator::Times, Form::Times, Rule::YTimes),
    (Operator::Equals, Form::Equals, Rule::YEquals),
    (Operator::Below, Form::Below, Rule::YBelow),
];

pub struct Integers {
    forms: Forms<Form>,
    rules: RuleNames<Rule>,
}

impl Integers {
    pub fn new(proof: &Proof) -> Self {
        Self {
            forms: Forms::new(proof.calculus()),
            rules: RuleNames::new(proof.calculus()),
        }
    }

    pub fn operator(&self, proof: &mut Proof, operator: Operator) -> Result<Term> {
        self.forms.make(proof, OPERATORS[operator as usize].1, None)
    }

    pub fn as_operator(&self, terms: &Terms, term: Term) -> Option<Operator> {
        let form = self.forms.view(terms, term);
        OPERATORS
            .iter()
            .find(|known| known.1 == form)
            .map(|known| known.0)
    }

    pub fn scalar(&self, proof: &mut Proof, scalar: Scalar) -> Result<Term> {
        let form = match scalar {
            Scalar::Int(value) => Form::Number(proof.int(value)?),
            Scalar::Bool(true) => Form::True,
            Scalar::Bool(false) => Form::False,
        };
        self.forms.make(proof, form, None)
    }

    /// The value of a `number` term.
    pub fn as_number(&self, terms: &Terms, term: Term) -> Option<i64> {
        if let Form::Number(value) = self.forms.view(terms, term) {
            terms.as_int(value)
        } else {
            None
        }
    }

    /// Derives `(yields operator T)`.
    pub fn yields(&self, proof: &mut Proof, operator: Operator) -> Result<Theorem> {
        self.rules
            .apply(proof, OPERATORS[operator as usize].2, &[], &[], None)
    }

    /// Derives `(computes operator left right v)`, unless the result overflows.
    pub fn computes(
        &self,
        proof: &mut Proof,
        operator: Operator,
        left: i64,
        right: i64,
    ) -> Result<Option<Theorem>> {
        let rule = match (operator, operator.apply(left, right)) {
            (_, None) => return Ok(None),
            (Operator::Plus, _) => Rule::CPlus,
            (Operator::Minus, _) => Rule::CMinus,
            (Operator::Times, _) => Rule::CTimes,
            (Operator::Equals, Some(Scalar::Bool(true))) => Rule::CEqual,
            (Operator::Equals, _) => Rule::CUnequal,
            (Operator::Below, Some(Scalar::Bool(true))) => Rule::CBelow,
            (Operator::Below, _) => Rule::CNotBelow,
        };
        let given = [proof.int(left)?, proof.int(right)?];
        self.rules
            .apply(
                proof,
                rule,
                &[],
                if rule == Rule::CEqual {
                    &given[..1]
                } else {
                    &given
                },
                None,
            )
            .map(Some)
    }
}
