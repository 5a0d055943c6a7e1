//! The fast tier runs many pairs of neighbouring ops in one handler. Each pair must do just what the
//! stepper does, on ordinary operands and on those that trap.

use crate::harness::{self, Drive, compact, load};
use brasa_vm::Guards;

/// Locals 0 and 1 are the operands. Local 2 is an array, 3 a record and 4 a map of them, 5 is an
/// index and 6 takes results. Global 0 is the array too.
const SETUP: &str = "GET_LOCAL 0, GET_LOCAL 1, GET_LOCAL 0, NEW_ARRAY 3, DUP, SET_LOCAL 2, SET_GLOBAL 0, \
    GET_LOCAL 1, GET_LOCAL 0, NEW_RECORD 2, SET_LOCAL 3, PUSH_I32 1, SET_LOCAL 5, \
    NEW_MAP, SET_LOCAL 4, GET_LOCAL 4, PUSH_I32 1, GET_LOCAL 1, MAP_SET";

const OPERANDS: [&str; 8] = [
    "PUSH_I32 1, PUSH_I32 0",
    "PUSH_I32 2, PUSH_I32 1",
    "PUSH_I32 -23, PUSH_I32 5",
    "PUSH_I64 9223372036854775807, PUSH_I32 2",
    "PUSH_F64 6.25, PUSH_F64 -0.5",
    "PUSH_F64 -1e300, PUSH_I32 3",
    r#"PUSH_CONST "ab", PUSH_CONST "a string of over sixteen bytes""#,
    "PUSH_I32 7, PUSH_I32 8, NEW_ARRAY 2, PUSH_NULL",
];

/// Each pushes one value.
const PRODUCERS: [&str; 18] = [
    "GET_LOCAL 0, GET_LOCAL 1, ADD",
    "GET_LOCAL 0, PUSH_I32 1, ADD",
    "GET_LOCAL 0, GET_LOCAL 1, SUB",
    "GET_LOCAL 0, PUSH_I32 1, SUB",
    "GET_LOCAL 3, GET_FIELD 1, GET_LOCAL 3, GET_FIELD 0, SUB",
    "GET_LOCAL 0, GET_LOCAL 1, MUL",
    "GET_LOCAL 0, PUSH_I32 2, MUL",
    "GET_LOCAL 0, PUSH_F64 0.5, MUL",
    "GET_LOCAL 0, GET_LOCAL 3, GET_FIELD 0, MUL",
    "GET_LOCAL 3, GET_FIELD 0, GET_LOCAL 0, MUL",
    "GET_LOCAL 0, PUSH_I32 3, MOD",
    "GET_LOCAL 0, TO_FLOAT",
    "GET_LOCAL 0, SQRT",
    "GET_LOCAL 0, LEN",
    "GET_LOCAL 2, GET_LOCAL 1, GET_INDEX",
    "GET_GLOBAL 0, GET_LOCAL 5, GET_INDEX",
    "GET_LOCAL 0, GET_LOCAL 1, MUL, DUP, SET_LOCAL 1",
    "GET_LOCAL 0, GET_LOCAL 1, MUL, SET_LOCAL 6, GET_LOCAL 6",
];

