//! Messages from the client, which keep arriving while work goes on.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use lsp_server::{Message, RequestId};
use lsp_types::Uri;
use serde_json::{Value, json};

use crate::shared::interrupt;

/// Room for the longest program, with every character escaped.
const MOST_MESSAGE_BYTES: u64 = 512 << 20;
const MOST_HEADER_BYTES: u64 = 1 << 10;
/// An answer that takes less is finished even if it is outdated, since somebody did ask for it.
const PATIENCE: Duration = Duration::from_millis(500);
const PATIENCE_STEP: Duration = Duration::from_millis(20);
const WORKER_STACK_BYTES: usize = 8 << 20;

pub enum Arrival {
    Message(Message),
    /// With the cause.
    Unreadable(String),
    /// The client has gone.
    End,
}

enum Event {
    Arrived(Arrival),
    WorkEnded,
}

/// What some work is for: a request about a document, or else its diagnostics.
#[derive(Clone, Copy)]
pub struct Purpose<'p> {
    pub uri: &'p Uri,
    pub request: Option<&'p RequestId>,
}

pub struct Inbox {
    events: Receiver<Event>,
    sender: Sender<Event>,
    waiting: VecDeque<Arrival>,
}

impl Inbox {
    pub fn open() -> io::Result<Self> {
        let (sender, events) = mpsc::channel();
        let from_client = sender.clone();
        std::thread::Builder::new().spawn(move || {
            let mut input = io::stdin().lock();
            while let Ok(Some(arrival)) = read(&mut input) {
                let _ = from_client.send(Event::Arrived(arrival));
            }
            let _ = from_client.send(Event::Arrived(Arrival::End));
        })?;
        Ok(Self {
            events,
            sender,
            waiting: VecDeque::new(),
        })
    }

    pub fn next(&mut self) -> Arrival {
        loop {
            if let Some(arrival) = self.waiting.pop_front() {
                return arrival;
            }
            match self.events.recv() {
                Ok(event) => self.keep(event),
                Err(_) => return Arrival::End,
            }
        }
    }

    pub fn has_edit_of(&mut self, uri: &Uri) -> bool {
        self.catch_up();
        self.waiting.iter().any(|arrival| arrival.edits(uri))
    }

    fn catch_up(&mut self) {
        while let Ok(event) = self.events.try_recv() {
            self.keep(event);
        }
    }

    fn keep(&mut self, event: Event) {
        if let Event::Arrived(arrival) = event {
            self.waiting.push_back(arrival);
        }
    }

    /// Does the work on another thread, and drops it when a message outdates it.
    pub fn unless_outdated<T: Send>(
        &mut self,
        purpose: Purpose,
        work: impl FnOnce() -> T + Send,
    ) -> Option<T> {
        let began = Instant::now();
        let sender = self.sender.clone();
        let result = std::thread::scope(|scope| {
            let builder = std::thread::Builder::new().stack_size(WORKER_STACK_BYTES);
            let worker = builder.spawn_scoped(scope, move || {
                let result = work();
                let _ = sender.send(Event::WorkEnded);
                result
            });
            let worker = worker.ok()?;
            while !worker.is_finished() {
                match self.events.recv_timeout(PATIENCE_STEP) {
                    Ok(Event::WorkEnded) => break,
                    Ok(event) => self.keep(event),
                    Err(_) => {}
                }
                let has_lasted = began.elapsed() >= PATIENCE;
                if self
                    .waiting
                    .iter()
                    .any(|it| it.outdates(purpose, has_lasted))
                {
                    interrupt::request();
                }
            }
            worker.join().ok()
        });
        // The next work must not take this one's signal for its own.
        self.catch_up();
        let was_interrupted = interrupt::take();
        result.filter(|_| !was_interrupted)
    }
}

impl Arrival {
    fn edits(&self, uri: &Uri) -> bool {
        let Self::Message(Message::Notification(it)) = self else {
            return false;
        };
        let is_edit = matches!(
            &*it.method,
            "textDocument/didChange" | "textDocument/didClose"
        );
        is_edit && subject(&it.params) == Some(uri.as_str())
    }

    fn outdates(&self, purpose: Purpose, has_lasted: bool) -> bool {
        match self {
            _ if self.edits(purpose.uri) => has_lasted || purpose.request.is_none(),
            Self::Message(Message::Notification(it)) if it.method == "$/cancelRequest" => purpose
                .request
                .is_some_and(|id| it.params.get("id") == Some(&json!(id))),
            Self::Message(Message::Request(it)) => has_lasted && it.method == "shutdown",
            Self::End => has_lasted,
            _ => false,
        }
    }
}

/// The URI of the document that a message is about.
pub fn subject(params: &Value) -> Option<&str> {
    params.pointer("/textDocument/uri")?.as_str()
}

/// `lsp_server` has a reader too, which gives up for good on a bad header and believes any length.
fn read(input: &mut impl BufRead) -> io::Result<Option<Arrival>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        if input.take(MOST_HEADER_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_lowercase();
        // After a wrong length, the rest of a message comes before the next header.
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, number)), _) => length = number.trim().parse::<u64>().ok(),
            (None, Some(length)) if line.trim().is_empty() => break length,
            (None, _) => {}
        }
    };
    if length > MOST_MESSAGE_BYTES {
        let cause = format!("a message has at most {MOST_MESSAGE_BYTES} bytes");
        return Ok(Some(Arrival::Unreadable(cause)));
    }
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok(Some(
        match serde_json::from_str(&String::from_utf8_lossy(&body)) {
            Ok(message) => Arrival::Message(message),
            Err(error) => Arrival::Unreadable(error.to_string()),
        },
    ))
}
