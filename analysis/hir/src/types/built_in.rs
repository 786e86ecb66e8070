//! The built-in constants, functions and procedures of clauses 14 to 16.

use crate::ItemKind;

macro_rules! built_ins {
    ($($kind:ident $variant:ident $name:literal ($($parameter:literal),*) $(-> $result:literal)?: $summary:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum BuiltIn { $($variant),* }

        impl BuiltIn {
            pub const ALL: &[BuiltIn] = &[$(BuiltIn::$variant),*];

            pub fn name(self) -> &'static str {
                match self { $(BuiltIn::$variant => $name),* }
            }

            pub fn named(text: &str) -> Option<BuiltIn> {
                $(if text.len() == $name.len() && text.eq_ignore_ascii_case($name) {
                    return Some(BuiltIn::$variant);
                })*
                None
            }

            /// Constant, function or procedure.
            pub fn kind(self) -> ItemKind {
                match self { $(BuiltIn::$variant => ItemKind::$kind),* }
            }

            /// Each as `name : type`.
            pub fn parameters(self) -> &'static [&'static str] {
                match self { $(BuiltIn::$variant => &[$($parameter),*]),* }
            }

            pub fn result(self) -> Option<&'static str> {
                match self { $(BuiltIn::$variant => [$($result)?].first().copied()),* }
            }

            pub fn summary(self) -> &'static str {
                match self { $(BuiltIn::$variant => $summary),* }
            }
        }
    };
}

built_ins! {
    Constant ConstE "CONST_E" () -> "REAL": "The base of the natural logarithm.";
    Constant Pi "PI" () -> "REAL": "The ratio of a circle's circumference to its diameter.";
    Function Abs "ABS" ("v : NUMBER") -> "NUMBER": "The magnitude of `v`, in the type of `v`.";
    Function Acos "ACOS" ("v : NUMBER") -> "REAL": "The angle in radians, from 0 to PI, whose cosine is `v`.";
    Function Asin "ASIN" ("v : NUMBER") -> "REAL": "The angle in radians, from -PI/2 to PI/2, whose sine is `v`.";
    Function Atan "ATAN" ("v1 : NUMBER", "v2 : NUMBER") -> "REAL": "The angle in radians whose tangent is `v1 / v2`. `v2` may be zero.";
    Function Blength "BLENGTH" ("v : BINARY") -> "INTEGER": "How many bits `v` has.";
    Function Cos "COS" ("v : NUMBER") -> "REAL": "The cosine of an angle in radians.";
    Function Exists "EXISTS" ("v : GENERIC") -> "BOOLEAN": "FALSE if `v` is indeterminate (`?`), as an absent OPTIONAL attribute is. Otherwise TRUE.";
    Function Exp "EXP" ("v : NUMBER") -> "REAL": "CONST_E to the power `v`.";
    Function Format "FORMAT" ("n : NUMBER", "f : STRING") -> "STRING": "`n` written out by the format `f`, such as `'+7I'`, `'8.2F'` or `'###.##'`.";
    Function Hibound "HIBOUND" ("v : AGGREGATE OF GENERIC") -> "INTEGER": "The upper bound with which `v` is declared.";
    Function Hiindex "HIINDEX" ("v : AGGREGATE OF GENERIC") -> "INTEGER": "The last index of an array, or how many elements another aggregate has.";
    Function Length "LENGTH" ("v : STRING") -> "INTEGER": "How many characters `v` has.";
    Function Lobound "LOBOUND" ("v : AGGREGATE OF GENERIC") -> "INTEGER": "The lower bound with which `v` is declared.";
    Function Log "LOG" ("v : NUMBER") -> "REAL": "The natural logarithm of `v`.";
    Function Log2 "LOG2" ("v : NUMBER") -> "REAL": "The logarithm of `v` to base 2.";
    Function Log10 "LOG10" ("v : NUMBER") -> "REAL": "The logarithm of `v` to base 10.";
    Function Loindex "LOINDEX" ("v : AGGREGATE OF GENERIC") -> "INTEGER": "The first index of an array, or 1 for another aggregate.";
    Function Nvl "NVL" ("v : GENERIC : t", "substitute : GENERIC : t") -> "GENERIC : t": "`v`, or `substitute` if `v` is indeterminate.";
    Function Odd "ODD" ("v : INTEGER") -> "LOGICAL": "Whether `v` is odd.";
    Function Rolesof "ROLESOF" ("v : GENERIC_ENTITY") -> "SET OF STRING": "The attributes that refer to `v`, each as `'SCHEMA.ENTITY.ATTRIBUTE'`.";
    Function Sin "SIN" ("v : NUMBER") -> "REAL": "The sine of an angle in radians.";
    Function Sizeof "SIZEOF" ("v : AGGREGATE OF GENERIC") -> "INTEGER": "How many elements `v` has.";
    Function Sqrt "SQRT" ("v : NUMBER") -> "REAL": "The square root of `v`, which must not be negative.";
    Function Tan "TAN" ("v : NUMBER") -> "REAL": "The tangent of an angle in radians.";
    Function Typeof "TYPEOF" ("v : GENERIC") -> "SET OF STRING": "The names, in upper case, of all the types that `v` belongs to: `'SCHEMA.NAME'` for named types, and `'INTEGER'`, `'SET'` and so on for the others.";
    Function Usedin "USEDIN" ("t : GENERIC_ENTITY", "r : STRING") -> "BAG OF GENERIC_ENTITY": "The instances that refer to `t` through the attribute `r`, written `'SCHEMA.ENTITY.ATTRIBUTE'`, or through any attribute if `r` is `''`.";
    Function Value "VALUE" ("v : STRING") -> "NUMBER": "The number that `v` spells, or `?` if it spells none.";
    Function ValueIn "VALUE_IN" ("c : AGGREGATE OF GENERIC : t", "v : GENERIC : t") -> "LOGICAL": "Whether an element of `c` is equal to `v` in value. `IN` compares instances instead.";
    Function ValueUnique "VALUE_UNIQUE" ("v : AGGREGATE OF GENERIC") -> "LOGICAL": "Whether no two elements of `v` are equal in value.";
    Procedure Insert "INSERT" ("VAR l : LIST OF GENERIC : t", "e : GENERIC : t", "p : INTEGER"): "Puts `e` into `l` after position `p`. Position 0 is the front.";
    Procedure Remove "REMOVE" ("VAR l : LIST OF GENERIC", "p : INTEGER"): "Takes the element at position `p` out of `l`.";
}
