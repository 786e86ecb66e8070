use expect_test::expect;

use super::*;
use crate::fixture::Database;
use crate::mapping::{Access, Move, MoveKind, Operand, mapping, trail};

fn shown(db: &Database, moves: &[Move<'_>]) -> String {
    let access = |it: &Access<'_>| {
        let member = it.member.map(|it| format!(".{}", it.name())).unwrap_or_default();
        let indexes: String = it.indexes.iter().map(|it| format!("[{it:?}]")).collect();
        format!("{}{member}{indexes}", it.item.ident(db))
    };
    let all = |branches: &[Vec<Move<'_>>]| {
        branches.iter().map(|it| shown(db, it)).collect::<Vec<_>>().join(" | ")
    };
    let one = |it: &Move<'_>| match &it.kind {
        MoveKind::Keep(item) => item.ident(db).to_string(),
        MoveKind::Mapped(_, item) => format!("Mapped({})", item.ident(db)),
        MoveKind::Forward(it) => format!("Forward({})", access(it)),
        MoveKind::Backward(it) => format!("Backward({})", access(it)),
        MoveKind::Test(it, how, Operand::Item(_, name)) => {
            format!("{how:?}({}, {name})", access(it))
        }
        MoveKind::Test(it, how, Operand::Value(other)) => {
            format!("{how:?}({}, {})", access(it), access(other))
        }
        MoveKind::Test(it, how, value) => format!("{how:?}({}, {value:?})", access(it)),
        MoveKind::Having(inside) => format!("Having({})", shown(db, inside)),
        MoveKind::Lacking(inside) => format!("Lacking({})", shown(db, inside)),
        MoveKind::Repeat(inside) => format!("Repeat({})", shown(db, inside)),
        MoveKind::AnyOf(branches) => format!("AnyOf({})", all(branches)),
        MoveKind::AllOf(branches) => format!("AllOf({})", all(branches)),
        MoveKind::Unknown => "Unknown".to_owned(),
    };
    moves.iter().map(one).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_course_joins_each_operator_to_its_sides() {
    let (mut db, file) = with_mapping(XML, "");
    let mut report = String::new();
    for path in [
        "pump <= asset asset.home -> site site.name",
        "asset <- link.first link {link.name = 'it''s'} link.second -> machine",
        "asset <- {link link.name = 'a'} link.first",
        "asset <- {asset.spare = TRUE} link.first",
        "link.first -> {link.name = 'a'} {asset.mass >= 1.5} asset",
        "asset.mode {(asset.mode = idle) (asset.mode = 'running')}",
        "machine.parts = asset",
        "route.way -> course = stop_list stop_list[2] -> site",
        "link [link.first -> pump] [link.second -> vessel] link.name",
        "link [link.first -> pump] [link.second -> pump] pump.seal",
        "link (link.first) (link.second) -> asset",
        "asset <- (link.first) (link.second) link.name",
        "asset.tag = ('a') ('b')",
        "asset !{<- link.first} *{asset <- link.first link.second -> asset}",
        "link.first != link.second",
        "survey.items[i] -> survey_item = /MAPPING_OF(Site)/",
    ] {
        set(&mut db, XML, &xml_path(path));
        let lowered = mapping(&db, file).entries[0].paths().next().unwrap();
        report += &format!("{path}\n    {}\n", shown(&db, &trail(&db, file, lowered).course));
    }
    expect![[r#"
        pump <= asset asset.home -> site site.name
            pump asset Forward(asset.home) site Forward(site.name)
        asset <- link.first link {link.name = 'it''s'} link.second -> machine
            asset Backward(link.first) link Having(link Equal(link.name, Text("it's"))) link Forward(link.second) machine
        asset <- {link link.name = 'a'} link.first
            asset Backward(link.first) Having(link Equal(link.name, Text("a")))
        asset <- {asset.spare = TRUE} link.first
            asset Having(asset Equal(asset.spare, Logical(Some(true)))) Backward(link.first)
        link.first -> {link.name = 'a'} {asset.mass >= 1.5} asset
            link Having(link Equal(link.name, Text("a"))) Forward(link.first) Having(asset AtLeast(asset.mass, Number(1.5))) asset
        asset.mode {(asset.mode = idle) (asset.mode = 'running')}
            asset Having(AnyOf(asset Equal(asset.mode, idle) | asset Equal(asset.mode, running))) Forward(asset.mode)
        machine.parts = asset
            machine Forward(machine.parts) asset
        route.way -> course = stop_list stop_list[2] -> site
            route Forward(route.way) course stop_list Forward(stop_list[At(2)]) site
        link [link.first -> pump] [link.second -> vessel] link.name
            link Having(AllOf(link Forward(link.first) pump | link Forward(link.second) vessel)) link Forward(link.name)
        link [link.first -> pump] [link.second -> pump] pump.seal
            link AllOf(link Forward(link.first) pump | link Forward(link.second) pump) pump Forward(pump.seal)
        link (link.first) (link.second) -> asset
            link AnyOf(link Forward(link.first) | link Forward(link.second)) asset
        asset <- (link.first) (link.second) link.name
            asset AnyOf(Backward(link.first) | Backward(link.second)) link Forward(link.name)
        asset.tag = ('a') ('b')
            asset AnyOf(Equal(asset.tag, Text("a")) | Equal(asset.tag, Text("b")))
        asset !{<- link.first} *{asset <- link.first link.second -> asset}
            asset Lacking(Backward(link.first)) Repeat(asset Backward(link.first) link Forward(link.second) asset)
        link.first != link.second
            link NotEqual(link.first, link.second)
        survey.items[i] -> survey_item = /MAPPING_OF(Site)/
            survey Forward(survey.items[Any]) survey_item Mapped(Site)
    "#]].assert_eq(&report);
}

#[test]
fn the_trail_says_where_the_path_is_after_each_name() {
    let (db, file) =
        with_mapping(XML, &xml_path("pump <- link.first {link.name = 'a'} link.second -> vessel"));
    let path = mapping(&db, file).entries[0].paths().next().unwrap();
    let after = path.notation.top.iter().flat_map(|&step| trail(&db, file, path).after(step));
    let after: Vec<_> =
        after.map(|it| (it.item.ident(&db).as_str(), it.member().is_some())).collect();
    assert_eq!(
        after,
        [("pump", false), ("link", false), ("link", false), ("link", true), ("vessel", false)]
    );
}
