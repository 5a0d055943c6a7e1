//! Random programs that verify. They are mostly well typed, so that they run for a while, and now
//! and then not, so that every instruction traps somewhere.

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

#[derive(Clone, Copy, PartialEq)]
enum Ty {
    Int,
    Float,
    Bool,
    Str,
    Array,
    Record,
    Map,
    Closure,
    Task,
}

/// Local and global number `n` is meant to hold `TYPES[n]`.
const TYPES: [Ty; 10] = {
    use Ty::*;
    [Int, Int, Float, Bool, Str, Array, Record, Map, Closure, Task]
};
const FUNCTIONS: usize = 4;
const LOOP_COUNTERS: usize = 3;

pub fn rng(seed: u64) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed.to_le_bytes(); 4].concat())
}

struct Generator {
    rng: TestRng,
    text: String,
    labels: usize,
    /// One expression in this many has a type chosen at random.
    chaos: usize,
    may_suspend: bool,
    loops: usize,
}

pub fn program(seed: u64) -> String {
    let mut out = Generator {
        rng: rng(seed),
        text: String::new(),
        labels: 0,
        chaos: 0,
        may_suspend: true,
        loops: 0,
    };
    out.chaos = out.pick(&[15, 60, 400]);
    out.put(".caps log");
    out.function("main params=0", 0, 0);
    for index in 0..FUNCTIONS {
        out.function(&format!("f{index} params=2"), 2, 1);
    }
    out.may_suspend = false;
    out.function("first params=1", 1, 0);
    out.function("second params=1", 1, 0);
    out.put(".func adder params=2 locals=1 returns=1, GET_CAPTURE 0, GET_LOCAL 1, ADD, RET, .end");
    out.put(".func fetcher params=1 locals=0 returns=1, GET_CAPTURE 0, RET, .end");
    out.put(".func mixer params=3 locals=0 returns=1, GET_LOCAL 1, GET_CAPTURE 0, GET_LOCAL 2, MUL, SUB, RET, .end");
    out.put(".func last params=4 locals=0 returns=1, GET_LOCAL 3, GET_LOCAL 1, SUB, RET, .end");
    out.put(".func pair params=1 locals=70 returns=2, GET_LOCAL 0, GET_LOCAL 0, RET, .end");
    out.put(".func idle params=0 locals=0 returns=0, PUSH_I32 2, SLEEP, FRAME_SYNC, RET, .end");
    out.put(".event one params=1 first, .event two params=1 second first, .event none params=1");
    out.text
}

