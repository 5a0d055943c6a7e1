//! What a host's prices add.

use crate::harness::{Log, compact, load, prices, start};
use brasa_vm::{Guards, Prices, Stop, Vm};

const HELPERS: &str = ".func nothing params=1 locals=0 returns=0, RET, .end, \
    .func large params=0 locals=64 returns=0, RET, .end, .event twice params=1 nothing nothing";

fn vm(body: &str, prices: Prices) -> Vm<Log> {
    let text = format!(".func main params=0 locals=0 returns=0, {body}, RET, .end, {HELPERS}");
    let mut vm = start(&load(&compact(&text)).unwrap(), Guards::default());
    vm.set_prices(prices);
    vm
}

#[test]
fn each_price_is_added_where_it_says() {
    let it = prices();
    let map = "NEW_MAP, DUP, PUSH_I32 1, PUSH_NULL, MAP_SET, DUP, PUSH_I32 5, PUSH_NULL, MAP_SET";
    for (body, added) in [
        (r#"PUSH_CONST "a", PUSH_CONST "b", ADD, POP"#, it.string),
        (r#"PUSH_CONST "a", PUSH_CONST "", ADD, POP"#, 0),
        ("PUSH_NULL, PUSH_I32 12, ARRAY_FILL, POP", it.list),
        ("PUSH_NULL, PUSH_I32 13, ARRAY_FILL, POP", it.list + it.long_list),
        (&format!("{map}, PUSH_I32 5, PUSH_I32 0, MAP_SET"), it.map + 2 * it.new_key),
        (
            &format!("{map}, COPY, MAP_KEYS, POP"),
            2 * it.map + 2 * it.new_key + 4 * it.listed_entry + it.list,
        ),
        (
            "PUSH_I32 1, PUSH_F64 0.5, NEW_ARRAY 2, CONCAT 1, POP",
            it.list + 3 * it.value_as_text + it.float_as_text + it.string,
        ),
        ("PUSH_I32 2, PUSH_I32 1, NEW_ARRAY 2, ARRAY_SORT", it.list),
        ("PUSH_F64 2.0, PUSH_F64 1.0, NEW_ARRAY 2, ARRAY_SORT", it.list + 4 * it.sorting_step),
        (r#"NEW_MAP, PUSH_CONST "fifteen bytes..", MAP_HAS, POP"#, it.map),
        (r#"NEW_MAP, PUSH_CONST "sixteen bytes...", MAP_HAS, POP"#, it.map + it.long_key),
        ("PUSH_I32 1, DUP, NEW_ARRAY 2, PUSH_I32 2, ARRAY_FIND, POP", it.list),
        (
            r#"PUSH_CONST "a", DUP, NEW_ARRAY 2, PUSH_CONST "b", ARRAY_FIND, POP"#,
            it.list + 2 * it.searched_item,
        ),
        ("PUSH_I32 7, PUSH_I32 2, MOD, POP", 0),
        ("PUSH_F64 7.0, PUSH_I32 2, MOD, POP", it.float_remainder),
        ("PUSH_F64 1e300, PUSH_F64 3.0, MOD, POP", 16 * it.float_remainder),
        (
            "MAKE_CLOSURE nothing 0, DUP, CALL_CLOSURE 0 0, CALL_CLOSURE 0 0",
            it.list + 2 * it.closure_call,
        ),
        ("PUSH_NULL, SPAWN nothing 1, POP, YIELD, FRAME_SYNC", it.spawn + it.switch),
        ("PUSH_NULL, EMIT twice", 3 * it.rare_step),
        ("HOSTCALL sys.cycles, POP", it.syscall),
        ("CALL large", it.rare_step),
        ("PUSH_I32 0, DUP, DUP, SET_GUARD", it.rare_step),
        ("TRY_BEGIN caught, TRAP, caught:, POP_N 2", it.catch),
    ] {
        let [plain, priced] = [Prices::default(), it].map(|prices| {
            let mut vm = vm(body, prices);
            while vm.run(&mut Log::new(), u64::MAX) == Stop::FrameSync {}
            vm.stats().cycles
        });
        assert_eq!(priced - plain, u64::from(added), "{body}");
    }
}

#[test]
fn a_collection_that_a_slice_cannot_afford_waits_for_the_next() {
    for safepoint in ["YIELD, FRAME_SYNC", "FRAME_SYNC"] {
        // A MiB stays, and then each frame makes two of garbage.
        let body = format!(
            "PUSH_NULL, PUSH_I32 65536, ARRAY_FILL, SET_GLOBAL 0, FRAME_SYNC, \
             again:, PUSH_NULL, PUSH_I32 131072, ARRAY_FILL, POP, {safepoint}, JMP again"
        );
        let mut vm = vm(&body, prices());
        let mut frame = |slice| {
            let (before, mut slices) = (vm.stats(), 1);
            while vm.run(&mut Log::new(), slice) == Stop::BudgetExhausted {
                assert_eq!(vm.stats().collections, before.collections);
                vm.restore(&vm.snapshot()).unwrap();
                slices += 1;
            }
            assert_eq!(vm.stats().collections, before.collections + 1);
            (vm.stats().cycles - before.cycles, slices)
        };
        frame(u64::MAX);
        frame(u64::MAX);
        let (cycles, _) = frame(u64::MAX);
        assert_eq!((cycles - 131_072) / 1024, u64::from(prices().collected_kib));
        assert_eq!(frame(cycles), (cycles, 1));
        assert_eq!(frame(cycles - 1000), (cycles, 2));
    }
}
