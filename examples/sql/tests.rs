use super::complete::{Kind, complete};
use super::format::format;
use super::highlight::highlight;
use super::syntax::Sql;
use super::{decode, offset, run};
use pegsmith::NodeKind;

const SAMPLE: &str = include_str!("sample.sql");

/// The leaves of a sound script, but for its blanks.
fn tokens(text: &str) -> Vec<String> {
    let tree = Sql.script().tree(text);
    assert_eq!(tree.errors(), [], "in {text}");
    let leaves = tree.root().descendants().filter(|node| node.elements().next().is_none());
    leaves.filter(|leaf| leaf.kind() != NodeKind::Blank).map(|leaf| leaf.text().to_ascii_uppercase()).collect()
}

/// The formatted `text`, which must have the same tokens and comments, and format to itself.
fn formatted(text: &str) -> String {
    let once = format(text).unwrap();
    assert_eq!(tokens(&once), tokens(text));
    assert_eq!(format(&once).unwrap(), once);
    once
}

#[test]
fn each_clause_has_a_line() {
    let source = "Select a,f ( * ) n from(select*from t)u join v using(a)where a in(1,2)order by a;\
                  create table t(a int not null,key char(2),primary key(a));insert into t values(1)";
    let expected = "\
SELECT a, f(*) n
FROM (
    SELECT *
    FROM t
) u
JOIN v USING (a)
WHERE a IN (1, 2)
ORDER BY a;

CREATE TABLE t (
    a int NOT NULL,
    key char(2),
    PRIMARY KEY (a)
);

INSERT INTO t
VALUES (1)
";
    assert_eq!(formatted(source), expected);
    assert_eq!(formatted(&source.replace(';', ";\r\n")), expected.replace('\n', "\r\n"));
}

#[test]
fn signs_do_not_join_into_comments() {
    assert_eq!(formatted("select - 1, - - a, 1- -2, +b*-c"), "SELECT -1, - -a, 1 - -2, +b * -c\n");
}

#[test]
fn comments_keep_their_lines() {
    let source = "/* a */ select 1, -- b\n 2 /* c */ ; -- d\n  -- e\nselect (select\n-- f\n3)\n/* g */";
    let expected =
        "/* a */\nSELECT 1, -- b\n2 /* c */ ; -- d\n\n-- e\nSELECT (\n    SELECT\n    -- f\n    3\n)\n/* g */\n";
    assert_eq!(formatted(source), expected);
    assert_eq!(formatted("-- alone"), "-- alone\n");
    assert_eq!(format(" \n"), Ok(String::new()));
}

#[test]
fn a_comment_may_stand_between_any_two_tokens() {
    let tree = Sql.script().tree(SAMPLE);
    let leaves = tree.root().descendants().filter(|node| node.elements().next().is_none() && !node.is_trivia());
    let words = Vec::from_iter(leaves.map(|leaf| leaf.text()));
    for comment in [" /* c */", " -- c\n", "\n-- c\n", "\n/* c\n */", " /**/ -- c\n/**/ "] {
        assert_eq!(tokens(&formatted(&words.join(comment))), tokens(&words.join(comment)));
        for at in 0..=words.len() {
            let text = words[..at].join(" ") + comment + &words[at..].join(" ");
            assert!(formatted(&text).contains(comment.trim().lines().next().unwrap()), "{text}");
        }
    }
}

#[test]
fn the_formatter_refuses_with_every_mistake() {
    let errors = format("select 1 +;\nselect 2;\ninsert t values (3);").unwrap_err();
    assert_eq!(Vec::from_iter(errors.iter().map(|error| (error.line(), error.column()))), [(1, 11), (3, 8)]);
}

fn uncoloured(shown: &str) -> String {
    let mut parts = shown.split('\x1b');
    parts.next().into_iter().chain(parts.map(|part| part.split_once('m').unwrap().1)).collect()
}

#[test]
fn names_are_coloured_by_their_part() {
    let expected = "<34mselect<0m <33mf<0m(a, <35m1<0m, <32m'x'<0m) <34mfrom<0m <36mt<0m <90m-- c<0m";
    assert_eq!(highlight("select f(a, 1, 'x') from t -- c").replace("\x1b[", "<"), expected);
}