impl Generator {
    fn below(&mut self, bound: usize) -> usize {
        self.rng.next_u32() as usize % bound
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Writes comma-separated lines. `$type` stands for an expression and `a|b` for a choice.
    fn template(&mut self, template: &str, depth: usize) {
        let label = self.labels;
        self.labels += 1;
        for part in template.split(", ") {
            let choices: Vec<_> = part.split('|').collect();
            let part = self.pick(&choices);
            let ty = match part {
                "$int" => Ty::Int,
                "$float" => Ty::Float,
                "$number" => self.pick(&[Ty::Int, Ty::Float]),
                "$bool" => Ty::Bool,
                "$str" => Ty::Str,
                "$array" => Ty::Array,
                "$record" => Ty::Record,
                "$map" => Ty::Map,
                "$closure" => Ty::Closure,
                "$task" => Ty::Task,
                "$any" => self.pick(&TYPES),
                "$key" => self.pick(&[Ty::Int, Ty::Str, Ty::Str, Ty::Float, Ty::Record]),
                "$index" => {
                    self.template("PUSH_I32 0|PUSH_I32 1|PUSH_I32 2|GET_LOCAL 10|GET_LOCAL 0", 0);
                    continue;
                }
                "$block" => {
                    (0..=self.below(3)).for_each(|_| self.statement(depth.saturating_sub(1)));
                    continue;
                }
                line => {
                    let function = self.below(FUNCTIONS).to_string();
                    self.put(&line.replace('@', &format!("l{label}_")).replace('#', &function));
                    continue;
                }
            };
            self.expression(ty, depth.saturating_sub(1));
        }
    }

    fn put(&mut self, lines: &str) {
        self.text += &lines.replace(", ", "\n");
        self.text.push('\n');
    }

    fn function(&mut self, heading: &str, params: usize, returns: usize) {
        let locals = TYPES.len() + LOOP_COUNTERS - params;
        self.put(&format!(".func {heading} locals={locals} returns={returns}"));
        for (slot, ty) in TYPES.into_iter().enumerate().skip(params) {
            if params == 0 {
                self.template(Self::literal(ty), 0);
                self.put(&format!("SET_GLOBAL {slot}"));
            }
            self.put(&format!("GET_GLOBAL {slot}, SET_LOCAL {slot}"));
        }
        self.put("PUSH_I32 1, SET_LOCAL 10");
        for _ in 0..if params == 0 { 14 } else { 3 } {
            let guarded = "TRY_BEGIN @caught, $block, TRY_END, JMP @end, @caught:, POP, HOSTCALL log.write, @end:";
            let template = if self.below(12) == 0 { "$block" } else { guarded };
            self.template(template, 4);
        }
        (0..returns).for_each(|_| self.expression(Ty::Int, 2));
        self.put("RET, .end");
    }

    fn literal(ty: Ty) -> &'static str {
        match ty {
            Ty::Int => {
                "PUSH_I32 0|PUSH_I32 1|PUSH_I32 1|PUSH_I32 2|PUSH_I32 3|PUSH_I32 -1|PUSH_I32 7|PUSH_CONST 64|PUSH_I64 9223372036854775807|PUSH_I64 -9223372036854775808"
            }
            Ty::Float => "PUSH_F64 0.0|PUSH_F64 1.5|PUSH_F64 -2.25|PUSH_CONST 2.0|PUSH_F64 1e300",
            Ty::Bool => "PUSH_BOOL true|PUSH_BOOL false|PUSH_CONST true",
            Ty::Str => {
                r#"PUSH_CONST "a"|PUSH_CONST ""|PUSH_CONST "é1"|PUSH_CONST "more than sixteen bytes"|PUSH_CONST "more than sixteen bytes too""#
            }
            Ty::Array => "PUSH_I32 5, PUSH_I32 -4, PUSH_I32 3, PUSH_I32 8, NEW_ARRAY 4",
            Ty::Record => "PUSH_I32 2, PUSH_F64 0.5, PUSH_I32 6, NEW_RECORD 1, NEW_RECORD 3",
            Ty::Map => "NEW_MAP",
            Ty::Closure => "PUSH_I32 10, MAKE_CLOSURE adder 1",
            Ty::Task => "SPAWN idle 0",
        }
    }

    fn variable(&mut self, ty: Ty, verb: &str) {
        let slots: Vec<_> = (0..TYPES.len()).filter(|&slot| TYPES[slot] == ty).collect();
        let (slot, scope) = (self.pick(&slots), self.pick(&["LOCAL", "LOCAL", "GLOBAL"]));
        self.put(&format!("{verb}_{scope} {slot}"));
    }

