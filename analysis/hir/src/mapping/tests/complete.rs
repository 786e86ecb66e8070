use expect_test::expect;

use super::*;
use crate::mapping::completions;

/// What is offered at `$`.
fn offered(name: &str, text: &str) -> String {
    let offset = u32::try_from(text.find('$').unwrap()).unwrap();
    let (db, file) = with_mapping(name, &text.replace('$', ""));
    let Some(found) = completions(&db, file, offset.into()) else { return "nothing".into() };
    found.items.iter().map(|it| it.insert.as_str()).collect::<Vec<_>>().join(" ")
}

#[test]
fn only_steps_that_hold_are_offered() {
    let mut report = String::new();
    for path in [
        "$",
        "pump <= $",
        "pump <= ma$ machine.parts",
        "asset => $",
        "asset.home -> $",
        "note.subject -> $",
        "site <- $",
        "pump <- link.$",
        "link.$",
        "located = $",
        "survey_item = $",
        "survey_item *> $",
        "pump_item <* $",
        "asset.mode = $",
        "asset.mode = .$",
        "asset {asset.spare = $",
        "(machine <=) (vessel <=) $",
        "link.first -> {asset.tag = 'a'} $",
        "site $",
        "asset.home -$",
        "pump <$",
        "asset.mode = .$.",
        "asset.home $",
        "survey_item = /SUBTYPE($",
        "asset.tag = 'a $'",
        "asset =$",
        "located =$",
        "pump <$= asset",
        "machine.$",
        "machine.gr$[i]",
        "machine.parts $",
        "machine.parts[$]",
        "machine.grid[i][$",
        "site <- ma$[i][i]",
        "pump [$]",
    ] {
        let text = format!("ae:\n- entity: Pump\n  aimelt: pump\n  refpath: |\n    {path}\n");
        report += &format!("{path}  |  {}\n", offered(YAML, &text));
    }
    expect![[r#"
        $  |  pump machine sealed asset pump_item located survey_item noted
        pump <= $  |  machine sealed asset
        pump <= ma$ machine.parts  |  machine sealed asset
        asset => $  |  machine vessel pump
        asset.home -> $  |  site
        note.subject -> $  |  noted site located pump machine vessel route asset
        site <- $  |  machine.grid[i][i] asset.home route.way note.subject
        pump <- link.$  |  first second
        link.$  |  name first second
        located = $  |  route asset pump machine vessel
        survey_item = $  |  pump
        survey_item *> $  |  pump_item
        pump_item <* $  |  survey_item
        asset.mode = $  |  .idle. .running. .priming.
        asset.mode = .$  |  idle. running. priming.
        asset {asset.spare = $  |  .TRUE. .FALSE.
        (machine <=) (vessel <=) $  |  asset
        link.first -> {asset.tag = 'a'} $  |  asset machine vessel pump pump_item located survey_item noted
        site $  |  <- site course noted
        asset.home -$  |  ->
        pump <$  |  <= <-
        asset.mode = .$.  |  idle running priming
        asset.home $  |  -> = asset machine vessel pump pump_item located survey_item noted
        survey_item = /SUBTYPE($  |  Bilge_pump
        asset.tag = 'a $'  |  nothing
        asset =$  |  =>
        located =$  |  route asset pump machine vessel
        pump <$= asset  |  <= <-
        machine.$  |  tag mode spare mass home parts parts[i] grid grid[i]
        machine.gr$[i]  |  tag mode spare mass home parts grid
        machine.parts $  |  [i] -> = machine asset pump pump_item located survey_item noted
        machine.parts[$]  |  i
        machine.grid[i][$  |  i] 1] n]
        site <- ma$[i][i]  |  machine.grid asset.home route.way note.subject
        pump [$]  |  pump machine sealed asset pump_item located survey_item noted
    "#]].assert_eq(&report);
}

#[test]
fn headings_offer_what_the_arm_has() {
    let mut report = String::new();
    for entries in [
        r#"<ae entity="Pump"/><ae entity="$"/>"#,
        r#"<ae entity="$" original_module="survey"/>"#,
        r#"<ae entity="Survey" original_module="$"/>"#,
        r#"<ae entity="Bilge_pump"><aa attribute="$"/></ae>"#,
        r#"<ae entity="Survey"><aa attribute="items" assertion_to="P$"/></ae>"#,
        r#"<ae entity="Survey"><aa attribute="items"><refpath_extend extended_select="$">a</refpath_extend></aa></ae>"#,
        r#"<ae entity="Survey"><aa attribute="items"><refpath_extend extended_select="surveyed">*> $</refpath_extend></aa></ae>"#,
        r#"<ae entity="Pump"><rules>$</rules></ae>"#,
        r#"<ae entity="Pump"><aimelt>site.$</aimelt></ae>"#,
        r#"<ae entity="Pump"><refpath>vessel <= $</refpath></ae>"#,
        r#"<ae entity="Pump"><refpath>vessel $</refpath></ae>"#,
        r#"<ae entity="Pump"><description>$</description></ae>"#,
        r#"<sc constraint="$"/>"#,
        r#"<ae entity="Pump"><refpath>vessel &lt;$</refpath></ae>"#,
        r#"<ae entity="Pump"><refpath>vessel <$</refpath></ae>"#,
        r#"<ae entity="Pump"><refpath>vessel <=$</refpath></ae>"#,
        r#"<ae entity="Pump"><refpath>asset =&g$</refpath></ae>"#,
        "<ae entity=\"Pump\"><aa attribute=\"t$\n</ae>",
    ] {
        report += &format!("{}\n", offered(XML, &xml(entries)));
    }
    expect![[r#"
        Bilge_pump Survey Site Pump
        Survey Site
        survey
        tag place
        surveyed pump_surveyed Pump Bilge_pump
        surveyed
        pump_item
        pump_has_tag
        name assets assets[i]
        asset
        &lt;= &lt;- vessel asset located noted
        nothing
        pump_kinds
        &lt;= &lt;-
        &lt;= &lt;-
        &lt;=
        =&gt;
        tag place
    "#]]
    .assert_eq(&report);
}

#[test]
fn any_offset_is_safe_and_the_range_holds_it() {
    let text = xml_path("pump <= {é 'ü'} [asset.mode = .idle.] <- /SUBTYPE(Pump)/ a.");
    let (db, file) = with_mapping(XML, &text);
    for offset in 0..text.len() as u32 + 2 {
        let found = completions(&db, file, offset.into());
        assert!(found.is_none_or(|it| it.range.contains_inclusive(offset.into())));
    }
}
