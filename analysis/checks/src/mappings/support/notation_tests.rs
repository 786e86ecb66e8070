//! What no check may object to, and fixes in every quoting.

use super::fixture::*;

#[test]
fn every_form_of_the_notation_is_followed() {
    let (mut db, file) = with_mapping(XML, "");
    for path in [
        "pump <= machine <= asset => vessel",
        "pump <= asset asset.home -> site site.name",
        "pump.home -> site.assets[i] -> vessel",
        "site <- asset.home <- link.first link.second -> machine",
        "machine.grid[1][n] -> site",
        "route.way -> course = stop_list stop_list[2] -> site",
        "route.way -> site",
        "site <- stop_list[i] course = stop_list course <- route.way",
        "pump located = asset located noted = located noted <- note.subject note.body",
        "pump = located <- note.subject",
        "note.subject -> noted = located = asset => pump",
        "note.subject = site site.name",
        "survey.items[i] -> survey_item *> pump_item pump_item = pump",
        "pump pump_item = pump pump_item <* survey_item <- survey.items[i]",
        "survey.items[i] -> survey_item = /MAPPING_OF(Pump)/",
        "state *> pump_state pump_state = priming",
        "{asset.tag = 'a'} {asset.mass >= 1.5} {asset.spare = TRUE} !{asset.spare != .F.}",
        "asset (asset.mode = .idle.) (asset.mode = priming) (asset.mode = state.running)",
        "[machine <=] [vessel <=] asset.tag",
        "(machine <=) (vessel <=) (asset.tag) (asset.mass)",
        "pump <= [machine] [sealed] sealed.seal",
        "link [link.first -> pump] [link.second -> vessel] link.name",
        "link (link.first -> pump) (link.second -> vessel) asset.tag",
        "note (note.subject -> site) (note.subject -> route) (site.name) (route.way)",
        "link <link.first -> pump> <link.second -> pump> pump.seal",
        "link.first -> {asset asset.tag = 'a'} machine",
        "link.first -> {link.name = 'a'} machine",
        "link.first -> {machine machine.tag = 'a'}",
        "link.first -> {machine machine.tag = 'a'} <= asset",
        "asset <- {link link.name = 'a'} link.first",
        "asset {=> pump} {<- link.first}",
        "asset *{asset <- link.first link.second -> asset} asset.tag",
        "asset {asset => pump |pump|}",
        "pump <= \\\n machine -- and so on <= site\n machine.parts[i] -> asset",
        "link.first = link.second",
        "pump <= ||asset|| asset.tag",
        "*asset* asset.tag",
        "asset *asset <- link.first link.second -> asset* asset.tag",
        "&lt;&lt;express:plant.machine,machine>> <= &lt;&lt;express:plant.asset>>.tag",
    ] {
        set(&mut db, XML, &xml_path(path));
        assert_eq!(describe(&db, file, &faults(&db, file)), "", "{path}");
    }
}

#[test]
fn entries_that_agree_with_both_schemas() {
    let (mut db, file) = with_mapping(XML, "");
    for entries in [
        place("<aimelt>PATH</aimelt><refpath>asset.home -> site</refpath>"),
        place("<aimelt>asset.home</aimelt><refpath>pump.home</refpath>"),
        place("<refpath>pump.home -> site site.assets[i] -> asset.tag = 'a'</refpath>"),
        extension("Pump", "surveyed", "survey_item *> pump_item pump_item = pump"),
        extension("Pump", "surveyed", "*> pump_item = pump"),
        extension("Pump", "surveyed", "survey.items[i] -> pump"),
        extension("*", "surveyed", "survey_item *> pump_item (/MAPPING_OF(Pump)/)"),
        bilge("<aimelt>/SUPERTYPE(Pump)/</aimelt><rules>pump_has_tag</rules>"),
        bilge(
            r#"<aimelt>pump</aimelt><aa attribute="SELF\Pump.tag"><aimelt>asset.tag</aimelt></aa>"#,
        ),
        bilge(
            r#"<alt_map id="1"><aimelt>pump</aimelt></alt_map>
               <aa attribute="tag" inherited_from_entity="Pump" inherited_from_module="pump">
               <alt_map alt_map.inc="1"><aimelt>pump.tag</aimelt></alt_map></aa>"#,
        ),
        r#"<ae entity="Pump"><aimelt>(/SUBTYPE(Bilge_pump)/) [machine] [sealed]</aimelt></ae>"#
            .into(),
        r#"<sc constraint="pump_kinds" entity="Pump"><rules>pump_has_tag</rules></sc>"#.into(),
    ] {
        set(&mut db, XML, &xml(&entries));
        assert_eq!(describe(&db, file, &faults(&db, file)), "", "{entries}");
    }
}

#[test]
fn a_fix_mends_the_path_in_every_quoting() {
    type Writer = fn(&str) -> String;
    let writers: [(&str, Writer); 4] = [
        (XML, xml_path),
        (YAML, |path| format!("ae:\n- entity: Pump\n  refpath:\n    content: >\n      {path}\n")),
        (YAML, |path| format!("ae:\n- entity: Pump\n  refpath: '{}'\n", path.replace('\'', "''"))),
        (YAML, |path| format!("ae: [{{entity: Pump, refpath: {path:?}}}]\n")),
    ];
    for (path, code, mended) in [
        ("pump => asset", "path-reversed-operator", "pump <= asset"),
        ("asset.home <- site", "path-reversed-operator", "asset.home -> site"),
        ("site -> asset.home", "path-reversed-operator", "site <- asset.home"),
        ("pump_item *> survey_item", "path-reversed-operator", "pump_item <* survey_item"),
        ("pump <= aset", "mapping-unknown-name", "pump <= asset"),
        ("pump.tags", "mapping-unknown-attribute", "pump.tag"),
        ("machine.grid -> site", "path-missing-index", "machine.grid[i][i] -> site"),
        ("asset <- machine.parts", "path-missing-index", "asset <- machine.parts[i]"),
        ("machine.parts[1] -> asset", "path-unordered-index", "machine.parts[i] -> asset"),
        ("asset.home[i] -> site", "path-invalid-index", "asset.home -> site"),
        ("site <- asset", "path-wrong-target", "site <- asset.home"),
        ("note.subject = noted", "path-loose-step", "note.subject -> noted"),
        ("asset.home site", "path-loose-step", "asset.home -> site"),
        ("located route.way", "path-loose-step", "located located = route.way"),
        ("pump <= asset sealed", "path-loose-step", "pump <= asset pump <= sealed"),
        ("asset.tag = \"a\"", "path-value-quotes", "asset.tag = 'a'"),
        ("asset.mode = 'idle'", "path-value-quotes", "asset.mode = .idle."),
        ("asset.mode = .runing.", "path-invalid-value", "asset.mode = .running."),
        ("asset => tank tank.tag", "mapping-not-interfaced", "asset => tank tank.tag"),
    ] {
        for (name, write) in writers {
            let (mut db, file) = with_mapping(name, &write(path));
            let [found] = &faults(&db, file)[..] else {
                panic!("{path}: {:#?}", faults(&db, file))
            };
            assert_eq!(found.code.name(), code, "{path}");
            apply(&mut db, &found.fixes[0]);
            assert_eq!(file.text(&db).replace("&gt;", ">"), write(mended));
            assert_eq!(faults(&db, file), [], "{path}");
        }
    }
}
