//! Gives a written tree one layout, so that two can be compared as text.

/// Deeper levels are indented no further, so that the length of the result follows that of the tree.
const DEEPEST_INDENT: usize = 100;

pegsmith::grammar! {
    #[skip(%s / ';' [^ '\n']*)]
    struct Expression;

    pub tokens: Vec<&'i str> <- {| { string / word / . }* |}
    #[token] string <- '"' ([^ '"' '\\'] / '\\' .)* '"'
    #[token] word <- [^ %s '(' ')' '"' ';' ':']+
}

pub fn laid_out(tree: &str) -> String {
    let Some(tokens) = Expression.tokens().parse_opt(tree) else { return tree.into() };
    let (mut text, mut depth) = (String::new(), 0_usize);
    for (index, &token) in tokens.iter().enumerate() {
        let before = |distance| index.checked_sub(distance).map_or("", |index| tokens[index]);
        let is_text_of_leaf = token.starts_with('"') && before(2) == "(" && tokens.get(index + 1) == Some(&")");
        match (before(1), token) {
            ("" | "(", _) | (_, ")" | ":") => {}
            (last, _) if last == ":" || is_text_of_leaf => text += " ",
            _ => text += &format!("\n{:1$}", "", 2 * depth.min(DEEPEST_INDENT)),
        }
        text += token;
        depth = (depth + usize::from(token == "(")).saturating_sub(usize::from(token == ")"));
    }
    text
}
