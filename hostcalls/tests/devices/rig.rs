//! A console whose program exports every syscall, with arguments and results spelt as JSON.

use brasa_assets::{AssetTable, Bank, Sound};
use brasa_hostcalls::{CAPABILITIES, Devices, Input, MemoryCard, host};
use brasa_vm::{
    CallError, Constant, Export, Function, Guards, Heap, HeapMut, Image, Instruction, Kind, Opcode,
    Param, Program, Revision, Signature, TrapInfo, Value, Vm,
};
use serde_json::{Value as Json, json};
use std::sync::Arc;

pub struct Rig {
    pub vm: Vm<Devices>,
    pub devices: Devices,
}

pub fn add_function(image: &mut Image, body: &[Instruction], params: u16, returns: u16) {
    let offset = image.code.len() as u32;
    body.iter()
        .chain([&Instruction::new(Opcode::Ret, 0)])
        .for_each(|it| it.encode(&mut image.code));
    let (length, max_stack) = (image.code.len() as u32 - offset, params.max(returns));
    image.functions.push(Function { offset, length, params, locals: 0, returns, max_stack });
}

fn program() -> Program {
    let mut image = Image::default();
    image.manifest.capabilities = CAPABILITIES.iter().map(|&name| name.into()).collect();
    add_function(&mut image, &[], 0, 0);
    for (signature, index) in host().interface().functions.iter().zip(0..) {
        let import = signature.import();
        let arguments = (0..import.args).map(|at| Instruction::new(Opcode::GetLocal, at.into()));
        let body: Vec<_> = arguments.chain([Instruction::new(Opcode::Hostcall, index)]).collect();
        add_function(&mut image, &body, import.args, import.returns);
        image.exports.push(Export { name: signature.path(), function: index as u32 + 1 });
        image.imports.push(import);
    }
    Program::load(&image, host().interface(), &[]).unwrap()
}

pub fn signature(name: &str) -> Signature {
    let found = host().interface().functions.iter().find(|it| it.path() == name).cloned();
    found.unwrap_or_else(|| panic!("there is no {name}"))
}

pub fn to_value(heap: &mut HeapMut, json: &Json) -> Value {
    match json {
        Json::Null => Value::NULL,
        Json::Bool(flag) => (*flag).into(),
        Json::Number(number) => number.as_i64().map_or_else(|| number.as_f64().into(), Value::from),
        Json::String(text) => heap.new_str(text).unwrap(),
        Json::Array(items) => {
            let items: Vec<_> = items.iter().map(|item| to_value(heap, item)).collect();
            heap.new_array(&items).unwrap()
        }
        Json::Object(members) => {
            let map = heap.new_map().unwrap();
            for (key, member) in members {
                let (key, member) = (heap.new_str(key).unwrap(), to_value(heap, member));
                heap.map_set(map, key, member).unwrap();
            }
            map
        }
    }
}

pub fn to_json(heap: &Heap, value: Value) -> Json {
    match value.kind() {
        Kind::Float => json!(value.as_float()),
        Kind::Str => json!(heap.str(value).unwrap()),
        Kind::Array => heap.items(value).unwrap().iter().map(|&item| to_json(heap, item)).collect(),
        Kind::Map => {
            let member = |(key, value)| (heap.str(key).unwrap(), to_json(heap, value));
            heap.entries(value).unwrap().map(member).collect()
        }
        _ => heap.describe(value).unwrap().parse().unwrap(),
    }
}

pub fn default_of(param: &Param) -> Option<Json> {
    Some(match param.default.as_ref()? {
        Constant::Null => Json::Null,
        Constant::Bool(flag) => json!(flag),
        Constant::Int(number) => json!(number),
        Constant::Float(number) => json!(number),
        Constant::Str(text) => json!(text),
    })
}

/// The number of a host enum's variant, such as `Button.A`.
pub fn variant(path: &str) -> Json {
    let (name, variant) = path.split_once('.').unwrap();
    let host = host();
    let ty = host.interface().enums.iter().find(|ty| ty.name == name).unwrap();
    json!(ty.variants.iter().position(|known| known == variant).unwrap())
}

pub fn sound(rate: u32, channels: u8, samples: Vec<i16>) -> Bank {
    Bank::Sound(Arc::new(Sound::new(rate, channels, samples).unwrap()))
}

