//! A program that embeds the VM: its own host function, a subset host, exports and their budget.

use brasa_vm::{
    CallError, Export, Function, Guards, Host, Image, Instruction, Opcode, Program, Stop, Vm,
};
use std::error::Error;
use std::sync::Arc;

struct Shop {
    prices_asked: u32,
}

fn shop_host() -> Host<Shop> {
    let mut host = Host::<Shop>::new();
    host.function("shop.price(item: str) -> int").capability("shop").cycles(10).handler(
        |shop, call| {
            shop.prices_asked += 1;
            call.push(if call.str(0) == "lantern" { 12 } else { 3 });
            Ok(())
        },
    );
    host.function("shop.close()").capability("shop").handler(|_, call| {
        call.halt();
        Ok(())
    });
    host
}

/// What a compiler would make of `total(item, count) = shop.price(item) * count` and of a loop.
fn script(host: &Host<Shop>) -> Vec<u8> {
    use Opcode::*;
    let mut image = Image::default();
    image.manifest.capabilities.push("shop".into());
    image.imports.push(host.interface().functions[0].import());
    let mut add = |name: &str, params, returns, code: &[(Opcode, i64)]| {
        let offset = image.code.len() as u32;
        code.iter().for_each(|&(opcode, a)| Instruction::new(opcode, a).encode(&mut image.code));
        let length = image.code.len() as u32 - offset;
        image.exports.push(Export { name: name.into(), function: image.functions.len() as u32 });
        image.functions.push(Function { offset, length, params, locals: 0, returns, max_stack: 2 });
    };
    add("main", 0, 0, &[(Ret, 0)]);
    add("total", 2, 1, &[(GetLocal, 0), (Hostcall, 0), (GetLocal, 1), (Mul, 0), (Ret, 0)]);
    add("spin", 0, 0, &[(Jmp, 0)]);
    image.to_bytes()
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut host = shop_host();
    let image = Image::parse(&script(&host))?;

    // The script never calls `shop.close`, so a host without it will do.
    host.retain(|function| function.name != "close");
    if let Err(refusal) = Program::load(&image, host.interface(), &["shop".into()]) {
        println!("with `shop` denied, {refusal}");
    }
    let program = Program::load(&image, host.interface(), &[])?;

    let mut vm = Vm::new(Arc::new(host));
    vm.set_guards(Guards { heap: 1 << 20, ..Guards::default() });
    vm.load(program)?;
    let mut shop = Shop { prices_asked: 0 };
    assert_eq!(vm.run(&mut shop, 10_000), Stop::EndOfRom);

    let item = vm.heap_mut().new_str("lantern")?;
    let results = vm.call(&mut shop, "total", &[item, 4.into()])?;
    println!("four lanterns cost {:?}; prices asked: {}", results[0], shop.prices_asked);

    if let Err(CallError::Trap(trap)) = vm.call(&mut shop, "spin", &[]) {
        println!("spin ended with {trap}, after {} instructions in all", vm.stats().instructions);
    }
    Ok(())
}
