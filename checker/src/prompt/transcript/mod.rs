//! What was entered in one calculus, as a program. Each entry is checked and run as that program's next
//! items, so the prompt means just what a file means, and a failure changes nothing.

mod files;

use std::path::Path;

use certs::Encoding;

use crate::analysis::{Analysis, analyse, derivation};
use crate::cli::write_certificate;
use crate::shared::{
    Diagnostic, Ending, ItemKind, Language, Parser, Program, RecordedItem, Recording, Rendering,
    Result, Session, Settings, Source, Span, Token, interrupt, is_pierce_file, terminal,
};
use crate::{driver, languages};

/// How keywords and signs are read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spelling {
    Ours,
    /// As in a `.f` file, since one was loaded that needs it.
    Pierce,
}

#[derive(Clone)]
pub struct Transcript {
    language: &'static Language,
    spelling: Spelling,
    settings: Settings,
    /// The `#` lines.
    header: String,
    /// The entries that were accepted.
    items: String,
    /// The same without the expressions, on the same lines.
    definitions: String,
    /// How many lines `--types` prints for the definitions.
    listed: usize,
}

/// What to show for an entry.
#[derive(Default)]
pub struct Reply {
    pub text: String,
    pub diagnostics: Vec<Diagnostic>,
    pub source: Source,
}

/// What a well-typed entry did.
struct Effect {
    /// The types of its definitions, and its assertions.
    declared: Vec<String>,
    results: Vec<String>,
    listed: usize,
    /// The item whose run ended in no value.
    stopped_at: Option<Span>,
}

impl Reply {
    pub fn saying(text: impl AsRef<str>) -> Self {
        Self {
            text: format!("{}\n", text.as_ref().trim_end()),
            ..Self::default()
        }
    }

    pub fn about(source: Source, diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            text: String::new(),
            diagnostics,
            source,
        }
    }

    pub fn failure(error: Diagnostic) -> Self {
        Self::about(Source::default(), vec![error])
    }
}

impl Transcript {
    pub fn new(language: &'static Language, settings: &Settings) -> Self {
        Self {
            language,
            spelling: Spelling::Ours,
            settings: settings.clone(),
            header: format!("#lang {}\n", language.name),
            items: String::new(),
            definitions: String::new(),
            listed: 0,
        }
    }

