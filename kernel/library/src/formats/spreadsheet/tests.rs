use std::io::{Cursor, Write};

use deltahat_core::{Budget, ErrorKind, Limit, Parsed, Result};
use deltahat_lang::Value;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::formats::tests::{assert_pastes, assert_refused, evaluate, reads_as, source};
use crate::formats::{Options, read};

#[test]
fn tock_tables_mean_what_they_do_in_tock() {
    let pda = "pda { start p; accept q; p -> p : a, ε / x y; p -> q : a, ε / ε
        q -> q : ε, x y / ε }";
    for (table, expected) in [
        (
            " ,a,id\n>@p,q,p\nq,{p},∅",
            "dfa { start p; accept p; p -> q : a; p -> p : 'id'; q -> p : a }",
        ),
        (
            ",a,&\n@q,,\n>p,\"{p, q}\",q // done",
            "nfa { states q, p; start p; accept q; p -> p : a; p -> q : a, ε }",
        ),
        (
            ",a b\n@>p,p",
            "dfa { start p; accept p; p -> 'p_0' : a; 'p_0' -> p : b }",
        ),
        (
            "Week 2\nδ;a\n→p;q\n@q;",
            "dfa { start p; accept q; p -> q : a }",
        ),
        (
            ",\"a,&\",\"&,x y\"\n>p,\"{(p,x y),(q,&)}\",\n@q,,\"q,&\"",
            pda,
        ),
        (
            ",a,,&\n,x,&,x y\n>p,,\"{(p,x y), (q,&)}\",\n@q,,,\"(q,&)\"",
            pda,
        ),
        (
            ",a,_\n>p,\"p,#,L\",\"f,␣,R\"\n@f,,",
            "tm { tape one-way; start p; accept f; p -> p : a / '#', L; p -> f : _ / _, R }",
        ),
        (
            ",\"a,_\"\n>p,\"f,a,R,b,S\"\n@f,",
            "tm { tape one-way; tapes 2; start p; accept f; p -> f : a / a, R | _ / b, S }",
        ),
    ] {
        assert!(reads_as(table, "csv", expected).is_empty());
        assert_pastes(table, "csv");
    }
}

#[test]
fn our_own_tables_keep_their_ampersands_and_at_signs() {
    for (table, expected) in [
        (",&\n>p,q\n*q,", "dfa { start p; accept q; p -> q : '&' }"),
        (
            ",a\n>p,@q\n@q,p",
            "dfa { start p; p -> '@q' : a; '@q' -> p : a }",
        ),
        (
            ",&,Final\n>@p,q,no\nq,,yes",
            "dfa { start '@p'; accept q; '@p' -> q : '&' }",
        ),
        (",a\n>@p,q/1\nq,", "mealy { start '@p'; '@p' -> q : a / 1 }"),
    ] {
        reads_as(table, "csv", expected);
    }
}

#[test]
fn a_fault_in_a_tock_table_names_its_cell() {
    for (table, cause) in [
        (
            ",a,b\n>p,p,\"p,x\"\n@q,,",
            "Tock table, cell C2: this entry",
        ),
        (",a\n>p,p\n\n>@q,p", "cell A4: this is a second start"),
        (",a\n>@p,p,p", "cell C2: this column has no heading"),
        (",a\n>@p,\"p,a,X\"", "cell B2: `X` is not a direction"),
        (",a\n>@p,\"p,a ^\"", "cell B2: `^` is out of place"),
        (",_\n>@p,p", "end of the input"),
    ] {
        assert_refused(table, "csv", cause);
    }
}

/// A sheet's XML, from rows of cells between bars. What looks like a number is stored as one.
fn sheet(rows: &str, merged: &[&str]) -> String {
    let mut xml = "<worksheet><dimension ref='A1:XFD1048576'/><sheetData>".to_owned();
    for row in rows.lines() {
        xml += "<row>";
        for cell in row.split('|') {
            let text = cell.replace('&', "&amp;");
            xml += &match cell.parse::<u8>() {
                Ok(number) => format!("<c><v>{number}.0</v></c>"),
                Err(_) if cell == "date" => "<c t='d'><v>2024-01-02</v></c>".to_owned(),
                Err(_) => format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
            };
        }
        xml += "</row>";
    }
    xml += "</sheetData><mergeCells>";
    for range in merged {
        xml += &format!("<mergeCell ref='{range}'/>");
    }
    xml + "</mergeCells></worksheet>"
}

