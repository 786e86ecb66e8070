//! What the client says it can do. The server sends nothing else.

use lsp_types::{CompletionItemKind, SymbolKind};
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::project::ColumnUnit;

pub(super) struct Features {
    pub(super) unit: ColumnUnit,
    pub(super) status: bool,
    pub(super) progress: bool,
    pub(super) watches_files: bool,
    pub(super) gives_configuration: bool,
    pub(super) registers_configuration: bool,

    pub(super) pulls_diagnostics: bool,
    pub(super) related_information: bool,
    pub(super) diagnostic_tags: bool,
    pub(super) refreshes_diagnostics: bool,
    pub(super) refreshes_tokens: bool,
    pub(super) refreshes_lenses: bool,
    pub(super) refreshes_hints: bool,

    pub(super) links: Links,
    pub(super) nested_symbols: bool,
    pub(super) document_symbol_kinds: Option<Vec<SymbolKind>>,
    pub(super) workspace_symbol_kinds: Option<Vec<SymbolKind>>,
    pub(super) folding_limit: Option<usize>,
    pub(super) markdown_hover: bool,
    pub(super) markdown_signature: bool,
    pub(super) parameter_offsets: bool,

    pub(super) snippets: bool,
    pub(super) markdown_completion: bool,
    pub(super) label_details: bool,
    pub(super) completion_kinds: Option<Vec<CompletionItemKind>>,
    pub(super) prepares_rename: bool,
    pub(super) literal_actions: bool,
    pub(super) preferred_actions: bool,
    pub(super) disabled_actions: bool,
    pub(super) versioned_edits: bool,
}

/// Which requests may be answered with a `LocationLink`.
pub(super) struct Links {
    pub(super) declaration: bool,
    pub(super) definition: bool,
    pub(super) type_definition: bool,
    pub(super) implementation: bool,
}

/// The capabilities as JSON, where a path is easier to follow than a chain of options.
struct Declared(Value);

impl Declared {
    fn get<T: DeserializeOwned>(&self, path: &str) -> Option<T> {
        T::deserialize(path.split('.').try_fold(&self.0, Value::get)?).ok()
    }

    fn has(&self, path: &str) -> bool {
        self.get::<Value>(path).is_some_and(|value| value == true || value.is_object())
    }

    /// Whether `wanted` is in a list of preferences, and not after `other`.
    fn prefers(&self, path: &str, wanted: &str, other: &str) -> bool {
        let list: Vec<String> = self.get(path).unwrap_or_default();
        list.iter().find(|&it| it == wanted || it == other).is_some_and(|it| it == wanted)
    }
}

impl Features {
    pub(super) fn new(capabilities: Value) -> Features {
        let all = Declared(capabilities);
        let workspace = Declared(all.0["workspace"].clone());
        let text = Declared(all.0["textDocument"].clone());
        let markdown = |path: &str| text.prefers(path, "markdown", "plaintext");
        let is_utf8 = all.prefers("general.positionEncodings", "utf-8", "utf-16");
        Features {
            unit: if is_utf8 { ColumnUnit::Utf8 } else { ColumnUnit::Utf16 },
            status: all.has("experimental.statusNotification"),
            progress: all.has("window.workDoneProgress"),
            watches_files: workspace.has("didChangeWatchedFiles.dynamicRegistration"),
            gives_configuration: workspace.has("configuration"),
            registers_configuration: workspace.has("didChangeConfiguration.dynamicRegistration"),

            pulls_diagnostics: text.has("diagnostic"),
            related_information: text.has("publishDiagnostics.relatedInformation"),
            diagnostic_tags: text.has("publishDiagnostics.tagSupport"),
            refreshes_diagnostics: workspace.has("diagnostics.refreshSupport")
                || workspace.has("diagnostic.refreshSupport"),
            refreshes_tokens: workspace.has("semanticTokens.refreshSupport"),
            refreshes_lenses: workspace.has("codeLens.refreshSupport"),
            refreshes_hints: workspace.has("inlayHint.refreshSupport"),

            links: Links {
                declaration: text.has("declaration.linkSupport"),
                definition: text.has("definition.linkSupport"),
                type_definition: text.has("typeDefinition.linkSupport"),
                implementation: text.has("implementation.linkSupport"),
            },
            nested_symbols: text.has("documentSymbol.hierarchicalDocumentSymbolSupport"),
            document_symbol_kinds: text.get("documentSymbol.symbolKind.valueSet"),
            workspace_symbol_kinds: workspace.get("symbol.symbolKind.valueSet"),
            folding_limit: text.get("foldingRange.rangeLimit"),
            markdown_hover: markdown("hover.contentFormat"),
            markdown_signature: markdown("signatureHelp.signatureInformation.documentationFormat"),
            parameter_offsets: text
                .has("signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport"),

            snippets: text.has("completion.completionItem.snippetSupport"),
            markdown_completion: markdown("completion.completionItem.documentationFormat"),
            label_details: text.has("completion.completionItem.labelDetailsSupport"),
            completion_kinds: text.get("completion.completionItemKind.valueSet"),
            prepares_rename: text.has("rename.prepareSupport"),
            literal_actions: text.has("codeAction.codeActionLiteralSupport"),
            preferred_actions: text.has("codeAction.isPreferredSupport"),
            disabled_actions: text.has("codeAction.disabledSupport"),
            versioned_edits: workspace.has("workspaceEdit.documentChanges"),
        }
    }
}
