//! What crosses to gp and back: numbers, and nested vectors of numbers.

use crate::{Error, IntegerPolynomial, RationalPolynomial, Result};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use series::{Integers, Polynomial, Polynomials, Rationals};

const DEEPEST_NESTING: usize = 32;

/// An argument of a GP function. Strings are not arguments, so no text of the user's reaches gp.
pub(crate) trait Argument {
    /// The GP expression for this value.
    fn to_gp(&self) -> String;
}

macro_rules! numeric_arguments {
    ($($number:ty),*) => {$(
        impl Argument for $number {
            fn to_gp(&self) -> String {
                self.to_string()
            }
        }
    )*};
}

numeric_arguments!(BigInt, BigRational, i32, i64, u64, usize);

impl Argument for bool {
    fn to_gp(&self) -> String {
        u8::from(*self).to_string()
    }
}

impl<T: Argument> Argument for &[T] {
    fn to_gp(&self) -> String {
        format!("[{}]", self.iter().map(T::to_gp).collect::<Vec<_>>().join(","))
    }
}

impl<T: Argument> Argument for Vec<T> {
    fn to_gp(&self) -> String {
        self.as_slice().to_gp()
    }
}

/// A polynomial in x.
impl<T: Argument> Argument for Polynomial<T> {
    fn to_gp(&self) -> String {
        format!("Polrev({})", self.coefficients().to_gp())
    }
}

/// The result of a GP function. A polynomial comes back as its `Vecrev`. Each accessor fails with
/// an [`Error::Environment`] if the value has another shape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Number(BigRational),
    List(Vec<Value>),
}

impl Value {
    /// Reads a rational number, or nested row and column vectors of them, as gp prints these.
    pub fn parse(mut text: &str) -> Result<Value> {
        let value = Self::parse_prefix(&mut text, 0).filter(|_| text.is_empty());
        value.ok_or_else(|| wrong_answer("it is not made of rational numbers and vectors"))
    }

    fn parse_prefix(text: &mut &str, depth: usize) -> Option<Value> {
        *text = text.trim_start();
        if depth == DEEPEST_NESTING || !skip(text, '[') {
            let (number, rest) = text.split_at(text.find([',', ']']).unwrap_or(text.len()));
            *text = rest;
            let (numerator, denominator) = number.split_once('/').unwrap_or((number, "1"));
            let denominator = parse_integer(denominator).filter(Signed::is_positive)?;
            // gp prints fractions in lowest terms.
            let fraction = BigRational::new_raw(parse_integer(numerator)?, denominator);
            return Some(Value::Number(fraction));
        }
        let mut items = Vec::new();
        while !skip(text, ']') {
            if !items.is_empty() && !skip(text, ',') {
                return None;
            }
            items.push(Self::parse_prefix(text, depth + 1)?);
        }
        skip(text, '~');
        Some(Value::List(items))
    }

    pub fn rational(self) -> Result<BigRational> {
        match self {
            Value::Number(number) => Ok(number),
            Value::List(_) => Err(wrong_answer("a vector stands for a number")),
        }
    }

    pub fn integer(self) -> Result<BigInt> {
        let number = Some(self.rational()?).filter(BigRational::is_integer);
        number
            .map(|n| n.into_raw().0)
            .ok_or_else(|| wrong_answer("a fraction stands for an integer"))
    }

    /// A count or an index.
    pub fn size(self) -> Result<usize> {
        self.integer()?.to_usize().ok_or_else(|| wrong_answer("a count is out of range"))
    }

    /// 0 or 1.
    pub fn boolean(self) -> Result<bool> {
        match self.size()? {
            bit @ (0 | 1) => Ok(bit == 1),
            _ => Err(wrong_answer("a truth value is neither 0 nor 1")),
        }
    }

    /// A vector, with each entry converted by `item`.
    pub fn list_of<T>(self, item: impl FnMut(Value) -> Result<T>) -> Result<Vec<T>> {
        match self {
            Value::List(items) => items.into_iter().map(item).collect(),
            Value::Number(_) => Err(wrong_answer("a number stands for a vector")),
        }
    }

    /// A vector of exactly N entries.
    pub fn array<const N: usize>(self) -> Result<[Value; N]> {
        self.list_of(Ok)?.try_into().map_err(|_| wrong_answer("a vector has the wrong length"))
    }

    pub fn integer_polynomial(self) -> Result<IntegerPolynomial> {
        Ok(Polynomials(Integers).from(self.list_of(Value::integer)?))
    }

    pub fn rational_polynomial(self) -> Result<RationalPolynomial> {
        Ok(Polynomials(Rationals).from(self.list_of(Value::rational)?))
    }
}

/// The error for an answer that fails one of our checks.
pub(crate) fn wrong_answer(cause: &str) -> Error {
    Error::Environment(format!("PARI/GP gave an unusable answer: {cause}"))
}

fn skip(text: &mut &str, symbol: char) -> bool {
    text.strip_prefix(symbol).map(|rest| *text = rest).is_some()
}

fn parse_integer(text: &str) -> Option<BigInt> {
    text.parse::<i64>().map(BigInt::from).or_else(|_| text.parse()).ok()
}
