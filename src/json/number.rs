//! Numbers: exact integers and finite floats.

use super::decimal::Kind;
use core::fmt;

/// A JSON number. One written as an integer stays exact if it fits `i64` or `u64`; any other is a finite `f64`.
///
/// An integer never equals a float, so `1` is not `1.0`. `-0` is the float `-0.0`.
#[derive(Clone, Copy, PartialEq)]
pub struct Number(pub(super) Kind);

impl Number {
    /// The number for a float, unless that is infinite or NaN, which JSON cannot write.
    #[inline]
    #[must_use]
    pub fn from_f64(value: f64) -> Option<Self> {
        value.is_finite().then_some(Self(Kind::Float(value)))
    }

    /// The integer, if this is one that fits an `i64`.
    #[inline]
    #[must_use]
    pub fn as_i64(self) -> Option<i64> {
        match self.0 {
            Kind::Unsigned(value) => value.try_into().ok(),
            Kind::Negative(value) => Some(value),
            Kind::Float(_) => None,
        }
    }

    /// The integer, if this is one that fits a `u64`.
    #[inline]
    #[must_use]
    pub fn as_u64(self) -> Option<u64> {
        if let Kind::Unsigned(value) = self.0 { Some(value) } else { None }
    }

    /// The nearest `f64`.
    #[inline]
    #[must_use]
    pub fn as_f64(self) -> f64 {
        match self.0 {
            Kind::Unsigned(value) => value as f64,
            Kind::Negative(value) => value as f64,
            Kind::Float(value) => value,
        }
    }
}

impl From<u64> for Number {
    #[inline]
    fn from(value: u64) -> Self {
        Self(Kind::Unsigned(value))
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Self {
        Self(u64::try_from(value).map_or(Kind::Negative(value), Kind::Unsigned))
    }
}

/// The shortest JSON that reads back as the same number.
impl fmt::Display for Number {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Kind::Unsigned(value) => fmt::Display::fmt(&value, f),
            Kind::Negative(value) => fmt::Display::fmt(&value, f),
            // `Debug` keeps the `.0` of a whole float, and turns to an exponent where zeros would pile up.
            Kind::Float(value) => fmt::Debug::fmt(&value, f),
        }
    }
}

impl fmt::Debug for Number {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
