//! `cert repl`.

mod lines;
mod saved;
mod transcript;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use self::lines::{Input, Lines};
use self::saved::SavedFiles;
use self::transcript::{Reply, Transcript};
use crate::shared::{
    Diagnostic, Language, Result, Settings, Source, directives, interrupt, nearest, terminal,
};
use crate::{languages, workbench};

const HELP: &str = "\
Enter definitions and expressions as in a file. An unfinished item goes on over more lines.
  :type EXPRESSION        its type, without running it
  :explain [NAME | ITEM]  its derivation, or that of the last item
  :load FILE              add a file's items
  :lang [NAME]            change the calculus; each keeps its own definitions
  :save FILE              a certificate of what was entered, or for FILE.fun its text
  :quit                   or Ctrl-D
";
const COMMANDS: [&str; 7] = ["type", "explain", "load", "lang", "save", "quit", "help"];

pub struct Prompt {
    transcript: Transcript,
    /// Those of the calculi that were left, by name.
    earlier: HashMap<&'static str, Transcript>,
    settings: Settings,
    max_bytes: u32,
    saved: SavedFiles,
    exit_code: u8,
}

impl Prompt {
    pub fn new(language: &'static Language, settings: Settings, max_bytes: u32) -> Self {
        Self {
            transcript: Transcript::new(language, &settings),
            earlier: HashMap::new(),
            settings,
            max_bytes,
            saved: SavedFiles::default(),
            exit_code: 0,
        }
    }

    /// Gives the exit code: 0 for a person, and for a pipe the highest of any error.
    pub fn run(mut self, files: &[PathBuf]) -> Result<u8> {
        if self.settings.rules.is_some() {
            return Err(no_goals());
        }
        let mut lines = Lines::new(self.max_bytes)?;
        // The line editor has set a handler of its own, which would replace an earlier one.
        certs::divert_interrupts(interrupt::request);
        if lines.is_interactive() {
            let version = env!("CARGO_PKG_VERSION");
            terminal::print(&format!("cert {version}. :help lists the commands.\n"))?;
        }
        for file in files {
            self.answer(|this| this.load(file))?;
        }
        let mut entry = String::new();
        loop {
            let input = lines.next(self.transcript.language().name, !entry.is_empty())?;
            let is_last = matches!(input, Input::End);
            let line = match input {
                Input::Line(line) => line,
                Input::End => String::new(),
                Input::Cancelled => {
                    entry.clear();
                    continue;
                }
            };
            let is_command = line.starts_with(':') && line[1..].starts_with(char::is_alphabetic);
            let may_go_on = !is_last && !is_command && !lines.ends_an_item(&line);
            if !is_command {
                entry.extend([&line, "\n"]);
            }
            if may_go_on && self.transcript.is_unfinished(&entry) {
                continue;
            }
            let text = std::mem::take(&mut entry);
            lines.remember(&text);
            self.answer(|this| this.enter(&text))?;
            if is_command {
                lines.remember(&line);
            }
            if is_last || is_command && !self.command(line[1..].trim_end())? {
                return Ok(if lines.is_interactive() {
                    0
                } else {
                    self.exit_code
                });
            }
        }
    }

    /// Does some work that Ctrl-C can end, and shows what came of it.
    fn answer(&mut self, work: impl FnOnce(&mut Self) -> Result<Reply>) -> Result<()> {
        interrupt::take();
        terminal::show_progress(|| "working; Ctrl-C stops this".into());
        let reply = work(self);
        terminal::end_progress();
        let reply = match reply {
            _ if interrupt::take() => Reply::failure(Diagnostic::gave_up("interrupted")),
            Ok(reply) => reply,
            Err(error) => Reply::failure(error),
        };
        let (warnings, errors): (Vec<_>, Vec<_>) =
            reply.diagnostics.iter().partition(|it| it.exit_code() == 0);
        let rendering = self.settings.rendering;
        warnings
            .iter()
            .for_each(|it| it.emit(&reply.source, rendering));
        terminal::print(&reply.text)?;
        for error in errors {
            error.emit(&reply.source, rendering);
            self.exit_code = self.exit_code.max(error.exit_code());
        }
        Ok(())
    }

