//! `brasa lsp`, through its protocol.

use crate::support::{BRASA, Sandbox, plain_png};
use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};
use std::io::BufReader;
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const GAME: &str = "my game é";
const MANIFEST: &str = "capabilities = [\n  \"log\",\n]\n[assets]\nhero = \"hero.png\"\n";

struct Editor {
    sandbox: Sandbox,
    server: Child,
    messages: Receiver<Message>,
}

impl Editor {
    fn start() -> Self {
        let sandbox = Sandbox::new();
        sandbox.write(format!("{GAME}/cart.toml"), MANIFEST);
        sandbox.write(format!("{GAME}/hero.png"), plain_png(8, 8, [1, 2, 3]));
        sandbox.write(format!("{GAME}/main.brasa"), "fn init() {}");
        sandbox.write(format!("{GAME}/bats.brasa"), "fn count() -> int { 1 }\n");
        let mut server = sandbox
            .command(BRASA)
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            while Message::read(&mut output)
                .ok()
                .flatten()
                .is_some_and(|it| sender.send(it).is_ok())
            {}
        });
        let mut editor = Self { sandbox, server, messages };
        assert_eq!(
            editor.request("initialize", json!({})).result.unwrap()["capabilities"]["hoverProvider"],
            true
        );
        editor
    }

    fn uri(&self, name: &str) -> String {
        let root = self.sandbox.path("").to_string_lossy().replace('\\', "/").replace(':', "%3A");
        format!("file:///{}/my%20game%20%C3%A9/{name}", root.trim_matches('/'))
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.into(), params));
    }

    fn receive<T>(&self, pick: impl Fn(Message) -> Option<T>) -> T {
        std::iter::repeat_with(|| self.messages.recv_timeout(Duration::from_secs(60)).unwrap())
            .find_map(pick)
            .unwrap()
    }

    fn request(&mut self, method: &str, params: Value) -> Response {
        self.send(Request::new(1.into(), method.into(), params));
        self.receive(|message| if let Message::Response(it) = message { Some(it) } else { None })
    }

    fn ask(&mut self, question: &str, line: u32, character: u32) -> Value {
        let position = json!({ "line": line, "character": character });
        let params = json!({
            "textDocument": { "uri": self.uri("main.brasa") },
            "position": position,
            "range": { "start": position, "end": position },
            "newName": "total",
        });
        let response = self.request(&format!("textDocument/{question}"), params);
        assert!(response.error.is_none(), "{response:?}");
        response.result.unwrap_or_default()
    }

    fn open(&mut self, uri: &str, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({ "textDocument": { "uri": uri, "version": 1, "text": text } }),
        );
    }

    /// The next diagnostics for a file.
    fn diagnostics(&self, uri: &str) -> Value {
        self.receive(|message| match message {
            Message::Notification(it) if it.params["uri"] == uri => {
                Some(it.params["diagnostics"].clone())
            }
            _ => None,
        })
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

#[test]
fn errors_follow_the_buffer_and_the_disk() {
    let mut editor = Editor::start();
    let (main, manifest) = (editor.uri("main.brasa"), editor.uri("cart.toml"));
    editor.open(&main, "import bats\r\nfn init() { print(\"😀\", bats.cuont()) }");
    let range = editor.diagnostics(&main)[0]["range"].clone();
    assert_eq!(
        range,
        json!({ "start": { "line": 1, "character": 29 }, "end": { "line": 1, "character": 34 } })
    );
    let change = editor.ask("codeAction", 1, 30)[0]["edit"]["changes"][&main][0].clone();
    assert_eq!(change["newText"], "count");
    let changes = json!([{ "range": change["range"], "text": "count" }]);
    editor.notify(
        "textDocument/didChange",
        json!({ "textDocument": { "uri": main, "version": 2 }, "contentChanges": changes }),
    );
    assert_eq!(editor.diagnostics(&main), json!([]));

    editor.sandbox.write(format!("{GAME}/bats.brasa"), "fn count() -> int { \"one\" }\n");
    assert_eq!(
        editor.diagnostics(&editor.uri("bats.brasa"))[0]["message"],
        "expected `int`, found `str`"
    );
    editor.sandbox.write(format!("{GAME}/hero.png"), "no picture");
    assert_eq!(editor.diagnostics(&manifest)[0]["range"]["start"]["line"], 4);
    editor.open(&manifest, "\ncapabilitys = []");
    assert_eq!(editor.diagnostics(&manifest)[0]["range"]["start"]["line"], 1);
}

#[test]
fn questions_are_answered_across_files() {
    let mut editor = Editor::start();
    let (main, bats) = (editor.uri("main.brasa"), editor.uri("bats.brasa"));
    editor.open(
        &main,
        "import bats\nfn init() {\nlet n = bats.count()\ngfx.clear(0xff0000 + n + assets.hero)\n}",
    );
    assert_eq!(editor.ask("definition", 2, 14)["uri"], bats);
    assert_eq!(editor.ask("definition", 3, 33)["uri"], editor.uri("hero.png"));
    assert_eq!(editor.ask("rename", 2, 14)["changes"][&bats][0]["newText"], "total");
    assert_eq!(editor.ask("references", 2, 14).as_array().unwrap().len(), 2);
    assert_eq!(editor.ask("completion", 3, 32)[0]["label"], "hero");
    assert!(editor.ask("hover", 3, 5)["contents"]["value"].as_str().unwrap().contains("cycles"));
    assert_eq!(
        editor.ask("signatureHelp", 3, 10)["signatures"][0]["parameters"][0]["label"][0],
        10
    );
    assert_eq!(editor.ask("inlayHint", 2, 0)[0]["label"], ": int");
    assert_eq!(editor.ask("documentColor", 0, 0)[0]["color"]["red"], 1.0);
    assert_eq!(editor.ask("documentSymbol", 0, 0)[0]["name"], "init");
    assert!(editor.ask("formatting", 0, 0)[0]["newText"].as_str().unwrap().contains("\n    let n"));
    let capability =
        editor.ask("codeAction", 3, 0)[0]["edit"]["changes"][editor.uri("cart.toml")][0].clone();
    assert_eq!(capability["newText"], "capabilities = [\"log\", \"gfx\"]");
    assert_eq!(capability["range"]["end"], json!({ "line": 2, "character": 1 }));

    editor.open(&main, "fn init() { print(bats.count()) }");
    assert_eq!(editor.ask("codeAction", 0, 19)[0]["title"], "Add `import bats`");
}

#[test]
fn a_buffer_with_no_file_is_served_and_nonsense_is_survived() {
    let mut editor = Editor::start();
    editor.open("untitled:Untitled-1", "fn helper() { let idle = 1 }");
    assert_eq!(editor.diagnostics("untitled:Untitled-1")[0]["severity"], 2);
    editor.notify("textDocument/didChange", json!(7));
    assert!(editor.request("textDocument/hover", json!([])).error.is_some());
    assert_eq!(editor.request("no/such", json!({})).error.unwrap().code, -32601);
    assert_eq!(editor.ask("hover", u32::MAX, u32::MAX), Value::Null);
    assert!(editor.request("shutdown", Value::Null).error.is_none());
    editor.notify("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());
}