/// Each pushes one value, from the producer that takes the place of `$`.
fn consumers() -> Vec<String> {
    let forms = [
        "$, GET_LOCAL 1",
        "$, PUSH_I32 2",
        "$, PUSH_F64 2.0",
        "GET_LOCAL 1, $",
        "PUSH_I32 2, $",
        "PUSH_F64 2.0, $",
        "$, DUP",
    ];
    let mut all = Vec::new();
    for form in forms {
        all.extend(
            ["ADD", "SUB", "MUL", "DIV", "MOD"].map(|operator| format!("{form}, {operator}")),
        );
        for test in ["LT, JMP_IF_TRUE", "LT, JMP_IF_FALSE", "GT, JMP_IF_FALSE", "EQ, JMP_IF_FALSE"]
        {
            all.push(format!("{form}, {test} no, PUSH_I32 1, RET, no:, PUSH_I32 0"));
        }
    }
    let others = [
        "$",
        "$, FLOOR",
        "$, TO_INT",
        "$, DUP, PUSH_I32 1, ADD, SUB",
        "$, GET_LOCAL 5, GET_INDEX",
        "GET_LOCAL 2, $, GET_INDEX",
        "GET_GLOBAL 0, $, GET_INDEX",
        "GET_LOCAL 4, $, MAP_GET, UNWRAP",
        "GET_LOCAL 2, GET_LOCAL 5, $, SET_INDEX, GET_LOCAL 2",
        "GET_LOCAL 3, GET_LOCAL 3, GET_FIELD 0, $, ADD, SET_FIELD 0, GET_LOCAL 3",
        "GET_LOCAL 3, GET_LOCAL 3, GET_FIELD 1, $, SUB, SET_FIELD 1, GET_LOCAL 3",
        "$, GET_LOCAL 1, ADD, GET_LOCAL 6, NEW_ARRAY 2",
        "GET_LOCAL 0, GET_LOCAL 5, $, SET_LOCAL 5, GET_LOCAL 5, NEW_ARRAY 3",
        "GET_GLOBAL 0, GET_LOCAL 3, GET_FIELD 0, $, SET_GLOBAL 0, GET_GLOBAL 0, NEW_ARRAY 3",
        "GET_LOCAL 1, GET_LOCAL 3, GET_FIELD 0, GET_LOCAL 3, $, SET_FIELD 0, GET_LOCAL 3, NEW_ARRAY 3",
    ];
    all.into_iter().chain(others.map(String::from)).collect()
}

/// Runs each body as a function, on each of the operands.
fn agree_with_the_stepper(bodies: impl IntoIterator<Item = String>) {
    let calls = OPERANDS.iter().enumerate().map(|(at, operands)| {
        format!("TRY_BEGIN caught{at}, {operands}, CALL pair, TRY_END, JMP done{at}, caught{at}:, CONCAT 2, done{at}:, HOSTCALL log.write")
    });
    // Many handlers apply only where a dead list has left its buffer.
    let garbage = "PUSH_NULL, DUP, DUP, NEW_ARRAY 3, POP, ".repeat(8 * OPERANDS.len());
    let main = format!(
        ".caps log, .func main params=0 locals=0 returns=0, {garbage}FRAME_SYNC, {}, RET, .end",
        Vec::from_iter(calls).join(", ")
    );
    for body in bodies {
        let pair = format!(".func pair params=2 locals=5 returns=1, {SETUP}, {body}, RET, .end");
        let program = load(&compact(&format!("{main}, {pair}"))).unwrap();
        let [fast, stepped] = [false, true].map(|observed| {
            let drive = Drive { observed, collect_every_frame: true, ..Drive::PLAIN };
            harness::run(&program, Guards::default(), 2, drive)
        });
        assert_eq!(fast.log.len(), OPERANDS.len(), "{body}");
        assert_eq!(fast, stepped, "{body}");
    }
}

#[test]
fn every_pair_agrees_with_the_stepper() {
    agree_with_the_stepper(
        consumers().iter().flat_map(|it| PRODUCERS.map(|made| it.replace('$', made))),
    );
}

#[test]
fn dividing_by_a_literal_agrees_with_the_stepper_on_large_numbers() {
    for divisor in [2, 3, 7, 16, 641, 1000, 65_536, 65_537, 1 << 30, i64::from(i32::MAX)] {
        let last_multiple = (1 << 32) / divisor * divisor;
        let dividends =
            [0, divisor, last_multiple, 1 << 32, i64::MAX - 1].map(|it| [it - 1, it, it + 1]);
        agree_with_the_stepper(dividends.as_flattened().iter().map(|dividend| {
            let by = format!("GET_LOCAL 6, PUSH_I32 {divisor}");
            format!("PUSH_I64 {dividend}, SET_LOCAL 6, {by}, DIV, {by}, MOD, NEW_ARRAY 2")
        }));
    }
}

