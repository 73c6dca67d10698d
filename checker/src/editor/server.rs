//! Takes the client's messages in order, and answers each request once.

use std::collections::HashMap;
use std::io::{self, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::{
    CodeActionParams, DidChangeTextDocumentParams, DidCloseTextDocumentParams,
    DidOpenTextDocumentParams, DocumentSymbolParams, ExecuteCommandParams, MessageType,
    PublishDiagnosticsParams, Range, TextDocumentPositionParams, Uri,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::answers::SHOW_DERIVATION;
use super::document::{Document, uri_of};
use super::inbox::{Arrival, Inbox, Purpose, subject};
use super::{Findings, programs, rule_files};

/// A request's error code and message.
type Refusal = (ErrorCode, String);

pub struct Server {
    inbox: Inbox,
    /// By their URIs.
    documents: HashMap<String, Document>,
    can_show_documents: bool,
    is_shut_down: bool,
    /// Holds the derivations that were shown.
    scratch: Option<tempfile::TempDir>,
    requests_sent: i32,
}

impl Server {
    pub fn new(inbox: Inbox) -> Self {
        Self {
            inbox,
            documents: HashMap::new(),
            can_show_documents: false,
            is_shut_down: false,
            scratch: None,
            requests_sent: 0,
        }
    }

    /// Gives the exit code that the protocol asks for.
    pub fn run(mut self) -> io::Result<u8> {
        loop {
            match self.inbox.next() {
                Arrival::Message(Message::Request(request)) => {
                    send(match self.answer(&request) {
                        Ok(result) => Response::new_ok(request.id, result),
                        Err((code, cause)) => Response::new_err(request.id, code as i32, cause),
                    })?;
                }
                Arrival::Message(Message::Notification(it)) if it.method == "exit" => break,
                Arrival::Message(Message::Notification(notification)) => {
                    if let Err((_, cause)) = self.note(&notification) {
                        tell("window/logMessage", MessageType::ERROR, &cause)?;
                    }
                    self.publish_diagnostics()?;
                }
                Arrival::Message(Message::Response(_)) => {}
                Arrival::Unreadable(cause) => {
                    tell("window/logMessage", MessageType::ERROR, &cause)?
                }
                Arrival::End => break,
            }
        }
        Ok(u8::from(!self.is_shut_down))
    }

    fn note(&mut self, notification: &Notification) -> Result<(), Refusal> {
        let params = &notification.params;
        match &*notification.method {
            "textDocument/didOpen" => {
                let opened = parse::<DidOpenTextDocumentParams>(params)?.text_document;
                let document = Document::new(opened.uri.clone(), opened.version, &opened.text);
                self.documents.insert(opened.uri.to_string(), document);
            }
            "textDocument/didChange" => {
                let changed: DidChangeTextDocumentParams = parse(params)?;
                let document = self.document(&changed.text_document.uri)?;
                document.version = changed.text_document.version;
                changed
                    .content_changes
                    .iter()
                    .for_each(|change| document.edit(change));
            }
            // Goals and rule files read rule files from the disk.
            "textDocument/didSave"
                if subject(params).is_some_and(|uri| uri.ends_with(".rules")) =>
            {
                self.documents
                    .values_mut()
                    .for_each(|it| it.findings = None);
            }
            "textDocument/didClose" => {
                let uri = parse::<DidCloseTextDocumentParams>(params)?
                    .text_document
                    .uri;
                self.documents.remove(uri.as_str());
                publish(PublishDiagnosticsParams::new(uri, Vec::new(), None)).map_err(failed)?;
            }
            _ => {}
        }
        Ok(())
    }

    fn document(&mut self, uri: &Uri) -> Result<&mut Document, Refusal> {
        let unknown = || {
            (
                ErrorCode::InvalidParams,
                format!("{} is not open", uri.as_str()),
            )
        };
        self.documents.get_mut(uri.as_str()).ok_or_else(unknown)
    }

    /// Checks each document whose latest text has arrived and is not checked yet.
    fn publish_diagnostics(&mut self) -> io::Result<()> {
        let unchecked = self.documents.values().filter(|it| it.findings.is_none());
        for uri in Vec::from_iter(unchecked.map(|it| it.uri.clone())) {
            if !self.inbox.has_edit_of(&uri) {
                self.check(&uri, None)?;
            }
        }
        Ok(())
    }

    /// Checks a document and publishes what is wrong with it, unless that is outdated on the way.
    fn check(&mut self, uri: &Uri, request: Option<&RequestId>) -> io::Result<()> {
        let Some(document) = self.documents.get_mut(uri.as_str()) else {
            return Ok(());
        };
        let find = if document.is_rule_file() {
            rule_files::findings
        } else {
            programs::findings
        };
        let source = document.copy_of_source();
        let findings = self
            .inbox
            .unless_outdated(Purpose { uri, request }, move || find(source));
        let Some(findings) = findings else {
            return Ok(());
        };
        let diagnostics = findings
            .diagnostics
            .iter()
            .map(|it| document.diagnostic(it))
            .collect();
        document.findings = Some(findings);
        publish(PublishDiagnosticsParams::new(
            uri.clone(),
            diagnostics,
            Some(document.version),
        ))
    }

    fn checked(
        &mut self,
        uri: &Uri,
        request: &RequestId,
    ) -> Result<(&Document, &Findings), Refusal> {
        if self.document(uri)?.findings.is_none() {
            self.check(uri, Some(request)).map_err(failed)?;
        }
        let document = &*self.document(uri)?;
        Ok((document, document.findings.as_ref().ok_or_else(outdated)?))
    }

    fn answer(&mut self, request: &Request) -> Result<Value, Refusal> {
        let Request { id, method, params } = request;
        match &**method {
            _ if self.is_shut_down => {
                Err((ErrorCode::InvalidRequest, "the server is shut down".into()))
            }
            "initialize" => {
                let support = params.pointer("/capabilities/window/showDocument/support");
                self.can_show_documents = support == Some(&Value::Bool(true));
                Ok(capabilities())
            }
            "shutdown" => {
                self.is_shut_down = true;
                Ok(Value::Null)
            }
            "textDocument/hover" => self.hover(id, &parse(params)?),
            "textDocument/definition" => {
                let place: TextDocumentPositionParams = parse(params)?;
                let (document, findings) = self.checked(&place.text_document.uri, id)?;
                let cursor = document.span(Range::new(place.position, place.position));
                to_json(document.definition(findings, cursor))
            }
            "textDocument/documentSymbol" => {
                let uri = parse::<DocumentSymbolParams>(params)?.text_document.uri;
                let (document, findings) = self.checked(&uri, id)?;
                to_json(document.outline(findings))
            }
            "textDocument/codeAction" => {
                let asked: CodeActionParams = parse(params)?;
                let (document, findings) = self.checked(&asked.text_document.uri, id)?;
                to_json(document.actions(findings, document.span(asked.range)))
            }
            "workspace/executeCommand" => {
                let asked: ExecuteCommandParams = parse(params)?;
                match (&*asked.command, &asked.arguments[..]) {
                    (SHOW_DERIVATION, [place]) => self.show_derivation(id, &parse(place)?),
                    _ => Err((ErrorCode::InvalidParams, "there is no such command".into())),
                }
            }
            _ => Err((
                ErrorCode::MethodNotFound,
                format!("there is no method {method}"),
            )),
        }
    }

    fn hover(
        &mut self,
        id: &RequestId,
        place: &TextDocumentPositionParams,
    ) -> Result<Value, Refusal> {
        let uri = &place.text_document.uri;
        let (document, findings) = self.checked(uri, id)?;
        let offset = document.offset(place.position);
        let (describe, source): (fn(_, _) -> _, _) = match findings.item_at(offset) {
            _ if document.is_rule_file() => (rule_files::tooltip, document.copy_of_source()),
            Some(item) => (programs::tooltip, programs::through(&document.source, item)),
            None => return Ok(Value::Null),
        };
        let tooltip = self.work_for(id, uri, move || describe(source, offset))?;
        let document = self.document(uri)?;
        to_json(tooltip.map(|tooltip| document.hover(&tooltip)))
    }

    /// The derivation is the result too, for clients that ask for it themselves.
    fn show_derivation(
        &mut self,
        id: &RequestId,
        place: &TextDocumentPositionParams,
    ) -> Result<Value, Refusal> {
        let uri = &place.text_document.uri;
        let (document, findings) = self.checked(uri, id)?;
        let item = findings.item_at(document.offset(place.position));
        let item = item.ok_or_else(|| failed("there is no item here"))?;
        let source = programs::through(&document.source, item);
        let derived = self.work_for(id, uri, move || programs::whole_derivation(source))?;
        let text = derived.map_err(|error| failed(&error.details().message))?;
        if self.can_show_documents {
            self.show_document(&text).map_err(failed)?;
        } else {
            tell("window/showMessage", MessageType::INFO, &text).map_err(failed)?;
        }
        Ok(text.into())
    }

    fn work_for<T: Send>(
        &mut self,
        id: &RequestId,
        uri: &Uri,
        work: impl FnOnce() -> T + Send,
    ) -> Result<T, Refusal> {
        let request = Some(id);
        self.inbox
            .unless_outdated(Purpose { uri, request }, work)
            .ok_or_else(outdated)
    }

    fn show_document(&mut self, text: &str) -> io::Result<()> {
        let folder = match &self.scratch {
            Some(folder) => folder,
            None => self.scratch.insert(tempfile::tempdir()?),
        };
        self.requests_sent += 1;
        let path = folder
            .path()
            .join(format!("derivation-{}.txt", self.requests_sent));
        std::fs::write(&path, format!("{text}\n"))?;
        let params = json!({ "uri": uri_of(&path), "takeFocus": true });
        send(Request::new(
            self.requests_sent.into(),
            "window/showDocument".into(),
            params,
        ))
    }
}

fn capabilities() -> Value {
    json!({
        "capabilities": {
            "textDocumentSync": {
                "openClose": true,
                "change": lsp_types::TextDocumentSyncKind::INCREMENTAL,
                "save": true,
            },
            "hoverProvider": true,
            "definitionProvider": true,
            "documentSymbolProvider": true,
            "codeActionProvider": true,
            "executeCommandProvider": { "commands": [SHOW_DERIVATION] },
        },
        "serverInfo": { "name": "cert", "version": env!("CARGO_PKG_VERSION") },
    })
}

fn parse<T: DeserializeOwned>(params: &Value) -> Result<T, Refusal> {
    T::deserialize(params).map_err(|error| (ErrorCode::InvalidParams, error.to_string()))
}

fn to_json(result: impl Serialize) -> Result<Value, Refusal> {
    serde_json::to_value(result).map_err(failed)
}

fn failed(cause: impl ToString) -> Refusal {
    (ErrorCode::RequestFailed, cause.to_string())
}

fn outdated() -> Refusal {
    (ErrorCode::ContentModified, "the request is outdated".into())
}

fn send(message: impl Into<Message>) -> io::Result<()> {
    let mut out = io::stdout().lock();
    message.into().write(&mut out)?;
    out.flush()
}

fn tell(method: &str, kind: MessageType, message: &str) -> io::Result<()> {
    send(Notification::new(
        method.into(),
        json!({ "type": kind, "message": message }),
    ))
}

fn publish(params: PublishDiagnosticsParams) -> io::Result<()> {
    send(Notification::new(
        "textDocument/publishDiagnostics".into(),
        params,
    ))
}