    fn expression(&mut self, mut ty: Ty, depth: usize) {
        if self.below(self.chaos) == 0 {
            if self.below(4) == 0 {
                return self.put("PUSH_NULL");
            }
            ty = self.pick(&TYPES);
        }
        if depth == 0 || self.below(4) == 0 {
            return match self.below(3) {
                0 => self.template(Self::literal(ty), 0),
                _ => self.variable(ty, "GET"),
            };
        }
        let forms: &[&str] = match ty {
            Ty::Int => &[
                "$int, $int, ADD|SUB|MUL|DIV|MOD|MIN|MAX",
                "$int, $int, ADD|WRAP_ADD|WRAP_SUB|WRAP_MUL|BIT_AND|BIT_OR|BIT_XOR|SHL|SHR",
                "$int, NEG|ABS|BIT_NOT|UNWRAP|NOP",
                "$number, FLOOR|TO_INT",
                "$record, GET_FIELD 0",
                "$record, GET_FIELD 0",
                "$record, GET_FIELD 2, GET_FIELD 0|GET_FIELD 0|GET_FIELD 1",
                "$array, $index, GET_INDEX|GET_INDEX|ARRAY_REMOVE|ARRAY_FIND",
                "$array|$map|$str, LEN",
                "$array, $index|$int, PUSH_I32 1|PUSH_I32 -2, ADD|SUB, GET_INDEX",
                "$array, $index|$int, PUSH_I32 3|PUSH_I32 -2147483648, ADD|SUB, PUSH_I32 2, ADD|SUB, GET_INDEX",
                "$int, PUSH_I32 2|PUSH_I32 7|PUSH_I32 2147483647, DIV|MOD",
                "$map, $key|$index, MAP_GET, UNWRAP",
                "$closure, SET_GLOBAL 20, GET_GLOBAL 20, SET_LOCAL 8, GET_LOCAL 0|PUSH_I32 2, GET_LOCAL 8, CALL_CLOSURE 1 1",
                "$int, MAKE_CLOSURE fetcher 1, CALL_CLOSURE 0 1",
                "$int, $int|DUP, PUSH_I32 4, MAKE_CLOSURE mixer 1, CALL_CLOSURE 2 1",
                "$int, $int, $int, MAKE_CLOSURE last 0, CALL_CLOSURE 3 1",
                "$array, ARRAY_POP",
                "$map, $key|$index, MAP_GET|MAP_REMOVE, DUP, PUSH_NULL, NEQ, JMP_IF_TRUE @found, POP, PUSH_I32 0, @found:",
                "$int, $int, CALL f#",
                "$int, CALL pair, ADD|POP",
                "$int, $closure, SET_GLOBAL 20, GET_GLOBAL 20, CALL_CLOSURE 1 1",
                "$bool, JMP_IF_FALSE @else, $int, JMP @end, @else:, $int, @end:",
                "$int, DUP, MUL|SUB|POP",
                "$int, $int, SWAP, SUB",
                "$int, PUSH_I32 2, PUSH_I32 3, PUSH_I32 4, PUSH_NULL, POP, MUL, SUB, ADD",
                "$int, $any, $record, GET_FIELD 1, POP_N 2",
                "$int, DUP, SET_LOCAL 0|SET_LOCAL 1|SET_GLOBAL 0",
                "$int, $number, HOSTCALL test.both, SWAP, POP",
                "$int, TRY_BEGIN @caught, $int, DIV, TRY_END, JMP @end, @caught:, POP, SWAP, POP, @end:",
                "GET_LOCAL 0, GET_LOCAL 6, GET_FIELD 0, GET_GLOBAL 1, PUSH_I32 1, GET_LOCAL 6, GET_FIELD 1, GET_LOCAL 1, $int, $int, POP_N 5, ADD, SUB",
            ],
            Ty::Float => &[
                "$float, $number, ADD|SUB|MUL|DIV|MOD|MIN|MAX",
                "$number, $float, ADD|SUB|MUL|DIV",
                "$float, NEG|ABS",
                "$number, SQRT|TO_FLOAT",
                "$record, GET_FIELD 1",
            ],
            Ty::Bool => &[
                "$number, $number, EQ|NEQ|LT|LTE|GT|GTE",
                "$int, $int, EQ|NEQ|LT|LTE|GT|GTE",
                "$str, $str, EQ|NEQ|LT|LTE|GT|GTE",
                "$any, $any, EQ|NEQ",
                "$any|PUSH_NULL|$int, PUSH_NULL, EQ|NEQ",
                "$bool, NOT",
                "$map, $key|$index, MAP_HAS",
                "$task, TASK_DONE",
            ],
            Ty::Str => &["$str, $str, ADD", "$any, $any, CONCAT 2", "$number, CONCAT 1"],
            Ty::Array => &[
                "$int, $int, $int, NEW_ARRAY 3",
                "$int, $index, ARRAY_FILL",
                "$array, $index, $index, ARRAY_SLICE",
                "$array, COPY",
                "$map, MAP_KEYS|MAP_VALUES",
            ],
            Ty::Record => &["$int, $float, $record, NEW_RECORD 3", "$record, COPY"],
            Ty::Map => &["$map, COPY|NOP"],
            Ty::Closure => &[
                "$int, MAKE_CLOSURE adder 1",
                "$int, MAKE_CLOSURE adder 1|MAKE_CLOSURE f# 1|MAKE_CLOSURE pair 1",
            ],
            Ty::Task => &["$int, $int, SPAWN f# 2", "TASK_SELF|SPAWN idle 0|SPAWN idle 0"],
        };
        let form = self.pick(forms);
        self.template(form, depth);
    }

