//! `cert repl`.

mod lines;
mod transcript;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use self::lines::{Input, Lines};
use self::transcript::{Reply, Transcript};
use crate::cli::overwrite;
use crate::shared::{
    Diagnostic, Language, Rendering, Result, Settings, Source, directives, interrupt, nearest,
    terminal,
};
use crate::{driver, languages, workbench};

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
    loaded: Vec<PathBuf>,
    /// The programs that `:save` wrote, and so may write again.
    saved: Vec<PathBuf>,
    exit_code: u8,
}

impl Prompt {
    pub fn new(language: &'static Language, settings: Settings, max_bytes: u32) -> Self {
        Self {
            transcript: Transcript::new(language, &settings),
            earlier: HashMap::new(),
            settings,
            max_bytes,
            loaded: Vec::new(),
            saved: Vec::new(),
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

    /// The file is checked alone first, so that its errors have its own name and lines.
    fn load(&mut self, path: &Path) -> Result<Reply> {
        if path == Path::new("-") {
            return Err(Diagnostic::usage("the prompt reads standard input itself"));
        }
        let source = Source::read(path, self.max_bytes)?;
        if workbench::holds_goals(&source, &directives(&source.text)) {
            return Err(no_goals());
        }
        self.loaded.push(path.to_owned());
        let settings = Settings {
            rendering: Rendering::Kept,
            ..self.settings.clone()
        };
        let mut language = None;
        let (source, diagnostics) = languages::with_session(source, None, settings, |session| {
            driver::check(session)?;
            language = Some(session.language);
            Ok(())
        });
        let Some(language) = language else {
            return Ok(Reply::about(source, diagnostics));
        };
        self.switch_to(language);
        self.enter(&source.text)
    }

    fn save(&mut self, path: &Path) -> Result<Reply> {
        if !languages::is_program(path) {
            overwrite::spare_rule_files(path)?;
            for loaded in &self.loaded {
                overwrite::spare("the program", loaded, path)?;
            }
            return Ok(self.transcript.certify(path));
        }
        if path.exists() && !self.saved.iter().any(|saved| saved == path) {
            let message = format!("{} exists, and `:save` replaces no program", path.display());
            return Err(Diagnostic::usage(message));
        }
        terminal::write(path, |out| out.write_all(self.transcript.text().as_bytes()))?;
        self.saved.push(path.to_owned());
        Ok(Reply::saying(format!(
            "wrote the program {}",
            path.display()
        )))
    }
}

fn no_goals() -> Diagnostic {
    Diagnostic::usage("the prompt takes programs, and no goals")
        .help("`cert check --types FILE` answers a file of goals")
}
