use super::{
    AstNode, Expr, Kind, Node, Token, accessors, alternatives, child_after, children, next_child,
    nodes, within,
};

nodes!(CaseArm, ElseBranch, IncrementControl);

alternatives! {
    Stmt {
        Alias(AliasStmt), Assign(AssignStmt), Call(CallStmt), Case(CaseStmt),
        Compound(CompoundStmt), Escape(EscapeStmt), If(IfStmt), Null(NullStmt),
        Repeat(RepeatStmt), Return(ReturnStmt), Skip(SkipStmt),
    }
}

accessors! {
    AliasStmt { name: token Name, target: child Expr, body: within Stmt Block }
    AssignStmt { target: child Expr, value: child Expr Assign }
    CallStmt {
        procedure: token NameRef,
        has_parentheses: has ArgumentList,
        arguments: within Expr ArgumentList,
    }
    CaseStmt { selector: child Expr, arms: children CaseArm }
    CaseArm { is_otherwise: has OtherwiseKw, labels: children Expr, statement: child Stmt }
    CompoundStmt { body: within Stmt Block }
    IfStmt { condition: child Expr, body: within Stmt Block, else_branch: child ElseBranch }
    ElseBranch { body: within Stmt Block }
    RepeatStmt { increment: child IncrementControl, body: within Stmt Block }
    IncrementControl {
        variable: token Name,
        /// The first value, the last and the step.
        bounds: children Expr,
    }
    ReturnStmt { value: child Expr }
}

impl<'a> RepeatStmt<'a> {
    /// The WHILE and UNTIL conditions.
    pub fn conditions(self) -> impl Iterator<Item = Expr<'a>> {
        within(self.0, Kind::WhileControl, next_child).chain(within(
            self.0,
            Kind::UntilControl,
            next_child,
        ))
    }
}