fn workbook(sheets: &[(&str, String)]) -> Vec<u8> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |path: &str, xml: &str| {
        archive
            .start_file(path, SimpleFileOptions::default())
            .unwrap();
        archive.write_all(xml.as_bytes()).unwrap();
    };
    let link = |id: &str, kind: &str, target: &str| {
        format!("<Relationship Id='{id}' Type='{TYPES}/{kind}' Target='{target}'/>")
    };
    let mut list = String::new();
    let mut links = String::new();
    for (name, xml) in sheets {
        add(&format!("xl/worksheets/{name}.xml"), xml);
        list += &format!("<sheet name='{name}' r:id='{name}'/>");
        links += &link(name, "worksheet", &format!("worksheets/{name}.xml"));
    }
    let root = link("root", "officeDocument", "xl/workbook.xml");
    add(
        "_rels/.rels",
        &format!("<Relationships>{root}</Relationships>"),
    );
    add(
        "xl/_rels/workbook.xml.rels",
        &format!("<Relationships>{links}</Relationships>"),
    );
    add(
        "xl/workbook.xml",
        &format!("<workbook xmlns:r='{TYPES}'><sheets>{list}</sheets></workbook>"),
    );
    archive.finish().unwrap().into_inner()
}

fn open(bytes: &[u8], sheet: Option<&str>, budget: &Budget) -> Result<Parsed<Value>> {
    let options = Options {
        sheet: sheet.map(String::from),
        ..Options::default()
    };
    read(bytes, "xlsx", &options, &crate::tests::session(), budget)
}

#[test]
fn a_workbook_has_numbers_and_merged_cells() {
    for (rows, merged, expected) in [
        (
            "Parity\ndate\nState|Next state||Output\n|0|1\n→1|1|2|0\n2|1||1",
            &["A1:D1", "A3:A4", "B3:C3", "D3:D4", "B6:C6"][..],
            "moore { start 1; output 1 = 0; output 2 = 1; 1 -> 1 : 0; 1 -> 2 : 1; 2 -> 1 : 0, 1 }",
        ),
        (
            "|0|\n|&|x\n>@p|p,x|p,&",
            &["B1:C1"],
            "pda { start p; accept p; p -> p : 0, ε / x; p -> p : 0, x / ε }",
        ),
    ] {
        let bytes = workbook(&[("One", sheet(rows, merged))]);
        let read = open(&bytes, None, &Budget::default()).unwrap();
        assert_eq!(source(&read.value), source(&evaluate(expected)));
        assert!(read.warnings.is_empty());
    }
}

#[test]
fn a_sheet_is_chosen_and_named() {
    let bytes = workbook(&[
        ("Cover", sheet("Week 3", &[])),
        ("First", sheet("|a\n>p|p", &[])),
        ("Second", sheet("|a\n>q|q", &[])),
        ("Dated", sheet("|a\n>1|date", &[])),
    ]);
    let open = |sheet| open(&bytes, sheet, &Budget::default());
    let read = open(None).unwrap();
    assert!(source(&read.value).contains("start p"));
    assert!(read.warnings[0].message.contains("\"First\" is read"));
    for choice in ["second", "3"] {
        let read = open(Some(choice)).unwrap();
        assert!(source(&read.value).contains("start q") && read.warnings.is_empty());
    }
    for (choice, cause) in [
        ("5", "no sheet 5"),
        ("Dated", "\"Dated\", row 2 holds a date"),
    ] {
        assert!(open(Some(choice)).err().unwrap().message.contains(cause));
    }
}

#[test]
fn a_small_workbook_cannot_unfold_past_the_limits() {
    let mut budget = Budget::default();
    budget.set_limit(Limit::FileSize, 100_000);
    let far_apart = "<row><c r='XFD1'><v>1</v></c></row>";
    let far_apart: String = (1..50)
        .map(|row| far_apart.replace("D1", &format!("D{row}")))
        .collect();
    let long_cell = format!("a|{}{}", "b".repeat(1000), "|c".repeat(200));
    for xml in [
        " ".repeat(200_000),
        format!("<worksheet><sheetData>{far_apart}</sheetData></worksheet>"),
        sheet(&long_cell, &["B1:XFD1048576"]),
    ] {
        let bytes = workbook(&[("One", xml)]);
        assert!(bytes.len() < 5000);
        let error = open(&bytes, None, &budget).err().unwrap();
        assert_eq!(error.kind, ErrorKind::Limit(Limit::FileSize));
    }
    let error = open(b"State,a\n>p,p", None, &budget).err().unwrap();
    assert!(error.message.contains("Excel workbook"));
}
