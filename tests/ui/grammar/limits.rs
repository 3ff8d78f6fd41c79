use pegsmith::grammar;

/// Defines each rule with its suffix written 2^n times, for n marks.
macro_rules! piled {
    ($name:ident [+ $($marks:tt)*] [$($suffix:tt)*] $($rules:tt)*) => {
        piled! { $name [$($marks)*] [$($suffix)* $($suffix)*] $($rules)* }
    };
    ($name:ident [] $suffix:tt $([$($rule:tt)*])*) => { piled! { @ $name $([$($rule)*] $suffix)* } };
    (@ $name:ident $([$($tokens:tt)*])*) => { grammar! { struct $name; $($($tokens)*)* } };
}

piled! { Deep [+ + + + + + + +] [?] [a <- 'a'] }
piled! { Inlined [+ + + + + + +] [^1] [a: u8 <- {| b |} -> f] [b <- c] [c <- d] [d <- . -> f] }

macro_rules! referred_to {
    ($($name:ident)*) => { grammar! { struct Groups; start <- $({:$name: . :} =$name)* } };
}

referred_to! {
    av aw ax ay az bv bw bx by bz cv cw cx cy cz dv dw dx dy dz ev ew ex ey ez fv fw fx fy fz gv gw gx
    gy gz hv hw hx hy hz iv iw ix iy iz jv jw jx jy jz kv kw kx ky kz lv lw lx ly lz mv mw mx my mz
}

grammar! {
    struct Tangled;
    #[left_recursive]
    a <- a 'a' / b 'a' / c 'a' / d 'a' / e 'a' / f 'a' / 'x'
    #[left_recursive]
    b <- a 'b' / b 'b' / c 'b' / d 'b' / e 'b' / f 'b' / 'x'
    #[left_recursive]
    c <- a 'c' / b 'c' / c 'c' / d 'c' / e 'c' / f 'c' / 'x'
    #[left_recursive]
    d <- a 'd' / b 'd' / c 'd' / d 'd' / e 'd' / f 'd' / 'x'
    #[left_recursive]
    e <- a 'e' / b 'e' / c 'e' / d 'e' / e 'e' / f 'e' / 'x'
    #[left_recursive]
    f <- a 'f' / b 'f' / c 'f' / d 'f' / e 'f' / f 'f' / 'x'
}

fn main() {}
