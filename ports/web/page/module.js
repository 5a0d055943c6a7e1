// The player's WebAssembly module. ../src/protocol.rs lists the requests and the replies.

async function unpack(id) {
  const text = atob(document.getElementById(id).textContent);
  const packed = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) packed[index] = text.charCodeAt(index);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

// Gives a function that sends a request, and hands each reply to the handler of its type.
// A handler's bytes are the module's own memory: it copies what it keeps, and sends nothing.
async function openModule(handlers) {
  const page = { milliseconds: () => performance.now() };
  const { exports } = (await WebAssembly.instantiate(await unpack('player'), { page })).instance;
  const view = (address, length) => new Uint8Array(exports.memory.buffer, address >>> 0, length);
  const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
  let hasFailed = false;

  return function send(request, bytes = new Uint8Array()) {
    if (hasFailed) return;
    try {
      const json = encoder.encode(JSON.stringify(request, (_, it) => it?.toWellFormed?.() ?? it));
      const length = json.length + bytes.length;
      const buffer = view(exports.request_buffer(length), length);
      buffer.set(json);
      buffer.set(bytes, json.length);
      exports.send(json.length, performance.now());
    } catch (error) {
      hasFailed = true;
      handlers.failed({ text: String(error) });
    }
    for (let address; (address = exports.receive()); ) {
      const [json, jsonLength, data, dataLength] = new Uint32Array(exports.memory.buffer, address >>> 0, 4);
      const reply = JSON.parse(decoder.decode(view(json, jsonLength)));
      handlers[reply.type](reply, view(data, dataLength));
    }
  };
}