#[test]
fn arithmetic_on_vectors_agrees_with_the_stepper() {
    let local = |local| format!("GET_LOCAL {local}");
    let field = |local, field| format!("GET_LOCAL {local}, GET_FIELD {field}");
    let vectors = [
        [field(3, 0), field(3, 1)],
        [field(3, 1), field(3, 0)],
        [field(3, 1), field(3, 2)],
        [field(3, 0), field(0, 1)],
        [field(0, 0), field(0, 1)],
        [local(0), local(1)],
        [local(1), local(1)],
        [local(1), local(0)],
    ];
    // The last three overwrite what an operator reads.
    let forms = [
        "$x, $y, NEW_RECORD 2",
        "$x, $y, NEW_ARRAY 2",
        "$x, SET_LOCAL 6, $y, SET_LOCAL 6, GET_LOCAL 6",
        "GET_LOCAL 5, NEG, DUP, NEG, $x, SET_LOCAL 5, $y, SET_LOCAL 6, NEW_RECORD 2, GET_LOCAL 5, GET_LOCAL 6, NEW_ARRAY 3",
        "$x, SET_LOCAL 0, $y, GET_LOCAL 0, NEW_ARRAY 2",
        "$x, SET_LOCAL 1, $y",
        "$x, SET_LOCAL 3, $y",
    ];
    for operator in ["ADD", "SUB", "MUL"] {
        for (left, right) in
            vectors.iter().flat_map(|left| vectors.iter().map(move |it| (left, it)))
        {
            let [x, y] = [0, 1].map(|part| format!("{}, {}, {operator}", left[part], right[part]));
            agree_with_the_stepper(forms.map(|form| form.replace("$x", &x).replace("$y", &y)));
        }
    }
}

#[test]
fn nothing_is_charged_for_what_comes_after_a_field_that_cannot_be_read() {
    let words = format!("PUSH_CONST \"{0}a\", PUSH_CONST \"{0}b\"", "a".repeat(200));
    let on_words = ["ADD", "LT", "GTE", "EQ", "CONCAT 2", "NEW_ARRAY 2"];
    let others =
        ["PUSH_F64 1e300, PUSH_F64 3.0, MOD", "PUSH_F64 1e300, PUSH_I32 3, MOD", "NEW_MAP"];
    for work in
        on_words.map(|it| format!("{words}, {it}")).into_iter().chain(others.map(String::from))
    {
        let text = format!(
            ".func main params=0 locals=1 returns=0, TRY_BEGIN caught, GET_LOCAL 0, GET_FIELD 0, \
             {work}, POP_N 2, TRY_END, RET, caught:, POP_N 2, RET, .end"
        );
        let program = load(&compact(&text)).unwrap();
        let [fast, stepped] = [false, true].map(|observed| {
            harness::run(&program, Guards::default(), 1, Drive { observed, ..Drive::PLAIN })
        });
        assert_eq!(fast, stepped, "{work}");
    }
}

#[test]
fn dividing_by_a_constant_is_exact() {
    for divisor in [2, 3, 7, 10, 641, 1000, 1 << 16, 1 << 30, i64::from(i32::MAX)] {
        let multiples = [0, divisor, divisor * divisor, i64::MAX / divisor * divisor, i64::MAX];
        let near = multiples.iter().flat_map(|&it| [it - 1, it, it.saturating_add(1), -it - 1]);
        let dividends: Vec<i64> = near.collect();
        let lines = dividends.iter().flat_map(|dividend| {
            ["DIV", "MOD"].map(|operator| {
                format!("PUSH_I64 {dividend}, PUSH_I32 {divisor}, {operator}, HOSTCALL log.write, ")
            })
        });
        let text = format!(
            ".caps log, .func main params=0 locals=0 returns=0, {}RET, .end",
            String::from_iter(lines)
        );
        let log =
            harness::run(&load(&compact(&text)).unwrap(), Guards::default(), 1, Drive::PLAIN).log;
        let expected = dividends.iter().flat_map(|it| [it / divisor, it % divisor]);
        assert_eq!(log, Vec::from_iter(expected.map(|it| (0, it.to_string()))));
    }
}
