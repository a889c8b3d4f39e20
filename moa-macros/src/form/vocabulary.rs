//! The scalar operations that the compiler knows the meaning of. Their spellings serve only to read and write them.

/// An enum whose variants each have one spelling.
macro_rules! spelled {
    ($(#[$doc:meta])* $name:ident { $($(#[$own:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($(#[$own])* $variant,)*
        }

        impl $name {
            pub const fn spelling(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.write_str(self.spelling())
            }
        }
    };
}
pub(crate) use spelled;

spelled! {
    /// Rust's binary operators.
    Binary {
        Or = "||",
        And = "&&",
        ShiftLeft = "<<",
        ShiftRight = ">>",
        Equal = "==",
        Unequal = "!=",
        AtMost = "<=",
        AtLeast = ">=",
        Less = "<",
        Greater = ">",
        BitOr = "|",
        BitXor = "^",
        BitAnd = "&",
        Add = "+",
        Subtract = "-",
        Multiply = "*",
        Divide = "/",
        Remainder = "%",
    }
}

impl Binary {
    /// Each comes before any that it begins with.
    #[rustfmt::skip]
    pub const ALL: [Binary; 18] = {
        use Binary::*;
        [
            Or, And, ShiftLeft, ShiftRight, Equal, Unequal, AtMost, AtLeast, Less, Greater, BitOr, BitXor, BitAnd, Add,
            Subtract, Multiply, Divide, Remainder,
        ]
    };

    /// How tightly it binds, from 1 to 9.
    pub fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Equal | Self::Unequal | Self::AtMost | Self::AtLeast | Self::Less | Self::Greater => 3,
            Self::BitOr => 4,
            Self::BitXor => 5,
            Self::BitAnd => 6,
            Self::ShiftLeft | Self::ShiftRight => 7,
            Self::Add | Self::Subtract => 8,
            Self::Multiply | Self::Divide | Self::Remainder => 9,
        }
    }

    pub fn is_comparison(self) -> bool {
        self.precedence() == Self::Equal.precedence()
    }

    pub fn is_arithmetic(self) -> bool {
        self.precedence() >= Self::Add.precedence()
    }
}

spelled! {
    /// Rust's prefix operators.
    Unary {
        Negate = "-",
        Not = "!",
        Dereference = "*",
        Borrow = "&",
    }
}

spelled! {
    /// A function of the runtime on scalars.
    Primitive {
        /// Its argument, which must be an element.
        Scalar = "scalar",
        Same = "same",
        /// Its second argument, in the type of the elements of the first.
        Like = "like",
        /// Its second argument, in the type of the first.
        LikeItem = "like_item",
        /// Its argument, which stands where few elements are: outside the array that `pad` or `extend` was given.
        Border = "border",
        /// Its second argument, once the first has been evaluated for the sake of its check.
        AfterCheck = "after_check",
        /// Its second argument, a choice whose branches then find the first already evaluated.
        AfterHarmless = "after_harmless",
        /// Its last argument, once the one before is written to the element that the first loads. In the ONF that
        /// element is a memory and an offset.
        Storing = "storing",
        /// The element of an array that has none.
        Absent = "absent",
        NoItems = "no_items",
        /// What the name of an array formula means to plain Rust.
        ArrayFormula = "array_formula",
        Zero = "zero",
        One = "one",
        Min = "min",
        Max = "max",
        Any = "any",
        All = "all",
        /// Of two that may be missing.
        MinOfSome = "min_of_some",
        MaxOfSome = "max_of_some",
        Something = "something",
        Nothing = "nothing",
        Unwrapped = "unwrapped",
        /// Of two keys with their positions.
        FirstMin = "first_min",
        FirstMax = "first_max",
        /// A sum over the number of its items.
        Mean = "mean",
        /// The state of a `compress`, which fills the memory that it is given: at first, with one more item that has a
        /// test, with one that may be missing, and its count.
        NothingKept = "nothing_kept",
        KeptIf = "kept_if",
        KeptSome = "kept_some",
        KeptCount = "kept_count",
        /// The state of a scan that has taken no item.
        NewCursor = "new_cursor",
        /// Pairs a key with its position.
        Keyed = "keyed",
        PositionOf = "position_of",
        /// Any integer as an index.
        Index = "index",
        /// Any integer in a type that holds them all.
        Wide = "wide",
        /// The index so many items into a range, which therefore cannot overflow.
        Onwards = "onwards",
        /// An index as a `usize`, which it must fit.
        Natural = "natural",
        IndexSum = "index_sum",
        IndexDifference = "index_difference",
        IndexProduct = "index_product",
        IndexQuotient = "index_quotient",
        IndexRemainder = "index_remainder",
        /// The items of a left argument of run-time rank: all at once, none, and one more.
        Listed = "listed",
        EmptyItems = "empty_items",
        WithItem = "with_item",
        /// These read what a [`ShapeRule`] has derived.
        Copied = "copied",
        CountOf = "count_of",
        RankOf = "rank_of",
        ExtentOf = "extent_of",
    }
}

impl Primitive {
    /// Arithmetic on indices, and its form that checks for overflow as it runs.
    pub const CHECKED: [(Binary, Primitive); 5] = [
        (Binary::Add, Self::IndexSum),
        (Binary::Subtract, Self::IndexDifference),
        (Binary::Multiply, Self::IndexProduct),
        (Binary::Divide, Self::IndexQuotient),
        (Binary::Remainder, Self::IndexRemainder),
    ];

    /// The operator that it is the checked form of.
    pub fn unchecked(self) -> Option<Binary> {
        Self::CHECKED.into_iter().find_map(|(operator, checked)| (checked == self).then_some(operator))
    }
}

spelled! {
    /// A function of floats that the runtime computes in SIMD lanes.
    Elementary {
        Exp = "exp",
        Ln = "ln",
        Sin = "sin",
        Cos = "cos",
        Tanh = "tanh",
        Erf = "erf",
        Sqrt = "sqrt",
        Atan2 = "atan2",
    }
}

spelled! {
    /// A shape rule that the runtime applies, for values of run-time rank.
    ShapeRule {
        Shaped = "shaped_axes",
        Same = "same_axes",
        Copied = "copied_axes",
        Permuted = "permuted_axes",
        Reversed = "reversed_axes",
        Cell = "cell_axes",
        CellNumber = "cell_number",
    }
}
