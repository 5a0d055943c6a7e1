//! Writes a PBX file.

use super::*;

impl Image {
    /// The PBX file, for the first machine revision. The same image always gives the same bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.to_bytes_for(Revision::FIRST)
    }

    /// The PBX file, marked to run under `revision`.
    pub fn to_bytes_for(&self, revision: Revision) -> Vec<u8> {
        let sections: [(u32, &[u8]); 8] = [
            (section::CONSTANTS, &table(&self.constants, put_constant)),
            (section::FUNCTIONS, &table(&self.functions, put_function)),
            (section::CODE, &self.code),
            (section::EXPORTS, &table(&self.exports, put_export)),
            (section::IMPORTS, &table(&self.imports, put_import)),
            (section::EVENTS, &table(&self.events, put_event)),
            (section::MANIFEST, &manifest(&self.manifest)),
            (section::ASSETS, &self.assets),
        ];
        let mut file = MAGIC.to_vec();
        file.extend(revision.number().to_le_bytes());
        file.extend([0, if self.release { RELEASE_FLAG } else { 0 }]);
        put_size(&mut file, sections.len());
        file.extend([0; HEADER_PADDING]);
        let mut offset = HEADER_SIZE + sections.len() * DIRECTORY_ENTRY_SIZE;
        for (kind, body) in sections {
            file.extend(kind.to_le_bytes());
            put_size(&mut file, offset);
            put_size(&mut file, body.len());
            offset += body.len();
        }
        for (_, body) in sections {
            file.extend(body);
        }
        file
    }
}

fn put_size(out: &mut Vec<u8>, size: usize) {
    out.extend((size as u32).to_le_bytes());
}

fn put_text(out: &mut Vec<u8>, text: &str) {
    put_size(out, text.len());
    out.extend(text.as_bytes());
}

fn put_shorts<const N: usize>(out: &mut Vec<u8>, shorts: [u16; N]) {
    out.extend(shorts.into_iter().flat_map(u16::to_le_bytes));
}

fn table<T>(rows: &[T], put: impl Fn(&mut Vec<u8>, &T)) -> Vec<u8> {
    let mut out = Vec::new();
    put_size(&mut out, rows.len());
    rows.iter().for_each(|row| put(&mut out, row));
    out
}

fn put_constant(out: &mut Vec<u8>, constant: &Constant) {
    let (tag, bits, text) = constant.identity();
    out.push(tag);
    match constant {
        Constant::Null => {}
        Constant::Bool(_) => out.push(bits as u8),
        Constant::Int(_) | Constant::Float(_) => out.extend(bits.to_le_bytes()),
        Constant::Str(_) => put_text(out, text),
    }
}

fn put_function(out: &mut Vec<u8>, function: &Function) {
    out.extend(function.offset.to_le_bytes());
    out.extend(function.length.to_le_bytes());
    put_shorts(out, [function.params, function.locals, function.returns, function.max_stack]);
}

fn put_export(out: &mut Vec<u8>, export: &Export) {
    put_text(out, &export.name);
    out.extend(export.function.to_le_bytes());
}

fn put_import(out: &mut Vec<u8>, import: &Import) {
    put_text(out, &import.module);
    put_text(out, &import.name);
    put_shorts(out, [import.version, import.args, import.returns]);
    out.extend(import.hash.to_le_bytes());
    let flags = 0;
    put_shorts(out, [flags]);
}

fn put_event(out: &mut Vec<u8>, event: &Event) {
    put_text(out, &event.name);
    put_shorts(out, [event.params]);
    out.extend(event.hash.to_le_bytes());
    out.extend(table(&event.handlers, |out, handler| out.extend(handler.to_le_bytes())));
}

fn manifest(manifest: &Manifest) -> Vec<u8> {
    let mut out = Vec::new();
    for text in [&manifest.id, &manifest.title, &manifest.version] {
        put_text(&mut out, text);
    }
    out.extend(table(&manifest.capabilities, |out, name| put_text(out, name)));
    out
}
