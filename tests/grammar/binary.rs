//! Bytes in hexadecimal, and numbers.

use pegsmith::grammar;

#[test]
fn hexadecimal_is_a_byte_unless_a_number_is_wanted() {
    grammar! {
        #[input([u8])]
        struct G;
        pub typed: &'i [u8] <- 0x89 [0x00-0x1f 0xff] [^0x00]+ 0x00
        pub counts <- 0x41^0x02 0x42^+0x01 0x43^-0x01 0x44^(0x02) 0x45+ 0x46
        pub second: &'i [u8] <- ({ . } { . }) -> 0x02
    }
    assert!(G.typed().is_match(b"\x89\xff0x\0") && !G.typed().is_match(b"\x89x1\0"));
    assert!(G.counts().is_match(b"AABBDDEEF"));
    assert_eq!(G.second().parse(b"ab"), Ok(&b"b"[..]));
    assert_eq!(G.typed().validate(b"\x88").unwrap_err().message(), "expected byte 0x89, found byte 0x88");
}

#[test]
fn each_number_has_its_order_and_its_type() {
    grammar! {
        #[input([u8])]
        struct G;
        pub short: (u8, i8, u16, u16, i16, i16) <- %{u8} %{i8} %{u16be} %{u16le} %{i16be} %{i16le}
        pub middling: (u32, u32, i32, i32, f32, f32) <- %{u32be} %{u32le} %{i32be} %{i32le} %{f32be} %{f32le}
        pub long: (u64, u64, i64, i64, f64, f64) <- %{u64be} %{u64le} %{i64be} %{i64le} %{f64be} %{f64le}
    }
    assert_eq!(G.short().parse(b"\xfe\xfe\xff\x01\xff\x01\xff\x01\xff\x01"), Ok((254, -2, 0xff01, 0x1ff, -255, 0x1ff)));
    let one = [0x80, 0, 0, 1].repeat(4);
    let bytes = [&one[..], &1.5_f32.to_be_bytes(), &2.5_f32.to_le_bytes()].concat();
    assert_eq!(G.middling().parse(&bytes), Ok((0x8000_0001, 0x100_0080, i32::MIN + 1, 0x100_0080, 1.5, 2.5)));
    let one = [0x80, 0, 0, 0, 0, 0, 0, 1].repeat(4);
    let bytes = [&one[..], &1.5_f64.to_be_bytes(), &2.5_f64.to_le_bytes()].concat();
    assert_eq!(G.long().parse(&bytes), Ok((1 << 63 | 1, 1 << 56 | 0x80, i64::MIN + 1, 1 << 56 | 0x80, 1.5, 2.5)));
}

#[test]
fn numbers_go_where_other_values_do() {
    #[derive(Debug, PartialEq)]
    struct Point {
        x: i64,
        y: Option<u8>,
    }
    grammar! {
        #[input([u8])]
        struct G;
        pub list: Vec<u32> <- {:n: %{u8} :} %{u16le}^(n)
        pub table: Vec<(u8, i64)> <- {| (%{u8} %{sleb128})* |}
        pub point: Point <- {| {:x: %{i8} :} {:y: %{u8} :}? |}
        pub sum: u8 <- %{u8} (%{u8} >> u8::wrapping_add)*
        pub even: u8 <- %{u8} => |_, byte| { (byte % 2 == 0).then_some(byte) } &%{u8} .
    }
    assert_eq!(G.list().parse(b"\x02\x01\x00\x00\x01"), Ok(vec![1, 256]));
    assert_eq!(G.table().parse(b"\x01\x7f\x02\x80\x01"), Ok(vec![(1, -1), (2, 128)]));
    assert_eq!(G.point().parse(b"\xff"), Ok(Point { x: -1, y: None }));
    assert_eq!(G.sum().parse(b"\x01\x02\x03"), Ok(6));
    assert!(G.even().is_match(b"\x02x") && !G.even().is_match(b"\x03x"));
}

#[test]
fn what_is_cut_short_says_how_much_it_lacks() {
    grammar! {
        #[input([u8])]
        struct G;
        pub number: u32 <- 0x01 %{u32be}
        pub fixed <- .^4
        pub counted <- {:n: %{uleb128} :} .^(n)
    }
    let lacking =
        |error: pegsmith::Error| (error.offset(), error.expected().collect::<String>(), error.is_incomplete());
    assert_eq!(lacking(G.number().validate(b"\x01a").unwrap_err()), (2, "3 more bytes".into(), true));
    assert_eq!(lacking(G.fixed().validate(b"abc").unwrap_err()), (3, "1 more byte".into(), true));
    assert_eq!(lacking(G.counted().validate(b"\x80\x01ab").unwrap_err()), (4, "126 more bytes".into(), true));
    assert_eq!(lacking(G.counted().validate(b"\x80\x80").unwrap_err()), (2, "at least 1 more byte".into(), true));
    assert_eq!(
        lacking(G.counted().validate(&[0x80; 10]).unwrap_err()),
        (0, "a number that fits in 64 bits".into(), false)
    );
    assert_eq!((G.number().partial(b"\x01abc"), G.number().partial(b"\x01\0\0\0\x07")), (Ok(None), Ok(Some((7, 5)))));
}

#[test]
fn a_tree_goes_on_after_a_bad_byte() {
    grammar! {
        #[tree]
        #[input([u8])]
        struct G;
        pub items: () <- item*
        item <- 'N' %{u16be} / 'S' {:n: %{u8} :} .^(n) |> word
        word <- %a+
    }
    let rules = |bytes: &[u8]| {
        let tree = G.items().tree(bytes);
        let nodes =
            tree.root().descendants().filter(|node| node.rule().is_some() || node.kind() == pegsmith::NodeKind::Error);
        Vec::from_iter(nodes.skip(1).map(|node| format!("{} {:?}", node.rule().unwrap_or("error"), node.range())))
    };
    assert_eq!(rules(b"N\0\x01S\x02ab"), ["item 0..3", "item 3..7", "word 5..7"]);
    assert_eq!(rules(b"N\0\x01?S\x02ab"), ["item 0..3", "error 3..4", "item 4..8", "word 6..8"]);
}