/// A table of assets named `a0`, `a1` and so on, each with whether it is preloaded.
pub fn table(banks: Vec<(Bank, bool)>) -> Arc<AssetTable> {
    let mut table = AssetTable::default();
    for (id, (bank, preload)) in banks.into_iter().enumerate() {
        table.push(&format!("a{id}"), bank, preload).unwrap();
    }
    Arc::new(table)
}

impl Rig {
    pub fn new() -> Self {
        Self::with_assets(Vec::new())
    }

    pub fn with_assets(banks: Vec<(Bank, bool)>) -> Self {
        Self::over(Devices::new(table(banks), 0, MemoryCard::default()))
    }

    /// Under the newest machine revision, with preloaded assets.
    pub fn newest(banks: impl IntoIterator<Item = Bank>) -> Self {
        let table = table(banks.into_iter().map(|bank| (bank, true)).collect());
        Self::over(Devices::for_revision(Revision::NEWEST, table, 0, MemoryCard::default()))
    }

    pub fn over(mut devices: Devices) -> Self {
        let mut vm = Vm::new(host());
        vm.set_guards(Guards { heap: 1 << 20, ..Guards::default() });
        vm.load(program()).unwrap();
        devices.begin_frame(Input::default());
        Self { vm, devices }
    }

    pub fn raw(&mut self, name: &str, args: &[Value]) -> Result<Vec<Value>, Box<TrapInfo>> {
        match self.vm.call(&mut self.devices, name, args) {
            Ok(results) => Ok(results),
            Err(CallError::Trap(trap)) => Err(trap),
            Err(CallError::Halted) if name == "sys.exit" => Ok(Vec::new()),
            Err(other) => panic!("{name}{args:?}: {other}"),
        }
    }

    /// Takes an array of arguments or an object of named ones. Several results are an array.
    pub fn attempt(&mut self, name: &str, args: Json) -> Result<Json, Box<TrapInfo>> {
        let params = signature(name).params;
        let given = |(index, param): (usize, &Param)| {
            let given = args.get(index).or(args.get(&param.name)).cloned();
            to_value(&mut self.vm.heap_mut(), &given.or(default_of(param)).expect(&param.name))
        };
        let values: Vec<_> = params.iter().enumerate().map(given).collect();
        Ok(match self.raw(name, &values)?[..] {
            [only] => to_json(self.vm.heap(), only),
            ref all => all.iter().map(|&value| to_json(self.vm.heap(), value)).collect(),
        })
    }

    #[track_caller]
    pub fn call(&mut self, name: &str, args: Json) -> Json {
        self.attempt(name, args).unwrap()
    }

    /// The trap's name and message.
    #[track_caller]
    pub fn trap(&mut self, name: &str, args: Json) -> String {
        let trap = self.attempt(name, args).unwrap_err();
        format!("{}: {}", trap.name(), trap.message)
    }

    /// Checks lines of `function [arguments] -> result`, where a result may be a trap's name.
    #[track_caller]
    pub fn expect(&mut self, lines: &str) {
        for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
            let (call, expected) = line.split_once(" -> ").unwrap();
            let (name, args) = call.split_once(' ').unwrap();
            let actual = self.attempt(name, args.parse().expect(line));
            let expected = match expected.parse::<Json>() {
                Err(_) if expected.contains('.') => Ok(variant(expected)),
                parsed => parsed.map_err(|_| expected),
            };
            assert_eq!(actual.map_err(|trap| trap.name()), expected, "{line}");
        }
    }

    /// Ends the frame, mixes its tick and begins the next.
    pub fn next_frame(&mut self, input: Input) -> Vec<[i16; 2]> {
        self.devices.end_frame();
        let samples = self.devices.mix().to_vec();
        self.devices.begin_frame(input);
        samples
    }

    pub fn pass(&mut self, frames: usize) -> Vec<[i16; 2]> {
        (0..frames).flat_map(|_| self.next_frame(Input::default())).collect()
    }

    /// The devices' snapshot, as a file holds it.
    pub fn bytes(&self) -> Vec<u8> {
        bincode::serde::encode_to_vec(self.devices.snapshot(), bincode::config::standard()).unwrap()
    }

    pub fn state(&self) -> Json {
        serde_json::to_value(self.devices.snapshot()).unwrap()
    }
}
