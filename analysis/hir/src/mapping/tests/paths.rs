use expect_test::expect;

use super::*;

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
        "#1: (pump.tag) #2: (pump.seal)",
        "pump <= \\\n machine -- and so on <= site\n machine.parts[i] -> asset",
        "link.first = link.second",
        "&lt;&lt;express:plant.machine,machine>> <= &lt;&lt;express:plant.asset>>.tag",
    ] {
        set(&mut db, XML, &xml_path(path));
        assert_eq!(describe(&db, file, &faults(&db, file)), "", "{path}");
    }
}

#[test]
fn one_fault_gets_one_message_that_says_what_the_schema_has() {
    let (mut db, file) = with_mapping(XML, "");
    let mut report = String::new();
    for path in [
        "pump <= machin machin.parts[i] -> asset",
        "Survey.items[i] -> surveyed",
        "asset.parts[i] -> asset",
        "link.third -> asset",
        "link.first => vessel",
        "pump <= site site.name",
        "asset => asset",
        "site => tank",
        "pump => [machine] [sealed]",
        "link {site.name = 'a'} site.name",
        "asset.home -> link link.name",
        "link.name -> asset",
        "note.subject -> link",
        "site <- link.first link.second -> asset",
        "site <- asset asset.tag",
        "located = site site.name",
        "link located = link located <- note.subject",
        "site noted = route noted <- note.subject",
        "asset = site",
        "survey_item *> located",
        "asset site.name",
        "link.first -> asset {site.name = 'a'} asset.tag",
        "link.first -> {site.name = 'a'} asset.tag",
        "[machine <=] [site <=] asset",
        "link (link.first -> asset) (link.second -> asset.home -> site) asset.tag",
        "asset.tag[i]",
        "stop_list[4] -> site",
        "asset.mass = 'heavy'",
        "asset.tag = 3",
        "asset.spare = UNKNOWN",
        "asset.mode = .broken.",
        "asset.home = 'here'",
        "pump <=",
        "pump <= => asset",
        "<= asset",
        "ISO 10303-41",
        "pump {pump.tagg = 'a'",
    ] {
        set(&mut db, XML, &xml_path(path));
        let found = faults(&db, file);
        assert_eq!(found.len(), 1, "{path}: {found:#?}");
        report += &describe(&db, file, &found);
    }
    expect![[r#"
        mapping-unknown-name `machin`: `Pump_mim` has no entity or type `machin`; did you mean `machine`?
        mapping-unknown-name `surveyed`: `Pump_mim` has no entity or type `surveyed`; that is a type of `Survey_arm`; did you mean `survey`?
        mapping-unknown-attribute `parts`: `asset` has no attribute `parts`; its subtype `machine` has one
        mapping-unknown-attribute `third`: `link` has no attribute `third`; it has `name`, `first` and `second`
        path-loose-step `=>`: `link.first` refers to `vessel`, which is written `->`
        mapping-not-related `site`: `pump` is not a subtype of `site`; its supertypes are `sealed`, `machine` and `asset`
        mapping-not-related `asset`: `asset` is not a subtype of `asset`; it has no supertype
        mapping-not-related `tank`: `tank` is not a subtype of `site`; its supertype is `asset`
        path-reversed-operator `=>`: `pump` is a subtype of `machine`, which is written `<=`
        path-broken `site.name`: the path is at `link`, and no step leads from there to `site`
        path-wrong-target `link`: `asset.home` has the type `site` and cannot hold `link`
        path-wrong-target `asset`: `link.name` has the type `label` and cannot hold `asset`; `link.first` or `link.second` can
        path-wrong-target `link`: `note.subject` has the type `noted` and cannot hold `link`; the select has `located` and `site`
        path-wrong-target `link.first`: `link.first` has the type `asset` and cannot hold `site`
        path-wrong-target `asset`: `<-` follows an attribute, and `asset` names none; `asset.home` can hold `site`
        path-not-a-member `site`: `site` is not a member of `located`; the select has `asset` and `route`
        path-not-a-member `link`: `link` is not a member of `located`; the select has `asset` and `route`
        path-broken `route`: the path is at `site`, and no step leads from there to `route`; `site <- route.way` would
        path-not-a-member `site`: `asset` is an entity, not a select that could have `site` as a member
        mapping-not-related `located`: `located` is not BASED_ON `survey_item`, or on any other type
        path-broken `site.name`: the path is at `asset`, and no step leads from there to `site`; `asset.home -> site` would
        path-broken `site.name`: the path is at `asset`, and no step leads from there to `site`; `asset.home -> site` would
        path-broken `site.name`: the path is at `link`, and no step leads from there to `site`
        mapping-not-related `asset`: `site` is not a subtype of `asset`; it has no supertype
        path-loose-step `site`: this alternative ends at `site`, but the path goes on from `asset`
        path-invalid-index `[i]`: `asset.tag` is a single `label`, so it takes no index
        path-invalid-index `[4]`: this LIST ends at `[3]`
        path-invalid-value `'heavy'`: `asset.mass` has the type `REAL`, which cannot be a string
        path-invalid-value `3`: `asset.tag` has the type `label`, which cannot be the number `3`
        path-invalid-value `UNKNOWN`: `asset.spare` has the type `BOOLEAN`, which cannot be `UNKNOWN`
        path-invalid-value `broken`: `state` has no item `broken`; it has `idle`, `running` and `priming`
        path-invalid-value `'here'`: `asset.home` has the type `site`, which cannot be a string
        path-syntax `<=`: `<=` leads nowhere
        path-syntax `<=`: `<=` leads nowhere
        path-syntax `<=`: expected a name before `<=`
        path-syntax `10303`: this is not a reference path: the value `10303` follows no `=`
        path-syntax `{`: this `{` has no closing `}`
    "#]].assert_eq(&report);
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

#[test]
fn a_missing_schema_silences_the_names_that_it_may_have_brought() {
    let (mut db, file) = with_mapping(XML, &xml_path("part <= whole part.of -> kit"));
    set(&mut db, "pump/mim.exp", "SCHEMA Pump_mim; USE FROM absent; END_SCHEMA;");
    assert_eq!(faults(&db, file), []);
}
