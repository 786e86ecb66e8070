use std::io::{Cursor, Write};

use super::*;

fn file(data: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('C:\\a','',(),(),'','','');\n\
         FILE_SCHEMA(('Works {{ 1 0 }}'));\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

fn written(exchange: &Exchange, parameter: Parameter<'_>) -> String {
    let list = |all: Parameters<'_>| {
        all.iter().map(|it| written(exchange, it)).collect::<Vec<_>>().join(",")
    };
    match parameter {
        Parameter::Unset => "$".to_owned(),
        Parameter::Omitted => "*".to_owned(),
        Parameter::Integer(token) => format!("{:?}", token.integer().unwrap()),
        Parameter::Real(token) => format!("{:?}", token.real().unwrap()),
        Parameter::String(token) => format!("<{}>", token.string()),
        Parameter::Binary(token) => format!("%{}", token.bits()),
        Parameter::Enumeration(token) => format!(".{}.", token.word()),
        Parameter::Constant(token) => format!("@{}", token.word()),
        Parameter::Reference(instance) => format!("#{}", exchange.name(instance)),
        Parameter::Dangling(token) => format!("#{}?", token.word()),
        Parameter::External => "@".to_owned(),
        Parameter::List(all) => format!("({})", list(all)),
        Parameter::Typed(name, value) => format!("{}({})", name.word(), list(value)),
    }
}

/// The records and then the findings, which must not depend on the stretches.
fn read(text: &str) -> String {
    let summary = |size| {
        let exchange = Exchange::read_in_stretches(text.to_owned(), size);
        let records = exchange.instances().map(|instance| {
            let names: Vec<_> = exchange.form(instance).parts().iter().map(|it| &*it.0).collect();
            let values = written(&exchange, Parameter::List(exchange.parameters(instance)));
            format!("#{}={}{values}", exchange.name(instance), names.join("&"))
        });
        let findings = exchange.findings().iter().map(|finding| finding.message.clone());
        records.chain(findings).collect::<Vec<_>>().join("\n")
    };
    assert_eq!(summary(1), summary(1 << 20));
    summary(1)
}

const RECORDS: &str = "#1=A(-1,1.E-05,0.,'it''s;#3=A();',\"1F\",.T.,$,*,(#2,(#9)),B((1)));\n\
                       /* ;\n#4=A(); */ #2 = ( A() B ( #1 ) ) ;";
const READ: &str = "#1=A(-1,1e-5,0.0,<it's;#3=A();>,%111,.T.,$,*,(#2,(#9?)),B((1)))\n#2=A&B(#1)";

#[test]
fn reads_every_kind_of_parameter() {
    assert_eq!(read(&file(RECORDS)), READ);
    assert_eq!(Exchange::read(file("")).schemas(), ["Works"]);
}

#[test]
fn stray_lines_and_a_broken_header_cost_one_finding_each() {
    let text = format!("<<<<<<< ours\n{}=======", file("#1=A();").replace("}'));", "}'"));
    let exchange = Exchange::read(text);
    assert_eq!((exchange.len(), exchange.findings().len()), (1, 2));
    assert_eq!(exchange.schemas(), ["Works"]);
}

#[test]
fn a_line_may_end_inside_any_token() {
    let record = "#12=AB(-1.5E+3,'a''\\X\\E9',.TWO.,\"0F\",#12,CD(12));";
    for at in 1..record.len() {
        let wrapped = format!("{}\r\n{}", &record[..at], &record[at..]);
        assert_eq!(read(&file(&wrapped)), read(&file(record)), "{wrapped}");
    }
}

#[test]
fn decodes_strings() {
    let strings =
        r"'\\ \S\i \PE\\S\0 \X\E9 \X2\00E9D83DDE00\X0\ \X4\0001F600\X0\ é','C:\X2\S\','\S\'a'";
    assert_eq!(
        read(&file(&format!("#1=A({strings});"))),
        r"#1=A(<\ é А é é😀 😀 é>,<C:\X2\S\>,<§a>)"
    );
}

