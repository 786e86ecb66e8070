use expect_test::expect;

use super::read;
use crate::piece::{outline, plain_text};

#[test]
fn a_description_keeps_its_order_and_marks() {
    let found = read(
        r#"<!DOCTYPE d SYSTEM "d.dtd" [<!ENTITY us "Acme">]><ext_descriptions>
        <ext_description linkend="Pump_arm.Pump.wr:WR1">
          A <b>Pump</b>   by &us;&nbsp;&lt;1&gt; moves <express_ref linkend="a:arm:A_arm.Fluid.wr:WR2"/>.
          <note>See <module_ref linkend="valve:1_scope">valves</module_ref>.<ul><li>m<sup>3</sup></li></ul></note>
          <odd>Kept.</odd>
        </ext_description></ext_descriptions>"#,
    );
    assert_eq!(found.mistake, None);
    assert_eq!(found.descriptions[0].target, "Pump_arm.Pump.wr:WR1");
    expect![[r#"Paragraph[A Strong[Pump] by Acme <1> moves Name("A_arm.Fluid.wr:WR2")[WR2].]Aside("NOTE")[Paragraph[See Module("valve")[valves].]Bullets[ListItem[Paragraph[mSuperscript[3]]]]]Paragraph[Kept.]"#]].assert_eq(&outline(&found.descriptions[0].prose));
}

#[test]
fn reading_goes_on_after_a_mistake() {
    let source = r#"<d><ext_description linkend="a">1 < 2 <b>bold</ext_description>
        <ext_description linkend="b">Next.</ext_description></d>"#;
    let found = read(source);
    let texts: Vec<String> = found.descriptions.iter().map(|it| plain_text(&it.prose)).collect();
    assert_eq!(texts, ["1 < 2 bold ", "Next. "]);
    assert!(source[found.mistake.unwrap().start().into()..].starts_with("< 2"));
}

#[test]
fn text_survives_any_depth() {
    let (open, close) = ("<b>".repeat(50_000), "</b>".repeat(50_000));
    let found = read(&format!("<module><purpose>{open}deep{close}</purpose></module>"));
    assert_eq!((plain_text(&found.purpose).as_str(), found.mistake), ("deep ", None));
}