    pub fn language(&self) -> &'static Language {
        self.language
    }

    fn text(&self) -> String {
        format!("{}{}", self.header, self.items)
    }

    /// The lexer goes by the extension.
    fn source(&self, text: String) -> Source {
        let name = match self.spelling {
            Spelling::Ours => "<prompt>",
            Spelling::Pierce => "<prompt>.f",
        };
        Source::new(name, text)
    }

    /// An earlier expression need not run again, unless it may have changed the store or bound a keyword.
    fn before(&self) -> String {
        let has_store = self.language.reserved.contains(&Token::Ref);
        let may_assign = has_store && self.items.contains(":=");
        let earlier = if may_assign || self.spelling == Spelling::Pierce {
            &self.items
        } else {
            &self.definitions
        };
        format!("{}{earlier}", self.header)
    }

    /// Adds a `#` line, if the definitions so far are well typed under it.
    pub fn direct(&mut self, line: &str) -> Result<()> {
        if self.header.lines().any(|known| known == line.trim_end()) {
            return Ok(());
        }
        let header = format!("{}{}\n", self.header, line.trim_end());
        let source = self.source(format!("{header}{}", self.items));
        let settings = Settings {
            rendering: Rendering::Kept,
            ..self.settings.clone()
        };
        let (_, diagnostics) = languages::with_session(source, None, settings, |session| {
            if self.items.is_empty() {
                (session.language.start)(session, driver::empty_proof(session)?).map(drop)
            } else {
                driver::check(session).map(drop)
            }
        });
        if let Some(error) = diagnostics.iter().find(|it| it.exit_code() != 0) {
            let cause = &error.details().message;
            return Err(Diagnostic::usage(format!("`{line}` is not taken: {cause}")));
        }
        self.header = header;
        Ok(())
    }

    /// Whether more text is needed to end the entry's last item.
    pub fn is_unfinished(&self, entry: &str) -> bool {
        let is_cut_short = |error: &Diagnostic| {
            let message = &error.details().message;
            message.ends_with("found the end of the file") || message.ends_with("is never closed")
        };
        let before = match self.spelling {
            // Earlier items do not change how this one is parsed, and without them little is checked.
            Spelling::Ours => self.header.clone(),
            Spelling::Pierce => self.text(),
        };
        let source = self.source(before + entry);
        let analysis = analyse(source, self.settings.clone(), None, |_, _, _| Ok(()));
        analysis.diagnostics.iter().any(is_cut_short)
    }

    fn is_blank(&self, entry: &str) -> bool {
        let source = self.source(entry.to_owned());
        let session = Session::new(source, self.language, Vec::new(), self.settings.clone());
        let mut parser = Parser::new(&session);
        while parser.eat(Token::Semicolon) {}
        parser.at(Token::End)
    }

    /// Checks the entry after the earlier ones.
    fn analyse<T>(
        &self,
        entry: &str,
        settings: Settings,
        then: impl for<'s> FnOnce(&'s Session, &mut dyn Program<'s>, &Recording) -> Result<T>,
    ) -> Analysis<T> {
        let before = self.before();
        let start = before.len() as u32;
        let settings = Settings {
            list_types: true,
            ..settings
        };
        let mut analysis = analyse(self.source(before + entry), settings, None, then);
        let is_old = |it: &Diagnostic| it.details().span.is_some_and(|span| span.start < start);
        analysis
            .diagnostics
            .retain(|it| it.exit_code() != 0 || !is_old(it));
        analysis
    }

    pub fn enter(&mut self, entry: &str) -> Reply {
        if self.is_blank(entry) {
            return Reply::default();
        }
        let entry = entry.trim_matches('\n');
        let start = self.before().len() as u32;
        let analysis = self.analyse(entry, self.for_a_run(), |session, program, recording| {
            self.effect(session, program, recording, start)
        });
        let mut reply = Reply::about(analysis.source, analysis.diagnostics);
        if let Some(effect) = analysis.result.filter(|_| !interrupt::is_requested()) {
            let new = analysis
                .recording
                .items
                .iter()
                .filter(|it| it.span.start >= start);
            let mut lines = Vec::new();
            match self.extended(&reply.source, &Vec::from_iter(new), &effect) {
                Some(extended) => {
                    *self = extended;
                    lines.extend(effect.declared.into_iter().chain(effect.results));
                }
                None => {
                    lines.extend(effect.results);
                    lines.push(
                        "nothing was kept, since the run of a definition ends in no value".into(),
                    );
                }
            }
            reply.text = lines.iter().flat_map(|line| [line, "\n"]).collect();
        }
        reply
    }

    fn for_a_run(&self) -> Settings {
        Settings {
            run: true,
            ..self.settings.clone()
        }
    }

    fn effect<'s>(
        &self,
        session: &'s Session,
        program: &mut dyn Program<'s>,
        recording: &Recording,
        start: u32,
    ) -> Result<Effect> {
        let listing = session.listing();
        let named: Vec<&str> = listing
            .lines()
            .filter(|it| !it.starts_with("line-"))
            .collect();
        let mut declared: Vec<String> = named
            .iter()
            .skip(self.listed)
            .map(|it| it.to_string())
            .collect();
        let new = || recording.items.iter().filter(|it| it.span.start >= start);
        let assertions = new().filter(|it| it.kind == ItemKind::Assertion);
        declared.extend(assertions.map(|_| "holds".to_owned()));
        let (mut results, mut stopped_at) = (Vec::new(), None);
        while let Some(outcome) = program.run_next()? {
            let span = outcome.span;
            let is_value = matches!(outcome.ending, Ending::Value { .. });
            let is_stuck_definition = matches!(outcome.ending, Ending::Stuck(_))
                && new().any(|it| it.kind == ItemKind::Definition && has_stopped(it, span.start));
            let help = is_stuck_definition
                .then(|| "to let later items use its type, `assume` it instead".to_owned());
            let (line, error) = driver::describe(session, outcome);
            if span.start >= start || !is_value {
                results.push(line);
            }
            if !is_value {
                if let Some(error) = error {
                    session.report(&error.maybe_help(help));
                }
                stopped_at = Some(span);
                break;
            }
        }
        Ok(Effect {
            declared,
            results,
            listed: named.len(),
            stopped_at,
        })
    }

    /// With the items that a later run can get past. If a definition has no value, that is none of them.
    fn extended(&self, source: &Source, items: &[&RecordedItem], effect: &Effect) -> Option<Self> {
        let stop = effect.stopped_at.map_or(u32::MAX, |span| span.start);
        let (mut next, mut is_all_run) = (self.clone(), true);
        for item in items {
            let text = source.slice(item.span);
            let ended = format!("{}{}\n", text, if text.ends_with(';') { "" } else { ";" });
            if item.kind != ItemKind::Expression {
                if has_stopped(item, stop) {
                    return None;
                }
                is_all_run &= item.span.end <= stop;
                next.definitions += &ended;
                next.items += &ended;
            } else if item.span.end <= stop {
                next.definitions.extend(ended.matches('\n'));
                next.items += &ended;
            }
        }
        next.listed = effect.listed;
        (is_all_run || next.runs_to_its_end()).then_some(next)
    }

    fn runs_to_its_end(&self) -> bool {
        let analysis = self.analyse("", self.for_a_run(), |_, program, _| {
            while let Some(outcome) = program.run_next()? {
                if !matches!(outcome.ending, Ending::Value { .. }) {
                    return Ok(false);
                }
            }
            Ok(true)
        });
        analysis.result == Some(true)
    }

    pub fn type_of(&self, expression: &str) -> Reply {
        let analysis = self.analyse(
            expression,
            self.settings.clone(),
            |session, _, recording| {
                let listing = session.listing();
                let line = listing.lines().last().and_then(|it| it.split_once(" : "));
                match (recording.items.last().map(|it| it.kind), line) {
                    (Some(ItemKind::Expression), Some((_, of_type))) => Ok(of_type.to_owned()),
                    _ => Err(Diagnostic::usage("`:type` takes an expression")),
                }
            },
        );
        analysis.into()
    }

    /// `wanted` is a defined name, an item, or nothing for the last item.
    pub fn explain(&self, wanted: &str) -> Reply {
        let is_word = wanted
            .chars()
            .all(|c| c.is_alphanumeric() || "_'′".contains(c));
        if is_word && !self.items.is_empty() {
            let source = self.source(self.text());
            let analysis = analyse(
                source,
                self.settings.clone(),
                None,
                |_, program, recording| {
                    let is_meant = |it: &&RecordedItem| wanted.is_empty() || it.name == wanted;
                    let item = recording.items.iter().rfind(is_meant);
                    item.map(|item| derivation(program.proof(), item))
                        .transpose()
                },
            );
            match analysis.result {
                Some(Some(text)) => return Reply::saying(text),
                Some(None) => {}
                None => return Reply::about(analysis.source, analysis.diagnostics),
            }
        }
        if self.is_blank(wanted) {
            return Reply::failure(nothing_entered());
        }
        let analysis = self.analyse(wanted, self.settings.clone(), |_, program, recording| {
            derivation(
                program.proof(),
                recording.items.last().ok_or_else(nothing_entered)?,
            )
        });
        analysis.into()
    }

    pub fn write(&self, path: &Path) -> Result<Reply> {
        let name = path.display();
        if self.spelling == Spelling::Pierce && !is_pierce_file(path) {
            let message =
                format!("this program has Pierce's spelling, which {name} could not have");
            return Err(Diagnostic::usage(message).help("choose a name that ends in `.f`"));
        }
        terminal::write(path, |out| out.write_all(self.text().as_bytes()))?;
        Ok(Reply::saying(format!("wrote the program {name}")))
    }

    /// Writes what `cert run --cert` writes for the text.
    pub fn certify(&self, path: &Path) -> Reply {
        if self.items.is_empty() {
            return Reply::failure(nothing_entered());
        }
        let settings = Settings {
            run: true,
            certify_run: true,
            ..self.settings.clone()
        };
        let name = path.with_extension(match self.spelling {
            Spelling::Ours => "fun",
            Spelling::Pierce => "f",
        });
        let source = Source::new(&name.to_string_lossy(), self.text());
        let mut analysis = analyse(source, settings, None, |session, program, _| {
            let ending = driver::run(session, program);
            if interrupt::is_requested() {
                return Err(Diagnostic::gave_up("interrupted"));
            }
            write_certificate(session, program.proof(), Encoding::Text, path)?;
            ending.map(|()| format!("wrote the certificate {}", path.display()))
        });
        analysis.diagnostics.retain(|it| it.exit_code() != 0);
        analysis.into()
    }
}

fn has_stopped(item: &RecordedItem, stop: u32) -> bool {
    item.span.start <= stop && stop < item.span.end
}

fn nothing_entered() -> Diagnostic {
    Diagnostic::usage("nothing has been entered in this calculus")
}

impl From<Analysis<String>> for Reply {
    fn from(analysis: Analysis<String>) -> Self {
        Self {
            text: analysis.result.map(|text| text + "\n").unwrap_or_default(),
            ..Self::about(analysis.source, analysis.diagnostics)
        }
    }
}
