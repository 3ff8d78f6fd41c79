//! The grammars other than JSON.

use super::model::{Request, Rows, integer};
use pegsmith::grammar;
use std::borrow::Cow;

pub fn csv(file: &str) -> Option<Rows<'_>> {
    grammar! {
        struct Csv;
        pub file: Rows<'i> <- {| record* |}
        record: Vec<Cow<'i, str>> <- {| field (',' field)* |} '\n'
        field <- '"' {~ ([^ '"'] / "\"\"" -> "\"")* ~} '"' / { [^ ',' '"' '\n']* }
    }
    Csv.file().parse(file).ok()
}

pub fn log(file: &str) -> Option<Vec<Request<'_>>> {
    grammar! {
        struct Log;
        pub file: Vec<Request<'i>> <- {| request* |}
        request: Request<'i> <- {|
            {:host: word :} ' ' word ' ' {:user: word :} " [" {:time: [^ ']']* :} "] \""
            {:method: word :} ' ' {:path: word :} ' ' [^ '"']* "\" "
            {:status: number :} ' ' ({:size: number :} / '-') ' ' {:referrer: quoted :} ' ' {:agent: quoted :} '\n'
        |}
        word <- [^ ' ']+
        quoted <- '"' { [^ '"']* } '"'
        number <- %d+ -> integer
    }
    Log.file().parse(file).ok()
}

pub fn arithmetic(file: &str) -> Option<Vec<i64>> {
    grammar! {
        struct Arithmetic;
        pub file: Vec<i64> <- {| (sum '\n')* |}
        sum: i64 <- product (('+' __ product) >> i64::wrapping_add / ('-' __ product) >> i64::wrapping_sub)*
        product: i64 <- atom (('*' __ atom) >> i64::wrapping_mul)*
        atom: i64 <- %d+ -> integer __ / '(' __ sum ')' __ / ('-' __ atom) -> i64::wrapping_neg
        __ <- ' '*
    }
    Arithmetic.file().parse(file).ok()
}
