//! The answer to a query, and its conversions (OpenGL 1.2.1, 6.1.2).

/// The numbers that a glGet call returns, before they are converted to the type that the caller asked for.
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    numbers: Vec<f64>,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    /// Rounds to the nearest integer.
    Number,
    /// A colour, depth or normal: -1 to 1 spans all integers.
    Normalized,
    /// A token, name or mask: an integer keeps its 32 bits.
    Bits,
}

impl Value {
    fn new<T: Copy + Into<f64>>(numbers: &[T], kind: Kind) -> Self {
        Self { numbers: numbers.iter().map(|&number| number.into()).collect(), kind }
    }

    pub(crate) fn color<T: Copy + Into<f64>>(components: &[T]) -> Self {
        Self::new(components, Kind::Normalized)
    }

    /// How many numbers there are.
    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.numbers.is_empty()
    }

    /// As glGetBooleanv gives them.
    pub fn booleans(&self) -> impl ExactSizeIterator<Item = bool> {
        self.doubles().map(|number| number != 0.0)
    }

    /// As glGetIntegerv gives them.
    pub fn integers(&self) -> impl ExactSizeIterator<Item = i32> {
        self.doubles().map(|number| match self.kind {
            Kind::Number => number.round() as i32,
            // The inverse of table 2.6. Truncation keeps 0 at 0.
            Kind::Normalized => ((number * f64::from(u32::MAX) - 1.0) / 2.0) as i32,
            Kind::Bits => number as u32 as i32,
        })
    }

    /// As glGetPixelMapuiv gives them, if `one` is the greatest integer.
    pub(crate) fn unsigned(&self, one: u32) -> impl Iterator<Item = u32> {
        let scale = if self.kind == Kind::Normalized { one.into() } else { 1.0 };
        self.doubles().map(move |number| (number * scale).round() as i64 as u32)
    }

    /// As glGetFloatv gives them.
    pub fn floats(&self) -> impl ExactSizeIterator<Item = f32> {
        self.doubles().map(|number| number as f32)
    }

    /// As glGetDoublev gives them.
    pub fn doubles(&self) -> impl ExactSizeIterator<Item = f64> {
        self.numbers.iter().copied()
    }
}

macro_rules! value_from {
    ($($number:ty => $kind:ident),*) => {$(
        impl From<$number> for Value {
            fn from(number: $number) -> Self {
                Self::new(&[number], Kind::$kind)
            }
        }

        impl<const N: usize> From<[$number; N]> for Value {
            fn from(numbers: [$number; N]) -> Self {
                Self::new(&numbers, Kind::$kind)
            }
        }

        impl From<&[$number]> for Value {
            fn from(numbers: &[$number]) -> Self {
                Self::new(numbers, Kind::$kind)
            }
        }
    )*};
}

value_from!(bool => Number, u8 => Number, i32 => Number, u32 => Bits, f32 => Number, f64 => Number);
