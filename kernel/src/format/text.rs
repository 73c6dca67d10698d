//! The streaming reader of S-expression certificates.

use std::io::{ErrorKind, Read};

use super::tokens::Tokens;
use super::usual::Shortcut;
use super::{BUFFER_BYTES, Batch, Counts, Header, Kind, MOST_TEXT_BYTES, Reader, expect_version};
use crate::error::invalid;
use crate::print::excerpt;
use crate::trusted::{Constructor, Rules, Table};
use crate::{Digest, Error};

/// Room for the longest text with every byte escaped.
const MOST_LINE_BYTES: usize = 4 * MOST_TEXT_BYTES;

pub struct TextReader<R> {
    input: R,
    /// `start..whole` are lines that are yet to be read, and `whole..filled` is the start of another.
    buffer: Vec<u8>,
    start: usize,
    whole: usize,
    filled: usize,
    line_number: u64,
    shortcut: Shortcut,
}

impl<R: Read> TextReader<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            buffer: Vec::new(),
            start: 0,
            whole: 0,
            filled: 0,
            line_number: 0,
            shortcut: Shortcut::default(),
        }
    }

    /// Reads until the buffer holds a whole line. Tells whether there was one.
    #[cold]
    fn refill(&mut self) -> Result<bool, Error> {
        self.buffer.copy_within(self.whole..self.filled, 0);
        (self.start, self.whole, self.filled) = (0, 0, self.filled - self.whole);
        while self.whole == 0 {
            let (old, room) = (self.filled, self.filled + BUFFER_BYTES);
            self.buffer.resize(room.max(self.buffer.len()), 0);
            self.filled += match self.input.read(&mut self.buffer[old..room]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                count => count?,
            };
            let new = &self.buffer[old..self.filled];
            let first_line = old + memchr::memchr(b'\n', new).map_or(new.len(), |end| end + 1);
            if first_line >= MOST_LINE_BYTES {
                return Err(invalid(format!(
                    "no line of a certificate has {MOST_LINE_BYTES} bytes"
                )));
            }
            match memchr::memrchr(b'\n', new) {
                Some(end) => self.whole = old + end + 1,
                None if self.filled == 0 => return Ok(false),
                // The last line may lack its line feed.
                None if new.is_empty() => {
                    self.buffer[old] = b'\n';
                    (self.whole, self.filled) = (old + 1, old + 1);
                }
                None => {}
            }
        }
        Ok(true)
    }

    /// Goes to the next line that is not blank. Tells whether there is one.
    fn advance(&mut self) -> Result<bool, Error> {
        loop {
            self.line_number += 1;
            if self.start == self.whole && !self.refill()? {
                return Ok(false);
            }
            let Tokens([b'\n', rest @ ..]) = self.tokens() else {
                return Ok(true);
            };
            self.start = self.whole - rest.len();
        }
    }

    fn tokens(&self) -> Tokens<'_> {
        Tokens::new(&self.buffer[self.start..self.whole])
    }

    /// Reads the next line, and what stands between its parentheses with `inside`.
    fn form<T>(
        &mut self,
        inside: impl FnOnce(&mut Tokens) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let (absent, expected) = match self.line_number {
            0 => (
                "the certificate is empty",
                "a certificate, which starts with (certificate 1)",
            ),
            _ => ("the certificate is cut short: (end) is missing", "`(`"),
        };
        if !self.advance()? {
            return Err(invalid(absent));
        }
        let mut tokens = self.tokens();
        tokens.expect(b'(', expected)?;
        let content = inside(&mut tokens)?;
        self.start = self.whole - tokens.finish()?.len();
        Ok(content)
    }

    #[inline(never)]
    fn any_line(
        &mut self,
        rules: &Rules,
        before: Counts,
        batch: &mut Batch,
    ) -> Result<Kind, Error> {
        self.form(|tokens| {
            let kind = kind(tokens, rules, before)?;
            while let Some(step) = tokens.reference(b's')? {
                batch.steps.push(step);
            }
            while let Some(term) = tokens.reference(b't')? {
                batch.terms.push(term);
            }
            if tokens.0.starts_with(b"\"") {
                tokens.text(&mut batch.text)?;
            }
            Ok(kind)
        })
    }

    fn named_digest(&mut self, keyword: &str) -> Result<(String, Digest), Error> {
        let (mut name, mut digest) = (String::new(), String::new());
        self.form(|tokens| {
            tokens.keyword(keyword)?;
            tokens.text(&mut name)?;
            tokens.text(&mut digest)
        })?;
        Ok((name, digest.parse().map_err(invalid)?))
    }
}

