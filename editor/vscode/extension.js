// Starts `brasa lsp` and `brasa dap`. Everything else is declared in package.json.

const fs = require("node:fs");
const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

/** The program that the settings name, or else the one packed with this, or else the PATH's. */
function program(context) {
  const chosen = vscode.workspace.getConfiguration("brasa").get("path");
  const packed = context.asAbsolutePath(process.platform === "win32" ? "bin/brasa.exe" : "bin/brasa");
  return chosen || (fs.existsSync(packed) ? packed : "brasa");
}

/** The game that a file belongs to: the nearest folder above it with a manifest, or the file alone. */
function gameOf(file) {
  for (let folder = path.dirname(file); ; folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, "cart.toml"))) return folder;
    if (folder === path.dirname(folder)) return file;
  }
}

/** Without a launch.json, F5 plays the game of the file that is being edited. */
function resolveDebugConfiguration(folder, configuration) {
  if (configuration.program) return configuration;
  const file = vscode.window.activeTextEditor?.document.fileName;
  const game = file ? gameOf(file) : folder?.uri.fsPath;
  return game && { type: "brasa", request: "launch", name: "Play", ...configuration, program: game };
}

function activate(context) {
  const createDebugAdapterDescriptor = () => new vscode.DebugAdapterExecutable(program(context), ["dap"]);
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory("brasa", { createDebugAdapterDescriptor }),
    vscode.debug.registerDebugConfigurationProvider("brasa", { resolveDebugConfiguration }),
  );
  const server = { command: program(context), args: ["lsp"] };
  const documentSelector = [
    { scheme: "file", language: "brasa" },
    { scheme: "untitled", language: "brasa" },
    { scheme: "file", pattern: "**/cart.toml" },
  ];
  client = new LanguageClient("brasa", "Brasa", server, { documentSelector });
  return client.start();
}

module.exports = { activate, deactivate: () => client?.stop() };
