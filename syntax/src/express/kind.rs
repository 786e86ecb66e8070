//! The kinds of tokens and nodes.

macro_rules! kinds {
    (
        punctuation { $($mark:ident = $mark_text:literal,)* }
        keywords { $($keyword:ident = $keyword_text:literal,)* }
        others { $($(#[$doc:meta])* $other:ident,)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Kind { $($mark,)* $($keyword,)* $($(#[$doc])* $other,)* }

        impl Kind {
            pub(crate) const ALL: &[Kind] =
                &[$(Kind::$mark,)* $(Kind::$keyword,)* $(Kind::$other,)*];

            /// The one spelling of a punctuation mark or keyword.
            pub const fn spelling(self) -> Option<&'static str> {
                match self {
                    $(Kind::$mark => Some($mark_text),)*
                    $(Kind::$keyword => Some($keyword_text),)*
                    _ => None,
                }
            }

            pub const fn is_keyword(self) -> bool {
                matches!(self, $(Kind::$keyword)|*)
            }
        }
    };
}

kinds! {
    punctuation {
        Semicolon = ";", Colon = ":", Comma = ",", Dot = ".", Backslash = "\\", LParen = "(",
        RParen = ")", LBracket = "[", RBracket = "]", LBrace = "{", RBrace = "}", Plus = "+",
        Minus = "-", Star = "*", Slash = "/", Power = "**", Pipe = "|", Join = "||", Eq = "=",
        NotEq = "<>", Less = "<", LessEq = "<=", Greater = ">", GreaterEq = ">=",
        InstanceEq = ":=:", InstanceNotEq = ":<>:", Assign = ":=", QueryArrow = "<*",
        Question = "?",
    }
    keywords {
        AbstractKw = "ABSTRACT", AggregateKw = "AGGREGATE", AliasKw = "ALIAS", AndKw = "AND",
        AndorKw = "ANDOR", ArrayKw = "ARRAY", AsKw = "AS", BagKw = "BAG", BasedOnKw = "BASED_ON",
        BeginKw = "BEGIN", BinaryKw = "BINARY", BooleanKw = "BOOLEAN", ByKw = "BY",
        CaseKw = "CASE", ConstantKw = "CONSTANT", DeriveKw = "DERIVE", DivKw = "DIV",
        ElseKw = "ELSE", EndKw = "END", EndAliasKw = "END_ALIAS", EndCaseKw = "END_CASE",
        EndConstantKw = "END_CONSTANT", EndEntityKw = "END_ENTITY",
        EndFunctionKw = "END_FUNCTION", EndIfKw = "END_IF", EndLocalKw = "END_LOCAL",
        EndProcedureKw = "END_PROCEDURE", EndRepeatKw = "END_REPEAT", EndRuleKw = "END_RULE",
        EndSchemaKw = "END_SCHEMA", EndSubtypeConstraintKw = "END_SUBTYPE_CONSTRAINT",
        EndTypeKw = "END_TYPE", EntityKw = "ENTITY", EnumerationKw = "ENUMERATION",
        EscapeKw = "ESCAPE", ExtensibleKw = "EXTENSIBLE", FalseKw = "FALSE", FixedKw = "FIXED",
        ForKw = "FOR", FromKw = "FROM", FunctionKw = "FUNCTION", GenericKw = "GENERIC",
        GenericEntityKw = "GENERIC_ENTITY", IfKw = "IF", InKw = "IN", IntegerKw = "INTEGER",
        InverseKw = "INVERSE", LikeKw = "LIKE", ListKw = "LIST", LocalKw = "LOCAL",
        LogicalKw = "LOGICAL", ModKw = "MOD", NotKw = "NOT", NumberKw = "NUMBER", OfKw = "OF",
        OneofKw = "ONEOF", OptionalKw = "OPTIONAL", OrKw = "OR", OtherwiseKw = "OTHERWISE",
        ProcedureKw = "PROCEDURE", QueryKw = "QUERY", RealKw = "REAL", ReferenceKw = "REFERENCE",
        RenamedKw = "RENAMED", RepeatKw = "REPEAT", ReturnKw = "RETURN", RuleKw = "RULE",
        SchemaKw = "SCHEMA", SelectKw = "SELECT", SelfKw = "SELF", SetKw = "SET", SkipKw = "SKIP",
        StringKw = "STRING", SubtypeKw = "SUBTYPE", SubtypeConstraintKw = "SUBTYPE_CONSTRAINT",
        SupertypeKw = "SUPERTYPE", ThenKw = "THEN", ToKw = "TO", TotalOverKw = "TOTAL_OVER",
        TrueKw = "TRUE", TypeKw = "TYPE", UniqueKw = "UNIQUE", UnknownKw = "UNKNOWN",
        UntilKw = "UNTIL", UseKw = "USE", VarKw = "VAR", WhereKw = "WHERE", WhileKw = "WHILE",
        WithKw = "WITH", XorKw = "XOR",
    }
    others {
        Whitespace,
        /// `(* … *)`, or the prose before a first `*)`.
        EmbeddedRemark,
        /// `-- …`, without the line end.
        TailRemark,
        /// Characters that mean nothing in EXPRESS.
        Garbage,
        /// A name where it is declared.
        Name,
        /// A name where it is used. The built-in constants and algorithms are such names.
        NameRef,
        IntegerLiteral, RealLiteral, StringLiteral, EncodedLiteral, BinaryLiteral,
        Eof,

        SourceFile,
        /// Tokens skipped after an error.
        Skipped,
        Schema, Interface, InterfaceList, InterfaceItem,
        /// `( a, b )`
        NameList,
        ConstantBlock, Constant,
        Entity, SupertypeClause, SubtypeClause,
        SupertypeName, SupertypeOneOf, SupertypeAnd, SupertypeAndOr, SupertypeParen,
        ExplicitAttribute, DeriveClause, DerivedAttribute, InverseClause, InverseAttribute,
        /// `name`, or `SELF\e.a [RENAMED name]`, where an attribute is declared.
        AttributeName,
        /// `name`, or `SELF\e.a` in a UNIQUE rule, or `e.a` after FOR.
        AttributeRef,
        UniqueClause, UniqueRule, WhereClause, DomainRule,
        SubtypeConstraint, AbstractSupertype, TotalOver, SubtypeExpression,
        TypeDecl, NamedType, SimpleType, AggregateType, GenericType, EnumerationType, SelectType,
        Bounds,
        Function, Procedure, Rule, ParameterList, Parameter, LocalBlock, Local,
        /// A run of statements.
        Block,
        AliasStmt, AssignStmt, CallStmt, CaseStmt, CaseArm, CompoundStmt, EscapeStmt, IfStmt,
        ElseBranch, NullStmt, RepeatStmt, IncrementControl, WhileControl, UntilControl,
        ReturnStmt, SkipStmt,
        Literal, NameExpr, SelfExpr, ParenExpr, UnaryExpr, BinaryExpr, CallExpr, ArgumentList,
        AttributeExpr, GroupExpr, IndexExpr, AggregateExpr, AggregateElement, IntervalExpr,
        QueryExpr,
    }
}

impl Kind {
    #[inline]
    pub fn is_trivia(self) -> bool {
        matches!(self, Kind::Whitespace | Kind::Garbage) || self.is_remark()
    }

    #[inline]
    pub fn is_remark(self) -> bool {
        matches!(self, Kind::EmbeddedRemark | Kind::TailRemark)
    }

    #[inline]
    pub(crate) fn is_node(self) -> bool {
        self as u8 >= Kind::SourceFile as u8
    }

    pub fn is_name(self) -> bool {
        matches!(self, Kind::Name | Kind::NameRef)
    }

    pub fn keywords() -> impl Iterator<Item = Kind> {
        Kind::ALL.iter().copied().filter(|kind| kind.is_keyword())
    }

    /// `END` and every `END_…`.
    pub(crate) fn is_closer(self) -> bool {
        (Kind::EndKw as u8..=Kind::EndTypeKw as u8).contains(&(self as u8))
    }

    pub(crate) fn starts_declaration(self) -> bool {
        use Kind::*;
        matches!(self, EntityKw | TypeKw | FunctionKw | ProcedureKw | RuleKw | SubtypeConstraintKw)
    }
}
