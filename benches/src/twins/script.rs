//! A language with keywords, comments and eight levels. Its value is a digest, so that the time is the parser's own.

use pegsmith::grammar;

fn mix(left: u64, right: u64) -> u64 {
    left.rotate_left(5) ^ right.wrapping_mul(31)
}

fn size(text: &str) -> u64 {
    text.len() as u64
}

pub fn declared(program: &str) -> Option<u64> {
    grammar! {
        #[skip(%s / '#' [^ '\n']*)]
        #[word([%w '_'])]
        struct Script;

        pub program: u64 <- "" -> { 0 } (statement >> mix)*
        statement: u64
            <- "let" (name '=' e) -> mix ';'
             / "if" (e '{' program '}') -> mix
             / "while" (e '{' program '}') -> mix
             / "return" e ';'
             / e ';'
        e: u64
            <- #[left] (e "or" e) -> mix
             / #[left] (e "and" e) -> mix
             / #[left] (e ("==" / "!=" / "<=" / '<') e) -> mix
             / #[left] (e '|' e) -> mix
             / #[left] (e '&' e) -> mix
             / #[left] (e "<<" e) -> mix
             / #[left] (e [+-] e) -> mix
             / #[left] (e ['*' '/'] e) -> mix
             / #[prefix] '-' e -> u64::wrapping_neg
             / #[postfix] (e '(' (e (',' e >> mix)*) -> 1 ')') -> mix
             / name / number / '(' e ')'
        #[token] name: u64 <- !%keyword ([%a '_'] [%w '_']*) -> size
        #[token] number: u64 <- %d+ -> size
    }
    Script.program().parse(program).ok()
}

pub fn by_hand(program: &str) -> Option<u64> {
    grammar! {
        struct Script;

        pub file: u64 <- __ program
        program: u64 <- "" -> { 0 } (statement >> mix)*
        statement: u64
            <- word<"let"> (name '=' __ e) -> mix ';' __
             / word<"if"> (e '{' __ program '}' __) -> mix
             / word<"while"> (e '{' __ program '}' __) -> mix
             / word<"return"> e ';' __
             / e ';' __
        e: u64 <- conjunction (word<"or"> conjunction >> mix)*
        conjunction: u64 <- comparison (word<"and"> comparison >> mix)*
        comparison: u64 <- bit_or (("==" / "!=" / "<=" / '<') __ bit_or >> mix)*
        bit_or: u64 <- bit_and ('|' __ bit_and >> mix)*
        bit_and: u64 <- shift ('&' __ shift >> mix)*
        shift: u64 <- sum ("<<" __ sum >> mix)*
        sum: u64 <- product ([+-] __ product >> mix)*
        product: u64 <- unary (['*' '/'] __ unary >> mix)*
        unary: u64 <- '-' __ unary -> u64::wrapping_neg / atom (('(' __ (e (',' __ e >> mix)*) -> 1 ')' __) >> mix)*
        atom <- name / %d+ -> size __ / '(' __ e ')' __
        name: u64 <- !keyword ([%a '_'] [%w '_']*) -> size __
        keyword <- ("let" / "if" / "while" / "return" / "or" / "and") ![%w '_']
        word<text> <- text ![%w '_'] __
        __ <- %s* ('#' [^ '\n']* %s*)*
    }
    Script.file().parse(program).ok()
}
