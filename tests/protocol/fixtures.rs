//! A small module library, and a client that can do everything.

use serde_json::{Value, json};

use crate::support::Workspace;

pub(super) const PARTS: &str = "resources/parts_schema/parts_schema.exp";
pub(super) const TAG_MIM: &str = "modules/tag/mim.exp";
pub(super) const ARM: &str = "modules/pump/arm.exp";
pub(super) const MIM: &str = "modules/pump/mim.exp";
pub(super) const MAPPING: &str = "modules/pump/module.xml";

const PARTS_TEXT: &str = r#"SCHEMA parts_schema;

TYPE label = STRING;
END_TYPE;

ENTITY part;
  id : label;
  mass : OPTIONAL REAL;
END_ENTITY;

FUNCTION is_heavy(subject : part; limit : REAL) : LOGICAL;
  RETURN (subject.mass > limit);
END_FUNCTION;

END_SCHEMA;

(*"parts_schema.part"
A *part* is known by its <<express:parts_schema.label,label>>.
*)
"#;

const TAG_MIM_TEXT: &str = "SCHEMA tag_mim;

USE FROM parts_schema
  (part);

TYPE tag_item = EXTENSIBLE GENERIC_ENTITY SELECT;
END_TYPE;

ENTITY tag;
  items : SET [1:?] OF tag_item;
END_ENTITY;

END_SCHEMA;
";

const ARM_TEXT: &str = "SCHEMA pump_arm;

ENTITY Pump;
  id : STRING;
END_ENTITY;

END_SCHEMA;
";

const MIM_TEXT: &str = "SCHEMA pump_mim;

USE FROM tag_mim;

REFERENCE FROM parts_schema
  (is_heavy);

TYPE pump_tag_item = SELECT BASED_ON tag_item WITH
  (pump);
END_TYPE;

ENTITY pump
  SUBTYPE OF (part);
  spares : SET OF part;
WHERE
  WR1 : SIZEOF(QUERY(s <* spares | is_heavy(s, 50.0))) = 0;
  WR2 : SIZEOF(USEDIN(SELF, 'TAG_MIM.TAG.ITEMS')) > 0;
END_ENTITY;

END_SCHEMA;
";

const MAPPING_TEXT: &str = r#"<module name="pump">
  <mapping_table>
    <ae entity="Pump">
      <aimelt>pump</aimelt>
      <aa attribute="id">
        <aimelt>part.id</aimelt>
        <refpath>pump &lt;= part
          part.id</refpath>
      </aa>
    </ae>
  </mapping_table>
</module>
"#;

/// It checks clean.
pub(super) fn library() -> Workspace {
    Workspace::new(&[
        (PARTS, PARTS_TEXT),
        (TAG_MIM, TAG_MIM_TEXT),
        (ARM, ARM_TEXT),
        (MIM, MIM_TEXT),
        (MAPPING, MAPPING_TEXT),
    ])
}

pub(super) const BASE: &str = "SCHEMA base;\nENTITY thing;\nEND_ENTITY;\nEND_SCHEMA;\n";
pub(super) const USER: &str =
    "SCHEMA user;\nUSE FROM base;\nENTITY box;\n  item : thing;\nEND_ENTITY;\nEND_SCHEMA;\n";

/// All but file watching and pulled diagnostics, which replace what the server does by itself.
pub(super) fn full_capabilities() -> Value {
    let kinds = json!({"valueSet": (1..=25).collect::<Vec<u8>>()});
    let (links, refresh) = (json!({"linkSupport": true}), json!({"refreshSupport": true}));
    json!({
        "experimental": {"statusNotification": true},
        "window": {"workDoneProgress": true},
        "workspace": {
            "configuration": true,
            "workspaceEdit": {"documentChanges": true},
            "symbol": {"symbolKind": kinds},
            "semanticTokens": refresh, "codeLens": refresh, "inlayHint": refresh,
            "diagnostics": refresh,
        },
        "textDocument": {
            "publishDiagnostics": {"relatedInformation": true, "tagSupport": {"valueSet": [1]}},
            "declaration": links, "definition": links, "typeDefinition": links,
            "implementation": links,
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds},
            "hover": {"contentFormat": ["markdown", "plaintext"]},
            "signatureHelp": {"signatureInformation": {
                "documentationFormat": ["markdown"],
                "parameterInformation": {"labelOffsetSupport": true},
            }},
            "completion": {"completionItemKind": kinds, "completionItem": {
                "snippetSupport": true, "labelDetailsSupport": true,
                "documentationFormat": ["markdown"],
            }},
            "rename": {"prepareSupport": true},
            "codeAction": {
                "isPreferredSupport": true,
                "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}},
            },
        },
    })
}
