const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

exports.activate = () => {
  const command = vscode.workspace.getConfiguration("cert").get("path");
  const documentSelector = [{ language: "cert" }, { language: "cert-rules" }];
  client = new LanguageClient("cert", "Cert", { command, args: ["lsp"] }, { documentSelector });
  return client.start();
};

exports.deactivate = () => client?.stop();
