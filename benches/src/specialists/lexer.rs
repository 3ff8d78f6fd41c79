//! A lexer of Lua.

use harness::{Heat, Race, Report, Result, data};
use peers::specialists::lexer::{self as theirs, Token, Tokens};

pegsmith::grammar! {
    #[input([u8])]
    struct Lexer;

    pub tokens: Tokens <- blanks {| (token blanks)* |}
    token <- {@ kind @} -> |span, kind| { (kind, span) }
    kind: Token
        <- keyword -> { Token::Keyword }
         / ([%a '_'] [%w '_']*) -> { Token::Name }
         / number -> { Token::Number }
         / (quoted<'"'> / quoted<'\''> / long_bracket) -> { Token::String }
         / sign -> { Token::Sign }
         / . -> { Token::Stray }

    keyword
        <- ("and" / "break" / "do" / "elseif" / "else" / "end" / "false" / "for" / "function" / "goto" / "if" / "in"
            / "local" / "nil" / "not" / "or" / "repeat" / "return" / "then" / "true" / "until" / "while") ![%w '_']
    number <- "0x"i %x+ / %d+ ('.' %d*)? ("e"i [+-]? %d+)?
    quoted<quote> <- quote ('\\' . / !quote .)* quote
    long_bracket: () <- '[' {:level: '='* :} '[' (!(']' =level ']') .)* ']' =level ']'
    sign <- "..." / ".." / "==" / "~=" / "<=" / ">=" / "<<" / ">>" / "//" / "::" / ["-+*/%^#&~|<>=(){}[];:,."]
    blanks <- (%s / "--" (long_bracket / [^ '\n']*))*
}

pub fn heat(report: &Report) -> Result<Heat> {
    let files = data::lua_sources()?;
    let mut race = Race::new("Tokens of Lua, beside logos", files.bytes());
    let tokens = |source: &str| Lexer.tokens().parse(source.as_bytes()).expect("tokens of Lua");
    race.enter_each("pegsmith", &files.texts, tokens, |tokens| tokens);
    theirs::enter(&mut race, &files.texts);
    report.race(race)
}
