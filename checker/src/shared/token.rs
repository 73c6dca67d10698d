//! The tokens of every calculus, and their spellings.

macro_rules! tokens {
    (
        other { $($other:ident $description:literal,)* }
        words { $($word:ident $spelling:literal $(| $alias:literal)*,)* }
        signs { $($sign:ident $shown:literal,)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Token {
            $($other,)* $($word,)* $($sign,)*
        }

        impl Token {
            /// The keyword that this word is in the calculi that reserve it.
            pub(super) fn of_word(word: &str) -> Option<Self> {
                match word {
                    $($spelling $(| $alias)* => Some(Self::$word),)*
                    _ => None,
                }
            }

            /// For "expected …".
            pub fn describe(self) -> &'static str {
                match self {
                    $(Self::$other => $description,)*
                    $(Self::$word => concat!("`", $spelling, "`"),)*
                    $(Self::$sign => concat!("`", $shown, "`"),)*
                }
            }
        }
    };
}

tokens! {
    other {
        Name "a name",
        Integer "an integer",
        // Read only in a calculus that lists it among its reserved tokens.
        Float "a decimal number",
        String "a string",
        Superscript "an exponent",
        Directive "a `#` line",
        Invalid "a token",
        End "the end of the file",
    }
    words {
        All "All" | "forall",
        As "as",
        Assert "assert",
        Assume "assume",
        Bot "Bot",
        Case "case",
        Cast "cast",
        CastDown "castdn" | "castdown",
        CastUp "castup",
        Catch "catch",
        Data "data",
        Def "def",
        Defrec "defrec",
        Else "else",
        Exists "Some" | "exists",
        False "false",
        Fix "fix",
        Fold "fold",
        If "if",
        In "in",
        Inert "inert",
        IsZero "iszero",
        Lambda "lambda",
        Let "let",
        Letrec "letrec",
        Mu "mu",
        New "new",
        Obj "obj",
        Of "of",
        Open "open",
        Pack "pack",
        Pi "Pi" | "pi",
        Pred "pred",
        Raise "raise",
        Rcrd "rcrd",
        Ref "ref",
        SelfBinder "sigma",
        Sigma "Sigma",
        Succ "succ",
        Then "then",
        TimesFloat "timesfloat",
        Top "Top",
        Trait "trait",
        True "true",
        Try "try",
        Type "type",
        Unfold "unfold",
        Unit "unit",
        Unpack "unpack",
        Val "val",
    }
    signs {
        Ampersand "&",
        AndAlso "&&",
        Arrow "->",
        Assign ":=",
        At "@",
        Bang "!",
        Bar "|",
        BigLambda "/\\",
        Box "□",
        Caret "^",
        CloseAngle "⟩",
        CloseBrace "}",
        CloseBracket "]",
        CloseParen ")",
        Colon ":",
        Comma ",",
        Dot ".",
        DotDot "..",
        Equals "=",
        EqualsEquals "==",
        FatArrow "=>",
        Greater ">",
        GreaterEquals ">=",
        Less "<",
        LessEquals "<=",
        Minus "-",
        NotEquals "!=",
        OpenAngle "⟨",
        OpenBrace "{",
        OpenBracket "[",
        OpenParen "(",
        OrElse "||",
        Plus "+",
        Semicolon ";",
        Star "*",
        Subtype "<:",
        Supertype ">:",
        Times "×",
    }
}

impl Token {
    pub const ALWAYS_RESERVED: [Self; 11] = {
        use Token::*;
        [
            Assert, Assume, Def, Else, False, If, In, Lambda, Let, Then, True,
        ]
    };

    pub(super) fn ends_operand(self) -> bool {
        use Token::*;
        matches!(
            self,
            Name | Integer
                | Float
                | String
                | True
                | False
                | Unit
                | Raise
                | Top
                | Bot
                | Star
                | Box
                | CloseParen
                | CloseBrace
                | CloseBracket
                | CloseAngle
        )
    }

    pub(super) fn starts_operand(self) -> bool {
        use Token::*;
        matches!(
            self,
            Name | Integer
                | Float
                | String
                | True
                | False
                | Unit
                | Raise
                | OpenParen
                | OpenBrace
                | OpenBracket
                | OpenAngle
                | Lambda
                | BigLambda
                | If
                | Let
                | Letrec
                | Case
                | New
                | Try
                | Bang
                | Ref
                | Fix
                | Succ
                | Pred
                | IsZero
                | CastUp
                | CastDown
                | Cast
                | Fold
                | Unfold
                | Pack
                | Unpack
                | Open
        )
    }

    /// The sign that `text` starts with, and its length in bytes.
    pub(super) fn of_sign(text: &str) -> Option<(Self, usize)> {
        let pair = match text.as_bytes() {
            [b'-', b'>', ..] => Self::Arrow,
            [b':', b'=', ..] => Self::Assign,
            [b'/', b'\\', ..] => Self::BigLambda,
            [b'.', b'.', ..] => Self::DotDot,
            [b'=', b'=', ..] => Self::EqualsEquals,
            [b'=', b'>', ..] => Self::FatArrow,
            [b'<', b':', ..] => Self::Subtype,
            [b'>', b':', ..] => Self::Supertype,
            [b'<', b'=', ..] => Self::LessEquals,
            [b'>', b'=', ..] => Self::GreaterEquals,
            [b'!', b'=', ..] => Self::NotEquals,
            [b'&', b'&', ..] => Self::AndAlso,
            [b'|', b'|', ..] => Self::OrElse,
            _ => {
                return text
                    .chars()
                    .next()
                    .and_then(|c| Some((Self::of_character(c)?, c.len_utf8())));
            }
        };
        Some((pair, 2))
    }

    pub(super) fn of_character(c: char) -> Option<Self> {
        Some(match c {
            '\\' | 'λ' => Self::Lambda,
            'Λ' => Self::BigLambda,
            'Π' => Self::Pi,
            'Σ' => Self::Sigma,
            '∀' => Self::All,
            '∃' => Self::Exists,
            // The second is the micro sign, which keyboards offer.
            'μ' | '\u{B5}' => Self::Mu,
            'ς' => Self::SelfBinder,
            '→' => Self::Arrow,
            '⇒' => Self::FatArrow,
            '*' | '⋆' | '★' => Self::Star,
            '□' => Self::Box,
            '⊤' => Self::Top,
            '⊥' => Self::Bot,
            '≤' => Self::Subtype,
            '≥' => Self::Supertype,
            '&' | '∧' => Self::Ampersand,
            '|' | '∨' => Self::Bar,
            '@' => Self::At,
            '!' => Self::Bang,
            '^' => Self::Caret,
            '{' => Self::OpenBrace,
            '}' => Self::CloseBrace,
            '[' => Self::OpenBracket,
            ']' => Self::CloseBracket,
            '(' => Self::OpenParen,
            ')' => Self::CloseParen,
            ':' => Self::Colon,
            ',' => Self::Comma,
            '.' => Self::Dot,
            '=' => Self::Equals,
            '<' => Self::Less,
            '>' => Self::Greater,
            '≠' => Self::NotEquals,
            '⟨' | '\u{2329}' | '\u{3008}' => Self::OpenAngle,
            '⟩' | '\u{232A}' | '\u{3009}' => Self::CloseAngle,
            '-' | '−' => Self::Minus,
            '+' => Self::Plus,
            ';' => Self::Semicolon,
            '×' => Self::Times,
            _ => return None,
        })
    }
}
