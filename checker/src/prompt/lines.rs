//! Lines from a person at a terminal, or from a pipe.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::{Cmd, Config, DefaultEditor, KeyCode, KeyEvent, Modifiers};

use crate::shared::{Diagnostic, Result, Source, Token, tokens};

const HISTORY_ENTRIES: usize = 1000;
/// UTF-16 has a zero byte or a mark at its start.
const UTF16_STARTS: [u8; 3] = [0, 0xFE, 0xFF];

pub enum Input {
    /// Without its last line feed. It may have several lines.
    Line(String),
    /// Ctrl-C.
    Cancelled,
    End,
}

pub enum Lines {
    Terminal {
        editor: Box<DefaultEditor>,
        history: Option<PathBuf>,
    },
    Pipe(Pipe),
}

pub struct Pipe {
    input: Box<dyn BufRead>,
    max_bytes: u32,
    /// The line that was read to see that it starts another entry.
    ahead: Option<Vec<u8>>,
}

impl Lines {
    pub fn new(max_bytes: u32) -> Result<Self> {
        if !io::stdin().is_terminal() {
            return Pipe::new(max_bytes).map(Self::Pipe);
        }
        let config = Config::builder().max_history_size(HISTORY_ENTRIES);
        let editor = config.and_then(|config| DefaultEditor::with_config(config.build()));
        let mut editor = Box::new(editor.map_err(Diagnostic::usage)?);
        editor.bind_sequence(KeyEvent(KeyCode::Enter, Modifiers::ALT), Cmd::Newline);
        let history = history_file();
        // The prompt works without a history.
        if let Some(file) = &history {
            let _ = editor.load_history(file);
        }
        Ok(Self::Terminal { editor, history })
    }

    pub fn is_interactive(&self) -> bool {
        matches!(self, Self::Terminal { .. })
    }

    /// A person gives up on an item with an empty line.
    pub fn ends_an_item(&self, line: &str) -> bool {
        self.is_interactive() && line.trim().is_empty()
    }

    pub fn next(&mut self, calculus: &str, is_continued: bool) -> Result<Input> {
        let editor = match self {
            Self::Terminal { editor, .. } => editor,
            Self::Pipe(pipe) => return pipe.next(),
        };
        let prompt = if is_continued {
            format!("{}| ", " ".repeat(calculus.len()))
        } else {
            format!("{calculus}> ")
        };
        match editor.readline(&prompt) {
            Ok(line) => Ok(Input::Line(line)),
            Err(ReadlineError::Interrupted) => Ok(Input::Cancelled),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Ok(Input::Cancelled)
            }
            Err(ReadlineError::Eof) => Ok(Input::End),
            Err(error) => Err(Diagnostic::usage(error)),
        }
    }

    pub fn remember(&mut self, entry: &str) {
        if let Self::Terminal { editor, history } = self {
            let _ = editor.add_history_entry(entry.trim_end());
            if let Some(file) = history {
                let _ = editor.append_history(file);
            }
        }
    }
}

impl Pipe {
    fn new(max_bytes: u32) -> Result<Self> {
        let mut input: Box<dyn BufRead> = Box::new(io::stdin().lock());
        let mut start = input.fill_buf()?.iter().take(2);
        if start.any(|byte| UTF16_STARTS.contains(byte)) {
            drop(input);
            input = Box::new(io::Cursor::new(Source::read("-".as_ref(), max_bytes)?.text));
        }
        Ok(Self {
            input,
            max_bytes,
            ahead: None,
        })
    }

    /// A line that does not end in `;` takes the indented lines after it along, past blanks and comments.
    fn next(&mut self) -> Result<Input> {
        let mut bytes = match self.ahead.take() {
            Some(line) => line,
            None => self.line(0)?,
        };
        if bytes.is_empty() {
            return Ok(Input::End);
        }
        let mut last = last_token(&bytes);
        while !bytes.starts_with(b":") && last.is_some_and(|it| it != Token::Semicolon) {
            let line = self.line(bytes.len())?;
            let its_last = last_token(&line);
            let is_indented = matches!(line.first(), Some(b' ' | b'\t' | b'|'));
            if line.is_empty() || its_last.is_some() && !is_indented {
                self.ahead = Some(line);
                break;
            }
            bytes.extend(line);
            last = its_last.or(last);
        }
        let text = Source::decode("<stdin>", bytes)?.text;
        Ok(Input::Line(text.strip_suffix('\n').unwrap_or(&text).into()))
    }

    /// A line, with the rest of a comment that it opens. The entry has `used` bytes already.
    fn line(&mut self, used: usize) -> Result<Vec<u8>> {
        let (mut line, mut is_in_comment, mut inner_comments) = (Vec::new(), false, 0);
        loop {
            let start = line.len();
            let room = u64::from(self.max_bytes).saturating_sub((used + start) as u64);
            let read = self
                .input
                .by_ref()
                .take(room)
                .read_until(b'\n', &mut line)?;
            if used + line.len() >= self.max_bytes as usize {
                let message = format!("an entry has fewer than {} bytes", self.max_bytes);
                return Err(Diagnostic::gave_up(message).help("raise the limit with --max-bytes"));
            }
            if start == 0 || closes_an_outer_comment(&line[start..], &mut inner_comments) {
                is_in_comment = !line.starts_with(b":") && ends_in_comment(&line);
            }
            if read == 0 || !is_in_comment {
                return Ok(line);
            }
        }
    }
}

fn last_token(bytes: &[u8]) -> Option<Token> {
    let text = String::from_utf8_lossy(bytes);
    tokens(&text).last().map(|(token, _)| token)
}

/// `open` counts the comments that began on the lines before this one, and are not yet closed.
fn closes_an_outer_comment(mut rest: &[u8], open: &mut usize) -> bool {
    loop {
        (*open, rest) = match rest {
            [b'*', b'/', ..] if *open == 0 => return true,
            [b'*', b'/', rest @ ..] => (*open - 1, rest),
            [b'/', b'*', rest @ ..] => (*open + 1, rest),
            [_, rest @ ..] => (*open, rest),
            [] => return false,
        };
    }
}

fn ends_in_comment(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let invalid = tokens(&text).find(|&(token, _)| token == Token::Invalid);
    invalid.is_some_and(|(_, span)| text[span.start as usize..].starts_with("/*"))
}

fn history_file() -> Option<PathBuf> {
    let chosen = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from);
    let usual = || Some(std::env::home_dir()?.join(".local/state"));
    let folder = chosen
        .filter(|it| it.is_absolute())
        .or_else(usual)?
        .join("cert");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}