    fn statement(&mut self, depth: usize) {
        match self.below(if depth == 0 { 10 } else { 14 }) {
            0..3 => {
                let ty = self.pick(&TYPES);
                self.expression(ty, 3);
                self.variable(ty, "SET");
            }
            3 if self.may_suspend => {
                let forms = ["YIELD, FRAME_SYNC", "YIELD, FRAME_SYNC", "$index, SLEEP, FRAME_SYNC", "FRAME_SYNC|YIELD"];
                let form = self.pick(&forms);
                self.template(form, 1);
            }
            3..6 => self.template("$any, HOSTCALL log.write", 4),
            6..10 => self.effect(),
            10 | 11 if self.loops < LOOP_COUNTERS => self.counted_loop(depth),
            _ => self.template("$bool, JMP_IF_FALSE @else|JMP_IF_TRUE @else, $block, JMP @end, @else:, $block, @end:", depth),
        }
    }

    fn counted_loop(&mut self, depth: usize) {
        let counter = TYPES.len() + self.loops;
        self.loops += 1;
        let form = format!(
            "PUSH_I32 0, SET_LOCAL {counter}, @again:, $block, GET_LOCAL {counter}, PUSH_I32 1, ADD, \
             SET_LOCAL {counter}, GET_LOCAL {counter}, PUSH_I32 3|PUSH_I32 40|PUSH_F64 2.5|$int|GET_LOCAL 1|GET_LOCAL 2, LT|LTE, JMP_IF_TRUE @again"
        );
        self.template(&form, depth);
        self.loops -= 1;
    }

    fn effect(&mut self) {
        const COMMON: &[&str] = &[
            "$record, $int, SET_FIELD 0",
            "$record, $float, SET_FIELD 1",
            "GET_LOCAL 6, GET_LOCAL 6, GET_FIELD 1, $number, ADD|SUB|MUL, SET_FIELD 1",
            "$array, $index, $int, SET_INDEX|ARRAY_INSERT",
            "$array, $int, ARRAY_PUSH",
            "$array, $array, ARRAY_EXTEND",
            "$array, ARRAY_SORT|ARRAY_REVERSE",
            "$map, $key, $int, MAP_SET",
            "$map, $key, $int, MAP_SET",
            "$map, $index, $int, MAP_SET",
            "$map, DUP, LEN, $int, MAP_SET",
            "$int, EMIT one|EMIT two|EMIT none",
            "$int, $int, SPAWN f# 2, SET_GLOBAL 9",
        ];
        const RARE: &[&str] = &[
            "$task, TASK_CANCEL",
            "$array, $index, ARRAY_TRUNCATE",
            "$map, MAP_CLEAR",
            "$array, $any, ARRAY_PUSH",
            "$bool, JMP_IF_FALSE @end, $int, $str, RAISE, @end:",
            "$bool, JMP_IF_FALSE @end, TRAP|TRAP|TRAP|HALT|HOSTCALL sys.exit, @end:",
            "PUSH_I32 900|PUSH_I32 0|PUSH_I32 -1, PUSH_I32 0, $index, SET_GUARD",
        ];
        let forms = if self.below(6) == 0 { RARE } else { COMMON };
        let form = self.pick(forms);
        self.template(form, 3);
    }
}