#[test]
fn a_bad_record_costs_that_record() {
    for bad in [
        "#2=A(#1 #1);",
        "#2=A('x,#1);",
        "#2=A(#1)",
        "#2=A((#1);",
        "#2=A(#1,1.2.3);",
        "#2=A(#1,/*);",
    ] {
        let found = read(&file(&format!("#1=A('a');\n{bad}\n#3=A('c');")));
        assert!(found.starts_with("#1=A(<a>)\n#2=(#1"), "{found}");
        assert_eq!(found.lines().nth(2), Some("#3=A(<c>)"), "{found}");
        assert_eq!(found.lines().count(), 4, "{found}");
    }
    assert!(read(&file("#1=A();#1=B();")).ends_with("#1 is defined twice; the first is kept"));
    assert!(read(&file(&format!("#1=A({});", "(".repeat(99)))).ends_with("64 deep, the limit"));
}

#[test]
fn a_file_cut_off_anywhere_has_a_finding() {
    let text = file(RECORDS);
    for end in 0..text.len() - 1 {
        assert!(!Exchange::read(text[..end].to_owned()).findings().is_empty(), "{}", &text[..end]);
    }
}

#[test]
fn reads_the_sections_of_every_edition() {
    let sections =
        "ANCHOR;<a;b>=#1 {t:'x;'};ENDSEC;REFERENCE;#7=<b.stp#x>;@8=<c>;ENDSEC;DATA('a',('WORKS'));";
    let text = file("#1=A(#7,@8,@PI);ENDSEC;DATA;#2=&SCOPE #3=A(#2); ENDSCOPE /#3/ A(#3);")
        .replacen("DATA;", sections, 1);
    assert_eq!(
        read(&(text + "SIGNATURE ab+/= ENDSEC;\x1a")),
        "#7=()\n#1=A(#7,@,@PI)\n#2=A(#3)\n#3=A(#2)"
    );
}

fn zipped(name: &str, content: &[u8]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [("readme.txt", &b"first"[..]), (name, content)] {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn gzipped(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_saved_form_reads_alike() {
    let text = file("#1=A('é');");
    let marked = format!("\u{feff}{text}");
    for bytes in [
        marked.clone().into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace('\n', "").into_bytes(),
        text.chars().map(|letter| letter as u8).collect(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        zipped("dir/A.IFC", text.as_bytes()),
        gzipped(text.as_bytes()),
    ] {
        assert_eq!(read(&unpack(bytes).unwrap()), "#1=A(<é>)");
    }
}

#[test]
fn a_bad_archive_is_an_error() {
    let endless = gzipped(&vec![b' '; 1 << 20]).repeat(65);
    assert!(matches!(unpack(endless), Err(UnpackError::TooLarge(_))));
    assert!(matches!(unpack(zipped("a.png", b"")), Err(UnpackError::NoExchangeFile)));
    assert!(matches!(unpack(zipped("a.stp", b"")[..40].to_vec()), Err(UnpackError::Damaged(_))));
}

#[test]
fn locates_the_pieces_of_a_record() {
    let exchange = Exchange::read(file("#1=(A('),', ( #1,2.E1 ) ) B() C(T(.X.))); /* a */"));
    let ranges = exchange.ranges(exchange.named(1).unwrap());
    let texts = |all: &[Range<usize>]| {
        all.iter().map(|it| &exchange.text()[it.clone()]).collect::<Vec<_>>()
    };
    assert_eq!(texts(&ranges.entities), ["A", "B", "C"]);
    assert_eq!(texts(&ranges.parameters), ["'),'", "( #1,2.E1 )", "T(.X.)"]);
    assert_eq!(texts(&ranges.types), ["T"]);
    assert_eq!(texts(&[ranges.references[0].0.clone()]), ["#1"]);
    assert_eq!(texts(&exchange.comments()), ["/* a */"]);
}