    /// `#` lines come first in a file, and here at any time.
    fn enter(&mut self, mut text: &str) -> Result<Reply> {
        while let Some(directive) = directives(text).first() {
            match (&*directive.name, &directive.words[..]) {
                ("lang", [name]) => self.switch_to(languages::named(name, Diagnostic::usage)?),
                ("rules", _) => return Err(no_goals()),
                _ => self.transcript.direct(&text[directive.span.range()])?,
            }
            text = &text[directive.span.range().end..];
        }
        Ok(self.transcript.enter(text))
    }

    /// Tells whether to go on.
    fn command(&mut self, line: &str) -> Result<bool> {
        let (word, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let argument = argument.trim();
        let command = COMMANDS.into_iter().find(|it| it.starts_with(word));
        if command == Some("quit") {
            return Ok(false);
        }
        let path = Path::new(argument.trim_matches('"'));
        self.answer(|this| match (command, argument) {
            (Some("help"), _) => Ok(Reply::saying(HELP)),
            (Some("explain"), _) => Ok(this.transcript.explain(argument)),
            (Some("lang"), "") => Ok(Reply::saying(this.transcript.language().name)),
            (Some(command), "") => {
                Err(Diagnostic::usage(format!("`:{command}` needs an argument"))
                    .help("`:help` lists the commands"))
            }
            (Some("type"), _) => Ok(this.transcript.type_of(argument)),
            (Some("load"), _) => this.load(path),
            (Some("save"), _) => this.save(path),
            (Some(_), _) => {
                this.switch_to(languages::named(argument, Diagnostic::usage)?);
                Ok(Reply::default())
            }
            (None, _) => {
                let near = nearest(word, COMMANDS.into_iter()).unwrap_or("help");
                Err(Diagnostic::usage(format!("there is no command `:{word}`"))
                    .help(format!("try `:{near}`")))
            }
        })?;
        Ok(true)
    }

    fn switch_to(&mut self, language: &'static Language) {
        if language.name != self.transcript.language().name {
            let resumed = self.earlier.remove(language.name);
            let next = resumed.unwrap_or_else(|| Transcript::new(language, &self.settings));
            let left = std::mem::replace(&mut self.transcript, next);
            self.earlier.insert(left.language().name, left);
        }
    }

    /// A file of which nothing is kept does not change the calculus either.
    fn load(&mut self, path: &Path) -> Result<Reply> {
        if path == Path::new("-") {
            return Err(Diagnostic::usage("the prompt reads standard input itself"));
        }
        let file = Source::read(path, self.max_bytes)?;
        let directives = directives(&file.text);
        if workbench::holds_goals(&file, &directives) {
            return Err(no_goals());
        }
        let language = match languages::choose(None, &file, &directives) {
            Ok(language) => language,
            Err(error) => return Ok(Reply::about(file, vec![error])),
        };
        let current = Some(&self.transcript).filter(|it| it.language().name == language.name);
        let resumed = current.or(self.earlier.get(language.name)).cloned();
        let transcript = resumed.unwrap_or_else(|| Transcript::new(language, &self.settings));
        let (reply, extended) = transcript.with_file(file);
        if let Some(extended) = extended {
            self.switch_to(language);
            self.transcript = extended;
        }
        Ok(reply)
    }

    fn save(&mut self, path: &Path) -> Result<Reply> {
        let calculus = self.transcript.language().name;
        self.saved.expect_no_loss(path, calculus)?;
        let reply = if languages::is_program(path) {
            self.transcript.write(path)?
        } else {
            self.transcript.certify(path)
        };
        self.saved.note(path, calculus);
        Ok(reply)
    }
}

fn no_goals() -> Diagnostic {
    Diagnostic::usage("the prompt takes programs, and no goals")
        .help("`cert check --types FILE` answers a file of goals")
}
