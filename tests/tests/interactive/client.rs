//! A small client of the Language Server Protocol.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Stdio};

use serde_json::{Value, json};
use support::{Sandbox, binary};

pub struct Client {
    _sandbox: Sandbox,
    server: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    text: String,
    version: u64,
}

impl Client {
    /// Opens a file. Its diagnostics are still to be read.
    pub fn open(name: &str, text: &str) -> Self {
        Self::open_in(Sandbox::default(), name, text)
    }

    pub fn open_in(sandbox: Sandbox, name: &str, text: &str) -> Self {
        let mut command = sandbox.command(binary("cert"), &["lsp"]);
        let mut server = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut client = Self {
            output: BufReader::new(server.stdout.take().unwrap()),
            uri: format!("file://{}", sandbox.path(name).display()),
            text: text.into(),
            version: 1,
            server,
            _sandbox: sandbox,
        };
        let capabilities = json!({ "window": { "showDocument": { "support": true } } });
        client.ask("initialize", json!({ "capabilities": capabilities }));
        let document =
            json!({ "uri": client.uri, "languageId": "cert", "version": 1, "text": text });
        client.notify("textDocument/didOpen", json!({ "textDocument": document }));
        client
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server
            .stdin
            .as_mut()
            .unwrap()
            .write_all(bytes)
            .unwrap();
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// The next message for which `is_wanted` holds.
    pub fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut header = String::new();
            self.output.read_line(&mut header).unwrap();
            let length = header
                .trim()
                .strip_prefix("Content-Length: ")
                .expect("the server lives");
            let mut body = vec![0; "\r\n".len() + length.parse::<usize>().unwrap()];
            self.output.read_exact(&mut body).unwrap();
            let message = serde_json::from_slice(&body).unwrap();
            if is_wanted(&message) {
                return message;
            }
        }
    }

    pub fn request(&mut self, method: &str, params: Value) {
        self.send(json!({ "id": "asked", "method": method, "params": params }));
    }

    /// The whole response.
    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        self.request(method, params);
        self.receive(|message| message["id"] == "asked")
    }

    /// The next that are published, which must be those of the latest text.
    pub fn diagnostics(&mut self) -> Vec<Value> {
        let published = self.receive(|it| it["method"] == "textDocument/publishDiagnostics");
        assert_eq!(published["params"]["version"], self.version);
        published["params"]["diagnostics"]
            .as_array()
            .unwrap()
            .clone()
    }

    /// `change` is the protocol's.
    pub fn change(&mut self, change: Value) {
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        self.notify("textDocument/didChange", params);
    }

    /// Where the last `marker` starts in the text that was opened.
    pub fn position(&self, marker: &str) -> Value {
        let before = &self.text[..self.text.rfind(marker).unwrap()];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        json!({ "line": before.matches('\n').count(), "character": column })
    }

    /// The result of a `textDocument` request about that place.
    pub fn at(&mut self, method: &str, marker: &str) -> Value {
        let position = self.position(marker);
        self.at_position(method, &position)
    }

    pub fn at_position(&mut self, method: &str, position: &Value) -> Value {
        let params = json!({
            "textDocument": { "uri": self.uri },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "diagnostics": [] },
        });
        let response = self.ask(&format!("textDocument/{method}"), params);
        assert!(response["error"].is_null(), "{response}");
        response["result"].clone()
    }

    pub fn hover(&mut self, marker: &str) -> String {
        let hover = self.at("hover", marker);
        hover["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    pub fn shut_down(mut self) {
        self.ask("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        assert_eq!(self.server.wait().unwrap().code(), Some(0));
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}