impl<R: Read> Reader for TextReader<R> {
    fn header(&mut self) -> Result<Header, Error> {
        self.form(|tokens| {
            tokens.keyword("certificate")?;
            expect_version(tokens.int()?)
        })?;
        let (calculus, rules) = self.named_digest("rules")?;
        let (source_name, source) = self.named_digest("source")?;
        Ok(Header {
            calculus,
            rules,
            source_name,
            source,
        })
    }

    #[inline(always)]
    fn line(&mut self, rules: &Rules, before: Counts, batch: &mut Batch) -> Result<Kind, Error> {
        let window = self.buffer[self.start..self.whole].first_chunk();
        let usual = window.and_then(|window| self.shortcut.line(window, rules, before, batch));
        let Some((kind, length)) = usual else {
            batch.restart_line();
            return self.any_line(rules, before, batch);
        };
        self.start += length;
        self.line_number += 1;
        Ok(kind)
    }

    fn is_at_end(&mut self) -> Result<bool, Error> {
        Ok(!self.advance()?)
    }

    fn line_number(&self) -> u64 {
        self.line_number
    }
}

/// The start of a line, up to what it cites.
fn kind(tokens: &mut Tokens, rules: &Rules, before: Counts) -> Result<Kind, Error> {
    if let Some(number) = tokens.reference(b's')? {
        expect_number('s', before.steps, number)?;
        return find(&rules.rules, "rule", tokens.word()).map(Kind::Step);
    }
    if let Some(number) = tokens.reference(b't')? {
        expect_number('t', before.terms, number)?;
        return match find(&rules.signature.constructors, "constructor", tokens.word())? {
            Constructor::INT => tokens.int().map(Kind::Int),
            head => Ok(Kind::Term(head)),
        };
    }
    match tokens.word() {
        b"name" => Ok(Kind::Name),
        b"end" => Ok(Kind::End),
        b"claim" => find(&rules.signature.judgments, "judgment", tokens.word()).map(Kind::Claim),
        other => Err(Tokens(other).unexpected("a term, a step, `name`, `claim` or `end`")),
    }
}

fn find<Id: Copy + From<u16> + Into<usize>, T>(
    table: &Table<Id, T>,
    what: &str,
    name: &[u8],
) -> Result<Id, Error> {
    let unknown = || invalid(format_args!("the rule set has no {what} {}", excerpt(name)));
    table.find(name).ok_or_else(unknown)
}

fn expect_number(letter: char, expected: u32, found: u32) -> Result<(), Error> {
    if expected == found {
        Ok(())
    } else {
        Err(invalid(format_args!(
            "expected {letter}{expected} next, found {letter}{found}"
        )))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Calculus;

    /// What the first line of `text` is read as, and where the next one starts.
    fn read(text: &[u8], rules: &Rules, may_take_the_shortcut: bool) -> Result<String, String> {
        let (mut reader, mut batch) = (TextReader::new(text), Batch::default());
        let before = Counts {
            terms: 1_234_567,
            steps: 9,
        };
        reader.refill().unwrap();
        let kind = match may_take_the_shortcut {
            true => reader.line(rules, before, &mut batch),
            false => reader.any_line(rules, before, &mut batch),
        };
        batch.end_line(kind.map_err(|it| it.to_string())?, reader.line_number);
        Ok(format!("{:?} {}", batch.lines().next(), reader.start))
    }

    #[test]
    fn the_shortcut_reads_each_line_as_the_tokens_do() {
        let calculus = Calculus::built_in("fun").unwrap();
        let long = format!("(s9 T-App{} \"x\")", " s1234".repeat(35));
        let lines = [
            "(t1234567 int 9080706)",
            "(t1234567 lam t0 t99 \"x1\")",
            "(s9 T-Abs s1 s23 t456 t78901)",
            "(claim types s8 t1 t22 t333 \"f1\")",
            "(name t7 \"Id\")",
            &long,
        ];
        for line in lines {
            let text = format!("{line}\n{}", "(end)\n".repeat(50)).into_bytes();
            for position in (0..=line.len()).rev().take(40) {
                for &byte in b"\0\n\r \"%()*-/09:Tst\x80\xB0\xFF" {
                    for removed in [0, 1] {
                        let text =
                            [&text[..position], &[byte], &text[position + removed..]].concat();
                        let [quickly, slowly] =
                            [true, false].map(|it| read(&text, &calculus.rules, it));
                        assert_eq!(quickly, slowly, "{}", String::from_utf8_lossy(&text));
                    }
                }
            }
        }
    }
}
