//! Hover, signature help and inlay hints.

use express_analysis::File;
use express_syntax::TextSize;
use lsp_types::{
    Documentation, Hover, HoverContents, InlayHint, InlayHintKind, ParameterInformation,
    ParameterLabel, Range, SignatureHelp, SignatureInformation,
};

use super::markup;
use crate::ide::understand::{self, Hint, HintKind, Page};
use crate::lsp::features::Features;
use crate::lsp::lines::Lines;
use crate::lsp::snapshot::Snapshot;

pub(in crate::lsp) fn hover(snapshot: &Snapshot, file: File, offset: TextSize) -> Option<Hover> {
    Some(shown(
        understand::hover(&snapshot.db, file, offset)?,
        &snapshot.lines(file),
        &snapshot.features,
    ))
}

pub(in crate::lsp) fn shown(found: understand::Hover, lines: &Lines, features: &Features) -> Hover {
    Hover {
        contents: HoverContents::Markup(markup(&found.page, features.markdown_hover)),
        range: Some(lines.range(found.range)),
    }
}

pub(in crate::lsp) fn signature_help(
    snapshot: &Snapshot,
    file: File,
    offset: TextSize,
) -> Option<SignatureHelp> {
    let found = understand::signature_help(&snapshot.db, file, offset)?;
    let documentation = |page: &Page| match snapshot.features.markdown_signature {
        _ if page.is_empty() => None,
        true => Some(Documentation::MarkupContent(markup(page, true))),
        false => Some(Documentation::String(page.plain())),
    };
    // Clients disagree on the unit of these offsets when positions are in UTF-8.
    let takes_offsets = snapshot.features.parameter_offsets && found.label.is_ascii();
    let parameters = found.parameters.iter().map(|(bytes, page)| ParameterInformation {
        label: match takes_offsets {
            true => ParameterLabel::LabelOffsets([bytes.start as u32, bytes.end as u32]),
            false => ParameterLabel::Simple(found.label[bytes.clone()].to_owned()),
        },
        documentation: documentation(page),
    });
    let signature = SignatureInformation {
        parameters: Some(parameters.collect()),
        documentation: documentation(&found.about),
        label: found.label,
        active_parameter: None,
    };
    let active_parameter = Some(found.active as u32);
    Some(SignatureHelp { signatures: vec![signature], active_signature: Some(0), active_parameter })
}

pub(in crate::lsp) fn inlay_hints(snapshot: &Snapshot, file: File, range: Range) -> Vec<InlayHint> {
    let lines = snapshot.lines(file);
    placed(understand::hints(&snapshot.db, file, lines.text_range(range)), &lines)
}

pub(in crate::lsp) fn placed(hints: Vec<Hint>, lines: &Lines) -> Vec<InlayHint> {
    let hints = hints.into_iter().map(|hint| InlayHint {
        position: lines.position(hint.offset),
        label: hint.label.into(),
        kind: Some(match hint.kind {
            HintKind::Type => InlayHintKind::TYPE,
            HintKind::Parameter => InlayHintKind::PARAMETER,
        }),
        padding_left: Some(hint.kind == HintKind::Type),
        padding_right: Some(hint.kind == HintKind::Parameter),
        text_edits: None,
        tooltip: None,
        data: None,
    });
    hints.collect()
}
