//! Where the tokens of a sound file are. Comments, line breaks and indentation are not among them.

use std::ops::Range;

pegsmith::grammar! {
    struct Tokens;

    pub lua: Vec<Range<usize>> <- {| (%s / "--" (long_string / [^ '\n']*) / {@ lua_token @})* |}
    lua_token <- long_string / quoted<'"'> / quoted<'\''> / word / "..." / ".." / "::" / operator
    long_string <- '[' {:level: '='* :} '[' (!(']' =level ']') .)* ']' =level ']'

    pub python: Vec<Range<usize>> <- {| (%s / '\\' / '#' [^ '\n']* / {@ python_token @})* |}
    python_token <- [bfruBFRU]^-2 python_string / word / "..." / "->" / ":=" / operator
    python_string <- quoted<"\"\"\""> / quoted<"'''"> / quoted<'"'> / quoted<'\''>

    quoted<quote> <- quote (!quote '\\'? .)* quote
    word <- %d+ '.' %w* / %{XID_Continue}+
    operator <- ("**" / "//" / "<<" / ">>" / ['+' '-' '*' '/' '%' '&' '|' '^' '<' '>' '=' '~' '!']) '='? / .
}

pub fn lua(text: &str) -> Vec<Range<usize>> {
    Tokens.lua().parse(text).expect("any character is a token")
}

pub fn python(text: &str) -> Vec<Range<usize>> {
    Tokens.python().parse(text).expect("any character is a token")
}
