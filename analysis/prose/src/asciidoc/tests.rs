use expect_test::expect;

use super::blocks;
use crate::piece::{outline, plain_text};

fn read(source: &str) -> String {
    blocks(source).chunks(1).map(|block| outline(block) + "\n").collect()
}

#[test]
fn marks_nest_and_count_only_around_words() {
    expect![[r#"
        Paragraph[A Strong[big Emphasis[red]] unStrong[bold]ed a_b_c, 2 * 3 * 4, mSuperscript[2] HSubscript[2]O Code[x*y*] *no* A&.]
        Paragraph[Strong[Насос] Name("s.e.a")[a] Name("s.e")[an e] ref Formula[x[1]] a << b >> c]
        Paragraph[Address("https://example.org/a_b_")[https://example.org/a_b_.] Address("b.html")[the Strong[b]] Picture("p.png")[A pump]LineBreak[].TRUE. it is]
    "#]].assert_eq(&read(
        "A *big _red_* un**bold**ed a_b_c, 2 * 3 * 4, m^2^ H~2~O `x*y*` \\*no* &#x41;&amp;.\n\n\
         *Насос* <<express:s.e.a>> <<express:s.e,an e>> <<ref>> stem:[x[1\\]] a << b >> c\n\n\
         https://example.org/a_b_. link:b.html[the *b*] image:p.png[A pump,20] +\n.TRUE. it is",
    ));
}

#[test]
fn lists_nest_and_go_on() {
    expect![[r#"
        Paragraph[Either:]
        Bullets[ListItem[Paragraph[one more]Bullets[ListItem[Paragraph[inner]Numbered[ListItem[Paragraph[first]]]]]]ListItem[Paragraph[two]Aside("NOTE")[Paragraph[Mind.]]]]
        Paragraph[After.]
        Glossary[Term[term]Definition[Paragraph[meant]]]
    "#]].assert_eq(&read(
        "Either:\n* one\n  more\n** inner\n. first\n\n* two\n+\nNOTE: Mind.\n\nAfter.\n\nterm:: meant",
    ));
}

#[test]
fn blocks_take_their_style_and_title() {
    expect![[r#"
        Title[Title]
        Aside("EXAMPLE")[Paragraph[One.]Express[*x* := 1;]]
        Paragraph[Formula[pi/2]]
        Verbatim[<b>]
        Paragraph[[1,2]]
        Table[Row[Head1[Paragraph[A]]Head1[Paragraph[B]]]Row[Cell1[Paragraph[1]]Cell1[Paragraph[2]]]Row[Cell2[Paragraph[wide]]]]
        Express[unclosed]
    "#]].assert_eq(&read(
        "[[anchor]]\n.Title\n[example]\n====\nOne.\n\n[source]\n----\n*x* := 1;\n----\n====\n\
         ////\nhidden\n////\n[stem%unnumbered]\n++++\npi/2\n++++\n++++\n<b>\n++++\n[1,2]\n\n\
         |===\n^.^h| A ^.^h| B\n\n| 1 | 2\n2+| wide\n|===\n----\nunclosed",
    ));
}

#[test]
fn deep_and_unclosed_markup_keeps_its_text() {
    let deep: String = (4..400).map(|length| "=".repeat(length) + "\n").collect();
    let continued: String = "* a\n+\n".repeat(5_000);
    let unclosed: String = "*a _a <<a stem:[a ^a ".repeat(5_000);
    for source in [deep, continued, unclosed] {
        assert!(plain_text(&blocks(&(source + "end"))).trim_end().ends_with("end"));
    }
}
