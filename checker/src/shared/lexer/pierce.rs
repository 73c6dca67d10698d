//! The words of a `.f` file. Pierce's `fullfsub` reserves fewer than we do, and a few others.
//!
//! A word or a run of signs that such a file binds anywhere is a name throughout it. No program that uses it as
//! our keyword or operator has it where a name is bound.

use std::path::Path;

use memchr::{memchr, memchr_iter, memmem};

use super::Lexer;
use crate::shared::{Session, Token};

/// Our keywords that are names for Pierce.
const OUR_WORDS: [&str; 10] = [
    "assert", "assume", "catch", "def", "exists", "forall", "raise", "ref", "try", "type",
];
/// His keywords that are names for us.
const HIS_WORDS: [(&str, Token); 3] = [
    ("error", Token::Raise),
    ("inert", Token::Inert),
    ("with", Token::Catch),
];

/// What his symbolic names are made of.
const SIGNS: &str = "~%\\+-&|:@`$";

/// The names that a file has made of keywords and signs, in order.
#[derive(Clone, Copy)]
pub struct PierceNames<'s>(&'s [&'s str]);

pub fn is_pierce_file(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("f"))
}

/// Whether any of those words, or a name of signs, may be in the text. This is quicker than its tokens.
fn may_differ(text: &str) -> bool {
    let text = text.as_bytes();
    let mut words = OUR_WORDS.into_iter().chain(HIS_WORDS.map(|his| his.0));
    // Colons alone make no name, and nor does an arrow.
    let mut signs = SIGNS.bytes().filter(|sign| !matches!(sign, b':' | b'-'));
    words.any(|word| memmem::find(text, word.as_bytes()).is_some())
        || signs.any(|sign| memchr(sign, text).is_some())
        || memchr_iter(b'-', text).any(|dash| text.get(dash + 1) != Some(&b'>'))
}

/// The name made of signs that `text` starts with, which may be empty.
fn symbolic_name(text: &str) -> &str {
    const LONGEST: usize = 64;
    let is_sign = |byte: &u8| SIGNS.bytes().any(|sign| sign == *byte);
    let length = text.bytes().take(LONGEST).take_while(is_sign).count();
    let is_arrow = text[..length].ends_with('-') && text[length..].starts_with('>');
    let name = &text[..length - usize::from(is_arrow)];
    name.trim_end_matches(':')
}

/// A token, where a run of signs counts as one.
#[derive(Clone, Copy)]
struct Word<'s> {
    token: Token,
    text: &'s str,
    /// The innermost bracket around it.
    inside: Option<Token>,
}

fn words<'s>(text: &'s str, mut lexer: Lexer<'s>) -> impl Iterator<Item = Word<'s>> {
    use Token::*;
    let mut brackets = Vec::new();
    std::iter::repeat_with(move || {
        let lexeme = lexer.next();
        let inside = brackets.last().copied();
        match lexeme.token {
            OpenParen | OpenBrace | OpenBracket => brackets.push(lexeme.token),
            CloseParen | CloseBrace | CloseBracket => drop(brackets.pop()),
            _ => {}
        }
        let signs = symbolic_name(&text[lexeme.span.start as usize..]);
        let mut word = Word {
            token: lexeme.token,
            text: &text[lexeme.span.range()],
            inside,
        };
        if signs.len() > word.text.len() && !signs.contains("--") {
            lexer.skip(signs.len() - word.text.len());
            word.text = signs;
        }
        word
    })
}

/// Whether the word in the middle is bound there, and so has to be a name.
fn is_bound([before, word, next, after]: [Word; 4]) -> bool {
    use Token::*;
    let starts_item = matches!(before.token, Semicolon | Directive) && word.inside.is_none();
    let is_declared = matches!(next.token, Equals | Colon);
    let is_label =
        word.inside == Some(OpenBrace) && matches!(before.token, OpenBrace | Comma) && is_declared;
    let follows_his_binder = starts_item || matches!(before.token, Lambda | Let | Letrec);
    let is_unpacked = (before.token, next.token, after.token) == (Comma, CloseBrace, Equals);
    let in_his_syntax = follows_his_binder && is_declared || is_unpacked;
    if HIS_WORDS.iter().any(|his| his.0 == word.text) {
        let follows_binder = matches!(
            before.token,
            Lambda | BigLambda | Let | Letrec | Def | Assume | All | Exists | Type
        );
        let is_hidden_type = (before.token, next.token, after.token) == (OpenBrace, Comma, Name);
        in_his_syntax
            || follows_binder
            || is_hidden_type
            || is_declared && !is_label
            || matches!(next.token, Subtype | Supertype)
    } else if OUR_WORDS.contains(&word.text) {
        in_his_syntax
    } else {
        !word.text.is_empty()
            && symbolic_name(word.text) == word.text
            && (in_his_syntax || is_label)
    }
}

impl<'s> PierceNames<'s> {
    /// Whether this is a `.f` file in a calculus that reads Pierce's syntax.
    pub(in crate::shared) fn apply_to(session: &Session, lexer: Lexer) -> bool {
        is_pierce_file(Path::new(&session.source.name)) && lexer.reserves(Token::TimesFloat)
    }

    /// `None` if the file has the tokens that it would have under another name.
    pub(in crate::shared) fn of(session: &'s Session, lexer: Lexer<'s>) -> Option<Self> {
        if !Self::apply_to(session, lexer) || !may_differ(&session.source.text) {
            return None;
        }
        let start = Word {
            token: Token::Semicolon,
            text: "",
            inside: None,
        };
        let (mut window, mut names) = ([start; 4], Vec::new());
        for word in words(&session.source.text, lexer) {
            window = [window[1], window[2], window[3], word];
            if window[1].token == Token::End {
                break;
            } else if is_bound(window) {
                names.push(window[1].text);
            }
        }
        names.sort_unstable();
        names.dedup();
        Some(Self(session.arena.alloc_slice_copy(&names)))
    }

    fn has(self, name: &str) -> bool {
        self.0.binary_search(&name).is_ok()
    }

    /// The token that `rest` starts with in this file, and its length, given what it would be in another.
    pub fn read(
        self,
        rest: &str,
        (token, length): (Token, usize),
        has_exceptions: bool,
    ) -> (Token, usize) {
        let text = &rest[..length];
        let signs = if self.0.is_empty() {
            ""
        } else {
            symbolic_name(rest)
        };
        if self.has(signs) {
            return (Token::Name, signs.len());
        } else if signs.len() <= length && self.has(text) {
            return (Token::Name, length);
        }
        let his = HIS_WORDS.iter().find(|his| his.0 == text && has_exceptions);
        (his.map_or(token, |his| his.1), length)
    }
}
