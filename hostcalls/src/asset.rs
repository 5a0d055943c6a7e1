//! The `asset` device: loading banks into slots, and reading data.

use crate::banks::{AssetStatus, LoadState};
use crate::library::{json_parse_or_trap, push_str};
use crate::table::{Table, define, define_enum};

pub(crate) fn register(table: &mut Table) {
    let doc = "The answer to `asset.load`, `commit` or `cancel`. `SlotBusy`: another load into that slot is not yet applied or cancelled. `NotReady`: the load has frames to go. `Finished`: it was already committed or cancelled.";
    define_enum(table, "AssetStatus", AssetStatus::ALL, doc);
    let doc =
        "How far a load has got. Its handle is `Unknown` once a newer load has used the slot.";
    define_enum(table, "LoadState", LoadState::ALL, doc);
    register_loading(table);
    register_questions(table);
    register_data(table);
}

fn register_loading(table: &mut Table) {
    define(table, "asset.load(asset: int, slot: int) -> (AssetStatus, int)", 100)
        .doc("Starts loading an asset into one of the 16 slots for its kind, and gives a handle, or 0 on failure. It takes one frame, and one more for each 256 KiB.")
        .handler(|devices, call| {
            let loaded = devices.banks.load(call.int(0), call.int(1));
            call.push(loaded.err().unwrap_or(AssetStatus::Ok) as i64);
            call.push(loaded.unwrap_or(0));
            Ok(())
        });
    define(table, "asset.commit(handle: int) -> AssetStatus", 40)
        .doc("Puts a ready load in its slot when this frame ends, and unloads what was there. A map comes back as it was built, without the program's changes.")
        .handler(|devices, call| {
            call.push(devices.banks.commit(call.int(0)) as i64);
            Ok(())
        });
    define(table, "asset.cancel(handle: int) -> AssetStatus", 40)
        .doc("Cancels a load that is not committed. The slot keeps what it had.")
        .handler(|devices, call| {
            call.push(devices.banks.cancel(call.int(0)) as i64);
            Ok(())
        });
}

fn register_questions(table: &mut Table) {
    define(table, "asset.status(handle: int) -> LoadState", 20)
        .doc("The state of a load.")
        .handler(|devices, call| {
            call.push(devices.banks.state(call.int(0)) as i64);
            Ok(())
        });
    define(table, "asset.progress(handle: int) -> float", 20)
        .doc("How much of a load is done, from 0 to 1.")
        .handler(|devices, call| {
            call.push(devices.banks.progress(call.int(0)));
            Ok(())
        });
    define(table, "asset.loaded(asset: int) -> bool", 20)
        .doc("Whether an asset can be used: it is preloaded or in a slot.")
        .handler(|devices, call| {
            call.push(devices.banks.is_usable(call.int(0)));
            Ok(())
        });
    define(table, "asset.find(name: str) -> int?", 20)
        .doc("The asset with this name in the manifest, for names that are put together at run time.")
        .handler(|devices, call| {
            let table = devices.banks.table();
            call.charge(table.len() as u64 + call.str(0).len() as u64 / 16);
            call.push(table.id(call.str(0)).map(i64::from));
            Ok(())
        });
    define(table, "asset.name(asset: int) -> str", 20)
        .doc("An asset's name in the manifest.")
        .handler(|devices, call| push_str(call, devices.banks.entry(call.int(0))?.name()));
}

fn register_data(table: &mut Table) {
    define(table, "asset.text(asset: int) -> str", 20)
        .doc("The text of a data asset.")
        .handler(|devices, call| push_str(call, devices.banks.data(call.int(0))?));
    define(table, "asset.json(asset: int) -> json", 20)
        .doc("A data asset parsed as JSON, afresh at each call.")
        .handler(|devices, call| {
            json_parse_or_trap(call, devices.rules, devices.banks.data(call.int(0))?)
        });
}