#[test]
fn a_stray_token_is_underlined_in_its_colour() {
    let expected = "<34mselect<0m * <34mfrom<0m <32;4m'x'<0m <36mt<0m;";
    assert_eq!(highlight("select * from 'x' t;").replace("\x1b[", "<"), expected);
}

#[test]
fn a_string_is_coloured_before_it_is_closed() {
    assert_eq!(highlight("select 'a from").replace("\x1b[", "<"), "<34mselect<0m <32m'a from<0m");
}

#[test]
fn every_prefix_is_highlighted() {
    let first_keyword = SAMPLE.find("create").unwrap() + "create".len();
    for (end, _) in SAMPLE.char_indices() {
        let shown = highlight(&SAMPLE[..end]);
        assert_eq!(uncoloured(&shown), SAMPLE[..end].replace("\r\n", "\n"));
        assert!(end < first_keyword || shown.contains("[34mcreate") || shown.contains("[34;4mcreate"), "{shown}");
    }
}

#[test]
fn control_characters_do_not_reach_the_terminal() {
    let shown = highlight("select '\x1b[2J',\t\"\u{9b}\" \x07\r-- \x08\r\n");
    assert_eq!(uncoloured(&shown), "select '\u{fffd}[2J',\t\"\u{fffd}\" \u{fffd}\u{fffd}-- \u{fffd}\n");
}

/// The words of that kind that are offered at the `|`.
fn offered(kind: Kind, query: &str) -> Vec<String> {
    let text = format!("create table cats (id int, colour text);\n{query};\ncreate table cars (cost int);");
    let words = complete(&text.replace('|', ""), text.find('|').unwrap());
    words.into_iter().filter(|word| word.0 == kind).map(|word| word.1).collect()
}

#[test]
fn tables_are_told_from_columns() {
    for (query, tables, columns) in [
        ("select 1 from |", &["cars", "cats"][..], &[][..]),
        ("select 1 from cats join CAR|", &["cars"], &[]),
        ("insert into cats (|) values (1)", &[], &["colour", "cost", "id"]),
        ("select cats.co| from cats", &[], &["colour", "cost"]),
        ("select 1 from cats where c|", &["cars", "cats"], &["colour", "cost"]),
        ("select 1 from cats as c|", &[], &[]),
        ("select 1 + + from t; insert into cat|", &["cats"], &[]),
    ] {
        assert_eq!(offered(Kind::Table, query), tables, "{query}");
        assert_eq!(offered(Kind::Column, query), columns, "{query}");
    }
}

#[test]
fn keywords_are_offered_where_they_fit() {
    assert_eq!(offered(Kind::Keyword, "|"), ["CREATE", "INSERT", "SELECT"]);
    assert_eq!(offered(Kind::Keyword, "select 1 from cats c L|"), ["LEFT", "LIMIT"]);
    assert_eq!(offered(Kind::Keyword, "select 1 group |"), ["BY"]);
}

#[test]
fn nothing_is_offered_in_a_comment_or_a_string() {
    for text in ["select -- fr", "select /* fr", "select 'fr"] {
        assert_eq!(complete(text, text.len()), [].into(), "{text}");
    }
}

#[test]
fn places_count_characters_from_one() {
    let found = ["1:1", "1:3", "2:1", "3:1", "1:4", "4:1", "0:1", "1"].map(|place| offset("éa\r\nb\n", place));
    assert_eq!(found, [Some(0), Some(3), Some(5), Some(7), None, None, None, None]);
}

#[test]
fn a_byte_order_mark_names_the_encoding() {
    for bytes in [&b"\xc3\xa9;"[..], b"\xef\xbb\xbf\xc3\xa9;", b"\xff\xfe\xe9\0;\0", b"\xfe\xff\0\xe9\0;"] {
        assert_eq!(decode(bytes).as_deref(), Some("é;"));
    }
    assert_eq!(decode(b"\xe9;"), None);
}

#[test]
fn a_wrong_call_or_file_has_the_status_two() {
    for arguments in [&["format"][..], &["format", "--help"], &["tidy", "a.sql"], &["format", "no\x1bsuch.sql"]] {
        let (status, message) = run(&Vec::from_iter(arguments.iter().map(Into::into))).unwrap_err();
        assert_eq!((status, message.contains('\x1b')), (2, false), "{arguments:?}");
    }
}
